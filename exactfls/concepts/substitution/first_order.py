"""Where the first-order product is linear: on each cone in which the same ends of the cores make it."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

from ...errors import InputError
from ...geometry.polyhedra.convex_set import Constraint, convex_set
from ...machinery.budget import Budget
from ...scalars import ENDS
from .cones import CORE, SUPPORT, Fan, FanEdge, possible_edges
from .problem import TRAPEZOID, Cell, Factor, Four, Problem, on_corners
from .products import first_order_end
from .search import ConeSearch


def first_order_cells(factors: Sequence[Factor]) -> list[Cell]:
    cells = []
    for first, second in pairwise(_edges(factors)):
        low, high = first.low + second.low, first.high + second.high
        walls = on_corners((1, first.high), (2, -first.low)), on_corners((1, -second.high), (2, second.low))
        cells.append(Cell(walls, tuple(_product(a, (low, low, high, high)) for _, _, a in factors)))
    return cells


def _edges(factors: Sequence[Factor]) -> list[FanEdge]:
    """Where the core of a coefficient is 0, its spreads decide which end of the unknown's core counts."""
    return possible_edges((CORE if any(CORE.of(a)) else SUPPORT).of(a) for _, _, a in factors)


def feasible_first_order_cells(problem: Problem, nonnegative: bool, budget: Budget) -> Iterator[list[Cell]]:
    """The cores obey interval arithmetic, as under the corners product, and they alone choose the cells."""
    fans = [Fan(factors, CORE, nonnegative) for factors in problem.factors]
    by_unknown = list(map(first_order_cells, problem.factors))
    if nonnegative:
        yield [cells[-1]._replace(walls=(on_corners((0, 1)),)) for cells in by_unknown]
        return
    for fan, factors in zip(fans, problem.factors):
        fan.split_at(_edges(factors))
    for chosen in ConeSearch(problem, [fans], budget).cones():
        cells = [cells[k] for cells, k in zip(by_unknown, chosen)]
        _refuse_jumps(problem, cells, [fan.rays[k : k + 2] for fan, k in zip(fans, chosen)], budget)
        yield cells


def _refuse_jumps(
    problem: Problem, cells: Sequence[Cell], rays: Sequence[Sequence[FanEdge]], budget: Budget
) -> None:
    """Where two ends of a wide core tie, the spreads choose between them, and the product jumps."""
    equalities, inequalities = problem.conditions(cells, problem.shape)
    of_cores = [row for k, row in enumerate(equalities[: 4 * len(problem.targets)]) if k % 4 in CORE]
    for j, factors in enumerate(problem.factors):
        if problem.shape != TRAPEZOID or all(b == c and (b or a == d) for _, _, (a, b, c, d) in factors):
            continue
        for ray in (ray for ray in rays[j] if ray.low != ray.high):
            on_the_ray: list[Fraction | int] = [0] * (4 * len(cells))
            on_the_ray[4 * j + 1 : 4 * j + 3] = ray.high, -ray.low
            if convex_set([*of_cores, Constraint(on_the_ray, 0)], inequalities, budget):
                raise InputError(
                    f"the first-order product jumps where the core of unknown {j + 1} may lie, so the "
                    "solutions cannot be listed; use nonnegative=True, or another product"
                )


def _product(a: Four, inside: Sequence[Fraction | int]) -> tuple[Four, ...]:
    """The weights on the corners of x that give each corner of a·x, near the corners ``inside``."""
    cores, supports = [], []
    for way in ENDS:
        i, k, of_a, _ = first_order_end(a, inside, way)
        near, far = (2, 3) if way * a[i] > 0 else (1, 0)
        sign_of_x = 1 if inside[k] > 0 else -1
        cores.append(on_corners((k, a[i])))
        supports.append(on_corners((k, a[i] + way * sign_of_x * of_a), (far, a[i]), (near, -a[i])))
    return supports[0], *cores, supports[1]
