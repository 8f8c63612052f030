"""The vertices of all cuts at once, for a rational matrix and straight sides.

On each range of levels where every side is one line, the points (y, α) under the graph of μ form a polytope.
A cut's vertices lie on its edges. The coordinates y run across the free directions.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from ....fuzzy import FuzzyNumber
from ....geometry import Constraint, Polytope, RowSpace, Vector
from ....notation import point
from ....scalars import INFINITIES, as_expr, as_fraction
from ....sides import common_ranges
from ...shared.slab import line_of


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


def no_constraint(normal: Vector) -> Constraint:
    """It keeps the place of a side without end."""
    return Constraint([0] * len(normal), 1)


def section(space: RowSpace, constraints: list[Constraint]) -> Polytope:
    """Equation i gives constraints 2i and 2i + 1. The idle coordinate of a zero matrix is pinned."""
    if not any(map(any, space.rows)):
        padding = [0] * (len(constraints[0].normal) - 1)
        constraints = [*constraints, Constraint([1, *padding], 0), Constraint([-1, *padding], 0)]
    return Polytope(constraints)


class Sections:
    """The slabs from level 0 upward, as far as they have points. The dual of the last names the conflicts."""

    def __init__(self, space: RowSpace, b: Sequence[FuzzyNumber]) -> None:
        self._space = space
        self._up = [0] * len(space.rows[0]) + [1]
        self.slabs: list[Polytope] = []
        self.height = Fraction(0)
        self.best_point: list[Fraction] | None = None
        reasons: Sequence[int] = ()
        for start, end in common_ranges(side for number in b for side in number.sides):
            slab = self._slab(b, as_fraction(start), as_fraction(end))
            if slab.conflict is not None:
                reasons = slab.conflict
                break
            top = slab.maximize(self._up)
            self.slabs.append(slab)
            self.height, self.best_point = top.value, space.lift(top.point[:-1])
            if top.value < as_fraction(end):
                reasons = top.binding
                break
        self.conflicts = tuple(sorted({k // 2 for k in reasons if k < 2 * len(b)}))

    def _slab(self, b: Sequence[FuzzyNumber], start: Fraction, end: Fraction) -> Polytope:
        constraints = []
        for row, number in zip(self._space.rows, b):
            for side in number.sides:
                piece = side.piece_at(as_expr(end))
                if piece.last in INFINITIES:
                    constraints.append(no_constraint(self._up))
                    continue
                (offset, slope), outward = line_of(piece), side.way
                constraints.append(Constraint([outward * v for v in (*row, -slope)], outward * offset))
        levels = [Constraint(self._up, end), Constraint([-v for v in self._up], -start)]
        return section(self._space, constraints + levels)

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

    def _stages_of(self, slab: Polytope) -> Iterator[Stage]:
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
