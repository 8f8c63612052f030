"""The three products of fuzzy numbers that papers use. With a crisp factor they agree."""

import operator
from collections.abc import Callable, Sequence

from sympy import S

from ...errors import InputError
from ...fuzzy import FuzzyNumber, combination, from_corners
from ...scalars import greatest, least, sign, tidy
from ...system import WrittenSide, as_number

Product = Callable[[FuzzyNumber, FuzzyNumber], FuzzyNumber]


def _by_corners(a: FuzzyNumber, x: FuzzyNumber) -> FuzzyNumber:
    """The triangle or trapezoid with the support and the core of the exact product."""
    if not (a.trapezoid and x.trapezoid):
        raise InputError("the corners product takes only triangles, trapezoids and intervals")
    outer = [p * q for p in a.support for q in x.support]
    inner = [p * q for p in a.core for q in x.core]
    return from_corners([tidy(end) for end in (least(outer), least(inner), greatest(inner), greatest(outer))])


def is_nonnegative_triangle(number: FuzzyNumber) -> bool:
    low, _ = number.support
    return number.is_triangle and sign(low) >= 0


def _to_first_order(a: FuzzyNumber, x: FuzzyNumber) -> FuzzyNumber:
    """Peaks and spreads are multiplied out, and the products of two spreads are dropped."""
    if not (is_nonnegative_triangle(a) and is_nonnegative_triangle(x)):
        raise InputError("the first-order product takes only nonnegative triangles")
    return combination([a.crisp, x.crisp], [x, a], offset=-a.crisp * x.crisp)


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
