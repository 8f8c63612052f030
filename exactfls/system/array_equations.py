"""A and b as equations to unfold, for entries that are complex or that hold named formulas."""

from collections.abc import Iterator
from typing import Any

import sympy as sp

from ..errors import InputError
from ..fuzzy import FuzzyNumber
from ..notation import UNITS
from ..python_input import is_container, items
from ..scalars import Floats
from .arrays import given_rows
from .folding import Folding, entry_names
from .names import NamesLike, read_variables
from .unfolding import Folded, LinearSide, right_with_placeholder, with_placeholder


def lasting(given: Any) -> Any:
    """The same with lists for iterators, as complex entries are found only by a first reading."""
    if isinstance(given, (Iterator, list, tuple)):
        return [list(row) if isinstance(row, Iterator) else row for row in given]
    return given


def array_equations(A: Any, b: Any, variables: NamesLike | None, floats: Floats, is_complex: bool) -> Folded:
    """Complex unknowns are z1, z2, …, unless they are named."""
    (rows, width), right = given_rows(A, floats), items(b, "b")
    if len(right) != len(rows):
        raise InputError(f"b has {len(right)} entries but A has {len(rows)} rows; give one for each equation")
    numbers: dict[sp.Symbol, FuzzyNumber] = {}
    names, equations, directions = entry_names("A", len(rows), width), [], {}
    for i, (row, side) in enumerate(zip(rows, right)):
        terms = [
            (with_placeholder(x, names[i * width + j], f"A[{i}][{j}]", floats, numbers), j)
            for j, x in row.items()
        ]
        parts = items(side, f"b[{i}]") if is_container(side) else [side]
        constant, directions[i] = right_with_placeholder(
            parts[0] if len(parts) == 1 else parts, i, floats, numbers
        )
        equations.append((LinearSide(terms), LinearSide(constant=constant)))
    folding = Folding(UNITS[0] if is_complex else "")
    folded = Folded(equations, (), numbers, folding, directions=directions)
    parameters, stem = folded.symbols.difference(numbers), "z" if is_complex else "x"
    return folded._replace(variables=read_variables(variables, width, parameters, stem))
