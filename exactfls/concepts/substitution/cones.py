"""Where the corners product is linear.

The support and the core each obey interval arithmetic: [a, c]·[l, u] runs from the least to the greatest of
a·l, a·u, c·l and c·u. Which is which changes only across l = 0, across u = 0 and, if a < 0 < c, across the
rays a·u = c·l and a·l = c·u. Those rays cut the half-plane l ≤ u into a fan of cones.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise, starmap
from typing import NamedTuple

from ...linalg import Number
from .problem import Cell, Factor, Four, on_corners


class Layer(NamedTuple):
    """Two of the four corners, by position."""

    low: int
    high: int

    def of(self, corners: Four) -> tuple[Fraction, Fraction]:
        return corners[self.low], corners[self.high]


SUPPORT, CORE = Layer(0, 3), Layer(1, 2)


class FanEdge(NamedTuple):
    """The intervals that are positive multiples of [low, high]."""

    low: Fraction | int
    high: Fraction | int


NEGATIVE_POINTS, UP_TO_ZERO, FROM_ZERO, POSITIVE_POINTS = (
    FanEdge(-1, -1),
    FanEdge(-1, 0),
    FanEdge(0, 1),
    FanEdge(1, 1),
)


def _plain(value: Fraction) -> Number:
    """An ``int`` is many times quicker."""
    return value.numerator if value.denominator == 1 else value


def possible_edges(coefficients: Iterable[tuple[Fraction, Fraction]]) -> list[FanEdge]:
    """From the negative points round to the positive ones."""
    ratios = {ratio for a, c in coefficients if a < 0 < c for ratio in (Fraction(-c, a), Fraction(-a, c))}
    inside = [FanEdge(-ratio.denominator, ratio.numerator) for ratio in sorted(ratios)]
    return [NEGATIVE_POINTS, UP_TO_ZERO, *inside, FROM_ZERO, POSITIVE_POINTS]


class Cone(NamedTuple):
    #: Weighted sums of the corners that are not negative in it.
    walls: tuple[Four, ...]
    #: For each factor, the weights that give the low end of the product.
    lows: tuple[Four, ...]
    highs: tuple[Four, ...]


class Fan:
    """The cones of one layer of one unknown. Cone k lies between ray k and ray k + 1."""

    def __init__(self, factors: Sequence[Factor], layer: Layer, nonnegative: bool = False) -> None:
        self.layer = layer
        ends = (layer.of(factor.corners) for factor in factors)
        self._coefficients = [(_plain(low), _plain(high)) for low, high in ends]
        rays = [FROM_ZERO, POSITIVE_POINTS] if nonnegative else possible_edges(self._coefficients)
        cones = [self._cone(first, second) for first, second in pairwise(rays)]
        # A ray across which no product changes is no edge.
        edges = [k for k in range(1, len(cones)) if cones[k - 1] != cones[k]]
        self.rays = [rays[0], *(rays[k] for k in edges), rays[-1]]
        spans = zip([0, *edges], pairwise(self.rays))
        self.cones = [cones[k]._replace(walls=self._walls(first, second)) for k, (first, second) in spans]

    def split_at(self, rays: Sequence[FanEdge]) -> None:
        """Keep a cone between each two of these rays, for a product that changes there."""
        self.rays = list(rays)
        self.cones = [self._cone(*pair)._replace(walls=self._walls(*pair)) for pair in pairwise(rays)]

    def _cone(self, first: FanEdge, second: FanEdge) -> Cone:
        """One interval inside it shows which of the four products are the least and the greatest."""
        inside = {self.layer.low: first.low + second.low, self.layer.high: first.high + second.high}
        lows, highs = [], []
        for ends in self._coefficients:
            products = {(corner, a): a * value for a in ends for corner, value in inside.items()}
            lows.append(on_corners(min(products, key=products.__getitem__)))
            highs.append(on_corners(max(products, key=products.__getitem__)))
        return Cone(walls=(), lows=tuple(lows), highs=tuple(highs))

    def _walls(self, first: FanEdge, second: FanEdge) -> tuple[Four, ...]:
        low, high = self.layer
        return on_corners((low, first.high), (high, -first.low)), on_corners(
            (low, -second.high), (high, second.low)
        )

    def products_at(self, ray: FanEdge) -> Iterator[tuple[Fraction, Fraction]]:
        """The two ends of each factor's product with an interval."""
        for ends in self._coefficients:
            products = [a * value for a in ends for value in ray]
            yield min(products), max(products)


def cell_of(support: Cone, core: Cone) -> Cell:
    products = zip(support.lows, core.lows, core.highs, support.highs)
    return Cell(walls=support.walls + core.walls, products=tuple(products))


def corner_cells(factors: Sequence[Factor]) -> list[Cell]:
    """Every cell of one unknown under the corners product."""
    cones = (Fan(factors, layer).cones for layer in (SUPPORT, CORE))
    return list(starmap(cell_of, itertools.product(*cones)))
