"""A fuzzy set on the real line, given by the two ends of its cuts."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeVar, overload

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError
from ..machinery.keeping import cached_property
from ..machinery.kinds import MAKERS, Recipe, make
from ..notation import Cases, EndsOfANumber, as_interval, point
from ..python_input import (
    ScalarLike,
    infinity_of,
    is_container,
    items,
    level_apart,
    read_level,
    read_scalar,
    read_values,
)
from ..scalars import (
    INFINITIES,
    LOWER,
    UPPER,
    End,
    alpha,
    approximate,
    at_most,
    brief,
    compare,
    evaluated,
    is_zero,
    least,
    symbols_of,
    tidy,
    with_values,
)
from ..sides import Piece, Side, SideSpans, Stretch, common_ranges, first_that_holds
from ..values import HoldsFormulas, unchecked

Trapezoid = tuple[Expr, Expr, Expr, Expr]
AnySet = TypeVar("AnySet", bound="FuzzySet")


class FuzzySet(
    HoldsFormulas,
    kind="FuzzySet",
    public="lower upper height support parameters conditions cut membership "
    "possibility_within necessity_within",
):
    """A convex fuzzy set of real numbers. Users meet it as the base of the fuzzy numbers, and as a
    marginal that is not a fuzzy number, because its height is below 1 or it covers the whole line.

    Its formulas are its two sides. ``subs`` with a value for ``alpha`` gives the cut, and with values for
    parameters it gives another fuzzy set.
    """

    #: What the parameters must satisfy; ``true`` if there are none.
    conditions: Boolean = S.true
    sides: tuple[Side, Side]
    #: For pictures: the unknown or the formula whose range it is. It is no part of its value.
    caption: str = ""
    #: Whether it is the right side of an inequality.
    is_one_sided = False

    def captioned(self: AnySet, caption: str) -> AnySet:
        return unchecked(type(self), **vars(self) | {"caption": caption})

    def __reduce__(self) -> Recipe:
        if self.caption:
            return make, ("Captioned", self.captioned(""), self.caption)
        return super().__reduce__()

    @property
    def has_cheap_formulas(self) -> bool:
        """Whether the sides may be shown unasked. Those of some marginals need a search."""
        return True

    def definition(self) -> tuple[object, ...]:
        return (*self.sides, self.conditions)

    @classmethod
    def from_definition(cls, *definition: Any) -> FuzzySet:
        return cls.of_sides(*definition)

    @classmethod
    def of_sides(cls: type[AnySet], lower: Side, upper: Side, conditions: Boolean = S.true) -> AnySet:
        """Wrap two sides that are known to be valid."""
        return unchecked(cls, sides=(lower, upper), conditions=conditions)

    def side(self, way: End) -> Side:
        return way.of(self.sides)

    def shifted(self, offset: Expr) -> FuzzySet:
        return FuzzySet.of_sides(
            self.side(LOWER).shifted(offset), self.side(UPPER).shifted(offset), self.conditions
        )

    def formulas(self) -> sp.Tuple:
        return as_interval((self.lower, self.upper))

    def _sympy_(self) -> sp.Basic:
        return EndsOfANumber(self.lower, self.upper)

    def given(self, values: Mapping[Any, Any]) -> Any:
        level, others = level_apart(values, alpha, self.parameters)
        exact = read_values(others, self.parameters | self.conditions.free_symbols)
        if with_values(self.conditions, exact) is S.false:
            raise InputError(f"these values break the condition {brief(self.conditions)}; choose others")
        number = self.substituted(exact) if exact else self
        return number if level is None else number.cut(level)

    def substituted(self, values: dict[sp.Symbol, Expr]) -> FuzzySet:
        """What ``subs`` gives once the values are checked. A kind that can keep its form replaces it."""
        lower, upper = (
            Side(
                tuple(Piece(*(tidy(evaluated(x, values)) for x in piece)) for piece in side.pieces), side.way
            )
            for side in self.sides
        )
        return FuzzySet.of_sides(lower, upper, with_values(self.conditions, values))

    def spans(self) -> SideSpans:
        return SideSpans(self.side(LOWER).spans, self.side(UPPER).spans)

    @property
    def lower(self) -> Expr:
        """The lower end of the cut, as a formula in ``alpha``."""
        return self.side(LOWER).formula

    @property
    def upper(self) -> Expr:
        """The upper end of the cut, as a formula in ``alpha``."""
        return self.side(UPPER).formula

    @property
    def height(self) -> Expr:
        """The greatest membership: 1 for a fuzzy number."""
        return self.side(LOWER).pieces[-1].end

    @property
    def support(self) -> sp.Tuple:
        """The cut at level 0: the closed support. An end may be infinite."""
        return as_interval(side.first for side in self.sides)

    @cached_property
    def parameters(self) -> frozenset[sp.Symbol]:
        """The free symbols, other than the level."""
        formulas = (piece.formula for side in self.sides for piece in side.pieces)
        return frozenset().union(*(formula.free_symbols for formula in formulas)) - {alpha}

    @cached_property
    def trapezoid(self) -> Trapezoid | None:
        """The four corners, if this is a trapezoid."""
        lower, upper = self.sides
        if self.height == 1 and self.is_linear and len(lower.pieces) == len(upper.pieces) == 1:
            return lower.first, lower.last, upper.last, upper.first
        return None

    @property
    def is_triangle(self) -> bool:
        if self.trapezoid is None:
            return False
        _, b, c, _ = self.trapezoid
        return is_zero(c - b)

    @property
    def is_linear(self) -> bool:
        return all(piece.is_linear for side in self.sides for piece in side.pieces)

    @overload
    def cut(self, level: ScalarLike) -> sp.Tuple: ...

    @overload
    def cut(self, level: Iterable[ScalarLike]) -> list[sp.Tuple]: ...

    def cut(self, level: ScalarLike | Iterable[ScalarLike]) -> sp.Tuple | list[sp.Tuple]:
        """The interval ``(low, high)`` of the numbers whose membership is at least ``level``.

        ``level`` is a number or a symbol; a list or an array of them gives a list. Above the height the cut
        is ``sympy.EmptySet``.
        """
        if is_container(level):
            return [self.cut(one) for one in items(level, "levels")]
        ends = self.cut_at(read_level(level, self.parameters))
        return ends if ends is S.EmptySet else as_interval(ends)

    def cut_at(self, level: Expr) -> sp.Tuple:
        if not level.free_symbols and compare(level, self.height) > 0:
            return S.EmptySet
        return as_interval(side.at(level) for side in self.sides)

    @overload
    def membership(self, x: ScalarLike) -> Expr: ...

    @overload
    def membership(self, x: Iterable[ScalarLike]) -> list[Expr]: ...

    def membership(self, x: ScalarLike | Iterable[ScalarLike]) -> Expr | list[Expr]:
        """μ(x), the greatest level whose cut holds ``x``; 0 outside.

        A symbol gives a ``Piecewise`` whose ranges are apart and rising. A list or an array gives a list.
        """
        if is_container(x):
            return [self.membership(one) for one in items(x, "x")]
        value = read_scalar(x, "x")
        return self.cases(value) if value.free_symbols - self.parameters else self.grade(value)

    def cases(self, x: Expr) -> Expr:
        """μ as a case distinction on ``x``, from left to right: the lower side, the core, the upper side."""
        rising, falling = (list(side.stretches(x)) for side in self.sides)
        core_end = falling[-1]
        ranges = [*rising, Stretch(self.height, core_end.edge, is_closed=not core_end.is_closed, last=None)]
        # The upper side is listed from the outside in, so each range ends where its neighbour there ended.
        for inner, outer in pairwise(reversed(falling)):
            last = outer.level if inner.last is not None and outer.level != 0 else None
            ranges.append(Stretch(inner.level, outer.edge, is_closed=not outer.is_closed, last=last))
        branches = []
        for before, stretch in pairwise(_apart(ranges)):
            above = at_most(before.edge, x, strict=before.is_closed)
            below = at_most(x, stretch.edge, strict=not stretch.is_closed)
            condition = sp.Eq(x, stretch.edge) if before.edge == stretch.edge else sp.And(above, below)
            if stretch.level != 0:
                branches.append((stretch.level, condition))
        return Cases(*branches, (S.Zero, S.true))

    def grade(self, x: Expr) -> Expr:
        """μ at a number, or at a formula in the parameters."""
        lower, upper = self.sides
        branches = lower.branches(x)
        if branches[-1].condition is not S.true:
            branches += upper.branches(x)
        return first_that_holds([*branches, (self.height, S.true)])

    def possibility_within(self, low: ScalarLike, high: ScalarLike) -> Expr:
        """The greatest membership from ``low`` to ``high``. An end may be infinite."""
        return self.greatest_grade(*_read_interval(low, high))

    def greatest_grade(self, low: Expr, high: Expr) -> Expr:
        lower, upper = self.sides
        return least([lower.inverse(high), upper.inverse(low)])

    def necessity_within(self, low: ScalarLike, high: ScalarLike) -> Expr:
        """1 less the supremum of the membership below ``low`` and above ``high``. An end may be infinite."""
        ends = _read_interval(low, high)
        return least(1 - side.inverse(end, strict=True) for side, end in zip(self.sides, ends))

    def __eq__(self, other: object) -> bool:
        """Definition 2, across kinds: the cuts are equal at every level."""
        if not isinstance(other, FuzzySet):
            return NotImplemented
        if self.trapezoid and other.trapezoid:
            return all(map(_same, self.trapezoid, other.trapezoid))
        return _same(self.height, other.height) and all(
            all(map(_same, *both)) for _, _, both in formulas_by_range([self, other])
        )

    def __hash__(self) -> int:
        return hash(tuple(map(_coarse, self.cut_at(self.height))))


def _coarse(value: Expr) -> int | None:
    """Equal numbers can be written differently, so hash their value."""
    if symbols_of(value) or value in INFINITIES or value.has(sp.Integral):
        return None
    bounded = max(Fraction(-(10**9)), min(Fraction(10**9), approximate(value)))
    return math.floor(math.atan(bounded) * 2**20 + 0.3183)  # The odd offset keeps 0 off a step of the floor.


def _same(left: Expr, right: Expr) -> bool:
    return bool(left == right) or (not {left, right} & set(INFINITIES) and is_zero(left - right))


def _apart(ranges: Sequence[Stretch]) -> list[Stretch]:
    """The ranges without the empty ones, and with neighbours joined where one formula serves both."""
    kept = [ranges[0]]
    for stretch in ranges[1:]:
        before = kept[-1]
        is_point = stretch.edge == before.edge
        if is_point and stretch.is_closed and (before.is_closed or before.last == stretch.level):
            kept[-1] = before._replace(is_closed=True)
        elif stretch.level.has(sp.exp) and sp.expand(stretch.level) == sp.expand(before.level):
            kept[-1] = stretch._replace(level=before.level)  # A bell is one formula on both sides.
        elif not is_point or stretch.is_closed:
            kept.append(stretch)
    return kept


def _read_interval(low: ScalarLike, high: ScalarLike) -> tuple[Expr, Expr]:
    start = infinity_of(low) or read_scalar(low, "low")
    end = infinity_of(high) or read_scalar(high, "high")
    if at_most(start, end) is S.false or start is S.Infinity or end is S.NegativeInfinity:
        raise InputError(
            f"the interval [{brief(start)}, {brief(end)}] holds no number; give the lower end first"
        )
    return start, end


def formulas_by_range(numbers: Sequence[FuzzySet]) -> Iterator[tuple[Expr, Expr, list[sp.Tuple]]]:
    """Each range of levels on which every side is one formula, with each number's pair of formulas."""
    for start, end in common_ranges(side for number in numbers for side in number.sides):
        yield start, end, [point(side.piece_at(end).formula for side in number.sides) for number in numbers]


MAKERS["Captioned"] = FuzzySet.captioned
