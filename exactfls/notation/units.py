"""Units are never guessed. But a name behind a number, as in 10k or 4k7, is seldom meant as a parameter."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from .tokens import Source, Token, is_reserved, is_symbol_like, spelling

_EXPONENTS = {"p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "k": 3, "K": 3, "M": 6, "meg": 6, "G": 9}
_IN_GENERAL = "the number alone, in units that fit the others"
_LIKE = ", as you would write 10e3 for 10k"
#: The units that take a prefix, each with the prefixes that are usual for it.
_WITH_PREFIXES = {
    **{"m": "kcmn", "g": "km", "s": "m", "N": "kM", "Pa": "kMG", "J": "kM", "W": "mkMG", "Hz": "kM"},
    **{"A": "mk", "V": "mk", "F": "", "H": "", "S": ""},
    **{
        "Ohm": "k",
        "ohm": "",
        "Ohms": "",
        "ohms": "",
        "\N{GREEK CAPITAL LETTER OMEGA}": "",
        "\N{OHM SIGN}": "",
    },
}
_OTHERS = "m2 m3 h d t l L K C T Nm kWh MWh mol min sec rad deg bar ml ft lb pcs EUR USD GBP CHF JPY mln bn"
_UNITS = frozenset(
    [*(prefix + unit for unit, usual in _WITH_PREFIXES.items() for prefix in ("", *usual)), *_OTHERS.split()]
)
_UNIT = re.compile(
    rf"(?P<prefix>[Mm]eg|[pnuµμmkKMG]?)(?:(?P<decimals>[0-9]+)|Omega|{'|'.join(_WITH_PREFIXES)})?"
)
_OHMS_WITH_DECIMALS = re.compile("R[0-9]+")  # As in 4R7.
_MEANT_BY_WORD = {
    "ppm": "{}e-6",
    "percent": "{}/100",
    "deg": "{}°",
    "degree": "{}°",
    "degrees": "{}°",
    "rad": "{}",
}


def is_unit(name: str) -> bool:
    return name in _UNITS


def is_surely_unit(name: str) -> bool:
    """One letter, as in m or m2, may be a parameter too."""
    return is_unit(name) and len(name.rstrip("23")) > 1


def doubtful_units(
    source: Source, tokens: Sequence[Token], known: Collection[str]
) -> Iterator[tuple[int, str]]:
    """The place of the first such name, and a warning. ``known`` are the names that are defined."""
    for number, name in pairwise(tokens):
        is_open = number.kind == "number" and name.kind == "name" and spelling(name.text) not in known
        is_call = source.plain.startswith("(", name.end)
        if not is_open or is_call or name.text in source.conventions.given_quantities:
            continue
        if meant := _without_unit(number, name):
            yield name.start, f"{name.text} is read as a parameter; units are not read, so write {meant}"
            return


def _without_unit(number: Token, after: Token) -> str | None:
    """What to type in place of a number with a name behind it; None if the name looks like no unit."""
    digits, name = number.text, after.text
    if name in _MEANT_BY_WORD:
        return _MEANT_BY_WORD[name].format(digits)
    if name == "kg" or (name in ("m", "K") and number.end < after.start):  # These are no prefixes.
        return _IN_GENERAL
    if _OHMS_WITH_DECIMALS.fullmatch(name) and number.end == after.start:
        return f"{digits}.{name[1:]}"
    found = _UNIT.fullmatch(name)
    if not found:
        return None if is_symbol_like(name) or is_reserved(name) else _IN_GENERAL
    prefix = found["prefix"].lower() if len(found["prefix"]) > 1 else found["prefix"]
    if found["decimals"]:
        digits = f"{digits}.{found['decimals']}"
    return f"{digits}e{_EXPONENTS[prefix]}{_LIKE}" if prefix else digits
