"""The least-squares set: all A⁺·b, for A and b in their cuts."""

from __future__ import annotations

import sympy as sp
from sympy import Expr

from ..errors import SingularMatrixError, in_our_words
from ..fuzzy import Coefficient, FuzzyNumber
from ..linalg import Matrix, pseudoinverse, solver_for
from ..scalars import Floats
from ..solution import Solution
from ..solving import MatricesLike, SystemLike, as_system
from ..system import (
    FuzzyLinearSystem,
    Gathered,
    NamesLike,
    Origin,
    QuantitiesLike,
    RightSideLike,
    SystemOptions,
    entry_names,
    free_names,
    normal_equations,
    refuse_inequalities,
    symbols_in,
    with_placeholder,
)
from .concept import Concept


@in_our_words
def least_squares(
    A: SystemLike,
    b: RightSideLike | None = None,
    *,
    variables: NamesLike | None = None,
    floats: Floats = "decimal",
    quantities: QuantitiesLike | None = None,
    matrices: MatricesLike | None = None,
) -> Solution:
    """The fuzzy set of the least-squares solutions A⁺·b, for A and b in their cuts.

    A crisp A may have any shape and rank. Any other needs independent columns. The ``system`` of the result
    holds the normal equations, in which each fuzzy entry is a quantity.

    ``A``, ``b``, ``variables``, ``floats``, ``quantities`` and ``matrices`` are as for :func:`solve`.

    >>> least_squares("x = (0, 1, 2); x = (4, 5, 6)").marginals()
    (x: Triangular(2, 3, 4))
    """
    return _least_squares_set(as_system(A, b, SystemOptions(variables, floats, quantities, matrices)))


def _has_inverse(system: FuzzyLinearSystem) -> bool:
    count, width = system.shape
    return count == width == solver_for(system.central.matrix).rank


def _least_squares_set(system: FuzzyLinearSystem) -> Solution:
    """From AᵀA·x = Aᵀb, or from x = A⁺·b if the columns depend on each other."""
    refuse_inequalities(system.b, "least squares")
    (count, width), rank = system.shape, solver_for(system.central.matrix).rank
    if count == width == rank:
        return Solution(system)
    if rank < width and not system.has_crisp_matrix:
        raise SingularMatrixError(
            f"the crisp parts of A have {width} columns but rank {rank}, and with fuzzy coefficients, "
            "least squares needs independent columns; remove an unknown, or use solve",
            rank,
        )
    rows, quantities = _with_named_entries(system)
    if rank == width:
        A, right = normal_equations(rows, width)
    else:
        A = Matrix(({j: 1} for j in range(width)), width)
        right = pseudoinverse(system.matrix).times([row[width] for row in rows])
    standing = symbols_in([*A.formulas, *right])
    used = {symbol: number for symbol, number in quantities.items() if symbol in standing}
    origin = Origin(
        folding=system.folding._replace(repeated=()), fitted=() if system.has_crisp_matrix else rows
    )
    normal = Gathered(A.rows, width, origin)
    return Solution(
        FuzzyLinearSystem(normal, right, variables=system.variables, floats=system.floats, quantities=used)
    )


def _with_named_entries(
    system: FuzzyLinearSystem,
) -> tuple[list[dict[int, Expr]], dict[sp.Symbol, FuzzyNumber]]:
    """The rows of [A | b] with a quantity for each fuzzy entry, and all the quantities."""
    count, width = system.shape
    numbers: dict[sp.Symbol, FuzzyNumber] = {}

    def formula(entry: Coefficient, name: str) -> Expr:
        if isinstance(entry, FuzzyNumber) and not entry.parameters.isdisjoint(system.quantities):
            return entry.crisp + formula(entry.uncertainty, name)
        return with_placeholder(entry, name, name, system.floats, numbers)

    names, rows = entry_names("A", count, width), []
    for i, number in enumerate(system.b):
        row = {j: formula(entry, names[i * width + j]) for j, entry in system.coefficients(i).items()}
        rows.append(row | {width: formula(number, f"b{i + 1}")})
    renaming = dict(zip(numbers, free_names(numbers, system.symbols)))
    named = [{j: entry.xreplace(renaming) for j, entry in row.items()} for row in rows]
    return named, {**system.quantities, **{renaming[symbol]: u for symbol, u in numbers.items()}}


CONCEPT = Concept(
    name="least-squares",
    title="the marginals of the least-squares set",
    applies_to="a crisp matrix, or one with independent columns",
    answer=_least_squares_set,
    precedence=lambda system: 4,
    is_a_set=True,
    is_distinct=lambda system: not _has_inverse(system),
)
