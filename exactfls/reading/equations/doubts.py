"""Warnings for equations that are read by the rules, but may mean something else."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Sequence

from ...errors import warn
from ...notation import (
    GREEK,
    IMAGINARY_HINT,
    Source,
    Token,
    is_reserved,
    is_symbol_like,
    spelling,
    unit_among,
)

_LATIN = str.maketrans(
    "аеорсхуіјѕԁкАВЕКМНОРСТХУІοχυνικρΑΒΕΖΗΙΚΜΝΟΡΤΥΧı", "aeopcxyijsdkABEKMHOPCTXYIoxuvikpABEZHIKMNOPTYXi"
)
_SLIPS = {
    re.compile(r"[0-9] *[xX] *10 *[\^⁰¹²³⁴⁵⁶⁷⁸⁹⁻]"): "x is read as a name here; for 'times', write *",
    re.compile(
        r"[0-9] *[xX] *10[-−–][0-9]"
    ): "x10 is read as a name here; for a power of ten, write as in 2*10^-3",
    re.compile(r"[0-9][dD][-+][0-9]{2}\b"): "D is read as a name here; for an exponent, write e",
    re.compile(r"= *[0-9.]+–[0-9.]+[ ,;]*$", re.M): "this is read as a difference; write a range as [a, b]",
    re.compile(r"\b(?:sqrt|cbrt|ln)[0-9]"): "this is read as one name; put a function's argument in brackets",
}
SETTLE = "list the unknowns in a first line such as 'variables: x, y'"
_ORDINARY_GREEK = frozenset("χυνικρ")
_COMBINING_TILDE = "\u0303"
_ZEROS_BEFORE_INDEX = re.compile(r"(?<=\D)0+(?=\d)")
_TWO_INDEXED_LETTERS = re.compile(r"[a-zA-Z]\d+[a-zA-Z]\d*")


def split_product(name: str, unknowns: Collection[str]) -> tuple[str, str] | None:
    """The two factors, if a name could be an unknown times a letter or another unknown."""
    for k in range(1, min(len(name), 12)):
        head, tail = name[:k], name[k:]
        is_factor = head in unknowns or (is_symbol_like(head) and "_" not in head)
        if tail in unknowns and is_factor:
            return head, tail
    return None


def warn_of_slips(source: Source, statements: Sequence[Sequence[Token]]) -> None:
    for pattern, message in _SLIPS.items():
        for tokens in statements:
            if found := pattern.search(source.plain, tokens[0].start, tokens[-1].end):
                source.warn(found.start(), message)
                break


def warn_of_imaginary(
    source: Source,
    statements: Sequence[Sequence[Token]],
    is_spoken_for: Callable[[str], bool],
    unknowns: Collection[str],
) -> None:
    """A parameter i or j is seldom meant."""
    for tokens in statements:
        for token in tokens:
            unit = unit_among([token])
            if unit and not is_spoken_for(token.text) and token.text not in unknowns:
                source.warn(
                    token.start, f"{token.text} is read as a real parameter; {IMAGINARY_HINT.format(unit)}"
                )
                return


def warn_of_glued_units(
    source: Source,
    statements: Sequence[Sequence[Token]],
    is_spoken_for: Callable[[str], bool],
    unknowns: Collection[str],
) -> None:
    """As in jwL, or in iz beside z."""
    unit = source.conventions.imaginary
    for token in (token for tokens in statements for token in tokens if token.kind == "name"):
        name = token.text
        is_glued = name.startswith(unit) or name.endswith(unit)
        is_product = name not in unknowns or name.strip(unit) in unknowns
        if (
            is_glued
            and is_product
            and not is_spoken_for(name)
            and not is_reserved(name)
            and name not in GREEK
        ):
            source.warn(token.start, f"{name} is read as one name; for a product with {unit}, write *")
            return


def warn_of_names(unknowns: Collection[str], parameters: Collection[str], equations: int) -> None:
    """For unknowns that were not declared. With fewer equations than unknowns, a slip is more likely."""
    names = [*unknowns, *sorted(parameters)]
    lacks_equations = equations < len(unknowns)
    _warn_of_look_alikes(names, lacks_equations)
    _warn_of_products(names, unknowns, lacks_equations)


def warn_of_names_on_the_right(names: Collection[str], unknowns: Collection[str], equations: int) -> None:
    """Such names are read as parameters. But x3 beside x1 and x2 is seldom one, nor y in a square system."""
    stems = {stem_of(name) for name in unknowns}
    would_make_it_square = len(unknowns) < equations <= len(unknowns) + len(names)
    is_numbered = {name: stem_of(name) != spelling(name) and stem_of(name) in stems for name in names}
    if doubtful := sorted(name for name in names if would_make_it_square or is_numbered[name]):
        warn(
            f"{', '.join(doubtful[:5])}: a name that stands only on the right is read as a parameter; "
            f"to make it an unknown, or to confirm this, {SETTLE}"
        )


def stem_of(name: str) -> str:
    """A name without its number."""
    return spelling(name).rstrip("0123456789")


def _warn_of_look_alikes(names: Sequence[str], lacks_equations: bool) -> None:
    alike = defaultdict(list)
    for name in names:
        alike[_look(name, lacks_equations)].append(name)
    if groups := [" and ".join(map(_spelled, group)) for group in alike.values() if len(group) > 1]:
        warn(f"{'; '.join(groups[:5])} look alike, but are different names; {SETTLE}")


def _look(name: str, lacks_equations: bool) -> str:
    """What names that look alike share. R beside r, or χ beside x, is ordinary while equations suffice."""
    look = unicodedata.normalize("NFKD", name).replace(_COMBINING_TILDE, "")
    if lacks_equations:
        return _ZEROS_BEFORE_INDEX.sub("", look.translate(_LATIN).lower())
    return look.translate(_LATIN) if _ORDINARY_GREEK.isdisjoint(name) else look


def _warn_of_products(names: Sequence[str], unknowns: Collection[str], lacks_equations: bool) -> None:
    """Such as xy beside x and y, a1x1, or ax and bx where equations are missing."""
    endings: Counter[str] = Counter()
    if lacks_equations:
        endings.update(name[1:] for name in unknowns if is_symbol_like(name[1:]) and len(name) < 4)
    products = [
        name
        for name in names
        if split_product(name, unknowns) or endings[name[1:]] > 1 or _TWO_INDEXED_LETTERS.fullmatch(name)
    ]
    if products:
        warn(
            f"{', '.join(products[:5])}: each is read as one name, but may be a product; write *, or {SETTLE}"
        )


def _spelled(name: str) -> str:
    odd = next((character for character in name if not character.isascii()), None)
    return f"{name} ({unicodedata.name(odd, 'not Latin').lower()})" if odd else name
