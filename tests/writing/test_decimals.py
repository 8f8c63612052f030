"""Formats, ``evalf``, and the look of long numbers at the prompt."""

import copy
import pickle
import random
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction

import pytest
import sympy as sp
from specimens import specimens

from exactfls import InputError, Triangular, alpha, parse, solve
from exactfls.values import Value

R = sp.Rational
PAPER = solve("3x + 5y = (-2, -1, 1); x - 2y = (5, 7, 8)")
TINY = R(1, 3**90)
LONG = Triangular(R(5159936, 10) + TINY, 543200, R(5595238, 10) + TINY)
VALUES = {type(value).__name__: value for _, value in specimens() if isinstance(value, Value)}


def only(value):
    return solve([[1]], [value]).crisp


@pytest.mark.parametrize("name", VALUES)
def test_every_value_takes_a_format_and_has_evalf(name):
    value = VALUES[name]
    decimals = value.evalf(4)
    looks = [f"{value:.4g}", f"{value:.2f}", str(decimals), repr(decimals), sp.latex(decimals)]
    assert all(look and " object at " not in look for look in looks)
    assert (f"{value}", pickle.loads(pickle.dumps(decimals))) == (str(value), decimals)


@pytest.mark.parametrize("spec", [".4g", ".2f", ".0f", ".3e", "+.5G", ">12,.3f", ".1%", "#.6g", ".3", "f"])
def test_a_format_looks_as_it_does_on_a_float(spec):
    rng = random.Random(spec)
    for _ in range(60):
        x = Fraction(rng.randrange(-(10**6), 10**6), 7 * 10 ** rng.randrange(12) + 4)
        assert format(only(x), spec) == f"({float(x):{spec}},)"


def test_digits_are_those_of_the_exact_number():
    below_a_tie = R(1, 8) - TINY
    assert [f"{only(x):.2f}" for x in (R(1, 8), below_a_tie, -R(1, 8))] == ["(0.13,)", "(0.12,)", "(-0.13,)"]
    assert f"{only(sp.log(6) - sp.log(2) - sp.log(3) + R(5, 2)):.0f}" == "(3,)"
    root = Context(prec=41, rounding=ROUND_HALF_UP).sqrt(Decimal(2))
    assert f"{only(sp.sqrt(2)):.40f}" == f"({root},)" == str(only(sp.sqrt(2)).evalf(41))
    assert f"{only(R(10**400, 3)):.3g}" == "(3.33e+399,)"


def test_points_intervals_vertices_and_tables_give_floats_in_their_shape():
    cut, F = PAPER.cut(0), lambda digits: sp.Float(digits, 4)
    assert sp.N(PAPER.crisp, 4) == (F(3), F(-2))
    assert cut.bounds().evalf(4) == ((F("1.909"), F("3.818")), (F("-2.364"), F("-1.273")))
    assert cut.bounds()[1:][0].n(4) == (F("-2.364"), F("-1.273"))
    vertices = cut.vertices().evalf(4)
    assert (len(vertices), vertices[0], vertices.index((3.818, -2.091))) == (4, (F("3.273"), F("-2.364")), 2)
    assert PAPER.table("1/2").evalf(4).rows[0] == ("x", sp.Rational(1, 2), F("2.455"), F("3.409"))
    assert r"\frac{1}{2} & 2.455 & 3.409" in sp.latex(PAPER.table("1/2").evalf(4))
    assert solve("x + y = 1").cut(0).bounds().evalf(4)[0] == (-sp.oo, sp.oo)


def test_formulas_keep_their_symbols():
    ends = PAPER.marginal("x").cut(alpha)
    assert f"{ends:.3f}" == "(1.909 + 1.091*alpha, 3.818 - 0.818*alpha)"
    assert str(ends.evalf(3)) == "(1.91 + 1.09*alpha, 3.82 - 0.818*alpha)"
    assert str(sp.N(ends, 3, subs={alpha: 0.5})) == "(2.45, 3.41)"


def test_numbers_solutions_and_cuts_give_something_to_look_at():
    assert f"{LONG:.4g}" == "Triangular(5.16e+05, 5.432e+05, 5.595e+05)"
    assert str(LONG.evalf(7)) == "Triangular(515993.6, 543200, 559523.8)"
    assert sp.latex(LONG.evalf(2)).startswith(r"\left(5.2 \cdot 10^{5},")
    thirds = solve("3x = (1, 2, 4)")
    assert "crisp: (0.667)" in str(thirds.evalf(3))
    assert "1.333 <= 3*x <= 3.333" in str(thirds.cut("1/3").evalf(4))


