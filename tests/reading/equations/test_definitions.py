"""Tolerances, ranges, named formulas, degrees and units."""

import pytest
import sympy as sp
from helpers import R
from oracle import ROOT

from exactfls import InputError, InputWarning, Parametric, Trapezoidal, Triangular, parse, solve
from exactfls.cli import main

NINE_TO_ELEVEN = Parametric(9, 11)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("R i = 1 where R = 4700 ± 5%", Triangular(4465, 4700, 4935)),
        ("R i = 1 where R = -3.3 +/- 0.1", Triangular(-3.4, -3.3, -3.2)),
        ("R i = 1 where R = R0 ± 5 %, R0 = 100", Triangular(95, 100, 105)),
        (r"$R i = 1$, where $R = -10 \pm 5\%$.", Triangular(-10.5, -10, -9.5)),
        ("R i = 1 where R ∈ [9, 11]", NINE_TO_ELEVEN),
        ("R i = V where V = 1 and R in [9, 11].", NINE_TO_ELEVEN),
        ("R i = 1 where 9 <= R <= 11", NINE_TO_ELEVEN),
        ("R i = V\nwhere\n  V = 1\n  11 ≥ R ≥ 9", NINE_TO_ELEVEN),
        (r"$R i = V$, where $R \in [9, 11]$ and $V = 12$.", NINE_TO_ELEVEN),
        ("x = R where R ∈ [0, 1]", Parametric(0, 1)),
        ("R i = 1 where R = (9,10,11)*10^3", Triangular(9000, 10000, 11000)),
        ("R i = 1 where R = 1e3(9,10,11)", Triangular(9000, 10000, 11000)),
        ("cos(R) x = 1 where R = (29°, 30°, 31°)", Triangular(29, 30, 31) * sp.pi / 180),
    ],
)
def test_a_quantity(text, number):
    assert parse(text).quantities["R"] == number


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("(3 ± 2%) x + 5y = 10 ± 0.5", "(2.94, 3, 3.06) x + 5y = (9.5, 10, 10.5)"),
        ("x,y,b\n3 ± 2%,5,10 +/- 0.5", "(2.94, 3, 3.06) x + 5y = (9.5, 10, 10.5)"),
        ("cos(30°) x = 1", "sqrt(3)/2 x = 1"),
        (r"$\cos(30^\circ) x = \sin(90^{\circ})$", "sqrt(3)/2 x = 1"),
        ("x = [t, 2 - t] where t ∈ [0, 1]", "x = (0, 1, 2)"),
        (
            "k x = 1 where k = E*a/L, E = (1,2,3), a = (2,3,4), L = 2",
            "E a/2 x = 1 where E = (1,2,3), a = (2,3,4)",
        ),
        ("p x = q where q = 1 - p, p = (1,2,3)", "p x = 1 - p where p = (1,2,3)"),
        ("R1 x = R2 where R2 = R1, R1 = (1,2,3)", "R1 x = R1 where R1 = (1,2,3)"),
        ("RC u = 1 where R = (1,2,3), C = (1,2,3)", "R C u = 1 where R = (1,2,3), C = (1,2,3)"),
        ("RC u + R u = C where R = (1,2,3), C = (1,2,3)", "(R C + R) u = C where R = (1,2,3), C = (1,2,3)"),
        ("Ri = 1 where R = (1,2,3)", "R i = 1 where R = (1,2,3)"),
    ],
)
def test_the_same_system_in_plain_words(text, plain):
    assert parse(text) == parse(plain)


def test_a_named_formula_in_python():
    p = sp.Symbol("p", positive=True)
    S = solve([[p]], ["q"], quantities={"q": "1 - p", p: (R(1, 4), R(1, 2), 1)})
    assert S.cut(0).bounds() == ((0, 3),)


@pytest.mark.parametrize(
    ("value", "meant"),
    [
        ("(9k, 10k, 11k)", "9e3"),
        ("4k7", "4.7e3"),
        ("100n", "100e-9"),
        ("10 kΩ", "10e3"),
        ("1 ± 500 ppm", "500e-6"),
        ("30 deg", "30°"),
        ("4R7", "4.7"),
        *((unit, "the number alone") for unit in ("10 kg", "10 m^2", "300 K", "3 rpm")),
    ],
)
def test_a_unit_is_never_guessed(value, meant):
    with pytest.warns(InputWarning, match=f"so write {meant}"):
        assert parse(f"R i = 1 where R = {value}").parameters


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("R = (9,10,11)\nV = 12\nR*i = V", "put 'where' before"),
        ("R*i = V with R = (9,10,11), V = 12", "put 'where' before"),
        ("R i = 1 where R = (9,10,11) Ω", "leave out the unit"),
        ("R1 i = R2 where R1 = R2 = (9,10,11)", "write R2 = R1; .* two definitions"),
        ("a x = b where a = b, b = a", "circle"),
        ("x = 1 + 2 ± 10%", "one tolerance in brackets"),
        ("T x = 1 where T = 20 °C", "temperature"),
        ("x = R where R = (1, 2, 3)\nx + y = 1\n0 <= y <= 5", "put an inequality before 'where'"),
    ],
)
def test_messages(text, words):
    with pytest.raises(InputError, match=words):
        parse(text)


