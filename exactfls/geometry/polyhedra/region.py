"""The points with lower ≤ A·x ≤ upper, for a large or sparse A. Numbers may be irrational."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from sympy import Expr

from ...errors import UnboundedError
from ...linalg import (
    BoundedProgram,
    Entry,
    Exact,
    Multipliers,
    Real,
    Reals,
    Vertex,
    coprime_integers,
    divided,
    sparse_dot,
    sparse_row,
)
from ...machinery.budget import Budget
from ...machinery.keeping import cached_property
from .polygon import Planar, polygon_from_support
from .polytope import Constraint

Range = tuple[Exact, Exact]
#: Rational weights, for all unknowns or by the position of some.
Objective = Sequence[Exact] | Mapping[int, Exact]
_MOST_BITS_OF_A_UNIT = 2000
_DEAR = 10_000  # In steps of work.
_MOST_KEPT = 60


class Forms:
    """The rows of A, each scaled by a positive factor so that it is whole, or has the one weight ±1."""

    def __init__(self, rows: Iterable[Mapping[int, Exact]], width: int) -> None:
        self.width, scaled = width, list(map(_scaled, rows))
        self.rows, self.factors = [row for row, _ in scaled], [factor for _, factor in scaled]


def _scaled(row: Mapping[int, Exact]) -> tuple[dict[int, Exact], Exact]:
    if len(row) == 1:
        ((j, weight),) = row.items()
        way = 1 if weight > 0 else -1
        return {j: way}, divided(way, weight)
    if not row or any(isinstance(weight, Real) for weight in row.values()):
        return dict(row), 1
    integers, multiplier, divisor = coprime_integers(list(row.values()))
    return dict(zip(row, integers)), divided(multiplier, divisor)


class Extreme(NamedTuple):
    """The greatest value of an objective, where it is reached, and why there is no greater one."""

    value: Exact
    #: The point, times ``unit``.
    scaled_point: Sequence[Exact]
    unit: int
    #: They add the rows up to the objective.
    multipliers: Multipliers


class Region:
    """The true ends are ``ends`` over ``unit``. It starts from the tableau of a region ``like`` it."""

    def __init__(
        self,
        forms: Forms,
        ends: Sequence[Range],
        unit: int = 1,
        like: Region | None = None,
        budget: Budget | None = None,
    ) -> None:
        self.forms, self._shared = forms, budget
        scaled = [pair if factor == 1 else _times(pair, factor) for pair, factor in zip(ends, forms.factors)]
        scale = math.lcm(*{end.denominator for pair in scaled for end in pair if type(end) is Fraction})
        if scale != 1 and scale.bit_length() <= _MOST_BITS_OF_A_UNIT:
            scaled, unit = [_times(pair, scale) for pair in scaled], unit * scale
        self._ends, self._unit = scaled, unit
        program = like.spare_program() if like else BoundedProgram(forms.rows, forms.width)
        found = program.place(scaled, self._budget())
        #: Multipliers that add the rows up to 0 ≤ a negative number. None if the region has a point.
        self.conflict = None if found is None else self._on_given_rows(found, 1)
        self._idle, self._is_dear = [program], False

    @classmethod
    def of_formulas(
        cls, rows: Sequence[Mapping[int, Entry]], width: int, ends: Sequence[Sequence[Expr]]
    ) -> Region:
        formulas = [x for values in (*(row.values() for row in rows), *ends) for x in values]
        number = Reals(x for x in formulas if isinstance(x, Expr)).number
        exact = ({j: weight for j, entry in row.items() if (weight := number(entry))} for row in rows)
        return cls(Forms(exact, width), [(number(low), number(high)) for low, high in ends])

    @classmethod
    def of_constraints(cls, constraints: Sequence[Constraint], budget: Budget) -> Region:
        """Neighbours with opposite normals share a row."""
        rows: list[dict[int, Exact]] = []
        ends: list[Range] = []
        for normal, bound in constraints:
            row = sparse_row(normal)
            low, high = ends[-1] if ends else (0, 0)
            if isinstance(low, float) and rows[-1] == {j: -a for j, a in row.items()} and -bound <= high:
                ends[-1] = -bound, high
            else:
                rows.append(row)
                ends.append((-math.inf, bound))
        return cls(Forms(rows, len(constraints[0].normal)), ends, budget=budget)

    def charged_to(self, budget: Budget) -> Region:
        """The same region and tableaus, for a later search."""
        twin = copy.copy(self)
        vars(twin).update(_shared=budget)
        return twin

    def _budget(self) -> Budget:
        return self._shared or Budget("the size of a linear program")

    def _take_program(self, objective: Mapping[int, Exact]) -> BoundedProgram:
        """The idle one whose point is best. It is not put back after an interrupted pivot."""
        while idle := self._idle[::-1]:
            best = idle[0] if len(idle) == 1 else max(idle, key=lambda one: sparse_dot(objective, one.x))
            with suppress(ValueError):  # Another thread may have taken it.
                self._idle.remove(best)
                return best
        return _detached(self._unused_program)

    @cached_property
    def _unused_program(self) -> BoundedProgram:
        program = BoundedProgram(self.forms.rows, self.forms.width)
        program.place(self._ends, self._budget())
        return program

    def _solved(self, objective: dict[int, Exact]) -> Vertex | None:
        """Where programs are dear, their last tableaus are kept, so that later ones start near their goal."""
        budget, program = self._budget(), self._take_program(objective)
        if self._is_dear and len(self._idle) < _MOST_KEPT:
            self._idle.append(_detached(program))
        before = budget.spent
        vertex = program.maximize(objective, budget)
        self._is_dear |= budget.spent - before > _DEAR
        self._idle.append(program)
        return vertex

    def spare_program(self) -> BoundedProgram:
        """A copy of the one that was used last."""
        program = self._take_program({})
        spare = _detached(program)
        self._idle.append(program)
        return spare

    def _on_given_rows(self, multipliers: Multipliers, divisor: Exact) -> Multipliers:
        return {i: divided(weight * self.forms.factors[i], divisor) for i, weight in multipliers.items()}

    def extreme(self, objective: Objective) -> Extreme | None:
        """For a region that has a point. None if the objective has no bound."""
        given = _as_row(objective)
        weights, factor = _scaled(given)
        vertex = self._solved(weights)
        if vertex is None:
            return None
        value = divided(sum(weight * vertex.x[j] for j, weight in given.items()), self._unit)
        return Extreme(
            value, vertex.x, self._unit, self._on_given_rows(vertex.multipliers, vertex.scale * factor)
        )

    def maximize(self, objective: Objective) -> Extreme:
        if (found := self.extreme(objective)) is None:
            raise UnboundedError("the set is unbounded; use its inequalities() or bounds()")
        return found

    def greatest(self, objective: Objective) -> Exact:
        found = self.extreme(objective)
        return math.inf if found is None else found.value

    def extent(self, objective: Objective) -> Range:
        weights = _as_row(objective)
        return -self.greatest({j: -weight for j, weight in weights.items()}), self.greatest(weights)

    def farthest(self, objective: Objective) -> list[Exact] | None:
        """Of several points with the greatest value, the same one whatever was asked before."""
        weights, _ = _scaled(_as_row(objective))
        vertex = _detached(self._unused_program).maximize(weights, self._budget())
        return vertex and [divided(value, self._unit) for value in vertex.x]

    @property
    def some_point(self) -> list[Exact]:
        return [divided(value, self._unit) for value in self._unused_program.x]

    def shadow(self, i: int, j: int) -> list[Planar]:
        """The polygon of two rational coordinates."""

        def support(dx: Fraction, dy: Fraction) -> Planar:
            best = self.maximize({k: weight for k, weight in ((i, dx), (j, dy)) if weight})
            return Fraction(best.scaled_point[i], best.unit), Fraction(best.scaled_point[j], best.unit)

        return polygon_from_support(support)


def _as_row(objective: Objective) -> Mapping[int, Exact]:
    return objective if isinstance(objective, Mapping) else sparse_row(objective)


def _detached(program: BoundedProgram) -> BoundedProgram:
    twin = copy.copy(program)
    twin.detach()
    return twin


def _times(ends: Range, factor: Exact) -> Range:
    def product(end: Exact) -> Exact:
        exact = end if isinstance(end, float) else end * factor
        return exact.numerator if type(exact) is Fraction and exact.denominator == 1 else exact

    low, high = ends
    return product(low), product(high)
