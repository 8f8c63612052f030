import random

import pytest
import sympy as sp
from helpers import R
from sympy import cos, exp, log, pi, sqrt

from exactfls import UndecidableError
from exactfls.scalars.basics.functions import FUNCTIONS, KINKED
from exactfls.scalars.deciding.rounding import rounded
from exactfls.scalars.deciding.signs import possible_signs, sign
from exactfls.scalars.enclosures.intervals import enclose, to_fraction
from exactfls.scalars.simplifying.tidying import factored, tidy

ZEROS = [
    exp(-(10**12) * (1 / (pi - sqrt(2)) + 3 / (sqrt(2) - pi)) ** 2) - exp(-4 * 10**12 / (pi - sqrt(2)) ** 2),
    sqrt(5 + 2 * sqrt(6)) - sqrt(2) - sqrt(3),
    log(12) - 2 * log(2) - log(3),
    cos(1) ** 2 + sp.sin(1) ** 2 - 1,
    8 * cos(pi / 9) ** 3 - 6 * cos(pi / 9) - 1,
    sp.LambertW(1) * exp(sp.LambertW(1)) - 1,
    sp.cbrt(2 + sqrt(5)) - sp.cbrt(sqrt(5) - 2) - 1,
]


@pytest.mark.parametrize("zero", ZEROS, ids=str)
def test_zeros_in_disguise_and_their_near_misses(zero):
    assert [sign(zero + R(k, 10**300)) for k in (-1, 0, 1)] == [-1, 0, 1]


def test_a_famous_near_integer():
    assert sign(exp(pi * sqrt(163)) - 262537412640768744) == -1


def test_the_sign_of_a_free_symbol_is_not_guessed():
    with pytest.raises(UndecidableError, match="assumptions"):
        sign(sp.Symbol("a") ** 2)


@pytest.mark.parametrize("function", [f for f in FUNCTIONS.values() if f not in KINKED], ids=str)
def test_enclosures_hold_the_true_value(function):
    rng = random.Random(function.__name__)
    for _ in range(6):
        value = function(R(rng.randint(1, 999), 1000) + int(function is sp.acosh)) - sqrt(
            R(rng.randint(2, 99), 7)
        )
        low, high = (R(to_fraction(end)) for end in enclose(value, rng.choice([20, 53, 150])))
        assert low <= R(value.evalf(90)) <= high
        assert high - low < R(1, 100) * (1 + abs(high))


@pytest.mark.parametrize("seed", range(25))
def test_tidying_keeps_the_value(seed):
    rng = random.Random(seed)
    a, level = sp.Symbol("a"), sp.Symbol("alpha", nonnegative=True)
    atoms = [a, level, a - 2, level - 1, 3 - a * level, sqrt(2) - 1, sp.Abs(a - 1), R(-2, 3), -a - 4]
    formula = sum(
        sp.prod(rng.choice(atoms) ** rng.choice([1, 1, 2, -1]) for _ in range(3)) for _ in range(seed % 2 + 1)
    )
    values = {a: R(-7, 5), level: R(2, 7)}
    for tidied in (tidy(formula), factored(formula)):
        assert sp.simplify((tidied - formula).subs(values)) == 0


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [
        (R(129, 55), 6, "2.34545"),
        (R(-1, 8), 2, "-0.13"),
        (sqrt(2), 5, "1.4142"),
        (R(10**30, 3), 3, "3.33e+29"),
    ],
)
def test_rounding(value, digits, text):
    assert rounded(value, digits) == text


def test_an_infinite_case_has_a_sign():
    k = sp.Symbol("k")
    assert possible_signs(sp.Piecewise((sp.oo, sp.Ne(k, 1)), (0, True))) == {0, 1}
    assert possible_signs(3 - sp.Piecewise((sp.oo, sp.Ne(k, 1)), (0, True))) >= {-1, 1}
