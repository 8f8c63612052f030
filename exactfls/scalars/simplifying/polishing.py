"""The last step of tidying. It changes only what nobody would print, such as a fraction in a fraction."""

from functools import lru_cache
from math import isqrt, prod

import sympy as sp
from sympy import Expr, S
from sympy.core.relational import Relational

from ..basics.formulas import INFINITIES, bit_size, has_part, is_long_polynomial, is_root, node_count
from .factoring import factored, oriented
from .identities import SINES

_MOST_PARTS = 3000
_MOST_BITS_TO_FACTOR = 64
_UNEVALUATED = (sp.Abs, sp.Min, sp.Max, Relational)


@lru_cache(maxsize=4096)
def polished(expr: Expr) -> Expr:
    """From the inside outward. A very long formula is left as it is."""
    if _is_left_alone(expr) or node_count(expr) > _MOST_PARTS:
        return expr
    expr = _polished(expr)
    radicands = set(_radicands_in_fractions(expr))
    if not radicands:
        return expr
    # In all its places at once, so that like terms stay alike.
    roots = (power for power in expr.atoms(sp.Pow) if _is_square_root(power) and power.base in radicands)
    return _polished(expr.xreplace({root: _with_whole_radicand(root) for root in roots}))


def _is_left_alone(expr: sp.Basic) -> bool:
    return bool(expr.is_Atom) or is_root(expr) or isinstance(expr, sp.Integral) or is_long_polynomial(expr)


@lru_cache(maxsize=4096)
def _polished(expr: Expr) -> Expr:
    if _is_left_alone(expr):
        return expr
    parts = tuple(map(_polished, expr.args))
    if parts != expr.args:
        expr = expr.func(*parts, evaluate=False) if isinstance(expr, _UNEVALUATED) else expr.func(*parts)
        expr = oriented(expr) if expr.is_Mul else expr
    if isinstance(expr, sp.log) and _is_square_root(root := expr.args[0]):
        return root.exp * sp.log(root.base)
    if expr.is_Add:
        return _with_identities(expr)
    if expr.is_Pow and expr.exp.is_Rational and not expr.exp.is_Integer:
        return _as_plain_root(expr)
    if (expr.is_Mul or expr.is_Pow) and not has_part(expr, INFINITIES):
        return _with_logarithms_cancelled(_with_kinks_cancelled(_as_one_fraction(expr)))
    return expr


def _with_identities(total: Expr) -> Expr:
    """Only if an identity has helped, for factoring alone would change a tidy sum."""
    if not has_part(total, SINES) or not total.has(sp.cos, sp.cosh):
        return total
    product, calls = factored(total), total.atoms(*SINES)
    without_identities = factored(total.xreplace({call: sp.Dummy() for call in calls}))
    return product if node_count(product) < min(node_count(without_identities), node_count(total)) else total


def _divisors_in(expr: Expr) -> list[Expr]:
    """Those of a product that are not rational."""
    powers = (factor.as_base_exp() for factor in sp.Mul.make_args(expr) if factor.is_Pow)
    return [base for base, exponent in powers if exponent.is_Rational and exponent < 0]


def is_fraction(term: Expr) -> bool:
    weight, _ = term.as_coeff_Mul(rational=True)
    return not weight.is_Integer or bool(_divisors_in(term))


def _as_one_fraction(product: Expr) -> Expr:
    """No sum in it has a denominator of its own, and no divisor has only minus signs."""
    weight, rest = product.as_coeff_Mul(rational=True)
    if weight.is_Integer and not rest.is_Mul and not _divisors_in(rest):
        return product
    factors, is_changed = [], False
    for factor in sp.Mul.make_args(rest):
        base, exponent = factor.as_base_exp()
        terms = base.args if base.is_Add and exponent.is_Integer else ()
        is_negated = terms and exponent < 0 and all(term.as_coeff_Mul()[0] < 0 for term in terms)
        if any(map(_divisors_in, terms)):
            is_nested = exponent < 0 or is_fraction(product)
            new = factored(base) ** exponent if is_nested else factor
        elif is_negated or any(map(is_fraction, terms)):
            content, whole = base.primitive()
            way = -1 if all(term.as_coeff_Mul()[0] < 0 for term in terms) else 1
            weight, new = weight * (way * content) ** exponent, (way * whole) ** exponent
        else:
            new = factor
        is_changed |= new != factor
        factors.append(new)
    if not is_changed:
        return product
    return oriented(sp.Mul(weight, *factors))


