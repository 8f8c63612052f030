"""Solutions under the exact product, which are Buckley and Qu's classical solutions.

Their supports and cores solve the system under the corners product, so the search finds those. From there
each is followed through the levels. While the same ends make each product, the ends of the unknowns solve a
linear system, and are quotients of polynomials in the level.

A side could jump only where the solution of one level is not isolated. Then one of those systems is singular,
and the solutions are not listed.
"""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple, cast

import sympy as sp
from sympy import Expr, S
from sympy.polys.matrices import DomainMatrix

from ...errors import InputError
from ...fuzzy.number import FuzzyNumber, from_sides
from ...geometry.polyhedra.convex_set import Point
from ...machinery import costs
from ...machinery.budget import Budget
from ...scalars import ENDS, LOWER, End, alpha, as_expr, as_fraction, brief, compare, sign, tidy
from ...sides import Piece, Side, Span, at_level, between, in_order
from ...sides.envelope import in_lowest_terms, joined_spans
from ...sides.norms import sign_changes
from .cones import possible_edges
from .problem import Four, Problem

_FIELD = sp.QQ.frac_field(alpha)


class _Product(NamedTuple):
    """An end of a coefficient, times the lower end (0) or the upper end (1) of its unknown."""

    coefficient: Expr
    end: int


#: For each factor of one unknown, the least product and the greatest.
Pattern = tuple[tuple[_Product, _Product], ...]
#: The two ends of each unknown in turn.
AllEnds = tuple[Expr, ...]


class _Stretch(NamedTuple):
    start: Expr
    end: Expr
    formulas: AllEnds


class _Solved(NamedTuple):
    #: None if the equations contradict each other at all but a few levels.
    formulas: AllEnds | None
    #: It is 0 where the matrix loses its rank.
    gram: Expr


def cannot_be_listed(why: str) -> InputError:
    return InputError(f'the solutions under the exact product cannot be listed: {why}; use product="corners"')


def _sides(corners: Four) -> tuple[Expr, Expr]:
    a, b, c, d = map(as_expr, corners)
    return a + (b - a) * alpha, d + (c - d) * alpha


