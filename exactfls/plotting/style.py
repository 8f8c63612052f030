"""Colours that colour-blind readers can tell apart, and labels that keep clear of each other."""

import itertools
import math
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from sympy import Expr

from ..errors import InputError
from ..notation import text
from ..scalars import approximate, brief, rounded
from .lettering import lettered, settle

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.text import Annotation
    from matplotlib.transforms import Bbox

# Okabe and Ito's palette.
_CURVE_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
DASHES = ("-", "--", "-.", ":")
TOLERABLE_COLOUR = "#D55E00"
Options = dict[str, Any]  # Keywords for matplotlib.
GIVEN_COLOUR = "#D55E00"
MOST_LABELS = 12
_LONGEST_EXACT = 16
_LONGEST_COORDINATE = 12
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


def paper(ax: "Axes") -> Colour:
    """The colour behind the picture. Clear axes show the figure, and a clear figure counts as white."""
    colours = (ax.get_facecolor(), ax.figure.get_facecolor(), (1.0, 1.0, 1.0, 1.0))
    return next(colour for colour in map(_as_rgba, colours) if colour[3] > 0)


def ink(ax: "Axes") -> Colour:
    """The user's colour of text, unless it would not show."""
    from matplotlib import rcParams

    own = _as_rgba(rcParams["text.color"])
    if _is_dark(own) != _is_dark(paper(ax)):
        return own
    return _as_rgba("white" if _is_dark(own) else "black")


def _as_rgba(colour: Any) -> Colour:
    from matplotlib.colors import to_rgba

    return to_rgba(colour)


def _is_dark(colour: Colour) -> bool:
    red, green, blue, _ = colour
    return 0.3 * red + 0.59 * green + 0.11 * blue < 0.5


def curve_colours(ax: "Axes") -> list[Any]:
    first, *others, light_blue = _CURVE_COLOURS
    return [*((light_blue, *others, first) if _is_dark(paper(ax)) else _CURVE_COLOURS), ink(ax)]


def centre_mark(ax: "Axes") -> Options:
    return {"marker": "o", "color": ink(ax), "linestyle": "", "markersize": 6, "zorder": 6}


def given_mark(ax: "Axes") -> Options:
    own = {"marker": "X", "color": GIVEN_COLOUR, "markeredgecolor": paper(ax), "markersize": 9, "zorder": 7}
    return centre_mark(ax) | own


def level_colours(ax: "Axes", level: Expr) -> Colours:
    """Farther from the paper as the level grows, so that the order survives in grey."""
    from matplotlib import colormaps

    scale, height = colormaps["YlGnBu"], as_float(level)
    if _is_dark(paper(ax)):
        return Colours(fill=scale(0.92 - 0.45 * height), edge=scale(0.35 - 0.3 * height))
    return Colours(fill=scale(0.12 + 0.6 * height), edge=scale(0.7 + 0.3 * height))


def level_label(level: Expr) -> str:
    return lettered(f"α = {number_label(level)}")


def as_float(value: Expr) -> float:
    try:
        return float(approximate(value, 1100))
    except OverflowError:
        raise InputError(f"{brief(value)} is too large to draw; rescale the unknowns") from None


def floats(values: Iterable[Expr]) -> list[float]:
    return list(map(as_float, values))


def number_label(value: Expr) -> str:
    exact = text(value).replace("sqrt", "√").replace("*", "·")
    is_short = len(exact) <= _LONGEST_EXACT and "··" not in exact
    return (exact if is_short else "≈" + rounded(value, 4)).replace("-", "−")


def number_look(value: Expr) -> str:
    """More digits than a picture can show, and the same label."""
    return rounded(value, 12) + number_label(value)


def point_label(values: Iterable[Expr]) -> str:
    exact = list(values)
    words = f"({', '.join(map(number_label, exact))})"
    if len(words) > _LONGEST_COORDINATE * len(exact):
        words = f"≈({', '.join(rounded(value, 4) for value in exact)})".replace("-", "−")
    return "≈" + words.replace("≈", "") if "≈" in words else words


def add_legend(ax: "Axes") -> None:
    if ax.get_legend_handles_labels()[0]:
        beside = 1.15 if ax.name == "3d" else 1.02
        ax.legend(loc="upper left", bbox_to_anchor=(beside, 1), frameon=False, fontsize=9, borderaxespad=0)
    settle(ax)


def place_labels(ax: "Axes", labels: Sequence[Label]) -> None:
    """Each label goes to the free spot that is nearest to the way out from the middle of the picture."""
    from matplotlib.transforms import Bbox

    figure = ax.figure.figure  # The whole figure, if the axes lie in a part of one.
    backing = {"boxstyle": "round,pad=0.15", "facecolor": paper(ax), "edgecolor": "none", "alpha": 0.75}
    look: Options = {"textcoords": "offset points", "fontsize": 9, "zorder": 8, "in_layout": False}
    notes = [
        ax.annotate(
            lettered(words), (x, y), (0, 0), annotation_clip=False, color=ink(ax), bbox=backing, **look
        )
        for (x, y), words in labels
    ]
    settle(ax)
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
            leader = {"arrowstyle": "-", "linewidth": 0.6, "color": ink(ax)}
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
