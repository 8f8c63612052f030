"""A nonsingular square system: every cut is the parallelepiped A⁻¹·box (Theorems 1 and 2)."""

from collections.abc import Sequence
from functools import partial
from itertools import compress
from operator import mul

import sympy as sp
from sympy import Expr, S

from ....errors import UnboundedError, UndecidableError
from ....fuzzy import FuzzyNumber, combination, from_corners
from ....geometry import Corners, Edge, Vertices, zonogon
from ....linalg import RationalSolver, Scaled, Solver
from ....linalg.integers import backend
from ....linalg.matrix import EntryRow, ScaledRow, common_denominator, may_vanish, sparse_row, weighted_ends
from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ....notation import point
from ....scalars import INFINITIES, UPPER, Bracketed, alpha, as_expr, factored, tidy_if_constant
from ....sides import at_level, first_that_holds
from ....system import FuzzyLinearSystem
from ....values import numbered
from ....values.documents import Section
from ... import paper
from ...cut import Cut
from ...points.integer_possibility import IntegerCorners
from ...shared.box_image import BoxImage, has_width
from ...shared.crisp import is_nonsingular
from ...shared.invertible import Invertible
from ...shared.proved import ProvedSolution, form_of_unknown
from .steps import papers_steps


class Square(Invertible):
    @staticmethod
    def suits(system: FuzzyLinearSystem, solver: Solver) -> bool:
        return is_nonsingular(system, solver)

    def cut(self, level: Expr) -> Cut:
        return Parallelepiped(self, level)

    def proved_solution(self) -> ProvedSolution | None:
        solver, inverse = self.solver, self.solver.proved
        return ProvedSolution(inverse, self.system.b, lambda: solver) if inverse else None

    def crisp(self) -> sp.Tuple:
        return self._crisp

    @cached_property
    def _crisp(self) -> sp.Tuple:
        return paper.crisp_solution(self.solver, self.system.b)

    def lazy_image(self, right: Sequence[Expr], *, is_one_of_many: bool) -> list[Bracketed[Expr]] | None:
        """A⁻¹·right, if the exact one is costly."""
        proved = None if point(right).free_symbols else self.proved_if_costly(for_all_bounds=is_one_of_many)
        if not proved:
            return None
        image = proved.solution_for(right)
        return [image.end(form_of_unknown(j), UPPER) for j in range(len(right))]

    def steps(self) -> list[Section]:
        return papers_steps(self)

    def is_bounded(self) -> bool:
        return not any(end.has(*INFINITIES) for side in self.system.b for end in side.support)

    def marginal(self, i: int) -> FuzzyNumber:
        if self.corners and isinstance(self.solver, RationalSolver):
            return _integer_sum(self.solver.scaled_row(i), self.corners)
        return self._weighted(sparse_row(self.solver.inverse_row(i)))

    @cached_property
    def marginals(self) -> tuple[FuzzyNumber, ...]:
        if all(number.is_crisp for number in self.system.b) and self.corners:  # They need no inverse.
            return tuple(from_corners([value] * 4) for value in self.crisp())
        with progress("finding the marginals"):
            if self.corners and isinstance(self.solver, RationalSolver):
                sums = self.solver.weighted_ends(self.corners.right)
                return tuple(_from_ends(ends, self.corners) for ends in sums)
            return tuple(self._weighted(row) for row in self.solver.inverse.rows)

    def linear_form(self, weights: Sequence[Expr]) -> FuzzyNumber:
        return self._weighted(sparse_row(self.solver.left_solve(weights)))

    def _weighted(self, row: EntryRow) -> FuzzyNumber:
        """Σ row[j]·bⱼ."""
        weights = list(map(as_expr, row.values()))
        if self.corners and all(weight.is_Rational for weight in weights):
            numerators, denominator = common_denominator(weights)
            return _integer_sum(ScaledRow(dict(zip(row, numerators)), denominator), self.corners)
        conditions = sp.And(self.system.conditions, self.solver.conditions)
        return combination(weights, [self.system.b[j] for j in row], given=conditions)

    def is_fuzzy_vector(self) -> bool:
        """Column j of A⁻¹ has one non-zero entry exactly when some column of A has only its entry j."""
        columns = self.system.matrix.transpose.rows
        alone = {j for column in columns if len(column) == 1 for j in column}
        maybe_alone: set[int] = set()
        for column in columns:
            certain = [j for j, entry in column.items() if not may_vanish(entry)]
            if len(certain) <= 1:
                maybe_alone.update(certain or column)
        doubtful = None
        for j, side in enumerate(self.system.b):
            if j not in alone and (wide := has_width(side.support)) is not S.false:
                if wide is S.true and j not in maybe_alone:
                    return False
                doubtful = j
        if doubtful is not None:
            raise UndecidableError(
                f"{numbered([doubtful])}: the answer depends on whether a symbolic spread or coefficient is "
                "zero; give the symbols values or assumptions such as positive=True"
            )
        return True


