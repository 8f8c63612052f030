"""Where a formula in the quantities turns, as one of them runs through its range."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ....errors import UndecidableError
from ....linalg.verified.floats.intervals import kept_sign
from ....machinery import costs
from ....machinery.budget import Budget
from ....polynomials import Converter, generators_in
from ....scalars import (
    INFINITIES,
    Interval,
    alpha,
    approximate,
    enclose_over,
    factored,
    is_finite,
    sign,
    symbols_of,
    tidy,
    with_values,
)
from ....scalars.enclosures import libmp
from ....sides import between, in_order, norm, roots_between, sign_changes
from ..problem.box import BITS, Box, QuantityRange
from ..problem.rank_one_terms import Dependence, derivative_of

_MOST_TERMS_TO_FACTOR = 1500


class Slope(NamedTuple):
    """What is known of a derivative in one quantity, over a box."""

    #: The sign that it keeps, or None.
    sign: int | None
    #: Values of the quantity at which it may change its sign, whatever the other quantities are.
    turning_points: list[Expr]
    #: Its factors that hold this quantity and others, and may change their signs.
    mixed: list[Expr]
    #: Whether it can only change from negative to positive, so that no maximum lies inside.
    is_valley: bool


def zeros_between(formula: Expr, symbol: Expr, low: Expr, high: Expr) -> list[Expr]:
    """Rising values inside (low, high), among which are all those where a formula changes its sign."""
    if formula.is_polynomial(symbol) and (polynomial := norm(formula.xreplace({symbol: alpha}))) is not None:
        reach = 2 + max(abs(weight / polynomial.LC()) for weight in polynomial.coeffs())  # Cauchy's bound.
        low, high = (sign(end) * reach if end in INFINITIES else end for end in (low, high))
        return in_order([root for root, _ in roots_between(polynomial, low, high)])
    if low.is_infinite or high.is_infinite:
        raise UndecidableError("a range has no end")
    origin = math.floor(approximate(low)) - 1 if sign(low) < 0 else 0  # The level is never negative.
    levels = sign_changes(formula.xreplace({symbol: alpha + origin}), low - origin, high - origin)
    return [tidy(level + origin) for level in levels]


@lru_cache(maxsize=256)
def _factors_of_slope(formula: Expr, symbol: Expr) -> tuple[Expr, ...]:
    """The factors of the derivative that can change its sign."""
    generators = generators_in([formula])
    if symbol not in symbols_of(formula):
        return (S.Zero,)
    functions = [part for part in generators if part != symbol and symbol in symbols_of(part)]
    if not functions:
        return _factors_of_rational_slope(formula, generators, generators.index(symbol))
    if isinstance(functions[0], sp.Abs):
        return _factors_of_slope_with_kink(formula, symbol, functions[0])
    top, bottom = formula.as_numer_denom()
    rise = factored(sp.expand(top.diff(symbol) * bottom - top * bottom.diff(symbol)))
    powers = (factor.as_base_exp() if factor.is_Pow else (factor, S.One) for factor in sp.Mul.make_args(rise))
    return tuple(base if power.is_odd else base**power for base, power in powers if not power.is_even)


def _factors_of_slope_with_kink(formula: Expr, symbol: Expr, size: Expr) -> tuple[Expr, ...]:
    """|u| is u times its sign, which is constant on either side of the kink."""
    way, (inner,) = sp.Dummy(real=True), size.args
    factors = _factors_of_slope(formula.xreplace({size: way * inner}), symbol)
    return tuple(factor.xreplace({way: sp.sign(inner, evaluate=False)}) for factor in factors)


def _factors_of_rational_slope(formula: Expr, generators: list[Expr], j: int) -> tuple[Expr, ...]:
    budget = Budget("the size of a derivative")
    converter = Converter(generators, budget.spend, size=50)
    top, bottom = converter.quotient(formula)
    budget.spend(costs.ENTRY * len(top) * len(bottom))
    rise = top.derivative(j) * bottom - top * bottom.derivative(j)
    if not rise or len(rise) > _MOST_TERMS_TO_FACTOR:
        return S.One, converter.formula(rise)
    # The gcd holds the repeated factors of the denominator, and is soon found.
    weight, powers = rise.factors_given(rise.gcd(bottom))
    return sp.Integer(weight), *(converter.formula(base) for base, power in powers if power % 2 == 1)


def slope_in_quantity(formula: Expr, box: Box, k: int, halvings: int = 0) -> Slope:
    """With ``halvings``, the box is cut up so many times to prove the sign of a factor."""
    symbol, own = box.dependence.symbols[k], box.ranges[k]
    signs, points, mixed = [], [], []
    for factor in _factors_of_slope(formula, symbol):
        signs.append(
            _sign_by_parts(factor, box.intervals(factor), halvings) if factor.free_symbols else sign(factor)
        )
        if signs[-1] is not None or symbol not in factor.free_symbols:
            continue
        if len(factor.free_symbols) > 1:
            mixed.append(factor)
        elif zeros := zeros_between(factor, symbol, own.low, own.high):
            points += zeros
        elif own.low.is_finite and own.high.is_finite:
            signs[-1] = sign(with_values(factor, {symbol: between(own.low, own.high)})) or None
    kept = None if None in signs else math.prod(one or 0 for one in signs)
    is_valley = False
    if len(mixed) == 1 and signs.count(None) == 1:
        rise, of_the_others = derivative_of(mixed[0], symbol), math.prod(one for one in signs if one)
        is_valley = _sign_by_parts(rise, box.intervals(rise), halvings) == of_the_others
    return Slope(kept, in_order(points), mixed, is_valley)


def _sign_by_parts(formula: Expr, ranges: Mapping[Expr, Interval], halvings: int) -> int | None:
    found = kept_sign(enclose_over(formula, BITS, ranges))
    bounded = sorted((symbol for symbol in ranges if is_finite(ranges[symbol])), key=sp.default_sort_key)
    if found is not None or halvings == 0 or not bounded:
        return found
    symbol = bounded[halvings % len(bounded)]
    low, high = ranges[symbol]
    middle = libmp.mpf_shift(libmp.mpf_add(low, high), -1)
    first = _sign_by_parts(formula, {**ranges, symbol: (low, middle)}, halvings - 1)
    if first is None:
        return None
    return (
        first if first == _sign_by_parts(formula, {**ranges, symbol: (middle, high)}, halvings - 1) else None
    )


def turns_of(formula: Expr, symbol: sp.Symbol, low: Expr, high: Expr) -> Slope:
    """For a formula in one symbol."""
    dependence = Dependence([{0: 1, 1: symbol}], [symbol], [symbol.name])
    return slope_in_quantity(formula, Box.of(dependence, [QuantityRange.free(low, high)]), 0)
