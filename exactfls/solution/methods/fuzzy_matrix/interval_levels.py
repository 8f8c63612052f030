"""A system with fuzzy coefficients, as one interval system at each level.

Its entries are quantities that stand once, so the search for quantities finds its bounds. Two methods of
interval systems take over where ``engines`` says that they do better.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, lru_cache, partial

import sympy as sp
from sympy import Expr, S

from ....errors import FLSError, InputError, NotRationalError, SingularMatrixError
from ....fuzzy import (
    AS_THEY_ARE,
    Coefficient,
    Cornered,
    FuzzyNumber,
    OneSided,
    Straightening,
    from_corners,
    has_straight_rational_sides,
)
from ....fuzzy.one_sided import half_line
from ....geometry import Ends, IntervalSystem, RohnPoints, Vector
from ....linalg import as_entry, as_row, formula_of, solver_for
from ....machinery import costs
from ....machinery.budget import one_question, require_within
from ....machinery.failures import remembers_failure
from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ....notation import point
from ....scalars import INFINITIES, End, as_fraction, brief
from ....sides import Side, common_ranges
from ....system import FuzzyLinearSystem
from ....tight_bounds.by_levels import LevelSearch, naming_enclosures, place_name, point_at_bound
from ...shared.greatest import range_side
from .engines import Engine, Wanted, engine_for
from .real_intervals import height_of, real_intervals
from .rohn_formulas import LevelFormulas


class IntervalLevels:
    def __init__(self, system: FuzzyLinearSystem, search: LevelSearch) -> None:
        self.system, self._rank, self._search = system, search.rank, search
        self.at = lru_cache(maxsize=16)(self._interval_system)
        self.exact_at = lru_cache(maxsize=16)(self._with_any_ends)

    def _interval_system(self, level: Expr, straightening: Straightening = AS_THEY_ARE) -> IntervalSystem:
        """For the straightened numbers, at a level of theirs."""
        count, width = self.system.shape
        require_within("work", costs.ENTRY * count * width, "the size of the interval system")
        rows = []
        for i in range(count):
            row = [_NOTHING] * width
            for j, entry in self.system.coefficients(i).items():
                straight = straightening.straightened(entry) if isinstance(entry, FuzzyNumber) else entry
                row[j] = _ends(straight, level, i, j, width)
            rows.append(row)
        right = [
            _ends(straightening.straightened(u), level, i, width, width) for i, u in enumerate(self.system.b)
        ]
        return IntervalSystem(rows, right, is_plain=not self.system.has_inequalities)

    def _with_any_ends(self, level: Expr) -> IntervalSystem:
        if rational := self.rational_at(level):
            return rational
        in_matrix = (number for row in self.system.fuzzy_rows.values() for number in row.values())
        if self.system.parameters or any(number.cut_at(level).has(*INFINITIES) for number in in_matrix):
            return self.at(level)  # It raises, and names the entry.
        return real_intervals(self.system, lambda number: number.cut_at(level))

    @cached_property
    @remembers_failure
    def height(self) -> Expr:
        if self._rank == self.system.shape[0] or not self.exact_at(S.One).is_empty:
            return S.One
        if not self._is_straight:
            raise InputError(
                "the equations conflict at level 1, and with fuzzy coefficients a lower height needs "
                "rational entries with straight sides; use S.cut(level).is_empty or S.possibility(x)"
            )
        straightening = self.system.straightening
        with progress("finding the height"), one_question("the work for the height"):
            return straightening.level(height_of(self.system, cache(straightening.straightened)))

    def rational_at(self, level: Expr) -> IntervalSystem | None:
        try:
            return self.at(level)
        except NotRationalError:
            return None

    def regular(self) -> RohnPoints:
        if rohn := self.at(S.Zero).rohn:
            return rohn
        raise self._no_formulas()

    def _no_formulas(self) -> FLSError:
        count, width = self.system.shape
        mend = "use a number for the level"
        if self.system.has_inequalities:
            return InputError(
                f"with fuzzy coefficients and inequalities, no vertices in alpha are found; {mend}"
            )
        reason = "its support holds a singular matrix" if count == width else f"it is {count} x {width}"
        return SingularMatrixError(
            f"formulas in alpha need a square, regular A, but {reason}; {mend}", self._rank
        )

    def is_connected(self, level: Expr) -> bool:
        """True if A is regular there. Then a range holds all that lies between its ends."""
        if not self.system.is_square or self._rank < self.system.shape[0]:
            return False
        if intervals := self.rational_at(level):
            return intervals.rohn is not None
        return self._search.is_connected(level)

    @remembers_failure
    def greatest_level(self, weights: Sequence[Expr], low: Expr, high: Expr) -> Expr:
        """At which weights·x is from ``low`` to ``high``: the height, with that as one more row."""
        system, count = self.system, self.system.shape[0]
        if (low, high) == (-sp.oo, sp.oo):
            return self.height
        rows = [[system.coefficients(i).get(j, 0) for j in range(len(weights))] for i in range(count)]
        wanted = half_line(low, high) or from_corners([low, low, high, high])
        larger = FuzzyLinearSystem([*rows, weights], [*system.b, wanted], variables=system.variables)
        return IntervalLevels(larger, LevelSearch(larger, solver_for(larger.matrix).rank)).height

    @cached_property
    def _is_straight(self) -> bool:
        straight = map(self.system.straightening.straightened, self.system.numbers)
        return all(map(has_straight_rational_sides, straight)) and self.system.matrix.is_rational

    @cached_property
    def formulas(self) -> LevelFormulas:
        """They are in the level of the straightened numbers."""
        widest, straightening = self.regular(), self.system.straightening
        numbers = list(map(straightening.straightened, self.system.numbers))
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
        return self.system.shape[1] <= 3 and self._is_straight and not self.system.has_inequalities

    def engine_at(self, objectives: Sequence[Sequence[Expr]], level: Expr) -> Engine:
        if not all(weight.is_Rational for weights in objectives for weight in weights):
            return Engine.SEARCH
        if not self.system.is_square:
            return Engine.INTERVAL_SYSTEM
        if (intervals := self.rational_at(level)) is None:
            return Engine.SEARCH
        return engine_for(intervals, list(map(_as_vector, objectives)), Wanted.BOUNDS)

    @remembers_failure
    def extents(self, objectives: Sequence[Sequence[Expr]], level: Expr) -> list[sp.Tuple]:
        """For a cut that is not empty."""
        if self.engine_at(objectives, level) is Engine.SEARCH:
            return self._search.extents(objectives, level)
        with naming_enclosures():
            found = self.exact_at(level).extents(list(map(_as_vector, objectives)))
        return [point(map(formula_of, ends)) for ends in found]

    def extreme_point(self, weights: Sequence[Expr], way: End, level: Expr) -> sp.Tuple | None:
        """For a cut that is not empty."""
        if self.engine_at([weights], level) is Engine.SEARCH:
            return point_at_bound(self._search, weights, way, level)
        found = self.exact_at(level).extreme_point(_as_vector([way * weight for weight in weights]))
        return None if found is None else point(map(formula_of, found))

    def extent(self, weights: Sequence[Expr], level: Expr) -> sp.Tuple:
        if self._rank < self.system.shape[0] and self.exact_at(level).is_empty:
            return S.EmptySet
        (ends,) = self.extents([weights], level)
        return ends

    @remembers_failure
    def side(self, weights: Sequence[Expr], way: End, start: Expr = S.Zero, end: Expr = S.One) -> Side:
        if self.system.has_inequalities:
            return range_side(self.system, as_row(enumerate(weights)), way)
        if not self.system.is_square or self._rank < self.system.shape[0]:
            raise self._no_formulas()
        if self._is_straight and all(weight.is_Rational for weight in weights):
            rational = list(map(as_fraction, weights))
            wanted = Wanted.FORMULAS if (start, end) == (0, 1) else Wanted.SHORT_FORMULAS
            if engine_for(self.at(S.Zero), [rational], wanted) is Engine.INTERVAL_SYSTEM:
                return self.system.straightening.side(self.formulas.side(rational, way))
        return self._search.side(weights, way, start, end)


def _as_vector(weights: Sequence[Expr]) -> Vector:
    return list(map(as_entry, weights))


_NOTHING: Ends = Fraction(0), Fraction(0)


def _ends(entry: Coefficient, level: Expr, i: int, j: int, width: int) -> Ends:
    if isinstance(entry, Cornered) and entry.plain_corners and level.is_Rational:
        return entry.plain_cut(level.p, level.q)
    if isinstance(entry, FuzzyNumber):
        low, high = entry.cut_at(level).args
    elif isinstance(entry, (int, Fraction)):
        return Fraction(entry), Fraction(entry)
    else:
        low = high = entry
    if isinstance(entry, OneSided) and (low.is_Rational or high.is_Rational):
        return (as_fraction(low), math.inf) if low.is_Rational else (-math.inf, as_fraction(high))  # type: ignore[return-value]
    if not (low.is_Rational and high.is_Rational):
        raise NotRationalError(
            f"{place_name(i, j, width)} is not rational at level {brief(level)}, which this needs with fuzzy "
            "coefficients; use bounds(), extreme_points(unknown) or a marginal"
        )
    return as_fraction(low), as_fraction(high)
