"""Fuzzy numbers with straight sides: triangles, trapezoids and tables of cuts."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError
from ..machinery.keeping import cached_property
from ..notation import as_interval, point
from ..python_input import ScalarLike, items, read_scalar, refuse_level_as_parameter, vector_items
from ..scalars import (
    LOWER,
    UPPER,
    End,
    Floats,
    as_expr,
    brief,
    compare,
    domain_of,
    evaluated,
    holds,
    ratio,
    sign,
    symbols_of,
)
from ..sides import Mark, Piece, Side, common_ranges, require_one_peak
from ..values import unchecked
from .number import FuzzyNumber
from .sets import Trapezoid


def _order(values: Sequence[Expr], refusal: str) -> Boolean:
    """The condition under which the values exist and rise."""
    if all(value.is_Rational for value in values):
        if all(a.p * b.q <= b.p * a.q for a, b in pairwise(values)):
            return S.true
        condition = S.false
    else:
        refuse_level_as_parameter(frozenset(point(values).free_symbols), "a corner")
        rises = (holds(b - a, "nonnegative") for a, b in pairwise(values))
        condition = sp.And(*map(domain_of, values), *rises)
    if condition is S.false:
        raise InputError(f"{brief(point(values))} is out of order; {refusal}")
    return condition


def _interpolated(outer: Any, inner: Any, p: int, q: int) -> tuple[int, int]:
    """outer + (p/q)·(inner − outer) for any rationals, on integers.

    A large matrix needs it for every entry.
    """
    (a, b), (c, d) = (outer.numerator, outer.denominator), (inner.numerator, inner.denominator)
    return a * d * (q - p) + c * b * p, b * d * q


class Cornered(FuzzyNumber, public="corners"):
    """Keeps its corners, and makes its sides only when they are needed."""

    #: The corners as Python's numbers, if they were given so. A large matrix may never need SymPy's.
    plain_corners: tuple[int | Fraction, ...] = ()

    @cached_property
    def corners(self) -> sp.Tuple:
        """The corners, from left to right."""
        return point(map(as_expr, self.plain_corners))

    def definition(self) -> tuple[object, ...]:
        return self.corners.args, self.conditions

    @classmethod
    def from_definition(cls, *definition: Any) -> Cornered:
        corners, conditions = definition
        return unchecked(cls, corners=point(corners), conditions=conditions)

    def _read(self, given: dict[str, ScalarLike], floats: Floats, refusal: str) -> None:
        corners = [read_scalar(value, name, floats) for name, value in given.items()]
        self.conditions = _order(corners, refusal)
        self.corners = point(corners)

    @cached_property
    def trapezoid(self) -> Trapezoid:
        corners = self.corners.args
        return corners[0], corners[1], corners[-2], corners[-1]

    @cached_property
    def sides(self) -> tuple[Side, Side]:  # type: ignore[override]
        a, b, c, d = self.trapezoid
        return Side((Piece.linear(S.Zero, S.One, a, b),), LOWER), Side(
            (Piece.linear(S.Zero, S.One, d, c),), UPPER
        )

    @cached_property
    def parameters(self) -> frozenset[sp.Symbol]:
        return frozenset().union(*(symbols_of(end) for end in self.corners.args if not end.is_Rational))

    @property
    def height(self) -> Expr:
        return S.One

    @property
    def support(self) -> sp.Tuple:
        a, _, _, d = self.trapezoid
        return as_interval((a, d))

    @property
    def core(self) -> sp.Tuple:
        _, b, c, _ = self.trapezoid
        return as_interval((b, c))

    @property
    def is_crisp(self) -> bool:
        a, _, _, d = self.trapezoid
        return bool(a == d) if a.is_Rational and d.is_Rational else super().is_crisp

    def cut_at(self, level: Expr) -> sp.Tuple:
        if level is S.Zero:
            return self.support
        a, b, c, d = self.trapezoid
        if level.is_Rational and a.is_Rational and b.is_Rational and c.is_Rational and d.is_Rational:
            return as_interval(ratio(*_interpolated(*side, level.p, level.q)) for side in ((a, b), (d, c)))
        return super().cut_at(level)

    def plain_cut(self, p: int, q: int) -> tuple[Fraction, Fraction]:
        """At the level p/q, from the ``plain_corners``."""
        a, b, c, d = (
            self.plain_corners[0],
            self.plain_corners[1],
            self.plain_corners[-2],
            self.plain_corners[-1],
        )
        if p == 0 and type(a) is type(d) is Fraction:
            return a, d
        return Fraction(*_interpolated(a, b, p, q)), Fraction(*_interpolated(d, c, p, q))

    def substituted(self, values: dict[sp.Symbol, Expr]) -> FuzzyNumber:
        return type(self)(*evaluated(self.corners, values))


class Triangular(Cornered, kind="Triangular", public="from_spreads"):
    """The triangle with support [l, r] and peak m. Its cut is [l + α(m − l), r − α(r − m)].

    Sides may be vertical, so ``Triangular(5, 5, 5)`` is the crisp number 5.

    ``l``, ``m`` and ``r`` are numbers or formulas, and ``floats`` is as for :func:`solve`.

    >>> Triangular(-2, -1, 1).cut(0.4)
    (-8/5, 1/5)
    """

    def __init__(self, l: ScalarLike, m: ScalarLike, r: ScalarLike, *, floats: Floats = "decimal") -> None:  # noqa: E741
        self._read(
            {"the lower corner": l, "the peak": m, "the upper corner": r},
            floats,
            "write (lower, peak, upper), or give a peak and two spreads as "
            "(peak, left, right)_LR or Triangular.from_spreads(peak, left, right); "
            "if all triples of a text are meant so, add the line 'triples: spreads'",
        )

    @classmethod
    def from_spreads(
        cls, m: ScalarLike, left: ScalarLike, right: ScalarLike, *, floats: Floats = "decimal"
    ) -> Triangular:
        """The triangle (m − left, m, m + right).

        The peak ``m`` and the spreads ``left`` and ``right`` are numbers or formulas. ``floats`` is as for
        :func:`solve`.
        """
        peak = read_scalar(m, "the peak", floats)
        below = read_scalar(left, "the left spread", floats)
        above = read_scalar(right, "the right spread", floats)
        if any(holds(spread, "nonnegative") is S.false for spread in (below, above)):
            raise InputError(
                f"the spreads {brief(point((below, above)))} are distances; give them without a minus sign"
            )
        return cls(peak - below, peak, peak + above)


def plain_triangle(value: object) -> Triangular | None:
    """Three of Python's exact numbers in rising order need no reading. A large matrix has thousands."""
    if (
        not isinstance(value, (tuple, list))
        or len(value) != 3
        or not {int, Fraction}.issuperset(map(type, value))
    ):
        return None
    (a, p), (b, q), (c, r) = [corner.as_integer_ratio() for corner in value]
    if a * q > b * p or b * r > c * q:
        return None
    return unchecked(Triangular, plain_corners=tuple(value), parameters=frozenset())


