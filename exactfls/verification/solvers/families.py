"""The families of hard systems.

Each system is built backwards. A centre c and a step d are chosen first, and b is then fitted around A·c so
that c + d is a vertex and c − d lies on a face. So every input is a short dyadic number, exact in binary64.
The order in which the dice are thrown is part of the promise that a seed keeps its cases.
"""

import random
from collections.abc import Callable
from fractions import Fraction
from math import ceil, lcm
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ...concepts.dehghan import Dehghan
from ...fuzzy import FuzzyLike, Parametric
from ...geometry import dot
from ...scalars import alpha, as_expr
from ...solving import solve
from ...system import FuzzyLinearSystem

_Entries = list[list[Fraction]]
_Vector = list[Fraction]
NUDGE = Fraction(1, 2**20)
#: In a row of the family ``dominant``, the other entries add up to at most this share of the diagonal.
DOMINANCE = Fraction(2, 3)
_HILBERT_SIZES = (13, 4, 8, 11, 6)


class Dice:
    """Of Python's generator, only ``random()`` is promised to stay the same between versions."""

    def __init__(self, seed: int) -> None:
        self._random = random.Random(seed).random

    def between(self, low: int, high: int) -> int:
        return low + int(self._random() * 2**53) % (high - low + 1)

    def nonzero(self, most: int) -> int:
        return self.between(1, most) * (1 - 2 * self.between(0, 1))


class Planted(NamedTuple):
    system: FuzzyLinearSystem
    centre: _Vector
    step: _Vector


def _small(dice: Dice, lap: int) -> _Entries:
    size = 2 + (lap + 1) % 4
    return [[Fraction(dice.between(-9, 9)) for _ in range(size)] for _ in range(size)]


def _hilbert(dice: Dice, lap: int) -> _Entries:
    size = _HILBERT_SIZES[lap % len(_HILBERT_SIZES)]
    scale = lcm(*range(1, 2 * size))
    return [[Fraction(scale, i + j + 1) for j in range(size)] for i in range(size)]


def _nearly_singular(dice: Dice, lap: int) -> _Entries:
    rows, gap = _small(dice, lap), Fraction(1, 2 ** dice.between(24, 40))
    return [*rows[:-1], [first + gap * last for first, last in zip(rows[0], rows[-1])]]


def _dp(dice: Dice, lap: int) -> _Entries:
    size = 2 + (lap + 1) % 4
    columns = list(range(size))
    order = [columns.pop(dice.between(0, len(columns) - 1)) for _ in range(size)]
    return [[Fraction(dice.nonzero(9) if j == chosen else 0) for j in range(size)] for chosen in order]


def _regular(dice: Dice, lap: int) -> _Entries:
    """The diagonal outweighs the rest by more than the spreads, so the fuzzy matrix is regular."""
    size = 2 + lap % 2
    rows = [[Fraction(dice.between(-4, 4)) for _ in range(size)] for _ in range(size)]
    for i, row in enumerate(rows):
        row[i] = Fraction(dice.nonzero(1) * (sum(map(abs, row)) + size + 1))
    return rows


def _dominant(dice: Dice, lap: int) -> _Entries:
    """Iterations converge, but not at once. The diagonal is positive, and so is that of the embedding."""
    size = 2 + (lap + 1) % 4
    rows = [[Fraction(dice.nonzero(5) if i != j else 0) for j in range(size)] for i in range(size)]
    for i, row in enumerate(rows):
        row[i] = Fraction(ceil(sum(map(abs, row)) / DOMINANCE) + dice.between(0, 2))
    return rows


def _positive(dice: Dice, lap: int) -> _Entries:
    size = 2 + lap % 2
    return [
        [Fraction(dice.between(1, 4) + (6 * size if i == j else 0)) for j in range(size)] for i in range(size)
    ]


CRISP_FAMILIES: dict[str, Callable[[Dice, int], _Entries]] = {
    "small_integers": _small,
    "hilbert": _hilbert,
    "nearly_singular": _nearly_singular,
    "badly_scaled": _small,
    "dp": _dp,
    "zero_spreads": _small,
    "trapezoids": _small,
    "nonlinear": _small,
}
_MATRICES = CRISP_FAMILIES | {"fuzzy_coefficients": _regular, "dominant": _dominant, "nonnegative": _positive}
FAMILIES = tuple(_MATRICES)


