"""The optimal value as a fuzzy set. A minimum is the negative of the greatest −c·x."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..errors import FLSError, InputError
from ..fuzzy import FuzzyNumber, FuzzySet
from ..machinery.budget import little_work
from ..machinery.keeping import cached_property
from ..notation import as_interval
from ..scalars import ENDS, INFINITIES, LOWER, UPPER, End, alpha, applied, brief, compare, tidy
from ..sides import Piece, Side, at_level, common_ranges, first_that_holds
from ..solution.shared.greatest import Greatest, mirrored, opposite
from ..system import FuzzyLinearProgram
from ..values import TEXT


class OptimalEnds:
    """The two ends of the optimal value, with the objective's own sign and constant."""

    def __init__(self, program: FuzzyLinearProgram) -> None:
        self.program = program
        #: The favourable end.
        self.way = UPPER if program.is_maximum else LOWER
        costs = program.whole.coefficients(0)
        if program.whole.parameters:
            raise InputError(
                "a linear program needs numbers; give a value to "
                f"{min(map(str, program.whole.parameters))} with subs"
            )
        self.greatest = Greatest(program.system, costs if program.is_maximum else opposite(costs))

    @property
    def is_fuzzy(self) -> bool:
        """Whether the program holds a fuzzy number, so that the level matters."""
        return bool(self.greatest.numbers) or not self.program.constant.is_crisp

    def at(self, level: Expr, end: End) -> Expr:
        value = self.way * self.greatest.value_at(level, End(self.way * end))
        return value if value in INFINITIES else tidy(value + end.of(self.program.constant.cut_at(level)))

    def favourable(self, level: Expr) -> Expr:
        return self.at(level, self.way)

    def point_at(self, level: Expr) -> Sequence[Expr]:
        """Empty where there is none."""
        return () if level == 0 and self.greatest.is_endless else self.greatest.at(level).point

    def side(self, end: End) -> Side:
        """At all levels, also where no data allow a point."""
        side = self.greatest.side(End(self.way * end))
        side, constant = side if self.program.is_maximum else mirrored(side), self.program.constant
        if constant.is_crisp and constant.crisp == 0:
            return side
        pieces = []
        for start, top in common_ranges([side, constant.side(end)]):
            own = side.piece_at(top)
            if own.formula in INFINITIES:
                pieces.append(own._replace(start=start, end=top))
                continue
            terms = zip(own.part(start, top)[2:], constant.side(end).part(start, top)[2:])
            pieces.append(Piece(start, top, *(tidy(one + other) for one, other in terms)))
        return Side(tuple(pieces), end)

    def failure_at(self, level: Expr) -> str:
        """Why there is no optimum; empty if there is one."""
        found = self.greatest.at(level)
        where = f" at level {brief(level)}" if self.greatest.numbers else ""
        if found.value is S.Infinity:
            return (
                f"the program is unbounded{where}: the objective gets better without end along "
                f"{TEXT(found.direction)}"
            )
        if found.value is not S.NegativeInfinity:
            return ""
        rows = TEXT.few(found.rows, lambda i: self.program.names[i] or str(i + 1))
        return f"the program is infeasible{where}: the rows {', '.join(rows)} conflict"


class OptimalValue(FuzzySet, kind="OptimalValue"):
    """A cut at a number needs only crisp programs. Each side in α is found when it is asked for."""

    def __init__(self, ends: OptimalEnds) -> None:
        self.ends, self.parameters = ends, frozenset()

    def definition(self) -> tuple[object, ...]:
        return (self.ends.program,)

    @classmethod
    def from_definition(cls, *definition: Any) -> FuzzySet:
        return optimal_value(OptimalEnds(*definition))

    def cut_at(self, level: Expr) -> sp.Tuple:
        if level.free_symbols:
            return as_interval(at_level(formula, level) for formula in (self.lower, self.upper))
        if self.ends.favourable(level) == -self.ends.way * sp.oo:
            return S.EmptySet
        return as_interval(self.ends.at(level, end) for end in ENDS)

    @property
    def support(self) -> sp.Tuple:
        return self.cut_at(S.Zero)

    @cached_property
    def height(self) -> Expr:
        if self.ends.favourable(S.One) != -self.ends.way * sp.oo:
            return S.One
        pieces = self.ends.greatest.side(UPPER).pieces
        return next((piece.start for piece in pieces if piece.formula is S.NegativeInfinity), S.One)

    def side(self, way: End) -> Side:
        if self.height == 0:
            if not self.support:
                raise InputError(
                    f"{self.ends.failure_at(S.Zero)}, so there is no value; loosen or remove one of them"
                )
            return Side((Piece(S.Zero, S.Zero, *[way.of(self.support)] * 3),), way)
        *below, last = (
            piece for piece in self.ends.side(way).pieces if compare(piece.start, self.height) < 0
        )
        if last.end != self.height:
            last = (
                last._replace(end=self.height)
                if last.formula in INFINITIES
                else last.part(last.start, self.height)
            )
        return Side((*below, last), way)

    @cached_property
    def sides(self) -> tuple[Side, Side]:  # type: ignore[override]
        return self.side(LOWER), self.side(UPPER)

    @cached_property
    def lower(self) -> Expr:
        return self._formula(LOWER)

    @cached_property
    def upper(self) -> Expr:
        return self._formula(UPPER)

    def _formula(self, way: End) -> Expr:
        """An optimum may jump.

        At such a level it has the value of its own program, which may be neither limit.
        """
        pieces, cases = self.side(way).pieces, []
        if not self.ends.greatest.is_endless and _differ(own := self.ends.at(S.Zero, way), pieces[0].first):
            cases.append((own, applied(sp.Le, alpha, S.Zero)))
        for piece, following in zip(pieces, [*pieces[1:], None]):
            is_smooth = following is not None and not _differ(piece.last, following.first)
            own = piece.last if is_smooth and piece.last not in INFINITIES else self.ends.at(piece.end, way)
            if _differ(own, piece.last) or (own in INFINITIES and piece.formula != own):
                cases.append((piece.formula, applied(sp.Lt, alpha, piece.end)))
                if following is not None and not _differ(own, following.first):
                    continue
                piece = piece._replace(formula=own)
            cases.append((piece.formula, S.true if piece.end == 1 else applied(sp.Le, alpha, piece.end)))
        return first_that_holds(cases)

    @cached_property
    def has_cheap_formulas(self) -> bool:
        with suppress(FLSError), little_work():
            return bool(self.formulas())
        return False

    def __hash__(self) -> int:
        return super().__hash__() if self.cut_at(S.One) else 0


class OptimalNumber(OptimalValue, FuzzyNumber, kind="OptimalNumber"):
    @property
    def core(self) -> sp.Tuple:
        return self.cut_at(S.One)


def _differ(one: Expr, other: Expr) -> bool:
    return compare(one, other) != 0


def optimal_value(ends: OptimalEnds) -> FuzzySet:
    """If all data have an optimum at level 0, they have one at every level."""
    with suppress(FLSError), little_work():
        if not any(ends.at(S.Zero, end) in INFINITIES for end in (ends.way, ends.way.other)):
            return OptimalNumber(ends)
    return OptimalValue(ends)
