"""Proved enclosures of systems whose exact bounds take too long."""

import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import sympy as sp
from jobs import Lines, Lists
from measuring import against_bar, against_peer, agree, timed
from quantity_jobs import dominant_of

from exactfls import solve


def grid_of(side: int, percent: int) -> tuple[Lists, list[int], dict[sp.Symbol, Any]]:
    """Neighbours are tied by conductances, and the last node to earth. A current of 1 enters the first."""
    rng, size, quantities = random.Random(0), side * side, {}
    ties = [(k, k + 1) for k in range(size) if (k + 1) % side] + [(k, k + side) for k in range(size - side)]
    A: Lists = [[0] * size for _ in range(size)]
    for number, nodes in enumerate([*ties, (size - 1,)]):
        g, peak = sp.Symbol(f"g{number}"), rng.choice([1, 2, 3, 5])
        quantities[g] = (peak * Fraction(100 - percent, 100), peak, peak * Fraction(100 + percent, 100))
        for i in nodes:
            for j in nodes:
                A[i][j] += g if i == j else -g
    return A, [1] + [0] * (size - 1), quantities


def uncertain_grid() -> Lines:
    import numpy as np

    A, b, quantities = grid_of(20, 1)
    seconds, found = timed(lambda: solve(A, b, quantities=quantities).cut(0).enclosure(210, rtol="0.02"))
    # With all conductances at one end, every voltage is the crisp one over 1.01 or 0.99.
    peaks = {g: sp.Integer(peak) for g, (_, peak, _) in quantities.items()}
    crisp = np.linalg.solve([[float(a.xreplace(peaks)) if a != 0 else 0 for a in row] for row in A], b)[210]
    agree(found.is_tight and found.outer[0] < crisp / 1.01 and crisp / 0.99 < found.outer[1])
    yield against_bar("enclosure of one node to 2 %, grid of 761 conductances", seconds, 10)


def dominant_200() -> Lines:
    import intvalpy

    A, b = dominant_of(200, random.Random(0))
    matrix = intvalpy.Interval([[[float(low), float(high)] for low, _, high in row] for row in A])
    right = intvalpy.Interval([[float(low), float(high)] for low, _, high in b])
    theirs, box = timed(lambda: intvalpy.Gauss(matrix, right))  # Its other methods take four times as long.
    for rtol, bar in (("0.05", 20), ("0.001", 0)):
        ours, found = timed(lambda rtol=rtol: solve(A, b).cut(0).enclosures(rtol=rtol))
        agree(all(x.a <= one.inner[0] and one.inner[1] <= x.b for x, one in zip(box, found)))
        tight = [one for one in found if one.is_tight]
        job = f"enclosures to {rtol}, dominant 200 x 200 ({len(tight)} are tight)"
        yield against_peer(job, ours, "intvalpy's Gauss", theirs, 0)
        if bar:
            yield against_bar(job, ours, bar)


JOBS: dict[str, Callable[..., Lines]] = {job.__name__: job for job in (uncertain_grid, dominant_200)}
