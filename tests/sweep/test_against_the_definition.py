"""Degenerate systems, against an oracle. ``run.py --oracle`` runs more seeds."""

import random
from fractions import Fraction

import pytest
import sympy as sp
from by_definition import Defined, Row, crisp
from degenerate_systems import compared, compared_seed, random_rows
from helpers import R, seeds

from exactfls import FLSError, InputError, PiecewiseLinear, alpha, solve

HALF = Fraction(1, 2)


@pytest.mark.parametrize("seed", seeds(5, 20, in_ci=10))
def test_a_random_system(seed):
    assert compared_seed(seed)["heights"]


@pytest.mark.parametrize("seed", seeds(5, 20, in_ci=10))
def test_memberships_that_are_flat_at_one_level(seed):
    """Whole ends make it common that a jump lands just on another row's side."""
    rng = random.Random(seed)

    def number():
        ends = sorted(rng.randint(0, 4) for _ in range(8))
        return [(level, ends[k], ends[-1 - k]) for k, level in enumerate([0, HALF, HALF, 1])]

    shapes = rng.choice(
        [[[1], [1]], [[1], [1], [1]], [[1, 0], [0, 1], [1, 1]], [[1, 0], [1, 0], [1, -1], [0, 1]]]
    )
    assert compared([Row(list(map(crisp, row)), "=", number()) for row in shapes], rng)["heights"]


def test_the_seeds_have_every_degenerate_case():
    found = set()
    for seed in range(60):
        truth = Defined(random_rows(random.Random(seed)))
        found.add((truth.is_empty(0), truth.is_empty(1)))
        parts = sorted(truth.ranges(0, truth.axis(0)))
        found |= {"unbounded" for low, high in parts if high - low == float("inf")}
        found |= {"torn" for k in range(1, len(parts)) if max(high for _, high in parts[:k]) < parts[k][0]}
    assert found == {(True, True), (False, True), (False, False), "unbounded", "torn"}


def test_a_marginal_whose_height_is_below_1():
    x = solve("(1,2,3)x <= 2; x >= 1.5").marginal(0)
    assert (x.height, x.membership(1.5), x.membership(1.8), x.membership(3)) == (R(1, 3), R(1, 3), R(1, 9), 0)


def test_cuts_that_recede_without_end():
    S = solve("(-1,0,1)x = 1")
    assert S.marginal(0).membership([5, -5, 0.5]) == [R(4, 5), R(4, 5), 0]
    assert S.cut(alpha).is_empty == (alpha >= 1)
    assert S.evaluate("2x + 1").possibility_within(3, 11) == R(4, 5)


def test_a_refusal_has_the_true_reason():
    S = solve("(1,2,3)x <= 2; x >= 0")
    assert S.marginal(0).membership(1.5) == R(1, 3)
    assert S.cut(alpha).bounds() == ((0, 2 / (1 + alpha)),)
    with pytest.raises(InputError, match="fuzzy coefficients and inequalities|needs? a number"):
        S.cut(alpha).vertices()


def test_a_bound_that_jumps_has_no_side():
    """At level 1/2 the coefficient is at least 0, so x is at least 1. Below that, x has no lower end."""
    S = solve("(-1, 1, 1)x >= 1")
    assert S.cut("1/2").bounds() == ((1, sp.oo),) and S.cut("0.49").bounds() == ((-sp.oo, sp.oo),)
    with pytest.raises(InputError, match="jumps at level 1/2"):
        S.cut(alpha).bounds()
    assert solve("(0, 1, 1)x <= 1; x >= 0").cut(alpha).bounds().subs(alpha, 0) == ((0, sp.oo),)


def test_a_leximin_point_beside_a_jump():
    step = PiecewiseLinear([(0, 0, 3), ("1/2", 0, 3), ("1/2", 0, 1), (1, 0, 0)])
    assert solve([[1], [1]], [(0, 2, 4), step]).leximin_point == (2,)


@pytest.mark.parametrize("text", ["p x = 1 where p = (-1, 1, 2)", "(-1, 1, 2)x = 1"])
@pytest.mark.parametrize(
    ("x", "grade"), [(2, R(3, 4)), (R(2, 3), R(1, 2)), (0, 0), (-5, R(2, 5)), (R(1, 4), 0)]
)
def test_a_gap_is_never_filled(text, x, grade):
    """x is 1/p. Shared quantities may refuse what needs a singular cut."""
    try:
        assert solve(text).marginal(0).membership(x) == grade
    except FLSError as error:
        assert "where" in text and grade <= sp.S.Half and "may have gaps" in str(error)