def _as_plain_root(root: Expr) -> Expr:
    """The fractions under it are added up if that is shorter; √(1/p) is 1/√p, and √(p²) is |p|."""
    radicand = root.base
    if radicand.is_Add and any(map(_divisors_in, radicand.args)):
        radicand = min(radicand, factored(radicand), key=node_count)
    weight, rest = radicand.as_coeff_Mul(rational=True)
    if weight > 0 and rest.is_Pow and bit_size(weight) <= _MOST_BITS_TO_FACTOR:
        if rest.exp == -1:
            return weight**root.exp * rest.base**-root.exp
        if rest.exp.is_even and _is_square_root(root):
            return weight**root.exp * sp.Abs(rest.base, evaluate=False) ** (rest.exp * root.exp)
    return root if radicand == root.base else radicand**root.exp


def _is_square_root(expr: Expr) -> bool:
    return bool(expr.is_Pow and expr.exp.is_Rational and expr.exp.q == 2)


def _radicands_in_fractions(expr: sp.Basic, is_inside: bool = False) -> list[Expr]:
    """The sums with rational denominators under a square root, where that stands in a fraction."""
    if _is_left_alone(expr):
        return []
    if not (expr.is_Add or expr.is_Mul or expr.is_Pow):
        return [found for part in expr.args for found in _radicands_in_fractions(part)]
    is_inside |= is_fraction(expr)
    inner = [found for part in expr.args for found in _radicands_in_fractions(part, is_inside)]
    radicand = expr.base if is_inside and _is_square_root(expr) else S.One
    is_nested = radicand.is_Add and not radicand.primitive()[0].is_Integer
    return [radicand, *inner] if is_nested else inner


def _with_whole_radicand(root: Expr) -> Expr:
    """√(p/63) is √(7p)/21."""
    denominator = int(root.base.primitive()[0].q)
    if denominator.bit_length() <= _MOST_BITS_TO_FACTOR:
        scale = prod(prime ** ((k + 1) // 2) for prime, k in sp.factorint(denominator).items())
    else:
        scale = isqrt(denominator) if isqrt(denominator) ** 2 == denominator else denominator
    return (root.base * scale**2) ** root.exp / sp.Integer(scale) ** root.exp.p


def _with_kinks_cancelled(product: Expr) -> Expr:
    """|d|² is d², and d²/|d| is |d|."""
    if not has_part(product, (sp.Abs,)):
        return product
    powers = dict(factor.as_base_exp() for factor in sp.Mul.make_args(product))
    changed = dict(powers)
    for kink, exponent in powers.items():
        if isinstance(kink, sp.Abs) and exponent.is_Integer and powers.get(kink.args[0], S.Zero).is_Integer:
            total = exponent + powers.get(kink.args[0], 0)
            odd = 0 if exponent.is_even else (1 if total > 0 else -1)
            if odd != exponent and (total != 0 or not odd):
                changed |= {kink: odd, kink.args[0]: total - odd}
    return product if changed == powers else sp.Mul(*(base**k for base, k in changed.items()))


def _with_logarithms_cancelled(product: Expr) -> Expr:
    """log(1000)/log(10) is 3."""

    def is_whole_logarithm(part: Expr) -> bool:
        return isinstance(part, sp.log) and bool(part.args[0].is_Integer)

    for divisor in filter(is_whole_logarithm, _divisors_in(product)):
        for logarithm in filter(is_whole_logarithm, sp.Mul.make_args(product)):
            power, is_exact = sp.integer_log(logarithm.args[0], divisor.args[0])
            if is_exact:
                return product.xreplace({logarithm: power * divisor})
    return product
