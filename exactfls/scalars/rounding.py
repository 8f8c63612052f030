"""Correctly rounded decimals, for the places where the user asks for them."""

import math
from collections.abc import Callable
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import sympy as sp
from sympy import Expr
from sympy.functions.elementary.piecewise import ExprCondPair

from ..errors import UndecidableError
from .formulas import INFINITIES, as_expr, as_fraction, is_root, symbols_of
from .intervals import approximate, binary_exponent, enclose, is_finite, to_fraction
from .quoting import brief, digits_of
from .signs import compare, is_surely_zero, sign

_MOST_BITS = 2**15


def rounded(value: Expr, digits: int) -> str:
    """A constant to ``digits`` significant digits, with halves rounded away from zero."""
    return str(value) if value in INFINITIES else significant_text(to_digits(value, digits), digits)


def significant_text(number: Decimal, digits: int) -> str:
    return format(number, "f" if -6 < number.adjusted() < digits else "e")


def to_digits(value: Expr, digits: int, way: int = 0) -> Decimal:
    """The nearest; or, for a rational, the next one upward for the ``way`` 1, and downward for −1."""
    rounding = {0: ROUND_HALF_UP, 1: ROUND_CEILING, -1: ROUND_FLOOR}[way]
    return _decimal(value, Context(prec=digits, rounding=rounding, Emax=MAX_EMAX, Emin=MIN_EMIN))


def to_places(value: Expr, places: int, way: int = 0) -> Decimal:
    """As :func:`to_digits`, with so many digits after the point."""
    scaled = _as_written(value) * 10**places
    is_negative = sign(scaled) < 0
    size = -scaled if is_negative else scaled
    units = math.floor(nearly(size, 64 + math.ceil(nearly(size)).bit_length()))
    if way == 0:
        is_raised = compare(size, units + sp.S.Half) >= 0
    else:
        is_raised = size != units and is_negative == (way < 0)
    return Decimal(f"{'-' if is_negative else ''}{digits_of(units + 1 if is_raised else units)}e{-places}")


def _as_written(value: Expr) -> Expr:
    """A decimal that we made earlier stands for its digits."""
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


def as_float(value: Expr, digits: int) -> Expr:
    """SymPy's ``Float`` with the right digits."""
    return sp.Float(rounded(value, digits), digits)


def with_decimals(value: Expr, digits: int) -> Expr:
    """For display alone: a formula with rounded coefficients. Short integers stay."""
    return with_constants(value, lambda x: x if x.is_Integer and abs(x) < 10**digits else as_float(x, digits))


def is_real_constant(value: object) -> bool:
    """Whether it has digits."""
    return (
        isinstance(value, Expr)
        and not symbols_of(value)
        and (value.is_Rational or not value.has(sp.I, sp.nan, sp.zoo, *INFINITIES))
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


def _decimal(value: Expr, context: Context) -> Decimal:
    """Enclose the value ever more tightly, until both ends round alike.

    If they round to neighbours, the value may be the tie between them, so it is compared with that exactly.
    """

    def divide(fraction: Fraction) -> Decimal:
        return context.divide(Decimal(fraction.numerator), Decimal(fraction.denominator))

    value = value if value.is_Rational else _as_written(value)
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
