"""The curved cuts of a system with quantities, in the plane.

The image of the quantities' box is covered by the images of its two-dimensional faces. Each face is drawn
as a grid of exact solutions, which are joined by straight lines.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations, pairwise, product
from typing import TYPE_CHECKING

from sympy import Expr

from ..errors import UnboundedError
from ..linalg import solutions
from ..scalars import INFINITIES, as_expr, nearly
from ..solution import Solution
from ..tight_bounds.in_a_box import QuantityRange
from . import style
from .plane import draw_marks, frame
from .scene import Request, Scene, centre_of
from .style import Label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

#: By the number of quantities that have a width. With more of them, the faces are too many.
_STEPS = {0: 1, 1: 120, 2: 24, 3: 8, 4: 4, 5: 2, 6: 2}
#: For each of those quantities, a number of steps up from its lower end.
Node = tuple[int, ...]


def can_draw_curved_cuts(solution: Solution) -> bool:
    return sum(not number.is_crisp for number in solution.system.model.numbers) in _STEPS


def draw_curved_plane(ax: "Axes", request: Request) -> list[Label]:
    """Draws each cut as a curve if one quantity has a width, and as a union of small tiles if more have."""
    from matplotlib.collections import PolyCollection

    for rank, level in enumerate(request.levels):
        count, place = _grid(request, level)
        fill, edge = style.level_colours(ax, level)
        look: style.Options = {
            "label": style.level_label(ax, level),
            "zorder": 2 + rank / len(request.levels),
        }
        if count == 1:
            curve = [place((step,)) for step in range(_STEPS[count] + 1)]
            ax.plot(*zip(*curve), color=fill, linewidth=3 + 5 * style.coordinate(level), **look)
        elif count > 1:
            tiles = [list(map(place, tile)) for tile in _tiles(count)]
            # Wide outlines lie below all the fills, so only that of the union shows.
            ax.add_collection(PolyCollection(tiles, color=edge, linewidth=2.6, zorder=look["zorder"] - 1e-3))
            ax.add_collection(PolyCollection(tiles, color=fill, linewidth=0.6, **look))
    ax.autoscale_view()
    scene = Scene(layers=[], window={}, is_exact=False, centre=centre_of(request.solution))
    labels = draw_marks(ax, request, scene)
    frame(ax, request, scene)
    return labels


def _grid(request: Request, level: Expr) -> tuple[int, Callable[[Node], list[float]]]:
    """The number of quantities that have a width, and the solution at each node of their grid."""
    solution, model = request.solution, request.solution.system.model
    if any(number.cut_at(level).has(*INFINITIES) for number in model.numbers):
        raise UnboundedError("a quantity has an unbounded support; draw levels above 0")
    box = solution.method.search.regular(level).box
    steps = _STEPS[len(box.free)]

    def values(own: QuantityRange) -> list[QuantityRange]:
        low, high = (as_expr(nearly(end)) for end in (own.low, own.high))
        return [
            QuantityRange.at(value) for value in (low + (high - low) * k / steps for k in range(steps + 1))
        ]

    scales = [values(box.ranges[k]) for k in box.free]

    @cache
    def place(node: Node) -> list[float]:
        at_node = box.moved({k: scale[step] for k, scale, step in zip(box.free, scales, node)})
        matrix, right = box.dependence.parted(at_node.rows())
        (x,) = solutions(matrix, [right]) or []
        return [x.rounded_times({axis: 1}) for axis in request.axes]

    return len(box.free), place


def _tiles(count: int) -> Iterator[Sequence[Node]]:
    """The triangles of the grid on each face. Two quantities move, and the others are at their ends."""
    steps = _STEPS[count]
    for moving in combinations(range(count), 2):
        held = [k for k in range(count) if k not in moving]
        for ends in product((0, steps), repeat=len(held)):
            for (left, right), (bottom, top) in product(pairwise(range(steps + 1)), repeat=2):
                square = [(left, bottom), (right, bottom), (right, top), (left, top)]
                by_quantity = [dict(zip((*moving, *held), (*corner, *ends))) for corner in square]
                a, b, c, d = (tuple(node[k] for k in range(count)) for node in by_quantity)
                yield from ((a, b, c), (a, c, d))
