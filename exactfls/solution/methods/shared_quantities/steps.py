"""The worked solution of a system with quantities."""

from collections.abc import Mapping, Sequence
from functools import partial

import sympy as sp
from sympy import Expr, S

from ....errors import FLSError
from ....notation import point
from ....tight_bounds.in_a_box import has_rank_one
from ....values import SHOWN, Style
from ....values.documents import Look, Rows, Section, in_a_row
from ... import LinearQuantities, Solution
from ...shared.steps import COMMA, marginal_rows, named, shown_name


def quantity_steps(solution: Solution) -> list[Section]:
    method = solution.method
    steps = (
        _linear_steps(solution, method) if isinstance(method, LinearQuantities) else _search_steps(solution)
    )
    if rows := marginal_rows(solution):
        steps.append(Section("The marginals", rows))
    return [Section(f"Step {k}. {step.title}", step.rows) for k, step in enumerate(steps, 1)]


def _linear_steps(solution: Solution, method: LinearQuantities) -> list[Section]:
    """The paper's steps, with one column for each quantity."""
    model = solution.system.model
    names = [shown_name(model.names[k]) for (k,) in model.dependence.quantities_in]
    crisp = named("x_cr = A^-1 b_cr", "x_{cr} = A^{-1} b_{cr}", solution.crisp)
    return [
        Section("The inverse", [[named("A^-1", "A^{-1}", solution.inverse[:SHOWN, :SHOWN])]]),
        Section(
            "The right-hand side, in the quantities",
            [[named("b", "b", _sum(method.offset, names, method.columns))]],
        ),
        Section("The crisp solution", [[crisp]]),
        Section(
            "The solution set: each quantity runs through its cut",
            [[named("x", "x", _sum(method.origin, names, method.generators))]],
        ),
    ]


def _sum(start: Sequence[Expr], names: Sequence[object], vectors: Sequence[Sequence[Expr]]) -> Look:
    def look(style: Style) -> str:
        def term(k: int) -> str:
            return style(names[k]) + style.pick(" ", r"\,") + style(point(vectors[k]))

        return " + ".join([style(point(start)), *style.few(range(len(names)), term)])

    return look


def _search_steps(solution: Solution) -> list[Section]:
    """They end at the first that has no answer, with the reason."""
    steps = []
    for title, rows_of in (
        ("The crisp solution, with each quantity at its crisp part", _crisp_rows),
        ("How each quantity enters [A | b]", _dependence_rows),
        ("The bounds at level 0, and where they are reached", _bound_rows),
    ):
        try:
            steps.append(Section(title, rows_of(solution)))
        except FLSError as error:
            return [*steps, Section(title, [[f"not available: {error}"]])]
    return steps


def _crisp_rows(solution: Solution) -> Rows:
    return [[named("x_cr", "x_{cr}", solution.crisp)]]


def _dependence_rows(solution: Solution) -> Rows:
    solution.cut(S.One).bounds()  # It raises unless A is square, and all symbols have values.
    box, rows = solution.system.model.box(S.Zero), []
    for k in box.free[:SHOWN]:
        verdict = (
            "with rank one, so its ends suffice" if has_rank_one(box, k) else "a bound may lie inside its cut"
        )
        rows.append([shown_name(box.dependence.names[k]), verdict])
    return rows + _more(len(box.free), "quantities")


def _bound_rows(solution: Solution) -> Rows:
    cut, rows = solution.cut(S.Zero), []
    for x in solution.variables[:SHOWN]:
        bounds = zip(("least", "greatest"), solution.marginal(x).support, cut.extremes(x))
        rows += [[x, end, value, in_a_row("at ", partial(_values, values))] for end, value, values in bounds]
    return rows + _more(len(solution.variables), "unknowns")


def _values(values: Mapping[sp.Symbol, Expr], style: Style) -> str:
    return style(COMMA).join(
        style.few(list(values), lambda name: f"{style(shown_name(name.name))} = {style(values[name])}")
    )


def _more(count: int, noun: str) -> Rows:
    return [[f"... ({count} {noun})"]] if count > SHOWN else []
