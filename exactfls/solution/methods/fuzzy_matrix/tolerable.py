"""The tolerable set of an interval system: every x with A·x in b for *every* A in its intervals.

Row by row, the greatest value Σ max(low·x, high·x) is convex in x and the least is concave, so the set is a
convex polyhedron (Rohn). With w ≥ |x| for the unknowns that have a wide coefficient, it is the shadow of

    A_c·x + Δ·w ≤ upper(b),    A_c·x − Δ·w ≥ lower(b),

which has few inequalities. In x alone, a row needs one for each choice of signs.
"""

from __future__ import annotations

import itertools
from fractions import Fraction
from math import prod

import sympy as sp
from sympy import Expr, S

from ....errors import InputError
from ....geometry import IntervalSystem, Part, Polyhedron, Vector, Vertices, between_ends
from ....geometry.generators import Generators
from ....linalg import axis
from ....machinery import costs
from ....machinery.budget import require_within
from ....machinery.keeping import cached_property
from ....notation import box_of, point
from ....python_input import PointLike, UnknownLike, index_among
from ....scalars import absolute, as_expr, at_most, decided
from ....values import Value
from ...cut import Cut


class TolerableSet(Part, kind="TolerableSet"):
    """What :meth:`Cut.tolerable` gives for fuzzy coefficients: a convex part that may be empty."""

    def __init__(self, cut: Cut, intervals: IntervalSystem) -> None:
        self.cut, self._intervals, self.variables = cut, intervals, cut.system.variables

    def definition(self) -> tuple[object, ...]:
        return (self.cut,)

    @classmethod
    def from_definition(cls, *definition: Cut) -> Value:
        (cut,) = definition
        return cut.tolerable()

    @cached_property
    def _lifted(self) -> Polyhedron:
        intervals = self._intervals
        constraints: list[tuple[Vector, Fraction]] = []
        for row, (low, high) in zip(intervals.rows, intervals.right):
            middles = [(a + c) / 2 for a, c in row]
            radii = [c - middle for (_, c), middle in zip(row, middles)]
            reach = [radii[j] for j in intervals.wide]
            constraints += between_ends(
                [*middles, *reach], [*middles, *(-radius for radius in reach)], low, high
            )
        size = intervals.width + len(intervals.wide)
        for k, j in enumerate(intervals.wide, intervals.width):
            for sign in (1, -1):
                constraints.append(
                    ([sign * a - b for a, b in zip(axis(j, size), axis(k, size))], Fraction(0))
                )
        return Polyhedron.of_constraints(constraints, size)

    @cached_property
    def _explicit(self) -> Part:
        """One inequality for each corner of each row's box of coefficients."""
        intervals, constraints = self._intervals, []
        choices = [[sorted(set(ends)) for ends in row] for row in intervals.rows]
        count = sum(prod(map(len, row)) for row in choices)
        require_within(
            "work",
            2 * costs.FORMULA * count * intervals.width,
            "listing the inequalities of the tolerable set",
        )
        for row, (low, high) in zip(choices, intervals.right):
            for corner in itertools.product(*row):
                constraints += between_ends(corner, corner, low, high)
        return Part(self.variables, constraints)

    @property
    def is_empty(self) -> bool:
        return self._lifted.conflict is not None

    def inequalities(self) -> sp.Tuple:
        return self._explicit.inequalities()

    def bounds(self) -> sp.Tuple:
        if self.is_empty:
            raise InputError("the tolerable set is empty, so it has no bounds; test is_empty first")
        extents = (self._lifted.extent({j: 1}) for j in range(len(self.variables)))
        return box_of(map(as_expr, extent) for extent in extents)

    def generators(self) -> Generators:
        return self._explicit.generators()

    def vertices(self) -> Vertices:
        return Vertices(()) if self.is_empty else self._explicit.vertices()

    @property
    def volume(self) -> Expr:
        return S.Zero if self.is_empty else self._explicit.volume

    def project(self, i: UnknownLike, j: UnknownLike) -> Vertices:
        across, up = (index_among(self.variables, key) for key in (i, j))
        corners = [] if self.is_empty else self._lifted.shadow(across, up)
        return Vertices(point(map(as_expr, corner)) for corner in corners)

    def __contains__(self, x: PointLike) -> bool:
        place, tests = self.cut.system.read_point(x), []
        for row, (low, high) in zip(self._intervals.rows, self._intervals.right):
            middle = sp.Add(*(as_expr((a + c) / 2) * value for (a, c), value in zip(row, place)))
            reach = sp.Add(*(as_expr((c - a) / 2) * absolute(value) for (a, c), value in zip(row, place)))
            tests += [at_most(as_expr(low), middle - reach), at_most(middle + reach, as_expr(high))]
        return decided(sp.And(*tests), "whether this point is in the tolerable set")
