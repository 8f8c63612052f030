"""Proved integrals, against mpmath's quadrature and known values."""

import pickle
from fractions import Fraction

import mpmath
import pytest
import sympy as sp
from helpers import R, close

from exactfls import alpha
from exactfls.scalars import Integral, enclose, has_bits, to_fraction
from exactfls.scalars.integrals.gauss_rule import gauss_rule
from exactfls.sides import between, integral

t = sp.Symbol("t", real=True)
s = sp.sqrt(-2 * sp.log(t))


@pytest.mark.parametrize("count", [4, 20, 96])
def test_gausss_rule_is_exact_for_polynomials(count):
    rule = [[tuple(map(to_fraction, part)) for part in pair] for pair in gauss_rule(count, 256)]
    for power in (0, 2, 2 * count - 2):
        sizes = [(sorted(map(abs, point)), weight) for point, weight in rule]
        low, high = (sum(point[k] ** power * weight[k] for point, weight in sizes) for k in (0, 1))
        assert low <= Fraction(2, power + 1) <= high < low + Fraction(1, 2**200)


@pytest.mark.parametrize(
    ("integrand", "start", "end"),
    [
        (1 / (t**3 + t + 1), 0, 1),
        (1 / (t + R(1, 10**6)), 0, R(1, 2)),
        (1 / ((t - R(1, 2)) ** 2 + R(1, 100)), sp.sqrt(2) - 1, 1),
        (s / (3 + t), 0, 1),
        (s**2 * sp.sqrt(1 - t), R(1, 3), 1),
        (sp.cbrt(t) / (1 + t), 0, 1),
        (sp.sqrt(1 - t**2) * sp.exp(t), 0, 1),
        (sp.sqrt(1 / t - 1), 0, 1),
        ((1 - t) * sp.log(1 - t), 0, 1),
        (sp.exp(1 - 1 / t), 0, 1),
        (sp.atan(5 * t) * sp.asinh(3 * t) + sp.erf(t) * sp.cos(7 * t), 0, 1),
        (sp.gamma(t + R(1, 2)) + sp.asin(t / 2) + sp.tan(t) + 2**t, 0, 1),
        pytest.param(sp.LambertW(t), 0, 1, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_an_enclosure_is_narrow_and_holds_the_integral(integrand, start, end):
    interval = enclose(Integral(integrand, (t, start, end)), 128)
    low, high = map(to_fraction, interval)
    with mpmath.workdps(110):
        ends = mpmath.linspace(*(mpmath.mpf(sp.N(x, 110)) for x in (start, end)), 9)
        value, error = mpmath.quad(sp.lambdify(t, integrand, "mpmath"), ends, error=True)
        expected, room = (Fraction(mpmath.nstr(x, 100)) for x in (value, 10 * error + 1e-55))
    assert low - room <= expected <= high + room
    assert has_bits(interval, 110) and room < 1e-40


def test_a_kink_whose_place_is_not_given():
    kinked = Integral(sp.Max(t**2, R(1, 3)) + sp.Abs(t - R(1, 3)), (t, 0, 1))
    assert abs(kinked.evalf(25) - (2 / sp.sqrt(243) + R(1, 3) + R(5, 18))) < 1e-24


def test_an_integral_keeps_its_kind_in_a_pickle():
    value = integral(1 / (alpha**3 + alpha + 1), sp.S.Zero, sp.S.One)
    assert type(pickle.loads(pickle.dumps(value))) is type(value) is Integral


@pytest.mark.parametrize(
    ("formula", "start", "end", "expected"),
    [
        (1 / (1 + alpha**2), 0, 1, sp.pi / 4),
        (1 / (1 + alpha**2) ** 2, 0, 1, sp.pi / 8 + R(1, 4)),
        (alpha**3 / (1 + alpha) ** 3, 0, 1, R(17, 8) - 3 * sp.log(2)),
        (1 / (2 - alpha**2), 0, 1, sp.log(1 + sp.sqrt(2)) / sp.sqrt(2)),
        (1 / (sp.pi + alpha) / (1 + alpha), 0, 1, sp.log(2 * sp.pi / (sp.pi + 1)) / (sp.pi - 1)),
        (sp.sqrt(alpha) / (1 + alpha), 0, 1, 2 - sp.pi / 2),
        (alpha * sp.sqrt(1 - alpha), 0, 1, R(4, 15)),
        (sp.sqrt(-sp.log(alpha)), 0, 1 / sp.E, 1 / sp.E + sp.sqrt(sp.pi) * sp.erfc(1) / 2),
    ],
    ids=str,
)
def test_closed_forms(formula, start, end, expected):
    value = integral(formula, sp.S(start), sp.S(end))
    assert not value.has(sp.Integral) and close(value, expected)


def test_no_closed_form_fails_for_some_value_of_a_parameter():
    """Partial fractions would divide by k − 1."""
    k = sp.Symbol("k", positive=True)
    value = integral(1 / (k + alpha) / (1 + alpha), sp.S.Zero, sp.S.One)
    assert close(value.subs(k, 1), R(1, 2))


@pytest.mark.parametrize("digits", [8, 17, 30, 60, 200])
def test_the_float_of_a_closed_form_survives_cancellation(digits):
    """The series is 1/4 − 2ε/5 + …, while the partial fractions have terms of the size ε⁻⁴."""
    small = R(7, 10**digits)
    value = integral(alpha**3 / (1 + small * alpha) ** 2, sp.S.Zero, sp.S.One)
    assert float(value) == pytest.approx(float(R(1, 4) - 2 * small / 5), rel=1e-13)


@pytest.mark.parametrize(
    ("start", "end", "expected"),
    [(0, 1, R(1, 2)), (-3, 9, 3), (R(3, 10), R(2, 5), R(1, 3)), (-R(2, 5), -R(3, 10), -R(1, 3))],
)
def test_the_simplest_level_between_two(start, end, expected):
    assert between(sp.S(start), sp.S(end)) == expected


@pytest.mark.slow
def test_the_highest_precision_is_reached():
    low, high = map(to_fraction, enclose(Integral(1 / (t + 3), (t, 0, 1)), 1024))
    assert low <= sp.N(sp.log(R(4, 3)), 400) <= high < low + Fraction(1, 2**1000)
