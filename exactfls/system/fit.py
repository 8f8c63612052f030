"""The two systems whose solution is the least-squares fit of [A | b]."""

from collections.abc import Sequence

from sympy import Expr, S

from ..linalg import Matrix

#: A row of [A | b], with a symbol for each fuzzy entry. Its last column is b.
FittedRow = dict[int, Expr]


def normal_equations(fitted: Sequence[FittedRow], width: int) -> tuple[Matrix, list[Expr]]:
    """AᵀA·x = Aᵀb, which users see."""
    A = Matrix(({j: entry for j, entry in row.items() if j < width} for row in fitted), width)
    return A.transpose.times_matrix(A), A.transpose.times([row.get(width, S.Zero) for row in fitted])


def with_residuals(fitted: Sequence[FittedRow], width: int) -> list[dict[int, Expr]]:
    """A·x + r = b and Aᵀ·r = 0, in one matrix. They have no products of entries, which suits the search."""
    size = width + len(fitted)
    equations = [{width + i: S.One} for i in range(len(fitted))]
    normals: list[dict[int, Expr]] = [{} for _ in range(width)]
    for i, row in enumerate(fitted):
        for j, entry in row.items():
            equations[i][j if j < width else size] = entry
            if j < width:
                normals[j][width + i] = entry
    return equations + normals
