"""The matrices that come beside the text of an equation, as Python values."""

from typing import Any

from ...errors import InputError, located
from ...fuzzy import Coefficient, FuzzyComplex, read_coefficient
from ...python_input import (
    column_labels,
    is_complex,
    is_container,
    items,
    real_and_imaginary,
    row_labels,
    unwrapped,
)
from ...scalars import Floats
from ...system import read_right_side, right_side
from ..draft import Draft


def read_given_matrix(name: str, value: Any, floats: Floats) -> Draft:
    """A list without rows is a column. So is a frame whose headings name the corners of fuzzy numbers."""
    given, down, across = items(unwrapped(value), name), row_labels(value), column_labels(value)
    if across and (found := right_side(list(map(str, across)))) and found.is_worded:
        with located(name):
            return Draft([{0: number} for number in read_right_side(value, None, floats)], 1, labels=down)
    rows = [items(row, name) if is_container(row) else [row] for row in given]
    if not rows or not rows[0] or any(len(row) != len(rows[0]) for row in rows):
        raise InputError(
            f"{name}: the rows must be equally long, and not empty; in a column, put each entry in a list"
        )
    entries = [
        {j: _entry(x, f"{name}[{i}][{j}]", floats) for j, x in enumerate(row)} for i, row in enumerate(rows)
    ]
    has_tuples = type(value) is list and all(type(row) is tuple for row in given)
    return Draft(entries, len(rows[0]), variables=across, labels=down, has_tuples=has_tuples)


def _entry(value: object, place: str, floats: Floats) -> Coefficient | FuzzyComplex:
    if not is_complex(value):
        return read_coefficient(value, place, floats)
    return FuzzyComplex(*(read_coefficient(part, place, floats) for part in real_and_imaginary(value)))
