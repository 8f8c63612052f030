"""Colours that colour-blind readers can tell apart, and labels that keep clear of each other."""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from sympy import Expr

from ..errors import InputError
from ..notation import text
from ..scalars import approximate, brief, rounded

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.text import Annotation
    from matplotlib.transforms import Bbox

# Okabe and Ito's palette.
CURVE_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
DASHES = ("-", "--", "-.", ":")
TOLERABLE_COLOUR = "#D55E00"
Options = dict[str, Any]  # Keywords for matplotlib.
CENTRE: Options = {"marker": "o", "color": "black", "linestyle": "", "markersize": 6, "zorder": 6}
GIVEN = CENTRE | {"marker": "X", "color": "#D55E00", "markeredgecolor": "white", "markersize": 9, "zorder": 7}
MOST_LABELS = 12
_LONGEST_EXACT = 16
_DISTANCES = (7, 18, 32, 50)  # From a label to its point, in printer's points.
_TURNS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6)  # In twelfths of a circle.
Colour = tuple[float, float, float, float]


class Label(NamedTuple):
    place: list[float]
    words: str


class Colours(NamedTuple):
    fill: Colour
    edge: Colour


class _Spot(NamedTuple):
    angle: float
    distance: int
    extent: "Bbox"
    clashes: int


def level_colours(level: Expr) -> Colours:
    """Darker as the level grows, so that the order survives in grey."""
    from matplotlib import colormaps

    scale = colormaps["YlGnBu"]
    return Colours(fill=scale(0.12 + 0.6 * as_float(level)), edge=scale(0.7 + 0.3 * as_float(level)))


def as_float(value: Expr) -> float:
    try:
        return float(approximate(value, 1100))
    except OverflowError:
        raise InputError(f"{brief(value)} is too large to draw; rescale the unknowns") from None


def floats(values: Iterable[Expr]) -> list[float]:
    return list(map(as_float, values))


def literal(words: str) -> str:
    """Words that matplotlib will not take for mathematics."""
    return words.replace("$", r"\$")


def number_label(value: Expr) -> str:
    exact = text(value).replace("sqrt", "√").replace("*", "·")
    is_short = len(exact) <= _LONGEST_EXACT and "··" not in exact
    return (exact if is_short else "≈" + rounded(value, 4)).replace("-", "−")


def point_label(values: Iterable[Expr]) -> str:
    words = f"({', '.join(map(number_label, values))})"
    return "≈" + words.replace("≈", "") if "≈" in words else words


def add_legend(ax: "Axes") -> None:
    if ax.get_legend_handles_labels()[0]:
        beside = 1.15 if ax.name == "3d" else 1.02
        ax.legend(loc="upper left", bbox_to_anchor=(beside, 1), frameon=False, fontsize=9, borderaxespad=0)


def place_labels(ax: "Axes", labels: Sequence[Label]) -> None:
    """Each label goes to the free spot that is nearest to the way out from the middle of the picture."""
    from matplotlib.transforms import Bbox

    figure = ax.figure.figure  # The whole figure, if the axes lie in a part of one.
    backing = {"boxstyle": "round,pad=0.15", "facecolor": "white", "edgecolor": "none", "alpha": 0.75}
    look: Options = {"textcoords": "offset points", "fontsize": 9, "zorder": 8, "in_layout": False}
    notes = [
        ax.annotate(words, (x, y), (0, 0), annotation_clip=False, bbox=backing, **look)
        for (x, y), words in labels
    ]
    figure.draw_without_rendering()
    widest = max((note.get_window_extent().width + 20 for note in notes), default=0)
    share = min(widest / ax.bbox.width, 0.27)
    ax.margins(x=share / (1 - 2 * share) + 0.02)
    figure.draw_without_rendering()
    middle_x, middle_y = ax.transAxes.transform((0.5, 0.5))
    points = [ax.transData.transform(label.place) for label in labels]
    taken = [Bbox.from_bounds(x - 3, y - 3, 6, 6) for x, y in points]
    for note, (x, y) in zip(notes, points):
        is_crowded = len([other for other in points if math.dist((x, y), other) < 15]) > 1
        outward = math.atan2(y - middle_y, x - middle_x)
        spot = _best_spot(ax, note, outward, _DISTANCES[1:] if is_crowded else _DISTANCES, taken)
        _aim(note, spot.angle, spot.distance)
        taken.append(spot.extent)
        if spot.distance > min(_DISTANCES):
            leader = {"arrowstyle": "-", "linewidth": 0.6, "color": "0.2"}
            ax.annotate("", note.xy, note.xyann, arrowprops=leader, **look)


def _best_spot(
    ax: "Axes", note: "Annotation", outward: float, distances: Sequence[int], taken: Sequence["Bbox"]
) -> _Spot:
    """The first spot with no clash, or else that with the fewest. To stick out of the frame is one."""
    spots = []
    for distance, turn in itertools.product(distances, _TURNS):
        angle = outward + turn * math.pi / 6
        _aim(note, angle, distance)
        extent = note.get_window_extent().padded(2)
        clashes = extent.count_overlaps(taken)
        if ax.get_window_extent().count_contains(extent.corners()) < 4:
            clashes += 1
        spots.append(_Spot(angle, distance, extent, clashes))
        if clashes == 0:
            break
    return min(spots, key=lambda spot: spot.clashes)


def _aim(note: "Annotation", angle: float, distance: float) -> None:
    across, up = math.cos(angle), math.sin(angle)
    note.xyann = distance * across, distance * up
    note.set(
        horizontalalignment=_alignment(across, forward="left", backward="right"),
        verticalalignment=_alignment(up, forward="bottom", backward="top"),
    )


def _alignment(component: float, forward: str, backward: str) -> str:
    if abs(component) <= 0.4:
        return "center"
    return forward if component > 0 else backward
