"""The points with lower ≤ A·x ≤ upper. Its numbers may be irrational, but then it lists no vertices."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from fractions import Fraction
from itertools import chain
from operator import mul
from typing import NamedTuple, cast

from sympy import Expr

from ...errors import UnboundedError
from ...linalg import (
    Entry,
    Exact,
    FieldElement,
    LinearProgram,
    Multipliers,
    Number,
    Optimum,
    OrderedField,
    Proposals,
    Ray,
    RowEnds,
    ScaledRows,
    coprime_integers,
    dense_rows,
    divided,
    scaled_row,
    sparse_row,
)
from ...linalg.integers import backend
from ...machinery.budget import Budget
from ...machinery.keeping import cached_property
from ...scalars import ENDS
from . import enumeration
from .polygon import Planar, polygon_from_support

Vector = Sequence[Number]  # Of rationals.
#: Rational weights, for all unknowns or by the position of some.
Objective = Sequence[Exact] | Mapping[int, Exact]
_COSTLY = 10_000  # In steps of work.
_MOST_KEPT = 60


class Constraint(NamedTuple):
    """normal·z ≤ bound."""

    normal: Vector
    bound: Number


def dot(left: Vector, right: Vector) -> Fraction:
    return Fraction(sum(map(mul, left, right)))


class Extreme(NamedTuple):
    """The greatest value of an objective, where it is reached, and why there is no greater one."""

    optimum: Optimum
    #: What the rows, the ends and the objective were multiplied by.
    rows: ScaledRows
    unit: int
    factor: Exact

    @property
    def value(self) -> Number:
        return divided(self.optimum.bound, self.optimum.scale * self.unit * self.factor)

    @property
    def point(self) -> list[Number]:
        return [self.optimum.vertex.coordinate(j, self.unit) for j in range(self.rows.width)]

    @property
    def multipliers(self) -> Multipliers:
        """They add the rows up to the objective."""
        divisor, factors = self.optimum.scale * self.factor, self.rows.factors
        return {i: divided(weight * factors[i], divisor) for i, weight in self.optimum.multipliers.items()}


class _TooSlowError(Exception):
    """Exact pivots have cost more than a proposal would."""


class _Trial(Budget):
    def __init__(self, budget: Budget, allowed: int) -> None:
        super().__init__(budget.what)
        self._budget, self._allowed = budget, allowed

    def spend(self, steps: int) -> None:
        self._budget.spend(steps)
        self.spent += steps
        if self.spent > self._allowed:
            raise _TooSlowError


class Polyhedron:
    """The true ends are ``ends`` over ``unit``. Each objective starts where another has ended.

    The first starts from the basis of a polyhedron ``like`` it. A program is lent to one thread, and is not
    taken back after an interrupted pivot. Once exact pivots have proved slow, floats lead the way.
    """

    def __init__(
        self,
        rows: ScaledRows,
        ends: Sequence[RowEnds],
        budget: Budget | None = None,
        like: Polyhedron | None = None,
        unit: int = 1,
    ) -> None:
        self.rows, self.width, self.budget = rows, rows.width, budget
        self._ends, scale = rows.scaled_ends(ends)
        self._unit = unit * scale
        is_rational = rows.work_of_a_proposal and FieldElement not in map(type, chain(*self._ends))
        self._allowed = rows.work_of_a_proposal if is_rational else None
        self._idle: list[LinearProgram] = []
        self._is_costly = False
        self.is_led: bool = bool(self._allowed and like and like.is_led)
        found = self._conflict(like)
        #: Multipliers that add the rows up to 0 ≤ a negative number. None if there is a point.
        self.conflict = None if found is None else {i: w * rows.factors[i] for i, w in found.items()}

    def _conflict(self, like: Polyhedron | None) -> Multipliers | None:
        if not self.is_led:
            with suppress(_TooSlowError):
                program = like.spare_program() if like else LinearProgram(self.rows.rows, self.width)
                found = program.place(self._ends, self._trial_budget())
                self._idle.append(program)
                return found
        self.is_led = True
        program, proposals = self._leader
        if (basis := proposals.basis_for({})) is not None and program.optimum_at(basis, {}):
            return None
        return program.copy().place(self._ends, self._budget(), basis)

    def _trial_budget(self) -> Budget:
        return _Trial(self._budget(), self._allowed) if self._allowed else self._budget()

    @cached_property
    def _leader(self) -> tuple[LinearProgram, Proposals]:
        """That program is never pivoted."""
        program = LinearProgram(self.rows.rows, self.width)
        return program, program.proposals(self._ends, self._unit)

    def _proposed(self, weights: dict[int, Exact], *, afresh: bool = False) -> Optimum | Ray:
        program, proposals = self._leader
        budget = self._budget()
        budget.spend(self._allowed or 0)
        proposals = program.proposals(self._ends, self._unit) if afresh else proposals
        basis = proposals.basis_for(cast(dict[int, int], weights))
        if basis is not None and (found := program.optimum_at(basis, weights)):
            return found
        program = self._take_program(weights) if self._idle and not afresh else program.copy()
        program.place(self._ends, budget, basis)
        pivoted = program.maximize(weights, budget)
        self._idle.append(program)
        return pivoted

    @classmethod
    def of_formulas(
        cls, rows: Sequence[Mapping[int, Entry]], width: int, ends: Sequence[Sequence[Expr]]
    ) -> Polyhedron:
        formulas = [x for values in (*(row.values() for row in rows), *ends) for x in values]
        field = OrderedField(x for x in formulas if isinstance(x, Expr))
        exact = ({j: weight for j, entry in row.items() if (weight := field.number(entry))} for row in rows)
        return cls(ScaledRows(exact, width), [(field.bound(low), field.bound(high)) for low, high in ends])

    @classmethod
    def of_constraints(
        cls, constraints: Iterable[tuple[Vector, Number]], width: int, budget: Budget | None = None
    ) -> Polyhedron:
        """Neighbours with opposite normals share a row."""
        rows: list[dict[int, Exact]] = []
        ends: list[RowEnds] = []
        for normal, bound in constraints:
            row = sparse_row(normal)
            low, high = ends[-1] if ends else (0, 0)
            if isinstance(low, float) and _are_opposite(rows[-1], row) and -bound <= high:
                ends[-1] = -bound, high
            else:
                rows.append(row)
                ends.append((-math.inf, bound))
        return cls(ScaledRows(rows, width), ends, budget)

    def charged_to(self, budget: Budget | None) -> Polyhedron:
        """The same polyhedron and programs, for a later search."""
        other = copy(self)
        other.budget = budget
        return other

    def _budget(self) -> Budget:
        return self.budget or Budget("the size of a linear program")

    def _take_program(self, objective: dict[int, Exact]) -> LinearProgram:
        """The idle one whose point is best."""
        while idle := self._idle[::-1]:
            best = idle[0] if len(idle) == 1 else max(idle, key=lambda one: one.value_of(objective))
            with suppress(ValueError):  # Another thread may have taken it.
                self._idle.remove(best)
                return best
        return self._unused_program.copy()

    @cached_property
    def _unused_program(self) -> LinearProgram:
        program = LinearProgram(self.rows.rows, self.width)
        program.place(self._ends, self._budget())
        return program

    def spare_program(self) -> LinearProgram:
        """A copy of the one that was used last."""
        program = self._take_program({})
        spare = program.copy()
        self._idle.append(program)
        return spare

    def extreme(self, objective: Objective) -> Extreme | None:
        """For a polyhedron that has a point. None if the objective has no bound."""
        (weights, factor), found = scaled_row(_as_row(objective)), None
        if not self.is_led:
            try:
                found = self._pivoted(weights)
            except _TooSlowError:
                self.is_led = True
        found = found or self._proposed(weights)
        return None if isinstance(found, Ray) else Extreme(found, self.rows, self._unit, factor)

    def _pivoted(self, weights: dict[int, Exact]) -> Optimum | Ray:
        """Where programs are costly, their tableaus are kept, so that later ones start near their goal."""
        budget = self._trial_budget()
        program, before = self._take_program(weights), budget.spent
        if self._is_costly and len(self._idle) < _MOST_KEPT:
            self._idle.append(program.copy())
        found = program.maximize(weights, budget)
        self._is_costly |= budget.spent - before > _COSTLY
        self._idle.append(program)
        return found

    def maximize(self, objective: Objective) -> Extreme:
        if (found := self.extreme(objective)) is None:
            raise UnboundedError("the set is unbounded; use its inequalities() or bounds()")
        return found

    def greatest(self, objective: Objective) -> Number:
        found = self.extreme(objective)
        return math.inf if found is None else found.value

    def extent(self, objective: Objective) -> tuple[Number, Number]:
        weights = _as_row(objective)
        return -self.greatest({j: -weight for j, weight in weights.items()}), self.greatest(weights)

    def farthest(self, objective: Objective) -> list[Number] | None:
        """Of several points with the greatest value, the same one whatever was asked before."""
        weights, factor = scaled_row(_as_row(objective))
        if self._allowed:
            found = self._proposed(weights, afresh=True)
        else:
            found = self._unused_program.copy().maximize(weights, self._budget())
        return None if isinstance(found, Ray) else Extreme(found, self.rows, self._unit, factor).point

    @property
    def some_point(self) -> list[Number]:
        """The same one, whatever was asked before."""
        if self._allowed:
            return self.farthest({}) or []
        vertex = self._unused_program.vertex
        return [vertex.coordinate(j, self._unit) for j in range(self.width)]

    def shadow(self, i: int, j: int) -> list[Planar]:
        """The polygon of two rational coordinates."""

        def support(dx: Fraction, dy: Fraction) -> Planar:
            weights: dict[int, Exact] = {i: dx, j: dy} if i != j else {i: dx + dy}
            best = self.maximize({k: weight for k, weight in weights.items() if weight}).optimum.vertex
            across, up = (cast(Fraction, best.coordinate(k, self._unit)) for k in (i, j))
            return Fraction(across), Fraction(up)

        return polygon_from_support(support)

    @cached_property
    def _constraints(self) -> list[Constraint]:
        """One for each finite end, in whole numbers."""
        found = []
        for row, ends in zip(dense_rows(cast(list[dict[int, int]], self.rows.rows), self.width), self._ends):
            for way, end in zip(ENDS, ends):
                if not isinstance(end, float):
                    *normal, bound = coprime_integers(
                        [*(way * self._unit * a for a in row), way * end]
                    ).integers
                    found.append(Constraint(normal, bound))
        return found

    @cached_property
    def dimension(self) -> int:
        """−1 if it is empty. Else the constraints that every point meets with equality give it.

        Maximising the sum of the candidates' slacks either frees one of them, or proves them all tight.
        """
        if self.conflict is not None:
            return -1
        tight, start = self._constraints, self.maximize({}).point
        while tight:
            inward = [-sum(column) for column in zip(*(normal for normal, _ in tight))]
            capped = (*self._constraints, (inward, dot(inward, start) + 1))
            best = (
                self.extreme(inward) or Polyhedron.of_constraints(capped, self.width).maximize(inward)
            ).point
            remaining = [one for one in tight if dot(one.normal, best) == one.bound]
            if remaining == tight:
                break
            tight = remaining
        return self.width - len(backend.independent_rows([normal for normal, _ in tight]))

    @cached_property
    def _vertices(self) -> list[enumeration.Generator]:
        normals, bounds = zip(*self._constraints)
        return enumeration.enumerate_vertices(normals, bounds) if self.conflict is None else []

    @cached_property
    def vertices(self) -> list[tuple[Fraction, ...]]:
        """In lexicographic order. These, the edges and the volume need it bounded."""
        return [vertex.point for vertex in self._vertices]

    @cached_property
    def generators(self) -> enumeration.Generators:
        """For rational numbers. Corners and rays are at right angles to the lines."""
        if self.conflict is not None:
            return enumeration.Generators([], [], [])
        normals, bounds = (
            [normal for normal, _ in self._constraints],
            [bound for _, bound in self._constraints],
        )
        lines = backend.null_space(normals or [[0] * self.width])
        across = [[way * value for value in line] for line in lines for way in ENDS]
        found = enumeration.extreme_rays([*normals, *across], [*bounds, *[0] * len(across)])
        corners = sorted(one.point for one in found if one.coordinates[-1])
        rays = sorted(one.coordinates[:-1] for one in found if not one.coordinates[-1])
        return enumeration.Generators(corners, rays, lines)

    @cached_property
    def edges(self) -> list[tuple[int, int]]:
        return enumeration.edges(self._vertices)

    @cached_property
    def volume(self) -> Fraction:
        return enumeration.volume(self._vertices) if self.dimension == self.width else Fraction(0)


def _as_row(objective: Objective) -> Mapping[int, Exact]:
    return objective if isinstance(objective, Mapping) else sparse_row(objective)


def _are_opposite(one: Mapping[int, Exact], other: Mapping[int, Exact]) -> bool:
    return one.keys() == other.keys() and all(weight == -other[j] for j, weight in one.items())
