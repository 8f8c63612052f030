"""Every printed digit, against ``Fraction``, ``Decimal`` and the formats of floats."""

import decimal
import math
import random
import re
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
import sympy as sp
from helpers import R, seeds

import exactfls as fls
from exactfls import InputError, InputWarning, LimitError, UndecidableError, solve


def crisp(number):
    return solve([[1]], [number]).crisp


def shown(number, spec):
    return format(crisp(number), spec).removeprefix("(").removesuffix(",)")


def random_fraction(rng):
    top = rng.randint(-(10 ** rng.randint(1, 70)), 10 ** rng.randint(1, 70)) or 1
    bottom = rng.choice([1, 8, 10 ** rng.randint(0, 70), rng.randint(1, 10 ** rng.randint(1, 70))])
    return Fraction(top, bottom) * Fraction(10) ** rng.choice([0, 0, 0, -400, 400])


def significant(number, digits):
    context = decimal.Context(prec=digits, rounding=decimal.ROUND_HALF_UP)
    return Fraction(context.divide(Decimal(number.numerator), Decimal(number.denominator)))


def with_places(number, places):
    units = math.floor(abs(number) * 10**places + Fraction(1, 2))
    return Fraction(units if number > 0 else -units, 10**places)


@pytest.mark.parametrize("seed", seeds(2, 10, in_ci=4))
def test_each_format_has_the_digits_of_the_fraction(seed):
    rng = random.Random(seed)
    for _ in range(40):
        number, n = random_fraction(rng), rng.randint(1, 60)
        for spec, expected in {
            f".{n}e": significant(number, n + 1),
            f"+.{n}g": significant(number, n),
            f"#.{n}G": significant(number, n),
            f".{n}": significant(number, n),
            f",.{n}f": with_places(number, n),
            f"_.{n}_f": with_places(number, n),
            f".{n}%": with_places(100 * number, n),
        }.items():
            assert Fraction(re.sub("[,_%]", "", shown(number, spec))) == expected, (number, spec)
        S = solve([[1]], [number])
        assert Fraction(str(S.crisp.evalf(n)[0])) == significant(number, n)
        assert Fraction(S.table(0).to_csv(digits=n).split(",")[-1]) == significant(number, n)


@pytest.mark.parametrize("seed", seeds(2, 10, in_ci=4))
def test_each_format_looks_as_that_of_a_float(seed):
    """These floats are no ties: Python would round those to even."""
    rng = random.Random(seed)
    options = [
        ["", "", "<", "*^", ">", "=", "0=", "0>"],
        ["", "+", " ", "-"],
        ["", "z"] if sys.version_info >= (3, 11) else [""],
        ["", "", "#"],
        ["", "0"],
        ["", "7", "12", "25"],
        ["", ",", "_"],
        ["", ".0", ".1", ".2", ".3", ".9", ".17"],
        ["", "e", "E", "f", "F", "g", "G"],
    ]
    for _ in range(300):
        number = rng.choice(
            [0.0, 1.0, 1e16, 1e15, -12.0, 99999.9, *[rng.uniform(-1, 1) * 10 ** rng.randint(-7, 9)] * 5]
        )
        parts = [rng.choice(choices) for choices in options]
        if any(parts[-2:]) or (number.is_integer() and parts[-3]):
            assert shown(Fraction(number), "".join(parts)) == format(number, "".join(parts)), (number, parts)


@pytest.mark.parametrize(
    ("number", "spec", "expected"),
    [
        ("9.3", ".15e", "9.300000000000000e+00"),
        ("1234567.5", ",", "1,234,567.5"),
        ("9.3", "+", "+9.3"),
        ("1/3", "+", "+0.3333333333333333"),
        ("2/3", "+", "+0.66666666666666667"),
        ("1e400", "+", "+1e+400"),
        (10**15, "_.2f", "1_000_000_000_000_000.00"),
        ("1/3", ".10_f", "0.333_333_333_3"),
        ("1/8", ".2f", "0.13"),
        ("1/8", "8.1%", "   12.5%"),
        ("1234.5", ".6n", "1234.5"),
        ("sqrt(2)", ".30f", "1.414213562373095048801688724210"),
        ("(log(6) - log(2))/log(3)/8", ".2f", "0.13"),
        ("-exp(-100000)", ".2f", "-0.00"),
    ],
)
def test_formats(number, spec, expected):
    assert shown(number, spec) == expected


@pytest.mark.parametrize("seed", seeds(2, 10, in_ci=4))
def test_a_printed_enclosure_is_true(seed):
    rng = random.Random(seed)
    for _ in range(20):
        low, high = sorted(random_fraction(rng) for _ in range(2))
        found, n = solve([[1]], [(low, low, high)]).cut(0).enclosure(0), rng.randint(1, 60)
        for spec in (f".{n}e", f".{n}g", f".{n}f", "+"):
            ends = re.findall(r"\[(\S+), (\S+)\]", format(found, spec))
            outer, inner = ([Fraction(end) for end in pair] for pair in ends)
            assert outer[0] <= low <= inner[0] <= inner[1] <= high <= outer[1], spec


def test_an_enclosure_with_short_ends():
    assert "within [0.1, 0.3]" in f"{solve('10x = (1, 2, 3)').cut(0).enclosure(0):.17g}"


