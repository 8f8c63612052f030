from itertools import product, starmap

import pytest
import sympy as sp
from helpers import R, close
from models import EXAMPLE_2, LOAD, RESONATOR

from exactfls import Gaussian, InputError, Triangular, alpha, solve


@pytest.mark.parametrize(
    ("text", "formula", "ends"),
    [
        (LOAD, "RL*i^2", (R(81, 32), R(121, 16))),
        (LOAD, "RL*Rs", (8, 60)),
        (RESONATOR, "sqrt(a^2 + b^2)", (18 * sp.sqrt(709) / 9217, R(2, 19))),
        (EXAMPLE_2, "x/y", (R(-27, 14), R(-21, 17))),
        (EXAMPLE_2, "x*y", (R(-966, 121), R(-357, 121))),
        (EXAMPLE_2, "(x - 4)^2 + (y + 1)^2", (R(18, 17), R(565, 121))),
        (EXAMPLE_2, "abs(x - 3)", (0, R(12, 11))),
        ("(1, 2, 4) x = (2, 3, 5)", "x^2 - 2x", (-1, 15)),
    ],
)
def test_known_ranges(text, formula, ends):
    assert solve(text).evaluate(formula).cut(0) == ends


def test_the_power_is_greatest_in_a_matched_load():
    S = solve(LOAD)
    _, highest = S.cut(0).extremes("RL*i^2")
    assert {p.name: value for p, value in highest.items()} == {"Rs": 4, "RL": 4, "V": 11}
    power = S.evaluate(sp.Symbol("RL") * sp.Symbol("i") ** 2)
    assert sp.cancel(power.upper - (11 - alpha) ** 2 / (4 * (4 + alpha))) == 0
    assert close(power.membership(6), 23 - 6 * sp.sqrt(14))


def test_a_linear_formula_works_for_any_shape_and_with_parameters():
    assert solve("x + y = (1, 2, 3)").evaluate("x + y + 1") == Triangular(2, 3, 4)
    assert solve("variables: x\na x = (1, 2, 3)").evaluate("2 a x").cut(0) == (2, 6)
    assert solve(EXAMPLE_2).linear_form("x - 2y") == Triangular(5, 7, 8)


@pytest.mark.slow
def test_the_square_of_a_gaussian():
    square = solve([[1]], [Gaussian(1, 1)]).evaluate("x1^2")
    assert square.cut(0) == (0, sp.oo)
    assert square.membership(9) == sp.exp(-2)


@pytest.mark.parametrize(
    ("text", "formula", "error", "words"),
    [
        (EXAMPLE_2, "1/(x - 3.5)", InputError, r"x - 7/2 is 0 at b\[0\] = "),
        (EXAMPLE_2, "sqrt(x - 2)", InputError, "not defined in the whole cut at level 0"),
        (EXAMPLE_2, "z^2", InputError, "no unknown 'z'"),
        (EXAMPLE_2, "sign(x)", InputError, "may jump"),
        ("x + y = (1, 2, 3)", "x*y", InputError, "use a linear formula"),
    ],
)
def test_refusals(text, formula, error, words):
    with pytest.raises(error, match=words):
        solve(text).evaluate(formula).cut(0)


def test_a_linear_form_refuses_other_formulas():
    with pytest.raises(InputError, match="use evaluate"):
        solve(EXAMPLE_2).linear_form("x*y")


def test_the_power_in_a_bridge_that_can_be_balanced():
    ends = {"R1": (99, 101), "R2": (99, 101), "R3": (99, 101), "R4": (100, 102), "R5": (950, 1050)}
    S = solve(
        "variables: a, b\n(10 - a)/R1 = a/R2 + (a - b)/R5; (10 - b)/R3 = b/R4 + (b - a)/R5", quantities=ends
    )

    def by_thevenin(R1, R2, R3, R4, R5):
        voltage, inner = R(10 * R2, R1 + R2) - R(10 * R4, R3 + R4), R(R1 * R2, R1 + R2) + R(R3 * R4, R3 + R4)
        return R5 * (voltage / (inner + R5)) ** 2

    # The power falls with R5, as R5 is far above the inner resistance. So its greatest value is at a corner.
    assert S.evaluate("(a - b)^2/R5").cut(0) == (0, max(starmap(by_thevenin, product(*ends.values()))))
    balanced, _ = S.cut(0).extremes("(a - b)^2/R5")
    assert balanced["R1"] * balanced["R4"] == balanced["R2"] * balanced["R3"]
    assert all(low <= balanced[name] <= high for name, (low, high) in ends.items())


def test_a_kink_inside_a_quotient():
    # |p - 1|/(1 + p^2) is 0 at 1, and turns at 1 + sqrt(2).
    S = solve("(1 + p^2) x = abs(p - 1) where p = (0.9, 2, 3)")
    low, high = S.marginal(0).cut(0)
    assert low == 0
    assert close(high, (sp.sqrt(2) - 1) / 2)


@pytest.mark.parametrize(
    ("formula", "ends"),
    [
        ("20*log10(|x|)", (0, 40)),
        ("log2(y)", (1, 3)),
        ("hypot(x, y)", (sp.sqrt(5), sp.sqrt(10064))),
        ("atan2(y, x)", (sp.pi / 2 + sp.atan(R(1, 8)), sp.pi - sp.atan(R(1, 50)))),
        ("2|x + 3||y|", (0, 16 * 97)),
        ("||y - 4| - 1| + (|x|)", (1, 103)),
        ("y atan2(-1, -1)", (-6 * sp.pi, -3 * sp.pi / 2)),
    ],
)
def test_the_usual_notation_of_engineers(formula, ends):
    found = solve("x = (-100, -10, -1); y = (2, 4, 8)").evaluate(formula).cut(0)
    assert all(map(close, found, ends))


def test_the_names_of_those_functions_are_still_free():
    assert (
        solve("variables: x\nlog2 x + hypot = atan2").crisp[0].subs({"log2": 2, "hypot": 1, "atan2": 7}) == 3
    )
    assert solve("log10(1000) x + |-2| y = hypot(3, 4); y = 1").crisp == (1, 1)
    with pytest.raises(InputError, match="atan2 needs numbers"):
        solve("variables: x\natan2(a, b) x = 1")


def test_a_name_like_a_call_needs_no_quotes():
    S = solve([[2]], [(2, 4, 6)], variables=["v9(t)"])
    assert S.evaluate('v9(t)^2 + abs(v9(t)) + 2v9(t) - "v9(t)"').cut(0) == (3, 15)
