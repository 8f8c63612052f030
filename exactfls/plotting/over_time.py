"""The answer to a differential problem: bands over time, and cuts in the phase plane."""

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

import sympy as sp
from sympy import Expr

from ..differential.hukuhara import Hukuhara
from ..differential.trajectories import Trajectories
from ..errors import InputError, SingularMatrixError, UnboundedError
from ..scalars import INFINITIES, approximate, as_expr, evaluated, rounded
from ..sides import in_order
from . import style

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STEPS, _SNAPSHOTS = 120, 4


def spread(times: Sequence[Expr], steps: int = _STEPS) -> list[Expr]:
    """Equal steps from the first time to the last."""
    if len(rising := in_order(list(times))) < 2:
        raise InputError("times: give a first and a last time, as in times=(0, 2)")
    first, last = (as_expr(approximate(end)) for end in (rising[0], rising[-1]))
    return [first + (last - first) * sp.Rational(k, steps) for k in range(steps + 1)]


def draw_bands(
    axes: Sequence["Axes"],
    answer: Trajectories | Hukuhara,
    names: Sequence[str],
    times: Sequence[Expr],
    levels: Sequence[Expr],
) -> None:
    """One function to each of the axes, or all to one."""
    steps = spread(times)
    rows = answer.table(steps, levels).rows_to_show(_look)
    if any(end in INFINITIES for row in rows for end in row[2:] if row[0] in names):
        raise UnboundedError("a band has no end; add a condition, or give levels above 0")
    for k, name in enumerate(names):
        ax = axes[k % len(axes)]
        for level in levels:
            ends = ([_height(end) for end in row[2:]] for row in rows if row[:2] == (name, level))
            (low, high), (fill, edge) = zip(*ends), style.level_colours(ax, level)
            label = style.level_label(ax, level) if k == 0 or len(axes) == 1 else None
            look: style.Options = {
                "facecolor": fill,
                "edgecolor": edge,
                "linewidth": 1.0,
                "label": label,
            } | style.cut_look(ax)
            ax.fill_between(style.floats(steps), low, high, **look)
        ax.set(xlabel=style.name_label(answer.problem.time.name), ylabel=style.name_label(name))
        if len(axes) < len(names):
            ax.set_ylabel(", ".join(map(style.name_label, names)))
            style.count_answer(ax)
    style.add_legend(axes[0])


def _look(end: Expr) -> str:
    return rounded(end, 6)


def _height(end: Expr) -> float:
    return float("nan") if end is sp.nan else style.coordinate(end)


def draw_phase_plane(
    ax: "Axes", answer: Trajectories, axes: Sequence[int], times: Sequence[Expr], levels: Sequence[Expr]
) -> None:
    """Two times give five snapshots. The line follows the peaks."""
    steps = spread(times)
    shown = (
        times
        if len(times) > 2
        else [times[0] + (times[1] - times[0]) * k / _SNAPSHOTS for k in range(_SNAPSHOTS + 1)]
    )
    for k, time in enumerate(shown):
        corners: list[list[float]] = []
        for level in levels:
            corners = list(map(style.floats, answer.at(time).cut(level).shadow(*axes))) or corners
            (fill, edge), label = style.level_colours(ax, level), None if k else style.level_label(ax, level)
            if corners:
                ax.fill(*zip(*corners), facecolor=fill, edgecolor=edge, linewidth=1.0, alpha=0.8, label=label)
        if corners:
            middle = [sum(values) / len(values) for values in zip(*corners)]
            words = style.lettered(f"{answer.time} = {style.number_label(time)}")
            ax.annotate(
                words,
                (middle[0], middle[1]),
                (6, 6),
                textcoords="offset points",
                color=style.ink(ax),
                zorder=8,
            )
            ax.plot(*middle, **style.centre_mark(ax))
    with suppress(SingularMatrixError):
        peaks = [answer.at(answer.time).crisp[j] for j in axes]
        path = [style.floats(evaluated(peak, {answer.time: time}) for peak in peaks) for time in steps]
        ax.plot(*zip(*path), color=style.ink(ax), linewidth=0.8, linestyle="--")
    across, up = (style.name_label(answer.flow.state[j].name) for j in axes)
    ax.set(xlabel=across, ylabel=up)
    style.add_legend(ax)
