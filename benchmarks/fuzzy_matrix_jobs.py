"""Fuzzy coefficients. The peer is intvalpy, which finds the same bounds in floating point."""

import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from jobs import Lines, Lists
from measuring import against_bar, against_peer, agree, timed

from exactfls import load, solve


def _hull_by_integer_programs(A: Lists, b: list[Any]) -> list[list[float]]:
    """Oettli and Prager's inequalities in x = u - v, with a binary unknown for each sign, if |x| < 0.2."""
    import numpy as np
    from scipy.optimize import milp

    size, (low, high), ends = len(A), np.moveaxis(A, 2, 0), 1000 * np.array(b)  # Scaled past the tolerances.
    one, zero = np.eye(size), np.zeros((size, size))
    rows = np.block([[low, -high, zero], [-high, low, zero], [one, zero, -200 * one], [zero, one, 200 * one]])
    program = {
        "constraints": (rows, -np.inf, np.r_[ends[:, 1], -ends[:, 0], zero[0], zero[0] + 200]),
        "integrality": [0] * 2 * size + [1] * size,
        "options": {"mip_rel_gap": 0},
    }
    return [[way * milp(way * np.r_[e, -e, zero[0]], **program).fun / 1000 for way in (1, -1)] for e in one]


def _near(bounds: Any, others: Any, room: float) -> bool:
    return all(abs(a - float(b)) < room for pair in zip(bounds, others) for a, b in zip(*pair))


def _beside_intvalpy(name: str, A: Lists, b: list[Any], method: str, bar: float, room: float = 1e-6) -> Lines:
    import intvalpy

    ours, bounds = timed(lambda: solve(A, b).cut(0).bounds(), 2)
    theirs, hull = timed(lambda: getattr(intvalpy, method)(intvalpy.Interval(A), intvalpy.Interval(b)))
    agree(_near(bounds, [(x.a, x.b) for x in hull], room))
    yield against_peer(f"all bounds, {name}", ours, f"intvalpy's {method}", theirs, bar)


def dominant() -> Lines:
    rng, size = random.Random(0), 20
    middle = [[rng.randint(-9, 9) + 200 * (i == j) for j in range(size)] for i in range(size)]
    A = [[[a - 0.25, a + 0.25] for a in row] for row in middle]
    b = [[peak - 1, peak + 1] for peak in (rng.randint(-9, 9) for _ in A)]
    # PPS's bounds are too narrow here by up to 3e-5, so a third method is the judge.
    agree(_near(solve(A, b).cut(0).bounds(), _hull_by_integer_programs(A, b), 1e-9))
    return _beside_intvalpy("dominant 20 x 20", A, b, "PPS", 20, room=1e-4)


def shary() -> Lines:
    size = 12
    A = [[[size - 1, size] if i == j else [-0.77, 0.65] for j in range(size)] for i in range(size)]
    return _beside_intvalpy("Shary's system, n = 12", A, [[1 - size, size - 1]] * size, "PSS", 0)


def _sign_accord(A: Lists, right: Lists, y: int) -> list[Any]:
    """Rohn's point for one sign y in all equations. It takes on trust that the inverses are nonnegative."""
    import flint

    def exact(value: Fraction) -> Any:
        return flint.fmpq(value.numerator, value.denominator)

    z = [1] * len(A)
    while True:
        matrix = flint.fmpq_mat(
            [[exact(a[0] if y == sign else a[-1]) for a, sign in zip(row, z)] for row in A]
        )
        x = matrix.solve(flint.fmpq_mat([[exact(high if y > 0 else low)] for low, high in right])).entries()
        wrong = next((j for j, sign in enumerate(z) if x[j] * sign < 0), None)
        if wrong is None:
            return list(x)
        z[wrong] = -z[wrong]


def _economy(path: str, shares: tuple[Any, ...], level: Fraction, name: str) -> Lines:
    """Each flow is a triangle with these shares of its value. The peer is given the cuts."""
    system = load(path)
    A = [
        [sorted((i == j) - ((i == j) - Fraction(a)) * share for share in shares) for j, a in enumerate(row)]
        for i, row in enumerate(system.A.tolist())
    ]
    ours, bounds = timed(lambda: solve(A, system.b).cut(level).bounds(), 5)
    cuts = [[(a + level * (b - a), c + level * (b - c)) for a, b, c in row] for row in A]
    right = [[Fraction(end.p, end.q) for end in number.cut(level)] for number in system.b]
    theirs, ends = timed(lambda: [_sign_accord(cuts, right, y) for y in (-1, 1)], 5)
    agree(all((a.p, a.q) == (b.p, b.q) for pair in zip(bounds, zip(*ends)) for a, b in zip(*pair)))
    yield against_peer(
        f"all bounds, economy with {name}", ours, "two sign-accord solves on FLINT", theirs, 0.5
    )


def uncertain_economy(path: str) -> Lines:
    yield from _economy(
        path, (Fraction(98, 100), 1, Fraction(102, 100)), Fraction(0), "2 % on every coefficient"
    )
    yield from _economy(
        path, (Fraction(39, 40), 1, Fraction(31, 30)), Fraction(1, 4), "uneven spreads, at 1/4"
    )


def level_formulas() -> Lines:
    rng, times = random.Random(0), []

    def triangle(peak: int) -> tuple[int, int, int]:
        return peak - rng.randint(1, 2), peak, peak + rng.randint(1, 2)

    for _ in range(6):
        A = [[triangle(rng.randint(-5, 5) + 18 * (i == j)) for j in range(3)] for i in range(3)]
        b = [triangle(rng.randint(-3, 3)) for _ in A]
        seconds, sides = timed(lambda A=A, b=b: [(u.lower, u.upper, u) for u in solve(A, b).marginals()])
        agree([u.cut("3/7") for *_, u in sides] == list(solve(A, b).cut("3/7").bounds()))
        times.append(seconds)
    yield against_bar("slowest of six, all marginals in alpha, 3 x 3 triangles", max(times), 5)


JOBS: dict[str, Callable[..., Lines]] = {job.__name__: job for job in (dominant, shary, level_formulas)}
