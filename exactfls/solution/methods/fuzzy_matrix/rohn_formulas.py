"""Rohn's points as rational functions of α, for straight sides and a matrix that is regular at level 0.

While the entries are linear in α and the signs z of x_y hold, x_y solves one corner system (y, z), so by
Cramer's rule it is a quotient of polynomials of degree n at most. Every corner system gives a solution, and
the best y gives the bound. So a side of a marginal is the upper envelope of those quotients. Each break is a
root of a polynomial, isolated exactly.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import chain, pairwise
from math import gcd
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ....geometry import IntervalSystem, Line, RohnPoints, SignVector
from ....linalg import DenseSystem, common_denominator, sparse_row
from ....linalg.integers import backend
from ....machinery import costs
from ....machinery.budget import Budget, require_within
from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ....notation import point
from ....scalars import End, alpha, as_fraction, compare
from ....sides import ROOT_VARIABLE, Piece, Side, at_level, in_order
from ....sides.envelope import Choice, Quotient, partition, upper_envelope


class Quotients(NamedTuple):
    """The numerators of a point's coordinates, over a denominator that is positive on its range of levels."""

    tops: tuple[sp.Poly, ...]
    bottom: sp.Poly


_WORK = "the work for formulas in alpha (cuts at numbers need less)"


def cost_of_a_track(points: RohnPoints) -> int:
    """What the formulas of one point count against the ``work`` limit, at least."""
    return points.size * (4 * points.cost + 8 * costs.POLYNOMIAL)


