"""The cells of a table: numbers as spreadsheets spell them, and what spreadsheets turn them into."""

import re
from collections.abc import Iterable, Sequence
from fractions import Fraction

from ...errors import InputError
from ...fuzzy import bare_cell
from ...machinery.keeping import cached_property
from ...notation import folded, plain_number
from ...scalars import brief
from ..strict_json import Numeral

_MONTH = "(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*"
_DATE = re.compile(
    rf"""(?: \d{{1,4}} [-./ ]+ {_MONTH} \.? (?: [-./, ]+ \d{{2,4}} )?      # 2-Jan, 2. Januar 2024
           | {_MONTH} [-./ ]+ \d{{1,4}} (?: ,?[ ] \d{{4}} )?               # Jan-24, January 2, 2024
           | \d{{1,4}} ([-./]) \d{{1,2}} \1 \d{{1,4}}                      # 1/2/2024
           | \d{{1,4}} - \d{{1,4}} | 0\d [./] \d{{1,4}} | \d{{1,2}} / 0\d  # 1-2, 01.02, 1/02
         ) (?: [ T] \d+ : .* )?                                            # The time of day.
    """,
    re.IGNORECASE | re.VERBOSE,
)
_NUMERAL = re.compile(
    r"""(?P<sign> [-+−–]? ) [ ]?
    (?P<digits> [0-9.,] [0-9.,'’ ]*? )
    (?P<exponent> (?: [eE][-+]?[0-9]+ | [dD][-+][0-9]{2,3} )? )  # Fortran writes D.
    (?P<percent> [ ]?% )?""",
    re.VERBOSE,
)
_MIXED_FRACTION = re.compile(r"([-−]?)([0-9]+) +([0-9]{1,2}/[0-9]+)")
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}(?P<mark>[.,])[0-9]{3}")  # 1,234 and 1.234
_IN_ROUND_BRACKETS = re.compile(r"\((?P<digits>[0-9.,]+)\)")
_SOFT_LIMIT = re.compile(r"([1-9][0-9]*),\1,[1-9][0-9]*|[0-9]+,([1-9][0-9]*),\2")
_DIGITS = re.compile("[0-9]*")
# For each decimal mark: a whole number with its thousands grouped, as in 1,234,567 or India's 12,34,567.
_GROUPED = {
    mark: re.compile(rf"[1-9][0-9]{{0,2}}([{other}'’ ])(?:[0-9]{{2,3}}\1)*[0-9]{{3}}")
    for mark, other in ((".", ","), (",", "."))
}
_NUMERIC = re.compile(r"(?=.*[0-9])(?:[-+−–0-9.,/'’%\s]|(?<=[0-9.])[eEdD](?=[-+0-9]))+")
# What can be nothing but the number that it spells: no date, and no thousands separator.
_EVIDENT = re.compile(
    r"(-?(?:0|[1-9][0-9]{0,17}))(?:\.([0-9]{1,30}))?([eE][-+]?[0-9]+)?|-?[1-9][0-9]*/[1-9][0-9]*"
)

LOST = (
    "this is an error, or a formula that was never calculated; fill it in, or open the file in a spreadsheet "
    "program and save it"
)


class Date(str):
    """A cell that a workbook holds as a date or a time."""


class LostValue(str):
    """A cell in which a workbook holds an error, or a formula that was never calculated."""


def trimmed(cell: str) -> str:
    return cell.strip().strip("\u200b\ufeff").strip()


def is_numeric(cell: str) -> bool:
    """Whether a cell is made of digits and signs alone."""
    return _NUMERIC.fullmatch(folded(cell)) is not None


def are_codes(cells: Sequence[str]) -> bool:
    """Whether the cells are such as 0101, 0102, 1100, which national accounts give to their sectors."""
    are_digits = all(type(cell) is not Numeral and cell.isascii() and cell.isdigit() for cell in cells)
    has_leading_zero = any(len(cell) > 1 and cell.startswith("0") for cell in cells)
    return are_digits and has_leading_zero and len(set(cells)) == len(cells)


def _with_point(digits: str, mark: str) -> str | None:
    """Digits as the grammar reads them, if they make a number when ``mark`` is the decimal mark."""
    whole, found, fraction = digits.partition(mark)
    if not (_DIGITS.fullmatch(whole) or _GROUPED[mark].fullmatch(whole)) or not _DIGITS.fullmatch(fraction):
        return None
    if not whole + fraction or (found == "," and not fraction):
        return None
    whole = "".join(filter(str.isdigit, whole))
    return f"{whole}.{fraction}" if found else whole


