"""The Moore–Penrose inverse, of a matrix of any shape and rank."""

from sympy import S

from ...scalars import as_expr, tidy
from ..integers import backend
from ..matrix import EntryRow, Matrix, as_row, dense_rows
from .solver import solver_for


def _product(left: Matrix, right: Matrix) -> Matrix:
    rows = left.times_matrix(right).rows
    return Matrix((as_row((j, tidy(as_expr(x))) for j, x in row.items()) for row in rows), right.shape[1])


def pseudoinverse(A: Matrix) -> Matrix:
    """With independent rows R of A, and C = A·Rᵀ, it is Rᵀ·(CᵀC)⁻¹·Cᵀ."""
    count, width = A.shape
    rows = _independent_rows(A)
    if not rows:
        return Matrix([{} for _ in range(width)], count)
    basis = Matrix(rows, width).transpose
    C = _product(A, basis)
    solver = solver_for(_product(C.transpose, C))
    columns = (solver.solve([as_expr(row.get(k, S.Zero)) for k in range(len(rows))]) for row in C.rows)
    return _product(basis, Matrix((as_row(enumerate(column)) for column in columns), len(rows)).transpose)


def _independent_rows(A: Matrix) -> list[EntryRow]:
    if A.is_rational:
        integers, _ = A.integer_rows
        return [A.rows[i] for i in backend.independent_rows(dense_rows(integers, A.shape[1]))]
    kept: list[EntryRow] = []
    for row in A.rows:
        if solver_for(Matrix([*kept, row], A.shape[1])).rank > len(kept):
            kept.append(row)
    return kept
