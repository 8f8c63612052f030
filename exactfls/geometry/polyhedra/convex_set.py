"""A convex polyhedron of any dimension, in coordinates of its own."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from typing import NamedTuple

from ...linalg import ScaledRows, axis, common_denominator, coprime_integers, sparse_dot, sparse_row
from ...linalg.integers import backend
from ...machinery import costs
from ...machinery.budget import Budget
from .polyhedron import Constraint, Polyhedron, Vector, dot

Point = tuple[Fraction, ...]


class Flat(NamedTuple):
    """The points origin + Σ tₖ·directions[k]. Each tₖ is itself a coordinate, the one at ``free[k]``.

    They are the last coordinates that can serve, so equal flats are equal as tuples.
    """

    origin: Point
    directions: tuple[Point, ...]
    free: tuple[int, ...]

    def at(self, t: Vector) -> Point:
        return tuple(start + dot(t, steps) for start, *steps in zip(self.origin, *self.directions))

    def restricted(self, constraint: Constraint) -> Constraint:
        """The same constraint, on t."""
        used = sparse_row(constraint.normal)
        normal = tuple(Fraction(sparse_dot(used, direction)) for direction in self.directions)
        return Constraint(normal, constraint.bound - sparse_dot(used, self.origin))


def solve_equalities(equalities: Sequence[Constraint], budget: Budget) -> Flat | None:
    """The points with normal·z = bound for each; None if there is none."""
    width = len(equalities[0].normal)
    rows = list(
        dict.fromkeys(tuple(common_denominator([*normal, bound]).numerators) for normal, bound in equalities)
    )
    budget.spend(len(rows) * width * (costs.ENTRY + min(len(rows), width) // 16))
    by_pivot = {min(sparse_row(row)): row for row in backend.reduced_rows(list(map(list, rows)))}
    if width in by_pivot:
        return None
    free = tuple(j for j in range(width) if j not in by_pivot)

    def solved_for(column: int, sign: int) -> list[Fraction]:
        values = [Fraction(0)] * width
        for j, row in by_pivot.items():
            values[j] = Fraction(sign * row[column], row[j])
        return values

    directions = []
    for j in free:
        direction = solved_for(j, -1)
        direction[j] = Fraction(1)
        directions.append(tuple(direction))
    return Flat(tuple(solved_for(width, 1)), tuple(directions), free)


@dataclass(frozen=True)
class ConvexSet:
    """The points of a flat whose t meets the constraints. It has the flat's whole dimension."""

    flat: Flat
    constraints: tuple[Constraint, ...]
    #: A point that meets every constraint with room to spare.
    inner_point: Point

    @property
    def dimension(self) -> int:
        return len(self.flat.free)

    def __contains__(self, z: Point) -> bool:
        t = [z[j] for j in self.flat.free]
        return all(dot(normal, t) <= bound for normal, bound in self.constraints) and self.flat.at(t) == z

    def polytope(self, budget: Budget | None = None) -> Polyhedron:
        """In the coordinates t, for a set that is more than a point."""
        return Polyhedron.of_constraints(self.constraints, self.dimension, budget)

    def with_facets_only(self, budget: Budget) -> "ConvexSet":
        kept = list(self.constraints)
        for constraint in self.constraints:
            others = [other for other in kept if other != constraint]
            if (
                Polyhedron.of_constraints(others, self.dimension, budget).greatest(constraint.normal)
                <= constraint.bound
            ):
                kept = others
        return replace(self, constraints=tuple(kept))

    def nearest_to(self, z: Point, budget: Budget) -> Point:
        """The point at the least sum of distances along the axes, so it agrees in as many as it can."""
        moving = [j for j in range(len(z)) if any(direction[j] for direction in self.flat.directions)]
        if not moving:
            return self.flat.origin
        rows = [Constraint([*normal, *[0] * len(moving)], bound) for normal, bound in self.constraints]
        for k, j in enumerate(moving):
            gap = [-value for value in axis(k, len(moving))]
            for side in (1, -1):
                steps = [side * direction[j] for direction in self.flat.directions]
                rows.append(Constraint([*steps, *gap], side * (z[j] - self.flat.origin[j])))
        best = Polyhedron.of_constraints(rows, self.dimension + len(moving), budget).maximize(
            [0] * self.dimension + [-1] * len(moving)
        )
        return self.flat.at(best.point[: self.dimension])


def _in_lowest_terms(constraint: Constraint) -> Constraint:
    """With a normal of coprime integers, so that equal constraints are equal as tuples."""
    normal, multiplier, divisor = coprime_integers(constraint.normal)
    return Constraint(normal, Fraction(constraint.bound * multiplier, divisor))


def convex_set(
    equalities: Sequence[Constraint], inequalities: Sequence[Constraint], budget: Budget
) -> ConvexSet | None:
    """The points that meet them all, or None.

    A linear program finds the point with the most room in every inequality. If it has none, the dual names
    inequalities that hold as equalities everywhere, and the search starts again on a smaller flat.
    """
    while flat := solve_equalities(equalities, budget):
        restricted = {one: flat.restricted(one) for one in map(_hashable, inequalities)}
        if any(bound < 0 and not any(normal) for normal, bound in restricted.values()):
            return None
        active = {
            _in_lowest_terms(on_flat): one for one, on_flat in restricted.items() if any(on_flat.normal)
        }
        if not active:
            return ConvexSet(flat, (), flat.origin)
        room = axis(len(flat.free), len(flat.free) + 1)
        rows = ScaledRows(map(sparse_row, [*([*normal, 1] for normal, _ in active), room]), len(room))
        best = Polyhedron(rows, [*((-inf, bound) for _, bound in active), (-inf, 1)], budget).maximize(room)
        if best.value != 0:
            return ConvexSet(flat, tuple(active), flat.at(best.point[:-1])) if best.value > 0 else None
        originals = list(active.values())
        equalities = [*equalities, *(originals[k] for k in sorted(best.multipliers))]
    return None


def _hashable(constraint: Constraint) -> Constraint:
    return Constraint(tuple(constraint.normal), constraint.bound)


def convex_union(one: ConvexSet, other: ConvexSet, budget: Budget) -> ConvexSet | None:
    """The union of two sets that lie on either side of a common facet, if it is convex.

    It is so if each meets all the other facets of its neighbour.
    """
    if one.flat != other.flat:
        return None
    for wall in one.constraints:
        other_side = Constraint(tuple(-value for value in wall.normal), -wall.bound)
        if other_side in other.constraints:
            mine = [facet for facet in one.constraints if facet != wall]
            theirs = [facet for facet in other.constraints if facet != other_side]
            if _meets(one, theirs, budget) and _meets(other, mine, budget):
                return replace(one, constraints=tuple(dict.fromkeys([*mine, *theirs])))
    return None


def _meets(piece: ConvexSet, constraints: Iterable[Constraint], budget: Budget) -> bool:
    polytope = piece.polytope(budget)
    return all(one in piece.constraints or polytope.greatest(one.normal) <= one.bound for one in constraints)