def _evident_mark(cell: str) -> str | None:
    """The decimal mark of a cell that is a number with only one of the two."""
    numeral = None if _TWO_WAYS.fullmatch(cell.lstrip("-")) else _NUMERAL.fullmatch(bare_cell(cell))
    if numeral is None:
        return None
    marks = [mark for mark in ".," if _with_point(numeral["digits"], mark) is not None]
    return marks[0] if len(marks) == 1 else None


class Spelling:
    """How one file writes its numbers. 1,234 and 1.234 are read by the evidence of the other cells."""

    def __init__(self, cells: Iterable[str], delimiter: str) -> None:
        self._cells, self._delimiter = cells, delimiter
        #: A cell whose comma was taken to group thousands on the strength of the delimiter alone.
        self.assumed: str | None = None

    @cached_property
    def _decimal_marks(self) -> set[str]:
        found: set[str] = set()
        for cell in self._cells:
            # Once the point is known as a mark, a cell with one point can add nothing.
            may_tell = "," in cell or cell.count(".") >= (2 if "." in found else 1)
            if may_tell and type(cell) is not Numeral and (mark := _evident_mark(cell)):
                found.add(mark)
        return found

    def plain(self, cell: str) -> int | Fraction | None:
        """The value of a cell that needs no grammar, as most do."""
        evident = _EVIDENT.fullmatch(cell)
        if not evident:
            return None
        whole, decimals, exponent = evident.groups()
        if decimals and len(decimals) == 3 and type(cell) is not Numeral and not self._has_points:
            return None
        if exponent or not whole:
            return plain_number(cell)
        if not decimals or decimals == "0":
            return int(whole)
        return Fraction(int(whole + decimals), 10 ** len(decimals))

    @cached_property
    def _has_points(self) -> bool:
        """Whether 1.234 is surely a decimal."""
        return self._decimal_marks == {"."} or (not self._decimal_marks and self._delimiter != ";")

    def formula(self, cell: str) -> str:
        """The cell as text for the grammar. What a spreadsheet may have spoilt is refused."""
        if type(cell) is Numeral:
            return cell
        if isinstance(cell, LostValue):
            raise InputError(LOST)
        bare = bare_cell(cell)
        if ".." in bare:
            return bare
        if isinstance(cell, Date) or _DATE.fullmatch(bare):
            raise InputError(
                f"{brief(bare)} looks like a date, which is what a spreadsheet makes of a fraction such as "
                "1/2; format the column as text and type the number again"
            )
        if self._could_be_negative(bare):
            raise InputError(
                f"{brief(bare)} may be an accountant's negative number; write a minus sign or [a, b]"
            )
        if bare.lower().replace(".", "").replace(" ", "") == "n/a":
            raise InputError(f"{bare} is not a number; put a number in its place")
        if mixed := _MIXED_FRACTION.fullmatch(bare):
            sign, whole, fraction = mixed.groups()
            return f"{sign}({whole} + {fraction})"
        if numeral := _NUMERAL.fullmatch(bare):
            exponent = numeral["exponent"].lower().replace("d", "e")
            number = numeral["sign"] + self._digits(numeral["digits"]) + exponent
            return f"{number}/100" if numeral["percent"] else number
        return bare

    def _could_be_negative(self, cell: str) -> bool:
        """Accountants write (5) for −5.

        In a file of commas, (1,5) is an interval. (100,100,120) is a soft limit.
        """
        bracketed = _IN_ROUND_BRACKETS.fullmatch(cell)
        if bracketed is None or _SOFT_LIMIT.fullmatch(bracketed["digits"]):
            return False
        marks = "." if self._delimiter == "," and "," not in self._decimal_marks else ".,"
        return any(_with_point(bracketed["digits"], mark) for mark in marks)

    def _digits(self, digits: str) -> str:
        if two_ways := _TWO_WAYS.fullmatch(digits):
            return str(_with_point(digits, self._decimal_mark(digits, two_ways["mark"])))
        number = _with_point(digits, ".") or _with_point(digits, ",")
        if number is None:
            raise InputError(
                f"{brief(digits)} is not one number; write a fuzzy number in brackets, in column b"
            )
        return number

    def _decimal_mark(self, digits: str, mark: str) -> str:
        """For 1,234 or 1.234: the mark of the other cells, or else the usual one for the delimiter."""
        if len(self._decimal_marks) == 1:
            return min(self._decimal_marks)
        if not self._decimal_marks:
            if mark == ("," if self._delimiter == ";" else "."):
                return mark
            if self._delimiter == ",":
                self.assumed = digits
                return "."
        raise InputError(
            f"{digits} could be a decimal or have a thousands separator, and the other cells do not tell; "
            f"write {digits.replace(mark, '')} or {digits}0"
        )
