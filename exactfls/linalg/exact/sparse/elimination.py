"""The LU factors of a sparse matrix, over the rationals or modulo a prime."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heappush
from typing import NamedTuple, TypeVar

from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ...matrix import Number, transposed

Row = dict[int, Number]
Known = TypeVar("Known")


class Step(NamedTuple):
    """One line of a substitution: new[target] = (old[source] − Σ weights[k]·new[k])·scale."""

    target: int
    source: int
    weights: Row
    scale: Number


class Sweeps(NamedTuple):
    forward: list[Step]
    backward: list[Step]


class Pivot(NamedTuple):
    row: int
    column: int
    reciprocal: Number


@dataclass(frozen=True)
class Factors:
    """Row i of the matrix is upper[i] + Σ lower[i][k]·upper[k]. The pivots are kept apart from ``upper``."""

    lower: list[Row]
    upper: list[Row]
    pivots: list[Pivot]
    operations: int

    def sweeps(self, of_transpose: bool) -> Sweeps:
        """The two substitutions that solve with a nonsingular matrix, or with its transpose."""
        return self._sweeps_of_transpose if of_transpose else self._sweeps

    @cached_property
    def _sweeps(self) -> Sweeps:
        forward = [Step(i, i, self.lower[i], 1) for i, _, _ in self.pivots]
        backward = [Step(j, i, self.upper[i], scale) for i, j, scale in reversed(self.pivots)]
        return Sweeps(forward, backward)

    @cached_property
    def _sweeps_of_transpose(self) -> Sweeps:
        lower, upper = (transposed(rows, len(rows)) for rows in (self.lower, self.upper))
        forward = [Step(i, j, upper[j], scale) for i, j, scale in self.pivots]
        backward = [Step(i, i, lower[i], 1) for i, _, _ in reversed(self.pivots)]
        return Sweeps(forward, backward)


def factor(rows: list[Row], width: int, prime: int = 0, most: float = math.inf) -> Factors | None:
    """Eliminate in place, or return None once the fill foretells more than ``most`` operations.

    The pivot is in the emptiest column and its shortest row, which limits fill in any order of the input.
    """
    holders: list[set[int]] = [set() for _ in range(width)]  # For each column, the rows with an entry.
    for i, row in enumerate(rows):
        for j in row:
            holders[j].add(i)
    # Among equals, the column that was touched longest ago goes first, which keeps fractions short.
    touched = [0] * width
    queue = [(_crowding(held), 0, j) for j, held in enumerate(holders)]
    heapify(queue)
    lower: list[Row] = [{} for _ in rows]
    pivots, operations = [], 0
    with progress("eliminating", min(len(rows), width), is_steady=False) as task:
        while queue:
            _, when, column = heappop(queue)
            others = holders[column]
            if when != touched[column] or not others:  # A newer entry of the queue replaces this one.
                continue
            pivot = min(others, key=lambda i: (len(rows[i]), i))
            top = rows[pivot]
            for j in top:
                holders[j].remove(pivot)
            reciprocal = pow(top.pop(column), -1, prime) if prime else 1 / top.pop(column)
            pivots.append(Pivot(pivot, column, reciprocal))
            operations += len(others) * len(top)
            if len(others) * len(top) * (width - task.done) > 3 * most:
                return None
            while others:
                i = others.pop()
                weight = rows[i].pop(column) * reciprocal
                lower[i][pivot] = weight % prime if prime else weight
                _subtract(rows[i], i, lower[i][pivot], top, holders, prime)
            task.done += 1
            for j in top:
                touched[j] = task.done
                heappush(queue, (_crowding(holders[j]), task.done, j))
    return Factors(lower, rows, pivots, operations)


def _subtract(row: Row, i: int, weight: Number, top: Row, holders: list[set[int]], prime: int) -> None:
    """Take ``weight`` times the pivot row from row i, and note which entries appear or vanish."""
    for j, entry in top.items():
        value = row.get(j, 0) - weight * entry
        if prime:
            value %= prime
        if value:
            row[j] = value
            holders[j].add(i)
        else:
            del row[j]
            holders[j].remove(i)


def _crowding(holders: set[int]) -> int:
    """Two or three count alike: a chain is then halved again and again, and not eaten from its ends."""
    return 3 if len(holders) == 2 else len(holders)


def substitute(
    steps: Sequence[Step], old: Sequence[Known], line: Callable[[Known, Row, list[Known], Number], Known]
) -> list[Known]:
    """``line(value, weights, new, scale)`` works one step, on numbers or on whole rows."""
    new = list(old)  # Each place is overwritten before a later step reads it.
    for target, source, weights, scale in steps:
        new[target] = line(old[source], weights, new, scale)
    return new
