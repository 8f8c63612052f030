"""Which constants are written as decimals, and with which digits."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction

import sympy as sp
from sympy import Expr

from ..errors import FLSError, InputError
from ..machinery.budget import little_work, require_within
from ..scalars import (
    NEAREST,
    DigitPrinter,
    as_expr,
    bit_size,
    brief,
    is_real_constant,
    printed,
    rational_text,
    significant_text,
    to_digits,
    without_zeros,
)

ABOUT = "≈"
_MOST_DIGITS = 20
_MOST_BITS = 80  # A fraction of 24 digits.
_LONGEST_CONSTANT = 60  # In characters.
_LEAST_IN_A_FRACTION = 1000
_LEAST_ROUND_INTEGER = 10**9
_LEAST_SAVING = 6  # In characters.


@dataclass(frozen=True)
class Numerals:
    """These are exact: 2e-8 in place of 1/50000000, but 2/5 as it is."""

    #: Whether the user asked for decimals.
    rounds_all = False
    #: Beside a decimal, 2/5 is written as one too.
    is_beside_a_decimal: bool = field(default=False, kw_only=True)

    def __call__(self, constant: Expr) -> str | None:
        """None for a constant that keeps its form."""
        if not constant.is_Rational:
            return None
        top, bottom = abs(constant.p), constant.q
        follows = self.is_beside_a_decimal and 1 < bottom < _LEAST_IN_A_FRACTION
        is_plain = max(top, bottom) < (_LEAST_ROUND_INTEGER if bottom == 1 else _LEAST_IN_A_FRACTION)
        if (is_plain and not follows) or min(top, bottom).bit_length() > _MOST_BITS:
            return None
        number = without_zeros(to_digits(constant, _MOST_DIGITS))
        if number.as_integer_ratio() != (constant.p, bottom):
            return None
        decimal = _short_text(number, -4, len(number.as_tuple().digits) + 5)
        return decimal if follows or len(decimal) < len(rational_text(constant)) else None

    def in_a_formula(self, constant: Expr) -> str | None:
        """There a fraction shares its bar with the other factors, so a decimal must save more."""
        decimal = self(constant)
        if not decimal or self.rounds_all or decimal.startswith(ABOUT):
            return decimal
        return decimal if len(decimal) + _LEAST_SAVING <= len(rational_text(constant)) else None

    def of_representative(self, constant: Expr) -> str | None:
        """For a number that has only the digits of the true one."""
        return self(constant)

    def among(self, neighbours: Sequence[object]) -> Numerals:
        """For the entries of one point or interval, which should look alike."""
        if self.rounds_all:
            return self
        fractions = (value for value in neighbours if isinstance(value, sp.Rational) and value.q > 1)
        return replace(self, is_beside_a_decimal=any(map(EXACT, fractions)))


@dataclass(frozen=True)
class Readable(Numerals):
    """At the prompt: a constant that is too long to read is rounded, and marked."""

    digits: int = 6

    def __call__(self, constant: Expr) -> str | None:
        if (exact := super().__call__(constant)) or not _is_long(constant):
            return exact
        with suppress(FLSError), little_work():
            return self.of_representative(constant)
        return None

    def of_representative(self, constant: Expr) -> str | None:
        number = to_digits(constant, self.digits)
        return ABOUT + _short_text(number, -4, self.digits) if number else "0"

    def among(self, neighbours: Sequence[object]) -> Numerals:
        """With more digits, where neighbours such as the ends of a narrow interval would look alike."""
        constants = [value for value in neighbours if is_real_constant(value)]
        if not any(map(_is_long, constants)):
            return super().among(neighbours)
        return Readable(max(self.digits, shared_digits(constants) + 3))


class Rounding(Numerals):
    """Decimals that the user has asked for."""

    rounds_all = True

    def decimal(self, constant: Expr, way: int = NEAREST) -> Decimal:
        raise NotImplementedError

    def written(self, number: Decimal) -> str:
        raise NotImplementedError

    def __call__(self, constant: Expr) -> str:
        return self.written(self.decimal(constant))


@dataclass(frozen=True)
class Significant(Rounding):
    digits: int

    def decimal(self, constant: Expr, way: int = NEAREST) -> Decimal:
        return to_digits(constant, self.digits, way)

    def written(self, number: Decimal) -> str:
        return significant_text(number, self.digits)


EXACT, READABLE = Numerals(), Readable()


def read_digits(n: object, name: str = "n") -> int:
    if isinstance(n, bool) or not hasattr(n, "__index__") or n.__index__() < 1:
        raise InputError(f"{name}: {brief(n)} is not a number of digits; give a whole number from 1 up")
    require_within("digits", n.__index__(), "the number of digits")
    return int(n.__index__())


def read_places(n: object) -> int:
    if isinstance(n, bool) or not hasattr(n, "__index__") or n.__index__() < 0:
        raise InputError(f"round: {brief(n)} is not a number of decimals; give a whole number from 0 up")
    require_within("digits", n.__index__(), "the number of decimals")
    return int(n.__index__())


def shared_digits(constants: Iterable[Expr]) -> int:
    """The most leading digits that two unequal neighbours have in common."""
    shared = 0
    with suppress(FLSError), little_work():
        for a, b in itertools.pairwise(to_digits(x, _MOST_DIGITS + 6) for x in constants):
            if a != b and a and b:
                gap = to_digits(as_expr(Fraction(a) - Fraction(b)), _MOST_DIGITS + 6)
                shared = max(shared, a.adjusted() - gap.adjusted())
    return shared


def _is_long(constant: Expr) -> bool:
    if constant.is_Rational:
        return bool(constant.p.bit_length() + constant.q.bit_length() > _MOST_BITS)
    if constant.has(sp.Float):
        return False
    parts = itertools.islice(sp.preorder_traversal(constant), _LONGEST_CONSTANT)
    is_vast = len(list(parts)) == _LONGEST_CONSTANT or bit_size(constant) > _MOST_BITS
    return is_vast or len(printed(DigitPrinter, constant)) > _LONGEST_CONSTANT


def _short_text(number: Decimal, least: int, past: int) -> str:
    """With an exponent, unless that would lie in this range."""
    return format(number, "f" if least <= number.adjusted() < past else "e").replace("e+", "e")
