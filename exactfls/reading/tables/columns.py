"""What each column of a table holds: labels, remarks, or the coefficients of an unknown."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ...errors import InputError, warn
from ...fuzzy import is_fuzzy_text
from ...notation import is_symbol_like
from ...system import is_label_heading
from ...system.headings import LIKELY_LABELS, REMARKS, SURE_LABELS
from .cells import TableCells, is_formula, names_in
from .grid import is_entry
from .rows import drop_units_and_totals
from .spelling import are_codes

# Headings of labels that an unknown may have too.
_DOUBTFUL_LABELS = re.compile(r"name|number|index|industry|branch|eq\w*(?<!uation)", re.IGNORECASE)
_OPERATOR = re.compile(r"[+*/^]")


class Columns(NamedTuple):
    label: int | None
    unknowns: list[int]
    #: Those that are taken for remarks, though they could be an unknown's.
    doubtful: list[int]


def find_columns(table: TableCells, right: Sequence[int], has_labels: bool | None) -> Columns:
    """Sort the columns beside the right-hand side. ``has_labels`` is what the user says of the first."""
    headings = table.headings
    left = [j for j in table.filled_columns() if j not in right]
    label = next((j for j in left[1:] if SURE_LABELS.fullmatch(headings[j])), None)
    drop_units_and_totals(table, min(left, default=0) if label is None else label, right)
    behind = {j for j in left if right and j > min(right)}
    first_is_remarks = (
        bool(left)
        and REMARKS.fullmatch(headings[left[0]])
        and has_labels is None
        and not are_word_labels(table.column(left[0]))
    )
    remarks = [
        j
        for j in (left if first_is_remarks else left[1:])
        if j != label and _holds_remarks(table, j, is_behind=j in behind)
    ]
    left = [j for j in left if j not in remarks and j != label]
    if left and (_FirstColumn(table, left).holds_labels() if has_labels is None else has_labels):
        label = left.pop(0)
    if left and left[0] not in behind:
        _refuse_strays(table, [j for j in left if j in behind], is_square=len(left) == len(table.rows))
    if label is None:
        label = next((j for j in remarks if is_label_heading(headings[j])), None)
    unsure = [j for j in remarks if j != label or len(left) < len(table.rows)]
    return Columns(label, left, [j for j in unsure if _could_be_an_unknown(table, j, len(left))])


def _refuse_strays(table: TableCells, behind: Sequence[int], is_square: bool) -> None:
    """Unknowns on both sides of the right-hand side are believed only if they make the system square."""
    for j in behind:
        if not is_square or is_label_heading(table.headings[j]):
            raise InputError(
                f"column {j + 1} ({table.headings[j]}) holds numbers, but stands apart from the other "
                "unknowns; move it beside them, or remove it"
            )


def _holds_remarks(table: TableCells, j: int, is_behind: bool) -> bool:
    """By a heading such as "note", unless it heads values among the unknowns; or else by its prose."""
    heading, cells = table.headings[j], [cell for cell in table.column(j) if cell]
    if REMARKS.fullmatch(heading) or is_label_heading(heading):
        has_number = any(map(is_entry, cells))
        holds_values = has_number and all(map(table.is_value, cells))
        return not holds_values or (is_behind and not is_label_heading(heading))
    is_prose = bool(cells) and not any(map(table.is_value, cells))
    return table.is_headed and is_prose and (is_behind or not is_symbol_like(heading))


def _could_be_an_unknown(table: TableCells, j: int, unknowns: int) -> bool:
    """Values or formulas could be an unknown's. So could single words, if an unknown is lacking."""
    heading, cells = table.headings[j], [cell for cell in table.column(j) if cell]
    is_announced = REMARKS.fullmatch(heading) or is_label_heading(heading)
    are_names = not any(" " in cell or names_in(cell) is None for cell in cells)
    is_lacking = unknowns < len(table.rows) and are_names and not is_announced
    are_values = all(map(table.is_value, cells)) and not SURE_LABELS.fullmatch(heading)
    has_formula = not is_announced and any(_OPERATOR.search(cell) and names_in(cell) for cell in cells)
    return bool(heading and cells) and (is_lacking or are_values or has_formula)


