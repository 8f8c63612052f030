"""Possibilities on curved sides."""

import math
import random
from collections.abc import Callable
from fractions import Fraction

from jobs import Lines
from measuring import against_bar, agree, timed

from exactfls import solve


def curved_possibilities() -> Lines:
    rng = random.Random(0)
    images = [
        (Fraction(rng.randint(-2000, 1000), 1000), Fraction(rng.randint(5000, 8000), 1000))
        for _ in range(1000)
    ]
    points = [((2 * u + 5 * v) / 11, (u - 3 * v) / 11) for u, v in images]
    system = "3x + 5y = [r^2 - 2, 1 - 2*sqrt(r)]; x - 2y = [4 + exp(r), 8 - r]"
    seconds, found = timed(lambda: solve(system).possibilities(points))
    floats = (min(math.sqrt(u + 2), ((1 - u) / 2) ** 2, math.log(v - 4), 8 - v, 1) for u, v in images)
    agree(all(math.isclose(exact, near, abs_tol=1e-12) for exact, near in zip(found, floats)))
    yield against_bar("1,000 exact possibilities, 2 x 2 with sides in r^2, sqrt(r) and exp(r)", seconds, 1.5)


JOBS: dict[str, Callable[..., Lines]] = {"curved_possibilities": curved_possibilities}
