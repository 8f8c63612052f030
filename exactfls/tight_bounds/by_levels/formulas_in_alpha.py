"""A side of a goal as formulas in α, for quantities of any shape.

With each quantity on one of its sides, or at a turning point, the goal is one formula in α. The side is the
upper envelope of these formulas, for the choices that ``candidate_ends`` leaves.
"""

from collections.abc import Hashable, Iterator, Sequence
from itertools import islice, pairwise, product

import sympy as sp
from sympy import Expr, S

from ...errors import UndecidableError
from ...fuzzy import FuzzyNumber
from ...linalg import EntryRow, weighted_solution
from ...machinery import costs
from ...machinery.budget import Budget
from ...machinery.metering import attempt, within
from ...polynomials import generators_in
from ...scalars import (
    INFINITIES,
    End,
    algebraic_degree,
    alpha,
    compare,
    evaluated,
    factored,
    greatest,
    least,
    requirements,
    tidy,
    with_values,
)
from ...sides import (
    Piece,
    Side,
    Span,
    between,
    common_ranges,
    in_order,
    limit_at,
    sign_at,
    sign_changes,
    smooth_parts,
)
from ...sides.envelope import greatest_of, in_lowest_terms, joined_spans
from ..in_a_box import Box, Goal, QuantityRange, Search, turns_of
from .candidate_ends import Candidate, candidates
from .model import Model

_WORK = "the work for formulas in alpha (cuts at numbers need less)"
# A narrower range of levels gives sharper enclosures, and so fewer candidates.
_MOST_HALVINGS = 3
_FEW_CANDIDATES = 4
_FEW_CHEAP_CANDIDATES = 64


class FormsInAlpha:
    """The linear forms of a model's solution, with a formula in α for each quantity.

    The two sides of a goal mostly have the same candidates, so each form serves its negative too.
    ``numbers`` stand for the quantities: their own fuzzy numbers, or those straightened.
    """

    def __init__(self, model: Model, numbers: Sequence[FuzzyNumber]) -> None:
        self.model, self.numbers = model, numbers
        self._found: dict[Hashable, Expr] = {}

    def at(self, values: tuple[Expr, ...], weights: EntryRow, budget: Budget) -> Expr:
        key, negative = ((values, *((j, way * weight) for j, weight in weights.items())) for way in (1, -1))
        if negative in self._found:
            return -self._found[negative]
        if key not in self._found:
            dependence = self.model.essential
            at = dict(zip(dependence.symbols, values))
            rows = dependence.rows_with([evaluated(multiple, at) for multiple in dependence.multiples])
            budget.spend(costs.TIDYING * sum(map(len, rows)))
            self._found[key] = weighted_solution(rows, weights, budget)
        return self._found[key]


def side_of(forms: FormsInAlpha, goal: Goal, way: End, start: Expr, end: Expr, first: Expr | None) -> Side:
    """The side that is ``way`` times the goal's greatest value. It is ``first`` at level 0."""
    pieces = []
    spans = _greatest_spans(forms, goal, start, end, Budget(_WORK))
    for low, high, most in joined_spans(part for span in spans for part in _without_kinks(span)):
        formula = (goal.is_linear and in_lowest_terms(way * most, low, high)) or _readable(way * most)
        at_start = first if low == 0 and first is not None else tidy(limit_at(formula, low, "+"))
        pieces.append(Piece(low, high, formula, at_start, tidy(limit_at(formula, high, "-"))))
    return Side.joined(pieces, way)


def _without_kinks(span: Span) -> list[Span]:
    start, end, formula = span
    return [Span(*part) for part in smooth_parts(formula, start, end)] if formula.has(sp.Abs) else [span]


def _greatest_spans(forms: FormsInAlpha, goal: Goal, start: Expr, end: Expr, budget: Budget) -> list[Span]:
    """A function of one inner goal is greatest at an end of that goal's cut, or where the function turns."""
    symbol = sp.Dummy(real=True)
    composition = goal.as_composition(symbol)
    if composition is None:
        return _Candidates(forms, goal, budget).spans(start, end)
    outer, inner = composition
    negated, upper = (_greatest_spans(forms, one, start, end, budget) for one in (-inner, inner))
    lower = [span._replace(formula=-span.formula) for span in negated]
    widest = [limit_at(side[0].formula, start, "+") for side in (lower, upper)]
    if compare(*widest) == 0:
        return [Span(start, end, tidy(with_values(outer, {symbol: widest[0]})))]
    slope = turns_of(outer, symbol, *widest)
    sides = {1: upper, -1: lower, 0: upper, None: [*lower, *upper]}[slope.sign]
    rivals = [span._replace(formula=with_values(outer, {symbol: span.formula})) for span in sides]
    if slope.sign is not None:
        return joined_spans(rivals)
    for value in slope.turning_points:
        for below, above in product(lower, upper):
            low, high = greatest([below.start, above.start]), least([below.end, above.end])
            margins = [value - below.formula, above.formula - value]
            rivals += [
                Span(*levels, tidy(with_values(outer, {symbol: value})))
                for levels in _ranges_met(margins, low, high, budget)
            ]
    return joined_spans(greatest_of(rivals, start, end, budget))


