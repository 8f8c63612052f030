"""What stands for a whole fuzzy number: each summary is made of integrals of its sides over the level."""

from collections.abc import Callable

import sympy as sp
from sympy import Expr, S

from ..scalars import alpha, applied, decided, holds, is_surely_zero, polished, tidy
from ..sides import Side, Span, first_that_holds, integral
from ..sides.extremes import greatest_size
from .sets import FuzzySet, Trapezoid, formulas_by_range


def _over(side: Side, integrand: Callable[[Expr], Expr]) -> Expr:
    return sp.Add(*(integral(integrand(piece.formula), piece.start, piece.end) for piece in side.pieces))


def _squared(formula: Expr) -> Expr:
    """SymPy would ask for the sign of each term of a sum."""
    return sp.Pow(formula, 2, evaluate=not formula.is_Add)


def expected_value(number: FuzzySet) -> Expr:
    return tidy(sp.Add(*(_over(side, lambda end: end) for side in number.sides)) / 2)


def centroid(number: FuzzySet, crisp: Expr) -> Expr:
    """The moment is taken about the crisp part, so that it is plainly 0 for symmetric sides."""
    if number.trapezoid:
        a, b, c, d = number.trapezoid
        if b == c:  # A triangle's formula holds without area too.
            return tidy((a + b + d) / 3)
    lower, upper = number.sides
    below, above = (_over(side, lambda end: _squared(end - crisp)) for side in (lower, upper))
    moment = tidy((above - below) / 2)
    if is_surely_zero(moment) if moment.free_symbols else moment == 0:
        return crisp
    area = tidy(_over(upper, lambda end: end) - _over(lower, lambda end: end))
    is_wide = any(piece.is_sloping for piece in (*lower.pieces, *upper.pieces))
    has_area = S.true if is_wide else holds(area, "nonzero")
    if has_area is S.false:
        return crisp
    return first_that_holds([(tidy(crisp + moment / area), has_area), (crisp, S.true)])


def distance(number: FuzzySet, other: FuzzySet) -> Expr:
    squares = (
        integral(_squared(mine - theirs), start, end)
        for start, end, both in formulas_by_range([number, other])
        for mine, theirs in zip(*both)
    )
    return polished(applied(sp.Pow, tidy(sp.Add(*squares)), S.Half))


def hausdorff_distance(number: FuzzySet, other: FuzzySet) -> Expr:
    return greatest_size(
        Span(start, end, tidy(mine - theirs))
        for start, end, both in formulas_by_range([number, other])
        for mine, theirs in zip(*both)
    )


def nearest_corners(number: FuzzySet) -> Trapezoid:
    """Least squares in the four corners; where they come out of order, neighbours are tied together."""
    if number.trapezoid:
        return number.trapezoid
    q, r = (_over(side, lambda end: end * alpha) for side in number.sides)
    p, s = (_over(side, lambda end: end) - moment for side, moment in zip(number.sides, (q, r)))
    a, b, c, d = 4 * p - 2 * q, 4 * q - 2 * p, 4 * r - 2 * s, 4 * s - 2 * r
    if not _is_in_order(b, c):
        b = c = 2 * (q + r) - p - s
        a, d = 3 * p - b / 2, 3 * s - c / 2
        if not _is_in_order(a, b):
            a = b = c = (4 * (p + q + r) - 2 * s) / 5
            d = 3 * s - c / 2
        elif not _is_in_order(c, d):
            b = c = d = (4 * (q + r + s) - 2 * p) / 5
            a = 3 * p - b / 2
    return tidy(a), tidy(b), tidy(c), tidy(d)


def _is_in_order(left: Expr, right: Expr) -> bool:
    return decided(holds(tidy(right - left), "nonnegative"), "which trapezoid is nearest")
