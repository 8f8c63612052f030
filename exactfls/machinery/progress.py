"""One line on a terminal's standard error that tells what a long computation is doing."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field

QUIET_SECONDS = 2.0
_SECONDS_FOR_A_FORECAST = 1.0
_WIDTH = 70


@dataclass
class Task:
    label: str
    total: int = 0
    #: Whether its steps take about equally long, so that the time left can be told.
    is_steady: bool = True
    done: int = 0
    started: float = field(default_factory=time.monotonic)

    def __str__(self) -> str:
        if not self.total:
            return self.label
        line = f"{self.label} {min(99, 100 * self.done // self.total)}%"
        spent = time.monotonic() - self.started
        if self.is_steady and self.done > 1 and spent >= _SECONDS_FOR_A_FORECAST:
            line += f", about {_duration(spent * max(self.total - self.done, 0) / self.done)} left"
        return line


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.0f} h"


_running: ContextVar[list[Task] | None] = ContextVar("running", default=None)


@contextmanager
def progress(label: str, total: int = 0, *, is_steady: bool = True) -> Iterator[Task]:
    """Announce a task. The caller may count ``task.done`` up to ``total``."""
    task = Task(label, total, is_steady)
    tasks = _running.get()
    if tasks:
        position = len(tasks)
        try:
            tasks.append(task)
            yield task
        finally:
            del tasks[position:]
    elif _on_terminal():
        tasks, finished = [task], threading.Event()
        _running.set(tasks)
        reporter = threading.Thread(target=_report, args=(tasks, finished), daemon=True)
        try:
            reporter.start()
            yield task
        finally:
            finished.set()
            with suppress(RuntimeError):  # Ctrl-C may come before it has started.
                reporter.join()
            tasks.clear()
    else:
        yield task


def note(message: str) -> None:
    """A line on standard error that stays, above the line of any running task."""
    _clear_the_line()
    print(f"exactfls: note: {message}", file=sys.stderr, flush=True)


def print_now(output: str) -> None:
    """The same on standard output, for a part of the answer."""
    _clear_the_line()
    print(output, flush=True)


def _clear_the_line() -> None:
    if _running.get():
        print("\r" + " " * _WIDTH + "\r", end="", file=sys.stderr, flush=True)


def _on_terminal() -> bool:
    try:
        return sys.stderr.isatty()
    except (AttributeError, ValueError):  # Standard error may be absent or closed.
        return False


def _most_telling(tasks: list[Task]) -> Task:
    """The outermost task that has counted some steps, as it knows the time left; or else the innermost."""
    running = list(tasks)
    return next((task for task in running if task.total and task.done), running[-1])


def _report(tasks: list[Task], finished: threading.Event) -> None:
    started = time.monotonic()
    if finished.wait(QUIET_SECONDS):
        return
    with suppress(OSError, ValueError):
        while not finished.is_set():
            line = f"exactfls: {_most_telling(tasks)} ({time.monotonic() - started:.0f} s)"
            print("\r" + line.ljust(_WIDTH), end="", file=sys.stderr, flush=True)
            finished.wait(0.25)
        print("\r" + " " * _WIDTH + "\r", end="", file=sys.stderr, flush=True)
