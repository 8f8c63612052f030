"""Whether E·v = f has a solution with v ≥ 0, as more and more of its variables are set to 0.

A search asks this at every branch. Each answer starts from the tableau of the one before, so it takes only
a few pivots.
"""

import itertools
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from ...machinery.budget import Budget
from ..matrix import sparse_row
from .simplex import exchange, pivot_cost

_NO_VARIABLE = -1
_GREEDY_PIVOTS = 30


@dataclass
class NonnegativeSystem:
    """Row r says: divisor·basic[r] + Σ row[k]·nonbasic[k] = row[-1]. No row ends in a negative number."""

    rows: list[list[int]]
    basic: list[int]
    nonbasic: list[int]
    divisor: int
    budget: Budget

    @staticmethod
    def of(equations: Sequence[Sequence[int]], budget: Budget) -> "NonnegativeSystem | None":
        """From the rows of [E | f]; None if there is no such solution."""
        variables = list(range(len(equations[0]) - 1))
        start = NonnegativeSystem(
            list(map(list, equations)), [_NO_VARIABLE] * len(equations), variables, 1, budget
        )
        return start.without({_NO_VARIABLE})

    def without(self, variables: Collection[int]) -> "NonnegativeSystem | None":
        """A copy in which these variables are 0; None if that leaves no solution."""
        kept = [k for k, variable in enumerate(self.nonbasic) if variable not in variables]
        rows = [[*(row[k] for k in kept), row[-1]] for row in self.rows]
        copy = replace(self, rows=rows, basic=list(self.basic), nonbasic=[self.nonbasic[k] for k in kept])
        return copy if copy.remove_basic(variables) and copy.reach_feasibility() else None

    def _pivot(self, r: int, k: int) -> None:
        self.budget.spend(pivot_cost(self.rows, self.divisor))
        self.divisor = exchange(self.rows, self.rows[r], k, self.divisor)
        self.basic[r], self.nonbasic[k] = self.nonbasic[k], self.basic[r]

    def remove_basic(self, variables: Collection[int]) -> bool:
        """Pivot each out and drop its column. A row that has no other variable must say 0 = 0."""
        for r in reversed(range(len(self.rows))):
            if self.basic[r] not in variables:
                continue
            *weights, value = self.rows[r]
            if any(weights):
                way = -1 if value < 0 else 1  # So the new variable is not negative, if that can be had.
                k = max(sparse_row(weights), key=lambda k: way * weights[k])
                self._pivot(r, k)
                for line in (*self.rows, self.nonbasic):
                    del line[k]
            elif value == 0:
                del self.rows[r], self.basic[r]
            else:
                return False
        return True

    def reach_feasibility(self) -> bool:
        """The dual simplex method with no costs. After some greedy pivots, Bland's rule ensures an end."""
        for count in itertools.count():
            violated = [r for r, row in enumerate(self.rows) if row[-1] < 0]
            if not violated:
                return True
            if any(min(self.rows[r][:-1], default=0) >= 0 for r in violated):
                break
            is_greedy = count < _GREEDY_PIVOTS
            r = min(violated, key=lambda r: self.rows[r][-1] if is_greedy else self.basic[r])
            *weights, _ = self.rows[r]
            options = [k for k, weight in enumerate(weights) if weight < 0]
            self._pivot(r, min(options, key=(weights if is_greedy else self.nonbasic).__getitem__))
        return False

    def positive(self) -> set[int]:
        """The variables that are above 0 in the present solution."""
        return {variable for variable, row in zip(self.basic, self.rows) if row[-1] > 0}

    def allows_positive(self, variables: Collection[int]) -> bool:
        """Whether their sum is above 0 in some solution: the primal method, stopped at its first gain."""
        while self.positive().isdisjoint(variables):
            counted = [row for row, variable in zip(self.rows, self.basic) if variable in variables]
            gains = [
                k
                for k, variable in enumerate(self.nonbasic)
                if sum(row[k] for row in counted) < (self.divisor if variable in variables else 0)
            ]
            if not gains:
                return False
            k = min(gains, key=self.nonbasic.__getitem__)
            blocking = [r for r, row in enumerate(self.rows) if row[k] > 0 and row[-1] == 0]
            if not blocking:
                break
            self._pivot(min(blocking, key=self.basic.__getitem__), k)
        return True
