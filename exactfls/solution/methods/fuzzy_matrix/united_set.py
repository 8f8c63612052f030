"""A cut of a system with fuzzy coefficients: the united solution set of an interval system."""

from collections.abc import Sequence

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ....errors import InputError, UnboundedError
from ....geometry import IntervalSystem, Part, Vertices
from ....linalg import as_row, unit_vectors
from ....machinery.failures import remembers_failure
from ....machinery.keeping import cached_property
from ....notation import box_of, point
from ....scalars import INFINITIES, End, applied, brief
from ....tight_bounds.by_levels import moving_point
from ...cut import Cut, Pieces
from ...method import Method
from ...shared.greatest import Greatest
from .engines import Engine
from .interval_levels import IntervalLevels
from .rohn_vertices import RohnVertices, irrational_rohn_points
from .tolerable import TolerableSet


class UnitedSet(Cut):
    def __init__(self, method: Method, levels: IntervalLevels, level: Expr) -> None:
        super().__init__(method, level)
        self._method, self._levels = method, levels

    @cached_property
    def _intervals(self) -> IntervalSystem:
        if self.is_symbolic:
            raise InputError(
                "with fuzzy coefficients this needs a number for the level; or use bounds() or pieces()"
            )
        return self._levels.at(self.level)

    @property
    def is_empty(self) -> bool | Boolean:
        if self._method.is_onto:
            return False
        if not self.is_symbolic:
            return self._levels.exact_at(self.level).is_empty
        if not self._levels.exact_at(S.One).is_empty:
            return False
        if self._levels.exact_at(S.Zero).is_empty:
            return True
        height = self._method.height()
        if self._levels.exact_at(height).is_empty:  # The cuts recede without end.
            return applied(sp.Ge, self.level, height)
        return applied(sp.Gt, self.level, height)

    @property
    def _is_bounded(self) -> bool:
        if self.is_symbolic:
            return self._method.is_bounded()
        return self.is_empty or not self.bounds().has(*INFINITIES)

    def bounds(self) -> sp.Tuple:
        if self.is_symbolic:
            return super().bounds()
        self.require_points()
        return box_of(self._levels.extents(unit_vectors(self.system.shape[1]), self.level))

    def extreme_point(self, weights: Sequence[Expr], way: End) -> sp.Tuple | None:
        if self.is_symbolic and self.system.has_inequalities:
            path = Greatest(self.system, as_row(enumerate(way * weight for weight in weights))).path("point")
            return path and path.xreplace(self.renaming)
        if self.is_symbolic:
            side = self._method.linear_form(weights).side(way)
            return moving_point(self.search, weights, way, side).xreplace(self.renaming)
        self.require_points()
        return self._levels.extreme_point(weights, way, self.level)

    def extents_without_a_search(self, objectives: Sequence[Sequence[Expr]]) -> list[sp.Tuple] | None:
        if self._levels.engine_at(objectives, self.level) is Engine.SEARCH:
            return None
        return (
            [S.EmptySet] * len(objectives) if self.is_empty else self._levels.extents(objectives, self.level)
        )

    def values_at_bound(self, weights: Sequence[Expr], way: End) -> list[Expr]:
        return self.search.values_at_bound(weights, way, self.level)

    def parts(self) -> tuple[Part, ...]:
        intervals = self._intervals
        return tuple(Part(self.system.variables, intervals.constraints(signs)) for signs in intervals.parts)

    def tolerable(self) -> Part:
        return TolerableSet(self, self._intervals)

    def vertices(self) -> Vertices:
        if self.is_symbolic:
            return self._vertices_at_all_levels()
        if self.system.is_square and self._levels.rational_at(self.level) is None:
            self.search.regular(self.level)
            return irrational_rohn_points(self)
        if rohn := self._intervals.rohn:
            return RohnVertices(self, rohn)
        if self.is_empty:
            return Vertices(())
        if not self._is_bounded:
            cause = "A holds a singular matrix at this level, so " if self.system.is_square else ""
            raise UnboundedError(f"{cause}the cut is unbounded; use parts()")
        if self.system.has_inequalities and len(parts := self.parts()) == 1:
            return parts[0].vertices()
        raise InputError("A is not square, and the cut need not be convex; use the vertices() of its parts()")

    def _vertices_at_all_levels(self) -> Vertices:
        (levels, vertices), *later = self.pieces()
        if later:
            _, end = levels
            raise InputError(
                f"the points change their formulas at level {brief(end)}; use pieces(), or a number"
            )
        return vertices

    @remembers_failure
    def moving_vertices(self, section: bool) -> Pieces:
        straightening, pieces = self.system.straightening, []
        for part in self._levels.formulas.points():
            places = (point(map(straightening.formula, x)).xreplace(self.renaming) for x in part.chosen)
            pieces.append((point(map(straightening.level, (part.start, part.end))), Vertices(places)))
        return tuple(pieces)

    @property
    def volume(self) -> Expr:
        return sp.Add(*(part.volume for part in self.parts()))

    @property
    def dimension(self) -> int:
        parts = self._levels.at(S.Zero if self.is_symbolic else self.level).parts.values()
        return max((part.dimension for part in parts), default=-1)

    @property
    def free_directions(self) -> tuple[sp.Tuple, ...]:
        if not self._is_bounded:
            raise InputError(
                "with fuzzy coefficients each part is unbounded in its own directions; use parts()"
            )
        return ()

    def shadow(self, i: int, j: int) -> list[sp.Tuple]:
        parts = self.parts()
        if len(parts) > 1:
            raise InputError(
                "the cut has several parts, so its projection may not be convex; project each of its parts()"
            )
        return list(parts[0].project(i, j)) if parts else []
