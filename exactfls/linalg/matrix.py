"""The matrix that we compute with: its non-zero entries, as plain numbers where they are rational."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import compress
from math import gcd, lcm
from operator import attrgetter, mul
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

import sympy as sp
from sympy import Expr, S

from ..machinery.keeping import cached_property
from ..scalars import as_expr, as_fraction, is_surely_zero, is_zero, possible_signs, sum_of_products

Entry: TypeAlias = int | Fraction | Expr
EntryRow = dict[int, Entry]
IntegerRow = dict[int, int]
#: An integer or a rational of whichever library computes: Python's, gmpy's or FLINT's.
Number: TypeAlias = Any
Element = TypeVar("Element")


class Scaled(NamedTuple):
    """Numerators over one positive denominator."""

    numerators: list[int]
    denominator: int


class ScaledRow(NamedTuple):
    """The same, without the zeros."""

    numerators: IntegerRow
    denominator: int


class ScaledMatrix(NamedTuple):
    """The integer matrix M = R·A·C, with the diagonals of R and C. One of those two is I."""

    rows: list[IntegerRow]
    row_scales: list[int]
    column_scales: list[int]


class Matrix:
    """Sparse rows. Nothing changes a matrix once it is made."""

    def __init__(self, rows: Iterable[EntryRow], width: int) -> None:
        self.rows = tuple(rows)
        self.shape = len(self.rows), width

    @cached_property
    def _types(self) -> set[type]:
        return set().union(*(map(type, row.values()) for row in self.rows))

    @property
    def is_rational(self) -> bool:
        return self._types <= {int, Fraction}

    @cached_property
    def formulas(self) -> list[Expr]:
        """The entries that are not rational."""
        rows = () if self.is_rational else self.rows
        return [value for row in rows for value in row.values() if isinstance(value, sp.Basic)]

    @cached_property
    def transpose(self) -> "Matrix":
        return Matrix(transposed(self.rows, self.shape[1]), self.shape[0])

    @cached_property
    def integer_rows(self) -> tuple[list[IntegerRow], list[int]]:
        """For a rational matrix: each row times its least common denominator, and those denominators."""
        if self._types <= {int}:
            return cast(list[IntegerRow], list(self.rows)), [1] * len(self.rows)
        cleared = [common_denominator(row.values()) for row in self.rows]
        rows = [dict(zip(row, scaled.numerators)) for row, scaled in zip(self.rows, cleared)]
        return rows, [scaled.denominator for scaled in cleared]

    @cached_property
    def scaled_to_integers(self) -> "ScaledMatrix":
        """Rows or columns are scaled, whichever gives the shorter integers."""
        height, width = self.shape
        has_fractions = not self._types <= {int}
        if has_fractions and _bits_of_scales(self.transpose) < _bits_of_scales(self):
            columns, column_scales = self.transpose.integer_rows
            return ScaledMatrix(transposed(columns, height), [1] * height, column_scales)
        rows, row_scales = self.integer_rows
        return ScaledMatrix(rows, row_scales, [1] * width)

    def times(self, vector: Sequence[Expr]) -> list[Expr]:
        return [row_times(row, vector) for row in self.rows]

    def times_matrix(self, other: "Matrix") -> "Matrix":
        height, width = other.shape
        columns = [[as_expr(column.get(k, 0)) for k in range(height)] for column in other.transpose.rows]
        return Matrix((as_row(enumerate(row_times(row, c) for c in columns)) for row in self.rows), width)

    def to_sympy(self) -> sp.ImmutableMatrix:
        entries = {(i, j): as_expr(value) for i, row in enumerate(self.rows) for j, value in row.items()}
        return sp.ImmutableMatrix.from_dok(*self.shape, entries)


def row_times(row: Mapping[int, Entry], vector: Sequence[Expr]) -> Expr:
    return sum_of_products((as_expr(value), as_expr(vector[j])) for j, value in row.items())


def _bits_of_scales(matrix: Matrix) -> int:
    """Those of the least common denominators of its rows."""
    denominators = (set(map(attrgetter("denominator"), row.values())) for row in matrix.rows)
    return sum(lcm(*row).bit_length() - 1 for row in denominators)


def weighted_ends(row: IntegerRow, table: Sequence[Sequence[int]]) -> list[int]:
    """Σ row[j]·table[j], where a negative weight turns its line of the table round.

    With the corners of fuzzy numbers as the lines, these are the corners of their weighted sum.
    """
    columns = list(zip(*(table[j] if weight > 0 else table[j][::-1] for j, weight in row.items())))
    sums = {ends: sum(map(mul, row.values(), ends)) for ends in set(columns)}  # A peak stands twice.
    return [sums[ends] for ends in columns] or [0] * len(table[0])


def sparse_dot(row: Mapping[int, Number], vector: Sequence[Number] | Mapping[int, Number]) -> Number:
    return sum(map(mul, row.values(), map(vector.__getitem__, row)))


def transposed(rows: Sequence[dict[int, Element]], width: int) -> list[dict[int, Element]]:
    columns: list[dict[int, Element]] = [{} for _ in range(width)]
    for i, row in enumerate(rows):
        for j, value in row.items():
            columns[j][i] = value
    return columns


def dense_rows(rows: Sequence[IntegerRow], width: int) -> list[list[int]]:
    lists = [[0] * width for _ in rows]
    for values, row in zip(lists, rows):
        for j, value in row.items():
            values[j] = value
    return lists


def sparse_row(values: Sequence[Element]) -> dict[int, Element]:
    return dict(compress(enumerate(values), values))


def common_denominator(values: Iterable[Number]) -> Scaled:
    """Numerators over the least common denominator, for rationals of any type."""
    listed = list(values)
    bottoms = list(map(int, map(attrgetter("denominator"), listed)))
    denominator = lcm(*set(bottoms))
    tops = map(int, map(attrgetter("numerator"), listed))
    return Scaled([top * (denominator // bottom) for top, bottom in zip(tops, bottoms)], denominator)


class Coprime(NamedTuple):
    """A vector times multiplier/divisor, which is positive. A vector of zeros stays as it is."""

    integers: tuple[int, ...]
    multiplier: int
    divisor: int


def coprime_integers(values: Sequence[Number]) -> Coprime:
    are_whole = set(map(type, values)) <= {int}
    numerators, denominator = (values, 1) if are_whole else common_denominator(values)
    content = gcd(*numerators) or 1
    return Coprime(tuple([value // content for value in numerators]), denominator, content)


def axis(i: int, size: int) -> list[int]:
    """The unit vector along axis i."""
    vector = [0] * size
    vector[i] = 1
    return vector


def as_entry(value: Expr) -> Entry:
    if value.is_Rational:
        return int(value.p) if value.q == 1 else as_fraction(value)
    return 0 if is_surely_zero(value) else value


def as_row(entries: Iterable[tuple[int, Expr]]) -> EntryRow:
    return {j: entry for j, value in entries if (entry := as_entry(value)) != 0}


def unit_vector(i: int, size: int) -> list[Expr]:
    return [S.One if j == i else S.Zero for j in range(size)]


def unit_vectors(size: int) -> list[list[Expr]]:
    return [unit_vector(i, size) for i in range(size)]


def may_vanish(entry: Entry) -> bool:
    """For an entry of a ``Matrix``, from which proved zeros are gone."""
    return isinstance(entry, sp.Basic) and 0 in possible_signs(entry)


def same_row(one: EntryRow, other: EntryRow) -> bool:
    """Entries are compared by value, however they are written."""
    gaps = (as_expr(one[j]) - as_expr(other[j]) for j in one)
    return one == other or (one.keys() == other.keys() and all(map(is_zero, gaps)))
