"""The right side of an inequality: one side of a fuzzy number, and no end on the other."""

from __future__ import annotations

from typing import Any, NoReturn, cast

import sympy as sp
from sympy import Expr, S

from ..errors import InputError
from ..machinery.keeping import cached_property
from ..notation import point
from ..python_input import infinity_of, read_formula
from ..scalars import LEVEL_NAMES, LOWER, UPPER, End, Floats, with_values
from ..sides import Piece, Side
from ..values import unchecked
from .linear import Triangular
from .number import NO_NUMBER, FuzzyNumber, from_sides
from .parametric import Parametric

AT_LEAST, AT_MOST = 1, -1
STRICT = (
    "a strict inequality is not read, as each cut must hold its boundary: a bound that is never reached has "
    "no point; write <= or >="
)


class OneSided(FuzzyNumber, kind="OneSided"):
    """a·x ≥ b̃ is a·x ∈ [lower(α), ∞), and a·x ≤ b̃ is a·x ∈ (−∞, upper(α)].

    ``direction`` is that of the inequality. It is no fuzzy number, and has no arithmetic.
    """

    is_one_sided = True

    def __init__(self, limit: FuzzyNumber, direction: int) -> None:
        if limit.is_one_sided:
            raise InputError("an inequality needs a number for its limit; write '=' before an open interval")
        self.limit, self.direction = limit, direction
        self.conditions, self.parameters = limit.conditions, limit.parameters

    def definition(self) -> tuple[object, ...]:
        return self.limit, self.direction

    @classmethod
    def from_definition(cls, *definition: Any) -> OneSided:
        return cls(*definition)

    def _beside(self, other: Expr) -> tuple[Side, Side]:
        """The side that counts, with a constant for the other one."""
        kept = self.limit.side(closed_end(self.direction))
        flat = Side((Piece.linear(S.Zero, S.One, other, other),), closed_end(self.direction).other)
        return (kept, flat) if self.direction == AT_LEAST else (flat, kept)

    @cached_property
    def sides(self) -> tuple[Side, Side]:  # type: ignore[override]
        return self._beside(self.direction * sp.oo)

    @cached_property
    def closed(self) -> FuzzyNumber:
        """The fuzzy number with the side that counts, and nothing beyond it."""
        if self.limit.is_crisp:
            return self.limit
        return cast(FuzzyNumber, from_sides(*self._beside(self.crisp), self.conditions))

    def _opened(self, ends: sp.Tuple) -> sp.Tuple:
        low, high = ends
        return point((low, sp.oo) if self.direction == AT_LEAST else (-sp.oo, high))

    def cut_at(self, level: Expr) -> sp.Tuple:
        return self._opened(self.limit.cut_at(level))

    @property
    def crisp(self) -> Expr:
        """Where the possibility starts to fall."""
        low, high = self.limit.core
        return low if self.direction == AT_LEAST else high

    @property
    def uncertainty(self) -> FuzzyNumber:
        return OneSided(self.limit - self.crisp, self.direction)

    def substituted(self, values: dict[sp.Symbol, Expr]) -> FuzzyNumber:
        return OneSided(self.limit.substituted(values), self.direction)

    def expected_value(self) -> NoReturn:
        """There is none."""
        raise InputError(NO_NUMBER)

    centroid = nearest_trapezoid = expected_value


def closed_end(direction: int) -> End:
    return LOWER if direction == AT_LEAST else UPPER


def opened(number: FuzzyNumber, direction: int) -> FuzzyNumber:
    """The direction 0 is that of an equation."""
    return OneSided(number, direction) if direction else number


def limit_and_direction(number: FuzzyNumber) -> tuple[FuzzyNumber, int]:
    return (number.limit, number.direction) if isinstance(number, OneSided) else (number, 0)


def closed(number: FuzzyNumber) -> FuzzyNumber:
    return number.closed if isinstance(number, OneSided) else number


def half_line(lower: Any, upper: Any, floats: Floats = "decimal") -> OneSided | None:
    """For two sides of which one is infinite; else None."""
    below, above = infinity_of(lower), infinity_of(upper)
    if not (below or above):
        return None
    if (below, above) not in ((None, sp.oo), (-sp.oo, None)):
        raise InputError("give one finite end, as in [0, oo] or [-oo, 5]; a row with none says nothing")
    formula = read_formula(lower if above else upper, floats)
    level = [symbol for symbol in formula.free_symbols if symbol.name in LEVEL_NAMES]
    at_core = with_values(formula, dict.fromkeys(level, S.One))
    first, rest = formula.as_coeff_Add()
    slope, symbol = rest.as_coeff_Mul()
    if [symbol] == level and first.is_Rational and slope.is_Rational and (slope > 0) == bool(above):
        return straight_limit(first, at_core, AT_LEAST if above else AT_MOST)
    if not level:
        limit: FuzzyNumber = Triangular(formula, formula, formula)
    else:
        limit = Parametric(formula, at_core) if above else Parametric(at_core, formula)
    return OneSided(limit, AT_LEAST if above else AT_MOST)


def straight_limit(first: Expr, core: Expr, direction: int) -> OneSided:
    """From its rational ends at the levels 0 and 1, which are in order. It needs no proof."""
    sloped = Side((Piece.linear(S.Zero, S.One, first, core),), closed_end(direction))
    flat = Side((Piece.linear(S.Zero, S.One, core, core),), closed_end(direction).other)
    sides = (sloped, flat) if direction == AT_LEAST else (flat, sloped)
    return OneSided(unchecked(Parametric, sides=sides, conditions=S.true, parameters=frozenset()), direction)
