"""The worked solution, in the order of the paper's algorithm."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, SingularMatrixError
from ..notation import EVERY_SYMBOL, point
from ..scalars import alpha
from ..solution import Solution, Steps, membership_of_equation, paper
from ..solution.methods.shared_quantities.steps import quantity_steps
from ..solution.shared.steps import COMMA, DOTS, marginal_rows, named
from ..system import FuzzyLinearSystem
from ..values import SHOWN, Style, describe
from ..values.documents import Look, Rows, Section, in_a_row, phrase, rendered
from .systems import written_equation, written_number
from .values import side_formulas

_SET = phrase(
    "X_alpha = {x : lower(alpha) <= A x <= upper(alpha)}",
    r"X_\alpha = \{x : \underline{b}(\alpha) \le A x \le \overline{b}(\alpha)\}",
)
_OETTLI = phrase(
    "|A_c x - b_c| <= Delta |x| + delta, with the midpoints and radii of the cuts",
    r"|A_c x - b_c| \le \Delta |x| + \delta \text{, with the midpoints and radii of the cuts}",
)


_TWO_COMPARISONS = re.compile(r"\((?P<low>.* <=? )(?P<middle>.*)\) & \((?P=middle)(?P<high> <.*)\)")


def equation_rows(system: FuzzyLinearSystem, indices: Sequence[int]) -> Rows:
    rows: Rows = []
    for i in indices[:SHOWN]:
        rows.append([_in_short(partial(written_equation, system, i))])
    if len(indices) > SHOWN:
        rows.append([f"... ({len(indices)} {'rows' if system.has_inequalities else 'equations'})"])
    return rows


def _in_short(look: Look) -> Look:
    return lambda style: look(replace(style, short=True))


def _system_lines(system: FuzzyLinearSystem, style: Style) -> str:
    """In LaTeX it is whole, so that the page reads back."""
    if style.typeset:
        return describe(system, replace(style, short=False))
    _, *lines = describe(system, replace(style, short=True)).split("\n  ")
    return "\n".join(lines)


def premises(solution: Solution, *, equations: bool = True) -> list[Section]:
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


def worked_solution(solution: Solution) -> list[Section]:
    system, sections = solution.system, premises(solution)
    if system.quantities:
        return sections + quantity_steps(solution)
    if system.fuzzy_rows:
        sections += _fuzzy_steps(solution)
    elif solution.method.has_inverse:
        sections += _papers_steps(solution)
    else:
        sections += _general_steps(solution)
    if max(system.shape) <= SHOWN:
        sections.append(Section("Its membership function", _membership_rows(system)))
    return sections


def _membership_rows(system: FuzzyLinearSystem) -> Rows:
    """One case distinction for each equation, since the whole formula would overrun a page."""
    numbers = range(1, system.shape[0] + 1)
    plain, typeset = ", ".join(f"mu_{i}" for i in numbers), ", ".join(rf"\mu_{{{i}}}" for i in numbers)
    rows: Rows = [[phrase(f"mu_S = min({plain})", rf"\mu_S = \min({typeset})")]]
    for i in numbers:
        cases = partial(_case_lines, membership_of_equation(system, i - 1))
        rows.append([named(f"mu_{i}", rf"\mu_{{{i}}}", cases)])
    return rows


def _case_lines(formula: Expr, style: Style) -> str:
    """In text, one case to a line, with (0 < x) & (x <= 1) written as 0 < x <= 1."""
    if style.typeset or not isinstance(formula, sp.Piecewise):
        return style(formula)
    style = replace(style, short=False, level=EVERY_SYMBOL)
    rows = []
    for value, condition in formula.args:
        words = _TWO_COMPARISONS.sub(r"\g<low>\g<middle>\g<high>", style(condition))
        rows.append((value, "otherwise" if condition is S.true else f"if {words}"))
    return style.table(rows)


def _spanned(solution: Solution) -> Rows:
    """Theorem 2, with this system's vectors."""
    rows: Rows = []
    for i, images in enumerate(paper.spanning_vectors(solution.method.solver, solution.system.b, SHOWN), 1):
        v, u = (named(f"A^-1 {w}_{i}", rf"A^{{-1}} {w}_{{{i}}}", image) for w, image in zip("vu", images))
        rows.append([in_a_row(v, COMMA, u)])
    terms = [
        phrase(f"a_{i} A^-1 w_{i}", rf"a_{{{i}}} A^{{-1}} w_{{{i}}}") for i in range(1, solution.rank + 1)
    ]
    if len(terms) > 3:
        terms = [terms[0], DOTS, terms[-1]]
    summands = [named("x", "x", solution.crisp), *terms]
    rule = phrase(
        "where 0 <= a_i <= 1 and w_i = v_i or u_i, with the possibility 1 - max a_i",
        r"0 \le a_i \le 1,\quad w_i \in \{v_i, u_i\},\quad \mu_S(x) = 1 - \max_i a_i",
    )
    return [*rows, [lambda style: " + ".join(map(style, summands))], [rule]]


