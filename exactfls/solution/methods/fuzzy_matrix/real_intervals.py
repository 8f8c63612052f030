"""Interval systems whose ends are not rational: at an irrational level, or with the level as a symbol.

The second kind gives the exact height. Its programs are solved with the signs that hold at one level. Their
verdict then holds as far as no polynomial whose sign was asked for has a root.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

import sympy as sp
from sympy import Expr, S

from ....fuzzy import Coefficient, FuzzyNumber
from ....geometry import IntervalSystem
from ....linalg import Number, OrderedField
from ....polynomials import Polynomial
from ....scalars import alpha, as_expr, as_fraction, sign
from ....sides import ROOT_VARIABLE, common_ranges
from ....sides.envelope import partition
from ....system import FuzzyLinearSystem

# After so many, few roots but the height itself are left in the range.
_HALVINGS = 16


def real_intervals(
    system: FuzzyLinearSystem,
    ends_of: Callable[[FuzzyNumber], Sequence[Expr]],
    field: OrderedField | None = None,
) -> IntervalSystem:
    def pair(entry: Coefficient) -> Sequence[Expr]:
        return ends_of(entry) if isinstance(entry, FuzzyNumber) else [as_expr(entry)] * 2

    count, width = system.shape
    augmented = (system.coefficients(i) | {width: system.b[i]} for i in range(count))
    given = [{j: pair(entry) for j, entry in row.items()} for row in augmented]
    number = (field or OrderedField(end for row in given for ends in row.values() for end in ends)).bound
    rows: list[list[tuple[Number, Number]]] = [[(0, 0)] * (width + 1) for _ in given]
    for row, entries in zip(rows, given):
        for j, (low, high) in entries.items():
            row[j] = number(low), number(high)
    return IntervalSystem([row[:-1] for row in rows], [row[-1] for row in rows], is_plain=False)


class _NearALevel(OrderedField):
    """Quotients of polynomials in alpha, with the signs that they have at one level."""

    def __init__(self, level: Fraction) -> None:
        super().__init__([alpha])
        self._level = level
        self.asked: dict[Polynomial, int] = {}

    def sign_of(self, polynomial: Polynomial) -> int:
        if polynomial not in self.asked:
            value = sum(weight * self._level**power for (power,), weight in polynomial.terms.items())
            self.asked[polynomial] = sign(as_expr(value))
        return self.asked[polynomial]


def height_of(system: FuzzyLinearSystem, straightened: Callable[[FuzzyNumber], FuzzyNumber]) -> Expr:
    """In the level of the straightened numbers. The cut at level 1 is empty."""

    def has_points(level: Expr) -> bool:
        return not real_intervals(system, lambda number: straightened(number).cut_at(level)).is_empty

    if not has_points(S.Zero):
        return S.Zero
    ranges = common_ranges(side for number in system.numbers for side in straightened(number).sides)
    low, high = next((start, end) for start, end in ranges if not has_points(end))
    formulas = partial(_formulas_up_to, high, straightened)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if has_points(middle) else (low, middle)

    def verdict(level: Expr) -> tuple[bool, list[sp.Poly]]:
        field = _NearALevel(as_fraction(level))
        is_empty = real_intervals(system, formulas, field).is_empty
        return is_empty, [sp.Poly.from_dict(one.terms, ROOT_VARIABLE) for one in field.asked if one]

    return next((part.start for part in partition(low, high, verdict) if part.chosen), high)


def _formulas_up_to(
    top: Expr, straightened: Callable[[FuzzyNumber], FuzzyNumber], number: FuzzyNumber
) -> list[Expr]:
    return [side.piece_at(top).formula for side in straightened(number).sides]
