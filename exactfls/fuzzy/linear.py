"""Fuzzy numbers with straight sides: triangles, trapezoids and tables of cuts."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..display import array, bracketed, first_few, short_latex, short_text
from ..errors import InputError
from ..exact.containers import items
from ..exact.language import point
from ..exact.printing import brief
from ..exact.reading import Floats, domain_of, read_scalar, refuse_level_as_parameter
from ..exact.side import Piece, Side, common_ranges
from ..exact.signs import compare, holds
from .number import FuzzyNumber
from .sets import Corners


def _order(values: Sequence[Expr], refusal: str) -> Boolean:
    """The condition under which the values exist and rise."""
    if all(value.is_Rational for value in values):
        if all(a.p * b.q <= b.p * a.q for a, b in pairwise(values)):
            return S.true
        condition = S.false
    else:
        refuse_level_as_parameter(frozenset(point(values).free_symbols), "a corner")
        condition = sp.And(
            *map(domain_of, values), *(holds(b - a, "nonnegative") for a, b in pairwise(values))
        )
    if condition is S.false:
        raise InputError(f"{brief(point(values))} is out of order; {refusal}")
    return condition


class _Cornered(FuzzyNumber):
    """Keeps its corners, and makes its sides only when they are needed."""

    #: The corners, from left to right.
    corners: sp.Tuple

    @classmethod
    def _from_corners(cls, corners: Sequence[Expr], conditions: Boolean = S.true) -> FuzzyNumber:
        made = object.__new__(cls)
        made._set(corners=point(corners), conditions=conditions)
        return made

    def _read(self, given: dict[str, Any], floats: Floats, refusal: str) -> None:
        corners = [read_scalar(value, name, floats) for name, value in given.items()]
        self._set(corners=point(corners), conditions=_order(corners, refusal))

    @cached_property
    def _corners(self) -> Corners:
        corners = self.corners.args
        return corners[0], corners[1], corners[-2], corners[-1]

    @cached_property
    def _sides(self) -> tuple[Side, Side]:  # type: ignore[override]
        a, b, c, d = self._corners
        return Side((Piece.linear(S.Zero, S.One, a, b),), 1), Side((Piece.linear(S.Zero, S.One, d, c),), -1)

    @cached_property
    def parameters(self) -> frozenset[sp.Symbol]:
        return frozenset().union(*(corner.free_symbols for corner in self.corners if not corner.is_Rational))

    @property
    def height(self) -> Expr:
        return S.One

    @property
    def support(self) -> sp.Tuple:
        return point(self._corners[::3])

    @property
    def core(self) -> sp.Tuple:
        return point(self._corners[1:3])

    def _cut(self, level: Expr) -> sp.Tuple:
        if level.is_Rational and all(corner.is_Rational for corner in self.corners):
            a, b, c, d = self._corners
            return self.support if level == 0 else point((a + (b - a) * level, d + (c - d) * level))
        return super()._cut(level)

    def _substituted(self, values: dict[sp.Symbol, Expr]) -> FuzzyNumber:
        return type(self)(*self.corners.xreplace(values))

    def __repr__(self) -> str:
        return type(self).__name__ + short_text(self.corners)

    def _latex(self, printer: Any = None) -> str:
        return short_latex(self.corners)


class Triangular(_Cornered):
    """The triangle with support [l, r] and peak m. Its cut is [l + α(m − l), r − α(r − m)].

    Sides may be vertical, so ``Triangular(5, 5, 5)`` is the crisp number 5.

    >>> Triangular(-2, -1, 1).cut(0.4)
    (-8/5, 1/5)
    """

    def __init__(self, l: Any, m: Any, r: Any, *, floats: Floats = "decimal") -> None:  # noqa: E741
        self._read(
            {"the lower corner": l, "the peak": m, "the upper corner": r},
            floats,
            "write (lower, peak, upper), or give a peak and two spreads as "
            "(peak, left, right)_LR or Triangular.from_spreads(peak, left, right)",
        )

    @classmethod
    def from_spreads(cls, m: Any, left: Any, right: Any, *, floats: Floats = "decimal") -> "Triangular":
        """The triangle (m − left, m, m + right)."""
        peak = read_scalar(m, "the peak", floats)
        spreads = [
            read_scalar(value, f"the {name} spread", floats)
            for name, value in (("left", left), ("right", right))
        ]
        if any(holds(spread, "nonnegative") is S.false for spread in spreads):
            raise InputError(
                f"the spreads {brief(point(spreads))} are distances; give them without a minus sign"
            )
        return cls(peak - spreads[0], peak, peak + spreads[1])


class Trapezoidal(_Cornered):
    """The trapezoid with support [a, d] and core [b, c]. Its cut is [a + α(b − a), d − α(d − c)]."""

    def __init__(self, a: Any, b: Any, c: Any, d: Any, *, floats: Floats = "decimal") -> None:
        given = {f"corner {name}": value for name, value in zip("abcd", (a, b, c, d))}
        self._read(given, floats, "write the four corners from left to right")


class PiecewiseLinear(FuzzyNumber):
    """A fuzzy number from a table of cuts ``(level, low, high)``, joined by straight lines.

    The levels run from 0 to 1. A level that stands twice is a jump, and the wider cut holds at it.

    >>> PiecewiseLinear([(0, 0, 10), ("1/2", 4, 8), (1, 5, 5)]).membership(2)
    1/4
    """

    def __init__(self, cuts: Any, *, floats: Floats = "decimal") -> None:
        table: list[list[Expr]] = []
        for k, row in enumerate(items(cuts, "cuts")):
            values = [
                read_scalar(x, f"cuts[{k}][{j}]", floats) for j, x in enumerate(items(row, f"cuts[{k}]"))
            ]
            if len(values) != 3 or values[0].free_symbols:
                raise InputError(f"cuts[{k}]: write (level, low, high), with a number for the level")
            if table and compare(values[0], table[-1][0]) < 0:
                raise InputError(f"cuts[{k}]: the level falls; list the cuts from level 0 up to level 1")
            table.append(values)
        if not table or compare(table[0][0], S.Zero) or compare(table[-1][0], S.One):
            raise InputError("cuts: the first level must be 0 and the last 1; add the support and the core")
        conditions = [
            _order(
                [wide[1], narrow[1], narrow[2], wide[2]],
                f"cuts[{k + 1}] must be an interval inside cuts[{k}]",
            )
            for k, (wide, narrow) in enumerate(pairwise(table))
        ]
        steps = [(wide, narrow) for wide, narrow in pairwise(table) if compare(wide[0], narrow[0])]
        sides = tuple(
            Side.joined((Piece.linear(a[0], b[0], a[column], b[column]) for a, b in steps), direction)
            for column, direction in ((1, 1), (2, -1))
        )
        self._set(_sides=sides, conditions=sp.And(*conditions))

    @property
    def cuts(self) -> tuple[sp.Tuple, ...]:
        """The shortest table that gives this number."""
        rows = []
        for start, end in common_ranges(self._sides):
            lower, upper = (side.part(start, end) for side in self._sides)
            rows += [point((start, lower.first, upper.first)), point((end, lower.last, upper.last))]
        return tuple(dict.fromkeys(rows))

    def _substituted(self, values: dict[sp.Symbol, Expr]) -> FuzzyNumber:
        return PiecewiseLinear([row.xreplace(values) for row in self.cuts])

    def __repr__(self) -> str:
        return f"PiecewiseLinear([{', '.join(first_few(self.cuts, short_text))}])"

    def _latex(self, printer: Any = None) -> str:
        def row(cut: sp.Tuple) -> str:
            return rf"\alpha = {short_latex(cut[0])}: & {bracketed(map(short_latex, cut[1:]), '[]')}"

        lines = [line.split(" & ") for line in first_few(self.cuts, row, r"\vdots")]
        return rf"\left\{{{array(lines)}\right."
