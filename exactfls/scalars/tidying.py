"""Bringing a formula into the form that a person would write, in bounded time."""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache

import sympy as sp
from sympy import Expr

from ..polynomials import Converter, Polynomial, TooLargeError, as_formula, generators_in
from .formulas import alpha, as_expr, bit_size, expanded_terms, is_long_polynomial, is_root, symbols_of

_MOST_SUMMANDS = 400
_MOST_GENERATORS = 16
_MOST_BITS = 2000
_MOST_TERMS = 1500
_MOST_TERMS_OF_A_CONSTANT = 500
_MOST_BITS_IN_A_CALL = 100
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
    plain = _oriented(sp.Mul(as_expr(weight), product, evaluate=not is_bracket))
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
        _, factors = base.factors()
        for factor, inner in factors:
            powers[factor] += inner * outer
    return weight, powers


def _oriented(product: Expr) -> Expr:
    """Write 1 - alpha for alpha - 1, and V - d for -(d - V)."""
    weight, factors = product.as_coeff_mul()
    powers = [factor.as_base_exp() for factor in factors]
    turned = set()
    for k, (base, exponent) in enumerate(powers):
        if base.is_Add and symbols_of(base) == {alpha} and base.as_coeff_Add()[0] < 0:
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


def tidy(expr: Expr) -> Expr:
    """Constants are expanded, formulas in alpha collected, and formulas in parameters factored."""
    if expr.is_Atom or is_root(expr) or _holds(expr, (sp.Piecewise, sp.oo, -sp.oo)):
        return expr
    symbols = symbols_of(expr)
    if not symbols:
        return _tidy_constant(expr)
    if _holds(expr, (sp.Abs,)) and symbols != {alpha}:
        return _collected(expr, lambda part: _holds(part, (sp.Abs,)), factored)
    if symbols == {alpha} or (alpha in symbols and not expr.is_polynomial(alpha)):
        return _collected(expr, lambda part: alpha in symbols_of(part), tidy)
    return factored(expr)


@lru_cache(maxsize=4096)
def _holds(expr: Expr, parts: tuple[object, ...]) -> bool:
    """``has``, which need not go through a long polynomial."""
    if expr.is_Add or expr.is_Mul or expr.is_Pow:
        return not is_long_polynomial(expr) and any(_holds(inner, parts) for inner in expr.args)
    if isinstance(expr, sp.Abs):
        return sp.Abs in parts or _holds(expr.args[0], parts)
    return not expr.is_Symbol and not expr.is_Rational and bool(expr.has(*parts))


def negated(polynomial: Expr) -> Expr:
    """The negative of a polynomial in symbols, without SymPy's evaluation of each term."""
    converter = Converter(generators_in([polynomial]), lambda count: None, size=len(polynomial.args))
    top, bottom = converter.quotient(polynomial)
    return converter.formula(-top) if bottom == converter.ring.one else -polynomial


def tidy_if_constant(value: Expr) -> Expr:
    """A formula keeps the form that it has."""
    return value if value.free_symbols else tidy(value)


def _tidy_constant(value: Expr) -> Expr:
    if unwieldy := _unwieldy_parts(value):
        return _collected_by(value, unwieldy)
    if expanded_terms(value) > _MOST_TERMS_OF_A_CONSTANT or bit_size(value) > 10_000:
        return value
    divisors = [part.base for part in value.atoms(sp.Pow) if part.exp.is_negative]
    if any(_is_small_surd(divisor) for divisor in divisors) and not value.has(sp.CRootOf):
        value = sp.radsimp(value)
    elif divisors:
        return factored(value)
    return sp.expand(value, log=False, power_exp=False)


def _unwieldy_parts(value: Expr) -> list[Expr]:
    """SymPy would multiply out all that stands in these, and evaluate it again and again on the way."""
    if value.is_Add or value.is_Mul or value.is_Pow:
        return [part for inner in value.args if not inner.is_Atom for part in _unwieldy_parts(inner)]
    is_long_call = value.is_Function and (bit_size(value) > _MOST_BITS_IN_A_CALL or value.has(sp.CRootOf))
    return [value] if is_long_call or isinstance(value, sp.Integral) else []


def _collected_by(value: Expr, parts: list[Expr]) -> Expr:
    """With each of these parts once, and left as it is. A quotient of them keeps its form."""
    masks = {part: sp.Dummy() for part in parts}
    masked = value.xreplace(masks)
    is_quotient = any(power.exp.is_negative and symbols_of(power) for power in masked.atoms(sp.Pow))
    if is_quotient:
        return value
    collected = _collected(masked, lambda part: bool(symbols_of(part)), tidy)
    return collected.xreplace({mask: part for part, mask in masks.items()})


def _is_small_surd(value: Expr) -> bool:
    terms = sp.Add.make_args(value)
    return 1 < len(terms) <= 4 and all((term**2).is_Rational for term in terms)


def _collected(expr: Expr, is_shape: Callable[[Expr], bool], finish: Callable[[Expr], Expr]) -> Expr:
    """Write ``expr`` as a sum of coefficient times shape, with each shape once."""
    coefficients = defaultdict(list)

    def add(term: Expr, weight: Expr) -> None:
        shapes, plain = sp.sift(sp.Mul.make_args(term), is_shape, binary=True)
        shape, weight = sp.Mul(*shapes), sp.Mul(weight, *plain)
        if shape.is_Add:
            for inner in shape.args:
                add(inner, weight)
        else:
            coefficients[shape].append(weight)

    add(expr, sp.S.One)
    return sp.Add(*(finish(sp.Add(*weights)) * shape for shape, weights in coefficients.items()))
