"""A program from the arguments of SciPy's ``linprog``, any of whose entries may be fuzzy."""

from collections.abc import Iterator, Sequence
from typing import Any

import sympy as sp

from ...errors import InputError, located
from ...fuzzy import Coefficient, FuzzyNumber, read_coefficient, read_fuzzy
from ...fuzzy.one_sided import AT_LEAST, AT_MOST, opened
from ...python_input import infinity_of, is_container, items, vector_items
from ...scalars import Floats
from ...system import FuzzyLinearSystem, with_directions
from ..draft import Draft, Objective

#: A matrix and its right side.
Block = tuple[Any, Any]
FROM_ZERO_UP = (0, None)


def draft_of_arrays(c: Any, at_most: Block, equal: Block, bounds: Any, floats: Floats = "decimal") -> Draft:
    """The least c·x. The bounds come after the other rows."""
    rows: list[dict[int, Coefficient]] = []
    b: list[FuzzyNumber] = []
    first = None
    for name, (A, right), sense in (("A_ub and b_ub", at_most, AT_MOST), ("A_eq and b_eq", equal, 0)):
        if A is None and right is None:
            continue
        with located(name):
            if A is None or right is None:
                raise InputError("one of the two is missing; give both")
            block = FuzzyLinearSystem(A, right, floats=floats)
            first = first or block
            if block.variables != first.variables or block.folding.imaginary:
                raise InputError("both matrices need real entries, and the same columns in the same order")
            rows += map(block.coefficients, range(block.shape[0]))
            b += with_directions(block.b, [sense] * block.shape[0])
    if first:
        c = first.points.in_order(first.points.by_label(c, "c"), "c", default=0)
    given = items(c, "c") if type(c) in (list, tuple) else vector_items(c, "c")
    width = first.shape[1] if first else len(given)
    if len(given) != width or not given:
        raise InputError(f"c has {len(given)} entries; give {width or 'at least one'}, one for each unknown")
    costs = {j: read_coefficient(cost, f"c[{j}]", floats) for j, cost in enumerate(given)}
    for j, limit in _limits(bounds, width, floats):
        rows.append({j: 1})
        b.append(limit)
    variables = first.variables if first else None
    return Draft(
        [costs, *rows], width, [read_fuzzy(0, "c"), *b], variables, objective=Objective(0, is_maximum=False)
    )


def _limits(bounds: Any, width: int, floats: Floats) -> Iterator[tuple[int, FuzzyNumber]]:
    for j, pair in enumerate(_pairs(FROM_ZERO_UP if bounds is None else bounds, width)):
        for end, sense in zip(pair, (AT_LEAST, AT_MOST)):
            if end is not None and (is_container(end) or infinity_of(end) != -sense * sp.oo):
                yield j, opened(read_fuzzy(end, f"bounds[{j}]", floats), sense)


def _pairs(bounds: Any, width: int) -> Sequence[Sequence[Any]]:
    """One pair may serve all unknowns."""
    given = list(zip(bounds.lb, bounds.ub)) if hasattr(bounds, "lb") else items(bounds, "bounds")
    if not all(is_container(pair) and len(pair) == 2 for pair in given):
        given = [given]
    pairs = [items(pair, "bounds") for pair in given] * (width if len(given) == 1 else 1)
    if len(pairs) != width or any(len(pair) != 2 for pair in pairs):
        raise InputError(f"bounds: give one pair (low, high), or one for each of the {width} unknowns")
    return pairs
