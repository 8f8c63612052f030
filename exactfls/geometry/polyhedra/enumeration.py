"""The vertices, edges and volume of a polytope G·z ≤ h, by the double description method on integers.

Sets of constraints and of vertices are bit masks. Degenerate and flat polytopes need no special care.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from math import factorial
from operator import mul
from typing import NamedTuple

from ...linalg import axis, coprime_integers
from ...linalg.integers import backend
from ...machinery import costs
from ...machinery.budget import Budget
from ...machinery.progress import progress


class Generator(NamedTuple):
    """A vertex in homogeneous coordinates, the divisor last, and the constraints that it meets."""

    coordinates: tuple[int, ...]
    tight: int

    @property
    def point(self) -> tuple[Fraction, ...]:
        return tuple(Fraction(value, self.coordinates[-1]) for value in self.coordinates[:-1])


class Generators(NamedTuple):
    corners: Sequence[Sequence[Fraction]]
    rays: Sequence[Sequence[int]]
    lines: Sequence[Sequence[int]]


def _bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _holders(rays: Sequence[Generator]) -> list[int]:
    """For each constraint, the set of rays that meet it."""
    holders = []
    for i in range(max(ray.tight.bit_length() for ray in rays)):
        digits = "".join("1" if ray.tight >> i & 1 else "0" for ray in reversed(rays))
        holders.append(int(digits, 2))  # Far quicker than setting the bits of a long integer one by one.
    return holders


def _neighbours(
    rays: Sequence[Generator], some: Sequence[int], others: Sequence[int], budget: Budget
) -> Iterator[tuple[int, int]]:
    """Two rays span an edge when no third one meets all the constraints that they share."""
    if not some or not others:
        return
    budget.spend(len(some) * len(others) + costs.ENTRY * len(rays))
    holders = _holders(rays)
    needed, everyone = len(rays[0].coordinates) - 2, (1 << len(rays)) - 1
    masks = [(j, rays[j].tight) for j in others]
    for i in some:
        tight = rays[i].tight
        for j in [j for j, mask in masks if (tight & mask).bit_count() >= needed]:
            budget.spend(costs.OPERATION * needed)
            face = everyone
            for constraint in _bits(tight & rays[j].tight):
                face &= holders[constraint]
            if face.bit_count() == 2 and i != j:
                yield i, j


def enumerate_vertices(normals: Sequence[Sequence[int]], bounds: Sequence[int]) -> list[Generator]:
    return sorted(extreme_rays(normals, bounds), key=lambda ray: ray.point)


def extreme_rays(normals: Sequence[Sequence[int]], bounds: Sequence[int]) -> list[Generator]:
    """Start from the cone of a few independent constraints, and cut it with each of the others in turn."""
    rows = [[*(-value for value in normal), bound] for normal, bound in zip(normals, bounds)]
    size = len(rows[0])
    rows.append(axis(size - 1, size))  # The divisor is not negative.
    order = [len(rows) - 1, *range(len(rows) - 1)]
    basis = [order[k] for k in backend.independent_rows([rows[i] for i in order])]
    inverse, _ = backend.invert([rows[i] for i in basis])
    in_basis = sum(1 << i for i in basis)
    rays = [
        Generator(coprime_integers(column).integers, in_basis - (1 << i))
        for i, column in zip(basis, zip(*inverse))
    ]
    budget = Budget("the search for the vertices")
    with progress("finding vertices", len(rows)) as task:
        for i, row in enumerate(rows):
            task.done = i
            if i not in basis:
                budget.spend(size * len(rays))
                rays = _cut_by(rays, row, 1 << i, budget)
    return rays


def _cut_by(rays: Sequence[Generator], row: Sequence[int], bit: int, budget: Budget) -> list[Generator]:
    """The rays that meet one more constraint, and a new one on each edge that it crosses."""
    slacks = [sum(map(mul, row, ray.coordinates)) for ray in rays]
    inside = [k for k, slack in enumerate(slacks) if slack > 0]
    outside = [k for k, slack in enumerate(slacks) if slack < 0]
    on_plane = [ray for ray, slack in zip(rays, slacks) if slack == 0]
    for j, k in _neighbours(rays, inside, outside, budget):
        on_plane.append(_crossing(rays[j], slacks[j], rays[k], slacks[k]))
    return [*(rays[k] for k in inside), *(Generator(ray.coordinates, ray.tight | bit) for ray in on_plane)]


def _crossing(inside: Generator, above: int, outside: Generator, below: int) -> Generator:
    place = [above * b - below * a for a, b in zip(inside.coordinates, outside.coordinates)]
    return Generator(coprime_integers(place).integers, inside.tight & outside.tight)


def edges(rays: Sequence[Generator]) -> list[tuple[int, int]]:
    pairs = _neighbours(rays, range(len(rays)), range(len(rays)), Budget("the search for the edges"))
    return [(i, j) for i, j in pairs if i < j]


def volume(rays: Sequence[Generator]) -> Fraction:
    """At full dimension: each face is the union of cones from its first vertex over its facets."""
    holders = set(_holders(rays))
    size, budget = len(rays[0].coordinates), Budget("the triangulation for the volume")

    @cache
    def far_facets(face: int) -> list[int]:
        parts = {face & held for held in holders} - {face, 0}
        budget.spend(len(holders) + len(parts) ** 2)
        apex = face & -face
        far = [part for part in parts if not part & apex]
        return [part for part in far if not any(part != big and part & big == part for big in parts)]

    @cache
    def simplex_count(face: int) -> int:
        return sum(map(simplex_count, far_facets(face))) or 1

    def cone(face: int, reduced: dict[int, list[int]], divisor: int) -> Fraction:
        """One step of Bareiss's elimination for each apex, shared by all the simplices below it."""
        apex = next(_bits(face))
        top = reduced[apex]
        if len(top) == 1:
            return Fraction(abs(top[0]), rays[apex].coordinates[-1])
        k = next(k for k, value in enumerate(top) if value)
        rest = {}
        for i in _bits(face - (1 << apex)):
            rest[i] = [(top[k] * a - reduced[i][k] * b) // divisor for a, b in zip(reduced[i], top)]
            del rest[i][k]
        cones = (cone(facet, rest, top[k]) for facet in far_facets(face))
        return sum(cones, Fraction()) / rays[apex].coordinates[-1]

    whole = (1 << len(rays)) - 1
    budget.spend(costs.COORDINATE * size * simplex_count(whole))
    with progress("adding up the volume"):
        return cone(whole, {i: list(ray.coordinates) for i, ray in enumerate(rays)}, 1) / factorial(size - 1)
