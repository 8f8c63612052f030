"""Matrices of floats for outward-rounded bounds: NumPy's with the ``fast`` extra, and lists without it.

A sum of m products of floats is off by at most m·2⁻⁵³ of the sum of their sizes, in any order of summation.
``ROUNDING`` is several times that, for m up to ``LONGEST_SUM``. ``rounded_up`` also lifts all that is not 0
to ``TINY``, so that no product of two bounds underflows. So a bound of 0 proves that a value is exactly 0.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from operator import add, mul, sub
from typing import Any, TypeAlias

from sympy import Expr

from ...machinery.accelerators import has_numpy_for
from ...scalars import approximate, sign

ROUNDING = 2.0**-36
LONGEST_SUM = 2**14
TINY = 2.0**-400
_SMALLEST = math.ulp(0.0)
#: A two-dimensional array of NumPy's, or a ``Lists``. A vector is a matrix of one column.
Array: TypeAlias = Any


def quotient(top: int, bottom: int) -> float:
    """The nearest float, for a positive ``bottom``. It is 0 only if ``top`` is."""
    try:
        value = top / bottom
    except OverflowError:
        return math.inf if top > 0 else -math.inf
    if value == 0 and top != 0:
        return _SMALLEST if top > 0 else -_SMALLEST
    return value


def as_float(value: Expr) -> float:
    """The same for any constant, to within one unit in the last place."""
    if value.is_Rational:
        return quotient(value.p, value.q)
    if value.is_infinite:
        return float(value)
    if sign(value) == 0:
        return 0.0
    bits = 128
    while abs(near := approximate(value, bits)) * 2 ** (bits - 64) < 1:
        bits *= 4
    return quotient(near.numerator, near.denominator)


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
        weights = self._numpy.fromiter(values, float, len(places))
        return self._numpy.bincount(places, weights, math.prod(shape)).reshape(shape)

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
