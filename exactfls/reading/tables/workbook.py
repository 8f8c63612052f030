"""A sheet of an .xlsx, .ods or .xls workbook, through python-calamine."""

import datetime
import io
import re
import zipfile
from typing import TYPE_CHECKING

from ...errors import FLSError, InputError, MissingExtraError
from ...machinery.budget import require_within
from ...notation import USUAL, Conventions
from ...scalars import brief
from ..decoding import decode
from ..strict_json import Numeral
from .grid import Grid, Row, without_empty_end
from .lost_values import cells_of_ods, column_number, lost_values
from .spelling import Date, LostValue, trimmed

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SIGNATURES = (_ZIP, _OLE)
_BYTES_PER_CELL = 8  # The reader sets aside room for every cell between the first and the last.
_XLSX_FILLED_CELL = re.compile(rb'c [^<>]*?\br="([A-Z]{1,9})([0-9]{1,18})"[^<>]*(?<!/)>')


def read_workbook(data: bytes, sheet: str | int | None, conventions: Conventions = USUAL) -> Grid:
    """The cells of one sheet as text. A number keeps its shortest decimal, and a date is marked as one."""
    try:
        data = _repacked(data) if data.startswith(_ZIP) else data
        try:
            from python_calamine import CalamineWorkbook, SheetVisibleEnum
        except ImportError:
            raise MissingExtraError(
                "a workbook needs the extra 'sheets': install exactfls[sheets], or save the sheet as CSV"
            ) from None
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
        visible = [one.name for one in book.sheets_metadata if one.visible == SheetVisibleEnum.Visible]
        name = _chosen(sheets, visible, sheet)
        cells = sheets[name].to_python(skip_empty_area=False)
        lost = lost_values(data, list(sheets).index(name))
    except (FLSError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # The reader's panics are no Exception.
        raise InputError(f"this workbook cannot be read ({error}); save the sheet as CSV") from None
    texts = {line: list(map(_cell, row)) for line, row in enumerate(cells, 1)}
    for line, column in lost:
        row = texts.setdefault(line, [])
        row += [""] * (column - len(row))
        if row[column - 1] in ("", "0"):
            row[column - 1] = LostValue("#ERROR")
    rows = [Row(line, without_empty_end(row)) for line, row in sorted(texts.items())]
    return Grid("", [row for row in rows if row.cells], conventions)


def sheet_or_text(data: bytes) -> Grid | str:
    """For a file that is read with no options: the one sheet of a workbook, or else its text."""
    return read_workbook(data, None) if data.startswith(SIGNATURES) else decode(data)


def _chosen(sheets: dict[str, "CalamineSheet"], visible: list[str], sheet: str | int | None) -> str:
    """A hidden sheet is read only if it is named, or no other holds anything."""
    names, filled = list(sheets), [name for name, content in sheets.items() if content.height]
    filled = [name for name in filled if name in visible] or filled
    if sheet is None and len(filled) < 2:
        return (filled or names)[0]
    if type(sheet) is int and 0 <= sheet < len(names):
        return names[sheet]
    if isinstance(sheet, str) and sheet in sheets:
        return sheet
    problem = "the workbook has several sheets" if sheet is None else f"there is no sheet {brief(sheet)}"
    raise InputError(f"{problem}; name one of {', '.join(map(repr, names))} with sheet= or --sheet")


def _cell(value: object) -> str:
    if isinstance(value, (datetime.date, datetime.time, datetime.timedelta)):
        return Date(value)
    if isinstance(value, (int, float)) and not isinstance(value, bool):
        return Numeral(repr(value).removesuffix(".0"))
    return trimmed(str(value))


def _repacked(data: bytes) -> bytes:
    """The archive with just the bytes that it declares, so that a false size cannot get past the limit."""
    plain = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as packed, zipfile.ZipFile(plain, "w") as copy:
        size = sum(part.file_size for part in packed.infolist())
        require_within("file_bytes", size, "the unpacked workbook")
        for part in packed.infolist():
            with packed.open(part) as stream:
                content = stream.read(part.file_size)
            name = part.filename
            if name == "content.xml" or ("worksheets/" in name and name.endswith(".xml")):
                area = max(_area_of_xlsx(content), _area_of_ods(content))
                require_within("file_bytes", _BYTES_PER_CELL * area, "the area of a sheet")
            copy.writestr(name, content)
    return plain.getvalue()


def _area_of_xlsx(xml: bytes) -> int:
    """The cells up to the last one that holds anything. A far cell costs the file no bytes."""
    height = width = 0
    for letters, row in _XLSX_FILLED_CELL.findall(xml):
        height, width = max(height, int(row)), max(width, column_number(letters))
    return height * width


def _area_of_ods(xml: bytes) -> int:
    height = width = 0
    for rows, columns, found in cells_of_ods(xml):
        if b"value-type" in found.group() or b"formula=" in found.group():
            height, width = max(height, rows.stop - 1), max(width, columns.stop - 1)
    return height * width