def _integer_sum(row: ScaledRow, corners: IntegerCorners) -> FuzzyNumber:
    return _from_ends(Scaled(weighted_ends(row.numerators, corners.right), row.denominator), corners)


def _from_ends(ends: Scaled, corners: IntegerCorners) -> FuzzyNumber:
    distinct = set(ends.numerators)  # A peak stands twice, and a long fraction is costly to reduce.
    values = dict(zip(distinct, backend.ratios(distinct, ends.denominator * corners.denominator)))
    return from_corners([values[end] for end in ends.numerators])


class Parallelepiped(BoxImage):
    def __init__(self, square: Square, level: Expr) -> None:
        super().__init__(square, square.system.b, level)
        self._square = square

    def _require_bounded(self) -> None:
        for j, interval in enumerate(self.box):
            if not self.is_symbolic and interval.has(*INFINITIES):
                raise UnboundedError(
                    f"b[{j}] has an unbounded support, so this cut has no vertices; use a level above 0"
                )

    def images(self, box: Sequence[sp.Tuple], free: Sequence[int]) -> Vertices:
        lazy_image = partial(self._square.lazy_image, is_one_of_many=len(free) > 1)
        return Corners(self.system.matrix, self._square.solver, box, free, self.renaming, lazy_image)

    def slopes(self, weights: Sequence[Expr]) -> list[Expr]:
        return self._square.solver.left_solve(weights)

    def image(self, values: Sequence[Expr]) -> list[Expr]:
        return self._square.solver.solve(values)

    def vertices(self) -> Vertices:
        self._require_bounded()
        return self.images(self.box, self.free)

    @property
    def volume(self) -> Expr:
        """The volume of the box over the size of det A."""
        if len(self.free) < len(self.box):
            return S.Zero
        if any(interval.has(*INFINITIES) for interval in self.box):
            return first_that_holds([(sp.oo, sp.And(*map(has_width, self.box))), (S.Zero, S.true)])
        widths, triangles = [], 0
        for number, (low, high) in zip(self.system.b, self.box):
            if self.is_symbolic and number.is_triangle:
                # It shrinks in proportion to 1 - alpha, which reads better than SymPy's alpha - 1.
                widths.append(factored(at_level(high - low, S.Zero)))
                triangles += 1
            else:
                widths.append(factored(high - low))
        scale = sp.Mul(*widths) / self._square.solver.absolute_determinant
        volume = tidy_if_constant(scale) * (1 - alpha) ** triangles
        return volume.xreplace(self.renaming)

    @property
    def dimension(self) -> int | Expr:
        count = sp.Add(*(first_that_holds([(S.One, has_width(i)), (S.Zero, S.true)]) for i in self.widest))
        return int(count) if count.is_Integer else count

    def shadow(self, i: int, j: int) -> list[sp.Tuple]:
        across, up = self._square.solver.inverse_row(i), self._square.solver.inverse_row(j)
        moving = [x != 0 or y != 0 for x, y in zip(across, up)]
        if any(interval.has(*INFINITIES) for interval in compress(self.box, moving)):
            self._require_bounded()
        lows = [low if moves else S.Zero for (low, _), moves in zip(self.box, moving)]
        origin = sp.Add(*map(mul, across, lows)), sp.Add(*map(mul, up, lows))
        widths = [high - low for low, high in self.box]
        return zonogon(origin, [Edge(across[k], up[k], widths[k]) for k in self.free if moving[k]])
