"""Determinants of formulas, and Cramer's rule for one weighted sum of the unknowns."""

from collections.abc import Sequence
from math import prod

import sympy as sp
from sympy import Expr, S

from ....machinery.budget import Budget
from ....polynomials import Polynomial, cancelled
from ....scalars import as_expr
from ...integers import backend
from ...matrix import EntryRow, Matrix, dense_rows
from .elimination import COST_OF_A_TERM, determinant_of
from .ring import PolynomialRows


def determinant(rows: Sequence[EntryRow], budget: Budget) -> Expr:
    size = len(rows)
    matrix = Matrix(rows, size)
    if matrix.is_rational:
        whole, scales = matrix.integer_rows
        budget.spend(backend.solving_cost(size))
        return sp.Rational(backend.determinant(dense_rows(whole, size)), prod(scales))
    ring = _in_a_ring(rows, size, budget)
    return _quotient(determinant_of(ring.rows, budget), ring.scale_of(range(size)), ring, budget)


def weighted_solution(augmented: Sequence[EntryRow], weights: EntryRow, budget: Budget) -> Expr:
    """c·x for a nonsingular [A | b]. It is −det([[A, b], [c, 0]]) / det A."""
    size = len(augmented)
    ring = _in_a_ring([*augmented, weights], size + 1, budget)
    top = determinant_of(ring.rows, budget)
    bottom = determinant_of([row[:size] for row in ring.rows[:size]], budget)
    return _quotient(-top, bottom * ring.scales[size], ring, budget)


def _in_a_ring(rows: Sequence[EntryRow], width: int, budget: Budget) -> PolynomialRows:
    entries = [[as_expr(row[j]) if j in row else S.Zero for j in range(width)] for row in rows]
    return PolynomialRows.in_few_generators(entries, budget)


def _quotient(top: Polynomial, bottom: Polynomial, ring: PolynomialRows, budget: Budget) -> Expr:
    budget.spend(COST_OF_A_TERM * (len(top) + len(bottom)))
    top, bottom = cancelled(top, bottom)
    return ring.converter.formula(top) / ring.converter.formula(bottom)
