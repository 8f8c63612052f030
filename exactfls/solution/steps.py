"""The pieces of which the methods make their worked solutions."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy import Expr, S
from sympy.core.function import AppliedUndef

from ..errors import FLSError
from ..fuzzy import FuzzySet
from ..fuzzy.written import side_formulas
from ..notation import EVERY_SYMBOL
from ..system import FuzzyLinearSystem
from ..values import SHOWN, Style
from ..values.documents import Look, Rows, Section, in_a_row, phrase
from .points.possibility import membership_of_equation

DOTS = phrase("...", r"\dots")
COMMA = phrase(",  ", r",\quad ")
_TWO_COMPARISONS = re.compile(r"\((?P<low>.* <=? )(?P<middle>.*)\) & \((?P=middle)(?P<high> <.*)\)")


def named(plain: str, typeset: str, value: object) -> Look:
    """name = value, with any further lines of the value set below its first."""

    def look(style: Style) -> str:
        lead = style.pick(plain, typeset) + " = "
        is_long = isinstance(value, sp.Tuple) and len(value) > SHOWN
        return lead + replace(style, short=is_long)(value).replace("\n", "\n" + " " * len(lead))

    return look


def matrix_step(plain: str, typeset: str, entries: sp.MatrixBase | Sequence[Expr]) -> Look:
    """name = a matrix or a column. Of a large one, only the first rows and columns are shown."""
    matrix = sp.ImmutableMatrix(entries)
    corner = matrix[:SHOWN, :SHOWN]
    rest = "" if corner.shape == matrix.shape else "  (a corner of {} x {})".format(*matrix.shape)
    return in_a_row(named(plain, typeset, corner), *filter(None, [rest]))


def shown_name(name: str) -> sp.Symbol | str:
    """A quantity's symbol, or the place of a fuzzy entry as words."""
    return name if name.endswith("]") else sp.Symbol(name)


def in_short(look: Look) -> Look:
    return lambda style: look(replace(style, short=True))


def numbered_steps(steps: Sequence[Section]) -> list[Section]:
    return [Section(f"Step {k}. {step.title}", step.rows) for k, step in enumerate(steps, 1)]


def marginal_steps(
    title: str, unknowns: Sequence[sp.Symbol], marginal_of: Callable[[int], FuzzySet]
) -> list[Section]:
    """One step with the marginals in alpha, if they exist and are soon found."""
    rows: Rows = []
    try:
        for j, x in enumerate(unknowns[:SHOWN]):
            if (marginal := marginal_of(j)).has_cheap_formulas:
                rows.append([x, partial(Style.interval, ends=side_formulas(marginal))])
    except FLSError:
        return []
    return [Section(title, rows)] if rows else []


def membership_steps(system: FuzzyLinearSystem) -> list[Section]:
    """A side that is an unnamed function has no inverse."""
    if max(system.shape) > SHOWN or any(number.formulas().has(AppliedUndef) for number in system.numbers):
        return []
    return [Section("Its membership function", _membership_rows(system))]


def _membership_rows(system: FuzzyLinearSystem) -> Rows:
    """One case distinction for each equation, since the whole formula would overrun a page."""
    numbers = range(1, system.shape[0] + 1)
    plain, typeset = ", ".join(f"mu_{i}" for i in numbers), ", ".join(rf"\mu_{{{i}}}" for i in numbers)
    rows: Rows = [[phrase(f"mu_S = min({plain})", rf"\mu_S = \min({typeset})")]]
    for i in numbers:
        cases = partial(case_lines, membership_of_equation(system, i - 1))
        rows.append([named(f"mu_{i}", rf"\mu_{{{i}}}", cases)])
    return rows


def case_lines(formula: Expr, style: Style) -> str:
    """In text, one case to a line, with (0 < x) & (x <= 1) written as 0 < x <= 1."""
    if style.typeset or not isinstance(formula, sp.Piecewise):
        return style(formula)
    style = replace(style, short=False, level=EVERY_SYMBOL)
    rows = []
    for value, condition in formula.args:
        words = _TWO_COMPARISONS.sub(r"\g<low>\g<middle>\g<high>", style(condition))
        rows.append((value, "otherwise" if condition is S.true else f"if {words}"))
    return style.table(rows)
