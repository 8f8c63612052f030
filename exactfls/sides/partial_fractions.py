"""The integral of a rational function of the level, where its denominator has factors of degree 1 and 2.

Partial fractions give one quotient N/fᵏ for each factor f. Hermite's reduction lowers k to 1, and what is
left has an integral in log and atan.
"""

from collections.abc import Callable
from typing import Any

import sympy as sp
from sympy import Expr, S
from sympy.polys.rings import PolyElement, PolyRing

from ..machinery.budget import Budget
from ..polynomials import Converter, Polynomial, cancelled, generators_in
from ..scalars import alpha, applied, possible_signs, symbols_of
from .levels import at_level


def rational_integral(formula: Expr, start: Expr, end: Expr) -> Expr | None:
    """None for any other formula. Constants and parameters are treated as independent symbols.

    So the result holds only where it is defined, which the caller has to prove.
    """
    others = [generator for generator in generators_in([formula]) if generator != alpha]
    if any(alpha in symbols_of(generator) for generator in others):
        return None
    converter = Converter([alpha, *others], Budget("the size of an integral").spend, size=50)
    top, bottom = cancelled(*converter.quotient(formula))
    powers = [(base, k) for base, k in bottom.factors()[1] if base.degrees[0]]
    if any(base.degrees[0] > 2 for base, _ in powers):
        return None

    masks = {sp.Dummy(): generator for generator in others}
    ring = PolyRing([alpha], sp.QQ.frac_field(*masks) if masks else sp.QQ)

    def in_ring(polynomial: Polynomial) -> PolyElement:
        return ring.from_expr(Converter([alpha, *masks], lambda count: None, size=0).formula(polynomial))

    def as_formula(polynomial: PolyElement) -> Expr:
        return polynomial.as_expr().xreplace(masks)

    numerator, denominator = in_ring(top), in_ring(bottom)
    whole = ring({(k + 1,): weight / (k + 1) for (k,), weight in (numerator // denominator).items()})
    parts = [_rise(as_formula(whole), start, end)]
    for base, k in powers:
        factor = in_ring(base)
        share = numerator * _reciprocal(denominator // factor**k, factor**k) % factor**k
        parts.append(_of_one_factor(share, factor, k, as_formula, (start, end)))
    return None if any(part is None for part in parts) else sp.Add(*parts)


def _rise(antiderivative: Expr, start: Expr, end: Expr) -> Expr:
    return at_level(antiderivative, end) - at_level(antiderivative, start)


def _reciprocal(polynomial: PolyElement, modulus: PolyElement) -> PolyElement:
    inverse, _ = (polynomial % modulus).half_gcdex(modulus)
    return inverse


def _of_one_factor(
    top: PolyElement, f: PolyElement, power: int, as_formula: Callable[[Any], Expr], ends: tuple[Expr, Expr]
) -> Expr | None:
    """With N = s·f + t·f′, the integral of N/fᵏ⁺¹ is −t/(k·fᵏ) plus that of (s + t′/k)/fᵏ."""
    (level,), (start, end) = f.ring.gens, ends
    slope, base, parts = f.diff(level), as_formula(f), []
    for k in range(power - 1, 0, -1):
        t = top * _reciprocal(slope, f) % f
        parts.append(_rise(-as_formula(t) / (k * base**k), start, end))
        top = (top - t * slope) // f + t.diff(level).quo_ground(f.ring.domain(k))
    multiple, constant = divmod(top, slope)
    parts.append(as_formula(multiple) * applied(sp.log, at_level(base, end) / at_level(base, start)))
    if constant:
        discriminant = as_formula(slope**2 - 2 * f * slope.diff(level))
        first, last = (at_level(as_formula(slope), x) for x in ends)
        reciprocal = _of_a_reciprocal(first, last, discriminant)
        if reciprocal is None:
            return None
        parts.append(as_formula(constant) * reciprocal)
    return sp.Add(*parts)


def _of_a_reciprocal(first: Expr, last: Expr, discriminant: Expr) -> Expr | None:
    """The integral of 1/f for a quadratic f, from its slopes at the two ends."""
    signs = possible_signs(discriminant)
    if signs == {-1}:
        root = sp.sqrt(-discriminant)
        return 2 * (sp.atan(last / root) - sp.atan(first / root)) / root
    if signs == {1}:
        root = sp.sqrt(discriminant)
        middle, reach = sp.expand(first * last - discriminant), (last - first) * root
        return S.One / root * applied(sp.log, (middle + reach) / (middle - reach))
    return None
