"""What the cuts of a crisp nonsingular A share: each is the image of a box under an affine map."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ...errors import UnboundedError
from ...fuzzy import FuzzyNumber, formulas_by_range
from ...geometry import Vertices
from ...linalg import unit_vectors
from ...notation import point
from ...scalars import INFINITIES, alpha, holds, sign, tidy
from ...sides import between
from .. import paper
from ..cut import Cut, Pieces
from ..method import Method


def has_width(interval: sp.Tuple) -> Boolean:
    low, high = interval
    return S.true if interval.has(*INFINITIES) else holds(high - low, "nonzero")


def _with_width(box: Sequence[sp.Tuple]) -> list[int]:
    return [j for j, interval in enumerate(box) if has_width(interval) is not S.false]


class BoxImage(Cut):
    """The box is the product of the cuts of ``numbers``."""

    def __init__(self, method: Method, numbers: Sequence[FuzzyNumber], level: Expr) -> None:
        super().__init__(method.system, method.search, level)
        self._solved_by, self._numbers = method, numbers

    @cached_property
    def box(self) -> tuple[sp.Tuple, ...]:
        return paper.prism(self._numbers, alpha if self.is_symbolic else self.level)

    @cached_property
    def widest(self) -> Sequence[sp.Tuple]:
        return [number.support for number in self._numbers] if self.is_symbolic else self.box

    @cached_property
    def free(self) -> list[int]:
        """The positions of the intervals that may have a width."""
        return _with_width(self.widest)

    @abstractmethod
    def images(self, box: Sequence[sp.Tuple], free: Sequence[int]) -> Vertices:
        """The vertices that the corners of a box give."""

    def moving_vertices(self, section: bool) -> Pieces:
        found = []
        for start, end, box in formulas_by_range(self._numbers):
            inner = paper.prism(self._numbers, between(start, end))
            found.append((point((start, end)), self.images(box, _with_width(inner))))
        return tuple(found)

    def bounds(self) -> sp.Tuple:
        return point(marginal.cut_at(self.level) for marginal in self._solved_by.marginals)

    def extents_without_a_search(self, objectives: Sequence[Sequence[Expr]]) -> list[sp.Tuple]:
        if len(objectives) > 1 and objectives == unit_vectors(
            len(objectives)
        ):  # One inverse serves them all.
            return list(self.bounds())
        return [self._solved_by.linear_form(weights).cut_at(self.level) for weights in objectives]

    def values_at_bound(self, weights: Sequence[Expr], way: int) -> list[Expr]:
        """b is linear in the quantities, so each goes to the end that its slope points to."""
        row, model = self._solved_by.solver.left_solve(weights), self.system.model
        slopes = [S.Zero] * len(model.numbers)
        for (k,), pattern in zip(model.dependence.quantities_in, model.dependence.patterns):
            slopes[k] = tidy(sp.Add(*(row[i] * weight for (i, _), weight in pattern.items())))
        values = []
        for slope, number in zip(slopes, model.numbers):
            low, high = number.cut_at(self.level)
            values.append({-1: low, 0: number.crisp, 1: high}[way * sign(slope)])
        if set(values) & set(INFINITIES):
            raise UnboundedError("this bound is infinite, so no values reach it; use a level above 0")
        return values
