"""What every fuzzy number can do: Definitions 1 to 5 of the paper, and its summaries."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TypeAlias, cast

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError
from ..machinery.budget import require_within
from ..machinery.kinds import make
from ..notation import as_interval
from ..python_input import (
    ScalarLike,
    is_complex,
    is_container,
    read_scalar,
    real_and_imaginary,
    refuse_level_as_parameter,
)
from ..scalars import ENDS, INFINITIES, brief, decided, evaluated, holds, possible_signs, sign, tidy
from ..sides import Side, prove_sides
from . import summaries
from .arithmetic import summed_corners, summed_side, terms_of
from .products import absolute_sides, product_sides, raised, reciprocal
from .sets import FuzzySet

NO_NUMBER = "an interval without end is no fuzzy number; it can only be the whole right side of an inequality"


class FuzzyNumber(
    FuzzySet, public="core is_crisp crisp uncertainty expected_value centroid distance nearest_trapezoid"
):
    """The base of all kinds of fuzzy number.

    ``u + v``, ``u - v``, ``-u``, ``k * u``, ``u / k``, ``u + k`` and ``u == v`` follow Definitions 2 to 5,
    level by level. ``u * v``, ``u / v``, ``u**k`` and ``abs(u)`` follow the extension principle. The result
    is of the simplest kind that holds it. With a complex operand, it is a :class:`FuzzyComplex`.

    >>> from exactfls import Triangular
    >>> 2 * Triangular(1, 2, 4) - Triangular(0, 1, 2)
    Triangular(0, 3, 8)
    >>> (Triangular(1, 4, 7) * Triangular(3, 6, 9)).cut("1/2")
    (45/4, 165/4)
    """

    # Makes NumPy's scalars leave `k * u` to us.
    __array_ufunc__ = None

    def __init__(self, like: FuzzySet | None = None, **attributes: object) -> None:
        """For a new kind: take the sides and conditions of ``like``, and keep ``attributes``."""
        for name, value in attributes.items():
            setattr(self, name, value)
        if like is not None:
            self.sides = like.sides
            self.conditions = like.conditions

    @property
    def core(self) -> sp.Tuple:
        """The cut at level 1."""
        return as_interval(side.last for side in self.sides)

    @property
    def is_crisp(self) -> bool:
        """Whether the support is one number."""
        low, high = self.support
        if (low.is_Rational and high.is_Rational) or {low, high} & set(INFINITIES):
            return bool(low == high)
        return possible_signs(high - low) == {0}

    @property
    def crisp(self) -> Expr:
        """The crisp part (Definition 1): the middle of the core."""
        low, high = self.core.args
        return low if low == high else tidy((low + high) / 2)

    @property
    def uncertainty(self) -> FuzzyNumber:
        """The number less its crisp part (Definition 1)."""
        return combination([S.One], [self], offset=-self.crisp)

    def expected_value(self) -> Expr:
        """½ ∫ (lower + upper) dα, over [0, 1]."""
        return summaries.expected_value(self)

    def centroid(self) -> Expr:
        """∫ x μ(x) dx / ∫ μ(x) dx; for a crisp number, its value."""
        return summaries.centroid(self, self.crisp)

    def distance(self, other: Operand, metric: str = "euclidean") -> Expr:
        """√ ∫ (lower − lower′)² + (upper − upper′)² dα, over [0, 1], to the crisp or fuzzy number ``other``.

        With ``metric="hausdorff"`` it is the greatest gap between like ends, at any level.

        >>> from exactfls import Triangular
        >>> Triangular(0, 1, 2).distance(Triangular(1, 2, 3))
        sqrt(2)
        """
        if not isinstance(other, FuzzyNumber):
            other = from_corners([_read_operand(other)] * 4)
        _require_closed(self, other)
        if metric not in ("euclidean", "hausdorff"):
            raise InputError(f"metric: choose euclidean or hausdorff, not {brief(metric)}")
        return (summaries.distance if metric == "euclidean" else summaries.hausdorff_distance)(self, other)

    def nearest_trapezoid(self) -> FuzzyNumber:
        """The ``Trapezoidal`` at the least :meth:`distance`. Its core may be one point."""
        return _number_of_kind("Trapezoidal", summaries.nearest_corners(self), self.conditions)

    def substituted(self, values: dict[sp.Symbol, Expr]) -> FuzzyNumber:
        lower, upper = (evaluated(side.formula, values) for side in self.sides)
        return _number_of_kind("Parametric", *prove_sides(lower, upper, assume=True))

    def shifted(self, offset: Expr) -> FuzzySet:
        return self._plus(1, offset, 1)

    def _plus(self, sign: int, other: Operand, other_sign: int) -> FuzzyNumber:
        if is_complex(other):
            return _as_complex(self) * sign + _as_complex(other) * other_sign
        if isinstance(other, FuzzyNumber):
            return combination([sp.Integer(sign), sp.Integer(other_sign)], [self, other])
        return combination([sp.Integer(sign)], [self], offset=other_sign * _read_operand(other))

    def __add__(self, other: Operand) -> FuzzyNumber:
        return self._plus(1, other, 1)

    __radd__ = __add__

    def __sub__(self, other: Operand) -> FuzzyNumber:
        return self._plus(1, other, -1)

    def __rsub__(self, other: Operand) -> FuzzyNumber:
        return self._plus(-1, other, 1)

    def __neg__(self) -> FuzzyNumber:
        return self * -1

    def __mul__(self, factor: Operand) -> FuzzyNumber:
        if is_complex(factor):
            return _as_complex(self) * factor
        if not isinstance(factor, FuzzyNumber):
            return combination([_read_operand(factor)], [self])
        for crisp, other in ((factor, self), (self, factor)):
            if crisp.is_crisp:
                return combination([crisp.crisp], [other], given=crisp.conditions)
        return _product(self, factor)

    __rmul__ = __mul__

    def __abs__(self) -> FuzzyNumber:
        _require_closed(self)
        return cast(FuzzyNumber, from_sides(*absolute_sides(self), self.conditions))

    def __pow__(self, exponent: ScalarLike) -> FuzzyNumber:
        """Both factors of u² take the same value, so it is narrower than u·u where u holds 0."""
        _require_closed(self)
        power = _read_operand(exponent)
        if power.free_symbols:
            raise InputError(f"the exponent {brief(power)} must be a number; give its symbols values")
        if sign(power) <= 0:
            return 1 / self**-power if sign(power) else from_corners([S.One] * 4)
        require_within("degree", abs(int(power)), "the exponent")
        if not power.is_Integer and not decided(
            holds(self.support[0], "nonnegative"), "the sign of the base"
        ):
            raise InputError(
                f"the support {brief(self.support)} reaches below 0; use a whole exponent, or abs"
            )
        lower, upper = (raised(side, power) for side in (abs(self) if power.is_even else self).sides)
        return cast(FuzzyNumber, from_sides(lower, upper, self.conditions))

    def __truediv__(self, divisor: Operand) -> FuzzyNumber:
        if is_complex(divisor):
            return _as_complex(self) / divisor
        if isinstance(divisor, FuzzyNumber) and not divisor.is_crisp:
            return _product(self, reciprocal(divisor))
        value = divisor.crisp if isinstance(divisor, FuzzyNumber) else _read_operand(divisor)
        nonzero = holds(value, "nonzero")
        if nonzero is S.false:
            raise InputError("division of a fuzzy number by zero; check the divisor")
        return combination([1 / value], [self], given=nonzero)

    def __rtruediv__(self, dividend: ScalarLike) -> FuzzyNumber:
        if is_complex(dividend):
            return 1 / self * dividend
        return combination([_read_operand(dividend)], [reciprocal(self)])


Operand: TypeAlias = FuzzyNumber | ScalarLike
#: A fuzzy number in any form that users may give: also text, a crisp number, two sides, or its corners.
FuzzyLike: TypeAlias = FuzzyNumber | ScalarLike | Iterable[ScalarLike]


def _number_of_kind(kind: str, *definition: object) -> FuzzyNumber:
    """The kinds derive from ``FuzzyNumber``, so this file knows them only by name."""
    return cast(FuzzyNumber, make(kind, *definition))


def _as_complex(value: object) -> FuzzyNumber:
    """In truth a ``FuzzyComplex``, which has the same operators."""
    return _number_of_kind("FuzzyComplex", *real_and_imaginary(value))


def from_corners(corners: Sequence[Expr], conditions: Boolean = S.true) -> FuzzyNumber:
    """Four corners that are known to rise, as a triangle if the core is one point."""
    a, b, c, d = corners
    if b == c:
        return _number_of_kind("Triangular", (a, b, d), conditions)
    return _number_of_kind("Trapezoidal", corners, conditions)


def from_sides(lower: Side, upper: Side, conditions: Boolean = S.true) -> FuzzySet:
    """Valid sides, as the simplest kind that holds them."""
    plain = FuzzySet.of_sides(lower, upper, conditions)
    if plain.height != 1 or lower.last in INFINITIES or upper.last in INFINITIES:
        return plain
    if plain.trapezoid:
        return from_corners(plain.trapezoid, conditions)
    return _number_of_kind("PiecewiseLinear" if plain.is_linear else "Parametric", lower, upper, conditions)


def combination(
    weights: Sequence[Expr], numbers: Sequence[FuzzySet], offset: Expr = S.Zero, given: Boolean = S.true
) -> FuzzyNumber:
    """offset + Σ weight·number, under the numbers' conditions and the one that is ``given``."""
    _require_closed(*numbers)
    conditions = sp.And(given, *(number.conditions for number in numbers))
    terms = terms_of(weights, numbers)
    if corners := summed_corners(terms, offset):
        return from_corners(corners, conditions)
    lower, upper = (summed_side(terms, offset, way) for way in ENDS)
    return cast(FuzzyNumber, from_sides(lower, upper, conditions))


def _require_closed(*numbers: FuzzySet) -> None:
    if any(number.is_one_sided for number in numbers):
        raise InputError(NO_NUMBER)


def _product(u: FuzzySet, v: FuzzySet) -> FuzzyNumber:
    _require_closed(u, v)
    return cast(FuzzyNumber, from_sides(*product_sides(u, v), sp.And(u.conditions, v.conditions)))


def _read_operand(value: object) -> Expr:
    if isinstance(value, FuzzySet) or is_container(value):
        raise InputError(
            f"the operand must be a crisp or fuzzy number, not {brief(value)}; make one with Triangular(...)"
        )
    operand = read_scalar(value, "the operand")
    refuse_level_as_parameter(frozenset(operand.free_symbols), "the operand")
    return operand
