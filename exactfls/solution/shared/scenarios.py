"""The crisp programs among whose optima is each end of the greatest value of c·x.

The favourable end is the greatest over the orthants, in each of which the signs pick the widest data (Oettli
and Prager). The other end takes the hardest data. There an unknown of either sign is split into two that are
not negative, and each fuzzy equation is tried at both its extremes (Rohn; Hladík).
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ...fuzzy import Coefficient, FuzzyNumber
from ...fuzzy.one_sided import AT_MOST, limit_and_direction
from ...geometry.polyhedra.moving import CrispProgram
from ...linalg import Entry
from ...scalars import ENDS, LOWER, UPPER, End, as_expr, sign
from ...system import FuzzyLinearSystem

#: The two ends of a fuzzy number at a level, or as formulas.
EndsOf = Callable[[FuzzyNumber], Sequence[Expr]]
_EITHER = 0


class Scenario(NamedTuple):
    program: CrispProgram
    #: For each of its first rows, the row of the system that it comes from.
    sources: Sequence[int]


class Scenarios:
    def __init__(self, system: FuzzyLinearSystem, costs: Mapping[int, Coefficient]) -> None:
        self._system, self._costs, self._width = system, costs, system.shape[1]
        rows = (costs, *system.fuzzy_rows.values())
        wide = {j for row in rows for j, entry in row.items() if isinstance(entry, FuzzyNumber)}
        self._known = _known_signs(system) if wide else {}
        self._open = sorted(wide - self._known.keys())
        self._limits = list(map(limit_and_direction, system.b))

    @property
    def numbers(self) -> list[FuzzyNumber]:
        """All that are not crisp."""
        rows = (self._costs, *self._system.fuzzy_rows.values())
        entries = [*(entry for row in rows for entry in row.values()), *(limit for limit, _ in self._limits)]
        return [entry for entry in entries if isinstance(entry, FuzzyNumber) and not entry.is_crisp]

    def of(self, end: End, ends_of: EndsOf) -> Iterator[Scenario]:
        if end is UPPER:
            for signs in itertools.product((1, -1), repeat=len(self._open)):
                yield self._widest(self._known | dict(zip(self._open, signs)), ends_of)
            return
        fuzzy_rows = self._system.fuzzy_rows
        equations = [
            i
            for i, (limit, sense) in enumerate(self._limits)
            if not sense and (i in fuzzy_rows or not limit.is_crisp)
        ]
        for ways in itertools.product(ENDS, repeat=len(equations)):
            yield self._hardest(dict(zip(equations, ways)), ends_of)

    def _extreme(
        self, row: Mapping[int, Coefficient], way: End, signs: Mapping[int, int], ends_of: EndsOf
    ) -> dict[int, Entry]:
        """The weights that make a sum least or greatest. The negative part of a split unknown comes last."""
        found: dict[int, Entry] = {}
        for j, entry in row.items():
            ends = ends_of(entry) if isinstance(entry, FuzzyNumber) else (entry, entry)
            found[j] = (way.other if signs.get(j) == -1 else way).of(ends)
            if signs.get(j) == _EITHER:
                found[self._width + self._open.index(j)] = -way.other.of(ends)
        return found

    def _widest(self, signs: Mapping[int, int], ends_of: EndsOf) -> Scenario:
        rows: list[tuple[int, Mapping[int, Entry], Expr, Expr]] = []
        for i, (limit, sense) in enumerate(self._limits):
            low, high = ends_of(limit)
            low, high = (-sp.oo if sense < 0 else low), (sp.oo if sense > 0 else high)
            if i not in self._system.fuzzy_rows:
                rows.append((i, self._system.matrix.rows[i], low, high))
                continue
            least, most = (self._extreme(self._system.coefficients(i), way, signs, ends_of) for way in ENDS)
            if sense <= 0:
                rows.append((i, least, -sp.oo, high))
            if sense >= 0:
                rows.append((i, most, low, sp.oo))
        costs = self._extreme(self._costs, UPPER, signs, ends_of)
        return _scenario(rows, {j: signs[j] for j in self._open}, costs, self._width)

    def _hardest(self, ways: Mapping[int, End], ends_of: EndsOf) -> Scenario:
        signs, width = self._known | dict.fromkeys(self._open, _EITHER), self._width + len(self._open)
        rows: list[tuple[int, Mapping[int, Entry], Expr, Expr]] = []
        for i, (limit, sense) in enumerate(self._limits):
            way = ways.get(i, UPPER if sense == AT_MOST else LOWER)
            row, end = (
                self._extreme(self._system.coefficients(i), way, signs, ends_of),
                way.other.of(ends_of(limit)),
            )
            rows.append((i, row, -sp.oo if sense < 0 else end, sp.oo if sense > 0 else end))
        parts = dict.fromkeys((*self._open, *range(self._width, width)), 1)
        return _scenario(rows, parts, self._extreme(self._costs, LOWER, signs, ends_of), width)


def _scenario(
    rows: Sequence[tuple[int, Mapping[int, Entry], Expr, Expr]],
    signs: Mapping[int, int],
    costs: Mapping[int, Entry],
    width: int,
) -> Scenario:
    weights = [*(row for _, row, _, _ in rows), *({j: way} for j, way in signs.items())]
    ends = [*((low, high) for _, _, low, high in rows), *[(sp.S.Zero, sp.oo)] * len(signs)]
    return Scenario(CrispProgram(weights, ends, costs, width), [i for i, *_ in rows])


def _known_signs(system: FuzzyLinearSystem) -> dict[int, int]:
    """Those that a row with one crisp coefficient gives to its unknown, at every level."""
    known = {}
    for i, (row, number) in enumerate(zip(system.matrix.rows, system.b)):
        if len(row) == 1 and i not in system.fuzzy_rows:
            ((j, weight),), (low, high) = row.items(), number.support
            if sign(low) >= 0 or sign(high) <= 0:
                known[j] = sign(as_expr(weight)) * (1 if sign(low) >= 0 else -1)
    return known
