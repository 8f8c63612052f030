"""The simplex method by itself, against all corners and on the programs that make textbook rules cycle."""

import itertools
import random
from fractions import Fraction
from math import inf

import oracle
import pytest

from exactfls.geometry import Forms, Polytope, Region
from exactfls.linalg import NonnegativeSystem, sparse_row
from exactfls.machinery.budget import Budget, limits

# Each maximises over x >= 0, with rows that are at most their last entry.
CYCLING = {
    "Beale": (["1/4 -8 -1 9 0", "1/2 -12 -1/2 3 0", "0 0 1 0 1"], "3/4 -20 1/2 -6", Fraction(5, 4)),
    "Kuhn": (["-2 -9 1 9 0", "1/3 1 -1/3 -2 0", "2 3 -1 -12 2"], "2 3 -1 -12", 2),
    "Chvatal": (["1/2 -11/2 -5/2 9 0", "1/2 -3/2 -1/2 1 0", "1 0 0 0 1"], "10 -57 -9 -24", 1),
    "Hall": (["2/5 1/5 -7/5 -1/5 0", "-39/5 -7/5 39/5 2/5 0"], "23/10 43/20 -271/20 -2/5", inf),
}


def random_program(seed):
    """Small entries and many zeros, so that most vertices are degenerate."""
    rng = random.Random(seed)
    width = rng.randint(1, 3)
    rows = [[rng.choice([0, 0, 1, -1, 2, -3]) for _ in range(width)] for _ in range(rng.randint(1, 4))]
    lows = [rng.choice([-inf, -2, -1, 0, 0, 1]) for _ in rows]
    ends = [(low, rng.choice([inf, max(low, 0), max(low, 0) + 2])) for low in lows]
    return rows, ends, [rng.randint(-2, 2) for _ in range(width)]


def by_region(rows, ends, objective):
    region = Region(Forms(map(sparse_row, rows), len(objective)), ends)
    return None if region.conflict is not None else region.greatest(objective)


def by_polytope(rows, ends, objective):
    sides = [
        ([way * a for a in row], way * end)
        for row, pair in zip(rows, ends)
        for way, end in zip((-1, 1), pair)
    ]
    polytope = Polytope([([0] * len(objective), 1), *(side for side in sides if side[1] != inf)])
    return None if polytope.conflict is not None else polytope.greatest(objective)


@pytest.mark.parametrize("greatest", [by_region, by_polytope])
def test_the_optimum_is_that_of_the_best_corner(greatest):
    expected = [oracle.greatest(*random_program(seed)) for seed in range(80)]
    assert [greatest(*random_program(seed)) for seed in range(80)] == expected
    assert {None, inf, 0} < set(expected)


@pytest.mark.parametrize("greatest", [by_region, by_polytope])
@pytest.mark.parametrize("name", CYCLING)
def test_no_order_of_the_unknowns_cycles(name, greatest):
    lines, costs, optimum = CYCLING[name]
    for order in itertools.permutations(range(4)):
        rows = [[oracle.fractions(line)[j] for j in order] for line in lines]
        axes = [[int(i == j) for j in range(4)] for i in range(4)]
        ends = [(-inf, oracle.fractions(line)[-1]) for line in lines] + [(0, inf)] * 4
        with limits(work=20_000):
            assert greatest(rows + axes, ends, [oracle.fractions(costs)[j] for j in order]) == optimum


@pytest.mark.parametrize("seed", range(30))
def test_variables_are_set_to_zero_one_by_one(seed):
    rng = random.Random(seed)
    row, value = [rng.randint(-2, 2) for _ in range(3)], rng.randint(-1, 2)
    axes = [[int(i == j) for j in range(3)] for i in range(3)]
    system = NonnegativeSystem.of([[*row, value]], Budget("a test"))
    for k in range(3):
        most = oracle.greatest([row, *axes], [(value, value), *[(0, 0)] * k, *[(0, inf)] * (3 - k)], axes[k])
        assert (system is None) == (most is None)
        if system:
            assert system.allows_positive([k]) == (most > 0)
            system = system.without([k])
