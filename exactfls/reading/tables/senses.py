"""What a column of senses tells of the columns beside it, and the row that is an objective."""

from collections.abc import Sequence

from ...errors import InputError, warn
from ...fuzzy import direction_of, is_fuzzy_text, is_sense, is_sign, read_fuzzy, sense_and_limit
from ...system import is_label_heading, names_an_objective, refuse_objective, right_side
from ...system.headings import REMARKS, RightSide
from .cells import TableCells
from .grid import Row, is_entry

_WHICH_WAY = (
    "this seems the objective of a linear program; write max or min in its first cell, and use optimize"
)


def refuse_objectives(table: TableCells, line: int | None = None) -> None:
    """All but the one on this line, which says max or min.

    Its word stands in front, among the labels, or in place of its sense. MPS marks it with N."""
    places = [j for j, heading in enumerate(table.headings) if j == 0 or is_label_heading(heading)]
    for row in (row for row in table.rows if row.line != line):
        sense = "" if table.sense is None else row.cells[table.sense]
        if sense == "N" or names_an_objective(sense):
            raise InputError(f"line {row.line} ({sense}): {_WHICH_WAY}. For a limit, write <= or >=")
        for label in filter(names_an_objective, (row.cells[j] for j in places)):
            refuse_objective(label, f"line {row.line}", direction_in(row))
        if table.sense is not None and not sense and _has_only_coefficients(row, table.sense):
            raise InputError(f"line {row.line} has no sense and no limit, so {_WHICH_WAY}")


def direction_in(row: Row) -> int:
    senses = (cell if is_sense(cell) else sense_and_limit(cell)[0] for cell in row.cells)
    is_open = any("oo" in cell or "∞" in cell or "inf" in cell.lower() for cell in row.cells[1:])
    return next((direction_of(sense) for sense in senses if sense), int(is_open))


def _has_only_coefficients(row: Row, sense: int) -> bool:
    is_total = row.cells[0].lower().startswith(("total", "sum"))
    return any(map(is_entry, row.cells[:sense])) and not any(row.cells[sense:]) and not is_total


def beside_the_senses(table: TableCells, named: RightSide | None) -> RightSide | None:
    """The right-hand side, where the senses show it better than the headings, which give ``named``."""
    if named and (named.is_worded or table.sense is None):
        return None
    values = [j for j in table.filled_columns() if _holds_values(table, j)]
    if table.sense is None:
        with_senses = [j for j in values if _has_senses_in_front(table.column(j))]
        return RightSide(with_senses, make=None) if len(with_senses) == 1 else None
    before, behind = [j for j in values if j < table.sense], [j for j in values if j > table.sense]
    if named and (not behind or min(named.columns) > table.sense):
        return None
    if table.is_headed:
        return _under_headings(table, named, before, behind)
    _warn_of_letters(table, table.sense)
    if not (before and behind):
        is_one_cell = len(values) < 4 or any(map(is_fuzzy_text, table.column(values[-1])))
        if not is_one_cell and len(values) != len(table.rows) + 3:
            raise InputError("put the senses in front of the right-hand side, or add a header")
        behind = values[-1:] if is_one_cell else values[-3:]
    if len(behind) == 1:
        return RightSide(behind, make=None)
    return RightSide(behind, lambda *corners: read_fuzzy(corners, "the row", conventions=table.conventions))


def _under_headings(
    table: TableCells, named: RightSide | None, before: list[int], behind: list[int]
) -> RightSide | None:
    """One column behind the senses holds the limits, whatever it is called."""
    if not before or len(behind) != 1:
        return None if named else right_side(table.headings)
    if named and len(before) == len(named.columns):
        return None
    if named and (j := behind[0]) and table.headings[named.columns[0] - 1].lower() != "a":
        warn(f"column {j + 1} ({table.headings[j]}) is read as the right-hand side; if it is not, move it")
    return RightSide(behind, make=None)


def _holds_values(table: TableCells, j: int) -> bool:
    heading = table.headings[j]
    is_announced = REMARKS.fullmatch(heading) or (j == 0 and is_label_heading(heading))
    return not is_announced and any(map(is_entry if j == 0 else table.is_value, table.column(j)))


def _has_senses_in_front(cells: Sequence[str]) -> bool:
    return any(sense_and_limit(cell)[0] for cell in cells)


def _warn_of_letters(table: TableCells, sense: int) -> None:
    """Without a header, n rows of n + 3 cells could hold the parameters L and G."""
    if table.width == len(table.rows) + 3 and all(
        len(cell) == 1 and cell.isalpha() for cell in table.column(sense)
    ):
        warn(f"column {sense + 1} is read as senses; if it holds parameters, add a header")


def warn_of_order(table: TableCells, unknowns: Sequence[int], right: Sequence[int]) -> None:
    """From left to right, the row 8, >=, 1, 2 would say the opposite."""
    j = table.sense
    if j is None or not right or not max(right) < j < min(unknowns):
        return
    if any(is_sign(cell) and direction_of(cell) for cell in table.column(j)):
        warn(
            f"column {j + 1}: <= is read as 'the sum is at most the right-hand side', though that stands "
            "on its left; move the right-hand side to the end"
        )
