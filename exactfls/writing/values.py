"""How fuzzy numbers and answers show themselves: briefly, and without long work."""

from collections.abc import Sequence
from contextlib import nullcontext, suppress
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..concepts import Embedding
from ..errors import FLSError, LimitError, UndecidableError
from ..fuzzy import (
    AT_LEAST,
    LR,
    Cornered,
    FuzzyComplex,
    FuzzySet,
    Gaussian,
    OneSided,
    Parametric,
    PiecewiseLinear,
)
from ..fuzzy.written import side_formulas
from ..geometry import Part, Vertices, count_text
from ..machinery.budget import little_work
from ..notation import READABLE, Numerals, paper_text
from ..solution import Explanation, Rounded, Solution
from ..system import FuzzyLinearSystem
from ..tight_bounds.by_levels import SearchedSet
from ..values import SHOWN, Style, describe, numbered
from ..values.documents import Rows
from .enclosures import safe_ends
from .systems import size_text


@describe.register
def _fuzzy_set(number: FuzzySet, style: Style) -> str:
    if not number.has_cheap_formulas:
        return _by_two_cuts("FuzzySet", number, style)
    cut, height = style.interval(side_formulas(number)), style(number.height)
    if not style.typeset:
        return f"FuzzySet(cut {cut}, height {height})"
    return cut if number.height == 1 else rf"{cut},\ \alpha \le {height}"


@describe.register
def _parametric(number: Parametric, style: Style) -> str:
    if not number.has_cheap_formulas:
        return _by_two_cuts("Parametric", number, style)
    sides = side_formulas(number)
    return style.interval(sides) if style.typeset else f"Parametric{style(sides)}"


@describe.register(Gaussian)
@describe.register(LR)
def _named_shape(number: Parametric, style: Style) -> str:
    kind = "Gaussian" if isinstance(number, Gaussian) else "LR"
    return _parametric(number, style) if style.typeset else kind + style(number.definition())


@describe.register
def _one_sided(number: OneSided, style: Style) -> str:
    limit = number.crisp if number.limit.is_crisp else number.limit
    return style("at least " if number.direction == AT_LEAST else "at most ") + style(limit)


def _by_two_cuts(kind: str, number: FuzzySet, style: Style) -> str:
    support, core = (_cut_or_reason(number, level, style) for level in (S.Zero, S.One))
    return style.pick(
        f"{kind}(support {support}, core {core})", rf"\text{{support }}{support},\ \text{{core }}{core}"
    )


def _cut_or_reason(number: FuzzySet, level: Expr, style: Style) -> str:
    try:
        with little_work():
            cut = number.cut_at(level)
    except (LimitError, UndecidableError):
        outer, _ = safe_ends(number.enclosure_so_far(level)) if isinstance(number, SearchedSet) else ([], [])
        return style("within ") + style.interval(outer) if outer else style("not available")
    except FLSError:
        return style("not available")
    return style("empty") if cut is S.EmptySet else style.interval(cut)


@describe.register
def _cornered(number: Cornered, style: Style) -> str:
    return style.pick(type(number).__name__, "") + style(number.corners)


@describe.register
def _complex(number: FuzzyComplex, style: Style) -> str:
    return style(number.real) + style.pick(" + I*", r" + i\,") + style(number.imag)


def folded_entries(system: FuzzyLinearSystem, vector: Sequence[Expr]) -> Sequence[Expr]:
    """One crisp value for each of the user's unknowns."""
    return system.folding._replace(shape=()).folded(vector) if system.folding.imaginary else vector


def in_users_shape(system: FuzzyLinearSystem, entries: Sequence[Expr]) -> object:
    if not system.folding.shape:
        return entries if isinstance(entries, sp.Tuple) else tuple(entries)
    rows = system.folding.in_rows(entries)
    return lambda style: style(sp.ImmutableMatrix(rows) if style.typeset else tuple(map(tuple, rows)))


@describe.register
def _table_of_cuts(number: PiecewiseLinear, style: Style) -> str:
    def typeset_row(row: sp.Tuple) -> str:
        level, *ends = row
        return rf"\alpha = {style(level)}:\ {style.interval(ends)}"

    if not style.typeset:
        return f"PiecewiseLinear([{', '.join(style.few(number.cuts))}])"
    return style.lines("", style.few(number.cuts, typeset_row, r"\vdots"), braced=True)


@describe.register
def _vertices(vertices: Vertices, style: Style) -> str:
    try:
        with little_work():
            count = count_text(vertices.size)
    except LimitError:
        return style.pick("<vertices, made as they are asked for>", style("vertices"))
    if not vertices.is_cheap_to_show:
        return style.pick(f"<{count}, made as they are asked for>", style(count))
    shown = list(map(style, vertices[:SHOWN]))
    if vertices.size > SHOWN:
        shown.append(style(f"... ({count})"))
    if style.typeset:
        return style.lines("", shown or [style(count)])
    return "[" + (", " if sum(map(len, shown)) < 80 else ",\n ").join(shown) + "]"


