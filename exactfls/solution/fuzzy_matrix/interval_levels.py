"""A system with fuzzy coefficients, as one interval system at each level.

Its entries are quantities that stand once, so the search for quantities finds its bounds. Two methods of
interval systems take over where ``engines`` says that they do better.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

import sympy as sp
from sympy import Expr, S

from ...errors import InputError, SingularMatrixError
from ...fuzzy import FuzzyNumber
from ...geometry import Ends, IntervalSystem, RohnPoints
from ...machinery.budget import require_within
from ...notation import point
from ...scalars import as_expr, as_fraction, brief
from ...searching.levels import QuantityLevels
from ...sides import Side, common_ranges
from ...system import Coefficient, FuzzyLinearSystem, place_name
from ..any_shape.hypograph import has_straight_rational_sides
from .engines import Engine, Wanted, engine_for
from .rohn_formulas import LevelFormulas


class NotRationalError(InputError):
    """The call needs rational ends at this level."""


class IntervalLevels:
    def __init__(self, system: FuzzyLinearSystem, rank: int) -> None:
        self.system, self._rank = system, rank
        self.at = lru_cache(maxsize=16)(self._interval_system)
        self.search = QuantityLevels(system, rank)

    def _interval_system(self, level: Expr) -> IntervalSystem:
        count, width = self.system.shape
        require_within("work", 20 * count * width, "the size of the interval system")
        rows = []
        for i in range(count):
            row = [_NOTHING] * width
            for j, entry in self.system.coefficients(i).items():
                row[j] = _ends(entry, level, i, j, width)
            rows.append(row)
        return IntervalSystem(rows, [_ends(u, level, i, width, width) for i, u in enumerate(self.system.b)])

    def rational_at(self, level: Expr) -> IntervalSystem | None:
        try:
            return self.at(level)
        except NotRationalError:
            return None

    def regular(self) -> RohnPoints:
        if rohn := self.at(S.Zero).rohn:
            return rohn
        raise self._no_formulas()

    def _no_formulas(self) -> SingularMatrixError:
        return SingularMatrixError(
            "formulas in alpha need a square A whose support holds no singular matrix; "
            "use a number for the level",
            self._rank,
        )

    @cached_property
    def _is_straight(self) -> bool:
        return all(map(has_straight_rational_sides, self.system.numbers)) and self.system.matrix.is_rational

    @cached_property
    def formulas(self) -> LevelFormulas:
        widest, numbers = self.regular(), self.system.numbers
        if not self._is_straight:
            raise InputError(
                "with fuzzy coefficients, vertices in alpha need piecewise-linear rational entries; "
                "use bounds(), or a number for the level"
            )
        bent = [number for number in numbers if not number.trapezoid] or numbers[:1]
        return LevelFormulas(common_ranges(side for number in bent for side in number.sides), self.at, widest)

    @property
    def has_cheap_formulas(self) -> bool:
        return self.system.shape[1] <= 3 and self._is_straight

    def extents(self, objectives: Sequence[Sequence[Expr]], level: Expr) -> list[sp.Tuple]:
        """For a cut that is not empty."""
        intervals = self.rational_at(level)
        if intervals is None or not all(weight.is_Rational for weights in objectives for weight in weights):
            return self.search.extents(objectives, level)
        rational = [[int(w) if w.is_Integer else as_fraction(w) for w in weights] for weights in objectives]
        if engine_for(intervals, rational, Wanted.BOUNDS) is Engine.SEARCH:
            return self.search.extents(objectives, level)
        return [point(map(as_expr, ends)) for ends in intervals.extents(rational)]

    def extent(self, weights: Sequence[Expr], level: Expr) -> sp.Tuple:
        if self._rank < self.system.shape[0] and self.at(level).is_empty:
            return S.EmptySet
        (ends,) = self.extents([weights], level)
        return ends

    def side(self, weights: Sequence[Expr], direction: int, start: Expr = S.Zero, end: Expr = S.One) -> Side:
        if self.system.shape != (self._rank, self._rank):
            raise self._no_formulas()
        if self._is_straight and all(weight.is_Rational for weight in weights):
            rational = list(map(as_fraction, weights))
            wanted = Wanted.FORMULAS if (start, end) == (0, 1) else Wanted.SHORT_FORMULAS
            if engine_for(self.at(S.Zero), [rational], wanted) is Engine.INTERVAL_SYSTEM:
                return self.formulas.side(rational, direction)
        return self.search.side(weights, direction, start, end)


_NOTHING: Ends = Fraction(0), Fraction(0)


def _ends(entry: Coefficient, level: Expr, i: int, j: int, width: int) -> Ends:
    if isinstance(entry, (int, Fraction)):
        return Fraction(entry), Fraction(entry)
    low, high = entry.cut_at(level) if isinstance(entry, FuzzyNumber) else (entry, entry)
    if not (low.is_Rational and high.is_Rational):
        raise NotRationalError(
            f"{place_name(i, j, width)} is not rational at level {brief(level)}, which this needs with fuzzy "
            "coefficients; for a square A, use bounds(), extremes(unknown), vertices() or a marginal"
        )
    return as_fraction(low), as_fraction(high)
