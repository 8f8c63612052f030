"""Nested cuts in three dimensions. Vertices are numbered, and the legend gives their exact coordinates."""

import math
from collections.abc import Sequence
from itertools import combinations
from typing import TYPE_CHECKING, NamedTuple

import sympy as sp
from sympy import Expr

from . import style
from .layout import in_lines
from .lettering import lettered
from .scene import Layer, Request, faces_of, scene_of

if TYPE_CHECKING:
    from mpl_toolkits.mplot3d import Axes3D

Place = Sequence[float]


class _Mark(NamedTuple):
    name: str
    x: Sequence[Expr]
    words: str
    colour: str


def draw_space(ax: "Axes3D", request: Request) -> None:
    """The cuts as clear solids, seen from where their marks lie farthest apart."""
    scene, axes = scene_of(request), request.axes
    ax.computed_zorder = False
    for layer in scene.layers:
        _draw_solid(ax, layer, axes)
    widest = list(scene.layers[0].cut.vertices())
    in_view = [*widest[: style.MOST_LABELS], *request.points[: style.MOST_LABELS]]
    if scene.centre:
        name, centre = scene.centre
        label = f"{name}\n{style.point_label(centre[axis] for axis in axes)}"
        ax.plot(*_place(centre, axes), **style.centre_mark(ax), label=lettered(label))
        in_view.append(centre)
    _draw_marks(ax, request, scene.to_label(widest) if request.labels else [])
    for axis, spine in zip(axes, (ax.xaxis, ax.yaxis, ax.zaxis)):
        spine.set_pane_color(style.ink(ax), 0.05)
        spine.set_label_text(in_lines(request.solution.variables[axis].name))
    ax.set_anchor((0.15, 0.5))  # Leaves room for the legend.
    ax.locator_params(nbins=4)
    ax.set_box_aspect((1, 1, 1), zoom=0.9)
    ax.view_init(*_clearest_view([_place(x, axes) for x in in_view]))
    if scene.window:
        ax.set_title("unbounded, and clipped", fontsize=10)


def _place(x: Sequence[Expr], axes: Sequence[int]) -> list[float]:
    return style.floats(x[axis] for axis in axes)


def _draw_solid(ax: "Axes3D", layer: Layer, axes: Sequence[int]) -> None:
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    vertices = list(layer.cut.vertices())
    places = [_place(vertex, axes) for vertex in vertices]
    fill, edge = style.level_colours(ax, layer.level)
    name = style.level_label(ax, layer.level)
    if len(places) > 2:
        faces = [_in_turn([places[k] for k in face]) for face in faces_of(layer.cut, vertices)]
        red, green, blue, _ = fill
        solid = Poly3DCollection(faces, facecolor=(red, green, blue, 0.2), edgecolor=edge, linewidth=0.7)
        ax.add_collection3d(solid)
        ax.plot(*zip(*places), linestyle="")  # A collection alone does not set the limits.
        ax.plot([], [], [], "s", color=fill, markeredgecolor=edge, label=name)
    elif len(places) == 2:
        ax.plot(*zip(*places), color=fill, linewidth=2 + 2 * style.coordinate(layer.level), label=name)


def _draw_marks(ax: "Axes3D", request: Request, vertices: Sequence[sp.Tuple]) -> None:
    marks, names = [], request.names_for(len(vertices)) or list(map(str, range(len(vertices))))
    for name, x in zip(names, vertices):
        marks.append(_Mark(name, x, style.point_label(x[axis] for axis in request.axes), colour="0.5"))
    for k, x in enumerate(request.points):
        possibility = style.number_label(request.solution.possibility(x))
        marks.append(_Mark(f"P{k}", x, f"μ = {possibility}", colour=style.accent(ax)))
    fit_in_legend = len(marks) <= 2 * style.MOST_LABELS
    for mark in marks:
        place = _place(mark.x, request.axes)
        disc = {"boxstyle": "round,pad=0.15", "facecolor": style.paper(ax), "edgecolor": mark.colour}
        ax.plot(*place, linestyle="", label=lettered(f"{mark.name}: {mark.words}") if fit_in_legend else None)
        ax.text(
            *place, mark.name, color=style.ink(ax), fontsize=8, ha="center", va="center", bbox=disc, zorder=9
        )


def _scaled(places: Sequence[Place]) -> list[list[float]]:
    """The places about their mean, with each axis stretched to the same length."""
    columns = [
        [(x - sum(column) / len(column)) / (max(column) - min(column) or 1) for x in column]
        for column in zip(*places)
    ]
    return list(map(list, zip(*columns)))


def _in_turn(face: Sequence[Place]) -> list[Place]:
    """The corners of a flat convex face in order, found on the coordinate plane that shows it best."""
    scaled = _scaled(face)

    def area_seen(plane: tuple[int, int]) -> float:
        i, j = plane
        return max(abs(a[i] * b[j] - a[j] * b[i]) for a in scaled for b in scaled)

    i, j = max(combinations(range(3), 2), key=area_seen)
    angles = [math.atan2(x[j], x[i]) for x in scaled]
    return [corner for _, corner in sorted(zip(angles, face))]


def _clearest_view(places: Sequence[Place]) -> tuple[int, int]:
    """The elevation and azimuth from which the two nearest marks lie farthest apart."""
    scaled = _scaled(list(dict.fromkeys(map(tuple, places))))

    def clearance(view: tuple[int, int]) -> float:
        tilt, turn = map(math.radians, view)
        across = [y * math.cos(turn) - x * math.sin(turn) for x, y, _ in scaled]
        away = [x * math.cos(turn) + y * math.sin(turn) for x, y, _ in scaled]
        up = [z * math.cos(tilt) - depth * math.sin(tilt) for (_, _, z), depth in zip(scaled, away)]
        return min((math.dist(a, b) for a, b in combinations(zip(across, up), 2)), default=0)

    turns = [turn + quarter for quarter in (-90, 0, 90, 180) for turn in (30, 45, 60)]
    return max(((tilt, turn) for tilt in (22, 32) for turn in turns), key=clearance)
