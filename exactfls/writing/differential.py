"""Differential problems and their answers. The whole text of a problem reads back as that problem."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

import sympy as sp
from sympy import Expr

from ..differential.entry import ExpEntry
from ..differential.hukuhara import Hukuhara
from ..differential.trajectories import Trajectories
from ..errors import FLSError
from ..machinery.budget import little_work
from ..notation import Significant, text
from ..scalars import alpha, with_decimals
from ..solution import Table
from ..system import FuzzyDifferentialSystem, Term
from ..values import SHOWN, Style, describe
from ..values.documents import Section
from .answer import Description, add_if_found
from .programs import formula_rows
from .systems import assumptions, definitions, written_equation


def _term(term: Term, style: Style) -> str:
    return (
        style(sp.Symbol(term.function))
        + "'" * term.order
        + ("" if term.time is None else f"({style(term.time)})")
    )


def _lines(problem: FuzzyDifferentialSystem, style: Style) -> list[str]:
    whole = problem.whole

    def line(i: int) -> str:
        written = written_equation(whole, i, style)
        for symbol, term in zip(whole.variables, problem.terms):
            if term != Term(term.function):
                written = written.replace(style(symbol), _term(term, style))
        return written

    return style.few(range(whole.shape[0]), line, r"\vdots") + definitions(whole, style)


@describe.register
def _problem(problem: FuzzyDifferentialSystem, style: Style) -> str:
    notes = [style("variables: ") + ", ".join(map(style, problem.variables))]
    if problem.time.name != "t" or "x" in map(str, problem.parameters.union(problem.whole.quantities)):
        notes.append(style("independent variable: ") + style(problem.time))
    notes += assumptions(
        (problem.time, *problem.whole.quantities, *sorted(problem.parameters, key=str)), style
    )
    lines = _lines(problem, style)
    return style.lines("", lines + notes, braced=True) if style.typeset else "\n".join(notes + lines)


@describe.register
def _trajectories(answer: Trajectories, style: Style) -> str:
    """With the formulas for the peaks, if they are short and soon found."""
    lines = _lines(answer.problem, style)
    with suppress(FLSError), little_work():
        if len(answer.flow.state) <= SHOWN:
            lines += [
                style("crisp: ") + f"{style(x)} = {style(f)}" for x, f in zip(answer.variables, answer.crisp)
            ]
    return style.lines(f"Trajectories in {answer.time}:", lines, braced=True)


@describe.register
def _hukuhara(answer: Hukuhara, style: Style) -> str:
    title = f"Hukuhara solution of kind {answer.kind}"
    title += "" if answer.time == answer.problem.time else f" at {answer.problem.time} = {text(answer.time)}"
    lines = [f"{style(x)}: {style.interval(ends)}" for x, ends in zip(answer.variables, answer.formulas())]
    return style.lines(title, [style(title), *lines] if style.typeset else lines)


def describe_trajectories(
    answer: Trajectories | Hukuhara, table: Table | None, digits: int | None
) -> Description:
    """The table, or else the formulas."""
    found: Description = {"time": answer.problem.time.name, "variables": [x.name for x in answer.variables]}
    if isinstance(answer, Hukuhara):
        found["hukuhara"] = answer.kind
    if table is not None:
        rows = table.arranged(table.rows_to_show(Significant(digits)) if digits else table.entries, text)
        keys = ("variable", "time", "alpha")
        found["bounds"] = [
            dict(zip(keys, (name, time, text(level))), ends=None if low is sp.nan else (low, high))
            for name, time, level, low, high in rows
        ]
        return found
    if isinstance(answer, Trajectories):
        add_if_found(found, "height", lambda: answer.height)
        add_if_found(found, "crisp", lambda: answer.crisp)
    add_if_found(found, "sides", partial(_sides, answer))
    return found


def _sides(answer: Trajectories | Hukuhara) -> Sequence[sp.Tuple]:
    if isinstance(answer, Hukuhara):
        return list(answer.formulas())
    return [answer.marginal(x).cut(alpha) for x in answer.variables]


def differential_sections(
    answer: Trajectories | Hukuhara, table: Table | None, digits: int | None
) -> Iterator[Section]:
    """The problem, and then its table, or the formulas that can be had."""

    def shown(value: Expr) -> Expr:
        return with_decimals(value, digits) if digits else value

    problem = answer.problem
    yield Section("Differential equations", [[partial(_equations, problem)]])
    if isinstance(answer, Hukuhara):
        yield Section(f"Hukuhara's derivative of kind {answer.kind}; this is not the solution set")
    if table is not None:
        yield Section("The bounds of the cuts", [[partial(describe, table.evalf(digits or 8))]])
        if isinstance(answer, Hukuhara) and (
            weak := [t for t in dict.fromkeys(table.layout.times) if not answer.at(t).is_strong]
        ):
            yield Section(
                f"Note: the ends make no fuzzy numbers at {problem.time} = {', '.join(map(text, weak))}."
            )
        return
    found = describe_trajectories(answer, None, digits)
    if found.get("height", 1) != 1:
        yield Section("The conditions conflict", [["height", shown(found["height"])]])
    if "crisp" in found:
        yield Section(
            "For the peaks", [[x, shown(formula)] for x, formula in zip(answer.variables, found["crisp"])]
        )
    for x, ends in zip(answer.variables, found.get("sides", ())):
        yield Section(f"The sides of {x}", formula_rows(zip(("lower", "upper"), map(shown, ends))))
    if isinstance(answer, Trajectories) and sp.Tuple(*found.get("crisp", ())).has(ExpEntry):
        yield Section("The matrix A; give --time for digits", [[answer.matrix]])
    if omitted := found.get("omitted"):
        yield Section("Not available; give --time for a table", [[key, why] for key, why in omitted.items()])


def _equations(problem: FuzzyDifferentialSystem, style: Style) -> str:
    lines = _lines(problem, style)
    return style.lines("", lines, braced=True) if style.typeset else "\n".join(lines)
