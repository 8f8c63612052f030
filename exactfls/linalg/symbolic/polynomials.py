"""Determinants and quotients of polynomials in many generators, where division and gcd are dear."""

from collections.abc import Sequence
from functools import cmp_to_key
from math import gcd, prod
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ...machinery.budget import Budget
from ..matrix import sparse_row

Polynomial = Any  # An element of one of SymPy's sparse rings.
Minors = dict[int, Polynomial]  # A key has one bit for each column of its minor.

_BY_SYMPY = cmp_to_key(sp.Basic.compare)
_LARGEST_GCD = 2**17  # SymPy's gcd works on one integer, with a digit for each possible monomial.


def adjugate_by_minors(rows: Sequence[Sequence[Polynomial]], budget: Budget) -> list[list[Polynomial]]:
    """Laplace's expansion, with each minor found once. It never divides, and zeros prune it."""
    ring, size = rows[0][0].ring, len(rows)
    all_columns = 2**size - 1
    above, cofactors = {0: ring.one}, []
    for i, row in enumerate(rows):
        minors = above
        for below in rows[i + 1 :]:
            minors = _extended(minors, below, budget)
        cofactors.append([minors.get(all_columns - 2**j, ring.zero) * (-1) ** (i + j) for j in range(size)])
        if i + 1 < size:
            above = _extended(above, row, budget)
    return [list(column) for column in zip(*cofactors)]


def _extended(minors: Minors, row: Sequence[Polynomial], budget: Budget) -> Minors:
    """The minors with one more row."""
    ring = row[0].ring
    larger: Minors = {}
    for j, entry in sparse_row(row).items():
        bit = 1 << j
        for columns, minor in minors.items():
            if not columns & bit:
                budget.spend((10 + ring.ngens) * (len(entry) * len(minor) + 10))
                columns_to_the_right = (columns >> j).bit_count()
                term = minor * (-entry if columns_to_the_right % 2 else entry)
                larger[columns | bit] = larger.get(columns | bit, ring.zero) + term
    return larger


class _Monomial(NamedTuple):
    #: Its powers of the generators, by their ranks in SymPy's order.
    ranks: list[int]
    #: Its integer weight, or nothing for the weight 1.
    weights: list[int]

    def place_in_sum(self) -> tuple[int, bool, list[int], list[int]]:
        """Nearly the order of SymPy's sums, which makes its own slow sort short."""
        return len(self.ranks) + len(self.weights), not self.weights, self.weights, self.ranks


def cancelled(top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """The same quotient, in lowest terms unless that would take too long."""
    if not top:
        return top, bottom.ring.one
    exponents = list(zip(*top, *bottom))
    if prod(max(column) + 1 for column in exponents) <= _LARGEST_GCD:
        return tuple(top.cancel(bottom))
    shared = tuple(map(min, exponents)), gcd(*map(int, (*top.values(), *bottom.values())))
    return top.quo_term(shared), bottom.quo_term(shared)


def as_formula(polynomial: Polynomial, generators: Sequence[Expr]) -> Expr:
    """Powers of distinct symbols cannot combine, so each product is only put in SymPy's order."""
    used = {power for exponents in polynomial for power in sparse_row(exponents).items()}
    factors = {(j, exponent): generators[j] ** exponent for j, exponent in used}
    ordered = sorted(used, key=lambda power: _BY_SYMPY(factors[power]))
    rank_of = {power: rank for rank, power in enumerate(ordered)}
    by_rank = [factors[power] for power in ordered]
    monomials = []
    for exponents, weight in polynomial.items():
        ranks = sorted(rank_of[power] for power in sparse_row(exponents).items())
        monomials.append(_Monomial(ranks, [] if weight == 1 else [int(weight)]))
    monomials.sort(key=_Monomial.place_in_sum)
    may_combine = not all(generator.is_Symbol for generator in generators)
    terms = [
        sp.Mul(*weights, *(by_rank[rank] for rank in ranks), evaluate=may_combine)
        for ranks, weights in monomials
    ]
    return sp.Add(*terms)
