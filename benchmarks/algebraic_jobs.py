"""All algebraic solutions of systems with a planted one."""

import random
from collections.abc import Callable

from jobs import Lines, Lists
from measuring import against_bar, agree, timed

from exactfls import algebraic


def _product(a: list[int], x: list[int]) -> list[int]:
    ends = [p * q for p in a[::2] for q in x[::2]]
    return [min(ends), a[1] * x[1], max(ends)]


def _seconds(A: Lists, x: Lists, nonnegative: bool) -> float:
    b = [list(map(sum, zip(*map(_product, row, x)))) for row in A]
    seconds, result = timed(lambda: algebraic(A, b, nonnegative=nonnegative))
    agree(x in result)
    return seconds


def algebraic_solutions() -> Lines:
    rng = random.Random(0)

    def triangle(low: int, high: int) -> list[int]:
        return sorted(rng.randint(low, high) for _ in range(3))

    def straddling() -> list[int]:
        low, high = -rng.randint(1, 9), rng.randint(1, 9)
        return [low, rng.randint(low, high), high]

    for size, bar in ((3, 2), (4, 20), (6, 20)):
        times = []
        for _ in range(10):
            A = [[straddling() for _ in range(size)] for _ in range(size)]
            times.append(_seconds(A, [triangle(-9, 9) for _ in A], nonnegative=False))
        yield against_bar(f"slowest of ten, algebraic solutions, {size} x {size} across 0", max(times), bar)
    A = [[triangle(1, 20) for _ in range(20)] for _ in range(20)]
    seconds = _seconds(A, [triangle(0, 9) for _ in A], nonnegative=True)
    yield against_bar("nonnegative algebraic solutions, 20 x 20", seconds, 2)


JOBS: dict[str, Callable[..., Lines]] = {"algebraic": algebraic_solutions}
