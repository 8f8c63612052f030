"""Statements with <= or >=. A chain such as 0 <= x <= 5, or a list such as x, y >= 0, gives several rows."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from ...fuzzy import AT_LEAST, AT_MOST, STRICT, fuzzy_end
from ...notation import (
    Source,
    Token,
    closing,
    ended,
    is_reserved,
    outermost,
    spelling,
    split_at,
    split_outermost,
)
from .doubts import stem_of

DIRECTIONS = {"<=": AT_MOST, ">=": AT_LEAST}
_COMPARISONS = frozenset(("<", "<=", ">", ">=", "!="))


class Relation(NamedTuple):
    """Each side is closed by an end token. The direction of an equation is 0."""

    left: list[Token]
    right: list[Token]
    direction: int

    @property
    def mirrored(self) -> "Relation":
        return Relation(self.right, self.left, -self.direction)


def comparisons_in(tokens: Sequence[Token]) -> list[int]:
    """The positions of those that no bracket holds. An angle bracket is none."""
    if _COMPARISONS.isdisjoint([token.text for token in tokens]):
        return []

    def is_bracket(k: int) -> bool:
        last = closing(tokens, k) or k
        return tokens[last].sign == ">" or (last > k and bool(fuzzy_end(tokens, k)))

    found = [k for k in outermost(tokens) if tokens[k].sign in _COMPARISONS]
    return [k for k in found if tokens[k].sign != "<" or not is_bracket(k)]


def inequalities_in(source: Source, tokens: list[Token]) -> list[Relation]:
    """For a statement with comparisons. In a chain, the middle is the left side of both its rows."""
    marks = comparisons_in(tokens)
    signs = [tokens[k] for k in marks]
    for sign in signs:
        if sign.sign not in DIRECTIONS:
            raise source.error(
                sign.start, "'not equal' cannot be solved; remove it" if sign.sign == "!=" else STRICT
            )
    equals = [tokens[k] for k in outermost(tokens) if tokens[k].sign == "="]
    if equals or len({sign.sign for sign in signs}) > 1:
        place = (equals or signs[1:])[0].start
        raise source.error(
            place, "the signs of a chain must all be <=, or all >=; write one relation to a line"
        )
    members = split_at(tokens[:-1], marks)
    found = []
    for k, (sign, (left, right)) in enumerate(zip(signs, pairwise(members))):
        for one, other in product(_listed(source, left, sign), _listed(source, right, sign)):
            relation = Relation(one, other, DIRECTIONS[sign.sign])
            starts_with_limit = len(signs) > 1 or (_has_a_name(other) and not _has_a_name(one))
            found.append(relation.mirrored if k == 0 and starts_with_limit else relation)
    return found


def _listed(source: Source, member: list[Token], sign: Token) -> Iterator[list[Token]]:
    """Each name of a list, or else the whole member."""
    parts = split_outermost(member, (",",))
    if not member:
        raise source.error(sign.start, f"{sign.text} needs something on each side")
    if len(parts) > 1 and any(token.text.startswith((".", "…")) for token in member):
        raise source.error(member[0].start, "dots are not read; list every unknown")
    is_list = all(len(part) == 1 and part[0].is_name for part in parts)
    return (ended(part, part[-1].end) for part in (parts if is_list else [member]))


def _has_a_name(side: Sequence[Token]) -> bool:
    """Outside its fuzzy numbers."""
    k = 0
    while k < len(side):
        if end := fuzzy_end(side, k):
            k = end
        elif side[k].is_name and not is_reserved(side[k].text):
            return True
        else:
            k += 1
    return False


def refuse_vector_names(source: Source, relations: Sequence[Relation], unknowns: Collection[str]) -> None:
    """Papers write x >= 0 or x_i >= 0 for x1, x2, …. Read as one more unknown, that would be lost."""
    stems = {stem_of(name) for name in unknowns if stem_of(name) != spelling(name)}
    alone = [one.left[0] for one in relations if one.direction and len(one.left) == 2]
    for token in alone:
        stem = token.text.partition("_")[0]
        if token.is_name and stem in stems and stem_of(token.text) == spelling(token.text):
            sides = (side for one in relations for side in (one.left, one.right))
            if all(len(side) == 2 for side in sides if any(other.text == token.text for other in side)):
                raise source.error(
                    token.start,
                    f"{token.text} stands in no equation; list each unknown, as in {stem}1, {stem}2 >= 0",
                )
