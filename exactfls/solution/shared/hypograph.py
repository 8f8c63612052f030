"""All cuts at once, for a rational matrix and straight sides.

Within a slab, the greatest value of c·x is concave in the level and has straight pieces. The multipliers of a
linear program give its tangent at one level. Where two tangents meet, the next program is solved, until the
tangents are the graph (Eisner and Severance).
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from math import prod
from typing import NamedTuple

from sympy import Expr, S

from ...fuzzy import FuzzyNumber, FuzzySet, closed, from_sides
from ...geometry import Extreme, Forms, Region
from ...linalg import Matrix, coprime_integers
from ...machinery.keeping import cached_property
from ...scalars import LOWER, UPPER, End, alpha, as_expr, as_fraction
from ...sides import Piece, Side
from .slab import Line, Slab, slabs_of

Weights = Mapping[int, Fraction | int]


def has_straight_rational_sides(number: FuzzyNumber) -> bool:
    number = closed(number)
    if number.trapezoid:
        return all(corner.is_Rational for corner in number.trapezoid)
    pieces = [piece for side in number.sides for piece in side.pieces]
    return number.is_linear and all(v.is_Rational for p in pieces for v in (p.start, p.end, p.first, p.last))


def reach_beyond_all_vertices(matrix: Matrix, b: Sequence[FuzzyNumber], rank: int) -> int:
    """For trapezoids: at no vertex is the cut so many spreads wide, however far the sides are drawn out.

    By Cramer's rule that width is a quotient of two whole determinants, which Hadamard's inequality bounds.
    """
    lengths = []
    for row, number in zip(matrix.rows, b):
        for side in closed(number).sides:
            whole = coprime_integers(
                [*row.values(), as_fraction(side.first - side.last), as_fraction(side.last)]
            )
            lengths.append(1 + sum(map(abs, whole.integers)))
    return prod(sorted(lengths, reverse=True)[: rank + 1]) + 1


class _Touch(NamedTuple):
    """Where a tangent touches the graph."""

    level: Fraction
    extreme: Extreme
    tangent: Line
    region: Region


class _Storey:
    """The part of a slab that has points."""

    def __init__(self, slab: Slab, top: Fraction, at_top: Region) -> None:
        self.slab, self.top, self.at_top = slab, top, at_top

    @cached_property
    def _at_start(self) -> Region:
        return self.slab.at(self.slab.start, self.at_top)

    def _touch(self, weights: Weights, level: Fraction, region: Region) -> _Touch | None:
        extreme = region.extreme(weights)
        return extreme and _Touch(level, extreme, self.slab.bound_by(extreme.multipliers), region)

    def graph(self, weights: Weights) -> list[_Touch] | None:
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


class Hypograph:
    """The slabs from level 0 upward, as far as they have points."""

    def __init__(self, forms: Forms, b: Sequence[FuzzyNumber]) -> None:
        self.slabs = slabs_of(forms, b)
        self._storeys: list[_Storey] = []
        self.height = Fraction(0)
        #: The cut at the height, if there is one.
        self.summit: Region | None = None
        for slab in self.slabs:
            level, region, reasons = slab.top(self.summit)
            if level is not None and (level > slab.start or not self._storeys):
                self._storeys.append(_Storey(slab, level, region))
                self.height, self.summit = level, region
            if reasons:
                break
        self.conflicts = tuple(sorted(reasons))

    def silhouette(self, weights: Weights) -> FuzzySet:
        """The fuzzy set of the values of weights·x, for a hypograph that is not empty."""
        return from_sides(self._outline(weights, LOWER), self._outline(weights, UPPER))

    def _graphs(self, weights: Weights, way: End) -> list[list[_Touch]]:
        """None of them if the value has no bound, which is so at all levels or at none."""
        pointed = {j: way * weight for j, weight in weights.items()}
        return [graph for storey in self._storeys if (graph := storey.graph(pointed))]

    def _outline(self, weights: Weights, way: End) -> Side:
        pieces = []
        for graph in self._graphs(weights, way):
            for low, high in pairwise(graph):
                ends = low.level, high.level, way * low.extreme.value, way * high.extreme.value
                pieces.append(Piece.linear(*map(as_expr, ends)))
        endless = way * S.Infinity
        return Side.joined(pieces or [Piece.linear(S.Zero, as_expr(self.height), endless, endless)], way)

    def path(self, weights: Weights, way: End, *, is_endless: bool) -> Iterator[tuple[Expr, list[Expr]]]:
        """Each top of a range of levels, with a point in alpha at which way·weights·x is greatest there.

        As the slabs are convex, the line between two such points serves. If the sides are ``is_endless``,
        the first line must also hold below level 0.
        """
        pointed = {j: way * weight for j, weight in weights.items()}
        for graph in self._graphs(weights, way):
            places = [(touch.level, touch.region.farthest(pointed) or []) for touch in _corners(graph)]
            for (start, first), (end, last) in pairwise(places):
                if is_endless and start == 0:
                    steps = self.slabs[0].growth().farthest(pointed) or []
                else:
                    steps = [(a - b) / (end - start or Fraction(1)) for a, b in zip(first, last)]
                below = as_expr(end) - alpha
                yield as_expr(end), [as_expr(x) + as_expr(step) * below for x, step in zip(last, steps)]


def _corners(graph: Sequence[_Touch]) -> list[_Touch]:
    """Its ends, and the touches at which it bends."""

    def slope(low: _Touch, high: _Touch) -> Fraction:
        return Fraction(high.extreme.value - low.extreme.value) / (high.level - low.level)

    bends = (b for a, b, c in zip(graph, graph[1:], graph[2:]) if slope(a, b) != slope(b, c))
    return [graph[0], *bends, graph[-1]]
