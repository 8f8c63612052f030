"""The bounds of a solution's cuts as a table, for a paper, a spreadsheet or pandas."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, overload

from sympy import Expr, S

from ..errors import InputError, MissingExtraError, warn
from ..machinery.keeping import cached_property
from ..machinery.paths import PathLike, replace_file
from ..notation import Significant, point, read_digits
from ..scalars import (
    DIGITS_OF_A_DOUBLE,
    INFINITIES,
    Appearance,
    as_fraction,
    brief,
    nearest_double,
    rounded,
    sign,
)
from ..values import Style, Value, csv_text, unchecked
from .lazy.ranges import Ranges

if TYPE_CHECKING:
    import pandas


#: The name of an unknown, a level, and the two ends of its cut there.
TableRow = tuple[str, Expr, Expr, Expr]


class Table(Value, kind="Table", public="columns rows to_pandas to_csv"):
    """What :meth:`Solution.table` gives. The ends of an empty cut are ``nan``."""

    #: The names of the columns.
    columns = ("variable", "level", "lower", "upper")
    #: Whether its exact rows would take long, and are found only if they are asked for.
    is_costly = False
    _names: Sequence[str]
    _by_level: Sequence[tuple[Expr, Ranges]]
    # So ``sympy.N`` calls ``evalf``, and does not take this apart as a list.
    __sympy__ = True

    def __init__(self, rows: Iterable[TableRow]) -> None:
        self.rows = tuple(rows)

    @classmethod
    def of_ranges(cls, names: Sequence[str], by_level: Sequence[tuple[Expr, Ranges]]) -> Table:
        is_costly = any(ranges.brackets for _, ranges in by_level)
        table = unchecked(cls, _names=names, _by_level=by_level, is_costly=is_costly)
        return table if is_costly else cls(table.rows)

    @cached_property
    def rows(self) -> tuple[TableRow, ...]:
        """The name of an unknown, a level, and the two exact ends."""
        return tuple(self._rows(None, None))

    def _rows(self, look: Appearance | None, count: int | None) -> Iterator[TableRow]:
        empty = [(S.NaN, S.NaN)] * len(self._names)
        first = None if count is None else -(-count // len(self._by_level))
        boxes = [(level, ranges.shown(look, first) or empty) for level, ranges in self._by_level]
        for j, name in enumerate(self._names[:first]):
            for level, box in boxes:
                low, high = box[j]
                yield name, level, low, high

    def definition(self) -> tuple[object, ...]:
        return (self.rows,)

    def rows_to_show(self, look: Appearance, count: int | None = None) -> Sequence[TableRow]:
        """The first ``count``.

        Their ends may be representatives, which have only the look of the exact ones.
        """
        return (list(self._rows(look, count)) if self.is_costly else self.rows)[:count]

    def __len__(self) -> int:
        return len(self._names) * len(self._by_level) if self.is_costly else len(self.rows)

    def __iter__(self) -> Iterator[TableRow]:
        return iter(self.rows)

    def style_of(self, *, typeset: bool, at_prompt: bool) -> Style:
        return replace(super().style_of(typeset=typeset, at_prompt=at_prompt), short=at_prompt)

    def evalf(self, n: int = 15) -> Table:
        """The table with SymPy's ``Float`` for each number, correctly rounded to ``n`` digits."""
        rows = self.rows_to_show(Significant(read_digits(n)))
        return Table((name, *point(values).evalf(n)) for name, *values in rows)

    def to_pandas(self, *, exact: bool = False) -> pandas.DataFrame:
        """A ``DataFrame`` of floats, or with ``exact=True`` of SymPy's exact values.

        Each float is the nearest one. A number that is too large or too small for any gives a warning.
        """
        try:
            import pandas
        except ImportError:
            raise MissingExtraError("to_pandas needs pandas; run: pip install pandas") from None
        rows = []
        for name, *values in self.rows if exact else self.rows_to_show(decimal_text):
            rows.append([name, *(x if exact else _as_double(name, x) for x in values)])
        return pandas.DataFrame(rows, columns=list(self.columns))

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
        rows = self.rows_to_show(look)
        cells = ([name, _level_text(level, look), *map(look, ends)] for name, level, *ends in rows)
        content = csv_text(self.columns, cells)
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
    if value.free_symbols:
        raise InputError(
            f"{brief(value)} has no decimal value; use numbers for the levels, and subs for parameters"
        )
    if value is S.NaN or value in INFINITIES:
        return "" if value is S.NaN else str(float(value))
    if digits:
        return rounded(value, digits)
    nearest = nearest_double(value)
    if abs(nearest) > sys.float_info.max or (nearest == 0 and sign(value) != 0):
        return rounded(value, DIGITS_OF_A_DOUBLE)
    return repr(float(nearest)).removesuffix(".0")


def _as_double(name: str, value: Expr) -> float:
    decimal = decimal_text(value) or "nan"
    double = float(decimal)
    if double in (0, math.inf, -math.inf) and decimal not in ("0", "inf", "-inf"):
        warn(f"{name}: no float is near {decimal}, so the frame has {double}; use exact=True or to_csv()")
    return double
