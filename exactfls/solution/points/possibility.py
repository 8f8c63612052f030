"""Definition 9: the possibility of x is the least membership of (A·x)ᵢ in bᵢ.

Fuzzy coefficients change little: their crisp parts stay in A, and their uncertainties, times x, widen bᵢ.
With quantities, weighted sums of equations take the place of single ones. See ``point_checks``.
"""

from collections.abc import Iterable, Sequence
from itertools import compress

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ...errors import located
from ...linalg import row_times
from ...machinery.keeping import cached_property
from ...notation import point
from ...scalars import at_most, compare, decided, greatest
from ...system import FuzzyLinearSystem
from ...values import Value, numbered
from .. import paper
from .point_checks import Check, checks_of, image_of, widened


def memberships(checks: Iterable[Check], *, until_zero: bool = False) -> list[Expr]:
    found = []
    for weights, number, value in checks:
        with located(", ".join(f"b[{i}]" for i in weights)):
            found.append(number.grade(value))
        if until_zero and found[-1] is S.Zero:
            return [S.Zero]
    return found


def membership_of_equation(system: FuzzyLinearSystem, i: int) -> Expr:
    """μᵢ in the unknowns, as a case distinction on the left-hand side."""
    number, value = widened(system, i, system.variables), row_times(system.matrix.rows[i], system.variables)
    return number.cases(value) if system.coefficients(i) else number.grade(value)


def lies_in(interval: sp.Tuple, value: Expr) -> Boolean:
    low, high = interval
    return sp.And(at_most(low, value), at_most(value, high))


class Explanation(
    Value, kind="Explanation", public="x residual coefficients possibility is_solution binding"
):
    """The paper's check of one point, equation by equation. :meth:`Solution.explain` makes it."""

    #: The point.
    x: sp.Tuple
    #: z = A·x − b_cr, with the crisp parts of A and of the quantities.
    residual: sp.Tuple
    #: For a triangle, zᵢ as a multiple of a support vector. In general it is 1 − μᵢ inside the support, and
    #: outside it the distance from the core in spreads: above 1, and infinite beyond a vertical side.
    #: Quantities tie equations together. Then it is the greatest value for any sum that holds the equation.
    coefficients: sp.Tuple
    #: The least membership: 1 less the largest coefficient, or 0.
    possibility: Expr

    def __init__(self, system: FuzzyLinearSystem, x: Sequence[Expr]) -> None:
        self.system, self.x = system, point(x)
        checks = list(checks_of(system, x))
        self._equations = [tuple(check.weights) for check in checks]
        self._memberships = memberships(checks)
        self._inside = [lies_in(check.number.support, check.value) for check in checks]
        self.residual = paper.residual(image_of(system.central, x), system.central.b)
        by_equation: list[list[Expr]] = [[] for _ in system.b]
        for (weights, number, value), grade, inside in zip(checks, self._memberships, self._inside):
            coefficient = paper.coefficient(number, value, grade, inside)
            for i in weights:
                by_equation[i].append(coefficient)
        self.coefficients = point(map(_largest, by_equation))
        self.possibility = paper.possibility(self._memberships)

    @property
    def is_solution(self) -> bool:
        """Whether the point is in the closed support; on its boundary the possibility is 0."""
        return decided(sp.And(*self._inside), "whether this point is a solution")

    @cached_property
    def binding(self) -> tuple[int, ...]:
        """The equations that decide: those of least membership, or all those that the point breaks."""
        if self.is_solution:
            decides = [compare(grade, self.possibility) == 0 for grade in self._memberships]
        else:
            decides = [
                not decided(inside, numbered(rows)) for inside, rows in zip(self._inside, self._equations)
            ]
        return tuple(sorted(set().union(*compress(self._equations, decides))))

    def definition(self) -> tuple[object, ...]:
        return self.system, self.x


def _largest(values: Sequence[Expr]) -> Expr:
    if len(values) > 1 and any(value.free_symbols for value in values):
        return sp.Max(*values, evaluate=False)
    return greatest(values)
