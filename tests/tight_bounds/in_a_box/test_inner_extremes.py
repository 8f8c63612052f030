"""Extremes inside several cuts at once, and along ridges."""

import pytest
import sympy as sp
from helpers import R, close
from models import FILTER, RESONATOR

from exactfls import LimitError, alpha, solve

KNOWN = {
    FILTER: ((R(40000, 93361), R(40000, 69241)), (R(-1, 2), R(-34200, 69241))),
    RESONATOR: ((R(3078, 113341), R(2, 19)), (R(-1, 19), R(1, 19))),
    "(1 + p^2 + q^2) x = p + 2q where p = (0, 1, 2), q = (0, 1, 2)": ((0, sp.sqrt(5) / 2),),
    # t/(1 + t²) is greatest on the whole circle t = 1.
    "(1 + (p^2 + q^2)^2) x = p^2 + q^2 where p = (-2, 0, 2), q = (-2, 1, 2)": ((0, R(1, 2)),),
    "(1 + (p^2 + q - s)^2) x = 1 where p = (-2, 0, 2), q = (-2, 1, 2), s = (0, 1, 3)": ((R(1, 37), 1),),
}


@pytest.mark.parametrize("text", KNOWN)
@pytest.mark.slow
def test_the_bounds_are_reached_within_the_cuts(text):
    S = solve(text)
    assert S.cut(0).bounds() == KNOWN[text]
    for j, ends in enumerate(KNOWN[text]):
        for values, end in zip(S.cut(0).extremes(j), ends):
            assert close(S.subs(values).crisp[j], end)
            assert all(u.cut(0)[0] <= values[p] <= u.cut(0)[1] for p, u in S.system.quantities.items())


@pytest.mark.slow
def test_an_extreme_inside_three_cuts():
    """By Cauchy's inequality the top is at most 3r, and 3r/(1 + r²) is greatest at r = 1."""
    S = solve("(1 + p^2 + q^2 + s^2) x = p + 2q + 2s where p = (0, 1, 2), q = (0, 1, 2), s = (0, 1, 2)")
    assert S.cut(0).bounds() == ((0, R(3, 2)),)
    assert list(S.cut(0).extremes(0)[1].values()) == [R(1, 3), R(2, 3), R(2, 3)]


@pytest.mark.parametrize("text", [FILTER, pytest.param(RESONATOR, marks=pytest.mark.slow)])
def test_the_circuits_have_formulas(text):
    S = solve(text)
    formulas = S.cut(alpha).bounds()
    assert formulas.subs(alpha, 0) == KNOWN[text]
    assert formulas.subs(alpha, R(5, 7)) == S.cut(R(5, 7)).bounds()


def test_an_equation_that_always_follows_from_the_others():
    """s is b/(a + b)."""
    S = solve(
        "s = (1-a) s + b t; t = a s + (1-b) t; s + t = 1 where a = (0.2, 0.3, 0.4), b = (0.3, 0.4, 0.5)"
    )
    assert S.marginal("s").cut(0) == (R(3, 7), R(5, 7))


def test_a_long_product_of_sums():
    product = " ".join(f"(a{k} + b{k})" for k in range(40))
    definitions = ", ".join(f"{letter}{k} = (1, 2, 3)" for k in range(40) for letter in "ab")
    assert solve(f"{product} x = 1 where {definitions}").cut(0).bounds() == ((R(1, 6**40), R(1, 2**40)),)


@pytest.mark.parametrize("equation", ["x R^R^R^R^R^R = 1", "x = R^(R^41)"])
def test_a_tower_of_powers(equation):
    with pytest.raises(LimitError, match="digits"):
        solve(f"{equation} where R = (8, 9, 10)").cut(0).bounds()
