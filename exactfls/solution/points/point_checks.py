"""What a point must pass to be a solution: each of some crisp values must lie in a fuzzy number.

Without quantities, each equation is one such check (Definition 9). Quantities tie equations together. If the
entries are linear in them, then for a given x the residuals fill a zonotope, which must hold 0. Each of its
pairs of facets is one check, on a weighted sum of the tied equations.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...errors import InputError
from ...fuzzy import FuzzyNumber, combination, limit_and_direction, opened
from ...geometry import facet_normals
from ...linalg import Matrix, blocks_of, row_times
from ...machinery import costs
from ...machinery.budget import Budget
from ...scalars import as_expr, brief, is_zero, tidy, tidy_if_constant
from ...system import FuzzyLinearSystem


class Check(NamedTuple):
    #: The weight of each equation that takes part.
    weights: dict[int, Expr]
    number: FuzzyNumber
    value: Expr


class Residuals(NamedTuple):
    """For one x, equation i says that values[i] = Σ generators[k][i]·numbers[k]."""

    values: list[Expr]
    generators: list[dict[int, Expr]]
    numbers: list[FuzzyNumber]


def image_of(system: FuzzyLinearSystem, x: Sequence[Expr]) -> list[Expr]:
    return list(map(tidy_if_constant, system.matrix.times(x)))


def widened(system: FuzzyLinearSystem, i: int, x: Sequence[Expr]) -> FuzzyNumber:
    """bᵢ − Σ xⱼ·(aᵢⱼ less its crisp part), over the fuzzy coefficients of one row."""
    if not (row := system.fuzzy_rows.get(i)):
        return system.b[i]
    limit, direction = limit_and_direction(system.b[i])
    numbers = [limit, *(number.uncertainty for number in row.values())]
    return opened(combination([S.One, *(-x[j] for j in row)], numbers), direction)


def checks_of(system: FuzzyLinearSystem, x: Sequence[Expr]) -> Iterator[Check]:
    if system.quantities:
        yield from tied_checks(residuals_at(system, x))
        return
    for i, value in enumerate(image_of(system, x)):
        yield Check({i: S.One}, widened(system, i, x), value)


def residuals_at(system: FuzzyLinearSystem, x: Sequence[Expr]) -> Residuals:
    dependence, extended = system.model.dependence, [*x, S.NegativeOne]
    generators = []
    for pattern in dependence.patterns:
        generator: dict[int, Expr] = {}
        for (i, j), weight in pattern.items():
            generator[i] = generator.get(i, S.Zero) - as_expr(weight) * extended[j]
        generators.append({i: tidy(value) for i, value in generator.items() if not is_zero(value)})
    values = [row_times(row, extended) for row in dependence.constant]
    numbers = [_multiple_as_number(system, m) for m in range(len(generators))]
    return Residuals(list(map(tidy_if_constant, values)), generators, numbers)


def _multiple_as_number(system: FuzzyLinearSystem, m: int) -> FuzzyNumber:
    """A quantity, or the reciprocal of one that stands in no other way."""
    model, dependence = system.model, system.model.dependence
    multiple, quantities = dependence.multiples[m], dependence.quantities_in[m]
    k = quantities[0]
    if multiple.is_Symbol:
        return model.numbers[k]
    if multiple == 1 / dependence.symbols[k] and len(dependence.multiples_of[k]) == 1:
        return 1 / model.numbers[k]
    shown = multiple.xreplace({dependence.symbols[k]: sp.Symbol(model.names[k]) for k in quantities})
    raise InputError(
        f"the possibility of a point needs entries that are linear in the quantities, and {brief(shown)} is "
        "not; make that a quantity of its own, or use S.marginal(unknown).membership(value)"
    )


def tied_checks(residuals: Residuals) -> Iterator[Check]:
    budget = Budget("the number of facets that the quantities give")
    for rows in _tied_equations(residuals):
        members = [
            k for k, generator in enumerate(residuals.generators) if not generator.keys().isdisjoint(rows)
        ]
        vectors = [tuple(residuals.generators[k].get(i, S.Zero) for i in rows) for k in members]
        for normal in facet_normals(vectors, len(rows), budget):
            budget.spend(costs.POLYNOMIAL + costs.FORMULA * len(members))
            weights = {i: weight for i, weight in zip(rows, normal) if weight != 0}
            factors = [tidy(row_times(dict(enumerate(normal)), vector)) for vector in vectors]
            value = row_times(weights, residuals.values)
            number = combination(factors, [residuals.numbers[k] for k in members])
            yield Check(weights, number, tidy_if_constant(value))


def _tied_equations(residuals: Residuals) -> list[list[int]]:
    """The groups of equations that share a quantity, directly or through others."""
    by_quantity = Matrix(residuals.generators, len(residuals.values))
    return sorted(map(sorted, blocks_of(by_quantity.transpose)))
