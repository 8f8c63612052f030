"""The united solution set of an interval system: every x with A·x = b for some A and b in their intervals.

In each orthant it is a convex polyhedron (Oettli and Prager, 1964). If every A is nonsingular, its convex
hull is that of Rohn's points. Otherwise its bounds come from a linear program in each orthant.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, partial

from ...linalg import Exact, Matrix, Number, RationalSolver, axis, common_denominator, sparse_row
from ...linalg.integers import backend
from ...machinery import costs
from ...machinery.budget import Budget
from ...machinery.failures import remembers_failure
from ...machinery.keeping import cached_property
from ...machinery.progress import progress
from ...scalars import as_expr
from ..polyhedra.polyhedron import Constraint, Polyhedron, Vector, dot
from .inverses import (
    Ends,
    IntervalRows,
    InverseSigns,
    NonnegativeInverses,
    has_no_positive_off_the_diagonal,
    inverse_signs,
)
from .rohn import RohnPoints, SignVector


class IntervalSystem:
    """It ``is_plain`` if all ends are fractions. Others, infinite or irrational, leave only the orthants."""

    def __init__(self, rows: IntervalRows, right: Sequence[Ends], *, is_plain: bool = True) -> None:
        self.rows, self.right, self.width, self.is_plain = rows, right, len(rows[0]), is_plain
        #: The columns in which some entry has a width. Only their signs split the set.
        self.wide = [j for j in range(self.width) if any(_has_width(row[j]) for row in rows)]
        self._parts: dict[SignVector, Polyhedron] | None = None
        self._known_parts: dict[SignVector, Polyhedron] = {}

    @cached_property
    def _middle(self) -> RationalSolver:
        midpoints = (list(map(_midpoint, row)) for row in self.rows)
        return RationalSolver(Matrix(map(sparse_row, midpoints), self.width))

    @property
    def is_square(self) -> bool:
        return self.is_plain and len(self.rows) == self.width

    @property
    def _has_nonsingular_middle(self) -> bool:
        return self.is_square and self.width == self._middle.rank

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
        if not self.is_square or not has_no_positive_off_the_diagonal(self.rows):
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
                found += between_ends(least, most, low, high)
        return found + [Constraint(self._axis(j, -sign), Fraction(0)) for j, sign in side.items()]

    def _axis(self, j: int, sign: int = 1) -> list[int]:
        return [sign * value for value in axis(j, self.width)]

    def _part(self, signs: SignVector, budget: Budget) -> Polyhedron:
        budget.spend((2 * costs.ENTRY if self.is_plain else costs.FRACTION) * len(self.rows) * self.width)
        if signs not in self._known_parts:
            self._known_parts[signs] = Polyhedron.of_constraints(self.constraints(signs), self.width, budget)
        return self._known_parts[signs].charged_to(budget)

    @cached_property
    @remembers_failure
    def _bounded_component(self) -> dict[SignVector, Polyhedron] | None:
        """A walk through neighbouring orthants from the central solution; None if a part is unbounded."""
        centre = self._middle.solve([as_expr((low + high) / 2) for low, high in self.right])
        start = tuple(1 if centre[j] >= 0 else -1 for j in self.wide)
        budget = _search_budget()
        parts, waiting, seen = {}, [start], {start}
        with progress("walking the orthants") as task:
            while waiting:
                signs = waiting.pop()
                part = parts[signs] = self._part(signs, budget)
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
        """A row with one unknown may keep it on one side of zero. So may a square part of a tall system."""
        known = {}
        for row, (low, high) in zip(self.rows, self.right):
            held = [j for j, ends in enumerate(row) if any(ends)] if low >= 0 or high <= 0 else []
            if len(held) == 1 and (row[held[0]][0] > 0 or row[held[0]][1] < 0):
                known[held[0]] = 1 if (low >= 0) == (row[held[0]][0] > 0) else -1
        return known if known.keys() >= set(self.wide) else self._signs_by_a_square_part() | known

    def _signs_by_a_square_part(self) -> dict[int, int]:
        if len(self.wide) < 5 or not self.is_plain or not len(self.rows) > self.width == self._middle.rank:
            return {}
        doubled_midpoints = [common_denominator(map(sum, row)).numerators for row in self.rows]
        chosen = backend.independent_rows(doubled_midpoints)
        square = IntervalSystem([self.rows[i] for i in chosen], [self.right[i] for i in chosen])
        bounds = square.bounds() if square.is_plainly_regular else []
        return {j: 1 if low > 0 else -1 for j, (low, high) in enumerate(bounds) if low > 0 or high < 0}

    @property
    def is_plainly_regular(self) -> bool:
        return self._inverse_signs is not None

    def _search(self) -> Iterator[tuple[SignVector, Polyhedron]]:
        """Every orthant that the set meets. An empty relaxation cuts off all the orthants below it."""
        known, budget = self._known_signs(), _search_budget()
        waiting: list[SignVector] = [()]
        while waiting:
            signs = waiting.pop()
            is_complete = len(signs) == len(self.wide)
            is_a_fork = not is_complete and self.wide[len(signs)] not in known
            if is_complete or (signs and is_a_fork and len(self.constraints(signs)) > len(signs)):
                part = self._part(signs, budget)
                if part.conflict is not None:
                    continue
                if is_complete:
                    yield signs, part
                    continue
            budget.spend(len(self.rows) * self.width)
            j = self.wide[len(signs)]
            waiting += [(*signs, sign) for sign in ([known[j]] if j in known else (-1, 1))]

    def orthants(self) -> Iterator[tuple[SignVector, Polyhedron]]:
        """Each orthant that the set meets, with the set's part in it. A finished search is kept."""
        kept = self._parts
        if kept is None and self._has_nonsingular_middle:
            kept = self._bounded_component
        if kept is not None:
            budget = _search_budget()
            yield from ((signs, part.charged_to(budget)) for signs, part in kept.items())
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
            is_onto = self.is_plain and self._middle.rank == len(self.rows)
            return not is_onto and next(self.orthants(), None) is None

    def conflicts(self) -> tuple[int, ...]:
        """For an empty set: rows that keep it so. Those with one unknown are tried last, as signs help."""
        kept = list(range(len(self.rows)))
        for i in sorted(kept, key=lambda i: len(list(filter(any, self.rows[i]))) == 1):
            others = [k for k in kept if k != i]
            rows, right = [self.rows[k] for k in others], [self.right[k] for k in others]
            if others and IntervalSystem(rows, right, is_plain=False).is_empty:
                kept = others
        return tuple(kept)

    @cached_property
    @remembers_failure
    def parts(self) -> dict[SignVector, Polyhedron]:
        """The convex parts, without those that are only a face of a neighbour."""
        with progress("searching the orthants"):
            parts = dict(self.orthants())

            @cache
            def is_flat(signs: SignVector, k: int) -> bool:
                return bool(parts[signs].greatest(self._axis(self.wide[k], signs[k])) == 0)

            def is_face(signs: SignVector, k: int) -> bool:
                neighbour = _flipped(signs, k)
                if neighbour not in parts or not is_flat(signs, k):
                    return False
                return signs[k] < 0 or not is_flat(neighbour, k)  # Of two equal parts, the positive stays.

            kept = [signs for signs in parts if not any(is_face(signs, k) for k in range(len(signs)))]
        return {signs: parts[signs].charged_to(None) for signs in sorted(kept, reverse=True)}

    def extents(self, objectives: Sequence[Vector]) -> list[tuple[Number, Number]]:
        """The least and greatest value of each objective, for a set that is not empty."""
        if points := self.points_for(objectives):
            return points.extents(objectives)
        whole_line = (-math.inf, math.inf)
        ends: list[tuple[Number, Number]] = [(math.inf, -math.inf)] * len(objectives)
        with progress("searching the orthants"):
            for _, part in self.orthants():
                for k, weights in enumerate(objectives):
                    if ends[k] != whole_line:
                        (low, high), (least, most) = ends[k], part.extent(weights)
                        ends[k] = min(low, least), max(high, most)
                if all(pair == whole_line for pair in ends):
                    break
        return ends

    def extreme_point(self, weights: Vector) -> Sequence[Exact] | None:
        """Where weights·x is greatest, for a set that is not empty. None if it has no bound."""
        if points := self.points_for([weights]):
            budget = _search_budget()
            return max(
                (points.point(y, budget) for y in points.candidates(weights, budget)),
                key=partial(dot, weights),
            )
        with progress("searching the orthants"):
            greatest = {signs: part.greatest(weights) for signs, part in self.orthants()}
        best = max(sorted(greatest), key=greatest.__getitem__)
        return self._part(best, _search_budget()).farthest(weights)

    def bounds(self) -> list[tuple[Number, Number]]:
        return self.extents(list(map(self._axis, range(self.width))))


def between_ends(least: Vector, most: Vector, low: Number, high: Number) -> list[Constraint]:
    """most·x ≥ low and least·x ≤ high, without the one whose end is infinite."""
    both = Constraint([-value for value in most], -low), Constraint(least, high)
    return [one for one in both if not isinstance(one.bound, float)]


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
