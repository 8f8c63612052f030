"""Algebraic solutions: vectors of fuzzy numbers that give b when they are substituted."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

import sympy as sp
from sympy import Expr

from ..errors import InputError, LimitError, located
from ..linalg import Solver
from ..machinery.budget import Budget
from ..notation import point
from ..scalars import Floats, brief
from ..sides import SideSpans
from ..solving import MatricesLike, SystemLike, as_system
from ..system import FuzzyLinearSystem, NamesLike, RightSideLike, SystemOptions
from ..values import Value
from .as_written import equation_rows
from .concept import Concept, relative_gap
from .family import Family, FuzzyVector, FuzzyVectorLike, problem_of, read_vector
from .friedman import embedding_solvers
from .substitution.exact import Continuation, cannot_be_listed
from .substitution.first_order import feasible_first_order_cells
from .substitution.obstacles import NEGATIVE_SPREADS, obstacle
from .substitution.problem import INTERVAL, TRAPEZOID, numbers_at
from .substitution.products import PRODUCTS
from .substitution.search import WHAT, all_pieces, feasible_cells


class AlgebraicSolutions(Value, kind="AlgebraicSolutions", public="system count isolated families reason"):
    """All that :func:`algebraic` found. ``x in result`` tests a vector of fuzzy numbers.

    It is true if there is a solution.
    """

    #: The system that this solves.
    system: FuzzyLinearSystem
    #: The solutions that lie in no family, each a tuple of fuzzy numbers.
    isolated: tuple[FuzzyVector, ...]
    #: The convex families of solutions. None lies inside another, but two may touch.
    families: tuple[Family, ...]
    #: Why there is no solution, if the reason is simple; otherwise empty.
    reason: str

    def __init__(
        self, system: FuzzyLinearSystem, nonnegative: bool = False, product: str = "corners"
    ) -> None:
        if system.has_inequalities:
            system, nonnegative = system.with_rows(equation_rows(system, "an algebraic solution")), True
        system = system.as_written
        problem, budget = problem_of(system), Budget(WHAT)
        self.system, self.nonnegative, self.product, self.shape = system, nonnegative, product, problem.shape
        is_crisp = all(len(set(one.corners)) == 1 for factors in problem.factors for one in factors)
        is_first_order = product == "first-order" and not is_crisp and problem.shape != INTERVAL
        if product == "exact":  # Its unknowns may have any shape.
            problem.shape = TRAPEZOID
        find = feasible_first_order_cells if is_first_order else feasible_cells
        self._pieces = all_pieces(problem, find(problem, nonnegative, budget), budget)
        self.isolated = tuple(numbers_at(piece.inner_point) for piece in self._pieces if piece.dimension == 0)
        self.families = tuple(Family(system, self.shape, piece) for piece in self._pieces if piece.dimension)
        self.reason = ""
        if not self._pieces:
            with suppress(LimitError):  # The answer is complete without a reason.
                reason = obstacle(problem, nonnegative, Budget(WHAT))
                self.reason = "" if is_first_order and reason == NEGATIVE_SPREADS else reason
        if product == "exact" and self.families:
            raise cannot_be_listed("a level has infinitely many")
        if product == "exact" and self._pieces and not is_crisp:
            names = [x.name for x in system.variables]
            followed = [Continuation(problem, piece.inner_point, names, budget) for piece in self._pieces]
            self.isolated = tuple(vector for one in followed for vector in one.solutions())
            self.reason = "" if self.isolated else max(one.reason for one in followed)

    @property
    def is_straight(self) -> bool:
        """Whether corners describe every solution."""
        return self.product != "exact"

    def vectors(self, purpose: str) -> dict[str, FuzzyVector]:
        """The isolated solutions and the vertices of the families, by name. ``purpose`` is for an error."""
        found = {f"isolated {k}": vector for k, vector in enumerate(self.isolated, 1)}
        for k, family in enumerate(self.families, 1):
            with located(f"{purpose} gives family {k} by its vertices"):
                found |= {f"family {k} vertex {v}": vertex for v, vertex in enumerate(family.vertices(), 1)}
        return found

    def definition(self) -> tuple[object, ...]:
        return (self.system, self.nonnegative, self.product)[: 2 if self.product == "corners" else 3]

    def __eq__(self, other: object) -> bool:
        """Equal systems may be written differently, and then have other solutions."""
        if not isinstance(other, AlgebraicSolutions):
            return NotImplemented
        return (self.system, self.isolated, self.families) == (other.system, other.isolated, other.families)

    def __hash__(self) -> int:
        return hash((self.system, self.isolated))

    @property
    def count(self) -> int | Expr:
        """The number of solutions: an ``int``, or ``sympy.oo``."""
        return sp.oo if self.families else len(self.isolated)

    def __bool__(self) -> bool:
        return bool(self.isolated or self.families)

    def __contains__(self, x: FuzzyVectorLike) -> bool:
        vector = read_vector(x, self.system)
        return vector in self.isolated or any(vector in family for family in self.families)

    def nearest_to(self, corners: Sequence[Fraction]) -> list[SideSpans]:
        """The solution nearest to four corners for each unknown. Each gap counts at most 1."""
        if not self._pieces:
            raise InputError("there is no algebraic solution")
        budget = Budget("the search for the nearest algebraic solution")
        candidates = [piece.nearest_to(tuple(corners), budget) for piece in self._pieces]
        nearest = min(candidates, key=lambda z: sum(map(relative_gap, z, corners)))
        return [number.spans() for number in numbers_at(nearest)]

    @property
    def _only(self) -> FuzzyVector:
        if self.count != 1:
            raise InputError(f"there are {self.count} algebraic solutions, and not one; use audit")
        return self.isolated[0]

    @property
    def solvers(self) -> tuple[Solver, ...]:
        return embedding_solvers(self.system) if self._only and not self.system.fuzzy_rows else ()

    def spans(self) -> list[SideSpans]:
        return [number.spans() for number in self._only]

    def ends_at(self, level: Expr) -> sp.Tuple:
        return point(number.cut_at(level) for number in self._only)


def algebraic(
    A: SystemLike,
    b: RightSideLike | None = None,
    *,
    variables: NamesLike | None = None,
    floats: Floats = "decimal",
    matrices: MatricesLike | None = None,
    nonnegative: bool = False,
    product: str = "corners",
) -> AlgebraicSolutions:
    """Every vector of fuzzy numbers that solves the equations.

    The unknowns are triangles if every entry is one, intervals if every entry is one, and else trapezoids.
    ``product`` says how two fuzzy numbers are multiplied. ``"corners"`` has the support and the core of the
    exact product, and straight sides. ``"first-order"`` drops the products of two spreads. ``"exact"`` is the
    extension principle: it gives Buckley and Qu's classical solutions, whose sides may be curved, or an error
    if they cannot be listed.

    With ``nonnegative=True``, no unknown may reach below 0. The inequality
    ``>= 0`` on all unknowns means the same.

    The equations count as they are written, so ``x = -x/2 + (2, 3, 4)`` is not ``3x/2 = (2, 3, 4)``.
    The answer is complete; past the ``work`` limit there is a ``LimitError`` instead.

    ``A``, ``b``, ``variables``, ``floats`` and ``matrices`` are as for :func:`solve`.

    >>> algebraic("(1, 2, 3)x + (3, 5, 6)y = (7, 19, 33); (4, 5, 7)x + (1, 2, 3)y = (6, 16, 33)")
    One algebraic solution
      x = (1, 2, 3), y = (2, 3, 4)
    """
    if nonnegative not in (True, False):
        raise InputError(f"nonnegative: expected True or False, not {brief(nonnegative)}")
    if product not in tuple(PRODUCTS):
        raise InputError(f"product: choose from {', '.join(PRODUCTS)}, not {brief(product)}")
    system = as_system(A, b, SystemOptions(variables, floats, matrices=matrices))
    return AlgebraicSolutions(system, bool(nonnegative), product)


CONCEPT = Concept(
    name="algebraic",
    title="an algebraic solution",
    applies_to="rational triangles, trapezoids and intervals",
    answer=AlgebraicSolutions,
    options=("nonnegative", "product"),
    precedence=lambda system: 1,
    nearest=AlgebraicSolutions.nearest_to,
    is_by_substitution=True,
)
