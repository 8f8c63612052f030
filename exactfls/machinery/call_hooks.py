"""Being told of each Python call in this thread, without disturbing a debugger, coverage or a profiler.

From Python 3.12 each tool has its own slot in ``sys.monitoring``. Before that a thread has two hooks. Ours
takes the trace function if it is free, and else the profile function. So only a profiler that runs together
with a debugger or coverage is affected: it rests meanwhile, and sees the work as one call.
"""

import sys
import threading
from collections.abc import Callable
from contextvars import ContextVar
from types import BuiltinFunctionType, CodeType, FrameType
from typing import Protocol, TypeVar

Result = TypeVar("Result")


class Listener(Protocol):
    """Either method may end the work with an exception. They have the arguments of a trace function."""

    def on_call(self, frame: FrameType, event: str, argument: object) -> None:
        """A Python function starts."""

    def on_profile_event(self, frame: FrameType, event: str, argument: object) -> None:
        """It must not raise on the event ``call``: a tracer would then never see that frame end."""


_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


def call_with_listener(function: Callable[[], Result], listener: Listener) -> Result:
    """Call a function, in a context that ends with it. The listener takes the place of any outer one."""
    outer = _listener.get()
    _listener.set(listener)
    if sys.version_info >= (3, 12) and _monitor.has_slot():
        return _monitor.call(function)
    if _may_trace(outer):
        return _call_traced(function, listener)
    return _call_profiled(function, listener)


def _may_trace(outer: Listener | None) -> bool:
    """The debugger of VS Code and PyCharm replaces ``sys.settrace``, and warns if anyone else calls it."""
    is_replaced = not isinstance(sys.settrace, BuiltinFunctionType)
    return not is_replaced and sys.gettrace() in (None, outer and outer.on_call)


def _call_traced(function: Callable[[], Result], listener: Listener) -> Result:
    previous = sys.gettrace()
    try:
        sys.settrace(listener.on_call)
        return function()
    finally:
        sys.settrace(previous)


def _call_profiled(function: Callable[[], Result], listener: Listener) -> Result:
    previous = sys.getprofile()
    try:
        sys.setprofile(listener.on_profile_event)
        return function()
    finally:
        if previous is not None and hasattr(previous, "enable"):  # cProfile's object is no function.
            previous.enable()
        else:
            sys.setprofile(previous)


if sys.version_info >= (3, 12):

    class _Monitor:
        """Events belong to the whole process, so they are on for as long as any thread listens."""

        # Python reserves the other slots for debuggers, coverage, profilers and optimisers.
        _OPEN_SLOTS = (4, 3)
        _CALLS = (sys.monitoring.events.PY_START, sys.monitoring.events.PY_RESUME)

        def __init__(self) -> None:
            self._lock = threading.RLock()
            self._slot: int | None = None
            self._calls_running: set[object] = set()

        def has_slot(self) -> bool:
            with self._lock:
                free = [slot for slot in self._OPEN_SLOTS if sys.monitoring.get_tool(slot) is None]
                if self._slot is None and free:
                    self._slot = free[0]
                    sys.monitoring.use_tool_id(self._slot, "exactfls")
                    for event in self._CALLS:
                        sys.monitoring.register_callback(self._slot, event, _on_call)
                return self._slot is not None

        def call(self, function: Callable[[], Result]) -> Result:
            assert self._slot is not None
            this_call = object()
            try:
                with self._lock:
                    self._calls_running.add(this_call)
                    sys.monitoring.set_events(self._slot, sum(self._CALLS))
                return function()
            finally:
                with self._lock:
                    self._calls_running.discard(this_call)
                    if not self._calls_running:
                        sys.monitoring.set_events(self._slot, sys.monitoring.events.NO_EVENTS)

    def _on_call(code: CodeType, offset: int) -> None:
        listener = _listener.get()
        if listener is not None:
            listener.on_call(sys._getframe(1), "call", None)  # noqa: SLF001 (documented, despite its name)

    _monitor = _Monitor()
