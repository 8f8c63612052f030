"""The points and weights of Gauss's rule on [−1, 1], each in a proved interval."""

import math
from functools import lru_cache

from ..enclosures import libmp
from ..enclosures.intervals import Interval
from ..enclosures.libmp import fone, from_int, from_man_exp

_FLOAT_BITS = 50
_MARGIN = 2**8  # In units of the last place.


@lru_cache(maxsize=64)
def gauss_rule(count: int, bits: int) -> list[tuple[Interval, Interval]]:
    """For an even n: the zeros x of Legendre's Pₙ, with the weights 2·(1 − x²)/(n·Pₙ₋₁(x))².

    Newton's method proposes each zero, and a change of sign proves it. As n of them lie apart, they are all.
    """
    precision, rule, above = bits + 2 * count, [], 1.0
    for k in range(count // 2):
        guess = math.cos(math.pi * (4 * k + 3) / (4 * count + 2))
        top = _refined(count, int(guess * 2**_FLOAT_BITS) << (precision - _FLOAT_BITS), precision)
        low, high = top - _MARGIN, top + _MARGIN
        changes_sign = _scaled_value(count, low, precision) * _scaled_value(count, high, precision) < 0
        if not (changes_sign and low > 0 and high / 2**precision < above):
            raise ArithmeticError("a point of Gauss's rule was not found; this is a fault in exactfls")
        above = low / 2**precision
        point = from_man_exp(low, -precision), from_man_exp(high, -precision)
        weight = _weight(count, point, precision)
        rule += [(point, weight), (libmp.mpi_neg(point), weight)]
    return rule


@lru_cache(maxsize=64)
def _coefficients(degree: int) -> list[int]:
    """Those of 2ⁿ·Pₙ, at the powers n, n − 2, and so on."""
    return [
        (-1) ** k * math.comb(degree, k) * math.comb(2 * (degree - k), degree) for k in range(degree // 2 + 1)
    ]


def _scaled_value(degree: int, top: int, precision: int) -> int:
    """A positive multiple of Pₙ at top/2^precision, exactly, for an even n."""
    square, total = top * top, 0
    for k, coefficient in enumerate(_coefficients(degree)):
        total = total * square + (coefficient << (2 * k * precision))
    return total


def _refined(degree: int, top: int, precision: int) -> int:
    """Newton's method, in integers that count units of 2^(−precision)."""
    one, step = 1 << precision, _MARGIN
    while abs(step) > 4:
        before, value = one, top
        for k in range(1, degree):
            before, value = value, (((2 * k + 1) * top * value >> precision) - k * before) // (k + 1)
        step = value * ((top * top >> precision) - one) // (degree * ((top * value >> precision) - before))
        top -= step
    return top


def _weight(count: int, point: Interval, bits: int) -> Interval:
    """Pₙ₋₁ is x times a polynomial in x², and its coefficients are 2ⁿ⁻¹ times too large."""
    square, total = libmp.mpi_pow_int(point, 2, bits), _exactly(0)
    for coefficient in _coefficients(count - 1):
        total = libmp.mpi_add(libmp.mpi_mul(total, square, bits), _exactly(coefficient), bits)
    divisor = libmp.mpi_mul(libmp.mpi_pow_int(total, 2, bits), square, bits)
    top = libmp.mpi_mul(libmp.mpi_sub((fone, fone), square, bits), _exactly(2 * 4 ** (count - 1)), bits)
    low, high = libmp.mpi_div(top, libmp.mpi_mul(divisor, _exactly(count**2), bits), bits)
    return low, high


def _exactly(integer: int) -> Interval:
    return from_int(integer), from_int(integer)
