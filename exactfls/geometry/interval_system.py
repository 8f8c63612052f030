"""The united solution set of an interval system: every x with A·x = b for some A and b in their intervals.

In each orthant it is a convex polyhedron (Oettli and Prager, 1964). If every A is nonsingular, its convex
hull is that of Rohn's points. Otherwise its bounds come from a linear program in each orthant.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property

from ..linalg import Matrix, RationalSolver, axis, backend, common_denominator, sparse_row
from ..machinery.budget import Budget
from ..machinery.failures import remembers_failure
from ..machinery.progress import progress
from ..scalars import as_expr
from .inverses import (
    Ends,
    IntervalRows,
    InverseSigns,
    NonnegativeInverses,
    has_no_positive_off_the_diagonal,
    inverse_signs,
)
from .polytope import Constraint, End, Polytope, Vector
from .rohn import RohnPoints, SignVector


class IntervalSystem:
    def __init__(self, rows: IntervalRows, right: Sequence[Ends]) -> None:
        self.rows, self.right, self.width = rows, right, len(rows[0])
        #: The columns in which some entry has a width. Only their signs split the set.
        self.wide = [j for j in range(self.width) if any(_has_width(row[j]) for row in rows)]
        self._parts: dict[SignVector, Polytope] | None = None

    @cached_property
    def _middle(self) -> RationalSolver:
        midpoints = (list(map(_midpoint, row)) for row in self.rows)
        return RationalSolver(Matrix(map(sparse_row, midpoints), self.width))

    @property
    def _has_nonsingular_middle(self) -> bool:
        return len(self.rows) == self.width == self._middle.rank

    @cached_property
    def rohn(self) -> RohnPoints | None:
        """Rohn's points, if the matrix is square and every matrix of the interval is nonsingular."""
        if not self._has_nonsingular_middle:
            return None
        # Jansson (1997): a bounded connected part of the set proves it too.
        if self._inverse_signs or self._bounded_component is not None:
            return RohnPoints(self.rows, self.right, self._inverse_signs)
        return None

    @cached_property
    def _points_of_m_matrix(self) -> RohnPoints | None:
        if len(self.rows) != self.width or not has_no_positive_off_the_diagonal(self.rows):
            return None
        points = RohnPoints(self.rows, self.right, NonnegativeInverses())
        return points if points.is_m_matrix else None

    def points_for(self, objectives: Sequence[Vector]) -> RohnPoints | None:
        """Rohn's points, if a quick test proves the matrix regular and tells the signs of its inverses."""
        have_one_sign = all(min(weights) >= 0 or max(weights) <= 0 for weights in objectives)
        if have_one_sign and self._points_of_m_matrix:
            return self._points_of_m_matrix
        return self.rohn if self.is_plainly_regular else None

    @cached_property
    def _inverse_signs(self) -> InverseSigns | None:
        return inverse_signs(self.rows, self._middle) if self._has_nonsingular_middle else None

    def constraints(self, signs: SignVector) -> list[Constraint]:
        """The part in one orthant. With the signs of only the first wide columns, some rows are left out."""
        side = dict(zip(self.wide, signs))
        undecided = self.wide[len(signs) :]
        found = []
        for row, (low, high) in zip(self.rows, self.right):
            if not any(_has_width(row[j]) for j in undecided):
                least = [a if side.get(j, 1) > 0 else b for j, (a, b) in enumerate(row)]
                most = [b if side.get(j, 1) > 0 else a for j, (a, b) in enumerate(row)]
                found += [Constraint([-value for value in most], -low), Constraint(least, high)]
        return found + [Constraint(self._axis(j, -sign), Fraction(0)) for j, sign in side.items()]

    def _axis(self, j: int, sign: int = 1) -> list[int]:
        return [sign * value for value in axis(j, self.width)]

    def _polytope(self, signs: SignVector, budget: Budget) -> Polytope:
        budget.spend(40 * len(self.rows) * self.width)
        return Polytope(self.constraints(signs), budget)

    @cached_property
    @remembers_failure
    def _bounded_component(self) -> dict[SignVector, Polytope] | None:
        """A walk through neighbouring orthants from the central solution; None if a part is unbounded."""
        centre = self._middle.solve([as_expr((low + high) / 2) for low, high in self.right])
        start = tuple(1 if centre[j] >= 0 else -1 for j in self.wide)
        budget = _search_budget()
        parts, waiting, seen = {}, [start], {start}
        with progress("walking the orthants") as task:
            while waiting:
                signs = waiting.pop()
                part = parts[signs] = self._polytope(signs, budget)
                side = dict(zip(self.wide, signs))
                if part.greatest([side.get(j, 0) for j in range(self.width)]) == math.inf:
                    return None  # The crisp columns are independent, so no other direction is free.
                for k, j in enumerate(self.wide):
                    neighbour = _flipped(signs, k)
                    if neighbour not in seen and part.greatest(self._axis(j, -signs[k])) == 0:
                        seen.add(neighbour)
                        waiting.append(neighbour)
                task.done += 1
        return parts

    def _known_signs(self) -> dict[int, int]:
        """In a tall system, a square part of it often keeps most unknowns on one side of zero."""
        if len(self.wide) < 5 or not len(self.rows) > self.width == self._middle.rank:
            return {}
        doubled_midpoints = [common_denominator(map(sum, row)).numerators for row in self.rows]
        chosen = backend.independent_rows(doubled_midpoints)
        square = IntervalSystem([self.rows[i] for i in chosen], [self.right[i] for i in chosen])
        bounds = square.bounds() if square.is_plainly_regular else []
        return {j: 1 if low > 0 else -1 for j, (low, high) in enumerate(bounds) if low > 0 or high < 0}

    @property
    def is_plainly_regular(self) -> bool:
        return self._inverse_signs is not None

    def _search(self) -> Iterator[tuple[SignVector, Polytope]]:
        """Every orthant that the set meets. An empty relaxation cuts off all the orthants below it."""
        known, budget = self._known_signs(), _search_budget()
        waiting: list[SignVector] = [()]
        while waiting:
            signs = waiting.pop()
            is_complete = len(signs) == len(self.wide)
            has_equations = bool(signs) and len(self.constraints(signs)) > len(signs)
            if is_complete or has_equations:
                part = self._polytope(signs, budget)
                if part.conflict is not None:
                    continue
                if is_complete:
                    yield signs, part
                    continue
            budget.spend(len(self.rows) * self.width)
            j = self.wide[len(signs)]
            waiting += [(*signs, sign) for sign in ([known[j]] if j in known else (-1, 1))]

    def orthants(self) -> Iterator[tuple[SignVector, Polytope]]:
        """Each orthant that the set meets, with the set's part in it. A finished search is kept."""
        if self._parts is None and self._has_nonsingular_middle:
            self._parts = self._bounded_component
        if self._parts is not None:
            yield from self._parts.items()
            return
        found = {}
        for signs, part in self._search():
            found[signs] = part
            yield signs, part
        self._parts = found

    @property
    @remembers_failure
    def is_empty(self) -> bool:
        with progress("searching the orthants"):
            return self._middle.rank < len(self.rows) and next(self.orthants(), None) is None

    @cached_property
    @remembers_failure
    def parts(self) -> dict[SignVector, Polytope]:
        """The convex parts, without those that are only a face of a neighbour."""
        with progress("searching the orthants"):
            parts = dict(self.orthants())

            @cache
            def is_flat(signs: SignVector, k: int) -> bool:
                return parts[signs].greatest(self._axis(self.wide[k], signs[k])) == 0

            def is_face(signs: SignVector, k: int) -> bool:
                neighbour = _flipped(signs, k)
                if neighbour not in parts or not is_flat(signs, k):
                    return False
                return signs[k] < 0 or not is_flat(neighbour, k)  # Of two equal parts, the positive stays.

            kept = [signs for signs in parts if not any(is_face(signs, k) for k in range(len(signs)))]
        return {signs: Polytope(self.constraints(signs)) for signs in sorted(kept, reverse=True)}

    def extents(self, objectives: Sequence[Vector]) -> list[tuple[End, End]]:
        """The least and greatest value of each objective, for a set that is not empty."""
        if points := self.points_for(objectives):
            return points.extents(objectives)
        whole_line = (-math.inf, math.inf)
        ends: list[tuple[End, End]] = [(math.inf, -math.inf)] * len(objectives)
        with progress("searching the orthants"):
            for _, part in self.orthants():
                for k, weights in enumerate(objectives):
                    if ends[k] != whole_line:
                        (low, high), (least, most) = ends[k], part.extent(weights)
                        ends[k] = min(low, least), max(high, most)
                if set(ends) == {whole_line}:
                    break
        return ends

    def bounds(self) -> list[tuple[End, End]]:
        return self.extents(list(map(self._axis, range(self.width))))


def _flipped(signs: SignVector, k: int) -> SignVector:
    return (*signs[:k], -signs[k], *signs[k + 1 :])


def _search_budget() -> Budget:
    return Budget("the search through the orthants, whose number doubles with each unknown,")


def _has_width(ends: Ends) -> bool:
    low, high = ends
    return low != high


def _midpoint(ends: Ends) -> Fraction | int:
    """On integers, which is twice as fast as (low + high)/2."""
    (a, b), (c, d) = map(Fraction.as_integer_ratio, ends)
    return Fraction(a * d + c * b, 2 * b * d) if a or c else 0
