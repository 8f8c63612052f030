"""Formulas come out as a person would print them."""

import random

import pytest
import sympy as sp
from sympy import Abs, cos, cosh, log, pi, sin, sinh, sqrt

from exactfls import Triangular, alpha, solve
from exactfls.scalars import polished, tidy

k, t, v = sp.symbols("k t v")
R = sp.Rational
B = [(1, 2, 3), (0, 1, 2)]


@pytest.mark.parametrize("angle", [t, pi / 9, pi / 7, 1, 2 * t + k])
def test_the_inverse_of_a_rotation_is_its_transpose(angle):
    A = sp.Matrix([[cos(angle), -sin(angle)], [sin(angle), cos(angle)]])
    S = solve(A, B)
    assert (S.inverse, S.cut(0).volume, S.conditions) == (A.T, 4, True)


def test_so_it_is_in_space_and_for_a_boost():
    A = sp.rot_axis3(t) * sp.rot_axis1(k) * sp.rot_axis3(v)
    S = solve(A, [*B, 1])
    assert (S.inverse.expand(), S.conditions) == (A.T.expand(), True)
    S = solve([[cosh(t), sinh(t)], [sinh(t), cosh(t)]], B)
    assert (S.inverse.tolist(), S.conditions) == ([[cosh(t), -sinh(t)], [-sinh(t), cosh(t)]], True)


def test_an_uncertain_angle_keeps_lengths():
    S = solve("cos(t) x - sin(t) y = 1; sin(t) x + cos(t) y = 2 where t = (0.1, 0.2, 0.3)")
    assert S.evaluate("x^2 + y^2").cut(0) == (5, 5)


def test_abs_cancels_against_itself():
    x = solve([[k, 1], [1, -1]], [(1, 2, 4), (0, 1, 2)]).marginal(0)
    assert (str(x.centroid()), str(x.expected_value())) == ("10/(3*(k + 1))", "13/(4*(k + 1))")
    # For k = 0 the sides are 1 + 2α and 6 − 3α, and their squares have the integrals 13/3 and 21.
    assert x.distance(0) == sqrt(R(13, 3) + 21) / Abs(k + 1)
    curved = solve([[k + 1]], [(alpha**2, 2 - alpha)]).marginal(0)
    assert sp.cancel(curved.centroid() * (k + 1)) == R(7 * 5 - 3, 30) / R(7, 6)


def test_no_fraction_is_left_inside_a_fraction():
    u, w = Triangular(1, 2, 3), Triangular("1/2", 1, "7/3")
    assert repr(u / w) == "Parametric(3*(1 + alpha)/(7 - 4*alpha), 2*(3 - alpha)/(1 + alpha))"
    in_either_order = ("(3 - alpha)*(7 - 4*alpha)", "(7 - 4*alpha)*(3 - alpha)")  # It is SymPy's choice.
    assert repr(u * w) in [f"Parametric((1 + alpha)**2/2, {product}/3)" for product in in_either_order]
    size = solve("imaginary: j\nvariables: z\n(1 + j*pi*p) z = 1 where p = (1, 2, 3)").evaluate("abs(z)")
    assert size.cut(0) == (1 / sqrt(1 + 9 * pi**2), 1 / sqrt(1 + pi**2))
    assert "sqrt(1/" not in repr(size.cut(alpha))
    assert str(polished((5 * v - 7) / (-3 - 9 * v / 2))) == "2*(7 - 5*v)/(3*(3*v + 2))"


def test_decibels_of_a_power_of_ten_are_whole():
    assert solve("x = (10, 100, 1000)").evaluate("20*log10(x)").cut(0) == (20, 60)


@pytest.mark.parametrize("entry", [k**2 + k + 1, 2 + sin(k), sqrt(k**2 - k + 1), k**4 - k + 1])
def test_a_condition_that_always_holds_is_not_shown(entry):
    assert solve([[entry]], [1]).conditions is sp.true


@pytest.mark.parametrize("entry", [k**2 + k - 1, 1 + sin(k), k**4 - 2 * k + 1, k**2 - 2 * k + 1])
def test_one_that_may_fail_is(entry):
    assert solve([[entry]], [1]).conditions.has(k)


TIDY = [(1 + alpha) * (6 - 2 * alpha), 1 - (v / 3 + 1) ** 2, sqrt(v / 8 + 1), sin(t) ** 2 + cos(t), v + 1 / k]


@pytest.mark.parametrize("formula", TIDY, ids=str)
def test_a_tidy_formula_keeps_its_form(formula):
    assert polished(formula) == formula


def random_formula(rng, depth):
    if depth == 0:
        return rng.choice(
            [k, t, alpha, Abs(k - 1), k - 1, sin(t), cos(t), sinh(k), cosh(k), R(rng.randint(-9, 9), 6)]
        )
    a, b = (random_formula(rng, rng.randrange(depth)) for _ in range(2))
    return rng.choice(
        [a + b, a - b / 3, a * b, a / b, a**2 + b**2, sqrt(a**2 / 5 + R(1, 3)), log(sqrt(1 + a**2)), 1 / a]
    )


@pytest.mark.parametrize("seed", range(8))
def test_tidying_keeps_the_value(seed):
    rng = random.Random(seed)
    for formula in (random_formula(rng, 5) for _ in range(25)):
        for form in () if formula.has(sp.zoo, sp.nan) else (tidy(formula), polished(formula)):
            for at in (
                {k: R(-17, 7), t: R(5, 11), alpha: R(3, 13)},
                {k: R(23, 7), t: R(-30, 11), alpha: R(12, 13)},
            ):
                before, after = (one.xreplace(at).evalf(40) for one in (formula, form))
                assert not before.is_finite or abs(before - after) <= (1 + abs(before)) / 10**25, formula
