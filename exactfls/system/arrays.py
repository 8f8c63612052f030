"""A and b from lists, arrays, frames and sparse matrices."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeAlias

import sympy as sp
from sympy import Expr

from ..errors import InputError
from ..fuzzy import Coefficient, FuzzyLike, FuzzyNumber, plain_triangle, read_coefficient
from ..linalg import Entry, EntryRow, Matrix, as_entry, sparse_row
from ..machinery.kinds import pickled_as
from ..notation import plain_number
from ..python_input import ArrayLike, is_container, items, read_scalar, real_and_imaginary
from ..scalars import Floats
from ..values.style import Described, Style, array, describe
from .computed_floats import meant_by, warn_if_rank_changes

# For each row that has any, its fuzzy coefficients by column.
FuzzyRows = dict[int, dict[int, FuzzyNumber]]
#: Rows of crisp or fuzzy numbers, an array, a frame, or a literal such as ``"[3 5; 1 -2]"``.
MatrixLike: TypeAlias = Iterable[Iterable[FuzzyLike]] | ArrayLike | str
RightSideLike: TypeAlias = Iterable[FuzzyLike] | ArrayLike


def read_matrix(source: Any, floats: Floats = "decimal") -> tuple[Matrix, FuzzyRows]:
    """The crisp parts of the coefficients, and the coefficients that are fuzzy."""
    if isinstance(source, Matrix) and source.is_rational:
        return source, {}
    rows, width = given_rows(source, floats)
    matrix = Matrix(rows, width)
    return (matrix, {}) if matrix.is_rational else _checked(rows, width, floats)


def given_rows(source: Any, floats: Floats) -> tuple[Sequence[dict[int, Any]], int]:
    """The entries by column, not yet read and without plain zeros; and the number of columns."""
    if isinstance(source, Matrix):
        return source.rows, source.shape[1]
    if hasattr(source, "tocsr") and len(source.shape) == 2 and min(source.shape) > 0:
        return _sparse_rows(source, floats), source.shape[1]
    rows: list[dict[int, Any]] = []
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
            rows.append(sparse_row(values))
        else:
            rows.append({j: x for j, x in enumerate(values) if type(x) not in (int, Fraction, float) or x})
    if width == 0:
        raise InputError("A is empty; give at least one equation in one unknown")
    return rows, width


def coefficients_of(
    matrix: Matrix, fuzzy_rows: Mapping[int, dict[int, FuzzyNumber]], i: int
) -> dict[int, Coefficient]:
    """The entries of a row that are not zero, crisp or fuzzy, by column."""
    row: dict[int, Coefficient] = {**matrix.rows[i], **fuzzy_rows.get(i, {})}
    return dict(sorted(row.items())) if i in fuzzy_rows else row


def symbols_in(entries: Iterable[Coefficient]) -> frozenset[sp.Symbol]:
    found: set[sp.Symbol] = set()
    for entry in entries:
        if isinstance(entry, FuzzyNumber):
            found |= entry.parameters
        elif isinstance(entry, Expr):
            found |= entry.free_symbols
    return frozenset(found)


def _sparse_rows(source: Any, floats: Floats) -> list[dict[int, Any]]:
    triples = source.tocoo()
    rows: list[dict[int, Any]] = [{} for _ in range(source.shape[0])]
    for i, j, value in zip(triples.row.tolist(), triples.col.tolist(), items(triples.data, "A")):
        if j in rows[i]:  # Repeated positions add up, and here they do so exactly.
            parts = [
                read_scalar(x, f"A[{i}][{j}]", floats)
                for z in (rows[i][j], value)
                for x in real_and_imaginary(z)
            ]
            value = sum(parts[::2]) + sp.I * sum(parts[1::2])
        rows[i][j] = value
    return [{j: row[j] for j in sorted(row) if row[j] != 0} for row in rows]


def _checked(given: Sequence[dict[int, Any]], width: int, floats: Floats) -> tuple[Matrix, FuzzyRows]:
    """Read each entry exactly. A fuzzy one leaves its crisp part in the matrix."""
    rows: list[EntryRow] = [{} for _ in given]
    fuzzy: FuzzyRows = {}
    meant: dict[tuple[int, int], Fraction] = {}
    for i, row in enumerate(given):
        for j, value in row.items():
            entry = _plain_entry(value, floats)
            if entry is None and (triangle := plain_triangle(value)):
                low, entry, high = value
                if low != high:
                    fuzzy.setdefault(i, {})[j] = triangle
            elif entry is None:
                coefficient = read_coefficient(value, f"A[{i}][{j}]", floats)
                if isinstance(coefficient, FuzzyNumber) and not coefficient.is_crisp:
                    fuzzy.setdefault(i, {})[j] = coefficient
                entry = as_entry(coefficient.crisp if isinstance(coefficient, FuzzyNumber) else coefficient)
            if entry != 0:
                rows[i][j] = entry
                short = meant_by(value, row.values()) if floats == "decimal" else None
                if short is not None and short != entry:
                    meant[i, j] = short
    matrix = Matrix(rows, width)
    if meant and matrix.is_rational:
        warn_if_rank_changes(matrix, meant)
    return matrix, fuzzy


def _plain_entry(value: object, floats: Floats) -> Entry | None:
    """Python's own numbers, which need no SymPy."""
    if type(value) in (int, Fraction):
        return value
    return plain_number(repr(value)) if type(value) is float and floats == "decimal" else None


@pickled_as("CoefficientRows", lambda rows: (tuple(rows),))
class CoefficientRows(Described, tuple[tuple[Expr | FuzzyNumber, ...], ...]):
    """A SymPy matrix cannot hold fuzzy numbers."""

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, tuple):
            row, column = index
            return self[row][column]
        return super().__getitem__(index)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self), len(self[0])

    def tolist(self) -> list[list[Expr | FuzzyNumber]]:
        return list(map(list, self))


@describe.register
def _as_a_matrix(rows: CoefficientRows, style: Style) -> str:
    if style.typeset:
        return style.bracketed([array([list(map(style, row)) for row in rows], "c")], "[]")
    return replace(style, short=False)(tuple(rows))
