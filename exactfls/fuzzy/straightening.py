"""One function of the level in which all sides of some fuzzy numbers are straight.

Every side of a Gaussian is its mean plus a multiple of s = √(−2·log α). So it is with LR numbers of one
shape, in that shape's inverse. We call s the *reach*. A method solves such numbers *straightened*, as
numbers, whose reach is a simple function of a level of their own, and translates the levels and formulas that
it finds.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr, S

from ..machinery.keeping import cached_property
from ..scalars import INFINITIES, UPPER, alpha, compare, factored, is_surely_zero, tidy, with_values
from ..sides import Piece, Side, at_level, weights_by_shape
from .number import FuzzyNumber, from_sides
from .one_sided import OneSided, closed

_REACH = sp.Dummy("s", nonnegative=True)


@dataclass(frozen=True)
class Straightening:
    """This one changes nothing. It serves numbers that are straight as they are, or have no one reach."""

    #: Whether it makes curved sides straight.
    straightens = False
    #: Whether the reach grows without end as the level falls to 0.
    is_endless = False

    def straightened(self, number: FuzzyNumber) -> FuzzyNumber:
        return number

    def straight_level(self, level: Expr) -> Expr:
        return level

    def level(self, straight_level: Expr) -> Expr:
        return straight_level

    def formula(self, in_straight_level: Expr) -> Expr:
        return in_straight_level

    def side(self, straight: Side) -> Side:
        return straight

    def cut_off_at(self, reach: int) -> "Straightening":
        """Straight sides for an endless reach, where all that is found stays straight beyond that value."""
        return self


AS_THEY_ARE = Straightening()


@dataclass(frozen=True)
class _ByReach(Straightening):
    """A straightened number's reach is ``widest``·(1 − level), or (1 − level)/level if ``widest`` is
    infinite.
    """

    #: It falls to 0 at level 1.
    reach: Piece
    widest: Expr

    @property
    def straightens(self) -> bool:  # type: ignore[override]
        return self.widest not in INFINITIES

    @property
    def is_endless(self) -> bool:  # type: ignore[override]
        return self.reach.first in INFINITIES

    @cached_property
    def _straight_reach(self) -> Expr:
        return self.widest * (1 - alpha) if self.straightens else 1 / alpha - 1

    @cached_property
    def _straight_level_by_reach(self) -> Expr:
        return 1 - _REACH / self.widest if self.straightens else 1 / (1 + _REACH)

    def straightened(self, number: FuzzyNumber) -> FuzzyNumber:
        if _is_interval(number):
            return number
        if isinstance(number, OneSided):
            return OneSided(self.straightened(number.closed), number.direction)
        sides = []
        for side in number.sides:
            spread = _spread(side, self.reach)
            assert spread is not None
            first = tidy(side.last + spread * self.widest) if self.straightens else side.first
            piece = Piece(S.Zero, S.One, tidy(side.last + spread * self._straight_reach), first, side.last)
            sides.append(Side((piece,), side.way))
        straight = from_sides(*sides)
        assert isinstance(straight, FuzzyNumber)
        return straight

    def straight_level(self, level: Expr) -> Expr:
        if level == 0:
            return level
        return tidy(with_values(self._straight_level_by_reach, {_REACH: self.reach.at(level)}))

    def level(self, straight_level: Expr) -> Expr:
        if straight_level in (0, 1):
            return straight_level
        return Side((self.reach,), UPPER).inverse(tidy(at_level(self._straight_reach, straight_level)))

    def formula(self, in_straight_level: Expr) -> Expr:
        in_reach = factored(at_level(in_straight_level, self._straight_level_by_reach))
        if not in_reach.is_polynomial(_REACH):
            return in_reach.xreplace({_REACH: self.reach.formula})
        return tidy(sp.expand(in_reach.xreplace({_REACH: self.reach.formula}), log=False, power_exp=False))

    def side(self, straight: Side) -> Side:
        pieces = []
        for start, end, formula, first, last in straight.pieces:
            if start == 0 and self.is_endless and self.straightens and first != last:
                first = straight.way * sp.oo
            pieces.append(Piece(self.level(start), self.level(end), self.formula(formula), first, last))
        return Side.joined(pieces, straight.way)

    def cut_off_at(self, reach: int) -> Straightening:
        return replace(self, widest=sp.Integer(reach)) if self.is_endless else self


def straightening_of(numbers: Iterable[FuzzyNumber]) -> Straightening:
    sloping = [closed(number) for number in numbers if not _is_interval(number)]
    if any(number.trapezoid or number.parameters for number in sloping):
        return AS_THEY_ARE
    sides = [side for number in sloping for side in number.sides]
    if not sides or any(len(side.pieces) > 1 for side in sides):
        return AS_THEY_ARE
    reach = _reach_of(next(side for side in sides if side.first != side.last))
    if reach is None or any(_spread(side, reach) is None for side in sides):
        return AS_THEY_ARE
    return _ByReach(reach, widest=reach.first)


def _is_interval(number: FuzzyNumber) -> bool:
    return all(side.first == side.last for side in number.sides)


def _reach_of(side: Side) -> Piece | None:
    """Its distance from its core, scaled to start from 1. An endless one only loses its rational factor."""
    (piece,) = side.pieces
    distance = tidy(-side.way * (piece.last - piece.formula))
    if piece.first not in INFINITIES:
        first, scale = S.One, -side.way * (piece.last - piece.first)
    else:
        first, (scale, _) = S.Infinity, distance.as_content_primitive()
    if compare(scale, S.Zero) == 0:
        return None
    return Piece(S.Zero, S.One, tidy(distance / scale), first, S.Zero)


def _spread(side: Side, reach: Piece) -> Expr | None:
    """The weight of the reach in a side; None if the side is no such multiple plus a constant."""
    own, common = (
        {shape: weight for shape, weight in weights_by_shape(formula).items() if shape != 1}
        for formula in (side.formula, reach.formula)
    )
    if not own:
        return S.Zero
    if own.keys() != common.keys():
        return None
    first, *others = (tidy(own[shape] / common[shape]) for shape in own)
    return first if all(is_surely_zero(other - first) for other in others) else None


def has_straight_rational_sides(number: FuzzyNumber) -> bool:
    number = closed(number)
    if number.trapezoid:
        return all(corner.is_Rational for corner in number.trapezoid)
    pieces = [piece for side in number.sides for piece in side.pieces]
    return number.is_linear and all(v.is_Rational for p in pieces for v in (p.start, p.end, p.first, p.last))
