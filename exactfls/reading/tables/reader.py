"""Tables with one row to an equation: a whole system, or a matrix alone."""

from collections.abc import Sequence

from ...errors import InputError, warn
from ...fuzzy import Coefficient, FuzzyComplex, maker_of_triples
from ...notation import is_symbol_like, spelling
from ...system import account_for, right_side, role_of
from ...system.headings import TOTALS, RightSide, warn_of_spreads
from ..draft import Draft, Objective
from .cells import NO_HEADER, TableCells
from .columns import are_word_labels, find_columns
from .grid import Grid, Row, header_of
from .objective import with_objective_as_a_row
from .senses import beside_the_senses, refuse_objectives, warn_of_order


def read_table(grid: Grid, labels: bool | None = None, *, alone: bool = False) -> Draft:
    """With ``alone``, the right-hand side comes from elsewhere, so every column is an unknown's."""
    grid, line, is_maximum = (not alone and with_objective_as_a_row(grid)) or (grid, None, False)
    header = header_of(grid.rows)
    if alone and header:
        named = right_side(header.cells)
        if not (named and named.is_worded):  # A column b is an unknown's.
            header = None
    table = TableCells(grid, header)
    refuse_objectives(table, line)
    right = right_side(table.headings) if header else None
    if not alone:
        right = beside_the_senses(table, right) or right or _last_three_columns(table, grid, labels)
    right_columns = right.columns if right else []
    label, unknowns, doubtful = find_columns(table, right_columns, labels)
    _require_names(table, unknowns)
    table.numeric_columns = [*unknowns, *right_columns]
    b = [table.right_side(row, right) for row in table.rows] if right else None
    rows = [_coefficients(table, row, unknowns) for row in table.rows]
    account_for(table.leftovers({label, *unknowns, *right_columns}, doubtful))
    warn_of_order(table, unknowns, right_columns)
    _report_empty_cells(table, unknowns)
    _warn_of_odd_unknowns(table, unknowns, right_columns)
    table.warn_of_assumptions()
    if right and b:
        warn_of_spreads(table.headings, right, b)
    names = [str(table.headings[j]) for j in unknowns] if table.is_headed else None
    draft = Draft(rows, len(unknowns), b, names, labels=None if label is None else table.column(label))
    if line is not None:
        lines = [row.line for row in table.rows]
        if line not in lines:
            raise InputError(
                "the objective of a linear program must stand among the rows of its table; move it"
            )
        draft.objective = Objective(lines.index(line), is_maximum)
    if not right:
        draft.directions = list(map(table.direction, table.rows))
    if (unit := grid.conventions.imaginary) and unit in draft.names():
        draft.quantities = {unit: FuzzyComplex(0, 1)}
    return draft


def _last_three_columns(table: TableCells, grid: Grid, labels: bool | None) -> RightSide:
    """With no header, n rows of n + 3 numbers are a square system of triangles. Nothing else is guessed."""
    count = len(table.rows)
    has_labels = labels or are_word_labels(table.column(0))
    uneven = [row for row in grid.rows[-count:] if len(row.cells) != table.width]
    if table.is_headed:
        problem = f"no heading names a right-hand side (the last are {', '.join(table.headings[-3:])[:60]})"
    elif uneven:
        problem = f"line {uneven[0].line} has {len(uneven[0].cells)} cells, in a table of {count} rows"
    elif table.width != (count + 4 if has_labels else count + 3):
        problem = f"the table has {count} rows of {table.width} cells"
    else:
        return RightSide(list(range(table.width - 3, table.width)), maker_of_triples(grid.conventions))
    raise InputError(f"{problem}; {NO_HEADER}")


def _require_names(table: TableCells, unknowns: Sequence[int]) -> None:
    if not unknowns:
        raise InputError("the header names no unknown; give each one a column")
    if not table.is_headed:
        return
    seen = set()
    for j in unknowns:
        name = spelling(table.headings[j])
        if not name or name in seen:
            problem = f"repeats the name {name}" if name else "has no name"
            raise InputError(f"the header: column {j + 1} {problem}; give each unknown its own")
        seen.add(name)


def _coefficients(table: TableCells, row: Row, unknowns: Sequence[int]) -> dict[int, Coefficient]:
    return {k: table.coefficient(row, j) for k, j in enumerate(unknowns) if row.cells[j]}


def _report_empty_cells(table: TableCells, unknowns: Sequence[int]) -> None:
    empty = [(row, j) for row in table.rows for j in unknowns if not row.cells[j]]
    if not empty:
        return
    first = table.place(*empty[0])

    others = f", as are {len(empty) - 1} more" if len(empty) > 1 else ""
    warn(f"{first}: an empty coefficient is read as 0{others}")


def _warn_of_odd_unknowns(table: TableCells, unknowns: Sequence[int], right: Sequence[int]) -> None:
    """A total, a spread or a peak is seldom an unknown.

    Beside lower and upper, one column too many may be a peak under a heading that we do not know.
    """
    has_a_spare_column = len(right) == 2 and len(unknowns) == len(table.rows) + 1
    for j in unknowns:
        heading = table.headings[j]
        could_be_peak = has_a_spare_column and j == unknowns[-1] and not is_symbol_like(heading)
        if (
            could_be_peak
            or TOTALS.fullmatch(heading)
            or (role_of(heading) or "").endswith(("spread", "peak"))
        ):
            warn(f"column {j + 1} ({heading}) is read as an unknown; if it is not one, remove or rename it")