def test_fuzzymath_and_portion():
    fuzzymath, portion = pytest.importorskip("FuzzyMath"), pytest.importorskip("portion")
    numbers, intervals = fuzzymath.FuzzyNumberFactory, fuzzymath.IntervalFactory
    given = [
        numbers.triangular(0.1, 2, 3, 3),
        numbers.trapezoidal(1, 2, 3, 4),
        intervals.infimum_supremum(9, 11),
    ]
    expected = Triangular(0.1, 2, 3), Trapezoidal(1, 2, 3, 4), NINE_TO_ELEVEN, NINE_TO_ELEVEN
    assert solve(sp.eye(4), [*given, portion.closed(9, 11)]).system.b == expected
    with pytest.raises(InputError, match="closed"):
        solve([[portion.open(1, 2)]], [1])


def test_pint_and_uncertainties():
    pint, uncertainties = pytest.importorskip("pint"), pytest.importorskip("uncertainties")
    for value, words in ((pint.Quantity(3, "m"), "magnitude"), (uncertainties.ufloat(1, 0.1), "Gaussian")):
        with pytest.raises(InputError, match=words):
            solve([[1]], [value])


def test_the_command_line_says_what_the_bounds_are(capsys):
    assert main(["solve", str(ROOT / "examples" / "loops.txt")]) == 0
    assert "[27/37, 299/297], about [0.729730, 1.00673]" in capsys.readouterr().out


@pytest.mark.parametrize(
    "text",
    [
        "(9,10,11)*10^3",
        "1e3(9,10,11)",
        "10^3*(10 ± 1)",
        "-(-11,-10,-9)/0.001",
        "(0,1,2)*1000 + 9000",
        "1000 Triangular(9,10,11)",
    ],
)
def test_a_scaled_number_means_the_same_in_every_place(text):
    expected = Triangular(9000, 10000, 11000)
    assert solve([[1]], ["R"], quantities={"R": text}).system.quantities["R"] == expected
    assert solve("x = R").subs({"R": text}).marginal(0) == expected
    for system in (
        solve([[text]], [text]).system,
        parse(f'x,b\n"{text}","{text}"'),
        parse(f'{{"A": [["{text}"]], "b": ["{text}"]}}'),
    ):
        assert (system.A[0, 0], system.b[0]) == (expected, expected)


def test_a_label_with_a_list_in_brackets_stays_a_label():
    assert parse('sector,x,b\n"Farms (crops, stock)",2,4').shape == (1, 1)
    assert parse(',x,b\n"Sector 5 (a, b)",2,4').shape == (1, 1)


@pytest.mark.parametrize(
    "text",
    [
        "x = (1,2,3)*alpha",
        "x = (1,2,3) + α",
        "x = alpha*[r, 2 - r]",
        "x = p where p = (1,2,3)*alpha",
        "imaginary: i\nz = (1,2,3)*alpha + i",
        "imaginary: i\nz = [r, 2 - r]*alpha + i",
        'x,b\n1,"(1,2,3)*alpha"',
    ],
)
def test_the_level_is_no_factor_of_a_fuzzy_number(text):
    with pytest.raises(InputError, match="alpha is the level"):
        parse(text)


def test_a_cell_with_a_complex_multiple_of_a_fuzzy_number_is_refused():
    with pytest.raises(InputError, match="is complex"):
        parse('imaginary: i\nz,b\n1,"(1,2,3)*i"')


@pytest.mark.parametrize(
    ("value", "advice"),
    [("100 ± -5", "without a minus"), ("100 +5%/-2%", "unequal tolerances"), ("5%", "0.05")],
)
def test_a_tolerance_that_is_not_read_gets_fitting_advice(value, advice):
    with pytest.raises(InputError, match=advice):
        parse(f"R i = 1 where R = {value}")


@pytest.mark.parametrize("percent", ["5%", "5 %", "5\\,%", "{5}%"])
def test_a_percent_sign_is_not_lost_as_a_comment_of_latex(percent):
    with pytest.raises(InputError, match="starts a comment"):
        parse(rf"$R i = 1$, where $R = 100 \pm {percent}$")


@pytest.mark.parametrize("rest", ["5%, V = 2", "5 %, V = 2", "5% and V = 2", "5 %, V = 2 % in volts"])
def test_a_percent_sign_is_not_lost_as_a_comment_of_a_script(rest):
    system = parse(f"A = [R 0; 0 1]; b = [V; 1]\nwhere R = 100 ± {rest}")
    assert (system.quantities["R"], system.parameters) == (Triangular(95, 100, 105), set())
