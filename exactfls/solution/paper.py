"""Section 4 of Gasilov et al., *A Geometric Approach to Solve Fuzzy Linear Systems* (arXiv:0910.4049).

The fuzzy right-hand side is a rectangular prism b_cr + Π. If A is invertible, the solution set is its
image, the parallelepiped S = x_cr + A⁻¹Π (Theorem 1).
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError, UndecidableError, in_our_words
from ..fuzzy import FuzzyNumber
from ..linalg import Matrix, Solver, may_vanish
from ..notation import point
from ..scalars import INFINITIES, Floats, as_expr, brief, holds, least, tidy
from ..sides import first_that_holds
from ..system import MatrixLike, read_matrix

RightHandSide = Sequence[FuzzyNumber]

# a) An algorithm to compute the parallelepiped


def inverse(A: Solver) -> sp.ImmutableMatrix:
    """Step 1. The inverse matrix. The later steps solve with A, so they need not wait for it."""
    return A.inverse.to_sympy()


def crisp_part(b: RightHandSide) -> sp.Tuple:
    """Step 2. The crisp vector b_cr: the peaks, or the middles of the cores."""
    return point(number.crisp for number in b)


def uncertainty(b: RightHandSide) -> list[FuzzyNumber]:
    """Step 2. What remains, b − b_cr: the triangles (dᵢ, 0, hᵢ)."""
    return [number.uncertainty for number in b]


def crisp_solution(A: Solver, b: RightHandSide) -> sp.Tuple:
    """Step 3. x_cr = A⁻¹·b_cr."""
    return point(A.solve(crisp_part(b)))


def support_vectors(b: RightHandSide) -> tuple[tuple[sp.Tuple, sp.Tuple], ...]:
    """Step 4. The vectors vᵢ = dᵢ·eᵢ and uᵢ = hᵢ·eᵢ, which determine the prism Π."""

    def along(i: int, end: Expr) -> sp.Tuple:
        length = tidy(end - b[i].crisp if end.is_finite is not False else end)
        return point([*[S.Zero] * i, length, *[S.Zero] * (len(b) - i - 1)])

    return tuple((along(i, number.support[0]), along(i, number.support[1])) for i, number in enumerate(b))


def spanning_vectors(A: Solver, b: RightHandSide, count: int) -> list[tuple[sp.Tuple, sp.Tuple]]:
    """Step 5. The images A⁻¹vᵢ and A⁻¹uᵢ of the first support vectors, which span the parallelepiped.

    The solution set is S = {x_cr + Σ αᵢ·A⁻¹wᵢ : 0 ≤ αᵢ ≤ 1, wᵢ = vᵢ or uᵢ}, with μ = 1 − max αᵢ (Theorem 2).
    """
    return [(point(A.solve(v)), point(A.solve(u))) for v, u in support_vectors(b)[:count]]


def prism(b: RightHandSide, level: Expr) -> tuple[sp.Tuple, ...]:
    """Step 5, for sides of any shape. The cut b_cr + Π_α, as one interval on each axis.

    The solution's cut X_α is the image of this prism under A⁻¹, and corners go to vertices.
    """
    return tuple(number.cut_at(level) for number in b)


# b) Checking whether a vector is a solution, and finding its possibility


def residual(image: Sequence[Expr], b: RightHandSide) -> sp.Tuple:
    """Step 1. z = A·x − b_cr, for the image A·x."""
    return point(tidy(value - peak) for value, peak in zip(image, crisp_part(b)))


def coefficient(number: FuzzyNumber, value: Expr, membership: Expr, inside: Boolean) -> Expr:
    """Step 2. The αᵢ in z = Σ αᵢ·wᵢ. Inside the support it is 1 − μᵢ, which serves curved sides too."""
    if inside is S.true:
        return tidy(1 - membership)
    branches = [(tidy(1 - membership), inside)]
    for outward, edge, peak in zip((-1, 1), number.support, number.core):
        if edge not in INFINITIES:
            beyond, sloping = holds(outward * (value - edge), "positive"), holds(edge - peak, "nonzero")
            if beyond is not S.false and sloping is not S.false:
                branches.append((tidy((value - peak) / (edge - peak)), sp.And(beyond, sloping)))
    return first_that_holds([*branches, (sp.oo, S.true)])


def possibility(memberships: Sequence[Expr]) -> Expr:
    """Step 3. 1 − max αᵢ, which is the least membership of (A·x)ᵢ in bᵢ (Definition 9)."""
    return S.Zero if S.Zero in memberships else least(memberships)


# c) When the solution is a vector of fuzzy numbers


@in_our_words
def dp_factorization(
    A: MatrixLike, *, floats: Floats = "decimal"
) -> tuple[sp.ImmutableMatrix, sp.ImmutableMatrix] | None:
    """``(D, P)``, diagonal and permutation, with ``A == D * P``; or ``None`` (Theorem 3).

    The solution is a vector of fuzzy numbers for every right-hand side if and only if A can be so written.
    That is when each row and each column has exactly one non-zero entry. A symbol that stands alone in its
    row and column goes into D. If the answer hangs on a zero, ``UndecidableError`` names the entry.

    ``A`` is a crisp matrix in any form that :func:`solve` takes, and ``floats`` is as there.

    >>> dp_factorization([[0, 2], [-3, 0]])
    (Matrix([
    [2,  0],
    [0, -3]]), Matrix([
    [0, 1],
    [1, 0]]))
    """
    matrix, fuzzy = read_matrix(A, floats)
    if fuzzy:
        raise InputError(
            "A has fuzzy coefficients, and Theorem 3 is about a crisp one; use S.is_fuzzy_vector"
        )
    size, width = matrix.shape
    if size != width or not all(matrix.rows) or len(set().union(*matrix.rows)) < size:
        return None
    certain = [[j for j, entry in row.items() if not may_vanish(entry)] for row in matrix.rows]
    if max(map(len, certain)) > 1 or max(Counter(j for row in certain for j in row).values(), default=0) > 1:
        return None
    some_row_is_crowded = max(map(len, matrix.rows)) > 1
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            decides = len(row) > 1 if some_row_is_crowded else not as_expr(entry).free_symbols
            if decides and may_vanish(entry):
                raise UndecidableError(
                    f"A[{i}][{j}]: the answer depends on whether {brief(entry)} is zero; "
                    "write 0, or give its symbols values or assumptions such as positive=True"
                )
    diagonal = Matrix(({i: entry} for i, row in enumerate(matrix.rows) for entry in row.values()), size)
    return diagonal.to_sympy(), Matrix((dict.fromkeys(row, 1) for row in matrix.rows), size).to_sympy()
