"""Values for the unknowns of a system, in whatever form and shape a user has them."""

from collections.abc import Iterable, Mapping
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef

from ..errors import InputError, located
from ..fuzzy import FuzzyLike, FuzzySet, read_coefficient
from ..python_input import (
    UnknownLike,
    index_among,
    is_container,
    is_frame,
    items,
    read_scalar,
    row_labels,
    unwrapped,
    vector_items,
)
from ..scalars import Floats
from .folding import Folding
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

    def read(self, x: object, place: str = "x", default: int | None = None) -> list[Expr]:
        """One value for each unknown, from a sequence, or by name from a mapping or a labelled series."""
        x = self._folding.unfolded(x, self._variables) if default is None else self._folding.flattened(x)
        count, labels = len(self._variables), row_labels(x) or []
        is_named_series = not is_frame(x) and any(isinstance(label, str) for label in labels)
        if is_named_series and len(set(labels)) == len(labels):
            x = dict(zip(labels, items(x, place)))
        if isinstance(x, Mapping):
            with located(place):
                given = {self.index_of(key): value for key, value in x.items()}
            if len(given) < len(x) or (default is None and len(given) < count):
                raise InputError(f"{place}: give each unknown exactly one value")
            x = [given.get(k, default) for k in range(count)]
        values = vector_items(x if is_container(x) or count > 1 else [x], place, count)
        exact = [read_scalar(value, f"{place}[{k}]", self._floats) for k, value in enumerate(values)]
        if self._parameters:
            refuse_namesakes(self._parameters.union(*(value.free_symbols for value in exact)))
        return exact

    def folded(self, vector: Iterable[FuzzyLike | FuzzySet]) -> Any:
        count = len(self._variables)
        values = vector_items(vector, "the vector") if count > 1 else items(vector, "the vector")
        if len(values) != count:
            raise InputError(f"the vector has {len(values)} entries; give {count}, one for each unknown")
        return self._folding.folded(
            [
                x if isinstance(x, FuzzySet) else read_coefficient(x, f"vector[{k}]", self._floats)
                for k, x in enumerate(values)
            ]
        )
