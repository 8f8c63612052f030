"""An inequality is a row whose right side is open on one side. What cannot take one refuses it here."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any, NoReturn

import sympy as sp
from sympy import Expr

from ..errors import InputError
from ..fuzzy import Coefficient, FuzzyNumber, limit_and_direction, opened, read_fuzzy, with_numbers
from ..python_input import is_complex
from ..scalars import evaluated
from .arrays import symbols_in
from .written import as_number

Rows = Sequence[dict[int, Coefficient]]
NOT_ORDERED = "complex numbers have no order, so they take no inequality; write equations for their two parts"


def refuse_inequalities(b: Sequence[FuzzyNumber], what: str, mend: str = "use solve, or remove it") -> None:
    for i, number in enumerate(b):
        if number.is_one_sided:
            raise InputError(f"{what} takes equations only, and row {i + 1} is an inequality; {mend}")


def with_quantities_in_place(
    rows: Rows, b: Sequence[FuzzyNumber], quantities: Mapping[sp.Symbol, FuzzyNumber]
) -> tuple[Rows, list[FuzzyNumber]]:
    """Beside inequalities, a quantity must be crisp, or stand once as a fuzzy entry could."""
    crisp = {symbol: number.crisp for symbol, number in quantities.items() if number.is_crisp}
    fuzzy = {symbol: number for symbol, number in quantities.items() if symbol not in crisp}
    entries = [*b, *(entry for row in rows for entry in row.values())]
    places = Counter(symbol for entry in entries for symbol in symbols_in([entry]) if symbol in fuzzy)
    for symbol, count in places.items():
        if count > 1:
            _refuse(f"{symbol} stands in {count} entries")

    def placed(entry: Coefficient) -> Coefficient:
        if not symbols_in([entry]):
            return entry
        entry = evaluated(entry, crisp) if isinstance(entry, Expr) else as_number(entry).subs(crisp)
        try:
            return with_numbers(entry, fuzzy, "an entry")
        except InputError:
            names = sorted(map(str, symbols_in([entry]).intersection(fuzzy)))
            _refuse(f"an entry is not linear in {', '.join(names)}")

    right = [opened(as_number(placed(limit)), direction) for limit, direction in map(limit_and_direction, b)]
    return [{j: placed(entry) for j, entry in row.items()} for row in rows], right


def _refuse(reason: str) -> NoReturn:
    raise InputError(
        f"inequalities cannot be solved together with shared quantities, and {reason}; "
        "write a fuzzy number in each entry, or remove the inequalities"
    )


def with_directions(b: Sequence[Any], directions: Sequence[int]) -> list[FuzzyNumber]:
    """An entry that is open already must be so on the same side."""
    if any(map(is_complex, b)):
        raise InputError(NOT_ORDERED)
    found = []
    for i, (entry, direction) in enumerate(zip(b, directions)):
        limit, own = limit_and_direction(read_fuzzy(entry, f"b[{i}]"))
        if own and own != direction:
            raise InputError(f"b[{i}] is open on a side that does not fit the sense of its row; remove one")
        found.append(opened(limit, direction))
    return found
