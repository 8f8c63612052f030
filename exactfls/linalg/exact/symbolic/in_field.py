"""A matrix of algebraic numbers of modest degree, in their number field. There every zero shows."""

from collections.abc import Sequence
from functools import reduce
from typing import Any, TypeAlias

import sympy as sp
from sympy import Expr
from sympy.polys.matrices import DomainMatrix

from ....machinery.keeping import cached_property
from ....polynomials import generators_in
from ....scalars import algebraic_degree

_LARGEST_FIELD = 16

#: An element of the number field.
Element: TypeAlias = Any


def suits_a_field(formulas: Sequence[Expr]) -> bool:
    degree, generators = algebraic_degree(*formulas), generators_in(formulas)
    # In a field, cos(π/7) would become a polynomial in a primitive element, which nobody would know again.
    has_call = any(generator.is_Function for generator in generators)
    return bool(degree and degree <= _LARGEST_FIELD and generators) and not has_call


class InField:
    def __init__(self, entries: Sequence[Sequence[Expr]]) -> None:
        generators = generators_in(entry for row in entries for entry in row)
        self._field = sp.QQ.algebraic_field(*generators)
        self._known = {generator: self._field.from_sympy(generator) for generator in generators}
        self._rows = [list(map(self._element, row)) for row in entries]
        self.rank, self._minor = self._eliminate()

    def _element(self, value: Expr) -> Element:
        """Part by part, as SymPy would find a minimal polynomial for each whole entry."""
        if value.is_Rational:
            return self._field.convert(sp.QQ(value.p, value.q))
        if value in self._known:
            return self._known[value]
        if value.is_Pow:
            return self._element(value.base) ** int(value.exp)
        return reduce(self._field.add if value.is_Add else self._field.mul, map(self._element, value.args))

    def _eliminate(self) -> tuple[int, Element]:
        """The rank, and the product of the pivots."""
        rest, minor = list(self._rows), self._field.one
        while place := next(((i, j) for i, row in enumerate(rest) for j, x in enumerate(row) if x), None):
            i, j = place
            top = rest.pop(i)
            unit = self._field.quo(self._field.one, top[j])
            factors = [row[j] * unit for row in rest]
            rest = [[a - factor * b for a, b in zip(row, top)] for row, factor in zip(rest, factors)]
            minor *= top[j]
        return len(self._rows) - len(rest), minor

    @cached_property
    def minor(self) -> Expr:
        """A largest minor that is not 0, up to its sign."""
        return self._field.to_sympy(self._minor)

    def inverse(self) -> list[list[Expr]]:
        matrix = DomainMatrix(self._rows, (self.rank, self.rank), self._field)
        return [list(map(self._field.to_sympy, row)) for row in matrix.inv().to_list()]
