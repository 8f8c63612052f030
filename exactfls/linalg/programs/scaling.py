"""Rows and ends as integers, on which the simplex method is many times quicker."""

from collections.abc import Iterable, Mapping, Sequence
from math import gcd, lcm

from ...machinery import costs
from ...machinery.accelerators import HIGHS_FROM, has_highs_for
from ...machinery.keeping import cached_property
from ..matrix import coprime_integers
from .ordered_field import Bound, Exact, FieldElement, divided
from .program import RowEnds
from .tableau import Row

_MOST_BITS_OF_A_UNIT = 2000


def scaled_row(row: Mapping[int, Exact]) -> tuple[Row, Exact]:
    """The row times a positive factor, so that it is whole or has the one weight ±1; and that factor."""
    if len(row) == 1:
        ((j, weight),) = row.items()
        unit = 1 if weight > 0 else -1
        return {j: unit}, divided(unit, weight)
    if FieldElement in map(type, row.values()):
        return dict(row), 1
    integers, multiplier, divisor = coprime_integers(list(row.values()))
    return dict(zip(row, integers)), divided(multiplier, divisor)


class ScaledRows:
    def __init__(self, rows: Iterable[Mapping[int, Exact]], width: int) -> None:
        self.width, scaled = width, list(map(scaled_row, rows))
        self.rows, self.factors = [row for row, _ in scaled], [factor for _, factor in scaled]

    @cached_property
    def work_of_a_proposal(self) -> int | None:
        """None where floats cannot lead, or need not: with weights of ±1, exact pivots are as quick."""
        long = [row for row in self.rows if len(row) > 1]
        if min(len(long), self.width) < HIGHS_FROM:
            return None
        weights = [weight for row in long for weight in row.values()]
        if set(map(type, weights)) != {int} or set(weights) <= {1, -1} or not has_highs_for(len(long)):
            return None
        return costs.ENTRY * len(weights) + costs.FORMULA * len(long)

    def scaled_ends(self, ends: Sequence[RowEnds]) -> tuple[list[RowEnds], int]:
        """Each times the factor of its row, and all times one unit that makes them whole; and that unit."""
        quotients = [_times(end, factor) for pair, factor in zip(ends, self.factors) for end in pair]
        unit = lcm(*{bottom for _, bottom in quotients})
        if unit.bit_length() > _MOST_BITS_OF_A_UNIT:
            unit = 1
        scaled = [
            top if isinstance(top, float) or unit == bottom else divided(top * unit, bottom)
            for top, bottom in quotients
        ]
        return list(zip(scaled[::2], scaled[1::2])), unit


def _times(end: Bound, factor: Exact) -> tuple[Bound, int]:
    """The product as a numerator and a denominator. A ``Fraction`` would take five times as long."""
    if isinstance(end, float):
        return end, 1
    if isinstance(end, FieldElement) or isinstance(factor, FieldElement):
        return end * factor, 1
    top, bottom = end.numerator * factor.numerator, end.denominator * factor.denominator
    common = gcd(top, bottom)
    return top // common, bottom // common
