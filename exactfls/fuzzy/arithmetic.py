"""Linear combinations of fuzzy numbers (Definitions 3 to 5), level by level."""

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..exact.language import INFINITIES
from ..exact.side import Side, weighted_sum
from ..exact.signs import absolute, holds
from ..exact.tidying import tidy
from .linear import PiecewiseLinear, Trapezoidal, Triangular
from .number import FuzzyNumber
from .parametric import Parametric
from .sets import FuzzySet


def combination(
    weights: Sequence[Expr], numbers: Sequence[FuzzyNumber], offset: Expr = S.Zero, given: Boolean = S.true
) -> FuzzyNumber:
    """offset + Σ weight·number. A weight w acts as w⁺ on the same side and as w⁻ on the opposite side."""
    conditions = sp.And(given, *(number.conditions for number in numbers))
    terms = []
    for weight, number in [*zip(weights, numbers), (offset, _ONE)]:
        if weight != 0:
            size = weight if number is _ONE else absolute(weight)
            terms.append(((weight + size) / 2, (weight - size) / 2, number))
    tables = [(same, opposite, corners) for same, opposite, number in terms if (corners := number._corners)]
    if len(tables) == len(terms):
        sums = [
            sp.Add(*(same * c[k] + opposite * c[3 - k] for same, opposite, c in tables)) for k in range(4)
        ]
        return from_corners([tidy(corner) for corner in sums], conditions)
    sides = []
    for k, direction in enumerate((1, -1)):
        parts = [
            (w, n._sides[j])
            for same, opposite, n in terms
            for w, j in ((same, k), (opposite, 1 - k))
            if w != 0
        ]
        unbounded = sp.Or(*(holds(w, "nonzero") for w, side in parts if side.first in INFINITIES))
        sides.append(weighted_sum(parts, direction, unbounded))
    return from_sides(sides[0], sides[1], conditions)  # type: ignore[return-value]


def from_corners(corners: Sequence[Expr], conditions: Boolean = S.true) -> FuzzyNumber:
    a, b, c, d = corners
    kind, kept = (Triangular, (a, b, d)) if b == c else (Trapezoidal, corners)
    return kind._from_corners(kept, conditions)


def from_sides(lower: Side, upper: Side, conditions: Boolean = S.true) -> FuzzySet:
    """Valid sides, as the simplest kind that holds them."""
    plain: FuzzySet = FuzzySet._from_sides(lower, upper, conditions)
    if plain.height != 1 or lower.last in INFINITIES:
        return plain
    if plain._corners:
        return from_corners(plain._corners, conditions)
    made: FuzzySet = (PiecewiseLinear if plain._is_linear else Parametric)._from_sides(
        lower, upper, conditions
    )
    return made


_ONE = from_corners([S.One] * 4)
