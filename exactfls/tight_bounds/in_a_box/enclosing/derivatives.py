"""Bounds on a goal and on its derivatives over a box, from those of its forms."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from sympy import Expr

from ....linalg.verified.floats.intervals import FloatInterval, Sign
from ....scalars import Interval, enclose_over
from ....scalars.enclosures import libmp
from ..problem.box import BITS, Box
from ..problem.goal import Goal
from ..problem.rank_one_terms import QuantitySet, Term, operation_count
from .factors import Factors

_ZERO: Interval = (libmp.fzero, libmp.fzero)


class Signs(NamedTuple):
    """The quantities for which something is not negative, not positive, or 0. Each is in one set at most."""

    positive: QuantitySet = 0
    negative: QuantitySet = 0
    zero: QuantitySet = 0

    @classmethod
    def of(
        cls,
        factors: Mapping[int, FloatInterval],
        sharing: Mapping[int, QuantitySet],
        sign_of: Callable[[FloatInterval], Sign],
    ) -> "Signs":
        """Each quantity with one term gets the sign of that term's factor."""
        found: dict[Sign, QuantitySet] = {1: 0, -1: 0, 0: 0, None: 0}
        for vector, factor in factors.items():
            found[sign_of(factor)] |= sharing.get(vector, 0)
        return cls(found[1], found[-1], found[0])

    def times(self, other: "Signs") -> "Signs":
        positive = (self.positive & other.positive) | (self.negative & other.negative)
        negative = (self.positive & other.negative) | (self.negative & other.positive)
        return Signs(positive, negative, self.zero | other.zero)

    @property
    def sure(self) -> QuantitySet:
        return self.positive | self.negative | self.zero

    def at(self, k: int) -> Sign:
        return next((sign for sign, quantities in zip((1, -1, 0), self) if quantities >> k & 1), None)


class Derivatives(NamedTuple):
    #: Those of the goal itself. A term t·u·vᵀ adds −left·right to its derivative in t.
    factors: Factors
    #: The intervals of its forms and of its own quantities.
    arguments: dict[Expr, Interval]

    def enclose(self, formula: Expr) -> Interval:
        return enclose_over(formula, BITS, self.arguments)


def chained(goal: Goal, box: Box, by_form: Sequence[Factors]) -> Derivatives:
    """The left factor of the goal is Σ (∂goal/∂form)·(the left factor of that form)."""
    if goal.is_linear:
        return Derivatives(by_form[0], {})
    arguments = box.intervals(goal.formula) | {s: one.value.interval for s, one in zip(goal.forms, by_form)}
    slopes = [enclose_over(goal.derivative(symbol), BITS, arguments) for symbol in goal.forms]
    lefts = {
        a: FloatInterval.of(
            _total([_product(slope, one.lefts[a].interval) for slope, one in zip(slopes, by_form)])
        )
        for a in by_form[0].lefts
    }
    value = FloatInterval.of(enclose_over(goal.formula, BITS, arguments))
    return Derivatives(by_form[0]._replace(lefts=lefts, value=value), arguments)


def slope_in(
    k: int, goal: Goal, box: Box, derivatives: Derivatives, known_signs: Mapping[Term, int]
) -> FloatInterval:
    """The goal's derivative in any quantity. ``known_signs`` are those of some products left·right."""
    dependence, factors, summands = box.dependence, derivatives.factors, []
    for m in dependence.multiples_of[k]:
        falls = []
        for term in dependence.terms_of_multiple[m]:
            product = _product(factors.lefts[term.left].interval, factors.rights[term.right].interval)
            if term in known_signs:
                size = libmp.mpi_abs(product, BITS)
                product = size if known_signs[term] > 0 else libmp.mpi_neg(size, BITS)
            falls.append(product)
        summands.append(
            libmp.mpi_neg(_product(_total(falls), box.enclose(dependence.derivative(m, k))), BITS)
        )
    if dependence.symbols[k] in goal.own_symbols:
        summands.append(derivatives.enclose(goal.derivative(dependence.symbols[k])))
    return FloatInterval.of(_total(summands))


def cost_of_a_slope(k: int, goal: Goal, box: Box) -> int:
    dependence = box.dependence
    sizes = (
        2 * len(dependence.terms_of_multiple[m]) + operation_count(dependence.derivative(m, k))
        for m in dependence.multiples_of[k]
    )
    own = (
        operation_count(goal.derivative(dependence.symbols[k]))
        if dependence.symbols[k] in goal.own_symbols
        else 0
    )
    return 10 * (2 + own + sum(sizes))


def round_the_centre(
    at_centre: FloatInterval, slopes: Mapping[int, FloatInterval], box: Box
) -> FloatInterval:
    """The mean value theorem. Its excess falls as the square of the box's width."""
    offsets = {k: libmp.mpi_sub(box.ranges[k].interval, box.ranges[k].centre.interval, BITS) for k in slopes}
    moves = [_product(slope.interval, offsets[k]) for k, slope in slopes.items()]
    return FloatInterval.of(_total([at_centre.interval, *moves]))


def _product(left: Interval, right: Interval) -> Interval:
    low, high = libmp.mpi_mul(left, right, BITS)
    return low, high


def _total(intervals: Sequence[Interval]) -> Interval:
    return reduce(lambda left, right: libmp.mpi_add(left, right, BITS), intervals, _ZERO)
