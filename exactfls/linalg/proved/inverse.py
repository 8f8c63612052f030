"""Combinations of the rows of an inverse, to as many bits as are asked for, with a bound on their error.

For any row w, the residual ρ = c − w·A is found on integers. Then c·W − w = ρ·W, so the sum of its sizes is
at most that of ρ times the norm of W. A near inverse proposes each correction.
"""

from collections.abc import Callable
from functools import cached_property, lru_cache, partial
from operator import add
from typing import NamedTuple

from ...errors import LimitError, UndecidableError
from ...machinery.accelerators import has_numpy_for
from ...machinery.budget import exceeded, limit
from ...machinery.progress import progress
from ..matrix import Entry, Matrix, sparse_dot
from .balancing import Balanced, bits_above, in_units
from .in_floats import FloatInverse, evening_shifts
from .in_integers import IntegerInverse
from .pattern import Pattern

#: Pairs of an unknown and its weight.
Form = tuple[tuple[int, Entry], ...]
NearInverse = FloatInverse | IntegerInverse
_PRECISIONS = (192, 768, 3072)
_PRODUCTS_IN_A_STEP = 18_000
_ROWS_KEPT = 16


class Row(NamedTuple):
    """In units of 2^-bits, for the balanced matrix. The sizes of all its errors sum to ``error`` at most."""

    values: list[int]
    error: int
    bits: int


class ProvedInverse:
    def __init__(self, matrix: Balanced, near: NearInverse) -> None:
        self.matrix, self.near = matrix, near
        self._norm = int(near.norm) + 1
        self.row = lru_cache(maxsize=_ROWS_KEPT)(self._refined)

    @cached_property
    def pattern(self) -> Pattern:
        return Pattern(self.matrix.matrix)

    def _refined(self, form: Form, wanted_bits: int) -> Row:
        """form·A⁻¹, whose error is about 2^-wanted_bits of its size."""
        size, shifts = self.matrix.size, self.matrix.column_shifts
        bits = wanted_bits + (4 * self._norm * size**2).bit_length()
        top = max(bits_above(weight) + shifts[j] for j, weight in form)
        columns, values, residual = self.matrix.columns(bits), [0] * size, [0] * size
        for j, weight in form:
            residual[j] = in_units(weight, 2 * bits + shifts[j] - top)
        left = sum(map(abs, residual))
        while left >> bits > size**2:
            step = [value >> bits for value in self.near.times(residual)]
            values = list(map(add, values, step))
            residual = [value - sparse_dot(column, step) for value, column in zip(residual, columns)]
            before, left = left, sum(map(abs, residual))
            if 2 * left > before:
                break
        left += 2 * size * (sum(map(abs, values)) + 1)  # The entries of A and of the form were rounded.
        return Row(values, (left * self._norm >> bits) + 1, bits - top)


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
    balanced = Balanced(matrix)
    found = _if_proved(balanced, FloatInverse)
    return found or _if_proved(Balanced(matrix, evening_shifts(balanced.exponents)), FloatInverse)


def inverse_in_integers(matrix: Matrix) -> ProvedInverse | None:
    balanced = Balanced(matrix)
    attempts = (_if_proved(balanced, partial(IntegerInverse, bits=bits)) for bits in _PRECISIONS)
    return next(filter(None, attempts), None)


def _if_proved(matrix: Balanced, invert: Callable[[Balanced], NearInverse]) -> ProvedInverse | None:
    with progress("inverting in decimals"):
        near = invert(matrix)
    return ProvedInverse(matrix, near) if near.is_proved else None
