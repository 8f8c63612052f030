"""What a concept of solution states, and what its answer offers to a referee."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Protocol, TypeGuard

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


def is_answer(value: object) -> TypeGuard[Answer]:
    return hasattr(type(value), "spans") and hasattr(value, "system")


@dataclass(frozen=True)
class Concept:
    #: What users call it in arguments, and what ``Audit.matches`` holds.
    name: str
    #: What a sentence calls its answer.
    title: str
    #: The systems that it applies to, in words. For any other, ``answer`` raises an error that says why not.
    applies_to: str
    answer: Callable[[FuzzyLinearSystem], Answer]
    #: The keywords that ``answer`` takes besides.
    options: tuple[str, ...] = ()
    #: Of the concepts that a printed answer equals, ``audit`` names those with the lowest number here.
    precedence: Callable[[FuzzyLinearSystem], int] = lambda system: 0
    #: The solution in an answer that lies nearest to four corners for each unknown. Most have only one.
    nearest: Callable[[Any, Sequence[Fraction]], list[SideSpans]] = lambda answer, corners: answer.spans()
    #: Whether every vector that gives b when it is substituted counts as this concept.
    is_by_substitution: bool = False
    #: Whether its answer is a ``Solution``, which has points, steps and formulas.
    is_a_set: bool = False
    #: False for a system on which it is only another concept under a new name. Then ``audit`` leaves it out.
    is_distinct: Callable[[FuzzyLinearSystem], bool] = lambda system: True


def relative_gap(one: Fraction, other: Fraction) -> Fraction:
    """From 0 to 1, so that in a sum of such gaps one misprint cannot decide."""
    return abs(one - other) / (abs(one) + abs(other)) if one != other else Fraction(0)
