"""Finding the table in text: its delimiter, its header and its rows."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile, islice
from typing import NamedTuple

from ...errors import InputError
from ...fuzzy import CALL_NAMES, is_sense, is_sign, sense_and_limit
from ...notation import Conventions
from ...system import is_label_heading, refuse_objective, right_side
from ...system.headings import SENSES
from ..equations.statements import is_declaration
from .spelling import Date, LostValue, are_codes, is_numeric, trimmed

_DELIMITERS = ("\t", ";", ",", "|", " ")
_SEP_LINE = re.compile(r'\s*"?sep=(?P<delimiter>[^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_MARKDOWN_RULE = re.compile(r"[\s|:]*-[-\s|:]*")
_CALL = rf"(?:{'|'.join(sorted(CALL_NAMES))})?"
_BRACKETED = _CALL + r"""[(\[<](?:[^()\[\]<>"\r\n]|\([^()"\r\n]*\))*[)\]>](?:_\w+)?"""
_LIST_WITH_A_DIGIT = re.compile(_CALL + r"[(\[<].*[0-9].*[)\]>]\w*")
_COMMENT_MARK = re.compile(r"^# *(?=\S)")  # As numpy.savetxt writes in front of a header.
_RELATION = re.compile("[=<>≤≥⩽⩾≦≧]")
_BRACKET_AND_NAME = re.compile(r"[)\]>] ?[^\W_]")
_WORDS = re.compile(r"[^\W\d][^=<>+*^]*")
_ASSIGNED_MATRIX = re.compile(r"\w ?(?:=|<-) ?(?:\[|\w+\()")
_WITH_TOLERANCE = re.compile(r"\(?[-+−]?[0-9.]\S* ?(?:±|\+/-) ?[0-9.].*")
_ALL_BUT_LINE_BREAKS = re.compile(r"[^\r\n]")


def blanked(text: str) -> str:
    """Only the line breaks, so that what follows keeps its line numbers."""
    return _ALL_BUT_LINE_BREAKS.sub("", text)


def _with_fuzzy_cells_quoted(text: str, delimiter: str) -> str:
    """A fuzzy number is one cell, with or without quotes: x,(1,2,3) becomes x,"(1,2,3)"."""
    if not any(bracket in text for bracket in "([<"):
        return text
    mark = re.escape(delimiter)
    starts_cell, ends_cell = rf"(?<![^\r\n{mark}]) ?", rf"(?= ?(?:{mark}|[\r\n]|\Z))"
    cell = re.compile(rf'"[^"]*"|{starts_cell}(?P<number>{_BRACKETED}){ends_cell}')
    return cell.sub(lambda found: f'"{found["number"]}"' if found["number"] else found.group(), text)


_MOST_TITLE_ROWS = 100


class Row(NamedTuple):
    line: int
    cells: list[str]  # Trimmed, and without the empty ones at the end.


class Grid(NamedTuple):
    delimiter: str  # Empty for a workbook.
    rows: list[Row]

    conventions: Conventions


def without_empty_end(cells: list[str]) -> list[str]:
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that hold anything but a comment or a Markdown rule."""
    lines = io.StringIO(_with_fuzzy_cells_quoted(text, delimiter), newline="")
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    trim = str.strip if text.isascii() else trimmed
    line = 1
    try:
        for raw in reader:
            cells = without_empty_end(list(map(trim, raw)))
            if delimiter == "|":
                is_rule = _MARKDOWN_RULE.fullmatch("|".join(raw))
                cells = [] if is_rule else [cell.strip("*`$") for cell in cells]
            if cells and not (len(cells) == 1 and cells[0].startswith("#")):
                yield Row(line, cells)
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"line {line}: {error}; close any open quote, and keep long numbers in JSON"
        ) from None


def _top(text: str, delimiter: str) -> list[Row]:
    try:
        return list(islice(_rows(text, delimiter), _MOST_TITLE_ROWS)) if delimiter in text else []
    except InputError:
        return []


