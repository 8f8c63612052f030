"""Nested cuts in the plane, or their shadows on two axes."""

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

import sympy as sp
from sympy import Expr

from ..errors import FLSError
from ..geometry import convex_hull
from ..notation import point
from ..solution import CutShape
from . import style
from .lettering import lettered
from .scene import Layer, Request, Scene, scene_of
from .style import Label, Options

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw_plane(ax: "Axes", request: Request) -> list[Label]:
    """Draw all but the labels. Those are returned, as they can be placed only once the layout stands."""
    scene, axes = scene_of(request), request.axes
    outlines = [layer.cut.outline(axes) for layer in scene.layers]
    shadows = [outline.parts for outline in outlines]
    for rank, (layer, parts) in enumerate(zip(scene.layers, shadows)):
        depth = 2 + style.earlier_answers(ax) + rank / len(shadows)
        _draw_cut(
            ax,
            layer.level,
            _shade(layer.level, request.levels),
            parts,
            depth,
            with_points=scene.centre is None or rank == 0,
        )
    if request.with_tolerable_set:
        _draw_tolerable(ax, scene.layers[0], axes)
    widest = shadows[0]
    outline = convex_hull(corner for part in widest for corner in part) if len(widest) > 1 else widest[0]
    corners = scene.to_label(outline) if outlines[0].is_exact and request.labels else []
    reaches = [
        (min(values, key=style.coordinate), max(values, key=style.coordinate)) for values in zip(*corners)
    ]
    digits = max(map(style.digits_for, [(), *reaches]))
    labels = [Label(style.floats(corner), style.point_label(corner, digits)) for corner in corners]
    if corners and (names := request.names_for(len(corners))):
        if request.solution.method.has_inverse and len(request.solution.variables) == 2:  # The paper's order.
            corners = [point(x[axis] for axis in axes) for x in scene.layers[0].cut.vertices()]
        labels = [Label(style.floats(corner), name) for corner, name in zip(corners, names)]
    marks = draw_marks(ax, request, scene)
    frame(ax, request, scene)
    return labels + marks if len(labels) + len(marks) <= 2 * style.MOST_LABELS else labels


def draw_marks(ax: "Axes", request: Request, scene: Scene) -> list[Label]:
    """The crisp solution and the given points. The labels of those points are returned."""
    axes = request.axes
    if scene.centre:
        name, centre = style.told_apart(ax, scene.centre.name), [scene.centre.x[axis] for axis in axes]
        ax.plot(
            *style.floats(centre),
            **style.centre_mark(ax),
            label=lettered(f"{name}\n{style.point_label(centre)}" if request.labels is True else name),
        )
    marks = []
    for k, x in enumerate(request.points):
        place = style.floats(x[axis] for axis in axes)
        marks.append(Label(place, f"μ = {style.number_label(request.solution.possibility(x))}"))
        ax.plot(*place, **style.given_mark(ax), label="given point" if k == 0 else None)
    return marks


def _shade(level: Expr, levels: Sequence[Expr]) -> Expr:
    """Levels that are all high are spread over the whole scale of colours."""
    lowest = levels[0]
    return (level - lowest) / (1 - lowest) if len(levels) > 1 and style.coordinate(lowest) > 0.7 else level


def _draw_cut(
    ax: "Axes", level: Expr, shade: Expr, parts: Sequence[Sequence[sp.Tuple]], depth: float, with_points: bool
) -> None:
    """Each convex part as a polygon, a segment or a point. The largest stands for the cut in the legend."""
    fill, edge = style.level_colours(ax, shade)
    look: Options = {"label": style.level_label(ax, level), "zorder": depth}
    for corners in sorted(parts, key=len, reverse=True):
        xs, ys = map(list, zip(*map(style.floats, corners)))
        if len(corners) > 2 and len(parts) > 1:
            # Wide outlines lie below all the fills, so only that of the union shows.
            ax.plot([*xs, xs[0]], [*ys, ys[0]], color=edge, linewidth=2.6, zorder=depth - 1e-3)
            ax.fill(xs, ys, color=fill, linewidth=0.6, **look | style.cut_look(ax))
        elif len(corners) > 2:
            ax.fill(xs, ys, facecolor=fill, edgecolor=edge, **look | style.cut_look(ax))
        elif len(corners) == 2:
            width = 3 + 5 * style.coordinate(level)
            ax.plot(xs, ys, color=fill, linewidth=width, solid_capstyle="butt", **look)
            ax.plot(xs, ys, color=edge, linewidth=0.8, zorder=3)
        elif with_points:
            ax.plot(xs, ys, "o", color=edge, **look)
        look.pop("label", None)


def _draw_tolerable(ax: "Axes", layer: Layer, axes: Sequence[int]) -> None:
    corners = layer.cut.tolerable().project(*axes)
    name = f"tolerable at {style.level_label(ax, layer.level)}"
    look: Options = {"color": style.accent(ax), "zorder": 4}
    if not corners:
        ax.plot([], [], linestyle="", label=f"{name}: empty")
    elif len(corners) > 2:
        ax.fill(*zip(*map(style.floats, corners)), fill=False, hatch="////", label=name, **look)
    else:
        ax.plot(*zip(*map(style.floats, corners)), "s-", label=name, **look)


def frame(ax: "Axes", request: Request, scene: Scene) -> None:
    """The names of the axes, their limits, and a title that says what the picture leaves out."""
    ax.margins(y=0.14)
    variables = request.solution.variables
    for axis, letter in zip(request.axes, "xy"):
        settings: Options = {f"{letter}label": variables[axis].name}
        if axis in scene.window:  # A little less, so that the clipped ends stay out of sight.
            low, high = style.floats(scene.window[axis])
            settings[f"{letter}lim"] = low + (high - low) / 50, high - (high - low) / 50
        ax.set(**settings)
    notes = []
    first, second = request.axes
    if request.solution.system.folding.imaginary and first % 2 == 0 and second == first + 1:
        name = request.solution.system.folding.names(variables)[first // 2].name
        ax.set(xlabel=f"Re {name}", ylabel=f"Im {name}")
    elif len(variables) > 2:
        notes.append("projection on two axes")
    if scene.window:
        notes.append("unbounded")
    elif request.solution.method.cut_shape is CutShape.PARTS and request.levels[0] != 0:
        with suppress(FLSError):
            notes += [] if request.solution.is_bounded else ["lower cuts are unbounded"]
    if notes:
        ax.set_title((",\n" if len("".join(notes)) > 35 else ", ").join(notes), fontsize=10)
