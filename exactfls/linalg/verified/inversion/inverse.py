"""Combinations of the rows or columns of an inverse W, to any number of bits, with a bound on their error.

For any row w, the residual ρ = c − w·A is found on integers. Then c·W − w = ρ·W, so the sum of its sizes is
at most that of ρ times the norm of W. So it is for a column, with its largest entry. A near
inverse proposes each correction.
"""

from collections.abc import Callable, Sequence
from functools import partial
from operator import add
from typing import NamedTuple

from ....errors import LimitError, UndecidableError
from ....machinery.accelerators import has_numpy_for
from ....machinery.budget import exceeded, limit
from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ...matrix import Entry, Matrix, sparse_dot, transposed
from ...pattern import Pattern
from .equilibration import Equilibrated, bits_above, in_units
from .in_floats import FloatInverse, evening_shifts
from .in_integers import IntegerInverse

#: Pairs of an unknown and its weight.
Form = tuple[tuple[int, Entry], ...]
NearInverse = FloatInverse | IntegerInverse
_PRECISIONS = (192, 768, 3072)
_PRODUCTS_IN_A_STEP = 18_000
_ROWS_KEPT = 16


class RowOfInverse(NamedTuple):
    """In units of 2^-bits, for the equilibrated matrix.

    The sizes of all its errors sum to ``error`` at most.
    """

    values: list[int]
    error: int
    bits: int


class ProvedInverse:
    def __init__(self, matrix: Equilibrated, near: NearInverse) -> None:
        self.matrix, self.near = matrix, near
        self._norm = int(near.norm) + 1
        self._rows: dict[tuple[Form, int], RowOfInverse] = {}

    @cached_property
    def pattern(self) -> Pattern:
        return Pattern(self.matrix.matrix)

    def bits_for(self, wanted_bits: int) -> int:
        """The units in which to work, for an error of about 2^-wanted_bits of the result's size."""
        return wanted_bits + (4 * self._norm * self.matrix.size**2).bit_length()

    def row(self, form: Form, wanted_bits: int) -> RowOfInverse:
        """form·A⁻¹."""
        found = self._rows.get((form, wanted_bits)) or self._row(form, wanted_bits)
        if len(self._rows) > _ROWS_KEPT:
            self._rows.clear()
        self._rows[form, wanted_bits] = found
        return found

    def _row(self, form: Form, wanted_bits: int) -> RowOfInverse:
        size, shifts, bits = self.matrix.size, self.matrix.column_shifts, self.bits_for(wanted_bits)
        top, right = max(bits_above(weight) + shifts[j] for j, weight in form), [0] * size
        for j, weight in form:
            right[j] = in_units(weight, 2 * bits + shifts[j] - top)
        values, residual = self._refined(right, bits, is_row=True)
        rounding = 2 * size * (sum(map(abs, values)) + 1)  # That of A and of the form.
        left = sum(map(abs, residual)) + rounding
        return RowOfInverse(values, (left * self._norm >> bits) + 1, bits - top)

    def solution(self, right: Sequence[int], bits: int) -> tuple[list[int], int]:
        """W·right in units of 2^-bits, and a bound on each error. ``right`` counts units of 4^-bits."""
        values, residual = self._refined(right, bits, is_row=False)
        left = max(map(abs, residual)) + 2 * (sum(map(abs, values)) + 1)
        return values, (left * self._norm >> bits) + 1

    def _refined(self, right: Sequence[int], bits: int, *, is_row: bool) -> tuple[list[int], Sequence[int]]:
        """With its residual. It ends when that is down to the rounding, or the steps no longer shrink."""
        size, columns = self.matrix.size, self.matrix.columns(bits)
        lines = columns if is_row else transposed(columns, size)
        values, residual, last_length = [0] * size, right, None
        while sum(map(abs, residual)) >> bits > size**2:
            step = [value >> bits for value in self.near.times(residual, is_row=is_row)]
            length = sum(map(abs, step))
            if last_length is not None and 2 * length >= last_length:
                break
            values, last_length = list(map(add, values, step)), length
            residual = [value - sparse_dot(line, step) for value, line in zip(residual, lines)]
        return values, residual


def is_within_reach(size: int) -> bool:
    return size**3 // _PRODUCTS_IN_A_STEP <= limit("work")


def proved_inverse(matrix: Matrix) -> ProvedInverse | None:
    """For a square matrix of constants. None unless it is proved nonsingular."""
    try:
        return inverse_in_floats(matrix) or inverse_in_integers(matrix)
    except UndecidableError:  # An entry has no digits.
        return None


def inverse_in_floats(matrix: Matrix) -> ProvedInverse | None:
    if not is_within_reach(size := matrix.shape[0]):
        error = exceeded("work", f"the inverse in decimals of a matrix with {size:,} rows")
        raise LimitError(f"{error}. S.possibility(x), `x in S.cut(level)` and S.explain(x) need no inverse")
    if not has_numpy_for(size):
        return None
    equilibrated = Equilibrated(matrix)
    found = _if_proved(equilibrated, FloatInverse)
    return found or _if_proved(Equilibrated(matrix, evening_shifts(equilibrated.exponents)), FloatInverse)


def inverse_in_integers(matrix: Matrix) -> ProvedInverse | None:
    equilibrated = Equilibrated(matrix)
    attempts = (_if_proved(equilibrated, partial(IntegerInverse, bits=bits)) for bits in _PRECISIONS)
    return next(filter(None, attempts), None)


def _if_proved(matrix: Equilibrated, invert: Callable[[Equilibrated], NearInverse]) -> ProvedInverse | None:
    with progress("inverting in decimals"):
        near = invert(matrix)
    return ProvedInverse(matrix, near) if near.is_proved else None
