"""A symbol's assumptions as plain facts, so that files can hold them."""

from collections.abc import Mapping
from functools import lru_cache

import sympy as sp
from sympy.core.assumptions import assumptions

from ...errors import InputError
from .quoting import brief

_PLAINEST = ("real", "integer", "nonzero", "nonnegative", "nonpositive", "negative", "positive")


@lru_cache(maxsize=256)
def stated_assumptions(symbol: sp.Symbol) -> dict[str, bool]:
    """The fewest assumptions that rebuild a symbol: ``positive`` alone, and not all that follows from it.

    Facts are dropped one by one. Denials and unusual facts go first, so that the plainest ones remain.
    """
    if symbol == sp.Symbol(symbol.name):
        return {}
    facts = dict(symbol.assumptions0)
    for fact in sorted(facts, key=lambda fact: (facts[fact], fact in _PLAINEST, fact)):
        fewer = {name: truth for name, truth in facts.items() if name != fact}
        if sp.Symbol(symbol.name, **fewer) == symbol:
            facts = fewer
    return facts


def assumed_symbol(name: str, facts: Mapping[str, bool]) -> sp.Symbol:
    for fact, truth in facts.items():
        if fact not in assumptions(sp.Integer(3)) or not isinstance(truth, bool):
            raise InputError(f"{brief(fact)} is not an assumption; use one such as {', '.join(_PLAINEST)}")
    try:
        symbol = sp.Symbol(name, **facts)
    except ValueError:
        raise InputError(f"the assumptions on {name} contradict each other; remove one") from None
    if symbol.is_real is False or not symbol.is_commutative:
        raise InputError(f"the assumptions on {name} say that it is not real; remove them")
    return symbol
