"""Parametric linear programs: the ends of each row move evenly with the level, and close in as it rises.

The greatest value of c·x is then concave in the level, and has straight pieces. The multipliers of a program
give its tangent at one level. Where two tangents meet, the next program is solved, until the tangents are the
graph (Eisner and Severance). Each program starts from the basis of its neighbour.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import inf, lcm
from typing import NamedTuple, cast

from ...linalg import Exact, Multipliers, ScaledRows
from ...machinery.keeping import cached_property
from .polyhedron import Extreme, Polyhedron


class Line(NamedTuple):
    """One end of an entry, as a function of the level."""

    offset: Fraction
    slope: Fraction

    def at(self, level: Fraction) -> Fraction:
        return self.offset + self.slope * level


#: The lower and the upper end of a row. None is a side without end.
Lines = tuple[Line | None, Line | None]


class Top(NamedTuple):
    """The highest cut of a slab that has a point."""

    #: None if it has none.
    level: Fraction | None
    region: Polyhedron
    #: The rows that allow no higher level. There are none if the level is the slab's end.
    reasons: Multipliers


class Slab:
    """The polyhedra on a range of levels. At its start it has the limits from above, should an end jump."""

    def __init__(self, rows: ScaledRows, start: Fraction, end: Fraction, lines: Sequence[Lines]) -> None:
        self._rows, self.start, self.end, self.lines = rows, start, end, lines
        self._unit = lcm(*{x.denominator for pair in lines for line in pair if line for x in line})
        self._whole = [
            [line and [x.numerator * (self._unit // x.denominator) for x in line] for line in pair]
            for pair in lines
        ]

    def holding(self, held: Mapping[int, Lines]) -> Slab:
        """With other ends for some rows."""
        return Slab(
            self._rows, self.start, self.end, [held.get(i, pair) for i, pair in enumerate(self.lines)]
        )

    def at(self, level: Fraction, like: Polyhedron | None = None) -> Polyhedron:
        return self._region(level.denominator, level.numerator, like, self._unit * level.denominator)

    def growth(self) -> Polyhedron:
        """The directions in which a point may go on and on, while the level falls by 1 for each step."""
        return self._region(0, -1, None, self._unit)

    def _region(self, offsets: int, slopes: int, like: Polyhedron | None, unit: int) -> Polyhedron:
        ends = [
            (
                low[0] * offsets + low[1] * slopes if low else -inf,
                high[0] * offsets + high[1] * slopes if high else inf,
            )
            for low, high in self._whole
        ]
        return Polyhedron(self._rows, ends, like=like, unit=unit)

    def end_of(self, i: int, multiplier: Exact) -> Line:
        """The one that a multiplier takes."""
        low, high = self.lines[i]
        line = high if multiplier > 0 else low
        assert line is not None
        return line

    def bound_by(self, multipliers: Multipliers) -> Line:
        """What the rows with these multipliers add up to at most. That holds at every level."""
        terms = [(cast(Fraction, weight), self.end_of(i, weight)) for i, weight in multipliers.items()]
        offset, slope = (sum((weight * line[k] for weight, line in terms), Fraction()) for k in (0, 1))
        return Line(offset, slope)

    def top(self, like: Polyhedron | None = None) -> Top:
        """From the end downward. The level at which a conflict would vanish is tried next."""
        level, region, reasons = self.end, self.at(self.end, like), {}
        while region.conflict is not None:
            reasons = region.conflict
            room = self.bound_by(reasons)
            if room.at(self.start) < 0:
                return Top(None, region, reasons)
            level = -room.offset / room.slope
            region = self.at(level, region)
        return Top(level, region, reasons)


class Touch(NamedTuple):
    """Where a tangent touches the graph."""

    level: Fraction
    extreme: Extreme
    tangent: Line
    region: Polyhedron


class FeasibleRange:
    """The part of a slab that has points."""

    def __init__(self, slab: Slab, top: Fraction, at_top: Polyhedron) -> None:
        self.slab, self.top, self.at_top = slab, top, at_top

    @cached_property
    def _at_start(self) -> Polyhedron:
        return self.slab.at(self.slab.start, self.at_top)

    def _touch(self, weights: Mapping[int, Exact], level: Fraction, region: Polyhedron) -> Touch | None:
        extreme = region.extreme(weights)
        return extreme and Touch(level, extreme, self.slab.bound_by(extreme.multipliers), region)

    def graph(self, weights: Mapping[int, Exact]) -> list[Touch] | None:
        """Its two ends, and all corners between them. None if the value has no bound."""
        first = self._touch(weights, self.slab.start, self._at_start)
        last = first and self._touch(weights, self.top, self.at_top)
        if not (first and last):
            return None
        found, waiting = [first], [last]
        while waiting:
            low, high = found[-1], waiting[-1]
            if any(
                one.tangent.at(other.level) == other.extreme.value
                for one, other in ((low, high), (high, low))
            ):
                found.append(waiting.pop())
                continue
            level = (high.tangent.offset - low.tangent.offset) / (low.tangent.slope - high.tangent.slope)
            between = self._touch(weights, level, self.slab.at(level, low.region))
            assert between is not None
            waiting.append(between)
        return found


def bends_of(graph: Sequence[Touch]) -> list[Touch]:
    """Its ends, and the touches at which it bends."""

    def slope(low: Touch, high: Touch) -> Fraction:
        return Fraction(high.extreme.value - low.extreme.value) / (high.level - low.level)

    bends = (b for a, b, c in zip(graph, graph[1:], graph[2:]) if slope(a, b) != slope(b, c))
    return [graph[0], *bends, graph[-1]]
