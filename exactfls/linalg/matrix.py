"""The matrix that we compute with: its non-zero entries, as plain numbers where they are rational."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import compress
from math import lcm
from typing import Any, TypeAlias, cast

import sympy as sp
from sympy import Expr

from ..errors import InputError
from ..exact.containers import is_container, items
from ..exact.language import as_expr, as_fraction
from ..exact.reading import Floats, read_scalar
from ..exact.signs import possible_signs

Entry: TypeAlias = int | Fraction | Expr
Row = dict[int, Entry]
IntegerRow = dict[int, int]


class Matrix:
    """Sparse rows. Nothing changes a matrix once it is made."""

    def __init__(self, rows: Iterable[Row], width: int) -> None:
        self.rows = tuple(rows)
        self.shape = len(self.rows), width

    def __reduce__(self) -> tuple[Any, ...]:
        return Matrix, (self.rows, self.shape[1])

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
        return [dict(zip(row, values)) for row, (values, _) in zip(self.rows, cleared)], [
            d for _, d in cleared
        ]

    def times(self, vector: Sequence[Expr]) -> list[Expr]:
        return [row_times(row, vector) for row in self.rows]

    def to_sympy(self) -> sp.ImmutableMatrix:
        entries = {(i, j): as_expr(value) for i, row in enumerate(self.rows) for j, value in row.items()}
        return sp.ImmutableMatrix.from_dok(*self.shape, entries)


def row_times(row: Row, vector: Sequence[Expr]) -> Expr:
    return sp.Add(*(as_expr(value) * vector[j] for j, value in row.items()))


def transposed(rows: Sequence[dict[int, Any]], width: int) -> list[dict[int, Any]]:
    columns: list[dict[int, Any]] = [{} for _ in range(width)]
    for i, row in enumerate(rows):
        for j, value in row.items():
            columns[j][i] = value
    return columns


def dense(rows: Sequence[IntegerRow], width: int) -> list[list[int]]:
    lists = []
    for row in rows:
        lists.append(values := [0] * width)
        for j, value in row.items():
            values[j] = value
    return lists


def sparse(values: Sequence[Any]) -> dict[int, Any]:
    return dict(compress(enumerate(values), values))


def common_denominator(values: Iterable[Any]) -> tuple[list[int], int]:
    """Numerators over the least common denominator, for rationals of any type."""
    pairs = [(value.numerator, value.denominator) for value in values]
    denominator = lcm(*{q for _, q in pairs})
    return [p * (denominator // q) for p, q in pairs], denominator


def as_entry(value: Expr) -> Entry:
    if value.is_Rational:
        return int(value.p) if value.q == 1 else as_fraction(value)
    return 0 if possible_signs(value) == {0} else value


def as_row(entries: Iterable[tuple[int, Expr]]) -> Row:
    return {j: entry for j, value in entries if (entry := as_entry(value)) != 0}


def read_matrix(source: Any, floats: Floats = "decimal") -> Matrix:
    if isinstance(source, Matrix):
        return source
    if hasattr(source, "tocsr") and len(source.shape) == 2 and min(source.shape) > 0:
        return _read_sparse(source, floats)
    rows: list[Row] = []
    width = 0
    for i, row in enumerate(items(source, "A")):
        if not is_container(row):
            raise InputError(f"A[{i}] is not a row; give A as a list of rows, such as [[1, 2], [3, 4]]")
        values = row if type(row) is list else items(row, f"A[{i}]")
        if rows and len(values) != width:
            raise InputError(
                f"A[{i}] has {len(values)} entries but A[0] has {width}; make the rows equally long"
            )
        width = len(values)
        if set(map(type, values)) <= {int, Fraction}:
            rows.append(sparse(values))
        else:
            rows.append(as_row((j, read_scalar(x, f"A[{i}][{j}]", floats)) for j, x in enumerate(values)))
    if width == 0:
        raise InputError("A is empty; give at least one equation in one unknown")
    return Matrix(rows, width)


def _read_sparse(source: Any, floats: Floats) -> Matrix:
    # Repeated positions add up, and here they do so exactly.
    triples = source.tocoo()
    rows: list[dict[int, Expr]] = [{} for _ in range(source.shape[0])]
    for i, j, value in zip(triples.row.tolist(), triples.col.tolist(), triples.data):
        rows[i][j] = rows[i].get(j, 0) + read_scalar(value, f"A[{i}][{j}]", floats)
    return Matrix((as_row(sorted(row.items())) for row in rows), source.shape[1])
