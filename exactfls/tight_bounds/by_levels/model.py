"""A system as crisp formulas in independent fuzzy numbers. A fuzzy entry is a quantity that stands once."""

from collections.abc import Mapping, Sequence

import sympy as sp
from sympy import Expr

from ...fuzzy import Coefficient, FuzzyNumber
from ...linalg import Entry, EntryRow, as_entry, as_row
from ...machinery.keeping import cached_property
from ...scalars import tidy, with_values
from ...values import BySymbol
from ..in_a_box import Box, Dependence, Goal, QuantityRange, independent_equations


def place_name(i: int, j: int, width: int) -> str:
    """Column ``width`` is b."""
    return f"A[{i}][{j}]" if j < width else f"b[{i}]"


class Model:
    """``augmented`` holds the rows of [A | b]. The named quantities come before the fuzzy entries.

    ``to_search`` may hold a square system that is easier to search. Its first unknowns are those of this one.
    """

    def __init__(
        self,
        augmented: Sequence[Mapping[int, Coefficient]],
        width: int,
        quantities: Mapping[sp.Symbol, FuzzyNumber],
        to_search: Sequence[Mapping[int, Expr]] = (),
    ) -> None:
        self._to_search = to_search
        # Our own symbols are real and have no other assumption, whatever the user's have.
        self._reals = {symbol: sp.Dummy(symbol.name, real=True) for symbol in quantities}
        self.width, self.numbers = width, list(quantities.values())
        self._symbols, self.names = list(self._reals.values()), [symbol.name for symbol in quantities]
        #: For each quantity, what the user knows under its name. A fuzzy entry may have a formula added.
        self._meanings = list(self._symbols)
        self.rows: list[EntryRow] = []
        for i, row in enumerate(augmented):
            entries = {j: self._formula(entry, i, j) for j, entry in row.items()}
            self.rows.append({j: entry for j, entry in entries.items() if entry != 0})
        self.dependence = Dependence(self.rows, self._symbols, self.names)

    def _formula(self, entry: Coefficient, i: int, j: int) -> Entry:
        if not isinstance(entry, FuzzyNumber):
            return with_values(entry, self._reals) if isinstance(entry, Expr) else entry
        if entry.is_crisp:
            return as_entry(with_values(entry.crisp, self._reals))
        symbol = formula = sp.Dummy(real=True)
        if not entry.parameters.isdisjoint(self._reals):
            formula, entry = with_values(entry.crisp, self._reals) + symbol, entry.uncertainty
        self._symbols.append(symbol)
        self.names.append(place_name(i, j, self.width))
        self.numbers.append(entry)
        self._meanings.append(formula)
        return formula

    @cached_property
    def essential(self) -> Dependence:
        """What the search solves: without the surplus equations, if they follow from the others."""
        if self._to_search:
            rows = [
                as_row((j, with_values(x, self._reals)) for j, x in row.items()) for row in self._to_search
            ]
            return Dependence(rows, self._symbols, self.names)
        kept = independent_equations(self.dependence, self.width) if len(self.rows) > self.width else []
        if len(kept) != self.width:
            return self.dependence
        return Dependence([self.rows[i] for i in kept], self._symbols, self.names)

    def goal(self, formula: Expr, unknowns: Sequence[sp.Symbol]) -> Goal:
        """For a formula in the user's symbols."""
        reals = [sp.Dummy(real=True) for _ in unknowns]
        return Goal.of(with_values(formula, self._reals | dict(zip(unknowns, reals))), reals)

    def box(self, level: Expr) -> Box:
        return Box.of(self.essential, [QuantityRange.free(*number.cut_at(level)) for number in self.numbers])

    def by_name(self, values: Sequence[Expr]) -> BySymbol[Expr]:
        """Values for all the quantities, under the user's symbols. A fuzzy entry is named by its place."""
        keys = [*self._reals, *map(sp.Symbol, self.names[len(self._reals) :])]
        at = dict(zip(self._symbols, values))
        return BySymbol((key, tidy(with_values(meaning, at))) for key, meaning in zip(keys, self._meanings))
