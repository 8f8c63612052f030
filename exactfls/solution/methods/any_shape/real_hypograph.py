"""All cuts at once, for trapezoids whose corners or coefficients are irrational.

The points (x, α) form one polyhedron, so the height is one linear program, in any field. A side of a marginal
is an edge of its shadow: each chord is pushed outward until it touches, and is kept if it does not move.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import sympy as sp
from sympy import Expr, S

from ....fuzzy import Cornered, limit_and_direction
from ....geometry.polyhedra.moving import CrispProgram
from ....linalg import Entry, row_times, sparse_row
from ....machinery.metering import WHOLE, metered
from ....notation import point
from ....scalars import ENDS, INFINITIES, LOWER, End, compare, tidy
from ....sides import Piece, Side
from ....system import FuzzyLinearSystem
from ...shared.greatest import Outcome, solved
from ...shared.scenarios import Scenario

#: A level, and the value of a linear form there.
_Corner = tuple[Expr, Expr]
_LEVELS = S.Zero, S.One


def has_only_trapezoids(system: FuzzyLinearSystem) -> bool:
    return not system.parameters and all(isinstance(limit_and_direction(u)[0], Cornered) for u in system.b)


def _outward(weights: Sequence[Expr], way: End) -> dict[int, Expr]:
    return {j: way * weight for j, weight in enumerate(weights) if weight != 0}


class RealHypograph:
    """It finds the ranges of a ``SearchedSet``."""

    has_cheap_formulas = True

    def __init__(self, system: FuzzyLinearSystem) -> None:
        self._width = system.shape[1]
        self._rows: list[Mapping[int, Entry]] = []
        self._ends, self._sources = [], []
        for way in ENDS:
            for i, (row, number) in enumerate(zip(system.matrix.rows, system.b)):
                foot, top = way.of(number.support), way.of(number.core)
                if top not in INFINITIES:
                    self._rows.append({**row, self._width: foot - top})
                    self._ends.append((foot, sp.oo) if way is LOWER else (-sp.oo, foot))
                    self._sources.append(i)
        summit = self._greatest({self._width: 1}, *_LEVELS)
        self.height = tidy(summit.value) if summit.point else S.Zero
        self.conflicts = summit.rows
        #: None if there is no point at any level.
        self.best_point = [tidy(x) for x in summit.point[:-1]] or None

    def _greatest(self, objective: Mapping[int, Entry], low: Expr, high: Expr) -> Outcome:
        """Between two levels."""
        rows, ends = [*self._rows, {self._width: 1}], [*self._ends, (low, high)]
        return solved(Scenario(CrispProgram(rows, ends, objective, self._width + 1), self._sources))

    def extent(self, weights: Sequence[Expr], level: Expr) -> sp.Tuple:
        """That of weights·x at a number, which needs no formula."""
        ends = [way * self._greatest(_outward(weights, way), level, level).value for way in ENDS]
        return S.EmptySet if ends[0] is sp.oo else point(map(tidy, ends))

    def is_connected(self, _level: Expr) -> bool:
        """It is; but one program finds a membership sooner than the sides would."""
        return False

    def greatest_level(self, weights: Sequence[Expr], low: Expr, high: Expr) -> Expr:
        rows, ends = [*self._rows, sparse_row(weights), {self._width: 1}], [*self._ends, (low, high), _LEVELS]
        found = solved(Scenario(CrispProgram(rows, ends, {self._width: 1}, self._width + 1), self._sources))
        return tidy(found.value) if found.point else S.Zero

    @metered("the work for formulas in alpha (cuts at numbers need less)", 2 * WHOLE)
    def side(self, weights: Sequence[Expr], way: End, _start: Expr = S.Zero, _end: Expr = S.One) -> Side:
        """For a hypograph that is not empty."""
        outward = _outward(weights, way)
        foot, top = ((x, tidy(self._greatest(outward, x, x).value)) for x in (S.Zero, self.height))
        is_flat = self.height == 0 or foot[1] in INFINITIES
        corners = [foot, *(() if is_flat else self._between(outward, foot, top)), top]
        pieces = (Piece.linear(a, b, way * first, way * last) for (a, first), (b, last) in pairwise(corners))
        return Side.joined(pieces, way)

    def _between(self, outward: Mapping[int, Entry], low: _Corner, high: _Corner) -> Iterator[_Corner]:
        slope = tidy((high[1] - low[1]) / (high[0] - low[0]))
        found = self._greatest({**outward, self._width: -slope}, *_LEVELS)
        if compare(found.value, low[1] - slope * low[0]) > 0:
            corner = tidy(found.point[-1]), tidy(row_times(outward, found.point))
            yield from self._between(outward, low, corner)
            yield corner
            yield from self._between(outward, corner, high)
