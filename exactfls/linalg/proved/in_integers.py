"""The inverse W of a balanced matrix to any number of bits, for when floats are too short, or not at hand."""

from collections.abc import Sequence

from .. import backend
from ..matrix import dense_rows, sparse_dot, sparse_row
from .balancing import Balanced

_BITS_GAINED = 32


class IntegerInverse:
    """It ``is_proved`` if R is so near W that no row of |I − R·A| sums to 2⁻³². Else nothing holds."""

    def __init__(self, matrix: Balanced, bits: int) -> None:
        columns, self._bits = matrix.columns(bits), bits
        self._columns = backend.near_inverse(dense_rows(columns, matrix.size), bits)
        rows = list(zip(*self._columns))
        sizes = [sum(map(abs, row)) for row in rows]
        #: No row of |W| sums to more than this.
        self.norm = (max(sizes) >> (bits - 1)) + 1
        self.is_proved = False
        for i, product in enumerate(backend.products(columns, rows)):
            product[i] -= 1 << 2 * bits
            if (sum(map(abs, product)) + 2 * matrix.size * sizes[i]) >> (2 * bits - _BITS_GAINED):
                return
        self.is_proved = True

    def times(self, row: Sequence[int]) -> list[int]:
        """Nearly row·W, with no promise."""
        cut = max(max(map(abs, row)).bit_length() - self._bits, 0)
        short = sparse_row([value >> cut for value in row])
        return [sparse_dot(short, column) << cut >> self._bits for column in self._columns]