def _swept(solution: Solution) -> Rows:
    """For other sides, each column of the inverse is swept by the cut of its uncertainty."""
    total = in_a_row(solution.crisp, phrase(" + sum of c_i A^-1 e_i", r" + \sum_i c_i A^{-1} e_i"))
    rows: Rows = [[named("x", "x", total)]]
    for i, rest in enumerate(paper.uncertainty(solution.system.b[:SHOWN]), 1):
        column = named(f"A^-1 e_{i}", rf"A^{{-1}} e_{{{i}}}", point(solution.inverse[:, i - 1]))
        reach = partial(Style.interval, ends=side_formulas(rest))
        rows.append([in_a_row(column, COMMA, phrase(f"c_{i} in ", rf"c_{{{i}}} \in "), reach)])
    return rows


def _papers_steps(solution: Solution) -> list[Section]:
    """The five steps of Section 4 of the paper."""
    b, inverse = solution.system.b, solution.inverse
    corner = inverse[:SHOWN, :SHOWN]
    shown = "" if corner.shape == inverse.shape else f" (its first {SHOWN} rows and columns)"
    split: Rows = [[named("b_cr", "b_{cr}", paper.crisp_part(b))]]
    vectors: Rows = []
    for i, (rest, (v, u)) in enumerate(zip(paper.uncertainty(b[:SHOWN]), solution.support_vectors), 1):
        split.append([named(f"b~_{i}", rf"\tilde b_{{{i}}}", _in_short(partial(written_number, rest)))])
        vectors.append([named(f"v_{i}", f"v_{{{i}}}", v), named(f"u_{i}", f"u_{{{i}}}", u)])
    if len(b) > SHOWN:
        split.append([DOTS])
        vectors.append([DOTS])
    crisp = named("x_cr = A^-1 b_cr", "x_{cr} = A^{-1} b_{cr}", solution.crisp)
    are_triangles = all(side.trapezoid and len(set(side.core)) == 1 for side in b)
    return [
        Section(f"Step 1. The inverse{shown}", [[named("A^-1", "A^{-1}", corner)]]),
        Section("Step 2. The crisp part and the uncertainty", split),
        Section("Step 3. The crisp solution", [[crisp]]),
        Section("Step 4. The support vectors", vectors),
        Section("Step 5. The solution set", _spanned(solution) if are_triangles else _swept(solution)),
    ]


def _general_steps(solution: Solution) -> list[Section]:
    reason = "There are inequalities" if solution.system.has_inequalities else "A has no inverse"
    facts: Rows = [["rank", sp.Integer(solution.rank)]]
    try:
        facts += [["height", solution.height], ["reached at", solution.best_point or "no point"]]
    except InputError:
        facts.append(["height", "not available for these entries"])
    return [
        Section(f"{reason}, so Definition 9 applies directly", facts),
        Section("The solution set", [[_SET]]),
    ]


def _fuzzy_steps(solution: Solution) -> list[Section]:
    """With fuzzy coefficients. A step whose result does not exist, or would take long, is left out."""
    system = solution.system
    is_large = max(system.shape) > SHOWN
    crisp: Rows = [[named("A_cr", "A_{cr}", system.matrix.to_sympy()[:SHOWN, :SHOWN])]]
    crisp.append([named("b_cr", "b_{cr}", paper.crisp_part(system.b))])
    shown = f" (the first {SHOWN})" if is_large else ""
    sections = [Section(f"Step 1. The crisp parts{shown}", crisp)]
    try:
        centre: object = named("x_cr", "x_{cr}", solution.crisp)
    except SingularMatrixError:
        centre = "there is no single one"
    sections.append(Section("Step 2. The crisp solution", [[centre]]))
    with suppress(InputError):  # An unknown may have the level's name.
        relations = [_OETTLI] if is_large else solution.cut(alpha).inequalities()
        sections.append(
            Section("Step 3. The cut at level alpha (Oettli and Prager)", [[r] for r in relations])
        )
    if rows := marginal_rows(solution):
        sections.append(Section("Step 4. The marginals, from Rohn's points", rows))
    return sections
