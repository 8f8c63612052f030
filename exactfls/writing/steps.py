"""The worked solution: the system, and then the steps that its method offers."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from sympy import S

from ..solution import Steps, in_short
from ..solution.solution import Worked
from ..system import FuzzyLinearSystem
from ..values import SHOWN, Style, describe
from ..values.documents import Rows, Section, rendered
from .systems import written_equation


def equation_rows(system: FuzzyLinearSystem, indices: Sequence[int]) -> Rows:
    rows: Rows = []
    for i in indices[:SHOWN]:
        rows.append([in_short(partial(written_equation, system, i))])
    if len(indices) > SHOWN:
        rows.append([f"... ({len(indices)} {'rows' if system.has_inequalities else 'equations'})"])
    return rows


def _system_lines(system: FuzzyLinearSystem, style: Style) -> str:
    """In LaTeX it is whole, so that the page reads back."""
    if style.typeset:
        return describe(system, replace(style, short=False))
    _, *lines = describe(system, replace(style, short=True)).split("\n  ")
    return "\n".join(lines)


def premises(solution: Worked, *, equations: bool = True) -> list[Section]:
    system, sections = solution.system, []
    if equations and max(system.shape) <= SHOWN:
        sections.append(Section("System", [[partial(_system_lines, system)]]))
    elif equations:
        sections.append(Section("System", equation_rows(system, range(system.shape[0]))))
    if solution.conditions is not S.true:
        sections.append(Section("Provided that", [[solution.conditions]]))
    return sections


@describe.register
def _steps(steps: Steps, style: Style) -> str:
    return rendered(worked_solution(steps.solution), style)


def worked_solution(solution: Worked) -> list[Section]:
    return premises(solution) + solution.worked_steps()
