"""b from a list, an array or a frame. A frame's columns are read by name, as a file's are."""

from collections.abc import Sequence
from typing import Any

from ..errors import InputError, located, warn
from ..fuzzy import FuzzyNumber, direction_of, read_fuzzy
from ..python_input import Labels, column_labels, items, names_some, require_aligned, row_labels
from ..scalars import Floats
from .account import Leftover, account_for, names_an_objective, refuse_objective
from .headings import (
    RightSide,
    corners_in_order,
    holds_senses,
    is_label_heading,
    right_side,
    role_of,
    warn_of_spreads,
)
from .inequalities import with_directions


def read_right_side(b: object, rows: Labels, floats: Floats) -> tuple[FuzzyNumber, ...]:
    """``rows`` are the labels of A's rows."""
    entries = items(b, "b")
    if headings := list(map(str, column_labels(b) or ())):
        return tuple(_from_columns(entries, headings, rows, floats))
    return tuple(
        read_fuzzy(corners_in_order(entry, f"b[{i}]"), f"b[{i}]", floats) for i, entry in enumerate(entries)
    )


def _from_columns(
    entries: Sequence[Sequence[Any]], headings: list[str], rows: Labels, floats: Floats
) -> list[FuzzyNumber]:
    """Each column is a corner, the senses, labels, or else a leftover."""
    columns = [[row[j] for row in entries] for j in range(len(headings))]
    senses = _columns_of_senses(headings, columns)
    if len(senses) > 1:
        raise InputError("b has two columns of senses; keep one")
    found = _named_or_all(headings, columns, senses)
    others = [j for j in range(len(headings)) if j not in (*found.columns, *senses)]
    labels = [j for j in others if is_label_heading(headings[j]) or names_some(columns[j], rows or ())]
    for j in labels:
        require_aligned(rows, columns[j], "b", "the rows of A")
    advice = "as remarks; if it is a part of the fuzzy numbers, rename it"
    account_for(
        Leftover(f"b: the column {headings[j]}", [str(x) for x in columns[j] if x == x], advice)
        for j in others
        if j not in labels
    )
    numbers = [_by_name(row, found, f"b[{i}]", floats) for i, row in enumerate(entries)]
    warn_of_spreads(headings, found, numbers)
    if not senses:
        return numbers
    with located(f"b: the column {headings[senses[0]]}"):
        return with_directions(numbers, [direction_of(str(cell)) for cell in columns[senses[0]]])


def _columns_of_senses(headings: Sequence[str], columns: Sequence[Sequence[Any]]) -> list[int]:
    texts = ([cell for cell in column if isinstance(cell, str)] for column in columns)
    return [j for j, cells in enumerate(texts) if cells and holds_senses(headings[j], cells)]


def _named_or_all(headings: Sequence[str], columns: Sequence[Sequence[Any]], senses: list[int]) -> RightSide:
    """Beside other columns of numbers, only words such as lower, peak, upper are believed."""
    found, rest = right_side(headings), [j for j in range(len(headings)) if j not in senses]
    others = [j for j in rest if not found or j not in found.columns]
    labelled = [j for j in others if is_label_heading(headings[j])]
    unread = [j for j in others if j not in labelled and not any(isinstance(x, str) for x in columns[j])]
    if found and (not unread or (found.is_worded and len(found.columns) > 2)):
        return found
    if len(rest) > 1 and (labelled or any(map(role_of, headings))):
        warn(
            f"b: the columns {', '.join(headings)} are read by position; "
            "give them headings such as lower, peak, upper"
        )
    return RightSide(rest, make=None)


def _by_name(row: Sequence[object], found: RightSide, place: str, floats: Floats) -> FuzzyNumber:
    cells = [row[j] for j in found.columns]
    if found.make is None:
        return read_fuzzy(cells, place, floats)
    with located(place):
        return found.make(*cells, floats=floats)


def refuse_senses_and_objectives(A: Any, b: Any) -> None:
    """For a frame A. A row "max" is a constraint if its entry of b says so."""
    headings, rows = list(map(str, column_labels(A) or ())), items(A, "A")
    for j in _columns_of_senses(headings, list(zip(*rows))):
        raise InputError(f"A: the column {headings[j]} holds senses; move it into b, beside the limits")
    for i, label in enumerate(map(str, row_labels(A) or ())):
        if names_an_objective(label) and not _is_limited(b, i):
            refuse_objective(label, f"A[{i}]")


def _is_limited(b: object, i: int) -> bool:
    try:
        return read_right_side(b, None, "decimal")[i].is_one_sided
    except (InputError, IndexError):
        return False
