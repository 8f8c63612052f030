"""One convex part of a cut."""

from collections.abc import Iterable
from functools import cached_property

import sympy as sp
from sympy import Expr, S

from ..errors import UnboundedError
from ..linalg import Number, axis, row_times, sparse
from ..notation import (
    PointLike,
    UnknownLike,
    Value,
    index_among,
    is_container,
    point,
    read_scalar,
    vector_items,
)
from ..scalars import INFINITIES, as_expr, at_most, decided
from .polytope import Polytope, Vector
from .vertices import Vertices


class Part(Value, kind="Part", public="inequalities bounds vertices volume project"):
    """The part of a cut that lies in one orthant: a convex polyhedron. :meth:`Cut.parts` makes it."""

    def __init__(
        self, variables: tuple[sp.Symbol, ...], constraints: Iterable[tuple[Vector, Number]]
    ) -> None:
        self.variables = variables
        self._constraints = tuple(dict.fromkeys((tuple(normal), bound) for normal, bound in constraints))

    def definition(self) -> tuple[object, ...]:
        return self.variables, self._constraints

    @cached_property
    def _polytope(self) -> Polytope:
        return Polytope(self._constraints)

    def _axis(self, j: int) -> list[int]:
        return axis(j, len(self.variables))

    def inequalities(self) -> sp.Tuple:
        """The linear relations that define it, with the signs of the unknowns last."""
        relations = []
        for normal, bound in self._constraints:
            if row := sparse(normal):
                form, value = row_times(row, self.variables), as_expr(bound)
                if row[min(row)] > 0:
                    relations.append(sp.Le(form, value, evaluate=False))
                else:
                    relations.append(sp.Ge(-form, -value, evaluate=False))
        return point(relations)

    def bounds(self) -> sp.Tuple:
        """The range of each unknown, infinite where it is unbounded."""
        extents = (self._polytope.extent(self._axis(j)) for j in range(len(self.variables)))
        return point(point(map(as_expr, extent)) for extent in extents)

    def vertices(self) -> Vertices:
        """The vertices, in lexicographic order. An unbounded part raises ``UnboundedError``."""
        if self.bounds().has(*INFINITIES):
            raise UnboundedError("this part is unbounded; use its inequalities() or bounds()")
        return Vertices(point(map(as_expr, vertex)) for vertex in self._polytope.vertices)

    @property
    def volume(self) -> Expr:
        """0 if it is flat, and otherwise infinite if it is unbounded."""
        if self._polytope.dimension < len(self.variables):
            return S.Zero
        return S.Infinity if self.bounds().has(*INFINITIES) else as_expr(self._polytope.volume)

    def project(self, i: UnknownLike, j: UnknownLike) -> Vertices:
        """The corners of its shadow on two axes, counter-clockwise from the lowest of the leftmost."""
        corners = self._polytope.shadow(*(self._axis(index_among(self.variables, key)) for key in (i, j)))
        return Vertices(point(map(as_expr, corner)) for corner in corners)

    def __contains__(self, x: PointLike) -> bool:
        given = vector_items(x if is_container(x) else [x], "x", len(self.variables))
        place = [read_scalar(value, f"x[{k}]") for k, value in enumerate(given)]
        tests = [at_most(row_times(sparse(a), place), as_expr(bound)) for a, bound in self._constraints]
        return decided(sp.And(*tests), "whether this point is in the part")
