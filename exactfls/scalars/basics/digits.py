"""The digits of a fraction, from integers. Every decimal that we print is made here.

A ``Decimal`` only carries them. Nothing computes with it, so the user's context has no effect.
"""

from decimal import Decimal
from fractions import Fraction

#: The ways of rounding. To the nearest, a tie goes away from zero.
DOWN, NEAREST, UP = -1, 0, 1
_BITS_OF_A_DOUBLE, _LEAST_EXPONENT_OF_A_DOUBLE = 53, -1074


def digits_of(integer: int) -> str:
    """``str(integer)``, without Python's limit on its length."""
    return format(Decimal(int(integer)), "f")


#: So many tell any two doubles apart.
DIGITS_OF_A_DOUBLE = 17


def at_place(number: Fraction, place: int, way: int = NEAREST) -> Decimal:
    """A multiple of 10^place. It keeps the sign, also where it is 0."""
    units, is_negative = _units(number, place, way), number.numerator < 0
    return Decimal(f"{'-' if is_negative else ''}{digits_of(units)}e{place}")


def _units(number: Fraction, place: int, way: int) -> int:
    top, bottom = abs(number.numerator), number.denominator
    top, bottom = (top, bottom * 10**place) if place > 0 else (top * 10**-place, bottom)
    units, rest = divmod(top, bottom)
    is_outward = way == (DOWN if number.numerator < 0 else UP)
    return int(units + 1 if ((2 * rest >= bottom) if way == NEAREST else (rest and is_outward)) else units)


def with_digits(number: Fraction, count: int, way: int = NEAREST) -> Decimal:
    """So many significant digits, zeros included."""
    top, bottom = abs(number.numerator), number.denominator
    if not top:
        return Decimal(0)
    first = (top.bit_length() - bottom.bit_length()) * 30_103 // 100_000 + 1  # Right, or a little too high.
    while top < bottom * 10**first if first > 0 else top * 10**-first < bottom:
        first -= 1
    digits = digits_of(_units(number, first - count + 1, way))
    place = first - 2 * count + 1 + len(digits)  # 9.99 may have become 10.00.
    return Decimal(f"{'-' if number.numerator < 0 else ''}{digits[:count]}e{place}")


def without_zeros(number: Decimal, *, but_whole: bool = False) -> Decimal:
    """Without those at its end; or, ``but_whole``, without those after the point."""
    sign, digits, place = number.as_tuple()
    count = len(digits) - len(bytes(digits).rstrip(b"\0")) if number else 0
    if but_whole:
        count = min(count, max(-int(place), 0))
    return Decimal((sign, digits[: len(digits) - count], int(place) + count))


def on_the_grid_of_doubles(number: Fraction) -> Fraction:
    """The nearest binary64, with ties to even. There is no largest one here."""
    bits = number.numerator.bit_length() - number.denominator.bit_length()
    if abs(number) >= Fraction(2) ** bits:
        bits += 1
    unit = Fraction(2) ** max(bits - _BITS_OF_A_DOUBLE, _LEAST_EXPONENT_OF_A_DOUBLE)
    return round(number / unit) * unit
