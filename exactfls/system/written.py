"""Equations as they are written.

The solution set does not change when a term crosses '=', or when 2x − x is written as x. Fuzzy arithmetic
does: there x − x is not 0. So a system keeps such equations beside its A and b.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from ..fuzzy import Coefficient, FuzzyNumber, from_corners
from ..scalars import as_expr, possible_signs


class WrittenTerm(NamedTuple):
    coefficient: Coefficient
    #: The position of its unknown.
    column: int


class WrittenSide(NamedTuple):
    terms: tuple[WrittenTerm, ...]
    constant: FuzzyNumber

    def mapped(self, change: Callable[[Coefficient], Coefficient]) -> "WrittenSide":
        terms = tuple(WrittenTerm(change(coefficient), column) for coefficient, column in self.terms)
        return WrittenSide(terms, as_number(change(self.constant)))

    @property
    def cancels_itself(self) -> bool:
        """Whether an unknown stands in several terms that surely have both signs, as in 2x − x."""
        by_column = defaultdict(list)
        for coefficient, column in self.terms:
            by_column[column].append(coefficient)
        for coefficients in by_column.values():
            if len(coefficients) > 1:
                signs = [possible_signs(end) for entry in coefficients for end in as_number(entry).support]
                if {1} in signs and {-1} in signs:
                    return True
        return False


class Equation(NamedTuple):
    left: WrittenSide
    right: WrittenSide

    @property
    def is_dual(self) -> bool:
        """Whether an unknown stands on the right, or a fuzzy constant on the left."""
        return bool(self.right.terms) or not self.left.constant.is_crisp

    def signed_terms(self) -> Iterator[tuple[int, WrittenTerm]]:
        """Each term with 1 if it stands on the left, and −1 if on the right."""
        for sign, side in ((1, self.left), (-1, self.right)):
            for term in side.terms:
                yield sign, term

    def gathered(self) -> tuple[dict[int, FuzzyNumber], FuzzyNumber]:
        """The row of A and the entry of b, with the unknowns moved left and the constants right."""
        row: dict[int, FuzzyNumber] = {}
        for sign, (coefficient, column) in self.signed_terms():
            row[column] = sign * as_number(coefficient) + row.get(column, 0)
        return row, self.right.constant - self.left.constant

    def definition(self) -> tuple[object, ...]:
        return tuple((tuple(map(tuple, side.terms)), side.constant) for side in self)

    @staticmethod
    def from_definition(sides: Any) -> "Equation":
        left, right = (WrittenSide(tuple(map(WrittenTerm._make, terms)), number) for terms, number in sides)
        return Equation(left, right)


def as_number(entry: Coefficient) -> FuzzyNumber:
    return entry if isinstance(entry, FuzzyNumber) else from_corners([as_expr(entry)] * 4)


def plain_equation(row: Mapping[int, Coefficient], right: FuzzyNumber) -> Equation:
    terms = tuple(WrittenTerm(coefficient, column) for column, coefficient in row.items())
    return Equation(WrittenSide(terms, as_number(0)), WrittenSide((), right))
