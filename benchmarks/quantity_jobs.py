"""Quantities that stand in several entries, and large fuzzy matrices, which share their search."""

import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import sympy as sp
from jobs import Lines, Lists
from measuring import against_bar, against_peer, agree, timed

from exactfls import solve

_STIFFNESS = (Fraction(95, 100), 1, Fraction(105, 100))
_CORNERS_AT_ONCE = 2**14


def _stretches(bays: int) -> list[list[Fraction]]:
    """For each bar of a braced cantilever, its stretch as weights on the movements of the free nodes."""
    rows = []
    for bay in range(bays):
        bars = [((bay, j), (bay + 1, k)) for j in (0, 1) for k in (0, 1)] + [((bay + 1, 0), (bay + 1, 1))]
        for first, second in bars:
            across, up = 4 * (second[0] - first[0]), 3 * (second[1] - first[1])
            length = 5 if across and up else abs(across + up)
            row = [Fraction(0)] * (4 * bays)
            for (i, j), sign in ((first, -1), (second, 1)):
                if i > 0:
                    place = 4 * (i - 1) + 2 * j
                    row[place : place + 2] = Fraction(sign * across, length), Fraction(sign * up, length)
            rows.append(row)
    return rows


def cantilever_of(bays: int) -> tuple[Lists, list[int], dict[sp.Symbol, Any]]:
    """K, a load of 1 downwards on the last lower node, and the stiffnesses."""
    stretches = _stretches(bays)
    stiffnesses = sp.symbols(f"k0:{len(stretches)}")
    size = 4 * bays
    K: Lists = [[0] * size for _ in range(size)]
    for stiffness, row in zip(stiffnesses, stretches):
        used = [i for i in range(size) if row[i]]
        for i in used:
            for j in used:
                K[i][j] += stiffness * row[i] * row[j]
    load = [-1 if i == size - 3 else 0 for i in range(size)]
    return K, load, dict.fromkeys(stiffnesses, _STIFFNESS)


def _all_corners(bays: int, load: list[int]) -> Any:
    import numpy as np

    stretches = np.array(_stretches(bays), dtype=float)
    count, size = stretches.shape
    bars = np.einsum("ki,kj->kij", stretches, stretches).reshape(count, -1)
    low, high = np.full(size, np.inf), np.full(size, -np.inf)
    for first in range(0, 2**count, _CORNERS_AT_ONCE):
        digits = np.arange(first, first + _CORNERS_AT_ONCE)[:, None] >> np.arange(count) & 1
        matrices = (np.where(digits, 1.05, 0.95) @ bars).reshape(-1, size, size)
        x = np.linalg.solve(matrices, np.array(load, dtype=float)[None, :, None])[:, :, 0]
        low, high = np.minimum(low, x.min(axis=0)), np.maximum(high, x.max(axis=0))
    return np.stack([low, high], axis=1)


def short_cantilever() -> Lines:
    K, load, quantities = cantilever_of(4)
    ours, bounds = timed(lambda: solve(K, load, quantities=quantities).cut(0).bounds(), 3)
    theirs, corners = timed(lambda: _all_corners(4, load))
    agree(all(abs(float(a) - b) < 1e-9 for pair in zip(bounds, corners) for a, b in zip(*pair)))
    yield against_peer("all bounds, cantilever of 20 bars", ours, "all corners in NumPy", theirs, 3)


def long_cantilever() -> Lines:
    K, load, quantities = cantilever_of(20)
    tip = load.index(-1)
    seconds, ends = timed(lambda: solve(K, load, quantities=quantities).marginal(tip - 1).cut(0))
    yield against_bar("one unknown, cantilever of 100 bars", seconds, 3)
    seconds, bounds = timed(lambda: solve(K, load, quantities=quantities).cut(0).bounds())
    # Under its own load, a node moves farthest when all bars are weakest.
    crisp = solve(K, load, quantities=quantities).crisp[tip]
    agree(bounds[tip] == (crisp / _STIFFNESS[0], crisp / _STIFFNESS[2]) and bounds[tip - 1] == ends)
    yield against_bar("all bounds, cantilever of 100 bars", seconds, 60)


def dominant_of(size: int, rng: random.Random, radius: Fraction = Fraction(1, 4)) -> tuple[Lists, list[Any]]:
    middle = [[rng.randint(-9, 9) + (6 * size if i == j else 0) for j in range(size)] for i in range(size)]
    A = [[(a - radius, a, a + radius) for a in row] for row in middle]
    return A, [(peak - 1, peak, peak + 2) for peak in (rng.randint(-9, 9) for _ in A)]


def large_dominant() -> Lines:
    rng = random.Random(0)
    for size, bar in ((50, 10), (100, 120)):
        A, b = dominant_of(size, rng)
        seconds, bounds = timed(lambda A=A, b=b: solve(A, b).cut(0).bounds())
        S = solve(A, b)
        agree(tuple(S.subs(values).crisp[0] for values in S.cut(0).extremes(0)) == tuple(bounds[0]))
        yield against_bar(f"all bounds, dominant {size} x {size}", seconds, bar)


JOBS: dict[str, Callable[..., Lines]] = {
    job.__name__: job for job in (short_cantilever, long_cantilever, large_dominant)
}
