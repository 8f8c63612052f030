"""A system with quantities: fuzzy numbers that take one value wherever they stand in A and b.

Its α-cut is {A(p)⁻¹·b(p) : each pₖ in its cut}. That set is curved in general, so it has no vertices. Its
bounds come from the search in ``dependence``.
"""

from collections.abc import Sequence
from typing import NoReturn

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, SingularMatrixError, UndecidableError
from ..fuzzy import FuzzySet
from ..linalg import Matrix, Solver, as_row, solver_for
from ..notation import point
from ..scalars import decided
from ..system import FuzzyLinearSystem
from . import paper
from .any_shape import AnyShape
from .checks import Balance, balance_of, tied_checks
from .cut import Cut
from .hypograph import has_straight_rational_sides
from .linear_form import LinearForm
from .method import Method
from .possibility import memberships, within
from .quantity_levels import QuantityLevels
from .square import Square

_WHAT_WORKS = "use bounds(), extremes(unknown), S.marginal(unknown) or S.possibility(x)"


class SharedQuantities(Method):
    def __init__(self, system: FuzzyLinearSystem, solver: Solver) -> None:
        super().__init__(system, solver)
        self.levels = QuantityLevels(system, solver.rank)
        self._is_square = Square.suits(system, solver)

    @staticmethod
    def suits(system: FuzzyLinearSystem, solver: Solver) -> bool:
        return bool(system.quantities)

    def cut(self, level: Expr) -> Cut:
        return CurvedCut(self, level)

    def crisp(self) -> sp.Tuple:
        return (Square if self._is_square else AnyShape)(self.system.central, self.solver).crisp()

    def inverse(self) -> sp.ImmutableMatrix:
        if self._is_square and has_crisp_matrix(self.system):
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
        return self.levels.is_bounded()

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
        self.levels.extent(weights, S.One)  # Without bounds at level 1, there are none at any level.
        return LinearForm(self.levels, weights)

    def possibility(self, x: Sequence[Expr]) -> Expr:
        return possibility_of(balance_of(self.system, x))


def has_crisp_matrix(system: FuzzyLinearSystem) -> bool:
    in_matrix = (symbol for formula in system.matrix.formulas for symbol in formula.free_symbols)
    return not system.fuzzy_rows and not any(symbol in system.quantities for symbol in in_matrix)


def _as_program(balance: Balance) -> AnyShape | None:
    """A system whose unknowns are the quantities. None unless it is rational, with straight sides."""
    values, generators, numbers = balance
    entries = [*values, *(value for generator in generators for value in generator.values())]
    if not all(entry.is_Rational for entry in entries) or not all(map(has_straight_rational_sides, numbers)):
        return None
    count = len(numbers)
    equations = [as_row((k, g[i]) for k, g in enumerate(generators) if i in g) for i in range(len(values))]
    matrix = Matrix(equations + [{k: 1} for k in range(count)], count)
    return AnyShape(FuzzyLinearSystem(matrix, [*values, *numbers]), solver_for(matrix))


def possibility_of(balance: Balance) -> Expr:
    """The greatest level at which some values of the quantities make a point a solution."""
    if program := _as_program(balance):
        return program.height()
    return paper.possibility(memberships(tied_checks(balance), until_zero=True))


def is_met(balance: Balance, level: Expr) -> bool:
    """Whether some values in the cuts at a number make a point a solution."""
    if level.is_Rational and (program := _as_program(balance)):
        return not program.cut(level).is_empty
    tests = (within(check.number.cut_at(level), check.value) for check in tied_checks(balance))
    return decided(sp.And(*tests), "whether this point is in the cut")


class CurvedCut(Cut):
    def __init__(self, method: SharedQuantities, level: Expr) -> None:
        super().__init__(method.system, level)
        self._method = method

    def bounds(self) -> sp.Tuple:
        if self.is_symbolic:
            return point(marginal.cut_at(self.level) for marginal in self._method.marginals)
        return self._method.levels.bounds(self.level)

    def values_at_bound(self, weights: Sequence[Expr], way: int) -> list[Expr]:
        return self._method.levels.values_at_bound(weights, way, self.level)

    @property
    def is_empty(self) -> bool:
        try:
            return bool(self._method.height() != 1)
        except SingularMatrixError:
            raise InputError(
                f"A is not square and nonsingular, so this is not computed; {_WHAT_WORKS}"
            ) from None

    def has_point(self, x: Sequence[Expr]) -> bool:
        balance = balance_of(self.system, x)
        if not self.is_symbolic:
            return is_met(balance, self.level)
        if not point(x).has(self.level):
            if is_met(balance, S.One):
                return True
            if not is_met(balance, S.Zero):
                return False
        raise UndecidableError(
            f"whether this point is in the cut depends on {self.level}; "
            "it is in the cuts up to S.possibility(x)"
        )

    def _refuse(self, missing: str) -> NoReturn:
        raise InputError(f"with these quantities the cut is curved, so {missing}; {_WHAT_WORKS}")

    def vertices(self) -> NoReturn:
        self._refuse("it has no vertices")

    def moving_vertices(self, section: bool) -> NoReturn:
        self._refuse("it has no vertices")

    def shadow(self, i: int, j: int) -> NoReturn:
        self._refuse("its shadow is no polygon")

    def parts(self) -> NoReturn:
        self._refuse("it has no convex parts")

    def inequalities(self) -> NoReturn:
        self._refuse("linear inequalities do not describe it")

    def tolerable(self) -> NoReturn:
        raise InputError(
            f"a quantity is not chosen for A and b apart, so there is no tolerable set; {_WHAT_WORKS}"
        )

    @property
    def volume(self) -> NoReturn:
        self._refuse("its volume is not computed")

    @property
    def dimension(self) -> NoReturn:
        self._refuse("its dimension is not computed")

    @property
    def free_directions(self) -> tuple[sp.Tuple, ...]:
        self._method.levels.regular(S.Zero if self.is_symbolic else self.level)
        return ()
