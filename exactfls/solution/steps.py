"""The worked solution, in the order of the paper's algorithm."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import sympy as sp
from sympy import S

from ..display import SHOWN, Document, Phrase, Section, equation, short_latex, short_text
from ..errors import InputError, SingularMatrixError
from ..exact.language import point
from ..system import FuzzyLinearSystem
from .degrees import membership_formula

if TYPE_CHECKING:
    from .solution import Solution

_SET = Phrase(
    "X_alpha = {x : lower(alpha) <= A x <= upper(alpha)}",
    r"X_\alpha = \{x : \underline{b}(\alpha) \le A x \le \overline{b}(\alpha)\}",
)
_TRIANGULAR_SET = Phrase(
    "S = {x_cr + sum of a_i A^-1 w_i : 0 <= a_i <= 1, w_i = v_i or u_i}, with mu = 1 - max a_i",
    r"S = \Bigl\{x_{cr} + \sum_i a_i A^{-1} w_i : a_i \in [0, 1],\ w_i \in \{v_i, u_i\}\Bigr\},\quad \mu_S = "
    r"1 - \max_i a_i",
)


def equation_rows(system: FuzzyLinearSystem, indices: Sequence[int]) -> list[list[Any]]:
    rows: list[list[Any]] = [
        [Phrase(system._equation_text(i), system._equation_latex(i))] for i in indices[:SHOWN]
    ]
    return rows + [[f"... ({len(indices)} equations)"]] * (len(indices) > SHOWN)


def equations_section(system: FuzzyLinearSystem) -> Section:
    return Section("System", equation_rows(system, range(system.shape[0])))


def _named(plain: str, typeset: str, value: Any) -> Phrase:
    if isinstance(value, (sp.Tuple, tuple)) and len(value) > SHOWN:
        value = Phrase(short_text(value), short_latex(value))
    return equation(Phrase(plain, typeset), value)


def worked_solution(solution: "Solution") -> Document:
    system = solution.system
    sections = [equations_section(system)]
    if solution.conditions is not S.true:
        sections.append(Section("Provided that", [[solution.conditions]]))
    try:
        sections += _papers_steps(solution)
    except SingularMatrixError:
        sections += _general_steps(solution)
    if max(system.shape) <= SHOWN:
        sections.append(Section("Its membership function", _membership_rows(system)))
    return Document(sections)


def _membership_rows(system: FuzzyLinearSystem) -> list[list[Phrase]]:
    """One line for each equation, since the whole formula would overrun a page."""
    rows = [[Phrase("mu(x) = min mu_i", r"\mu_S(x) = \min_i \mu_i")]]
    for i in range(system.shape[0]):
        rows.append([_named(f"mu_{i + 1}", rf"\mu_{{{i + 1}}}", membership_formula(system, [i]))])
    return rows


def _papers_steps(solution: "Solution") -> list[Section]:
    b, inverse = solution.system.b, solution.inverse
    corner = inverse[:SHOWN, :SHOWN]
    shown = "" if corner.shape == inverse.shape else f" (its first {SHOWN} rows and columns)"
    uncertainties = [
        [_named(f"b~_{i}", rf"\tilde b_{{{i}}}", side.uncertainty)] for i, side in enumerate(b[:SHOWN], 1)
    ]
    vectors = [
        [_named(f"v_{i}", f"v_{{{i}}}", v), _named(f"u_{i}", f"u_{{{i}}}", u)]
        for i, (v, u) in enumerate(solution.support_vectors[:SHOWN], 1)
    ]
    more = [[Phrase("...", r"\dots")]] * (len(b) > SHOWN)
    triangular = all(side._corners and side.core[0] == side.core[1] for side in b)
    return [
        Section(f"Step 1. The inverse{shown}", [[_named("A^-1", "A^{-1}", corner)]]),
        Section(
            "Step 2. The crisp part and the uncertainty",
            [[_named("b_cr", "b_{cr}", point(side.crisp for side in b))], *uncertainties, *more],
        ),
        Section(
            "Step 3. The crisp solution",
            [[_named("x_cr = A^-1 b_cr", "x_{cr} = A^{-1} b_{cr}", solution.crisp)]],
        ),
        Section("Step 4. The support vectors", vectors + more),
        Section("Step 5. The solution set", [[_TRIANGULAR_SET if triangular else _SET]]),
    ]


def _general_steps(solution: "Solution") -> list[Section]:
    facts: list[list[Any]] = [["rank", sp.Integer(solution.rank)]]
    try:
        facts += [["height", solution.height], ["reached at", solution.best_point or "no point"]]
    except InputError:
        facts.append(["height", "not available for these entries"])
    return [
        Section("A has no inverse, so Definition 9 applies directly", facts),
        Section("The solution set", [[_SET]]),
    ]
