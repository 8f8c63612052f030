"""The simplex method by itself, against all corners and on the programs that make textbook rules cycle."""

import itertools
import random
from fractions import Fraction
from math import inf

import oracle
import pytest

from exactfls.geometry import FeasibleRange, Line, Polyhedron, Slab
from exactfls.linalg import LinearProgram, Ray, ScaledRows, Simplex, sparse_row
from exactfls.machinery.budget import Budget, limits
from exactfls.scalars import ENDS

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


def greatest(rows, ends, objective):
    polyhedron = Polyhedron(ScaledRows(map(sparse_row, rows), len(objective)), ends)
    return None if polyhedron.conflict is not None else polyhedron.greatest(objective)


def test_the_optimum_is_that_of_the_best_corner():
    expected = [oracle.greatest(*random_program(seed)) for seed in range(80)]
    assert [greatest(*random_program(seed)) for seed in range(80)] == expected
    assert {None, inf, 0} < set(expected)


@pytest.mark.parametrize("name", CYCLING)
def test_no_order_of_the_unknowns_cycles(name):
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
    simplex, budget = Simplex({3: sparse_row(row)}, 3, 4), Budget("a test")
    simplex.set_bounds([0, 0, 0, value], [inf, inf, inf, value], budget)
    simplex.eliminate([3], budget)
    for k in range(3):
        most = oracle.greatest([row, *axes], [(value, value), *[(0, 0)] * k, *[(0, inf)] * (3 - k)], axes[k])
        assert (simplex.make_feasible(budget) is None) == (most is not None)
        if most is not None:
            assert simplex.can_pass_zero({k: 1}, budget) == (most > 0)
        simplex.eliminate([k], budget)


def from_basis(rows, ends, objective, basis):
    """The optimum, the last basis, and the work that the second phase took."""
    scaled = ScaledRows(map(sparse_row, rows), len(objective))
    (whole_ends, unit), program = scaled.scaled_ends(ends), LinearProgram(scaled.rows, len(objective))
    if program.place(whole_ends, Budget("a test"), basis) is not None:
        return None, None, None
    found = program.maximize(sparse_row(objective), budget := Budget("a test"))
    value = inf if isinstance(found, Ray) else Fraction(found.bound, found.scale * unit)
    return value, program.simplex.basis, budget.spent


def test_any_basis_serves_as_a_start_and_the_optimal_one_needs_no_step():
    steps_saved = 0
    for seed in range(300):
        (rows, ends, objective), rng = random_program(seed), random.Random(seed)
        expected, optimal, work = from_basis(rows, ends, objective, None)
        variables = rng.sample(range(len(objective) + len(rows)), len(objective))
        assert from_basis(rows, ends, objective, {v: rng.choice(ENDS) for v in variables})[0] == expected
        if expected not in (None, inf):
            assert from_basis(rows, ends, objective, optimal)[::2] == (expected, 0)
            steps_saved += work
    assert steps_saved


@pytest.mark.parametrize("seed", range(12))
def test_a_parameter_is_followed_up_to_the_last_level_with_a_point(seed):
    rng = random.Random(seed)
    rows = [[1, 0], [0, 1], *([rng.randint(-3, 3), rng.randint(1, 3)] for _ in range(3))]
    triangles = [
        (peak - rng.randint(6, 12), peak, peak + rng.randint(6, 12)) for peak in rng.sample(range(-3, 4), 5)
    ]
    lines = [tuple(Line(Fraction(foot), Fraction(b - foot)) for foot in (a, c)) for a, b, c in triangles]
    slab = Slab(ScaledRows(map(sparse_row, rows), 2), Fraction(0), Fraction(1), lines)

    def at(level):
        return max(oracle.times(oracle.vertices(rows, triangles, level), [2, 1]), default=None)

    top = slab.top()
    assert at(top.level) is not None
    assert top.level == 1 or at(top.level + Fraction(1, 10**9)) is None
    for low, high in itertools.pairwise(FeasibleRange(slab, top.level, top.region).graph({0: 2, 1: 1})):
        assert (at(low.level), at(high.level)) == (low.extreme.value, high.extreme.value)
        assert 2 * at((low.level + high.level) / 2) == low.extreme.value + high.extreme.value
