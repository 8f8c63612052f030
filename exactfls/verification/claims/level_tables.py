"""A claimed table of bounds by level, long or wide.

Each number in it needs an unknown, a level and an end. A heading gives some of these, and its row the others.
"""

import os
import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

from sympy import Expr, S

from ...errors import InputError, located, warn
from ...fuzzy import take_apart
from ...machinery.paths import PathLike
from ...notation import USUAL, Source, ended, spelling
from ...python_input import ArrayLike, column_labels, is_container, is_frame, is_nan, items, read_level
from ...reading.decoding import read_bytes
from ...reading.tables.grid import Grid, rows_of_text
from ...reading.tables.spelling import Spelling, is_numeric
from ...reading.tables.workbook import sheet_or_text
from ...scalars import as_expr, as_fraction
from ...solution import Table
from ...system import FuzzyLinearSystem, role_of

#: Our own table, a frame, or the path or the text of a file.
TableLike: TypeAlias = Table | ArrayLike | PathLike
_LEVELS = re.compile(r"(?:(?:alpha|α|r|h)[-_ ]?)?(?:level|cut)s?|\\?alpha|α|r", re.IGNORECASE)
_NAMES = re.compile(r"variables?|unknowns?|names?", re.IGNORECASE)
_ENDS = {"l": 0, "lower": 0, "inf": 0, "underline": 0, "u": 1, "r": 1, "upper": 1, "sup": 1, "overline": 1}
_END_BEHIND = re.compile(r"(?P<name>.+?)[-_ .^(]*(?P<end>(?<![a-z])[a-z]+|lower|upper|[LUR])\)?")
_END_IN_FRONT = re.compile(r"\\?(?P<end>[A-Za-z]+)[-_ .({]+(?P<name>.+?)[)}]?")
_OF_THE_LEVEL = re.compile(r"\((?:r|α|\\?alpha)\)")
_SHAPE = "give the columns variable, level, lower, upper; or level, x_lower, x_upper and so on"
_LARGEST_DENOMINATOR = 10**4


class LevelTable(NamedTuple):
    #: For each level, the two ends of each unknown. The box of an empty cut is empty.
    boxes: dict[Expr, list[list[object]]]
    are_enclosures: bool


class _Cells(NamedTuple):
    #: A column has several words if it has several headings.
    headings: list[tuple[str, ...]]
    rows: list[list[Any]]


def is_level_table(given: object) -> bool:
    return isinstance(given, (Table, Grid, str, os.PathLike)) or bool(column_labels(given))


def names_levels(given: object) -> bool:
    """Whether a printed answer is a table by level, and not one of corners."""
    if isinstance(given, str) and ("=" in given or len(given.splitlines()) < 2):
        return False
    if not is_level_table(given):
        return False
    try:
        headings, _ = _cells_of(given)
    except InputError:
        return False
    words = [word for heading in headings for word in heading]
    return any(
        _LEVELS.fullmatch(word) and (word != "r" or not {"l", "m"} & set(words)) for word in words
    ) or any(len(heading) > 1 and any(map(is_numeric, heading)) for heading in headings)


def _cells_of(given: Any) -> _Cells:
    """The index of a frame becomes its first columns, unless it only counts the rows."""
    if isinstance(given, Table) and given.layout.places is not None:  # Its text has the printed digits.
        given = given.to_csv()
    if isinstance(given, Table):
        return _Cells([(name,) for name in given.columns], list(map(list, given.rows)))
    if isinstance(given, os.PathLike) or (isinstance(given, str) and "\n" not in given):
        with Path(given).open("rb") as stream:
            content = read_bytes(stream)
        given = sheet_or_text(content)
    if isinstance(given, (str, Grid)):
        return _of_grid(rows_of_text(given, USUAL) if isinstance(given, str) else given)
    headings = [
        tuple(map(str, label if type(label) is tuple else [label])) for label in column_labels(given) or ()
    ]
    rows = list(map(list, items(given, "the table")))
    if is_frame(given) and (any(given.index.names) or list(given.index) != list(range(len(rows)))):
        for k in reversed(range(given.index.nlevels)):
            headings.insert(0, (str(given.index.names[k] or ""),))
            rows = [
                [key, *row] for key, row in zip(items(given.index.get_level_values(k), "the index"), rows)
            ]
    return _Cells(headings, rows)


