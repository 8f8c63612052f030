"""The bounds of a solution's cuts as a table, for a paper, a spreadsheet or pandas."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, overload

from sympy import Expr, S

from ..errors import InputError, MissingExtraError, warn
from ..machinery.keeping import cached_property
from ..machinery.paths import PathLike, replace_file
from ..notation import Significant, point, read_digits
from ..scalars import INFINITIES, Bracketed, as_fraction, brief, nearest_double, rounded, sign
from ..values import Style, Value, csv_text

if TYPE_CHECKING:
    import pandas

_DIGITS_OF_A_DOUBLE = 17

#: The name of an unknown, a level, and the two ends of its cut there.
TableRow = tuple[str, Expr, Expr, Expr]


class Table(Value, kind="Table", public="columns rows to_pandas to_csv"):
    """What :meth:`Solution.table` gives. The ends of an empty cut are ``nan``."""

    #: The names of the columns.
    columns = ("variable", "level", "lower", "upper")
    #: The name of an unknown, a level, and the two exact ends.
    rows: tuple[TableRow, ...]
    # So ``sympy.N`` calls ``evalf``, and does not take this apart as a list.
    __sympy__ = True

    def __init__(self, rows: Iterable[TableRow]) -> None:
        self.rows = tuple(rows)

    def definition(self) -> tuple[object, ...]:
        return (self.rows,)

    def __eq__(self, other: object) -> bool:
        return self.rows == other.rows if isinstance(other, Table) else NotImplemented

    __hash__ = Value.__hash__

    def rows_to_show(self, look: Callable[[Expr], object], count: int | None = None) -> Sequence[TableRow]:
        """The first ``count``. Their ends may be stand-ins, which have only the look of the exact ones."""
        return self.rows[:count]

    def __len__(self) -> int:
        return len(self.rows)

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


class BracketedTable(Table):
    """Its decimals come from proved bounds. Its exact rows are found when they are asked for."""

    def __init__(
        self,
        cells: Sequence[tuple[str, Expr, Bracketed[Expr], Bracketed[Expr]]],
        find_rows: Callable[[], Iterable[TableRow]],
    ) -> None:
        self._cells, self._find_rows = cells, find_rows

    @cached_property
    def rows(self) -> tuple[TableRow, ...]:  # type: ignore[override]
        return tuple(self._find_rows())

    def rows_to_show(self, look: Callable[[Expr], object], count: int | None = None) -> Sequence[TableRow]:
        cells = self._cells[:count]
        return [(name, level, low.stand_in(look), high.stand_in(look)) for name, level, low, high in cells]

    def __len__(self) -> int:
        return len(self._cells)


def rows_of(
    names: Sequence[str], levels: Sequence[Expr], boxes: Sequence[Sequence[Sequence[Any]]]
) -> Iterator[tuple[str, Expr, Any, Any]]:
    """From one box for each level."""
    for j, name in enumerate(names):
        for level, box in zip(levels, boxes):
            low, high, *_ = box[j]
            yield name, level, low, high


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
        return rounded(value, _DIGITS_OF_A_DOUBLE)
    return repr(float(nearest)).removesuffix(".0")


def _as_double(name: str, value: Expr) -> float:
    decimal = decimal_text(value) or "nan"
    double = float(decimal)
    if double in (0, math.inf, -math.inf) and decimal not in ("0", "inf", "-inf"):
        warn(f"{name}: no float is near {decimal}, so the frame has {double}; use exact=True or to_csv()")
    return double
