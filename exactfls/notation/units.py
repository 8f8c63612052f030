"""Units are never guessed. But a name behind a number, as in 10k or 4k7, is seldom meant as a parameter."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from .tokens import Source, Token, spelling

_EXPONENTS = {"p": -12, "n": -9, "u": -6, "µ": -6, "μ": -6, "m": -3, "k": 3, "K": 3, "M": 6, "meg": 6, "G": 9}
_LIKE = ", as you would write 10e3 for 10k"
_UNIT = re.compile(
    r"(?P<prefix>[Mm]eg|[pnuµμmkKMG]?)"
    r"(?:(?P<decimals>[0-9]+)|Ω|Ω|Omega|[Oo]hms?|[VAFHWNJSgs]|Hz|Pa|m)?"
)
_MEANT_BY_WORD = {
    "ppm": "{}e-6",
    "percent": "{}/100",
    "deg": "{}°",
    "degree": "{}°",
    "degrees": "{}°",
    "rad": "{}",
}


def doubtful_units(
    source: Source, tokens: Sequence[Token], known: Collection[str]
) -> Iterator[tuple[int, str]]:
    """The place of the first such name, and a warning. ``known`` are the names that are defined."""
    for number, name in pairwise(tokens):
        is_open = number.kind == "number" and name.kind == "name" and spelling(name.text) not in known
        if not is_open or name.text in source.conventions.given_quantities:
            continue
        if meant := _without_unit(number.text, name.text):
            yield name.start, f"{name.text} is read as a parameter; units are not read, so write {meant}"
            return


def _without_unit(digits: str, name: str) -> str | None:
    """What to type in place of a number with this name behind it; None if the name looks like no unit."""
    if name in _MEANT_BY_WORD:
        return _MEANT_BY_WORD[name].format(digits)
    found = _UNIT.fullmatch(name)
    if not found:
        return None
    prefix = found["prefix"].lower() if len(found["prefix"]) > 1 else found["prefix"]
    if found["decimals"]:
        digits = f"{digits}.{found['decimals']}"
    return f"{digits}e{_EXPONENTS[prefix]}{_LIKE}" if prefix else digits
