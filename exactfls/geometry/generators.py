"""A polyhedron by its corners and its directions, which describe an unbounded one too."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from ..linalg import Number
from ..notation import point
from ..scalars import as_expr
from ..values import Style, Value, describe
from .vertices import Vertices


class Generators(Value, kind="Generators", public="corners rays lines"):
    """Each point is a convex combination of the corners, plus multiples of the rays and the lines.

    It unpacks into these three.
    """

    #: In lexicographic order. If there are lines, the corners are at right angles to them.
    corners: Vertices
    #: The directions in which the set goes on one way, as whole numbers. Their multiples are not negative.
    rays: Vertices
    #: A basis of the directions in which it goes on both ways.
    lines: Vertices

    def __init__(self, *three: Iterable[Iterable[Number]]) -> None:
        self.corners, self.rays, self.lines = (Vertices(point(map(as_expr, x)) for x in one) for one in three)

    def definition(self) -> tuple[object, ...]:
        return tuple(map(tuple, self))

    def __iter__(self) -> Iterator[Vertices]:
        return iter((self.corners, self.rays, self.lines))


@describe.register
def _generators(generators: Generators, style: Style) -> str:
    named = zip(("corners", "rays", "lines"), generators)
    rows = [[name, ", ".join(style.few(points))] for name, points in named if points or name == "corners"]
    return style.lines(
        "Generators", [style(f"{name}: ") + (points or style("none")) for name, points in rows]
    )