class Headline(NamedTuple):
    summary: str
    #: The equations that are known to conflict.
    conflicts: tuple[int, ...] = ()


@describe.register
def _part(part: Part, style: Style) -> str:
    return style.lines("Part:", style.few(part.inequalities(), dots=r"\vdots"), braced=True)


def explanation_rows(check: Explanation) -> Rows:
    rows: Rows = [[name, getattr(check, name)] for name in ("x", "residual", "coefficients", "possibility")]
    with suppress(UndecidableError):  # With symbols there may be no verdict.
        deciding = numbered(check.binding)
        rows.append(["verdict", f"{'a' if check.is_solution else 'no'} solution, decided by {deciding}"])
    return rows


@describe.register
def _explanation(check: Explanation, style: Style) -> str:
    return style.table(explanation_rows(check))


@describe.register
def _embedding(answer: Embedding, style: Style) -> str:
    def line(i: int) -> str:
        ends = style.interval((answer.lower[i], answer.upper[i]))
        return style(answer.system.variables[i]) + style.pick(": ", " = ") + ends

    lines = style.few(range(len(answer.lower)), line, r"\vdots")
    return style.lines(answer.title, [*lines, *map(style, answer.remarks)])


def headline(solution: Solution, *, quick: bool = False, numerals: Numerals = READABLE) -> Headline:
    """The size and, unless A is invertible, the rank. The height and boundedness follow if they are found."""
    rows, columns = solution.system.shape
    size = size_text(solution.system)
    if count := len(solution.system.quantities):
        size += f", {count} quantities" if count > 1 else ", 1 quantity"
    if count := sum(1 for number in solution.system.b if number.is_one_sided):
        size += f", {count} inequalities" if count > 1 else ", 1 inequality"
    if solution.method.has_inverse:
        return Headline(f"{size}, nonsingular")
    if solution.system.quantities:
        is_full = rows == columns == solution.rank
        return Headline(size if is_full else f"{size}, rank {solution.rank} at their crisp parts")
    if solution.system.fuzzy_rows:
        if rows == columns == solution.rank:
            return Headline(f"{size}, fuzzy coefficients")
        return Headline(f"{size}, fuzzy coefficients whose crisp parts have rank {solution.rank}")
    facts = [f"singular {size}" if rows == columns > solution.rank else size, f"rank {solution.rank}"]
    height = "height not computed"
    if not quick or rows * columns <= 10_000 or solution.method.is_onto:
        with suppress(FLSError), little_work() if quick else nullcontext():
            height = f"height {paper_text(solution.height, numerals=numerals)}"
            return Headline(", ".join([*facts, height, _extent(solution)]), solution.conflicts)
    facts.append(height)
    if solution.rank < columns:
        facts.append("unbounded unless empty")
    return Headline(", ".join(facts))


def _extent(solution: Solution) -> str:
    if solution.height == 0 and solution.best_point is None:
        return "empty"
    return "bounded" if solution.is_bounded else "unbounded"


@describe.register
def _solution(solution: Solution, style: Style) -> str:
    """With the crisp solution if that is soon found, or if its digits were asked for."""
    system = solution.system
    summary, conflicts = headline(solution, quick=True, numerals=style.numerals)
    facts: dict[str, object] = {"unknowns": in_users_shape(system, system.folding.names(system.variables))}
    is_regular = system.shape == (solution.rank,) * 2 and not system.has_inequalities
    if is_regular and solution.rank <= (24 if system.central.matrix.is_rational else 3):
        facts["crisp"] = in_users_shape(system, folded_entries(system, solution.crisp))
    elif style.numerals.rounds_all and solution.method.has_inverse and not system.parameters:
        count = solution.rank if system.folding.shape else min(solution.rank, 2 * SHOWN + 2)
        crisp = Rounded(solution, style.numerals).crisp(count)
        facts["crisp"] = in_users_shape(system, folded_entries(system, crisp))
    if conflicts:
        facts["in conflict"] = numbered(conflicts)
    if summary.endswith(", empty") and system.suits_a_fit:
        facts["for the best fit"] = "use least_squares"
    if solution.conditions is not S.true:
        facts["provided"] = solution.conditions
    title, lines = f"Solution ({summary})", [style(f"{name}: ") + style(fact) for name, fact in facts.items()]
    return style.lines(title, [style(title), style(system), *lines] if style.typeset else lines)
