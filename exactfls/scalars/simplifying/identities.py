"""sin² + cos² = 1 and cosh² − sinh² = 1, for a polynomial whose generators are such calls."""

from collections.abc import Sequence
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ...polynomials import Polynomial

#: Each sine with its cosine, and the sign s in cosine² + s·sine² = 1.
_PARTNERS = {sp.sin: (sp.cos, 1), sp.sinh: (sp.cosh, -1)}
SINES = tuple(_PARTNERS)
_HIGHEST_POWER = 24


class _Square(NamedTuple):
    """The square of one generator, as a polynomial in its partner."""

    position: int
    value: Polynomial


def shortened_by_identities(polynomial: Polynomial, generators: Sequence[Expr]) -> Polynomial:
    """Without squares of the sines, or without those of the cosines, if that leaves fewer terms."""
    ring, of_sines, of_cosines = polynomial.ring, [], []
    for j, call in enumerate(generators):
        partner, way = _PARTNERS.get(type(call), (None, 0))
        if partner and (cosine := partner(*call.args, evaluate=False)) in generators:
            k = generators.index(cosine)
            of_sines.append(_Square(j, (ring.one - ring.generators[k] ** 2) * way))
            of_cosines.append(_Square(k, ring.one - ring.generators[j] ** 2 * way))
    if not of_sines or max(polynomial.degrees) > _HIGHEST_POWER:
        return polynomial
    return min(polynomial, _without(polynomial, of_sines), _without(polynomial, of_cosines), key=len)


def _without(polynomial: Polynomial, squares: Sequence[_Square]) -> Polynomial:
    """It gives up where the polynomial grows much."""
    ring, found = polynomial.ring, polynomial
    for j, square in squares:
        parts, found = found.coefficients_in(j), ring.zero
        for power, coefficient in parts.items():
            found += coefficient * square ** (power // 2) * ring.generators[j] ** (power % 2)
        if len(found) > 4 * len(polynomial):
            return polynomial
    return found
