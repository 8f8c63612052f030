"""Definition 9: the possibility of x is the least membership of (A·x)ᵢ in bᵢ.

Fuzzy coefficients change little: their crisp parts stay in A, and their uncertainties, times x, widen bᵢ.
"""

from collections.abc import Sequence
from functools import cached_property

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import located
from ..fuzzy import FuzzyNumber, combination
from ..linalg import row_times
from ..notation import Value, numbered, point
from ..scalars import at_most, compare, decided, tidy
from ..system import FuzzyLinearSystem
from . import paper


def image_of(system: FuzzyLinearSystem, x: Sequence[Expr]) -> list[Expr]:
    return [tidy(value) if not value.free_symbols else value for value in system.matrix.times(x)]


def widened(system: FuzzyLinearSystem, i: int, x: Sequence[Expr]) -> FuzzyNumber:
    """bᵢ − Σ xⱼ·(aᵢⱼ less its crisp part), over the fuzzy coefficients of one row."""
    if not (row := system.fuzzy_rows.get(i)):
        return system.b[i]
    numbers = [system.b[i], *(number.uncertainty for number in row.values())]
    return combination([S.One, *(-x[j] for j in row)], numbers)


def memberships(system: FuzzyLinearSystem, x: Sequence[Expr], *, until_zero: bool = False) -> list[Expr]:
    found = []
    for i, value in enumerate(image_of(system, x)):
        with located(f"b[{i}]"):
            found.append(widened(system, i, x).grade(value))
        if until_zero and found[-1] is S.Zero:
            return [S.Zero]
    return found


def membership_of_equation(system: FuzzyLinearSystem, i: int) -> Expr:
    """μᵢ in the unknowns, as a case distinction on the left-hand side."""
    number, value = widened(system, i, system.variables), row_times(system.matrix.rows[i], system.variables)
    return number.cases(value) if system.coefficients(i) else number.grade(value)


def within(interval: sp.Tuple, value: Expr) -> Boolean:
    low, high = interval
    return sp.And(at_most(low, value), at_most(value, high))


class Explanation(
    Value, kind="Explanation", public="x residual coefficients possibility is_solution binding"
):
    """The paper's check of one point, equation by equation. :meth:`Solution.explain` makes it."""

    #: The point.
    x: sp.Tuple
    #: z = A·x − b_cr, with the crisp parts of A.
    residual: sp.Tuple
    #: For a triangle, zᵢ as a multiple of a support vector. In general it is 1 − μᵢ inside the support, and
    #: outside it the distance from the core in spreads: above 1, and infinite beyond a vertical side.
    coefficients: sp.Tuple
    #: The least membership: 1 less the largest coefficient, or 0.
    possibility: Expr

    def __init__(self, system: FuzzyLinearSystem, x: Sequence[Expr]) -> None:
        self.system, self.x = system, point(x)
        image = image_of(system, x)
        self._memberships = memberships(system, x)
        sides = [widened(system, i, x) for i in range(len(image))]
        self._inside = [within(side.support, value) for side, value in zip(sides, image)]
        self.residual = paper.residual(image, system.b)
        self.coefficients = point(map(paper.coefficient, sides, image, self._memberships, self._inside))
        self.possibility = paper.possibility(self._memberships)

    @property
    def is_solution(self) -> bool:
        """Whether the point is in the closed support; on its boundary the possibility is 0."""
        return decided(sp.And(*self._inside), "whether this point is a solution")

    @cached_property
    def binding(self) -> tuple[int, ...]:
        """The equations that decide: those of least membership, or all those that the point breaks."""
        if not self.is_solution:
            return tuple(i for i, inside in enumerate(self._inside) if not decided(inside, numbered([i])))
        return tuple(i for i, grade in enumerate(self._memberships) if compare(grade, self.possibility) == 0)

    def definition(self) -> tuple[object, ...]:
        return self.system, self.x
