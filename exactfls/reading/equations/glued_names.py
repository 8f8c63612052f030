"""Names that are products of quantities, as RC is of R and C."""

from collections.abc import Callable, Collection, Iterator, Sequence

from ...notation import Source, Token, is_reserved, is_symbol_like
from .statements import Statement

_LONGEST = 24


def factors_of(name: str, factors: Collection[str]) -> list[str]:
    """Empty unless the name can be cut into them in exactly one way."""

    def ways(rest: str) -> Iterator[list[str]]:
        if not rest:
            yield []
        for length in range(1, len(rest) + 1):
            if rest[:length] in factors:
                yield from ([rest[:length], *others] for others in ways(rest[length:]))

    if name in factors or len(name) > _LONGEST or is_reserved(name):
        return []
    found = ways(name)
    first = next(found, [])
    return [] if next(found, None) else first


def with_glued_names_apart(
    statements: Sequence[Statement],
    factors: Collection[str],
    needed: Collection[str] | None,
    kept: Collection[str],
) -> list[Statement]:
    """With ``needed``, only names that hold one of those are cut. They may end in an unknown: Ri."""

    def apart(token: Token) -> list[Token]:
        name = token.text
        if token.kind != "name" or name in kept:
            return [token]
        found = factors_of(name, factors)
        for k in range(len(name) - 1, 0, -1) if needed and not found and name not in factors else ():
            head = [name[:k]] if name[:k] in factors else factors_of(name[:k], factors)
            if head and is_symbol_like(name[k:]) and not is_reserved(name):
                found = [*head, name[k:]]
                break
        is_wanted = found and (needed is None or not set(found).isdisjoint(needed))
        return [token._replace(text=factor) for factor in found] if is_wanted else [token]

    return [[part for token in tokens for part in apart(token)] for tokens in statements]


def warn_of_glued_names(
    source: Source,
    statements: Sequence[Statement],
    quantities: Collection[str],
    is_meant: Callable[[str], bool],
) -> None:
    factors = {*quantities, *source.conventions.given_quantities}
    for token in (token for tokens in statements for token in tokens if factors and token.kind == "name"):
        if not is_meant(token.text) and factors_of(token.text, factors):
            source.warn(token.start, f"{token.text} is read as one name; for a product, write *")
            return
