"""Integer Gaussian elimination for matrices that are triangular or stay sparse. It gives up on the rest."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from heapq import heapify, heappop, heappush
from math import gcd, prod

from ..progress import progress
from .matrix import IntegerRow


@dataclass
class Echelon:
    """Rows in which each pivot's column is zero in all later pivot rows."""

    rows: list[IntegerRow]
    right: list[IntegerRow]
    pivots: list[tuple[int, int]]
    scale: Fraction

    @property
    def determinant(self) -> int:
        return abs(int(prod(self.rows[i][j] for i, j in self.pivots) / self.scale))

    def solution(self) -> tuple[list[IntegerRow], int]:
        """Back substitution. By Cramer's rule det·X is integral, so every division is exact."""
        determinant = self.determinant
        answer: list[IntegerRow] = [{} for _ in self.rows]
        with progress("substituting", len(self.pivots)) as task:
            for i, column in reversed(self.pivots):
                total = {k: determinant * value for k, value in self.right[i].items()}
                for j, weight in self.rows[i].items():
                    for k, value in answer[j].items():
                        total[k] = total.get(k, 0) - weight * value
                answer[column] = {k: value // self.rows[i][column] for k, value in total.items() if value}
                task.done += 1
        return answer, determinant


def eliminate(matrix: Sequence[IntegerRow], width: int, right: Sequence[IntegerRow] = ()) -> Echelon | None:
    """Eliminate the emptiest column first, or return None once dense methods would be faster."""
    if min(map(len, matrix)) > max(8, width // 2) and len(matrix) > 8:
        return None
    rows = list(matrix)
    extras = list(right) or [{} for _ in rows]
    holders: list[set[int]] = [set() for _ in range(width)]
    for i, row in enumerate(rows):
        for j in row:
            holders[j].add(i)
    queue = [(len(held), j) for j, held in enumerate(holders)]
    heapify(queue)
    allowance = 40 * len(rows) + len(rows) * width // 4
    pivots, scale = [], Fraction(1)
    while queue:
        count, column = heappop(queue)
        if count == 0 or count != len(holders[column]):
            continue
        pivot = min(holders[column], key=lambda i: (len(rows[i]), i))
        pivots.append((pivot, column))
        for j in rows[pivot]:
            holders[j].discard(pivot)
        for i in list(holders[column]):
            allowance -= len(rows[i]) + len(rows[pivot])
            if allowance < 0:
                return None
            shared = gcd(rows[pivot][column], rows[i][column])
            keep, remove = rows[pivot][column] // shared, rows[i][column] // shared
            row, extra = (_combined(keep, part[i], remove, part[pivot]) for part in (rows, extras))
            content = gcd(*row.values(), *extra.values()) or 1
            rows[i], extras[i] = ({j: value // content for j, value in part.items()} for part in (row, extra))
            scale *= Fraction(keep, content)
            for j in rows[pivot]:
                (holders[j].add if j in row else holders[j].discard)(i)
        for j in rows[pivot]:
            heappush(queue, (len(holders[j]), j))
    return Echelon(rows, extras, pivots, scale)


def _combined(keep: int, row: IntegerRow, remove: int, pivot: IntegerRow) -> IntegerRow:
    total = {j: keep * value for j, value in row.items()}
    for j, value in pivot.items():
        total[j] = total.get(j, 0) - remove * value
    return {j: value for j, value in total.items() if value}
