"""A fuzzy number whose exact sides are costly, and whose cuts and weights are known as brackets."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...errors import UndecidableError
from ...fuzzy import FuzzySet
from ...fuzzy.sets import Trapezoid
from ...machinery.keeping import cached_property
from ...notation import point
from ...scalars import ENDS, INFINITIES, LOWER, UPPER, Appearance, Bracketed, End, compare, sign, tidy
from ...sides import Piece, Side, SideSpans, Span, at_level, by_level, counterexample, limit_at
from .ranges import NOT_FOUND, LazyRange


class WeightedShapes(NamedTuple):
    """A range of levels, on which a side is a sum of shapes in ``alpha`` with these weights."""

    start: Expr
    end: Expr
    by_shape: dict[Expr, Bracketed[Expr]]


class LazySpan(NamedTuple):
    """At each stage, the side lies between two formulas on this range of levels."""

    start: Expr
    end: Expr
    formula: Bracketed[Expr]
    #: Its limits at the two ends.
    first: Bracketed[Expr]
    last: Bracketed[Expr]

    @classmethod
    def exactly(cls, span: Span) -> LazySpan:
        start, end, formula = span
        known = Bracketed.exactly(formula)
        return cls(start, end, known, _limit(known, start, "+"), _limit(known, end, "-"))

    def at(self, level: Expr) -> Bracketed[Expr]:
        if level in (self.start, self.end):
            return self.first if level == self.start else self.last
        return self.formula.mapped(lambda formula: tidy(at_level(formula, level)))


#: The lower side and the upper.
LazySides = list[list[LazySpan]]


def exact_sides(spans: SideSpans) -> LazySides:
    return [list(map(LazySpan.exactly, side)) for side in spans]


def _limit(formula: Bracketed[Expr], level: Expr, side: str) -> Bracketed[Expr]:
    return formula.mapped(lambda one: one if one in INFINITIES else tidy(limit_at(one, level, side)))


class LazyNumber(NamedTuple):
    range_at: Callable[[Expr], LazyRange]
    side: Callable[[End], Iterable[WeightedShapes]]
    is_trapezoid: bool

    def sides(self) -> LazySides | None:
        """None where the brackets do not tell how the exact sides are split into ranges of levels."""
        with suppress(*NOT_FOUND):
            return [list(self._spans(way)) for way in ENDS]
        return None

    def _spans(self, way: End) -> Iterator[LazySpan]:
        ranges = list(self.side(way))
        if not all(_differ(*pair) for pair in pairwise(ranges)):
            raise UndecidableError("two ranges of levels may be one")
        for start, end, weights in ranges:
            formula = _between(weights, start, end)
            first = way.of(self.range_at(start)) if start == 0 else _limit(formula, start, "+")
            yield LazySpan(start, end, formula, first, way.of(self.range_at(end)))


def _differ(one: WeightedShapes, other: WeightedShapes) -> bool:
    for shape in one.by_shape.keys() | other.by_shape.keys():
        (a, b), (c, d) = (side.by_shape.get(shape, Bracketed.exactly(S.Zero)).at(0) for side in (one, other))
        if compare(b, c) < 0 or compare(d, a) < 0:
            return True
    return False


@lru_cache(maxsize=256)
def _sign_on(shape: Expr, start: Expr, end: Expr) -> int:
    for way in (1, -1):
        if counterexample(way * shape, start, end) is None:
            return way
    raise UndecidableError("a shape changes its sign")


def _between(weights: dict[Expr, Bracketed[Expr]], start: Expr, end: Expr) -> Bracketed[Expr]:
    """A formula below the sum of weighted shapes, and one above it."""
    ways = {shape: _sign_on(shape, start, end) for shape in weights}

    def bracket_at(stage: int) -> tuple[Expr, Expr]:
        terms = [[x * shape for x in weight.at(stage)[:: ways[shape]]] for shape, weight in weights.items()]
        return sp.Add(*(below for below, _ in terms)), sp.Add(*(above for _, above in terms))

    stages = max(weight.stages for weight in weights.values())
    return Bracketed(bracket_at, stages, lambda: bracket_at(stages)[0])


class RoundedNumber(FuzzySet):
    """A lazy number plus a constant, as it looks.

    Its cuts at numbers and its formulas hold representatives.
    """

    def __init__(
        self, lazy: LazyNumber, offset: Expr, look: Appearance, exact: Callable[[], FuzzySet]
    ) -> None:
        self._lazy, self._offset, self._look, self._exact = lazy, offset, look, exact

    def _shown(self, number: Bracketed[Expr]) -> Expr:
        shifted = number.mapped(lambda value: value + self._offset) if self._offset != 0 else number
        return shifted.representative(self._look)

    def cut_at(self, level: Expr) -> sp.Tuple:
        if level.is_Symbol:
            return self._exact().cut_at(level)
        low, high, _ = self._lazy.range_at(level)
        return point(map(self._shown, (low, high)))

    def grade(self, x: Expr) -> Expr:
        return self._exact().grade(x)

    @property
    def height(self) -> Expr:
        return S.One

    @cached_property
    def support(self) -> sp.Tuple:
        return self.cut_at(S.Zero)

    @cached_property
    def trapezoid(self) -> Trapezoid | None:
        if not self._lazy.is_trapezoid:
            return None
        (a, d), (b, c) = self.support, self.cut_at(S.One)
        return a, b, c, d

    @property
    def is_triangle(self) -> bool:
        return self._lazy.is_trapezoid and self._lazy.range_at(S.One).width.answer(sign) == 0

    def _spans(self, way: End) -> Iterator[Span]:
        for start, end, weights in self._lazy.side(way):
            constant = self._shown(weights.pop(S.One, Bracketed.exactly(S.Zero)))
            terms = (weight.representative(self._look) * shape for shape, weight in weights.items())
            yield Span(start, end, sp.Add(constant, *terms))

    @property
    def lower(self) -> Expr:
        return by_level([(end, formula) for _, end, formula in self._spans(LOWER)])

    @property
    def upper(self) -> Expr:
        return by_level([(end, formula) for _, end, formula in self._spans(UPPER)])

    @cached_property
    def sides(self) -> tuple[Side, Side]:  # type: ignore[override]
        def piece(way: End, start: Expr, end: Expr, formula: Expr) -> Piece:
            first = way.of(self.support) if start == 0 else at_level(formula, start)
            return Piece(start, end, formula, first, way.of(self.cut_at(end)))

        lower, upper = (Side.joined([piece(way, *span) for span in self._spans(way)], way) for way in ENDS)
        return lower, upper
