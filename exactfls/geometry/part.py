"""One convex part of a cut."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import starmap

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import UnboundedError
from ..linalg import Number, axis, row_times, sparse_row
from ..machinery.keeping import cached_property
from ..notation import box_of, point
from ..python_input import (
    PointLike,
    UnknownLike,
    by_label,
    in_order_of_names,
    index_among,
    is_container,
    read_scalar,
    vector_items,
)
from ..scalars import INFINITIES, as_expr, at_most, decided
from ..values import Value
from .generators import Generators
from .polyhedra.polyhedron import Constraint, Polyhedron, Vector
from .vertices import Vertices


class Part(Value, kind="Part", public="is_empty inequalities bounds vertices generators volume project"):
    """A convex polyhedron inside a cut. :meth:`Cut.parts` makes it, and ``x in part`` tests a point."""

    def __init__(
        self, variables: tuple[sp.Symbol, ...], constraints: Iterable[tuple[Vector, Number]]
    ) -> None:
        self.variables = variables
        self._constraints = tuple(dict.fromkeys((tuple(normal), bound) for normal, bound in constraints))

    def definition(self) -> tuple[object, ...]:
        return self.variables, self._constraints

    @cached_property
    def _polyhedron(self) -> Polyhedron:
        return Polyhedron.of_constraints(self._constraints, len(self.variables))

    def _axis(self, j: int) -> list[int]:
        return axis(j, len(self.variables))

    @property
    def is_empty(self) -> bool:
        """Whether it has no point."""
        return self._polyhedron.conflict is not None

    def inequalities(self) -> sp.Tuple:
        """The linear relations that define it."""
        constraints = starmap(Constraint, self._constraints)
        return point(relation_of(one, self.variables) for one in constraints if any(one.normal))

    def bounds(self) -> sp.Tuple:
        """The range of each unknown, infinite where it is unbounded."""
        extents = (self._polyhedron.extent(self._axis(j)) for j in range(len(self.variables)))
        return box_of(map(as_expr, extent) for extent in extents)

    def vertices(self) -> Vertices:
        """The vertices, in lexicographic order. An unbounded part raises ``UnboundedError``."""
        if self.bounds().has(*INFINITIES):
            raise UnboundedError("this part is unbounded; use its inequalities() or bounds()")
        return Vertices(point(map(as_expr, vertex)) for vertex in self._polyhedron.vertices)

    def generators(self) -> Generators:
        """Its corners, rays and lines."""
        return Generators(*self._polyhedron.generators)

    @property
    def volume(self) -> Expr:
        """0 if it is flat, and otherwise infinite if it is unbounded."""
        if self._polyhedron.dimension < len(self.variables):
            return S.Zero
        return S.Infinity if self.bounds().has(*INFINITIES) else as_expr(self._polyhedron.volume)

    def project(self, i: UnknownLike, j: UnknownLike) -> Vertices:
        """The corners of its projection on two axes, counter-clockwise from the lowest of the leftmost.

        ``i`` and ``j`` are two unknowns, by index or name.
        """
        corners = self._polyhedron.shadow(*(index_among(self.variables, key) for key in (i, j)))
        return Vertices(point(map(as_expr, corner)) for corner in corners)

    def __contains__(self, x: PointLike) -> bool:
        x = by_label(x, self.variables, "x")
        if isinstance(x, Mapping):
            x = in_order_of_names(x, partial(index_among, self.variables), len(self.variables), "x")
        given = vector_items(x if is_container(x) else [x], "x", len(self.variables))
        place = [read_scalar(value, f"x[{k}]") for k, value in enumerate(given)]
        tests = [at_most(row_times(sparse_row(a), place), as_expr(bound)) for a, bound in self._constraints]
        return decided(sp.And(*tests), "whether this point is in the part")


def relation_of(constraint: Constraint, symbols: Sequence[sp.Symbol]) -> Boolean:
    """A constraint as people write it, with a positive first weight."""
    row = sparse_row(constraint.normal)
    form, bound = row_times(row, symbols), as_expr(constraint.bound)
    return sp.Le(form, bound, evaluate=False) if row[min(row)] > 0 else sp.Ge(-form, -bound, evaluate=False)
