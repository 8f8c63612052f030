"""The part of the quantities' intervals that a search still looks at."""

from collections.abc import Hashable, Iterable, Mapping, Sequence

from sympy import Expr, S

from ....linalg import Entry, as_entry
from ....linalg.verified.floats.arrays import as_float
from ....linalg.verified.floats.intervals import Ball, FloatInterval, kept_sign
from ....machinery.keeping import cached_property
from ....scalars import (
    INFINITIES,
    LOWER,
    UPPER,
    End,
    Interval,
    compare,
    enclose,
    enclose_over,
    evaluated,
    symbols_of,
    tidy,
)
from ....scalars.enclosures import libmp
from ....sides import between
from .rank_one_terms import Dependence, QuantitySet, members_of, set_of

BITS = 80
_MOST_NAMES = 8


class QuantityRange:
    """The values of one quantity. It is *free* if it has ``ends``: the two ranges that it may be moved to.

    At one level, an end is a point. Over several levels, it is the range that one side runs through.
    """

    def __init__(
        self,
        low: Expr,
        high: Expr,
        ends: "tuple[QuantityRange, QuantityRange] | None" = None,
        halvings: int = 0,
    ) -> None:
        self.low, self.high, self.ends, self.halvings = low, high, ends, halvings
        self.is_point = low is high or low == high

    @classmethod
    def free(cls, low: Expr, high: Expr) -> "QuantityRange":
        if low == high or (not (low.is_Rational and high.is_Rational) and compare(low, high) == 0):
            return cls(low, low)
        return cls(low, high, ends=(cls(low, low), cls(high, high)))

    @classmethod
    def at(cls, value: Expr) -> "QuantityRange":
        return cls(value, value)

    @property
    def is_unbounded(self) -> bool:
        return self.low is S.NegativeInfinity or self.high is S.Infinity

    def end(self, way: End) -> "QuantityRange":
        """The upper end for 1, and else the lower."""
        lower, upper = self.ends or (self, self)
        return upper if way > 0 else lower

    @cached_property
    def ball(self) -> Ball:
        return Ball.between(as_float(self.low), as_float(self.high))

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
    def centre(self) -> "QuantityRange":
        """A simple point inside."""
        if self.is_point:
            return self
        return QuantityRange.at(between(self.low, self.high))

    @cached_property
    def halves(self) -> list["QuantityRange"]:
        pairs = ((self.end(LOWER), self.centre), (self.centre, self.end(UPPER)))
        return [
            QuantityRange(first.low, last.high, (first, last), self.halvings + 1) for first, last in pairs
        ]


class Frame:
    """A range for each quantity. Most boxes differ from their frame only by quantities that are at an end."""

    def __init__(
        self, dependence: Dependence, ranges: Sequence[QuantityRange], outer: "Frame | None" = None
    ) -> None:
        self.dependence, self.ranges, self._outer = dependence, tuple(ranges), outer
        self.is_outermost = outer is None
        self.free = set_of(k for k, one in enumerate(ranges) if one.ends)
        self.known_balls: dict[tuple[Hashable, ...], Ball] = outer.known_balls if outer else {}

    def ball(self, m: int, ranges: Sequence[QuantityRange]) -> Ball:
        """Round a multiple, for these ranges of the quantities in it."""
        multiple = self.dependence.multiples[m]
        if multiple.is_Symbol:
            return ranges[0].ball
        if (key := (m, *ranges)) not in self.known_balls:
            symbols = (self.dependence.symbols[k] for k in self.dependence.quantities_in[m])
            intervals = {symbol: one.interval for symbol, one in zip(symbols, ranges)}
            self.known_balls[key] = Ball.between(*FloatInterval.of(enclose_over(multiple, BITS, intervals)))
        return self.known_balls[key]

    @cached_property
    def monotone(self) -> tuple[QuantitySet, QuantitySet]:
        """Of the quantities that have one term, those with which its multiple rises, and those of a fall."""
        rising, falling = self._outer.monotone if self._outer else (0, 0)
        dependence, whole, signs = self.dependence, Box(self), {}
        for k in members_of(self.free & ~rising & ~falling):
            if term := dependence.only_terms[k]:
                is_plain = dependence.multiples[term.multiple].is_Symbol
                signs[k] = (
                    1 if is_plain else kept_sign(whole.enclose(dependence.derivative(term.multiple, k)))
                )
        rising |= set_of(k for k, sign in signs.items() if sign == 1)
        return rising, falling | set_of(k for k, sign in signs.items() if sign == -1)


