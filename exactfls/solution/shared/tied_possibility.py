"""The possibility of a point where quantities tie equations together.

For a given x, the equations are linear in the quantities. With straight sides, the greatest level at which
they can be met is a linear program. Sides of any other shape go through the facets in ``point_checks``.
"""

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S

from ...fuzzy import has_straight_rational_sides, straightening_of
from ...geometry import Constraint, solve_equalities
from ...linalg import Matrix, sparse_row
from ...machinery.budget import Budget
from ...scalars import as_expr, as_fraction, decided
from ...system import FuzzyLinearSystem
from .. import paper
from ..method import Method, MethodFor
from ..points.point_checks import Residuals, residuals_at, tied_checks
from ..points.possibility import lies_in, memberships


def tied_possibility(method: Method, x: Sequence[Expr]) -> Expr:
    """The greatest level at which some values of the quantities make x a solution."""
    residuals = residuals_at(method.system, x)
    if program := _as_program(residuals, method.method_for):
        return program.height()
    return paper.possibility(memberships(tied_checks(residuals), until_zero=True))


def is_tied_solution(method: Method, x: Sequence[Expr], level: Expr) -> bool:
    """Whether some values in the cuts at a number do so."""
    residuals = residuals_at(method.system, x)
    if level.is_Rational and (program := _as_program(residuals, method.method_for)):
        return not program.cut(level).is_empty
    tests = (lies_in(check.number.cut_at(level), check.value) for check in tied_checks(residuals))
    return decided(sp.And(*tests), "whether this point is in the cut")


def _as_program(residuals: Residuals, method_for: MethodFor) -> Method | None:
    """A system that says of each quantity that it lies in its fuzzy number. Its height is the possibility.

    Its unknowns are the quantities that the equations leave free. None unless it is rational and straight.
    """
    values, generators, numbers = residuals
    entries = [*values, *(value for generator in generators for value in generator.values())]
    straight = map(straightening_of(numbers).cut_off_at(1).straightened, numbers)
    if not all(entry.is_Rational for entry in entries) or not all(map(has_straight_rational_sides, straight)):
        return None
    equations = [
        Constraint([as_fraction(generator.get(i, S.Zero)) for generator in generators], as_fraction(value))
        for i, value in enumerate(values)
    ]
    flat = solve_equalities(equations, Budget("the size of a linear program"))
    if flat is None:
        matrix, right = Matrix([{}], 1), [S.One]  # 0 = 1.
    else:
        rows = (sparse_row(steps) for _, *steps in zip(flat.origin, *flat.directions))
        matrix = Matrix(rows, len(flat.directions) or 1)
        right = [number - as_expr(start) for number, start in zip(numbers, flat.origin)]
    return method_for(FuzzyLinearSystem(matrix, right))
