"""Conditions that do not fix one trajectory for each value of the fuzzy numbers.

A *choice* is a state at the start, with a value for each fuzzy number. The choices that meet the conditions
are the solution set of one system, and each function is linear in them. So that one set serves all times.
"""

import sympy as sp
from sympy import Expr

from ..fuzzy import limit_and_direction, opened, read_fuzzy
from ..linalg import Matrix, as_row
from ..notation import point
from ..scalars import INFINITIES, tidy
from ..solution import Solution
from ..system import FuzzyLinearSystem
from .flow import Flow
from .inputs import Inputs


class Choices:
    def __init__(self, flow: Flow, inputs: Inputs) -> None:
        self._flow, problem, size = flow, flow.problem, len(flow.state)
        K, right = flow.conditions_at(flow.start)
        rows = [row | as_row(enumerate(-right.row(i)[0, 1:], size)) for i, row in enumerate(K.rows)]
        b = [
            opened(read_fuzzy(right[k, 0], "a condition"), limit_and_direction(problem.whole.b[i])[1])
            for k, i in enumerate(problem.condition_rows)
        ]
        rows += [{size + k: 1} for k in range(len(inputs.numbers))]
        b += inputs.numbers.values()
        matrix = Matrix(rows or [{}], size + len(inputs.numbers))
        self.solution = Solution(FuzzyLinearSystem(matrix, b or [0]))

    def bounds(self, time: Expr, level: Expr) -> list[sp.Tuple] | None:
        """Those of the functions, at two numbers. None if the cut is empty."""
        flow, cut = self._flow, self.solution.cut(level)
        if cut.is_empty:
            return None
        size, across = len(flow.state), flow.across(time - flow.start)[flow.functions, :]
        forced = across[:, size:] * flow.forced(flow.start)
        weights = across[:, :size].row_join(forced[:, 1:]).applyfunc(tidy)
        extents = cut.extents_without_a_search(weights.tolist()) or ()
        return [
            point(end if end in INFINITIES else tidy(end + crisp) for end in ends)
            for ends, crisp in zip(extents, forced.col(0))
        ]
