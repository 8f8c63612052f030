"""A proved enclosure of exp(A·t): Taylor's series, with scaling and squaring, on integers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from math import ceil, floor
from operator import mul
from typing import NamedTuple

from sympy import Expr, S

from ...errors import LimitError, UndecidableError
from ...scalars import enclose, is_finite, to_fraction
from ..integers.backend import products

_SCALED_TO = 6  # The series is summed for a norm below 2⁻⁶.
_FEW_COLUMNS = 8
_MOST_BITS = 1_000_000


class Ball(NamedTuple):
    """The matrices within ``radius`` of ``middle`` in the norm of row sums. The unit is 2^−bits."""

    middle: Sequence[Sequence[int]]
    radius: int
    bits: int

    @classmethod
    def around(cls, rows: Sequence[Sequence[Expr]], bits: int) -> Ball:
        """For finite constants."""
        ends = [[_in_units(entry, bits) for entry in row] for row in rows]
        radius = max(sum(high - low for low, high in row) for row in ends)
        return cls([[low for low, _ in row] for row in ends], radius, bits)

    @property
    def norm(self) -> int:
        """That of the middle."""
        return max(sum(map(abs, row)) for row in self.middle)

    def sizes(self) -> Ball:
        """The absolute value of each entry."""
        return self._replace(middle=[list(map(abs, row)) for row in self.middle])

    def __matmul__(self, other: Ball) -> Ball:
        columns, bits = list(zip(*other.middle)), self.bits
        if len(columns) < _FEW_COLUMNS:
            whole = [[sum(map(mul, row, column)) for column in columns] for row in self.middle]
        else:
            whole = products([dict(enumerate(column)) for column in columns], self.middle)
        middle = [[entry >> bits for entry in row] for row in whole]
        error = self.norm * other.radius + self.radius * (other.norm + other.radius)
        return Ball(middle, (error >> self.bits) + 1 + len(columns), self.bits)

    def over(self, divisor: int) -> Ball:
        middle = [[entry // divisor for entry in row] for row in self.middle]
        return Ball(middle, self.radius // divisor + 1 + len(middle[0]), self.bits)

    def plus_identity(self) -> Ball:
        middle = [list(row) for row in self.middle]
        for i, row in enumerate(middle):
            row[i] += 1 << self.bits
        return self._replace(middle=middle)


def _in_units(value: Expr, bits: int) -> tuple[int, int]:
    if value.is_Rational:
        return (value.p << bits) // value.q, -((-value.p << bits) // value.q)
    for precision in (bits << doubling for doubling in range(1, 6)):
        if is_finite(interval := enclose(value, precision)):
            low, high = map(to_fraction, interval)
            return floor(low * 2**bits), ceil(high * 2**bits)
    raise UndecidableError("a number cannot be evaluated; write it with simpler functions")


def exponential(rows: Sequence[Sequence[Expr]], time: Expr, bits: int) -> Ball:
    """The terms that the series leaves out add up to less than twice the first of them."""
    whole = Ball.around([[entry and entry * time for entry in row] for row in rows], bits)
    halvings = max(0, (whole.norm + whole.radius).bit_length() - bits) + _SCALED_TO
    small = whole.over(1 << halvings)
    norm, count = small.norm + small.radius, 1
    left_out = norm
    while left_out > 1:
        count += 1
        left_out = (left_out * norm >> bits) // count + 1
    found = small.over(count).plus_identity()
    for k in reversed(range(1, count)):
        found = (small @ found).over(k).plus_identity()
    found = found._replace(radius=found.radius + 2)
    for _ in range(halvings):
        if (found.norm + found.radius).bit_length() > _MOST_BITS:
            raise LimitError("exp(A*t) grows beyond 10^300000 here; take an earlier time")
        found = found @ found
    return found


def exponentials(rows: Sequence[Sequence[Expr]], times: Sequence[Expr], start: Ball) -> Iterator[Ball]:
    """exp(A·t)·start. Each follows from the one before, so equal steps need only one series."""
    step = cache(lambda length: exponential(rows, length, start.bits))
    found, before = start, S.Zero
    for time in times:
        is_onward = time.is_Rational and before.is_Rational and (time - before) * before > 0
        found, before = step(time - before) @ found if is_onward else step(time) @ start, time
        yield found
