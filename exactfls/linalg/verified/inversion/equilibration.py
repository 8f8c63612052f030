"""A matrix scaled by powers of two so that its entries lie below 1, and its entries as integers."""

from collections.abc import Sequence
from fractions import Fraction

from ....machinery.keeping import cached_property
from ....scalars import approximate, nearly
from ...matrix import Entry, IntegerRow, Matrix, transposed


def bits_above(value: Entry) -> int:
    """A k with |value| < 2ᵏ, which is too great by 3 at most, unless the value is below 2⁻³⁰⁰⁰⁰."""
    if isinstance(value, (int, Fraction)) or value.is_Rational:
        return int(value.numerator.bit_length() - value.denominator.bit_length() + 1)
    near = nearly(value)
    return bits_above(near) + 1 if near else -30_000


def in_units(value: Entry, bits: int) -> int:
    """value·2^bits to within 2, for a value below 2^k where k + bits is modest. Only 0 gives 0."""
    if not isinstance(value, (int, Fraction)) and not value.is_Rational:
        value = approximate(value, max(bits, bits + bits_above(value), 0) + 2) or Fraction(1, 2 ** abs(bits))
    top, bottom = value.numerator, value.denominator
    return int((top << bits) // bottom if bits >= 0 else top // (bottom << -bits)) or (1 if top else 0)


class Equilibrated:
    """Entry (i, j) is that of A times 2 to the power ``row_shifts[i] + column_shifts[j]``.

    After the columns have taken the shifts that are ``proposed``, each row and then each column is brought
    to the size 1.
    """

    def __init__(self, matrix: Matrix, proposed: Sequence[int] | None = None) -> None:
        self.matrix, self.size = matrix, matrix.shape[0]
        self._first_shifts = proposed or [0] * self.size
        self._columns: dict[int, list[IntegerRow]] = {}

    @cached_property
    def exponents(self) -> list[IntegerRow]:
        """Those of A itself."""
        return [{j: bits_above(value) for j, value in row.items()} for row in self.matrix.rows]

    @cached_property
    def row_shifts(self) -> list[int]:
        shifts = self._first_shifts
        return [-max((bits + shifts[j] for j, bits in row.items()), default=0) for row in self.exponents]

    @cached_property
    def column_shifts(self) -> list[int]:
        shifts, columns = self.row_shifts, transposed(self.exponents, self.size)
        return [-max((bits + shifts[i] for i, bits in column.items()), default=0) for column in columns]

    def columns(self, bits: int) -> list[IntegerRow]:
        """Times 2^bits, and each entry to within 2."""
        if bits not in self._columns:
            shifts = self.row_shifts
            self._columns[bits] = [
                {i: in_units(value, bits + shift + shifts[i]) for i, value in column.items()}
                for column, shift in zip(self.matrix.transpose.rows, self.column_shifts)
            ]
        return self._columns[bits]
