"""A sparse simplex tableau, on integers if its weights are whole."""

from __future__ import annotations

from collections.abc import Mapping
from copy import copy
from itertools import islice
from math import gcd
from typing import cast

from ...machinery import costs
from ...machinery.budget import Budget
from ..matrix import IntegerRow
from .ordered_field import Exact, cost_of, divided

Row = dict[int, Exact]
_LEAST_FACTOR = 2**30


class Tableau:
    """For each basic variable v, scales[v]·v = Σ rows[v][k]·k over the variables k that are not basic.

    ``values[v]`` is scales[v] times the value of v. The scale is 1 unless v is basic and the weights are
    whole. A row is replaced and never changed, so copies share their rows.
    """

    def __init__(self, rows: Mapping[int, Mapping[int, Exact]], count: int) -> None:
        self.rows = {v: dict(row) for v, row in rows.items()}
        self.is_whole = {int}.issuperset(
            kind for row in rows.values() for kind in set(map(type, row.values()))
        )
        self.scales = [1] * count
        self.values: list[Exact] = [0] * count
        #: For each variable that is not basic, the basic ones that depend on it.
        self.columns: dict[int, set[int]] = {k: set() for k in range(count) if k not in rows}
        for v, row in rows.items():
            for k in row:
                self.columns[k].add(v)
        #: That of the basis, without its sign. Each scale divides it.
        self._determinant = 1

    def copy(self) -> Tableau:
        other = copy(self)
        other.rows, other.scales, other.values = dict(self.rows), list(self.scales), list(self.values)
        other.columns = {k: set(column) for k, column in self.columns.items()}
        return other

    def add_row(self, v: int, weights: Row) -> None:
        """A new basic variable, which is a weighted sum of any others.

        A whole tableau needs whole weights.
        """
        self.rows[v], self.scales[v], self.values[v] = {}, 1, 0
        for j, weight in weights.items():
            row, scale = self.rows.get(j, {j: 1}), self.scales[j]
            self._add(v, weight * self.scales[v], row, scale, self.values[j])

    def remove_row(self, v: int) -> None:
        for k in self.rows.pop(v):
            self.columns[k].discard(v)

    def remove_column(self, k: int) -> None:
        """The variable keeps its value for good."""
        for v in self.columns.pop(k):
            row = self.rows[v] = dict(self.rows[v])
            del row[k]

    def move(self, k: int, value: Exact) -> None:
        """A variable that is not basic takes another value, and the basic ones follow."""
        if shift := value - self.values[k]:
            for v in self.columns[k]:
                self.values[v] += self.rows[v][k] * shift
        self.values[k] = value

    def pivot(self, leaving: int, entering: int, value: Exact, budget: Budget) -> None:
        """The two change places. The one that leaves the basis takes ``value``, and the basic ones follow."""
        row, scale = self.rows.pop(leaving), self.scales[leaving]
        pivot, others = row[entering], self.columns.pop(entering) - {leaving}
        budget.spend(self._cost(row, pivot, others))
        new = {k: -weight for k, weight in row.items() if k != entering} | {leaving: scale}
        shift = value * scale - self.values[leaving]  # How far the entering one moves, times the pivot.
        if self.is_whole:
            divisor = cast(int, pivot)
            if divisor < 0:
                new, shift, divisor = {k: -weight for k, weight in new.items()}, -shift, -divisor
        else:
            new, shift, divisor = {k: divided(w, pivot) for k, w in new.items()}, divided(shift, pivot), 1
        self.rows[entering], self.scales[entering] = new, divisor
        self.values[entering] = self.values[entering] * divisor + shift
        self.columns[leaving], self.scales[leaving], self.values[leaving] = set(), 1, value
        for k in new:
            self.columns[k].discard(leaving)
            self.columns[k].add(entering)
        for v in others:
            # As in Bareiss's method, this is known to divide the new row.
            both = scale * self.scales[v]
            known = both if both == 1 else both // gcd(both, self._determinant)
            self._add(v, self.rows[v][entering], new, divisor, shift, without=entering, known=known)
        self._determinant = self._determinant * divisor // scale

    def _cost(self, row: Row, pivot: Exact, others: set[int]) -> int:
        touched = len(row) * len(others) + sum(map(len, map(self.rows.__getitem__, others)))
        cost = touched * max(map(cost_of, [pivot, *islice(row.values(), 2)]))
        needs_scaling = type(pivot) is int and abs(pivot) > 1
        return costs.ENTRY + (cost // 2 if needs_scaling else cost // 3)

    def _add(
        self, v: int, factor: Exact, other: Row, divisor: int, shift: Exact, without: int = -1, known: int = 1
    ) -> None:
        """Add factor·other/divisor to a row, and factor·shift/divisor to its value."""
        multiple = divisor
        if divisor != 1 and known == 1:
            common = gcd(cast(int, factor), divisor)
            factor, multiple = cast(int, factor) // common, divisor // common
        if multiple == known == 1:
            row = self._plus(v, factor, other)
        else:
            row = cast(Row, self._combined(v, multiple, cast(int, factor), cast(IntegerRow, other), known))
        row.pop(without, None)
        scale, value = self.scales[v] * multiple // known, self.values[v] * multiple + factor * shift
        self.rows[v], self.scales[v], self.values[v] = (
            row,
            scale,
            value if known == 1 else divided(value, known),
        )
        if scale != 1:
            self._shorten(v)

    def _plus(self, v: int, factor: Exact, other: Row) -> Row:
        """row + factor·other. It touches only the entries of the other."""
        row, columns = dict(self.rows[v]), self.columns
        for k, weight in other.items():
            if k not in row:
                row[k] = factor * weight
                columns[k].add(v)
            elif total := row[k] + factor * weight:
                row[k] = total
            else:
                del row[k]
                columns[k].discard(v)
        return row

    def _combined(self, v: int, multiple: int, factor: int, other: IntegerRow, divisor: int) -> IntegerRow:
        """(multiple·row + factor·other)/divisor, in one pass."""
        old, weight_in = cast(IntegerRow, self.rows[v]), other.get
        row = {k: (weight * multiple + factor * weight_in(k, 0)) // divisor for k, weight in old.items()}
        for k in other.keys() - old.keys():
            row[k] = factor * other[k] // divisor
            self.columns[k].add(v)
        for k in [k for k in other if not row[k]]:
            del row[k]
            self.columns[k].discard(v)
        return row

    def _shorten(self, v: int) -> None:
        """Divide a row by its common factor, unless that saves less than it costs."""
        row, scale, value = cast(IntegerRow, self.rows[v]), self.scales[v], self.values[v]
        # A column that was removed lives on in the value, which is to stay whole.
        common = gcd(scale, value if type(value) is int else 0, *row.values())
        if common == scale or common > _LEAST_FACTOR:
            self.rows[v] = {k: weight // common for k, weight in row.items()}
            self.scales[v], self.values[v] = scale // common, divided(value, common)
