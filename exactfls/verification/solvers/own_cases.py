"""The systems that people bring to try their solvers on."""

import os
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

from ...concepts import Answer, Concept, is_answer
from ...errors import InputError, located
from ...machinery.paths import PathLike
from ...python_input import listed
from ...reading.files import load
from ...solving import as_system
from ...system import FuzzyLinearSystem, MatrixLike, RightSideLike
from .cases import ReferenceCase
from .trial import as_floats

OWN = "own"
CaseLike: TypeAlias = FuzzyLinearSystem | Answer | ReferenceCase | PathLike | tuple[MatrixLike, RightSideLike]


class Case(NamedTuple):
    name: str
    family: str
    system: FuzzyLinearSystem


def own_cases(cases: Iterable[CaseLike], concept: Concept) -> list[Case]:
    """None is left out in silence: one that cannot be tried is an error."""
    found = []
    for k, given in enumerate([cases] if is_answer(cases) else listed(cases, "cases")):
        with located(f"cases[{k}]"):
            system = _in_floats(_system_of(given))
            concept.answer(system).solvers  # noqa: B018  It raises, and says why there is no one answer.
            found.append(Case(f"{OWN}-{k}", OWN, system))
    if not found:
        raise InputError("cases is empty; give at least one system")
    return found


def _system_of(given: Any) -> FuzzyLinearSystem:
    if isinstance(given, ReferenceCase) or is_answer(given):
        return given.system
    if isinstance(given, os.PathLike):
        return as_system(load(given))
    return as_system(*given) if type(given) in (tuple, list) and len(given) == 2 else as_system(given)


def _in_floats(system: FuzzyLinearSystem) -> FuzzyLinearSystem:
    """The solver sees 0.1 as a binary fraction, so it is judged on that system."""
    try:
        floats = None if system.parameters or system.quantities else as_floats(system, may_round=True)
    except OverflowError:
        raise InputError("a number is too large for a float; scale the system") from None
    if floats is None:
        raise InputError(
            "a solver gets only equations of numbers, triangles and trapezoids; "
            "call it yourself on this system, and use verify"
        )
    return FuzzyLinearSystem(floats.A, floats.b, variables=system.variables, floats="binary")
