"""All that defines a system, before it is checked. A changed system is made from changed parts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ..errors import located
from ..fuzzy import Coefficient, FuzzyLike, FuzzyNumber, read_coefficient
from ..scalars import Floats, evaluated
from ..tight_bounds.by_levels import place_name
from .arrays import symbols_in
from .folding import NOT_FOLDED, Folding
from .unfolding import with_numbers
from .written import Equation


class SystemParts(NamedTuple):
    """A pickle holds them in this order."""

    rows: Sequence[dict[int, Coefficient]]
    b: Sequence[Coefficient]
    variables: Sequence[sp.Symbol]
    floats: Floats
    has_moved_terms: bool
    written: Sequence[Equation] = ()
    quantities: Sequence[tuple[sp.Symbol, FuzzyNumber]] = ()
    folding: Folding = NOT_FOLDED
    fitted: Sequence[dict[int, Expr]] = ()

    def definition(self) -> tuple[object, ...]:
        """Without the last parts if they are empty, so a plain system keeps the form of the first pickles."""
        plain = self.rows, self.b, self.variables, self.floats, self.has_moved_terms
        written = tuple(equation.definition() for equation in self.written)
        if self.fitted:
            return *plain, written, self.quantities, tuple(self.folding), self.fitted
        if self.folding != NOT_FOLDED:
            return *plain, written, self.quantities, tuple(self.folding)
        if self.quantities:
            return *plain, written, self.quantities
        return (*plain, written) if written else plain

    @classmethod
    def from_definition(cls, definition: Iterable[Any]) -> SystemParts:
        plain = cls(*definition)
        return plain._replace(
            written=list(map(Equation.from_definition, plain.written)), folding=Folding(*plain.folding)
        )

    def entries(self) -> dict[str, Coefficient]:
        """Those of A and b, by the names of their places."""
        width = len(self.variables)
        return {
            place_name(i, j, width): entry
            for i, (row, right) in enumerate(zip(self.rows, self.b))
            for j, entry in (*row.items(), (width, right))
        }

    def mapped(self, change: Callable[[Coefficient, str], Coefficient]) -> SystemParts:
        """``change`` gets each entry with the name of its place."""
        width, in_equations = len(self.variables), lambda entry: change(entry, "the equations")
        return self._replace(
            rows=[
                {j: change(entry, place_name(i, j, width)) for j, entry in row.items()}
                for i, row in enumerate(self.rows)
            ],
            b=[change(entry, place_name(i, width, width)) for i, entry in enumerate(self.b)],
            written=[
                Equation(left.mapped(in_equations), right.mapped(in_equations))
                for left, right in self.written
            ],
        )

    def with_repeats_written_out(self) -> SystemParts:
        """Each fuzzy number that unfolding has made a quantity stands in its places again."""
        numbers = {p: number for p, number in self.quantities if p.name in self.folding.repeated}
        named = [(p, number) for p, number in self.quantities if p not in numbers]
        return self.mapped(lambda entry, _: with_numbers(entry, numbers))._replace(
            quantities=named, fitted=()
        )

    def substituted(self, values: dict[sp.Symbol, Expr], by_place: Mapping[str, FuzzyLike]) -> SystemParts:
        """With values for symbols and for fuzzy entries. A quantity that stands nowhere is dropped."""

        def change(entry: Coefficient, place: str) -> Coefficient:
            with located(place):
                if place in by_place:
                    return read_coefficient(by_place[place], "its value", self.floats)
                if isinstance(entry, FuzzyNumber):
                    return entry.subs(values)
                return evaluated(entry, values) if isinstance(entry, Expr) else entry

        changed = self._replace(written=() if by_place else self.written).mapped(change)
        standing = symbols_in([*changed.b, *(entry for row in changed.rows for entry in row.values())])
        return changed._replace(
            quantities=[(p, number.subs(values)) for p, number in self.quantities if p in standing],
            fitted=[{j: evaluated(entry, values) for j, entry in row.items()} for row in self.fitted],
        )
