"""Irrational numbers for linear programs: quotients of polynomials in their irrational parts.

The arithmetic is blind to relations such as √2² = 2. Signs are those of the true values, so zeros are seen.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache, reduce
from typing import TypeAlias, cast

from sympy import Expr

from ...machinery.budget import Budget
from ...machinery.keeping import cached_property
from ...polynomials import Converter, Polynomial, cancelled, generators_in
from ...scalars import INFINITIES, Interval, as_expr, enclose, sign, tidy
from ...scalars.enclosures import libmp
from ...scalars.enclosures.intervals import interval_sign
from ..matrix import as_entry

Exact: TypeAlias = "int | Fraction | FieldElement"
#: The one float that it may be is infinite.
Bound: TypeAlias = "Exact | float"
_BITS = 128


class OrderedField:
    """The numbers that can be made from some formulas."""

    def __init__(self, formulas: Iterable[Expr]) -> None:
        generators = generators_in(formula for formula in formulas if not formula.is_Number)
        self.converter = Converter(generators, Budget("the size of an irrational entry").spend, size=50)
        self._enclosed = lru_cache(maxsize=None)(self._enclose)
        self._power = lru_cache(maxsize=None)(lambda j, k: enclose(self.converter.generators[j] ** k, _BITS))

    def number(self, value: Expr | int | Fraction) -> Exact:
        if not isinstance(value, Expr):
            return value
        return as_entry(value) if value.is_Rational else self.quotient(*self.converter.quotient(value))

    def bound(self, value: Expr) -> Bound:
        return float(value) if not value.is_Rational and value in INFINITIES else self.number(value)

    def quotient(self, top: Polynomial, bottom: Polynomial) -> Exact:
        return self.in_lowest_terms(*cancelled(top, bottom))

    def in_lowest_terms(self, top: Polynomial, bottom: Polynomial) -> Exact:
        if not top:
            return Fraction(0)
        if top.is_constant and bottom.is_constant:
            return Fraction(top.leading_coefficient, bottom.leading_coefficient)
        return FieldElement(self, top, bottom)

    def _enclose(self, monomial: tuple[int, ...]) -> Interval:
        powers = (self._power(j, k) for j, k in enumerate(monomial) if k)
        return reduce(lambda a, b: libmp.mpi_mul(a, b, _BITS), powers, (libmp.fone, libmp.fone))

    def sign_of(self, polynomial: Polynomial) -> int:
        total = libmp.fzero, libmp.fzero
        for monomial, weight in polynomial.terms.items():
            term = libmp.mpi_mul((libmp.from_int(weight),) * 2, self._enclosed(monomial), _BITS)
            total = libmp.mpi_add(total, term, _BITS)
        return interval_sign(total) or sign(self.converter.formula(polynomial))


class FieldElement:
    """It mixes with ``int`` and ``Fraction``, and compares with an infinite float."""

    def __init__(self, field: OrderedField, top: Polynomial, bottom: Polynomial) -> None:
        self.field, self.top, self.bottom = field, top, bottom

    @cached_property
    def sign(self) -> int:
        return self.field.sign_of(self.top) * self.field.sign_of(self.bottom)

    def _parts(self, other: Exact) -> tuple[Polynomial, Polynomial]:
        if isinstance(other, FieldElement):
            return other.top, other.bottom
        return self.top.ring.constant(other.numerator), self.top.ring.constant(other.denominator)

    def __add__(self, other: Exact) -> Exact:
        top, bottom = self._parts(other)
        # Only what the denominators share can cancel, and short polynomials have a quick gcd.
        own, others = _cancelled(self.bottom, bottom)
        total, shared = _cancelled(self.top * others + top * own, bottom.exactly_over(others))
        return self.field.in_lowest_terms(total, shared * own * others)

    def __mul__(self, other: Exact) -> Exact:
        if type(other) is int and other in (1, -1):
            return self if other == 1 else -self
        return self._times(*self._parts(other))

    def _times(self, top: Polynomial, bottom: Polynomial) -> Exact:
        (a, d), (c, b) = _cancelled(self.top, bottom), _cancelled(top, self.bottom)
        return self.field.in_lowest_terms(a * c, b * d)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> FieldElement:
        return FieldElement(self.field, -self.top, self.bottom)

    def __sub__(self, other: Exact) -> Exact:
        return self + -other

    def __rsub__(self, other: Exact) -> Exact:
        return -self + other

    def __truediv__(self, other: Exact) -> Exact:
        top, bottom = self._parts(other)
        return self._times(bottom, top)

    def __rtruediv__(self, other: Exact) -> Exact:
        return FieldElement(self.field, self.bottom, self.top) * other

    def _lead(self, other: Bound) -> int:
        """The sign of the difference."""
        if isinstance(other, float):
            return -1 if other > 0 else 1
        if other is self:
            return 0
        gap = self if type(other) is int and other == 0 else self - other
        return gap.sign if isinstance(gap, FieldElement) else sign(as_expr(gap))

    def __bool__(self) -> bool:
        return self.sign != 0

    def __eq__(self, other: object) -> bool:
        return self._lead(cast(Bound, other)) == 0

    def __lt__(self, other: Bound) -> bool:
        return self._lead(other) < 0

    def __le__(self, other: Bound) -> bool:
        return self._lead(other) <= 0

    def __gt__(self, other: Bound) -> bool:
        return self._lead(other) > 0

    def __ge__(self, other: Bound) -> bool:
        return self._lead(other) >= 0


def _cancelled(top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """In a pivot, one often divides the other (Bareiss). That is found in any number of generators."""
    if len(bottom) > 1 and (whole := top.over(bottom)) is not None:
        return whole, bottom.ring.one
    if len(top) > 1 and (whole := bottom.over(top)) is not None:
        return bottom.ring.one, whole
    return cancelled(top, bottom)


def divided(top: Exact, bottom: Exact) -> Exact:
    """Whole numbers stay ``int`` where they can, which is many times quicker."""
    if type(top) is int and type(bottom) is int:
        return top // bottom if top % bottom == 0 else Fraction(top, bottom)
    return cast(Exact, top / bottom)


def formula_of(value: Bound) -> Expr:
    if not isinstance(value, FieldElement):
        return as_expr(value)
    formula = value.field.converter.formula
    return tidy(formula(value.top) / formula(value.bottom))


def cost_of(value: Exact) -> int:
    """What one operation on such a number counts against the ``work`` limit."""
    if isinstance(value, FieldElement):
        return 100 + 3 * (len(value.top) + len(value.bottom)) ** 2
    return 1 + int(max(value.numerator.bit_length(), value.denominator.bit_length())) // 300
