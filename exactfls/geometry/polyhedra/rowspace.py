"""Coordinates across the null space of a matrix, in which lower ≤ A·x ≤ upper is bounded."""

from fractions import Fraction
from operator import mul

from ...linalg import Exact, Matrix, common_denominator, dense_rows
from ...linalg.integers import backend
from .polyhedron import Vector, dot


class RowSpace:
    """x = Σ y[k]·basis[k] runs through the points at right angles to every free direction.

    With no free direction y is x itself. A zero matrix gets one coordinate, which must be 0.
    """

    def __init__(self, matrix: Matrix, rank: int) -> None:
        width = matrix.shape[1]
        rows, scales = matrix.integer_rows
        integers = dense_rows(rows, width)
        self.free = backend.null_space(integers) if rank < width else []
        self._basis: list[list[int]] | None = None
        if self.free:
            self._basis = [integers[i] for i in backend.independent_rows(integers)] or [[0] * width]
        self.rows = [[Fraction(a, scale) for a in self.form(row)] for row, scale in zip(integers, scales)]
        self.width = len(self.rows[0])
        #: The rows that must be 0 beside them.
        self.pinned: list[dict[int, Exact]] = [] if rank else [{0: 1}]

    def projected(self, x: Vector) -> list[Fraction]:
        """The point with the same A·x that is at right angles to every free direction."""
        if self._basis is None or self.pinned:
            return self.lift([0] if self.pinned else x)
        gram = [[sum(map(mul, one, other)) for other in self._basis] for one in self._basis]
        right, scale = common_denominator(self.form(x))
        y, divisor = backend.solve_one(gram, right)
        return [value / (scale * divisor) for value in self.lift(y)]

    def form(self, weights: Vector) -> list[Fraction]:
        """weights·x, as weights on y."""
        return list(weights) if self._basis is None else [dot(weights, row) for row in self._basis]

    def lift(self, y: Vector) -> list[Fraction]:
        return list(y) if self._basis is None else [dot(y, column) for column in zip(*self._basis)]
