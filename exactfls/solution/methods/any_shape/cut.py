"""A cut of a system of any shape and rank. It may be empty, flat or unbounded."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cmp_to_key
from itertools import chain, groupby
from operator import itemgetter

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ....errors import InputError, UnboundedError
from ....geometry import Polyhedron, Vertices, convex_hull
from ....geometry.polyhedra.moving import CrispProgram
from ....linalg import Exact, Matrix, OrderedField, as_row, formula_of, solver_for, sparse_dot
from ....machinery import costs
from ....machinery.budget import require_within
from ....machinery.failures import remembers_failure
from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ....notation import box_of, point
from ....scalars import ENDS, INFINITIES, End, alpha, applied, as_expr, brief, compare, factored, tidy
from ....sides import at_level, by_level, first_that_holds
from ....system import FuzzyLinearSystem
from ...cut import Cut, Pieces
from ...method import Method
from ...shared.greatest import solved
from ...shared.scenarios import Scenario
from .all_levels import AllLevels, unsupported
from .hypograph import Weights
from .sections import Stage, Track, section


def rational_weights(weights: Sequence[Expr]) -> Weights:
    if not all(weight.is_Rational for weight in weights):
        raise unsupported("a weight is not rational")
    return as_row((j, weight) for j, weight in enumerate(weights) if weight is not S.Zero)


class PolyhedralCut(Cut):
    """Linear programs give its bounds. Its vertices are those of its section across the free directions."""

    def __init__(self, method: Method, levels: AllLevels, level: Expr) -> None:
        super().__init__(method, level)
        self._method, self._levels = method, levels

    def _straight_cut(self, straight_level: Expr) -> Cut:
        if not self._levels.straightening.straightens:
            return self._method.cut(straight_level)
        straight = FuzzyLinearSystem(self.system.matrix, self._levels.straight_b)
        return type(self._method)(straight, self._method.solver, self._method.method_for).cut(straight_level)

    @cached_property
    @remembers_failure
    def region(self) -> Polyhedron:
        if symbols := sorted(map(str, self.system.parameters)):
            raise unsupported(f"{symbols[0]} is a parameter, which is not rational")
        return Polyhedron.of_formulas(self.system.matrix.rows, self.system.shape[1], self.box)

    @cached_property
    def _has_no_point(self) -> bool:
        if self.system.parameters or (spaces := self._levels.null_spaces) is None:
            return self.region.conflict is not None
        rows, ends = (
            [*({i: 1} for i in range(len(self.box))), *spaces.left],
            [*self.box, *[(S.Zero, S.Zero)] * len(spaces.left)],
        )
        return Polyhedron.of_formulas(rows, len(self.box), ends).conflict is not None

    def _extent(self, weights: Weights) -> sp.Tuple:
        spaces = None if self.system.parameters else self._levels.null_spaces
        if spaces and any(sparse_dot(weights, direction) for direction in spaces.right):
            return point((-sp.oo, sp.oo))
        return point(map(formula_of, self.region.extent(weights)))

    @cached_property
    def _section(self) -> Polyhedron:
        space = self._levels.space
        for i, ends in enumerate(self.box):
            if not all(map(_is_plain, ends)):
                raise unsupported(f"the cut of b[{i}] at level {brief(self.level)} is not rational")
        bound = OrderedField([]).bound
        return section(space, [(bound(low), bound(high)) for low, high in self.box])

    @cached_property
    def _follows_formulas(self) -> bool:
        """A cut whose ends are not rational is read off the formulas for all levels."""
        if self.is_symbolic:
            return True
        return not all(map(_is_plain, chain(*self.box))) and self._levels.has_hypograph

    @property
    def is_empty(self) -> bool | Boolean:
        if self._method.is_onto:
            return False
        if not self.is_symbolic:
            return self._has_no_point
        if (height := self._method.height()) == 1:
            return False
        return True if self._method.best_point() is None else applied(sp.Gt, self.level, height)

    @property
    def free_directions(self) -> tuple[sp.Tuple, ...]:
        return tuple(point(map(sp.Integer, direction)) for direction in self._levels.space.free)

    def _require_bounded(self) -> None:
        if self._method.solver.rank < self.system.shape[1] and self.is_empty is not True:
            raise UnboundedError(
                f"A has rank {self._method.solver.rank}, less than its {self.system.shape[1]} unknowns, so "
                "the cut is unbounded; use free_directions with section_vertices() or pieces(section=True)"
            )

    @cached_property
    def has_rays(self) -> bool:
        """Whether it is unbounded across its free directions. Then some row has values without bound."""
        rows, box = self.system.matrix.rows, [u.core for u in self.system.b] if self.is_symbolic else self.box
        if not any(ends.has(*INFINITIES) for ends in box) or self.is_empty is True:
            return False
        held = [row for row, ends in zip(rows, box) if not set(ends) <= set(INFINITIES)]
        if len(held) < len(rows):
            rank = solver_for(Matrix(held, self.system.shape[1])).rank if any(held) else 0
            if rank < self._levels.rank:
                return True
        zero = [point(end if end in INFINITIES else S.Zero for end in ends) for ends in box]
        cone = Polyhedron.of_formulas(rows, self.system.shape[1], zero)
        sides = ((row, way) for row, ends in zip(cone.rows.rows, box) for way in ENDS if way * sp.oo in ends)
        outward: dict[int, Exact] = defaultdict(int)
        for row, way in sides:
            for j, weight in row.items():
                outward[j] += way * weight
        return cone.extreme({j: weight for j, weight in outward.items() if weight}) is None

    def _require_no_rays(self) -> None:
        if self.has_rays and self.system.has_inequalities:
            raise UnboundedError("the cut is unbounded; use generators(), bounds() or inequalities()")
        if self.has_rays:
            raise UnboundedError("b has an unbounded support, and so has this cut; use a level above 0")

    def vertices(self) -> Vertices:
        self._require_bounded()
        return self.section_vertices()

    @remembers_failure
    def section_vertices(self) -> Vertices:
        self._require_no_rays()
        if self.is_symbolic:
            stage = self._stage()
            return self._moving(stage.tracks, stage.end)
        if self._follows_formulas:
            return Vertices(sorted(self._moving(self._stage().tracks), key=cmp_to_key(_lexicographic)))
        places = sorted(self._levels.space.lift(vertex) for vertex in self._section.vertices)
        return Vertices(point(map(as_expr, place)) for place in places)

    @property
    def _stages(self) -> list[Stage]:
        self._require_no_rays()
        return self._levels.stages

    def _stage(self) -> Stage:
        """The one that holds the level."""
        level_of = self._levels.straightening.level
        if not self.is_symbolic:
            stages = [s for s in self._stages if compare(self.level, level_of(as_expr(s.end))) <= 0]
        elif len(stages := self._stages) > 1:
            raise InputError(
                f"the cut changes shape at level {brief(level_of(as_expr(stages[0].end)))}, so no one list "
                "of corners holds at all levels; use pieces(), or a number for the level"
            )
        return stages[0] if stages else Stage(Fraction(0), Fraction(0), [])

    def _at_its_level(self, in_straight_level: Expr) -> Expr:
        """At a number, for a polynomial."""
        return tidy(at_level(in_straight_level, self._levels.straightening.straight_level(self.level)))

    def _moving(self, tracks: Iterable[Track], top: Fraction = Fraction(1)) -> Vertices:
        """The vertices at the level. As formulas, they have no value above ``top``."""
        straightening, vertices = self._levels.straightening, []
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
        level_of = self._levels.straightening.level
        return tuple((point(map(level_of, s.levels)), self._moving(s.tracks)) for s in self._stages)

    @remembers_failure
    def bounds(self) -> sp.Tuple:
        if self.is_symbolic:
            return super().bounds()
        self.require_points()
        return box_of(self._extents([{j: 1} for j in range(self.system.shape[1])]))

    def _extents(self, objectives: Sequence[Weights]) -> list[sp.Tuple]:
        found = []
        with progress("finding the bounds", len(objectives)) as task:
            for weights in objectives:
                found.append(self._extent(weights))
                task.done += 1
        return found

    def extents_without_a_search(self, objectives: Sequence[Sequence[Expr]]) -> list[sp.Tuple] | None:
        if not self.is_symbolic and any(not x.is_Rational for weights in objectives for x in weights):
            return [S.EmptySet if self.is_empty else self._real_extent(weights) for weights in objectives]
        rational = list(map(rational_weights, objectives))
        return [S.EmptySet] * len(objectives) if self.is_empty else self._extents(rational)

    def _real_extent(self, weights: Sequence[Expr]) -> sp.Tuple:
        self.search.refuse_parameters(weights)

        def end(way: End) -> Expr:
            outward = {j: way * weight for j, weight in enumerate(weights)}
            program = CrispProgram(self.system.matrix.rows, self.box, outward, len(weights))
            return way * solved(Scenario(program, range(len(self.box)))).value

        return point(map(end, ENDS))

    def extreme_point(self, weights: Sequence[Expr], way: End) -> sp.Tuple | None:
        rational = rational_weights(weights)
        self.require_points()
        if not self.is_symbolic:
            found = self.region.farthest({j: way * weight for j, weight in rational.items()})
            return None if found is None else point(map(formula_of, found))
        straightening = self._levels.straightening
        path = list(self._levels.hypograph.path(rational, way, is_endless=straightening.is_endless))
        tops = [straightening.level(top) for top, _ in path]
        places = zip(*(map(straightening.formula, x) for _, x in path))
        return point(by_level(list(zip(tops, one))).xreplace(self.renaming) for one in places) or None

    @property
    def dimension(self) -> int:
        if self.is_symbolic and not self._levels.has_hypograph:
            return self._method.cut(S.Zero).dimension
        if self.is_symbolic:
            return self._straight_cut(S.Zero).dimension
        if self._follows_formulas:  # Below the height, it is the same at all levels.
            if self.is_empty:
                return -1
            is_top = compare(self.level, self._method.height()) == 0
            return self._straight_cut(as_expr(self._levels.hypograph.height if is_top else 0)).dimension
        across = self._section.dimension
        return across if across < 0 else across + len(self._levels.space.free)

    @property
    @remembers_failure
    def volume(self) -> Expr:
        if self.is_symbolic:
            return self._volume_formula().xreplace(self.renaming)
        if self.dimension < self.system.shape[1]:
            return S.Zero
        if self._levels.space.free or self.has_rays:
            return sp.oo
        if not self._follows_formulas:
            return as_expr(self._section.volume)
        return self._at_its_level(self._volume_on(self._stage()))

    def _volume_on(self, stage: Stage) -> Expr:
        """While the shape stays, the volume is a polynomial of degree n at most, so n + 1 levels fix it."""
        count, (start, end) = self.system.shape[1] + 1, stage.levels
        levels = {start + (end - start) * sp.Rational(k + 1, count + 1) for k in range(count)}
        volumes = {level: self._straight_cut(level).volume for level in levels}
        return sp.oo if sp.oo in volumes.values() else factored(sp.interpolate(volumes, alpha).expand())

    def _volume_formula(self) -> Expr:
        straightening, branches = self._levels.straightening, []
        vertices = sum(len(stage.tracks) for stage in self._stages)
        cost = costs.ROW_OF_A_PROBLEM * (self.system.shape[1] + 1) * vertices
        require_within("work", cost, "the work for the volume at all levels")
        for stage in self._stages:
            volume, end = self._volume_on(stage), straightening.level(as_expr(stage.end))
            if volume is sp.oo:
                at_end = self._straight_cut(as_expr(stage.end)).volume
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
        if self.is_empty is True:
            return []
        for k in (i, j):
            if self.is_symbolic:
                ends = self._method.marginal(k).cut_at(self._method.height())
            else:
                (ends,) = self._extents([{k: 1}])
            if ends.has(*INFINITIES):
                raise UnboundedError(f"{self.system.variables[k]} is unbounded; project on other unknowns")
        if self.system.matrix.is_rational and all(map(_is_plain, chain(*self.box))) and not self.is_symbolic:
            return [point(map(as_expr, corner)) for corner in self.region.shadow(i, j)]
        stage = self._stage()
        by_place = {}
        for origin, velocity in stage.tracks:
            flat = Track((origin[i], origin[j]), (velocity[i], velocity[j]))
            x, y = flat.at((stage.start + stage.end) / 2)
            by_place[x, y] = flat
        return list(self._moving([by_place[corner] for corner in convex_hull(by_place)], stage.end))


def _is_plain(end: Expr) -> bool:
    return bool(end.is_Rational) or end in INFINITIES


def _lexicographic(one: sp.Tuple, other: sp.Tuple) -> int:
    return next((order for order in map(compare, one, other) if order), 0)
