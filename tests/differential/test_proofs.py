"""The enclosures and signs on which the answers rest, against mpmath and SymPy's derivatives."""

import random

import mpmath
import pytest
import sympy as sp
from helpers import R

from exactfls import dsolve
from exactfls.differential.digits import brackets_of_bounds
from exactfls.linalg import Ball, exponential
from exactfls.scalars import possible_signs
from exactfls.scalars.deciding.exponential_sums import starting_values

RATES = sp.Matrix([[-14, 4, 1], [6, -4, 0], [2, 0, -1]]) / 20
t = sp.Symbol("t", nonnegative=True)


def _exp(matrix):
    return mpmath.expm(mpmath.matrix(matrix.evalf(200).tolist()))


@pytest.mark.parametrize("seed", range(6))
def test_the_enclosure_holds_the_exponential(seed):
    rng = random.Random(seed)
    rows = [[R(rng.randint(-30, 30), 7) * rng.choice([1, sp.sqrt(2)]) for _ in range(3)] for _ in range(3)]
    time, bits = R(rng.randint(-20, 20), 3), rng.choice([24, 80])
    ball = exponential(rows, time, bits)
    with mpmath.workdps(150):
        true = _exp(sp.Matrix(rows) * time) * 2**bits
        assert mpmath.mnorm(true - mpmath.matrix(ball.middle), "inf") <= ball.radius
    assert ball.radius < max(ball.norm, 2**bits) >> (bits - 24)


@pytest.mark.parametrize("seed", range(20))
def test_a_product_of_balls_holds_the_product(seed):
    """With three bits, every rounding counts."""
    rng = random.Random(seed)
    unit = rng.choice([8, 8, 97])
    left, right = (sp.Matrix(3, 3, lambda *_: R(rng.randint(-20, 20), unit)) for _ in range(2))
    product = Ball.around(left.tolist(), 3) @ Ball.around(right.tolist(), 3)
    assert (8 * left * right - sp.Matrix(product.middle)).norm(sp.oo) <= product.radius


def test_the_brackets_hold_an_entry_and_the_bounds():
    X = dsolve(RATES, [(90, 100, 120), 0, 0])
    lazy = brackets_of_bounds(X.flow, X.inputs, [R(1), R(2)], [R(0)], pytest.fail)(1, 0)[2]()
    (entry,) = (part for part in X.at(2).crisp[2].args if not part.is_Rational)
    with mpmath.workdps(200):
        share = R(mpmath.nstr(_exp(2 * RATES)[2, 0], 190))
    brackets = [entry.bracket(64), *(one.at(0) for one in lazy)]
    for (low, high), true in zip(brackets, (share, 90 * share, 120 * share, 30 * share), strict=True):
        assert low < true < high < low + R(1, 10**15)
    assert (str(entry), sp.latex(entry)) == ("exp(2*A)[2, 0]", r"\left(e^{2 A}\right)_{3,1}")
    late = sp.lambdify(X.time, X.crisp[2])(3000.0)
    assert late == pytest.approx(float(100 * _exp(3000 * RATES)[2, 0]), rel=1e-9, abs=0)


def test_the_starting_values_are_those_of_the_derivatives():
    total = 3 * sp.exp(-2 * t) - 5 * t * sp.exp(t) + 7 * sp.exp(t) + 2 * t**2
    expected, rest = [], total
    for rate in (-2, 0, 0, 0, 1, 1):
        expected.append(rest.subs(t, 0))
        rest = sp.expand(rest.diff(t) - rate * rest)
    assert rest == 0 and starting_values(total, t) == expected
    assert starting_values(sp.exp(t) - sp.sin(t) ** 2, t) is None is starting_values(sp.exp(t**2) - 1, t)


@pytest.mark.parametrize("seed", range(40))
def test_no_sign_of_a_sum_of_exponentials_is_lost(seed):
    rng = random.Random(seed)
    total = sum(
        rng.randint(-2, 3) * t ** rng.randint(0, 1) * sp.exp(rng.randint(-2, 2) * t) for _ in range(4)
    )
    total -= total.subs(t, 0) * (seed % 2)
    seen = {int(sp.sign(total.subs(t, R(n * n, 50)).evalf(30))) for n in range(30)}
    assert seen <= possible_signs(total)
