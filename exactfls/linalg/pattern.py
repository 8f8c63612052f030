"""What the pattern of non-zeros says: the DP test of Theorem 3."""

from collections import Counter
from typing import Any

import sympy as sp

from ..errors import UndecidableError
from ..exact.language import as_expr
from ..exact.printing import brief
from ..exact.reading import Floats
from ..exact.signs import possible_signs
from .matrix import Entry, Matrix, read_matrix


def may_vanish(entry: Entry) -> bool:
    """For an entry of a ``Matrix``, from which proved zeros are gone."""
    return isinstance(entry, sp.Basic) and 0 in possible_signs(entry)


def dp_factorization(
    A: Any, *, floats: Floats = "decimal"
) -> tuple[sp.ImmutableMatrix, sp.ImmutableMatrix] | None:
    """``(D, P)``, diagonal and permutation, with ``A == D * P``; or ``None`` (Theorem 3).

    It exists when each row and each column has exactly one non-zero entry. A symbol that stands alone in
    its row and column goes into D. If the answer hangs on whether an entry is zero, ``UndecidableError``
    names the entry.

    >>> dp_factorization([[0, 2], [-3, 0]])
    (Matrix([
    [2,  0],
    [0, -3]]), Matrix([
    [0, 1],
    [1, 0]]))
    """
    matrix = read_matrix(A, floats)
    size, width = matrix.shape
    if size != width or not all(matrix.rows) or len(set().union(*matrix.rows)) < size:
        return None
    certain = [[j for j, entry in row.items() if not may_vanish(entry)] for row in matrix.rows]
    if max(map(len, certain)) > 1 or max(Counter(j for row in certain for j in row).values(), default=0) > 1:
        return None
    crowded = max(map(len, matrix.rows)) > 1
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            if may_vanish(entry) and (len(row) > 1 if crowded else not as_expr(entry).free_symbols):
                raise UndecidableError(
                    f"A[{i}][{j}]: the answer depends on whether {brief(entry)} is zero; "
                    "write 0, or give its symbols values or assumptions such as positive=True"
                )
    diagonal = Matrix((dict(zip([i], row.values())) for i, row in enumerate(matrix.rows)), size)
    return diagonal.to_sympy(), Matrix((dict.fromkeys(row, 1) for row in matrix.rows), size).to_sympy()
