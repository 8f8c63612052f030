"""Seeded systems that are hard on floating point, with points whose possibility is known exactly."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ...errors import InputError
from ...machinery.kinds import MAKERS, Recipe, make, pickled_as
from ...notation import point
from ...python_input import listed
from ...reading.strict_json import Json
from ...scalars import as_expr, brief
from ...solution import Solution
from ...system import FuzzyLinearSystem
from ...writing.answer import Description, as_json
from ...writing.files import system_document
from .families import CRISP_FAMILIES, FAMILIES, NUDGE, Dice, Planted, planted_system

_MOST_UNKNOWNS_WITH_VERTICES = 6


@pickled_as("ReferencePoint", tuple)
class ReferencePoint(NamedTuple):
    """``kind`` is ``vertex``, ``face``, ``inside`` or ``outside``; the last two miss a vertex by 2⁻²⁰."""

    kind: str
    x: sp.Tuple
    possibility: Expr
    is_solution: bool


@dataclass(frozen=True)
class ReferenceCase:
    """One system of :func:`reference_cases`. It reads floats as ``floats="binary"``."""

    #: The family, the seed and the position, such as ``hilbert-0-1``.
    name: str
    #: ``small_integers``, ``hilbert``, ``nearly_singular``, ``badly_scaled``, ``dp``, ``zero_spreads``,
    #: ``trapezoids``, ``nonlinear``, ``fuzzy_coefficients``, ``dominant`` or ``nonnegative``.
    family: str
    #: The exact answers.
    solution: Solution
    #: Points at the edge of the set, as ``(kind, x, possibility, is_solution)``.
    points: tuple[ReferencePoint, ...]
    #: The levels at which to compare cuts.
    levels: tuple[Expr, ...] = (sp.S.Zero, sp.Rational(3, 8), sp.S.One)

    @property
    def system(self) -> FuzzyLinearSystem:
        """The input."""
        return self.solution.system

    def __reduce__(self) -> Recipe:
        points = list(map(tuple, self.points))
        return make, ("ReferenceCase", self.name, self.family, self.solution, points, self.levels)


MAKERS["ReferenceCase"] = lambda name, family, solution, points, levels: ReferenceCase(
    name, family, solution, tuple(map(ReferencePoint._make, points)), levels
)


def case_document(case: ReferenceCase) -> dict[str, Json]:
    """The system and its answers in one object, which ``load`` and ``verify`` both read."""
    solution = case.solution
    answers: Description = {"inverse": solution.inverse.tolist()} if solution.method.has_inverse else {}
    answers |= {"crisp": solution.crisp, "marginals": solution.marginals(), "cuts": []}
    for cut in map(solution.cut, case.levels):
        entry = {"alpha": cut.level, "bounds": cut.bounds()}
        if len(solution.variables) <= _MOST_UNKNOWNS_WITH_VERTICES:
            entry["vertices"] = cut.vertices()
        answers["cuts"].append(entry)
    answers["points"] = [point._asdict() for point in case.points]
    system = system_document(case.system)
    return {
        "format": system["format"],
        "name": case.name,
        "family": case.family,
        **system,
        **as_json(answers),
    }


def reference_cases(
    seed: int = 0, count: int = 40, families: str | Iterable[str] | None = None
) -> tuple[ReferenceCase, ...]:
    """``count`` hard systems with exact answers, one family after another.

    ``families`` names those to take. The default is the first eight of the manual.

    A whole number as ``seed`` gives the same cases on every machine, and a longer list starts with the
    shorter one. Every input is exact in binary64; Hilbert matrices are scaled to integers to that end.

    >>> [case.family for case in reference_cases(seed=1, count=3)]
    ['small_integers', 'hilbert', 'nearly_singular']
    """
    return tuple(generate_cases(seed, count, families))


def generate_cases(seed: int, count: int, families: str | Iterable[str] | None) -> Iterator[ReferenceCase]:
    for name, value in (("seed", seed), ("count", count)):
        if isinstance(value, bool) or not hasattr(value, "__index__") or value < 0:
            raise InputError(f"{name}: expected a whole number from 0 up, not {brief(value)}")
    chosen = list(CRISP_FAMILIES) if families is None else listed(families, "families")
    if not chosen or not all(family in FAMILIES for family in chosen):
        raise InputError(f"families: choose from {', '.join(FAMILIES)}, not {brief(chosen)}")
    dice = Dice(int(seed))
    for index in range(count):
        lap, position = divmod(index, len(chosen))
        family = chosen[position]
        yield _case(f"{family}-{seed}-{index}", family, planted_system(family, lap, dice))


def _case(name: str, family: str, planted: Planted) -> ReferenceCase:
    solution = Solution(planted.system)
    points = []
    for kind, share in (("vertex", 1), ("face", -1), ("inside", 1 - NUDGE), ("outside", 1 + NUDGE)):
        x = point(as_expr(c + share * d) for c, d in zip(planted.centre, planted.step))
        points.append(ReferencePoint(kind, x, solution.possibility(x), is_solution=x in solution))
    return ReferenceCase(name, family, solution, tuple(points))
