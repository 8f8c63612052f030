"""The blocks of a system: groups of rows that share no unknown, and no quantity that matters.

The solution set is the product of those of the blocks. Quantities tie blocks together, but a block that has
one solution for all their values rules none of them out. So the range of an unknown needs only its own block.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import TypeVar

import sympy as sp
from sympy import Expr, S

from ...errors import FLSError, InputError, LimitError
from ...fuzzy import Coefficient, FuzzyNumber
from ...linalg import Matrix, blocks_of
from ...machinery.keeping import cached_property
from ...system import FuzzyLinearSystem, QuantitiesLike, as_number, symbols_in
from ...system.inequalities import with_quantities_in_place
from ...tight_bounds.by_levels.model import place_name
from ..method import Method, MethodFor
from ..shared.crisp import is_nonsingular

Item = TypeVar("Item")


def _rows_by_unknowns(system: FuzzyLinearSystem) -> list[list[int]]:
    pattern = [
        row | dict.fromkeys(system.fuzzy_rows.get(i, ()), 1) for i, row in enumerate(system.matrix.rows)
    ]
    return sorted(map(sorted, blocks_of(Matrix(pattern, system.shape[1]))))


def falls_apart(system: FuzzyLinearSystem) -> bool:
    """Parameters and a fit are about the system as a whole."""
    return not (system.parameters or system.origin.fitted) and len(_rows_by_unknowns(system)) > 1


class Block:
    """Some rows and their unknowns.

    If it lacks either, it gets a row 0 = 0 or an unknown that is not used.
    """

    def __init__(
        self, whole: FuzzyLinearSystem, rows: Sequence[int], columns: Sequence[int], solve: MethodFor
    ) -> None:
        self.rows, self.columns, self._whole, self._solve = rows, columns, whole, solve
        position = {j: k for k, j in enumerate(columns)}
        self._coefficients = [{position[j]: a for j, a in whole.coefficients(i).items()} for i in rows] or [
            {}
        ]
        self._b = [whole.b[i] for i in rows] or [as_number(0)]

    @cached_property
    def places(self) -> Counter[sp.Symbol]:
        """In how many entries each of its quantities stands."""
        if not self._whole.quantities:
            return Counter()
        entries = [*self._b, *(entry for row in self._coefficients for entry in row.values())]
        return Counter(symbol for entry in entries for symbol in symbols_in([entry]))

    @cached_property
    def _quantities(self) -> dict[sp.Symbol, FuzzyNumber]:
        return {symbol: number for symbol, number in self._whole.quantities.items() if symbol in self.places}

    def _solved(
        self, rows: Sequence[dict[int, Coefficient]], b: Sequence[FuzzyNumber], quantities: QuantitiesLike
    ) -> Method:
        unknowns = [self._whole.variables[j] for j in self.columns] or self._whole.variables[:1]
        matrix = Matrix(rows, len(unknowns))
        return self._solve(FuzzyLinearSystem(matrix, b, variables=unknowns, quantities=quantities))

    @cached_property
    def with_quantities(self) -> Method:
        return self._solved(self._coefficients, self._b, self._quantities)

    @cached_property
    def method(self) -> Method:
        """Quantities that each stand once here are plain fuzzy entries, which have quicker methods."""
        if set(self.places.values()) == {1}:
            with suppress(InputError):  # An entry is not linear in them.
                return self._solved(
                    *with_quantities_in_place(self._coefficients, self._b, self._quantities), {}
                )
        return self.with_quantities

    @property
    def is_regular(self) -> bool:
        """Whether it is proved to have one solution for all values in the supports."""
        with suppress(FLSError):
            method = self.method
            return is_nonsingular(method.system, method.solver) and (
                method.has_inverse or method.is_bounded()
            )
        return False

    def own(self, weights: Sequence[Expr]) -> list[Expr]:
        return [weights[j] for j in self.columns] or [S.Zero]

    @property
    def names(self) -> dict[str, str]:
        """What its fuzzy entries are called in the whole system."""
        width, whole_width = len(self.columns), self._whole.shape[1]
        return {
            place_name(k, m, width): place_name(i, j, whole_width)
            for k, i in enumerate(self.rows)
            for m, j in enumerate([*self.columns, whole_width])
        }


def groups_of_blocks(system: FuzzyLinearSystem, solve: MethodFor) -> list[list[Block]]:
    """The blocks of one group share quantities. Unless all of them are regular, they stay one block."""

    def block_of(rows: Sequence[int]) -> Block:
        return Block(system, rows, sorted(set().union(*map(system.coefficients, rows))), solve)

    blocks, position = (
        list(map(block_of, _rows_by_unknowns(system))),
        {p: k for k, p in enumerate(system.quantities)},
    )
    ties = Matrix(({position[symbol]: 1 for symbol in block.places} for block in blocks), len(position))
    groups = []
    for members in sorted(map(sorted, blocks_of(ties))):
        group = [blocks[k] for k in members]
        if len(group) > 1 and not all(block.is_regular for block in group):
            group = [block_of(sorted(i for block in group for i in block.rows))]
        groups.append(group)
    if unused := sorted(set(range(system.shape[1])).difference(*(block.columns for block in blocks))):
        groups.append([Block(system, [], unused, solve)])
    return groups


def gathered(blocks: Sequence[Block], values: Iterable[Sequence[Item]]) -> list[Item]:
    """Something for each unknown of each block, in the order of the whole system."""
    by_unknown = {j: value for block, own in zip(blocks, values) for j, value in zip(block.columns, own)}
    return [by_unknown[j] for j in sorted(by_unknown)]


def or_whole(by_blocks: Callable[[], Item], by_whole: Callable[[], Item]) -> Item:
    """Where a block refuses, the whole system answers, or refuses with the places that the user knows."""
    try:
        return by_blocks()
    except LimitError:
        raise
    except FLSError:
        return by_whole()
