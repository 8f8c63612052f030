"""Summaries of marginals, against mpmath's quadrature of their sides."""

import mpmath
import pytest
import sympy as sp
from helpers import R, close
from models import CIRCUIT

from exactfls import Gaussian, Triangular, alpha, solve

TWO_BY_TWO = "(3,4,6)x + (-1,1,2)y = (4,6,8); (-2,-1,0)x + (5,6,8)y = (-1,1,3)"
INNER_EXTREME = """variables: x, y, z
(10.91 + 1/p) x + (3.88 - p q) y + 1.03 z = (6.39, 7.06, 7.14, 8.71)
(2.09 + 1/p) x + 15.77 y - 1.15 z = (-1.22, -0.12, 0.225, 1.115)
-1.97 x + (2.71 + q) y + 8.6 z = (-2.03, -0.98, -0.165, 0.545)
where p = (2.32, 2.42, 2.61, 3.03), q = (2.22, 2.45, 2.695, 2.975)"""


def by_quadrature(number, integrand):
    """For the lower and the upper side."""

    def of_piece(piece):
        height = sp.lambdify(alpha, integrand(piece.formula), "mpmath")
        return mpmath.quad(height, [sp.N(piece.start, 30), sp.N(piece.end, 30)])

    with mpmath.workdps(30):
        return [sum(map(of_piece, side.pieces)) for side in number.sides]


@pytest.mark.parametrize(
    "text",
    [
        CIRCUIT,
        TWO_BY_TWO,
        "(3, 4, 6.1234567)x = gaussian(6, 1.1)",
        pytest.param(INNER_EXTREME, marks=pytest.mark.slow),
    ],
    ids=["circuit", "fuzzy", "gaussian", "inner"],
)
def test_all_four_summaries(text):
    u = solve(text).marginal(0)
    (low, high), (below, above) = (by_quadrature(u, lambda end, k=k: end**k) for k in (1, 2))
    assert float(u.expected_value()) == pytest.approx((low + high) / 2, rel=1e-14)
    assert float(u.centroid()) == pytest.approx((above - below) / (2 * (high - low)), rel=1e-13)
    squares = sum(by_quadrature(u, lambda end: (end - 2) ** 2))
    assert float(u.distance(2)) == pytest.approx(mpmath.sqrt(squares), rel=1e-14)

    # At the least distance, what is left of the two sides has no mean, nor any moment in the level.
    a, b, c, d = map(float, u.nearest_trapezoid().corners)
    assert (a + b, c + d) == pytest.approx((2 * low, 2 * high)) or b == c
    moments = sum(by_quadrature(u, lambda end: end * alpha))
    assert (a + b + c + d) / 2 == pytest.approx(low + high, rel=1e-13)
    assert (a + d) / 6 + (b + c) / 3 == pytest.approx(moments, rel=1e-13)


def test_the_circuit_in_closed_form():
    j = solve(CIRCUIT).marginal("j")
    assert not j.expected_value().has(sp.Integral)
    assert float(j.expected_value()) == pytest.approx(0.688380752690, abs=1e-12)
    corners = list(map(float, j.nearest_trapezoid().corners))
    assert corners == pytest.approx([0.576136, 0.684377, 0.684377, 0.808633], abs=1e-6)


def test_a_cubic_denominator_gives_one_integral():
    u = solve("(p^3 + p + 1) x = 1 where p = (1, 1, 2)").marginal(0)
    assert len(u.expected_value().atoms(sp.Integral)) == 1


@pytest.mark.parametrize("entry", ["k", "sqrt(2)", "(k + 0.1234567891)", "pi k^2"])
def test_symmetric_gaussians_are_summed_up_by_the_crisp_value(entry):
    S = solve(f"variables: x, y\n{entry} x + 1.234567 y = gaussian(4.123, 1.5); x - y = gaussian(1, 2.25)")
    u, crisp = S.marginal("x"), S.crisp[0]
    assert u.expected_value() == u.centroid() == crisp
    at = dict.fromkeys(S.system.parameters, R(-7, 3))
    assert close(sum(u.nearest_trapezoid().corners).subs(at), 4 * crisp.subs(at))


def test_symmetric_sides_without_a_closed_form_cancel():
    u = Triangular(-1, 0, 1) / solve("x = p^3 + p + 1 where p = (1, 2, 3)").marginal(0)
    assert u.expected_value() == u.centroid() == 0


def test_a_gaussian_whose_sides_break_far_out():
    """Its lower side changes formula at the level exp(−10³⁰/2), which adds next to nothing."""
    u = solve([[(1, 1, 2, 2)]], [Gaussian(1, R(1, 10**15))]).marginal(0)
    expected = R(3, 4) + sp.sqrt(sp.pi / 2) / (4 * 10**15)
    assert close(u.expected_value(), expected)
