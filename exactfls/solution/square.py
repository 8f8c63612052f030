"""A nonsingular square system: every cut is the parallelepiped A⁻¹·box (Theorems 1 and 2)."""

from collections.abc import Sequence
from functools import cached_property
from itertools import compress
from operator import mul
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..errors import UnboundedError, UndecidableError
from ..exact.language import INFINITIES, alpha, as_expr, point, ratio
from ..exact.levels import between
from ..exact.side import common_ranges, first_that_holds
from ..exact.signs import holds, is_zero, sign
from ..exact.tidying import factored, tidy
from ..fuzzy.arithmetic import combination, from_corners
from ..fuzzy.number import FuzzyNumber
from ..geometry.polygon import zonogon
from ..geometry.vertices import Corners, Vertices
from ..linalg.matrix import common_denominator, sparse
from ..linalg.pattern import may_vanish
from ..linalg.rational import RationalSolver, ScaledRow, as_expressions
from ..linalg.solver import Solver
from ..progress import progress
from ..system import FuzzyLinearSystem
from .cut import Cut, Pieces
from .degrees import integer_corners


class Square:
    height = S.One
    conflicts: tuple[int, ...] = ()

    def __init__(self, system: FuzzyLinearSystem, solver: Solver) -> None:
        self.system, self.solver = system, solver
        self.corners = integer_corners(system)

    def cut(self, level: Expr) -> Cut:
        return Parallelepiped(self, level)

    @cached_property
    def crisp(self) -> sp.Tuple:
        return point(self.solver.solve([side.crisp for side in self.system.b]))

    @property
    def best_point(self) -> sp.Tuple:
        return self.crisp

    @property
    def is_bounded(self) -> bool:
        return not any(end.has(*INFINITIES) for side in self.system.b for end in side.support)

    def inverse_row(self, i: int) -> list[Expr]:
        size = self.system.shape[1]
        if isinstance(self.solver, RationalSolver):
            if not self.solver.has_inverse_at_hand:
                return self.solver.left_solve([sp.Integer(j == i) for j in range(size)])
            row = as_expressions(self.solver.scaled_inverse[i])
        else:
            row = self.solver.inverse.rows[i]
        return [as_expr(row.get(j, 0)) for j in range(size)]

    def marginal(self, i: int) -> FuzzyNumber:
        return self.marginals[i] if "marginals" in self.__dict__ else self._weighted(self.inverse_row(i))

    @cached_property
    def marginals(self) -> tuple[FuzzyNumber, ...]:
        with progress("finding the marginals"):
            if self.corners and isinstance(self.solver, RationalSolver):
                return tuple(map(self._integer_weighted, self.solver.scaled_inverse))
            return tuple(
                combination(
                    list(map(as_expr, row.values())),
                    [self.system.b[j] for j in row],
                    S.Zero,
                    self._conditions,
                )
                for row in self.solver.inverse.rows
            )

    @cached_property
    def _conditions(self) -> Expr:
        return sp.And(self.system.conditions, self.solver.conditions)

    def linear_form(self, weights: Sequence[Expr]) -> FuzzyNumber:
        return self._weighted(self.solver.left_solve(weights))

    def _weighted(self, weights: Sequence[Expr]) -> FuzzyNumber:
        if self.corners and all(weight.is_Rational for weight in weights):
            numerators, denominator = common_denominator(weights)
            return self._integer_weighted((sparse(numerators), denominator))
        return combination(weights, self.system.b, S.Zero, self._conditions)

    def _integer_weighted(self, scaled: ScaledRow) -> FuzzyNumber:
        """A negative weight swaps the ends of its right-hand side."""
        assert self.corners is not None
        (row, denominator), table = scaled, self.corners.rows
        columns = (
            list(zip(*(table[j] if weight > 0 else table[j][::-1] for j, weight in row.items()))) or [()] * 4
        )
        sums = {column: sum(map(mul, row.values(), column)) for column in set(columns)}
        exact = {
            column: ratio(total, denominator * self.corners.denominator) for column, total in sums.items()
        }
        return from_corners([exact[column] for column in columns])

    @property
    def is_fuzzy_vector(self) -> bool:
        """Column j of A⁻¹ has one non-zero entry exactly when some column of A has only its entry j."""
        columns = self.system._matrix.transpose.rows
        alone = {j for column in columns if len(column) == 1 for j in column}
        maybe_alone: set[int] = set()
        for column in columns:
            certain = [j for j, entry in column.items() if not may_vanish(entry)]
            maybe_alone.update(certain if len(certain) == 1 else () if certain else column)
        doubtful = None
        for j, side in enumerate(self.system.b):
            if j not in alone and (wide := _has_width(side.support)) is not S.false:
                if wide is S.true and j not in maybe_alone:
                    return False
                doubtful = j
        if doubtful is not None:
            raise UndecidableError(
                f"equation {doubtful}: the answer depends on whether a symbolic spread or coefficient is "
                "zero; give the symbols values or assumptions such as positive=True"
            )
        return True


