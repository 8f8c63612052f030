"""Enclosures and decimals by proved bounds are those of the exact answer."""

import gc
import pickle
import random
import weakref
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import mpmath
import oracle
import pytest
import sympy as sp
from hard_matrices import KINDS, Hard, banded, dense
from helpers import R, seeds

from exactfls import Gaussian, Parametric, PiecewiseLinear, alpha, limits, solve, verify
from exactfls.linalg import RationalSolver


def to_digits(value, digits):
    return Context(digits, ROUND_HALF_UP).divide(Decimal(value.numerator), Decimal(value.denominator))


def ends_in(csv, read=Decimal):
    return [tuple(map(read, line.split(",")[2:])) for line in csv.splitlines()[1:]]


def encloses(found, low, high):
    return found.outer[0] <= low <= found.inner[0] and found.inner[1] <= high <= found.outer[1]


@pytest.mark.parametrize("seed", seeds(len(KINDS), 5 * len(KINDS)))
def test_enclosures_and_digits(seed, make_costly):
    make_costly()
    hard = Hard(seed)
    S = hard.solved()
    for level, rtol in ((0, "1e-6"), (Fraction(1, 3), "1e-30"), (1, "1e-6")):
        bounds = hard.bounds(level)
        for found, (low, high) in zip(S.cut(level).enclosures(rtol), bounds, strict=True):
            assert found.is_tight and encloses(found, low, high)
        for digits in (3, 45):
            expected = [tuple(to_digits(end, digits) for end in ends) for ends in bounds]
            assert ends_in(S.table(level).to_csv(digits=digits)) == expected
    first, second, *_ = hard.inverse
    hard.inverse = [[a - 3 * b for a, b in zip(first, second)]]
    ((low, high),) = hard.bounds(0)
    found = S.cut(0).enclosure("x1 - 3 x2 + 5")
    assert found.is_tight and encloses(found, low + 5, high + 5)


def test_ties_and_zeros_are_rounded_as_the_exact_numbers_are(make_costly):
    make_costly()
    tiny, tie = Fraction(1, 10**900), Fraction(1, 8)
    x, A = [tie, -tie, tie - tiny, -tie + tiny, Fraction(0), tiny], dense(random.Random(1), 6)
    table = solve(A, list(oracle.times(A, x))).table(0)
    assert [low for low, _ in ends_in(table.to_csv(digits=2), str)] == [
        *("0.13", "-0.13", "0.12", "-0.12", "0", "1e-900")
    ]


def test_the_exact_answer_waits_until_it_is_asked_for(make_costly, monkeypatch):
    make_costly()
    hard = Hard(0)
    with monkeypatch.context() as patch:
        for name in ("solve", "left_solve", "weighted_ends"):
            patch.setattr(RationalSolver, name, None)
        table = hard.solved().table(0)
        assert ends_in(table.to_csv(), float) == [tuple(map(float, ends)) for ends in hard.bounds(0)]
        assert f"≈{to_digits(hard.bounds(0)[0][0], 6)}" in repr(table)
    assert [row[2:] for row in table.rows] == hard.bounds(0)
    assert pickle.loads(pickle.dumps(table)) == table


def test_a_cheap_enclosure_keeps_its_exact_ends():
    hard = Hard(0)
    assert [tuple(one.outer) for one in hard.solved().cut(0).enclosures()] == hard.bounds(0)


def test_a_point_is_tight_only_if_its_solve_is_within_the_limit(make_costly):
    make_costly()
    hard = Hard(4)
    with limits(work=1):
        found = hard.solved().cut(1).enclosures()
    for one, value in zip(found, hard.crisp):
        assert not one.is_tight and one.inner is sp.EmptySet
        assert one.outer[0] < value < one.outer[1] < one.outer[0] + abs(value) / 10**6


