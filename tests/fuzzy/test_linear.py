import random
from fractions import Fraction

import oracle
import pytest
import sympy as sp
from helpers import R, seeds, x

from exactfls import InputError, Parametric, PiecewiseLinear, Trapezoidal, Triangular, alpha


def made(number):
    if isinstance(number, list):
        return PiecewiseLinear(number)
    return (Triangular if len(number) == 3 else Trapezoidal)(*number)


def test_definitions_1_to_5():
    u, v = Triangular(1, 2, 4), Triangular(-1, 0, 5)
    assert (u.crisp, u.uncertainty.corners) == (2, (-1, 0, 2))
    assert (u + v).corners == (0, 2, 9)
    assert ((3 * u).corners, (u * -2).corners, (u / -2).corners) == (
        (3, 6, 12),
        (-8, -4, -2),
        (-2, -1, R(-1, 2)),
    )
    assert ((u - v).corners, (5 - u).corners, (u + 0.5).corners) == (
        (-4, 2, 5),
        (1, 3, 4),
        (R(3, 2), R(5, 2), R(9, 2)),
    )
    assert type(u - v) is Triangular
    assert Triangular.from_spreads(5, 3, 2) == Triangular(2, 5, 7)


@pytest.mark.parametrize("seed", seeds(15, 30))
def test_cuts_membership_and_arithmetic_against_the_definitions(seed):
    rng = random.Random(seed)
    first, second, k = oracle.random_number(rng), oracle.random_number(rng), rng.randint(-3, 3)
    u, v = made(first), made(second)
    total, formula = k * u - v, u.membership(x)
    for level in oracle.fractions("0 1/8 1/4 1/2 2/3 3/4 1"):
        ends, others = oracle.cut(first, level), oracle.cut(second, level)
        assert oracle.fractions(u.cut(level)) == oracle.fractions(u.cut(alpha).subs(alpha, level)) == ends
        values = [k * a - b for a in ends for b in others]
        assert oracle.fractions(total.cut(level)) == (min(values), max(values))
    for value in (Fraction(n, 2) for n in range(-13, 14)):
        assert u.membership(value) == formula.subs(x, value) == oracle.membership(first, value)


def test_equal_numbers_have_equal_hashes_across_kinds_and_types():
    kinds = [
        Triangular(0, Fraction(1, 3), 1),
        Triangular(0, R(1, 3), 1.0),
        Trapezoidal(0, "1/3", "1/3", 1),
        PiecewiseLinear([(0, 0, 1), (0.5, "1/6", "2/3"), (1, "1/3", "1/3")]),
        Parametric(alpha / 3, 1 - 2 * alpha / 3),
    ]
    assert len(set(kinds)) == 1
    assert kinds[0] != Triangular(0, "1/3", 2)


@pytest.mark.slow
def test_summaries():
    u = Triangular(1, 2, 4)
    assert (u.expected_value(), u.centroid()) == (R(9, 4), R(7, 3))
    assert Trapezoidal(0, 1, 2, 4).centroid() == R(9, 5)
    assert Triangular(3, 3, 3).centroid() == 3
    assert [u.possibility_within(*ends) for ends in [(3, sp.oo), (0, 1), (0, 9), (-sp.oo, 1.25)]] == [
        R(1, 2),
        0,
        1,
        R(1, 4),
    ]
    assert [u.necessity_within(*ends) for ends in [(1.5, 3.5), (1, 4), (2, 2), (3, 9)]] == [R(1, 2), 1, 0, 0]
    assert Triangular(3, 3, 3).necessity_within(3, 3) == 1


def test_a_factor_of_unknown_sign_is_not_guessed():
    k = sp.Symbol("k")
    corners = (k * Triangular(1, 2, 4)).corners
    assert (corners.subs(k, 2), corners.subs(k, -1)) == ((2, 4, 8), (-4, -2, -1))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Triangular(5, 3, 2), "out of order.*from_spreads"),
        (lambda: Triangular(0, float("nan"), 2), "the peak"),
        (lambda: Trapezoidal(0, 2, 1, 3), "out of order"),
        (lambda: Triangular.from_spreads(0, -1, 1), "spreads"),
        (lambda: PiecewiseLinear([(0, 0, 4), (1, -1, 2)]), r"cuts\[1\]"),
        (lambda: PiecewiseLinear([(0, 0, 4), (0.5, 1, 2)]), "the last 1"),
        (lambda: Triangular(0, 1, 2) * (0, 1, 2), "crisp"),
        (lambda: Triangular(0, 1, 2) / Triangular(0, 1, 2), "holds zero"),
        (lambda: Triangular(0, 1, 2) / 0, "zero"),
        (lambda: Triangular(0, 1, 2).possibility_within(2, 1), "lower end first"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_product_and_a_quotient():
    u, v = Triangular(1, 4, 7), Triangular(3, 6, 9)
    assert (u * v).cut(alpha) == ((1 + 3 * alpha) * (3 + 3 * alpha), (7 - 3 * alpha) * (9 - 3 * alpha))
    assert (u / v).membership(R(5, 11)) == (u * (1 / v)).membership(R(5, 11)) == R(17, 24)


@pytest.mark.parametrize("seed", seeds(15, 30))
def test_products_against_interval_arithmetic(seed):
    rng = random.Random(seed)
    first, second, third = (oracle.random_number(rng, centre) for centre in (0, 0, rng.choice([-7, 7])))
    product, quotient = made(first) * made(second), made(first) / made(third)
    for level in oracle.fractions("0 1/8 1/4 1/2 2/3 3/4 9/10 1"):
        for found, other, power in ((product, second, 1), (quotient, third, -1)):
            values = [a * b**power for a in oracle.cut(first, level) for b in oracle.cut(other, level)]
            assert oracle.fractions(found.cut(level)) == (min(values), max(values))
