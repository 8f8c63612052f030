"""What a method of solving offers to ``Solution``, whose docstrings say what each answer means."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S

from ..fuzzy import FuzzySet
from ..linalg import Solver, has_cheap_inverse, has_cheap_solve, unit_vector
from ..machinery.keeping import cached_property
from ..scalars import least
from ..system import FuzzyLinearSystem
from ..tight_bounds.by_levels import Asked, LevelSearch, LinearForm
from . import paper
from .cut import Cut
from .points.integer_possibility import IntegerCorners, integer_corners
from .points.point_checks import checks_of
from .points.possibility import membership_of_equation, memberships
from .shared.proved import ProvedSolution


class Method(ABC):
    """A new method derives from this class in a folder of its own, and joins ``METHODS`` in ``solution``."""

    has_inverse = False
    has_curved_cuts = False

    def __init__(self, system: FuzzyLinearSystem, solver: Solver) -> None:
        self.system, self.solver = system, solver
        #: With independent equations every right-hand side is reached, so the height is 1 without a search.
        self.is_onto = solver.rank == system.shape[0]
        #: It serves a square A, with any formula of the solution.
        self.search = LevelSearch(system, solver.rank)

    @staticmethod
    @abstractmethod
    def suits(system: FuzzyLinearSystem, solver: Solver) -> bool: ...

    @abstractmethod
    def cut(self, level: Expr) -> Cut: ...

    @abstractmethod
    def linear_form(self, weights: Sequence[Expr]) -> FuzzySet: ...

    @abstractmethod
    def crisp(self) -> sp.Tuple: ...

    @abstractmethod
    def inverse(self) -> sp.ImmutableMatrix: ...

    @abstractmethod
    def is_bounded(self) -> bool: ...

    @abstractmethod
    def is_fuzzy_vector(self) -> bool: ...

    def proved_if_dear(self, *, for_all_bounds: bool) -> ProvedSolution | None:
        """None where the exact answer is the way: to all bounds, or else to what takes one solve."""
        if not self.has_inverse or self.system.parameters:
            return None
        needs_inverse = for_all_bounds and self._is_fuzzy
        if self._has_cheap_inverse if needs_inverse else self._has_cheap_solve:
            return None
        return self._proved

    @cached_property
    def _is_fuzzy(self) -> bool:
        return bool(self.system.quantities) or not all(number.is_crisp for number in self.system.b)

    @cached_property
    def _has_cheap_inverse(self) -> bool:
        return has_cheap_inverse(self.system.central.matrix)

    @cached_property
    def _has_cheap_solve(self) -> bool:
        return has_cheap_solve(self.system.central.matrix)

    @cached_property
    def _proved(self) -> ProvedSolution | None:
        return self.proved_solution()

    def proved_solution(self) -> ProvedSolution | None:
        """For a method that ``has_inverse``. None if the proof fails."""
        return None

    def range_of(self, asked: Asked) -> FuzzySet:
        target, offset = asked
        if not isinstance(target, Expr):
            number = self.linear_form(target)
            return number if offset == 0 else number.shifted(offset)
        self.search.require_square_for(target)
        self.search.require_values(target, S.One)  # Without a value at level 1, there is none at any level.
        return LinearForm(self.search, self.search, asked)

    def marginal(self, i: int) -> FuzzySet:
        return self.linear_form(unit_vector(i, self.system.shape[1]))

    @cached_property
    def marginals(self) -> tuple[FuzzySet, ...]:
        return tuple(map(self.marginal, range(self.system.shape[1])))

    @cached_property
    def corners(self) -> IntegerCorners | None:
        return integer_corners(self.system)

    def possibility(self, x: Sequence[Expr]) -> Expr:
        return paper.possibility(memberships(checks_of(self.system, x), until_zero=True))

    def membership(self) -> Expr:
        return least(membership_of_equation(self.system, i) for i in range(self.system.shape[0]))

    def support_vectors(self) -> tuple[tuple[sp.Tuple, sp.Tuple], ...]:
        return paper.support_vectors(self.system.b)

    def height(self) -> Expr:
        return S.One

    def best_point(self) -> sp.Tuple | None:
        return self.crisp()

    def leximin_point(self) -> sp.Tuple | None:
        """With a height of 1, every membership at the best point is 1."""
        return self.best_point()

    def conflicts(self) -> tuple[int, ...]:
        return ()
