"""Making a failing system smaller, for as long as it keeps failing."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import islice
from typing import NamedTuple, TypeVar

import sympy as sp

from ...fuzzy import FuzzyLike, from_corners
from ...scalars import as_expr, as_fraction
from ...system import FuzzyLinearSystem, as_number
from .families import DOMINANCE

Numbers = list[list[Fraction]]
Item = TypeVar("Item")
_SIMPLE_SIDES = ((0, 0, 0, 0), (1, 1, 1, 1), (0, 0, 0, 1), (0, 1, 1, 1), (0, 1, 1, 2), (0, 1, 2, 3))

_SIMPLE_REACHES = ((0, 0, 0, 0), (0, 0, 0, 1), (-1, 0, 0, 0))


class _Candidate(NamedTuple):
    #: For a fuzzy coefficient, the lower end of its core.
    A: Numbers
    #: Four corners to a row.
    b: Numbers
    #: For each coefficient, how far its corners lie from that. They are all 0 for a crisp one.
    reaches: list[Numbers]

    @property
    def system(self) -> FuzzyLinearSystem:
        def entry(a: Fraction, reach: list[Fraction]) -> FuzzyLike:
            return from_corners([as_expr(a + step) for step in reach]) if any(reach) else a

        A = [list(map(entry, *both)) for both in zip(self.A, self.reaches)]
        return FuzzyLinearSystem(
            A, [from_corners(list(map(as_expr, side))) for side in self.b], floats="binary"
        )

    @property
    def length(self) -> tuple[int, int, Fraction, int]:
        """What a step must lower: the unknowns; then the bits; the sizes; and the minus signs."""
        values = [value for row in (*self.A, *self.b) for value in row]
        values += [step for row in self.reaches for reach in row for step in reach if step]
        bits = sum(value.numerator.bit_length() + value.denominator.bit_length() for value in values)
        negatives = [value for value in values if value < 0]
        return len(self.A), bits, sum(map(abs, values), Fraction()), len(negatives)

    def with_row(self, i: int, row: Iterable[Fraction | int]) -> "_Candidate":
        return self._replace(A=[*self.A[:i], list(map(Fraction, row)), *self.A[i + 1 :]])

    def with_side(self, i: int, corners: Iterable[Fraction | int]) -> "_Candidate":
        return self._replace(b=[*self.b[:i], list(map(Fraction, corners)), *self.b[i + 1 :]])


def shrunk(system: FuzzyLinearSystem, fails: Callable[[FuzzyLinearSystem], bool]) -> FuzzyLinearSystem:
    """Each step removes an unknown or shortens a number, so the search ends.

    Steps that have just been tried in vain wait for the next round, and only a whole round in vain ends it.
    """
    corners = [
        [list(map(as_fraction, as_number(a).trapezoid or ())) for a in row] for row in system.A.tolist()
    ]
    best = _Candidate(
        A=[[core for _, core, _, _ in row] for row in corners],
        b=[list(map(as_fraction, number.trapezoid or ())) for number in system.b],
        reaches=[[[corner - four[1] for corner in four] for four in row] for row in corners],
    )
    first_to_try = 0
    while True:
        for place, candidate in islice(enumerate(_steps(best)), first_to_try, None):
            is_shorter = candidate.length < best.length and all(side == sorted(side) for side in candidate.b)
            if is_shorter and fails(trial := candidate.system):
                first_to_try = place if len(candidate.A) == len(best.A) else 0
                best, system = candidate, trial
                break
        else:
            if first_to_try == 0:
                return system
            first_to_try = 0


def _shorter(value: Fraction) -> Iterable[Fraction | int]:
    way = 1 if value > 0 else -1
    # Counting a long number down by ones would not end in practice.
    next_down = int(value) - way if abs(value) < 10 else int(value / 2)
    return dict.fromkeys((0, 1, way, int(value / 2**16), int(value / 2), int(value), next_down, abs(value)))


def _steps(now: _Candidate) -> Iterator[_Candidate]:
    """The boldest first: an unknown less; then a simpler equation; then one shorter number."""
    A, b, reaches = now
    places = list(itertools.product(range(len(A)), repeat=2))
    if len(A) > 1:
        for i, j in places:
            yield _Candidate(_without(A, i, j), b[:i] + b[i + 1 :], _without(reaches, i, j))
    for i in range(len(b)):
        yield from _simpler_equations(now, i)
    for i, j in places:
        for value in _shorter(A[i][j]):
            yield now.with_row(i, [*A[i][:j], value, *A[i][j + 1 :]])
        for reach in _SIMPLE_REACHES if any(reaches[i][j]) else ():
            row = [*reaches[i][:j], list(map(Fraction, reach)), *reaches[i][j + 1 :]]
            yield now._replace(reaches=[*reaches[:i], row, *reaches[i + 1 :]])
    for i, side in enumerate(b):
        for corner in dict.fromkeys(side):
            for value in (*_shorter(corner), *side):
                yield now.with_side(i, (value if old == corner else old for old in side))


def _simpler_equations(now: _Candidate, i: int) -> Iterator[_Candidate]:
    row, side = now.A[i], now.b[i]
    for simple in _SIMPLE_SIDES:
        yield now.with_side(i, simple)
    _, peak, _, _ = side
    yield now.with_side(i, (corner - peak for corner in side))
    yield now.with_side(i, (int(corner / 2) for corner in side))
    # Scaling the whole equation keeps what its numbers have in common.
    largest = max(map(abs, row))
    scale = Fraction(2) ** (largest.numerator.bit_length() - largest.denominator.bit_length())
    yield now.with_row(i, (a / scale for a in row)).with_side(i, (corner / scale for corner in side))


def _without(rows: list[list[Item]], i: int, j: int) -> list[list[Item]]:
    return [row[:j] + row[j + 1 :] for row in rows[:i] + rows[i + 1 :]]


def traits_of(system: FuzzyLinearSystem) -> set[str]:
    """What a method may ask of a square system."""
    A, numbers = system.matrix.to_sympy().tolist(), system.numbers
    shares = [sum(map(abs, row)) / abs(row[i]) - 1 if row[i] else sp.oo for i, row in enumerate(A)]
    holds = {
        "dominant": max(shares) < 1,
        "strongly dominant": max(shares) <= as_expr(DOMINANCE),
        "no zero on the diagonal": max(shares) < sp.oo,
        "positive diagonal": all(row[i] > 0 for i, row in enumerate(A)),
        "symmetric": list(map(list, zip(*A))) == A,
        "nonnegative": min(sp.flatten(A)) >= 0 and all(number.support[0] >= 0 for number in numbers),
        "triangles": all(number.is_triangle for number in numbers),
        "fuzzy matrix": bool(system.fuzzy_rows),
        "crisp matrix": not system.fuzzy_rows,
    }
    return {trait for trait, is_so in holds.items() if is_so}
