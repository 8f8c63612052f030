"""A dense integer matrix: for ``lifting`` or FLINT with the ``fast`` extra, and for ``bareiss`` without."""

from collections.abc import Sequence
from functools import cached_property

from ..progress import progress
from . import backend
from .bareiss import bareiss_solve, rank_modulo
from .lifting import Lifting, lifting_for
from .matrix import IntegerRow, Scaled, ScaledRow, dense, sparse
from .reconstruction import bits_needed, from_residues, hadamard_bits

RANK_PRIME = 1_073_741_789


class DenseSystem:
    def __init__(self, rows: Sequence[IntegerRow], width: int) -> None:
        self._rows, self._width, self._lists = rows, width, dense(rows, width)
        self._flint = backend.flint_for(min(len(rows), width))

    @cached_property
    def lifting(self) -> Lifting | None:
        is_square = len(self._rows) == self._width
        return lifting_for(self._lists) if is_square and backend.can_lift(self._width) else None

    @cached_property
    def rank(self) -> int:
        """The rank modulo a prime is never too high, so a full one is a proof."""
        full = min(len(self._rows), self._width)
        with progress("finding the rank"):
            if self.lifting:
                return full
            if flint := self._flint:
                matrix = flint.fmpz_mat(self._lists)
                return full if flint.nmod_mat(matrix, RANK_PRIME).rank() == full else int(matrix.rank())
            is_full = rank_modulo(self._lists, RANK_PRIME) == full
            return full if is_full else len(backend.independent_rows(self._lists))

    @cached_property
    def determinant(self) -> int:
        with progress("finding the determinant"):
            if self._flint:
                return abs(int(self._flint.fmpz_mat(self._lists).det()))
            _, determinant = bareiss_solve(self._lists, [[]] * self._width)
            return determinant

    @cached_property
    def _minor_bits(self) -> int:
        return hadamard_bits(self._rows)

    @cached_property
    def _columns(self) -> list[list[int]]:
        return list(map(list, zip(*self._lists)))

    def solve(self, right: Sequence[int], of_transpose: bool = False) -> Scaled:
        with progress("solving"):
            if self.lifting:
                bits = bits_needed(self._minor_bits, right)
                residues, modulus = self.lifting.residues(right, bits, of_transpose)
                return from_residues(residues, modulus, self._minor_bits)
            return backend.solve_one(self._columns if of_transpose else self._lists, right)

    def inverse(self) -> list[ScaledRow]:
        with progress("inverting"):
            if self.lifting:
                rows, divisor = self.lifting.adjugate(self.determinant), self.determinant
            else:
                rows, divisor = backend.invert(self._lists)
            return [ScaledRow(sparse(row), divisor) for row in rows]