class Box:
    """A frame, with some of its quantities at their lower ends, and some at their upper ends."""

    def __init__(self, frame: Frame, lower: QuantitySet = 0, upper: QuantitySet = 0) -> None:
        self.frame, self.lower, self.upper, self.dependence = frame, lower, upper, frame.dependence
        self.free_set = frame.free & ~(lower | upper)

    @classmethod
    def of(cls, dependence: Dependence, ranges: Sequence[QuantityRange]) -> "Box":
        return cls(Frame(dependence, ranges))

    @cached_property
    def free(self) -> list[int]:
        return members_of(self.free_set)

    @cached_property
    def ranges(self) -> tuple[QuantityRange, ...]:
        ranges = list(self.frame.ranges)
        for way, quantities in ((LOWER, self.lower), (UPPER, self.upper)):
            for k in members_of(quantities):
                ranges[k] = ranges[k].end(way)
        return tuple(ranges)

    def range_at(self, k: int) -> QuantityRange:
        """``ranges[k]``, without the work for all the others."""
        own = self.frame.ranges[k]
        if self.lower >> k & 1:
            return own.end(LOWER)
        return own.end(UPPER) if self.upper >> k & 1 else own

    @property
    def key(self) -> Hashable:
        """Equal for equal boxes, however they were reached."""
        return (self.frame, self.lower, self.upper) if self.frame.is_outermost else self.ranges

    def at_ends(self, lower: QuantitySet, upper: QuantitySet) -> "Box":
        """For free quantities."""
        return Box(self.frame, self.lower | lower, self.upper | upper)

    def at_end(self, k: int, way: End) -> "Box":
        return self.at_ends(0, 1 << k) if way > 0 else self.at_ends(1 << k, 0)

    def moved(self, changes: Mapping[int, QuantityRange]) -> "Box":
        """With any ranges inside those of the frame."""
        ranges = [changes.get(k, one) for k, one in enumerate(self.ranges)]
        return Box(Frame(self.dependence, ranges, self.frame)) if changes else self

    @cached_property
    def centre(self) -> "Box":
        return self.moved({k: self.ranges[k].centre for k in self.free})

    def ball(self, m: int) -> Ball:
        return self.frame.ball(m, [self.range_at(k) for k in self.dependence.quantities_in[m]])

    def intervals(self, formula: Expr) -> dict[Expr, Interval]:
        """Those of the quantities in a formula."""
        position = self.dependence.position
        return {s: self.range_at(position[s]).interval for s in symbols_of(formula) if s in position}

    def enclose(self, formula: Expr) -> Interval:
        return enclose_over(formula, BITS, self.intervals(formula))

    def is_settled(self, m: int) -> bool:
        """Whether a multiple has one value."""
        return all(self.ranges[k].is_point for k in self.dependence.quantities_in[m])

    def points_in(self, formula: Expr) -> dict[Expr, Expr]:
        """The values of those of its quantities that are at a point."""
        position = self.dependence.position
        ranges = {
            symbol: self.ranges[position[symbol]] for symbol in symbols_of(formula) if symbol in position
        }
        return {symbol: one.low for symbol, one in ranges.items() if one.is_point}

    def value(self, m: int) -> Entry:
        """A multiple, with each quantity that is at a point put in."""
        multiple = self.dependence.multiples[m]
        if multiple.is_Symbol:
            only = self.ranges[self.dependence.quantities_in[m][0]]
            return only.entry if only.is_point else multiple
        value = evaluated(multiple, self.points_in(multiple))
        return value if value.free_symbols else as_entry(tidy(value))

    def rows(self) -> list[dict[int, Entry]]:
        """[A | b] in the quantities that are not at a point."""
        return self.dependence.rows_with(list(map(self.value, range(len(self.dependence.multiples)))))

    def named(self, quantities: Iterable[int]) -> str:
        names = [self.dependence.names[k] for k in quantities]
        more = f" and {len(names) - _MOST_NAMES} more" if len(names) > _MOST_NAMES else ""
        return ", ".join(names[:_MOST_NAMES]) + more
