"""The tight bound of c·x over a box: branch and bound, with the most promising part first.

Floats, rounded outward, only rule parts out. The bound is the exact solution at a point that is left.
"""

import heapq
import itertools
import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import NamedTuple

from sympy import Expr, S

from ..errors import LimitError, UnboundedError, UndecidableError
from ..linalg import Column, EntryRow, as_row, backend, has_only_surds, solutions, weighted_solution
from ..machinery.budget import Budget, exceeded
from ..scalars import as_expr, compare, sign, tidy
from .box import Box, Range
from .closed_forms import inner_branches
from .enclosure import Enclosure
from .narrowing import Narrowing, Node, corner_branches
from .regularity import singular_point
from .terms import Dependence

_SEARCH = "the search for tight bounds, which is NP-hard in general,"
_MOST_KEPT = 2000


class Extreme(NamedTuple):
    value: Expr
    #: A point of the box at which it is reached. None if it is infinite.
    point: Box | None


class Search:
    """One box, for any number of objectives. They share its enclosures and the solutions at its corners."""

    def __init__(self, box: Box) -> None:
        self.box, self._dependence = box, box.dependence
        self._enclosures: dict[tuple[Range, ...], Enclosure] = {}
        self._solutions: dict[tuple[Range, ...], Column] = {}
        self._slope_searches: dict[int, Search] = {}

    def enclosure_of(self, box: Box, budget: Budget) -> Enclosure:
        found = self._enclosures.get(box.ranges) or Enclosure(box, budget)
        if len(self._enclosures) * self._dependence.size < 20 * _MOST_KEPT:
            self._enclosures[box.ranges] = found
        return found

    @cached_property
    def _unbounded(self) -> list[int]:
        """The quantities whose ranges have no end. They may stand only in b, and linearly."""
        dependence, ranges = self._dependence, self.box.ranges
        found = [k for k in self.box.free if ranges[k].low.is_infinite or ranges[k].high.is_infinite]
        for k in found:
            is_curved = any(
                dependence.derivative(m, k).has(dependence.symbols[k]) for m in dependence.multiples_of[k]
            )
            if is_curved or dependence.is_in_matrix(k):
                raise UnboundedError(f"{dependence.names[k]} has an unbounded support; use a level above 0")
        return found

    @cached_property
    def _bounded_box(self) -> Box:
        """Each unbounded quantity is at its one finite end, or at 0."""
        moves = {}
        for k in self._unbounded:
            own = self.box.ranges[k]
            value = next((end for end in (own.low, own.high) if not end.is_infinite), S.Zero)
            moves[k] = Range(value, value)
        return self.box.moved(moves)

    @cached_property
    def singular_point(self) -> Box | None:
        budget = Budget(_SEARCH)
        with _naming_doubts([self.box]):
            return singular_point(self._bounded_box, lambda box: self.enclosure_of(box, budget), budget)

    def greatest(self, weights: EntryRow, budget: Budget) -> Extreme:
        """For a matrix that is regular in the whole box."""
        if any(self._runs_off(k, weights, budget) for k in self._unbounded):
            return Extreme(S.Infinity, None)
        return _Descent(self, weights, budget).best(self._bounded_box)

    def _runs_off(self, k: int, weights: EntryRow, budget: Budget) -> bool:
        """c·x is linear in such a quantity. Its slope solves the system with ∂b/∂pₖ in the place of b."""
        dependence, own = self._dependence, self.box.ranges[k]
        if k not in self._slope_searches:
            size, symbol = dependence.size, dependence.symbols[k]
            rows = [
                {j: entry for j, entry in row.items() if j < size}
                | as_row([(size, as_expr(row.get(size, 0)).diff(symbol))])
                for row in dependence.augmented
            ]
            ranges = [
                Range(S.Zero, S.Zero) if other == k else one for other, one in enumerate(self.box.ranges)
            ]
            self._slope_searches[k] = Search(
                Box.of(Dependence(rows, dependence.symbols, dependence.names), ranges)
            )
        ways = [way for way, end in ((-1, own.low), (1, own.high)) if end.is_infinite]
        objectives = ({j: way * weight for j, weight in weights.items()} for way in ways)
        return any(sign(self._slope_searches[k].greatest(c, budget).value) > 0 for c in objectives)

    def value_at(self, point: Box, weights: EntryRow, budget: Budget) -> Expr:
        if point.ranges in self._solutions:
            return self._solutions[point.ranges].times(weights)
        rows = point.rows()
        matrix, right = self._dependence.parted(rows)
        budget.spend(backend.solving_cost(len(rows)) // 4 + len(point.balls))
        solved = solutions(matrix, [right]) if has_only_surds(matrix) else None
        if solved is None:
            return tidy(weighted_solution(rows, weights, budget))
        if len(self._solutions) * len(point.ranges) < 1000 * _MOST_KEPT:
            self._solutions[point.ranges] = solved[0]
        return solved[0].times(weights)


@contextmanager
def _naming_doubts(latest: list[Box]) -> Iterator[None]:
    """A limit's error names the quantities that are free in the last box of the list."""
    try:
        yield
    except LimitError:
        box = latest[-1]
        raise exceeded("work", f"{_SEARCH} with {box.named(box.free)} still in doubt,") from None


class _Descent:
    """The search for one bound."""

    def __init__(self, search: Search, weights: EntryRow, budget: Budget) -> None:
        self._search, self._weights, self._budget = search, weights, budget
        self._narrowing = Narrowing(
            search.box.dependence, weights, lambda box: search.enclosure_of(box, budget), budget.spend
        )
        self._formulas: dict[tuple[Range | None, ...], Expr] = {}
        self._waiting: list[tuple[float, int, Node]] = []
        self._arrivals = itertools.count()
        #: Some point reaches this value.
        self._floor = -math.inf

    def best(self, box: Box) -> Extreme:
        """The largest c·x in the box, by branch and bound.

        The part with the highest enclosure is split first, until it is a point. So once that enclosure lies
        below a value that some point reaches, no part that waits can hold a better one.
        """
        best, widest = None, [box]
        with _naming_doubts(widest):
            self._add(box, self._search.enclosure_of(box, self._budget))
            while self._waiting:
                *_, node = heapq.heappop(self._waiting)
                if node.value.high < self._floor:
                    break
                if node.box.free:
                    widest[1:] = widest[1:] or [node.box]
                    for part in corner_branches(node) or self._inner_branches(node.box):
                        self._add(part, node.enclosure)
                    continue
                value = self._search.value_at(node.box, self._weights, self._budget)
                if best is None or compare(value, best.value) > 0:
                    best = Extreme(value, node.box)
                    self._floor = max(self._floor, Range(value, value).ball.low)
        if best is None:
            raise ArithmeticError("the search ruled out every point; this is a fault in exactfls")
        return best

    def _add(self, box: Box, enclosure: Enclosure) -> None:
        node = self._narrowing.narrowed(box, enclosure, self._floor)
        if node.value.high >= self._floor:
            self._floor = max(self._floor, node.value.low)
            heapq.heappush(self._waiting, (-node.value.high, -next(self._arrivals), node))

    def _inner_branches(self, box: Box) -> list[Box]:
        parts = inner_branches(box, box.free, self._formula)
        if parts is None:
            raise UndecidableError(
                f"a bound seems to lie inside the cuts of {box.named(box.free)}, where it cannot be found "
                "exactly; give all but one of these quantities crisp values with subs"
            )
        return parts

    def _formula(self, box: Box) -> Expr:
        """c·x in the free quantities."""
        points = tuple(one if one.is_point else None for one in box.ranges)
        if points not in self._formulas:
            self._formulas[points] = weighted_solution(box.rows(), self._weights, self._budget)
        return self._formulas[points]
