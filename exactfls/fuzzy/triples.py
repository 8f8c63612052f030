"""What a bare triple means: three corners or, after a line ``triples: spreads``, a peak and two spreads."""

import re
from collections.abc import Callable
from typing import NamedTuple

from ..errors import InputError
from ..notation import Conventions, as_spaces
from .linear import Triangular

_DECLARATION = re.compile(
    r"""(?: ^ | (?<=[;&$}]) | (?<=\\\\) ) [ \t]* "?              # At the start of a statement,
    (?P<box> \\text\{ [ ]* )? triples [ ]* : [ ]* (?P<meaning> spreads | corners ) \b (?(box) [ ]* \} ) "?
    """,
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)


class Undeclared(NamedTuple):
    #: The text with spaces in place of its line ``triples: …``.
    text: str
    triples_are_spreads: bool


def without_triples_line(text: str) -> Undeclared:
    if "triples" not in text.lower():
        return Undeclared(text, triples_are_spreads=False)
    meanings = {found["meaning"].lower() for found in _DECLARATION.finditer(text)}
    if len(meanings) > 1:
        raise InputError("triples are declared as both spreads and corners; keep one of the lines")
    return Undeclared(_DECLARATION.sub(as_spaces, text), meanings == {"spreads"})


def maker_of_triples(conventions: Conventions) -> Callable[..., Triangular]:
    return Triangular.from_spreads if conventions.triples_are_spreads else Triangular
