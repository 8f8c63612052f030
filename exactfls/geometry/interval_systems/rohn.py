"""Rohn's points (1989), whose convex hull is that of a regular interval system's solutions.

For each y in {−1, 1}ⁿ, one point x_y solves A_c·x − diag(y)·Δ·|x| = b_c + diag(y)·δ. A weighted sum c·x is
greatest at a y that agrees with the signs of c·A⁻¹, wherever those are the same over the whole interval.
"""

import itertools
from collections.abc import Callable, Sequence
from fractions import Fraction
from math import lcm, prod
from typing import NamedTuple, TypeVar

from ...linalg import Number, Scaled, common_denominator, sparse_dot, sparse_row
from ...linalg.integers import backend
from ...machinery.budget import Budget, require_within
from ...machinery.progress import progress
from ..polyhedra.polyhedron import Vector
from .inverses import Ends, IntervalRows, InverseSigns, NonnegativeInverses

SignVector = tuple[int, ...]
_SEARCH = "the search for tight bounds, which is NP-hard in general,"
_TRIES_WITH_ALL_FLIPS = 3


Solved = TypeVar("Solved")


def sign_accord(
    solve: Callable[[SignVector], Solved], wrong_in: Callable[[Solved, SignVector], list[int]], z: SignVector
) -> tuple[Solved, SignVector]:
    """Solve the corner system for the guessed signs z of x, and flip those that are wrong until none is."""
    tries = 0
    while wrong := wrong_in(x := solve(z), z):
        # Flipping all at once is quicker, but only flipping the first is sure to end.
        flipped = set(wrong if tries < _TRIES_WITH_ALL_FLIPS else wrong[:1])
        z = tuple(-sign if j in flipped else sign for j, sign in enumerate(z))
        tries += 1
    return x, z


class _Solved(NamedTuple):
    """One point, in the scaled system."""

    x: Scaled
    #: The signs z for which it solves the corner system (y, z).
    accord: SignVector


