"""Matrices of floats for outward-rounded bounds: NumPy's with the ``fast`` extra, and lists without it.

A sum of m products of floats is off by at most m·2⁻⁵³ of the sum of their sizes, in any order of summation.
``ROUNDING`` is several times that, for m up to ``LONGEST_SUM``. ``rounded_up`` also lifts all that is not 0
to ``TINY``, so that no product of two bounds underflows. So a bound of 0 proves that a value is exactly 0.
"""

import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from operator import add, mul, sub
from typing import Any, TypeAlias

from sympy import Expr

from ....machinery.accelerators import has_numpy_for
from ....scalars import nearly, sign

ROUNDING = math.ldexp(1.0, -36)
LONGEST_SUM = 2**14
TINY = math.ldexp(1.0, -400)
#: No float that we make from a number is smaller, but 0. Some processes take smaller ones for 0.
SMALLEST = sys.float_info.min
#: A two-dimensional array of NumPy's, or a ``Lists``. A vector is a matrix of one column.
Array: TypeAlias = Any


def quotient(top: int, bottom: int) -> float:
    """The nearest float, for a positive ``bottom``.

    It is 0 only if ``top`` is, and else ``SMALLEST`` or more.
    """
    try:
        value = top / bottom
    except OverflowError:
        return math.inf if top > 0 else -math.inf
    if top != 0 and abs(value) < SMALLEST:
        return SMALLEST if top > 0 else -SMALLEST
    return value


def as_float(value: Expr) -> float:
    """The same for any constant, to within one unit in the last place."""
    if value.is_Rational:
        return quotient(value.p, value.q)
    if value.is_infinite:
        return float(value)
    near = nearly(value)
    return quotient(near.numerator, near.denominator) if near else sign(value) * SMALLEST


class Lists:
    """The few operations of NumPy's arrays that we use."""

    def __init__(self, rows: Iterable[Iterable[float]]) -> None:
        self.rows = [list(row) for row in rows]

    @property
    def T(self) -> "Lists":
        return Lists(zip(*self.rows))

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    def __matmul__(self, other: "Lists") -> "Lists":
        columns = list(zip(*other.rows))
        return Lists([sum(map(mul, row, column)) for column in columns] for row in self.rows)

    def __add__(self, other: "Lists") -> "Lists":
        return Lists(map(add, *pair) for pair in zip(self.rows, other.rows))

    def __sub__(self, other: "Lists") -> "Lists":
        return Lists(map(sub, *pair) for pair in zip(self.rows, other.rows))

    def __mul__(self, factor: float) -> "Lists":
        return Lists([value * factor for value in row] for row in self.rows)

    def __abs__(self) -> "Lists":
        return Lists(map(abs, row) for row in self.rows)


