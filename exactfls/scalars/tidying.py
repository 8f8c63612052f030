"""Bringing a formula into the form that a person would write, in bounded time."""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache

import sympy as sp
from sympy import Expr

from .formulas import alpha, bit_size, expanded_terms, is_root


@lru_cache(maxsize=4096)
def factored(expr: Expr) -> Expr:
    """The formula as a product, with functions and radicals left alone; unchanged if that would be slow."""
    masks: dict[Expr, Expr] = {}

    def masked(part: Expr) -> Expr:
        if part.is_Add or part.is_Mul or (part.is_Pow and part.exp.is_Integer):
            return part.func(*map(masked, part.args))
        return part if part.is_Rational or part.is_Symbol else masks.setdefault(part, sp.Dummy())

    if len(sp.Add.make_args(expr)) > 400 or len(expr.free_symbols) > 16:
        return expr
    plain = masked(expr)
    if len(plain.free_symbols) > 16 or bit_size(plain) > 2000:
        return expr
    plain = sp.together(plain)
    if all(expanded_terms(part.as_base_exp()[0]) <= 1500 for part in sp.Mul.make_args(plain)):
        plain = _oriented(sp.factor(plain))
    return plain.xreplace({mask: part for part, mask in masks.items()})


def _oriented(product: Expr) -> Expr:
    """Write 1 - alpha for alpha - 1, and V - d for -(d - V)."""
    weight, factors = product.as_coeff_mul()
    powers = [factor.as_base_exp() for factor in factors]
    turned = set()
    for k, (base, exponent) in enumerate(powers):
        if base.is_Add and base.free_symbols == {alpha} and base.as_coeff_Add()[0] < 0:
            turned.add(k)
            weight *= (-1) ** exponent
    for k, (base, exponent) in enumerate(powers):
        is_difference = base.is_Add and any(term.as_coeff_Mul()[0] < 0 for term in base.args)
        if weight < 0 and is_difference and exponent == 1 and base.free_symbols != {alpha}:
            turned.add(k)
            weight = -weight
    if not turned:
        return product
    bases = [-base if k in turned else base for k, (base, _) in enumerate(powers)]
    rest = sp.Mul(*(base**exponent for base, (_, exponent) in zip(bases, powers)))
    return sp.Mul(weight, rest, evaluate=False) if rest.is_Add and abs(weight) != 1 else weight * rest


def tidy(expr: Expr) -> Expr:
    """Constants are expanded, formulas in alpha collected, and formulas in parameters factored."""
    if expr.is_Atom or is_root(expr) or expr.has(sp.Piecewise, sp.oo, -sp.oo):
        return expr
    if not expr.free_symbols:
        return _tidy_constant(expr)
    if expr.has(sp.Abs) and expr.free_symbols != {alpha}:
        return _collected(expr, lambda part: part.has(sp.Abs), factored)
    if expr.free_symbols == {alpha} or not expr.is_polynomial(alpha):
        return _collected(expr, lambda part: alpha in part.free_symbols, tidy)
    return factored(expr)


def tidy_if_constant(value: Expr) -> Expr:
    """A formula keeps the form that it has."""
    return value if value.free_symbols else tidy(value)


def _tidy_constant(value: Expr) -> Expr:
    if expanded_terms(value) > 500 or bit_size(value) > 10_000:
        return value
    divisors = [part.base for part in value.atoms(sp.Pow) if part.exp.is_negative]
    if any(_is_small_surd(divisor) for divisor in divisors):
        value = sp.radsimp(value)
    elif divisors:
        return factored(value)
    return sp.expand(value, log=False, power_exp=False)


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
