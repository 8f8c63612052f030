"""A budget for work inside SymPy, which has no limits of its own.

The meter counts Python's calls and, once they are spent, raises from the next one. That works in any thread
and on every system; and unlike a clock, a count does not depend on the machine.
"""

from collections.abc import Callable
from contextvars import ContextVar, copy_context
from functools import partial, wraps
from inspect import CO_GENERATOR
from types import FrameType
from typing import TypeVar, cast

from ..errors import Function, LimitError, is_from_sympy
from .budget import DEFAULTS, Budget, count_for_the_question, exceeded, limit
from .call_hooks import Result, call_with_listener

Fallback = TypeVar("Fallback")

#: The share of the ``work`` limit for one whole question.
WHOLE = 1 / 14
#: The share for one attempt that has a fallback.
ATTEMPT = 1 / 60

_COST_OF_A_CALL = 2  # With the meter's own time.
_STOPPABLE_MODULES = ("sympy.", "exactfls.scalars", "exactfls.polynomials")
_CLEAN_UPS = ("__enter__", "__exit__", "__del__")
_SET_UPS = ("<module>", "_create_lookup_table")
_CALLS_FOR_CLEANING_UP = 10_000


class _Spent(BaseException):
    """No ``except Exception`` in SymPy may swallow it."""


class _Meter:
    def __init__(self, calls: int) -> None:
        self.used = 0
        self.granted = calls
        self._next_stop = calls

    def on_call(self, frame: FrameType, event: str, argument: object) -> None:
        self.used += 1
        if self.used > self._next_stop:
            self._stop_if_safe(frame)

    def on_profile_event(self, frame: FrameType, event: str, argument: object) -> None:
        if event == "call":
            self.used += 1
        elif event == "c_call" and self.used > self._next_stop:
            self._stop_if_safe(frame)

    def _stop_if_safe(self, frame: FrameType) -> None:
        if _meter.get() is self and _is_safe_to_stop(frame):
            self._next_stop = self.used + _CALLS_FOR_CLEANING_UP
            raise _Spent


_meter: ContextVar[_Meter | None] = ContextVar("meter", default=None)


def _is_safe_to_stop(frame: FrameType) -> bool:
    """Not in a clean-up or a generator, where an exception may be lost, nor while SymPy is set up."""
    if not frame.f_globals.get("__name__", "").startswith(_STOPPABLE_MODULES):
        return False
    if frame.f_code.co_flags & CO_GENERATOR or frame.f_code.co_name in _CLEAN_UPS:
        return False
    caller: FrameType | None = frame
    while caller is not None and caller.f_code is not _run.__code__:
        if caller.f_code.co_name in _SET_UPS:
            return False
        caller = caller.f_back
    return True


def _run(
    function: Callable[[], Result], what: str, share: float, budget: Budget | None = None, bits: int = 0
) -> Result:
    """Call a function under a new meter, which gets no more calls than an outer meter has left.

    The meter cannot see arithmetic. So a call costs more if the numbers in it have many ``bits``.
    """
    outer, cost = _meter.get(), _COST_OF_A_CALL + int((bits / 1000) ** 1.5)
    allowed = int(max(limit("work"), DEFAULTS["work"] // 10) * share * _COST_OF_A_CALL / cost)
    meter = _Meter(allowed if outer is None else min(allowed, outer.granted - outer.used))
    inside = copy_context()
    inside.run(_meter.set, meter)
    try:
        return inside.run(call_with_listener, function, meter)
    except _Spent:
        if meter.granted < allowed:  # The outer meter ran out, so no fallback may stand in for the answer.
            raise
        raise exceeded("work", what) from None
    finally:
        if outer is not None:
            outer.used += meter.used
        else:
            count_for_the_question(cost * meter.used)
        if budget is not None:
            budget.spent += cost * meter.used


def metered(what: str, share: float = WHOLE) -> Callable[[Function], Function]:
    """Makes a function raise ``LimitError`` once it has used its share of the ``work`` limit."""

    def decorate(function: Function) -> Function:
        @wraps(function)
        def bounded(*arguments: object, **options: object) -> object:
            return _run(partial(function, *arguments, **options), what, share)

        return cast(Function, bounded)

    return decorate


def attempt(function: Callable[[], Result], fallback: Fallback, share: float = ATTEMPT) -> Result | Fallback:
    """The result, or the fallback if it takes too long or SymPy gives up."""
    try:
        return _run(function, "one attempt", share)
    except Exception as error:
        if isinstance(error, LimitError) or is_from_sympy(error):
            return fallback
        raise


def within(budget: Budget, function: Callable[[], Result], what: str) -> Result:
    """A long step of a search, which has no fallback. Its calls count against the search's budget too."""
    budget.spend(0)
    return _run(function, what, WHOLE, budget)


def attempt_within(budget: Budget, function: Callable[[], Result], bits: int = 0) -> Result | None:
    """The same for a step that may fail: None if it takes too long, or SymPy gives up."""
    budget.spend(0)
    try:
        return _run(function, "one attempt", WHOLE, budget, bits)
    except Exception as error:
        if isinstance(error, LimitError) or is_from_sympy(error):
            budget.spend(0)
            return None
        raise
