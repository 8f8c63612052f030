"""The rows of a table that are no equations: units below the header, and totals."""

import re
from collections.abc import Sequence

from ...errors import warn
from ...fuzzy import is_fuzzy_text
from .cells import TableCells, is_formula
from .grid import is_entry

TOTALS = re.compile(
    r"(?:(?:grand|column|col\.?|sub-?) ?)?(?:totals?|sums?|summe|gesamt|insgesamt|toplam|Σ|∑):?",
    re.IGNORECASE,
)
_UNITS = re.compile(r"[(\[]?(?:units?|einheit(?:en)?|unités?|unidad(?:es)?)[)\]]?", re.IGNORECASE)
_MISSING_VALUE = re.compile(r"n/?a|nan|null|\?", re.IGNORECASE)


def drop_units_and_totals(table: TableCells, label: int, right: Sequence[int]) -> None:
    """``label`` is the column that would name such a row, and ``right`` are those of the right-hand side."""
    if table.is_headed and len(table.rows) > 1 and _is_units(table.rows[0].cells, label, right):
        del table.rows[0]
    for row in table.rows[1:]:
        name = row.cells[label]
        if TOTALS.fullmatch(name):
            warn(f"line {row.line}: the row {name!r} is skipped; if it is an equation, rename it")
            table.rows.remove(row)


def _is_units(cells: list[str], label: int, right: Sequence[int]) -> bool:
    """A row without a number, whose cells are words, brackets, or the same letter under each corner."""
    if any(is_entry(cell) or _MISSING_VALUE.fullmatch(cell) for cell in cells):
        return False
    if _UNITS.fullmatch(cells[label]):
        return True
    corners = {cells[j] for j in right}
    if len(corners) > 1 or any(map(is_fuzzy_text, corners)):
        return False
    is_worded = any(not is_formula(cell) or cell.startswith(("(", "[")) for cell in cells[1:] if cell)
    are_letters = len(right) > 1 and all(len(cell) < 2 for cell in cells)
    return is_worded or corners == {""} or are_letters
