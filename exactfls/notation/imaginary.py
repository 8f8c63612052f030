"""The imaginary unit in text: the line that declares it, and its tokens."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import InputError
from .blanking import as_spaces
from .tokens import Source, Token

UNITS = ("i", "j", "I", "J")
IMAGINARY_HINT = "for complex numbers, add a first line 'imaginary: {}'"
_DECLARATION = re.compile(
    r"""(?: ^ | (?<=[;&$}]) | (?<=\\\\) | (?<=pt\]) ) [ \t]*      # At the start of a statement,
    (?P<box> \\text\{ [ ]* )? [Ii]maginary [ ]* : [ ]*
    (?(box) (?P<closed> \} [ ]* )? ) (?P<unit> [^\W\d] ) \b (?(box) (?(closed) | [ ]* \} ) ) [ \t]* ;?
    """,
    re.MULTILINE | re.VERBOSE,
)
_NUMBER = re.compile(r"[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")


class Declared(NamedTuple):
    #: The text with spaces in place of that line.
    text: str
    unit: str


def without_imaginary_line(text: str) -> Declared:
    units = {found["unit"] for found in _DECLARATION.finditer(text)} if "maginary" in text else set()
    if not units:
        return Declared(text, "")
    if len(units) > 1 or not units <= set(UNITS):
        raise InputError("write one line 'imaginary: i' or 'imaginary: j'")
    return Declared(_DECLARATION.sub(as_spaces, text), units.pop())


def with_declared_unit(source: Source, tokens: list[Token]) -> list[Token]:
    """Each unit becomes a token of the kind ``imaginary``, whose text is its factor: 7.5 in j7.5."""
    unit = source.conventions.imaginary
    if not unit:
        return tokens
    found: list[Token] = []
    done = 0
    for token in tokens:
        if token.kind != "end" and token.start < done:
            continue
        is_typed = token.kind == "name" and token.text[0] == source.plain[token.start] == unit
        factor = _NUMBER.match(source.plain, token.start + 1) if is_typed else None
        if factor:
            if found and (found[-1].kind == "number" or found[-1].sign == ")"):
                source.warn(token.start, f"this is read as {token.text[0]} times a number; rename an unknown")
            found.append(Token("imaginary", factor.group(), token.start, factor.end()))
            found += source.tokens(factor.end(), token.end) if factor.end() < token.end else []
            done = factor.end()
        elif token.is_word(unit):
            found.append(token._replace(kind="imaginary", text="1"))
        else:
            found.append(token)
    return found


def has_unit(tokens: Sequence[Token]) -> bool:
    return any(token.kind == "imaginary" for token in tokens)


def unit_among(tokens: Sequence[Token]) -> str:
    """The letter that may have been meant as the unit, in a text that declares none; or else empty."""
    names = (token.text for token in tokens if token.kind == "name")
    return next((name[0] for name in names if re.fullmatch("[ij]|j[0-9]+", name)), "")
