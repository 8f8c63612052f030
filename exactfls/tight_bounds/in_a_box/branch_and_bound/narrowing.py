"""Moving quantities to their ends without losing the greatest value of a goal, for a regular matrix.

A quantity whose derivative keeps its sign over the box goes to one end. That narrows the box, so the
enclosures get sharper, and more signs become sure. Only when nothing is gained is the box split.
"""

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from ....linalg.verified.floats.intervals import WHOLE_LINE, FloatInterval, Sign
from ....machinery import costs
from ....machinery.accelerators import has_standard_floats
from ....machinery.budget import Budget
from ..enclosing.derivatives import Derivatives, Signs, chained, cost_of_a_slope, round_the_centre, slope_in
from ..enclosing.factors import BoxEnclosure, EnclosedForm, Factors
from ..problem.box import Box
from ..problem.goal import Goal
from ..problem.rank_one_terms import QuantitySet, members_of, operation_count, set_of
from .search import Search

# Rounding errors are relative to the box for which an enclosure was made. A factor may shrink below them.
_BLURRED_BELOW = math.ldexp(1.0, -20)
# A series of so many terms gives a bound far above what a narrower box would need.
_LOOSE_FROM = 64


class Node(NamedTuple):
    box: Box
    enclosure: BoxEnclosure
    #: None where the enclosure proves nothing.
    derivatives: Derivatives | None
    value: FloatInterval


class Narrowing:
    def __init__(self, search: Search, goal: Goal) -> None:
        self._search, self._goal, dependence = search, goal, search.box.dependence
        self._forms: dict[BoxEnclosure, list[EnclosedForm]] = {}
        self._widest: dict[BoxEnclosure, Factors] = {}
        self._own = set_of(dependence.position[symbol] for symbol in goal.own_symbols)
        self._known_signs = dependence.known_signs(goal.forms[goal.formula]) if goal.is_linear else {}
        only_terms = enumerate(dependence.only_terms) if self._known_signs else ()
        known = {k: self._known_signs.get(term) for k, term in only_terms if term}
        self._known = Signs(*(set_of(k for k, sign in known.items() if sign == way) for way in (1, -1)))

    def examined(self, box: Box, enclosure: BoxEnclosure, budget: Budget) -> Node:
        """Once a quantity has been halved, the box is small, and the centred form is worth its cost."""
        if not box.frame.is_outermost:
            budget.spend(costs.FORMULA + box.dependence.cost_of_multiples)
        derivatives = self._derivatives(box, enclosure, budget)
        if derivatives is None:
            return Node(box, enclosure, None, WHOLE_LINE)
        low, high = derivatives.factors.value
        is_halved = not box.frame.is_outermost and any(box.ranges[k].halvings for k in box.free)
        if is_halved and (at_centre := self._derivatives(box.centre, enclosure, budget)):
            slopes = {k: self._slope(k, box, derivatives, budget) for k in box.free}
            centred = round_the_centre(at_centre.factors.value, slopes, box)
            low, high = max(low, centred.low), min(high, centred.high)
        return Node(box, enclosure, derivatives, FloatInterval(low, high))

    def _derivatives(self, box: Box, enclosure: BoxEnclosure, budget: Budget) -> Derivatives | None:
        goal = self._goal
        if enclosure.perturbation is None or not has_standard_floats():
            budget.spend(costs.FORMULA)
            return None
        if enclosure not in self._forms:
            self._forms[enclosure] = list(map(enclosure.form, goal.forms.values() or [{}]))
        budget.spend(enclosure.cost * len(self._forms[enclosure]))
        by_form = enclosure.factors(box, self._forms[enclosure])
        if by_form is None:
            return None
        if not goal.is_linear:
            budget.spend(
                (1 + len(by_form)) * (15 * len(by_form[0].lefts) + 10 * operation_count(goal.formula))
            )
        derivatives = chained(goal, box, by_form)
        self._widest.setdefault(enclosure, derivatives.factors)
        return derivatives

    def _slope(self, k: int, box: Box, derivatives: Derivatives, budget: Budget) -> FloatInterval:
        budget.spend(cost_of_a_slope(k, self._goal, box))
        return slope_in(k, self._goal, box, derivatives, self._known_signs)

    def narrower(self, node: Node, budget: Budget) -> Node | None:
        """One step: with the quantities moved whose signs are sure, or else with a sharper enclosure."""
        box = node.box
        lower, upper = self._directions(node, box.free_set, FloatInterval.sure_sign, budget)
        if lower or upper:
            return self.examined(box.at_ends(lower, upper), node.enclosure, budget)
        if box.free_set and self._needs_new_centre(node) and node.enclosure.box.key != box.key:
            return self.examined(box, self._search.enclosure_of(box, budget), budget)
        return None

    def climbed(self, node: Node, most_steps: int, budget: Budget) -> Node:
        """A good point of the box: each quantity goes where its derivative points, a few times over."""
        best = corner = node
        if not node.box.frame.is_outermost:
            best = self.examined(node.box.centre, node.enclosure, budget)
        for _ in range(most_steps if node.derivatives else 0):
            lower, upper = self._directions(corner, node.box.free_set, FloatInterval.likely_sign, budget)
            following = node.box.at_ends(lower, upper)
            if following.free_set or following.key == corner.box.key:
                break
            corner = self.examined(following, node.enclosure, budget)
            best = max(best, corner, key=lambda one: one.value.low)
        return best

    def _directions(
        self, node: Node, among: QuantitySet, sign_of: Callable[[FloatInterval], Sign], budget: Budget
    ) -> tuple[QuantitySet, QuantitySet]:
        """The quantities that go to their lower ends, and those that go to their upper ends."""
        box, _, derivatives, _ = node
        if derivatives is None:
            return 0, 0
        factors, dependence, pace = derivatives.factors, box.dependence, Signs(*box.frame.monotone)
        both = Signs.of(factors.lefts, dependence.sharing_left, sign_of).times(
            Signs.of(factors.rights, dependence.sharing_right, sign_of)
        )
        falling, known = both.times(pace), self._known.times(pace)
        plain = among & pace.sure & ~self._own
        lower = plain & (known.positive | (~known.sure & (falling.positive | falling.zero)))
        upper = plain & (known.negative | (~known.sure & falling.negative))
        for k in members_of(among & ~plain):
            sign = sign_of(self._slope(k, box, derivatives, budget))
            if sign == 1:
                upper |= 1 << k
            elif sign is not None:
                lower |= 1 << k
        return lower, upper

    def _needs_new_centre(self, node: Node) -> bool:
        perturbation, widest = node.enclosure.perturbation, self._widest.get(node.enclosure)
        if (
            perturbation is None
            or node.derivatives is None
            or widest is None
            or perturbation.steps >= _LOOSE_FROM
        ):
            return True
        now = node.derivatives.factors
        return _is_blurred(now.lefts, widest.lefts) or _is_blurred(now.rights, widest.rights)


def _is_blurred(now: Mapping[int, FloatInterval], widest: Mapping[int, FloatInterval]) -> bool:
    return any(
        low < 0 < high and high - low < 2 * _BLURRED_BELOW * widest[position].size < math.inf
        for position, (low, high) in now.items()
    )
