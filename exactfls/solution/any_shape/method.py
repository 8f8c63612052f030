"""A system of any shape and rank: its cuts are polyhedra, which may be empty, flat or unbounded."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, cached_property, cmp_to_key
from itertools import chain, groupby
from operator import itemgetter

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ...errors import InputError, SingularMatrixError, UnboundedError
from ...fuzzy import FuzzyNumber, FuzzySet, Straightening, from_sides
from ...geometry import Constraint, Polytope, RowSpace, Vector, Vertices, convex_hull
from ...linalg import Matrix, Solver, axis, row_times, solver_for
from ...machinery.budget import require_within
from ...machinery.failures import remembers_failure
from ...machinery.progress import progress
from ...notation import point
from ...scalars import INFINITIES, alpha, as_expr, as_fraction, brief, compare, factored, is_zero, sign, tidy
from ...sides import at_level, by_level, common_ranges, first_that_holds
from ...system import FuzzyLinearSystem
from ...values import numbered
from ..cut import Cut, Pieces
from ..method import Method
from .hypograph import Hypograph, Stage, Track, has_straight_rational_sides, reach_beyond_all_vertices, region


def _unsupported(problem: str) -> InputError:
    return InputError(
        f"{problem}, and A is not square and nonsingular. Then possibility, explain, membership, "
        "inequalities and rank always work; a cut at one level needs rational A and rational ends there; "
        "and marginals, the height and symbolic levels need rational A, and rational b of piecewise-linear "
        "numbers or of one shape throughout"
    )


class AnyShape(Method):
    @staticmethod
    def suits(system: FuzzyLinearSystem, solver: Solver) -> bool:
        return True

    def inverse(self) -> sp.ImmutableMatrix:
        raise self._singular("no inverse")

    def cut(self, level: Expr) -> "Polyhedron":
        return Polyhedron(self, level)

    @property
    def hint(self) -> str:
        """For a message that says that no point is a solution."""
        rows, columns = self.system.shape
        return ", or use least_squares for the best fit" if rows > columns else ""

    def _singular(self, missing: str) -> SingularMatrixError:
        rows, columns = self.system.shape
        return SingularMatrixError(
            f"A is {rows} x {columns} with rank {self.solver.rank}, so there is {missing}; "
            f"use S.height, S.best_point, S.cut(level) or S.possibility(x){self.hint}",
            self.solver.rank,
        )

    def crisp(self) -> sp.Tuple:
        """The one x with A·x = b_cr. If there is one, it solves the normal equations AᵀA·x = Aᵀb_cr."""
        matrix, peaks = self.system.matrix, [side.crisp for side in self.system.b]
        if self.solver.rank < matrix.shape[1]:
            raise self._singular("no single crisp solution")
        gram = matrix.transpose.times_matrix(matrix)
        nearest = solver_for(gram).solve(matrix.transpose.times(peaks))
        if not all(is_zero(row_times(row, nearest) - peak) for row, peak in zip(matrix.rows, peaks)):
            raise self._singular("no crisp solution of these equations")
        return point(nearest)

    @cached_property
    def space(self) -> RowSpace:
        if not self.system.matrix.is_rational:
            raise _unsupported(f"A holds {brief(self.system.matrix.formulas[0])}, which is not rational")
        rows, columns = self.system.shape
        require_within("work", 4 * rows * columns * self.solver.rank, "the size of a linear program")
        return RowSpace(self.system.matrix, self.solver.rank)

    @cached_property
    def straightening(self) -> Straightening:
        """It gives b straight twins, if anything does. An endless reach is cut off where no more happens."""
        straightening = self.system.straightening
        if not straightening.is_endless:
            return straightening
        short = list(map(straightening.cut_off_at(1).twin, self.system.b))
        if not all(map(has_straight_rational_sides, short)):
            return straightening
        return straightening.cut_off_at(reach_beyond_all_vertices(self.space, short))

    @cached_property
    def _twins(self) -> list[FuzzyNumber]:
        return list(map(self.straightening.twin, self.system.b))

    @cached_property
    def _curved(self) -> int | None:
        return next((i for i, u in enumerate(self._twins) if not has_straight_rational_sides(u)), None)

    @property
    def has_hypograph(self) -> bool:
        return self.system.matrix.is_rational and self._curved is None

    @cached_property
    @remembers_failure
    def hypograph(self) -> Hypograph:
        """Its levels are those of the twins."""
        space = self.space
        if self._curved is not None:
            raise _unsupported(f"b[{self._curved}] is not piecewise linear with rational corners")
        with progress("finding the height"):
            return Hypograph(space, self._twins)

    def twins_cut(self, twin_level: Expr) -> "Polyhedron":
        if not self.straightening.straightens:
            return self.cut(twin_level)
        return AnyShape(FuzzyLinearSystem(self.system.matrix, self._twins), self.solver).cut(twin_level)

    @cached_property
    def _point_of_core(self) -> sp.Tuple | None:
        """For sides that the hypograph cannot take: a point of possibility 1, if one can be found."""
        is_straight = all(map(has_straight_rational_sides, self.system.b))
        if is_straight or not all(end.is_Rational for side in self.system.b for end in side.core):
            return None
        core = self.cut(S.One).polytope
        if core.conflict is not None:
            return None
        return point(map(as_expr, self.space.lift(core.some_point)))

    def height(self) -> Expr:
        if self.is_onto or self._point_of_core:
            return S.One
        return self.straightening.level(as_expr(self.hypograph.height))

    def conflicts(self) -> tuple[int, ...]:
        return () if self.height() == 1 else self.hypograph.conflicts

    def best_point(self) -> sp.Tuple | None:
        if self._point_of_core:
            return self._point_of_core
        return None if self.hypograph.best_point is None else point(map(as_expr, self.hypograph.best_point))

    def is_bounded(self) -> bool:
        """Only the equations with a bounded right-hand side hold the unknowns in."""
        width = self.system.shape[1]
        pairs = zip(self.system.matrix.rows, self.system.b)
        rows = [row for row, number in pairs if not number.support.has(*INFINITIES)]
        if len(rows) == len(self.system.b):
            rank = self.solver.rank
        else:
            rank = solver_for(Matrix(rows, width)).rank if any(rows) else 0
        return rank == width or (not self.is_onto and bool(self.cut(S.Zero).is_empty))

    def require_points(self) -> None:
        if not self.hypograph.slabs:
            raise InputError(
                f"no point solves the system at any level, because of {numbered(self.conflicts())}; "
                f"widen or remove one of them{self.hint}"
            )

    @remembers_failure
    def linear_form(self, weights: Sequence[Expr]) -> FuzzySet:
        if not all(weight.is_Rational for weight in weights):
            raise _unsupported("a weight is not rational")
        self.require_points()
        with progress("finding a marginal"):
            twin = self.hypograph.silhouette(list(map(as_fraction, weights)))
        return from_sides(*map(self.straightening.side, twin.sides))

    def is_fuzzy_vector(self) -> bool:
        """The product of the marginals always holds the set, so test whether it meets each equation."""
        if not self.hypograph.slabs or self.height() != 1:
            return False
        marginal_of = cache(lambda j: self.hypograph.silhouette(axis(j, self.system.shape[1])))
        for row, number in zip(self.system.matrix.rows, self._twins):
            terms = [(as_expr(weight), marginal_of(j)) for j, weight in row.items()]
            if any(marginal.support.has(*INFINITIES) for _, marginal in terms):
                return False
            for side in number.sides:
                parts = [(weight, u.side(side.direction * sign(weight))) for weight, u in terms]
                for start, end in common_ranges([side, *(part for _, part in parts)]):
                    reach = sum(weight * part.piece_at(end).formula for weight, part in parts)
                    slack = side.direction * (reach - side.piece_at(end).formula)
                    first, last = at_level(slack, start), at_level(slack, end)
                    goes_on = start == 0 and self.straightening.is_endless
                    if min(first, last) < 0 or (goes_on and first < last):
                        return False
        return True


class Polyhedron(Cut):
    def __init__(self, method: AnyShape, level: Expr) -> None:
        super().__init__(method.system, method.search, level)
        self._method = method

    @cached_property
    def polytope(self) -> Polytope:
        space, constraints = self._method.space, []
        for i, (row, (low, high)) in enumerate(zip(space.rows, self.box)):
            if not (low.is_Rational and high.is_Rational):
                raise _unsupported(f"the cut of b[{i}] at level {brief(self.level)} is not rational")
            constraints.append(Constraint([-value for value in row], -as_fraction(low)))
            constraints.append(Constraint(row, as_fraction(high)))
        return region(space, constraints)

    @cached_property
    def _follows_formulas(self) -> bool:
        """A cut whose ends are not rational is read off the formulas for all levels."""
        if self.is_symbolic:
            return True
        return not all(end.is_Rational for end in chain(*self.box)) and self._method.has_hypograph

    @property
    def is_empty(self) -> bool | Boolean:
        if self._method.is_onto:
            return False
        if not self._follows_formulas:
            return self.polytope.conflict is not None
        if (height := self._method.height()) == 1:
            return False
        if not self._method.hypograph.slabs:
            return True
        return self.level > height if self.is_symbolic else compare(self.level, height) > 0

    @property
    def free_directions(self) -> tuple[sp.Tuple, ...]:
        return tuple(point(map(sp.Integer, direction)) for direction in self._method.space.free)

    def _require_bounded(self) -> None:
        if self._method.solver.rank < self.system.shape[1] and self.is_empty is not True:
            raise UnboundedError(
                f"A has rank {self._method.solver.rank}, less than its {self.system.shape[1]} unknowns, so "
                "the cut is unbounded; use free_directions with section_vertices() or pieces(section=True)"
            )

    def vertices(self) -> Vertices:
        self._require_bounded()
        return self.section_vertices()

    @remembers_failure
    def section_vertices(self) -> Vertices:
        if self.is_symbolic:
            stage = self._stage()
            return self._moving(stage.tracks, stage.end)
        if self._follows_formulas:
            return Vertices(sorted(self._moving(self._stage().tracks), key=cmp_to_key(_lexicographic)))
        places = sorted(self._method.space.lift(vertex) for vertex in self.polytope.vertices)
        return Vertices(point(map(as_expr, place)) for place in places)

    @cached_property
    @remembers_failure
    def _stages(self) -> list[Stage]:
        return self._method.hypograph.stages()

    def _stage(self) -> Stage:
        """The one that holds the level."""
        level_of = self._method.straightening.level
        if not self.is_symbolic:
            stages = [s for s in self._stages if compare(self.level, level_of(as_expr(s.end))) <= 0]
        elif len(stages := self._stages) > 1:
            raise InputError(
                f"the cut changes shape at level {brief(level_of(as_expr(stages[0].end)))}, so no one list "
                "of corners holds at all levels; use pieces(), or a number for the level"
            )
        return stages[0] if stages else Stage(Fraction(0), Fraction(0), [])

    def _at_its_level(self, in_twin_level: Expr) -> Expr:
        """At a number, for a polynomial."""
        straightening = self._method.straightening
        if self.level == 0 and straightening.is_endless and in_twin_level.has(alpha):
            raise UnboundedError("b has an unbounded support, and so has this cut; use a level above 0")
        return tidy(at_level(in_twin_level, straightening.twin_level(self.level)))

    def _moving(self, tracks: Iterable[Track], top: Fraction = Fraction(1)) -> Vertices:
        """The vertices at the level. As formulas, they have no value above ``top``."""
        straightening, vertices = self._method.straightening, []
        end = straightening.level(as_expr(top))
        for track in tracks:
            place = [as_expr(a) + as_expr(v) * alpha for a, v in zip(track.origin, track.velocity)]
            if self.is_symbolic:
                formulas = (by_level([(end, straightening.formula(x))]) for x in place)
                vertices.append(point(formula.xreplace(self.renaming) for formula in formulas))
            else:
                vertices.append(point(map(self._at_its_level, place)))
        return Vertices(dict.fromkeys(vertices))

    def moving_vertices(self, section: bool) -> Pieces:
        if not section:
            self._require_bounded()
        level_of = self._method.straightening.level
        return tuple((point(map(level_of, s.levels)), self._moving(s.tracks)) for s in self._stages)

    def _axis(self, i: int) -> list[int]:
        return axis(i, self.system.shape[1])

    @remembers_failure
    def bounds(self) -> sp.Tuple:
        if self.is_symbolic:
            return point(marginal.cut_at(self.level) for marginal in self._method.marginals)
        if self.is_empty:
            mend = f"use a level up to S.height{self._method.hint}"
            raise InputError(f"the cut at level {brief(self.level)} is empty; {mend}")
        return point(self._extents(list(map(self._axis, range(self.system.shape[1])))))

    def _extents(self, objectives: Sequence[Vector]) -> list[sp.Tuple]:
        if self._follows_formulas:
            numbers = (self._method.linear_form(list(map(as_expr, weights))) for weights in objectives)
            return [number.cut_at(self.level) for number in numbers]
        space, found = self._method.space, []
        with progress("finding the bounds"):
            for weights in objectives:
                ends = (
                    self.polytope.extent(space.form(weights))
                    if space.is_bounded(weights)
                    else (-sp.oo, sp.oo)
                )
                found.append(point(map(as_expr, ends)))
        return found

    def extents_without_a_search(self, objectives: Sequence[Sequence[Expr]]) -> list[sp.Tuple] | None:
        numbers = chain(*objectives) if self._follows_formulas else chain(*self.box, *objectives)
        if not (self.system.matrix.is_rational and all(number.is_Rational for number in numbers)):
            if self.system.shape[0] == self.system.shape[1]:
                return None
            raise _unsupported("a weight, an entry or an end of a cut is not rational")
        if self.is_empty:
            return [S.EmptySet] * len(objectives)
        return self._extents([list(map(as_fraction, weights)) for weights in objectives])

    @property
    def dimension(self) -> int:
        if self.is_symbolic and not self._method.has_hypograph:
            return self._method.cut(S.Zero).dimension
        if self.is_symbolic:
            return self._method.twins_cut(S.Zero).dimension
        if self._follows_formulas:  # Below the height, it is the same at all levels.
            if self.is_empty:
                return -1
            is_top = compare(self.level, self._method.height()) == 0
            return self._method.twins_cut(as_expr(self._method.hypograph.height if is_top else 0)).dimension
        across = self.polytope.dimension
        return across if across < 0 else across + len(self._method.space.free)

    @property
    @remembers_failure
    def volume(self) -> Expr:
        if self.is_symbolic:
            return self._volume_formula().xreplace(self.renaming)
        if self.dimension < self.system.shape[1]:
            return S.Zero
        if self._method.space.free:
            return sp.oo
        if not self._follows_formulas:
            return as_expr(self.polytope.volume)
        try:
            return self._at_its_level(self._volume_on(self._stage()))
        except UnboundedError:
            return sp.oo

    def _volume_on(self, stage: Stage) -> Expr:
        """While the shape stays, the volume is a polynomial of degree n at most, so n + 1 levels fix it."""
        count, (start, end) = self.system.shape[1] + 1, stage.levels
        levels = {start + (end - start) * sp.Rational(k + 1, count + 1) for k in range(count)}
        volumes = {level: self._method.twins_cut(level).volume for level in levels}
        return sp.oo if sp.oo in volumes.values() else factored(sp.interpolate(volumes, alpha).expand())

    def _volume_formula(self) -> Expr:
        straightening, branches = self._method.straightening, []
        vertices = sum(len(stage.tracks) for stage in self._stages)
        cost = 1000 * (self.system.shape[1] + 1) * vertices
        require_within("work", cost, "the work for the volume at all levels")
        for stage in self._stages:
            volume, end = self._volume_on(stage), straightening.level(as_expr(stage.end))
            if volume is sp.oo:
                at_end = self._method.twins_cut(as_expr(stage.end)).volume
                branches += [(sp.oo, alpha < end), (at_end, alpha <= end)]
            else:
                branches.append((straightening.formula(volume), alpha <= end))
        if self._method.height() == 1:
            last_volume, _ = branches.pop()
            branches.append((last_volume, S.true))
        branches.append((S.Zero, S.true))
        # Each range holds those before it, so of neighbours with one value the last is enough.
        return first_that_holds([list(run)[-1] for _, run in groupby(branches, key=itemgetter(0))])

    def shadow(self, i: int, j: int) -> list[sp.Tuple]:
        """In α, the vertices that are corners of the shadow at one level are so at all levels."""
        space = self._method.space
        if self.is_empty is True:
            return []
        for k in (i, j):
            if not space.is_bounded(self._axis(k)):
                raise UnboundedError(f"{self.system.variables[k]} is unbounded; project on other unknowns")
        if not self._follows_formulas:
            corners = self.polytope.shadow(space.form(self._axis(i)), space.form(self._axis(j)))
            return [point(map(as_expr, corner)) for corner in corners]
        stage = self._stage()
        by_place = {}
        for origin, velocity in stage.tracks:
            flat = Track((origin[i], origin[j]), (velocity[i], velocity[j]))
            x, y = flat.at((stage.start + stage.end) / 2)
            by_place[x, y] = flat
        return list(self._moving([by_place[corner] for corner in convex_hull(by_place)], stage.end))


def _lexicographic(one: sp.Tuple, other: sp.Tuple) -> int:
    return next((order for order in map(compare, one, other) if order), 0)
