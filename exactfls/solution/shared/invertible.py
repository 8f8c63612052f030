"""What the methods for a crisp nonsingular A share.

Here alone it is decided: exact, or by proved brackets?
"""

from abc import abstractmethod

import sympy as sp
from sympy import Expr

from ...linalg import EntryRow, has_cheap_inverse, has_cheap_solve, has_solve_within_limit
from ...machinery.keeping import cached_property
from ...scalars import Bracketed
from .. import paper
from ..lazy.number import LazyNumber
from ..method import CutShape, Method
from .proved import ProvedSolution


class Invertible(Method):
    has_inverse = True
    cut_shape = CutShape.CONVEX

    def inverse(self) -> sp.ImmutableMatrix:
        return paper.inverse(self.solver)

    @abstractmethod
    def proved_solution(self) -> ProvedSolution | None:
        """None if the proof fails."""

    def proved_if_costly(self, *, for_all_bounds: bool) -> ProvedSolution | None:
        """None where the exact answer is the way: to all bounds, or else to what takes one solve."""
        if self.system.parameters:
            return None
        needs_inverse = for_all_bounds and self._is_fuzzy
        if self._has_cheap_inverse if needs_inverse else self._has_cheap_solve:
            return None
        return self._proved

    @cached_property
    def _is_fuzzy(self) -> bool:
        return bool(self.system.quantities) or not all(number.is_crisp for number in self.system.b)

    @cached_property
    def _has_cheap_inverse(self) -> bool:
        return has_cheap_inverse(self.system.central.matrix)

    @cached_property
    def _has_cheap_solve(self) -> bool:
        return has_cheap_solve(self.system.central.matrix)

    @cached_property
    def _proved(self) -> ProvedSolution | None:
        return self.proved_solution()

    @property
    def is_costly(self) -> bool:  # type: ignore[override]
        return self.proved_if_costly(for_all_bounds=True) is not None

    def may_solve(self) -> bool:
        """Whether one exact solve is within the limits."""
        return self._has_cheap_solve or has_solve_within_limit(self.system.central.matrix)

    def lazy_crisp(self) -> list[Bracketed[Expr]]:
        proved = self.proved_if_costly(for_all_bounds=False)
        return list(map(proved.crisp, range(self.system.shape[1]))) if proved else super().lazy_crisp()

    def lazy_number(self, weights: EntryRow, *, is_one_of_all: bool = False) -> LazyNumber | None:
        proved = self.proved_if_costly(for_all_bounds=is_one_of_all)
        return proved.number(tuple(weights.items())) if proved else None
