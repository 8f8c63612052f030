"""A side of a linear form as formulas in α, for quantities of any shape.

With each quantity on one of its sides, or at a turning point, c·x is one formula in α. ``candidates`` tells
which of these choices can be the greatest. The side is the upper envelope of their formulas.
"""

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

import sympy as sp
from sympy import Expr, S

from ..dependence import Box, Range, Search, candidates
from ..dependence.candidates import Candidate
from ..errors import UndecidableError
from ..linalg import EntryRow, weighted_solution
from ..machinery.budget import Budget
from ..machinery.metering import attempt
from ..scalars import INFINITIES, algebraic_degree, alpha, compare, factored, requirements, tidy
from ..sides import Piece, Side, Span, between, common_ranges, in_order, limit_at, sign_at, sign_changes
from ..system import Model
from .envelope import greatest_of, joined_spans

_WORK = "the work for formulas in alpha (cuts at numbers need less)"
# A narrower range of levels gives sharper enclosures, and so fewer candidates.
_MOST_HALVINGS = 3
_FEW_CANDIDATES = 4


class QuantityFormulas:
    """For the greatest value of weights·x."""

    def __init__(self, model: Model, weights: EntryRow) -> None:
        self._model, self._weights, self._budget = model, weights, Budget(_WORK)
        self._formulas: dict[tuple[Expr, ...], Expr] = {}

    def side(self, direction: int, start: Expr, end: Expr, first: Expr) -> Side:
        """The side that is −``direction`` times the greatest value. It is ``first`` at ``start``."""
        ranges = pairwise(self._breaks(start, end))
        spans = joined_spans(span for low, high in ranges for span in self._spans(low, high, _MOST_HALVINGS))
        pieces = []
        for low, high, greatest in spans:
            formula = _readable(-direction * greatest)
            at_start = first if low == 0 else tidy(limit_at(formula, low, "+"))
            pieces.append(Piece(low, high, formula, at_start, tidy(limit_at(formula, high, "-"))))
        return Side(tuple(pieces), direction)

    def _breaks(self, start: Expr, end: Expr) -> list[Expr]:
        """The levels at which a side bends, or one that comes from infinity passes 0."""
        sides = [side for number in self._model.numbers for side in number.sides]
        levels = [level for _, level in common_ranges(sides)]
        levels += [side.inverse(S.Zero) for side in sides if side.first in INFINITIES]
        return in_order(
            [start, end, *(level for level in levels if compare(start, level) < 0 < compare(end, level))]
        )

    def _spans(self, start: Expr, end: Expr, halvings: int) -> list[Span]:
        sides = [
            (lower.part(start, end), upper.part(start, end))
            for lower, upper in (u.sides for u in self._model.numbers)
        ]
        self._budget.spend(200 * len(sides))
        search = Search(Box.of(self._model.dependence, [_range_of(*pair) for pair in sides]))
        choices = candidates(search, self._weights, self._budget)
        try:
            found = list(islice(choices, _FEW_CANDIDATES + 1) if halvings else choices)
            if len(found) <= _FEW_CANDIDATES or not halvings:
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
        symbols = self._model.dependence.symbols
        values = [
            (upper if way > 0 else lower).formula for way, (lower, upper) in zip(candidate.directions, sides)
        ]
        margins = []
        for k, turning_point in candidate.inner.items():
            values[k] = turning_point.xreplace(dict(zip(symbols, values)))
            if values[k].has(sp.nan, sp.zoo):
                return
            lower, upper = sides[k]
            margins += [part for part, need in requirements(values[k]) if need != "nonzero"]
            margins += [values[k] - lower.formula, upper.formula - values[k]]
        levels = in_order(
            [start, end, *(level for margin in margins for level in sign_changes(margin, start, end))]
        )
        for low, high in pairwise(levels):
            if all(sign_at(margin, between(low, high)) >= 0 for margin in margins):
                yield Span(low, high, self._formula(tuple(values)))

    def _formula(self, values: tuple[Expr, ...]) -> Expr:
        if values not in self._formulas:
            dependence = self._model.dependence
            at = dict(zip(dependence.symbols, values))
            rows = dependence.rows_with([multiple.xreplace(at) for multiple in dependence.multiples])
            self._budget.spend(300 * sum(map(len, rows)))
            self._formulas[values] = _cancelled(weighted_solution(rows, self._weights, self._budget))
        return self._formulas[values]


def _range_of(lower: Piece, upper: Piece) -> Range:
    """A quantity over a range of levels."""
    if compare(lower.first, upper.first) == 0:
        return Range(lower.first, lower.first)
    return Range(
        lower.first, upper.first, ends=(Range(lower.first, lower.last), Range(upper.last, upper.first))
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
