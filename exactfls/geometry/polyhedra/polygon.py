"""Convex polygons, as corners in counter-clockwise order from the lowest of the leftmost."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cmp_to_key
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ...notation import point
from ...scalars import sign, tidy

Planar = tuple[Fraction, Fraction]


class Edge(NamedTuple):
    """The segment from 0 to length·(x, y). The length is positive."""

    x: Expr
    y: Expr
    length: Expr


def zonogon(origin: tuple[Expr, Expr], edges: Iterable[Edge]) -> list[sp.Tuple]:
    """origin + the sum of the segments. Going round it, each is walked once forwards and once backwards."""
    across, up = origin
    rightward = []
    for x, y, length in edges:
        side = sign(x) or sign(y)
        if side < 0:
            across, up = across + length * x, up + length * y
        if side != 0:
            rightward.append(Edge(side * x, side * y, length))

    def turn(a: Edge, b: Edge) -> int:
        return sign(a.y * b.x - a.x * b.y)

    rightward.sort(key=cmp_to_key(turn))
    corners = []
    for side in (1, -1):
        for k, edge in enumerate(rightward):
            if k == 0 or turn(rightward[k - 1], edge) != 0:
                corners.append((across, up))
            across, up = across + side * edge.length * edge.x, up + side * edge.length * edge.y
    return [point(map(tidy, corner)) for corner in corners or [(across, up)]]


def polygon_from_support(farthest: Callable[[Fraction, Fraction], Planar]) -> list[Planar]:
    """The polygon known through ``farthest(dx, dy)``, a point of it that lies farthest in that direction."""
    one, zero = Fraction(1), Fraction(0)
    found = {farthest(*direction) for direction in ((one, zero), (-one, zero), (zero, one), (zero, -one))}
    settled: set[tuple[Planar, Planar]] = set()
    while True:
        corners = convex_hull(found)
        edges = set(zip(corners, corners[1:] + corners[:1])) - settled
        if len(corners) == 1 or not edges:
            return corners
        for a, b in edges:
            beyond = farthest(b[1] - a[1], a[0] - b[0])
            settled.add((a, b))
            if _cross(a, b, beyond) < 0:
                found.add(beyond)


def _cross(a: Planar, b: Planar, c: Planar) -> Fraction:
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])


def convex_hull(points: Iterable[Planar]) -> list[Planar]:
    """Andrew's monotone chain: the lower half from left to right, and the upper half back."""
    ordered = sorted(set(points))
    corners: list[Planar] = []
    for sweep in (ordered, ordered[::-1]):
        chain: list[Planar] = []
        for candidate in sweep:
            while len(chain) > 1 and _cross(chain[-2], chain[-1], candidate) <= 0:
                chain.pop()
            chain.append(candidate)
        corners += chain[:-1]
    return corners or ordered
