"""What the files of solvers hold: named rows and columns with crisp ends. An unknown starts from 0 up."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from math import inf

from ...errors import InputError, warn
from ...fuzzy import Coefficient, FuzzyNumber
from ...fuzzy.number import from_corners
from ...fuzzy.one_sided import AT_LEAST, AT_MOST, opened
from ...notation import plain_number
from ...scalars import as_expr, as_fraction, brief
from ...scalars.constructing.checking import literal
from ..draft import Draft, Objective

NO_INTEGERS = "integer unknowns are not solved for, and never relaxed; remove this to get the relaxation"
NOT_LINEAR = "only linear programs are solved, and none is relaxed; remove this part"
Number = int | Fraction
_NUMBER = r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?"


@dataclass
class ListedRow:
    name: str
    weights: dict[int, Number] = field(default_factory=dict)
    low: Number | float = -inf
    high: Number | float = inf


def read_number(word: str) -> Number:
    """It means its decimals. Fortran writes D for E."""
    if "/" not in word and (number := plain_number(word)) is not None:
        return number
    spelled = word.lower().replace("d", "e")
    if not re.fullmatch(_NUMBER, spelled):
        raise InputError(f"{brief(word)} is not a number; put one in its place")
    return as_fraction(literal(spelled))


def read_end(word: str) -> Number | float:
    """A limit or a bound, where a vast number stands for infinity."""
    if word.lower().lstrip("+-") in ("inf", "infinity"):
        return -inf if word.startswith("-") else inf
    number = read_number(word)
    size = max(number, -number)
    if 10**20 <= size < 10**30:
        warn(f"{word} is read as infinite, as HiGHS reads it; other solvers do so only from 1e30 up")
    return number if size < 10**20 else inf * (1 if number > 0 else -1)


class Listing:
    def __init__(self) -> None:
        self.columns: dict[str, int] = {}
        self.objective, self.rows = ListedRow(""), list[ListedRow]()
        self.constant: Number = 0
        self.is_maximum = False
        self.lows: dict[int, Number | float] = {}
        self.highs: dict[int, Number | float] = {}

    def column(self, name: str) -> int:
        return self.columns.setdefault(name, len(self.columns))

    def _bounds(self) -> Iterator[ListedRow]:
        for name, j in self.columns.items():
            high = self.highs.get(j, inf)
            if high < 0 and j not in self.lows:
                warn(
                    f"{name} has a negative upper bound and no lower one, and is read as free "
                    "below. Other solvers "
                    "keep the lower bound 0, and find no point; give the lower bound"
                )
            yield ListedRow("", {j: 1}, self.lows.get(j, -inf if high < 0 else 0), high)

    def draft(self) -> Draft:
        """A row with two ends gives two. The bounds come last."""
        if not self.columns:
            raise InputError("the program has no unknown; add its columns")
        limit = cache(_limit)
        rows, b, names = [self.objective.weights], [limit(-self.constant, 0)], [""]
        for row in (*self.rows, *self._bounds()):
            if row.low == inf or row.high == -inf:
                raise InputError(f"{row.name or 'a bound'}: no number is beyond infinity; correct its sign")
            ends = [(row.low, 0)] if row.low == row.high else [(row.low, AT_LEAST), (row.high, AT_MOST)]
            for end, sense in ends:
                if not isinstance(end, float):
                    rows.append(row.weights)
                    b.append(limit(end, sense))
                    names.append(row.name)
        nonzero: list[dict[int, Coefficient]] = [{j: a for j, a in row.items() if a} for row in rows]
        objective = Objective(0, self.is_maximum)
        return Draft(nonzero, len(self.columns), b, list(self.columns), names, objective=objective)


def _limit(end: Number, sense: int) -> FuzzyNumber:
    return opened(from_corners([as_expr(end)] * 4), sense)