class PlainFloats:
    #: How many multiplications in a product of matrices count as one step of ``work``.
    products_in_a_step = 10

    def matrix(self, rows: Iterable[Sequence[float]]) -> Array:
        return Lists(rows)

    def column(self, values: Sequence[float]) -> Array:
        return Lists([value] for value in values)

    def places(self, positions: Sequence[int]) -> Sequence[int]:
        """Positions in a matrix, counted row by row, in the form that ``scattered`` takes soonest."""
        return positions

    def scattered(self, places: Sequence[int], values: Sequence[float], shape: tuple[int, int]) -> Array:
        """The matrix with each value added at its place."""
        height, width = shape
        flat = [0.0] * (height * width)
        for place, value in zip(places, values):
            flat[place] += value
        return Lists(flat[i * width : (i + 1) * width] for i in range(height))

    def vector(self, values: Sequence[float]) -> Array:
        """A flat list of floats, in the form that ``taken`` and ``scattered`` take soonest."""
        return list(values)

    def choices(self, owners: Sequence[int], first: int, second: int) -> Sequence[int]:
        """Positions in a vector that has three options for each entry in turn.

        Entry k gets its second or third option if bit ``owners[k]`` is set in ``first`` or ``second``.
        """
        return [3 * k + (first >> owner & 1 or 2 * (second >> owner & 1)) for k, owner in enumerate(owners)]

    def taken(self, vector: Array, positions: Sequence[int]) -> Array:
        return [vector[position] for position in positions]

    def identity(self, size: int) -> Array:
        return self.scattered(self.places(range(0, size * size, size + 1)), [1.0] * size, (size, size))

    def solved(self, matrix: Array, right: Array) -> Array:
        """About matrix⁻¹·right, with no promise at all. For a matrix that seems singular it is ``right``."""
        rows, size = [[*row, *extra] for row, extra in zip(matrix.rows, right.rows)], len(matrix.rows)
        for j in range(size):
            _, best = max((abs(rows[i][j]), i) for i in range(j, size))
            if rows[best][j] == 0:
                return right
            rows[j], rows[best] = rows[best], rows[j]
            top = rows[j] = [value / rows[j][j] for value in rows[j]]
            for i, row in enumerate(rows):
                if i != j and (factor := row[j]):
                    rows[i] = [value - factor * above for value, above in zip(row, top)]
        return Lists(row[size:] for row in rows)

    def where_nonzero(self, pattern: Array, matrix: Array) -> Array:
        """The matrix, with 0 wherever the pattern has it."""
        return Lists(
            [x if mark else 0.0 for mark, x in zip(*pair)] for pair in zip(pattern.rows, matrix.rows)
        )

    def values(self, matrix: Array) -> list[float]:
        """The entries, row by row."""
        return [value for row in matrix.rows for value in row]

    def rounded_up(self, sizes: Array) -> Array:
        """An upper bound of what ``sizes`` would be, had its last sum of products been exact."""
        return Lists([size * (1 + ROUNDING) + TINY if size else 0.0 for size in row] for row in sizes.rows)

    def is_nonnegative(self, matrix: Array) -> bool:
        """False also if an entry has overflowed."""
        return all(0 <= value < math.inf for value in self.values(matrix))

    @contextmanager
    def quietly(self) -> Iterator[None]:
        """An overflow shows in the results, so it needs no warning."""
        yield


class NumpyFloats(PlainFloats):
    products_in_a_step = 5000

    def __init__(self) -> None:
        import numpy

        self._numpy: Any = numpy

    def matrix(self, rows: Iterable[Sequence[float]]) -> Array:
        return self._numpy.array(list(rows), dtype=float)

    def column(self, values: Sequence[float]) -> Array:
        return self._numpy.array(values, dtype=float).reshape(-1, 1)

    def places(self, positions: Sequence[int]) -> Any:
        return self._numpy.array(positions, dtype=int)

    def scattered(self, places: Sequence[int], values: Sequence[float], shape: tuple[int, int]) -> Array:
        return self._numpy.bincount(places, values, math.prod(shape)).reshape(shape)

    def vector(self, values: Sequence[float]) -> Array:
        return self._numpy.array(values, dtype=float)

    def choices(self, owners: Any, first: int, second: int) -> Any:
        length = max(first, second).bit_length() // 8 + 2  # The last bit is 0, and stands for all later ones.
        option = self._bits(first, length) + 2 * self._bits(second & ~first, length)
        return self._numpy.arange(0, 3 * len(owners), 3) + option.take(owners, mode="clip")

    def _bits(self, mask: int, length: int) -> Array:
        packed = self._numpy.frombuffer(mask.to_bytes(length, "little"), self._numpy.uint8)
        return self._numpy.unpackbits(packed, bitorder="little")

    def taken(self, vector: Array, positions: Sequence[int]) -> Array:
        return vector.take(positions)

    def solved(self, matrix: Array, right: Array) -> Array:
        try:
            return self._numpy.linalg.solve(matrix, right)
        except self._numpy.linalg.LinAlgError:
            return right

    def where_nonzero(self, pattern: Array, matrix: Array) -> Array:
        return self._numpy.where(pattern, matrix, 0.0)

    def values(self, matrix: Array) -> list[float]:
        return list(matrix.ravel().tolist())

    def rounded_up(self, sizes: Array) -> Array:
        return sizes * (1 + ROUNDING) + self._numpy.where(sizes, TINY, 0.0)

    def is_nonnegative(self, matrix: Array) -> bool:
        return bool(((matrix >= 0) & (matrix < math.inf)).all())

    @contextmanager
    def quietly(self) -> Iterator[None]:
        with self._numpy.errstate(all="ignore"):
            yield


def floats_for(size: int) -> PlainFloats:
    return NumpyFloats() if has_numpy_for(size) else PlainFloats()
