"""A crisp A of any shape, with quantities that stand only in b, and linearly.

At each level, the right sides fill a zonotope. Its facets have the same directions at all levels. So one
equation for each facet gives a system without quantities, which has the same solution set.
"""

from collections.abc import Sequence
from typing import NamedTuple, NoReturn

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ....errors import InputError
from ....fuzzy import FuzzySet
from ....geometry import Vertices
from ....linalg import Matrix, Solver, as_row, row_times
from ....machinery.failures import remembers_failure
from ....machinery.keeping import cached_property
from ....scalars import End, as_expr, tidy_if_constant
from ....system import FuzzyLinearSystem
from ....values.documents import Section
from ...cut import Cut, Pieces
from ...method import CutShape, Method
from ...points.point_checks import Residuals, residuals_at, tied_checks
from ...shared.crisp import crisp_solution_of, no_point_error, singular_error
from ...shared.tied_possibility import is_tied_solution, tied_possibility


class Facets(NamedTuple):
    method: Method
    #: For each of its equations, those of the given system that add up to it.
    sources: list[list[int]]


def is_linear_in_b(system: FuzzyLinearSystem) -> bool:
    if not (system.quantities and system.has_crisp_matrix):
        return False
    return all(multiple.is_Symbol for multiple in system.model.dependence.multiples)


def facets_of(method: Method, at_zero: Residuals) -> Facets:
    system, rows, right, sources = method.system, [], [], []
    count, width = system.shape
    columns = [[as_expr(column.get(i, 0)) for i in range(count)] for column in system.matrix.transpose.rows]
    for weights, number, value in tied_checks(at_zero):
        rows.append(as_row(enumerate(tidy_if_constant(row_times(weights, column)) for column in columns)))
        right.append(number - value)
        sources.append(list(weights))
    plain = FuzzyLinearSystem(Matrix(rows, width), right, variables=system.variables)
    return Facets(method.method_for(plain), sources)


class ByFacets(Method):
    cut_shape = CutShape.CONVEX

    @staticmethod
    def suits(system: FuzzyLinearSystem, solver: Solver) -> bool:
        """Where the surplus equations follow from the others, the search also gives the extremes."""
        if system.parameters or not is_linear_in_b(system):
            return False
        return solver.rank < system.shape[1] or system.model.essential.size != system.shape[1]

    @cached_property
    @remembers_failure
    def facets(self) -> Facets:
        return facets_of(self, residuals_at(self.system, [S.Zero] * self.system.shape[1]))

    def cut(self, level: Expr) -> Cut:
        return CutByFacets(self, level)

    def crisp(self) -> sp.Tuple:
        return crisp_solution_of(self.system.central, self.solver)

    def inverse(self) -> sp.ImmutableMatrix:
        raise singular_error(self.system, self.solver, "no inverse")

    def support_vectors(self) -> NoReturn:
        raise singular_error(self.system, self.solver, "no set of support vectors for the quantities")

    def steps(self) -> list[Section]:
        plain = self.facets.method
        return [Section("Without the quantities, the same set solves", [[plain.system]]), *plain.steps()]

    def linear_form(self, weights: Sequence[Expr]) -> FuzzySet:
        if self.cut(S.Zero).is_empty:
            raise no_point_error(self.system, self.conflicts())
        return self.facets.method.linear_form(weights)

    def possibility(self, x: Sequence[Expr]) -> Expr:
        return tied_possibility(self, x)

    def membership(self) -> Expr:
        return self.facets.method.membership()

    def height(self) -> Expr:
        return S.One if self.is_onto else self.facets.method.height()

    def best_point(self) -> sp.Tuple | None:
        return self.facets.method.best_point()

    def leximin_point(self) -> sp.Tuple | None:
        if self.height() != 1:
            raise InputError("with quantities, an equation has no membership of its own; use S.best_point")
        return self.best_point()

    def conflicts(self) -> tuple[int, ...]:
        plain, sources = self.facets
        return tuple(sorted({i for k in plain.conflicts() for i in sources[k]}))

    def is_bounded(self) -> bool:
        return self.facets.method.is_bounded()

    def is_fuzzy_vector(self) -> bool:
        return self.facets.method.is_fuzzy_vector()


class CutByFacets(Cut):
    def __init__(self, method: ByFacets, level: Expr) -> None:
        super().__init__(method, level)
        self._method = method

    @cached_property
    def by_facets(self) -> Cut:
        return self._method.facets.method.cut(self.level)

    @property
    def is_empty(self) -> bool | Boolean:
        return False if self._method.is_onto else self.by_facets.is_empty

    def has_point(self, x: Sequence[Expr]) -> bool:
        return (
            self.by_facets.has_point(x) if self.is_symbolic else is_tied_solution(self._method, x, self.level)
        )

    def bounds(self) -> sp.Tuple:
        return super().bounds() if self.is_symbolic else self.by_facets.bounds()

    def extents_without_a_search(self, objectives: Sequence[Sequence[Expr]]) -> list[sp.Tuple] | None:
        return self.by_facets.extents_without_a_search(objectives)

    def extreme_point(self, weights: Sequence[Expr], way: End) -> sp.Tuple | None:
        return self.by_facets.extreme_point(weights, way)

    def vertices(self) -> Vertices:
        return self.by_facets.vertices()

    def section_vertices(self) -> Vertices:
        return self.by_facets.section_vertices()

    def moving_vertices(self, section: bool) -> Pieces:
        return self.by_facets.moving_vertices(section)

    def shadow(self, i: int, j: int) -> list[sp.Tuple]:
        return self.by_facets.shadow(i, j)

    def inequalities(self) -> sp.Tuple:
        return self.by_facets.inequalities()

    @property
    def free_directions(self) -> tuple[sp.Tuple, ...]:
        return self.by_facets.free_directions

    @property
    def dimension(self) -> int | Expr:
        return self.by_facets.dimension

    @property
    def volume(self) -> Expr:
        return self.by_facets.volume