def _of_grid(grid: Grid) -> _Cells:
    """A title has one cell. pandas gives a second heading, and the name of the index, their own rows."""
    width = max((len(row.cells) for row in grid.rows), default=0)
    rows = [row.cells for row in grid.rows]
    while rows and sum(map(bool, rows[0])) < 2:
        del rows[0]
    rows = [cells + [""] * (width - len(cells)) for cells in rows]
    count = 1
    while rows[count:] and (_LEVELS.fullmatch(rows[count][0]) or _NAMES.fullmatch(rows[count][0])):
        count += 1
    headings = [tuple(filter(None, column)) or ("",) for column in zip(*rows[:count])]
    if count > 1:
        headings[0] = headings[0][-1:]
    numbers = Spelling((cell for row in rows[count:] for cell in row), grid.delimiter)
    return _Cells(
        headings,
        [
            [
                numbers.formula(cell) if is_numeric(cell) and not _is_name(heading) else cell
                for heading, cell in zip(headings, row)
            ]
            for row in rows[count:]
        ],
    )


def _is_name(heading: Sequence[str]) -> bool:
    return _NAMES.fullmatch(heading[-1]) is not None


class _Reader:
    def __init__(self, system: FuzzyLinearSystem) -> None:
        self._system = system
        self._unknowns = {spelling(x.name): j for j, x in enumerate(system.variables)}
        self.unchecked: dict[str, None] = {}
        self.are_enclosures = False

    def unknown(self, name: object) -> int | None:
        """Our CSV guards some names with an apostrophe."""
        text = str(name)
        return self._unknowns.get(spelling(text), self._unknowns.get(spelling(text.removeprefix("'"))))

    def level(self, given: object) -> Expr:
        """0.3333333333333333 stands for 1/3. Just above that level, the cut may be empty."""
        level = read_level(given, frozenset(), self._system.floats)
        if level.is_Rational and level.q > _LARGEST_DENOMINATOR**2:
            short = as_fraction(level).limit_denominator(_LARGEST_DENOMINATOR)
            return as_expr(short) if abs(short - as_fraction(level)) < Fraction(1, 2**52) else level
        return level

    def tags(self, heading: Sequence[str]) -> dict[str, Any] | None:
        """What a heading says of the numbers below it. None if one of its words is not understood."""
        found: dict[str, Any] = {}
        for word in heading:
            word = _OF_THE_LEVEL.sub("", word).strip("$ ")
            self.are_enclosures |= word.startswith("outer_")
            splits = (pattern.fullmatch(word) for pattern in (_END_BEHIND, _END_IN_FRONT))
            split = next(
                (m for m in splits if m and None not in (self.unknown(m["name"]), _end(m["end"]))), None
            )
            if (j := self.unknown(word)) is not None:
                found["unknown"] = j
            elif (end := _end(word.removeprefix("outer_"))) is not None:
                found["end"] = end
            elif split:
                found |= {"unknown": self.unknown(split["name"]), "end": _end(split["end"])}
            elif is_numeric(word):
                found["level"] = self.level(word)
            else:
                return None
        return found

    def numbers(
        self, headings: list[tuple[str, ...]], rows: list[list[Any]]
    ) -> Iterator[tuple[Expr, int, int, Any]]:
        """Each with its level, its unknown, and 0 for a lower end or 1 for an upper one."""
        keys = self._key_columns(headings, rows)
        columns = {j: self.tags(heading) for j, heading in enumerate(headings) if j not in keys.values()}
        self.unchecked |= {
            " ".join(headings[j]): None for j, tags in columns.items() if tags is None and any(headings[j])
        }
        for row in rows:
            own: dict[str, Any] = {"level": self.level(row[keys["level"]])} if "level" in keys else {}
            if "unknown" in keys:
                own["unknown"] = self.unknown(row[keys["unknown"]])
                if own["unknown"] is None:
                    self.unchecked[str(row[keys["unknown"]])] = None
                    continue
            for j, tags in columns.items():
                if tags is not None:
                    yield from _with_ends({**own, **tags}, row[j], len(self._unknowns))

    def _key_columns(self, headings: list[tuple[str, ...]], rows: list[list[Any]]) -> dict[str, int]:
        """A column without a heading may hold names or levels."""
        found: dict[str, int] = {}
        for j, heading in enumerate(headings):
            if _LEVELS.fullmatch(heading[-1]) and len(heading) == 1 and self.unknown(heading[0]) is None:
                found.setdefault("level", j)
            elif _is_name(heading) and len(heading) == 1:
                found.setdefault("unknown", j)
        for j in (j for j, heading in enumerate(headings) if not any(heading)):
            are_names = any(self.unknown(row[j]) is not None for row in rows)
            found.setdefault("unknown" if are_names else "level", j)
        return found


