"""Where the first-order product is linear."""

from collections.abc import Sequence

from .cones import corner_cells
from .problem import Cell, Factor, Four, on_corners

_IS_CRISP = on_corners((0, 1), (3, -1))
_IS_NONNEGATIVE_TRIANGLE = (on_corners((0, 1)), on_corners((1, 1), (2, -1)))


def first_order_cells(factors: Sequence[Factor]) -> list[Cell]:
    """With a fuzzy coefficient, the unknown must be crisp, or both must be nonnegative triangles."""
    fuzzy = [factor.corners for factor in factors if len(set(factor.corners)) > 1]
    if not fuzzy:
        return corner_cells(factors)
    cells = [cell._replace(walls=(*cell.walls, _IS_CRISP)) for cell in corner_cells(factors)]
    if all(a >= 0 and b == c for a, b, c, _ in fuzzy):
        cells.insert(0, Cell(_IS_NONNEGATIVE_TRIANGLE, tuple(_product(factor.corners) for factor in factors)))
    return cells


def _product(corners: Four) -> tuple[Four, ...]:
    """peak·x + (the coefficient less its peak)·(the peak of x). A negative crisp one turns x round."""
    _, peak, _, _ = corners
    return tuple(on_corners((k if peak >= 0 else 3 - k, peak), (1, a - peak)) for k, a in enumerate(corners))
