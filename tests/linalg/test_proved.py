"""Every stage of every bracket holds the exact value."""

import itertools
import random
from fractions import Fraction

import oracle
import pytest
import sympy as sp
from hard_matrices import KINDS, Hard, banded, dense, hilbert, scaled_band
from helpers import R, seeds

from exactfls import LimitError, limits, solve
from exactfls.linalg import Matrix, has_cheap_inverse, has_cheap_solve, proved_inverse, sparse_row
from exactfls.linalg.pattern import Pattern, blocks_of
from exactfls.linalg.verified.inversion.equilibration import bits_above, in_units
from exactfls.linalg.verified.inversion.in_floats import FloatInverse
from exactfls.linalg.verified.inversion.in_integers import IntegerInverse


def as_matrix(A):
    return Matrix(map(sparse_row, A), len(A))


@pytest.mark.parametrize("seed", seeds(len(KINDS), 6 * len(KINDS)))
def test_brackets_hold_the_exact_bounds_and_narrow(seed, make_costly):
    make_costly()
    hard, level = Hard(seed), Fraction(seed % 3, 3)
    found = hard.solved().cut(level).ranges().lazy
    for (low, high, width), (least, most) in zip(found, hard.bounds(level), strict=True):
        for number, value in ((low, least), (high, most), (width, most - least)):
            brackets = [oracle.fractions(number.at(stage)) for stage in range(number.stages + 1)]
            assert all(below <= value <= above for below, above in brackets)
            assert brackets[-1] == (value, value)
            if value and number.stages:
                assert brackets[-2][1] - brackets[-2][0] < abs(value) / 10**100


@pytest.mark.parametrize("size", [40, 300])
def test_floats_give_more_digits_than_a_float_has(size):
    """The system is built from its solution. With 300 unknowns, the work goes in several blocks."""
    pytest.importorskip("numpy")
    rng = random.Random(size)
    A, x = banded(rng, size), [Fraction(rng.randint(10**5, 10**6), 7) for _ in range(size)]
    proved = solve(A, list(oracle.times(A, x))).method.proved_solution()
    for j, value in enumerate(x):
        below, above = oracle.fractions(proved.crisp(j).at(0))
        assert below <= value <= above < below + value / 10**17


def test_floats_undo_the_scaling_of_a_sparse_matrix_but_give_up_on_hilberts():
    pytest.importorskip("numpy")
    rng = random.Random(0)
    assert isinstance(proved_inverse(as_matrix(scaled_band(rng, 30))).near, FloatInverse)
    assert isinstance(proved_inverse(as_matrix(hilbert(rng, 30))).near, IntegerInverse)


@pytest.mark.parametrize("size", [5, 26])
def test_a_singular_matrix_is_never_proved(size, make_costly):
    *rows, _ = dense(random.Random(size), size)
    assert proved_inverse(as_matrix([*rows, [a - b / 3 for a, b in zip(rows[0], rows[2])]])) is None


@pytest.mark.parametrize("value", [R(-7, 3), R(1, 10**400), 10**400 * sp.pi, -sp.sqrt(2) / 10**400])
def test_an_entry_in_units(value):
    top = bits_above(value)
    assert sp.Integer(2) ** (top - 4) < abs(value) < sp.Integer(2) ** top
    for bits in (100 - top, -100 - top):
        assert in_units(value, bits) != 0
        assert abs(sp.N(value * sp.Integer(2) ** bits - in_units(value, bits), 60)) <= 2


@pytest.mark.parametrize("seed", range(20))
def test_the_pattern_tells_the_zeros_of_an_inverse(seed):
    rng = random.Random(seed)
    order = rng.sample(range(6), 6)
    A = [[rng.randint(1, 10**9) * (j == k or rng.random() < 0.2) for j in range(6)] for k in order]
    for i in range(6):
        column = oracle.solve_crisp(A, [int(i == k) for k in range(6)])
        assert Pattern(as_matrix(A)).moved_by([i]) == set(itertools.compress(range(6), column))


def test_what_is_cheap():
    rng = random.Random(0)
    assert has_cheap_inverse(as_matrix(dense(rng, 50)))
    large = as_matrix(banded(rng, 150))
    assert not has_cheap_inverse(large) and not has_cheap_solve(large)
    pairs = Matrix(({i: Fraction(10**17 + 1, 3), i ^ 1: 1} for i in range(1000)), 1000)
    assert len(list(blocks_of(pairs))) == 500 and has_cheap_inverse(pairs)


def test_past_the_limit_the_error_says_what_works():
    S = solve(banded(random.Random(0), 150), [(0, 1, 2)] * 150)
    with limits(work=100), pytest.raises(LimitError, match=r"150 rows.*work=100.*S\.possibility"):
        S.cut(0).enclosures()
    assert all(one.is_tight for one in S.cut(0).enclosures())
