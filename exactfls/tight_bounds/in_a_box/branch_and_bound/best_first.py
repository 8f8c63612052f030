"""The tight bound of one goal over a box: branch and bound, with the most promising part first.

Floats, rounded outward, only rule parts out. The bound is the exact solution at a point that is left.

At every moment two things are proved: an *inner* bound that some point reaches, and an *outer* one that no
point passes. A step that fails with an error of ours changes nothing, so the search can be taken up again
under a higher limit. Ctrl-C can leave it in any state, so one that is kept is only ever copied.
"""

import copy
import heapq
import itertools
import math
from collections.abc import Hashable
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from sympy import Expr, S

from ....errors import LimitError, UnboundedError, UndecidableError
from ....linalg.verified.floats.intervals import FloatInterval
from ....machinery.budget import Budget
from ....scalars import as_expr, compare, enclose, sign
from ....sides import in_order
from ..inner_extremes.branches import Inside, core_of
from ..inner_extremes.zeros import zero_between
from ..problem.box import BITS, Box, QuantityRange
from ..problem.closed_form import closed_form
from ..problem.goal import Goal
from ..problem.rank_one_terms import has_only_arithmetic
from .narrowing import Narrowing, Node
from .search import Search, past_the_limit
from .splitting import branches_at_ends, ends_suffice

_STEPS_OF_A_CLIMB = 3


class Reached(NamedTuple):
    value: Expr
    #: A point of the box at which it is reached. None if it is infinite.
    point: Box | None


class _Waiting(NamedTuple):
    """The least comes first: the highest bound, and among equals the latest."""

    negated_bound: float
    negated_arrival: int
    node: Node


