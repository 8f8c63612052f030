"""Products and quotients of fuzzy numbers by the extension principle: interval arithmetic at every level."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, UndecidableError
from ..metering import metered
from ..scalars import at_most, brief, decided, possible_signs, sign, tidy
from ..sides import Piece, Side, at_level, between, common_ranges, in_order, limit_at, smooth_parts
from .sets import FuzzySet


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


def _pieces(formula: Expr, start: Expr, end: Expr) -> Iterator[Piece]:
    for low, high, smooth in smooth_parts(formula, start, end):
        first, last = tidy(limit_at(smooth, low, "+")), tidy(limit_at(smooth, high, "-"))
        yield Piece(low, high, smooth, first, last)


@metered("the product of these sides")
def product_sides(u: FuzzySet, v: FuzzySet) -> tuple[Side, Side]:
    """The levels are split wherever a side bends or passes 0. On each range, signs pick the products."""
    changes = [side.inverse(S.Zero) for number in (u, v) for side in number.sides]
    if any(level.free_symbols for level in changes):
        raise UndecidableError(
            "the product depends on the signs of the ends; give the symbols values or assumptions"
        )
    bends = [end for _, end in common_ranges((*u.sides, *v.sides))]
    lower: list[Piece] = []
    upper: list[Piece] = []
    for start, end in pairwise(in_order([S.Zero, *bends, *changes])):
        cuts = _cut_on(u, start, end), _cut_on(v, start, end)
        lower += _pieces(sp.Min(*dict.fromkeys(_least_products(*cuts)), evaluate=False), start, end)
        upper += _pieces(sp.Max(*dict.fromkeys(_greatest_products(*cuts)), evaluate=False), start, end)
    return Side.joined(lower, 1), Side.joined(upper, -1)


def reciprocal(u: FuzzySet) -> FuzzySet:
    """1/u, whose lower side is the reciprocal of the upper side of u."""
    low, high = u.support
    holds_zero = sp.And(at_most(low, S.Zero), at_most(S.Zero, high))
    if decided(holds_zero, "whether the divisor's support holds zero"):
        raise InputError(f"the divisor's support {brief(u.support)} holds zero; narrow it to one side")
    lower, upper = u.sides
    return FuzzySet.of_sides(_inverted(upper), _inverted(lower), u.conditions)


def _inverted(side: Side) -> Side:
    pieces = (Piece(p.start, p.end, 1 / p.formula, tidy(1 / p.first), tidy(1 / p.last)) for p in side.pieces)
    return Side(tuple(pieces), -side.direction)
