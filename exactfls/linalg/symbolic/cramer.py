"""Determinants of formulas, and Cramer's rule for one weighted sum of the unknowns."""

from collections.abc import Sequence
from math import prod

import sympy as sp
from sympy import Expr, S

from ...machinery.budget import Budget
from ...scalars import as_expr
from .. import backend
from ..matrix import EntryRow, Matrix, dense_rows
from .polynomials import Polynomial, as_formula, cancelled
from .ring import PolynomialRows


def determinant(rows: Sequence[EntryRow], budget: Budget) -> Expr:
    size = len(rows)
    matrix = Matrix(rows, size)
    if matrix.is_rational:
        whole, scales = matrix.integer_rows
        budget.spend(backend.solving_cost(size))
        return sp.Rational(backend.determinant(dense_rows(whole, size)), prod(scales))
    ring = _in_a_ring(rows, size)
    return _quotient(_determinant(ring.rows, budget), prod(ring.scales), ring)


def weighted_solution(augmented: Sequence[EntryRow], weights: EntryRow, budget: Budget) -> Expr:
    """c·x for a nonsingular [A | b]. It is −det([[A, b], [c, 0]]) / det A."""
    size = len(augmented)
    ring = _in_a_ring([*augmented, weights], size + 1)
    top = _determinant(ring.rows, budget)
    bottom = _determinant([row[:size] for row in ring.rows[:size]], budget)
    return _quotient(-top, bottom * ring.scales[size], ring)


def _in_a_ring(rows: Sequence[EntryRow], width: int) -> PolynomialRows:
    """With as few generators as can be found, since each of them multiplies the work."""
    entries = [[as_expr(row[j]) if j in row else S.Zero for j in range(width)] for row in rows]
    ring = PolynomialRows(entries)
    if sum(not generator.is_Symbol for generator in ring.generators) < 2:
        return ring
    return min(ring, PolynomialRows(entries, whole_products=True), key=lambda one: len(one.generators))


def _quotient(top: Polynomial, bottom: Polynomial, ring: PolynomialRows) -> Expr:
    top, bottom = cancelled(top, bottom)
    return as_formula(top, ring.generators) / as_formula(bottom, ring.generators)


def _determinant(rows: list[list[Polynomial]], budget: Budget) -> Polynomial:
    has_one_generator = rows[0][0].ring.ngens == 1
    return _by_interpolation(rows, budget) if has_one_generator else _by_elimination(rows, budget)


def _by_interpolation(rows: list[list[Polynomial]], budget: Budget) -> Polynomial:
    """Newton's divided differences of its values at 0, 1, 2, … They are whole, as the polynomial's are."""
    ring = rows[0][0].ring
    count = 1 + sum(max(0, *(entry.degree() for entry in row)) for row in rows)
    budget.spend(count * (backend.solving_cost(len(rows)) + count))
    terms = [[[(power, int(weight)) for (power,), weight in entry.items()] for entry in row] for row in rows]
    differences = [
        backend.determinant(
            [[sum(weight * t**power for power, weight in entry) for entry in row] for row in terms]
        )
        for t in range(count)
    ]
    for order in range(1, count):
        for t in reversed(range(order, count)):
            differences[t] = (differences[t] - differences[t - 1]) // order
    total = ring.zero
    for t in reversed(range(count)):
        total = total * (ring.gens[0] - t) + differences[t]
    return total


def _by_elimination(rows: list[list[Polynomial]], budget: Budget) -> Polynomial:
    """Bareiss's method, with the shortest pivot of each column. Every division is exact."""
    ring = rows[0][0].ring
    rest, minor, sign = list(rows), ring.one, 1
    while rest:
        usable = [k for k, row in enumerate(rest) if row[0]]
        if not usable:
            return ring.zero
        chosen = min(usable, key=lambda k: len(rest[k][0]))
        pivot, *top = rest.pop(chosen)
        sign *= (-1) ** chosen
        for k, (factor, *row) in enumerate(rest):
            products = len(pivot) * sum(map(len, row)) + len(factor) * sum(map(len, top))
            budget.spend((10 + len(minor)) * products)
            rest[k] = [(pivot * a - factor * b).exquo(minor) for a, b in zip(row, top)]
        minor = pivot
    return sign * minor
