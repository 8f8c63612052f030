"""Finding a true solution of which a printed answer is the rounding.

Each printed decimal stands for a small range, and the corners of a straight-sided answer are linear in its
decimals. So, cell by cell, the equations are a linear system in the decimals, within their ranges.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...concepts.family import FuzzyVector
from ...concepts.substitution.cones import corner_cells
from ...concepts.substitution.first_order import first_order_cells
from ...concepts.substitution.problem import TRAPEZOID, Cell, Factor, Problem, numbers_at
from ...errors import InputError
from ...geometry import Constraint, Point, Vector, convex_set
from ...linalg import axis, sparse_dot, sparse_row
from ...machinery.budget import Budget
from ...notation import split_linear
from ...scalars import alpha, as_fraction, slope_of
from ...sides import at_level
from ...system import Equation
from ..claims.claimed_numbers import ClaimedNumber, Formulas, PrintedDecimal
from ..tolerance import Claim

_CELLS: dict[str, Callable[[Sequence[Factor]], list[Cell]]] = {
    "exact": corner_cells,  # What solves the equations at every level does so at 0 and 1.
    "corners": corner_cells,
    "first-order": first_order_cells,
}


class _Reach(NamedTuple):
    low: Fraction
    high: Fraction


class _Linear(NamedTuple):
    """constant + Σ weights[k]·decimal k."""

    constant: Fraction
    weights: dict[int, Fraction]


def _combined(weights: Vector, corners: Sequence[_Linear]) -> _Linear:
    constant = Fraction(0)
    total: dict[int, Fraction] = defaultdict(Fraction)
    for k, weight in sparse_row(weights).items():
        constant += weight * corners[k].constant
        for decimal, share in corners[k].weights.items():
            total[decimal] += weight * share
    return _Linear(constant, total)


class Unrounding:
    """``InputError`` unless the entries and the claims all have straight sides and rational corners."""

    def __init__(self, equations: Sequence[Equation], claims: Sequence[ClaimedNumber]) -> None:
        self._problem = Problem(equations, len(claims))
        self._decimals = {symbol: one.claim for claim in claims for symbol, one in claim.decimals.items()}
        self._numbers = {symbol: k for k, symbol in enumerate(self._decimals)}
        self._corners = [self._linear(corner) for claim in claims for corner in _corners_of(claim)]

    def _linear(self, corner: Expr) -> _Linear:
        weights, constant = split_linear(corner, self._decimals)
        if not all(number.is_Rational for number in (constant, *weights.values())):
            raise InputError("a corner is not rational")
        return _Linear(as_fraction(constant), {self._numbers[s]: as_fraction(w) for s, w in weights.items()})

    def candidates(self, product: str, *, may_cut_off: bool) -> Iterator[FuzzyVector]:
        """Those that round to the claims; then those that give them if some digits are cut off."""
        budget = Budget("the search for a solution with these digits")
        rounded, cut_off = [], []
        for value, place in (map(as_fraction, claim) for claim in self._decimals.values()):
            rounded.append(_Reach(value - place / 2, value + place / 2))
            cut_off.append(_Reach(value - place / 2 if value else -place, value + place))
        options = [
            [
                cell
                for cell in _CELLS[product](factors)
                if self._may_lie_in(cell, j, cut_off if may_cut_off else rounded)
            ]
            for j, factors in enumerate(self._problem.factors)
        ]
        for ranges in (rounded, cut_off) if may_cut_off else (rounded,):
            for cells in itertools.product(*options):
                digits = self._digits_in(cells, ranges, budget)
                # A whole unit in the last place is too far, and the inner point is that far only if all are.
                is_near = digits and all(-far.high < x < far.high for x, far in zip(digits, cut_off))
                if digits and (is_near or not may_cut_off):
                    yield numbers_at(tuple(z.constant + sparse_dot(z.weights, digits) for z in self._corners))

    def _may_lie_in(self, cell: Cell, j: int, ranges: Sequence[_Reach]) -> bool:
        for wall in cell.walls:
            constant, weights = _combined(wall, self._corners[4 * j : 4 * j + 4])
            if constant + sum(max(w * ranges[k].low, w * ranges[k].high) for k, w in weights.items()) < 0:
                return False
        return True

    def _digits_in(self, cells: Sequence[Cell], ranges: Sequence[_Reach], budget: Budget) -> Point | None:
        """Values for the decimals, within their ranges, at which the equations hold in these cells."""
        size = len(ranges)

        def on_decimals(constraint: Constraint) -> Constraint:
            constant, weights = _combined(constraint.normal, self._corners)
            return Constraint([weights.get(k, 0) for k in range(size)], constraint.bound - constant)

        conditions = self._problem.conditions(cells, TRAPEZOID)
        inequalities = list(map(on_decimals, conditions.inequalities))
        for k, (low, high) in enumerate(ranges):
            inequalities += [
                Constraint(axis(k, size), high),
                Constraint([-one for one in axis(k, size)], -low),
            ]
        piece = convex_set(list(map(on_decimals, conditions.equalities)), inequalities, budget)
        return piece.inner_point if piece else None


def _corners_of(claim: ClaimedNumber) -> list[Expr]:
    if not all(side.is_polynomial(alpha) and not slope_of(side).has(alpha) for side in claim.sides):
        raise InputError("a side is curved")
    lower, upper = claim.sides
    return [at_level(lower, S.Zero), at_level(lower, S.One), at_level(upper, S.One), at_level(upper, S.Zero)]


def within(claim: ClaimedNumber, atol: Expr) -> ClaimedNumber:
    """The claim with each corner as a decimal that may be off by ``atol``. A triangle stays one."""
    values = [claim.as_printed(corner) for corner in _corners_of(claim)]
    symbols = [sp.Dummy("corner", real=True) for _ in values]
    if values[1] == values[2]:
        symbols[2] = symbols[1]
    decimals = {
        s: PrintedDecimal("", is_negated=False, claim=Claim(x, 2 * atol)) for s, x in zip(symbols, values)
    }
    a, b, c, d = symbols
    return ClaimedNumber(Formulas(a + (b - a) * alpha, d + (c - d) * alpha), decimals)
