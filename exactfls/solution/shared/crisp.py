"""The one x that solves the crisp parts of a system, whatever its shape."""

from collections.abc import Sequence

import sympy as sp

from ...errors import InputError, SingularMatrixError
from ...linalg import Matrix, Solver, row_times, solver_for
from ...notation import point
from ...scalars import decided, is_zero
from ...system import FuzzyLinearSystem
from ...values import numbered
from .. import paper
from ..cut import least_squares_hint
from ..points.possibility import lies_in


def is_nonsingular(system: FuzzyLinearSystem, solver: Solver) -> bool:
    """Whether it has only equations, and the crisp parts of A have an inverse."""
    return system.shape == (solver.rank, solver.rank) and not system.has_inequalities


def singular_error(system: FuzzyLinearSystem, solver: Solver, missing: str) -> SingularMatrixError:
    rows, columns = system.shape
    inequalities = " and has inequalities" if system.has_inequalities else ""
    return SingularMatrixError(
        f"A is {rows} x {columns} with rank {solver.rank}{inequalities}, so there is {missing}; "
        f"use S.height, S.best_point, S.cut(level) or S.possibility(x){least_squares_hint(system)}",
        solver.rank,
    )


def crisp_solution_of(system: FuzzyLinearSystem, solver: Solver) -> sp.Tuple:
    """The one x with A·x = b_cr in the equations. If there is one, it solves AᵀA·x = Aᵀb_cr."""
    if is_nonsingular(system, solver):
        return paper.crisp_solution(solver, system.b)
    pairs = list(zip(system.matrix.rows, system.b))
    equations = [(row, number.crisp) for row, number in pairs if not number.is_one_sided]
    matrix = Matrix((row for row, _ in equations), system.shape[1])
    is_whole, width = len(equations) == len(pairs), matrix.shape[1]
    if len(equations) < width or (solver if is_whole else solver_for(matrix)).rank < width:
        raise singular_error(system, solver, "no single crisp solution")
    gram = matrix.transpose.times_matrix(matrix)
    x = solver_for(gram).solve(matrix.transpose.times([peak for _, peak in equations]))
    if not all(is_zero(row_times(row, x) - peak) for row, peak in equations):
        raise singular_error(system, solver, "no crisp solution of these equations")
    met = (lies_in(number.core, row_times(row, x)) for row, number in pairs if number.is_one_sided)
    if not decided(sp.And(*met), "whether the crisp solution meets the inequalities"):
        raise singular_error(system, solver, "no crisp solution that meets them")
    return point(x)


def no_point_error(system: FuzzyLinearSystem, conflicts: Sequence[int]) -> InputError:
    return InputError(
        f"no point solves the system at any level, because of {numbered(conflicts)}; "
        f"widen or remove one of them{least_squares_hint(system)}"
    )
