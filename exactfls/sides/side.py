"""A monotone function of the level, in smooth pieces: one side of a fuzzy number."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..machinery.kinds import MAKERS, Recipe, make
from ..scalars import (
    INFINITIES,
    End,
    alpha,
    applied,
    at_most,
    compare,
    polished,
    possible_signs,
    slope_of,
    tidy,
    tidy_if_constant,
)
from .levels import at_level, in_order, limit_at
from .root import level_of


class Piece(NamedTuple):
    """A formula that holds on (start, end]. ``first`` and ``last`` are its limits at the two ends."""

    start: Expr
    end: Expr
    formula: Expr
    first: Expr
    last: Expr

    @classmethod
    def linear(cls, start: Expr, end: Expr, first: Expr, last: Expr) -> "Piece":
        if first == last:
            return cls(start, end, first, first, last)
        slope = tidy((last - first) / (end - start))
        if slope.is_Rational and first.is_Rational and start.is_Rational:
            return cls(start, end, first - slope * start + slope * alpha, first, last)
        return cls(start, end, tidy(first - slope * start + slope * alpha), first, last)

    @property
    def is_linear(self) -> bool:
        if self.formula.is_Rational:
            return True
        return alpha not in slope_of(self.formula).free_symbols and self.first not in INFINITIES

    @property
    def is_flat(self) -> bool:
        return self.first == self.last or (
            self.first not in INFINITIES and possible_signs(self.last - self.first) == {0}
        )

    @property
    def is_sloping(self) -> bool:
        """Surely so. With parameters, a piece may be neither this nor flat."""
        return self.first != self.last and (
            self.first in INFINITIES or 0 not in possible_signs(self.last - self.first)
        )

    def at(self, level: Expr) -> Expr:
        if self.formula.is_Rational or compare(level, self.start) == 0:
            return self.first
        return self.last if compare(level, self.end) == 0 else tidy(limit_at(self.formula, level, "-"))

    def part(self, start: Expr, end: Expr) -> "Piece":
        return Piece(start, end, self.formula, self.at(start), self.at(end))


class Stretch(NamedTuple):
    """A range of x on which the membership is one formula, ``level``. It ends at ``edge``."""

    level: Expr
    edge: Expr
    #: Whether the formula holds at the edge too.
    is_closed: bool
    #: The level that it tends to at the edge; None where it is constant, or may be.
    last: Expr | None


class Branch(NamedTuple):
    """One case of a ``Piecewise``."""

    value: Expr
    condition: Boolean


class Span(NamedTuple):
    """A formula with the range of levels on which it holds."""

    start: Expr
    end: Expr
    formula: Expr


class SideSpans(NamedTuple):
    """Two ends as formulas in the level. They need not be monotone, nor in order."""

    lower: list[Span]
    upper: list[Span]


@dataclass(frozen=True)
class Side:
    """Pieces from level 0 upward. ``way`` says which of the two sides it is."""

    pieces: tuple[Piece, ...]
    way: End

    @classmethod
    def joined(cls, pieces: Iterable[Piece], way: End) -> "Side":
        """The side with tidy formulas, and with neighbours that share their formula made one."""
        kept: list[Piece] = []
        for given in pieces:
            piece = given._replace(formula=polished(given.formula))
            if kept and kept[-1].formula == piece.formula and piece.is_linear:
                kept[-1] = kept[-1]._replace(end=piece.end, last=piece.last)
            else:
                kept.append(piece)
        return cls(tuple(kept), way)

    def __reduce__(self) -> Recipe:
        return make, ("Side", tuple(map(tuple, self.pieces)), -self.way)

    @property
    def first(self) -> Expr:
        return self.pieces[0].first

    @property
    def last(self) -> Expr:
        return self.pieces[-1].last

    @property
    def formula(self) -> Expr:
        return by_level([(piece.end, piece.formula) for piece in self.pieces])

    def shifted(self, offset: Expr) -> "Side":
        if offset == 0:
            return self
        pieces = (
            Piece(start, end, *(tidy(part + offset) for part in values))
            for start, end, *values in self.pieces
        )
        return Side(tuple(pieces), self.way)

    def up_to(self, top: Expr) -> "Side":
        """Without the levels above."""
        *below, last = [piece for piece in self.pieces if piece.start == 0 or compare(piece.start, top) < 0]
        if top == 0 or last.last in INFINITIES:
            return Side((Piece.linear(S.Zero, top, last.first, last.first),), self.way)
        return Side((*below, last._replace(end=top, last=last.at(top))), self.way)

    def piece_at(self, level: Expr) -> Piece:
        return next(piece for piece in self.pieces if compare(level, piece.end) <= 0)

    def part(self, start: Expr, end: Expr) -> Piece:
        """The one piece on a range that holds no breakpoint."""
        return self.piece_at(end).part(start, end)

    def at(self, level: Expr) -> Expr:
        return at_level(self.formula, level) if level.free_symbols else self.piece_at(level).at(level)

    def inverse(self, x: Expr, *, strict: bool = False) -> Expr:
        """The greatest level whose cut, on this side, reaches ``x`` (or passes it, if ``strict``); else 0."""
        return first_that_holds([*self.branches(x, strict=strict), (self.pieces[-1].end, S.true)])

    def branches(self, x: Expr, *, strict: bool = False) -> list[Branch]:
        """The levels at which this side may reach ``x``, each with its condition, from the outside in.

        An upper side is mirrored, so that every side rises. The list ends at a condition that surely holds.
        """
        x = -self.way * x
        found = []
        for piece in self.pieces:
            first, last = -self.way * piece.first, -self.way * piece.last
            # The start of a sloping piece is taken here, where its inverse may be singular.
            includes_start = strict or piece.is_sloping
            found.append(Branch(piece.start, at_most(x, first, strict=not includes_start)))
            if found[-1].condition is not S.true and not piece.is_flat:
                inside = at_most(x, last, strict=not strict)
                if inside is S.true and strict and not x.free_symbols and possible_signs(last - x) == {0}:
                    found.append(Branch(piece.end, inside))
                elif inside is not S.false:
                    level = level_of(-self.way * piece.formula, x, piece.start, piece.end)
                    found.append(Branch(tidy_if_constant(level), inside))
            if found[-1].condition is S.true:
                break
        return found

    def stretches(self, x: Expr) -> Iterator[Stretch]:
        """The values on this side, from the outside in, with the level at each as a formula in ``x``."""
        for piece in self.pieces:
            yield Stretch(level=piece.start, edge=piece.first, is_closed=piece.is_sloping, last=None)
            if not piece.is_flat:
                level = level_of(-self.way * piece.formula, -self.way * x, piece.start, piece.end)
                last = piece.end if piece.is_sloping else None
                yield Stretch(level=tidy_if_constant(level), edge=piece.last, is_closed=False, last=last)

    @property
    def spans(self) -> list[Span]:
        return [Span(piece.start, piece.end, piece.formula) for piece in self.pieces]


# A pickle says how the side runs as the level grows: 1 for a lower side.
MAKERS["Side"] = lambda pieces, slope: Side(tuple(Piece(*piece) for piece in pieces), End(-slope))


def first_that_holds(branches: Sequence[tuple[Expr, Boolean]]) -> Expr:
    """The value of the first branch whose condition holds, or a ``Piecewise`` while that is open."""
    possible = [(value, condition) for value, condition in branches if condition is not S.false]
    value, condition = possible[0]
    return value if condition is S.true else sp.Piecewise(*possible)


def by_level(formulas: Sequence[tuple[Expr, Expr]]) -> Expr:
    """One expression from pairs of a top level and a formula. Above the last level it has no value."""
    branches: list[Branch] = []
    for top, formula in formulas:
        if branches and branches[-1].value == formula:
            branches.pop()
        branches.append(Branch(formula, S.true if top == 1 else applied(sp.Le, alpha, top)))
    return first_that_holds(branches)


def common_ranges(sides: Iterable[Side]) -> list[tuple[Expr, Expr]]:
    """The ranges of levels on which every side is one formula."""
    ends = in_order([S.Zero, *(piece.end for side in sides for piece in side.pieces)])
    return list(pairwise(ends)) or [(S.Zero, S.Zero)]


def weighted_sum(terms: Sequence[tuple[Expr, Side]], way: End, unbounded: Expr = S.false) -> Side:
    """A sum of sides that is known to be monotone. It starts at infinity where ``unbounded`` holds."""
    pieces = []
    for start, end in common_ranges(side for _, side in terms):
        parts = [(weight, side.part(start, end)) for weight, side in terms]
        first = tidy(sp.Add(*(weight * part.first for weight, part in parts if part.first not in INFINITIES)))
        if start == 0:
            first = first_that_holds([(way * sp.oo, unbounded), (first, S.true)])
        formula = tidy(sp.Add(*(weight * part.formula for weight, part in parts)))
        last = tidy(sp.Add(*(weight * part.last for weight, part in parts)))
        pieces.append(Piece(start, end, formula, first, last))
    return Side.joined(pieces, way)
