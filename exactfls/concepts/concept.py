"""What a concept of solution states, and what its answer offers to a referee."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import sympy as sp
from sympy import Expr

from ..linalg import Solver
from ..sides import SideSpans
from ..system import FuzzyLinearSystem


class Answer(Protocol):
    """Two ends for each unknown, at every level."""

    @property
    def system(self) -> FuzzyLinearSystem: ...

    @property
    def solvers(self) -> tuple[Solver, ...]:
        """Those of the matrices that were solved with. Their inverses tell how much rounding to expect."""

    def spans(self) -> list[SideSpans]:
        """The ends of each unknown, as formulas in alpha."""

    def ends_at(self, level: Expr) -> sp.Tuple | None:
        """The ends of each unknown at a number; None if the cut is empty."""


@dataclass(frozen=True)
class Concept:
    #: What users call it in arguments, and what ``Audit.matches`` holds.
    name: str
    #: What a sentence calls its answer.
    title: str
    #: The systems that it applies to, in words. For any other, ``answer`` raises an error that says why not.
    applies_to: str
    answer: Callable[[FuzzyLinearSystem], Answer]
