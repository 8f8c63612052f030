"""The path of the optimal point of a linear program through the cuts."""

from typing import TYPE_CHECKING

import sympy as sp

from ..programs.optimum import Optimum
from . import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEVELS = [sp.Rational(k, 40) for k in range(41)]


def optimal_points(optimum: Optimum) -> list[sp.Tuple]:
    """From the lowest level up, where there is one."""
    return [sp.Tuple(*x) for level in _LEVELS if (x := optimum.ends.point_at(level))]


def draw_path(ax: "Axes", points: list[sp.Tuple]) -> None:
    """As dots, since the point may jump."""
    if points:
        look: style.Options = {"color": style.accent(ax), "linestyle": "", "zorder": 7}
        ax.plot(*zip(*map(style.floats, points)), marker=".", label="optimal point", **look)
        ax.plot(*style.floats(points[-1]), marker="*", markersize=11, **look)
