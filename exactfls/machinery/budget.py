"""Limits on input and on work, so that a slip ends in an error and not in a frozen machine."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import AbstractContextManager, ContextDecorator
from contextvars import ContextVar

from ..errors import InputError, LimitError

DEFAULTS = {
    "file_bytes": 100_000_000,
    "nesting": 50,
    "digits": 100_000,
    "degree": 200,
    "vertices": 4096,
    "work": 30_000_000,
}
_LITTLE_WORK = 2_000_000

_current: ContextVar[Mapping[str, int]] = ContextVar("limits", default=DEFAULTS)


class _Limits(ContextDecorator):
    """A generator would not do: after Ctrl-C it could put the old limits back at any later time."""

    def __init__(self, changes: Mapping[str, int]) -> None:
        self._changes = changes

    def _recreate_cm(self) -> _Limits:
        return _Limits(self._changes)

    def __enter__(self) -> None:
        self._token = _current.set({**_current.get(), **self._changes})

    def __exit__(self, *_: object) -> None:
        _current.reset(self._token)


def limits(**changes: int) -> AbstractContextManager[None]:
    """Change limits inside a ``with`` block, for this thread alone.

    ``changes`` gives positive integers to any of ``file_bytes``, ``nesting``, ``digits``, ``degree``,
    ``vertices`` and ``work``.

    >>> from exactfls import limits, parse
    >>> with limits(digits=200_000):
    ...     system = parse("x = 1e150000")
    """
    for name, value in changes.items():
        if name not in DEFAULTS:
            raise InputError(f"there is no limit named {name!r}; choose from {', '.join(DEFAULTS)}")
        if type(value) is not int or value < 1:
            raise InputError(f"the limit {name} must be a positive integer")
    return _Limits(changes)


def limit(name: str) -> int:
    return _current.get()[name]


def exceeded(name: str, what: str) -> LimitError:
    return LimitError(
        f"{what} is past the limit {name}={limit(name)}; if you mean it, "
        f"use `with exactfls.limits({name}=N)` or `--limit {name}=N`"
    )


def require_within(name: str, amount: float, what: str) -> None:
    if amount > limit(name):
        raise exceeded(name, what)


def current_limits() -> Mapping[str, int]:
    return _current.get()


def little_work() -> AbstractContextManager[None]:
    """For what nobody has asked for, such as the look of a value: about two seconds."""
    return limits(work=min(limit("work"), _LITTLE_WORK))


class Budget:
    """Counts the steps of one computation against the ``work`` limit. Spend before the work is done."""

    def __init__(self, what: str) -> None:
        self.what, self.spent = what, 0

    @property
    def left(self) -> int:
        return limit("work") - self.spent

    def spend(self, steps: int) -> None:
        self.spent += steps
        require_within("work", self.spent, self.what)
        if question := _question.get():
            question.spent += steps
            if question.spent > question.allowed:
                raise QuestionTooLongError(question.refusal)


class QuestionTooLongError(LimitError):
    """All searches for one question are past the limit together. Each may still succeed by itself."""


class _Question:
    """Inside another question it does nothing."""

    def __init__(self, what: str) -> None:
        self.spent, self.allowed, self.refusal = 0, limit("work"), str(exceeded("work", what))

    def __enter__(self) -> None:
        self._outer = _question.get()
        _question.set(self._outer or self)

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        _question.set(self._outer)
        if self._outer is None and isinstance(error, QuestionTooLongError):
            raise LimitError(*error.args) from None


_question: ContextVar[_Question | None] = ContextVar("question", default=None)


def one_question(what: str) -> AbstractContextManager[None]:
    """All work inside counts against the ``work`` limit together, however many searches it takes."""
    return _Question(what)


def count_for_the_question(steps: int) -> None:
    """For work that has a limit of its own. The next search to spend a step ends the question."""
    if question := _question.get():
        question.spent += steps
