"""A claimed fuzzy complex number, as the claims on its two parts."""

import re
from itertools import pairwise

from ...fuzzy import fuzzy_end
from ...notation import Conventions, Source, Token, ended, has_unit, outermost, with_declared_unit
from ...python_input import real_and_imaginary
from ...scalars import Parts
from .claimed_numbers import ClaimedNumber, Formulas, claimed_in, read_claimed, tokens_of


def read_claimed_parts(value: object, place: str, printed: bool, unit: str) -> list[ClaimedNumber]:
    if isinstance(value, str):
        source = Source(value, Conventions(imaginary=unit_in(value, unit)))
        return claimed_parts(source, tokens_of(source), printed)
    parts = value if isinstance(value, Parts) else real_and_imaginary(value)
    return [read_claimed(part, place, printed) for part in parts]


def unit_in(text: str, usual: str) -> str:
    """An answer may have i for the j of its system."""
    return next(
        (unit for unit in (usual, "i", "j") if re.search(rf"(?<![^\W\d]){unit}(?![^\W\d])", text)), usual
    )


def claimed_parts(source: Source, tokens: list[Token], printed: bool) -> list[ClaimedNumber]:
    """From terms such as (1, 2, 3) − i(0, 1, 2). The unit is a factor of a whole term."""
    *body, end = with_declared_unit(source, tokens)
    edges = [0, *(k for k in outermost(body) if k and body[k].sign in ("+", "-")), len(body)]
    terms = [body[start:stop] for start, stop in pairwise(edges)]
    real = [term for term in terms if not has_unit(term)]
    imag = [_without_unit(source, term) for term in terms if has_unit(term)]
    return [_sum(source, part, end, printed) for part in (real, imag)]


def _without_unit(source: Source, term: list[Token]) -> list[Token]:
    places = [k for k in outermost(term) if term[k].kind == "imaginary"]
    if len(places) != 1 or has_unit(term[: places[0]] + term[places[0] + 1 :]):
        raise source.error(
            term[0].start, "write the real part, and then the imaginary unit times the other part"
        )
    (k,) = places
    before, unit, after = term[:k], term[k], term[k + 1 :]
    is_first = all(token.sign in ("+", "-") for token in before)
    if unit.text != "1" or (is_first and (not after or after[0].sign == "/")):
        return [*before, unit._replace(kind="number"), *after]
    if before and before[-1].sign == "*":
        return before[:-1] + after
    return before + (after[1:] if after and after[0].sign == "*" else after)


def _sum(source: Source, terms: list[list[Token]], end: Token, printed: bool) -> ClaimedNumber:
    """A sign in front of one term may stand before a fuzzy number."""
    tokens = [token for term in terms for token in term] or [end._replace(kind="number", text="0")]
    sign = tokens[0].sign if len(terms) == 1 and fuzzy_end(tokens, min(1, len(tokens) - 1)) else ""
    claim = claimed_in(source, ended(tokens[1:] if sign in ("+", "-") else tokens, end.start), printed)
    if sign != "-":
        return claim
    spreads = claim.as_spreads and _negated(claim.as_spreads)
    return claim._replace(sides=_negated(claim.sides), as_spreads=spreads, parts=())


def _negated(sides: Formulas) -> Formulas:
    return Formulas(-sides.upper, -sides.lower)
