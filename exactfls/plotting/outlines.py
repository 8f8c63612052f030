"""What is drawn over the real line: a fuzzy number, or two sides that need not make one."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import sympy as sp

from ..concepts import Embedding
from ..concepts.algebraic import AlgebraicSolutions
from ..errors import FLSError, InputError
from ..fuzzy import FuzzyComplex, FuzzySet
from ..machinery.budget import little_work
from ..python_input import is_container, items
from ..scalars import INFINITIES, brief
from ..sides import Piece, SideSpans, Span, at_level, limit_at
from . import style

#: Shares of a range of levels, denser at both ends.
_SAMPLES = [sp.Rational(round(10**6 * math.sin(math.pi * k / 120) ** 2), 10**6) for k in range(1, 60)]
_LOW_LEVEL = sp.Rational(1, 20)
# A curve is hidden if it takes less than this share of the axis.
_LEAST_SHARE = 0.04
_MOST_PANELS = 100

Point = tuple[float, float]


class Curve(NamedTuple):
    name: str
    shape: FuzzySet | SideSpans
    #: Curves with the same unknown share a panel.
    unknown: str
    #: Of the answer that it belongs to, if that has one.
    title: str = ""


def curves_of(what: object) -> list[Curve]:
    """One for each fuzzy set in it, with the name that the legend shows."""
    if isinstance(what, Embedding):
        return [
            Curve(x.name, sides, x.name, what.title) for x, sides in zip(what.system.variables, what.spans())
        ]
    if isinstance(what, AlgebraicSolutions):
        return _of_algebraic(what)
    named = list(what.items()) if isinstance(what, Mapping) else [("", one) for one in _leaves(what)]
    numbers = [
        (f"{prefix}{name}" if name != "" else "", part) for name, one in named for prefix, part in _parts(one)
    ]
    if not numbers or not all(isinstance(number, FuzzySet) for _, number in numbers):
        raise InputError(f"plot takes a solution or fuzzy numbers, not {brief(what)}")
    stem = "x{}" if len(numbers) > 1 or is_container(what) else "x"
    names = [name or number.caption or stem.format(k) for k, (name, number) in enumerate(numbers, 1)]
    counts = Counter(names)
    return [
        Curve(name if counts[name] == 1 else f"{name} ({k})", number, name)
        for k, (name, (_, number)) in enumerate(zip(names, numbers), 1)
    ]


def _leaves(what: object) -> list[object]:
    return [leaf for item in items(what, "what") for leaf in _leaves(item)] if is_container(what) else [what]


def _parts(number: object) -> list[tuple[str, Any]]:
    return (
        [("Re ", number.real), ("Im ", number.imag)] if isinstance(number, FuzzyComplex) else [("", number)]
    )


def _of_algebraic(answer: AlgebraicSolutions) -> list[Curve]:
    """The isolated solutions, and the vertices of the families."""
    vectors = answer.vectors("a picture")
    if not vectors:
        raise InputError("there is no algebraic solution to draw; plot the result of solve")
    return [
        Curve(f"{x.name}, {title}" if answer.count != 1 else x.name, vector[j], x.name)
        for j, x in enumerate(answer.system.variables)
        for title, vector in vectors.items()
    ]


def trace(pieces: Iterable[Piece]) -> list[Point]:
    """Pairs of a value and its level, from the bottom up. A jump becomes a flat stretch."""
    pairs = []
    for piece in pieces:
        pairs.append((piece.first, piece.start))
        if not piece.is_linear:
            levels = (piece.start + share * (piece.end - piece.start) for share in _SAMPLES)
            pairs += [(at_level(piece.formula, level), level) for level in levels]
        pairs.append((piece.last, piece.end))
    return [
        (style.coordinate(value), style.coordinate(level))
        for value, level in pairs
        if value not in INFINITIES
    ]


def trace_of_spans(spans: Sequence[Span]) -> list[Point]:
    """The same for a side that need not be monotone."""
    return trace(
        Piece(start, end, formula, limit_at(formula, start, "+"), limit_at(formula, end, "-"))
        for start, end, formula in spans
    )


def panels_of(curves: Sequence[Curve]) -> list[list[Curve]]:
    """One for each unknown, if a common axis would hide a curve, or leave it open which is which."""
    by_unknown: dict[str, list[Curve]] = {}
    for curve in curves:
        by_unknown.setdefault(curve.unknown, []).append(curve)
    if not 1 < len(by_unknown) <= _MOST_PANELS:
        return [list(curves)]
    reaches = [reach for reach in map(_reach, curves) if reach]
    whole = max((high for _, high in reaches), default=0) - min((low for low, _ in reaches), default=0)
    hides_one = any(0 < high - low < _LEAST_SHARE * whole for low, high in reaches)
    are_confused = len(by_unknown) < len(curves) or len(curves) > style.MOST_LABELS
    return list(by_unknown.values()) if hides_one or are_confused else [list(curves)]


def _reach(curve: Curve) -> Point | None:
    """None where it is not soon known, or has no end."""
    values = []
    with suppress(FLSError), little_work():
        if isinstance(curve.shape, SideSpans):
            values = [value for side in curve.shape for value, _ in trace_of_spans(side)]
        elif (cut := curve.shape.cut_at(_LOW_LEVEL)) and not cut.has(*INFINITIES):
            values = style.floats(cut)
    return (min(values), max(values)) if values else None
