"""The bounds of a solution's cuts as a table, for a paper, a spreadsheet or pandas."""

from __future__ import annotations

import itertools
import math
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple, overload

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, MissingExtraError, warn
from ..machinery.keeping import cached_property
from ..machinery.paths import PathLike, replace_file
from ..notation import point, read_digits, read_places, with_places
from ..python_input import substitution
from ..scalars import (
    DIGITS_OF_A_DOUBLE,
    INFINITIES,
    Appearance,
    as_expr,
    as_fraction,
    brief,
    decimal_as_float,
    float_at_places,
    is_real_constant,
    nearest_double,
    refuse_unnamed_functions,
    rounded,
    sign,
    to_digits,
    with_constants,
)
from ..values import Change, ListOfFormulas, Style, csv_text, unchecked
from .lazy.ranges import Ranges

if TYPE_CHECKING:
    import pandas


#: The name of an unknown, a level, and the two ends of its cut there.
TableRow = tuple[str, Expr, Expr, Expr]


class Layout(NamedTuple):
    #: Whether it has one row for each level.
    is_wide: bool = False
    #: The number of decimals that ``round`` has asked for.
    places: int | None = None
    #: Whether the user wrote the levels as decimals.
    has_decimal_levels: bool = False
    #: If only so many of the first names have two ends. In a wide table, each of the others has one column.
    intervals: int | None = None
    #: For a table over time: the name of the time, and its value in each entry of one unknown.
    time_name: str = ""
    times: tuple[Expr, ...] = ()

    def over(self, time: sp.Symbol, times: Sequence[Expr], levels: int) -> Layout:
        return self._replace(time_name=time.name, times=tuple(one for one in times for _ in range(levels)))

    @property
    def keys(self) -> tuple[str, ...]:
        return (self.time_name, "level") if self.time_name else ("level",)

    @classmethod
    def for_levels(cls, given: Iterable[object]) -> Layout:
        return cls(has_decimal_levels=any("." in brief(level) for level in given))


_USUAL = Layout()


