"""Solving with a rational matrix, on integers."""

from collections.abc import Sequence
from math import gcd, prod
from operator import mul

import sympy as sp
from sympy import Expr

from ...machinery.accelerators import flint_for, has_numpy_for
from ...machinery.keeping import cached_property
from ...scalars import DIGITS_PER_BIT, ratio, tidy
from ..integers import backend
from ..integers.reconstruction import hadamard_bits
from ..matrix import (
    IntegerRow,
    Matrix,
    Scaled,
    ScaledRow,
    axis,
    common_denominator,
    dense_rows,
    sparse_row,
    weighted_ends,
)
from ..verified.inversion import (
    ProvedInverse,
    has_cheap_solve,
    inverse_in_floats,
    inverse_in_integers,
    is_within_reach,
)
from .dense.system import DenseSystem
from .sparse.system import SparseSystem, residue_factors

DENSE_UP_TO = 8
_FLOATS_FROM = 200


class RationalSolver:
    """Works on the integer matrix M = R·A·C, where R and C are diagonal and one of them is I."""

    conditions = sp.true

    def __init__(self, matrix: Matrix) -> None:
        self._given, self._width = matrix, matrix.shape[1]
        self._rows, self._row_scales, self._column_scales = matrix.scaled_to_integers
        self._has_row_scales = max(self._row_scales) > 1
        self._inverse_rows: list[ScaledRow] = []
        self.rank = self._width if self._is_proved_in_floats() else self._system.rank

    def _is_proved_in_floats(self) -> bool:
        """Where exact factors are costly, and may never be needed, floats prove the rank sooner."""
        size = self._width
        if size < _FLOATS_FROM or len(self._rows) != size or not all(self._rows):
            return False
        if not (has_numpy_for(size) and is_within_reach(size)) or has_cheap_solve(self._given):
            return False
        is_sparse = 2 * min(map(len, self._rows)) <= size
        return is_sparse and self._thin_system is None and self._in_floats is not None

    @cached_property
    def _thin_system(self) -> SparseSystem | None:
        residues = residue_factors(self._rows, self._width, most=40 * self._width + self._width**3 / 20_000)
        return SparseSystem(self._rows, self._width, residues) if residues else None

    @cached_property
    def _system(self) -> SparseSystem | DenseSystem:
        return vars(self).get("_thin_system") or system_for(self._rows, self._width)

    @cached_property
    def _in_floats(self) -> ProvedInverse | None:
        return inverse_in_floats(self._given)

    @cached_property
    def proved(self) -> ProvedInverse | None:
        return self._in_floats or inverse_in_integers(self._given)

    @cached_property
    def _inverter(self) -> SparseSystem | DenseSystem:
        """Unless the factors are thin, the inverse is dense and long, and the accelerators find it sooner."""
        has_much_fill = isinstance(self._system, SparseSystem) and not self._system.is_thin
        if has_much_fill and backend.can_lift(self._width):
            return DenseSystem(self._rows, self._width)
        return self._system

    def weighted_ends(self, table: Sequence[Sequence[int]]) -> list[Scaled]:
        """``matrix.weighted_ends`` for each row of A⁻¹."""
        system = self._inverter
        if isinstance(system, DenseSystem) and system.lifting and not self._inverse_rows:
            system.require_room_for_inverse()
            scaled = [[end * scale for end in line] for line, scale in zip(table, self._row_scales)]
            if sums := system.lifting.weighted_ends(system.determinant, scaled):
                return [
                    Scaled([end * scale for end in ends], system.determinant)
                    for ends, scale in zip(sums, self._column_scales)
                ]
        return [Scaled(weighted_ends(row, table), denominator) for row, denominator in self.scaled_inverse]

    @property
    def scaled_inverse(self) -> list[ScaledRow]:
        """The rows of A⁻¹ = C·M⁻¹·R."""
        if not self._inverse_rows:
            self._inverse_rows = [self._unscaled(i, row) for i, row in enumerate(self._inverter.inverse())]
        return self._inverse_rows

    def scaled_row(self, i: int) -> ScaledRow:
        """Row i of A⁻¹: one solve, unless the whole inverse is at hand."""
        if self._inverse_rows:
            return self._inverse_rows[i]
        row, denominator = self._system.solve(axis(i, self._width), of_transpose=True)
        return self._unscaled(i, ScaledRow(sparse_row(row), denominator))

    def _unscaled(self, i: int, row: ScaledRow) -> ScaledRow:
        """Row i of A⁻¹ from row i of M⁻¹."""
        numerators = row.numerators
        if self._has_row_scales:
            numerators = {j: value * self._row_scales[j] for j, value in numerators.items()}
        shared = gcd(row.denominator, self._column_scales[i])
        factor = self._column_scales[i] // shared
        if factor != 1:
            numerators = {j: value * factor for j, value in numerators.items()}
        return ScaledRow(numerators, row.denominator // shared)

    def inverse_row(self, i: int) -> list[Expr]:
        row, denominator = self.scaled_row(i)
        return backend.ratios(dense_rows([row], self._width)[0], denominator)

    @cached_property
    def inverse(self) -> Matrix:
        rows = (dict(zip(row, backend.ratios(row.values(), divisor))) for row, divisor in self.scaled_inverse)
        return Matrix(rows, self._width)

    @cached_property
    def absolute_determinant(self) -> Expr:
        return ratio(self._system.determinant, prod(self._row_scales) * prod(self._column_scales))

    def solve(self, right: Sequence[Expr]) -> list[Expr]:
        """A⁻¹·right."""
        return self._solve(self._row_scales, self._column_scales, right, of_transpose=False)

    def left_solve(self, left: Sequence[Expr]) -> list[Expr]:
        """left·A⁻¹."""
        return self._solve(self._column_scales, self._row_scales, left, of_transpose=True)

    def _solve(
        self, before: list[int], after: list[int], right: Sequence[Expr], of_transpose: bool
    ) -> list[Expr]:
        """One solve for each irrational or symbolic term of the right-hand side."""
        terms = [{sp.S.One: value} if value.is_Rational else value.as_coefficients_dict() for value in right]
        shapes = list(dict.fromkeys(shape for entry in terms for shape in entry))
        columns = []
        for shape in shapes:
            weights, divisor = common_denominator(entry.get(shape, 0) for entry in terms)
            x, denominator = self._system.solve(list(map(mul, weights, before)), of_transpose)
            columns.append(backend.ratios(map(mul, x, after), denominator * divisor))
        if shapes == [1]:
            return columns[0]
        return [tidy(sp.Add(*map(mul, shapes, weights))) for weights in zip(*columns)]


def system_for(rows: list[IntegerRow], width: int) -> SparseSystem | DenseSystem:
    """Sparse, unless elimination would cost more than the dense code that is installed."""
    size = min(len(rows), width)
    if size > DENSE_UP_TO and 2 * min(map(len, rows)) <= width:
        most = 40 * size + size**3 / (400 if flint_for(size) else 8)
        if residues := residue_factors(rows, width, most):
            return SparseSystem(rows, width, residues)
    return DenseSystem(rows, width)


def digits_of_a_solution(matrix: Matrix) -> int:
    """A bound on the digits of the numerators and denominators, for a rational matrix and a short b."""
    rows = [row for row in matrix.scaled_to_integers.rows if row]
    return int(hadamard_bits(rows) * DIGITS_PER_BIT) + 1
