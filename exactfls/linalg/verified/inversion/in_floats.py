"""The inverse W of a equilibrated matrix in NumPy's floats, with a proof, to nearly twice their precision.

Let R be nearly W, and E = I − R·A. If no row of |E| sums to more than g < 1, then A is nonsingular, and

    W = R + E·R + E²·W.

Every factor is split into a *head* of few bits and a small *tail*. A product of heads is exact in any order
of summation, so only the products with a tail are rounded. A sum of m products is off by less than
m·``_UNIT`` of the sum of their sizes. Each bound is doubled at last, which covers its own rounding.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any

from ....machinery.progress import progress
from ...matrix import IntegerRow
from ..floats.arrays import Array
from .equilibration import Equilibrated

#: Numbers below 1 come as integers in units of 2 to the minus this, and are off by 2 such units at most.
GIVEN_BITS = 96
#: Sums go out in such units. One of them is far more than all that underflows.
FOUND_BITS = 200
_UNIT = math.ldexp(1.0, -52)
#: Added to the size of a tail, it covers the error with which the number came.
_FOR_THE_GIVEN = math.ldexp(1.0, -42)
_MOST_LEFT = math.ldexp(1.0, -6)
_BLOCK = 256


def _numpy() -> Any:
    import numpy

    return numpy


class FloatInverse:
    """Nothing holds unless it ``is_proved``."""

    def __init__(self, matrix: Equilibrated) -> None:
        numpy = _numpy()
        self._size, self._head_bits = matrix.size, (53 - matrix.size.bit_length()) // 2
        self._columns = matrix.columns(GIVEN_BITS)
        with numpy.errstate(all="ignore"):
            near = self._near_inverse()
            row_sizes = numpy.maximum(near.max(axis=1), -near.min(axis=1))
            self._steps = numpy.ldexp(1.0, numpy.frexp(row_sizes)[1] - self._head_bits)[:, None]
            found, doubts, self._tails = self._corrected(near)
            left = 2 * (found + doubts)
            #: No row of |W| sums to more than this.
            self.norm = 2 * float(numpy.max([abs(near[rows]).sum(axis=1).max() for rows in self._blocks()]))
            self.is_proved = bool(left.max() <= _MOST_LEFT and self.norm < math.ldexp(1.0, 150))
            # In each row, the error of W·v is at most this part of the largest entry of |R|·|v|.
            self._shares = doubts + 2 * left * left.max() + self._size * _UNIT * found
            for rows in self._blocks():
                heads = self._heads_of(near[rows], self._steps[rows])
                self._tails[rows] += near[rows] - heads
                near[rows] = heads
            self._heads = near

    def _blocks(self) -> Iterator[slice]:
        """Work goes block by block, so that only two whole matrices are kept."""
        return (slice(start, start + _BLOCK) for start in range(0, self._size, _BLOCK))

    @staticmethod
    def _heads_of(values: Array, steps: Array) -> Array:
        return _numpy().rint(values / steps) * steps

    def _split(self, given: Sequence[int]) -> tuple[Array, Array]:
        numpy, cut = _numpy(), GIVEN_BITS - self._head_bits
        half = 1 << (cut - 1)
        heads = [(value + half) >> cut for value in given]
        tails = [float(value - (head << cut)) for value, head in zip(given, heads)]
        return numpy.ldexp(numpy.array(heads, float), -self._head_bits), numpy.ldexp(tails, -GIVEN_BITS)

    def _near_inverse(self) -> Array:
        """That of the transpose has the smaller residual on the side where we need it."""
        numpy = _numpy()
        transpose = numpy.zeros((self._size, self._size))
        for line, column in zip(transpose, self._columns):
            line[list(column)] = [math.ldexp(value, -GIVEN_BITS) for value in column.values()]
        try:
            return numpy.ascontiguousarray(numpy.linalg.inv(transpose).T)
        except numpy.linalg.LinAlgError:
            return transpose * math.nan

    def _corrected(self, near: Array) -> tuple[Array, Array, Array]:
        """The row sums of |E| as it is found, bounds on their errors, and E·R."""
        numpy = _numpy()
        found, doubts, correction = numpy.zeros(self._size), numpy.zeros(self._size), numpy.zeros_like(near)
        with progress("proving the inverse", self._size) as task:
            for block in self._blocks():
                columns = self._columns[block]
                used, heads, tails = self._dense(columns)
                part = near[:, used]
                part_heads = self._heads_of(part, self._steps)
                part_tails = part - part_heads
                residual = numpy.eye(self._size, len(columns), -block.start) - part_heads @ heads
                residual -= part @ tails + part_tails @ heads
                sizes = abs(part) @ (abs(tails) + _FOR_THE_GIVEN).sum(axis=1)
                sizes += abs(part_tails) @ abs(heads).sum(axis=1)
                found += abs(residual).sum(axis=1)
                doubts += (max(map(len, columns)) + 4) * _UNIT * sizes  # Zeros add no error.
                for rows in self._blocks():
                    correction[rows] += residual[rows] @ near[block]
                task.done += len(columns)
        return found, doubts + 2 * _UNIT * found, correction

    def _dense(self, columns: Sequence[IntegerRow]) -> tuple[list[int], Array, Array]:
        """The rows in which some columns have entries, and the heads and tails in those rows."""
        used = sorted(set().union(*columns))
        position = {i: k for k, i in enumerate(used)}
        down = [position[i] for i in chain(*columns)]
        across = [k for k, column in enumerate(columns) for _ in column]
        heads, tails = _numpy().zeros((2, len(used), len(columns)))
        heads[down, across], tails[down, across] = self._split([*chain(*(one.values() for one in columns))])
        return used, heads, tails

    def times(self, vector: Sequence[int], *, is_row: bool) -> list[int]:
        """Nearly vector·W or W·vector, with no promise."""
        cut = max(max(map(abs, vector)).bit_length() - 60, 0)
        floats = _numpy().array([float(value >> cut) for value in vector])
        product = sum(floats @ part if is_row else part @ floats for part in (self._heads, self._tails))
        return [int(value) << cut for value in product.tolist()]

    def sums(self, middles: Sequence[int], radii: Sequence[int]) -> list[tuple[int, int, int]]:
        """For each row: W·middles, |W|·radii, and a bound on their errors together."""
        numpy = _numpy()
        (middle_heads, middle_tails), (radius_heads, radius_tails) = self._split(middles), self._split(radii)
        tail_sizes = abs(middle_tails) + abs(radius_tails) + _FOR_THE_GIVEN
        sizes = abs(middle_heads) + abs(radius_heads) + tail_sizes
        blocks, largest = [], 0.0
        for rows in self._blocks():
            heads, tails = self._heads[rows], self._tails[rows]
            signs = numpy.sign(heads + tails)
            middle = heads @ middle_heads, heads @ middle_tails + tails @ (middle_heads + middle_tails)
            heads, tails = heads * signs, tails * signs
            radius = heads @ radius_heads, heads @ radius_tails + tails @ (radius_heads + radius_tails)
            rounding = (self._size + 4) * _UNIT * (abs(heads) @ tail_sizes + abs(tails) @ sizes)
            largest = max(largest, ((abs(heads) + self._steps[rows]) @ sizes).max())
            blocks.append(numpy.column_stack([*middle, *radius, rounding]))
        table = numpy.vstack(blocks)
        table[:, -1] = 2 * (table[:, -1] + self._shares * largest)
        whole = (map(int, line) for line in numpy.ldexp(table, FOUND_BITS).tolist())
        return [(a + b, c + d, error + 8) for a, b, c, d, error in whole]


def evening_shifts(exponents: Sequence[IntegerRow]) -> list[int]:
    """Shifts of the columns that, with some of the rows, bring all exponents near 0 (Curtis and Reid, 1972).

    Unlike the largest entries, these least squares undo any scaling of a sparse matrix.
    """
    numpy, size = _numpy(), len(exponents)
    normal, right = numpy.eye(size) * 1e-11, numpy.zeros(size)
    for row in filter(None, exponents):
        places, values = list(row), numpy.array(list(row.values()), float)
        normal[numpy.ix_(places, places)] += numpy.eye(len(row)) - 1 / len(row)
        right[places] += values.mean() - values
    return list(map(round, numpy.linalg.solve(normal, right).tolist()))
