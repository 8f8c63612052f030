"""``lifting`` for entries of any length, such as the 12-digit decimals of a stiffness matrix.

Write A = Σ Aₖ·pᵏ, with digits of at most h = (p + 1)/2 in size. The residual is kept as Σ Rₖ·pᵏ too. A step
takes X = C·R₀ mod p, subtracts Aₖ·X from each Rₖ, and divides by p, which moves each Rₖ down one place.

With m entries in a row and L digits in an entry, each Rₖ receives at most L products of size m·h² before it
is R₀. The prime keeps both (L + 1)·m·h² and n·h² below 2⁵², so no float is ever rounded.
"""

from collections.abc import Sequence
from itertools import accumulate
from math import log2
from typing import NamedTuple

from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ...matrix import IntegerRow, transposed
from .lifting import SMALLEST_PRIME, choose_prime
from .modular import Array, assemble, inverse_modulo, reduced


class _Digits(NamedTuple):
    """A sparse matrix, row after row."""

    #: Where each row starts.
    starts: Array
    columns: Array
    #: Row k holds digit k of every entry.
    values: Array


def wide_lifting_for(rows: Sequence[IntegerRow]) -> "WideLifting | None":
    """None if the entries are too long even for this kernel, or the matrix is singular modulo its prime."""
    import numpy as np

    size = len(rows)
    bits = max(abs(value).bit_length() for row in rows for value in row.values())
    most_digits = bits // int(log2(SMALLEST_PRIME)) + 2
    crowding = max(map(len, (*rows, *transposed(rows, size))))
    prime = choose_prime(max(size, (most_digits + 1) * crowding), largest_sum=0)
    if prime is None:
        return None
    residues = np.zeros((size, size))
    for i, row in enumerate(rows):
        residues[i, list(row)] = [value % prime for value in row.values()]
    inverse = inverse_modulo(residues, prime)
    return None if inverse is None else WideLifting(rows, inverse, prime)


class WideLifting:
    def __init__(self, rows: Sequence[IntegerRow], inverse: Array, prime: int) -> None:
        self._rows, self._inverse, self._prime = rows, inverse, prime

    @cached_property
    def _matrix(self) -> _Digits:
        return self._in_digits(self._rows)

    @cached_property
    def _transpose(self) -> _Digits:
        return self._in_digits(transposed(self._rows, len(self._rows)))

    def _in_digits(self, rows: Sequence[IntegerRow]) -> _Digits:
        import numpy as np

        starts = [0, *accumulate(map(len, rows[:-1]))]
        values = self._digits_of([value for row in rows for value in row.values()])
        return _Digits(
            np.array(starts), np.array([j for row in rows for j in row]), np.array(values, dtype=float)
        )

    def _digits_of(self, numbers: Sequence[int]) -> list[list[int]]:
        prime, half, digits = self._prime, self._prime // 2, []
        while any(numbers):
            digits.append([(number + half) % prime - half for number in numbers])
            numbers = [(number + half) // prime for number in numbers]
        return digits

    def residues(self, right: Sequence[int], bits: int, of_transpose: bool) -> tuple[list[int], int]:
        """The solution modulo a number of at least so many bits, and that number."""
        import numpy as np

        matrix, inverse = (
            (self._transpose, self._inverse.T) if of_transpose else (self._matrix, self._inverse)
        )
        prime, fed, steps = self._prime, self._digits_of(right), int(bits / log2(self._prime)) + 2
        residual, digits = np.zeros((len(matrix.values), len(right))), []
        with progress("solving", steps) as task:
            for step in range(steps):
                if step < len(fed):
                    residual[0] += fed[step]
                digit = reduced(inverse @ reduced(residual[0], prime), prime)
                residual -= np.add.reduceat(matrix.values * digit[matrix.columns], matrix.starts, axis=1)
                carry = residual[0] / prime
                residual[:-1], residual[-1] = residual[1:], 0
                residual[0] += carry
                digits.append(digit.astype("int32"))
                task.done += 1
        return assemble(digits, prime), prime**steps
