"""A table's cells under their headings, and reading one of them."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import zip_longest

import sympy as sp

from ...errors import FLSError, InputError, located, warn
from ...fuzzy import (
    Coefficient,
    FuzzyNumber,
    direction_of,
    is_fuzzy_text,
    is_sense,
    opened,
    read_coefficient,
    read_fuzzy,
    sense_and_limit,
)
from ...notation import is_symbol_like, parse_formula, spelling
from ...python_input import read_scalar
from ...scalars import as_expr, as_fraction, brief
from ...system import Leftover, is_label_heading
from ...system.headings import REMARKS, SURE_LABELS, TOTALS, RightSide, holds_senses
from ..equations.statements import is_declaration
from .grid import Grid, Row, is_entry, split_at_header
from .spelling import LOST, LostValue, Spelling, is_numeric

_TYPED_DIGITS = 15
_MOST_LOOKED_AT = 2000
_SMALL_DENOMINATOR = 1000
_SIGN_IN_BRACKETS = re.compile(r"[(\[].*[<>≤≥⩽⩾]")
_YEAR = re.compile("20[0-9]{2}")
NO_HEADER = (
    "a table needs a header with lower, peak, upper (or b), or else n rows of n + 3 numbers; "
    "for a matrix alone, give its right-hand side with rhs= or --rhs; and equations need '='"
)


def names_in(cell: str) -> set[str] | None:
    """None unless the grammar reads the cell."""
    try:
        return {spelling(symbol.name) for symbol in parse_formula(cell).free_symbols}
    except FLSError:
        return None


def is_formula(cell: str, quantities: Collection[str] = ()) -> bool:
    """Whether a cell reads as mathematics, such as 2a + b, and not as words."""
    names = names_in(cell)
    return names is not None and all(is_symbol_like(name) or name in quantities for name in names)


def _fraction_behind(value: Fraction) -> Fraction | None:
    short = value.limit_denominator(_SMALL_DENOMINATOR)
    return short if 0 < abs(short - value) < min(abs(value) * 5e-15, 1e-10) else None


class TableCells:
    """Every row has one cell for each heading. Without a header, the headings are empty."""

    def __init__(self, grid: Grid, header: Row | None) -> None:
        header, rows = split_at_header(grid, header)
        headings = header.cells if header else None
        if headings and not rows:
            raise InputError("the table has a header but no equations; add one row for each")
        if not rows:
            raise InputError(f"there is no row of numbers; {NO_HEADER}")
        self.conventions = grid.conventions
        self.is_headed = headings is not None
        self.headings = headings or [""] * max(len(row.cells) for row in rows)
        self.width = len(self.headings)
        self._refuse_lost_values([header, *rows] if header else rows)
        for row in rows:
            self._require_fit(row, grid.delimiter)
        self.rows = [Row(line, cells + [""] * (self.width - len(cells))) for line, cells in rows]
        #: The column of senses, if there is one.
        self.sense = self._column_of_senses()
        self._grid, self._header = grid, header
        self._skipped: dict[int, Leftover] = {}
        #: The columns whose cells tell the decimal mark. Labels and remarks are taken out once known.
        self.numeric_columns: Sequence[int] = range(self.width)
        self._spelling = Spelling(self._numeric_cells(), grid.delimiter)
        self._parameters: dict[str, str] = {}
        self._long_decimals: list[tuple[Row, int, Fraction]] = []

    def _numeric_cells(self) -> Iterator[str]:
        """They are gone through only if a number is in doubt, when the labels are known."""
        for cell in (row.cells[j] for row in self.rows for j in self.numeric_columns):
            yield cell if cell[-1:].isdigit() and cell[0].isdigit() else sense_and_limit(cell)[1]

    def _require_fit(self, row: Row, delimiter: str) -> None:
        count = len(row.cells)
        has_lost_a_cell = count < self.width and delimiter == " " and any(map(is_entry, row.cells))
        if count > self.width or has_lost_a_cell:
            raise InputError(
                f"line {row.line}: there are {count} cells under {self.width} headings; "
                f"name and fill every column, and put quotes around a cell that holds {delimiter!r}"
            )
        for cell in row.cells:
            if delimiter and ("\n" in cell or "\r" in cell) and cell.count(delimiter) >= self.width - 1:
                raise InputError(f"line {row.line}: a quote is not closed before the next row; close it")

    def _refuse_lost_values(self, rows: Sequence[Row]) -> None:
        """Wherever one stands, it could have been an equation's or an unknown's."""
        for row in rows:
            if LostValue in set(map(type, row.cells)) and not TOTALS.fullmatch(row.cells[0]):
                for j, (cell, heading) in enumerate(zip_longest(row.cells, self.headings, fillvalue="")):
                    if isinstance(cell, LostValue) and not REMARKS.fullmatch(heading):
                        raise InputError(f"{self.place(row, j)}: {LOST}")

    def _column_of_senses(self) -> int | None:
        """A column has a sense at its top or at its foot, or else its signs are refused as numbers."""
        ends = [row.cells for row in (*self.rows[:3], *self.rows[-2:])]
        likely = sorted({j for cells in ends for j, cell in enumerate(cells) if is_sense(cell)})
        found = [j for j in likely if holds_senses(self.headings[j], self.column(j))]
        if len(found) > 1:
            raise InputError(
                f"columns {found[0] + 1} and {found[1] + 1} both hold senses; keep one, and write two rows "
                "for two limits"
            )
        return found[0] if found else None

    def filled_columns(self) -> list[int]:
        """Without that of the senses."""
        return [j for j in range(self.width) if j != self.sense and (self.headings[j] or any(self.column(j)))]

    def skip(self, row: Row, leftover: Leftover) -> None:
        self.rows.remove(row)
        self._skipped[row.line] = leftover

    def leftovers(self, used: Collection[int | None], doubtful: Collection[int] = ()) -> Iterator[Leftover]:
        """All of the grid but the header, and the columns of our rows that are ``used``."""
        kept = {row.line for row in (*self.rows, self._header) if row}
        advice = "as a title; if it is an equation, move it below a header"
        for line, cells in self._grid.rows:
            if line not in kept:
                texts = [" ".join(cells)] if self._grid.delimiter == " " else cells
                texts = [texts[0], *(text for text in texts[1:] if not _YEAR.fullmatch(text))]
                title = Leftover(f"line {line}: this row", texts, advice, is_declaration(" ".join(cells)))
                yield self._skipped.get(line, title)
        for j in self.filled_columns():
            if j in used and _SIGN_IN_BRACKETS.search(self.headings[j]):
                subject = f"column {j + 1}: the sign in its heading"
                yield Leftover(
                    subject, [self.headings[j]], "as a unit; add a column of senses", is_doubtful=True
                )
            elif j in used and is_label_heading(self.headings[j]) and holds_senses("", self.column(j)):
                yield Leftover(
                    f"column {j + 1}", self.column(j), "as labels; if it holds senses, call it sense"
                )
            elif j in doubtful or not (j in used or SURE_LABELS.fullmatch(self.headings[j])):
                name = f"column {j + 1} ({self.headings[j]})" if self.headings[j] else f"column {j + 1}"
                advice = "as remarks; if it is an unknown's, rename it"
                yield Leftover(name, [self.headings[j], *self.column(j)], advice, j in doubtful)

    def is_formula(self, cell: str) -> bool:
        """A word counts if it is given as a quantity."""
        return is_formula(cell, self.conventions.given_quantities)

    def is_value(self, cell: str) -> bool:
        """Whether a cell could be a coefficient or a right-hand side."""
        return is_entry(cell) or self.is_formula(cell) or is_fuzzy_text(cell)

    def column(self, j: int) -> list[str]:
        return [row.cells[j] for row in self.rows]

    def place(self, row: Row, j: int) -> str:
        place = f"line {row.line}, cell {j + 1}"
        return f"{place} ({self.headings[j]})" if j < self.width and self.headings[j] else place

    def _value(self, row: Row, j: int, cell: str, read: Callable[[str, str], Coefficient]) -> Coefficient:
        """One cell. A name in it is a parameter if it looks like mathematics, and a word is refused."""
        try:
            if (number := self._spelling.plain(cell)) is not None:
                if len(cell) > _TYPED_DIGITS and len(self._long_decimals) < _MOST_LOOKED_AT:
                    self._long_decimals.append((row, j, Fraction(number)))
                return number
            if not cell:
                raise InputError("the right-hand side is empty; fill it in, or remove the row")
            value = read(self._spelling.formula(cell), "the cell")
            if len(cell) > _TYPED_DIGITS and is_numeric(cell) and isinstance(value, sp.Rational):
                self._long_decimals.append((row, j, as_fraction(value)))
            symbols = value.parameters if isinstance(value, FuzzyNumber) else as_expr(value).free_symbols
            for name in sorted(map(str, symbols)):
                if spelling(name) in self.conventions.given_quantities or name == self.conventions.imaginary:
                    continue
                if not is_symbol_like(name):
                    raise InputError(
                        f"{brief(cell)} is not a number; a parameter needs a name such as a or R1"
                    )
                self._parameters.setdefault(name, self.place(row, j))
            return value
        except FLSError as error:
            error.args = (f"{self.place(row, j)}: {str(error).removeprefix('the cell: ')}",)
            raise

    def coefficient(self, row: Row, j: int) -> Coefficient:
        return self._value(row, j, row.cells[j], self._read_coefficient)

    def _read_coefficient(self, text: str, place: str) -> Coefficient:
        return read_coefficient(text, place, conventions=self.conventions)

    def direction(self, row: Row) -> int:
        """That of its cell in the column of senses."""
        if self.sense is None:
            return 0
        with located(self.place(row, self.sense)):
            return direction_of(row.cells[self.sense])

    def right_side(self, row: Row, right: RightSide) -> FuzzyNumber:
        direction, first = self.direction(row), min(right.columns)
        if right.make is None:
            sense, limit = sense_and_limit(row.cells[first])
            value = self._value(row, first, limit, partial(read_fuzzy, conventions=self.conventions))
            with located(self.place(row, first)):
                if sense and self.sense is not None and direction_of(sense) != direction:
                    raise InputError("this sense is not that of the column of senses; remove one")
                return opened(read_fuzzy(value, "the cell"), direction_of(sense) if sense else direction)
        corners = [self._value(row, j, row.cells[j], read_scalar) for j in right.columns]
        with located(f"line {row.line}, cells {first + 1} to {max(right.columns) + 1}"):
            return opened(right.make(*corners), direction)

    def warn_of_assumptions(self) -> None:
        for name, place in self._parameters.items():
            warn(f"{place}: {name} is read as a symbolic parameter")
        self._warn_of_rounded_fractions()
        if self._spelling.assumed:
            warn(f"the comma in {self._spelling.assumed} is read as a thousands separator")

    def _warn_of_rounded_fractions(self) -> None:
        """A spreadsheet keeps only the float nearest to =1/3, or 15 digits of it."""
        found = [
            (row, j, short) for row, j, value in self._long_decimals if (short := _fraction_behind(value))
        ]
        if found:
            (row, j, short), *others = found
            more = f", as with {len(others)} more cells" if others else ""
            warn(
                f"{self.place(row, j)}: {row.cells[j]} is read as this decimal, but seems to be the binary64 "
                f"nearest to {short}{more}; for the exact fraction, format the cell as text and type {short}"
            )
