"""A matrix of formulas as one of polynomials with whole coefficients."""

from collections.abc import Sequence
from math import prod

import sympy as sp
from sympy import Expr

from ....machinery.budget import Budget
from ....polynomials import Converter, Polynomial, generators_in, is_generator
from .elimination import cost_of_a_product


class PolynomialRows:
    """Row i of the matrix is ``rows[i] / scales[i]``."""

    def __init__(self, entries: Sequence[Sequence[Expr]], generators: Sequence[Expr], budget: Budget) -> None:
        cost = cost_of_a_product(len(generators))
        self.converter = Converter(
            generators, lambda count: budget.spend(cost * count), 4 * len(entries) ** 2
        )
        self.rows: list[list[Polynomial]] = []
        self.scales: list[Polynomial] = []
        for row in entries:
            pairs = list(map(self.converter.quotient, row))
            scale = self.converter.ring.one
            for bottom in dict.fromkeys(bottom for _, bottom in pairs):
                budget.spend(3 * cost * len(scale) * len(bottom))
                scale *= bottom.exactly_over(scale.gcd(bottom))
            budget.spend(cost * len(scale) * sum(len(top) + len(bottom) for top, bottom in pairs))
            self.rows.append([top * scale.exactly_over(bottom) for top, bottom in pairs])
            self.scales.append(scale)

    @classmethod
    def of(cls, entries: Sequence[Sequence[Expr]], budget: Budget) -> "PolynomialRows":
        return cls(entries, generators_in(entry for row in entries for entry in row), budget)

    @classmethod
    def in_few_generators(cls, entries: Sequence[Sequence[Expr]], budget: Budget) -> "PolynomialRows":
        """Each generator multiplies the work. So √2·π counts as one, if that leaves fewer."""
        generators = generators_in(entry for row in entries for entry in row)
        if len([generator for generator in generators if not generator.is_Symbol]) > 1:
            masks: dict[Expr, Expr] = {}
            masked = [[_with_whole_products(entry, masks) for entry in row] for row in entries]
            fewer = generators_in(entry for row in masked for entry in row)
            if len(fewer) < len(generators):
                found, meanings = cls(masked, fewer, budget), {mask: part for part, mask in masks.items()}
                found.converter.generators = [meanings.get(generator, generator) for generator in fewer]
                return found
        return cls(entries, generators, budget)

    def scale_of(self, rows: Sequence[int]) -> Polynomial:
        return prod((self.scales[i] for i in rows), start=self.converter.ring.one)


def _with_whole_products(value: Expr, masks: dict[Expr, Expr]) -> Expr:
    if is_generator(value) or value.is_Rational:
        return value
    if value.is_Mul:
        factors, others = sp.sift(
            value.args, lambda part: is_generator(part) and not part.is_Symbol, binary=True
        )
        if len(factors) > 1:
            mask = masks.setdefault(sp.Mul(*factors), sp.Dummy())
            return sp.Mul(mask, *(_with_whole_products(part, masks) for part in others))
    return value.func(*(_with_whole_products(part, masks) for part in value.args))
