"""Exact linear programs with lower ≤ A·x ≤ upper, by the simplex method on a sparse tableau.

A row with one unknown is a bound on it, and takes no place in the tableau. The ends may be moved, and the
tableau then serves again. Every answer is checked against the rows: an optimum by its multipliers, a conflict
by Farkas's, and an objective without bound by its ray.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Mapping, Sequence
from math import gcd, inf, log2
from typing import NamedTuple

from ...machinery.budget import Budget
from ..matrix import sparse_dot, transposed
from .reals import Exact, cost_of, divided
from .simplex import certify

Row = dict[int, Exact]
#: A weight for each of some rows. A positive one takes the upper end, and a negative one the lower.
Multipliers = dict[int, Exact]

_OBJECTIVE = -1


class Vertex(NamedTuple):
    x: list[Exact]
    #: They add the rows up to ``scale`` times the objective.
    multipliers: Multipliers
    scale: Exact


class _Step(NamedTuple):
    """The entering variable moves by ``gap`` over ``rate``, and then ``blocking`` is at its ``end``."""

    gap: Exact
    rate: Exact
    blocking: int
    end: Exact


class BoundedProgram:
    """The variables are the unknowns, and then the value of each row that has not just one of them.

    For each basic variable v, scales[v]·v = Σ tableau[v][k]·k over the others, and ``_values`` holds that
    sum. The weight of a lone unknown must be ±1. If all weights are whole, they stay so; else each
    scale is 1.
    """

    def __init__(self, rows: Sequence[Row], width: int) -> None:
        self._rows, self._width, self._rows_with = rows, width, transposed(rows, width)
        self._is_whole = all(type(weight) is int for row in rows for weight in row.values())
        self._tableau = {width + i: dict(row) for i, row in enumerate(rows) if len(row) != 1}
        self._scales: dict[int, Exact] = dict.fromkeys(self._tableau, 1)
        #: For each variable that is not basic, the basic ones that depend on it.
        self._columns = {
            j: {width + i for i in self._rows_with[j]} & self._tableau.keys() for j in range(width)
        }
        self._at_low: set[int] = set()
        self._at_high: set[int] = set()
        self._values: list[Exact] = [0] * (width + len(rows) + 1)  # The last is that of the objective.
        #: The point as it was last checked, and the unknowns that have moved since.
        self.x: list[Exact] = [0] * width
        self._moved: set[int] = set()

    def detach(self) -> None:
        """For a shallow copy, which is to go its own way."""
        self._tableau = {v: dict(row) for v, row in self._tableau.items()}
        self._columns = {k: set(column) for k, column in self._columns.items()}
        self._scales, self._at_low, self._at_high = dict(self._scales), set(self._at_low), set(self._at_high)
        self._values, self.x, self._moved = list(self._values), list(self.x), set(self._moved)

    def place(self, ends: Sequence[tuple[Exact, Exact]], budget: Budget) -> Multipliers | None:
        """Give the rows their ends, and find a point. If there is none, the rows that conflict."""
        budget.spend(10 * len(ends) + sum(map(len, self._tableau.values())))
        self._set_bounds(ends)
        for j in range(self._width):
            if self._lows[j] > self._highs[j]:
                return self._certified_conflict(self._on_rows({j: 1}) | self._on_rows({j: -1}))
        for k in self._columns:
            low, high = self._lows[k], self._highs[k]
            wanted = high if k in self._at_high else low if k in self._at_low else 0
            self._rest(k, min(max(0 if isinstance(wanted, float) else wanted, low), high))
        for v, row in self._tableau.items():
            self._values[v] = sparse_dot(row, self._values)
        self._solve_the_equations(budget)
        self._moved = set(range(self._width))
        for v in list(self._tableau):
            way = self._way_back(v)
            if way and self._climb(v, way, budget) is None and self._way_back(v):
                weights = {**self._tableau[v], v: -self._scales[v]}
                return self._certified_conflict(self._on_rows({k: way * w for k, w in weights.items()}))
        self._certify_point()
        return None

    def _set_bounds(self, ends: Sequence[tuple[Exact, Exact]]) -> None:
        """Of several bounds on one unknown the tightest counts. ``_sources`` has its row and its weight."""
        self._ends, width = ends, self._width
        self._lows = [-inf] * width + [low for low, _ in ends] + [-inf]
        self._highs = [inf] * width + [high for _, high in ends] + [inf]
        self._sources: dict[tuple[int, bool], tuple[int, int]] = {}
        for i, (row, (low, high)) in enumerate(zip(self._rows, ends)):
            if len(row) == 1:
                ((j, weight),) = row.items()
                if weight < 0:
                    low, high = -high, -low
                if low > self._lows[j]:
                    self._lows[j], self._sources[j, False] = low, (i, weight)
                if high < self._highs[j]:
                    self._highs[j], self._sources[j, True] = high, (i, weight)

    def _solve_the_equations(self, budget: Budget) -> None:
        """A row without width never moves. It leaves the basis at once, for a free unknown if it can."""
        for v in [v for v in self._tableau if v >= self._width and self._lows[v] == self._highs[v]]:
            movable = [k for k in self._tableau[v] if k < self._width and self._lows[k] != self._highs[k]]
            if movable:
                k = min(movable, key=lambda k: (self._lows[k] != -inf, len(self._columns[k])))
                self._pivot(v, k, self._lows[v], budget)

    def _way_back(self, v: int) -> int:
        """1 if a variable is too low, −1 if it is too high, and else 0."""
        value, scale, low, high = self._values[v], self._scales.get(v, 1), self._lows[v], self._highs[v]
        if not isinstance(low, float) and value < low * scale:
            return 1
        return -1 if not isinstance(high, float) and value > high * scale else 0

    def _rest(self, k: int, value: Exact) -> None:
        self._values[k] = value
        for resting, end in ((self._at_low, self._lows[k]), (self._at_high, self._highs[k])):
            if value == end:
                resting.add(k)
            else:
                resting.discard(k)

    def maximize(self, objective: Row, budget: Budget) -> Vertex | None:
        """From the present point. None if there is no bound. A whole tableau needs whole weights."""
        self._tableau[_OBJECTIVE], self._scales[_OBJECTIVE], self._values[_OBJECTIVE] = {}, 1, 0
        for j, weight in objective.items():
            row, scale = self._tableau.get(j, {j: 1}), self._scales.get(j, 1)
            self._add(_OBJECTIVE, weight * self._scales[_OBJECTIVE], row, scale, 0)
        ray = self._climb(_OBJECTIVE, 1, budget)
        costs, scale = self._tableau.pop(_OBJECTIVE), self._scales.pop(_OBJECTIVE)
        for k in costs:
            self._columns[k].discard(_OBJECTIVE)
        if ray is not None:
            self._certify_ray(objective, ray)
            return None
        self._certify_point()
        multipliers = self._on_rows(costs)
        bound = self._combined(multipliers, {j: scale * weight for j, weight in objective.items()})
        certify(bound == scale * sparse_dot(objective, self.x))
        return Vertex(list(self.x), multipliers, scale)

    def _climb(self, v: int, way: int, budget: Budget) -> Row | None:
        """Move a basic variable one way, until it is within its bounds or can go no further.

        The objective has no bounds. If nothing stops it, the result is the direction in which x goes.
        """
        stalls = 0
        while v == _OBJECTIVE or self._way_back(v):
            row, is_careful = self._tableau[v], stalls > 3 * len(self._tableau) or not self._is_whole
            rises, falls = (self._at_high, self._at_low) if way > 0 else (self._at_low, self._at_high)
            gains = [k for k, weight in row.items() if k not in (rises if weight > 0 else falls)]
            if not gains:
                break
            # Bland's rule after steps that gained nothing, so that no basis comes back.
            k = min(gains) if is_careful else self._steepest(gains, row, budget)
            direction = way if row[k] > 0 else -way
            if (step := self._longest_step(k, direction, v)) is None:
                rates = {j: divided(self._tableau[j][k], self._scales[j]) for j in self._columns[k]} | {k: 1}
                return {j: direction * rate for j, rate in rates.items() if 0 <= j < self._width}
            budget.spend(len(row) // 8 + 3 * len(self._columns[k]) * cost_of(step.gap))
            stalls = 0 if step.gap else stalls + 1
            if step.gap:
                self._moved.update(j for j in (k, *self._columns[k]) if 0 <= j < self._width)
            if step.blocking == k:
                self._cross(k, step.end)
            else:
                self._pivot(step.blocking, k, step.end, budget)
        return None

    def _steepest(self, gains: list[int], row: Row, budget: Budget) -> int:
        """The greatest gain for the way that x goes, roughly. Where all weights are ±1, any is as good."""
        if len(gains) == 1 or all(abs(row[k]) == 1 for k in gains):
            return gains[0]
        budget.spend(sum(len(self._columns[k]) for k in gains) // 2)
        sizes = {v: log2(scale) for v, scale in self._scales.items() if 0 <= v < self._width}

        def steepness(k: int) -> float:
            moves = [log2(abs(self._tableau[v][k])) - sizes[v] for v in self._columns[k] if v in sizes]
            return log2(abs(row[k])) - max([*moves, 0] if k < self._width else moves)

        return max(gains, key=steepness)

    def _longest_step(self, k: int, direction: int, mended: int) -> _Step | None:
        """One that is out of bounds may get worse, but none that is within them may leave them."""
        best = None
        for v in (k, *self._columns[k]):
            rate, scale = (direction, 1) if v == k else (direction * self._tableau[v][k], self._scales[v])
            is_rising = rate > 0
            end = self._highs[v] if is_rising == (v != mended) else self._lows[v]
            if isinstance(end, float):
                continue
            gap = end * scale - self._values[v]
            step = _Step(gap, rate, v, end) if is_rising else _Step(-gap, -rate, v, end)
            if step.gap >= 0 and (
                best is None or (step.gap * best.rate, v) < (best.gap * step.rate, best.blocking)
            ):
                best = step
        return best

    def _cross(self, k: int, end: Exact) -> None:
        """A variable goes to its other end, and the basis stays."""
        shift = end - self._values[k]
        for v in self._columns[k]:
            self._values[v] += self._tableau[v][k] * shift
        self._rest(k, end)

    def _pivot(self, leaving: int, entering: int, end: Exact, budget: Budget) -> None:
        """The variable that leaves the basis comes to rest at ``end``."""
        row, scale = self._tableau.pop(leaving), self._scales.pop(leaving)
        pivot, others = row.pop(entering), self._columns.pop(entering) - {leaving}
        touched = sum(len(row) + len(self._tableau[v]) for v in others)
        cost = touched * max(map(cost_of, itertools.islice([pivot, *row.values()], 4)))
        needs_scaling = type(pivot) is int and abs(pivot) > 1
        budget.spend(20 + (cost if needs_scaling else cost // 3))
        new = {k: -weight for k, weight in row.items()} | {leaving: scale}
        shift = end * scale - self._values[leaving]  # The way of the entering one, times the pivot.
        if not self._is_whole:
            new, shift, pivot = (
                {k: divided(weight, pivot) for k, weight in new.items()},
                divided(shift, pivot),
                1,
            )
        elif pivot < 0:
            new, shift, pivot = {k: -weight for k, weight in new.items()}, -shift, -pivot
        self._tableau[entering], self._scales[entering], self._columns[leaving] = new, pivot, set()
        self._values[entering] = self._values[entering] * pivot + shift
        self._rest(leaving, end)
        for k in new:
            self._columns[k].discard(leaving)
            self._columns[k].add(entering)
        for v in others:
            self._add(v, self._tableau[v].pop(entering), new, pivot, shift)

    def _add(self, v: int, factor: Exact, other: Row, divisor: int, shift: Exact) -> None:
        """Add factor·other/divisor to a row, and factor·shift/divisor to its value, in lowest terms."""
        row, scale, value, columns = self._tableau[v], self._scales[v], self._values[v], self._columns
        if divisor != 1:
            common = gcd(factor, divisor)
            factor, multiple = factor // common, divisor // common
            row, scale, value = (
                {k: weight * multiple for k, weight in row.items()},
                scale * multiple,
                value * multiple,
            )
        for k, weight in other.items():
            if k not in row:
                row[k] = factor * weight
                columns[k].add(v)
            elif total := row[k] + factor * weight:
                row[k] = total
            else:
                del row[k]
                columns[k].discard(v)
        value += factor * shift
        if scale != 1 and (common := gcd(scale, *row.values())) != 1:
            row, scale, value = (
                {k: weight // common for k, weight in row.items()},
                scale // common,
                divided(value, common),
            )
        self._tableau[v], self._scales[v], self._values[v] = row, scale, value

    def _on_rows(self, weights: Row) -> Multipliers:
        """From weights on the variables."""
        found = {}
        for v, weight in weights.items():
            i, way = (v - self._width, 1) if v >= self._width else self._sources[v, weight > 0]
            found[i] = way * weight
        return found

    def _combined(self, multipliers: Multipliers, form: Row) -> Exact:
        """Check that the multipliers add the rows up to a form, and return the bound that they give it."""
        rest, bound = dict(form), 0
        for i, multiplier in multipliers.items():
            for j, weight in self._rows[i].items():
                rest[j] = rest.get(j, 0) - multiplier * weight
            low, high = self._ends[i]
            bound += multiplier * (high if multiplier > 0 else low)
        certify(not any(rest.values()))
        return bound

    def _certified_conflict(self, multipliers: Multipliers) -> Multipliers:
        certify(self._combined(multipliers, {}) < 0)
        return multipliers

    def _rows_of(self, unknowns: Iterable[int]) -> set[int]:
        return {i for j in unknowns for i in self._rows_with[j]}

    def _certify_point(self) -> None:
        for j in self._moved:
            self.x[j] = divided(self._values[j], self._scales[j]) if j in self._scales else self._values[j]
        for i in self._rows_of(self._moved):
            low, high = self._ends[i]
            certify(low <= sparse_dot(self._rows[i], self.x) <= high)
        self._moved = set()

    def _certify_ray(self, objective: Row, ray: Mapping[int, Exact]) -> None:
        def slope_of(row: Row) -> Exact:
            return sum(weight * ray[j] for j, weight in row.items() if j in ray)

        certify(slope_of(objective) > 0)
        for i in self._rows_of(ray):
            slope, (low, high) = slope_of(self._rows[i]), self._ends[i]
            certify(not slope or isinstance(high if slope > 0 else low, float))