def _ranges_met(margins: Sequence[Expr], start: Expr, end: Expr, budget: Budget) -> list[tuple[Expr, Expr]]:
    if not margins:
        return [(start, end)]
    return within(budget, lambda: list(_where_met(margins, start, end)), _WORK)


def _where_met(margins: Sequence[Expr], start: Expr, end: Expr) -> Iterator[tuple[Expr, Expr]]:
    """The ranges of levels on which no margin is negative. Each has a value where those before are met."""
    if compare(start, end) >= 0:
        return
    if not margins:
        yield start, end
        return
    first, *others = margins
    for low, high in pairwise([start, *sign_changes(first, start, end), end]):
        if sign_at(first, between(low, high)) >= 0:
            yield from _where_met(others, low, high)


class _Candidates:
    def __init__(self, forms: FormsInAlpha, goal: Goal, budget: Budget) -> None:
        self._model = model = forms.model
        self._forms, self._goal, self._budget = forms, goal, budget
        self._closed_forms: dict[Hashable, Expr | None] = {}
        self._formulas: dict[tuple[Expr, ...], Expr] = {}
        sides = (piece.formula for number in forms.numbers for side in number.sides for piece in side.pieces)
        entries = (entry for row in model.rows for entry in row.values() if isinstance(entry, Expr))
        self._are_cheap = all(part.is_Symbol for part in generators_in([goal.formula, *sides, *entries]))

    def spans(self, start: Expr, end: Expr) -> list[Span]:
        ranges = pairwise(self._breaks(start, end))
        return joined_spans(span for low, high in ranges for span in self._spans(low, high, _MOST_HALVINGS))

    def _breaks(self, start: Expr, end: Expr) -> list[Expr]:
        """The levels at which a side bends, or one that comes from infinity passes 0."""
        sides = [side for number in self._forms.numbers for side in number.sides]
        levels = [level for _, level in common_ranges(sides)]
        levels += [side.inverse(S.Zero) for side in sides if side.first in INFINITIES]
        return in_order(
            [start, end, *(level for level in levels if compare(start, level) < 0 < compare(end, level))]
        )

    def _spans(self, start: Expr, end: Expr, halvings: int) -> list[Span]:
        sides = [
            (lower.part(start, end), upper.part(start, end))
            for lower, upper in (u.sides for u in self._forms.numbers)
        ]
        self._budget.spend(2 * costs.FORMULA * len(sides))
        search = Search(Box.of(self._model.essential, [_range_of(*pair) for pair in sides]))
        choices = candidates(search, self._goal, self._closed_forms, self._budget, are_cheap=self._are_cheap)
        few = _FEW_CHEAP_CANDIDATES if self._are_cheap else _FEW_CANDIDATES
        try:
            found = list(islice(choices, few + 1) if halvings else choices)
            if len(found) <= few or not halvings:
                rivals = [span for candidate in found for span in self._rivals(candidate, sides, start, end)]
                return greatest_of(rivals, start, end, self._budget)
        except UndecidableError:
            if not halvings:
                raise
        middle = between(start, end)
        return self._spans(start, middle, halvings - 1) + self._spans(middle, end, halvings - 1)

    def _rivals(
        self, candidate: Candidate, sides: Sequence[tuple[Piece, Piece]], start: Expr, end: Expr
    ) -> Iterator[Span]:
        """A candidate's formula, on the ranges of levels where its turning points lie in the cuts."""
        symbols = self._model.essential.symbols
        values = [way.of(pair).formula for way, pair in zip(candidate.ways, sides)]
        margins = []
        for k, turning_point in reversed(candidate.inner.items()):
            values[k] = with_values(turning_point, dict(zip(symbols, values)))
            if values[k].has(sp.nan, sp.zoo):
                return
            lower, upper = sides[k]
            margins += [part for part, need in requirements(values[k]) if need != "nonzero"]
            margins += [values[k] - lower.formula, upper.formula - values[k]]
        for low, high in _ranges_met(margins, start, end, self._budget):
            yield Span(low, high, self._formula(tuple(values)))

    def _formula(self, values: tuple[Expr, ...]) -> Expr:
        if values not in self._formulas:
            forms = [self._forms.at(values, weights, self._budget) for weights in self._goal.forms.values()]
            formula = self._goal.at(forms, dict(zip(self._model.essential.symbols, values)))
            self._formulas[values] = _cancelled(formula if self._goal.is_linear else factored(formula))
        return self._formulas[values]


def _range_of(lower: Piece, upper: Piece) -> QuantityRange:
    """A quantity over a range of levels."""
    if compare(lower.first, upper.first) == 0:
        return QuantityRange(lower.first, lower.first)
    return QuantityRange(
        lower.first,
        upper.first,
        ends=(QuantityRange(lower.first, lower.last), QuantityRange(upper.last, upper.first)),
    )


def _cancelled(formula: Expr) -> Expr:
    """In lowest terms over the number field of its coefficients, if that is small."""
    if not formula.free_symbols:
        return tidy(formula)
    surds = [power for power in formula.atoms(sp.Pow) if not power.free_symbols]
    degree = algebraic_degree(*surds)
    if surds and degree and degree <= 4 and formula.is_rational_function(alpha):
        return attempt(lambda: sp.cancel(formula, alpha, extension=True), formula)
    return formula


def _readable(formula: Expr) -> Expr:
    return tidy(sp.expand(formula)) if formula.is_polynomial(alpha) else factored(formula)
