"""Every function that we read, beside its zeros, poles and branch points, against mpmath at 600 digits."""

import pickle

import mpmath
import pytest
import sympy as sp
from helpers import R

from exactfls import FuzzyLinearSystem, InputError, Parametric, Triangular, alpha, parse, solve
from exactfls.scalars import FUNCTIONS, enclose, to_fraction

mp = mpmath.mp.clone()
mp.dps = 600
#: Each function with such places, and the sides from which it comes to them.
PLACES = {
    "sin": [(mp.pi, "-+")],
    "cos": [(mp.pi / 2, "-+")],
    "tan": [(mp.pi / 2, "-+"), (mp.pi, "-+")],
    "cot": [(mp.pi / 2, "-+"), (mp.pi, "-+")],
    "sec": [(mp.pi / 2, "-+")],
    "csc": [(mp.pi, "-+")],
    "asin": [(0, "-+"), (1, "-"), (-1, "+")],
    "acos": [(1, "-"), (-1, "+")],
    "atan": [(0, "-+")],
    "acot": [(0, "-+")],
    "sinh": [(0, "-+")],
    "cosh": [(0, "+")],
    "tanh": [(0, "-+")],
    "asinh": [(0, "-+")],
    "acosh": [(1, "+")],
    "atanh": [(0, "+"), (1, "-"), (-1, "+")],
    "exp": [(0, "-+")],
    "log": [(0, "+"), (1, "-+"), (mp.mpf(1) / 4, "+")],
    "LambertW": [(0, "-+"), (-1 / mp.e, "+")],
    "erf": [(0, "-+")],
    "erfc": [(0, "+")],
    "gamma": [(0, "+"), (1, "-+")],
}
CASES = [
    pytest.param(name, place, side, digits, id=f"{name}-{k}{side}{digits}", marks=marks)
    for name, places in PLACES.items()
    for k, (place, sides) in enumerate(places)
    for side in sides
    for digits, marks in ((7, ()), (12, pytest.mark.slow), (40, pytest.mark.slow), (110, pytest.mark.slow))
    if digits < 40 or name != "LambertW"  # Its enclosures are slow.
]


def as_mpf(rational):
    return mp.mpf(int(rational.numerator)) / int(rational.denominator)


def decimal_of(number, digits):
    return R(mp.nstr(number, digits, min_fixed=-mp.inf, max_fixed=mp.inf))


def is_near(ours, true):
    """By our own digits, and by those that SymPy gives to a user."""
    shown = f"{solve([[1]], [ours]).crisp:.20e}".strip("(,)")
    return all(
        abs(mp.mpf(text) - true) <= abs(true) / 10**15 for text in (shown, str(ours.evalf(20, maxn=999)))
    )


def test_each_function_has_its_places():
    assert set(FUNCTIONS) == {*PLACES, "Abs", "sign", "Min", "Max"}


@pytest.mark.slow
@pytest.mark.parametrize(("name", "place", "side", "digits"), CASES)
def test_signs_beside_a_special_place(name, place, side, digits):
    """The value itself, and what is left of it beyond its first four digits."""
    x = R(int(mp.floor(place * 10**digits)) + int(f"{side}3"), 10**digits)
    true = getattr(mp, name.replace("LambertW", "lambertw"))(as_mpf(x))
    for offset in (0, decimal_of(true, 4)):
        gap, text = true - as_mpf(R(offset)), f"({name}(p) - ({offset}))"
        positive = text if gap > 0 else f"(-{text})"
        for formula, expected in {
            f"abs{text}": abs(gap),
            f"sign{text}": mp.sign(gap),
            f"sqrt({text}^2)": abs(gap),
            f"max({text}, -{text})": abs(gap),
            f"Piecewise((1, {text} > 0), (2, True))": 1 if gap > 0 else 2,
            f"sign(log(2 {positive}) - log({positive}))": 1,
        }.items():
            written = parse(f"x = {formula.replace('(p)', f'({x})')}").b[0].crisp
            assert is_near(written, expected), formula
            if "log(2" not in formula:
                put_in = FuzzyLinearSystem([[1]], [formula]).subs({"p": x}).b[0].crisp
                assert is_near(put_in, expected), formula


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("abs(sec(1.570796))", lambda: mp.sec("1.570796")),
        ("sqrt(sec(1.570796)^2)", lambda: mp.sec("1.570796")),
        ("abs(acos(0.9999999999) - 0.00001)", lambda: mp.acos("0.9999999999") - mp.mpf("0.00001")),
        ("sign(sec(1.5707963))", lambda: 1),
        ("log(sec(1.570796))", lambda: mp.log(mp.sec("1.570796"))),
    ],
)
def test_what_sympy_guesses_wrongly(formula, expected):
    S = solve(f"x = {formula}")
    assert is_near(S.crisp[0], expected())
    assert parse(str(S.system)) == S.system == pickle.loads(pickle.dumps(S.system))
    assert mp.almosteq(sp.lambdify([], S.crisp[0], "math")(), expected(), 1e-5)


@pytest.mark.parametrize("digits", [10, 15, 21, 27, 33, 45, 120])
@pytest.mark.parametrize("constant", ["pi", "sqrt(2)", "exp(1)"])
def test_signs_of_quotients_whose_divisor_cancels(constant, digits):
    """SymPy gives up on the inner sum, and then forgets that it did."""
    true = {"pi": mp.pi, "sqrt(2)": mp.sqrt(2), "exp(1)": mp.e}[constant]
    near = decimal_of(true, digits)
    value, text = 1 / (true - as_mpf(near)) + 1, f"(1/({constant} - {near}) + 1)"
    positive = text if value > 0 else f"(-{text})"
    for formula, expected in {
        f"abs{text}": abs(value),
        f"sqrt(4 {text}^2)": 2 * abs(value),
        f"log{positive}": mp.log(abs(value)),
    }.items():
        assert mp.almosteq(mp.mpf(f"{solve(f'x = {formula}').crisp:.20e}".strip("(,)")), expected, 1e-15)
    assert solve([[f"k^2 - {positive}"]], [1]).conditions is not sp.true
    with pytest.raises(InputError):
        solve(f"x = log(-{positive})")


def test_bounds_and_sides_that_end_beside_a_pole():
    ((low, high),) = solve("x = abs(sec(p)) where p = (1.5, 1.57, 1.570796)").cut(0).bounds()
    assert is_near(low, mp.sec("1.5")) and is_near(high, mp.sec("1.570796"))
    number = Parametric(sp.Abs(sp.sec(R("1.570796") * alpha)), 10**7)
    assert is_near(number.core[0], mp.sec("1.570796"))
    assert is_near(Triangular(0, 1, sp.sec(R("1.570796"))).support[1], mp.sec("1.570796"))


def test_a_membership_beside_a_branch_point():
    grade = Parametric("-cos(r)", 2).membership("-0.9999999999")
    assert is_near(grade, mp.acos("0.9999999999"))


@pytest.mark.parametrize("bits", [30, 64, 128])
@pytest.mark.parametrize("start", [R(1, 4), R(1, 2), 1, 2])
def test_the_logarithm_of_an_argument_that_is_longer_than_the_precision(start, bits):
    x = start + R(1, 2**200)
    low, high = map(to_fraction, enclose(sp.log(alpha), bits, enclose(x, 300)))
    assert as_mpf(low) <= mp.log(as_mpf(x)) <= as_mpf(high)