class BranchAndBound:
    """For a matrix that is regular in the whole box. With ``part``, only that is searched."""

    def __init__(self, search: Search, goal: Goal, part: Box | None = None) -> None:
        self._search, self._goal, self._part = search, goal, part
        self._narrowing = Narrowing(search, goal)
        is_rational = search.box.dependence.is_rational and has_only_arithmetic(core_of(goal.formula))
        self._inside = Inside(lambda box, budget: closed_form(box, goal, budget), is_rational=is_rational)
        self._waiting: list[_Waiting] = []
        self._arrivals = itertools.count()
        self._seen: set[Hashable] = set()
        self._first_split: Box | None = None
        self._best: Reached | None = None
        #: Every point of that box reaches this value.
        self._floor: tuple[float, Box | None] = -math.inf, None
        self.steps = self.spent = 0
        self._next_climb = 1
        self._may_touch_zero = bool(goal.vanishing_parts)

    def copy(self) -> "BranchAndBound":
        """It goes on by itself. The two share only finished results."""
        other = copy.copy(self)
        vars(other).update(_waiting=list(self._waiting), _seen=set(self._seen))
        return other

    @property
    def is_finished(self) -> bool:
        if self._best is None:
            return False
        if not self._waiting or self._ceiling < self._floor[0]:
            return True
        value = self._best.value  # A square has the exact bound 0, and all its zeros tie.
        return value.is_Rational and math.isfinite(self._ceiling) and value >= _exactly(self._ceiling)

    @property
    def _ceiling(self) -> float:
        return -self._waiting[0].negated_bound if self._waiting else -math.inf

    @property
    def reached(self) -> Reached:
        """The inner bound, with a point whose value is at least that."""
        _, box = self._floor
        if self._best and self._best.value == self.inner:
            return self._best
        return Reached(self.inner, box.centre if box else None)

    @property
    def inner(self) -> Expr:
        floor = _exactly(self._floor[0])
        return (
            self._best.value
            if self._best and (self.is_finished or compare(self._best.value, floor) >= 0)
            else floor
        )

    @property
    def outer(self) -> Expr:
        if self.steps == 0:
            return S.Infinity
        if self._best and (self.is_finished or compare(self._best.value, _exactly(self._ceiling)) > 0):
            return self._best.value
        return _exactly(self._ceiling)

    def finished(self, budget: Budget) -> Reached:
        """The greatest value. What an earlier try has spent counts again, as if this one had begun anew."""
        try:
            if not self.is_finished:
                budget.spend(self.spent)
            while not self.is_finished:
                self.step(budget)
        except LimitError:
            if budget.left >= 0:
                raise
            raise past_the_limit(self._first_split or self._search.box) from None
        return self.reached

    def step(self, budget: Budget, *, is_exact: bool = True) -> None:
        """Work on the part with the highest bound. Unless ``is_exact``, halving goes on while floats can."""
        spent_before = budget.spent
        try:
            if self.steps == 0:
                self._start(budget)
            elif not self._waiting:
                raise ArithmeticError("the search ruled out every point; this is a fault in exactfls")
            else:
                self._work_on(self._waiting[0].node, budget, is_exact)
        finally:
            self.spent += budget.spent - spent_before
        self.steps += 1

    def point_above(self, threshold: Expr, budget: Budget, *, or_at: bool = False) -> Box | None:
        """A point whose value passes the threshold; None once it is proved that there is none."""
        least = 0 if or_at else 1
        while compare(self.inner, threshold) < least:
            if compare(self.outer, threshold) < least:
                return None
            self.tighten(budget)
        if self.reached.point is None:
            raise UnboundedError("this bound is infinite, so no values reach it; use a level above 0")
        return self.reached.point

    def tighten(self, budget: Budget) -> None:
        """One step towards bounds that are close but need not meet. At times it looks for a good point."""
        if self.steps < self._next_climb:
            self.step(budget, is_exact=False)
        else:
            self._next_climb = 2 * self.steps
            self._climb(budget)

    def _climb(self, budget: Budget) -> None:
        """Raise the inner bound, by a good point of the most promising part."""
        if self._waiting and self._waiting[0].node.box.free_set:
            # The very first step gains the most, and is often all that a wide tolerance needs.
            most_steps = 1 if self.steps == 1 else _STEPS_OF_A_CLIMB
            self._note(self._narrowing.climbed(self._waiting[0].node, most_steps, budget))

    def _start(self, budget: Budget) -> None:
        search = self._search
        if self._part is None and any(self._runs_off(k, budget) for k in search.unbounded):
            self._best = Reached(S.Infinity, None)
            return
        box = self._part or search.bounded_box
        self._add(self._narrowing.examined(box, search.enclosure_of(box, budget), budget), math.inf)

    def _runs_off(self, k: int, budget: Budget) -> bool:
        """Whether the goal grows without end, as an unbounded quantity does."""
        search, goal, own = self._search, self._goal, self._search.box.ranges[k]
        if not goal.is_linear:
            raise UnboundedError(
                f"{search.box.dependence.names[k]} has an unbounded support; use a level above 0"
            )
        ways = [way for way, end in ((-goal, own.low), (goal, own.high)) if end.is_infinite]
        return any(
            sign(BranchAndBound(search.for_slope_in(k), way).finished(budget).value) > 0 for way in ways
        )

    def _work_on(self, node: Node, budget: Budget, is_exact: bool) -> None:
        """A point is solved exactly. Any other part is narrowed if it can be, and else split."""
        box, narrowing, ceiling = node.box, self._narrowing, self._ceiling
        if not box.free_set:
            self._try(box, budget)
            parts = []
        elif narrower := narrowing.narrower(node, budget):
            parts = [narrower]
        elif ceiling == 0 and self._may_touch_zero:
            self._try_zeros(budget)
            self._may_touch_zero, parts = False, [node]
        else:
            self._first_split = self._first_split or box
            boxes = [part for part in self._split(node, budget, is_exact) if part.key not in self._seen]
            parts = [narrowing.examined(part, node.enclosure, budget) for part in boxes]
            self._seen.update(part.key for part in boxes)
        heapq.heappop(self._waiting)
        for part in parts:
            self._add(part, ceiling)

    def _try(self, point: Box, budget: Budget) -> None:
        value = self._search.value_at(point, self._goal, budget)
        if self._best is None or compare(value, self._best.value) > 0:
            self._best = Reached(value, point)
            if (low := FloatInterval.of(enclose(value, BITS)).low) > self._floor[0]:
                self._floor = low, point

    def _try_zeros(self, budget: Budget) -> None:
        """The zeros of a square form a surface, on which no splitting would ever end."""
        for inner in self._goal.vanishing_parts:
            bound_searches = [BranchAndBound(self._search, way, self._part) for way in (-inner, inner)]
            with suppress(UndecidableError):
                below, above = (bound_search.point_above(S.Zero, budget) for bound_search in bound_searches)
                if below and above:
                    zero = zero_between(below, above, partial(closed_form, goal=inner, budget=budget))
                    self._try(zero, budget)

    def _note(self, node: Node) -> None:
        if node.value.low > self._floor[0]:
            self._floor = node.value.low, node.box

    def _add(self, node: Node, ceiling: float) -> None:
        bound = min(node.value.high, ceiling)
        if bound >= self._floor[0]:
            self._note(node)
            heapq.heappush(self._waiting, _Waiting(-bound, -next(self._arrivals), node))

    def _split(self, node: Node, budget: Budget, is_exact: bool) -> list[Box]:
        box, goal = node.box, self._goal
        is_function_of_one_form = len(goal.forms) == 1 and not goal.own_symbols and not goal.is_linear
        if (
            is_function_of_one_form
            and len(box.free) > 1
            and ends_suffice(box, goal, node.derivatives) != box.free_set
        ):
            return self._path_through_the_form(box, budget)
        parts = branches_at_ends(box, goal, node.derivatives, budget) or self._inside.branches(
            box, budget, is_exact=is_exact
        )
        if parts is None:
            raise UndecidableError(
                f"a bound seems to lie inside the cuts of {box.named(box.free)}, where it cannot be found "
                "exactly; give some of these quantities crisp values with subs"
            )
        return parts

    def _path_through_the_form(self, box: Box, budget: Budget) -> list[Box]:
        """Edges from the form's least point to its greatest. On them it takes all the values that it has."""
        form = Goal.linear(*self._goal.forms.values())
        start, end = (
            BranchAndBound(self._search, way, box).finished(budget).point or box for way in (-form, form)
        )
        moves = [(k, end.ranges[k]) for k in box.free if end.ranges[k].low != start.ranges[k].low]
        budget.spend(len(moves) * len(box.ranges))
        edges = []
        for done, (k, target) in enumerate(moves):
            ends = in_order([start.ranges[k].low, target.low])
            edges.append(start.moved({**dict(moves[:done]), k: QuantityRange.free(ends[0], ends[-1])}))
        return edges or [start]


def _exactly(bound: float) -> Expr:
    return as_expr(Fraction(bound) if math.isfinite(bound) else bound)
