"""Fuzzy numbers that are named after the shape of their membership function."""

from __future__ import annotations

from functools import lru_cache

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, located
from ..python_input import ScalarLike, read_formula, read_scalar, refuse_level_as_parameter
from ..scalars import (
    LOWER,
    UPPER,
    Floats,
    alpha,
    brief,
    compare,
    domain_of,
    evaluated,
    holds,
    only_reals,
    sign,
    with_values,
)
from ..sides import Piece, Side, limit_at, sides_of, value_at
from .linear import Triangular
from .number import FuzzyNumber
from .parametric import Parametric

_LONGEST_SHAPE = 16


class Gaussian(Parametric, kind="Gaussian", public="mean deviation"):
    """The bell μ(x) = exp(−(x − mean)² / (2·deviation²)). Note the 2, on which libraries have differed.

    Its cut is mean ± deviation·√(−2·log α), and its support is the whole line.

    ``mean`` and ``deviation`` are numbers or formulas, and ``floats`` is as for :func:`solve`.

    >>> Gaussian(4, 1).membership(5)
    exp(-1/2)
    """

    #: The peak.
    mean: Expr
    #: The distance from the peak at which μ is exp(−1/2).
    deviation: Expr

    def __init__(self, mean: ScalarLike, deviation: ScalarLike, *, floats: Floats = "decimal") -> None:
        self.mean = peak = read_scalar(mean, "the mean", floats)
        self.deviation = width = read_scalar(deviation, "the deviation", floats)
        refuse_level_as_parameter(frozenset(peak.free_symbols | width.free_symbols), "a Gaussian")
        self.conditions = sp.And(domain_of(peak), domain_of(width), holds(width, "positive"))
        if self.conditions is S.false:
            raise InputError(
                f"the deviation {brief(width)} is not positive; for a crisp number, give it alone"
            )
        reach = width * sp.sqrt(-2 * sp.log(alpha))
        lower = Piece(S.Zero, S.One, formula=peak - reach, first=-sp.oo, last=peak)
        upper = Piece(S.Zero, S.One, formula=peak + reach, first=sp.oo, last=peak)
        self.sides = Side((lower,), LOWER), Side((upper,), UPPER)

    def definition(self) -> tuple[Expr, Expr]:
        return self.mean, self.deviation

    @classmethod
    def from_definition(cls, *definition: Expr) -> Gaussian:
        return cls(*definition)

    def substituted(self, values: dict[sp.Symbol, Expr]) -> FuzzyNumber:
        return type(self)(*(evaluated(part, values) for part in self.definition()))


class LR(Parametric, kind="LR"):
    """μ(x) = L((peak − x)/left) below the peak, and R((x − peak)/right) above it (Dubois and Prade).

    ``L`` and ``R`` are formulas in one symbol that fall from 1 at 0; ``R`` defaults to ``L``. From where a
    shape reaches 0, it stays 0. Each needs an inverse in closed form.

    ``peak`` and the spreads ``left`` and ``right`` are numbers or formulas, and ``floats`` is as for
    :func:`solve`.

    >>> LR(5, 2, 1, "1 - t^2", "exp(-t)").membership([4, 7])
    [3/4, exp(-2)]
    """

    def __init__(
        self,
        peak: ScalarLike,
        left: ScalarLike,
        right: ScalarLike,
        L: ScalarLike,
        R: ScalarLike | None = None,
        *,
        floats: Floats = "decimal",
    ) -> None:
        triangle = Triangular.from_spreads(peak, left, right, floats=floats)
        low, middle, high = triangle.corners
        shapes, ends = [], []
        for name, given, spread in (("L", L, low - middle), ("R", L if R is None else R, high - middle)):
            with located(name):
                shape = read_formula(given, floats)
                ends.append(middle + spread * _reach(shape))
                shapes.append(shape)
        super().__init__(*ends, level=alpha, assume_monotone=True)
        self.conditions &= triangle.conditions
        self._peak_and_spreads = (middle, middle - low, high - middle)
        self._shapes = tuple(shapes)

    def definition(self) -> tuple[Expr, ...]:
        return (*self._peak_and_spreads, *self._shapes)

    @classmethod
    def from_definition(cls, *definition: Expr) -> LR:
        return cls(*definition)

    def substituted(self, values: dict[sp.Symbol, Expr]) -> FuzzyNumber:
        return type(self)(*(evaluated(part, values) for part in self._peak_and_spreads), *self._shapes)


@lru_cache(maxsize=64)
def _reach(shape: Expr) -> Expr:
    """The inverse of a shape function: how many spreads a cut reaches out at each level."""
    if len(shape.free_symbols) != 1:
        raise InputError(f"a shape is a formula in one symbol, such as 1 - t**2, not {brief(shape)}")
    (t,) = shape.free_symbols
    distant = with_values(shape, {t: alpha})
    if compare(start := limit_at(distant, S.Zero, "+"), S.One):
        raise InputError(f"a shape is 1 at 0, and {brief(shape)} is {brief(start)}; scale it")
    grades = ((end, value_at(distant, sp.Integer(end))) for end in range(1, _LONGEST_SHAPE + 1))
    end = next((end for end, grade in grades if grade is None or sign(grade) <= 0), sp.oo)
    x = sp.Dummy(real=True)
    with only_reals():
        _, upper = sides_of(sp.Piecewise((0, x < 0), (1, x <= 0), (with_values(shape, {t: x}), x < end)), x)
    return upper