def are_word_labels(cells: Sequence[str]) -> bool:
    """Whether the cells are all different, and each is a word or a name, and no number."""
    are_words = all(
        cell and not is_entry(cell) and (cell.isalnum() or not is_formula(cell)) for cell in cells
    )
    return are_words and len(set(cells)) == len(cells) and not any(map(is_fuzzy_text, cells))


def count_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …."""
    return len(cells) > 1 and any(cells == [str(k + first) for k in range(len(cells))] for first in (0, 1))


class _FirstColumn:
    """Whether the first of some columns holds labels. Each rule answers for one kind of heading."""

    def __init__(self, table: TableCells, columns: Sequence[int]) -> None:
        j = columns[0]
        self._is_headed, self._heading, self._cells = table.is_headed, table.headings[j], table.column(j)
        self._has_other_labels = any(map(SURE_LABELS.fullmatch, table.headings))
        self._is_formula = table.is_formula
        self._are_quantities = any(
            (names_in(cell) or set()) & table.conventions.given_quantities for cell in self._cells
        )
        self._is_square_with_it = len(columns) == len(table.rows)
        self._is_square_without_it = len(columns) == len(table.rows) + 1
        self._has_numbers = any(map(is_entry, self._cells))
        self._are_distinct = len(set(self._cells)) == len(self._cells)
        self._doubt = (
            f"column {j + 1} ({self._heading}) could hold labels or coefficients; set labels= or --labels"
        )

    def holds_labels(self) -> bool:
        if not self._is_headed:
            return self._without_a_header()
        if SURE_LABELS.fullmatch(self._heading):
            return True
        if not self._heading:
            return self._under_an_empty_heading()
        if self._has_numbers and LIKELY_LABELS.fullmatch(self._heading):
            return self._numbers_under_a_word_for_labels()
        if self._has_numbers or self._are_quantities or not any(self._cells):
            return self._numbers_under_a_name()
        if is_symbol_like(self._heading):
            return self._words_under_a_letter()
        return self._words_under_a_word()

    def _without_a_header(self) -> bool:
        """Words are labels. Letters such as a, b may be parameters, unless they are a column too many."""
        if self._are_quantities or not are_word_labels(self._cells):
            return are_codes(self._cells) and self._is_square_without_it
        return self._is_square_without_it or not any(map(is_formula, self._cells))

    def _under_an_empty_heading(self) -> bool:
        """As pandas writes an index; unless it is an unknown that lost its name, which is refused later."""
        return not self._has_numbers or not self._is_square_with_it or count_up(self._cells)

    def _numbers_under_a_word_for_labels(self) -> bool:
        """Distinct codes under "sector" are labels. Under "index", the shape must speak for that too."""
        shape_agrees = self._is_square_without_it or (not self._is_square_with_it and count_up(self._cells))
        is_sure = shape_agrees or not _DOUBTFUL_LABELS.fullmatch(self._heading)
        are_quantities = any(cell.startswith(("-", "−")) or "/" in cell for cell in self._cells)
        if not is_sure or not self._are_distinct or are_quantities:
            raise InputError(self._doubt)
        return True

    def _numbers_under_a_name(self) -> bool:
        """These are coefficients. If they look like codes and are a column too many, there is a warning."""
        are_whole = self._are_distinct and all(map(str.isdigit, self._cells))
        look_like_labels = count_up(self._cells) or (are_whole and not is_symbol_like(self._heading))
        if look_like_labels and self._is_square_without_it and not self._heading.lower().startswith("x"):
            warn(f"{self._doubt}. It is read as coefficients")
        return False

    def _words_under_a_letter(self) -> bool:
        """Under x, words are labels only if they are a column too many."""
        return self._is_square_without_it and not any(self._is_formula(cell) for cell in self._cells if cell)

    def _words_under_a_word(self) -> bool:
        """These are labels. Under "price", though, a and b could be coefficients as well."""
        could_be_coefficients = all(is_formula(cell) for cell in self._cells if cell)
        if could_be_coefficients and not LIKELY_LABELS.fullmatch(self._heading):
            could_be_labels = self._are_distinct and all(map(is_symbol_like, self._cells))
            if self._is_square_with_it and (self._has_other_labels or not could_be_labels):
                return False
            if not could_be_labels:
                raise InputError(self._doubt)
            if not self._is_square_without_it:
                warn(f"{self._doubt}. It is read as labels")
        return True
