"""Fuzzy numbers that text names by a call: ours, as we print them, and the intervals of other programs."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ..errors import InputError
from ..scalars import absolute, alpha, brief, holds
from .linear import PiecewiseLinear, Trapezoidal, Triangular
from .number import FuzzyNumber
from .parametric import Parametric
from .shapes import LR, Gaussian


def interval(low: Expr, high: Expr) -> FuzzyNumber:
    if alpha in sp.Tuple(low, high).free_symbols or holds(high - low, "nonnegative") is sp.false:
        raise InputError(
            f"{brief(low)} and {brief(high)} are not the ends of an interval; give the lower one first"
        )
    return Parametric(low, high, level=alpha)


def _round_a_middle(middle: Expr, radius: Expr) -> FuzzyNumber:
    return interval(middle - radius, middle + radius)


def _with_tolerance(nominal: Expr, spread: Expr) -> FuzzyNumber:
    if holds(spread, "nonnegative") is sp.false:
        raise InputError("a tolerance is a distance; give it without a minus sign")
    return Triangular(nominal - spread, nominal, nominal + spread)


def _with_percent(nominal: Expr, percent: Expr) -> FuzzyNumber:
    return _with_tolerance(nominal, absolute(nominal) * percent / 100)


def _table_of_cuts(*values: Expr) -> FuzzyNumber:
    return PiecewiseLinear(values[k : k + 3] for k in range(0, len(values), 3))


class _Call(NamedTuple):
    make: Callable[..., FuzzyNumber]
    #: How many arguments it may have.
    counts: Sequence[int]
    usage: str


#: By their names in small letters.
CALLS = {
    "triangular": _Call(Triangular, [3], "Triangular(lower, peak, upper)"),
    "trapezoidal": _Call(Trapezoidal, [4], "Trapezoidal(a, b, c, d)"),
    "piecewiselinear": _Call(
        _table_of_cuts, range(6, 10**6, 3), "PiecewiseLinear([(level, low, high), ...])"
    ),
    "parametric": _Call(Parametric, [2], "Parametric(lower, upper)"),
    "gaussian": _Call(Gaussian, [2], "gaussian(mean, deviation), with two numbers"),
    "lr": _Call(LR, [4, 5], "LR(peak, left spread, right spread, L, R)"),
    "interval": _Call(interval, [2], "an interval as low..high or interval(low, high)"),
    "infsup": _Call(interval, [2], "infsup(low, high)"),
    "midrad": _Call(_round_a_middle, [2], "midrad(middle, radius)"),
    "±": _Call(_with_tolerance, [2], "10 ± 0.5"),
    "±%": _Call(_with_percent, [2], "10 ± 5%"),
}


def called(name: str, values: Sequence[Expr]) -> FuzzyNumber:
    call = CALLS[name]
    if len(values) not in call.counts:
        raise InputError(f"write {call.usage}")
    return call.make(*values)
