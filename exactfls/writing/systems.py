"""Systems and their cuts as equations. The whole text of a system reads back as that system."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy as sp
from sympy import Expr

from ..errors import LimitError
from ..fuzzy import AT_LEAST, AT_MOST, Coefficient, FuzzyNumber, OneSided, limit_and_direction
from ..fuzzy.written import written_number
from ..machinery.budget import limit, limits
from ..notation import paper_text
from ..reading.equations.naming import natural_order
from ..scalars import alpha, as_expr, stated_assumptions
from ..solution import Cut, TolerableSet
from ..system import (
    NOT_FOLDED,
    Folding,
    FuzzyLinearSystem,
    WrittenSide,
    WrittenTerm,
    as_number,
    plain_equation,
)
from ..values import Style, describe

_LETTER_WITH_NUMBER = re.compile("[a-z]_?([1-9][0-9]*)?")
_WORK_FOR_A_TITLE = 500_000


def _signed_term(weight: Coefficient, unknown: sp.Symbol, style: Style) -> str:
    """A term with its sign in front: ``- 2*x``. The weight may also be an interval, as a pair."""
    times = style.pick("*", r"\,")
    if isinstance(weight, FuzzyNumber):
        return f"+ {written_number(weight, style)}{times}{style(unknown)}"
    if isinstance(weight, sp.Tuple):
        return f"+ {style.interval(weight)}{times}{style(unknown)}"
    value = as_expr(weight)
    sign, size = ("-", -value) if value.could_extract_minus_sign() else ("+", value)
    if size == 1:
        return f"{sign} {style(unknown)}"
    factor = style.bracketed([style(size)]) if size.is_Add else style(size)
    return f"{sign} {factor}{times}{style(unknown)}"


def _summed(terms: Iterable[str]) -> str:
    """Signed terms as one sum, which starts with no plus."""
    words = " ".join(term if term.startswith(("+", "-")) else f"+ {term}" for term in terms)
    if words.startswith("- "):
        return "-" + words.removeprefix("- ")
    return words.removeprefix("+ ") or "0"


def linear_sum(row: Mapping[int, Coefficient], variables: Sequence[sp.Symbol], style: Style) -> str:
    return _summed(style.few(sorted(row), lambda j: _signed_term(row[j], variables[j], style)))


def _has_evident_unknowns(system: FuzzyLinearSystem) -> bool:
    """Whether a reader of the LaTeX would find the same unknowns, in the same order, without a list."""
    met = dict.fromkeys(j for i in range(system.shape[0]) for j in sorted(system.coefficients(i)))
    names = [variable.name for variable in system.variables]
    are_plain = all(map(_LETTER_WITH_NUMBER.fullmatch, names))
    return (
        not system.parameters
        and not system.quantities
        and not system.written
        and not system.folding.imaginary
        and not system.folding.shape
        and are_plain
        and natural_order([names[j] for j in met]) == names
    )


def _relation(right: FuzzyNumber, style: Style) -> str:
    _, direction = limit_and_direction(right)
    return style.pick(
        *{0: (" = ", " = "), AT_MOST: (" <= ", r" \le "), AT_LEAST: (" >= ", r" \ge ")}[direction]
    )


def written_equation(system: FuzzyLinearSystem, i: int, style: Style) -> str:
    if system.written:
        return _relation(system.b[i], style).join(
            _written_side(side, system.variables, style) for side in system.written[i]
        )
    return _gathered_equation(system, i, style)


def _gathered_equation(system: FuzzyLinearSystem, i: int, style: Style) -> str:
    left = linear_sum(system.coefficients(i), system.variables, style)
    right, direction = limit_and_direction(system.b[i])
    if direction and right.parameters and not system.coefficients(i):  # 0 <= k would be a remark on k.
        left = _summed([_signed_term(0, system.variables[0], style)])
    return left + _relation(system.b[i], style) + written_number(right, style)


def _complex_equation(system: FuzzyLinearSystem, i: int, style: Style) -> str:
    """From real equations 2i and 2i + 1, in which re z has the two parts of the weight of z."""
    unit, names = sp.Symbol(system.folding.imaginary), system.folding.names(system.variables)
    if system.written and not style.short:
        real, imag = system.written[2 * i : 2 * i + 2]
    else:
        rows = [system.coefficients(k) for k in (2 * i, 2 * i + 1)]
        columns = sorted({2 * (j // 2) + part for row in rows for j in row for part in (0, 1)})
        real, imag = (
            plain_equation({j: row.get(j, 0) for j in columns}, number)
            for row, number in zip(rows, system.b[2 * i :])
        )

    def term(pair: tuple[WrittenTerm, WrittenTerm]) -> str:
        a, b = (as_number(part.coefficient) for part in pair)
        unknown = names[pair[0].column // 2]
        if a.crisp == 0 or b.crisp == 0:
            return _signed_term(a.crisp + unit * b.crisp, unknown, style)
        return (
            "+ "
            + style.bracketed([_complex_number(a, b, unit, style)])
            + style.pick("*", r"\,")
            + style(unknown)
        )

    def side(one: WrittenSide, other: WrittenSide) -> str:
        terms = style.few(list(zip(one.terms[::2], other.terms[::2])), term)
        return _sum_with(terms, _complex_number(one.constant, other.constant, unit, style))

    return " = ".join(map(side, real, imag))


def _complex_number(real: FuzzyNumber, imag: FuzzyNumber, unit: sp.Symbol, style: Style) -> str:
    first = written_number(real, style)
    if not imag.is_crisp:
        second = "+ " + style(unit) + style.pick("*", r"\,") + written_number(imag, style)
    elif imag.crisp == 0:
        return first
    else:
        second = _signed_term(imag.crisp, unit, style)
    return _summed([second]) if first == "0" else f"{first} {second}"


def _written_side(side: WrittenSide, variables: Sequence[sp.Symbol], style: Style) -> str:
    terms = style.few(side.terms, lambda term: _signed_term(term.coefficient, variables[term.column], style))
    return _sum_with(terms, written_number(side.constant, style))


def with_constant(terms: str, constant: FuzzyNumber, style: Style) -> str:
    return _sum_with([] if terms == "0" else [terms], written_number(constant, style))


def _sum_with(terms: list[str], constant: str) -> str:
    if not terms:
        return constant
    if constant.startswith("-"):
        terms.append("- " + constant.removeprefix("-").lstrip())
    elif constant != "0":
        terms.append(constant)
    return _summed(terms)


def _shown_folding(system: FuzzyLinearSystem) -> Folding:
    """Complex equations cannot say that the two places of a fuzzy coefficient vary on their own."""
    return NOT_FOLDED if system.fuzzy_rows and system.folding.imaginary else system.folding


def assumptions(symbols: Iterable[sp.Symbol], style: Style) -> list[str]:
    return [
        style(f"assume {fact}: " if truth else f"assume not {fact}: ") + style(symbol)
        for symbol in symbols
        for fact, truth in stated_assumptions(symbol).items()
    ]


def declarations(system: FuzzyLinearSystem, style: Style) -> list[str]:
    """What a reader could not tell from the equations. LaTeX leaves out a list that is evident."""
    folding, comma = _shown_folding(system), style.pick(", ", r",\ ")
    lines = [style(f"imaginary: {folding.imaginary}")] if folding.imaginary else []
    if not (style.typeset and _has_evident_unknowns(system)):
        lines.append(style("variables: ") + comma.join(map(style, folding.names(system.variables))))
    if folding.shape:
        lines.append(style("unknown matrix: {} x {}".format(*folding.shape)))
    if folding.repeated:
        lines.append(style("repeated entries: ") + comma.join(style(sp.Symbol(p)) for p in folding.repeated))
    lines += assumptions(system.symbols, style)
    if system.has_moved_terms and not system.written:
        lines.append(style("terms: moved"))
    return lines


def definitions(system: FuzzyLinearSystem, style: Style, level: Expr | None = None) -> list[str]:
    """The lines ``where R = …``. With a level, they give the cuts."""

    def line(symbol: sp.Symbol) -> str:
        number = system.quantities[symbol]
        if level is None:
            return f"{style('where ')}{style(symbol)} = {written_number(number, style)}"
        belongs = style.pick(" in ", r" \in ")
        return f"{style('where ')}{style(symbol)}{belongs}{style.interval(number.cut_at(level))}"

    return style.few(list(system.quantities), line, r"\vdots")


def size_text(system: FuzzyLinearSystem) -> str:
    """That of the real system, and what it was unfolded from."""
    kinds = ["complex"] if system.folding.imaginary else []
    if system.folding.shape:
        return "{} x {} for a {} matrix".format(
            *system.shape, " ".join([*kinds, "{} x {}".format(*system.folding.shape)])
        )
    size = "{} x {}".format(*system.shape)
    return f"{size} for complex unknowns" if kinds else size


@describe.register
def _system(system: FuzzyLinearSystem, style: Style) -> str:
    """In short it shows A and b. Its whole text has the equations as they were written."""
    equation = _gathered_equation if style.short else written_equation
    count = system.shape[0]
    if _shown_folding(system).imaginary:
        equation, count = _complex_equation, count // 2
    lines = style.few(range(count), lambda i: equation(system, i, style), r"\vdots")
    lines += definitions(system, style)
    if style.short:
        return style.lines(f"FuzzyLinearSystem({size_text(system)}):", lines, braced=True)
    notes = declarations(system, style)
    return style.lines("", lines + notes, braced=True) if style.typeset else "\n".join(notes + lines)


def _cut_line(cut: Cut, i: int, style: Style, verb: str = " meets ") -> str:
    system = cut.system
    low, high = system.b[i].cut_at(cut.level)
    row = {
        j: a.cut_at(cut.level) if isinstance(a, FuzzyNumber) else a for j, a in system.coefficients(i).items()
    }
    form = linear_sum(row, system.variables, style)
    if i in system.fuzzy_rows:
        return form + style(verb) + style.interval((low, high))
    if isinstance(right := system.b[i], OneSided):
        return form + _relation(right, style) + style(low if right.direction == AT_LEAST else high)
    below = style.pick(" <= ", r" \le ")
    return f"{form} = {style(low)}" if low == high else below.join([style(low), form, style(high)])


@describe.register
def _cut(cut: Cut, style: Style) -> str:
    style = replace(style, level=cut.level if cut.is_symbolic else alpha)
    lines = style.few(range(cut.system.shape[0]), partial(_cut_line, cut, style=style))
    lines += definitions(cut.system, style, cut.level)
    lead = style.pick("", rf"X_{{{style(cut.level)}}}:\ ")
    return lead + style.lines(f"Cut at level {style(cut.level)}:", lines, braced=True)


@describe.register
def _tolerable(tolerable: TolerableSet, style: Style) -> str:
    """By its definition, since its inequalities may be very many."""
    cut = tolerable.cut
    lines = style.few(range(cut.system.shape[0]), partial(_cut_line, cut, style=style, verb=" lies in "))
    level = paper_text(cut.level, numerals=style.numerals)
    title = f"Tolerable set at level {level}, for every choice of coefficients"
    with suppress(LimitError), limits(work=min(limit("work"), _WORK_FOR_A_TITLE)):
        if tolerable.is_empty:
            title += " (empty)"
    return style.lines(f"{title}:", [style(title), *lines] if style.typeset else lines)
