"""Systems that fall into blocks."""

import random
from collections.abc import Callable

from jobs import Lines
from measuring import against_bar, agree, timed

from exactfls import parse, solve


def fuzzy_inverse() -> Lines:
    """As in the DEMATEL method. No entry is negative, so the bounds are the inverses of the two extremes."""
    import numpy as np

    rng, size, scale = random.Random(0), 12, [(0, 0, 1), (0, 1, 2), (1, 2, 3), (2, 3, 4), (3, 4, 4)]
    F = [[(0, 0, 0) if i == j else rng.choice(scale) for j in range(size)] for i in range(size)]
    rows = "; ".join(" ".join(str(entry).replace(" ", "") for entry in row) for row in F)
    seconds, bounds = timed(lambda: solve(f"(I - F/48) Y = I; F = [{rows}]").cut("1/2").bounds())
    extremes = [
        np.linalg.inv(np.eye(size) - np.mean(np.array(F)[..., k : k + 2], axis=2) / 48) for k in (0, 1)
    ]
    agree(np.allclose(np.array(bounds, float).T, [one.ravel() for one in extremes]))
    yield against_bar("all bounds of the fuzzy inverse of 12 x 12 triangles, from its text", seconds, 5)


def separate_blocks() -> Lines:
    def seconds(count: int) -> float:
        limits = parse("; ".join(f"(1,2,3)x{k} <= 2; x{k} >= -1" for k in range(count)))
        conflicts = parse("; ".join(f"x{k} = (0, 1, 2); x{k} = (1, 2, {3 + k})" for k in range(count)))
        taken, (bounds, x) = timed(lambda: (solve(limits).cut(0).bounds(), solve(conflicts).leximin_point), 3)
        agree(set(bounds) == {(-1, 2)} and {2 * value for value in x} == {3})
        return taken

    few, many = seconds(30), seconds(300)
    yield against_bar(
        f"bounds and the leximin point, 300 blocks ({many:.2g} s) over 30", many / few, 15, "times"
    )


JOBS: dict[str, Callable[..., Lines]] = {job.__name__: job for job in (fuzzy_inverse, separate_blocks)}
