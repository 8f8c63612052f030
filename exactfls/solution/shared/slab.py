"""A range of levels on which every side is one line, so that the ends of each row move evenly."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import inf, lcm
from typing import NamedTuple

from ...fuzzy import FuzzyNumber
from ...geometry import Forms, Region
from ...linalg import Multipliers
from ...scalars import INFINITIES, as_fraction
from ...sides import Piece, common_ranges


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
    region: Region
    #: The rows that allow no higher level. There are none if the level is the slab's end.
    reasons: Multipliers


def line_of(piece: Piece) -> Line:
    start, end, first, last = map(as_fraction, (piece.start, piece.end, piece.first, piece.last))
    slope = (last - first) / (end - start)
    return Line(first - slope * start, slope)


def slabs_of(forms: Forms, b: Sequence[FuzzyNumber]) -> list[Slab]:
    slabs = []
    for start, end in common_ranges(side for number in b for side in number.sides):
        lines = []
        for number in b:
            pieces = (side.piece_at(end) for side in number.sides)
            low, high = (None if piece.last in INFINITIES else line_of(piece) for piece in pieces)
            lines.append((low, high))
        slabs.append(Slab(forms, as_fraction(start), as_fraction(end), lines))
    return slabs


class Slab:
    """At its start it has the limits from above, which differ from the cut there if a side jumps."""

    def __init__(self, forms: Forms, start: Fraction, end: Fraction, lines: Sequence[Lines]) -> None:
        self._forms, self.start, self.end, self.lines = forms, start, end, lines
        self._unit = lcm(*{x.denominator for pair in lines for line in pair if line for x in line})
        self._whole = [
            [line and [x.numerator * (self._unit // x.denominator) for x in line] for line in pair]
            for pair in lines
        ]

    def holding(self, held: Mapping[int, Lines]) -> Slab:
        """With other ends for some rows."""
        return Slab(
            self._forms, self.start, self.end, [held.get(i, pair) for i, pair in enumerate(self.lines)]
        )

    def at(self, level: Fraction, like: Region | None = None) -> Region:
        return self._region(level.denominator, level.numerator, like, self._unit * level.denominator)

    def growth(self) -> Region:
        """The directions in which a point may go on and on, while the level falls by 1 for each step."""
        return self._region(0, -1, None, self._unit)

    def _region(self, offsets: int, slopes: int, like: Region | None, unit: int) -> Region:
        ends = [
            (
                low[0] * offsets + low[1] * slopes if low else -inf,
                high[0] * offsets + high[1] * slopes if high else inf,
            )
            for low, high in self._whole
        ]
        return Region(self._forms, ends, unit, like)

    def end_of(self, i: int, multiplier: Fraction) -> Line:
        """The one that a multiplier takes."""
        low, high = self.lines[i]
        line = high if multiplier > 0 else low
        assert line is not None
        return line

    def bound_by(self, multipliers: Multipliers) -> Line:
        """What the rows with these multipliers add up to at most. That holds at every level."""
        terms = [(weight, self.end_of(i, weight)) for i, weight in multipliers.items()]
        offset, slope = (sum((weight * line[k] for weight, line in terms), Fraction()) for k in (0, 1))
        return Line(offset, slope)

    def top(self, like: Region | None = None) -> Top:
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
