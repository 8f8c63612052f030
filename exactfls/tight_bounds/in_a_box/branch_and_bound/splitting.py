"""Splitting a box into parts that hold the greatest value between them, with quantities at their ends."""

import math
from collections.abc import Iterator

from ....linalg.verified.floats.intervals import FloatInterval, kept_sign
from ....machinery import costs
from ....machinery.budget import Budget
from ..enclosing.derivatives import Derivatives, Signs
from ..problem.box import Box
from ..problem.goal import Goal
from ..problem.rank_one_terms import QuantitySet, members_of, set_of
from .merging import merged_branches


def branches_at_ends(box: Box, goal: Goal, derivatives: Derivatives | None, budget: Budget) -> list[Box]:
    """They serve every level. There are none if each free quantity may have to stay inside its range."""
    return _corner_branches(box, goal, derivatives, budget) or merged_branches(box, goal, derivatives, budget)


def has_rank_one(box: Box, k: int) -> bool:
    """Then, with the others held, det A is monotone in it, and x moves one way along a straight line."""
    pace = box.dependence.pace(k)
    return pace is not None and kept_sign(box.enclose(pace)) is not None


def ends_suffice(box: Box, goal: Goal, derivatives: Derivatives | None) -> QuantitySet:
    """The free quantities along whose lines, if they have rank one, the goal is monotone."""
    dependence = box.dependence
    among = box.free_set & ~set_of(dependence.position[symbol] for symbol in goal.own_symbols)
    if goal.is_monotone_on_lines:
        return among
    if derivatives is None:
        return 0
    if len(goal.forms) == 1 and kept_sign(derivatives.enclose(goal.derivative(*goal.forms))) is not None:
        return among
    # The left factor is the derivative along that line.
    return among & Signs.of(derivatives.factors.lefts, dependence.sharing_left, FloatInterval.sure_sign).sure


def _corner_branches(box: Box, goal: Goal, derivatives: Derivatives | None, budget: Budget) -> list[Box]:
    among = ends_suffice(box, goal, derivatives)
    if derivatives and (groups := list(_groups_by_factor(box, derivatives, among))):
        _, lower, upper = max(groups, key=lambda group: group[0])
        return [box.at_ends(lower, upper), box.at_ends(upper, lower)]
    budget.spend(costs.FRACTION * among.bit_count())
    for k in sorted(members_of(among), key=lambda k: -_influence(box, derivatives, k)):
        budget.spend(costs.ENTRY)
        if has_rank_one(box, k):
            lower, upper = _moving_with(box, k, among)
            return [box.at_ends(lower, upper), box.at_ends(upper, lower)]
    return []


def _moving_with(box: Box, k: int, among: QuantitySet) -> tuple[QuantitySet, QuantitySet]:
    """Those that rise and those that fall with one multiple, and stand in no other. They act as one."""
    dependence, (rising, falling) = box.dependence, box.frame.monotone
    if not (rising | falling) >> k & 1:
        return 1 << k, 0
    (only,) = dependence.multiples_of[k]
    together = among & set_of(dependence.quantities_in[only])
    return together & rising, together & falling


def _groups_by_factor(
    box: Box, derivatives: Derivatives, among: QuantitySet
) -> Iterator[tuple[float, QuantitySet, QuantitySet]]:
    """For each factor in doubt: its influence, and the quantities that wait only for it, by their signs.

    The terms that share a vector scale its factor by a positive number. So they cannot change its sign.
    """
    dependence, factors, pace = box.dependence, derivatives.factors, Signs(*box.frame.monotone)
    lefts = factors.lefts, dependence.sharing_left
    rights = factors.rights, dependence.sharing_right
    for (own, sharing), other, loads in (
        (lefts, rights, factors.left_loads),
        (rights, lefts, factors.right_loads),
    ):
        signs = Signs.of(*other, FloatInterval.sure_sign).times(pace)
        for vector, factor in own.items():
            waiting = among & sharing.get(vector, 0) if factor.sure_sign() is None else 0
            if waiting & (signs.positive | signs.negative):
                yield factor.size * loads[vector], waiting & signs.positive, waiting & signs.negative


def _influence(box: Box, derivatives: Derivatives | None, k: int) -> float:
    """About how much a quantity moves the goal. It only steers the search."""
    dependence = box.dependence
    if derivatives is None:
        middle, radius = box.frame.ranges[k].ball
        return radius / (abs(middle) + radius) if dependence.is_in_matrix(k) and radius < math.inf else 0.0
    lefts, rights, *_ = derivatives.factors
    terms = (term for m in dependence.multiples_of[k] for term in dependence.terms_of_multiple[m])
    return sum(box.ball(m).radius * lefts[a].size * rights[b].size for m, a, b in terms)
