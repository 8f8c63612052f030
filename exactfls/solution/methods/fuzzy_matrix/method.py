"""A system whose coefficients are fuzzy too. Its α-cut holds every x that solves A·x = b for some A and b in
their α-cuts, so at each level it is the united solution set of an interval system.
"""

from collections.abc import Sequence
from contextlib import suppress

import sympy as sp
from sympy import Expr, S

from ....errors import InputError, SingularMatrixError, UnboundedError, UndecidableError
from ....fuzzy import FuzzySet
from ....geometry import IntervalSystem
from ....linalg import Solver, formula_of
from ....machinery.budget import one_question
from ....machinery.failures import remembers_failure
from ....machinery.keeping import cached_property
from ....notation import point
from ....scalars import INFINITIES
from ....system import FuzzyLinearSystem
from ....tight_bounds.by_levels import Asked, LinearForm, SearchedSet
from ....values.documents import Section
from ...cut import Cut
from ...method import CutShape, Method
from ...shared.crisp import crisp_solution_of, is_nonsingular
from .interval_levels import IntervalLevels
from .steps import fuzzy_steps
from .united_set import UnitedSet


class FuzzyMatrix(Method):
    cut_shape = CutShape.PARTS

    @cached_property
    def _levels(self) -> IntervalLevels:
        return IntervalLevels(self.system, self.search)

    @staticmethod
    def suits(system: FuzzyLinearSystem, solver: Solver) -> bool:
        return bool(system.fuzzy_rows)

    def cut(self, level: Expr) -> Cut:
        return UnitedSet(self, self._levels, level)

    def crisp(self) -> sp.Tuple:
        return crisp_solution_of(self.system, self.solver)

    def steps(self) -> list[Section]:
        return fuzzy_steps(self)

    def inverse(self) -> sp.ImmutableMatrix:
        raise InputError(
            "A is fuzzy, so it has no one inverse; use S.crisp, S.marginals() or S.cut(level).bounds()"
        )

    def support_vectors(self) -> tuple[tuple[sp.Tuple, sp.Tuple], ...]:
        raise InputError(
            "A is fuzzy, so no support vectors span the solution; use S.cut(level).vertices() or parts()"
        )

    def height(self) -> Expr:
        return self._levels.height

    @remembers_failure
    def conflicts(self) -> tuple[int, ...]:
        if not self.cut(S.One).is_empty:
            return ()
        with one_question("the search for the equations that conflict"):
            return self._levels.exact_at(S.One).conflicts()

    def best_point(self) -> sp.Tuple | None:
        height = self.height()
        with suppress(SingularMatrixError):
            return self.crisp()
        for _, part in self._levels.exact_at(height).orthants():
            return point(map(formula_of, part.some_point))
        if height == 0:
            return None
        raise UnboundedError("the cuts recede without end as the level nears the height; use one below it")

    def is_bounded(self) -> bool:
        is_square = is_nonsingular(self.system, self.solver)
        if is_square and self._levels.rational_at(S.Zero) is None:
            return self.search.is_bounded()
        widest = self._levels.exact_at(S.Zero)
        if is_square:  # With a singular matrix inside, each connected part is unbounded (Jansson, 1997).
            return widest.rohn is not None
        return widest.is_empty or not self.cut(S.Zero).bounds().has(*INFINITIES)

    def is_fuzzy_vector(self) -> bool:
        """It is if no equation holds two unknowns, and it is not if some cut is smaller than its box."""
        count, width = self.system.shape
        if not self.is_bounded() or self.cut(S.One).is_empty:
            return False
        if count == width and all(len(self.system.coefficients(i)) == 1 for i in range(count)):
            return True
        if not all(_fills_its_box(self._levels.at(sp.Rational(k, 4))) for k in range(5)):
            return False
        raise UndecidableError(
            "five cuts were tested and are boxes, but this is not proved for all levels; "
            "compare bounds() with parts()"
        )

    def linear_form(self, weights: Sequence[Expr]) -> FuzzySet:
        """If A is regular at level 1, the core is bounded. That is cheaper to tell than its bounds are."""
        intervals = self._levels.rational_at(S.One)
        if intervals is not None and intervals.rohn and not point(weights).free_symbols:
            return LinearForm(self._levels, self.search, Asked(weights))
        core = self._levels.extent(weights, S.One)
        if core is S.EmptySet and self.cut(S.Zero).is_empty:
            raise InputError("no point solves the system at any level; widen or remove an equation")
        is_number = core is not S.EmptySet and not core.has(*INFINITIES)
        return (LinearForm if is_number else SearchedSet)(self._levels, self.search, Asked(weights))


def _fills_its_box(intervals: IntervalSystem) -> bool:
    """Whether each equation holds throughout the box of the bounds.

    A term is linear on either side of 0, so its extremes over the box lie at the ends or at 0.
    """
    places = [(low, high, min(max(low, 0), high)) for low, high in intervals.bounds()]
    for row, (low, high) in zip(intervals.rows, intervals.right):
        highest_minimum = sum(max(min(a * x, b * x) for x in xs) for (a, b), xs in zip(row, places))
        lowest_maximum = sum(min(max(a * x, b * x) for x in xs) for (a, b), xs in zip(row, places))
        if highest_minimum > high or lowest_maximum < low:
            return False
    return True
