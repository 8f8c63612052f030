"""One box, and what all goals in it share: the proof of regularity, enclosures, and solutions at points."""

from collections.abc import Hashable

from sympy import Expr, S

from ....errors import LimitError, UnboundedError
from ....linalg import Column, as_row, has_only_surds, solutions
from ....linalg.integers import backend
from ....machinery import costs
from ....machinery.budget import Budget, exceeded
from ....machinery.failures import remembers_failure
from ....machinery.keeping import cached_property
from ....scalars import INFINITIES, as_expr, tidy
from ..enclosing.factors import BoxEnclosure
from ..problem.box import Box, QuantityRange
from ..problem.closed_form import closed_form
from ..problem.goal import Goal
from ..problem.rank_one_terms import Dependence
from .exact_corners import ExactCorners, corners_of
from .regularity import singular_point

SEARCH = "the search for tight bounds, which is NP-hard in general,"
_MOST_KEPT = 2000


def past_the_limit(box: Box) -> LimitError:
    doubts = f" with {box.named(box.free)} still in doubt," if box.free else ""
    return exceeded("work", SEARCH + doubts)


class Search:
    def __init__(self, box: Box) -> None:
        self.box, self._dependence = box, box.dependence
        self._enclosures: dict[Hashable, BoxEnclosure] = {}
        self._solutions: dict[Hashable, Column] = {}
        self._slope_searches: dict[int, Search] = {}

    def enclosure_of(self, box: Box, budget: Budget) -> BoxEnclosure:
        found = self._enclosures.get(box.key) or BoxEnclosure(box, budget)
        if len(self._enclosures) * self._dependence.size < 20 * _MOST_KEPT:
            self._enclosures[box.key] = found
        return found

    @cached_property
    def unbounded(self) -> list[int]:
        """The quantities whose ranges have no end. They may stand only in b, and linearly."""
        dependence, ranges = self._dependence, self.box.ranges
        found = [k for k in self.box.free if ranges[k].is_unbounded]
        for k in found:
            is_curved = any(
                dependence.derivative(m, k).has(dependence.symbols[k]) for m in dependence.multiples_of[k]
            )
            if is_curved or dependence.is_in_matrix(k):
                raise UnboundedError(f"{dependence.names[k]} has an unbounded support; use a level above 0")
        return found

    @cached_property
    def bounded_box(self) -> Box:
        """Each unbounded quantity is at its one finite end, or at 0."""
        ranges = list(self.box.ranges)
        for k in self.unbounded:
            ends = (ranges[k].low, ranges[k].high)
            ranges[k] = QuantityRange.at(next((end for end in ends if end not in INFINITIES), S.Zero))
        return Box.of(self._dependence, ranges) if self.unbounded else self.box

    def for_slope_in(self, k: int) -> "Search":
        """x is linear in an unbounded quantity. Its slope solves the system with ∂b/∂pₖ in the place of b."""
        if k not in self._slope_searches:
            dependence = self._dependence
            size, symbol = dependence.size, dependence.symbols[k]
            rows = [
                {j: entry for j, entry in row.items() if j < size}
                | as_row([(size, as_expr(row.get(size, 0)).diff(symbol))])
                for row in dependence.augmented
            ]
            slopes = Dependence(rows, dependence.symbols, dependence.names)
            ranges = [
                one if held else QuantityRange.at(S.Zero)
                for one, held in zip(self.box.ranges, slopes.multiples_of)
            ]
            self._slope_searches[k] = Search(Box.of(slopes, ranges))
        return self._slope_searches[k]

    @cached_property
    @remembers_failure
    def singular_point(self) -> Box | None:
        budget = Budget(SEARCH)
        try:
            return singular_point(self.bounded_box, self.enclosure_of, budget)
        except LimitError:
            if budget.left >= 0:
                raise
            raise past_the_limit(self.box) from None

    @cached_property
    def _corners(self) -> ExactCorners | None:
        return corners_of(self.bounded_box.frame)

    def value_at(self, point: Box, goal: Goal, budget: Budget) -> Expr:
        solution = self._solutions.get(point.key) or self._solution_at(point, budget)
        if solution is None:
            return tidy(closed_form(point, goal, budget))
        if len(self._solutions) * len(point.frame.ranges) < 1000 * _MOST_KEPT:
            self._solutions[point.key] = solution
        budget.spend(3 * costs.OPERATION if goal.is_linear else costs.TIDYING)
        forms = [solution.times(weights) for weights in goal.forms.values()]
        return forms[0] if goal.is_linear else tidy(goal.at(forms, point.points_in(goal.formula)))

    def _solution_at(self, point: Box, budget: Budget) -> Column | None:
        """None unless the work can be done on integers."""
        dependence = self._dependence
        budget.spend(backend.solving_cost(dependence.size) // 4)
        if point.frame is self.bounded_box.frame and self._corners:
            return self._corners.solution_at(point)
        budget.spend(dependence.cost_of_multiples)
        matrix, right = dependence.parted(point.rows())
        solved = solutions(matrix, [right]) if has_only_surds(matrix) else None
        return solved[0] if solved else None