class Continuation:
    """All solutions that have given supports and cores."""

    def __init__(self, problem: Problem, corners: Point, names: Sequence[str], budget: Budget) -> None:
        self._problem, self._names, self._budget = problem, names, budget
        self._coefficients = [[_sides(factor.corners) for factor in factors] for factors in problem.factors]
        self._supports = tuple(as_expr(x) for k, x in enumerate(corners) if k % 4 in (0, 3))
        self._cores = tuple(as_expr(x) for k, x in enumerate(corners) if k % 4 in (1, 2))
        self._breaks = in_order([S.One, *self._changes_of_the_cones()])
        self._solved = cache(self._solve)
        #: Why a way through the levels has ended.
        self.reason = ""

    def _changes_of_the_cones(self) -> Iterator[Expr]:
        for cuts in self._coefficients:
            across = [(a, c) for a, c in cuts if at_level(a, S.Zero) < 0 < at_level(c, S.Zero)]
            switches = [end for cut in cuts for end in cut]
            for (a, c), (p, q) in itertools.combinations_with_replacement(across, 2):
                switches += [a * q - c * p, a * p - c * q]
            for switch in filter(None, map(sp.expand, switches)):
                yield from sign_changes(switch, S.Zero, S.One)

    def solutions(self) -> list[tuple[FuzzyNumber, ...]]:
        """In a dual system, a side could also jump from one cone to another."""
        is_dual = any(factor.side < 0 for factors in self._problem.factors for factor in factors)
        for name, low, high in zip(self._names, self._supports[::2], self._supports[1::2]):
            if is_dual and low < 0 < high:
                raise cannot_be_listed(f"the system is dual, and {name} may have either sign")
        return [_numbers(way) for way in self._ways_from(S.Zero, self._supports)]

    def _ways_from(self, level: Expr, ends: AllEnds) -> Iterator[list[_Stretch]]:
        """Each way on from these ends to the cores."""
        if level == 1:
            yield from [[]] if ends == self._cores else []
            return
        for stretch in self._stretches(level, ends):
            reached = tuple(tidy(at_level(formula, stretch.end)) for formula in stretch.formulas)
            yield from ([stretch, *rest] for rest in self._ways_from(stretch.end, reached))

    def _stretches(self, level: Expr, ends: AllEnds) -> list[_Stretch]:
        """The formulas that go on from these ends, each as far as nothing changes."""
        top = next(one for one in self._breaks if compare(one, level) > 0)
        choices = (self._patterns(j, between(level, top), level, ends) for j in range(len(self._names)))
        solved = {patterns: self._solved(patterns) for patterns in itertools.product(*choices)}
        grams = [gram for _, gram in solved.values()]
        if level != 0 and any(sign(at_level(gram, level)) == 0 for gram in grams):
            raise cannot_be_listed(f"level {brief(level)} may have infinitely many")
        found = {}
        for patterns, (formulas, _) in solved.items():
            if formulas is None or not all(_starts_at(*pair, level) for pair in zip(formulas, ends)):
                continue
            guards, end = self._guards(patterns, formulas), top
            for guard in (guard for guard in (*grams, *guards) if guard.has(alpha)):
                self._budget.spend(costs.POLYNOMIAL)
                end = next(iter(sign_changes(guard, level, end)), end)
            broken = [why for guard, why in guards.items() if at_level(guard, between(level, end)) < 0]
            if broken:
                self.reason = max(broken) or self.reason
            else:
                found[formulas] = _Stretch(level, end, formulas)
        return list(found.values())

    def _patterns(self, j: int, sample: Expr, level: Expr, ends: AllEnds) -> list[Pattern]:
        """Those of the cones at a sample, which hold for the ends at the level."""
        cuts = [
            (as_fraction(at_level(a, sample)), as_fraction(at_level(c, sample)))
            for a, c in self._coefficients[j]
        ]
        found = []
        for first, second in itertools.pairwise(possible_edges(cuts)):
            inside = first.low + second.low, first.high + second.high
            pattern = []
            for formulas, values in zip(self._coefficients[j], cuts):
                sizes = {
                    _Product(a, k): value * inside[k] for a, value in zip(formulas, values) for k in (0, 1)
                }
                pattern.append((min(sizes, key=sizes.__getitem__), max(sizes, key=sizes.__getitem__)))
            found.append(tuple(pattern))
        return [
            pattern
            for pattern in dict.fromkeys(found)
            if all(sign(at_level(lead, level)) >= 0 for lead in self._leads(j, pattern, ends))
        ]

    def _leads(self, j: int, pattern: Pattern, ends: AllEnds) -> Iterator[Expr]:
        """None is negative if the pattern has the least and the greatest products."""
        own = ends[2 * j : 2 * j + 2]
        for cut, (least, most) in zip(self._coefficients[j], pattern):
            for product in {a * end for a in cut for end in own}:
                yield product - least.coefficient * own[least.end]
                yield most.coefficient * own[most.end] - product

    def _guards(self, patterns: Sequence[Pattern], formulas: AllEnds) -> dict[Expr, str]:
        """Formulas that must not be negative, and what it means if one is."""
        guards = {lead: "" for j, one in enumerate(patterns) for lead in self._leads(j, one, formulas)}
        for k, (formula, core) in enumerate(zip(formulas, self._cores)):
            way = ENDS[k % 2]
            why = "the lower side of {} would fall" if way is LOWER else "the upper side of {} would rise"
            guards[-way * formula.diff(alpha)] = guards[way * (formula - core)] = why.format(
                self._names[k // 2]
            )
        return {_FIELD.to_sympy(_FIELD.from_sympy(guard)): why for guard, why in guards.items()}

    def _solve(self, patterns: Sequence[Pattern]) -> _Solved:
        """An end that is the same in the support and in the core is constant."""
        size = len(self._cores)
        rows = [[*[S.Zero] * size, end] for target in self._problem.targets for end in _sides(target)]
        for j, (factors, pattern) in enumerate(zip(self._problem.factors, patterns)):
            for factor, products in zip(factors, pattern):
                for row, (coefficient, end) in zip(rows[2 * factor.equation :], products):
                    row[2 * j + end] += factor.side * coefficient
        for k, (support, core) in enumerate(zip(self._supports, self._cores)):
            rows += [[*sp.eye(size)[k, :], core]] if support == core else []
        self._budget.spend(costs.POLYNOMIAL * len(rows) * size**2)
        ring = _FIELD.get_ring()
        both = DomainMatrix([list(map(ring.from_sympy, row)) for row in rows], (len(rows), size + 1), ring)
        reduced, denominator, pivots = both.rref_den()
        if size not in pivots and len(pivots) < size:
            raise cannot_be_listed("a level may have infinitely many")
        matrix = both[:, :size]
        gram = ring.to_sympy((matrix if len(rows) == size else matrix.transpose() * matrix).det())
        if size in pivots:
            return _Solved(None, gram)
        tops = reduced.to_Matrix()[:size, size]
        return _Solved(tuple(sp.cancel(top / ring.to_sympy(denominator)) for top in tops), gram)


def _starts_at(formula: Expr, value: Expr, level: Expr) -> bool:
    top, bottom = (at_level(part, level) for part in formula.as_numer_denom())
    return sign(bottom) != 0 and sign(top - value * bottom) == 0


def _numbers(way: Sequence[_Stretch]) -> tuple[FuzzyNumber, ...]:
    def side(k: int, end: End) -> Side:
        pieces = []
        for low, high, formula in joined_spans(Span(one.start, one.end, one.formulas[k]) for one in way):
            first, last = (tidy(at_level(formula, level)) for level in (low, high))
            pieces.append(Piece(low, high, in_lowest_terms(formula, low, high), first, last))
        return Side.joined(pieces, end)

    pairs = range(0, len(way[0].formulas), 2)
    return tuple(cast(FuzzyNumber, from_sides(*map(side, (k, k + 1), ENDS))) for k in pairs)
