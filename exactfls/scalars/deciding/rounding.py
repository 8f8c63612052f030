"""Correctly rounded decimals, for the places where the user asks for them."""

from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import TypeVar

import sympy as sp
from sympy import Expr
from sympy.functions.elementary.piecewise import ExprCondPair

from ...errors import UndecidableError
from ..basics.digits import NEAREST, at_place, on_the_grid_of_doubles, with_digits, without_zeros
from ..basics.formulas import INFINITIES, as_expr, as_fraction, is_real_constant, is_root
from ..basics.quoting import brief
from ..enclosures import libmp
from ..enclosures.intervals import (
    Raw,
    approximate,
    binary_exponent,
    enclose,
    interval_sign,
    is_finite,
    to_fraction,
)
from .signs import compare, is_surely_zero, sign

_MOST_BITS = 2**15
_MOST_EXPONENT = 4_000_000
Rounded = TypeVar("Rounded", Decimal, Fraction)


def rounded(value: Expr, digits: int) -> str:
    """A constant to ``digits`` significant digits, with halves rounded away from zero."""
    return str(value) if value in INFINITIES else significant_text(to_digits(value, digits), digits)


def significant_text(number: Decimal, digits: int) -> str:
    return format(number, "f" if -6 < number.adjusted() < digits else "e")


def to_digits(value: Expr, digits: int, way: int = NEAREST) -> Decimal:
    """So many significant digits. A short rational has no zeros at the end of its places."""
    value = _as_written(value)
    number = _settled(value, lambda near: with_digits(near, digits, way), 4 * digits)
    is_exact = value.is_Rational and number.as_integer_ratio() == (value.p, value.q)
    return without_zeros(number, but_whole=True) if is_exact else number


def to_places(value: Expr, places: int, way: int = NEAREST) -> Decimal:
    """So many digits after the point."""
    rounding = partial(at_place, place=-places, way=way)
    return _settled(_as_written(value), rounding, 4 * places, least_exponent=-4 * places - 8)


def nearest_double(value: Expr) -> Fraction:
    """It may lie past the largest float."""
    return _settled(_as_written(value), on_the_grid_of_doubles, 64, least_exponent=-1100)


def _as_written(value: Expr) -> Expr:
    """A decimal that we made earlier stands for its digits."""
    if value.is_Rational:
        return value
    return value.xreplace({x: as_expr(Fraction(Decimal(str(x)))) for x in value.atoms(sp.Float)})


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


def sympy_float(value: Expr, digits: int) -> Expr:
    """SymPy's ``Float`` with the right digits."""
    return decimal_as_float(to_digits(value, digits), digits)


def decimal_as_float(number: Decimal, digits: int) -> Expr:
    bits = libmp.dps_to_prec(digits)
    return sp.Float(libmp.from_rational(*number.as_integer_ratio(), bits, "n"), precision=bits)


def float_at_places(value: Expr, places: int, least_digits: int = 1) -> Expr:
    """SymPy's ``Float`` of the value, rounded to so many digits after the point."""
    number = to_places(value, places)
    return sympy_float(as_expr(Fraction(number)), max(least_digits, number.adjusted() + 1 + places))


def with_decimals(value: Expr, digits: int) -> Expr:
    """For display alone: a formula with rounded coefficients. Short integers stay."""
    return with_constants(
        value, lambda x: x if x.is_Integer and abs(x) < 10**digits else sympy_float(x, digits)
    )


def with_constants(formula: sp.Basic, new: Callable[[Expr], Expr]) -> sp.Basic:
    """With each constant term and factor replaced, and nothing multiplied out. Exponents stay."""
    if is_real_constant(formula):
        return new(formula)
    if formula.is_Atom or is_root(formula):
        return formula
    parts = list(formula.args)
    if formula.is_Add or formula.is_Mul:
        constants, others = sp.sift(parts, is_real_constant, binary=True)
        parts = [formula.func(*constants), *others] if constants else others

    def replaced(k: int) -> sp.Basic:
        is_sign = formula.is_Mul and parts[k] is sp.S.NegativeOne
        is_exponent = formula.is_Pow and k == 1 and parts[k].is_Rational
        return parts[k] if is_sign or is_exponent else with_constants(parts[k], new)

    changed = list(map(replaced, range(len(parts))))
    if changed == parts:
        return formula
    if formula.is_Mul:
        changed = [factor for part in changed for factor in sp.Mul.make_args(part)]
    if isinstance(formula, (sp.Tuple, ExprCondPair, sp.Integral)):
        return formula.func(*changed)
    return formula.func(*changed, evaluate=False)


def _settled(
    value: Expr, rounding: Callable[[Fraction], Rounded], bits: int, least_exponent: int | None = None
) -> Rounded:
    """Enclose the value ever more tightly, until both ends round alike.

    They never will if it lies just where the rounding steps, so it is compared with such places exactly.
    To the rounding, all sizes below 2 to the ``least_exponent`` are alike.
    """
    if value.is_Rational:
        return rounding(as_fraction(value))
    if sign(value) == 0:
        return rounding(Fraction(0))
    for doubling in range(14):
        interval = enclose(value, (bits + 64) << doubling)
        ends = [_not_below(end, least_exponent) for end in interval]
        is_vast = any(abs(binary_exponent(end)) > _MOST_EXPONENT for end in ends)
        if is_vast or not (is_finite(interval) and interval_sign(interval)):
            continue
        low, high = map(to_fraction, ends)
        below, above = rounding(low), rounding(high)
        if below == above:
            return below
        for step in (Fraction(below), (Fraction(below) + Fraction(above)) / 2, Fraction(above)):
            if low <= step <= high and compare(value, as_expr(step)) == 0:
                return rounding(step)
    raise UndecidableError(f"cannot find the digits of {brief(value)}; ask for the exact value")


def _not_below(end: Raw, least_exponent: int | None) -> Raw:
    if least_exponent is None or binary_exponent(end) > least_exponent:
        return end
    raised: Raw = libmp.from_man_exp(libmp.mpf_sign(end), least_exponent)
    return raised