def _has_width(interval: sp.Tuple) -> Any:
    return S.true if interval.has(*INFINITIES) else holds(interval[1] - interval[0], "nonzero")


class Parallelepiped(Cut):
    _square: Square

    def __init__(self, square: Square, level: Expr) -> None:
        self._set(_square=square, _system=square.system, level=level)

    @cached_property
    def _widest(self) -> Sequence[sp.Tuple]:
        return [side.support for side in self._system.b] if self._is_symbolic else self._box

    @cached_property
    def _free(self) -> list[int]:
        return [j for j, interval in enumerate(self._widest) if _has_width(interval) is not S.false]

    def _require_bounded(self) -> None:
        for j, interval in enumerate(() if self._is_symbolic else self._box):
            if interval.has(*INFINITIES):
                raise UnboundedError(
                    f"b[{j}] has an unbounded support, so this cut has no vertices; use a level above 0"
                )

    def _corners(self, box: Sequence[sp.Tuple], free: Sequence[int]) -> Vertices:
        return Corners(self._system._matrix, self._square.solver, box, free, self._names)

    def vertices(self) -> Vertices:
        self._require_bounded()
        return self._corners(self._box, self._free)

    def bounds(self) -> sp.Tuple:
        return point(marginal._cut(self.level) for marginal in self._square.marginals)

    @property
    def volume(self) -> Expr:
        if len(self._free) < len(self._box):
            return S.Zero
        if any(interval.has(*INFINITIES) for interval in self._box):
            return first_that_holds([(sp.oo, sp.And(*map(_has_width, self._box))), (S.Zero, S.true)])
        widths = [high - low for low, high in self._box]
        # Triangles shrink in proportion to 1 - alpha, which reads better than SymPy's alpha - 1.
        shrinking = [
            self._is_symbolic and bool(side._corners) and is_zero(side.core[1] - side.core[0])
            for side in self._system.b
        ]
        widths = [
            width.xreplace({alpha: S.Zero}) if shrinks else width for width, shrinks in zip(widths, shrinking)
        ]
        scale = sp.Mul(*map(factored, widths)) / self._square.solver.absolute_determinant
        volume = (scale if scale.free_symbols else tidy(scale)) * (1 - alpha) ** sum(shrinking)
        return volume.xreplace(self._names)

    @property
    def dimension(self) -> Any:
        count = sp.Add(*(first_that_holds([(S.One, _has_width(i)), (S.Zero, S.true)]) for i in self._widest))
        return int(count) if count.is_Integer else count

    def _shadow(self, i: int, j: int) -> list[sp.Tuple]:
        across, up = self._square.inverse_row(i), self._square.inverse_row(j)
        moving = [x != 0 or y != 0 for x, y in zip(across, up)]
        if any(interval.has(*INFINITIES) for interval in compress(self._box, moving)):
            self._require_bounded()
        lows = [low if moves else S.Zero for (low, _), moves in zip(self._box, moving)]
        origin = sp.Add(*map(mul, across, lows)), sp.Add(*map(mul, up, lows))
        edges = [(across[k], up[k], self._box[k][1] - self._box[k][0]) for k in self._free if moving[k]]
        return zonogon(origin, edges, sign)

    def _pieces(self, section: bool) -> Pieces:
        found = []
        for start, end in common_ranges(side for number in self._system.b for side in number._sides):
            box = [point(side.piece_at(end).formula for side in number._sides) for number in self._system.b]
            inner = between(start, end)
            free = [
                j for j, number in enumerate(self._system.b) if _has_width(number._cut(inner)) is not S.false
            ]
            found.append((point((start, end)), self._corners(box, free)))
        return tuple(found)
