"""The names in equations: their one spelling, their order, and those that are really products."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

from ...notation import Token, is_reserved, is_symbol_like, outermost, spelling
from .doubts import split_product, stem_of
from .statements import Statement


def join_bracketed_indices(statements: Sequence[Statement]) -> None:
    """x(1) becomes x1, if x is one letter that stands so on the left of some '='."""
    places = [(tokens, k) for tokens in statements for k in range(len(tokens)) if _has_index(tokens, k)]
    stems = {tokens[k].text for tokens, k in places if all(token.text != "=" for token in tokens[:k])}
    for tokens, k in reversed(places):
        stem, _, index, closer = tokens[k : k + 4]
        if stem.text in stems:
            tokens[k : k + 4] = [Token("name", indexed(stem.text, index.text), stem.start, closer.end)]


def _has_index(tokens: Statement, k: int) -> bool:
    if tokens[k].kind != "name" or k + 3 >= len(tokens) or tokens[k + 1].text != "(":
        return False
    stem, opener, index, closer = tokens[k : k + 4]
    is_index = stem.end == opener.start and index.text.isdigit() and closer.text == ")"
    return is_index and is_symbol_like(stem.text) and not is_reserved(stem.text)


def indexed(stem: str, index: str) -> str:
    """x and 1 give x1. An underscore keeps the two apart where they would run together: x1_2, k_max."""
    return stem + index if index[0].isdigit() and not stem[-1].isdigit() else f"{stem}_{index}"


def unify_spellings(statements: Iterable[Statement]) -> set[str]:
    """Spell x1 and x_1 throughout as the first of them is spelled. The result holds every name."""
    first_spelled: dict[str, str] = {}
    for tokens in statements:
        for k, token in enumerate(tokens):
            if token.kind == "name":
                first = first_spelled.setdefault(spelling(token.text), token.text)
                if first != token.text:
                    tokens[k] = token._replace(text=first)
    return set(first_spelled)


def with_products(side: Statement, unknowns: Collection[str], kept: Collection[str]) -> Statement:
    """Once the unknowns are listed, a term ``2ax`` is a product, and no constant. Some names are ``kept``."""
    found = []
    edges = [0, *(k for k in outermost(side) if side[k].sign in ("+", "-")), len(side)]
    for start, end in pairwise(edges):
        term = side[start:end]
        places = [k for k, token in enumerate(term) if token.kind == "name"]
        if places and not any(token.text in unknowns for token in term):
            k = places[-1]
            name = term[k].text
            if name not in kept and not is_reserved(name) and (factors := split_product(name, unknowns)):
                term[k : k + 1] = [term[k]._replace(text=factor) for factor in factors]
        found += term
    return found


def natural_order(names: Sequence[str]) -> list[str]:
    """Names with one stem are sorted by number, within the places that they hold: x2, y, x1 → x1, y, x2."""

    def size_of_number(name: str) -> tuple[int, str]:
        digits = spelling(name).removeprefix(stem_of(name)).lstrip("0")
        return len(digits), digits  # int() refuses very many digits.

    families = defaultdict(list)
    for k, name in enumerate(names):
        if stem_of(name) != spelling(name):
            families[stem_of(name)].append(k)
    ordered = list(names)
    for places in families.values():
        for place, name in zip(places, sorted((names[k] for k in places), key=size_of_number)):
            ordered[place] = name
    return ordered
