"""Membership functions on the real line."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import cycle
from typing import TYPE_CHECKING

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, UnboundedError
from ..fuzzy import FuzzySet
from ..scalars import INFINITIES
from ..sides import Side, at_level
from . import style
from .style import Label

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_LEVELS_WITHOUT_FORMULAS = [sp.Rational(k, 20) for k in range(21)]
_SAMPLES = [sp.Rational(round(10**6 * math.sin(math.pi * k / 120) ** 2), 10**6) for k in range(1, 60)]


def _outline(side: Side) -> list[tuple[float, float]]:
    """Pairs of a value and its level, from the bottom up. A jump becomes a flat stretch."""
    pairs = []
    for piece in side.pieces:
        if piece.first not in INFINITIES:
            pairs.append((piece.first, piece.start))
        if not piece.is_linear:
            levels = (piece.start + share * (piece.end - piece.start) for share in _SAMPLES)
            pairs += [(at_level(piece.formula, level), level) for level in levels]
        pairs.append((piece.last, piece.end))
    return [(style.as_float(value), style.as_float(level)) for value, level in pairs]


def _outline_of_cuts(number: FuzzySet) -> list[tuple[float, float]]:
    """Round the whole curve, from its cuts at some numbers. Empty and unbounded ones are left out."""
    rising, falling = [], []
    for level in _LEVELS_WITHOUT_FORMULAS:
        with suppress(UnboundedError):
            if (cut := number.cut_at(level)) and not cut.has(*INFINITIES):
                low, high, height = style.floats((*cut, level))
                rising.append((low, height))
                falling.append((high, height))
    if not rising:
        raise UnboundedError("every cut of this marginal is unbounded, so there is no curve to draw")
    return rising + falling[::-1]


def draw_curves(
    ax: "Axes", curves: Mapping[str, FuzzySet], levels: Sequence[Expr], points: Sequence[Expr]
) -> None:
    """Each membership function with its cuts at the levels. One alone gets labels, and several a legend."""
    for (name, number), colour, dash in zip(curves.items(), cycle(style.CURVE_COLOURS), cycle(style.DASHES)):
        label = style.literal(name) if len(curves) > 1 else None
        if not number.has_cheap_formulas:
            outline = _outline_of_cuts(number)
        elif number.side(1).last not in INFINITIES:
            outline = [*_outline(number.side(1)), *reversed(_outline(number.side(-1)))]
        else:
            if levels:
                raise UnboundedError(
                    f"{name} takes every value, so its cuts cannot be drawn; leave out the levels"
                )
            ax.axhline(style.as_float(number.height), color=colour, linestyle=dash, label=label)
            continue
        values, heights = zip(*outline)
        ax.plot(values, heights, color=colour, linestyle=dash, label=label)
        ax.fill(values, heights, color=colour, alpha=0.12, linewidth=0)
        for level in levels:
            if (cut := number.cut_at(level)) and not cut.has(*INFINITIES):
                ax.plot(style.floats(cut), [style.as_float(level)] * 2, "|-", color=colour, linewidth=1)
    ax.set_ylim(-0.12, 1.14)
    ax.set_yticks([0, 0.25, 0.5, 0.75, 1])
    ax.set_ylabel("membership")
    if 1 < len(curves) <= style.MOST_LABELS:
        style.add_legend(ax)
    if len(curves) == 1:
        ((name, number),) = curves.items()
        _label_curve(ax, name, number, points)


def _label_curve(ax: "Axes", name: str, number: FuzzySet, points: Sequence[Expr]) -> None:
    ax.set_xlabel(style.literal(name))
    corners = []
    with suppress(UnboundedError):  # A may be singular within the supports.
        corners += [(end, S.Zero) for end in number.support]
    with suppress(InputError):  # A height below 1 may be unknown.
        corners += [(end, number.height) for end in number.cut_at(number.height)]
    labels = [
        Label(style.floats((end, level)), style.number_label(end))
        for end, level in dict.fromkeys(corners)
        if end not in INFINITIES
    ]
    for x in points:
        grade = number.grade(x)
        place = style.floats((x, grade))
        labels.append(Label(place, f"μ({style.number_label(x)}) = {style.number_label(grade)}"))
        ax.plot(*place, **style.GIVEN)
    style.place_labels(ax, labels)
