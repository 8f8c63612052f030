"""The answers of the blocks, put together.

What is not a product, such as a list of vertices, needs the whole.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import TypeVar, cast

import sympy as sp
from sympy import Expr, S

from ...fuzzy import FuzzyNumber, FuzzySet
from ...linalg import Solver, sparse_row, unit_vector
from ...machinery.keeping import cached_property
from ...notation import point
from ...scalars import compare, least
from ...system import FuzzyLinearSystem
from ...tight_bounds.by_levels.searched_number import LinearForm, SearchedSet
from ...tight_bounds.by_levels.target import Asked
from ...values import numbered
from ...values.documents import Section
from ..cut import Cut
from ..method import Method, MethodFor
from ..shared.crisp import no_point_error
from .cut import ProductCut
from .splitting import Block, falls_apart, gathered, groups_of_blocks, or_whole
from .sums import SumOfRanges

Item = TypeVar("Item")
_BLOCKS_SHOWN = 3
_CUTS_KEPT = 32


class Blocks(Method):
    def __init__(self, whole: Method, solve_as_a_whole: MethodFor) -> None:
        super().__init__(whole.system, whole.solver, whole.method_for)
        self.whole, self.search, self.cut_shape = whole, whole.search, whole.cut_shape
        self._solve = solve_as_a_whole
        # Each marginal asks whether the other blocks have points.
        self._cuts = lru_cache(maxsize=_CUTS_KEPT)(self._product_cut)

    @staticmethod
    def suits(system: FuzzyLinearSystem, solver: Solver) -> bool:
        return falls_apart(system)

    @cached_property
    def _groups(self) -> list[list[Block]]:
        return groups_of_blocks(self.system, self._solve)

    @cached_property
    def _blocks(self) -> list[Block]:
        return [block for group in self._groups for block in group]

    def _of_each(self, ask: Callable[[Method], Item]) -> list[Item]:
        return [ask(block.method) for block in self._blocks]

    def cut(self, level: Expr) -> Cut:
        return self._cuts(level)

    def _product_cut(self, level: Expr) -> Cut:
        return ProductCut(self, lambda: self._groups, self.whole.cut(level))

    def height(self) -> Expr:
        return self._height

    @cached_property
    def _height(self) -> Expr:
        return or_whole(lambda: least(self._of_each(lambda method: method.height())), self.whole.height)

    def conflicts(self) -> tuple[int, ...]:
        """Those of the block that keeps the height lowest."""

        def by_blocks() -> tuple[int, ...]:
            rivals = [block for block in self._blocks if block.method.conflicts()]
            if len(rivals) > 1:
                empty = [block for block in rivals if block.method.cut(S.Zero).is_empty]
                rivals = empty or [one for one in rivals if compare(one.method.height(), self.height()) == 0]
            return tuple(rivals[0].rows[i] for i in rivals[0].method.conflicts()) if rivals else ()

        return or_whole(by_blocks, self.whole.conflicts)

    def _point(self, ask: Callable[[Method], sp.Tuple | None]) -> sp.Tuple | None:
        def by_blocks() -> sp.Tuple | None:
            points = [ask(block.with_quantities) for block in self._blocks]
            return None if None in points else point(gathered(self._blocks, cast(list[sp.Tuple], points)))

        return or_whole(by_blocks, lambda: ask(self.whole))

    def best_point(self) -> sp.Tuple | None:
        return self._point(lambda method: method.best_point())

    def leximin_point(self) -> sp.Tuple | None:
        return self._point(lambda method: method.leximin_point())

    def is_bounded(self) -> bool:
        def by_blocks() -> bool:
            are_bounded = all(block.method.is_bounded() for block in self._blocks if block.columns)
            return are_bounded or bool(self.cut(S.Zero).is_empty)

        return or_whole(by_blocks, self.whole.is_bounded)

    def is_fuzzy_vector(self) -> bool:
        def by_blocks() -> bool:
            are_vectors = all(block.method.is_fuzzy_vector() for block in self._blocks if block.columns)
            return are_vectors and self.height() == 1

        is_product = len(self._groups) == len(self._blocks)
        return or_whole(by_blocks, self.whole.is_fuzzy_vector) if is_product else self.whole.is_fuzzy_vector()

    def linear_form(self, weights: Sequence[Expr]) -> FuzzySet:
        """The blocks vary each on its own, so their ranges add up. Not so two that share a quantity."""
        used = sparse_row(weights).keys()
        touched = [[block for block in group if not used.isdisjoint(block.columns)] for group in self._groups]
        if any(len(blocks) > 1 for blocks in touched):
            return self.whole.linear_form(weights)
        blocks = [block for blocks in touched for block in blocks] or self._blocks[:1]
        return self._sum(lambda: [block.method.linear_form(block.own(weights)) for block in blocks], weights)

    @cached_property
    def _block_of(self) -> list[Block]:
        return gathered(self._blocks, ([block] * len(block.columns) for block in self._blocks))

    def marginal(self, i: int) -> FuzzySet:
        block, weights = self._block_of[i], unit_vector(i, self.system.shape[1])
        return self._sum(lambda: [block.method.marginal(block.columns.index(i))], weights)

    def _sum(self, terms: Callable[[], list[FuzzySet]], weights: Sequence[Expr]) -> FuzzySet:
        def by_blocks() -> FuzzySet | None:
            if self.cut(S.One).is_empty and self.cut(S.Zero).is_empty:
                return None
            total = SumOfRanges(terms(), self, whole)
            if not any(isinstance(term, SearchedSet) for term in total.terms):
                return total.eagerly()
            is_number = not self.cut(S.One).is_empty and all(
                isinstance(term, FuzzyNumber) for term in total.terms
            )
            return (LinearForm if is_number else SearchedSet)(total, self.search, Asked(weights))

        whole = cache(partial(self.whole.linear_form, weights))
        if (found := or_whole(by_blocks, whole)) is None:
            raise no_point_error(self.system, self.conflicts())
        return found

    def steps(self) -> list[Section]:
        blocks = [block for block in self._blocks if block.rows and block.columns]
        if len(blocks) < 2:
            return self.whole.steps()
        sections = [Section(f"The system falls into {len(blocks)} blocks, and each is solved by itself")]
        for k, block in enumerate(blocks[:_BLOCKS_SHOWN], 1):
            sections += [Section(f"Block {k}: {numbered(block.rows)}"), *block.with_quantities.steps()]
        if len(blocks) > _BLOCKS_SHOWN:
            sections.append(Section("The other blocks are solved likewise"))
        return sections

    def crisp(self) -> sp.Tuple:
        return self.whole.crisp()

    def inverse(self) -> sp.ImmutableMatrix:
        return self.whole.inverse()

    def support_vectors(self) -> tuple[tuple[sp.Tuple, sp.Tuple], ...]:
        return self.whole.support_vectors()

    def possibility(self, x: Sequence[Expr]) -> Expr:
        return self.whole.possibility(x)

    def membership(self) -> Expr:
        return self.whole.membership()
