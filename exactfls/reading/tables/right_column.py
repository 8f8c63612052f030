"""A table that holds a right-hand side alone, with one fuzzy number to a row."""

from collections.abc import Sequence

from ...errors import InputError, warn
from ...fuzzy import FuzzyNumber, read_fuzzy
from ...system import account_for, is_label_heading, right_side
from ...system.headings import RightSide, warn_of_spreads
from .cells import TableCells
from .columns import are_word_labels, count_up
from .grid import Grid, header_of
from .rows import drop_units_and_totals
from .senses import refuse_objectives
from .spelling import are_codes


def read_right_column(grid: Grid, known: Sequence[str] | None) -> tuple[list[FuzzyNumber], list[str] | None]:
    """The numbers, and the rows' labels if they have any. ``known`` are the labels of the matrix."""
    header = header_of(grid.rows, least=1)
    table = TableCells(grid, header)
    right = right_side(table.headings) if header else None
    refuse_objectives(table)
    has_labels = table.sense != 0 and _starts_with_labels(table, known or ())
    if right is None:
        right = _by_position(table, has_labels)
    else:
        has_labels = 0 not in (*right.columns, table.sense) and (
            has_labels or len(table.filled_columns()) == len(right.columns) + 1
        )
    named = (j for j, heading in enumerate(table.headings) if is_label_heading(heading))
    label = 0 if has_labels else next(named, None)
    drop_units_and_totals(table, label or 0, right.columns)
    numbers = [table.right_side(row, right) for row in table.rows]
    account_for(table.leftovers({label, *right.columns}))
    table.warn_of_assumptions()
    warn_of_spreads(table.headings, right, numbers)
    return numbers, None if label is None else table.column(label)


def _starts_with_labels(table: TableCells, known: Sequence[str]) -> bool:
    """It does if the first column holds words, is headed as labels, or mostly holds those of the matrix."""
    heading, cells = table.headings[0], table.column(0)
    is_announced = table.is_headed and (not heading or is_label_heading(heading))
    # Three bare numbers are a triangle, even if its lower corners happen to be the matrix's labels.
    are_known = 2 * len(set(cells) & set(known)) > len(cells) and (table.width != 3 or table.is_headed)
    return table.width > 1 and (are_word_labels(cells) or are_codes(cells) or is_announced or are_known)


def _by_position(table: TableCells, has_labels: bool) -> RightSide:
    """With no heading that we know, the cells of a row are its corners."""
    columns = [j for j in range(1 if has_labels else 0, table.width) if j != table.sense]
    if len(columns) == 1:
        return RightSide(columns, make=None)
    if len(columns) > 4 or table.is_headed:
        raise InputError("expected one fuzzy number to a row: in one column, or under lower, peak, upper")
    may_be_numbered = len(columns) == 4 and not has_labels and count_up(table.column(0))
    if len(columns) == 2 or may_be_numbered:
        warn(
            f"each row is read as {len(columns)} corners; "
            "if it holds a label or a decimal comma, add a header"
        )
    return RightSide(columns, lambda *corners: read_fuzzy(corners, "the row", conventions=table.conventions))
