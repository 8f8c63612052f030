"""The inverse W of a equilibrated matrix to any number of bits, for when floats are too short, or not at
hand.
"""

from collections.abc import Sequence

from ...integers import backend
from ...matrix import dense_rows, sparse_dot, sparse_row
from .equilibration import Equilibrated

_BITS_GAINED = 32


class IntegerInverse:
    """It ``is_proved`` if R is so near W that no row of |I − R·A| sums to 2⁻³². Else nothing holds.

    Its ``rows`` and their ``errors`` count units of 2^-bits.
    """

    def __init__(self, matrix: Equilibrated, bits: int) -> None:
        columns, self.bits = matrix.columns(bits), bits
        self._columns = backend.near_inverse(dense_rows(columns, matrix.size), bits)
        rows = self.rows = list(map(list, zip(*self._columns)))
        sizes = [sum(map(abs, row)) for row in rows]
        #: No row of |W| sums to more than this.
        self.norm = (max(sizes) >> (bits - 1)) + 1
        #: For each row of R, the sizes of its errors sum to this at most.
        self.errors, self.is_proved = [], False
        if 2 * matrix.size * max(sizes) >> (2 * bits - _BITS_GAINED):  # The rounding of A alone is too much.
            return
        for i, product in enumerate(backend.products(columns, rows)):
            product[i] -= 1 << 2 * bits
            left = sum(map(abs, product)) + 2 * matrix.size * sizes[i]
            if left >> (2 * bits - _BITS_GAINED):
                return
            self.errors.append((left * self.norm >> bits) + 1)
        self.is_proved = True

    def times(self, vector: Sequence[int], *, is_row: bool) -> list[int]:
        """Nearly vector·W or W·vector, with no promise."""
        cut = max(max(map(abs, vector)).bit_length() - self.bits, 0)
        short = sparse_row([value >> cut for value in vector])
        return [
            sparse_dot(short, line) << cut >> self.bits for line in (self._columns if is_row else self.rows)
        ]
