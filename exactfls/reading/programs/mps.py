"""MPS files, in fixed columns or free."""

import re
from collections.abc import Iterator
from math import inf

from ...errors import FLSError, InputError, warn
from ...scalars import brief
from ..draft import Draft
from .listing import NO_INTEGERS, NOT_LINEAR, ListedRow, Listing, Number, read_end, read_number

_START = re.compile(r"(?:[ \t]*(?:\*.*)?\r?\n)*(?:NAME|OBJSENSE|OBJNAME|ROWS)\b", re.IGNORECASE)
_ROWS = re.compile(r"^ROWS\s*$", re.IGNORECASE | re.MULTILINE)
_FIELDS = (slice(1, 3), slice(4, 12), slice(14, 22), slice(24, 36), slice(39, 47), slice(49, 61))
_SECTIONS = ("NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "ENDATA")
_OTHER_SECTIONS = ("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS")
_SENSES = {"MAX": True, "MAXIMIZE": True, "MIN": False, "MINIMIZE": False}


def is_mps(text: str) -> bool:
    return _ROWS.search(text, 0, 100_000) is not None and _START.match(text) is not None


def read_mps(text: str) -> Draft:
    """Spaces part the fields, unless the rows show that names hold spaces. Then the columns count."""
    lines = text.splitlines()
    is_fixed = any(re.match(r" +[NLGE] +\S+ +[^\s$]", line) for line in _section(lines, "ROWS"))
    reader, section = _Reader(), ""
    for number, line in enumerate(lines, 1):
        words = line.split()
        if not words or line.startswith("*"):
            continue
        try:
            if section == "ENDATA":
                raise InputError(
                    NOT_LINEAR
                    if words[0].upper() in _OTHER_SECTIONS
                    else "this stands after ENDATA; remove it"
                )
            if not line[0].isspace() and _is_heading(words):
                section, words = words[0].upper(), words[1:]
                if section in _OTHER_SECTIONS:
                    raise InputError(NOT_LINEAR)
            elif is_fixed and section != "OBJSENSE" and "'MARKER'" not in words:
                words = [word for field in _FIELDS if (word := line[field].strip())]
            if words and section != "NAME":
                reader.read(section, words)
        except FLSError as error:
            raise type(error)(f"line {number}: {error}") from None
    if section != "ENDATA":
        raise InputError("the MPS file has no ENDATA, so it may be cut off; copy it again, or add that line")
    return reader.listing().draft()


def _is_heading(words: list[str]) -> bool:
    """In free MPS, a line of data may start at the margin, even with the name RHS."""
    first = words[0].upper()
    return first in (*_SECTIONS, *_OTHER_SECTIONS) and (len(words) < 3 or first == "NAME")


def _section(lines: list[str], name: str) -> Iterator[str]:
    is_inside = False
    for line in lines:
        if line[:1].strip("* \t"):
            is_inside = line.split()[0].upper() == name
        elif is_inside:
            yield line


class _Reader:
    def __init__(self) -> None:
        self._listing, self._objective = Listing(), ""
        self._rows: dict[str, tuple[str, ListedRow]] = {}
        self._values: dict[str, dict[str, Number | float]] = {"RHS": {}, "RANGES": {}}
        self._first_sets: dict[str, str] = {}
        self._skipped: set[tuple[str, str]] = set()
        self._is_integer = False

    def read(self, section: str, words: list[str]) -> None:
        if section == "OBJSENSE" and len(words) == 1 and words[0].upper() in _SENSES:
            self._listing.is_maximum = _SENSES[words[0].upper()]
        elif section == "OBJNAME" and len(words) == 1:
            self._objective = words[0]
        elif section == "ROWS" and len(words) == 2 and words[0].upper() in tuple("NLGE"):
            if words[1] in self._rows:
                raise InputError(f"the row {words[1]} stands twice; rename one")
            self._rows[words[1]] = words[0].upper(), ListedRow(words[1])
        elif section == "COLUMNS" and len(words) in (3, 5):
            self._column(words)
        elif section in self._values and 2 <= len(words) <= 5:
            self._right_sides(section, words)
        elif section == "BOUNDS" and 2 <= len(words) <= 4:
            self._bound(words[0].upper(), words[1:])
        else:
            raise InputError(
                f"{brief(' '.join(words))} is no line of the section {section or 'NAME'}; correct it"
            )

    def _row(self, name: str) -> ListedRow:
        if name not in self._rows:
            raise InputError(f"there is no row {name}; list it under ROWS")
        return self._rows[name][1]

    def _column(self, words: list[str]) -> None:
        if words[1].strip("'") == "MARKER" and words[1] not in self._rows:
            self._is_integer = "END" not in words[2]
            return
        if self._is_integer:
            raise InputError(f"{words[0]} stands behind a MARKER: {NO_INTEGERS}")
        j = self._listing.column(words[0])
        for name, value in zip(words[1::2], words[2::2]):
            weights = self._row(name).weights
            if j in weights:
                raise InputError(f"{words[0]} has two entries in the row {name}; keep one")
            weights[j] = read_number(value)

    def _is_first_set(self, section: str, name: str) -> bool:
        first = self._first_sets.setdefault(section, name)
        if name != first and (section, name) not in self._skipped:
            self._skipped.add((section, name))
            warn(
                f"{section}: only the first set is read, and not "
                f"{name or 'the one without a name'}; other solvers may read both"
            )
        return name == first

    def _right_sides(self, section: str, words: list[str]) -> None:
        own, pairs = (words[0], words[1:]) if len(words) % 2 else ("", words)
        for name, value in zip(pairs[::2], pairs[1::2]) if self._is_first_set(section, own) else ():
            if self._row(name).name in self._values[section]:
                raise InputError(f"{name} stands twice under {section}; keep one")
            self._values[section][name] = read_end(value)

    def _bound(self, kind: str, words: list[str]) -> None:
        if kind in ("BV", "LI", "UI", "SC", "SI"):
            raise InputError(f"the bound {kind}: {NO_INTEGERS}")
        has_value = kind in ("UP", "LO", "FX")
        if kind not in ("FR", "MI", "PL") and not (has_value and words[1:]):
            raise InputError("expected UP, LO or FX with a column and a number, or else FR, MI or PL")
        *own, name = words[:-1] if has_value or len(words) == 3 else words
        if name not in self._listing.columns:
            raise InputError(f"there is no column {name}; list it under COLUMNS")
        if not self._is_first_set("BOUNDS", "".join(own)):
            return
        j, value = self._listing.column(name), read_end(words[-1]) if has_value else inf
        if kind in ("LO", "FX", "FR", "MI"):
            self._listing.lows[j] = value if has_value else -inf
        if kind in ("UP", "FX", "FR", "PL"):
            self._listing.highs[j] = value

    def listing(self) -> Listing:
        """Once all sections are read, as a range needs the right side of its row."""
        listing, free = self._listing, [name for name, (kind, _) in self._rows.items() if kind == "N"]
        objective = self._objective or next(iter(free), "")
        if others := [name for name in free if name != objective]:
            warn(
                f"the objective is the row {objective}; the other free rows are skipped: "
                f"{', '.join(others[:5])}"
            )
        for name, (kind, row) in self._rows.items():
            right, reach = self._values["RHS"].get(name, 0), self._values["RANGES"].get(name)
            if kind == "N":
                continue
            row.low, row.high = -inf if kind == "L" else right, inf if kind == "G" else right
            if reach is not None and (kind == "L" or (kind == "E" and reach < 0)):
                row.low = right - max(reach, -reach)
            elif reach is not None:
                row.high = right + max(reach, -reach)
            listing.rows.append(row)
        listing.objective = self._row(objective) if objective else listing.objective
        if right := self._values["RHS"].get(objective, 0):
            if isinstance(right, float):
                raise InputError("the right side of the objective is infinite; remove it")
            listing.constant = -right
            warn(
                "the right side of the objective is read as minus its constant, as HiGHS reads it; "
                "other solvers add it, or leave it out"
            )
        return listing
