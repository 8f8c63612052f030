"""What the cuts of a crisp nonsingular A share: each is the image of a box under an affine map."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ...errors import UnboundedError
from ...fuzzy import FuzzyNumber, formulas_by_range
from ...geometry import Vertices
from ...linalg import unit_vectors
from ...machinery.budget import Budget
from ...machinery.keeping import cached_property
from ...notation import point
from ...scalars import INFINITIES, End, alpha, applied, holds, possible_signs, sign, tidy
from ...sides import between
from ...tight_bounds.by_levels.target import Target
from .. import paper
from ..cut import Cut, Outline, Pieces
from ..lazy.ranges import Ranges
from .invertible import Invertible
from .proved import ProvedSolution, form_of, form_of_unknown


def has_width(interval: sp.Tuple) -> Boolean:
    low, high = interval
    return S.true if interval.has(*INFINITIES) else holds(high - low, "nonzero")


def _with_width(box: Sequence[sp.Tuple]) -> list[int]:
    return [j for j, interval in enumerate(box) if has_width(interval) is not S.false]


class BoxImage(Cut):
    """The box is the product of the cuts of ``numbers``."""

    def __init__(self, method: Invertible, numbers: Sequence[FuzzyNumber], level: Expr) -> None:
        super().__init__(method, level)
        self._invertible, self._numbers = method, numbers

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

    @abstractmethod
    def image(self, values: Sequence[Expr]) -> list[Expr]:
        """That of one point of the box."""

    @abstractmethod
    def slopes(self, weights: Sequence[Expr]) -> list[Expr]:
        """Those of weights·x along the sides of the box."""

    def extreme_point(self, weights: Sequence[Expr], way: End) -> sp.Tuple | None:
        """Each side of the box goes to the end that its slope points to. That may depend on a parameter."""
        values = []
        for slope, (low, high), number in zip(self.slopes(weights), self.box, self._numbers):
            if len(possible_signs(slope)) > 1 and not {low, high} & set(INFINITIES):
                values.append((low + high + way * applied(sp.sign, slope) * (high - low)) / 2)
            else:
                values.append({-1: low, 0: number.crisp, 1: high}[way * sign(slope)])
        return None if set(values) & set(INFINITIES) else point(self.image(values)).xreplace(self.renaming)

    def moving_vertices(self, section: bool) -> Pieces:
        found = []
        for start, end, box in formulas_by_range(self._numbers):
            inner = paper.prism(self._numbers, between(start, end))
            found.append((point((start, end)), self.images(box, _with_width(inner))))
        return tuple(found)

    def extents_without_a_search(self, objectives: Sequence[Sequence[Expr]]) -> list[sp.Tuple] | None:
        are_all_unknowns = len(objectives) > 1 and objectives == unit_vectors(len(objectives))
        return list(self.bounds()) if are_all_unknowns else super().extents_without_a_search(objectives)

    def _proved(self, *, for_all_bounds: bool) -> ProvedSolution | None:
        return None if self.is_symbolic else self._invertible.proved_if_costly(for_all_bounds=for_all_bounds)

    def ranges(self, targets: Sequence[Target] | None = None) -> Ranges:
        exact = super().ranges(targets)
        if any(isinstance(target, Expr) or point(target).free_symbols for target in targets or ()):
            return exact
        if (proved := self._proved(for_all_bounds=targets is None)) is None:
            return exact
        forms = map(form_of, targets) if targets else map(form_of_unknown, range(self.system.shape[1]))
        brackets = [partial(proved.range_of, form, self.level) for form in forms]
        return replace(exact, brackets=brackets, may_be_exact=self._invertible.may_solve)

    def outline(self, axes: Sequence[int]) -> Outline:
        if proved := self._proved(for_all_bounds=False):
            return Outline([proved.near_shadow(axes, self.level)], is_exact=False)
        return super().outline(axes)

    def values_beyond(
        self, weights: Sequence[Expr], way: End, end: Expr, budget: Budget
    ) -> list[Expr] | None:
        """For an end that is known to be passed."""
        return self.values_at_bound(weights, way)

    def _signs_of_slopes(self, weights: Sequence[Expr]) -> list[int]:
        """Those of weights·x along each quantity of the model."""
        dependence = self.system.model.dependence
        columns = [tuple((i, weight) for (i, _), weight in one.items()) for one in dependence.patterns]
        if not point(weights).free_symbols and (proved := self._proved(for_all_bounds=False)):
            found = list(map(partial(proved.sign_along, form_of(weights)), columns))
        else:
            row = self._invertible.solver.left_solve(weights)
            found = [sign(tidy(sp.Add(*(row[i] * weight for i, weight in column)))) for column in columns]
        by_quantity = {k: way for (k,), way in zip(dependence.quantities_in, found)}
        return [by_quantity.get(k, 0) for k in range(len(dependence.symbols))]

    def values_at_bound(self, weights: Sequence[Expr], way: End) -> list[Expr]:
        """b is linear in the quantities, so each goes to the end that its slope points to."""
        values = []
        for slope, number in zip(self._signs_of_slopes(weights), self.system.model.numbers):
            low, high = number.cut_at(self.level)
            values.append({-1: low, 0: number.crisp, 1: high}[way * slope])
        if set(values) & set(INFINITIES):
            raise UnboundedError("this bound is infinite, so no values reach it; use a level above 0")
        return values
