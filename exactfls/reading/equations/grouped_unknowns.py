"""A fuzzy unknown that is written by its parts: (x1, y1, z1), (x^L, x^U), or with a bar below and above."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...fuzzy import fuzzy_end
from ...notation import Source, Token, is_one_group, outermost, split_outermost
from .naming import indexed
from .statements import RELATIONS, Statement

LOWER, UPPER = "lower", "upper"
_ENDS = dict.fromkeys(("L", "l", "-"), LOWER) | dict.fromkeys(("U", "u", "R", "r", "+"), UPPER)
BARS = {r"\underline": LOWER, r"\underbar": LOWER, r"\overline": UPPER, r"\bar": UPPER}
_COMBINING_BARS = dict.fromkeys("\u0331\u0332", LOWER) | dict.fromkeys("\u0304\u0305", UPPER)
_ARGUMENT = re.compile(r"\((?P<index>[0-9]+)\)|\(\w+\)")  # As in x(1) and x(r).


class NamedPart(NamedTuple):
    name: str
    #: ``lower``, ``upper``, another superscript such as m, or nothing.
    mark: str = ""


def named_part(tokens: Sequence[Token]) -> NamedPart | None:
    """A name, perhaps with a bar or a superscript, and an index or the level in brackets; else None."""
    if not tokens or not tokens[0].is_name:
        return None
    name, mark = _without_combining_bar(tokens[0].text)
    rest = [token for token in tokens[1:] if token.sign not in ("{", "}")]
    if rest and rest[0].kind == "bar":
        mark, rest = BARS[rest[0].text], rest[1:]
    elif len(rest) > 1 and rest[0].sign == "^" and (rest[1].kind == "name" or rest[1].sign in ("+", "-")):
        letter, _, index = rest[1].text.partition("_")  # x^L_1
        mark, rest = _ENDS.get(letter, letter), rest[2:]
        name = indexed(name, index) if index else name
    if rest and rest[0].kind == "suffix":  # LaTeX's x^{L}_{1}
        name, rest = indexed(name, rest[0].text.lstrip("_")), rest[1:]
    if not rest:
        return NamedPart(name, mark)
    argument = _ARGUMENT.fullmatch("".join(token.text for token in rest))
    return argument and NamedPart(name + (argument["index"] or ""), mark)


def _without_combining_bar(name: str) -> NamedPart:
    letters = unicodedata.normalize("NFD", name)
    for bar, end in _COMBINING_BARS.items():
        if bar in letters:
            return NamedPart(unicodedata.normalize("NFC", letters.replace(bar, "")), end)
    return NamedPart(name)


def parts_of_unknown(tokens: Sequence[Token]) -> list[NamedPart] | None:
    """The parts of a list that spells one unknown, whose name is that of the first; None for any other.

    They are one name under different marks, or three or four different names.
    """
    if tokens and tokens[-1].kind == "suffix":  # (m, a, b)_LR
        tokens = tokens[:-1]
    if not (is_one_group(tokens, "(") or is_one_group(tokens, "[")):
        return None
    cells = split_outermost(tokens[1:-1], (",", ";"))
    parts = [part for cell in cells if (part := named_part(cell))]
    if len(set(parts)) != len(cells) or not 2 <= len(parts) <= 4:
        return None
    is_one_name = len({part.name for part in parts}) == 1 and all(part.mark for part in parts)
    are_several_names = len(parts) > 2 and all(len(cell) == 1 for cell in cells)
    return parts if is_one_name or are_several_names else None


def as_one_name(tokens: Sequence[Token]) -> list[Token]:
    """One token for an unknown that is written by its parts. Anything else stays as it is."""
    parts = parts_of_unknown(tokens)
    return [Token("quoted", parts[0].name, tokens[0].start, tokens[-1].end)] if parts else list(tokens)


def with_grouped_unknowns(
    source: Source, equations: Sequence[Statement], declared: Collection[str]
) -> Sequence[Statement]:
    """The equations with one name for each such list.

    (a, b, c) may also be a triangle with three parameters. So the lists count as unknowns only if they start
    with a declared unknown, or if no equation has any other name that could be one.
    """
    if not declared and any(map(_has_bare_unknown, equations)):
        return equations
    spelled: dict[NamedPart, list[NamedPart]] = {}
    rewritten = []
    for tokens in equations:
        found: Statement = []
        is_left = True
        for group in _groups(tokens):
            parts = parts_of_unknown(group) if len(group) > 1 else None
            is_left &= group[0].sign not in RELATIONS
            if parts and (parts[0].name in declared if declared else is_left or parts[0] in spelled):
                if any(spelled.setdefault(part, parts) != parts for part in parts):
                    raise source.error(group[0].start, "this shares a name with another unknown; rename one")
                found += as_one_name(group)
            else:
                found += group
        rewritten.append(found)
    return rewritten


def _groups(tokens: Statement) -> Iterator[list[Token]]:
    """Each outermost token, or a bracket with its content and its suffix."""
    starts = [k for k in outermost(tokens) if k == 0 or tokens[k].kind != "suffix"]
    for start, end in pairwise([*starts, len(tokens)]):
        yield tokens[start:end]


def _has_bare_unknown(tokens: Statement) -> bool:
    """Whether a name stands outside all lists on the left; or on the right, if the left is one list."""
    groups = list(_groups(tokens))
    equals = next((k for k, group in enumerate(groups) if group[0].sign in RELATIONS), len(groups))
    for group in groups if equals == 1 else groups[:equals]:
        inner = group[1:-1] if group[0].sign == "{" else group
        if any(token.is_name for token in inner) and not fuzzy_end(inner, 0):
            return True
    return False
