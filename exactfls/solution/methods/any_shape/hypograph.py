"""All cuts at once, for a rational matrix and straight sides: the one place that finds their height."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from math import prod

from sympy import Expr, S

from ....fuzzy import FuzzyNumber, FuzzySet, closed, from_sides
from ....geometry import FeasibleRange, Line, Polyhedron, Slab, bends_of
from ....geometry.polyhedra.parametric import Touch
from ....linalg import Matrix, ScaledRows, coprime_integers
from ....scalars import INFINITIES, LOWER, UPPER, End, alpha, as_expr, as_fraction
from ....sides import Piece, Side, common_ranges

Weights = Mapping[int, Fraction | int]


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


def _line_of(piece: Piece) -> Line:
    start, end, first, last = map(as_fraction, (piece.start, piece.end, piece.first, piece.last))
    slope = (last - first) / (end - start)
    return Line(first - slope * start, slope)


def slabs_of(rows: ScaledRows, b: Sequence[FuzzyNumber]) -> list[Slab]:
    slabs = []
    for start, end in common_ranges(side for number in b for side in number.sides):
        lines = []
        for number in b:
            pieces = (side.piece_at(end) for side in number.sides)
            low, high = (None if piece.last in INFINITIES else _line_of(piece) for piece in pieces)
            lines.append((low, high))
        slabs.append(Slab(rows, as_fraction(start), as_fraction(end), lines))
    return slabs


class Hypograph:
    """The slabs from level 0 upward, as far as they have points."""

    def __init__(self, rows: ScaledRows, b: Sequence[FuzzyNumber]) -> None:
        self.slabs = slabs_of(rows, b)
        self.ranges: list[FeasibleRange] = []
        self.height = Fraction(0)
        #: The cut at the height, if there is one.
        self.summit: Polyhedron | None = None
        for slab in self.slabs:
            level, region, reasons = slab.top(self.summit)
            if level is not None and (level > slab.start or not self.ranges):
                self.ranges.append(FeasibleRange(slab, level, region))
                self.height, self.summit = level, region
            if reasons:
                break
        self.conflicts = tuple(sorted(reasons))

    def projection(self, weights: Weights) -> FuzzySet:
        """The fuzzy set of the values of weights·x, for a hypograph that is not empty."""
        return from_sides(self._side(weights, LOWER), self._side(weights, UPPER))

    def _graphs(self, weights: Weights, way: End) -> list[list[Touch]]:
        """None of them if the value has no bound, which is so at all levels or at none."""
        pointed = {j: way * weight for j, weight in weights.items()}
        return [graph for feasible in self.ranges if (graph := feasible.graph(pointed))]

    def _side(self, weights: Weights, way: End) -> Side:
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
            places = [(touch.level, touch.region.farthest(pointed) or []) for touch in bends_of(graph)]
            for (start, first), (end, last) in pairwise(places):
                if is_endless and start == 0:
                    steps = self.slabs[0].growth().farthest(pointed) or []
                else:
                    steps = [(a - b) / (end - start or Fraction(1)) for a, b in zip(first, last)]
                below = as_expr(end) - alpha
                yield as_expr(end), [as_expr(x) + as_expr(step) * below for x, step in zip(last, steps)]
