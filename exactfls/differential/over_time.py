"""The times and levels of a table over time, and the table itself."""

from collections.abc import Callable

from sympy import Expr

from ..python_input import listed, read_level
from ..solution import Table
from ..solution.lazy.ranges import Ranges
from ..solution.table import Layout
from ..system import FuzzyDifferentialSystem
from .given import read_time


def level_in(problem: FuzzyDifferentialSystem, given: object) -> Expr:
    return read_level(given, problem.parameters | {problem.time}, problem.whole.floats)


class TimesAndLevels:
    def __init__(self, problem: FuzzyDifferentialSystem, times: object, levels: object) -> None:
        given_times, given_levels = listed(times, "times"), listed(levels, "levels")
        self.times = [read_time(problem, time) for time in given_times]
        self.levels = [level_in(problem, level) for level in given_levels]
        self._names = [x.name for x in problem.variables]
        layout = Layout.for_levels([*given_levels, *given_times])
        self._layout = layout.over(problem.time, self.times, len(self.levels))

    def table(self, ranges_at: Callable[[int, int], Ranges]) -> Table:
        """``ranges_at`` takes the position of a time, and that of a level."""
        by_level = [
            (level, ranges_at(k, m)) for k in range(len(self.times)) for m, level in enumerate(self.levels)
        ]
        return Table.of_ranges(self._names, by_level, self._layout)
