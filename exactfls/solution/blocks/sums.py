"""The range of a linear form, from its terms in separate blocks.

It ends at the height of the whole system.
"""

from collections.abc import Callable, Sequence
from functools import partial

import sympy as sp
from sympy import Expr, S

from ...errors import UnboundedError
from ...fuzzy import FuzzySet, from_sides
from ...notation import point
from ...scalars import INFINITIES, LOWER, UPPER, End, least, tidy
from ...sides import Side, weighted_sum
from ..method import Method
from .splitting import or_whole


class SumOfRanges:
    """A ``RangeFinder`` for one target. ``whole`` gives the same range without the blocks."""

    def __init__(self, terms: Sequence[FuzzySet], method: Method, whole: Callable[[], FuzzySet]) -> None:
        self.terms, self._method, self._whole = terms, method, whole

    @property
    def has_cheap_formulas(self) -> bool:
        return all(term.has_cheap_formulas for term in self.terms)

    @property
    def height(self) -> Expr:
        return self._method.height()

    def extent(self, target: object, level: Expr) -> sp.Tuple:
        def by_blocks() -> sp.Tuple:
            if self._method.cut(level).is_empty:
                return S.EmptySet
            return point(tidy(sp.Add(*ends)) for ends in zip(*(term.cut_at(level) for term in self.terms)))

        return or_whole(by_blocks, lambda: self._whole().cut_at(level))

    def is_connected(self, level: Expr) -> bool:
        """Each term knows of its own gaps, and is asked in ``greatest_level``."""
        return False

    def greatest_level(self, target: object, low: Expr, high: Expr) -> Expr:
        def by_whole() -> Expr:
            return self._whole().greatest_grade(low, high)

        if len(self.terms) > 1:
            return by_whole()
        return or_whole(lambda: least([self.height, self.terms[0].greatest_grade(low, high)]), by_whole)

    def side(self, target: object, way: End, start: Expr = S.Zero, end: Expr = S.One) -> Side:
        return or_whole(partial(self._side, way), lambda: self._whole().side(way))

    def _side(self, way: End) -> Side:
        height = self.height
        if height != 1 and self._method.cut(height).is_empty:
            raise UnboundedError("the cuts recede without end as the level nears the height")
        sides = [term.side(way).up_to(height) for term in self.terms]
        if len(sides) == 1 or any(side.last in INFINITIES for side in sides):
            return next((side for side in sides if side.last in INFINITIES), sides[0])
        is_endless = any(side.first in INFINITIES for side in sides)
        return weighted_sum([(S.One, side) for side in sides], way, S.true if is_endless else S.false)

    def eagerly(self) -> FuzzySet:
        """For terms that have their sides."""
        if len(self.terms) == 1 and self.height == 1:
            return self.terms[0]
        return from_sides(self._side(LOWER), self._side(UPPER))
