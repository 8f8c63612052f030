"""Small, dense linear programs: maximise c·z subject to G·z ≤ h, by the simplex method on integers.

Every answer is checked against the original data before it is returned: an optimum by its dual,
infeasibility by Farkas's multipliers, and an objective without bound by its ray.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from ...machinery.budget import Budget
from ..matrix import sparse_row


class Optimum(NamedTuple):
    value: Fraction
    point: tuple[Fraction, ...]
    binding: tuple[int, ...]  # The constraints with a positive dual multiplier.


def exchange(rows: Iterable[list[int]], top: list[int], k: int, divisor: int) -> int:
    """Pivot a tableau of integers on ``top[k]``, in place, and return its new divisor.

    The variable of that row and that of column k change places. As in Bareiss's method, divisions are exact.
    """
    side = 1 if top[k] > 0 else -1
    pivot = side * top[k]
    for row in rows:
        if row is not top:
            factor = side * row[k]
            row[:] = [(a * pivot - factor * b) // divisor for a, b in zip(row, top)]
            row[k] = -factor
    top[k] = divisor
    top[:] = [side * value for value in top]
    return pivot


def pivot_cost(rows: Sequence[Sequence[int]], divisor: int) -> int:
    return len(rows) * len(rows[0]) * (1 + divisor.bit_length() // 300)


class Program:
    """One region, for any number of objectives; each starts from the vertex at which the last one ended.

    Row r of the tableau says: divisor·(basic variable r) + Σ row[k]·(nonbasic variable k) = row[-1].
    Variables 0 … m − 1 are the slacks, and the coordinates of z have negative numbers.
    """

    def __init__(self, normals: Sequence[Sequence[int]], bounds: Sequence[int], budget: Budget) -> None:
        self._normals, self._bounds = normals, bounds
        self._width = len(normals[0])
        self._rows = [[*normal, bound] for normal, bound in zip(normals, bounds)]
        self._basic = list(range(len(normals)))
        self._nonbasic = [~k for k in range(self._width)]
        self._divisor = 1
        self._costs = [0] * (self._width + 1)
        self._budget = budget
        for k in range(self._width):  # A coordinate that finds no pivot runs along a line inside the region.
            if (r := next((r for r in self._slack_rows() if self._rows[r][k]), None)) is not None:
                self._pivot(r, k)
        self._coordinates = {~variable: r for r, variable in enumerate(self._basic) if variable < 0}
        #: Constraints that cannot hold together, or None if the region has a point.
        self.conflict = self._reach_feasibility()

    def _slack_rows(self) -> list[int]:
        return [r for r, variable in enumerate(self._basic) if variable >= 0]

    def _pivot(self, r: int, k: int) -> None:
        self._budget.spend(pivot_cost(self._rows, self._divisor))
        self._divisor = exchange((*self._rows, self._costs), self._rows[r], k, self._divisor)
        self._basic[r], self._nonbasic[k] = self._nonbasic[k], self._basic[r]

    def _reach_feasibility(self) -> tuple[int, ...] | None:
        """The dual simplex method, on costs for which the present basis is dual feasible."""
        self._costs = [self._divisor] * self._width + [0]
        stalled = False
        while violated := [r for r in self._slack_rows() if self._rows[r][-1] < 0]:
            # Bland's rule after a step that gained nothing, so that no basis comes back.
            r = min(violated, key=lambda r: self._basic[r] if stalled else self._rows[r][-1])
            row = self._rows[r]
            options = [k for k in range(self._width) if row[k] < 0]
            if not options:
                multipliers = {self._basic[r]: self._divisor, **self._on_slacks(row)}
                certify(self._combine(multipliers, [0] * self._width) < 0)
                return tuple(sorted(i for i, weight in multipliers.items() if weight))
            k = min(options, key=lambda k: (Fraction(self._costs[k], -row[k]), self._nonbasic[k]))
            stalled = self._costs[k] == 0
            self._pivot(r, k)
        return None

    def _on_slacks(self, row: Sequence[int]) -> dict[int, int]:
        return {variable: value for variable, value in zip(self._nonbasic, row) if variable >= 0}

    def _coordinate(self, j: int, k: int) -> int:
        """Entry k of the row that gives coordinate j, whether it is basic or not."""
        if j in self._coordinates:
            return self._rows[self._coordinates[j]][k]
        return -self._divisor if j == k else 0

    def maximize(self, objective: Sequence[int], budget: Budget) -> Optimum | None:
        """The primal simplex method, for a region that has a point. None if the objective has no bound."""
        self._budget = budget
        used = sparse_row(objective).items()
        self._costs = [sum(w * self._coordinate(j, k) for j, w in used) for k in range(self._width + 1)]
        stalled = False
        while gains := self._gainful_columns():
            k = min(gains, key=lambda k: self._nonbasic[k] if stalled else self._costs[k])
            blocking = [r for r in self._slack_rows() if self._rows[r][k] > 0]
            if not blocking:
                self._certify_ray(objective, k)
                return None
            r = min(blocking, key=lambda r: (Fraction(self._rows[r][-1], self._rows[r][k]), self._basic[r]))
            stalled = self._rows[r][-1] == 0
            self._pivot(r, k)
        return self._certified_optimum(objective)

    def _gainful_columns(self) -> list[int]:
        """A slack gains only as it grows, and a coordinate that is not basic may move either way."""
        costs = enumerate(self._costs[:-1])
        return [k for k, cost in costs if cost < 0 or (cost > 0 and self._nonbasic[k] < 0)]

    def _certify_ray(self, objective: Sequence[int], k: int) -> None:
        ray = [self._coordinate(j, k) * self._costs[k] for j in range(self._width)]
        certify(sum(map(mul, objective, ray)) > 0)
        certify(all(sum(map(mul, normal, ray)) <= 0 for normal in self._normals))

    def _certified_optimum(self, objective: Sequence[int]) -> Optimum:
        """The present vertex. It must meet every constraint, and the dual must give the same value."""
        divisor = self._divisor
        numerators = [self._coordinate(j, self._width) for j in range(self._width)]
        value = sum(map(mul, objective, numerators))
        multipliers = self._on_slacks(self._costs)
        for normal, bound in zip(self._normals, self._bounds):
            certify(sum(map(mul, normal, numerators)) <= bound * divisor)
        certify(self._combine(multipliers, [weight * divisor for weight in objective]) == value)
        binding = tuple(sorted(i for i, weight in multipliers.items() if weight))
        return Optimum(Fraction(value, divisor), tuple(Fraction(z, divisor) for z in numerators), binding)

    def _combine(self, multipliers: dict[int, int], normal: list[int]) -> int:
        """Check that the multipliers add the constraints up to ``normal``; return the sum of the bounds."""
        total = [
            sum(weight * self._normals[i][k] for i, weight in multipliers.items()) for k in range(self._width)
        ]
        certify(total == normal and min(multipliers.values(), default=0) >= 0)
        return sum(weight * self._bounds[i] for i, weight in multipliers.items())


def certify(holds: bool) -> None:
    if not holds:
        raise ArithmeticError("a linear program failed its own check; this is a fault in exactfls")
