"""A formula as a sum of shapes, which hold the level, times weights, which do not."""

from collections import defaultdict
from functools import reduce

import sympy as sp
from sympy import Expr, S

from ..scalars import alpha, symbols_of

_MOST_SHAPES = 60


def weights_by_shape(formula: Expr) -> dict[Expr, Expr]:
    """(a + b·√α)² gives {1: a², √α: 2ab, α: b²}. No weight is multiplied out, and a quotient stays whole."""
    if alpha not in symbols_of(formula):
        return {S.One: formula}
    if formula.is_Add:
        return _gathered([pair for term in formula.args for pair in weights_by_shape(term).items()])
    factors, constants = sp.sift(sp.Mul.make_args(formula), lambda f: alpha in symbols_of(f), binary=True)
    parts = [{S.One: sp.Mul(*constants)}]
    is_quotient = any(factor.is_Pow and factor.base.is_Add and factor.exp.is_negative for factor in factors)
    count = 1
    for factor in factors:
        base, times = (factor.base, int(factor.exp)) if _is_whole_power(factor) else (factor, 1)
        if not base.is_Add:
            parts.append({factor: S.One})
            continue
        terms = weights_by_shape(base) if times > 0 else {}
        count *= len(terms) ** abs(times)
        parts += [_as_one_shape(base, times)] if is_quotient or count > _MOST_SHAPES else [terms] * times
    return reduce(_product, parts)


def _is_whole_power(factor: Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Integer)


def _as_one_shape(total: Expr, exponent: int) -> dict[Expr, Expr]:
    """A sum and its rational multiples get one shape, so that symmetric sides cancel."""
    content, primitive = total.primitive()
    if primitive.could_extract_minus_sign():
        content, primitive = -content, -primitive
    return {primitive**exponent: content**exponent}


def _product(left: dict[Expr, Expr], right: dict[Expr, Expr]) -> dict[Expr, Expr]:
    pairs = []
    for shape, weight in left.items():
        for other, factor in right.items():
            constant, rest = (shape * other).as_independent(alpha, as_Add=False)  # As in √(−u)² = −u.
            pairs.append((rest, constant * weight * factor))
    return _gathered(pairs)


def _gathered(pairs: list[tuple[Expr, Expr]]) -> dict[Expr, Expr]:
    weights = defaultdict(list)
    for shape, weight in pairs:
        weights[shape].append(weight)
    return {shape: sp.Add(*parts) for shape, parts in weights.items()}