def _cramers_polynomials(rows: Sequence[Sequence[Line]], levels: Sequence[Fraction]) -> Quotients:
    """The solution of [A | b] by Cramer's rule. Its polynomials are fixed by their values at n + 1 levels.

    The determinant must keep its sign at those levels. Columns are cleared of denominators, and a level p/q
    scales every entry by q, so all the work is on integers.
    """
    size = len(rows)
    cleared = [common_denominator(chain(*column)) for column in zip(*rows)]
    *column_scales, right_scale = (column.denominator for column in cleared)
    values = []
    for p, q in map(Fraction.as_integer_ratio, levels):
        *columns, right = (
            [offset * q + slope * p for offset, slope in zip(lines[::2], lines[1::2])] for lines, _ in cleared
        )
        matrix = [list(row) for row in zip(*columns)]
        x, divisor = backend.solve_one(matrix, right)
        determinant = DenseSystem(list(map(sparse_row, matrix)), size).determinant
        tops = (value * determinant // divisor * scale for value, scale in zip(x, column_scales))
        values.append([*tops, determinant * right_scale])
    powers = [[t.numerator**k * t.denominator ** (size - k) for k in range(size + 1)] for t in levels]
    coefficients, _ = backend.solve_many(powers, values)
    content = gcd(*chain(*coefficients))
    *polynomials, bottom = (
        sp.Poly([c // content for c in reversed(column)], ROOT_VARIABLE) for column in zip(*coefficients)
    )
    return Quotients(tuple(polynomials), bottom)


class _LinearRange:
    """A range of levels on which every entry is linear."""

    def __init__(
        self, start: Expr, end: Expr, at: Callable[[Expr], IntervalSystem], widest: RohnPoints
    ) -> None:
        self.start, self.end, self._widest = start, end, widest
        # Not at the start, where a side may jump.
        self._halfway, self._at_end = at((start + end) / 2), at(end)
        self._at = lru_cache(maxsize=64)(self._points_at)
        self._corners: dict[tuple[SignVector, SignVector], Quotients] = {}
        self._tracks: dict[SignVector, list[Choice[Quotients]]] = {}

    def _line(self, halfway: Fraction, at_end: Fraction) -> Line:
        slope = 2 * (at_end - halfway) / as_fraction(self.end - self.start)
        return Line(offset=at_end - slope * as_fraction(self.end), slope=slope)

    @cached_property
    def _lines(self) -> list[list[tuple[Line, ...]]]:
        """The rows with b behind them, and for each entry the lines of its two ends."""
        halfway, at_end = (
            [[*row, ends] for row, ends in zip(system.rows, system.right)]
            for system in (self._halfway, self._at_end)
        )
        return [[tuple(map(self._line, *entry)) for entry in zip(*rows)] for rows in zip(halfway, at_end)]

    def _points_at(self, level: Expr) -> RohnPoints:
        t = as_fraction(level)
        rows = [[(low.at(t), high.at(t)) for low, high in row] for row in self._lines]
        return RohnPoints([row[:-1] for row in rows], [row[-1] for row in rows], signs=None)

    def _corner(self, y: SignVector, z: SignVector, budget: Budget) -> Quotients:
        """An entry of A takes its lower end where yᵢ and zⱼ agree, and b counts as a column with z = −1."""
        if (y, z) not in self._corners:
            size = len(y)
            budget.spend(4 * (size + 1) * self._widest.cost + 4 * costs.POLYNOMIAL * size)
            rows = [
                [low if row_sign == sign else high for (low, high), sign in zip(row, (*z, -1))]
                for row, row_sign in zip(self._lines, y)
            ]
            start, end = as_fraction(self.start), as_fraction(self.end)
            levels = [start + (end - start) * k / size for k in range(size + 1)]
            self._corners[y, z] = _cramers_polynomials(rows, levels)
        return self._corners[y, z]

    def track(self, y: SignVector, budget: Budget) -> list[Choice[Quotients]]:
        """The formulas of x_y. They change where a coordinate passes 0."""

        def choose(level: Expr) -> tuple[Quotients, list[sp.Poly]]:
            corner = self._corner(y, self._at(level).accord(y, budget), budget)
            return corner, [corner.tops[j] for j in self._halfway.wide]

        if y not in self._tracks:
            self._tracks[y] = partition(self.start, self.end, choose)
        return self._tracks[y]

    def greatest(self, weights: Sequence[Fraction], budget: Budget) -> list[Choice[Quotient]]:
        whole, scale = common_denominator(weights)
        candidates = self._widest.candidates(weights, budget)
        require_within("work", len(candidates) * cost_of_a_track(self._widest), _WORK)
        corners = dict.fromkeys(part.chosen for y in candidates for part in self.track(y, budget))
        sums = (
            Quotient(sum((top * w for top, w in zip(tops, whole) if w), bottom * 0), bottom * scale)
            for tops, bottom in corners
        )
        rivals = list(dict.fromkeys(sums))
        return upper_envelope(
            rivals, self.start, self.end, partial(budget.spend, costs.POLYNOMIAL * len(rivals) * len(weights))
        )


class LevelFormulas:
    def __init__(
        self, ranges: Iterable[tuple[Expr, Expr]], at: Callable[[Expr], IntervalSystem], widest: RohnPoints
    ) -> None:
        self._widest = widest
        self._slabs = [_LinearRange(start, end, at, widest) for start, end in ranges]

    def side(self, weights: Sequence[Fraction], way: End) -> Side:
        """One end of the range of weights·x, at every level."""
        pieces, budget = [], Budget(_WORK)
        with progress("finding formulas in alpha"):
            for slab in self._slabs:
                last = None
                for part in slab.greatest([way * w for w in weights], budget):
                    top, bottom = part.chosen
                    formula = Quotient(way * top, bottom).formula(part.start, part.end)
                    goes_on = last is not None and formula.has(alpha)  # Within a slab there is no jump.
                    first = last if goes_on else at_level(formula, part.start)
                    last = at_level(formula, part.end)
                    pieces.append(Piece(part.start, part.end, formula, first, last))
        return Side.joined(pieces, way)

    def points(self) -> Iterator[Choice[list[sp.Tuple]]]:
        """Each range of levels on which every point is one formula, with those formulas."""
        count, budget = 2 ** len(self._widest.free), Budget(_WORK)
        require_within("work", count * cost_of_a_track(self._widest), _WORK)
        for slab in self._slabs:
            tracks = [slab.track(self._widest.numbered(k + 1), budget) for k in range(count)]
            corners = dict.fromkeys(part.chosen for track in tracks for part in track)
            budget.spend(len(corners) * 3 * costs.POLYNOMIAL * self._widest.size)
            places = {
                corner: point(
                    Quotient(top, corner.bottom).formula(slab.start, slab.end) for top in corner.tops
                )
                for corner in corners
            }
            breaks = in_order([slab.start, *(part.end for track in tracks for part in track)])
            budget.spend(len(breaks) * costs.FORMULA * count)
            for start, end in pairwise(breaks):
                parts = (next(part for part in track if compare(end, part.end) <= 0) for track in tracks)
                yield Choice(start, end, list(dict.fromkeys(places[part.chosen] for part in parts)))
