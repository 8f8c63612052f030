"""The solution of a crisp nonsingular A by proved bounds, for those who ask only for digits or a verdict."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial

import sympy as sp
from sympy import Expr, S

from ...errors import UnboundedError
from ...fuzzy import FuzzyNumber, formulas_by_range
from ...geometry import Edge, zonogon
from ...linalg import ROW_BITS, BoxSums, Form, ProvedInverse, Solver, as_row
from ...machinery.keeping import cached_property
from ...scalars import ENDS, INFINITIES, UPPER, Bracketed, End, as_expr, nearly, sign
from ...sides import weights_by_shape
from ..lazy.number import LazyNumber, WeightedShapes
from ..lazy.ranges import LazyRange

_LEVELS_KEPT = 32


def form_of(weights: Sequence[Expr]) -> Form:
    return tuple(as_row(enumerate(weights)).items())


def form_of_unknown(j: int) -> Form:
    return ((j, 1),)


def _dense(form: Form, size: int) -> list[Expr]:
    weights = dict(form)
    return [as_expr(weights.get(j, 0)) for j in range(size)]


def _sums_at(
    sums: Callable[[Sequence[Sequence[Expr]]], BoxSums], right: Sequence[FuzzyNumber], level: Expr
) -> tuple[BoxSums, BoxSums, BoxSums]:
    """Those of the finite ends, of the signs of the infinite ones, and of the widths."""
    box = [number.cut_at(level) for number in right]
    finite = [[S.Zero if end in INFINITIES else end for end in ends] for ends in box]
    endless = [[sp.sign(end) if end in INFINITIES else S.Zero for end in ends] for ends in box]
    return sums(finite), sums(endless), sums([(low - high, high - low) for low, high in finite])


class ProvedSolution:
    """For A·x = ``right``, whose entries vary each on its own. ``solver`` decides what is left open."""

    def __init__(
        self, inverse: ProvedInverse, right: Sequence[FuzzyNumber], solver: Callable[[], Solver]
    ) -> None:
        self._inverse, self.right = inverse, right
        # Nothing here refers back to self, so the inverse is freed as soon as the solution is dropped.
        self._sums = partial(
            BoxSums,
            inverse,
            exact_row=lambda form: solver().left_solve(_dense(form, len(right))),
            exact_solution=lambda values: solver().solve(values),
        )
        self._at = lru_cache(maxsize=_LEVELS_KEPT)(partial(_sums_at, self._sums, right))
        self._responses: dict[Form, BoxSums] = {}

    def range_of(self, form: Form, level: Expr) -> LazyRange:
        finite, endless, widths = self._at(level)
        is_endless = {way: endless.end(form, way).answer(sign) != 0 for way in ENDS}
        low, high = (
            Bracketed.exactly(way * sp.oo) if is_endless[way] else finite.end(form, way) for way in ENDS
        )
        return LazyRange(
            low, high, Bracketed.exactly(sp.oo) if any(is_endless.values()) else widths.end(form, UPPER)
        )

    def near_shadow(self, axes: Sequence[int], level: Expr) -> list[sp.Tuple]:
        """The corners of a cut's projection on two axes, as nearly as a picture needs them."""
        ranges = [self.range_of(form_of_unknown(j), level) for j in axes]
        if any(one.width.at(0)[0] in INFINITIES for one in ranges):
            raise UnboundedError("an entry has an unbounded support; draw levels above 0")
        (finite, _, _), box = self._at(level), (number.cut_at(level) for number in self.right)
        rows = ([as_expr(nearly(x)) for x in finite.near_row(form_of_unknown(j))] for j in axes)
        across, up, edges = S.Zero, S.Zero, []
        for x, y, ends in zip(*rows, box):
            if (x != 0 or y != 0) and not ends.has(*INFINITIES):
                low, high = (as_expr(nearly(end)) for end in ends)
                across, up = across + x * low, up + y * low
                edges += [Edge(x, y, high - low)] if high > low else []
        return zonogon((across, up), edges)

    def solution_for(self, right: Sequence[Expr]) -> BoxSums:
        return self._sums([(value, value) for value in right])

    @cached_property
    def _crisp(self) -> BoxSums:
        return self.solution_for([number.crisp for number in self.right])

    def crisp(self, j: int) -> Bracketed[Expr]:
        return self._crisp.end(form_of_unknown(j), UPPER)

    def sign_along(self, form: Form, column: Form) -> int:
        """That of form·A⁻¹·column."""
        if len(column) == 1 and form:  # Then one row serves all columns.
            ((i, weight),), row = column, self._inverse.row(form, ROW_BITS[0])
            if abs(row.values[i]) > row.error:
                return sign(as_expr(weight) * row.values[i])
        if column not in self._responses:
            self._responses[column] = self.solution_for(_dense(column, len(self.right)))
        return self._responses[column].end(form, UPPER).answer(sign)

    def number(self, form: Form) -> LazyNumber:
        return LazyNumber(partial(self.range_of, form), partial(self._side, form), self._is_straight)

    @cached_property
    def _is_straight(self) -> bool:
        return all(number.trapezoid for number in self.right)

    @cached_property
    def _by_shape(self) -> list[tuple[Expr, Expr, dict[Expr, BoxSums]]]:
        found = []
        for start, end, formulas in formulas_by_range(self.right):
            weights = [list(map(weights_by_shape, pair)) for pair in formulas]
            shapes = dict.fromkeys(shape for pair in weights for side in pair for shape in side)
            ends = {one: [[side.get(one, S.Zero) for side in pair] for pair in weights] for one in shapes}
            found.append((start, end, {shape: self._sums(ends[shape]) for shape in shapes}))
        return found

    def _side(self, form: Form, way: End) -> Iterator[WeightedShapes]:
        """The sign of a weight picks the same side of bᵢ at every level."""
        for start, end, sums in self._by_shape:
            yield WeightedShapes(start, end, {shape: sums[shape].end(form, way) for shape in sums})