def planted_system(family: str, lap: int, dice: Dice) -> Planted:
    """Throw until the matrix is nonsingular and the step moves every equation that has a spread."""
    if family == "nonnegative":
        return _nonnegative(dice, lap)
    while True:
        rows = _MATRICES[family](dice, lap)
        centre = [Fraction(dice.between(-4, 4)) for _ in rows]
        step = [Fraction(dice.nonzero(2)) for _ in rows[1:]] + [Fraction(1)]
        spread_rows = rows
        if family == "zero_spreads":  # The first equation is crisp, so the step must not leave it.
            rows[0][-1] -= dot(rows[0], step)
            spread_rows = rows[1:]
        is_fit = all(dot(row, step) for row in spread_rows) and solve(rows, [0] * len(rows)).rank == len(rows)
        if family == "fuzzy_coefficients":
            system = _with_fuzzy_coefficients(rows, centre, step, dice)
            if is_fit and system is not None:
                for _ in rows[1:]:  # The other families throw these for their far ends, and seeds rely on it.
                    dice.between(2, 4)
                return Planted(system, centre, step)
        elif is_fit:
            return _with_crisp_coefficients(family, rows, centre, step, dice)


def _nonnegative(dice: Dice, lap: int) -> Planted:
    """Throw until Dehghan's answer is made of nonnegative triangles, as his method assumes."""
    while True:
        rows = _positive(dice, lap)
        centre, step = ([Fraction(dice.between(low, high)) for _ in rows] for low, high in ((4, 7), (1, 2)))
        system = _with_fuzzy_coefficients(rows, centre, step, dice)
        if system is not None and all(
            0 < left <= peak and right > 0 for peak, left, right in Dehghan(system).triples
        ):
            return Planted(system, centre, step)


def _with_crisp_coefficients(
    family: str, rows: _Entries, centre: _Vector, step: _Vector, dice: Dice
) -> Planted:
    """The near end of each bᵢ is at c + d. The far end is at c − d in the last, and else beyond it."""
    if family == "badly_scaled":
        down, across = ([Fraction(2) ** dice.between(-40, 40) for _ in rows] for _ in range(2))
        rows = [[a * r * c for a, c in zip(row, across)] for row, r in zip(rows, down)]
        centre, step = ([value / c for value, c in zip(vector, across)] for vector in (centre, step))
    sides = []
    for i, row in enumerate(rows):
        is_last = i == len(rows) - 1
        peak, reach = as_expr(dot(row, centre)), as_expr(dot(row, step))
        far = peak - reach * (1 if is_last else dice.between(2, 4))
        sides.append(_side(family, peak + reach, peak, far, is_last))
    return Planted(FuzzyLinearSystem(rows, sides, floats="binary"), centre, step)


def _side(family: str, near: Expr, peak: Expr, far: Expr, is_last: bool) -> FuzzyLike:
    low, high = sorted((near, far))
    if family == "trapezoids":
        return low, (low + 3 * peak) / 4, (high + peak) / 2, high
    if family == "nonlinear":
        bent_in, bent_out = (alpha + alpha**2) / 2, (3 * alpha - alpha**2) / 2
        return Parametric(sp.expand(low + (peak - low) * bent_in), sp.expand(high - (high - peak) * bent_out))
    has_vertical_side = family == "zero_spreads" and is_last
    return low, near if has_vertical_side else peak, high


def _with_fuzzy_coefficients(
    rows: _Entries, centre: _Vector, step: _Vector, dice: Dice
) -> FuzzyLinearSystem | None:
    """Triangles round the entries, and b such that c + d is one of Rohn's points and c − d lies on a face."""
    matrix = [
        [(a - Fraction(dice.between(0, 2), 4), a, a + Fraction(dice.between(1, 2), 4)) for a in row]
        for row in rows
    ]

    def reached(i: int, share: Fraction | int, way: int) -> Fraction:
        """The least value of equation i at c + share·d, or with ``way`` −1 the greatest."""
        x = [way * (c + share * d) for c, d in zip(centre, step)]
        return way * Fraction(
            sum(min(low * value, high * value) for (low, _, high), value in zip(matrix[i], x))
        )

    sides = []
    for i, row in enumerate(rows):
        way, peak = 1 if dot(row, step) > 0 else -1, dot(row, centre)
        near, far, beyond = reached(i, 1, way), reached(i, -1, -way), reached(i, 1 + NUDGE, way)
        if not way * far < way * peak < way * near < way * beyond:
            return None
        sides.append(sorted((near, peak, far if i == len(rows) - 1 else far - way)))
    return FuzzyLinearSystem(matrix, sides, floats="binary")
