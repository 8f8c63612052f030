"""From SymPy's formulas to polynomials and back, without letting SymPy expand or evaluate them.

Each symbol or irrational part, such as √2 or log 3, is a generator of the ring.
"""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cmp_to_key
from math import gcd, lcm
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from .rings import Monomial, Polynomial, ring_for

_BY_SYMPY = cmp_to_key(sp.Basic.compare)


def is_generator(value: Expr) -> bool:
    return not (value.is_Rational or value.is_Add or value.is_Mul or (value.is_Pow and value.exp.is_Integer))


def generators_in(formulas: Iterable[Expr]) -> list[Expr]:
    """In the order in which they first stand."""
    found: dict[Expr, None] = {}
    seen: set[Expr] = set()

    def visit(part: Expr) -> None:
        if part.is_Rational or part in seen:
            return
        seen.add(part)
        if is_generator(part):
            found[part] = None
        else:
            for inner in part.args:
                visit(inner)

    for formula in formulas:
        visit(formula)
    return list(found)


class Product(NamedTuple):
    """weight·Π baseᵏ. Each base has coprime coefficients and a positive first term."""

    weight: Fraction
    powers: dict[Polynomial, int]


class TooLargeError(Exception):
    """For a ``spend`` that ends the work, where the caller has another way."""


class Converter:
    """``spend`` is told how many products of two terms are about to be made."""

    def __init__(self, generators: Sequence[Expr], spend: Callable[[int], None], size: int) -> None:
        self.generators, self._spend = list(generators), spend
        self.ring = ring_for(len(generators), size)
        self._positions = {generator: j for j, generator in enumerate(generators)}
        self._sums: dict[Expr, Product] = {}

    def product(self, formula: Expr) -> Product:
        """Only sums are multiplied out. A divisor that is 0 raises ``ZeroDivisionError``."""
        if formula.is_Rational:
            return Product(Fraction(formula.p, formula.q), {})
        if formula in self._positions:
            return Product(Fraction(1), {self.ring.generators[self._positions[formula]]: 1})
        if formula.is_Pow:
            weight, powers = self.product(formula.base)
            return Product(
                weight ** int(formula.exp), {base: k * int(formula.exp) for base, k in powers.items()}
            )
        if formula.is_Mul:
            weight, powers = Fraction(1), {}
            for factor in map(self.product, formula.args):
                weight *= factor.weight
                for base, k in factor.powers.items():
                    powers[base] = powers.get(base, 0) + k
            return Product(weight, powers)
        if formula not in self._sums:
            self._sums[formula] = self._expanded_sum(formula) or self._sum(
                list(map(self.product, formula.args))
            )
        return self._sums[formula]

    def quotient(self, formula: Expr) -> tuple[Polynomial, Polynomial]:
        weight, powers = self.product(formula)
        top = self._multiplied(weight.numerator, {base: k for base, k in powers.items() if k > 0})
        return top, self._multiplied(weight.denominator, {base: -k for base, k in powers.items() if k < 0})

    def formula(self, polynomial: Polynomial) -> Expr:
        return as_formula(polynomial, self.generators)

    def _expanded_sum(self, total: Expr) -> Product | None:
        """A sum of monomials is read off, which is many times quicker. None for any other sum."""
        weights: dict[Monomial, Fraction | int] = {}
        for term in total.args:
            weight: Fraction | int = 1
            exponents = [0] * self.ring.count
            for factor in term.args if term.is_Mul else [term]:
                if factor.is_Rational:
                    weight *= factor.p if factor.q == 1 else Fraction(factor.p, factor.q)
                elif factor in self._positions:
                    exponents[self._positions[factor]] += 1
                elif factor.is_Pow and factor.base in self._positions and factor.exp.p > 0:
                    exponents[self._positions[factor.base]] += factor.exp.p
                else:
                    return None
            weights[tuple(exponents)] = weights.get(tuple(exponents), 0) + weight
        scale = lcm(*(weight.denominator for weight in weights.values()))
        terms = {monomial: int(weight * scale) for monomial, weight in weights.items() if weight}
        return self._primitive(terms, scale, {})

    def _sum(self, summands: Sequence[Product]) -> Product:
        """What all summands share, their denominators too, stays outside the bracket."""
        bases = dict.fromkeys(base for summand in summands for base in summand.powers)
        shared = {base: min(summand.powers.get(base, 0) for summand in summands) for base in bases}
        scale = lcm(*(summand.weight.denominator for summand in summands))
        total = self.ring.zero
        for weight, powers in summands:
            rest = {base: powers.get(base, 0) - k for base, k in shared.items()}
            total += self._multiplied(int(weight * scale), rest)
        return self._primitive(total.terms, scale, shared)

    def _primitive(self, terms: dict[Monomial, int], scale: int, outside: dict[Polynomial, int]) -> Product:
        """A polynomial over ``scale``, times the powers ``outside``."""
        if not terms:
            return Product(Fraction(0), {})
        content = gcd(*terms.values()) * (1 if terms[max(terms)] > 0 else -1)
        base = self.ring.from_terms({monomial: weight // content for monomial, weight in terms.items()})
        powers = {other: k for other, k in outside.items() if k}
        if not base.is_constant:
            powers[base] = powers.get(base, 0) + 1
        return Product(Fraction(content, scale), powers)

    def _multiplied(self, weight: int, powers: dict[Polynomial, int]) -> Polynomial:
        found = self.ring.one * weight
        for base, k in powers.items():
            for factor in [base**k] if len(base) == 1 else [base] * k:
                self._spend(len(found) * len(factor))
                found *= factor
        return found


def as_formula(polynomial: Polynomial, generators: Sequence[Expr]) -> Expr:
    """What SymPy would build. Powers of distinct symbols cannot combine, so they are only sorted."""
    terms = polynomial.terms
    used = {(j, exponent) for monomial in terms for j, exponent in enumerate(monomial) if exponent}
    factors = {(j, exponent): generators[j] ** exponent for j, exponent in used}
    ordered = sorted(used, key=lambda power: _BY_SYMPY(factors[power]))
    rank_of = {power: rank for rank, power in enumerate(ordered)}
    by_rank = [factors[power] for power in ordered]
    may_combine = not all(generators[j].is_Symbol for j, _ in used)

    constant, summands = [], []
    for monomial, weight in terms.items():
        ranks = sorted(rank_of[power] for power in enumerate(monomial) if power in rank_of)
        if not ranks:
            constant.append(sp.Integer(weight))
            continue
        weights = [] if weight == 1 else [sp.Integer(weight)]
        product = sp.Mul(*weights, *(by_rank[rank] for rank in ranks), evaluate=may_combine)
        summands.append((_place_in_sum(weight, ranks), product))
    summands.sort(key=lambda summand: summand[0])
    return sp.Add(*constant, *(product for _, product in summands), evaluate=may_combine) if terms else S.Zero


def _place_in_sum(weight: int, ranks: list[int]) -> tuple[int, ...]:
    """SymPy puts shorter products first. Among equals come the weight −1, other weights, and then none."""
    if weight == 1:
        return len(ranks), 2, *ranks
    return len(ranks) + 1, 0 if weight == -1 else 1, weight, *ranks
