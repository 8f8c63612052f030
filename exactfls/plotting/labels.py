"""The labels of points, which keep clear of each other and of the frame."""

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from .lettering import lettered
from .style import Label, Options, ink, paper

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.text import Annotation
    from matplotlib.transforms import Bbox

_DISTANCES = (7, 18, 32, 50)  # From a label to its point, in printer's points.
_TURNS = (0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6)  # In twelfths of a circle.
_LOOK: Options = {"textcoords": "offset points", "fontsize": 9, "zorder": 8, "in_layout": False}


class _Spot(NamedTuple):
    angle: float
    distance: int
    extent: "Bbox"
    clashes: int


def write_labels(ax: "Axes", labels: Sequence[Label]) -> list["Annotation"]:
    """They lie on their points until they are placed."""
    backing = {"boxstyle": "round,pad=0.15", "facecolor": paper(ax), "edgecolor": "none", "alpha": 0.75}
    look = _LOOK | {"annotation_clip": False, "color": ink(ax), "bbox": backing}
    return [ax.annotate(lettered(words), (x, y), (0, 0), **look) for (x, y), words in labels]


def make_room(ax: "Axes", notes: Sequence["Annotation"]) -> None:
    if notes:
        share = min((max(note.get_window_extent().width for note in notes) + 20) / ax.bbox.width, 0.27)
        ax.margins(x=share / (1 - 2 * share) + 0.02)


def place_labels(ax: "Axes", notes: Sequence["Annotation"]) -> None:
    """Each label goes to the free spot that is nearest to the way out from the middle of the picture."""
    from matplotlib.transforms import Bbox

    ax.autoscale_view()
    middle_x, middle_y = ax.transAxes.transform((0.5, 0.5))
    points = [ax.transData.transform(note.xy) for note in notes]
    taken = [Bbox.from_bounds(x - 3, y - 3, 6, 6) for x, y in points]
    for note, (x, y) in zip(notes, points):
        is_crowded = len([other for other in points if math.dist((x, y), other) < 15]) > 1
        outward = math.atan2(y - middle_y, x - middle_x)
        spot = _best_spot(ax, note, outward, _DISTANCES[1:] if is_crowded else _DISTANCES, taken)
        _aim(note, spot.angle, spot.distance)
        taken.append(spot.extent)
        if spot.distance > min(_DISTANCES):
            leader = {"arrowstyle": "-", "linewidth": 0.6, "color": ink(ax)}
            ax.annotate("", note.xy, note.xyann, arrowprops=leader, **_LOOK)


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
