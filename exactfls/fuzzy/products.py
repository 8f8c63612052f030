"""Products, powers and quotients of fuzzy numbers by the extension principle: interval arithmetic at every
level.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, UndecidableError
from ..machinery.metering import ATTEMPT, WHOLE, attempt, metered
from ..scalars import (
    LOWER,
    UPPER,
    End,
    at_most,
    brief,
    decided,
    evaluated,
    polished,
    possible_signs,
    sign,
    tidy,
)
from ..sides import (
    Piece,
    Side,
    Span,
    at_level,
    between,
    common_ranges,
    in_order,
    limit_at,
    sign_at,
    sign_changes,
)
from .sets import FuzzySet

_BASE = sp.Dummy()


class _Cut(NamedTuple):
    """The ends of a cut as formulas, on a range of levels where neither changes its sign."""

    low: Expr
    high: Expr
    #: 1 if no value is negative, −1 if none is positive, and 0 if it holds both.
    sign: int


def _cut_on(number: FuzzySet, start: Expr, end: Expr) -> _Cut:
    low, high = (side.piece_at(end).formula for side in number.sides)
    least, most = (at_level(formula, between(start, end)) for formula in (low, high))
    if -1 not in possible_signs(least):
        return _Cut(low, high, sign=1)
    if 1 not in possible_signs(most) or sign(most) <= 0:
        return _Cut(low, high, sign=-1)
    return _Cut(low, high, sign=1 if sign(least) >= 0 else 0)


def _least_products(u: _Cut, v: _Cut) -> list[Expr]:
    """The products of two ends that can be the least. There are two only if both cuts hold 0 inside."""
    if u.sign == v.sign == 0:
        return [u.low * v.high, u.high * v.low]
    if u.sign == 0:
        u, v = v, u
    if u.sign > 0:
        return [(u.low if v.sign > 0 else u.high) * v.low]
    return [(u.high if v.sign < 0 else u.low) * v.high]


def _greatest_products(u: _Cut, v: _Cut) -> list[Expr]:
    if u.sign == v.sign == 0:
        return [u.low * v.low, u.high * v.high]
    if u.sign == 0:
        u, v = v, u
    if u.sign > 0:
        return [(u.low if v.sign < 0 else u.high) * v.high]
    return [(u.high if v.sign > 0 else u.low) * v.low]


def _pieces(rivals: Sequence[Expr], way: End, start: Expr, end: Expr) -> Iterator[Piece]:
    for low, high, formula in _outermost(list(dict.fromkeys(rivals)), way, start, end):
        first, last = tidy(limit_at(formula, low, "+")), tidy(limit_at(formula, high, "-"))
        yield Piece(low, high, formula, first, last)


def _outermost(rivals: Sequence[Expr], way: End, start: Expr, end: Expr) -> list[Span]:
    """The least of one or two products for the lower end, or the greatest.

    Where it cannot be found at which levels they cross, both stay under a ``Min`` or a ``Max``. That is as
    exact, and it is monotone by construction.
    """
    if len(rivals) == 1:
        return [Span(start, end, rivals[0])]
    first, second = rivals
    lead = -way * (first - second)

    def split() -> list[Span]:
        ranges = pairwise([start, *sign_changes(lead, start, end), end])
        return [
            Span(low, high, second if sign_at(lead, between(low, high)) > 0 else first)
            for low, high in ranges
        ]

    together = [Span(start, end, (sp.Min if way is LOWER else sp.Max)(first, second, evaluate=False))]
    try:
        return attempt(split, together, 2 * ATTEMPT)
    except UndecidableError:
        return together


@metered("the product of these sides", 4 * WHOLE)
def product_sides(u: FuzzySet, v: FuzzySet) -> tuple[Side, Side]:
    return _sides_from([u, v], _least_products, _greatest_products)


@metered("the size of these sides", 4 * WHOLE)
def absolute_sides(u: FuzzySet) -> tuple[Side, Side]:
    def least(cut: _Cut) -> list[Expr]:
        return [{1: cut.low, 0: S.Zero, -1: -cut.high}[cut.sign]]

    def greatest(cut: _Cut) -> list[Expr]:
        return {1: [cut.high], 0: [-cut.low, cut.high], -1: [-cut.low]}[cut.sign]

    return _sides_from([u], least, greatest)


def _sides_from(
    numbers: Sequence[FuzzySet], least: Callable[..., list[Expr]], greatest: Callable[..., list[Expr]]
) -> tuple[Side, Side]:
    """The levels are split wherever a side bends or passes 0. On each range, signs pick the formulas."""
    sides = [side for number in numbers for side in number.sides]
    changes = [side.inverse(S.Zero) for side in sides]
    if any(level.free_symbols for level in changes):
        raise UndecidableError(
            "the result depends on the signs of the ends; give the symbols values or assumptions"
        )
    bends = [end for _, end in common_ranges(sides)]
    lower: list[Piece] = []
    upper: list[Piece] = []
    for start, end in pairwise(in_order([S.Zero, *bends, *changes])):
        cuts = [_cut_on(number, start, end) for number in numbers]
        lower += _pieces(least(*cuts), LOWER, start, end)
        upper += _pieces(greatest(*cuts), UPPER, start, end)
    return Side.joined(lower, LOWER), Side.joined(upper, UPPER)


def raised(side: Side, exponent: Expr) -> Side:
    """For a power that rises on all values of the side."""

    def power(value: Expr) -> Expr:
        return evaluated(_BASE**exponent, {_BASE: value})

    pieces = (
        Piece(start, end, power(formula), tidy(power(first)), tidy(power(last)))
        for start, end, formula, first, last in side.pieces
    )
    return Side.joined(pieces, side.way)


def reciprocal(u: FuzzySet) -> FuzzySet:
    """1/u, whose lower side is the reciprocal of the upper side of u."""
    if u.is_one_sided:
        raise InputError("the divisor has no end; divide by a fuzzy number")
    low, high = u.support
    holds_zero = sp.And(at_most(low, S.Zero), at_most(S.Zero, high))
    if decided(holds_zero, "whether the divisor's support holds zero"):
        raise InputError(f"the divisor's support {brief(u.support)} holds zero; narrow it to one side")
    lower, upper = u.sides
    return FuzzySet.of_sides(_inverted(upper), _inverted(lower), u.conditions)


def _inverted(side: Side) -> Side:
    pieces = (
        Piece(start, end, polished(1 / formula), tidy(1 / first), tidy(1 / last))
        for start, end, formula, first, last in side.pieces
    )
    return Side(tuple(pieces), side.way.other)
