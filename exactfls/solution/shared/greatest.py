"""The greatest value of c·x over a system, where c, A and b may all be fuzzy: at a level, or in α.

Its upper end is that of the most favourable data, and its lower end that of the hardest. No point counts as
−∞.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache, partial
from math import inf
from typing import Literal, NamedTuple

import sympy as sp
from sympy import Expr, S

from ...errors import InputError, UnboundedError
from ...fuzzy import Coefficient, FuzzyNumber
from ...fuzzy.straightening import straightening_of
from ...geometry.polyhedra.moving import CrispProgram, MovingOptimum, MovingProgram, as_guard
from ...geometry.polyhedra.polyhedron import Polyhedron
from ...linalg import as_entry, coprime_integers, formula_of
from ...machinery import costs as work
from ...machinery.budget import Budget
from ...machinery.failures import remembers_failure
from ...machinery.progress import progress
from ...notation import point
from ...scalars import INFINITIES, UPPER, End, alpha, as_expr, as_fraction, brief, compare, tidy
from ...sides import Piece, Side, Span, by_level, common_ranges, limit_at
from ...sides.envelope import joined_spans, partition
from ...system import FuzzyLinearSystem, symbols_in
from .scenarios import Scenario, Scenarios

Wanted = Literal["value", "point", "prices"]
_SEARCH = (
    "the search through the signs, whose number doubles with each fuzzy equation or unknown of either sign,"
)


class Outcome(NamedTuple):
    """That of one scenario."""

    value: Expr
    scenario: Scenario
    point: Sequence[Expr] = ()
    #: By the rows of the scenario. With no point, they add up to a contradiction.
    multipliers: Mapping[int, Expr] = {}

    @property
    def rows(self) -> tuple[int, ...]:
        """Those of the system that have a multiplier."""
        sources = self.scenario.sources
        return tuple(sorted({sources[k] for k in self.multipliers if k < len(sources)}))

    @property
    def direction(self) -> sp.Tuple:
        """For a value without bound."""
        steps = solved(self.scenario._replace(program=self.scenario.program.best_direction())).point
        return point(
            map(as_expr, coprime_integers(steps).integers) if all(x.is_Rational for x in steps) else steps
        )


class Stretch(NamedTuple):
    """A range of levels on which one scenario and one basis hold."""

    start: Expr
    end: Expr
    optimum: MovingOptimum | float
    scenario: Scenario
    #: The same range in the level of the straightened numbers.
    straight: tuple[Expr, Expr]


def solved(scenario: Scenario) -> Outcome:
    """An irrational objective becomes one more row, with an unknown for its value."""
    rows, ends, costs, width = scenario.program
    weights = {j: weight for j, cost in costs.items() if (weight := as_entry(as_expr(cost))) != 0}
    if is_lifted := any(isinstance(weight, Expr) for weight in weights.values()):
        rows, ends, weights = [*rows, {**weights, width: -1}], [*ends, (S.Zero, S.Zero)], {width: 1}
    region = Polyhedron.of_formulas(rows, width + 1 if is_lifted else width, ends)
    if region.conflict is not None:
        return Outcome(-sp.oo, scenario, (), {k: formula_of(y) for k, y in region.conflict.items()})
    if (found := region.extreme(weights)) is None:
        return Outcome(sp.oo, scenario)
    multipliers = {k: formula_of(y) for k, y in found.multipliers.items()}
    return Outcome(formula_of(found.value), scenario, list(map(formula_of, found.point[:width])), multipliers)


class Greatest:
    def __init__(self, system: FuzzyLinearSystem, costs: Mapping[int, Coefficient]) -> None:
        if symbols := sorted(
            map(str, symbols_in(costs.values()).union(system.parameters, system.quantities))
        ):
            raise InputError(f"a linear program needs numbers; give a value to {symbols[0]} with subs")
        self._system, self._scenarios = system, Scenarios(system, costs)
        self.numbers = self._scenarios.numbers
        self.is_endless = any(number.support.has(*INFINITIES) for number in self.numbers)
        self._straightening = straightening_of(self.numbers)
        self._at = lru_cache(maxsize=64)(self._outcome)
        self._kept: dict[End, list[Stretch]] = {}

    def at(self, level: Expr, end: End = UPPER) -> Outcome:
        """At a number. Where no scenario has a point, it holds the conflicts of them all."""
        if level == 0 and self.is_endless:
            raise UnboundedError("an entry has an unbounded support; use a level above 0")
        return self._at(level, end) if self.numbers else self._at(S.One, UPPER)

    def _outcome(self, level: Expr, end: End) -> Outcome:
        budget, found = Budget(_SEARCH), []
        with progress("solving the program"):
            for scenario in self._scenarios.of(end, lambda number: number.cut_at(level).args):
                budget.spend(work.ROW_OF_A_PROBLEM + work.FORMULA * sum(map(len, scenario.program.rows)))
                found.append(solved(scenario))
                if found[-1].value == end * sp.oo:
                    return found[-1]
        best = found[0]
        for outcome in found[1:]:
            best = outcome if compare(outcome.value, best.value) == end else best
        if best.value is S.NegativeInfinity:
            rows = sorted({i for outcome in found for i in outcome.rows})
            return Outcome(
                best.value, best.scenario._replace(sources=rows), (), dict.fromkeys(range(len(rows)), S.One)
            )
        return best

    def value_at(self, level: Expr, end: End) -> Expr:
        return self.side(end).first if level == 0 and self.is_endless else self.at(level, end).value

    def price_list(self, scenario: Scenario, multipliers: Mapping[int, Expr]) -> list[Expr]:
        """The rate at which the value changes with each right side."""
        prices = [S.Zero] * self._system.shape[0]
        for k, i in enumerate(scenario.sources):
            prices[i] += multipliers.get(k, S.Zero)
        return prices

    @remembers_failure
    def _stretches(self, end: End) -> list[Stretch]:
        straight, level = cache(self._straightening.straightened), self._straightening.level
        budget, found = Budget("the work for formulas in alpha (values at numbers need less)"), []
        for start, top in common_ranges(side for number in self.numbers for side in straight(number).sides):

            def formulas(number: FuzzyNumber, top: Expr = top) -> Sequence[Expr]:
                sides = () if number.is_crisp else straight(number).sides
                return [side.piece_at(top).formula for side in sides] or [number.crisp] * 2

            moving = [(self._moving(one.program, budget), one) for one in self._scenarios.of(end, formulas)]
            for part in partition(start, top, partial(_choice, moving, end)):
                optimum, k = part.chosen
                found.append(
                    Stretch(level(part.start), level(part.end), optimum, moving[k][1], (part.start, part.end))
                )
        return found

    def stretches(self, end: End) -> list[Stretch]:
        if end not in self._kept:
            with progress("following the optimum through the levels"):
                self._kept[end] = self._stretches(end)
        return self._kept[end]

    def _moving(self, program: CrispProgram, budget: Budget) -> MovingProgram:
        """Straightened numbers without end hold 1/α, so then all data are multiplied by α."""
        budget.spend(work.ROW_OF_A_PROBLEM + work.FORMULA * sum(map(len, program.rows)))
        if self._straightening.is_endless:
            *rows, costs = (
                {j: alpha * as_expr(a) for j, a in row.items()} for row in (*program.rows, program.costs)
            )
            ends = [tuple(end if end in INFINITIES else alpha * end for end in pair) for pair in program.ends]
            program = CrispProgram(rows, ends, costs, program.width)
        try:
            return MovingProgram(program, budget)
        except ValueError:
            raise InputError(
                "formulas in alpha need rational entries whose sides are polynomials, or all of one shape; "
                "use a number for the level"
            ) from None

    def _formulas(self, stretch: Stretch, which: Wanted) -> list[Expr]:
        assert isinstance(stretch.optimum, MovingOptimum)
        primal, multipliers = stretch.optimum
        if which == "value":
            (found,) = primal._replace(tops=primal.tops[:1]).formulas(*stretch.straight)
            formulas = [found / alpha if self._straightening.is_endless else found]
        elif which == "point":
            formulas = primal._replace(tops=primal.tops[1:]).formulas(*stretch.straight)
        else:
            formulas = self.price_list(
                stretch.scenario, dict(enumerate(multipliers.formulas(*stretch.straight)))
            )
        return list(map(self._straightening.formula, formulas))

    def side(self, end: End) -> Side:
        """At all levels, also where it is infinite."""
        if not self.numbers:
            value = self.at(S.One).value
            return Side((Piece(S.Zero, S.One, value, value, value),), end)
        spans = []
        for one in self.stretches(end):
            formula = (
                as_expr(one.optimum) if isinstance(one.optimum, float) else self._formulas(one, "value")[0]
            )
            spans.append(Span(one.start, one.end, formula))
        return Side(tuple(map(_piece, joined_spans(spans))), end)

    def path(self, which: Wanted) -> sp.Tuple | None:
        """The point or the prices of the favourable end, with no value where there is no optimum."""
        parts: list[tuple[Expr, Sequence[Expr] | None]] = [
            (one.end, None if isinstance(one.optimum, float) else self._formulas(one, which))
            for one in self.stretches(UPPER)
        ]
        while parts and parts[-1][1] is None:
            parts.pop()
        size = len(parts[-1][1] or ()) if parts else 0
        columns = (
            [(top, formulas[k] if formulas else S.NaN) for top, formulas in parts] for k in range(size)
        )
        return point(map(by_level, columns)) if parts else None


def _piece(span: Span) -> Piece:
    start, end, formula = span
    if formula in INFINITIES:
        return Piece(start, end, formula, formula, formula)
    return Piece(start, end, formula, tidy(limit_at(formula, start, "+")), tidy(limit_at(formula, end, "-")))


def _choice(
    moving: Sequence[tuple[MovingProgram, Scenario]], end: End, sample: Expr
) -> tuple[tuple[MovingOptimum | float, int], list[sp.Poly]]:
    """The extreme optimum at a level with the number of its scenario, and what keeps it so."""
    level, found, guards = as_fraction(sample), [], []
    for k, (program, _) in enumerate(moving):
        optimum, own = program.near(level)
        if optimum == end * inf:
            return (optimum, 0), list(map(as_guard, own))
        guards += own
        found += [(optimum, k)] if isinstance(optimum, MovingOptimum) else []
    if not found:
        return (-end * inf, 0), list(map(as_guard, guards))
    best, k = max(found, key=lambda pair: end * pair[0].value_at(level))
    return (best, k), list(map(as_guard, [*guards, *(best.lead_over(other) for other, _ in found)]))


def opposite(costs: Mapping[int, Coefficient]) -> dict[int, Coefficient]:
    return {j: -cost for j, cost in costs.items()}


def mirrored(side: Side) -> Side:
    """That of the negative."""
    return Side(
        tuple(Piece(start, end, *(-x for x in values)) for start, end, *values in side.pieces), side.way.other
    )


def range_side(system: FuzzyLinearSystem, costs: Mapping[int, Coefficient], way: End) -> Side:
    """One side of the fuzzy number that c·x ranges over, as far as the system has points.

    A side takes its limit at the end of each piece, which a bound need not do where a coefficient reaches 0.
    """
    greatest = Greatest(system, costs if way is UPPER else opposite(costs))
    pieces = [piece for piece in greatest.side(UPPER).pieces if piece.formula is not S.NegativeInfinity]
    if not pieces:
        value = greatest.value_at(S.Zero, UPPER)
        if value is S.NegativeInfinity:
            raise InputError("no point solves the system at any level; widen or remove a row")
        pieces = [Piece(S.Zero, S.Zero, value, value, value)]
    for level, limit in [(S.Zero, pieces[0].first), *((piece.end, piece.last) for piece in pieces)]:
        own = greatest.value_at(level, UPPER)
        if own is not S.NegativeInfinity and compare(own, limit) != 0:
            raise InputError(
                f"a bound jumps at level {brief(level)}, so it has no side; use a number for the level"
            )
    if pieces[0].first in INFINITIES and pieces[0].formula not in INFINITIES:
        pieces.insert(0, Piece(S.Zero, S.Zero, S.Infinity, S.Infinity, S.Infinity))
    side = Side(tuple(pieces), UPPER)
    return side if way is UPPER else mirrored(side)
