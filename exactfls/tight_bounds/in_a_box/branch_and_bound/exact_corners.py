"""The exact solution at a corner of a frame, on integers that are prepared once for all corners."""

from fractions import Fraction
from math import lcm, prod

from ....linalg import Column, Matrix
from ....linalg.integers import backend
from ..problem.box import Box, Frame
from ..problem.rank_one_terms import members_of

#: A row, a column, and what is added there.
Change = tuple[int, int, int | Fraction]


class ExactCorners:
    """[A | b] at the lowest corner, and what each quantity adds on the way to its upper end."""

    def __init__(self, lowest: Matrix, changes: list[list[Change]]) -> None:
        size = len(lowest.rows)
        entries = [(i, j, value) for i, row in enumerate(lowest.rows) for j, value in row.items()]
        by_row, by_column = [1] * size, [1] * (size + 1)
        for i, j, value in (*entries, *(change for own in changes for change in own)):
            by_column[j] = lcm(by_column[j], value.denominator)
            by_row[i] = lcm(by_row[i], value.denominator if j < size else 1)
        # Rows or columns are cleared of denominators, whichever gives the shorter integers.
        if prod(by_column[:size]) < prod(by_row):
            by_row = [1] * size
        else:
            by_column[:size] = [1] * size
        self._column_scales = by_column

        def whole(i: int, j: int, value: int | Fraction) -> int:
            return value.numerator * (by_row[i] * by_column[j] // value.denominator)

        self._lowest = [[0] * (size + 1) for _ in range(size)]
        for i, j, value in entries:
            self._lowest[i][j] = whole(i, j, value)
        self._changes = [[(i, j, whole(i, j, value)) for i, j, value in own] for own in changes]

    def solution_at(self, corner: Box) -> Column:
        rows = [list(row) for row in self._lowest]
        for k in members_of(corner.upper):
            for i, j, change in self._changes[k]:
                rows[i][j] += change
        right = [row.pop() for row in rows]
        x, divisor = backend.solve_one(rows, right)
        return Column(
            [value * scale for value, scale in zip(x, self._column_scales)], divisor * self._column_scales[-1]
        )


def corners_of(frame: Frame) -> ExactCorners | None:
    """None unless each multiple holds one quantity, and all is rational at both of its ends."""
    dependence = frame.dependence
    if any(len(held) > 1 for held in dependence.quantities_in):
        return None
    multiples = range(len(dependence.multiples))
    lows, highs = (
        list(map(box.value, multiples)) for box in (Box(frame, frame.free, 0), Box(frame, 0, frame.free))
    )
    weights = (weight for pattern in dependence.patterns for weight in pattern.values())
    if not all(isinstance(value, (int, Fraction)) for value in (*lows, *highs, *weights)):
        return None
    lowest = Matrix(dependence.rows_with(lows), dependence.size + 1)
    changes = [
        [
            (i, j, (highs[m] - lows[m]) * weight)
            for m in own
            for (i, j), weight in dependence.patterns[m].items()
        ]
        for own in dependence.multiples_of
    ]
    return ExactCorners(lowest, changes) if lowest.is_rational else None
