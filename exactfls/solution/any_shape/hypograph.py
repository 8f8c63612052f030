"""All cuts at once, for a rational matrix and straight sides: the points (y, α) under the graph of μ.

On each range of levels where every side is one line, they form a polytope, a slab. The height is the top of
the last slab, a marginal is the silhouette of them all, and a cut's vertices lie on their edges.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import prod
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...fuzzy import FuzzyNumber, FuzzySet, from_sides
from ...geometry import Constraint, Planar, Polytope, RowSpace, Vector
from ...linalg import coprime_integers
from ...notation import point
from ...scalars import as_expr, as_fraction
from ...sides import Piece, Side, common_ranges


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


def region(space: RowSpace, constraints: list[Constraint]) -> Polytope:
    """Equation i gives constraints 2i and 2i + 1. The idle coordinate of a zero matrix is pinned."""
    if not any(map(any, space.rows)):
        padding = [0] * (len(constraints[0].normal) - 1)
        constraints = [*constraints, Constraint([1, *padding], 0), Constraint([-1, *padding], 0)]
    return Polytope(constraints)


def has_straight_rational_sides(number: FuzzyNumber) -> bool:
    if number.trapezoid:
        return all(corner.is_Rational for corner in number.trapezoid)
    pieces = [piece for side in number.sides for piece in side.pieces]
    return number.is_linear and all(v.is_Rational for p in pieces for v in (p.start, p.end, p.first, p.last))


def reach_beyond_all_vertices(space: RowSpace, b: Sequence[FuzzyNumber]) -> int:
    """For trapezoids: at no vertex is the cut so many spreads wide, however far the sides are drawn out.

    By Cramer's rule that width is a quotient of two whole determinants, which Hadamard's inequality bounds.
    """
    lengths = []
    for row, number in zip(space.rows, b):
        for side in number.sides:
            whole = coprime_integers([*row, as_fraction(side.first - side.last), as_fraction(side.last)])
            lengths.append(1 + sum(map(abs, whole.integers)))
    return prod(sorted(lengths, reverse=True)[: len(space.rows[0]) + 1]) + 1


class Hypograph:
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
                slope = as_fraction((piece.last - piece.first) / (piece.end - piece.start))
                offset = as_fraction(piece.first) - slope * as_fraction(piece.start)
                outward = -side.direction
                constraints.append(Constraint([outward * v for v in (*row, -slope)], outward * offset))
        levels = [Constraint(self._up, end), Constraint([-v for v in self._up], -start)]
        return region(self._space, constraints + levels)

    def silhouette(self, weights: Vector) -> FuzzySet:
        """The fuzzy set of the values of weights·x, for a hypograph that is not empty."""
        if not self._space.is_bounded(weights):
            return whole_line(as_expr(self.height))
        polygons = [slab.shadow([*self._space.form(weights), 0], self._up) for slab in self.slabs]
        return from_sides(_outline(polygons, 1), _outline(polygons, -1))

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


def whole_line(height: Expr) -> FuzzySet:
    lower, upper = (Piece.linear(S.Zero, height, end, end) for end in (S.NegativeInfinity, S.Infinity))
    return from_sides(Side((lower,), 1), Side((upper,), -1))


def _outline(polygons: list[list[Planar]], direction: int) -> Side:
    """Going counter-clockwise, the edges that descend are the lower side and those that climb the upper."""
    pieces = []
    for corners in polygons:
        for edge in pairwise([*corners, corners[0]]):
            (first, start), (last, end) = reversed(edge) if direction > 0 else edge
            if start < end:
                pieces.append(Piece.linear(*map(as_expr, (start, end, first, last))))
    if not pieces:  # The height is 0.
        outermost = as_expr(direction * min(direction * value for value, _ in polygons[0]))
        pieces = [Piece.linear(S.Zero, S.Zero, outermost, outermost)]
    return Side.joined(sorted(pieces, key=lambda piece: piece.start), direction)
