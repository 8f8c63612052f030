"""The matrices that come beside the text of an equation, as Python values."""

from typing import Any

from ...errors import InputError
from ...fuzzy import Coefficient, FuzzyComplex, read_coefficient
from ...python_input import is_complex, is_container, items, real_and_imaginary, unwrapped
from ...scalars import Floats
from ..draft import Draft


def read_given_matrix(name: str, value: Any, floats: Floats) -> Draft:
    """A list without rows is a column."""
    rows = [items(row, name) if is_container(row) else [row] for row in items(unwrapped(value), name)]
    if not rows or not rows[0] or any(len(row) != len(rows[0]) for row in rows):
        raise InputError(
            f"{name}: the rows must be equally long, and not empty; in a column, put each entry in a list"
        )
    entries = [
        {j: _entry(x, f"{name}[{i}][{j}]", floats) for j, x in enumerate(row)} for i, row in enumerate(rows)
    ]
    return Draft(entries, len(rows[0]))


def _entry(value: object, place: str, floats: Floats) -> Coefficient | FuzzyComplex:
    if not is_complex(value):
        return read_coefficient(value, place, floats)
    return FuzzyComplex(*(read_coefficient(part, place, floats) for part in real_and_imaginary(value)))
