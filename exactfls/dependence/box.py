"""The part of the quantities' intervals that a search still looks at."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from mpmath import libmp
from sympy import Expr

from ..linalg import Entry, as_entry
from ..linalg.floats.arrays import TINY, as_float
from ..scalars import INFINITIES, Interval, compare, enclose, enclose_over, tidy
from ..sides import between
from .terms import Dependence

BITS = 80
_CONVERSION = 2.0**-49
_MOST_NAMES = 8


class Ball(NamedTuple):
    """Floats such that the true value is within ``radius`` of ``middle``."""

    middle: float
    radius: float

    @classmethod
    def between(cls, low: float, high: float) -> "Ball":
        """Each end may be off by a unit in its last place."""
        size = max(abs(low), abs(high))
        return cls((low + high) / 2, (high - low) / 2 + size * _CONVERSION + TINY if size else 0.0)

    @property
    def low(self) -> float:
        return self.middle - self.radius

    @property
    def high(self) -> float:
        return self.middle + self.radius


class Range:
    """The values of one quantity. It is *free* if it has ``ends``: the two ranges that it may be moved to.

    At one level, an end is a point. Over several levels, it is the range that one side runs through.
    """

    def __init__(
        self, low: Expr, high: Expr, ends: "tuple[Range, Range] | None" = None, halvings: int = 0
    ) -> None:
        self.low, self.high, self.ends, self.halvings = low, high, ends, halvings
        self.is_point = low is high or low == high
        self.ball = Ball.between(as_float(low), as_float(high))

    @classmethod
    def free(cls, low: Expr, high: Expr) -> "Range":
        if low == high or (not (low.is_Rational and high.is_Rational) and compare(low, high) == 0):
            return cls(low, low)
        return cls(low, high, ends=(cls(low, low), cls(high, high)))

    def end(self, direction: int) -> "Range":
        """The upper end for 1, and else the lower."""
        lower, upper = self.ends or (self, self)
        return upper if direction > 0 else lower

    @cached_property
    def entry(self) -> Entry:
        """The value of a point, as a matrix holds it."""
        return as_entry(self.low)

    @cached_property
    def interval(self) -> Interval:
        low = libmp.fninf if self.low in INFINITIES else enclose(self.low, BITS)[0]
        high = libmp.finf if self.high in INFINITIES else enclose(self.high, BITS)[1]
        return low, high

    @cached_property
    def centre(self) -> "Range":
        """A simple point inside."""
        if self.is_point:
            return self
        value = between(self.low, self.high)
        return Range(value, value)

    @cached_property
    def halves(self) -> list["Range"]:
        pairs = ((self.end(-1), self.centre), (self.centre, self.end(1)))
        return [Range(first.low, last.high, (first, last), self.halvings + 1) for first, last in pairs]


class Box:
    """A range for each quantity, and a ball round each multiple."""

    def __init__(
        self, dependence: Dependence, ranges: Sequence[Range], balls: list[Ball], free: list[int]
    ) -> None:
        self.dependence, self.ranges, self.balls, self.free = dependence, tuple(ranges), balls, free

    @classmethod
    def of(cls, dependence: Dependence, ranges: Sequence[Range]) -> "Box":
        """A quantity on which nothing depends is not left free."""
        unknown = [Ball(0.0, math.inf)] * len(dependence.multiples)
        ranges = [
            one if multiples else one.end(-1) for one, multiples in zip(ranges, dependence.multiples_of)
        ]
        return cls(dependence, ranges, unknown, list(range(len(ranges)))).moved(dict(enumerate(ranges)))

    def moved(self, changes: Mapping[int, Range]) -> "Box":
        ranges = list(self.ranges)
        for k, new in changes.items():
            ranges[k] = new
        multiples, multiples_of = self.dependence.multiples, self.dependence.multiples_of
        box = Box(self.dependence, ranges, list(self.balls), [k for k in self.free if ranges[k].ends])
        for k, new in changes.items():
            for m in multiples_of[k]:
                box.balls[m] = new.ball if multiples[m].is_Symbol else _ball(box.enclose(multiples[m]))
        return box

    def intervals(self, formula: Expr) -> dict[Expr, Interval]:
        return {symbol: self.range_of(symbol).interval for symbol in formula.free_symbols}

    def range_of(self, symbol: Expr) -> Range:
        return self.ranges[self.dependence.position[symbol]]

    def enclose(self, formula: Expr) -> Interval:
        return enclose_over(formula, BITS, self.intervals(formula))

    def is_settled(self, m: int) -> bool:
        """Whether a multiple has one value."""
        return all(self.ranges[k].is_point for k in self.dependence.quantities_in[m])

    def value(self, m: int) -> Entry:
        """A multiple, with each quantity that is at a point put in."""
        multiple, quantities = self.dependence.multiples[m], self.dependence.quantities_in[m]
        if multiple.is_Symbol:
            only = self.ranges[quantities[0]]
            return only.entry if only.is_point else multiple
        points = {
            self.dependence.symbols[k]: self.ranges[k].low for k in quantities if self.ranges[k].is_point
        }
        value = multiple.xreplace(points)
        return value if value.free_symbols else as_entry(tidy(value))

    def rows(self) -> list[dict[int, Entry]]:
        """[A | b] in the quantities that are not at a point."""
        return self.dependence.rows_with(list(map(self.value, range(len(self.balls)))))

    def named(self, quantities: Iterable[int]) -> str:
        names = [self.dependence.names[k] for k in quantities]
        more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
        return ", ".join(names[:_MOST_NAMES]) + more


def _ball(interval: Interval) -> Ball:
    low, high = map(_end_as_float, interval)
    return Ball.between(low, high)


def _end_as_float(end: tuple[int, int, int, int]) -> float:
    """It is 0 only if the end is."""
    return float(libmp.to_float(end) or libmp.mpf_sign(end) * math.ulp(0.0))


def kept_sign(interval: Interval) -> int | None:
    """1 if no value is negative, −1 if none is positive, 0 if both hold, and None if neither does."""
    low, high = map(libmp.mpf_sign, interval)
    if low == high == 0:
        return 0
    if low >= 0:
        return 1
    return -1 if high <= 0 else None
