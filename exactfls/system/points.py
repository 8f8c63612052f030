"""Values for the unknowns of a system, in whatever form and shape a user has them."""

from collections.abc import Iterable, Mapping
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from ..errors import InputError
from ..fuzzy import FuzzyLike, FuzzySet, read_coefficient
from ..python_input import (
    UnknownLike,
    are_labels,
    by_label,
    column_labels,
    in_order_of_names,
    index_among,
    is_container,
    is_frame,
    items,
    keyed,
    names_some,
    positions_of,
    read_scalar,
    row_labels,
    rows_by_label,
    unwrapped,
    vector_items,
)
from ..scalars import Floats
from .folding import Folding
from .headings import corner_columns, corners_in_order
from .names import refuse_namesakes


class PointReader:
    def __init__(
        self,
        variables: tuple[sp.Symbol, ...],
        parameters: frozenset[sp.Symbol],
        folding: Folding,
        floats: Floats,
    ) -> None:
        self._variables, self._parameters, self._folding, self._floats = (
            variables,
            parameters,
            folding,
            floats,
        )
        self._positions = {variable.name: k for k, variable in enumerate(variables)}

    def index_of(self, key: UnknownLike) -> int:
        key = unwrapped(key)
        is_named = isinstance(key, (str, sp.Symbol, AppliedUndef)) and str(key) in self._positions
        return self._positions[str(key)] if is_named else index_among(self._variables, key)

    @property
    def _names(self) -> list[sp.Symbol]:
        """Complex unknowns have their own names beside those of their parts."""
        return [*self._variables, *self._folding.names(self._variables)]

    def by_label(self, x: object, place: str) -> Any:
        """A mapping, if one value for each unknown comes with labels."""
        if type(x) in (list, tuple, dict):
            return x
        shape = self._folding.shape
        if shape and shape[1] > 1 and is_frame(x) and getattr(x, "shape", ()) == shape:
            down = positions_of(row_labels(x), None, shape[0], place)
            across, rows = positions_of(column_labels(x), None, shape[1], place), items(x, place)
            return [[rows[i][j] for j in across] for i in down]
        return by_label(x, self._names, place)

    def rows(self, points: object, place: str) -> list[Any]:
        """The points of a list, or of a table with a column for each unknown."""
        return rows_by_label(points, self._names, place) if column_labels(points) else items(points, place)

    def numbers_by_label(self, given: object, place: str) -> Any:
        """A mapping, if one fuzzy number or interval for each unknown comes with labels.

        A table may have a row or a column for each. Its other labels may name the corners.
        """
        down, across = row_labels(given), column_labels(given)
        if isinstance(given, Mapping):
            return {key: corners_in_order(entry, place) for key, entry in given.items()}
        if across is None or len(across) == 1 or getattr(given, "shape", ()) == self._folding.shape:
            given = self.by_label(given, place)
            return [corners_in_order(entry, place) for entry in given] if type(given) is list else given
        rows = items(given, place)
        if names_some(across, self._names) and not names_some(down, self._names):
            rows, down, across = list(zip(*rows)), list(across), down
        order = corner_columns(across, place)
        rows = [[row[j] for j in order or range(len(row))] if len(row) > 1 else row[0] for row in rows]
        return keyed(down, rows, self._names, place) if down and are_labels(down, self._names) else rows

    def in_order(self, x: Any, place: str, default: int | None = None) -> Any:
        """The values of a mapping, in the order of the unknowns. Anything else stays as it is."""
        return (
            in_order_of_names(x, self.index_of, len(self._variables), place, default)
            if isinstance(x, Mapping)
            else x
        )

    def unfolded(self, x: object, place: str) -> Any:
        """One value for each real unknown, in order. They are not read, and not counted."""
        return self.in_order(self._folding.unfolded(self.by_label(x, place), self._variables), place)

    def read(self, x: object, place: str = "x", default: int | None = None) -> list[Expr]:
        """One value for each unknown: in order, or by name from a mapping or from labels."""
        if default is None:
            x = self.unfolded(x, place)
        else:
            x = self.in_order(self._folding.flattened(self.by_label(x, place)), place, default)
        count = len(self._variables)
        values = vector_items(x if is_container(x) or count > 1 else [x], place, count)
        exact = [read_scalar(value, f"{place}[{k}]", self._floats) for k, value in enumerate(values)]
        if self._parameters:
            refuse_namesakes(self._parameters.union(*(value.free_symbols for value in exact)))
        return exact

    def folded(self, vector: Iterable[FuzzyLike | FuzzySet]) -> Any:
        count = len(self._variables)
        vector = self.in_order(self.numbers_by_label(vector, "the vector"), "the vector")
        values = vector_items(vector, "the vector") if count > 1 else items(vector, "the vector")
        if len(values) != count:
            raise InputError(f"the vector has {len(values)} entries; give {count}, one for each unknown")
        return self._folding.folded(
            [
                x if isinstance(x, FuzzySet) else read_coefficient(x, f"vector[{k}]", self._floats)
                for k, x in enumerate(values)
            ]
        )
