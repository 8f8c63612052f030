"""The row of a table that is an objective. It is filled in as an equation, whose right side is 0."""

import re

from ...errors import InputError
from ...fuzzy.senses import is_sense, sense_and_limit
from ...system import names_an_objective
from .grid import Grid, Row, is_entry
from .senses import direction_in

_WORD = re.compile("max|min", re.IGNORECASE)


def with_objective_as_a_row(grid: Grid) -> tuple[Grid, int, bool] | None:
    """The grid, the line of its objective, and whether that is a maximum. None if it has none.

    The word stands in front of the costs, or in place of a sense. A row "max" with the sense <= is a
    constraint.
    """
    words = [
        (row, j)
        for row in grid.rows
        for j, cell in enumerate(row.cells)
        if _WORD.match(cell)
        and names_an_objective(cell)
        and any(map(is_entry, row.cells))
        and not direction_in(row)
    ]
    if not words:
        return None
    if len(words) > 1:
        raise InputError(f"line {words[1][0].line}: a linear program has one objective; remove the others")
    ((objective, j),) = words
    others = [row for row in grid.rows if row is not objective]
    model = next((row for row in reversed(others) if any(map(is_entry, row.cells[1:]))), None)
    if model is None:
        raise InputError(
            f"line {objective.line}: this is the objective of a linear program; add its constraints"
        )
    top = next(k for k, row in enumerate(others) if any(map(is_entry, row.cells[1:])))
    # Above a header it would be no row of the table, so there it goes last.
    is_on_top = objective.line < others[max(top - 1, 0)].line and top > 0
    row = Row(grid.rows[-1].line + 1 if is_on_top else objective.line, _filled(objective, j, model.cells))
    rows = sorted([*others, row], key=lambda one: one.line)
    return grid._replace(rows=rows), row.line, objective.cells[j].lower().startswith("max")


def _filled(objective: Row, j: int, model: list[str]) -> list[str]:
    """In the columns of a row that is a constraint."""
    cells = list(objective.cells)
    senses = [k for k, cell in enumerate(model) if is_sense(cell) or sense_and_limit(cell)[0]]
    if j not in senses and j < len(model) and is_entry(model[j]):  # The constraints have no labels.
        del cells[j]
    elif j in senses:
        cells[j] = ""
    limits = cells[senses[-1] :] if senses and any(map(is_entry, model[: senses[-1]])) else []
    if any(is_entry(cell) and cell.strip("0.,") for cell in limits):
        raise InputError(
            f"line {objective.line}: the objective of a linear program has no right side; remove it"
        )
    cells += [""] * (len(model) - len(cells))
    fillings = ["=" if is_sense(cell) else "0" if is_entry(cell) else "" for cell in model]
    return [cell or filling for cell, filling in zip(cells, fillings + [""] * len(cells))]
