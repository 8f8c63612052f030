"""The vertices of all cuts at once, for a rational matrix and straight sides.

On each range of levels where every side is one line, the points (y, α) under the graph of μ form a polytope.
A cut's vertices lie on its edges. The coordinates y run across the free directions.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import inf
from typing import NamedTuple

import sympy as sp

from ....geometry import Polyhedron, RowSpace, Slab
from ....linalg import Exact, RowEnds, ScaledRows, sparse_row
from ....notation import point
from ....scalars import ENDS, LOWER, as_expr
from .hypograph import Hypograph


class Track(NamedTuple):
    """A moving vertex."""

    #: Its place at level 0.
    origin: tuple[Fraction, ...]
    velocity: tuple[Fraction, ...]

    def at(self, level: Fraction) -> tuple[Fraction, ...]:
        return tuple(start + level * speed for start, speed in zip(self.origin, self.velocity))


class Stage(NamedTuple):
    """A range of levels on which the cut keeps its shape."""

    start: Fraction
    end: Fraction
    tracks: list[Track]

    @property
    def levels(self) -> sp.Tuple:
        return point((as_expr(self.start), as_expr(self.end)))


def section(space: RowSpace, ends: Sequence[RowEnds]) -> Polyhedron:
    """One cut, in the coordinates y."""
    rows: list[dict[int, Exact]] = [sparse_row(row) for row in space.rows]
    return Polyhedron(ScaledRows(rows + space.pinned, space.width), [*ends, *[(0, 0)] * len(space.pinned)])


class Sections:
    """The slabs that have points, each as a polytope."""

    def __init__(self, space: RowSpace, hypograph: Hypograph) -> None:
        self._space, self.height = space, hypograph.height
        self.slabs = [self._polytope(feasible.slab) for feasible in hypograph.ranges]

    def _polytope(self, slab: Slab) -> Polyhedron:
        level = self._space.width
        rows: list[dict[int, Exact]] = [{level: 1}, *self._space.pinned]
        ends: list[RowEnds] = [(slab.start, slab.end), *[(0, 0)] * len(self._space.pinned)]
        for row, lines in zip(self._space.rows, slab.lines):
            for way, line in zip(ENDS, lines):
                if line:
                    rows.append(sparse_row([*row, -line.slope]))
                    ends.append((line.offset, inf) if way is LOWER else (-inf, line.offset))
        return Polyhedron(ScaledRows(rows, level + 1), ends)

    def stages(self) -> list[Stage]:
        """The stages of all slabs, with neighbours joined where the same vertices go on moving."""
        found: list[Stage] = []
        for stage in (stage for slab in self.slabs for stage in self._stages_of(slab)):
            if found and set(found[-1].tracks) == set(stage.tracks):
                found[-1] = found[-1]._replace(end=stage.end)
            else:
                found.append(stage)
        if self.slabs and not found:  # The height is 0, so the lowest cut is the only one.
            places = sorted(tuple(self._space.lift(vertex[:-1])) for vertex in self.slabs[0].vertices)
            still = (Fraction(0),) * len(places[0])
            return [Stage(self.height, self.height, [Track(place, still) for place in places])]
        return found

    def _stages_of(self, slab: Polyhedron) -> Iterator[Stage]:
        """The cut changes shape only at the slab's vertices. Between them, its vertices run along edges."""
        places = [self._space.lift(vertex[:-1]) for vertex in slab.vertices]
        levels = [vertex[-1] for vertex in slab.vertices]
        rising = []
        for i, j in slab.edges:
            if levels[i] != levels[j]:
                velocity = tuple((b - a) / (levels[j] - levels[i]) for a, b in zip(places[i], places[j]))
                origin = tuple(a - levels[i] * v for a, v in zip(places[i], velocity))
                rising.append((min(levels[i], levels[j]), max(levels[i], levels[j]), Track(origin, velocity)))
        for start, end in pairwise(sorted(set(levels))):
            tracks = [track for low, high, track in rising if low <= start and end <= high]
            middle = (start + end) / 2
            yield Stage(start, end, sorted(tracks, key=lambda track: track.at(middle)))
