"""A system of any shape and rank, which may have inequalities. Its cuts are polyhedra."""

from collections.abc import Sequence
from functools import cache

import sympy as sp
from sympy import Expr, S

from ....errors import InputError
from ....fuzzy import FuzzySet, from_sides, has_straight_rational_sides
from ....geometry import RowSpace
from ....linalg import Exact, FieldElement, Solver, formula_of
from ....machinery.budget import DEFAULTS
from ....machinery.failures import remembers_failure
from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ....notation import point
from ....scalars import INFINITIES, End, as_expr, sign
from ....sides import at_level, common_ranges
from ....system import FuzzyLinearSystem
from ....tight_bounds.by_levels import Asked, LinearForm, SearchedSet
from ....values.documents import Rows, Section, phrase
from ...method import CutShape, Method
from ...shared.crisp import crisp_solution_of, no_point_error, singular_error
from ...steps import membership_steps
from .all_levels import AllLevels
from .cut import PolyhedralCut, rational_weights
from .leximin import leximin_cuts
from .real_hypograph import RealHypograph, has_only_trapezoids

_SET = phrase(
    "X_alpha = {x : lower(alpha) <= A x <= upper(alpha)}",
    r"X_\alpha = \{x : \underline{b}(\alpha) \le A x \le \overline{b}(\alpha)\}",
)


class AnyShape(Method):
    cut_shape = CutShape.CONVEX

    @cached_property
    def _levels(self) -> AllLevels:
        return AllLevels(self.system, self.solver.rank)

    @staticmethod
    def suits(system: FuzzyLinearSystem, solver: Solver) -> bool:
        return True

    def inverse(self) -> sp.ImmutableMatrix:
        raise singular_error(self.system, self.solver, "no inverse")

    def cut(self, level: Expr) -> PolyhedralCut:
        return PolyhedralCut(self, self._levels, level)

    def crisp(self) -> sp.Tuple:
        return crisp_solution_of(self.system, self.solver)

    def steps(self) -> list[Section]:
        reason = "There are inequalities" if self.system.has_inequalities else "A has no inverse"
        facts: Rows = [["rank", sp.Integer(self.solver.rank)]]
        try:
            facts += [["height", self.height()], ["reached at", self.best_point() or "no point"]]
        except InputError:
            facts.append(["height", "not available for these entries"])
        return [
            Section(f"{reason}, so Definition 9 applies directly", facts),
            Section("The solution set", [[_SET]]),
            *membership_steps(self.system),
        ]

    def _central(self, x: Sequence[Exact]) -> sp.Tuple:
        """Of the points that differ from x in the free directions, the shortest, unless that takes long."""
        is_small = self._levels.cost_of_sections <= DEFAULTS["work"]
        is_rational = self.system.matrix.is_rational and FieldElement not in map(type, x)
        if self.solver.rank < len(x) and is_small and is_rational:
            x = RowSpace(self.system.matrix, self.solver.rank).projected(x)
        return point(map(formula_of, x))

    @cached_property
    def _point_of_core(self) -> sp.Tuple | None:
        """For what the hypograph cannot take: a point of possibility 1, if there is one."""
        is_straight = self.system.matrix.is_rational and all(map(has_straight_rational_sides, self.system.b))
        if is_straight or self.system.parameters or (core := self.cut(S.One)).region.conflict is not None:
            return None
        return self._central(core.region.some_point)

    @cached_property
    def _real_hypograph(self) -> RealHypograph | None:
        return RealHypograph(self.system) if has_only_trapezoids(self.system) else None

    @property
    def _irrational(self) -> RealHypograph | None:
        """For the trapezoids that the hypograph in fractions cannot take."""
        return None if self._levels.has_hypograph else self._real_hypograph

    def height(self) -> Expr:
        if self.is_onto or self._point_of_core:
            return S.One
        if self._irrational:
            return self._irrational.height
        return self._levels.straightening.level(as_expr(self._levels.hypograph.height))

    def conflicts(self) -> tuple[int, ...]:
        if self.height() == 1:
            return ()
        return (self._irrational or self._levels.hypograph).conflicts

    def best_point(self) -> sp.Tuple | None:
        if self._point_of_core:
            return self._point_of_core
        if real := self._irrational:
            return None if real.best_point is None else point(real.best_point)
        summit = self._levels.hypograph.summit
        return summit and self._central(summit.some_point)

    @remembers_failure
    def leximin_point(self) -> sp.Tuple | None:
        if self.height() == 1 or (summit := self._levels.hypograph.summit) is None:
            return self.best_point()
        with progress("finding the leximin point"):
            regions = leximin_cuts(self._levels.hypograph.slabs, summit)
            points = [self._central(region.some_point) for region in regions]
            return max(points, key=self._sorted_memberships) if len(points) > 1 else points[0]

    def _sorted_memberships(self, x: sp.Tuple) -> list[Expr]:
        """Those in the straightened numbers, which are rational, and are in the same order."""
        return sorted(
            straight.grade(value)
            for straight, value in zip(self._levels.straight_b, self.system.matrix.times(x))
        )

    def is_bounded(self) -> bool:
        widest = self.cut(S.Zero)
        if self.solver.rank == self.system.shape[1]:
            return not widest.has_rays
        return bool(widest.is_empty)

    @remembers_failure
    def linear_form(self, weights: Sequence[Expr]) -> FuzzySet:
        is_rational = self._levels.has_hypograph and all(weight.is_Rational for weight in weights)
        if not is_rational and not point(weights).free_symbols and (real := self._real_hypograph):
            if real.best_point is None:
                raise no_point_error(self.system, self.conflicts())
            core = real.extent(weights, S.One)
            is_number = core is not S.EmptySet and not core.has(*INFINITIES)
            return (LinearForm if is_number else SearchedSet)(real, self.search, Asked(weights))
        rational, hypograph = rational_weights(weights), self._levels.hypograph
        if not hypograph.summit:
            raise no_point_error(self.system, self.conflicts())
        with progress("finding a marginal"):
            straight = hypograph.projection(rational)
        return from_sides(*map(self._levels.straightening.side, straight.sides))

    def is_fuzzy_vector(self) -> bool:
        """The product of the marginals always holds the set, so test whether it meets each equation."""
        if not self._levels.hypograph.summit or self.height() != 1:
            return False
        marginal_of = cache(lambda j: self._levels.hypograph.projection({j: 1}))
        for row, number in zip(self.system.matrix.rows, self._levels.straight_b):
            terms = [(as_expr(weight), marginal_of(j)) for j, weight in row.items()]
            if any(marginal.support.has(*INFINITIES) for _, marginal in terms):
                return False
            for side in (side for side in number.sides if side.last not in INFINITIES):
                parts = [(weight, u.side(End(side.way * sign(weight)))) for weight, u in terms]
                for start, end in common_ranges([side, *(part for _, part in parts)]):
                    reach = sum(weight * part.piece_at(end).formula for weight, part in parts)
                    slack = side.way * (side.piece_at(end).formula - reach)
                    first, last = at_level(slack, start), at_level(slack, end)
                    goes_on = start == 0 and self._levels.straightening.is_endless
                    if min(first, last) < 0 or (goes_on and first < last):
                        return False
        return True
