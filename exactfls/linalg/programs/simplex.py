"""The primal simplex method for variables with bounds. Every linear program of the package is solved here.

One step serves both phases: a basic variable is moved one way, as far as the bounds of the others allow. In
the first phase it is one that is out of its bounds, and in the second it is the objective.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from copy import copy
from math import inf, log2
from typing import NamedTuple, cast

from ...machinery import costs
from ...machinery.budget import Budget
from ...scalars import LOWER, UPPER, End
from ..matrix import IntegerRow, sparse_dot
from .ordered_field import Bound, Exact, cost_of, divided
from .tableau import Row, Tableau

#: The variables that are not basic, each with the bound at which it rests. One without a bound rests at 0.
Basis = Mapping[int, End]
# With fewer rows, to choose the steepest edge costs more than the steps that it saves.
_STEEPEST_FROM = 40


class ReducedCosts(NamedTuple):
    """scale·objective = Σ weights[k]·k. No variable k can move so that this grows."""

    weights: Row
    scale: int


class Ray(NamedTuple):
    """The variables may move at these rates without end, and the objective grows."""

    rates: Row


class _Step(NamedTuple):
    """The entering variable moves until ``blocking`` is at its ``bound``. It stays if there is no ``gap``."""

    gap: Exact
    blocking: int
    bound: Exact


class Simplex:
    """The first ``width`` variables are the unknowns.

    Each of the others is given by a row, or is not used.
    """

    def __init__(self, rows: Mapping[int, Mapping[int, Exact]], width: int, count: int) -> None:
        self.width, self._objective = width, count
        self.tableau = Tableau(rows, count + 1)
        del self.tableau.columns[count]
        self.lows: list[Bound] = []
        self.highs: list[Bound] = []
        self.at_low: set[int] = set()
        self.at_high: set[int] = set()
        #: The variables whose values may have changed, since this was last cleared.
        self.moved: set[int] = set()

    def copy(self) -> Simplex:
        other = copy(self)
        other.tableau, other.lows, other.highs = self.tableau.copy(), list(self.lows), list(self.highs)
        other.at_low, other.at_high, other.moved = set(self.at_low), set(self.at_high), set(self.moved)
        return other

    @property
    def basis(self) -> Basis:
        return {k: UPPER if k in self.at_high else LOWER for k in self.tableau.columns}

    def set_bounds(self, lows: Sequence[Bound], highs: Sequence[Bound], budget: Budget) -> None:
        """The basis stays, and so a variable that rests at a bound moves with it.

        No low may pass its high.
        """
        tableau = self.tableau
        budget.spend(costs.FRACTION * len(lows) + sum(map(len, tableau.rows.values())))
        self.lows, self.highs = [*lows, -inf], [*highs, inf]
        for k in tableau.columns:
            tableau.values[k] = self._resting(
                k, highs[k] if k in self.at_high else lows[k] if k in self.at_low else 0
            )
        for v, row in tableau.rows.items():
            tableau.values[v] = sparse_dot(row, tableau.values)
        self.moved = set(range(self.width))

    def _resting(self, k: int, wanted: Bound) -> Exact:
        """The nearest value within its bounds, for a variable that is not basic. Which it meets is noted."""
        low, high = self.lows[k], self.highs[k]
        value = cast(Exact, min(max(0 if isinstance(wanted, float) else wanted, low), high))
        (self.at_low.add if value == low else self.at_low.discard)(k)
        (self.at_high.add if value == high else self.at_high.discard)(k)
        return value

    def start_from(self, basis: Basis, budget: Budget) -> None:
        """Pivot to a basis. If it is singular, or not whole, the nearest one is taken."""
        rows, columns = self.tableau.rows, self.tableau.columns
        for v in sorted(basis.keys() & rows.keys(), key=lambda v: len(rows[v])):
            if options := rows[v].keys() - basis.keys():
                self._pivot(v, min(options, key=lambda k: len(columns[k])), 0, budget)
        for k in basis.keys() & columns.keys():
            self._move(k, basis[k].of((self.lows[k], self.highs[k])))

    def solve_the_equations(self, budget: Budget) -> None:
        """A variable without room never moves. It leaves the basis at once, for a free unknown if it can."""
        rows, columns, lows, highs = self.tableau.rows, self.tableau.columns, self.lows, self.highs
        for v in [v for v in rows if v >= self.width and lows[v] == highs[v]]:
            if movable := [k for k in rows[v] if k < self.width and lows[k] != highs[k]]:
                self._pivot(
                    v, min(movable, key=lambda k: (lows[k] != -inf, len(columns[k]))), lows[v], budget
                )

    def eliminate(self, variables: Collection[int], budget: Budget) -> None:
        """Hold them at their lower bounds for good. That saves work, but the bounds can no longer be set."""
        rows, columns = self.tableau.rows, self.tableau.columns
        for v in sorted(variables, key=rows.__contains__):
            self.highs[v] = self.lows[v]
            if row := rows.get(v):
                # So the entering variable rises, if any can.
                way = self._way_back(v) or 1
                self._pivot(v, max(row, key=lambda k: way * row[k]), self.lows[v], budget)
            if v in columns:
                self._move(v, self.lows[v])
                self.tableau.remove_column(v)

    def make_feasible(self, budget: Budget) -> Row | None:
        """Bring all variables within their bounds.

        Else weights whose sum is 0, but which the bounds keep below.
        """
        for v in list(self.tableau.rows):
            if way := self._way_back(v):
                self._climb(v, way, budget)
                if self._way_back(v):
                    weights = {**self.tableau.rows[v], v: -self.tableau.scales[v]}
                    return {k: way * weight for k, weight in weights.items()}
        return None

    def _way_back(self, v: int) -> int:
        """1 if a variable is too low, −1 if it is too high, and else 0."""
        value, scale, low, high = self.tableau.values[v], self.tableau.scales[v], self.lows[v], self.highs[v]
        if not isinstance(low, float) and value < low * scale:
            return 1
        return -1 if not isinstance(high, float) and value > high * scale else 0

    def maximize(self, objective: Row, budget: Budget) -> ReducedCosts | Ray:
        """From the present point, which is within the bounds."""
        v, tableau = self._objective, self.tableau
        tableau.add_row(v, objective)
        found = self._climb(v, 1, budget) or ReducedCosts(tableau.rows[v], tableau.scales[v])
        tableau.remove_row(v)
        return found

    def can_pass_zero(self, objective: Row, budget: Budget) -> bool:
        """The same climb, stopped at the first value above 0."""
        v, tableau = self._objective, self.tableau
        tableau.add_row(v, objective)
        found = bool(self._climb(v, 1, budget, stops_above_zero=True)) or tableau.values[v] > 0
        tableau.remove_row(v)
        return found

    def _climb(self, v: int, way: int, budget: Budget, *, stops_above_zero: bool = False) -> Ray | None:
        """Move a basic variable one way, until it is within its bounds or can go no further."""
        tableau, stalls = self.tableau, 0
        rises, falls = (self.at_high, self.at_low) if way > 0 else (self.at_low, self.at_high)
        while not (stops_above_zero and tableau.values[v] > 0) and (
            v == self._objective or self._way_back(v)
        ):
            row = tableau.rows[v]
            gains = [k for k, weight in row.items() if k not in (rises if weight > 0 else falls)]
            if not gains:
                break
            # Bland's rule after many steps that gained nothing, so that no basis comes back.
            is_careful = stalls > 3 * len(tableau.rows) or not tableau.is_whole
            k = min(gains) if is_careful else self._most_gainful(gains, cast(IntegerRow, row), budget)
            is_rising = (row[k] > 0) == (way > 0)
            if (step := self._longest_step(k, v, is_rising=is_rising)) is None:
                rates = {j: divided(tableau.rows[j][k], tableau.scales[j]) for j in tableau.columns[k]} | {
                    k: 1
                }
                return Ray({j: rate if is_rising else -rate for j, rate in rates.items()})
            budget.spend(len(row) // 8 + 2 * len(tableau.columns[k]) * cost_of(step.gap))
            stalls = 0 if step.gap else stalls + 1
            if step.blocking == k:
                self._move(k, step.bound)
            else:
                self._pivot(step.blocking, k, step.bound, budget)
        return None

    def _most_gainful(self, gains: list[int], row: IntegerRow, budget: Budget) -> int:
        """By Dantzig's rule, or roughly by the steepest edge. Where all weights are ±1, any is as good."""
        rows, columns = cast(dict[int, IntegerRow], self.tableau.rows), self.tableau.columns
        greatest = max(gains, key=lambda k: abs(row[k]))
        if len(rows) < _STEEPEST_FROM or len(gains) == 1 or abs(row[greatest]) == 1:
            return greatest
        budget.spend(sum(len(columns[k]) for k in gains) // 2)
        sizes = {v: log2(self.tableau.scales[v]) for v in rows if v < self.width}

        def steepness(k: int) -> float:
            moves = [log2(abs(rows[v][k])) - sizes[v] for v in columns[k] if v in sizes]
            return log2(abs(row[k])) - max([*moves, 0] if k < self.width else moves, default=0)

        return max(gains, key=steepness)

    def _longest_step(self, k: int, mended: int, *, is_rising: bool) -> _Step | None:
        """The ratio test. One that is out of bounds may get worse, but none that is within may leave them."""
        rows, scales, values, lows, highs = (
            self.tableau.rows,
            self.tableau.scales,
            self.tableau.values,
            self.lows,
            self.highs,
        )
        best: _Step | None = None
        best_rate: Exact = 1
        for v in (k, *self.tableau.columns[k]):
            rate = 1 if v == k else rows[v][k]
            is_positive = rate > 0
            goes_up = is_positive == is_rising
            bound = highs[v] if goes_up == (v != mended) else lows[v]
            if isinstance(bound, float):
                continue
            gap = bound * scales[v] - values[v] if goes_up else values[v] - bound * scales[v]
            rate = rate if is_positive else -rate
            if gap >= 0 and (best is None or (gap * best_rate, v) < (best.gap * rate, best.blocking)):
                best, best_rate = _Step(gap, v, bound), rate
        return best

    def _move(self, k: int, wanted: Bound) -> None:
        self.moved.update(self.tableau.columns[k], [k])
        self.tableau.move(k, self._resting(k, wanted))

    def _pivot(self, leaving: int, entering: int, wanted: Bound, budget: Budget) -> None:
        self.moved.update(self.tableau.columns[entering], [entering])
        self.tableau.pivot(leaving, entering, self._resting(leaving, wanted), budget)
