"""The weak solution of Friedman, Ming and Kandel (1998): the embedding's ends, put in order."""

import sympy as sp
from sympy import Expr

from ..notation import point
from ..sides import SideSpans
from ..system import FuzzyLinearSystem
from ..values.documents import Section
from .concept import Concept
from .friedman import Embedding


class Weak(Embedding, kind="Weak"):
    title = "Friedman's weak solution"

    def __init__(self, system: FuzzyLinearSystem) -> None:
        super().__init__(system)
        self._numbers = super().weak
        self.lower = point(number.lower for number in self._numbers)
        self.upper = point(number.upper for number in self._numbers)

    def last_steps(self, title: str) -> list[Section]:
        return super().last_steps(f"{title}, put in order")

    def ends_at(self, level: Expr) -> sp.Tuple:
        return point(number.cut_at(level) for number in self._numbers)

    def spans(self) -> list[SideSpans]:
        return [number.spans() for number in self._numbers]


CONCEPT = Concept(
    name="weak",
    title="Friedman's weak solution",
    applies_to="the same systems as the embedding",
    answer=Weak,
    precedence=lambda system: 3,
)
