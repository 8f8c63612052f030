"""A fuzzy set on the real line, given by the two ends of its cuts."""

import math
from collections.abc import Hashable
from fractions import Fraction
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..display import Value, bracketed, short_latex, short_text
from ..errors import InputError
from ..exact.intervals import approximate
from ..exact.language import INFINITIES, alpha, point
from ..exact.printing import brief
from ..exact.reading import infinity_of, read_level, read_scalar
from ..exact.side import Side, common_ranges, first_that_holds
from ..exact.signs import at_most, compare, is_zero, least

Corners = tuple[Expr, Expr, Expr, Expr]


class FuzzySet(Value):
    """A convex fuzzy set of real numbers. Users meet it as the base of the fuzzy numbers, and as a
    marginal that is no fuzzy number, because its height is below 1 or it covers the whole line."""

    #: What the parameters must satisfy; ``true`` if there are none.
    conditions: Boolean = S.true
    _sides: tuple[Side, Side]

    @classmethod
    def _from_sides(cls, lower: Side, upper: Side, conditions: Boolean = S.true) -> Any:
        """Wrap sides that are known to be valid."""
        made = object.__new__(cls)
        made._set(_sides=(lower, upper), conditions=conditions)
        return made

    @property
    def lower(self) -> Expr:
        """The lower end of the cut, as a formula in ``alpha``."""
        return self._sides[0].formula

    @property
    def upper(self) -> Expr:
        """The upper end of the cut, as a formula in ``alpha``."""
        return self._sides[1].formula

    @property
    def height(self) -> Expr:
        """The greatest membership: 1 for a fuzzy number."""
        return self._sides[0].pieces[-1].end

    @property
    def support(self) -> sp.Tuple:
        """The cut at level 0: the closed support. An end may be infinite."""
        return point(side.first for side in self._sides)

    @cached_property
    def parameters(self) -> frozenset[sp.Symbol]:
        """The free symbols, other than the level."""
        formulas = (piece.formula for side in self._sides for piece in side.pieces)
        return frozenset().union(*(formula.free_symbols for formula in formulas)) - {alpha}

    @cached_property
    def _corners(self) -> Corners | None:
        """The four corners, if this is a trapezoid."""
        lower, upper = self._sides
        if self.height == 1 and self._is_linear and len(lower.pieces) == len(upper.pieces) == 1:
            return lower.first, lower.last, upper.last, upper.first
        return None

    @property
    def _is_linear(self) -> bool:
        return all(piece.is_linear for side in self._sides for piece in side.pieces)

    def cut(self, level: Any) -> sp.Tuple:
        """The interval ``(low, high)`` of the numbers whose membership is at least ``level``.

        ``level`` is a number or a symbol. Above the height the cut is ``sympy.EmptySet``.
        """
        return self._cut(read_level(level, self.parameters))

    def _cut(self, level: Expr) -> sp.Tuple:
        if not level.free_symbols and compare(level, self.height) > 0:
            return S.EmptySet
        return point(side.at(level) for side in self._sides)

    def membership(self, x: Any) -> Expr:
        """μ(x), the greatest level whose cut holds ``x``; 0 outside. A symbol gives a ``Piecewise``."""
        return self._membership(read_scalar(x, "x"))

    def _membership(self, x: Expr) -> Expr:
        branches = self._sides[0].branches(x)
        if branches[-1][1] is not S.true:
            branches += self._sides[1].branches(x)
        return first_that_holds([*branches, (self.height, S.true)])

    def possibility_within(self, low: Any, high: Any) -> Expr:
        """The greatest membership in [low, high]. An end may be infinite."""
        low, high = _read_interval(low, high)
        return least([self._sides[0].inverse(high), self._sides[1].inverse(low)])

    def necessity_within(self, low: Any, high: Any) -> Expr:
        """One minus the supremum of the membership outside [low, high]. An end may be infinite."""
        ends = _read_interval(low, high)
        return least(1 - side.inverse(end, strict=True) for side, end in zip(self._sides, ends))

    def __eq__(self, other: object) -> bool:
        """Definition 2, across kinds: the cuts are equal at every level."""
        if not isinstance(other, FuzzySet):
            return NotImplemented
        if self._corners and other._corners:
            return all(map(_same, self._corners, other._corners))
        return _same(self.height, other.height) and all(
            _same(mine.piece_at(end).formula, theirs.piece_at(end).formula)
            for mine, theirs in zip(self._sides, other._sides)
            for _, end in common_ranges([mine, theirs])
        )

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> Hashable:
        return tuple(_coarse(side.last) for side in self._sides)

    def _top_formulas(self) -> sp.Tuple:
        if all(len(side.pieces) == 1 for side in self._sides):
            return point(side.pieces[0].formula for side in self._sides)
        return point((self.lower, self.upper))

    def __repr__(self) -> str:
        lower, upper = map(short_text, self._top_formulas())
        return f"FuzzySet(cut [{lower}, {upper}], height {short_text(self.height)})"

    def _latex(self, printer: Any = None) -> str:
        cut = bracketed(map(short_latex, self._top_formulas()), "[]")
        return cut if self.height == 1 else rf"{cut},\ \alpha \le {short_latex(self.height)}"


def _coarse(value: Expr) -> int | None:
    """Equal numbers can be written differently, so hash their value."""
    if value.free_symbols or value in INFINITIES:
        return None
    bounded = max(Fraction(-(10**9)), min(Fraction(10**9), approximate(value)))
    return math.floor(math.atan(bounded) * 2**20 + 0.3183)  # The odd offset keeps 0 off a step of the floor.


def _same(left: Expr, right: Expr) -> bool:
    return bool(left == right) or (not {left, right} & set(INFINITIES) and is_zero(left - right))


def _read_interval(low: Any, high: Any) -> tuple[Expr, Expr]:
    low, high = (infinity_of(end) or read_scalar(end, name) for name, end in (("low", low), ("high", high)))
    if at_most(low, high) is S.false or low is S.Infinity or high is S.NegativeInfinity:
        raise InputError(
            f"the interval [{brief(low)}, {brief(high)}] holds no number; give the lower end first"
        )
    return low, high
