"""Python's formats for floats, such as ``.4g``, with the digits of the exact number."""

import locale
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from sympy import Expr

from ..errors import InputError
from ..machinery.budget import require_within
from ..scalars import (
    NEAREST,
    brief,
    nearest_double,
    on_the_grid_of_doubles,
    to_digits,
    to_places,
    without_zeros,
)
from .numerals import Rounding

_FORMAT = re.compile(
    r"""
    (?: (?P<fill>.)? (?P<align>[<>=^]) )?
    (?P<sign>[-+ ])?
    (?P<drops_minus_of_zero>z)?
    (?P<is_alternate>\#)?                 # It keeps the point, and the zeros after it.
    (?P<pads_with_zeros>0)?
    (?P<width>[0-9]+)?
    (?P<separator>[,_])?                  # Between thousands.
    (?: \. (?=[0-9,_]) (?P<precision>[0-9]+)? (?P<separator_of_places>[,_])? )?
    (?P<kind>[eEfFgGn%])?
    """,
    re.VERBOSE | re.DOTALL,
)
_ONLY_FOR_TEXT = {"fill", "align", "pads_with_zeros", "width"}
_USUAL_PRECISION, _DIGITS_OF_A_DOUBLE = 6, 17


@dataclass(frozen=True)
class Formatted(Rounding):
    """The parts of a format, as in ``_FORMAT``."""

    kind: str
    #: None, with no kind, asks for the fewest digits that give the nearest float.
    precision: int | None
    sign: str = ""
    is_alternate: bool = False
    drops_minus_of_zero: bool = False
    separator: str = ""
    separator_of_places: str = ""
    fill: str = " "
    align: str = ">"
    width: int = 0

    def decimal(self, constant: Expr, way: int = NEAREST) -> Decimal:
        if self.precision is None:
            return _shortest(constant) if way == NEAREST else to_digits(constant, _DIGITS_OF_A_DOUBLE, way)
        if self.kind in ("f", "F", "%"):
            return to_places(constant, self.precision + (2 if self.kind == "%" else 0), way)
        return to_digits(
            constant, self.precision + 1 if self.kind in ("e", "E") else max(self.precision, 1), way
        )

    def written(self, number: Decimal) -> str:
        whole, places, ending = self._parts(number)
        point = locale.localeconv()["decimal_point"] if self.kind == "n" else "."
        places = self.separator_of_places.join(re.findall(".{1,3}", places))
        rest = f"{point if places or self.is_alternate else ''}{places}{ending}"
        is_negative = number.is_signed() and (bool(number) or not self.drops_minus_of_zero)
        sign = "-" if is_negative else self.sign.replace("-", "")
        room = self.width - len(sign) - len(rest)
        if (self.fill, self.align) == ("0", "="):  # These zeros are grouped too.
            whole = whole.zfill(3 * room // 4 + 1 if self.separator else room)
        if self.kind == "n":
            whole = format(Decimal(whole), "n")
        whole = self.separator.join(re.findall(".{1,3}", whole[::-1]))[::-1]
        if self.align == "=":
            return sign + whole.rjust(room, self.fill) + rest
        return format(sign + whole + rest, f"{self.fill}{self.align}{self.width or ''}")

    def _parts(self, number: Decimal) -> tuple[str, str, str]:
        """The digits before the point, those after it, and an exponent or a percent sign."""
        size, precision = without_zeros(number.copy_abs()), self.precision or 0
        if self.kind in ("f", "F", "%"):
            whole, places = _split(size, 2 if self.kind == "%" else 0)
            return whole, places[:precision].ljust(precision, "0"), "%" if self.kind == "%" else ""
        exponent = size.adjusted() if size else 0
        count = precision + 1 if self.kind in ("e", "E") else max(precision, 1)
        past = count if self.kind else (_DIGITS_OF_A_DOUBLE if self.precision is None else count) - 1
        has_exponent = self.kind in ("e", "E") or not -4 <= exponent < past
        whole, places = _split(size, -exponent if has_exponent else 0)
        if self.kind in ("e", "E") or (self.is_alternate and self.precision is not None):
            places = places.ljust(count - 1 - (0 if has_exponent else exponent), "0")
        if has_exponent:
            return whole, places, f"{'E' if self.kind.isupper() else 'e'}{exponent:+03}"
        return whole, places if self.kind else places or "0", ""

    def in_a_formula(self, constant: Expr) -> str:
        return Formatted(self.kind, self.precision, drops_minus_of_zero=self.drops_minus_of_zero)(constant)


def _split(size: Decimal, shift: int) -> tuple[str, str]:
    """The digits on either side of the point, once that has moved so many places to the right."""
    _, digits, place = size.as_tuple()
    whole, _, places = format(Decimal((0, digits, int(place) + shift)), "f").partition(".")
    return whole, places


def _shortest(constant: Expr) -> Decimal:
    """Unlike those of ``repr``, these digits are always the number's own: 2/3 ends in 7."""
    if nearest := nearest_double(constant):
        for count in range(1, _DIGITS_OF_A_DOUBLE):
            if on_the_grid_of_doubles(Fraction(number := to_digits(constant, count))) == nearest:
                return number
    return to_digits(constant, _DIGITS_OF_A_DOUBLE)


def with_places(places: int) -> Formatted:
    """What ``round`` shows."""
    return Formatted("f", places, drops_minus_of_zero=True)


def numerals_for(spec: str) -> Formatted | None:
    """None for a format that only aligns the text."""
    found = _FORMAT.fullmatch(spec)
    if not found or (found["kind"] == "n" and (found["separator"] or found["separator_of_places"])):
        raise InputError(f"{brief(spec)} is no format for numbers; use one such as .4g or .2f")
    parts = found.groupdict("")
    for name in ("width", "precision"):
        require_within("digits", float(parts[name] or 0), f"the {name} of a format")
    if not any(part for name, part in parts.items() if name not in _ONLY_FOR_TEXT) and parts["align"] != "=":
        return None
    usual = _USUAL_PRECISION if parts["kind"] else None
    return Formatted(
        kind=parts["kind"],
        precision=int(parts["precision"]) if parts["precision"] else usual,
        sign=parts["sign"],
        is_alternate=bool(parts["is_alternate"]),
        drops_minus_of_zero=bool(parts["drops_minus_of_zero"]),
        separator=parts["separator"],
        separator_of_places=parts["separator_of_places"],
        fill=parts["fill"] or parts["pads_with_zeros"] or " ",
        align=parts["align"] or ("=" if parts["pads_with_zeros"] else ">"),
        width=int(parts["width"] or 0),
    )
