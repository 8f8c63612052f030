"""The real roots of a polynomial in one variable. SymPy isolates them, and Descartes' rule rules them out.

The rule bounds the number of positive roots by the changes of sign among the coefficients, and is exact for
0 and 1. An interval is mapped to the positive axis by shifts x → x + c, which are nearly all of the work.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import lcm
from typing import NamedTuple

import sympy as sp

from ..machinery.accelerators import flint_for
from .rings import ring_for

#: From the constant upward.
Coefficients = tuple[int, ...]

_HALVINGS_BEFORE_FACTORING = 5
_X = sp.Symbol("x")


class Bracket(NamedTuple):
    """Exactly one root lies between the two."""

    low: Fraction
    high: Fraction


@lru_cache(maxsize=1024)
def irreducible_factors(coefficients: Coefficients) -> list[Coefficients]:
    ring = ring_for(1, len(coefficients))
    _, powers = ring.from_terms({(k,): weight for k, weight in enumerate(coefficients) if weight}).factors()
    by_power = (base.terms for base, _ in powers)
    return [tuple(terms.get((k,), 0) for k in range(max(terms)[0] + 1)) for terms in by_power]


def may_vanish_between(coefficients: Coefficients, low: Fraction, high: Fraction) -> bool:
    """False proves that no root lies in the open interval. It is cheap at any degree."""
    waiting = [(_on_unit_interval(coefficients, low, high), 0)]
    while waiting:
        part, halvings = waiting.pop()
        count = _most_roots(part)
        if count % 2 == 1 or (count and halvings == _HALVINGS_BEFORE_FACTORING):
            return True
        if count:
            left, right = _halves(part)
            if right[0] == 0:
                return True
            waiting += [(left, halvings + 1), (right, halvings + 1)]
    return False


@lru_cache(maxsize=1024)
def brackets_of(irreducible: Coefficients) -> list[Bracket]:
    """All its real roots, rising. With a degree of 2 or more, none is rational, so none is an end."""
    found = sp.Poly(irreducible[::-1], _X, domain=sp.ZZ).intervals(sqf=True, fast=True)
    return [Bracket(Fraction(low.p, low.q), Fraction(high.p, high.q)) for low, high in found]


def _on_unit_interval(coefficients: Sequence[int], low: Fraction, high: Fraction) -> list[int]:
    """A multiple of p(low + (high − low)·x)."""
    scale, degree = lcm(low.denominator, high.denominator), len(coefficients) - 1
    whole = [weight * scale ** (degree - k) for k, weight in enumerate(coefficients)]
    width = int((high - low) * scale)
    return [weight * width**k for k, weight in enumerate(_shifted(whole, int(low * scale)))]


def _most_roots(coefficients: Sequence[int]) -> int:
    """In (0, 1), with their multiplicities. The true number is less by an even one."""
    are_positive = [weight > 0 for weight in _shifted(coefficients[::-1], 1) if weight]
    return len([pair for pair in pairwise(are_positive) if pair[0] != pair[1]])


def _halves(coefficients: Sequence[int]) -> tuple[list[int], list[int]]:
    """Multiples of p(x/2) and p((x + 1)/2)."""
    left = [weight << (len(coefficients) - 1 - k) for k, weight in enumerate(coefficients)]
    return left, _shifted(left, 1)


def _shifted(coefficients: Sequence[int], step: int) -> list[int]:
    """p(x + step), with as many coefficients."""
    found = list(coefficients)
    if step == 0:
        return found
    if flint := flint_for(len(found) // 2):
        shifted = list(map(int, flint.fmpz_poly(found)(flint.fmpz_poly([step, 1])).coeffs()))
        return shifted + [0] * (len(found) - len(shifted))
    for first in range(len(found) - 1):
        for k in range(len(found) - 2, first - 1, -1):
            found[k] += step * found[k + 1]
    return found