def header_of(rows: Sequence[Row], least: int = 2) -> Row | None:
    """The row that names the columns of the right-hand side, among rows of at least so many cells.

    A title may use such words too. So the best is no comment, names whole corners, is wide, and comes first.
    """
    best, best_rank = None, None
    for row in rows[:_MOST_TITLE_ROWS]:
        first, *rest = row.cells
        if len(row.cells) < least or is_declaration(first) or any(map(is_numeric, row.cells[-2:])):
            continue
        is_formula = any("=" in cell or cell.count("(") != cell.count(")") for cell in row.cells[-3:])
        is_formula |= any(map(_ASSIGNED_MATRIX.search, row.cells))
        is_assignment = rest[:1] == ["="] and len(rest) > 2
        if not (is_formula or is_assignment) and (found := right_side([first.lstrip("# "), *rest])):
            is_comment = first.startswith("#") and first != "#"
            rank = not is_comment, len(found.columns) > 2, len(row.cells)
            # Below a header, a row such as l, m, r holds parameters.
            is_below = best is not None and len(best.cells) == len(row.cells) and not found.is_worded
            if best_rank is None or (rank > best_rank and not (is_below and best_rank[0])):
                best, best_rank = row, rank
    return best


def _headed_delimiter(text: str) -> str | None:
    """The delimiter that gives the widest header. A space is tried only if no other gives one."""
    widths: dict[str, int] = {}
    for delimiter in _DELIMITERS:
        top = [] if delimiter == " " and widths else _top(text, delimiter)
        if header := header_of(top):
            below = next((row.cells for row in top if row.line > header.line), [])
            if not _is_equation(below, delimiter, len(header.cells)):
                widths[delimiter] = len(header.cells)
    return max(widths, key=widths.__getitem__, default=None)


def _is_equation(cells: list[str], delimiter: str, width: int) -> bool:
    """Whether a row with '=' is an equation below a title. A row of a table may hold one in its label."""
    if not any(cell == "=" or ("=" in cell and not cell.startswith("=")) for cell in cells):
        return False
    if len(cells) == width and any(_is_row_with_a_sense(part, delimiter) for part in (cells, cells[1:])):
        return False
    fits_header = delimiter != " " and len(cells) == width
    has_a_sense = any(is_sign(cell) or sense_and_limit(cell)[0] for cell in cells)
    return not (fits_header and (has_a_sense or (width > 2 and any(map(is_numeric, cells[1:])))))


def _is_row_with_a_sense(cells: list[str], delimiter: str) -> bool:
    """As 1, 2, <=, 8 is. Between spaces it must differ from x -2 = 3 and from 0 <= 1."""
    values = [cell for cell in cells if cell and not is_sign(cell)]
    senses = [cell for cell in cells if is_sign(cell) or sense_and_limit(cell)[0]]
    if delimiter != " ":
        values = list(dropwhile(_is_words, reversed(list(dropwhile(_is_words, values)))))
    has_an_unknown = any(_BRACKET_AND_NAME.search(cell) for cell in values)
    is_long = len(values) > (2 if delimiter == " " else 1)
    return len(senses) == 1 and is_long and all(map(is_entry, values)) and not has_an_unknown


def _is_words(cell: str) -> bool:
    return _WORDS.fullmatch(cell) is not None


def _delimiter_of_senses(text: str) -> str | None:
    """For a table that no header gives away: its relations stand in rows of numbers, as their senses."""
    if any(map(is_declaration, text.splitlines()[:_MOST_TITLE_ROWS])):
        return None
    for delimiter in _DELIMITERS:
        rows = [row.cells for row in _top(text, delimiter) if _RELATION.search("".join(row.cells))]
        fitting = [cells for cells in rows if _is_row_with_a_sense(cells, delimiter)]
        if fitting and (len(fitting) == len(rows) or (delimiter != " " and 2 * len(fitting) >= len(rows))):
            return delimiter
    return None


def is_surely_table(text: str) -> bool:
    return bool(_SEP_LINE.match(text) or _headed_delimiter(text) or _delimiter_of_senses(text))


def find_grid(text: str, conventions: Conventions) -> Grid:
    """Split by the delimiter that a line ``sep=`` names, or that gives a header, or that splits the rows."""
    if declared := _SEP_LINE.match(text):
        delimiter, text = declared["delimiter"], blanked(declared.group()) + text[declared.end() :]
    else:
        # A comma may be a decimal mark, and a space part of a label, so those come after tabs and semicolons.
        splitting = (mark for mark in _DELIMITERS if _is_split(_top(text, mark), mark))
        delimiter = _headed_delimiter(text) or _delimiter_of_senses(text) or next(splitting, "\t")
    return Grid(delimiter, list(_rows(text, delimiter)), conventions)


