"""A system of any shape and rank: its cuts are polyhedra, which may be empty, flat or unbounded."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..budget import require_within
from ..errors import InputError, SingularMatrixError, UnboundedError
from ..exact.language import INFINITIES, alpha, as_expr, as_fraction, point
from ..exact.levels import at_level
from ..exact.printing import brief
from ..exact.side import by_level, common_ranges, first_that_holds
from ..exact.signs import is_zero
from ..exact.tidying import factored
from ..fuzzy.sets import FuzzySet
from ..geometry.polygon import convex_hull
from ..geometry.polytope import Polytope
from ..geometry.rowspace import RowSpace
from ..geometry.vertices import Vertices
from ..linalg.matrix import Matrix, as_row, row_times
from ..linalg.solver import Solver, solver_for
from ..progress import progress
from ..system import FuzzyLinearSystem
from .cut import Cut, Pieces
from .degrees import integer_corners
from .stack import Stack, Stage, Track, has_straight_rational_sides, place_at, region


def _unsupported(problem: str) -> InputError:
    return InputError(
        f"{problem}, and A is not square and nonsingular. Then possibility, explain, membership, "
        "inequalities and rank always work; a cut at one level needs rational A and rational ends there; "
        "and marginals, the height and symbolic levels need rational A and piecewise-linear rational b"
    )


class General:
    def __init__(self, system: FuzzyLinearSystem, solver: Solver) -> None:
        self.system, self.solver = system, solver
        self.corners = integer_corners(system)
        #: With independent equations every right-hand side is reached, so they never conflict.
        self.is_onto = solver.rank == system.shape[0]

    def __reduce__(self) -> tuple[Any, ...]:
        return General, (self.system, self.solver)

    def cut(self, level: Expr) -> "Polyhedron":
        return Polyhedron(self, level)

    def singular(self, missing: str) -> SingularMatrixError:
        rows, columns = self.system.shape
        return SingularMatrixError(
            f"A is {rows} x {columns} with rank {self.solver.rank}, so there is {missing}; "
            "use S.height, S.best_point, S.cut(level) or S.possibility(x)",
            self.solver.rank,
        )

    @cached_property
    def crisp(self) -> sp.Tuple:
        matrix, peaks = self.system._matrix, [side.crisp for side in self.system.b]
        if self.solver.rank < matrix.shape[1]:
            raise self.singular("no single crisp solution")
        columns = [[as_expr(column.get(i, 0)) for i in range(len(peaks))] for column in matrix.transpose.rows]
        gram = Matrix((as_row(enumerate(matrix.transpose.times(column))) for column in columns), len(columns))
        nearest = solver_for(gram).solve(matrix.transpose.times(peaks))
        if not all(is_zero(row_times(row, nearest) - peak) for row, peak in zip(matrix.rows, peaks)):
            raise self.singular("no crisp solution of these equations")
        return point(nearest)

    @cached_property
    def space(self) -> RowSpace:
        if not self.system._matrix.is_rational:
            raise _unsupported(f"A holds {brief(self.system._matrix.formulas[0])}, which is not rational")
        rows, columns = self.system.shape
        require_within("work", 4 * rows * columns * self.solver.rank, "the size of a linear program")
        return RowSpace(self.system._matrix, self.solver.rank)

    @cached_property
    def _curved(self) -> int | None:
        return next(
            (i for i, side in enumerate(self.system.b) if not has_straight_rational_sides(side)), None
        )

    @cached_property
    def stack(self) -> Stack:
        space = self.space
        if self._curved is not None:
            raise _unsupported(f"b[{self._curved}] is not piecewise linear with rational corners")
        with progress("finding the height"):
            return Stack(space, self.system.b)

    @cached_property
    def _point_of_core(self) -> sp.Tuple | None:
        """For sides that the stack cannot take: a point of possibility 1, if one can be found."""
        if self._curved is None or not all(end.is_Rational for side in self.system.b for end in side.core):
            return None
        core = self.cut(S.One)._polytope
        if core.conflict is not None:
            return None
        return point(map(as_expr, self.space.lift(core.maximize([0] * core.width).point)))

    @property
    def height(self) -> Expr:
        return S.One if self.is_onto or self._point_of_core else as_expr(self.stack.height)

    @property
    def conflicts(self) -> tuple[int, ...]:
        return () if self.height == 1 else self.stack.conflicts

    @property
    def best_point(self) -> sp.Tuple | None:
        if self._point_of_core:
            return self._point_of_core
        return None if self.stack.best_point is None else point(map(as_expr, self.stack.best_point))

    @property
    def is_bounded(self) -> bool:
        finite = [not side.support.has(*INFINITIES) for side in self.system.b]
        rows = [row for row, keep in zip(self.system._matrix.rows, finite) if keep]
        width = self.system.shape[1]
        rank = self.solver.rank if all(finite) else solver_for(Matrix(rows, width)).rank if any(rows) else 0
        return rank == width or (not self.is_onto and bool(self.cut(S.Zero).is_empty))

    def marginal(self, i: int) -> FuzzySet:
        if "marginals" in self.__dict__:
            return self.marginals[i]
        return self.linear_form([sp.Integer(j == i) for j in range(self.system.shape[1])])

    @cached_property
    def marginals(self) -> tuple[FuzzySet, ...]:
        return tuple(map(self.marginal, range(self.system.shape[1])))

    def require_points(self) -> None:
        if not self.stack.storeys:
            raise InputError(
                f"no point solves the system at any level, as equations {list(self.conflicts)} conflict; "
                "widen or remove one of them"
            )

    def linear_form(self, weights: Sequence[Expr]) -> FuzzySet:
        if not all(weight.is_Rational for weight in weights):
            raise _unsupported("a weight is not rational")
        self.require_points()
        with progress("finding a marginal"):
            return self.stack.silhouette(list(map(as_fraction, weights)))

    @property
    def is_fuzzy_vector(self) -> bool:
        """The product of the marginals always holds the set, so test whether it meets each equation."""
        if not self.stack.storeys or self.height != 1:
            return False
        for row, number in zip(self.system._matrix.rows, self.system.b):
            terms = [(as_expr(weight), self.marginals[j]) for j, weight in row.items()]
            if any(marginal.support.has(*INFINITIES) for _, marginal in terms):
                return False
            for k, side in enumerate(number._sides):
                parts = [(weight, marginal._sides[k if weight > 0 else 1 - k]) for weight, marginal in terms]
                for start, end in common_ranges([side, *(part for _, part in parts)]):
                    reach = sum(weight * part.piece_at(end).formula for weight, part in parts)
                    slack = side.direction * (reach - side.piece_at(end).formula)
                    if min(at_level(slack, start), at_level(slack, end)) < 0:
                        return False
        return True


class Polyhedron(Cut):
    _general: General

    def __init__(self, general: General, level: Expr) -> None:
        self._set(_general=general, _system=general.system, level=level)

    @cached_property
    def _polytope(self) -> Polytope:
        space, constraints = self._general.space, []
        for i, (row, (low, high)) in enumerate(zip(space.rows, self._box)):
            if not (low.is_Rational and high.is_Rational):
                raise _unsupported(f"the cut of b[{i}] at level {brief(self.level)} is not rational")
            constraints += [([-value for value in row], -as_fraction(low)), (row, as_fraction(high))]
        return region(space, constraints)  # type: ignore[arg-type]

    @property
    def is_empty(self) -> Any:
        if self._general.is_onto:
            return False
        if not self._is_symbolic:
            return self._polytope.conflict is not None
        if self._general.height == 1:
            return False
        return self.level > self._general.height if self._general.stack.storeys else True

    @property
    def free_directions(self) -> tuple[sp.Tuple, ...]:
        return tuple(point(map(sp.Integer, direction)) for direction in self._general.space.free)

    def _require_bounded(self) -> None:
        if self._general.solver.rank < self._system.shape[1] and self.is_empty is not True:
            raise UnboundedError(
                f"A has rank {self._general.solver.rank}, less than its {self._system.shape[1]} unknowns, so "
                "the cut is unbounded; use free_directions with section_vertices() or pieces(section=True)"
            )

    def vertices(self) -> Vertices:
        self._require_bounded()
        return self.section_vertices()

    def section_vertices(self) -> Vertices:
        if self._is_symbolic:
            stage = self._only_stage()
            return Vertices(self._moving(track, stage.end).xreplace(self._names) for track in stage.tracks)
        places = sorted(self._general.space.lift(vertex) for vertex in self._polytope.vertices)
        return Vertices(point(map(as_expr, place)) for place in places)

    @cached_property
    def _stages(self) -> list[Stage]:
        return self._general.stack.stages()

    def _only_stage(self) -> Stage:
        if len(self._stages) > 1:
            raise InputError(
                f"the cut changes shape at level {brief(as_expr(self._stages[0].end))}, so no one list of "
                "corners holds at all levels; use pieces(), or a number for the level"
            )
        return self._stages[0] if self._stages else Stage(Fraction(0), Fraction(0), [])

    @staticmethod
    def _moving(track: Track, top: Fraction = Fraction(1)) -> sp.Tuple:
        return point(by_level([(as_expr(top), as_expr(a) + as_expr(v) * alpha)]) for a, v in zip(*track))

    def _pieces(self, section: bool) -> Pieces:
        if not section:
            self._require_bounded()
        return tuple(
            (
                point(map(as_expr, (start, end))),
                Vertices(self._moving(track).xreplace(self._names) for track in tracks),
            )
            for start, end, tracks in self._stages
        )

    def _axis(self, i: int) -> list[int]:
        return [int(j == i) for j in range(self._system.shape[1])]

    def bounds(self) -> sp.Tuple:
        if self._is_symbolic:
            return point(marginal._cut(self.level) for marginal in self._general.marginals)
        if self.is_empty:
            raise InputError(f"the cut at level {brief(self.level)} is empty; use a level up to S.height")
        space = self._general.space
        with progress("finding the bounds"):
            return point(
                point(
                    map(as_expr, self._polytope.extent(space.form(axis)))
                    if space.is_bounded(axis)
                    else (-sp.oo, sp.oo)
                )
                for axis in map(self._axis, range(self._system.shape[1]))
            )

    @property
    def dimension(self) -> Any:
        if self._is_symbolic:
            return self._general.cut(S.Zero).dimension
        across = self._polytope.dimension
        return across if across < 0 else across + len(self._general.space.free)

    @property
    def volume(self) -> Expr:
        if self._is_symbolic:
            return self._volume_formula().xreplace(self._names)
        if self.dimension < self._system.shape[1]:
            return S.Zero
        return sp.oo if self._general.space.free else as_expr(self._polytope.volume)

    def _volume_formula(self) -> Expr:
        """While the shape stays, the volume is a polynomial of degree n at most, so n + 1 levels fix it."""
        count, branches = self._system.shape[1] + 1, []
        vertices = sum(len(stage.tracks) for stage in self._stages)
        require_within("work", 1000 * count * vertices, "the work for the volume at all levels")
        for start, end in (map(as_expr, stage[:2]) for stage in self._stages):
            levels = dict.fromkeys(
                start + (end - start) * sp.Rational(k + 1, count + 1) for k in range(count)
            )
            volumes = [(level, self._general.cut(level).volume) for level in levels]
            if volumes[0][1] is sp.oo:
                branches += [(sp.oo, alpha < end), (self._general.cut(end).volume, alpha <= end)]
            else:
                polynomial = sp.Add(
                    *(
                        value * sp.Mul(*((alpha - x) / (level - x) for x in levels if x != level))
                        for level, value in volumes
                    )
                )
                branches.append((factored(sp.expand(polynomial)), alpha <= end))
        if self._general.height == 1:
            branches[-1] = (branches[-1][0], S.true)
        return first_that_holds([*branches, (S.Zero, S.true)])

    def _shadow(self, i: int, j: int) -> list[sp.Tuple]:
        space = self._general.space
        if self.is_empty is True:
            return []
        for k in (i, j):
            if not space.is_bounded(self._axis(k)):
                raise UnboundedError(f"{self._system.variables[k]} is unbounded; project on other unknowns")
        if not self._is_symbolic:
            corners = self._polytope.shadow(space.form(self._axis(i)), space.form(self._axis(j)))
            return [point(map(as_expr, corner)) for corner in corners]
        start, end, tracks = self._only_stage()
        flat = [((origin[i], origin[j]), (velocity[i], velocity[j])) for origin, velocity in tracks]
        by_place = {(x, y): track for track in flat for x, y in [place_at(track, (start + end) / 2)]}
        return [self._moving(by_place[corner], end) for corner in convex_hull(by_place)]
