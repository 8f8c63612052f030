"""Every solution under a product that keeps sides straight, as a union of convex pieces.

An interval is a sum of nonnegative multiples of the rays of its fan. If only two neighbouring rays are used,
its products are the same sum of the rays' products. To allow any rays gives a linear program whose solutions
include all the true ones. The search halves the rays that an unknown may use, and drops a branch as soon as
that program has no solution. What remains is one cone for each unknown.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from math import inf
from typing import NamedTuple

from ...geometry import ConvexSet, convex_set, convex_union
from ...linalg import Number, Simplex, axis, common_denominator, sparse_row
from ...machinery import costs
from ...machinery.budget import Budget
from ...machinery.progress import progress
from .cones import CORE, FROM_ZERO, NEGATIVE_POINTS, POSITIVE_POINTS, SUPPORT, Fan, FanEdge, cell_of
from .problem import INTERVAL, TRIANGLE, Cell, Problem

WHAT = "the search for all algebraic solutions, whose cases multiply with each unknown,"


class _FanInProgram(NamedTuple):
    """One fan in the linear program."""

    unknown: int
    fan: Fan
    rays: list[FanEdge]
    #: The number of the variable that weights its first ray.
    first: int


def all_pieces(problem: Problem, feasible: Iterable[Sequence[Cell]], budget: Budget) -> list[ConvexSet]:
    """None lies inside another, and two whose union is convex are joined."""
    pieces: list[ConvexSet] = []
    with progress("searching for algebraic solutions"):
        for cells in feasible:
            if piece := convex_set(*problem.conditions(cells, problem.shape), budget):
                pieces.append(piece)
        return _joined([piece.with_facets_only(budget) for piece in _outermost(pieces, budget)], budget)


def _outermost(pieces: Iterable[ConvexSet], budget: Budget) -> list[ConvexSet]:
    """Cells meet only in whole faces, so a piece lies inside another as soon as its inner point does."""
    kept: list[ConvexSet] = []
    for piece in sorted(pieces, key=lambda piece: -piece.dimension):
        budget.spend(costs.OPERATION * len(kept) * len(piece.inner_point))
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


def feasible_cells(problem: Problem, nonnegative: bool, budget: Budget) -> Iterator[list[Cell]]:
    """Under the corners product."""
    supports, cores = ([Fan(f, layer, nonnegative) for f in problem.factors] for layer in (SUPPORT, CORE))
    # The core of an interval is its support, so it lies in the same cone.
    searched = [supports] if problem.shape == INTERVAL else [supports, cores]
    choices: Iterable[list[int]] = [[0] * len(supports) * len(searched)]
    if any(len(fan.cones) > 1 for fans in searched for fan in fans):
        choices = ConeSearch(problem, [supports], budget).cones()
        if len(searched) > 1:  # The supports alone take a program of half the size, and few of them are left.
            choices = (both for one in choices for both in ConeSearch(problem, searched, budget, one).cones())
    for chosen in choices:
        in_support, in_core = chosen[: len(supports)], chosen[-len(cores) :]
        outer = (fan.cones[k] for fan, k in zip(supports, in_support))
        inner = (fan.cones[k] for fan, k in zip(cores, in_core))
        yield list(map(cell_of, outer, inner))


class ConeSearch:
    """``given`` holds the cones of the first blocks, if they are chosen already."""

    def __init__(
        self, problem: Problem, layers: Sequence[Sequence[Fan]], budget: Budget, given: Sequence[int] = ()
    ) -> None:
        self._problem, self._budget, self._given = problem, budget, given
        self._blocks: list[_FanInProgram] = []
        self._variables = 0
        for k, (unknown, fan) in enumerate(pair for fans in layers for pair in enumerate(fans)):
            rays = self._rays_of(fan)
            if k < len(given) and len(fan.cones) > 1:
                rays = rays[given[k] : given[k] + 2]
            self._blocks.append(_FanInProgram(unknown, fan, rays, self._variables))
            self._variables += len(rays)

    def _rays_of(self, fan: Fan) -> list[FanEdge]:
        if fan.layer == CORE and self._problem.shape == TRIANGLE and len(fan.cones) == 1:
            return [ray for ray in fan.rays if ray.low == ray.high]
        is_half_plane = fan.rays == [NEGATIVE_POINTS, POSITIVE_POINTS]  # Its two edges do not span it.
        return [*fan.rays, FROM_ZERO] if is_half_plane else fan.rays

    def _relaxation(self) -> Simplex | None:
        """One equation for each corner of each equation, and two that keep each core inside its support."""
        problem, width = self._problem, len(self._problem.factors)
        size = self._variables + 2 * width
        self._budget.spend(costs.FRACTION * (len(problem.targets) + width) * size)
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
        if len(self._blocks) > width:
            rows += [[*row, 0] for row in spreads]
        return self._nonnegative_solutions([common_denominator(row).numerators for row in rows], size)

    def _nonnegative_solutions(self, equations: Sequence[Sequence[int]], size: int) -> Simplex | None:
        """From the rows of [E | f]. The value of each row is a variable that is held at its f."""
        rows = {size + i: sparse_row(equation[:-1]) for i, equation in enumerate(equations)}
        program, right = Simplex(rows, size, size + len(rows)), [equation[-1] for equation in equations]
        program.set_bounds([*[0] * size, *right], [*[inf] * size, *right], self._budget)
        return self._without(program, rows)

    def _without(self, program: Simplex, variables: Collection[int]) -> Simplex | None:
        """A copy in which they are at their lower bounds. None if that leaves no solution."""
        narrower = program.copy()
        narrower.eliminate(variables, self._budget)
        return narrower if narrower.make_feasible(self._budget) is None else None

    def _allows_positive(self, program: Simplex, variables: Collection[int]) -> bool:
        return program.can_pass_zero(dict.fromkeys(variables, 1), self._budget)

    def cones(self) -> Iterator[list[int]]:
        """Each choice of one cone for every block that the program cannot rule out."""
        ranges = [range(k, k + 1) for k in self._given]
        ranges += [range(len(block.fan.cones)) for block in self._blocks[len(ranges) :]]
        waiting = [(start, ranges)] if (start := self._relaxation()) else []
        while waiting:
            program, ranges = waiting.pop()
            widest = max(range(len(ranges)), key=lambda k: len(ranges[k]))
            if len(ranges[widest]) == 1:
                yield [cones.start for cones in ranges]
                continue
            for narrower, cones in self._halves(program, self._blocks[widest], ranges[widest]):
                waiting.append((narrower, [*ranges[:widest], cones, *ranges[widest + 1 :]]))

    def _halves(self, program: Simplex, block: _FanInProgram, cones: range) -> list[tuple[Simplex, range]]:
        """The halves that have solutions. The ray between them is in both, so it alone keeps only one."""
        middle = (cones.start + cones.stop) // 2
        before = range(block.first + cones.start, block.first + middle)
        after = range(block.first + middle + 1, block.first + cones.stop + 1)
        halves = []
        if first := self._without(program, after):
            halves.append((first, range(cones.start, middle)))
        second = self._without(program, before)
        if second and self._allows_positive(second, after):
            if first and not self._allows_positive(first, before):
                halves.clear()
            halves.append((second, range(middle, cones.stop)))
        return halves