def _is_split(top: list[Row], delimiter: str) -> bool:
    last = [row.cells for row in top[-3:]]
    return any(len(cells) > 1 and (delimiter != " " or is_entry(cells[-1])) for cells in last)


def is_entry(cell: str) -> bool:
    """Whether a cell is surely a crisp or fuzzy number, and no name. It may have a sense in front."""
    if isinstance(cell, (Date, LostValue)) or is_numeric(cell):
        return True
    _, limit = sense_and_limit(cell)
    return bool(is_numeric(limit) or _LIST_WITH_A_DIGIT.fullmatch(limit) or _WITH_TOLERANCE.fullmatch(limit))


def split_at_header(grid: Grid, header: Row | None) -> tuple[Row | None, list[Row]]:
    """The header, if there is one, and the rows of data."""
    is_spaced = grid.delimiter == " "
    rows = [row for row in grid.rows if row is header or not (is_spaced and row.cells[0].startswith("#"))]
    if header is None:
        first = next((k for k, row in enumerate(rows) if _is_data(row.cells, is_spaced)), len(rows))
        header = _header_at(rows, first, is_spaced)
        if header is None:
            return None, rows[first:]
    for row in rows:
        is_like_data = len(row.cells) == len(header.cells) and sum(map(is_numeric, row.cells)) > 1
        if row.line < header.line and is_like_data:
            refuse_objective(row.cells[0], f"line {row.line}")
            raise InputError(f"line {row.line}: these numbers stand above the header; move them below it")
    rows = [row for row in rows if row.line > header.line]
    headings = [_COMMENT_MARK.sub("", header.cells[0]), *header.cells[1:]]
    if is_spaced and rows:
        width = len(rows[-1].cells)
        if len(headings) == width + 1 and headings[0] == "#":
            del headings[0]
        elif len(headings) == width - 1:  # Spaces cannot show the empty heading above the labels.
            headings.insert(0, "")
    return Row(header.line, headings), rows


def _header_at(rows: list[Row], first: int, is_spaced: bool) -> Row | None:
    """A header that names no right-hand side: words just above the first row of numbers, or that row."""
    if 0 < first < len(rows):
        width = len(rows[first].cells)
        for row in rows[:first]:  # A row of units may stand between.
            if any(
                SENSES.fullmatch(word) and is_sense(cell) for word, cell in zip(row.cells, rows[first].cells)
            ):
                return row
        if len(rows[first - 1].cells) >= (width - 1 if is_spaced else width):
            return rows[first - 1]
    return rows[first] if _heads_with_codes(rows[first:]) else None


def _is_data(cells: list[str], is_spaced: bool) -> bool:
    if is_spaced:  # A title such as "Example 2 of the paper" falls into cells too.
        return 2 * sum(map(is_entry, cells)) > len(cells)
    return any(map(is_entry, cells[1:] or cells))


def _heads_with_codes(rows: list[Row]) -> bool:
    """Input-output tables number their sectors, across the top as down the side."""
    if len(rows) < 2:
        return False
    if (
        len(rows[0].cells) > 1
        and are_codes(rows[0].cells)
        and not are_codes([row.cells[0] for row in rows[1:]])
    ):
        return not any(are_codes(row.cells[1:]) for row in rows[1:])  # Else all numbers are padded.
    corner, *top = rows[0].cells
    if set(top) == {row.cells[0] for row in rows[1:]} and not is_entry(corner):
        return True
    return not is_entry(corner) and bool(rows[1].cells[0]) and (not corner or is_label_heading(corner))


def rows_of_text(text: str, conventions: Conventions) -> Grid:
    """For a table that is no system. Its delimiter is the first that splits all of its last rows alike."""
    for delimiter in _DELIMITERS:
        if len(top := _top(text, delimiter)) > 1 and all(len(row.cells) > 1 for row in top[-2:]):
            return Grid(delimiter, list(_rows(text, delimiter)), conventions)
    return find_grid(text, conventions)
