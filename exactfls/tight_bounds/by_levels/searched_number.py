"""A fuzzy number that needs a search. Its formulas are found on demand; cuts need none."""

from contextlib import suppress
from typing import Any, Protocol, cast

import sympy as sp
from sympy import Expr, S

from ...errors import FLSError, UnboundedError, UndefinedError
from ...fuzzy import FuzzySet, Parametric
from ...machinery.budget import little_work, one_question
from ...machinery.failures import remembers_failure
from ...machinery.keeping import cached_property
from ...machinery.kinds import make
from ...notation import point
from ...scalars import INFINITIES, LOWER, UPPER, End, compare, tidy
from ...sides import Side
from .enclosure import USUAL_RTOL, Enclosure, enclosure_of
from .search import LevelSearch
from .target import Asked
from .tightening import proved_ranges

_HALVINGS_FOR_A_LEVEL = 3
_MOST_HALVINGS = 14


class RangeFinder(Protocol):
    """What finds the range of a target: at one level, or as formulas in alpha."""

    @property
    def has_cheap_formulas(self) -> bool: ...

    @property
    def height(self) -> Expr: ...

    def extent(self, target: Any, level: Expr, /) -> sp.Tuple:
        """``EmptySet`` if the cut is empty."""

    def is_connected(self, level: Expr, /) -> bool:
        """Whether the cut is proved to be in one piece."""

    def greatest_level(self, target: Any, low: Expr, high: Expr, /) -> Expr:
        """At which the target takes a value from ``low`` to ``high``, also where the cuts have gaps."""

    def side(self, target: Any, way: End, start: Expr = S.Zero, end: Expr = S.One, /) -> Side:
        """Its pieces hold at least from ``start`` to ``end``."""


class SearchedSet(FuzzySet, kind="SearchedSet"):
    """One whose cut at level 1 is empty or unbounded, so that it is not a fuzzy number."""

    def __init__(self, ranges: RangeFinder, search: LevelSearch, asked: Asked) -> None:
        """``ranges`` may be the search itself. Where it fails, the search has the enclosures."""
        self._ranges, self._search = ranges, search
        self._target = asked.target if isinstance(asked.target, Expr) else tuple(asked.target)
        self._offset = asked.offset
        self.parameters = frozenset()

    def definition(self) -> tuple[object, ...]:
        plain = self._search.system, self._target
        return plain if self._offset == 0 else (*plain, self._offset)

    @classmethod
    def from_definition(cls, *definition: Any) -> FuzzySet:
        system, *asked = definition
        return cast(FuzzySet, make("Solution", system).method.range_of(Asked(*asked)))

    def shifted(self, offset: Expr) -> "SearchedSet":
        return type(self)(self._ranges, self._search, Asked(self._target, self._offset + offset))

    def _side(self, way: End, start: Expr = S.Zero, end: Expr = S.One) -> Side:
        return self._ranges.side(self._target, way, start, end).shifted(self._offset)

    @cached_property
    @remembers_failure
    def sides(self) -> tuple[Side, Side]:  # type: ignore[override]
        with one_question("the work for formulas in alpha (cuts at numbers need less)"):
            return self._side(LOWER), self._side(UPPER)

    @cached_property
    def has_cheap_formulas(self) -> bool:
        with suppress(FLSError), little_work():
            return self._ranges.has_cheap_formulas and bool(self.sides)
        return False

    def enclosure_so_far(self, level: Expr) -> Enclosure:
        """What the search has proved, after a little more work."""
        with little_work():
            (proved,) = proved_ranges(self._search, [self._target], level, USUAL_RTOL)
        return enclosure_of(proved.shifted(self._offset), USUAL_RTOL)

    @property
    def height(self) -> Expr:
        return self._ranges.height

    @property
    def support(self) -> sp.Tuple:
        return self.cut_at(S.Zero)

    def cut_at(self, level: Expr) -> sp.Tuple:
        if level.free_symbols:
            return super().cut_at(level)
        if level == 0 and isinstance(self._target, Expr) and self._search.regular(level).unbounded:
            return point(side.first for side in self.sides)
        ends = self._ranges.extent(self._target, level)
        return (
            ends
            if ends is S.EmptySet or self._offset == 0
            else point(tidy(end + self._offset) for end in ends)
        )

    def grade(self, x: Expr) -> Expr:
        return super().grade(x) if x.free_symbols or self.has_cheap_formulas else self.greatest_grade(x, x)

    @remembers_failure
    def greatest_grade(self, low: Expr, high: Expr) -> Expr:
        """A singular A can tear a cut apart. Then its ends do not tell which values it holds."""
        if low.free_symbols or high.free_symbols or self.has_cheap_formulas:
            return super().greatest_grade(low, high)
        with one_question("the work for a membership (cuts at numbers need less)"):
            if self._ranges.is_connected(S.One) and (level := self._level_by_sides(low, high)) is not None:
                return level
            return self._ranges.greatest_level(self._target, low - self._offset, high - self._offset)

    def _level_by_sides(self, low: Expr, high: Expr) -> Expr | None:
        least, most = self.cut_at(S.One)
        if compare(high, least) < 0:
            return self._level_reaching(high, LOWER)
        return self._level_reaching(low, UPPER) if compare(low, most) > 0 else S.One

    def _level_reaching(self, x: Expr, way: End) -> Expr | None:
        """The greatest level at which one side reaches a value that lies outside the core.

        Cuts at a few numbers bracket it, so the formula is needed only on a short range. None if that range
        has cuts that may be torn.
        """
        low, high, at_low = S.Zero, S.One, self._end(S.Zero, way)
        if at_low is not None and -way * compare(x, at_low) < 0:
            return S.Zero
        for halvings in range(_MOST_HALVINGS):
            if halvings >= _HALVINGS_FOR_A_LEVEL and at_low is not None:
                break
            middle = high**2 if low == 0 and halvings >= _HALVINGS_FOR_A_LEVEL else (low + high) / 2
            at_middle = self._end(middle, way)
            if at_middle is None or -way * compare(x, at_middle) >= 0:
                low, at_low = middle, at_middle
            else:
                high = middle
        return self._side(way, low, high).inverse(x) if self._ranges.is_connected(low) else None

    def _end(self, level: Expr, way: End) -> Expr | None:
        """None where the cut has no finite end, or may be torn."""
        with suppress(UnboundedError, UndefinedError):
            if self._ranges.is_connected(level):
                end = way.of(self._ranges.extent(self._target, level))
                return None if end in INFINITIES else end + self._offset
        return None

    def __eq__(self, other: object) -> bool:
        if isinstance(other, SearchedSet) and self.definition() == other.definition():
            return True
        return super().__eq__(other)

    def __hash__(self) -> int:
        return super().__hash__() if self.cut_at(S.One) is not S.EmptySet else hash(self._target)


class LinearForm(SearchedSet, Parametric, kind="LinearForm"):
    @property
    def height(self) -> Expr:
        return S.One

    @property
    def core(self) -> sp.Tuple:
        return self.cut_at(S.One)
