"""What a method of solving offers to ``Solution``, whose docstrings say what each answer means."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import TypeAlias

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, UndecidableError
from ..fuzzy import FuzzySet
from ..linalg import EntryRow, Solver, unit_vector
from ..machinery.keeping import cached_property
from ..scalars import INFINITIES, Bracketed, least
from ..system import FuzzyLinearSystem
from ..tight_bounds.by_levels import Asked, LevelSearch, LinearForm
from ..values.documents import Section
from . import paper
from .cut import Cut
from .lazy.number import LazyNumber
from .points.integer_possibility import IntegerCorners, integer_corners
from .points.point_checks import checks_of
from .points.possibility import membership_of_equation, memberships
from .steps import marginal_steps, named, numbered_steps

#: It chooses the method for a system.
MethodFor: TypeAlias = Callable[[FuzzyLinearSystem], "Method"]


class CutShape(Enum):
    """It tells what can be listed and drawn."""

    #: A convex polyhedron.
    CONVEX = auto()
    #: A union of convex polyhedra.
    PARTS = auto()
    #: The image of the quantities' box under a map that is not linear.
    CURVED = auto()
    #: Nothing is known but the bounds.
    UNKNOWN = auto()

    @property
    def is_polyhedral(self) -> bool:
        return self in (CutShape.CONVEX, CutShape.PARTS)


class Method(ABC):
    """A new method derives from this class in a folder of its own, and joins ``METHODS``.

    It must say which systems suit it, and give the crisp solution and the range of a linear form. Bounds,
    tables, steps, pictures and verdicts follow from those. Whatever else it knows, it offers by overriding.
    """

    #: Whether A is crisp and nonsingular, so that each cut is the image of a box.
    has_inverse = False
    cut_shape = CutShape.UNKNOWN
    #: Whether the exact bounds would take long, and be too long to read.
    is_costly = False

    def __init__(self, system: FuzzyLinearSystem, solver: Solver, method_for: MethodFor) -> None:
        """``solver`` is for the crisp parts of A. ``method_for`` solves any other system that is needed."""
        self.system, self.solver, self.method_for = system, solver, method_for
        #: With independent equations every right-hand side is reached, so the height is 1 without a search.
        self.is_onto = solver.rank == system.shape[0]
        #: It serves a square A, with any formula of the solution.
        self.search = LevelSearch(system, solver.rank)

    @staticmethod
    @abstractmethod
    def suits(system: FuzzyLinearSystem, solver: Solver) -> bool: ...

    @abstractmethod
    def linear_form(self, weights: Sequence[Expr]) -> FuzzySet: ...

    @abstractmethod
    def crisp(self) -> sp.Tuple: ...

    def cut(self, level: Expr) -> Cut:
        return Cut(self, level)

    def inverse(self) -> sp.ImmutableMatrix:
        raise InputError("this method finds no inverse; use S.crisp or S.marginals()")

    def is_bounded(self) -> bool:
        widest = self.cut(S.Zero)
        return bool(widest.is_empty) or not widest.bounds().has(*INFINITIES)

    def is_fuzzy_vector(self) -> bool:
        raise UndecidableError("whether the cuts fill their boxes is not computed; test points with `in`")

    def steps(self) -> list[Section]:
        """The worked solution, after the system itself."""
        return numbered_steps(
            [
                Section("The crisp solution", [[named("x_cr", "x_{cr}", self.crisp())]]),
                *marginal_steps("The marginals", self.system.variables, self.marginal),
            ]
        )

    def lazy_crisp(self) -> list[Bracketed[Expr]]:
        return list(map(Bracketed.exactly, self.crisp()))

    def lazy_number(self, weights: EntryRow, *, is_one_of_all: bool = False) -> LazyNumber | None:
        """The range of weights·x by brackets, if the method has them and the exact one is costly."""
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