class RohnPoints:
    """It works on integers: rows or columns are scaled, whichever gives the shorter ones."""

    def __init__(
        self, rows: IntervalRows, right: Sequence[Ends], signs: InverseSigns | NonnegativeInverses | None
    ) -> None:
        self._inverse_signs, self.size = signs, len(rows)
        self._rows, row_scales, self._scales = _scaled_to_integers(rows)
        scaled_right = (end * scale for ends, scale in zip(right, row_scales) for end in ends)
        ends, self._divisor = common_denominator(scaled_right)
        self._right = list(zip(ends[::2], ends[1::2]))
        self._wide = [[j for j, (low, high) in enumerate(row) if low != high] for row in self._rows]
        self._wide_columns = sorted(set().union(*self._wide))
        self._crisp_right = {i for i, (low, high) in enumerate(right) if low == high}
        #: The equations that have any width. The sign of the others is immaterial, and is taken as −1.
        self.free = [i for i in range(self.size) if i not in self._crisp_right or self._wide[i]]
        self._found: dict[SignVector, _Solved] = {}
        self._last: SignVector = (1,) * self.size
        #: What one solve counts against the ``work`` limit.
        self.cost = backend.solving_cost(self.size)

    @property
    def is_m_matrix(self) -> bool:
        """For a matrix with no positive entry off its diagonal: whether no inverse has a negative entry.

        That holds if the lowest matrix or its transpose maps some x > 0 to a positive vector. In a Leontief
        model, x = (1, …, 1) does.
        """
        lowest = [[low for low, _ in row] for row in self._rows]
        if min(map(sum, lowest)) > 0 or min(map(sum, zip(*lowest))) > 0:
            return True
        try:
            return min(backend.solve_one(lowest, [1] * self.size).numerators) > 0
        except ZeroDivisionError:
            return False

    def _corner_matrix(self, y: SignVector, z: SignVector) -> list[list[int]]:
        """An entry takes its lower end where yᵢ and zⱼ agree."""
        return [
            [low if row_sign == column_sign else high for (low, high), column_sign in zip(row, z)]
            for row, row_sign in zip(self._rows, y)
        ]

    def _solved(self, y: SignVector, budget: Budget) -> _Solved:
        if y in self._found:
            return self._found[y]
        right = [high if sign > 0 else low for (low, high), sign in zip(self._right, y)]

        def solve(z: SignVector) -> Scaled:
            budget.spend(self.cost)
            return backend.solve_one(self._corner_matrix(y, z), right)

        def wrong_in(x: Scaled, z: SignVector) -> list[int]:
            return [j for j in self._wide_columns if x.numerators[j] * z[j] < 0]

        x, z = sign_accord(solve, wrong_in, self._guess(y))
        self._found[y], self._last = _Solved(x, z), z
        return self._found[y]

    def _guess(self, y: SignVector) -> SignVector:
        """Near the origin, x tends to follow y; elsewhere it keeps its signs."""
        if not all(low < 0 < high for low, high in self._right):
            return self._last
        return tuple(sign if sum(row[i]) > 0 else -sign for i, (row, sign) in enumerate(zip(self._rows, y)))

    def point(self, y: SignVector, budget: Budget) -> tuple[Fraction, ...]:
        x = self._solved(y, budget).x
        divisor = x.denominator * self._divisor
        return tuple(Fraction(value * scale, divisor) for value, scale in zip(x.numerators, self._scales))

    def accord(self, y: SignVector, budget: Budget) -> SignVector:
        return self._solved(y, budget).accord

    def numbered(self, number: int) -> SignVector:
        """The y that a number spells in binary, with a digit for each free equation, the first one first."""
        upper = {i for digit, i in enumerate(reversed(self.free)) if number >> digit & 1}
        return tuple(1 if i in upper else -1 for i in range(self.size))

    @property
    def may_repeat(self) -> bool:
        return not self._crisp_right.isdisjoint(self.free)

    def is_first(self, y: SignVector, x: Sequence[Fraction]) -> bool:
        """Two y give one point only where an equation has no width at it; the one with −1 there counts."""
        upper = (i for i in self.free if y[i] > 0 and i in self._crisp_right)
        return all(any(x[j] for j in self._wide[i]) for i in upper)

    def _options(self, weights: Vector) -> list[SignVector]:
        signs = self._inverse_signs.of(weights) if self._inverse_signs else [None] * self.size
        options: list[SignVector] = [(-1,)] * self.size
        for i in self.free:
            options[i] = (1, -1) if signs[i] is None else (signs[i] or 1,)
        return options

    def most_in_doubt(self, objectives: Sequence[Vector]) -> int:
        """The greatest number of signs of y that one objective leaves open."""
        return max(sum(len(option) - 1 for option in self._options(weights)) for weights in objectives)

    def count_for(self, objectives: Sequence[Vector]) -> int:
        """How many points the least and greatest values of these objectives need, at most."""
        both_ways = [*objectives, *([-weight for weight in weights] for weights in objectives)]
        patterns = {tuple(self._options(weights)) for weights in both_ways}
        return min(1 << len(self.free), sum(prod(map(len, options)) for options in patterns))

    def candidates(self, weights: Vector, budget: Budget) -> list[SignVector]:
        """The y among which weights·x is greatest."""
        options = self._options(weights)
        count = prod(map(len, options))
        require_within("work", count * self.cost, _SEARCH)
        budget.spend(count * self.size)
        return list(itertools.product(*options))

    def _greatest(self, weights: Vector, budget: Budget) -> Fraction:
        scaled = {j: weight * self._scales[j] for j, weight in sparse_row(weights).items()}
        points = (self._solved(y, budget).x for y in self.candidates(weights, budget))
        return max(Fraction(sparse_dot(scaled, x.numerators), x.denominator) for x in points) / self._divisor

    def extents(self, objectives: Sequence[Vector]) -> list[tuple[Number, Number]]:
        budget = Budget(_SEARCH)
        found: list[tuple[Number, Number]] = []
        with progress("finding the bounds", len(objectives)) as task:
            for weights in objectives:
                least = -self._greatest([-weight for weight in weights], budget)
                found.append((least, self._greatest(weights, budget)))
                task.done += 1
        return found


def _scaled_to_integers(rows: IntervalRows) -> tuple[list[list[tuple[int, int]]], list[int], list[int]]:
    """The ends, and the scales of the rows and of the columns. Those of one kind are all 1."""
    ratios = [[(*low.as_integer_ratio(), *high.as_integer_ratio()) for low, high in row] for row in rows]
    row_scales, column_scales = (
        [lcm(*{q for _, q, _, _ in line}, *{s for _, _, _, s in line}) for line in lines]
        for lines in (ratios, zip(*ratios))
    )
    ones = [1] * len(rows)
    if prod(column_scales) < prod(row_scales):
        row_scales, by_entry = ones, [column_scales] * len(rows)
    else:
        column_scales, by_entry = ones, [[scale] * len(rows) for scale in row_scales]
    whole = [
        [(p * (scale // q), r * (scale // s)) for (p, q, r, s), scale in zip(row, scales)]
        for row, scales in zip(ratios, by_entry)
    ]
    return whole, row_scales, column_scales
