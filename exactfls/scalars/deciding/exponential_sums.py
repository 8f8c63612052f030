"""A sum of terms c·tʲ·eᵃᵗ, as a sum of functions that are positive for t > 0.

If f′ − a·f = g, then f(t) = f(0)·eᵃᵗ + ∫ eᵃ⁽ᵗ⁻ˢ⁾·g(s) ds from 0 to t. Where a is a rate of f, g has a term
less. So f has a sign from 0 on if f(0), g(0) and so on all have it.
"""

from collections import defaultdict

import sympy as sp
from sympy import Expr, S

_MOST_TERMS = 24


def starting_values(total: Expr, time: sp.Symbol) -> list[Expr] | None:
    """f(0), g(0) and so on; None if the sum is of another kind. Rising rates prove the most."""
    terms = _terms(total, time)
    if terms is None:
        return None
    values = []
    for rate in sorted(terms, key=_size):
        for _ in terms[rate]:
            values.append(sp.Add(*(weights[0] for weights in terms.values())))
            terms = {own: _reduced(weights, own - rate) for own, weights in terms.items()}
    return values


def _terms(total: Expr, time: sp.Symbol) -> dict[Expr, list[Expr]] | None:
    """For each rate, the weights of 1, t, t² and so on."""
    terms: dict[Expr, list[Expr]] = defaultdict(list)
    for term in total.args:
        weight, varying = term.as_independent(time, as_Add=False)
        rate, power = S.Zero, 0
        for base, exponent in (factor.as_base_exp() for factor in sp.Mul.make_args(varying) if factor != 1):
            if base == time and exponent.is_Integer and 0 < exponent < _MOST_TERMS:
                power += int(exponent)
            elif base is S.Exp1 and time not in (exponent / time).free_symbols:
                rate += exponent / time
            else:
                return None
        terms[rate] += [S.Zero] * (power + 1 - len(terms[rate]))
        terms[rate][power] += weight
    return terms if sum(map(len, terms.values())) <= _MOST_TERMS else None


def _reduced(weights: list[Expr], gap: Expr) -> list[Expr]:
    return [gap * own + j * higher for j, (own, higher) in enumerate(zip(weights, [*weights[1:], 0]), 1)]


def _size(rate: Expr) -> float:
    """Any order gives a proof, so an estimate serves."""
    value = rate.xreplace(dict.fromkeys(rate.free_symbols, S.One)).evalf()
    return float(value) if value.is_Float else 0.0
