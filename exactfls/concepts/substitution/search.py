"""Every solution under the corners product, as a union of convex pieces.

An interval is a sum of nonnegative multiples of the rays of its fan. If only two neighbouring rays are used,
its products are the same sum of the rays' products. To allow any rays gives a linear program whose solutions
include all the true ones. The search halves the rays that an unknown may use, and drops a branch as soon as
that program has no solution. What remains is one cone for each unknown.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ...geometry import ConvexSet, convex_set, convex_union
from ...linalg import NonnegativeSystem, Number, axis, common_denominator
from ...machinery.budget import Budget
from ...machinery.progress import progress
from .cones import CORE, FROM_ZERO, NEGATIVE_POINTS, POSITIVE_POINTS, SUPPORT, Fan, Ray, cell_of
from .problem import INTERVAL, TRIANGLE, Cell, Problem

WHAT = "the search for all algebraic solutions, whose cases multiply with each unknown,"


class _Block(NamedTuple):
    """One fan in the linear program."""

    unknown: int
    fan: Fan
    rays: list[Ray]
    #: The number of the variable that weights its first ray.
    first: int


def all_pieces(problem: Problem, nonnegative: bool, budget: Budget) -> list[ConvexSet]:
    """None lies inside another, and two whose union is convex are joined."""
    pieces: list[ConvexSet] = []
    with progress("searching for algebraic solutions"):
        for cells in _feasible_cells(problem, nonnegative, budget):
            if piece := convex_set(*problem.conditions(cells, problem.shape), budget):
                pieces.append(piece)
        return _joined([piece.with_facets_only(budget) for piece in _outermost(pieces, budget)], budget)


def _outermost(pieces: Iterable[ConvexSet], budget: Budget) -> list[ConvexSet]:
    """Cells meet only in whole faces, so a piece lies inside another as soon as its inner point does."""
    kept: list[ConvexSet] = []
    for piece in sorted(pieces, key=lambda piece: -piece.dimension):
        budget.spend(10 * len(kept) * len(piece.inner_point))
        if not any(piece.inner_point in larger for larger in kept):
            kept.append(piece)
    return kept


def _joined(pieces: list[ConvexSet], budget: Budget) -> list[ConvexSet]:
    done: list[ConvexSet] = []
    while pieces:
        piece = pieces.pop()
        for other in done:
            if union := convex_union(piece, other, budget):
                done.remove(other)
                pieces.append(union.with_facets_only(budget))
                break
        else:
            done.append(piece)
    return sorted(done, key=lambda piece: (-piece.dimension, piece.inner_point))


def _feasible_cells(problem: Problem, nonnegative: bool, budget: Budget) -> Iterator[list[Cell]]:
    supports, cores = ([Fan(f, layer, nonnegative) for f in problem.factors] for layer in (SUPPORT, CORE))
    # The core of an interval is its support, so it lies in the same cone.
    searched = [supports] if problem.shape == INTERVAL else [supports, cores]
    choices: Iterable[list[int]] = [[0] * len(supports) * len(searched)]
    if any(len(fan.cones) > 1 for fans in searched for fan in fans):
        choices = _Search(problem, searched, budget).cones()
    for chosen in choices:
        in_support, in_core = chosen[: len(supports)], chosen[-len(cores) :]
        outer = (fan.cones[k] for fan, k in zip(supports, in_support))
        inner = (fan.cones[k] for fan, k in zip(cores, in_core))
        yield list(map(cell_of, outer, inner))


class _Search:
    def __init__(self, problem: Problem, layers: Sequence[Sequence[Fan]], budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._blocks: list[_Block] = []
        self._variables = 0
        for fans in layers:
            for unknown, fan in enumerate(fans):
                rays = self._rays_of(fan)
                self._blocks.append(_Block(unknown, fan, rays, self._variables))
                self._variables += len(rays)

    def _rays_of(self, fan: Fan) -> list[Ray]:
        if fan.layer == CORE and self._problem.shape == TRIANGLE:
            return [ray for ray in fan.rays if ray.low == ray.high]
        is_half_plane = fan.rays == [NEGATIVE_POINTS, POSITIVE_POINTS]  # Its two edges do not span it.
        return [*fan.rays, FROM_ZERO] if is_half_plane else fan.rays

    def _relaxation(self) -> NonnegativeSystem | None:
        """One equation for each corner of each equation, and two that keep each core inside its support."""
        problem, width = self._problem, len(self._problem.factors)
        size = self._variables + 2 * width
        self._budget.spend(4 * (len(problem.targets) + width) * size)
        by_corner: dict[tuple[int, int], list[Number]] = defaultdict(lambda: [0] * size)
        spreads: list[list[Number]] = [axis(self._variables + k, size) for k in range(2 * width)]
        for unknown, fan, rays, first in self._blocks:
            outward = 1 if fan.layer == SUPPORT else -1
            for variable, ray in enumerate(rays, first):
                for factor, ends in zip(problem.factors[unknown], fan.products_at(ray)):
                    for corner, end in zip(fan.layer, ends):
                        by_corner[factor.equation, corner][variable] += factor.side * end
                spreads[2 * unknown][variable] = outward * ray.low
                spreads[2 * unknown + 1][variable] = -outward * ray.high
        rows = [[*row, problem.targets[i][corner]] for (i, corner), row in by_corner.items()]
        if problem.shape != INTERVAL:
            rows += [[*row, 0] for row in spreads]
        return NonnegativeSystem.of([common_denominator(row).numerators for row in rows], self._budget)

    def cones(self) -> Iterator[list[int]]:
        """Each choice of one cone for every block that the program cannot rule out."""
        start = self._relaxation()
        waiting = [(start, [range(len(block.fan.cones)) for block in self._blocks])] if start else []
        while waiting:
            program, ranges = waiting.pop()
            widest = max(range(len(ranges)), key=lambda k: len(ranges[k]))
            if len(ranges[widest]) == 1:
                yield [cones.start for cones in ranges]
                continue
            for narrower, cones in self._halves(program, self._blocks[widest], ranges[widest]):
                waiting.append((narrower, [*ranges[:widest], cones, *ranges[widest + 1 :]]))

    def _halves(
        self, program: NonnegativeSystem, block: _Block, cones: range
    ) -> list[tuple[NonnegativeSystem, range]]:
        """The halves that have solutions. The ray between them is in both, so it alone keeps only one."""
        middle = (cones.start + cones.stop) // 2
        before = range(block.first + cones.start, block.first + middle)
        after = range(block.first + middle + 1, block.first + cones.stop + 1)
        halves = []
        if first := program.without(after):
            halves.append((first, range(cones.start, middle)))
        second = program.without(before)
        if second and second.allows_positive(after):
            if first and not first.allows_positive(before):
                halves.clear()
            halves.append((second, range(middle, cones.stop)))
        return halves
