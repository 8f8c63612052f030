"""Proved bounds from the search for exact ones, which is stopped as soon as they are close enough."""

from collections import deque
from collections.abc import Sequence
from contextlib import ExitStack, suppress

from sympy import Expr, S

from ...errors import InputError, LimitError, SingularMatrixError, UnboundedError, UndecidableError
from ...linalg.verified.floats.arrays import as_float
from ...machinery import costs
from ...machinery.budget import Budget
from ...machinery.progress import progress
from ...scalars import ENDS, greatest, least
from ..in_a_box import BranchAndBound
from .enclosure import NOTHING_PROVED, Proved, enclosure_of
from .search import LevelSearch
from .target import Target

#: After any of these, what has been proved so far is the answer.
SETBACKS = (LimitError, UndecidableError, UnboundedError, SingularMatrixError)
_STEPS_IN_A_TURN = 4


class _Both:
    """The searches for the two bounds of one target."""

    def __init__(self, least: BranchAndBound, most: BranchAndBound) -> None:
        self._least, self._most = least, most
        self._going = [least, most]

    @property
    def proved(self) -> Proved:
        return Proved(-self._least.outer, -self._least.inner, self._most.inner, self._most.outer)

    def take_a_turn(self, rtol: Expr, budget: Budget) -> bool:
        """A few steps on the bound with the wider gap. False once nothing more is needed, or can be done."""
        self._going = [bound_search for bound_search in self._going if not bound_search.is_finished]
        if not self._going or enclosure_of(self.proved, rtol).is_tight:
            return False
        budget.spend(costs.FORMULA)
        bound_search = max(self._going, key=_gap)
        try:
            for _ in range(_STEPS_IN_A_TURN if bound_search.steps else 2):
                if not bound_search.is_finished:
                    bound_search.tighten(budget)
        except SETBACKS:
            self._going.remove(bound_search)
        return True


def _gap(bound_search: BranchAndBound) -> tuple[float, int]:
    """Of two that know nothing yet, the one with fewer steps goes next."""
    return as_float(bound_search.outer) - as_float(bound_search.inner), -bound_search.steps


def proved_ranges(search: LevelSearch, targets: Sequence[Target], level: Expr, rtol: Expr) -> list[Proved]:
    """The targets take turns, so that each has something when the limit is reached."""
    search.require_square()
    pairs: dict[int, _Both] = {}
    with ExitStack() as stack:
        for k, target in enumerate(targets):
            with suppress(*SETBACKS):
                bound_searches = (search.bound_search(target, way, level) for way in ENDS)
                pairs[k] = _Both(*map(stack.enter_context, bound_searches))
        budget, waiting = Budget("the work for an enclosure"), deque(pairs.values())
        with progress("tightening the enclosures"), suppress(LimitError):
            while waiting:
                both = waiting.popleft()
                if both.take_a_turn(rtol, budget):
                    waiting.append(both)
    found = [pairs[k].proved if k in pairs else NOTHING_PROVED for k in range(len(targets))]
    return [_with_a_point(search, target, proved) for target, proved in zip(targets, found)]


def _with_a_point(search: LevelSearch, target: Target, proved: Proved) -> Proved:
    """Where the search has reached no value yet, that of the crisp solution lies in every cut."""
    if proved.inner_low is not S.Infinity and proved.inner_high is not S.NegativeInfinity:
        return proved
    try:
        value = search.crisp_value(target)
    except (*SETBACKS, InputError):
        return proved
    return proved._replace(
        inner_low=least([proved.inner_low, value]), inner_high=greatest([proved.inner_high, value])
    )