class Table(ListOfFormulas, kind="Table", public="columns rows wide to_pandas to_csv"):
    """What :meth:`Solution.table` gives. The ends of an empty cut are ``nan``.

    ``round(table, 4)`` has four decimals in every format. Levels are never rounded.
    """

    #: Whether its exact rows would take long, and are found only if they are asked for.
    is_costly = False
    layout = _USUAL

    _names: Sequence[str]
    _by_level: Sequence[tuple[Expr, Ranges]]

    def __init__(self, rows: Iterable[TableRow], *layout: Any) -> None:
        self.entries, self.layout = tuple(rows), Layout(*layout)

    @classmethod
    def of_ranges(
        cls, names: Sequence[str], by_level: Sequence[tuple[Expr, Ranges]], layout: Layout = _USUAL
    ) -> Table:
        is_costly = any(ranges.brackets for _, ranges in by_level)
        table = unchecked(cls, _names=names, _by_level=by_level, is_costly=is_costly, layout=layout)
        return table if is_costly else cls(table.entries, *layout)

    @cached_property
    def entries(self) -> tuple[TableRow, ...]:
        """One for each unknown and level, whatever the layout."""
        return tuple(self._rows(None, None))

    @property
    def names(self) -> Sequence[str]:
        return self._names if self.is_costly else list(dict.fromkeys(name for name, *_ in self.entries))

    @property
    def columns(self) -> tuple[str, ...]:
        """The names of the columns."""
        if not self.layout.is_wide:
            return "variable", *self.layout.keys, "lower", "upper"
        return self.heading(self.layout.keys, lambda name: (f"{name}_lower", f"{name}_upper"), str)

    def heading(
        self, keys: Sequence[str], of_ends: Callable[[str], Sequence[str]], alone: Callable[[str], str]
    ) -> tuple[str, ...]:
        """That of a wide table."""
        paired = self.names[: self.layout.intervals]
        return (
            *keys,
            *(word for name in paired for word in of_ends(name)),
            *map(alone, self.names[len(paired) :]),
        )

    @property
    def rows(self) -> tuple[tuple[Any, ...], ...]:
        """The name of an unknown, a level and the two ends. In a wide table, a level and all ends.

        A table over time has the time before the level.
        """
        return self.arranged(self.entries)

    def arranged(
        self, entries: Sequence[tuple[Any, ...]], time_cell: Callable[[Expr], Any] = as_expr
    ) -> tuple[tuple[Any, ...], ...]:
        cells: list[tuple[Any, ...]] = [(time_cell(time),) for time in self.layout.times]
        times = itertools.cycle(cells or [()])
        if not self.layout.is_wide:
            return tuple((name, *time, *rest) for (name, *rest), time in zip(entries, times))
        count = len(entries) // (len(self.names) or 1)
        rows = []
        for column, time in zip((entries[k::count] for k in range(count)), times):
            paired = column[: self.layout.intervals]
            ends = (end for entry in paired for end in entry[2:])
            rows.append((*time, column[0][1], *ends, *(entry[2] for entry in column[len(paired) :])))
        return tuple(rows)

    def wide(self) -> Table:
        """The table as papers print it: a row for each level, and two columns for each unknown."""
        return unchecked(Table, **vars(self) | {"layout": self.layout._replace(is_wide=True)})

    def formulas(self) -> sp.Tuple:
        return point(point(values) for _, *values in self.entries)

    def func(self, *formulas: sp.Tuple) -> Table:
        return Table(((name, *values) for (name, *_), values in zip(self.entries, formulas)), *self.layout)

    def changed(self, change: Change) -> Table:
        """The ends change, and the levels stay."""
        return self.func(*((level, *change(point(ends))) for _, level, *ends in self.entries))

    def given(self, values: Mapping[Any, Any]) -> Table:
        layout = self.layout._replace(times=tuple(substitution(values)(point(self.layout.times))))
        return Table(self.func(*substitution(values)(self.formulas())).entries, *layout)

    def _rows(self, look: Appearance | None, count: int | None) -> Iterator[TableRow]:
        empty = [(S.NaN, S.NaN)] * len(self._names)
        first = None if count is None else -(-count // len(self._by_level))
        boxes = [(level, ranges.shown(look, first) or empty) for level, ranges in self._by_level]
        for j, name in enumerate(self._names[:first]):
            for level, box in boxes:
                low, high = box[j]
                yield name, level, low, high

    def definition(self) -> tuple[object, ...]:
        return (self.entries,) if self.layout == _USUAL else (self.entries, *self.layout)

    def __eq__(self, other: object) -> bool:
        """It does not count how the levels were written."""
        if not isinstance(other, Table):
            return NotImplemented
        return (self.rows, self.layout.places) == (other.rows, other.layout.places)

    def __hash__(self) -> int:
        return hash(self.rows)

    def rows_to_show(self, look: Appearance, count: int | None = None) -> Sequence[TableRow]:
        """The first ``count``.

        Their ends may be representatives, which have only the look of the exact ones.
        """
        return (list(self._rows(look, count)) if self.is_costly else self.entries)[:count]

    def __len__(self) -> int:
        if not self.is_costly:
            return len(self.rows)
        return len(self._by_level) * (1 if self.layout.is_wide else len(self._names))

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return iter(self.rows)

    def style_of(self, *, typeset: bool, at_prompt: bool) -> Style:
        return replace(super().style_of(typeset=typeset, at_prompt=at_prompt), short=at_prompt)

    def evalf(self, n: int = 15) -> Table:
        """The table with SymPy's ``Float`` for each end, correctly rounded to ``n`` digits."""
        digits = read_digits(n)
        look = cache(partial(to_digits, digits=digits))  # The representatives have been rounded once already.
        rows = self.rows_to_show(look)
        rounding = partial(with_constants, new=lambda end: decimal_as_float(look(end), digits))
        layout = self.layout._replace(places=None)
        return Table(((name, level, *map(rounding, ends)) for name, level, *ends in rows), *layout)

    def __round__(self, places: int = 0) -> Table:
        count = read_places(places)
        rounding = partial(float_at_places, places=count, least_digits=DIGITS_OF_A_DOUBLE)
        rows = (
            (name, level, with_constants(low, rounding), with_constants(high, rounding))
            for name, level, low, high in self.rows_to_show(with_places(count))
        )
        return Table(rows, *self.layout._replace(places=count))

    def to_pandas(self, *, exact: bool = False) -> pandas.DataFrame:
        """A ``DataFrame`` of floats, or with ``exact=True`` of SymPy's exact values.

        Each float is the nearest one. A number that is too large or too small for any gives a warning.
        """
        try:
            import pandas
        except ImportError:
            raise MissingExtraError("to_pandas needs pandas; run: pip install pandas") from None
        rows = []
        for name, *values in self.entries if exact else self.rows_to_show(decimal_text):
            rows.append((name, *(x if exact else _as_double(name, x) for x in values)))
        cells = self.arranged(rows, as_expr if exact else partial(_as_double, self.layout.time_name))
        return pandas.DataFrame(list(cells), columns=list(self.columns))

    @overload
    def to_csv(self, path: None = None, *, digits: int | None = None) -> str: ...

    @overload
    def to_csv(self, path: PathLike, *, digits: int | None = None) -> None: ...

    def to_csv(self, path: PathLike | None = None, *, digits: int | None = None) -> str | None:
        """Write a CSV file or, without a ``path``, return its text.

        Values are decimals, since a spreadsheet makes a date of 3/11: the nearest binary64, or ``digits``
        significant digits. A name that a spreadsheet would take for a formula, a number or a date gets an
        apostrophe in front.
        """
        look = partial(decimal_text, digits=None if digits is None else read_digits(digits, "digits"))
        places = self.layout.places if digits is None else None

        def cell(end: Expr) -> str:
            return with_places(places)(end) if places is not None and is_real_constant(end) else look(end)

        rows = self.rows_to_show(look)
        cells = self.arranged(
            [(name, _level_text(level, look), *map(cell, ends)) for name, level, *ends in rows],
            partial(_level_text, look=look),
        )
        content = csv_text(self.columns, cells, names=None if self.layout.is_wide else 0)
        if path is None:
            return content
        # Excel takes a file for UTF-8 only if it starts with a byte-order mark.
        replace_file(path, content.encode("ascii" if content.isascii() else "utf-8-sig"))
        return None


def _level_text(level: Expr, look: Callable[[Expr], str]) -> str:
    """The bounds belong to this very level, so it loses no digits."""
    short = look(level)
    return short if level.is_Rational and Fraction(short) == as_fraction(level) else decimal_text(level)


def decimal_text(value: Expr, digits: int | None = None) -> str:
    refuse_unnamed_functions(value)
    if value.free_symbols:
        raise InputError(
            f"{brief(value)} has no decimal value; use numbers for the levels, and subs for parameters"
        )
    if value is S.NaN or value in INFINITIES:
        return "" if value is S.NaN else str(float(value))
    if digits:
        return rounded(value, digits)
    nearest = nearest_double(value)
    if abs(nearest) > sys.float_info.max:
        return rounded(value, DIGITS_OF_A_DOUBLE)
    if abs(nearest) < sys.float_info.min and sign(value) != 0:  # Doubles so small have few digits.
        texts = (rounded(value, places) for places in itertools.count(DIGITS_OF_A_DOUBLE, DIGITS_OF_A_DOUBLE))
        return next(text for text in texts if float(text) == float(nearest))
    return repr(float(nearest)).removesuffix(".0")


def _as_double(name: str, value: Expr) -> float:
    decimal = decimal_text(value) or "nan"
    double = float(decimal)
    if double in (0, math.inf, -math.inf) and decimal not in ("0", "inf", "-inf"):
        warn(f"{name}: no float is near {decimal}, so the frame has {double}; use exact=True or to_csv()")
    return double
