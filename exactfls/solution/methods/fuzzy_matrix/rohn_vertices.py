"""Rohn's points as a sequence, in the order of a parallelepiped's corners."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

import sympy as sp
from sympy import Expr

from ....errors import UnboundedError
from ....geometry import RohnPoints, SignVector, Vertices, sign_accord
from ....linalg import Matrix, as_row, solver_for
from ....machinery import costs
from ....machinery.budget import Budget, require_within
from ....machinery.keeping import cached_property
from ....notation import point
from ....scalars import INFINITIES, as_expr, sign
from ....system import as_number
from ...cut import Cut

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


def irrational_rohn_points(cut: Cut) -> Vertices:
    """The same points in the same order, by sign accord on exact formulas. The matrix must be regular."""
    system, size = cut.system, cut.system.shape[0]
    rows = [
        {j: as_number(entry).cut_at(cut.level) for j, entry in system.coefficients(i).items()}
        for i in range(size)
    ]
    if any(ends.has(*INFINITIES) for ends in cut.box):
        raise UnboundedError("b has an unbounded support, so this cut has no vertices; use a level above 0")
    free = [i for i, row in enumerate(rows) if any(low != high for low, high in (*row.values(), cut.box[i]))]
    require_within(
        "work", 2 ** len(free) * 10 * costs.TIDYING * size**3, "the work for vertices that are not rational"
    )
    found = []
    for number in range(1, 2 ** len(free) + 1):
        upper = {i for digit, i in enumerate(reversed(free)) if number >> digit & 1}
        found.append(_point(rows, cut.box, [1 if i in upper else -1 for i in range(size)]))
    return Vertices(dict.fromkeys(found))


def _point(rows: Sequence[dict[int, sp.Tuple]], box: Sequence[sp.Tuple], y: Sequence[int]) -> sp.Tuple:
    right = [high if row_sign > 0 else low for (low, high), row_sign in zip(box, y)]

    def solve(z: SignVector) -> list[Expr]:
        matrix = [
            as_row((j, low if row_sign == z[j] else high) for j, (low, high) in row.items())
            for row, row_sign in zip(rows, y)
        ]
        return solver_for(Matrix(matrix, len(rows))).solve(right)

    def wrong_in(x: list[Expr], z: SignVector) -> list[int]:
        return [j for j, value in enumerate(x) if sign(value) == -z[j]]

    x, _ = sign_accord(solve, wrong_in, (1,) * len(rows))
    return point(x)
