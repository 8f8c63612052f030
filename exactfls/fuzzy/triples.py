"""What a text says once for all its fuzzy numbers: what a bare triple means, and what the level is called."""

import re
from contextlib import AbstractContextManager
from contextvars import ContextVar
from typing import NamedTuple

from ..errors import InputError
from ..machinery.scoped import setting
from ..notation import ScalarLike
from ..scalars import Floats
from .linear import Triangular

_DECLARATION = re.compile(
    r"""(?: ^ | (?<=[;&$}]) | (?<=\\\\) ) [ \t]* "?              # At the start of a statement,
    (?P<box> \\text\{ [ ]* )? triples [ ]* : [ ]* (?P<meaning> spreads | corners ) \b (?(box) [ ]* \} ) "?
    """,
    re.IGNORECASE | re.MULTILINE | re.VERBOSE,
)
_are_spreads = ContextVar("are_spreads", default=False)
_level_name = ContextVar("level_name", default="")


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
    return Undeclared(_DECLARATION.sub(lambda found: " " * len(found.group()), text), meanings == {"spreads"})


def reading_triples(are_spreads: bool) -> AbstractContextManager[None]:
    return setting(_are_spreads, are_spreads)


def triples_are_spreads() -> bool:
    return _are_spreads.get()


def bare_triple(
    first: ScalarLike, second: ScalarLike, third: ScalarLike, *, floats: Floats = "decimal"
) -> Triangular:
    make = Triangular.from_spreads if triples_are_spreads() else Triangular
    return make(first, second, third, floats=floats)


def reading_level_as(name: str) -> AbstractContextManager[None]:
    return setting(_level_name, name)


def level_name() -> str:
    """Empty unless a remark such as t ∈ [0, 1] has named the level."""
    return _level_name.get()
