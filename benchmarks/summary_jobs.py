"""Summaries of marginals, on measured numbers."""

import random
from collections.abc import Callable
from typing import Any

import sympy as sp
from jobs import Lines
from measuring import against_bar, agree, timed

from exactfls import Trapezoidal, Triangular, solve

_DIGITS = 15


def _measured(seed: int) -> Any:
    """Even seeds have fuzzy coefficients, and odd ones have quantities."""
    rng = random.Random(seed)

    def between(low: float, high: float) -> sp.Rational:
        return sp.Rational(f"{rng.uniform(low, high):.{_DIGITS}f}")

    def fuzzy(middle: sp.Rational, size: float) -> Any:
        corners = sorted(middle + between(-size, size) for _ in range(rng.choice([3, 4])))
        return (Triangular if len(corners) == 3 else Trapezoidal)(*corners)

    size = rng.choice([2, 3])
    A = [[between(8, 16) if i == j else between(-4, 4) for j in range(size)] for i in range(size)]
    b = [fuzzy(between(-8, 8), 1.5) for _ in A]
    if seed % 2 == 0:
        return solve([[fuzzy(a, 0.8) for a in row] for row in A], b)
    p, q = sp.symbols("p q")
    A[0][0] += rng.choice([p, 1 / p])
    A[1][0] += rng.choice([q, 1 / p + q])
    A[rng.randrange(size)][1] += rng.choice([-p, q, -p * q / 2])
    return solve(A, b, quantities={p: fuzzy(between(2, 3), 0.5), q: fuzzy(between(2, 3), 0.5)})


def _by_simpsons_rule(side: sp.Expr, steps: int = 2000) -> float:
    height = sp.lambdify(list(side.free_symbols) or [sp.Dummy()], side, "mpmath")
    weights = [1, *[4, 2] * (steps // 2 - 1), 4, 1]
    return float(sum(weight * height(k / steps) for k, weight in enumerate(weights)) / (3 * steps))


def summaries() -> Lines:
    times = []
    for seed in range(50):
        u = _measured(seed).marginal(0)
        sides = u.lower, u.upper
        questions = (
            lambda u=u: float(u.expected_value()),
            lambda u=u: float(u.centroid()),
            lambda u=u: list(map(float, u.nearest_trapezoid().corners)),
            lambda u=u: float(u.distance(Triangular(0, 1, 2))),
        )
        measured = list(map(timed, questions))
        agree(abs(measured[0][1] - sum(map(_by_simpsons_rule, sides)) / 2) < 1e-6)
        times += [seconds for seconds, _ in measured]
    yield against_bar("slowest summary as a decimal, 50 systems with 15 digits", max(times), 2)


JOBS: dict[str, Callable[..., Lines]] = {"summaries": summaries}
