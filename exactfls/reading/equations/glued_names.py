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
    statements: Sequence[Statement], factors: Collection[str], is_wanted: Callable[[Sequence[str]], bool]
) -> list[Statement]:
    """``is_wanted`` decides on the factors of one name. The last may be new, as the unknown of Ri is."""

    def apart(token: Token) -> list[Token]:
        found = token.kind == "name" and (
            factors_of(token.text, factors) or _with_new_end(token.text, factors)
        )
        return [token._replace(text=factor) for factor in found] if found and is_wanted(found) else [token]

    return [[part for token in tokens for part in apart(token)] for tokens in statements]


def _with_new_end(name: str, factors: Collection[str]) -> list[str]:
    if name in factors or is_reserved(name):
        return []
    for k in reversed(range(1, min(len(name), _LONGEST))):
        head = [name[:k]] if name[:k] in factors else factors_of(name[:k], factors)
        if head and is_symbol_like(name[k:]):
            return [*head, name[k:]]
    return []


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
