"""Lists and ranges of numbers, as ``--alpha`` and ``--time`` take them."""

import re
from decimal import Decimal
from fractions import Fraction

from ..errors import InputError
from ..python_input import read_scalar
from ..scalars import as_fraction, brief

_MOST_LEVELS = 10_001
_OUTER_COMMA = re.compile(r",(?![^()]*\))")


def levels_in(given: str) -> list[str]:
    """``0,1/2,1`` is a list, and ``0:0.1:1`` runs from 0 to 1 in steps of 0.1."""
    if re.fullmatch(r"0,(?:[2-9][0-9]*|[01][0-9]+)", given.strip()):
        raise InputError(
            f"write {given.replace(',', '.')} with a point, as a comma parts the levels of a list"
        )
    return numbers_in(given)


def numbers_in(given: str) -> list[str]:
    parts = [part.strip() for part in _OUTER_COMMA.split(given)]
    return [number for part in parts for number in (_range(part) if ":" in part else [part])]


def _range(given: str) -> list[str]:
    """Its levels are decimals if the user wrote decimals."""
    exact = [read_scalar(part, "a range") for part in given.split(":")]
    if (
        len(exact) != 3
        or not all(value.is_Rational for value in exact)
        or exact[1] <= 0
        or exact[0] + exact[1] > exact[2]
    ):
        raise InputError(f"{brief(given)} is no range; write first:step:last, as in 0:0.1:1")
    first, step, last = map(as_fraction, exact)
    count = (last - first) // step + 1
    if count > _MOST_LEVELS:
        raise InputError(f"{brief(given)} has more than {_MOST_LEVELS:,} levels; take a longer step")
    levels = [first + k * step for k in range(count)]
    return [_as_decimal(level) if "." in given else str(level) for level in levels]


def _as_decimal(level: Fraction) -> str:
    decimal = Decimal(level.numerator) / level.denominator
    return format(decimal, "f") if decimal == level else str(level)
