"""Determinants of polynomials, and the numerators of Cramer's rule.

Expansion by minors never divides, and multiplies only by entries, which are short. It is the quicker way
until the 2ⁿ minors are too many. Then Bareiss's elimination takes over.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ....machinery import costs
from ....machinery.budget import Budget
from ....polynomials import Polynomial
from ...integers import backend

Rows = Sequence[Sequence[Polynomial]]
Minors = dict[int, Polynomial]  # A key has one bit for each column of its minor.

#: What it counts against the ``work`` limit to make one term a SymPy expression.
COST_OF_A_TERM = 40

_MOST_ROWS_IN_ONE_GENERATOR = 5
_MOST_ROWS_IN_FEW_GENERATORS = 9
_MOST_ROWS_FOR_MINORS = 12


class Solved(NamedTuple):
    """A·columns[k] = determinant·rights[k]."""

    columns: list[list[Polynomial]]
    determinant: Polynomial


def cost_of_a_product(generators: int) -> int:
    """What a product of two terms counts against the ``work`` limit. It is the same with FLINT."""
    return 1 + generators // 8


def _suits_minors(rows: Rows) -> bool:
    size, generators = len(rows), rows[0][0].ring.count
    if generators == 1:
        return size <= _MOST_ROWS_IN_ONE_GENERATOR
    return size <= (_MOST_ROWS_FOR_MINORS if generators >= size else _MOST_ROWS_IN_FEW_GENERATORS)


def determinant_of(rows: Rows, budget: Budget) -> Polynomial:
    ring = rows[0][0].ring
    if _suits_minors(rows):
        return _minors(rows, budget).get(2 ** len(rows) - 1, ring.zero)
    return (
        _by_interpolation(rows, budget) if ring.count == 1 else _by_elimination(rows, [], budget).determinant
    )


def solved(rows: Rows, rights: Rows, budget: Budget) -> Solved:
    """For a matrix whose determinant is not the zero polynomial."""
    if not _suits_minors(rows):
        return _by_elimination(rows, rights, budget)
    size, zero = len(rows), rows[0][0].ring.zero
    all_columns, columns, determinant = 2 ** (size + 1) - 1, [], zero
    for right in rights:
        minors = _minors([[*row, value] for row, value in zip(rows, right)], budget)
        # The right-hand side stands last, so it has passed size − 1 − j columns.
        columns.append([minors.get(all_columns - 2**j, zero) * (-1) ** (size - 1 - j) for j in range(size)])
        determinant = minors[2**size - 1]
    return Solved(columns, determinant)


def _minors(rows: Rows, budget: Budget) -> Minors:
    """Those that take all rows, by Laplace's expansion. Each smaller one is found once, and zeros prune."""
    ring = rows[0][0].ring
    minors, cost = {0: ring.one}, cost_of_a_product(ring.count)
    for row in rows:
        larger: Minors = {}
        for j, entry in enumerate(row):
            bit, negated = 1 << j, -entry
            extended = [(columns, minor) for columns, minor in minors.items() if entry and not columns & bit]
            budget.spend(cost * sum((len(entry) + 1) * len(minor) + costs.OPERATION for _, minor in extended))
            for columns, minor in extended:
                columns_to_the_right = (columns >> j).bit_count()
                term = minor * (negated if columns_to_the_right % 2 else entry)
                larger[columns | bit] = larger[columns | bit] + term if columns | bit in larger else term
        minors = {columns: minor for columns, minor in larger.items() if minor}
    return minors


def eliminated(
    row: Sequence[Polynomial], top: Sequence[Polynomial], j: int, minor: Polynomial, budget: Budget
) -> list[Polynomial]:
    """Bareiss's step, with the pivot ``top[j]`` and the pivot before it. The division is exact."""
    pivot, factor = top[j], row[j]
    products = len(pivot) * sum(map(len, row)) + len(factor) * sum(map(len, top))
    budget.spend(cost_of_a_product(pivot.ring.count) * (3 * products + costs.OPERATION * len(row)))
    return [(pivot * a - factor * b).exactly_over(minor) if a or b else a for a, b in zip(row, top)]


def _by_elimination(rows: Rows, rights: Rows, budget: Budget) -> Solved:
    """With the shortest pivot of each column, and then a substitution from the last row upward."""
    ring, size = rows[0][0].ring, len(rows)
    rest = [[*row, *(right[i] for right in rights)] for i, row in enumerate(rows)]
    upper, minor, sign = [], ring.one, 1
    for j in range(size):
        usable = [(len(row[j]), k) for k, row in enumerate(rest) if row[j]]
        if not usable:
            return Solved([], ring.zero)
        _, chosen = min(usable)
        top = rest.pop(chosen)
        rest = [eliminated(row, top, j, minor, budget) for row in rest]
        upper.append(top)
        minor, sign = top[j], sign * (-1) ** chosen

    determinant, columns = minor * sign, []
    for k in range(len(rights)):
        column = [ring.zero] * size
        for j, row in reversed(list(enumerate(upper))):
            budget.spend(2 * cost_of_a_product(ring.count) * len(minor) * sum(map(len, row[: size + 1])))
            known = sum((row[later] * column[later] for later in range(j + 1, size)), ring.zero)
            column[j] = (determinant * row[size + k] - known).exactly_over(row[j])
        columns.append(column)
    return Solved(columns, determinant)


def _by_interpolation(rows: Rows, budget: Budget) -> Polynomial:
    """Newton's divided differences of its values at 0, 1, 2, … They are whole, as the polynomial's are."""
    ring = rows[0][0].ring
    count = 1 + sum(max(entry.degrees[0] for entry in row) for row in rows)
    budget.spend(count * (backend.solving_cost(len(rows)) + count))
    terms = [[entry.terms.items() if entry else () for entry in row] for row in rows]
    differences = [
        backend.determinant(
            [[sum(weight * t**power for (power,), weight in entry) for entry in row] for row in terms]
        )
        for t in range(count)
    ]
    for order in range(1, count):
        for t in reversed(range(order, count)):
            differences[t] = (differences[t] - differences[t - 1]) // order
    total = ring.zero
    for t in reversed(range(count)):
        total = total * (ring.generators[0] - ring.constant(t)) + ring.constant(differences[t])
    return total
