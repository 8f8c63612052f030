"""A zonotope: the sum of segments along given vectors, its *generators*.

The lengths of the segments change neither which ends make the vertices, nor how the facets lie.
"""

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy import Expr, S

from ...linalg import unit_vectors
from ...machinery import costs
from ...machinery.budget import Budget
from ...scalars import absolute, approximate, compare, decided, holds, sign, sum_of_products, tidy

Direction = tuple[Expr, ...]
Signs = tuple[int, ...]


def _dot(left: Direction, right: Direction) -> Expr:
    return tidy(sum_of_products(zip(left, right)))


def _moved(start: Direction, step: Expr, direction: Direction) -> Direction:
    return (
        start
        if step == 0
        else tuple(tidy(sum_of_products([(a, S.One), (step, b)])) for a, b in zip(start, direction))
    )


def _is_nonzero(value: Expr) -> bool:
    if value.is_Rational:
        return bool(value.p)
    return decided(holds(value, "nonzero"), "the shape of the solution set")


def _axes(size: int) -> list[Direction]:
    return list(map(tuple, unit_vectors(size)))


def _across(
    basis: list[Direction], vector: Direction, budget: Budget
) -> tuple[Direction, list[Direction]] | None:
    """One member of a basis that has a product with the vector, and a basis of all that has none.

    None if the whole basis is at right angles to the vector.
    """
    budget.spend(costs.OPERATION * len(basis) * len(vector) + costs.COORDINATE)
    products = [_dot(member, vector) for member in basis]
    k = next((k for k, product in enumerate(products) if _is_nonzero(product)), None)
    if k is None:
        return None
    others = [i for i in range(len(basis)) if i != k]
    return basis[k], [_moved(basis[i], -products[i] / products[k], basis[k]) for i in others]


def vertex_signs(generators: Sequence[Direction], size: int, budget: Budget) -> list[Signs]:
    """For each vertex, the end that it takes of each segment. A generator that is 0 gets the sign 0."""
    return list(_cells(generators, _axes(size), size, budget))


def _cells(
    generators: Sequence[Direction], basis: list[Direction], size: int, budget: Budget
) -> dict[Signs, Direction]:
    """The signs of c·g that directions c in the span of a basis can have, each with one such c.

    The generators are added one by one. A new one cuts in two those cells that meet its hyperplane, and
    they are the cells of the earlier generators within that hyperplane.
    """
    cells: dict[Signs, Direction] = {(): (S.Zero,) * size}
    for count, generator in enumerate(generators):
        earlier = generators[:count]
        found = _across(basis, generator, budget)
        on_plane = _cells(earlier, found[1], size, budget) if found else {}
        budget.spend(costs.OPERATION * size * (len(cells) + count * len(on_plane)))
        refined = {}
        for signs, c in cells.items():
            if found is None or signs not in on_plane:
                refined[(*signs, sign(_dot(c, generator)))] = c
                continue
            pivot, _ = found
            step = _small_step(on_plane[signs], pivot, earlier)
            ahead = sign(_dot(pivot, generator))
            for way in (1, -1):
                refined[(*signs, way * ahead)] = _moved(on_plane[signs], way * step, pivot)
        cells = refined
    return cells


def _small_step(c: Direction, pivot: Direction, generators: Sequence[Direction]) -> Expr:
    """A step along the pivot, forward or back, that changes the sign of no c·g."""
    step = S.One
    for generator in generators:
        room, speed = absolute(_dot(c, generator)), absolute(_dot(pivot, generator))
        if _is_nonzero(speed) and compare(step * speed, room) >= 0:
            step = room / speed / 2
    if step.is_Rational or step.free_symbols:
        return step
    return sp.Rational(1, int(approximate(1 / step)) + 2)  # A smaller rational keeps the directions short.


def facet_normals(generators: Sequence[Direction], size: int, budget: Budget) -> list[Direction]:
    """Directions whose two supporting planes, taken together, enclose exactly the zonotope.

    Each is at right angles to size − 1 independent generators. If the zonotope is flat, axes join the
    generators as segments of length 0.
    """
    if size == 1:
        return _axes(1)
    vectors = list(
        dict.fromkeys(_normalised(vector) for vector in generators if any(map(_is_nonzero, vector)))
    )
    basis = _axes(size)
    for k, vector in enumerate([*vectors, *_axes(size)]):
        if found := _across(basis, vector, budget):
            _, basis = found
            if vector not in vectors[: k + 1]:
                vectors.append(vector)
    return list(dict.fromkeys(map(_normalised, _normals(vectors, _axes(size), budget))))


def _normals(vectors: Sequence[Direction], basis: list[Direction], budget: Budget) -> Iterator[Direction]:
    if len(basis) == 1:
        yield basis[0]
        return
    for k in range(len(vectors) - len(basis) + 2):
        if found := _across(basis, vectors[k], budget):
            _, narrower = found
            yield from _normals(vectors[k + 1 :], narrower, budget)


def _normalised(vector: Direction) -> Direction:
    """Its first entry that is not 0 becomes 1."""
    first = next(filter(_is_nonzero, vector))
    return tuple(tidy(value / first) for value in vector)
