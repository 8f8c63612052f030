"""Where the first-order product is linear: on each cone in which the same ends of the cores make it."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise

from ...scalars import ENDS
from .cones import CORE, SUPPORT, possible_edges
from .problem import Cell, Factor, Four, on_corners
from .products import first_order_end


def first_order_cells(factors: Sequence[Factor]) -> list[Cell]:
    """Where the core of a coefficient is 0, its spreads decide which end of the unknown's core counts."""
    layers = [(CORE if any(CORE.of(a)) else SUPPORT).of(a) for _, _, a in factors]
    cells = []
    for first, second in pairwise(possible_edges(layers)):
        low, high = first.low + second.low, first.high + second.high
        walls = on_corners((1, first.high), (2, -first.low)), on_corners((1, -second.high), (2, second.low))
        cells.append(Cell(walls, tuple(_product(a, (low, low, high, high)) for _, _, a in factors)))
    return cells


def _product(a: Four, inside: Sequence[Fraction | int]) -> tuple[Four, ...]:
    """The weights on the corners of x that give each corner of a·x, near the corners ``inside``."""
    cores, supports = [], []
    for way in ENDS:
        i, k, of_a, _ = first_order_end(a, inside, way)
        near, far = (2, 3) if way * a[i] > 0 else (1, 0)
        sign_of_x = 1 if inside[k] > 0 else -1
        cores.append(on_corners((k, a[i])))
        supports.append(on_corners((k, a[i] + way * sign_of_x * of_a), (far, a[i]), (near, -a[i])))
    return supports[0], *cores, supports[1]
