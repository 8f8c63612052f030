"""A system with fuzzy coefficients, as one interval system at each level."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

import sympy as sp
from sympy import Expr, S

from ..budget import require_within
from ..errors import InputError, SingularMatrixError
from ..fuzzy import FuzzyNumber
from ..geometry import Ends, IntervalSystem, RohnPoints
from ..notation import point
from ..scalars import as_expr, as_fraction, brief
from ..sides import Side, common_ranges
from ..system import Coefficient, FuzzyLinearSystem
from .hypograph import has_straight_rational_sides
from .level_formulas import LevelFormulas

WHAT_WORKS = (
    "With fuzzy coefficients, possibility, explain, membership, inequalities and crisp always work; a cut at "
    "one level needs rational ends there; and formulas in alpha need piecewise-linear rational entries"
)


class IntervalLevels:
    def __init__(self, system: FuzzyLinearSystem, rank: int) -> None:
        self.system, self._rank = system, rank
        self.at = lru_cache(maxsize=16)(self._interval_system)

    def _interval_system(self, level: Expr) -> IntervalSystem:
        count, width = self.system.shape
        require_within("work", 20 * count * width, "the size of the interval system")
        rows = []
        for i in range(count):
            row = self.system.coefficients(i)
            rows.append([_ends(row.get(j, 0), level, f"A[{i}][{j}]") for j in range(width)])
        return IntervalSystem(rows, [_ends(u, level, f"b[{i}]") for i, u in enumerate(self.system.b)])

    def regular(self) -> RohnPoints:
        if rohn := self.at(S.Zero).rohn:
            return rohn
        raise SingularMatrixError(
            "marginals and formulas in alpha need a square A whose support holds no singular matrix; "
            "use S.cut(level).bounds() or S.cut(level).parts() at a number",
            self._rank,
        )

    @cached_property
    def formulas(self) -> LevelFormulas:
        widest, numbers = self.regular(), self.system.numbers
        if not all(map(has_straight_rational_sides, numbers)):
            raise InputError(f"an entry has a curved side. {WHAT_WORKS}")
        bent = [number for number in numbers if not number.trapezoid] or numbers[:1]
        return LevelFormulas(common_ranges(side for number in bent for side in number.sides), self.at, widest)

    @property
    def has_cheap_formulas(self) -> bool:
        return self.system.shape[1] <= 3 and all(map(has_straight_rational_sides, self.system.numbers))

    def extent(self, weights: Sequence[Expr], level: Expr) -> sp.Tuple:
        (ends,) = self.at(level).extents([list(map(as_fraction, weights))])
        return point(map(as_expr, ends))

    def side(self, weights: Sequence[Expr], direction: int) -> Side:
        return self.formulas.side(list(map(as_fraction, weights)), direction)


def _ends(entry: Coefficient, level: Expr, place: str) -> Ends:
    if isinstance(entry, (int, Fraction)):
        return Fraction(entry), Fraction(entry)
    low, high = entry.cut_at(level) if isinstance(entry, FuzzyNumber) else (entry, entry)
    if not (low.is_Rational and high.is_Rational):
        raise InputError(f"{place} is not rational at level {brief(level)}. {WHAT_WORKS}")
    return as_fraction(low), as_fraction(high)