def test_thousands_of_digits():
    S = solve("3x = 1")
    assert str(S.crisp.evalf(5000)[0]) == "0." + "3" * 5000
    assert sp.N(S.table(0), 3).rows[0][2] == sp.Float("0.333", 3)
    assert sp.Matrix(S.cut(0).vertices()) == sp.Matrix([R(1, 3)])
    assert sp.S.One != S.table(0) != sp.Symbol("x")
    assert sp.N(S.cut(0).vertices(), 3)[0][0] == sp.Float("0.333", 3)


ASKERS = [
    lambda S, n: S.crisp.evalf(n),
    lambda S, n: S.marginal(0).evalf(n),
    lambda S, n: S.table(0).evalf(n),
    lambda S, n: S.table(0).to_csv(digits=n),
    lambda S, n: S.cut(0).vertices().evalf(n),
]


@pytest.mark.parametrize("ask", ASKERS)
def test_the_number_of_digits_is_checked(ask):
    S = solve("3x = 1")
    with pytest.raises(LimitError, match="digits=100000"):
        ask(S, 10**9)
    for n in (0, -1, 2.5, True):
        with pytest.raises(InputError, match="not a number of digits"):
            ask(S, n)
    assert re.search(r"0\.333\b", str(ask(S, sp.Integer(3))))


def test_numpys_integers_count_digits():
    assert solve("3x = 1").table(0).to_csv(digits=pytest.importorskip("numpy").int64(3)).endswith("0.333\n")


@pytest.mark.parametrize("spec", [".1000000f", "1000000000.2f", "." + "9" * 5000 + "g"], ids=len)
def test_a_vast_format_is_refused(spec):
    with pytest.raises(LimitError):
        shown(1, spec)


def test_the_users_decimal_context_changes_nothing(monkeypatch):
    def looks():
        S = solve("0.12345678901234567 x = (1, 2, 3); 1e8 y = (1, 1.00000000001, 2)")
        report = fls.audit("3x = (1, 2, 4)", "x = (0.3333, 0.6612, 1.3333)")
        values = S.crisp, S.marginals()[0], S.cut(0).enclosure(0), S.table(0), S.cut(1).bounds(), report
        with pytest.raises(InputError) as error:
            fls.Triangular(R(10**90, 7), 0, 0)
        return [[repr(one), f"{one:.4g}", f"{one:.20f}", str(one.evalf(5))] for one in values], str(
            error.value
        )

    usual, signals = looks(), list(decimal.getcontext().traps)
    for signal in signals:
        monkeypatch.setitem(decimal.DefaultContext.traps, signal, True)
    for traps in (signals, []):
        with decimal.localcontext(decimal.Context(2, decimal.ROUND_DOWN, -5, 5, traps=traps)):
            assert looks() == usual


@pytest.mark.parametrize("seed", seeds(1, 5, in_ci=2))
def test_a_csv_has_the_nearest_doubles(seed):
    """Beside the middle of two doubles, rounding twice goes wrong."""
    rng = random.Random(seed)
    for _ in range(40):
        below = rng.uniform(-1, 1) * 10.0 ** rng.choice([0, 5, -310, 300])
        middle = (Fraction(below) + Fraction(math.nextafter(below, math.inf))) / 2
        number = middle * (1 + Fraction(rng.randint(-1, 1), 10**60))
        assert float(solve([[1]], [number]).table(0).to_csv().split(",")[-1]) == float(number)
    assert solve("x = sqrt(2)").table(0).to_csv().endswith(f",{math.sqrt(2)}\n")


@pytest.mark.parametrize(("number", "lost"), [("1e400", math.inf), ("-1e400", -math.inf), ("1e-400", 0)])
def test_a_frame_warns_of_what_floats_cannot_hold(number, lost):
    pytest.importorskip("pandas")
    table = solve(f"x = {number}").table(0)
    with pytest.warns(InputWarning, match="x.*exact=True"):
        assert table.to_pandas().lower[0] == lost
    assert Fraction(table.to_csv().split(",")[-1]) == Fraction(number)


def test_the_digits_of_an_integral_are_proved_or_refused():
    mean = solve("(p^3 + p + 1) x = 1 where p = (1, 1, 2)").marginal(0).expected_value()
    assert mean.has(sp.Integral)
    with pytest.raises(UndecidableError, match="ask for fewer"):
        mean.evalf(320)


def test_the_centroid_of_a_gaussian_beside_an_exponential():
    def ends(level):
        reach = mpmath.sqrt(-2 * mpmath.log(level))
        return 5 - reach + mpmath.exp(level), 9 + reach - level

    centroid = solve("x = Gaussian(5,1) + [exp(r), 4 - r]").marginal(0).centroid()
    with mpmath.workdps(30):
        moment = mpmath.quad(lambda level: (ends(level)[1] ** 2 - ends(level)[0] ** 2) / 2, [0, 1])
        area = mpmath.quad(lambda level: ends(level)[1] - ends(level)[0], [0, 1])
        assert str(centroid.evalf(12)) == mpmath.nstr(moment / area, 12) == "7.56233308262"
    assert "Integral" in str(centroid)


def test_a_csv_keeps_the_digits_of_a_number_that_few_doubles_are_near():
    table = solve([[3 * 10**320]], [(1, 2, 4)]).table([0])
    assert table.to_csv().splitlines()[1] == "x1,0,3.3333333333333333e-321,1.3333333333333333e-320"
