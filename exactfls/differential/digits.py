"""Proved digits of the bounds at many times, from an enclosure of exp(A·t) and no eigenvalue."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial

import sympy as sp
from sympy import Expr

from ..linalg import Ball, exponentials
from ..scalars import INFINITIES, Bracketed, as_expr
from ..solution.lazy.ranges import LazyRange
from .flow import Flow
from .inputs import Inputs

_BITS = (88, 512, 4096)
#: The exact bounds of all functions, at a time and a level.
Exact = Callable[[Expr, Expr], Sequence[sp.Tuple] | None]


def brackets_of_bounds(
    flow: Flow, inputs: Inputs, times: Sequence[Expr], levels: Sequence[Expr], exact: Exact
) -> Callable[[int, int], list[Callable[[], LazyRange]]]:
    """For the position of a time and of a level. There are none where only formulas serve."""
    if flow.initial is None or flow.problem.parameters or sp.Tuple(*times, *levels).free_symbols:
        return lambda *_: []
    boxes = [[(1, 1), *(number.cut_at(level) for number in inputs.numbers.values())] for level in levels]
    if sp.Tuple(*sp.flatten(boxes)).has(*INFINITIES):
        return lambda *_: []
    return _Bounds(flow, times, levels, boxes, cache(exact)).brackets


class _Bounds:
    """With the weights W of the inputs, a cut is W·middles ± |W|·radii."""

    def __init__(
        self,
        flow: Flow,
        times: Sequence[Expr],
        levels: Sequence[Expr],
        boxes: Sequence[Sequence[sp.Tuple]],
        exact: Exact,
    ) -> None:
        assert flow.initial is not None
        self._flow, self._initial, self._times, self._levels = flow, flow.initial.tolist(), times, levels
        self._exact, self._functions = exact, flow.functions
        self._middles, self._radii = (
            [[sp.S.Half * (high + way * low) for low, high in cuts] for cuts in zip(*boxes)]
            for way in (1, -1)
        )
        self._at_all_times = cache(self._enclosed)

    def _enclosed(self, stage: int, only: int | None) -> list[tuple[Ball, Ball]]:
        """At one time, or at all."""
        flow, bits = self._flow, _BITS[stage]
        initial, middles, radii = (
            Ball.around(rows, bits) for rows in (self._initial, self._middles, self._radii)
        )
        spans = [time - flow.start for time in (self._times if only is None else [self._times[only]])]
        weights = exponentials(flow.matrix.tolist(), spans, initial)
        return [(W @ middles, W.sizes() @ radii) for W in weights]

    def brackets(self, k: int, m: int) -> list[Callable[[], LazyRange]]:
        return [partial(self._range, k, m, j) for j in range(len(self._functions))]

    def _range(self, k: int, m: int, j: int) -> LazyRange:
        def combined(of_middle: int, of_radius: int) -> Bracketed[Expr]:
            def bracket_at(stage: int) -> tuple[Expr, Expr]:
                middles, radii = self._at_all_times(stage, k)[0] if stage else self._at_all_times(0, None)[k]
                i, error, unit = self._functions[j], middles.radius + 2 * radii.radius, 1 << middles.bits
                value = of_middle * middles.middle[i][m] + of_radius * radii.middle[i][m]
                return as_expr(Fraction(value - error, unit)), as_expr(Fraction(value + error, unit))

            def exact() -> Expr:
                low, high = (self._exact(self._times[k], self._levels[m]) or ())[j]
                return (high if of_radius > 0 else low) if of_middle else high - low

            return Bracketed(bracket_at, 0 if self._times[k] == self._flow.start else len(_BITS), exact)

        return LazyRange(combined(1, -1), combined(1, 1), combined(0, 2))
