"""Answers that are only to be looked at. Where the exact one is dear, a stand-in has the same look."""

from collections.abc import Callable

import sympy as sp
from sympy import Expr, S

from ...fuzzy import FuzzySet
from ...geometry import Look, Vertices
from ...linalg import Form
from ...machinery.keeping import cached_property
from ...notation import point
from ...scalars import LOWER, UPPER, Bracketed, End
from ...sides import Side, by_level
from ..asking.targets import as_target
from ..cut import Cut
from ..shared.proved import ProvedSolution, form_of, form_of_unknown
from ..solution import Solution


class Rounded:
    """Without a ``look``, every answer is the exact one."""

    def __init__(self, solution: Solution, look: Look | None = None) -> None:
        self.solution, self._look, self._method = solution, look, solution.method

    def _proved(self, *, for_all_bounds: bool) -> tuple[ProvedSolution, Look] | None:
        if self._look and (proved := self._method.proved_if_dear(for_all_bounds=for_all_bounds)):
            return proved, self._look
        return None

    @property
    def has_stand_ins(self) -> bool:
        return self._proved(for_all_bounds=True) is not None

    def crisp(self, among: range | list[int] | None = None) -> sp.Tuple:
        """All its entries, or those ``among`` some unknowns."""
        among = range(len(self.solution.variables)) if among is None else among
        if found := self._proved(for_all_bounds=False):
            proved, look = found
            return point(proved.crisp(j).stand_in(look) for j in among)
        return point(self.solution.crisp[j] for j in among)

    def bounds(self, cut: Cut, count: int | None = None) -> sp.Tuple:
        """Those of all unknowns, or at least of the first ``count``."""
        if cut.is_symbolic or not self.has_stand_ins:
            return cut.bounds()
        return point(marginal.cut_at(cut.level) for marginal in self.marginals()[:count])

    def marginal(self, j: int) -> FuzzySet:
        found = self._proved(for_all_bounds=False)
        return self._marginal(*found, j) if found else self.solution.marginal(j)

    def marginals(self) -> tuple[FuzzySet, ...]:
        if found := self._proved(for_all_bounds=True):
            return tuple(self._marginal(*found, j) for j in range(len(self.solution.variables)))
        return self.solution.marginals()

    def _marginal(self, proved: ProvedSolution, look: Look, j: int) -> FuzzySet:
        number = RoundedNumber(proved, look, form_of_unknown(j), S.Zero, lambda: self.solution.marginal(j))
        return number.captioned(self.solution.variables[j].name)

    def evaluate(self, formula: Expr) -> FuzzySet:
        target, offset = as_target(self.solution.system, formula)
        if not isinstance(target, Expr) and (found := self._proved(for_all_bounds=False)):
            return RoundedNumber(*found, form_of(target), offset, lambda: self.solution.evaluate(formula))
        return self.solution.evaluate(formula)

    def listed(self, vertices: Vertices) -> Vertices:
        if not (self._look and self._proved(for_all_bounds=vertices.size > 2)):
            return vertices
        return Vertices(vertices.stand_in(k, self._look) for k in range(vertices.size))


class RoundedNumber(FuzzySet):
    """Its cuts at numbers, and the weights in its formulas, are stand-ins. All else is found exactly."""

    def __init__(
        self, proved: ProvedSolution, look: Look, form: Form, offset: Expr, exact: Callable[[], FuzzySet]
    ) -> None:
        self._proved, self._look, self._form, self._offset, self._exact = proved, look, form, offset, exact

    @cached_property
    def sides(self) -> tuple[Side, Side]:  # type: ignore[override]
        return self._exact().sides

    @property
    def has_cheap_formulas(self) -> bool:
        return False

    @property
    def height(self) -> Expr:
        return S.One

    @property
    def support(self) -> sp.Tuple:
        return self.cut_at(S.Zero)

    def _stand_in(self, number: Bracketed[Expr], offset: Expr) -> Expr:
        return (number.mapped(lambda value: value + offset) if offset != 0 else number).stand_in(self._look)

    def cut_at(self, level: Expr) -> sp.Tuple:
        if level.is_Symbol:
            return self._exact().cut_at(level)
        low, high, _ = self._proved.range_of(self._form, level)
        return point(self._stand_in(end, self._offset) for end in (low, high))

    @property
    def corners(self) -> tuple[Expr, ...] | None:
        """Three or four, if all of b is trapezoids."""
        if not self._proved.is_straight:
            return None
        (a, d), (b, c) = self.cut_at(S.Zero), self.cut_at(S.One)
        is_triangle = self._proved.range_of(self._form, S.One).width.answer(sp.sign) == 0
        return (a, b, d) if is_triangle else (a, b, c, d)

    def _formula(self, way: End) -> Expr:
        formulas = []
        for _, end, weights in self._proved.side(self._form, way):
            constant = self._stand_in(weights.pop(S.One, Bracketed.exactly(S.Zero)), self._offset)
            terms = (weight.stand_in(self._look) * shape for shape, weight in weights.items())
            formulas.append((end, sp.Add(constant, *terms)))
        return by_level(formulas)

    @property
    def lower(self) -> Expr:
        return self._formula(LOWER)

    @property
    def upper(self) -> Expr:
        return self._formula(UPPER)
