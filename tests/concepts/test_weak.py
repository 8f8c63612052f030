import random

import pytest
from helpers import R
from published import STRONG, WEAK

from exactfls import Trapezoidal, Triangular, friedman


def test_the_weak_solution_is_the_printed_one():
    printed = [(-2.31, 1.31, 4.69), (-1.62, -1.38, -0.62), (-2.92, -1.08, 1.08)]
    assert [tuple(round(float(x), 2) for x in u.corners) for u in friedman(WEAK).weak] == printed
    assert friedman(STRONG).weak == (Triangular("11/8", 2, "23/8"), Triangular("7/8", 1, "11/8"))


@pytest.mark.parametrize("seed", range(12))
def test_the_weak_solution_follows_its_definition(seed):
    rng = random.Random(seed)
    b = [Trapezoidal(*sorted(rng.randint(-9, 9) for _ in range(4))) for _ in range(2)]
    answer = friedman([[3, rng.choice((-2, 2))], [rng.choice((-1, 2)), 4]], b)
    for level in (0, R(2, 7), R(5, 7), 1):
        for u, ends, core in zip(answer.weak, answer.bounds(level), answer.bounds(1)):
            assert u.cut(level) == (min(*ends, *core), max(*ends, *core))
