"""A marginal or a linear form that needs a search. Its formulas are found on demand; cuts need none."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, Protocol, cast

import sympy as sp
from sympy import Expr, S

from ..errors import FLSError, InputError, SingularMatrixError, UnboundedError
from ..fuzzy import FuzzySet, Parametric
from ..machinery.kinds import make
from ..scalars import INFINITIES, compare
from ..sides import Side
from ..system import FuzzyLinearSystem

_HALVINGS_FOR_A_LEVEL = 3
_MOST_HALVINGS = 14


class Search(Protocol):
    """What finds the range of weights·x: at one level, or as formulas in alpha."""

    system: FuzzyLinearSystem

    @property
    def has_cheap_formulas(self) -> bool: ...

    def extent(self, weights: Sequence[Expr], level: Expr) -> sp.Tuple:
        """``EmptySet`` if the cut is empty."""

    def side(self, weights: Sequence[Expr], direction: int, start: Expr = S.Zero, end: Expr = S.One) -> Side:
        """Its pieces hold at least from ``start`` to ``end``."""


class SearchedSet(FuzzySet, kind="SearchedSet"):
    """One whose cut at level 1 is empty or unbounded, so that it is not a fuzzy number."""

    def __init__(self, search: Search, weights: Sequence[Expr]) -> None:
        self._search, self._weights = search, tuple(weights)
        self.parameters = frozenset()

    def definition(self) -> tuple[object, ...]:
        return self._search.system, self._weights

    @classmethod
    def from_definition(cls, *definition: Any) -> FuzzySet:
        system, weights = definition
        return cast(FuzzySet, make("Solution", system).linear_form(weights))

    @cached_property
    def sides(self) -> tuple[Side, Side]:  # type: ignore[override]
        return self._search.side(self._weights, 1), self._search.side(self._weights, -1)

    @cached_property
    def has_cheap_formulas(self) -> bool:
        with suppress(FLSError):
            return self._search.has_cheap_formulas and bool(self.sides)
        return False

    @property
    def height(self) -> Expr:
        if self.cut_at(S.One) is S.EmptySet:
            raise InputError(
                "the equations conflict at level 1, and with fuzzy coefficients a lower height is not "
                "computed; use cut(level) at a number"
            )
        return S.One

    @property
    def support(self) -> sp.Tuple:
        return self.cut_at(S.Zero)

    def cut_at(self, level: Expr) -> sp.Tuple:
        return super().cut_at(level) if level.free_symbols else self._search.extent(self._weights, level)

    def grade(self, x: Expr) -> Expr:
        """Cuts at a few numbers bracket the level, so the formula is needed only on a short range."""
        if x.free_symbols or self.has_cheap_formulas:
            return super().grade(x)
        core = self.cut_at(self.height)
        for direction, end in zip((1, -1), core):
            if direction * compare(x, end) < 0:
                return self._level_reaching(x, direction)
        return S.One

    def _level_reaching(self, x: Expr, direction: int) -> Expr:
        """The greatest level at which one side reaches a value that lies outside the core."""
        low, high, at_low = S.Zero, S.One, self._end(S.Zero, direction)
        if at_low is not None and direction * compare(x, at_low) < 0:
            return S.Zero
        for halvings in range(_MOST_HALVINGS):
            if halvings >= _HALVINGS_FOR_A_LEVEL and at_low is not None:
                break
            middle = high**2 if low == 0 and halvings >= _HALVINGS_FOR_A_LEVEL else (low + high) / 2
            at_middle = self._end(middle, direction)
            if at_middle is None or direction * compare(x, at_middle) >= 0:
                low, at_low = middle, at_middle
            else:
                high = middle
        return self._search.side(self._weights, direction, low, high).inverse(x)

    def _end(self, level: Expr, direction: int) -> Expr | None:
        """None where the cut has no finite end."""
        with suppress(SingularMatrixError, UnboundedError):
            low, high = self.cut_at(level)
            end = low if direction > 0 else high
            return None if end in INFINITIES else end
        return None

    def __eq__(self, other: object) -> bool:
        if isinstance(other, SearchedSet) and self.definition() == other.definition():
            return True
        return super().__eq__(other)

    def __hash__(self) -> int:
        return super().__hash__() if self.cut_at(S.One) is not S.EmptySet else hash(self._weights)


class LinearForm(SearchedSet, Parametric, kind="LinearForm"):
    @property
    def height(self) -> Expr:
        return S.One

    @property
    def core(self) -> sp.Tuple:
        return self.cut_at(S.One)
