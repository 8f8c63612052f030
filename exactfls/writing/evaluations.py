"""The range of unknowns or formulas in one cut: exact if that is found, and else what has been proved."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import InputError
from ..fuzzy import FuzzySet
from ..machinery.budget import little_work
from ..scalars import DIGITS_OF_A_DOUBLE
from ..solution import NOT_FOUND, Cut, Rounded
from ..solution.table import Table, decimal_text
from ..tight_bounds.by_levels import Enclosure
from ..values import csv_text
from .enclosures import safe_ends

_ENCLOSURE_COLUMNS = ("variable", "level", "outer_lower", "outer_upper", "inner_lower", "inner_upper")


class Evaluation(NamedTuple):
    name: str
    formula: Expr
    number: FuzzySet


def enclosures_so_far(cut: Cut) -> tuple[Enclosure, ...] | None:
    """After a search that has failed. None where there can be no enclosure."""
    if cut.is_symbolic or cut.system.parameters:
        return None
    try:
        with little_work():
            return cut.enclosures()
    except InputError:  # A is not square.
        return None


def range_in(cut: Cut, evaluation: Evaluation) -> sp.Tuple | Enclosure:
    try:
        return evaluation.number.cut_at(cut.level)
    except NOT_FOUND:
        if cut.is_symbolic or cut.system.parameters:
            raise
    return _enclosure_in(cut, evaluation)


def _enclosure_in(cut: Cut, evaluation: Evaluation) -> Enclosure:
    with little_work():
        return cut.enclosure(evaluation.formula)


def table_of_ranges(
    shown: Rounded, levels: Sequence[Expr], evaluations: Sequence[Evaluation], digits: int | None
) -> tuple[str, bool]:
    """A CSV, and whether it is exact. If one bound is not, other columns keep readers from being misled."""
    solution = shown.solution
    cuts = list(map(solution.cut, levels))
    columns = [[*_of_unknowns(cut, shown), *(range_in(cut, one) for one in evaluations)] for cut in cuts]
    names = [*(x.name for x in solution.variables), *(one.name for one in evaluations)]
    if not any(isinstance(ends, Enclosure) for column in columns for ends in column):
        rows = (
            (name, level, *_exact_ends(column[j]))
            for j, name in enumerate(names)
            for level, column in zip(levels, columns)
        )
        return Table(rows).to_csv(digits=digits), True
    enclosures = [
        [
            *(column[: len(solution.variables)] if isinstance(column[0], Enclosure) else cut.enclosures()),
            *(_enclosure_in(cut, one) for one in evaluations),
        ]
        for cut, column in zip(cuts, columns)
    ]
    cells = []
    for (j, name), (level, column) in product(enumerate(names), list(zip(levels, enclosures))):
        outer, inner = safe_ends(column[j], digits or DIGITS_OF_A_DOUBLE)
        decimals = [end.replace("oo", "inf") for end in (*(outer or ["", ""]), *(inner or ["", ""]))]
        cells.append([name, decimal_text(level), *("" if "/" in end else end for end in decimals)])
    return csv_text(_ENCLOSURE_COLUMNS, cells), False


def _exact_ends(ends: sp.Tuple) -> tuple[Expr, Expr]:
    low, high = (S.NaN, S.NaN) if ends is S.EmptySet else ends
    return low, high


def _of_unknowns(cut: Cut, shown: Rounded) -> Sequence[sp.Tuple | Enclosure]:
    try:
        return cut.ranges().shown(shown.look) or [S.EmptySet] * cut.system.shape[1]
    except NOT_FOUND:
        if enclosures := enclosures_so_far(cut):
            return enclosures
        raise
