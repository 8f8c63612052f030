"""A formula as a product of irreducible factors, in bounded time."""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache

import sympy as sp
from sympy import Expr

from ...polynomials import Converter, Polynomial, TooLargeError, as_formula, generators_in
from ..basics.formulas import alpha, as_expr, bit_size, expanded_terms, symbols_of
from .identities import shortened_by_identities

_MOST_SUMMANDS = 400
_MOST_GENERATORS = 16
_MOST_BITS = 2000
_MOST_TERMS = 1500
_MOST_PRODUCTS = 300_000
_MASKS = [sp.Dummy() for _ in range(_MOST_GENERATORS)]


@lru_cache(maxsize=4096)
def factored(expr: Expr) -> Expr:
    """The formula as a product, with functions and radicals left alone; unchanged if that would be slow."""
    if expr.is_Atom or len(sp.Add.make_args(expr)) > _MOST_SUMMANDS:
        return expr
    generators = generators_in([expr])
    if len(generators) > _MOST_GENERATORS or bit_size(expr) > _MOST_BITS:
        return expr
    masks = dict(zip(_MASKS, (generator for generator in generators if not generator.is_Symbol)))
    symbols = _in_sympys_order(frozenset([*masks, *(part for part in generators if part.is_Symbol)]))
    try:
        weight, powers = _irreducible_powers(expr, [masks.get(symbol, symbol) for symbol in symbols])
    except (TooLargeError, ZeroDivisionError):
        return expr
    product = sp.Mul(*(as_formula(base, symbols) ** k for base, k in powers.items() if k))
    is_bracket = product.is_Add and abs(weight) != 1
    plain = oriented(sp.Mul(as_expr(weight), product, evaluate=not is_bracket))
    return plain.xreplace(masks) if masks else plain


@lru_cache(maxsize=256)
def _in_sympys_order(symbols: frozenset[sp.Symbol]) -> tuple[sp.Symbol, ...]:
    """It decides the sign of each factor, which so is the one that SymPy's users expect."""
    return tuple(sp.Poly(sp.Add(*symbols)).gens) if symbols else ()


def _irreducible_powers(expr: Expr, generators: list[Expr]) -> tuple[Fraction, dict[Polynomial, int]]:
    products = 0

    def spend(count: int) -> None:
        nonlocal products
        products += count
        if products > _MOST_PRODUCTS:
            raise TooLargeError

    weight, bases = Converter(generators, spend, size=expanded_terms(expr) + 3).product(expr)
    if any(len(base) > _MOST_TERMS for base in bases):
        raise TooLargeError
    powers: dict[Polynomial, int] = defaultdict(int)
    for base, outer in bases.items() if weight else ():
        content, factors = shortened_by_identities(base, generators).factors()
        weight *= Fraction(content) ** outer
        for factor, inner in factors:
            powers[factor] += inner * outer
    return weight, powers


def oriented(product: Expr) -> Expr:
    """Write 1 - alpha for alpha - 1, and V - d for -(d - V)."""
    weight, factors = product.as_coeff_mul()
    powers = [factor.as_base_exp() for factor in factors]
    turned = set()
    for k, (base, exponent) in enumerate(powers):
        is_sum_in_alpha = base.is_Add and exponent.is_Integer and symbols_of(base) == {alpha}
        if is_sum_in_alpha and base.as_coeff_Add()[0] < 0:
            turned.add(k)
            weight *= (-1) ** exponent
    for k, (base, exponent) in enumerate(powers):
        is_difference = base.is_Add and any(term.as_coeff_Mul()[0] < 0 for term in base.args)
        if weight < 0 and is_difference and exponent == 1 and symbols_of(base) != {alpha}:
            turned.add(k)
            weight = -weight
    if not turned:
        return product
    bases = [-base if k in turned else base for k, (base, _) in enumerate(powers)]
    rest = sp.Mul(*(base**exponent for base, (_, exponent) in zip(bases, powers)))
    return sp.Mul(weight, rest, evaluate=False) if rest.is_Add and abs(weight) != 1 else weight * rest


def negated(polynomial: Expr) -> Expr:
    """The negative of a polynomial in symbols, without SymPy's evaluation of each term."""
    converter = Converter(generators_in([polynomial]), lambda count: None, size=len(polynomial.args))
    top, bottom = converter.quotient(polynomial)
    return converter.formula(-top) if bottom == converter.ring.one else -polynomial
