"""The rows of a table that are no equations: units below the header, and totals."""

import re
from collections.abc import Collection, Sequence

from ...fuzzy import is_fuzzy_text
from ...notation import is_surely_unit, is_symbol_like, is_unit
from ...system import Leftover, is_label_heading
from ...system.headings import REMARKS, TOTALS
from .cells import TableCells, names_in
from .grid import Row, is_entry

_UNITS = re.compile(r"[(\[]?(?:units?|einheit(?:en)?|unités?|unidad(?:es)?)[)\]]?", re.IGNORECASE)
_SIGN = re.compile(r"(?<![\^(])[-+−]")  # But not that of s^-1.
_MISSING_VALUE = re.compile(r"n/?a|nan|null|\?", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_NOT_IN_A_UNIT = re.compile(r"[*='\\]|\$.*\$|^(?!1/)[0-9.]")
_NAME = re.compile(r"[^\W\d²³][^\W²³]*")


def drop_units_and_totals(table: TableCells, label: int, right: Sequence[int]) -> None:
    """``label`` is the column that would name such a row, and ``right`` are those of the right-hand side."""
    if table.is_headed and len(table.rows) > 1:
        _drop_units(table, label, right)
    for row in table.rows[1:]:
        name = row.cells[label]
        if TOTALS.fullmatch(name):
            advice = "as a total; if it is an equation, rename it"
            table.skip(
                row, Leftover(f"line {row.line}: the row {name!r}", row.cells, advice, is_doubtful=True)
            )


def _drop_units(table: TableCells, label: int, right: Sequence[int]) -> None:
    """Only the columns that hold values further down count. A row that could be an equation is named."""
    first, *others = table.rows
    if table.sense is not None and first.cells[table.sense]:
        return
    columns = [j for j in range(table.width) if j in right or _holds_values(table, others, j, label)]
    cells = [first.cells[j] for j in columns if first.cells[j]]
    if any(is_entry(cell) or _MISSING_VALUE.fullmatch(cell) or is_fuzzy_text(cell) for cell in cells):
        return
    below = {name for row in others for j in columns for name in names_in(row.cells[j]) or ()}
    known = below | table.conventions.given_quantities
    is_called_units = bool(_UNITS.fullmatch(first.cells[label])) and label not in columns
    corners = {first.cells[j] for j in right}
    if not is_called_units and (any(_is_mathematics(cell, known) for cell in cells) or len(corners) > 1):
        return
    are_bracketed = bool(cells) and all(_IN_BRACKETS.fullmatch(cell) and _may_be_unit(cell) for cell in cells)
    is_worded = are_bracketed or not all(map(table.is_formula, cells))
    are_letters = len(right) > 1 and not below and all(len(cell) < 2 for cell in cells)
    if is_called_units or is_worded or corners == {""} or are_letters:
        are_units = all(map(_may_be_unit, cells)) and any(map(_shows_a_unit, cells))
        besides = [cell for j, cell in enumerate(first.cells) if j not in columns]
        advice = "as units; if it is an equation, move it further down"
        is_doubtful = bool(cells) and not are_units
        table.skip(first, Leftover(f"line {first.line}: this row", besides, advice, is_doubtful))


def _holds_values(table: TableCells, rows: Sequence[Row], j: int, label: int) -> bool:
    cells = [row.cells[j] for row in rows if row.cells[j]]
    heading = table.headings[j]
    if j == table.sense or is_label_heading(heading) or REMARKS.fullmatch(heading) or not heading:
        return False
    return any(map(table.is_value, cells)) or (not cells and j != label)


def _is_mathematics(cell: str, known: Collection[str]) -> bool:
    """A sum, a negative, a constant such as sqrt(2), or what holds a name that stands in other equations."""
    names = names_in(cell)
    return names is not None and (not names or not names.isdisjoint(known) or bool(_SIGN.search(cell)))


def _may_be_unit(cell: str) -> bool:
    """It has no name but those of units and plain words, so not k1 or mB; and nothing of a formula."""
    return not _NOT_IN_A_UNIT.search(cell) and all(
        is_unit(name) or _is_plain_word(name) for name in _NAME.findall(cell)
    )


def _is_plain_word(name: str) -> bool:
    return len(name) > 3 and name.isalpha() and not is_symbol_like(name)


def _shows_a_unit(cell: str) -> bool:
    names = names_in(cell)
    return names is None or bool(_IN_BRACKETS.fullmatch(cell)) or any(map(is_surely_unit, names))
