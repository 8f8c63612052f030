"""Coordinates across the null space of a matrix, in which lower ≤ A·x ≤ upper is bounded."""

from fractions import Fraction

from ...linalg import Matrix, dense_rows
from ...linalg.integers import backend
from .polytope import Vector, dot


class RowSpace:
    """x = Σ y[k]·basis[k] runs through the points at right angles to every free direction.

    With no free direction y is x itself. A zero matrix gets one coordinate, which callers pin to 0.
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

    def is_bounded(self, weights: Vector) -> bool:
        return all(dot(weights, direction) == 0 for direction in self.free)

    def form(self, weights: Vector) -> list[Fraction]:
        """weights·x, as weights on y."""
        return list(weights) if self._basis is None else [dot(weights, row) for row in self._basis]

    def lift(self, y: Vector) -> list[Fraction]:
        return list(y) if self._basis is None else [dot(y, column) for column in zip(*self._basis)]
