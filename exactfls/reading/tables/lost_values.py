"""The cells of a workbook that hold an error, or a formula that was never calculated.

python-calamine hands them over as empty or as 0, so their places are looked up in the file itself.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator

from ...errors import FLSError
from ...notation import parse_formula

#: A row and a column, counted from 1.
Place = tuple[int, int]

_XLSX_CELL_OR_ROW = re.compile(rb"<(?:\w+:)?(?P<element>row|c)(?=[ />])(?P<attributes>[^<>]*)>")
_XLSX_REFERENCE = re.compile(rb'\br="(?P<letters>[A-Z]{0,9})(?P<row>[0-9]{1,18})"')
_XLSX_LOST = re.compile(
    rb'<(?:\w+:)?c [^>]*(?:t="e"|>\s*<(?:\w+:)?f[^<]*(?:</(?:\w+:)?f>)?\s*(?:<(?:\w+:)?v ?/>|'
    rb"<v></v>)?\s*</(?:\w+:)?c>)"
)
_XLSX_ZERO = re.compile(
    rb"<(?:\w+:)?c [^>]*>\s*<(?:\w+:)?f[^<>]*>(?P<formula>[^<]*)(?:</(?:\w+:)?f>)?\s*<(?:\w+:)?v>0</"
)
_XLSX_NOT_CALCULATED = re.compile(rb'<(?:\w+:)?calcPr [^>]*fullCalcOnLoad="(?:1|true)"')
_ODS_TABLE = re.compile(rb"<table:table[ >]")
_XLS_SHEET = re.compile(rb"\x09\x08[\x08\x10]\x00\x00[\x05\x06][\x10\x20\x40]\x00")  # The record BOF.
_ODS_ELEMENT = re.compile(rb"<table:(?:covered-)?table-?(row|cell|(?= ))([^<>]*)>")  # Or a whole table.
_ODS_REPEAT = re.compile(rb'repeated="([0-9]{1,18})')
_ODS_ERROR_TEXT = re.compile(rb"\s*<text:p>(?:#[A-Z]|Err:)")
_XLS_ERROR_CODE = rb"[\x00\x07\x0f\x17\x1d\x24\x2a]"
_XLS_ERROR = re.compile(
    rb"\x05\x02[\x08\x09]\x00(?P<constant>.{4})..%b\x01"  # The record BOOLERR.
    rb"|\x06\x00.[\x00-\x20](?P<result>.{4})..\x02.%b...\xff\xff"  # The record FORMULA.
    % (_XLS_ERROR_CODE, _XLS_ERROR_CODE),
    re.DOTALL,
)
_MOST_REPEATS = 1024


def column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def lost_values(data: bytes, sheet: int) -> list[Place]:
    """Those of the sheet with this index."""
    if not zipfile.is_zipfile(io.BytesIO(data)):
        return list(_lost_in_xls(_part(data, _XLS_SHEET, sheet)))
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = archive.namelist()
        if "content.xml" in names:
            return list(_lost_in_ods(_part(archive.read("content.xml"), _ODS_TABLE, sheet)))
        if "xl/workbook.xml" not in names:
            return []
        book = archive.read("xl/workbook.xml")
        xml = archive.read(_path_of(sheet, book, archive.read("xl/_rels/workbook.xml.rels")))
    return list(_lost_in_xlsx(xml, trusts_zeros=not _XLSX_NOT_CALCULATED.search(book)))


def _part(data: bytes, start: re.Pattern[bytes], sheet: int) -> bytes:
    """All of it, if the sheets cannot be told apart."""
    _, *sheets = start.split(data)
    return sheets[sheet] if sheet < len(sheets) else data


def _path_of(sheet: int, book: bytes, relations: bytes) -> str:
    from xml.etree import ElementTree  # Only a workbook needs it, so it stays out of the start.

    entry = ElementTree.fromstring(book).findall(".//{*}sheet")[sheet]
    (key,) = (value for name, value in entry.items() if name.endswith("}id"))
    (target,) = (one.attrib["Target"] for one in ElementTree.fromstring(relations) if one.get("Id") == key)
    return posixpath.normpath(posixpath.join("/xl", target)).lstrip("/")


def _is_zero(formula: bytes) -> bool:
    """Whether a formula of plain numbers, such as 1-1, is 0."""
    try:
        return bool(re.fullmatch(rb"[-+*/(). 0-9]+", formula)) and parse_formula(formula.decode()) == 0
    except FLSError:
        return False


def _lost_in_xlsx(xml: bytes, trusts_zeros: bool) -> Iterator[Place]:
    """XlsxWriter stores 0 for each formula, and asks for a calculation when the file is opened.

    A row or a cell without a reference follows the one before.
    """
    lost = {found.start() for found in _XLSX_LOST.finditer(xml)}
    if not trusts_zeros:
        lost |= {found.start() for found in _XLSX_ZERO.finditer(xml) if not _is_zero(found["formula"])}
    row = column = 0
    for found in _XLSX_CELL_OR_ROW.finditer(xml) if lost else ():
        reference = _XLSX_REFERENCE.search(found["attributes"])
        if reference:
            row, column = int(reference["row"]), column_number(reference["letters"])
        else:
            row, column = (row + 1, 0) if found["element"] == b"row" else (row, column + 1)
        if found.start() in lost:
            yield row, column


def cells_of_ods(xml: bytes) -> Iterator[tuple[range, range, re.Match[bytes]]]:
    """Each cell's element, with the rows and the columns over which it is repeated."""
    rows = columns = range(1)
    for found in _ODS_ELEMENT.finditer(xml):
        element, attributes = found.groups()
        repeated = _ODS_REPEAT.search(attributes)
        count = int(repeated.group(1)) if repeated else 1
        if element == b"cell":
            columns = range(columns.stop, columns.stop + count)
            yield rows, columns, found
        else:
            rows, columns = range(rows.stop, rows.stop + count) if element == b"row" else range(1), range(1)


def _lost_in_ods(xml: bytes) -> Iterator[Place]:
    for rows, columns, found in cells_of_ods(xml) if b"formula=" in xml or b'"error"' in xml else ():
        _, attributes = found.groups()
        has_no_result = b"value-type" not in attributes or _ODS_ERROR_TEXT.match(xml, found.end())
        if b'value-type="error"' in attributes or (b"formula=" in attributes and has_no_result):
            yield from ((row, column) for row in rows[:_MOST_REPEATS] for column in columns[:_MOST_REPEATS])


def _lost_in_xls(data: bytes) -> Iterator[Place]:
    for found in _XLS_ERROR.finditer(data):
        place = found["constant"] or found["result"]
        yield int.from_bytes(place[:2], "little") + 1, int.from_bytes(place[2:], "little") + 1
