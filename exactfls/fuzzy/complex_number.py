"""A fuzzy complex number: two independent fuzzy numbers, as its real and its imaginary part."""

from __future__ import annotations

import numbers
from typing import Any

from ..errors import InputError
from ..linalg import Entry
from ..notation import Names, Source, Token, has_unit
from ..python_input import read_scalar, real_and_imaginary
from ..scalars import brief, is_zero
from ..values import Value
from .given import read_fuzzy
from .notation import parse_coefficient
from .number import FuzzyNumber
from .placeholders import is_combination, parse_combination
from .sets import FuzzySet


class FuzzyComplex(Value, kind="FuzzyComplex", public="real imag"):
    """The number with the fuzzy parts ``real`` and ``imag``, which ``u + I*v`` and ``u + 1j*v`` give.

    Such numbers can be added and subtracted, and scaled by a real or an imaginary number.

    >>> from exactfls import Triangular
    >>> z = Triangular(1, 2, 3) + 1j * Triangular(0, 1, 2)
    >>> (2j * z).real
    Triangular(-4, -2, 0)
    """

    #: The real part.
    real: Any
    #: The imaginary part.
    imag: Any
    __array_ufunc__ = None

    def __init__(self, real: object, imag: object) -> None:
        self.real, self.imag = (
            part if isinstance(part, FuzzySet) else read_fuzzy(part, f"the {name} part")
            for name, part in (("real", real), ("imaginary", imag))
        )

    def definition(self) -> tuple[object, ...]:
        return self.real, self.imag

    def __add__(self, other: object) -> FuzzyComplex:
        real, imag = real_and_imaginary(other)
        return FuzzyComplex(self.real + real, self.imag + imag)

    __radd__ = __add__

    def __neg__(self) -> FuzzyComplex:
        return FuzzyComplex(-self.real, -self.imag)

    def __sub__(self, other: object) -> FuzzyComplex:
        return self + -FuzzyComplex(*real_and_imaginary(other))

    def __rsub__(self, other: object) -> FuzzyComplex:
        return -self + other

    def __mul__(self, factor: object) -> FuzzyComplex:
        other = FuzzyComplex(*real_and_imaginary(factor))
        pairs = (
            (self.real, other.real),
            (self.imag, other.imag),
            (self.real, other.imag),
            (self.imag, other.real),
        )
        for part, partner in ((self, other), (other, self)):
            is_fuzzy = not (part.real.is_crisp and part.imag.is_crisp)
            if is_fuzzy and not (_is_nought(partner.real) or _is_nought(partner.imag)):
                raise InputError(
                    f"the two parts of {brief(self)} times {brief(factor)} would depend on each other; "
                    "write a symbol for each fuzzy number, and give it in quantities="
                )
        ac, bd, ad, bc = (left * right for left, right in pairs)
        return FuzzyComplex(ac - bd, ad + bc)

    __rmul__ = __mul__

    def __truediv__(self, divisor: object) -> FuzzyComplex:
        real, imag = (read_scalar(part, "the divisor") for part in real_and_imaginary(divisor))
        scale = 1 / read_fuzzy(real**2 + imag**2, "the divisor")
        return self * FuzzyComplex(real * scale, -imag * scale)


def _is_nought(number: Any) -> bool:
    return bool(number.is_crisp and not number.parameters and is_zero(number.crisp))


def parse_value(
    source: Source, tokens: list[Token], symbols: Names | None = None
) -> Entry | FuzzyNumber | FuzzyComplex:
    """A formula, a fuzzy number, or a sum of multiples of them, which may be complex."""
    if not is_combination(tokens):
        return parse_coefficient(source, tokens, symbols)
    real, imag = parse_combination(source, tokens, symbols)
    return FuzzyComplex(real, imag) if has_unit(tokens) else real


numbers.Complex.register(FuzzyComplex)
