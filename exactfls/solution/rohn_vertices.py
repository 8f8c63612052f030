"""Rohn's points as a sequence, in the order of a parallelepiped's corners."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Any

import sympy as sp

from ..budget import Budget, require_within
from ..geometry import RohnPoints, Vertices
from ..notation import point
from ..scalars import as_expr
from .cut import Cut

_FOUND_WITHOUT_COUNTING = 64


class RohnVertices(Vertices, kind="RohnVertices"):
    """Each point is found when it is asked for."""

    def __init__(self, cut: Cut, rohn: RohnPoints) -> None:
        self._cut, self._rohn = cut, rohn
        self.is_cheap_to_show = rohn.size <= 6

    def definition(self) -> tuple[object, ...]:
        return (self._cut,)

    @classmethod
    def from_definition(cls, *definition: Cut) -> Vertices:
        (cut,) = definition
        return cut.vertices()

    def _numbered(self, k: int) -> sp.Tuple | None:
        """None if the point repeats one with another number."""
        y = self._rohn.numbered(k + 1)
        x = self._rohn.point(y, Budget("a vertex"))
        return point(map(as_expr, x)) if self._rohn.is_first(y, x) else None

    def __iter__(self) -> Iterator[sp.Tuple]:
        return filter(None, map(self._numbered, range(2 ** len(self._rohn.free))))

    @cached_property
    def size(self) -> int:  # type: ignore[override]
        count: int = 2 ** len(self._rohn.free)
        if not self._rohn.may_repeat:
            return count
        what = "counting points that may repeat (take the first ones by index)"
        require_within("work", count * self._rohn.cost, what)
        return len(self._listed)

    @cached_property
    def _listed(self) -> list[sp.Tuple]:
        return list(iter(self))

    def __getitem__(self, index: Any) -> Any:
        if self._rohn.may_repeat and isinstance(index, int) and 0 <= index < _FOUND_WITHOUT_COUNTING:
            vertex = next(islice(iter(self), index, None), None)
            if vertex is not None:
                return vertex
        return super().__getitem__(index)

    def vertex(self, index: int) -> sp.Tuple:
        return self._listed[index] if self._rohn.may_repeat else self._numbered(index)