class Trapezoidal(Cornered, kind="Trapezoidal"):
    """The trapezoid with support [a, d] and core [b, c]. Its cut is [a + α(b − a), d − α(d − c)].

    ``a``, ``b``, ``c`` and ``d`` are numbers or formulas, and ``floats`` is as for :func:`solve`.
    """

    def __init__(
        self, a: ScalarLike, b: ScalarLike, c: ScalarLike, d: ScalarLike, *, floats: Floats = "decimal"
    ) -> None:
        given = {f"corner {name}": value for name, value in zip("abcd", (a, b, c, d))}
        self._read(given, floats, "write the four corners from left to right")


def trapezoid_from_spreads(
    low: ScalarLike, high: ScalarLike, left: ScalarLike, right: ScalarLike, *, floats: Floats = "decimal"
) -> Trapezoidal:
    a, b, _ = Triangular.from_spreads(low, left, right, floats=floats).corners
    _, c, d = Triangular.from_spreads(high, left, right, floats=floats).corners
    return Trapezoidal(a, b, c, d)


class _TableRow(NamedTuple):
    level: Expr
    low: Expr
    high: Expr


def _read_cuts(cuts: object, floats: Floats) -> list[_TableRow]:
    table: list[_TableRow] = []
    for k, given in enumerate(items(cuts, "cuts")):
        place = f"cuts[{k}]"
        values = [read_scalar(x, f"{place}[{j}]", floats) for j, x in enumerate(items(given, place))]
        if len(values) != 3 or values[0].free_symbols:
            raise InputError(f"{place}: write (level, low, high), with a number for the level")
        row = _TableRow(*values)
        if table and compare(row.level, table[-1].level) < 0:
            raise InputError(f"{place}: the level falls; list the cuts from level 0 up to level 1")
        table.append(row)
    if not table or compare(table[0].level, S.Zero) or compare(table[-1].level, S.One):
        raise InputError("cuts: the first level must be 0 and the last 1; add the support and the core")
    return table


