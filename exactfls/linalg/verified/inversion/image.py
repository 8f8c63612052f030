"""The sums Σ wⱼ·(secondⱼ where wⱼ > 0, else firstⱼ), where w is a row of A⁻¹ or a combination of rows.

With the ends of a box as ``first`` and ``second``, such a sum is an upper bound of the box's image, and with
the two exchanged it is a lower bound. Its stages are the near inverse, which serves all unknowns, then
more and more bits of the one row, and last the exact row.
"""

from collections.abc import Callable, Sequence
from functools import partial

import sympy as sp
from sympy import Expr, S

from ....machinery.accelerators import has_standard_floats
from ....machinery.keeping import cached_property
from ....scalars import ENDS, Bracketed, End, greatest, least, ratio, sign, sum_of_products, tidy
from ...matrix import row_times
from .equilibration import bits_above, in_units
from .in_floats import FOUND_BITS, GIVEN_BITS, FloatInverse
from .inverse import Form, ProvedInverse, RowOfInverse

ROW_BITS = (96, 512, 2048)
_BITS_OF_A_PICTURE = 24


class BoxSums:
    """``ends`` holds first and second for each equation. The two functions give form·A⁻¹ and A⁻¹·right."""

    def __init__(
        self,
        inverse: ProvedInverse,
        ends: Sequence[Sequence[Expr]],
        exact_row: Callable[[Form], list[Expr]],
        exact_solution: Callable[[Sequence[Expr]], list[Expr]],
    ) -> None:
        self._inverse, self._ends = inverse, ends
        self._exact_row, self._exact_solution = exact_row, exact_solution
        shifts = inverse.matrix.row_shifts
        sizes = (bits_above(end) + shift for pair, shift in zip(ends, shifts) for end in pair if end != 0)
        self._top = max(sizes, default=0)
        self._in_units: dict[int, list[tuple[int, int]]] = {}
        self._solutions: dict[int, tuple[list[int], int]] = {}

    @cached_property
    def _moved(self) -> set[int]:
        return self._inverse.pattern.moved_by(i for i, (a, b) in enumerate(self._ends) if a != 0 or b != 0)

    @cached_property
    def _spread(self) -> set[int]:
        return self._inverse.pattern.moved_by(i for i, (a, b) in enumerate(self._ends) if a != b)

    def end(self, form: Form, way: End) -> Bracketed[Expr]:
        """The sum itself for the upper end, and that with the two exchanged for the lower."""
        if self._moved.isdisjoint(j for j, _ in form):
            return Bracketed.exactly(S.Zero)
        stages = [partial(self._by_row, form, way, bits) for bits in ROW_BITS]
        if len(form) == 1 and form[0][1] == 1:
            ((j, _),) = form
            if j not in self._spread:
                stages = [partial(self._by_solution, j, bits) for bits in ROW_BITS]
            stages.insert(0, partial(self._by_near_inverse, j, way))
        return Bracketed(partial(_nested, stages), len(stages), partial(self._exactly, form, way))

    def _equilibrated(self, bits: int) -> list[tuple[int, int]]:
        """The ends, scaled like the rows and then to the size 1, in units of 2^-bits."""
        if bits not in self._in_units:
            shifts = (bits + shift - self._top for shift in self._inverse.matrix.row_shifts)
            self._in_units[bits] = [
                (in_units(first, shift), in_units(second, shift))
                for (first, second), shift in zip(self._ends, shifts)
            ]
        return self._in_units[bits]

    @cached_property
    def _float_sums(self) -> list[tuple[int, int, int]]:
        assert isinstance(self._inverse.near, FloatInverse)
        ends = self._equilibrated(GIVEN_BITS + 1)
        return self._inverse.near.sums([(b + a) >> 2 for a, b in ends], [(b - a) >> 2 for a, b in ends])

    def _by_near_inverse(self, j: int, way: End) -> tuple[Expr, Expr]:
        near, shift = self._inverse.near, self._top + self._inverse.matrix.column_shifts[j]
        if isinstance(near, FloatInverse) and not has_standard_floats():
            return self._by_row(((j, 1),), way, ROW_BITS[0])
        if isinstance(near, FloatInverse):
            middle, radius, error = self._float_sums[j]
            return _bracket(middle + way * radius, error, shift - FOUND_BITS)
        row = RowOfInverse(near.rows[j], near.errors[j], near.bits)
        return _bracket(*self._sum(row, way, near.bits), shift - 2 * near.bits)

    def _by_solution(self, j: int, wanted_bits: int) -> tuple[Expr, Expr]:
        """Where the choice of ends does not matter, one column serves all unknowns."""
        bits = self._inverse.bits_for(wanted_bits)
        if bits not in self._solutions:
            self._solutions[bits] = self._inverse.solution(
                [end for end, _ in self._equilibrated(2 * bits)], bits
            )
        values, error = self._solutions[bits]
        return _bracket(values[j], error, self._top + self._inverse.matrix.column_shifts[j] - bits)

    def _by_row(self, form: Form, way: End, bits: int) -> tuple[Expr, Expr]:
        row, end_bits = self._inverse.row(form, bits), 2 * bits
        return _bracket(*self._sum(row, way, end_bits), self._top - row.bits - end_bits)

    def _sum(self, row: RowOfInverse, way: End, end_bits: int) -> tuple[int, int]:
        """With its error. Where a weight's sign is sure only one end counts, so a sum of zeros is exact."""
        total = largest = rounding = 0
        for weight, (first, second) in zip(row.values, self._equilibrated(end_bits)):
            chosen = second if weight * way > 0 else first
            total += weight * chosen
            size = abs(chosen) if abs(weight) > row.error else max(abs(first), abs(second))
            if size:
                largest, rounding = max(largest, size + 2), rounding + 2 * abs(weight)
        return total, largest * row.error + rounding

    @cached_property
    def _solution(self) -> list[Expr]:
        return self._exact_solution([first for first, _ in self._ends])

    def _exactly(self, form: Form, way: End) -> Expr:
        if self._spread.isdisjoint(j for j, _ in form):  # One solve serves all of these.
            return tidy(row_times(dict(form), self._solution))
        row = self._exact_row(form)
        chosen = (second if way * sign(w) > 0 else first for w, (first, second) in zip(row, self._ends))
        return tidy(sum_of_products(zip(row, chosen)))

    def near_row(self, form: Form) -> list[Expr]:
        """form·A⁻¹, so nearly that a picture of the box's image shows no difference."""
        if self._moved.isdisjoint(j for j, _ in form):
            return [S.Zero] * len(self._ends)
        for bits in ROW_BITS:
            row = self._inverse.row(form, bits)
            (low, low_error), (high, high_error) = (self._sum(row, way, 2 * bits) for way in ENDS)
            scale = high - low if self._spread.intersection(j for j, _ in form) else abs(high)
            if max(low_error, high_error) << _BITS_OF_A_PICTURE <= scale:
                weights = (weight if abs(weight) > row.error else 0 for weight in row.values)
                shifts = self._inverse.matrix.row_shifts
                return [_shifted(weight, shift - row.bits) for weight, shift in zip(weights, shifts)]
        return self._exact_row(form)


def _nested(stages: Sequence[Callable[[], tuple[Expr, Expr]]], last: int) -> tuple[Expr, Expr]:
    """What all stages up to one have proved."""
    lows, highs = zip(*(stage() for stage in stages[: last + 1]))
    return greatest(lows), least(highs)


def _shifted(value: int, shift: int) -> Expr:
    return sp.Integer(value << shift) if shift >= 0 else ratio(value, 1 << -shift)


def _bracket(middle: int, error: int, shift: int) -> tuple[Expr, Expr]:
    return _shifted(middle - error, shift), _shifted(middle + error, shift)
