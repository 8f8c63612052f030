"""A number whose exact value is costly, and which is known by proved bounds that narrow stage by stage."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Generic, TypeVar

from sympy import Expr, S

from ...machinery.keeping import cached_property
from ..basics.formulas import INFINITIES
from .signs import absolute, compare, greatest

Known = TypeVar("Known")
Derived = TypeVar("Derived")
#: How a number is shown. All that lie between two numbers with one appearance must have it too.
Appearance = Callable[[Expr], object]


class Bracketed(Generic[Known]):
    """``bracket_at(stage)`` gives a value below and one above, within those of the stage before.

    After the ``stages`` comes the exact value.
    """

    def __init__(
        self, bracket_at: Callable[[int], tuple[Known, Known]], stages: int, find_exact: Callable[[], Known]
    ) -> None:
        self._bracket_at, self.stages, self._find_exact = bracket_at, stages, find_exact
        self._brackets: dict[int, tuple[Known, Known]] = {}

    @classmethod
    def exactly(cls, value: Known) -> Bracketed[Known]:
        return cls(lambda _: (value, value), 0, lambda: value)

    @cached_property
    def exact(self) -> Known:
        return self._find_exact()

    def at(self, stage: int) -> tuple[Known, Known]:
        if stage >= self.stages:
            return self.exact, self.exact
        if stage not in self._brackets:
            self._brackets[stage] = self._bracket_at(stage)
        return self._brackets[stage]

    def from_stage(self, first: int) -> Bracketed[Known]:
        if first == 0:
            return self
        return Bracketed(lambda stage: self.at(first + stage), self.stages - first, lambda: self.exact)

    def stage_that_settles(self, question: Callable[[Known], object]) -> int:
        """The question must be such that all between two values with the same answer have that answer."""
        for stage in range(self.stages):
            below, above = self.at(stage)
            if question(below) == question(above):
                return stage
        return self.stages

    def representative(self, question: Callable[[Known], object]) -> Known:
        """A value that answers such a question as the exact one does. It is good for nothing else."""
        below, _ = self.at(self.stage_that_settles(question))
        return below

    def shown(self, look: Callable[[Known], object] | None) -> Known:
        """A representative for that look. Without one, the exact value."""
        return self.representative(look) if look else self.exact

    def answer(self, question: Callable[[Known], Derived]) -> Derived:
        return question(self.representative(question))

    def mapped(self, function: Callable[[Known], Derived]) -> Bracketed[Derived]:
        def bracket_at(stage: int) -> tuple[Derived, Derived]:
            below, above = self.at(stage)
            return function(below), function(above)

        return Bracketed(bracket_at, self.stages, lambda: function(self.exact))


def largest_size(numbers: Sequence[Bracketed[Expr]]) -> Bracketed[Expr]:
    """The greatest absolute value that is finite. Only those that may have it are narrowed."""

    @cache
    def bracket_at(last: int) -> tuple[Expr, Expr]:
        rivals, least, most = numbers, S.Zero, S.Zero
        for stage in range(last + 1):
            sizes = [_sizes_in(*number.at(stage)) for number in rivals]
            least, most = (greatest([S.Zero, *(pair[k] for pair in sizes)]) for k in (0, 1))
            rivals = [number for number, (_, size) in zip(rivals, sizes) if compare(size, least) >= 0]
        return least, most

    stages = max((number.stages for number in numbers), default=0)
    return Bracketed(bracket_at, stages, lambda: bracket_at(stages)[0])


def _sizes_in(below: Expr, above: Expr) -> tuple[Expr, Expr]:
    if below in INFINITIES:
        return S.Zero, S.Zero
    if below is above:
        return (absolute(below),) * 2
    return greatest([S.Zero, below, -above]), greatest([absolute(below), absolute(above)])