def _read_samples(given: object, name: str, floats: Floats) -> list[Expr]:
    return [read_scalar(value, f"{name}[{k}]", floats) for k, value in enumerate(vector_items(given, name))]


def _side_through(marks: Sequence[Mark], way: End) -> Side:
    """The side through marks that run from the outside in. It takes each step on which the grade rises."""
    steps = pairwise([Mark(marks[0].x, S.Zero), *marks])
    pieces = (Piece.linear(a.grade, b.grade, a.x, b.x) for a, b in steps if compare(a.grade, b.grade) < 0)
    return Side.joined(pieces, way)


class PiecewiseLinear(FuzzyNumber, kind="PiecewiseLinear", public="cuts from_membership"):
    """A fuzzy number from a table of cuts ``(level, low, high)``, joined by straight lines.

    The levels run from 0 to 1. A level that stands twice is a jump, and the wider cut holds at it.

    ``cuts`` is a list of such rows, and ``floats`` is as for :func:`solve`.

    >>> PiecewiseLinear([(0, 0, 10), ("1/2", 4, 8), (1, 5, 5)]).membership(2)
    1/4
    """

    def __init__(self, cuts: Iterable[Iterable[ScalarLike]], *, floats: Floats = "decimal") -> None:
        conditions, lower, upper = [], [], []
        for k, (wide, narrow) in enumerate(pairwise(_read_cuts(cuts, floats))):
            ends = [wide.low, narrow.low, narrow.high, wide.high]
            conditions.append(_order(ends, f"cuts[{k + 1}] must be an interval inside cuts[{k}]"))
            if compare(wide.level, narrow.level):
                lower.append(Piece.linear(wide.level, narrow.level, wide.low, narrow.low))
                upper.append(Piece.linear(wide.level, narrow.level, wide.high, narrow.high))
        self.sides = Side.joined(lower, LOWER), Side.joined(upper, UPPER)
        self.conditions = sp.And(*conditions)

    @staticmethod
    def from_membership(
        xs: Iterable[ScalarLike], grades: Iterable[ScalarLike], *, floats: Floats = "decimal"
    ) -> PiecewiseLinear:
        """The fuzzy number through sampled points, as scikit-fuzzy holds them. Beyond them μ is 0.

        ``xs`` are the points, and ``grades`` their memberships. ``floats`` is as for :func:`solve`.

        >>> PiecewiseLinear.from_membership([0, 1, 2, 4], [0, 0.25, 1, 0]).cut("1/4")
        (1, 7/2)
        """
        places, heights = _read_samples(xs, "xs", floats), _read_samples(grades, "grades", floats)
        if len(places) != len(heights) or not places:
            raise InputError(
                f"xs has {len(places)} entries and grades {len(heights)}; give one grade for each x"
            )
        marks = list(map(Mark, places, heights))
        for k, (x, grade) in enumerate(marks):
            if sign(grade) < 0:
                raise InputError(f"grades[{k}]: {brief(grade)} is negative; a membership lies in [0, 1]")
            if k > 0 and compare(x, marks[k - 1].x) < 0:
                raise InputError(f"xs[{k}]: {brief(x)} is below the entry before it; sort the samples by x")
        require_one_peak(marks, lambda k: f"grades[{k}], x = {brief(marks[k].x)}")
        return PiecewiseLinear.of_sides(_side_through(marks, LOWER), _side_through(marks[::-1], UPPER))

    @property
    def cuts(self) -> tuple[sp.Tuple, ...]:
        """The shortest table that gives this number."""
        rows = []
        for start, end in common_ranges(self.sides):
            lower, upper = (side.part(start, end) for side in self.sides)
            rows += [point((start, lower.first, upper.first)), point((end, lower.last, upper.last))]
        return tuple(dict.fromkeys(rows))

    def substituted(self, values: dict[sp.Symbol, Expr]) -> FuzzyNumber:
        return PiecewiseLinear([evaluated(row, values) for row in self.cuts])
