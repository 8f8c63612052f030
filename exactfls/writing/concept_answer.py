"""The answer of any concept but the solution set, in each format of the command line."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial, singledispatch
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..concepts import Embedding
from ..concepts.algebraic import AlgebraicSolutions
from ..concepts.family import Family, FuzzyVector
from ..errors import InputError, UndecidableError
from ..notation import text
from ..scalars import with_decimals
from ..solution.table import decimal_text
from ..system import FuzzyLinearSystem
from ..values import Style, csv_text
from ..values.documents import Rows, Section
from .algebraic import corners_in, corners_or_sides, corners_text, summary_of
from .answer import Description, add_if_found
from .unknowns import rows_by_unknown


class Layouts(NamedTuple):
    """Each is made only when it is asked for."""

    sections: Callable[[], list[Section]]
    description: Callable[[], Description]
    csv: Callable[[], str]


@singledispatch
def layouts_of(answer: object, levels: Sequence[Expr], digits: int | None) -> Layouts:
    raise NotImplementedError(f"no layout of {type(answer).__name__} is registered")


def _rounded(values: Iterable[Expr], digits: int | None) -> tuple[Expr, ...]:
    return tuple(with_decimals(value, digits) if digits else value for value in values)


def _by_unknown(system: FuzzyLinearSystem, intervals: Iterable[Iterable[Expr]], digits: int | None) -> Rows:
    ends = (partial(Style.interval, ends=_rounded(interval, digits)) for interval in intervals)
    return rows_by_unknown(system, list(ends))


@layouts_of.register
def _of_two_ends(answer: Embedding, levels: Sequence[Expr], digits: int | None) -> Layouts:
    """The formulas in alpha, whether they are fuzzy numbers, and their values at the levels."""
    system = answer.system

    def description() -> Description:
        found: Description = {
            "solution": [{"lower": a, "upper": b} for a, b in zip(answer.lower, answer.upper)]
        }
        if answer.conditions is not S.true:
            found["conditions"] = text(answer.conditions)
        add_if_found(found, "is_strong", lambda: answer.is_strong)
        found["cuts"] = [{"alpha": text(level)} for level in levels or [S.Zero]]
        for cut, level in zip(found["cuts"], levels or [S.Zero]):
            add_if_found(cut, "bounds", partial(answer.bounds, level))
        return found

    def sections() -> list[Section]:
        found = [Section(answer.title, _by_unknown(system, zip(answer.lower, answer.upper), digits))]
        with suppress(UndecidableError):
            found.append(
                Section(f"{'Every' if answer.is_strong else 'Not every'} component is a fuzzy number.")
            )
        found += [Section(f"Note: {remark}.") for remark in answer.remarks]
        if answer.conditions is not S.true:
            found.append(Section("Provided that", [[answer.conditions]]))
        for level in levels:
            found.append(
                Section(f"At level {text(level)}", _by_unknown(system, answer.bounds(level), digits))
            )
        return found

    def table() -> str:
        return answer.table(list(dict.fromkeys(levels)) or [S.Zero]).to_csv(digits=digits)

    return Layouts(sections, description, table)


@layouts_of.register
def _of_algebraic(answer: AlgebraicSolutions, levels: Sequence[Expr], digits: int | None) -> Layouts:
    if levels:
        raise InputError("algebraic solutions are given by their corners; leave out --alpha")
    return Layouts(
        sections=partial(_algebraic_sections, answer, digits),
        description=partial(_algebraic_description, answer),
        csv=partial(_algebraic_csv, answer, digits),
    )


def _corners(answer: AlgebraicSolutions, vector: FuzzyVector) -> list[sp.Tuple]:
    return [corners_in(number, answer.shape) for number in vector]


def _algebraic_sections(answer: AlgebraicSolutions, digits: int | None) -> list[Section]:
    def by_unknown(corners: Iterable[Iterable[Expr]]) -> Rows:
        shown = (partial(corners_text, _rounded(one, digits)) for one in corners)
        return [[x, cell] for x, cell in zip(answer.system.variables, shown)]

    sections = [Section(summary_of(answer))]
    for k, family in enumerate(answer.families, 1):
        corners, _, relations = family.parametrised()
        rows = by_unknown(corners) + [["for", relation] for relation in relations]
        sections.append(Section(f"Family {k}, of dimension {family.dimension}", rows))
    for k, vector in enumerate(answer.isolated, 1):
        sections.append(
            Section(f"Isolated solution {k}", by_unknown(corners_or_sides(u, answer) for u in vector))
        )
    return sections


def _algebraic_description(answer: AlgebraicSolutions) -> Description:
    def described(family: Family) -> Description:
        found: Description = {"dimension": family.dimension, "inequalities": family.inequalities()}
        add_if_found(found, "vertices", lambda: [_corners(answer, vertex) for vertex in family.vertices()])
        return found

    if not answer.is_straight:
        sides = [[{"lower": u.lower, "upper": u.upper} for u in vector] for vector in answer.isolated]
        description: Description = {"count": answer.count, "isolated": sides, "families": []}
        return description | _asked_for(answer)
    description = {
        "corners": list(answer.shape.corners),
        "count": "oo" if answer.families else answer.count,
        "isolated": [_corners(answer, vector) for vector in answer.isolated],
        "families": list(map(described, answer.families)),
    }
    return description | _asked_for(answer)


def _asked_for(answer: AlgebraicSolutions) -> Description:
    product = answer.product if answer.product != "corners" else ""
    notes = {"nonnegative": answer.nonnegative, "product": product, "reason": answer.reason}
    return {key: note for key, note in notes.items() if note}


def _algebraic_csv(answer: AlgebraicSolutions, digits: int | None) -> str:
    """One row for each unknown of each isolated solution, and of each vertex of a family."""
    if not answer.is_straight:
        raise InputError("under the exact product, sides may be curved; use another format than CSV")
    vectors = answer.vectors("a CSV")
    rows = (
        [name, x.name, *(decimal_text(corner, digits) for corner in corners)]
        for name, vector in vectors.items()
        for x, corners in zip(answer.system.variables, _corners(answer, vector))
    )
    return csv_text(["solution", "variable", *answer.shape.corners], rows, names=1)
