"""A square system whose entries vary, as one search for tight bounds at each level."""

from collections.abc import Sequence
from functools import lru_cache

import sympy as sp
from sympy import Expr, S

from ..dependence import Extreme, Search
from ..errors import InputError, SingularInsideError, SingularMatrixError, UnboundedError, UndecidableError
from ..linalg import EntryRow, as_row, unit_vectors
from ..machinery.budget import Budget
from ..machinery.progress import progress
from ..notation import TEXT, point
from ..scalars import INFINITIES, brief, tidy
from ..sides import Side
from ..system import FuzzyLinearSystem
from .formulas import QuantityFormulas

_SEARCH = "the search for tight bounds"
_MOST_UNKNOWNS_UNASKED = 4
_MOST_QUANTITIES_UNASKED = 6


class QuantityLevels:
    def __init__(self, system: FuzzyLinearSystem, rank: int) -> None:
        self.system, self._rank = system, rank
        self._searches = lru_cache(maxsize=16)(lambda level: Search(system.model.box(level)))
        self._extremes: dict[tuple[Expr, tuple[Expr, ...]], Extreme] = {}

    def _require_numbers(self, weights: Sequence[Expr] = ()) -> None:
        count, width = self.system.shape
        if count != width:
            raise InputError(
                f"A is {count} x {width}, and with quantities or irrational fuzzy entries, bounds need a "
                "square A; use S.possibility(x), or give the quantities crisp values with subs"
            )
        if symbols := self.system.parameters | point(weights).free_symbols:
            names = ", ".join(sorted(map(str, symbols)))
            raise InputError(f"bounds over fuzzy coefficients need numbers; give values to {names} with subs")

    def regular(self, level: Expr) -> Search:
        """The search at a level, once A is proved nonsingular for all values in the cuts."""
        self._require_numbers()
        search = self._searches(level)
        with progress("proving that A is nonsingular"):
            singular = search.singular_point
        if singular is None:
            return search
        dependence = singular.dependence
        values = self.system.model.by_name([one.low for one in singular.ranges]).items()
        named = [
            f"{name} = {brief(value)}" for k, (name, value) in enumerate(values) if dependence.is_in_matrix(k)
        ]
        if not named:
            raise SingularMatrixError(
                f"A has rank {self._rank}, so there are no bounds; use S.possibility(x)", self._rank
            )
        message = (
            f"A is singular at {', '.join(TEXT.few(named, str))}, within the cuts at level {brief(level)}"
        )
        if self._rank < dependence.size:
            raise SingularMatrixError(f"{message}, and at the crisp parts; check the model", self._rank)
        raise SingularInsideError(f"{message}, so the cut is unbounded; use a higher level", self._rank)

    def _greatest(self, weights: Sequence[Expr], level: Expr, budget: Budget) -> Extreme:
        key = level, tuple(weights)
        if key not in self._extremes:
            self._require_numbers(weights)
            self._extremes[key] = self.regular(level).greatest(_row(weights), budget)
        return self._extremes[key]

    def extents(self, objectives: Sequence[Sequence[Expr]], level: Expr) -> list[sp.Tuple]:
        found, budget = [], Budget(_SEARCH)
        self.regular(level)
        with progress("finding the bounds", len(objectives)) as task:
            for weights in objectives:
                least = -self._greatest([-weight for weight in weights], level, budget).value
                found.append(point((tidy(least), self._greatest(weights, level, budget).value)))
                task.done += 1
        return found

    def extent(self, weights: Sequence[Expr], level: Expr) -> sp.Tuple:
        (ends,) = self.extents([weights], level)
        return ends

    def bounds(self, level: Expr) -> sp.Tuple:
        return point(self.extents(unit_vectors(self.system.shape[1]), level))

    def is_bounded(self) -> bool:
        try:
            self.regular(S.Zero)
        except SingularInsideError:
            return False
        except UnboundedError as error:
            raise UndecidableError(f"whether the solution is bounded is open, as {error}") from None
        has_endless_support = any(number.support.has(*INFINITIES) for number in self.system.model.numbers)
        return not has_endless_support or not self.bounds(S.Zero).has(*INFINITIES)

    def values_at_bound(self, weights: Sequence[Expr], way: int, level: Expr) -> list[Expr]:
        if level.is_Symbol:
            raise InputError("the extremes may change with the level; give it a number")
        with progress("finding a bound"):
            _, reached = self._greatest([way * weight for weight in weights], level, Budget(_SEARCH))
        if reached is None:
            raise UnboundedError("this bound is infinite, so no values reach it; use a level above 0")
        return [one.low for one in reached.ranges]

    @property
    def has_cheap_formulas(self) -> bool:
        is_small = self.system.shape[1] <= _MOST_UNKNOWNS_UNASKED
        return is_small and len(self.system.model.numbers) <= _MOST_QUANTITIES_UNASKED

    def side(self, weights: Sequence[Expr], direction: int, start: Expr = S.Zero, end: Expr = S.One) -> Side:
        self._require_numbers(weights)
        self.regular(start)
        with progress("finding formulas in alpha"):
            formulas = QuantityFormulas(self.system.model, _row([-direction * weight for weight in weights]))
            return formulas.side(
                direction, start, end, first=self.extent(weights, start)[0 if direction > 0 else 1]
            )


def _row(weights: Sequence[Expr]) -> EntryRow:
    return as_row(enumerate(weights))
