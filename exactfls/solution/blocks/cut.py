"""A cut of a system that falls into blocks: the product of their cuts, or a part of it if they share
quantities.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import prod
from typing import TypeVar, cast

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ...errors import LimitError
from ...geometry import Part, Vertices
from ...linalg import sparse_row
from ...machinery.budget import one_question, require_within
from ...machinery.keeping import cached_property
from ...notation import box_of, point
from ...scalars import End, compare, tidy
from ...tight_bounds.by_levels.enclosure import Proved
from ...tight_bounds.by_levels.target import Target
from ..cut import Cut, Pieces
from ..method import CutShape, Method
from ..shared.crisp import is_nonsingular
from .splitting import Block, gathered, or_whole

Item = TypeVar("Item")


class ProductCut(Cut):
    def __init__(self, method: Method, find_groups: Callable[[], list[list[Block]]], whole: Cut) -> None:
        super().__init__(method, whole.level)
        self._method, self._find_groups, self._whole = method, find_groups, whole

    @cached_property
    def _blocks(self) -> list[Block]:
        return [block for group in self._find_groups() for block in group]

    @cached_property
    def _cuts(self) -> list[Cut]:
        return [block.method.cut(self.level) for block in self._blocks]

    def _of_the_product(self, by_blocks: Callable[[], Item], by_whole: Callable[[], Item]) -> Item:
        is_product = not self.is_symbolic and len(self._blocks) == len(self._find_groups())
        return or_whole(by_blocks, by_whole) if is_product else by_whole()

    @cached_property
    def is_empty(self) -> bool | Boolean:
        """At a symbolic level, the block with the least height tells."""

        def by_blocks() -> bool | Boolean:
            if any(cut.is_empty is True for cut in self._cuts):
                return True
            conditions: list[Boolean] = [cut.is_empty for cut in self._cuts if cut.is_empty is not False]
            lowest = [one for one in conditions if compare(one.lts, self._method.height()) == 0]
            return min(lowest, key=lambda one: isinstance(one, sp.StrictGreaterThan), default=False)

        return False if self._method.is_onto else or_whole(by_blocks, lambda: self._whole.is_empty)

    def bounds(self) -> sp.Tuple:
        if self.is_symbolic:
            return super().bounds()
        self.require_points()
        return or_whole(
            lambda: box_of(gathered(self._blocks, (cut.bounds() for cut in self._cuts))), self._whole.bounds
        )

    def proved_ranges(self, targets: Sequence[Target] | None, rtol: Expr) -> Sequence[Proved] | None:
        """Those of all unknowns, or of one sum within a block. The blocks share the ``work`` limit."""
        weights = None if targets is None or isinstance(targets[0], Expr) else targets[0]
        touched = self._touched_by(weights) if weights else []
        if targets is not None and (len(targets), len(touched)) != (1, 1):
            return super().proved_ranges(targets, rtol)

        def by_blocks() -> Sequence[Proved] | None:
            if self.is_empty:
                return None
            if weights:
                return self._cuts[touched[0]].proved_ranges([self._blocks[touched[0]].own(weights)], rtol)
            with one_question("the work for the enclosures"):
                return gathered(self._blocks, [cut.proved_ranges(None, rtol) or () for cut in self._cuts])

        by_whole = partial(self._whole.proved_ranges, targets, rtol)
        with suppress(LimitError):
            return or_whole(by_blocks, by_whole)
        return by_whole()

    def extents_without_a_search(self, objectives: Sequence[Sequence[Expr]]) -> list[sp.Tuple] | None:
        """A polyhedron has them at a number, also where its marginals have no sides."""
        by_marginals = partial(super().extents_without_a_search, objectives)
        return or_whole(by_marginals, partial(self._whole.extents_without_a_search, objectives))

    def _touched_by(self, weights: Sequence[Expr]) -> list[int]:
        used = sparse_row(weights).keys()
        return [k for k, block in enumerate(self._blocks) if not used.isdisjoint(block.columns)]

    def extreme_point(self, weights: Sequence[Expr], way: End) -> sp.Tuple | None:
        def by_blocks() -> sp.Tuple | None:
            points = [
                cut.extreme_point(block.own(weights), way) for block, cut in zip(self._blocks, self._cuts)
            ]
            return None if None in points else point(gathered(self._blocks, cast(list[sp.Tuple], points)))

        self.require_points()
        return self._of_the_product(by_blocks, partial(self._whole.extreme_point, weights, way))

    def values_at_bound(self, weights: Sequence[Expr], way: End) -> list[Expr]:
        """The quantities of the other blocks stay at their crisp parts."""

        def by_block() -> list[Expr]:
            block, model = self._blocks[touched[0]], self.system.model
            own, names = block.with_quantities, block.names
            values = own.cut(self.level).values_at_bound(block.own(weights), way)
            by_name = {names.get(name, name): value for name, value in zip(own.system.model.names, values)}
            return [by_name.get(name, number.crisp) for name, number in zip(model.names, model.numbers)]

        by_whole, touched = partial(self._whole.values_at_bound, weights, way), self._touched_by(weights)
        is_one_block = len(touched) == 1 and is_nonsingular(self.system, self._method.solver)
        return or_whole(by_block, by_whole) if is_one_block and not self.is_symbolic else by_whole()

    @property
    def volume(self) -> Expr:
        def by_blocks() -> Expr:
            volumes = [S.Zero] if self.is_empty else [cut.volume for cut in self._with_unknowns]
            return S.Zero if S.Zero in volumes else tidy(sp.Mul(*volumes))

        return self._of_the_product(by_blocks, lambda: self._whole.volume)

    @property
    def dimension(self) -> int | Expr:
        def by_blocks() -> int | Expr:
            return -1 if self.is_empty else sum(cut.dimension for cut in self._with_unknowns)

        return self._of_the_product(by_blocks, lambda: self._whole.dimension)

    @property
    def _with_unknowns(self) -> list[Cut]:
        return [cut for block, cut in zip(self._blocks, self._cuts) if block.columns]

    def _require_few_parts(self) -> None:
        """They multiply, which the blocks tell long before a search through the orthants does."""
        if self._method.cut_shape is CutShape.PARTS and not self.system.is_square:
            count = self._of_the_product(lambda: prod(len(cut.parts()) for cut in self._cuts), lambda: 1)
            require_within(
                "work", 4 * count * prod(self.system.shape), "listing the parts of all blocks together"
            )

    def parts(self) -> tuple[Cut | Part, ...]:
        if self._method.cut_shape is CutShape.CONVEX:
            return super().parts()
        self._require_few_parts()
        return self._whole.parts()

    def vertices(self) -> Vertices:
        self._require_few_parts()
        return self._whole.vertices()

    def section_vertices(self) -> Vertices:
        return self._whole.section_vertices()

    def moving_vertices(self, section: bool) -> Pieces:
        return self._whole.moving_vertices(section)

    def shadow(self, i: int, j: int) -> list[sp.Tuple]:
        self._require_few_parts()
        return self._whole.shadow(i, j)

    def tolerable(self) -> Cut | Part:
        return self if self._method.cut_shape is CutShape.CONVEX else self._whole.tolerable()

    @property
    def free_directions(self) -> tuple[sp.Tuple, ...]:
        return self._whole.free_directions

    @property
    def by_facets(self) -> Cut:
        return self._whole.by_facets

    def inequalities(self) -> sp.Tuple:
        return self._whole.inequalities()

    def has_point(self, x: Sequence[Expr]) -> bool:
        return self._whole.has_point(x)