SHAPES = [
    Gaussian(3, "0.123456789"),
    Parametric(sp.sqrt(alpha) - 1, 2 - 2 * alpha**2),
    PiecewiseLinear([(0, 0, 9), ("1/3", 2, 5), (1, 3, 4)]),
    Parametric(sp.log(alpha), 1 - alpha),
    sp.pi,
]
P, Q, T = sp.symbols("P Q T")


def precisely(value):
    return value if value.is_Rational else sp.N(value, 1500)


def any_shapes(rng):
    return solve(dense(rng, 5), SHAPES)


def one_endless_side(rng):
    A = [[-abs(a) / 5 if i != j else 1 for j, a in enumerate(row)] for i, row in enumerate(banded(rng, 5))]
    return solve(A, [SHAPES[3], 0, (0, 1, 2), 0, 1])


def linear_quantities(rng):
    quantities = {P: (1, 2, 4), Q: SHAPES[1], T: (-1, 0, 1, 3)}
    return solve(
        dense(rng, 5), [P + 2 * T - 1, Q / 3 - P, (1, 2, 3), 0, sp.sqrt(2) * Q], quantities=quantities
    )


def surds(rng):
    A = [[rng.randint(-9, 9) + int(i == j) * sp.sqrt(2) for j in range(4)] for i in range(4)]
    return solve(A, [(0, 1, 3), 2, (-1, 0, 0, 1), (1, 1, 2)])


@pytest.mark.parametrize("make", [any_shapes, one_endless_side, linear_quantities, surds])
def test_other_kinds_of_system(make, make_costly):
    levels = (0, R(1, 7), 1)
    exact = make(random.Random(0))
    bounds, csv = [exact.cut(level).bounds() for level in levels], exact.table(levels).to_csv(digits=20)
    extremes = [exact.cut(R(1, 7)).extremes(x) for x in exact.variables]
    make_costly()
    S = make(random.Random(0))
    assert ends_in(S.table(levels).to_csv(digits=20)) == ends_in(csv)
    assert [S.cut(R(1, 7)).extremes(x) for x in S.variables] == extremes
    for level, box in zip(levels, bounds):
        for found, (low, high) in zip(S.cut(level).enclosures(), box):
            assert found.outer[0] <= precisely(low) and precisely(high) <= found.outer[1]
            assert level != R(1, 7) or (found.is_tight and encloses(found, low, high))


def test_many_irrational_entries():
    """An exact elimination would never end. mpmath's is the other computation."""
    size, logs = 14, [sp.log(i + 2) for i in range(14)]
    A = [[sp.sin(i * size + j) / (j + 1) + int(i == j) * logs[i] for j in range(size)] for i in range(size)]
    S = solve(A, [(i - 1, i, i + 1) for i in range(size)])
    assert S.rank == size
    with mpmath.workdps(50):
        W = mpmath.matrix([[str(sp.N(a, 55)) for a in row] for row in A]) ** -1
        for i, (low, high) in enumerate(ends_in(S.table(0).to_csv(digits=30), mpmath.mpf)):
            middle, radius = sum(W[i, j] * j for j in range(size)), sum(abs(W[i, j]) for j in range(size))
            assert abs(low / (middle - radius) - 1) < 1e-29 and abs(high / (middle + radius) - 1) < 1e-29


def test_a_singular_irrational_matrix_keeps_its_rank():
    rng = random.Random(0)
    rows = [[rng.randint(-3, 3) + int(i == j) * sp.sqrt(2) for j in range(9)] for i in range(8)]
    assert solve([*rows, [sp.sqrt(2) * a for a in rows[0]]], [0] * 9).rank == 8


def test_a_dropped_solution_frees_its_inverse_at_once(make_costly):
    make_costly()
    hard = Hard(0)
    S = hard.solved()
    assert S.cut(0).enclosures() and S.table(0).to_csv(digits=40) and str(verify(S, crisp=hard.crisp))
    inverse = weakref.ref(S.method.solver.proved)
    gc.disable()
    try:
        del S
        assert inverse() is None
    finally:
        gc.enable()
