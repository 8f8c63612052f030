"""Linear programs and their answers. The whole text of a program reads back as that program."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..errors import FLSError
from ..machinery.budget import little_work
from ..notation import escaped, text
from ..programs.decision import Decision
from ..programs.optimum import Optimum
from ..programs.value import OptimalValue
from ..reading.equations.statements import is_declaration
from ..scalars import INFINITIES, with_decimals
from ..solution.steps import case_lines
from ..system import FuzzyLinearProgram
from ..values import SHOWN, Style, describe
from ..values.documents import Rows, Section
from .answer import Description, add_if_found
from .steps import equation_rows
from .systems import declarations, linear_sum, with_constant, written_equation

_LONGEST_LIST = 100
_KEYWORD = re.compile("where|st|max.*|min.*|int|bin|gin|sec|integ.*|binar.*|positive|nonneg.*", re.IGNORECASE)


def _named(name: str, style: Style) -> str:
    is_plain = (
        re.fullmatch(r"[A-Za-z]\w*", name) and not _KEYWORD.fullmatch(name) and not is_declaration(f"{name}:")
    )
    if style.typeset:
        return (
            rf"\text{{{escaped(name)}}}:\ "
            if re.fullmatch(r"[\w .-]+", name) and not is_declaration(f"{name}:")
            else ""
        )
    return name and f"{name if is_plain else json.dumps(name, ensure_ascii=False)}: "


@describe.register
def _program(program: FuzzyLinearProgram, style: Style) -> str:
    system, sense = program.system, "max" if program.is_maximum else "min"
    terms = linear_sum(program.whole.coefficients(0), program.variables, style)
    objective = style.pick(f"{sense} ", rf"\{sense}\ ") + with_constant(terms, program.constant, style)
    rows = style.few(
        range(system.shape[0]),
        lambda i: _named(program.names[i], style) + written_equation(system, i, style),
        r"\vdots",
    )
    lines = [objective, style("subject to"), *rows]
    if style.short:
        return style.lines("FuzzyLinearProgram({} x {}):".format(*system.shape), lines)
    notes = declarations(program.whole, style)
    return style.lines("", lines + notes) if style.typeset else "\n".join(notes + lines)


@describe.register
def _value(value: OptimalValue, style: Style) -> str:
    if value.has_cheap_formulas:
        return style.interval(value.formulas()) if style.typeset else f"OptimalValue{style(value.formulas())}"
    ends = [_cut_text(value, level, style) for level in (S.Zero, S.One)]
    return style.pick("OptimalValue(support {}, core {})", r"\text{{support }}{},\ \text{{core }}{}").format(
        *ends
    )


def _cut_text(value: OptimalValue, level: Expr, style: Style) -> str:
    with suppress(FLSError), little_work():
        cut = value.cut_at(level)
        return style.interval(cut) if cut else style("empty")
    return style("not available")


@describe.register
def _decision(decision: Decision, style: Style) -> str:
    parts = [style(f"{name} ") + style(getattr(decision, name)) for name in ("level", "point", "value")]
    return style.pick(f"Decision({', '.join(parts)})", r",\quad ".join(parts))


def _headline(optimum: Optimum) -> str:
    count, width = optimum.program.system.shape
    return f"{'maximum' if optimum.program.is_maximum else 'minimum'}, {count} x {width}"


@describe.register
def _optimum(optimum: Optimum, style: Style) -> str:
    """With what is soon found."""
    lines = []
    with suppress(FLSError), little_work():
        failure, value = optimum.ends.failure_at(S.One), optimum.value
        lines += [style(failure)] if failure else []
        if optimum.ends.greatest.numbers:
            lines.append(style("value: ") + style(value))
        elif not failure:
            lines.append(style("value: ") + style(optimum.ends.favourable(S.One)))
        lines += [] if failure else [style("point at level 1: ") + style(tuple(optimum.point(1)))]
    title = f"Optimum ({_headline(optimum)})"
    return style.lines(title, [style(title), *lines] if style.typeset else lines)


def describe_optimum(optimum: Optimum, levels: Sequence[Expr], decision: Decision | None) -> Description:
    program = optimum.program
    found: Description = {
        "sense": "max" if program.is_maximum else "min",
        "variables": [x.name for x in program.variables],
    }
    found["cuts"] = [_describe_level(optimum, level) for level in levels]
    if decision:
        found["decision"] = {name: getattr(decision, name) for name in ("level", "point", "value")}
    return found


def _describe_level(optimum: Optimum, level: Expr) -> Description:
    found: Description = {"alpha": text(level)}
    add_if_found(found, "value", lambda: optimum.value.cut_at(level) or None)
    if level.is_Symbol or not (level == 0 and optimum.ends.greatest.is_endless):
        outcome = optimum.ends.greatest.at(S.One if level.is_Symbol else level)
        if not level.is_Symbol and outcome.value is S.NegativeInfinity:
            return found | {"conflicts": list(outcome.rows)}
        if not level.is_Symbol and outcome.value is S.Infinity:
            return found | {"direction": outcome.direction}
    for key in ("point", "prices"):
        add_if_found(found, key, partial(getattr(optimum, key), level))
    return found


def optimum_sections(
    optimum: Optimum, levels: Sequence[Expr], decision: Decision | None, digits: int | None
) -> Iterator[Section]:
    """The program, its value in alpha if that is soon found, and each level that was asked for."""

    def shown(value: Expr) -> Expr:
        return with_decimals(value, digits) if digits else value

    program, is_fuzzy = optimum.program, optimum.ends.is_fuzzy
    is_small = max(program.system.shape) <= 2 * SHOWN
    yield Section(f"Linear program: {_headline(optimum)}", [[partial(_whole, program)]] if is_small else [])
    if is_fuzzy and not any(level.is_Symbol for level in levels) and optimum.value.has_cheap_formulas:
        sides = zip(("lower", "upper"), optimum.value.formulas())
        yield Section("Optimal value", formula_rows((name, shown(formula)) for name, formula in sides))
    for level in levels:
        found = _describe_level(optimum, level)
        title = f"At level {text(level)}" if is_fuzzy else "Optimum"
        if found.keys() & {"conflicts", "direction"}:
            yield Section(
                f"{title}: {optimum.ends.failure_at(level)}",
                equation_rows(program.system, found.get("conflicts", [])),
            )
            continue
        rows: Rows = [[f"{key}: not available", why] for key, why in found.get("omitted", {}).items()]
        if ends := found.get("value"):
            rows += (
                _value_rows(ends, digits)
                if not level.is_Symbol
                else formula_rows(zip(("lower", "upper"), map(shown, ends)))
            )
        yield Section(title, rows)
        names = [name or f"row {i}" for i, name in enumerate(program.names, 1)]
        for key, labels in (("point", program.variables), ("prices", names)):
            pairs = [(label, x) for label, x in zip(labels, found.get(key, ())) if is_small or x != 0]
            rows = formula_rows((label, shown(x)) for label, x in pairs[:_LONGEST_LIST])
            rows += [["...", "--format json lists all"]] if pairs[_LONGEST_LIST:] else []
            yield Section(f"{title}: {key}{'' if is_small else ' (those that are not 0)'}", rows)
    if decision:
        rows = [["level", shown(decision.level)], ["value", shown(decision.value)]]
        yield Section(
            "Decision", rows + [[x, shown(value)] for x, value in zip(program.variables, decision.point)]
        )


def formula_rows(pairs: Iterable[tuple[Any, Expr]]) -> Rows:
    """A formula with cases starts below its name."""
    rows: list[list[Any]] = []
    for name, formula in pairs:
        lines = partial(case_lines, formula)
        rows += [[name], [lines]] if formula.has(sp.Piecewise) else [[name, lines]]
    return rows


def _whole(program: FuzzyLinearProgram, style: Style) -> str:
    return "\n".join(
        line for line in describe(program, style).splitlines() if not line.startswith("variables:")
    )


def _value_rows(ends: sp.Tuple, digits: int | None) -> Rows:
    """With decimals beside a fraction."""

    def look(values: Sequence[Expr], style: Style) -> str:
        return style(values[0]) if ends[0] == ends[1] else style.interval(values)

    decimals = [with_decimals(end, digits or 8) for end in ends]
    rows: Rows = [["value", partial(look, decimals if digits else ends)]]
    is_plain = digits or all(end.is_Integer or end in INFINITIES for end in ends)
    return rows if is_plain else [*rows, ["about", partial(look, decimals)]]
