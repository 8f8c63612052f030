"""The worked solution of a system with quantities."""

from collections.abc import Mapping
from functools import partial

import sympy as sp
from sympy import Expr, S

from ....errors import FLSError
from ....tight_bounds.in_a_box import has_rank_one
from ....values import SHOWN, Style
from ....values.documents import Rows, Section, in_a_row
from ...method import Method
from ...steps import COMMA, marginal_steps, named, numbered_steps, shown_name


def quantity_steps(method: Method) -> list[Section]:
    marginals = marginal_steps("The marginals", method.system.variables, method.marginal)
    return numbered_steps(_search_steps(method) + marginals)


def _search_steps(method: Method) -> list[Section]:
    """They end at the first that has no answer, with the reason."""
    steps = []
    for title, rows_of in (
        ("The crisp solution, with each quantity at its crisp part", _crisp_rows),
        ("How each quantity enters [A | b]", _dependence_rows),
        ("The bounds at level 0, and where they are reached", _bound_rows),
    ):
        try:
            steps.append(Section(title, rows_of(method)))
        except FLSError as error:
            return [*steps, Section(title, [[f"not available: {error}"]])]
    return steps


def _crisp_rows(method: Method) -> Rows:
    return [[named("x_cr", "x_{cr}", method.crisp())]]


def _dependence_rows(method: Method) -> Rows:
    method.cut(S.One).bounds()  # It raises unless A is square, and all symbols have values.
    box, rows = method.system.model.box(S.Zero), []
    for k in box.free[:SHOWN]:
        verdict = (
            "with rank one, so its ends suffice" if has_rank_one(box, k) else "a bound may lie inside its cut"
        )
        rows.append([shown_name(box.dependence.names[k]), verdict])
    return rows + _more(len(box.free), "quantities")


def _bound_rows(method: Method) -> Rows:
    cut, rows = method.cut(S.Zero), []
    for j, x in enumerate(method.system.variables[:SHOWN]):
        bounds = zip(("least", "greatest"), method.marginal(j).support, cut.extremes(x))
        rows += [[x, end, value, in_a_row("at ", partial(_values, values))] for end, value, values in bounds]
    return rows + _more(len(method.system.variables), "unknowns")


def _values(values: Mapping[sp.Symbol, Expr], style: Style) -> str:
    return style(COMMA).join(
        style.few(list(values), lambda name: f"{style(shown_name(name.name))} = {style(values[name])}")
    )


def _more(count: int, noun: str) -> Rows:
    return [[f"... ({count} {noun})"]] if count > SHOWN else []
