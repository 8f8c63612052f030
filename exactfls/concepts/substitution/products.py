"""The three products of fuzzy numbers that papers use. With a crisp factor they agree."""

import operator
from collections.abc import Callable, Sequence
from functools import cmp_to_key
from typing import Any

from sympy import Expr, S

from ...errors import InputError
from ...fuzzy import FuzzyNumber, combination, from_corners
from ...scalars import ENDS, End, absolute, as_expr, compare, greatest, least, sign, tidy
from ...system import WrittenSide, as_number

Product = Callable[[FuzzyNumber, FuzzyNumber], FuzzyNumber]


def _by_corners(a: FuzzyNumber, x: FuzzyNumber) -> FuzzyNumber:
    """The triangle or trapezoid with the support and the core of the exact product."""
    if not (a.trapezoid and x.trapezoid):
        raise InputError("the corners product takes only triangles, trapezoids and intervals")
    outer = [p * q for p in a.support for q in x.support]
    inner = [p * q for p in a.core for q in x.core]
    return from_corners([tidy(end) for end in (least(outer), least(inner), greatest(inner), greatest(outer))])


def first_order_end(a: Sequence[Any], x: Sequence[Any], way: End) -> tuple[int, int, Any, Any]:
    """For two sets of corners, and one end of their product.

    It returns the positions of the two ends of the cores that make this end of the core, and the spreads of a
    and of x that move it outwards. If several pairs make it, the one that moves it fastest counts.
    """

    def spread(corners: Sequence[Any], other: Any) -> Any:
        return corners[3] - corners[2] if way * sign(as_expr(other)) > 0 else corners[1] - corners[0]

    ends = [(i, k, spread(a, x[k]), spread(x, a[i])) for i in (1, 2) for k in (1, 2)]

    def reach(end: tuple[int, int, Any, Any]) -> tuple[Expr, Expr]:
        i, k, of_a, of_x = end
        return as_expr(way * a[i] * x[k]), absolute(as_expr(x[k] * of_a)) + absolute(as_expr(a[i] * of_x))

    def order(one: Any, other: Any) -> int:
        return next(filter(None, map(compare, reach(one), reach(other))), 0)

    return max(ends, key=cmp_to_key(order))


def _to_first_order(a: FuzzyNumber, x: FuzzyNumber) -> FuzzyNumber:
    """Dubois and Prade's: the products of two spreads are dropped.

    For peaks m and n, it is m·x + n·a − m·n.
    """
    if not (a.trapezoid and x.trapezoid):
        raise InputError("the first-order product takes only triangles, trapezoids and intervals")
    cores, supports = [], []
    for way in ENDS:
        i, k, of_a, of_x = first_order_end(a.trapezoid, x.trapezoid, way)
        p, q = a.trapezoid[i], x.trapezoid[k]
        cores.append(p * q)
        supports.append(p * q + way * (absolute(q) * of_a + absolute(p) * of_x))
    return from_corners(list(map(tidy, (supports[0], *cores, supports[1]))))


PRODUCTS: dict[str, Product] = {"exact": operator.mul, "corners": _by_corners, "first-order": _to_first_order}


def side_value(side: WrittenSide, x: Sequence[FuzzyNumber], product: str) -> FuzzyNumber:
    """One side of an equation, with fuzzy numbers in place of its unknowns."""
    weights, numbers = [S.One], [side.constant]
    for coefficient, column in side.terms:
        a, unknown = as_number(coefficient), x[column]
        if a.is_crisp or unknown.is_crisp:
            crisp, other = (a, unknown) if a.is_crisp else (unknown, a)
            weights.append(crisp.crisp)
            numbers.append(other)
        else:
            weights.append(S.One)
            numbers.append(PRODUCTS[product](a, unknown))
    return combination(weights, numbers)
