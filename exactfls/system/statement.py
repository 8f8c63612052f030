"""All that defines a system, unchecked. A changed system is made anew from a changed statement."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ..errors import InputError, located
from ..fuzzy import (
    Coefficient,
    FuzzyLike,
    FuzzyNumber,
    is_fuzzy_value,
    read_coefficient,
    read_fuzzy,
    with_numbers,
)
from ..python_input import read_values
from ..scalars import Floats, evaluated
from ..tight_bounds.by_levels import place_name
from ..values import BySymbol
from .arrays import symbols_in
from .folding import NOT_FOLDED, Folding
from .origin import Origin
from .quantities import QuantitiesLike
from .written import Equation


class Statement(NamedTuple):
    rows: Sequence[dict[int, Coefficient]]
    b: Sequence[Coefficient]
    variables: Sequence[sp.Symbol]
    floats: Floats
    quantities: Mapping[sp.Symbol, FuzzyNumber]
    origin: Origin

    def definition(self) -> tuple[object, ...]:
        """Without the last parts if they are empty, so a plain system keeps the form of the first pickles."""
        has_moved_terms, equations, folding, fitted, _ = self.origin
        plain = self.rows, self.b, self.variables, self.floats, has_moved_terms
        written, quantities = tuple(one.definition() for one in equations), tuple(self.quantities.items())
        if fitted:
            return *plain, written, quantities, tuple(folding), fitted
        if folding != NOT_FOLDED:
            return *plain, written, quantities, tuple(folding)
        if quantities:
            return *plain, written, quantities
        return (*plain, written) if written else plain

    @classmethod
    def from_definition(cls, definition: Sequence[Any]) -> Statement:
        rows, b, variables, floats, has_moved_terms, *later = definition
        written, quantities, folding, fitted = (*later, (), (), (), ())[:4]
        equations = list(map(Equation.from_definition, written))
        origin = Origin(has_moved_terms, equations, Folding(*folding), fitted)
        return cls(rows, b, variables, floats, dict(quantities), origin)

    def with_repeats_written_out(self) -> Statement:
        """Each fuzzy number that unfolding has made a quantity stands in its places again."""
        numbers = {p: u for p, u in self.quantities.items() if p.name in self.origin.folding.repeated}
        named = {p: u for p, u in self.quantities.items() if p not in numbers}
        plain = self._replace(quantities=named, origin=self.origin._replace(fitted=()))
        return plain.mapped(lambda entry, _: with_numbers(entry, numbers, "an entry"))

    def with_values(self, values: QuantitiesLike, parameters: frozenset[sp.Symbol]) -> Statement:
        """What ``subs`` takes: crisp values, fuzzy numbers that make quantities, and values by place."""
        symbols = BySymbol((symbol, symbol) for symbol in parameters.union(self.quantities))
        crisp: dict[sp.Symbol, Any] = {}
        quantities, by_place = dict(self.quantities), {}
        for key, value in dict(values).items():
            if key not in symbols:
                by_place[str(key)] = value
            elif is_fuzzy_value(value):
                quantities[symbols[key]] = read_fuzzy(value, f"the value of {key}", self.floats)
            else:
                crisp[symbols[key]] = value
                quantities.pop(symbols[key], None)
        exact, entries = read_values(crisp, frozenset(symbols)), self._entries() if by_place else {}
        for place in by_place:
            entry = entries.get(place)
            if not isinstance(entry, FuzzyNumber) or entry.is_crisp:
                raise InputError(f"{place} is not a parameter; choose from {sorted(map(str, symbols))}")
        return self._replace(quantities=quantities).substituted(exact, by_place)

    def renamed(self, symbols: dict[sp.Symbol, sp.Symbol]) -> Statement:
        quantities = {symbols[symbol]: number for symbol, number in self.quantities.items()}
        return self._replace(quantities=quantities).substituted(symbols, {})

    def _entries(self) -> dict[str, Coefficient]:
        """Those of A and b, by the names of their places."""
        width = len(self.variables)
        return {
            place_name(i, j, width): entry
            for i, (row, right) in enumerate(zip(self.rows, self.b))
            for j, entry in (*row.items(), (width, right))
        }

    def mapped(self, change: Callable[[Coefficient, str], Coefficient]) -> Statement:
        """``change`` gets each entry with the name of its place."""
        width, in_equations = len(self.variables), lambda entry: change(entry, "the equations")
        written = [Equation(*(side.mapped(in_equations) for side in both)) for both in self.origin.written]
        return self._replace(
            rows=[
                {j: change(entry, place_name(i, j, width)) for j, entry in row.items()}
                for i, row in enumerate(self.rows)
            ],
            b=[change(entry, place_name(i, width, width)) for i, entry in enumerate(self.b)],
            origin=self.origin._replace(written=written),
        )

    def substituted(self, values: dict[sp.Symbol, Expr], by_place: Mapping[str, FuzzyLike]) -> Statement:
        """With values for symbols and for fuzzy entries. A quantity that stands nowhere is dropped."""

        def change(entry: Coefficient, place: str) -> Coefficient:
            with located(place):
                if place in by_place:
                    return read_coefficient(by_place[place], "its value", self.floats)
                if isinstance(entry, FuzzyNumber):
                    return entry.subs({x: values[x] for x in entry.parameters if x in values})
                return evaluated(entry, values) if isinstance(entry, Expr) else entry

        origin = self.origin._replace(written=()) if by_place else self.origin
        changed = self._replace(origin=origin).mapped(change)
        standing = symbols_in([*changed.b, *(entry for row in changed.rows for entry in row.values())])
        fitted = [{j: evaluated(entry, values) for j, entry in row.items()} for row in origin.fitted]
        return changed._replace(
            quantities={p: number.subs(values) for p, number in self.quantities.items() if p in standing},
            origin=changed.origin._replace(fitted=() if by_place else fitted),
        )
