"""A crisp nonsingular A, with quantities that stand only in b, and linearly: b = b₀ + B·p.

This is the paper's method with more columns than rows. x = A⁻¹·b₀ + A⁻¹·B·p, so a marginal is a sum of crisp
multiples of the quantities, and a cut is a zonotope whose generators are the columns of A⁻¹·B.
"""

from collections.abc import Sequence
from functools import cache, partial
from itertools import combinations, compress
from math import comb

import sympy as sp
from sympy import Expr, S

from ....errors import UnboundedError
from ....fuzzy import FuzzyNumber, combination
from ....geometry import Direction, Edge, Vertices, vertex_signs, zonogon
from ....linalg import (
    Matrix,
    Solver,
    as_entry,
    as_row,
    determinant,
    proved_inverse,
    row_times,
    solver_for,
    sparse_row,
)
from ....machinery import costs
from ....machinery.budget import Budget
from ....machinery.failures import remembers_failure
from ....machinery.keeping import cached_property
from ....notation import point
from ....scalars import INFINITIES, absolute, decided, factored, holds, is_zero, polished, tidy
from ....system import FuzzyLinearSystem
from ....values.documents import Section
from ... import paper
from ...cut import Cut
from ...method import Method, MethodFor
from ...points.point_checks import residuals_at
from ...shared.box_image import BoxImage, has_width
from ...shared.crisp import is_nonsingular
from ...shared.invertible import Invertible
from ...shared.proved import ProvedSolution
from ...shared.tied_possibility import is_tied_solution, tied_possibility
from .facets import facets_of, is_linear_in_b
from .steps import linear_steps


class LinearQuantities(Invertible):
    def __init__(self, system: FuzzyLinearSystem, solver: Solver, method_for: MethodFor) -> None:
        super().__init__(system, solver, method_for)
        self._residuals = residuals_at(system, [S.Zero] * solver.rank)
        #: The quantities and the fuzzy entries of b, and the column of B for each.
        self.numbers = self._residuals.numbers
        self.columns = [
            tuple(g.get(i, S.Zero) for i in range(solver.rank)) for g in self._residuals.generators
        ]
        self.offset = [-value for value in self._residuals.values]

    @staticmethod
    def suits(system: FuzzyLinearSystem, solver: Solver) -> bool:
        return is_nonsingular(system, solver) and is_linear_in_b(system)

    def cut(self, level: Expr) -> Cut:
        return Zonotope(self, level)

    def steps(self) -> list[Section]:
        return linear_steps(self, (self.offset, self.columns), (self.origin, self.generators))

    def crisp(self) -> sp.Tuple:
        return paper.crisp_solution(self.solver, self.system.central.b)

    def proved_solution(self) -> ProvedSolution | None:
        """A quantity in several equations becomes an unknown, with the equation that gives it its value."""
        rows, size = [dict(row) for row in self.system.central.matrix.rows], self.solver.rank
        own: list[tuple[list[Expr], list[FuzzyNumber]]] = [([], []) for _ in rows]
        shared = []
        for generator, number in zip(self._residuals.generators, self.numbers):
            if len(generator) > 1:
                for i, weight in generator.items():
                    rows[i][len(rows)] = as_entry(-weight)
                rows.append({len(rows): 1})
                shared.append(number)
            else:
                for i, weight in generator.items():
                    own[i][0].append(weight)
                    own[i][1].append(number)
        right = [combination(*terms, offset) for terms, offset in zip(own, self.offset)] + shared
        matrix = Matrix(rows, size + len(shared))
        inverse = proved_inverse(matrix)
        return ProvedSolution(inverse, right, cache(partial(solver_for, matrix))) if inverse else None

    def support_vectors(self) -> tuple[tuple[sp.Tuple, sp.Tuple], ...]:
        """One pair for each quantity, along its column of B."""

        def along(column: Direction, reach: Expr) -> sp.Tuple:
            return point(S.Zero if entry == 0 else tidy(entry * reach) for entry in column)

        reaches = (number.uncertainty.support for number in self.numbers)
        return tuple(
            (along(column, low), along(column, high)) for column, (low, high) in zip(self.columns, reaches)
        )

    @cached_property
    def generators(self) -> list[Direction]:
        return [tuple(self.solver.solve(column)) for column in self.columns]

    @cached_property
    def origin(self) -> list[Expr]:
        return self.solver.solve(self.offset)

    def linear_form(self, weights: Sequence[Expr]) -> FuzzyNumber:
        row = sparse_row(self.solver.left_solve(weights))
        factors = [tidy(row_times(row, column)) for column in self.columns]
        conditions = sp.And(self.system.conditions, self.solver.conditions)
        return combination(factors, self.numbers, tidy(row_times(row, self.offset)), conditions)

    def is_bounded(self) -> bool:
        return not any(number.support.has(*INFINITIES) for number in self.numbers)

    def is_fuzzy_vector(self) -> bool:
        """A zonotope is a box exactly when each generator lies along an axis."""
        spoilers = []
        for generator, number in zip(self.generators, self.numbers):
            moved = [holds(entry, "nonzero") for entry in generator]
            spoilers += [
                sp.And(has_width(number.support), *pair) for pair in combinations(filter(None, moved), 2)
            ]
        return not decided(sp.Or(*spoilers), "whether the solution is a vector of fuzzy numbers")

    def possibility(self, x: Sequence[Expr]) -> Expr:
        return tied_possibility(self, x)

    @cached_property
    @remembers_failure
    def by_facets(self) -> Method:
        """The same solution, from a system without quantities that has an equation for each facet."""
        return facets_of(self, self._residuals).method

    def membership(self) -> Expr:
        return self.by_facets.membership()


