"""A solution that is only to be looked at. Its numbers look as the exact ones do, and may cost far less."""

from functools import partial

import sympy as sp
from sympy import Expr, S

from ..fuzzy import FuzzySet
from ..geometry import Vertices
from ..linalg import as_row
from ..notation import point
from ..scalars import Appearance
from .asking.targets import as_target
from .cut import Cut
from .lazy.number import RoundedNumber
from .solution import Solution


class Rounded:
    """Without a ``look``, every answer is the exact one."""

    def __init__(self, solution: Solution, look: Appearance | None = None) -> None:
        self.solution, self.look, self._method = solution, look, solution.method

    def crisp(self, count: int | None = None) -> sp.Tuple:
        """All its entries, or the first ones."""
        return point(x.shown(self.look) for x in self._method.lazy_crisp()[:count])

    def bounds(self, cut: Cut, count: int | None = None) -> sp.Tuple:
        """Those of all unknowns, or at least of the first ``count``.

        For an empty cut, the error says why not.
        """
        found = cut.ranges().shown(self.look, count)
        return cut.bounds() if found is None else point(found)

    def marginal(self, j: int, *, is_one_of_all: bool = False) -> FuzzySet:
        exact = partial(self.solution.marginal, j)
        if self.look and (lazy := self._method.lazy_number({j: 1}, is_one_of_all=is_one_of_all)):
            return RoundedNumber(lazy, S.Zero, self.look, exact).captioned(self.solution.variables[j].name)
        return exact()

    def marginals(self) -> tuple[FuzzySet, ...]:
        if self.look and self._method.is_costly:
            return tuple(self.marginal(j, is_one_of_all=True) for j in range(len(self.solution.variables)))
        return self.solution.marginals()

    def evaluate(self, formula: Expr) -> FuzzySet:
        (target, offset), exact = (
            as_target(self.solution.system, formula),
            partial(self.solution.evaluate, formula),
        )
        if (
            self.look
            and not isinstance(target, Expr)
            and (lazy := self._method.lazy_number(as_row(enumerate(target))))
        ):
            return RoundedNumber(lazy, offset, self.look, exact)
        return exact()

    def listed(self, vertices: Vertices) -> Vertices:
        return vertices.shown(self.look) if self.look else vertices
