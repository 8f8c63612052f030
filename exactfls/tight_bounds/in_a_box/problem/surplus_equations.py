"""Equations that follow from the others for all values of the quantities, as in a Markov chain."""

from collections.abc import Hashable, Sequence

from ....linalg import EntryRow, Matrix, common_denominator, solver_for
from ....linalg.integers import backend
from ....scalars import as_expr, symbols_of
from .rank_one_terms import Dependence


def independent_equations(dependence: Dependence, width: int) -> list[int]:
    """The rows to keep. Those that are constant combinations of others go first, as that holds everywhere.

    A row that follows by quotients of the quantities goes only if the rest is square. Where that rest is
    nonsingular, which the search proves, the quotients have values.
    """
    kept = _spanning(_by_coefficient(dependence))
    rows = [dependence.augmented[i] for i in kept]
    if len(kept) <= width or solver_for(Matrix(rows, width + 1)).rank != width:
        return kept
    # Short rows first: a row that is a multiple of another vanishes where its multiplier does.
    kept.sort(
        key=lambda i: sum(len(symbols_of(as_expr(entry))) for entry in dependence.augmented[i].values())
    )
    return sorted(kept[k] for k in _spanning([dependence.augmented[i] for i in kept]))


def _by_coefficient(dependence: Dependence) -> list[EntryRow]:
    """Each row as the weights of all multiples in all its entries."""
    columns: dict[Hashable, int] = {}
    rows = [
        {columns.setdefault(j, len(columns)): entry for j, entry in row.items()}
        for row in dependence.constant
    ]
    for m, pattern in enumerate(dependence.patterns):
        for (i, j), weight in pattern.items():
            rows[i][columns.setdefault((m, j), len(columns))] = weight
    return rows


def _spanning(rows: Sequence[EntryRow]) -> list[int]:
    """The first rows that span them all."""
    width = 1 + max((j for row in rows for j in row), default=0)
    if Matrix(rows, width).is_rational:
        whole = [common_denominator(row.get(j, 0) for j in range(width)).numerators for row in rows]
        return backend.independent_rows(whole)
    kept: list[int] = []
    for i in range(len(rows)):
        if solver_for(Matrix([rows[k] for k in (*kept, i)], width)).rank > len(kept):
            kept.append(i)
    return kept