def _end(word: str) -> int | None:
    return _ENDS.get(role_of(word) or word.lower())


def _with_ends(tags: dict[str, Any], cell: Any, width: int) -> Iterator[tuple[Expr, int, int, Any]]:
    """A cell without an end holds an interval."""
    if width == 1:
        tags.setdefault("unknown", 0)
    if "level" not in tags or "unknown" not in tags:
        raise InputError(f"a number has no {'unknown' if 'level' in tags else 'level'}; {_SHAPE}")
    if "end" in tags:
        yield tags["level"], tags["unknown"], tags["end"], cell
        return
    if isinstance(cell, str):
        source = Source(cell)
        parts = take_apart(source, ended(source.tokens(), len(cell))).parts
        cell = [cell[part[0].start : part[-1].start].strip() for part in parts]
    ends = items(cell, "a cell") if is_container(cell) else []
    if len(ends) != 2:
        raise InputError(f"a cell is no interval, and its heading names no end; {_SHAPE}")
    for end, value in enumerate(ends):
        yield tags["level"], tags["unknown"], end, value


def read_level_table(given: object, system: FuzzyLinearSystem) -> LevelTable:
    """Each level needs both ends of each unknown. A level with none at all claims that the cut is empty."""
    reader = _Reader(system)
    found: dict[Expr, dict[tuple[int, int], object]] = {}
    with located("the table"):
        for level, j, end, value in reader.numbers(*_cells_of(given)):
            ends = found.setdefault(level, {})
            if str(ends.setdefault((j, end), value)) != str(value):
                raise InputError(f"{system.variables[j]} has two different bounds at level {level}; keep one")
        if not found:
            raise InputError(f"it holds no bounds of {', '.join(map(str, system.variables[:5]))}; {_SHAPE}")
        boxes = {level: _box(ends, level, system) for level, ends in found.items()}
    if reader.unchecked:
        warn(f"the table: not checked: {', '.join(reader.unchecked)}")
    return LevelTable(boxes, reader.are_enclosures)


def _box(ends: dict[tuple[int, int], object], level: Expr, system: FuzzyLinearSystem) -> list[list[object]]:
    missing = [x for j, x in enumerate(system.variables) if (j, 0) not in ends or (j, 1) not in ends]
    if missing:
        raise InputError(f"an end of {missing[0]} at level {level} is missing; add it")
    values = {
        place: S.NaN if isinstance(value, str) and not value else value for place, value in ends.items()
    }
    if all(value is S.NaN or is_nan(value) for value in values.values()):
        return []
    return [[values[j, 0], values[j, 1]] for j in range(system.shape[1])]
