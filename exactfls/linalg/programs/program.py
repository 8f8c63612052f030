"""A linear program over lower ≤ A·x ≤ upper, with a certificate for every answer.

Each is checked against the rows: an optimum by its multipliers, a conflict by Farkas's, and an objective
without bound by its ray. The ends may be moved, and the basis then serves again.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from copy import copy
from math import inf, lcm
from typing import NamedTuple, cast

from ...machinery.budget import Budget
from ...scalars import LOWER, UPPER, End
from ..exact.rational import system_for
from ..matrix import IntegerRow, common_denominator, sparse_dot, transposed
from .ordered_field import Bound, Exact, divided
from .proposals import Proposals
from .simplex import Basis, Ray, Simplex
from .tableau import Row

#: A weight for each of some rows. A positive one takes the upper end, and a negative one the lower.
Multipliers = dict[int, Exact]
#: The lower and the upper end of a row.
RowEnds = tuple[Bound, Bound]


class Vertex(NamedTuple):
    """Each coordinate is a numerator over its scale. To reduce them all costs more than a small program."""

    numerators: Sequence[Exact]
    scales: Sequence[int]

    def coordinate(self, j: int, unit: int = 1) -> Exact:
        return divided(self.numerators[j], self.scales[j] * unit)


class Optimum(NamedTuple):
    """The multipliers add the rows up to ``scale`` times the objective, and their ends to ``bound``."""

    vertex: Vertex
    multipliers: Multipliers
    scale: int
    bound: Exact
    #: The variables that are not basic.
    resting: Sequence[int]


class LinearProgram:
    """Its variables are the unknowns, and then the value of each row.

    A row with one unknown, whose weight must be ±1, is a bound on it and takes no place in the tableau.
    """

    def __init__(self, rows: Sequence[Row], width: int) -> None:
        self._rows, self._width, self._rows_with = rows, width, transposed(rows, width)
        in_tableau = {width + i: row for i, row in enumerate(rows) if len(row) != 1}
        self.simplex = Simplex(in_tableau, width, width + len(rows))
        self._lone = [(i, *entry) for i, row in enumerate(rows) if len(row) == 1 for entry in row.items()]
        for i, _, _ in self._lone:
            self.simplex.tableau.remove_column(width + i)

    def copy(self) -> LinearProgram:
        other = copy(self)
        other.simplex = self.simplex.copy()
        return other

    @property
    def vertex(self) -> Vertex:
        tableau = self.simplex.tableau
        return Vertex(tableau.values[: self._width], tableau.scales[: self._width])

    def value_of(self, objective: Row) -> Exact:
        tableau = self.simplex.tableau
        return sum(divided(weight * tableau.values[j], tableau.scales[j]) for j, weight in objective.items())

    def place(
        self, ends: Sequence[RowEnds], budget: Budget, basis: Basis | None = None
    ) -> Multipliers | None:
        """Give the rows their ends, and find a point. If there is none, the rows that conflict."""
        self._ends = ends
        lows, highs = self._bounds()
        for _, j, _ in self._lone:
            if lows[j] > highs[j]:
                return self._certified_conflict(self._on_rows({j: 1}) | self._on_rows({j: -1}))
        self.simplex.set_bounds(lows, highs, budget)
        if basis is None:
            self.simplex.solve_the_equations(budget)
        else:
            self.simplex.start_from(basis, budget)
        if (weights := self.simplex.make_feasible(budget)) is not None:
            return self._certified_conflict(self._on_rows(weights))
        self._certify_point()
        return None

    def _bounds(self) -> tuple[list[Bound], list[Bound]]:
        """Of several bounds on one unknown the tightest counts. ``_sources`` has its row and its weight."""
        lows: list[Bound] = [*[-inf] * self._width, *(low for low, _ in self._ends)]
        highs: list[Bound] = [*[inf] * self._width, *(high for _, high in self._ends)]
        self._sources: dict[tuple[int, End], tuple[int, Exact]] = {}
        for i, j, weight in self._lone:
            low, high = self._ends[i]
            if weight < 0:
                low, high = -high, -low
            if low > lows[j]:
                lows[j], self._sources[j, LOWER] = low, (i, weight)
            if high < highs[j]:
                highs[j], self._sources[j, UPPER] = high, (i, weight)
        return lows, highs

    def maximize(self, objective: Row, budget: Budget) -> Optimum | Ray:
        """From the present point. Whole rows need whole weights."""
        found = self.simplex.maximize(objective, budget)
        self._certify_point()
        if isinstance(found, Ray):
            return self._certified_ray(objective, {j: r for j, r in found.rates.items() if j < self._width})
        multipliers, scale = self._on_rows(found.weights), found.scale
        bound = self._combined(multipliers, {j: scale * weight for j, weight in objective.items()})
        x, denominator = self._over_one_denominator([objective])
        certify(bound * denominator == scale * sparse_dot(objective, x))
        return Optimum(self.vertex, multipliers, scale, bound, tuple(self.simplex.tableau.columns))

    def proposals(self, ends: Sequence[RowEnds], unit: int) -> Proposals:
        """For whole rows, whose true ends are these over ``unit``."""
        self._ends = ends
        rows = {self._width + i: row for i, row in enumerate(self._rows) if len(row) != 1}
        return Proposals(cast(dict[int, IntegerRow], rows), self._width, list(zip(*self._bounds())), unit)

    def optimum_at(self, basis: Basis, objective: Row) -> Optimum | None:
        """Two exact solves, for the point and for the multipliers, with no tableau.

        None if it is not optimal.
        """
        width, (lows, highs) = self._width, self._bounds()
        rests = {k: _finite(way.of((lows[k], highs[k]))) for k, way in basis.items()}
        tight, basic = [v for v in rests if v >= width], [j for j in range(width) if j not in rests]
        if len(tight) != len(basic):
            return None
        place, rows = {j: k for k, j in enumerate(basic)}, [self._rows[v - width] for v in tight]
        square = [{place[j]: cast(int, a) for j, a in row.items() if j in place} for row in rows]
        system = system_for(square, len(basic)) if basic and all(square) else None
        if basic and (system is None or system.rank < len(basic)):
            return None
        held, unit = common_denominator(rests.values())
        values = dict(zip(rests, held))
        right = [values[v] - sum(a * values.get(j, 0) for j, a in row.items()) for v, row in zip(tight, rows)]
        found, divisor = system.solve(cast(list[int], right)) if system else ([], 1)
        x = [found[place[j]] if j in place else values[j] * divisor for j in range(width)]
        if not all(self._holds(i, x, divisor * unit) for i in range(len(self._rows))):
            return None

        costs = [cast(int, objective.get(j, 0)) for j in basic]
        y, scale = system.solve(costs, of_transpose=True) if system and any(costs) else ([0] * len(basic), 1)
        weights: Row = {j: scale * objective.get(j, 0) for j in range(width)} | dict(zip(tight, y))
        for row, multiplier in zip(rows, y):
            for j, a in row.items():
                weights[j] -= multiplier * a
        weights = {k: weight for k, weight in weights.items() if weight}
        if any(rests.get(k) != (highs[k] if weight > 0 else lows[k]) for k, weight in weights.items()):
            return None
        multipliers = self._on_rows(weights)
        bound = self._combined(multipliers, {j: scale * weight for j, weight in objective.items()})
        certify(bound * divisor * unit == scale * sparse_dot(objective, x))
        return Optimum(Vertex(x, [divisor * unit] * width), multipliers, scale, bound, tuple(rests))

    def _holds(self, i: int, x: Row | Sequence[Exact], denominator: int) -> bool:
        value, (low, high) = sparse_dot(self._rows[i], x), self._ends[i]
        return (isinstance(low, float) or low * denominator <= value) and (
            isinstance(high, float) or value <= high * denominator
        )

    def _on_rows(self, weights: Row) -> Multipliers:
        """From weights on the variables."""
        found = {}
        for v, weight in weights.items():
            if v >= self._width:
                found[v - self._width] = weight
            else:
                i, own = self._sources[v, UPPER if weight > 0 else LOWER]
                found[i] = own * weight
        return found

    def _combined(self, multipliers: Multipliers, form: Row) -> Exact:
        """Check that the multipliers add the rows up to a form, and return the bound that they give it."""
        rest = dict(form)
        bound: Exact = 0
        for i, multiplier in multipliers.items():
            for j, weight in self._rows[i].items():
                rest[j] = rest.get(j, 0) - multiplier * weight
            end = self._ends[i][1 if multiplier > 0 else 0]
            certify(not isinstance(end, float))
            bound += multiplier * cast(Exact, end)
        certify(not any(rest.values()))
        return bound

    def _certified_conflict(self, multipliers: Multipliers) -> Multipliers:
        certify(self._combined(multipliers, {}) < 0)
        return multipliers

    def _over_one_denominator(self, rows: Iterable[Row]) -> tuple[Row | list[Exact], int]:
        """The unknowns that stand in these rows."""
        values, scales = self.simplex.tableau.values, self.simplex.tableau.scales
        if scales.count(1) == len(scales):
            return values, 1
        unknowns = set().union(*rows)
        denominator = lcm(*set(map(scales.__getitem__, unknowns)))
        return {j: values[j] * (denominator // scales[j]) for j in unknowns}, denominator

    def _rows_of(self, variables: Iterable[int]) -> set[int]:
        return set().union(*(self._rows_with[j] for j in variables if j < self._width))

    def _certify_point(self) -> None:
        """The rows whose unknowns have not moved were checked before."""
        touched = self._rows_of(self.simplex.moved)
        x, denominator = self._over_one_denominator(map(self._rows.__getitem__, touched))
        certify(all(self._holds(i, x, denominator) for i in touched))
        self.simplex.moved.clear()

    def _certified_ray(self, objective: Row, rates: Row) -> Ray:
        def slope_of(row: Row) -> Exact:
            return sum(weight * rates[j] for j, weight in row.items() if j in rates)

        certify(slope_of(objective) > 0)
        for i in self._rows_of(rates):
            slope, (low, high) = slope_of(self._rows[i]), self._ends[i]
            certify(not slope or isinstance(high if slope > 0 else low, float))
        return Ray(rates)


def _finite(bound: Bound) -> Exact:
    return 0 if isinstance(bound, float) else bound


def certify(holds: bool) -> None:
    if not holds:
        raise ArithmeticError("a linear program failed its own check; this is a fault in exactfls")
