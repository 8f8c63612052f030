"""A sheet of an .xlsx, .ods or .xls workbook, through python-calamine."""

import datetime
import io
import re
import zipfile
from typing import TYPE_CHECKING

from ..budget import require_within
from ..errors import FLSError, InputError, MissingExtraError
from ..scalars import brief
from .cells import Date, trimmed
from .grid import Grid, Row, without_empty_end
from .strict_json import Numeral

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
SIGNATURES = (_ZIP, _OLE)
_BYTES_PER_CELL = 8  # The reader sets aside room for every cell between the first and the last.
_XLSX_FILLED_CELL = re.compile(rb'c [^<>]*?\br="([A-Z]{1,9})([0-9]{1,18})"[^<>]*(?<!/)>')
_ODS_ELEMENT = re.compile(rb"<table:(?:covered-)?table-?(row|cell|(?= ))([^<>]*)>")  # Or a whole table.
_ODS_REPEAT = re.compile(rb'repeated="([0-9]{1,18})')
# In .xlsx, a cell of the type "error", or a formula without a value.
_LOST_VALUE = re.compile(
    rb'<(?:\w+:)?c [^>]*(?:t="e"|>\s*<(?:\w+:)?f[^<]*(?:</(?:\w+:)?f>)?\s*(?:<(?:\w+:)?v ?/>|'
    rb"<v></v>)?\s*</(?:\w+:)?c>)"
)


def read_workbook(data: bytes, sheet: str | int | None) -> Grid:
    """The cells of one sheet as text. A number keeps its shortest decimal, and a date is marked as one."""
    try:
        data, has_lost_values = _repacked(data) if data.startswith(_ZIP) else (data, False)
        try:
            from python_calamine import CalamineWorkbook
        except ImportError:
            raise MissingExtraError(
                "a workbook needs the extra 'sheets': install exactfls[sheets], or save the sheet as CSV"
            ) from None
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
        cells = sheets[_chosen(sheets, sheet)].to_python(skip_empty_area=False)
    except (FLSError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # The reader's panics are no Exception.
        raise InputError(f"this is no workbook that can be read ({error}); save the sheet as CSV") from None
    rows = [Row(line, without_empty_end(list(map(_cell, row)))) for line, row in enumerate(cells, 1)]
    rows = [row for row in rows if row.cells]
    return Grid("", rows, has_lost_values)


def _chosen(sheets: dict[str, "CalamineSheet"], sheet: str | int | None) -> str:
    names, filled = list(sheets), [name for name, content in sheets.items() if content.height]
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


def _repacked(data: bytes) -> tuple[bytes, bool]:
    """The archive with just the bytes that it declares, so that a false size cannot get past the limit.

    The second result tells whether a sheet holds an error or a formula that was never calculated.
    """
    plain, has_lost_values = io.BytesIO(), False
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
                has_lost_values |= bool(_LOST_VALUE.search(content))
            copy.writestr(name, content)
    return plain.getvalue(), has_lost_values


def _area_of_xlsx(xml: bytes) -> int:
    """The cells up to the last one that holds anything. A far cell costs the file no bytes."""
    height = width = 0
    for letters, row in _XLSX_FILLED_CELL.findall(xml):
        column = 0
        for letter in letters:
            column = 26 * column + letter - ord("A") + 1
        height, width = max(height, int(row)), max(width, column)
    return height * width


def _area_of_ods(xml: bytes) -> int:
    height = width = row = column = 0
    for element, attributes in _ODS_ELEMENT.findall(xml):
        repeated = _ODS_REPEAT.search(attributes)
        count = int(repeated.group(1)) if repeated else 1
        if element == b"cell":
            column += count
        elif element == b"row":
            row, column = row + count, 0
        else:
            row = column = 0
        if b"value-type" in attributes:
            height, width = max(height, row), max(width, column)
    return height * width
