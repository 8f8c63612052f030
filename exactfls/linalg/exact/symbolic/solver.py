"""Solving with irrational or symbolic entries: in a number field if that is small, and else in a ring."""

from collections.abc import Sequence

import sympy as sp
from sympy import Expr
from sympy.logic.boolalg import Boolean

from ....machinery.failures import remembers_failure
from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ....scalars import INFINITIES, absolute, as_expr, holds, symbols_of, tidy
from ...matrix import Matrix, as_entry, as_row, unit_vector
from ...verified.inversion import ProvedInverse, has_cheap_inverse, is_within_reach, proved_inverse
from .in_field import InField, suits_a_field
from .in_ring import InRing


class SymbolicSolver:
    """``rank`` holds under ``conditions``."""

    scaled_inverse = None  # Only a rational inverse has integer rows.

    def __init__(self, matrix: Matrix) -> None:
        self._given, (height, self._width) = matrix, matrix.shape
        self._has_symbols = any(formula.free_symbols for formula in matrix.formulas)
        is_deferred = height == self._width and not self._has_symbols and not has_cheap_inverse(matrix)
        is_proved = is_deferred and is_within_reach(height) and self.proved
        self.rank = height if is_proved else self._matrix.rank

    @cached_property
    def proved(self) -> ProvedInverse | None:
        return proved_inverse(self._given)

    @cached_property
    @remembers_failure
    def _matrix(self) -> InField | InRing:
        entries = [[as_expr(row.get(j, 0)) for j in range(self._width)] for row in self._given.rows]
        with progress("eliminating"):
            return InField(entries) if suits_a_field(self._given.formulas) else InRing(entries)

    @cached_property
    @remembers_failure
    def conditions(self) -> Boolean:
        is_open = self._has_symbols and symbols_of(self._matrix.minor)
        return holds(self._matrix.minor, "nonzero") if is_open else sp.true

    @cached_property
    def absolute_determinant(self) -> Expr:
        return absolute(self._matrix.minor)

    @cached_property
    @remembers_failure
    def inverse(self) -> Matrix:
        with progress("inverting"):
            return Matrix((as_row(enumerate(row)) for row in self._matrix.inverse()), self._width)

    def inverse_row(self, i: int) -> list[Expr]:
        """One solve, unless the whole inverse is at hand."""
        if isinstance(self._matrix, InField) or "inverse" in vars(self):
            return [as_expr(self.inverse.rows[i].get(j, 0)) for j in range(self._width)]
        return [as_expr(as_entry(value)) for value in self.left_solve(unit_vector(i, self._width))]

    def solve(self, right: Sequence[Expr]) -> list[Expr]:
        """A⁻¹·right."""
        return self._solve(right, of_transpose=False)

    def left_solve(self, left: Sequence[Expr]) -> list[Expr]:
        """left·A⁻¹."""
        return self._solve(left, of_transpose=True)

    @remembers_failure
    def _solve(self, right: Sequence[Expr], of_transpose: bool) -> list[Expr]:
        if isinstance(self._matrix, InField) or any(value.has(sp.Piecewise, *INFINITIES) for value in right):
            inverse = self.inverse.transpose if of_transpose else self.inverse
            return list(map(tidy, inverse.times(right)))
        with progress("solving"):
            (found,) = self._matrix.solutions([right], of_transpose=of_transpose)
        return found if all(value.is_Rational for value in right) else list(map(tidy, found))
