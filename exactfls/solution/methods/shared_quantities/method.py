"""A system with quantities: fuzzy numbers that take one value wherever they stand in A and b.

Its α-cut is {A(p)⁻¹·b(p) : each pₖ in its cut}. That set is curved in general, so it has no vertices. Its
bounds come from the search in ``tight_bounds``.
"""

from collections.abc import Sequence
from typing import NoReturn

import sympy as sp
from sympy import Expr, S

from ....errors import InputError, SingularMatrixError, UndecidableError
from ....fuzzy import FuzzySet
from ....linalg import Solver
from ....notation import point
from ....scalars import End
from ....system import FuzzyLinearSystem
from ....tight_bounds.by_levels import Asked, LinearForm, moving_point, point_at_bound
from ....values.documents import Section
from ... import paper
from ...cut import Cut
from ...method import CutShape, Method
from ...shared.crisp import crisp_solution_of, is_nonsingular
from ...shared.tied_possibility import is_tied_solution, tied_possibility
from .steps import quantity_steps

_WHAT_WORKS = "use bounds(), extremes(unknown), S.marginal(unknown) or S.possibility(x)"


class SharedQuantities(Method):
    cut_shape = CutShape.CURVED

    @staticmethod
    def suits(system: FuzzyLinearSystem, solver: Solver) -> bool:
        return bool(system.quantities)

    def cut(self, level: Expr) -> Cut:
        return CurvedCut(self, level)

    def crisp(self) -> sp.Tuple:
        return crisp_solution_of(self.system.central, self.solver)

    def steps(self) -> list[Section]:
        return quantity_steps(self)

    def inverse(self) -> sp.ImmutableMatrix:
        if is_nonsingular(self.system, self.solver) and self.system.has_crisp_matrix:
            return paper.inverse(self.solver)
        raise InputError(
            "A holds quantities or is singular, so it has no one inverse; use S.crisp or S.marginals()"
        )

    def support_vectors(self) -> NoReturn:
        raise InputError(
            "the solution set is curved, so no support vectors span it; use S.cut(level).extremes(unknown)"
        )

    def membership(self) -> Expr:
        raise InputError(
            "with quantities in A, the membership function has no one formula; "
            "use S.possibility(x) or S.marginal(unknown).membership(value)"
        )

    def height(self) -> Expr:
        if not self.is_onto:
            self.crisp()  # It raises unless one point has the possibility 1.
        return S.One

    def is_bounded(self) -> bool:
        return self.search.is_bounded()

    def is_fuzzy_vector(self) -> bool:
        if not self.is_bounded():
            return False
        moving = [ends for ends in self.cut(S.Zero).bounds() if ends[0] != ends[1]]
        if len(moving) <= 1:
            return True
        if len(moving) > sum(not number.is_crisp for number in self.system.model.numbers):
            return False  # Fewer quantities cannot fill a box of more dimensions.
        raise UndecidableError(
            "whether the curved cuts fill their boxes is not computed; test points with `in`"
        )

    def linear_form(self, weights: Sequence[Expr]) -> FuzzySet:
        self.search.require_values(weights, S.One)  # Without bounds at level 1, there are none at any level.
        return LinearForm(self.search, self.search, Asked(weights))

    def possibility(self, x: Sequence[Expr]) -> Expr:
        return tied_possibility(self, x)


class CurvedCut(Cut):
    def __init__(self, method: SharedQuantities, level: Expr) -> None:
        super().__init__(method, level)
        self._method = method

    def bounds(self) -> sp.Tuple:
        if self.is_symbolic:
            return super().bounds()
        return self.search.bounds(self.level)

    def values_at_bound(self, weights: Sequence[Expr], way: End) -> list[Expr]:
        return self.search.values_at_bound(weights, way, self.level)

    def extreme_point(self, weights: Sequence[Expr], way: End) -> sp.Tuple | None:
        if not self.is_symbolic:
            return point_at_bound(self.search, weights, way, self.level)
        side = self._method.linear_form(weights).side(way)
        return moving_point(self.search, weights, way, side).xreplace(self.renaming)

    @property
    def is_empty(self) -> bool:
        try:
            return bool(self._method.height() != 1)
        except SingularMatrixError:
            raise InputError(
                f"A is not square and nonsingular, so this is not computed; {_WHAT_WORKS}"
            ) from None

    def has_point(self, x: Sequence[Expr]) -> bool:
        if not self.is_symbolic:
            return is_tied_solution(self._method, x, self.level)
        if not point(x).has(self.level):
            if is_tied_solution(self._method, x, S.One):
                return True
            if not is_tied_solution(self._method, x, S.Zero):
                return False
        raise UndecidableError(
            f"whether this point is in the cut depends on {self.level}; "
            "it is in the cuts up to S.possibility(x)"
        )

    def refusal(self, missing: str) -> InputError:
        return InputError(f"with these quantities the cut is curved, so it has no {missing}; {_WHAT_WORKS}")

    def extents_without_a_search(self, objectives: Sequence[Sequence[Expr]]) -> None:
        return None

    def parts(self) -> NoReturn:
        raise self.refusal("convex parts")

    def inequalities(self) -> NoReturn:
        raise self.refusal("linear inequalities")

    def tolerable(self) -> NoReturn:
        raise InputError(f"the tolerable set is not defined for quantities; {_WHAT_WORKS}")

    @property
    def free_directions(self) -> tuple[sp.Tuple, ...]:
        self.search.regular(S.Zero if self.is_symbolic else self.level)
        return ()
