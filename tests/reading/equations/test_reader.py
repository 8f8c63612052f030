import random

import pytest
import sympy as sp
from helpers import R
from oracle import EXAMPLE_2

from exactfls import (
    FLSError,
    FuzzyLinearSystem,
    InputError,
    Parametric,
    Trapezoidal,
    Triangular,
    alpha,
    parse,
)

CLEAN = FuzzyLinearSystem(*EXAMPLE_2, variables="x y")


@pytest.mark.parametrize(
    "first",
    [
        "3x + 5y = (-2, -1, 1)  # a comment",
        "3*x + 5·y = [−2, −1, 1],",
        "3(x + y) + 2y = <-2; -1; 1>",
        "x/2 + 5/2 x + 5y + 1 = (-1,0,2)",
        "x + 2x + 5y = (-1, 1, 2)_LR",
        "3x + 5y = (r - 2, 1 - 2r)",
        "3x + 5y = [α − 2, 1 − 2α];",
        "variables: x, y\n5y + 3x = (-2,0; -1; 1,00)",
    ],
)
def test_forms_of_one_system(first):
    assert parse(f"# title\r\n{first}\n\n x - 2y = (5, 7, 8)") == CLEAN


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("(1,5; 2; 2,5)", Triangular(1.5, 2, 2.5)),
        ("(1, 2, 4, 7)", Trapezoidal(1, 2, 4, 7)),
        ("[r(1 + r), 3 − r^2]", Parametric(alpha + alpha**2, 3 - alpha**2)),
        ("[1, 2]", Trapezoidal(1, 1, 2, 2)),
        ("5", Triangular(5, 5, 5)),
        ("(1 + 2)/(4)", Triangular(0.75, 0.75, 0.75)),
        ("(5, 3, 2)_LR", Triangular(2, 5, 7)),
    ],
)
def test_right_hand_sides(text, number):
    assert parse(f"x = {text}").b == (number,)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("y + x = 1\nz = 1", "y x z"),
        ("x10 + x2 = 1\nx1 = 1", "x1 x2 x10"),
        ("x_1 + x₂ = 1\nx₁ - x_{2} = 1", "x_1 x2"),
        ("E + I + S + N = 1", "E I S N"),
    ],
)
def test_order_and_spelling_of_unknowns(text, names):
    assert [variable.name for variable in parse(text).variables] == names.split()


def test_parameters_and_their_assumptions():
    system = parse("assume positive: R_1\nvariables: x, y\nR₁(x - y) + k y = 1")
    resistance = sp.Symbol("R_1", positive=True)
    assert system.A.tolist() == [[resistance, sp.Symbol("k") - resistance]]


def test_the_variable_of_a_root_is_no_unknown():
    assert parse("CRootOf(x^2 - 2, 1) x = 1").A.tolist() == [[sp.sqrt(2)]]


def test_an_unknown_may_share_the_name_of_the_level():
    assert parse("r + s = [r, 2 - r]").b == (Triangular(0, 1, 2),)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x*y = 1", "column 2: .*not linear"),
        ("x^2 = 1", "not linear"),
        ("1/x = 1", "not linear"),
        ("sin(x) = 1", "not linear"),
        ("x = (5, 3, 2)", "column 5: .*out of order.*_LR"),
        ("x = (1,5, 2,5)", r"\(1,5; 2,5\)"),
        ("x + y = y + 2 ± 0.5", "tolerance in brackets"),
        ("x = 1,5", "decimals with a point"),
        ("x + y = (y - 1, y, y + 1)", "column 9: y is an unknown"),
        ("x + y", "one '='"),
        ("x = 1 = 2", "column 7"),
        ("(1, 2, 3)(x + y) = 1", "varies on its own"),
        ("E + 2E+3y = 1", "multiple of E"),
        ("x = (1, 2, 3", "not closed"),
        ("x = [t, 2 - t]", "could be the level"),
        ("x =", "expected a number"),
        ("assume happy: a", "not an assumption"),
        ("variables: a, a", "twice"),
    ],
)
def test_errors_show_the_line_and_the_cause(text, message):
    with pytest.raises(InputError, match=f"line 2: .*{message}"):
        parse(f"# first\n{text}")


def test_the_caret_stands_under_the_fault():
    with pytest.raises(InputError) as caught:
        parse("3x + $y = 1")
    assert str(caught.value).splitlines()[1:] == ["    3x + $y = 1", "         ^"]


@pytest.mark.slow
def test_a_sum_of_5000_terms_is_ordinary():
    assert parse(" + ".join(f"{k}x{k % 2500}" for k in range(5000)) + " = 1").A[7] == 7 + 2507
    assert parse("x = " + " + ".join(["1/3"] * 5000)).b[0].crisp == R(5000, 3)


PIECES = [
    *'xyr120.,;()[]<>+-*/^=== \n#:_√²±"\\é',
    "sqrt(",
    "log(",
    "Piecewise((",
    "True",
    "Min(",
    "_LR",
    "pi",
    "1e",
    "variables:",
    "α",
]
SEEDS = [
    "3x + 5y = (-2, -1, 1)\nx - 2y = [r^2, 3 - sqrt(r)]",
    "variables: x\nassume real: a\na x = <1,5; 2; a>",
    "x = [Piecewise((r, r < 1/2), (1, True)), 2]",
]


@pytest.mark.filterwarnings("ignore::exactfls.InputWarning")
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_arbitrary_text_gives_a_system_or_our_error(seed):
    rng, accepted = random.Random(seed), 0
    for _ in range(150):
        text = list(rng.choice([*SEEDS, "x=1"]))
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text[at : at + rng.randint(0, 1)] = rng.choices(PIECES, k=rng.randint(0, 2))
        try:
            system = parse("".join(text))
        except FLSError:
            continue
        accepted += 1
        assert parse(str(system)) == system
    assert accepted > 5
