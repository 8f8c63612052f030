"""A marginal or a linear form that needs a search. Its formulas are found on demand; cuts need none."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any, Protocol, cast

import sympy as sp
from sympy import Expr, S

from ..fuzzy import FuzzySet, Parametric
from ..kinds import make
from ..sides import Side
from ..system import FuzzyLinearSystem


class Search(Protocol):
    """What finds the range of weights·x: at one level, or as formulas in alpha."""

    system: FuzzyLinearSystem

    @property
    def has_cheap_formulas(self) -> bool: ...

    def extent(self, weights: Sequence[Expr], level: Expr) -> sp.Tuple: ...

    def side(self, weights: Sequence[Expr], direction: int) -> Side: ...


class LinearForm(Parametric, kind="LinearForm"):
    def __init__(self, search: Search, weights: Sequence[Expr]) -> None:
        self._search, self._weights = search, tuple(weights)
        self.parameters = frozenset()

    def definition(self) -> tuple[object, ...]:
        return self._search.system, self._weights

    @classmethod
    def from_definition(cls, *definition: Any) -> FuzzySet:
        system, weights = definition
        return cast(FuzzySet, make("Solution", system).linear_form(weights))

    @cached_property
    def sides(self) -> tuple[Side, Side]:  # type: ignore[override]
        return self._search.side(self._weights, 1), self._search.side(self._weights, -1)

    @property
    def has_cheap_formulas(self) -> bool:
        return self._search.has_cheap_formulas

    @property
    def height(self) -> Expr:
        return S.One

    @property
    def support(self) -> sp.Tuple:
        return self.cut_at(S.Zero)

    @property
    def core(self) -> sp.Tuple:
        return self.cut_at(S.One)

    def cut_at(self, level: Expr) -> sp.Tuple:
        return self._search.extent(self._weights, level) if level.is_Rational else super().cut_at(level)
