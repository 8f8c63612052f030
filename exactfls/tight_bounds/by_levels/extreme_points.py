"""The solution at which a linear form has a bound: at one level, or as formulas in α."""

from collections.abc import Sequence

import sympy as sp
from sympy import Expr

from ...errors import UnboundedError, UndecidableError
from ...fuzzy import FuzzyNumber
from ...linalg import Matrix, as_row, row_times, solver_for
from ...notation import point
from ...scalars import End, as_expr, compare, evaluated, is_surely_zero, tidy
from ...sides import Side, between, by_level, common_ranges
from .model import Model
from .search import LevelSearch


def _solution_at(model: Model, values: Sequence[Expr]) -> list[Expr]:
    dependence = model.essential
    at = dict(zip(dependence.symbols, values))
    rows = dependence.rows_with([evaluated(multiple, at) for multiple in dependence.multiples])
    matrix, right = dependence.parted(rows)
    b = [as_expr(right.get(i, 0)) for i in range(len(matrix))]
    return list(map(tidy, solver_for(Matrix(matrix, len(matrix))).solve(b)[: model.width]))


def point_at_bound(search: LevelSearch, weights: Sequence[Expr], way: End, level: Expr) -> sp.Tuple | None:
    try:
        return point(_solution_at(search.system.model, search.values_at_bound(weights, way, level)))
    except UnboundedError:
        if way * sp.oo in search.extent(weights, level):
            return None
        raise


def moving_point(search: LevelSearch, weights: Sequence[Expr], way: End, side: Side) -> sp.Tuple:
    """``side`` is the bound at all levels. The choice of ends at one level is tried on its whole piece."""
    model, pieces = search.system.model, []
    for start, end in common_ranges([side, *(one for number in model.numbers for one in number.sides)]):
        middle = between(start, end)
        for level in (
            middle,
            between(start, middle),
        ):  # At one level, a wrong choice may tie with the right one.
            values = search.values_at_bound(weights, way, level)
            formulas = [_following(number, value, level, end) for number, value in zip(model.numbers, values)]
            x = _solution_at(model, formulas)
            if is_surely_zero(tidy(row_times(as_row(enumerate(weights)), x) - side.piece_at(end).formula)):
                pieces.append((end, x))
                break
        else:
            raise UndecidableError(
                "a quantity moves inside its cut as the level changes, so the point has no formula here; "
                "use a number for the level"
            )
    return point(by_level([(end, x[j]) for end, x in pieces]) for j in range(model.width))


def _following(number: FuzzyNumber, value: Expr, level: Expr, top: Expr) -> Expr:
    """The side on which a value lies. A value between them stays, as far as the cut at the ``top`` allows."""
    for side in number.sides:
        if compare(side.at(level), value) == 0:
            return side.piece_at(top).formula
    passed = [side for side in number.sides if -side.way * compare(side.at(top), value) > 0]
    return passed[0].piece_at(top).formula if passed else value
