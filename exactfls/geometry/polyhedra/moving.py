"""Linear programs whose costs, coefficients and ends are all polynomials in the level.

The program is solved at one level. The rows that hold its optimum are then solved in α, for the point and for
the multipliers. Those formulas stay optimal until a slack, a multiplier or the determinant passes 0. That a
program has no point, or no bound, follows in the same way from another program that always has an optimum.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import inf
from typing import Any, NamedTuple, TypeAlias

import sympy as sp
from sympy import Expr
from sympy.polys.matrices import DomainMatrix

from ...linalg import Entry, Number, ScaledRows, common_denominator, system_for
from ...linalg.matrix import transposed
from ...machinery import costs
from ...machinery.budget import Budget
from ...machinery.keeping import cached_property
from ...scalars import ENDS, INFINITIES, alpha
from ...sides import ROOT_VARIABLE
from ...sides.envelope import Quotient
from .polyhedron import Extreme, Polyhedron

_DOMAIN = sp.QQ[alpha]
_RING = _DOMAIN.ring
#: An element of that ring.
InAlpha: TypeAlias = Any


class CrispProgram(NamedTuple):
    """The greatest costs·x with each row between its ends."""

    rows: Sequence[Mapping[int, Entry]]
    ends: Sequence[tuple[Expr, Expr]]
    costs: Mapping[int, Entry]
    width: int

    def least_violation(self) -> CrispProgram:
        """Each end gives way by one more unknown. Its optimum is 0 just if this program has a point."""
        rows: list[Mapping[int, Entry]] = [{self.width: 1}]
        ends = [(sp.S.Zero, sp.oo)]
        for row, (low, high) in zip(self.rows, self.ends):
            for way, end in zip(ENDS, (low, high)):
                if end not in INFINITIES:
                    rows.append({**row, self.width: -way})
                    ends.append((-sp.oo, end) if way > 0 else (end, sp.oo))
        return CrispProgram(rows, ends, {self.width: -1}, self.width + 1)

    def best_direction(self) -> CrispProgram:
        """In which a point can go on for ever. Its optimum is above 0 just if this program has no bound."""
        cone = [tuple(end if end in INFINITIES else sp.S.Zero for end in ends) for ends in self.ends]
        box = [(sp.S.NegativeOne, sp.S.One)] * self.width
        rows = [*self.rows, *({j: 1} for j in range(self.width))]
        return CrispProgram(rows, [*cone, *box], self.costs, self.width)


class Quotients(NamedTuple):
    """Over one denominator."""

    tops: tuple[InAlpha, ...]
    bottom: InAlpha

    def formulas(self, start: Expr, end: Expr) -> list[Expr]:
        if self.bottom == 1:
            return [top.as_expr() for top in self.tops]
        return [Quotient(as_guard(top), as_guard(self.bottom)).formula(start, end) for top in self.tops]


class MovingOptimum(NamedTuple):
    #: The value, and then the unknowns.
    primal: Quotients
    #: One for each row.
    multipliers: Quotients

    def value_at(self, level: Fraction) -> Fraction:
        return _at(self.primal.tops[0], level) / _at(self.primal.bottom, level)

    def lead_over(self, other: MovingOptimum) -> InAlpha:
        return self.primal.tops[0] * other.primal.bottom - other.primal.tops[0] * self.primal.bottom


class _Active(NamedTuple):
    """One of the equations that give the optimum."""

    row: Mapping[int, InAlpha]
    right: InAlpha
    #: None if it only pins down an unknown that is free to move.
    source: int | None


def as_guard(polynomial: InAlpha) -> sp.Poly:
    return sp.Poly.from_dict(dict(polynomial) or {(0,): 0}, ROOT_VARIABLE, domain=sp.QQ)


def _in_alpha(entry: Entry) -> InAlpha:
    """``ValueError`` unless it is a polynomial with rational coefficients."""
    if isinstance(entry, Expr) and not entry.is_Rational:
        return _RING.from_expr(sp.expand(entry))
    return _RING(sp.QQ(entry.numerator, entry.denominator))


def _fraction(number: Number) -> Fraction:
    return Fraction(int(number.numerator), int(number.denominator))


def _at(polynomial: InAlpha, level: Fraction) -> Fraction:
    return sum((_fraction(weight) * level**power for (power,), weight in polynomial.items()), Fraction(0))


def _dot(row: Mapping[int, InAlpha], vector: Sequence[InAlpha]) -> InAlpha:
    return sum((weight * vector[j] for j, weight in row.items() if vector[j]), _RING.zero)


class MovingProgram:
    """For one thread, and one question."""

    def __init__(self, program: CrispProgram, budget: Budget) -> None:
        self._program, self._width, self._budget = program, program.width, budget
        self._rows = [{j: weight for j, a in row.items() if (weight := _in_alpha(a))} for row in program.rows]
        self._ends = [
            [None if end in INFINITIES else _in_alpha(end) for end in ends] for ends in program.ends
        ]
        self._costs = {j: _in_alpha(cost) for j, cost in program.costs.items()}
        self._is_still = all(weight.is_ground for row in self._rows for weight in row.values())
        self._last: Polyhedron | None = None

    @cached_property
    def _violation(self) -> MovingProgram:
        return MovingProgram(self._program.least_violation(), self._budget)

    @cached_property
    def _direction(self) -> MovingProgram:
        return MovingProgram(self._program.best_direction(), self._budget)

    def near(self, level: Fraction) -> tuple[MovingOptimum | float, list[InAlpha]]:
        """The optimum, −∞ for no point or ∞ for no bound; and polynomials whose signs keep it so."""
        self._budget.spend(costs.ENTRY * (sum(map(len, self._rows)) + self._width))
        region = self._region(level)
        if region.conflict is not None:
            return -inf, self._violation.guards_of_its_sign(level)
        extreme = region.extreme({j: cost for j, c in self._costs.items() if (cost := _at(c, level))})
        if extreme is None:
            return inf, self._violation.guards_of_its_sign(level) + self._direction.guards_of_its_sign(level)
        return self._followed(self._active(extreme, level), level)

    def guards_of_its_sign(self, level: Fraction) -> list[InAlpha]:
        optimum, guards = self.near(level)
        assert isinstance(optimum, MovingOptimum)
        return [*guards, optimum.primal.tops[0]]

    def _region(self, level: Fraction) -> Polyhedron:
        like = self._last if self._is_still else None
        rows = ({j: value for j, a in row.items() if (value := _at(a, level))} for row in self._rows)
        ends = [
            (-inf if low is None else _at(low, level), inf if high is None else _at(high, level))
            for low, high in self._ends
        ]
        self._last = Polyhedron(like.rows if like else ScaledRows(rows, self._width), ends, like=like)
        return self._last

    def _active(self, extreme: Extreme, level: Fraction) -> list[_Active]:
        """One for each variable that is not basic. An unknown rests on a row that holds no other."""
        x, weights = extreme.point, extreme.optimum.multipliers

        def on(i: int) -> _Active | None:
            value = sum(_at(a, level) * x[j] for j, a in self._rows[i].items())
            met = (end for end in self._ends[i] if end is not None and _at(end, level) == value)
            return next((_Active(self._rows[i], end, i) for end in met), None)

        lone = (i for i, row in enumerate(extreme.rows.rows) if len(row) == 1)
        by_unknown = {
            min(extreme.rows.rows[i]): one for i in sorted(lone, key=weights.__contains__) if (one := on(i))
        }
        found = []
        for v in extreme.optimum.resting:
            row = {v: _RING.one} if v < self._width else self._rows[v - self._width]
            met = by_unknown.get(v) if v < self._width else on(v - self._width)
            found.append(
                met or _Active(row, _in_alpha(sum(_at(a, level) * x[j] for j, a in row.items())), None)
            )
        return found

    def _followed(self, active: Sequence[_Active], level: Fraction) -> tuple[MovingOptimum, list[InAlpha]]:
        rows, weights = (
            [dict(one.row) for one in active],
            [self._costs.get(j, _RING.zero) for j in range(self._width)],
        )
        x, y = self._solved(rows, [one.right for one in active], weights)
        guards = [x.bottom, y.bottom]
        for row, ends in zip(self._rows, self._ends):
            value = _dot(row, x.tops)
            guards += [end * x.bottom - value for end in ends if end is not None]
        multipliers = [_RING.zero] * len(self._rows)
        for one, multiplier in zip(active, y.tops):
            if one.source is not None:
                multipliers[one.source] = multiplier
            if one.source is None or len(set(self._program.ends[one.source])) > 1:
                guards.append(multiplier)
        primal = Quotients((_dot(self._costs, x.tops), *x.tops), x.bottom)
        return MovingOptimum(primal, Quotients(tuple(multipliers), y.bottom)), _nearest(guards, level)

    def _solved(
        self, rows: list[dict[int, InAlpha]], right: Sequence[InAlpha], weights: Sequence[InAlpha]
    ) -> tuple[Quotients, Quotients]:
        """rows·x = right and y·rows = weights. A matrix that stays still is solved once for each power."""
        size = len(rows)
        if not all(a.is_ground for row in rows for a in row.values()):
            self._budget.spend(costs.OPERATION * sum(len(row) > 1 for row in rows) ** 4)
            return _by_elimination(rows, right), _by_elimination(transposed(rows, size), weights)
        cleared = [common_denominator(a.LC for a in row.values()) for row in rows]
        system = system_for([dict(zip(row, one.numerators)) for row, one in zip(rows, cleared)], size)

        def by_powers(vector: Sequence[InAlpha], *, of_transpose: bool) -> list[InAlpha]:
            found = [_RING.zero] * size
            for power in {power for entry in vector for power in entry}:
                whole, scale = common_denominator(entry.get(power, 0) for entry in vector)
                tops, bottom = system.solve(whole, of_transpose)
                found = [one + _RING({power: sp.QQ(top, bottom * scale)}) for one, top in zip(found, tops)]
            return found

        x = by_powers([entry * one.denominator for entry, one in zip(right, cleared)], of_transpose=False)
        y = (entry * one.denominator for entry, one in zip(by_powers(weights, of_transpose=True), cleared))
        return Quotients(tuple(x), _RING.one), Quotients(tuple(y), _RING.one)


def _by_elimination(rows: Sequence[dict[int, InAlpha]], right: Sequence[InAlpha]) -> Quotients:
    size = len(rows)
    column = DomainMatrix({i: {0: entry} for i, entry in enumerate(right) if entry}, (size, 1), _DOMAIN)
    tops, bottom = DomainMatrix(dict(enumerate(rows)), (size, size), _DOMAIN).solve_den(column)
    return Quotients(tuple(top.quo_ground(bottom.LC) for (top,) in tops.to_list()), bottom.monic())


def _nearest(guards: Iterable[InAlpha], level: Fraction) -> list[InAlpha]:
    """Of the many that are straight, only the nearest on each side of the level counts."""
    curved, by_root = [], {}
    for guard in guards:
        if guard.degree() == 1:
            by_root[-_fraction(guard.get((0,), 0)) / _fraction(guard.LC)] = guard
        elif guard.degree() > 1:
            curved.append(guard)
    below, above = [root for root in by_root if root <= level], [root for root in by_root if root > level]
    return [*curved, *(by_root[pick(roots)] for pick, roots in ((max, below), (min, above)) if roots)]
