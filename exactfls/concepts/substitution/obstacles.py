"""Why equations have no algebraic solution, where the reason is simple."""

from collections.abc import Sequence
from fractions import Fraction

from ...geometry import Constraint, Point, convex_set, solve_equalities
from ...linalg import axis
from ...machinery.budget import Budget
from .cones import CORE, SUPPORT, Fan, cell_of
from .problem import Problem

NO_PEAKS = "the peaks have no solution"
NO_NONNEGATIVE_PEAKS = "the peaks have no nonnegative solution"
NEGATIVE_SPREADS = "the spreads would be negative"


def obstacle(problem: Problem, nonnegative: bool, budget: Budget) -> str:
    """For a problem that has no solution. Empty if neither the peaks nor the spreads plainly fail."""
    width = len(problem.factors)
    signs = [1] * width
    has_crisp_cores = all(b == c for factors in problem.factors for _, _, (_, b, c, _) in factors)
    if has_crisp_cores:
        peaks = _peak_equations(problem)
        flat = solve_equalities(peaks, budget)
        if flat is None:
            return NO_PEAKS
        not_negative = [Constraint([-value for value in axis(j, width)], 0) for j in range(width)]
        if nonnegative and convex_set(peaks, not_negative, budget) is None:
            return NO_NONNEGATIVE_PEAKS
        if not flat.free and _is_too_wide_already(problem, flat.origin):
            return NEGATIVE_SPREADS
        signs = [-1 if peak < 0 else 1 for peak in flat.origin]
    return NEGATIVE_SPREADS if _crosses(problem, signs, budget) else ""


def _peak_equations(problem: Problem) -> list[Constraint]:
    """With crisp cores in A, the middles of the cores obey an ordinary linear system."""
    rows = [[Fraction(0)] * len(problem.factors) for _ in problem.targets]
    for j, factors in enumerate(problem.factors):
        for equation, side, (_, peak, _, _) in factors:
            rows[equation][j] += side * peak
    return [Constraint(row, (b + c) / 2) for row, (_, b, c, _) in zip(rows, problem.targets)]


def _is_too_wide_already(problem: Problem, peaks: Point) -> bool:
    """Whether the crisp peaks alone reach beyond b. Spreads can only add to that, unless a term is dual."""
    lows, highs = [Fraction(0)] * len(problem.targets), [Fraction(0)] * len(problem.targets)
    for peak, factors in zip(peaks, problem.factors):
        for equation, side, corners in factors:
            if side < 0:
                return False
            lows[equation] += min(corner * peak for corner in corners)
            highs[equation] += max(corner * peak for corner in corners)
    return any(low < a or high > d for low, high, (a, _, _, d) in zip(lows, highs, problem.targets))


def _crosses(problem: Problem, signs: Sequence[int], budget: Budget) -> bool:
    """Whether the equations for unknowns of these signs have solutions, but none with rising corners."""
    cells = []
    for factors, sign in zip(problem.factors, signs):
        support, core = (Fan(factors, layer).cones[-1 if sign > 0 else 0] for layer in (SUPPORT, CORE))
        cells.append(cell_of(support, core)._replace(walls=()))
    equalities, in_order = problem.conditions(cells, problem.shape)
    return solve_equalities(equalities, budget) is not None and not convex_set(equalities, in_order, budget)
