"""The short numbers that make up most of a large system, read without the grammar."""

import re
from fractions import Fraction

from ..machinery.budget import limit

_PLAIN = re.compile(
    r"""(?P<whole> [-+]? [0-9]{0,40} )
    (?: / (?P<divisor> [1-9][0-9]{0,39} )
      | (?: \. (?P<decimals> [0-9]{0,40} ) )? (?: [eE] (?P<exponent> [-+]?[0-9]{1,2} ) )?
    )""",
    re.VERBOSE,
)


def plain_number(typed: str) -> int | Fraction | None:
    """A short integer, decimal or fraction, read without SymPy; None for anything else."""
    if len(typed) < 19 and typed.isascii() and typed.removeprefix("-").isdigit():
        return int(typed)
    plain = _PLAIN.fullmatch(typed)
    if not plain:
        return None
    whole, divisor, decimals, exponent = plain.groups("")
    if not whole.lstrip("+-") and not decimals:
        return None
    if (exponent or len(typed) > 18) and len(typed) + abs(int(exponent or 0)) > limit("digits"):
        return None
    top, shift = int(whole + decimals), int(exponent or 0) - len(decimals)
    if shift >= 0 and not divisor:
        return int(top * 10**shift)
    bottom = int(divisor) if divisor else 10**-shift
    return Fraction(top, bottom) if top % bottom else top // bottom
