"""A rational polyhedron, given by inequalities."""

import copy
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from operator import mul
from typing import NamedTuple

from ...errors import UnboundedError
from ...linalg import Number, Optimum, Program, common_denominator, coprime_integers
from ...linalg.integers import backend
from ...machinery.budget import Budget
from ...machinery.keeping import cached_property
from . import enumeration
from .polygon import Planar, polygon_from_support

Vector = Sequence[Number]  # Of rationals.
#: A rational bound. The one float that it may be is infinite.
Bound = Fraction | float


class Constraint(NamedTuple):
    """normal·z ≤ bound."""

    normal: Vector
    bound: Number


def dot(left: Vector, right: Vector) -> Fraction:
    return Fraction(sum(map(mul, left, right)))


class Polytope:
    """The points z with normal·z ≤ bound for each pair. Vertices, shadows and the volume need it bounded."""

    def __init__(self, constraints: Iterable[tuple[Vector, Number]], budget: Budget | None = None) -> None:
        self._normals: list[list[int]] = []
        self._bounds: list[int] = []
        for normal, bound in constraints:
            *whole_normal, whole_bound = coprime_integers([*normal, bound]).integers
            self._normals.append(whole_normal)
            self._bounds.append(whole_bound)
        self.width = len(self._normals[0])
        self.budget = budget
        self._idle: list[Program] = []

    def charged_to(self, budget: Budget) -> "Polytope":
        """The same polytope and tableaus, for a later search."""
        twin = copy.copy(self)
        twin.budget = budget
        return twin

    def _budget(self) -> Budget:
        return self.budget or Budget("the size of a linear program")

    @contextmanager
    def _program(self) -> Iterator[Program]:
        """A tableau is lent to one thread, and is not taken back after an interrupted pivot."""
        try:
            program = self._idle.pop()
        except IndexError:
            program = Program(self._normals, self._bounds, self._budget())
        yield program
        self._idle.append(program)

    @cached_property
    def conflict(self) -> tuple[int, ...] | None:
        """Constraints that no point meets together, or None if the polytope has a point."""
        with self._program() as program:
            return program.conflict

    def maximize(self, objective: Vector) -> Optimum:
        weights, scale = common_denominator(objective)
        with self._program() as program:
            optimum = program.maximize(weights, self._budget())
        if optimum is None:
            raise UnboundedError("the set is unbounded; use its inequalities() or bounds()")
        return optimum._replace(value=optimum.value / scale)

    def greatest(self, objective: Vector) -> Bound:
        try:
            return self.maximize(objective).value
        except UnboundedError:
            return math.inf

    def extent(self, objective: Vector) -> tuple[Bound, Bound]:
        return -self.greatest([-weight for weight in objective]), self.greatest(objective)

    @cached_property
    def some_point(self) -> tuple[Fraction, ...]:
        """The same one, whatever was asked before."""
        return Polytope(zip(self._normals, self._bounds), self.budget).maximize([0] * self.width).point

    @cached_property
    def equalities(self) -> list[int]:
        """The constraints that every point meets with equality, for a polytope that has a point.

        Maximising the sum of the candidates' slacks either frees one of them, or proves them all tight.
        """
        tight, start = list(range(len(self._normals))), self.maximize([0] * self.width).point
        while tight:
            inward = [-sum(self._normals[i][k] for i in tight) for k in range(self.width)]
            region = self
            if self.greatest(inward) == math.inf:
                region = Polytope([*zip(self._normals, self._bounds), (inward, dot(inward, start) + 1)])
            best = region.maximize(inward).point
            remaining = [i for i in tight if dot(self._normals[i], best) == self._bounds[i]]
            if remaining == tight:
                break
            tight = remaining
        return tight

    def shadow(self, across: Vector, up: Vector) -> list[Planar]:
        """The polygon of the points (across·z, up·z)."""

        def farthest(dx: Fraction, dy: Fraction) -> Planar:
            best = self.maximize([dx * a + dy * b for a, b in zip(across, up)]).point
            return dot(across, best), dot(up, best)

        return polygon_from_support(farthest)

    @cached_property
    def dimension(self) -> int:
        """−1 if it is empty."""
        if self.conflict is not None:
            return -1
        return self.width - len(backend.independent_rows([self._normals[i] for i in self.equalities]))

    @cached_property
    def _rays(self) -> list[enumeration.Ray]:
        return enumeration.enumerate_vertices(self._normals, self._bounds) if self.conflict is None else []

    @cached_property
    def vertices(self) -> list[tuple[Fraction, ...]]:
        """In lexicographic order."""
        return [ray.point for ray in self._rays]

    @cached_property
    def edges(self) -> list[tuple[int, int]]:
        return enumeration.edges(self._rays)

    @cached_property
    def volume(self) -> Fraction:
        return enumeration.volume(self._rays) if self.dimension == self.width else Fraction(0)
