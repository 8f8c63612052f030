"""Correctly rounded decimals, for the places where the user asks for them."""

from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import sympy as sp
from sympy import Expr

from ..errors import UndecidableError
from .formulas import INFINITIES, as_expr, as_fraction
from .intervals import approximate, binary_exponent, enclose, is_finite, to_fraction
from .quoting import brief
from .signs import compare, is_surely_zero, sign

_MOST_BITS = 2**15


def rounded(value: Expr, digits: int) -> str:
    """A constant to ``digits`` significant digits, with halves rounded away from zero."""
    if value in INFINITIES:
        return str(value)
    number = _decimal(value, Context(prec=digits, rounding=ROUND_HALF_UP, Emax=MAX_EMAX, Emin=MIN_EMIN))
    return format(number, "f" if -6 < number.adjusted() < digits else "e")


def rounded_one_way(value: Expr, digits: int, way: int) -> str:
    """A rational or an infinity to so many significant digits: upward for 1, and downward for −1."""
    if value in INFINITIES:
        return str(value)
    rounding = ROUND_CEILING if way > 0 else ROUND_FLOOR
    number = _decimal(value, Context(prec=digits, rounding=rounding, Emax=MAX_EMAX, Emin=MIN_EMIN))
    return format(number, "f" if -6 < number.adjusted() < digits else "e")


def nearly(value: Expr, bits: int = 64) -> Fraction:
    """A rational that has so many bits of a constant, however small. Below 2⁻³⁰⁰⁰⁰ it may be 0."""
    if value.is_Rational:
        return as_fraction(value)
    precision = 2 * bits
    near = approximate(value, precision)
    while abs(near) * 2 ** (precision - bits) < 1 and precision < _MOST_BITS and not is_surely_zero(value):
        precision *= 4
        near = approximate(value, precision)
    return near if abs(near) * 2 ** (precision - bits) >= 1 else Fraction(0)


def with_decimals(value: Expr, digits: int) -> Expr:
    """For display alone: a formula with rounded coefficients. Short integers and conditions stay."""
    if value in INFINITIES or (value.is_Integer and abs(value) < 10**digits):
        return value
    if not value.free_symbols:
        return sp.Float(rounded(value, digits), digits)
    if value.is_Add or value.is_Mul:
        constants, formulas = sp.sift(value.args, lambda part: not part.free_symbols, binary=True)
        parts = [value.func(*constants), *formulas] if constants else formulas
        return value.func(*(with_decimals(part, digits) for part in parts), evaluate=False)
    if isinstance(value, sp.Piecewise):
        return sp.Piecewise(*((with_decimals(formula, digits), test) for formula, test in value.args))
    return value


def _decimal(value: Expr, context: Context) -> Decimal:
    """Enclose the value ever more tightly, until both ends round alike.

    If they round to neighbours, the value may be the tie between them, so it is compared with that exactly.
    """

    def divide(fraction: Fraction) -> Decimal:
        return context.divide(Decimal(fraction.numerator), Decimal(fraction.denominator))

    if value.is_Rational:
        return divide(as_fraction(value))
    if sign(value) == 0:
        return Decimal(0)
    for doubling in range(14):
        interval = enclose(value, (4 * context.prec + 64) << doubling)
        if is_finite(interval) and all(abs(binary_exponent(end)) < 4_000_000 for end in interval):
            low, high = (divide(to_fraction(end)) for end in interval)
            if low == high:
                return low
            if context.next_plus(low) == high:
                side = compare(value, as_expr((Fraction(low) + Fraction(high)) / 2)) or sign(value)
                return high if side > 0 else low
    raise UndecidableError(f"cannot find the digits of {brief(value)}; ask for the exact value")