def test_an_enclosure_is_still_rounded_the_safe_way():
    found = solve("3x = (-2, 0, 2)").cut(0).enclosure("x")
    assert f"{found:.2f}" == "Enclosure(within [-0.67, 0.67], contains [-0.66, 0.66], tight)"
    assert str(found.evalf(1)) == "Enclosure(within [-0.7, 0.7], contains [-0.6, 0.6], tight)"


def test_long_numbers_are_marked_at_the_prompt_and_exact_in_str_and_latex():
    assert repr(LONG) == "Triangular(≈515994, 543200, ≈559524)"
    assert repr(LONG.cut(alpha)) == "(≈515994 + ≈27206.4*alpha, ≈559524 - ≈16323.8*alpha)"
    for value in (LONG, LONG.support, solve([[1]], [LONG]).table(0), solve([[1]], [LONG]).cut(0).vertices()):
        assert "≈515994" in repr(value) and r"{\approx}515994" in value._repr_latex_()
        assert str(LONG.corners[0]) in str(value) and sp.latex(LONG.corners[0]) in sp.latex(value)


def test_a_number_of_any_length_tells_its_size():
    u = Triangular(0, R(7**9000, 3**15900), 10**30)
    assert repr(u) == f"Triangular(0, ≈{float(u.corners[1]):.5e}, 1e30)".replace("e+", "e")
    assert len(str(u)) > 15000
    with pytest.raises(InputError, match=f"≈{float(u.corners[1]):.8e}"[:9]):
        Triangular(u.corners[1], 0, 1)


def test_a_long_formula_is_cut_between_its_terms():
    total = sp.Add(*(12345 * x for x in sp.symbols("a:200")))
    assert " ... " in repr(Triangular(0, 1, 2) + total) and " ... " not in str(Triangular(0, 1, 2) + total)


def test_close_neighbours_get_more_digits():
    assert (
        repr(Triangular(1, 2, 3) * R(1, 10**8) + TINY + 1)
        == "Triangular(≈1.0000000100, ≈1.0000000200, ≈1.0000000300)"
    )


def test_short_decimals_are_shown_as_decimals_and_read_back():
    system = parse("10.819 x = C; y = 2/5 where C = 20e-9 ± 5%")
    for shown in (repr(system), str(system)):
        assert "(1.9e-8, 2e-8, 2.1e-8)" in shown and "10.819*x" in shown and "y = 2/5" in shown
    assert parse(str(system)) == system == parse(sp.latex(system))


@pytest.mark.parametrize("text", [f"x = {LONG!r}", "≈2 x = 1", "a,b\n1,≈2", "A = [≈1 0; 0 1]; b = [1; 2]"])
def test_a_rounded_text_is_refused(text):
    with pytest.raises(InputError, match="≈ marks a number that was rounded"):
        parse(text)


def test_a_point_is_still_sympys_tuple():
    plain, x = sp.Tuple(3, -2), PAPER.crisp
    assert isinstance(x, sp.Tuple) and plain == x == (3, -2) and len({plain, x, (3, -2)}) == 1
    assert b"exactfls" not in pickle.dumps(x) and pickle.loads(pickle.dumps(x)) == x
    assert (sp.srepr(x), sp.latex(x), str(x)) == (sp.srepr(plain), sp.latex(plain), str(plain))
    assert f"{copy.deepcopy(x):.1f}|{x:>8}" == "(3.0, -2.0)| (3, -2)"


@pytest.mark.parametrize("ask", [lambda x: f"{x:d}", lambda x: x.evalf(0), lambda x: x.evalf(2.5)])
def test_a_wrong_format_or_count_is_refused(ask):
    for value in (LONG, PAPER.crisp):
        with pytest.raises(InputError, match=r"no format for numbers|not a number of digits"):
            ask(value)


def test_digits_of_a_dear_solution_need_no_exact_answer(make_costly, monkeypatch):
    make_costly()
    S = solve(PAPER.system)
    monkeypatch.setattr(S.method.solver, "solve", None)
    monkeypatch.setattr(S.method.solver, "weighted_ends", None)
    assert str(S.table(0).evalf(4).rows[0][2:]) == "(1.909, 3.818)"
    assert "1.91   3.82" in f"{S.table(0):.2f}"
    assert str(S.cut(0).vertices().evalf(4)[0]) == "(3.273, -2.364)"
