"""Membership functions on the real line."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import cycle, islice, pairwise
from typing import TYPE_CHECKING, cast

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, LimitError, UnboundedError, UndecidableError, UndefinedError
from ..fuzzy import FuzzySet
from ..scalars import INFINITIES, LOWER, UPPER, End
from ..sides import SideSpans
from ..tight_bounds.by_levels import SearchedSet
from . import style
from .layout import in_lines
from .lettering import lettered
from .outlines import Curve, trace, trace_of_spans
from .style import Label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEVELS_WITHOUT_FORMULAS = [sp.Rational(k, 20) for k in range(21)]
_LEVELS_OF_ENCLOSURES = _LEVELS_WITHOUT_FORMULAS[::2]
_CURVE = "exactfls curve"
# matplotlib leaves a label out of the legend if it starts with this.
_UNLISTED = "_"


def _outline_of_cuts(number: FuzzySet) -> list[tuple[float, float]]:
    """Round the whole curve, from its cuts at some numbers. Empty and unbounded ones are left out."""
    rising, falling = [], []
    for level in _LEVELS_WITHOUT_FORMULAS:
        with suppress(UnboundedError, UndefinedError):
            if (cut := number.cut_at(level)) and not cut.has(*INFINITIES):
                low, high, height = style.floats((*cut, level))
                rising.append((low, height))
                falling.append((high, height))
    if not rising:
        raise UnboundedError("every cut of this marginal is unbounded, so there is no curve to draw")
    return rising + falling[::-1]


def _far_from(side: Sequence[tuple[float, float]], way: End) -> list[tuple[float, float]]:
    """In place of a side without end: the top goes on for a while, and does not come down."""
    (foot, _), (top, height) = side[0], side[-1]
    return [(top + way * (2 * abs(top - foot) or abs(top) or 1), height)]


def _draw_curve(ax: "Axes", name: str, number: FuzzySet, levels: Sequence[Expr], look: style.Options) -> None:
    """All is computed before anything is drawn."""
    if not number.has_cheap_formulas:
        outline = _outline_of_cuts(number)
    elif any(side.last not in INFINITIES for side in number.sides):
        rising, falling = (trace(side.pieces) for side in number.sides)
        outline = [*(rising or _far_from(falling, LOWER)), *reversed(falling or _far_from(rising, UPPER))]
    elif levels:
        raise UnboundedError(f"{name} takes every value, so its cuts cannot be drawn; leave out the levels")
    else:
        ax.axhline(style.coordinate(number.height), **look)
        return
    cuts, colour = list(map(number.cut_at, levels)), look["color"]
    ax.plot(*zip(*outline), **look)
    (left, bottom), (right, _) = outline[0], outline[-1]
    floor = min(bottom, outline[-1][1])
    ax.fill(*zip((left, floor), *outline, (right, floor)), color=colour, alpha=0.12, linewidth=0)
    for level, cut in zip(levels, cuts):
        if cut and not cut.has(*INFINITIES):
            ax.plot(style.floats(cut), [style.coordinate(level)] * 2, "|-", color=colour, linewidth=1)


def _draw_enclosures(ax: "Axes", number: SearchedSet, colour: str, label: str | None) -> None:
    """In steps: an outer bound holds up to the next level, and an inner one down to the level before."""
    levels = style.floats(_LEVELS_OF_ENCLOSURES)
    enclosures = [number.enclosure_so_far(level) for level in _LEVELS_OF_ENCLOSURES]
    outer = _steps([(one.outer, below, above) for one, (below, above) in zip(enclosures, pairwise(levels))])
    inner = _steps(
        [(one.inner, below, above) for one, (below, above) in zip(enclosures[1:], pairwise(levels))]
    )
    if not outer and not inner:
        raise UnboundedError("no cut of this marginal is proved to be bounded, so there is no curve to draw")
    if outer:
        ax.plot(*zip(*outer), color=colour, linestyle=":")
    if inner:
        ax.plot(*zip(*inner), color=colour, label=label)
        ax.fill(*zip(*inner), color=colour, alpha=0.12, linewidth=0)


def _steps(slabs: Sequence[tuple[sp.Tuple, float, float]]) -> list[tuple[float, float]]:
    """Round some intervals, each of which reaches from one level to another."""
    rising, falling = [], []
    for ends, below, above in slabs:
        if ends is not S.EmptySet and not ends.has(*INFINITIES):
            low, high = style.floats(ends)
            rising += [(low, below), (low, above)]
            falling += [(high, below), (high, above)]
    return rising + falling[::-1]


def _draw_sides(ax: "Axes", sides: SideSpans, levels: Sequence[Expr], look: style.Options) -> None:
    """They may cross, so nothing is filled. A mark at the bottom tells the lower side from the upper."""
    if levels:
        raise InputError("these sides need not have cuts; leave out the levels, or plot the weak solution")
    lower, upper = map(trace_of_spans, sides)
    ax.plot(*zip(*lower, *reversed(upper)), **look)
    for side, marker in ((lower, ">"), (upper, "<")):
        ax.plot(*side[0], marker=marker, color=look["color"], linestyle="")


def draw_curves(
    ax: "Axes", curves: Sequence[Curve], levels: Sequence[Expr], points: Sequence[Expr], with_corners: bool
) -> list[Label]:
    """Each membership function with its cuts at the levels. One alone gets labels, and several a legend."""
    not_exact, unknowns = [], {curve.unknown for curve in curves}
    earlier = [line for line in ax.lines if line.get_gid() == _CURVE]
    for line in earlier:  # One curve alone has had no need of a legend.
        line.set_label(str(line.get_label()).removeprefix(_UNLISTED))
    looks = islice(zip(cycle(style.curve_colours(ax)), cycle(style.DASHES)), len(earlier), None)
    for (name, shape, unknown, title), (colour, dash) in zip(curves, looks):
        shown = style.told_apart(ax, name.removeprefix(f"{unknown}, ") if len(unknowns) == 1 else name, title)
        label = in_lines(f" {shown}" if shown.startswith(_UNLISTED) else shown)
        label = label if len(curves) + len(earlier) > 1 else _UNLISTED + label
        look = {"color": colour, "linestyle": dash, "label": label, "gid": _CURVE}
        try:
            if isinstance(shape, SideSpans):
                _draw_sides(ax, shape, levels, look)
            else:
                _draw_curve(ax, name, shape, levels, look)
        except (LimitError, UndecidableError):
            if not isinstance(shape, SearchedSet):
                raise
            _draw_enclosures(ax, shape, colour, label)
            not_exact.append(name)
    _frame(ax, curves, not_exact)
    (_, shape, *_), *others = curves
    is_alone = not others and not not_exact and isinstance(shape, FuzzySet)
    return _labels(ax, cast(FuzzySet, shape), points, with_corners) if is_alone else []


def _frame(ax: "Axes", curves: Sequence[Curve], not_exact: Sequence[str]) -> None:
    ax.set_ylim(-0.12, 1.14)
    ax.set_yticks([0, 0.25, 0.5, 0.75, 1])
    ax.set_ylabel("membership" if isinstance(curves[0].shape, FuzzySet) else "level")
    if not_exact:
        names = lettered(", ".join(not_exact) + ": ") if len(curves) > 1 else ""
        title = f"{names}not exact, but proved to lie between\nthe dotted and the solid line"
        ax.set_title(title, fontsize="medium")
    elif len(curves) > style.MOST_LABELS:
        ax.set_title(f"{len(curves)} curves; to see their names, draw fewer", fontsize="medium")
    if (len(curves) > 1 or style.earlier_answers(ax)) and len(curves) <= style.MOST_LABELS:
        style.add_legend(ax)
    if len({curve.unknown for curve in curves}) == 1:
        ax.set_xlabel(curves[0].unknown)


def _labels(ax: "Axes", number: FuzzySet, points: Sequence[Expr], with_corners: bool) -> list[Label]:
    corners = []
    with suppress(UnboundedError, UndefinedError):  # A may be singular within the supports.
        corners += [(end, S.Zero) for end in number.support]
    with suppress(InputError):  # A height below 1 may be unknown.
        corners += [(end, number.height) for end in number.cut_at(number.height)]
    finite = [(end, level) for end, level in dict.fromkeys(corners) if with_corners and end not in INFINITIES]
    digits = style.digits_for(end for end, _ in finite)
    labels = [Label(style.floats((end, level)), style.number_label(end, digits)) for end, level in finite]
    for x in points:
        grade = number.grade(x)
        place = style.floats((x, grade))
        labels.append(Label(place, f"μ({style.number_label(x)}) = {style.number_label(grade)}"))
        ax.plot(*place, **style.given_mark(ax))
    return labels
