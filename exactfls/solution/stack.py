"""All cuts at once, for a rational matrix and straight sides.

On each range of levels where every side is one line, the points (y, α) form a polytope, called a storey
here. The height is the top of the stack, a marginal is its silhouette, and a cut's vertices lie on its edges.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from sympy import Expr, S

from ..exact.language import as_expr, as_fraction
from ..exact.side import Piece, Side, common_ranges
from ..fuzzy.arithmetic import from_sides
from ..fuzzy.number import FuzzyNumber
from ..fuzzy.sets import FuzzySet
from ..geometry.polytope import Polytope, Vector
from ..geometry.rowspace import RowSpace

# A moving vertex: its place at level 0, and its velocity.
Track = tuple[tuple[Fraction, ...], tuple[Fraction, ...]]


class Stage(NamedTuple):
    """A range of levels on which the cut keeps its shape."""

    start: Fraction
    end: Fraction
    tracks: list[Track]


def region(space: RowSpace, constraints: list[tuple[Vector, Fraction]]) -> Polytope:
    """Equation i gives constraints 2i and 2i + 1. The idle coordinate of a zero matrix is pinned."""
    if not any(map(any, space.rows)):
        padding = [0] * (len(constraints[0][0]) - 1)
        constraints = [*constraints, ([1, *padding], Fraction(0)), ([-1, *padding], Fraction(0))]
    return Polytope(constraints)


def has_straight_rational_sides(number: FuzzyNumber) -> bool:
    pieces = [piece for side in number._sides for piece in side.pieces]
    return number._is_linear and all(v.is_Rational for p in pieces for v in (p.start, p.end, p.first, p.last))


class Stack:
    def __init__(self, space: RowSpace, b: Sequence[FuzzyNumber]) -> None:
        self._space = space
        self._up = [0] * len(space.rows[0]) + [1]
        self.storeys: list[Polytope] = []
        self.height = Fraction(0)
        self.best_point: list[Fraction] | None = None
        reasons: Sequence[int] = ()
        for start, end in common_ranges(side for number in b for side in number._sides):
            storey = self._storey(b, as_fraction(start), as_fraction(end))
            if storey.conflict is not None:
                reasons = storey.conflict
                break
            top = storey.maximize(self._up)
            self.storeys.append(storey)
            self.height, self.best_point = top.value, space.lift(top.point[:-1])
            if top.value < as_fraction(end):
                reasons = top.binding
                break
        self.conflicts = tuple(sorted({k // 2 for k in reasons if k < 2 * len(b)}))

    def _storey(self, b: Sequence[FuzzyNumber], start: Fraction, end: Fraction) -> Polytope:
        constraints: list[tuple[Vector, Fraction]] = []
        for row, number in zip(self._space.rows, b):
            for side in number._sides:
                piece = side.piece_at(as_expr(end))
                slope = as_fraction((piece.last - piece.first) / (piece.end - piece.start))
                offset = as_fraction(piece.first) - slope * as_fraction(piece.start)
                constraints.append(([-side.direction * v for v in (*row, -slope)], -side.direction * offset))
        return region(self._space, [*constraints, (self._up, end), ([-v for v in self._up], -start)])

    def silhouette(self, weights: Vector) -> FuzzySet:
        """The fuzzy set of the values of weights·x, for a stack that is not empty."""
        if not self._space.is_bounded(weights):
            return whole_line(as_expr(self.height))
        polygons = [storey.shadow([*self._space.form(weights), 0], self._up) for storey in self.storeys]
        return from_sides(_outline(polygons, 1), _outline(polygons, -1))

    def stages(self) -> list[Stage]:
        found: list[Stage] = []
        for stage in (stage for storey in self.storeys for stage in self._stages_of(storey)):
            if found and set(found[-1].tracks) == set(stage.tracks):
                found[-1] = found[-1]._replace(end=stage.end)
            else:
                found.append(stage)
        if self.storeys and not found:  # The height is 0, so the lowest cut is the only one.
            places = sorted(tuple(self._space.lift(vertex[:-1])) for vertex in self.storeys[0].vertices)
            return [
                Stage(self.height, self.height, [(place, (Fraction(0),) * len(place)) for place in places])
            ]
        return found

    def _stages_of(self, storey: Polytope) -> Iterator[Stage]:
        places = [self._space.lift(vertex[:-1]) for vertex in storey.vertices]
        levels = [vertex[-1] for vertex in storey.vertices]
        rising = []
        for i, j in storey.edges:
            if levels[i] != levels[j]:
                velocity = tuple((b - a) / (levels[j] - levels[i]) for a, b in zip(places[i], places[j]))
                origin = tuple(a - levels[i] * v for a, v in zip(places[i], velocity))
                rising.append((min(levels[i], levels[j]), max(levels[i], levels[j]), (origin, velocity)))
        for start, end in pairwise(sorted(set(levels))):
            tracks = [track for low, high, track in rising if low <= start and end <= high]
            middle = (start + end) / 2
            yield Stage(start, end, sorted(tracks, key=lambda track: place_at(track, middle)))


def whole_line(height: Expr) -> FuzzySet:
    lower, upper = (Piece.linear(S.Zero, height, end, end) for end in (S.NegativeInfinity, S.Infinity))
    return from_sides(Side((lower,), 1), Side((upper,), -1))


def place_at(track: Track, level: Fraction) -> tuple[Fraction, ...]:
    return tuple(origin + level * velocity for origin, velocity in zip(*track))


def _outline(polygons: list[list[tuple[Fraction, Fraction]]], direction: int) -> Side:
    """Going counter-clockwise, the edges that descend are the lower side and those that climb the upper."""
    pieces = []
    for corners in polygons:
        for a, b in zip(corners, corners[1:] + corners[:1]):
            if direction * (a[1] - b[1]) > 0:
                bottom, top = (b, a) if direction > 0 else (a, b)
                pieces.append(Piece.linear(*map(as_expr, (bottom[1], top[1], bottom[0], top[0]))))
    if not pieces:
        end = as_expr(direction * min(direction * value for value, _ in polygons[0]))
        pieces = [Piece.linear(S.Zero, S.Zero, end, end)]
    return Side.joined(sorted(pieces, key=lambda piece: piece.start), direction)