class Zonotope(BoxImage):
    def __init__(self, method: LinearQuantities, level: Expr) -> None:
        super().__init__(method, method.numbers, level)
        self._method = method

    @property
    def by_facets(self) -> Cut:
        return self._method.by_facets.cut(self.level)

    def inequalities(self) -> sp.Tuple:
        return self.by_facets.inequalities()

    def has_point(self, x: Sequence[Expr]) -> bool:
        return (
            self.by_facets.has_point(x) if self.is_symbolic else is_tied_solution(self._method, x, self.level)
        )

    def slopes(self, weights: Sequence[Expr]) -> list[Expr]:
        row = sparse_row(self._method.solver.left_solve(weights))
        return [tidy(row_times(row, column)) for column in self._method.columns]

    def image(self, values: Sequence[Expr]) -> list[Expr]:
        moves = [[entry * value for entry in column] for column, value in zip(self._method.columns, values)]
        return self._method.solver.solve([sp.Add(*parts) for parts in zip(self._method.offset, *moves)])

    def _require_bounded(self, quantities: Sequence[int]) -> None:
        if not self.is_symbolic and any(self.box[k].has(*INFINITIES) for k in quantities):
            raise UnboundedError(
                "a quantity has an unbounded support, so this cut has no vertices; use a level above 0"
            )

    @remembers_failure
    def vertices(self) -> Vertices:
        self._require_bounded(range(len(self.box)))
        return self.images(self.box, self.free)

    def images(self, box: Sequence[sp.Tuple], free: Sequence[int]) -> Vertices:
        """In the order of a parallelepiped's corners, with one binary digit for each quantity."""
        method, budget = self._method, Budget("the number of vertices")
        first, *others = sorted(vertex_signs([method.columns[k] for k in free], method.solver.rank, budget))
        vertices = []
        for signs in [first, *others] if 1 in first else [*others, first]:
            budget.spend(costs.COORDINATE * len(box) * method.solver.rank)
            upper = {k for k, sign in zip(free, signs) if sign > 0}
            ends = [high if k in upper else low for k, (low, high) in enumerate(box)]
            moves = [[entry * end for entry in generator] for generator, end in zip(method.generators, ends)]
            vertices.append(point(tidy(sp.Add(*parts)) for parts in zip(method.origin, *moves)))
        return Vertices(vertex.xreplace(self.renaming) for vertex in vertices)

    def shadow(self, i: int, j: int) -> list[sp.Tuple]:
        method = self._method
        moving = [k for k, g in enumerate(method.generators) if not (is_zero(g[i]) and is_zero(g[j]))]
        self._require_bounded(moving)
        across, up = method.origin[i], method.origin[j]
        edges = []
        for k in moving:
            (low, high), generator = self.box[k], method.generators[k]
            across, up = across + generator[i] * low, up + generator[j] * low
            if has_width(self.widest[k]) is not S.false:
                edges.append(Edge(generator[i], generator[j], high - low))
        return zonogon((across, up), edges)

    @property
    def dimension(self) -> int:
        wide = [decided(has_width(ends), "the dimension") for ends in self.widest]
        rows = [as_row(enumerate(column)) for column in compress(self._method.columns, wide)]
        return solver_for(Matrix(rows, self.system.shape[0])).rank if rows else 0

    @property
    def volume(self) -> Expr:
        """The zonotope is tiled by one parallelepiped for each choice of n independent generators."""
        method, free, size = self._method, self.free, self.system.shape[0]
        budget, tiles = Budget("the work for the volume"), []
        budget.spend(costs.TIDYING * comb(len(free), size))
        for chosen in combinations(free, size):
            scale = absolute(
                tidy(determinant([as_row(enumerate(method.columns[k])) for k in chosen], budget))
            )
            if scale != 0:
                tiles.append(sp.Mul(scale, *(high - low for low, high in map(self.box.__getitem__, chosen))))
        volume = sp.Add(*tiles) / method.solver.absolute_determinant
        return (polished(factored(volume)) if volume.free_symbols else tidy(volume)).xreplace(self.renaming)
