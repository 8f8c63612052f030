"""A system with fuzzy coefficients, as one interval system at each level.

Its entries are quantities that stand once, so the search for quantities finds its bounds. Two methods of
interval systems take over where ``engines`` says that they do better.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache, partial

import sympy as sp
from sympy import Expr, S

from ...errors import InputError, SingularMatrixError
from ...fuzzy import AS_THEY_ARE, Coefficient, Cornered, FuzzyNumber, Straightening
from ...geometry import Ends, IntervalSystem, RohnPoints, Vector
from ...machinery.budget import require_within
from ...machinery.failures import remembers_failure
from ...notation import point
from ...scalars import as_expr, as_fraction, brief
from ...sides import Side, common_ranges
from ...system import FuzzyLinearSystem
from ...tight_bounds.by_levels import LevelSearch, naming_enclosures, place_name
from ..any_shape.hypograph import has_straight_rational_sides
from .engines import Engine, Wanted, engine_for
from .rohn_formulas import LevelFormulas


class NotRationalError(InputError):
    """The call needs rational ends at this level."""


class IntervalLevels:
    def __init__(self, system: FuzzyLinearSystem, search: LevelSearch) -> None:
        self.system, self._rank, self._search = system, search.rank, search
        self.at = lru_cache(maxsize=16)(self._interval_system)

    def _interval_system(self, level: Expr, straightening: Straightening = AS_THEY_ARE) -> IntervalSystem:
        """For the twins of the fuzzy numbers, at a level of theirs."""
        count, width = self.system.shape
        require_within("work", 20 * count * width, "the size of the interval system")
        rows = []
        for i in range(count):
            row = [_NOTHING] * width
            for j, entry in self.system.coefficients(i).items():
                twin = straightening.twin(entry) if isinstance(entry, FuzzyNumber) else entry
                row[j] = _ends(twin, level, i, j, width)
            rows.append(row)
        right = map(straightening.twin, self.system.b)
        return IntervalSystem(rows, [_ends(u, level, i, width, width) for i, u in enumerate(right)])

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
        twins = map(self.system.straightening.twin, self.system.numbers)
        return all(map(has_straight_rational_sides, twins)) and self.system.matrix.is_rational

    @cached_property
    def formulas(self) -> LevelFormulas:
        """They are in the level of the twins."""
        widest, straightening = self.regular(), self.system.straightening
        numbers = list(map(straightening.twin, self.system.numbers))
        if not self._is_straight:
            raise InputError(
                "with fuzzy coefficients, vertices in alpha need piecewise-linear rational entries; "
                "use bounds(), or a number for the level"
            )
        bent = [number for number in numbers if not number.trapezoid] or numbers[:1]
        at = partial(self._interval_system, straightening=straightening)
        return LevelFormulas(common_ranges(side for number in bent for side in number.sides), at, widest)

    @property
    def has_cheap_formulas(self) -> bool:
        return self.system.shape[1] <= 3 and self._is_straight

    def engine_at(self, objectives: Sequence[Sequence[Expr]], level: Expr) -> Engine:
        intervals = self.rational_at(level)
        if intervals is None or not all(weight.is_Rational for weights in objectives for weight in weights):
            return Engine.SEARCH
        return engine_for(intervals, list(map(_as_vector, objectives)), Wanted.BOUNDS)

    @remembers_failure
    def extents(self, objectives: Sequence[Sequence[Expr]], level: Expr) -> list[sp.Tuple]:
        """For a cut that is not empty."""
        if self.engine_at(objectives, level) is Engine.SEARCH:
            return self._search.extents(objectives, level)
        with naming_enclosures():
            return [
                point(map(as_expr, ends))
                for ends in self.at(level).extents(list(map(_as_vector, objectives)))
            ]

    def extent(self, weights: Sequence[Expr], level: Expr) -> sp.Tuple:
        if self._rank < self.system.shape[0] and self.at(level).is_empty:
            return S.EmptySet
        (ends,) = self.extents([weights], level)
        return ends

    @remembers_failure
    def side(self, weights: Sequence[Expr], direction: int, start: Expr = S.Zero, end: Expr = S.One) -> Side:
        if self.system.shape != (self._rank, self._rank):
            raise self._no_formulas()
        if self._is_straight and all(weight.is_Rational for weight in weights):
            rational = list(map(as_fraction, weights))
            wanted = Wanted.FORMULAS if (start, end) == (0, 1) else Wanted.SHORT_FORMULAS
            if engine_for(self.at(S.Zero), [rational], wanted) is Engine.INTERVAL_SYSTEM:
                return self.system.straightening.side(self.formulas.side(rational, direction))
        return self._search.side(weights, direction, start, end)


def _as_vector(weights: Sequence[Expr]) -> Vector:
    return [int(weight) if weight.is_Integer else as_fraction(weight) for weight in weights]


_NOTHING: Ends = Fraction(0), Fraction(0)


def _ends(entry: Coefficient, level: Expr, i: int, j: int, width: int) -> Ends:
    if level is S.Zero and isinstance(entry, Cornered) and entry.plain_corners:
        return _as_fraction(entry.plain_corners[0]), _as_fraction(entry.plain_corners[-1])
    if isinstance(entry, FuzzyNumber):
        low, high = entry.cut_at(level).args
    elif isinstance(entry, (int, Fraction)):
        return Fraction(entry), Fraction(entry)
    else:
        low = high = entry
    if not (low.is_Rational and high.is_Rational):
        raise NotRationalError(
            f"{place_name(i, j, width)} is not rational at level {brief(level)}, which this needs with fuzzy "
            "coefficients; for a square A, use bounds(), extremes(unknown), vertices() or a marginal"
        )
    return as_fraction(low), as_fraction(high)


def _as_fraction(value: int | Fraction) -> Fraction:
    return Fraction(value) if isinstance(value, int) else value
