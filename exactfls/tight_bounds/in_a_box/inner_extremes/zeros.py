"""A point at which a continuous function of the quantities is 0, between two at which its signs differ."""

from collections.abc import Callable
from itertools import pairwise

from sympy import Expr

from ....scalars import sign, with_values
from ....sides import between, in_order
from ..problem.box import Box, QuantityRange
from .turning_points import zeros_between


def zero_between(start: Box, end: Box, formula_in: Callable[[Box], Expr]) -> Box:
    """The quantities move from one point to the other in turn. Bisection finds where the sign changes."""
    usual = sign(formula_in(start))
    moves = [(k, target) for k, target in enumerate(end.ranges) if target.low != start.ranges[k].low]
    done, too_many = 0, len(moves)
    while too_many - done > 1:
        middle = (done + too_many) // 2
        if sign(formula_in(start.moved(dict(moves[:middle])))) == usual:
            done = middle
        else:
            too_many = middle
    before, (k, target) = start.moved(dict(moves[:done])), moves[done]
    if sign(formula_in(after := before.moved({k: target}))) == 0:
        return after
    low, high = in_order([before.ranges[k].low, target.low])
    root = _root(
        formula_in(before.moved({k: QuantityRange(low, high)})), start.dependence.symbols[k], low, high
    )
    return before.moved({k: QuantityRange.at(root)})


def _root(formula: Expr, symbol: Expr, low: Expr, high: Expr) -> Expr:
    """A zero of a formula that has opposite signs at two values."""
    usual = sign(with_values(formula, {symbol: low}))
    top, _ = formula.as_numer_denom()
    for zero, following in pairwise([*zeros_between(top, symbol, low, high), high]):
        if sign(with_values(formula, {symbol: between(zero, following)})) != usual:
            return zero
    raise ArithmeticError("a formula has no zero between two signs; this is a fault in exactfls")
