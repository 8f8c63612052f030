"""One line on a terminal's standard error that tells what a long computation is doing."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass

QUIET_SECONDS = 2.0
_WIDTH = 70


@dataclass
class Task:
    label: str
    total: int = 0
    done: int = 0

    def __str__(self) -> str:
        return f"{self.label} {min(99, 100 * self.done // self.total)}%" if self.total else self.label


_running: ContextVar[list[Task] | None] = ContextVar("running", default=None)


@contextmanager
def progress(label: str, total: int = 0) -> Iterator[Task]:
    """Announce a task. The caller may count ``task.done`` up to ``total``; the innermost task is shown."""
    task = Task(label, total)
    tasks = _running.get()
    if tasks is not None:
        tasks.append(task)
        try:
            yield task
        finally:
            tasks.pop()
    elif _on_terminal():
        tasks, finished = [task], threading.Event()
        token = _running.set(tasks)
        reporter = threading.Thread(target=_report, args=(tasks, finished), daemon=True)
        reporter.start()
        try:
            yield task
        finally:
            _running.reset(token)
            finished.set()
            reporter.join()
    else:
        yield task


def _on_terminal() -> bool:
    try:
        return sys.stderr.isatty()
    except (AttributeError, ValueError):  # Standard error may be absent or closed.
        return False


def _report(tasks: list[Task], finished: threading.Event) -> None:
    started = time.monotonic()
    if finished.wait(QUIET_SECONDS):
        return
    with suppress(OSError, ValueError):
        while not finished.is_set():
            line = f"exactfls: {tasks[-1]} ({time.monotonic() - started:.0f} s)"
            print("\r" + line.ljust(_WIDTH), end="", file=sys.stderr, flush=True)
            finished.wait(0.25)
        print("\r" + " " * _WIDTH + "\r", end="", file=sys.stderr, flush=True)
