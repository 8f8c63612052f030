"""The values are from the definitions, from SymPy's derivatives, or from mpmath's integration."""

import itertools
import json
import math
import pickle
import random
from pathlib import Path

import mpmath
import pytest
import sympy as sp
from helpers import seeds
from sympy import Rational as R
from sympy import cos, exp, sin

from exactfls import (
    InputError,
    LimitError,
    UndecidableError,
    alpha,
    dsolve,
    friedman,
    hukuhara,
    load,
    minimal,
    parse,
    plot,
    save,
    solve,
    verify,
)
from exactfls.cli import main
from exactfls.linalg import exponential

t, k = sp.symbols("t k")
FORCED = (
    "x' = 3x - y + 5t^2 - 15t - 25; y' = 4x - 2y + 10t^2 - 10t - 40; x(0) = (14.5, 15, 16); y(0) = (4, 6, 9)"
)
BOUNDARY = "x'' - 3x' + 2x = 4t - 6; x(0) = (1.5, 2, 3); x(1) = (2, 3, 4)"
SWING = "x'' + x = 0; x(0) = (1, 2, 3); x'(0) = (-1, 0, 1)"
OPEN = "x'' + x = 0; x(0) = (0, 1, 2); x(pi) = (-2, -1, 0)"
INFLOW = "x' = -x + (0, 1, 2); x(0) = (1, 2, 3)"
DRUG = (
    "x' = -0.7x + 0.2y + 0.05z; y' = 0.3x - 0.2y; z' = 0.1x - 0.05z; x(0) = (90, 100, 120); y(0) = z(0) = 0"
)


def same(ours, theirs):
    return all(sp.expand(a - b) == 0 for a, b in zip(ours, theirs, strict=True))


def near(ours, theirs, tolerance=1e-6):
    return [float(x) for x in ours] == pytest.approx([float(x) for x in theirs], rel=tolerance, abs=1e-30)


def test_a_forced_system():
    X = dsolve(FORCED)
    assert same(
        X.crisp,
        [5 * t + 10 + exp(-t) / 3 + 14 * exp(2 * t) / 3, 5 * t**2 + 4 * exp(-t) / 3 + 14 * exp(2 * t) / 3],
    )
    assert same(
        X.at(1).cut(0).bounds()[0],
        [15 + 3 * exp(-1) / 2 + 3 * exp(2), 15 - 2 * exp(-1) / 3 + 20 * exp(2) / 3],
    )
    assert X.at(t).cut(0).volume == 15 * exp(t) / 2
    assert near(X.marginal("y").subs(t, R(1, 5)).cut(0), [6.616028, 10.934046])
    assert near(X.table([1], 0).evalf(9).rows[1][3:], [29.374444, 53.279362])
    assert verify(X.at(1), bounds={0: [[37.718987, 64.015121], [29.374445, 53.279362]]}, rtol=1e-6).ok


def test_boundary_values():
    assert near(dsolve(BOUNDARY).at("1/2").marginal("x").corners, [2.539392, 3.281513, 4.536765])


def test_no_box_is_wrapped_round_a_box():
    X, reach = dsolve(SWING), (1 - alpha) * (abs(cos(t)) + abs(sin(t)))
    assert same(X.marginal("x").cut(alpha), [2 * cos(t) - reach, 2 * cos(t) + reach])
    assert X.at(t).cut(0).volume == 4 and [x.name for x in X.at(1).variables] == ["x", "x'"]


@pytest.mark.parametrize(
    ("problem", "functions", "expected"),
    [
        (SWING, "2cos(t) + sin(t)/4", R(3, 4)),
        (SWING, {"x": 2 * cos(sp.Symbol("t", real=True))}, 1),
        (SWING, "2 - t^2", 0),
        (SWING, "2cos(t) + t^9", 0),
        (SWING, "1/t", 0),
        (OPEN, "cos(t)/2 + 99sin(t)", R(1, 2)),
        (INFLOW, "1/4 + 7exp(-t)/4", R(1, 4)),
        ("x' = (1, 2, 3)t + (0, 4, 5); x(0) = 0", "3t^2/4 + 3t", R(1, 2)),
        ("x' = p t + p; x(0) = 0 where p = (1, 2, 3)", "t^2 + 3t/2", 0),
        ("x' = -x; x(0) >= (1, 3, 3)", "2exp(-t)", R(1, 2)),
    ],
)
def test_the_possibility_of_functions(problem, functions, expected):
    assert dsolve(problem).possibility(functions) == expected


def test_too_few_and_too_many_conditions():
    X = dsolve(OPEN)
    assert (X.height, X.at(0).rank, X.at("pi/2").cut(0).bounds()) == (1, 1, ((-sp.oo, sp.oo), (-2, 0)))
    assert dsolve("x' = x").table([1], 1).rows[0][3:] == (-sp.oo, sp.oo)
    # The upper side of x(0), 3 − α, must reach e·(1 + α).
    twice = dsolve("x' = -x; x(0) = (1, 2, 3); x(1) = (1, 2, 3)")
    assert sp.simplify(twice.height - (3 - sp.E) / (1 + sp.E)) == 0 and twice.at(0).conflicts == (0, 1)
    assert sp.simplify(twice.at(0).best_point[0] - 3 + twice.height) == 0
    assert dsolve("x' = -x; x(0) = (1, 2, 3); x(1) = 9").at(0).best_point is None


def test_parameters_and_fuzzy_forcing():
    assert same(dsolve(INFLOW).at(2).cut(alpha).bounds()[0], [alpha + exp(-2), 2 - alpha + exp(-2)])
    X = dsolve("x' = -k x; x(0) = (90, 100, 110)")
    assert same(X.marginal(0).cut(alpha), [(90 + 10 * alpha) * exp(-k * t), (110 - 10 * alpha) * exp(-k * t)])
    assert X.subs(k, 2).crisp == (100 * exp(-2 * t),)
    assert solve([[1]], X.at(2).crisp, quantities={"k": (1, 2, 3)}).cut(0).bounds() == (
        (100 * exp(-6), 100 * exp(-2)),
    )
    assert dsolve("x' = k; x(k) = 1").subs(k, 3).crisp == (3 * t - 8,)
    # One constant: the factor changes its sign, and the widths cancel.
    assert dsolve("x' = (1, 2, 3) cos(t); x(0) = 0").at("pi").cut(0).bounds() == ((0, 0),)
    with pytest.raises(UndecidableError, match="assume positive"):
        dsolve("x'' + k x = 0; x(0) = 1; x'(0) = 0").at(1)
    assert dsolve("assume positive: k\nx'' + k x = 0; x(0) = 1; x'(0) = 0").subs("k", 4).crisp == (
        cos(2 * t),
    )


def test_a_resonance_among_the_parameters():
    X = dsolve("x' = -k x + exp(-t); x(0) = 2")
    assert X.conditions.subs(k, 1) is sp.false and X.at(1).conditions.subs(k, 2) is sp.true
    assert same(X.subs(k, 1).crisp, [(2 + t) * exp(-t)])


def test_irrational_coefficients():
    X = dsolve("x' = sqrt(2) y; y' = -pi x; x(0) = (1, 2, 3); y(0) = 0")
    assert near([X.at(1).crisp[0].evalf()], [2 * cos(sp.sqrt(sp.sqrt(2) * sp.pi))])
    X = dsolve("x' = -sqrt(2) k x + pi; x(0) = 0")
    assert near([X.crisp[0].subs({k: 1, t: 1})], [sp.pi * (1 - exp(-sp.sqrt(2))) / sp.sqrt(2)])


def test_eigenvalues_without_a_closed_form():
    X = dsolve(DRUG)
    expected = ["26.4763497054", "29.4181663393", "35.3017996072"]
    assert [str(x.evalf(12)) for x in X.at(2).marginal("x").corners] == expected
    rows = X.table([0, 1, 2], [0, 1]).evalf(12).rows
    assert [str(x) for x in (rows[4][3], rows[5][3], rows[4][4])] == expected and str(
        rows[-1][3]
    ) == "10.5274199071"
    assert X.possibility([x * R(19, 20) for x in X.crisp]) == R(1, 2) and X.possibility([100, 0, 0]) == 0
    assert sp.lambdify(t, X.crisp)(2.0)[2] == pytest.approx(10.5274199071)
    assert pickle.loads(pickle.dumps(X.crisp)) == X.crisp
    assert X.at(2).possibility([x.subs(t, 2) for x in X.crisp]) == 1


def test_the_rod():
    A = [[{0: -2, 1: 1}.get(abs(i - j), 0) for j in range(30)] for i in range(30)]
    rows = dsolve(A, [(9, 10, 12)] * 30).table([5], [0, 1]).evalf(12).rows
    assert [str(x) for x in (*rows[4][3:], rows[5][3])] == ["5.91615596462", "7.88820795282", "6.57350662735"]


def test_a_time_that_is_too_late():
    with pytest.raises(LimitError, match="earlier time"):
        exponential([[sp.S.One]], sp.Integer(10**9), 64)


FORCINGS = [t, exp(-t), sin(t), t * cos(2 * t), exp(t) * sin(t) ** 2, sp.S.One, sp.cosh(t)]


@pytest.mark.parametrize("seed", seeds(3, 6))
def test_formulas_and_bounds_against_the_equations(seed):
    rng = random.Random(seed)
    names = sp.symbols("x y z")[: 2 + seed % 2]
    A = sp.Matrix(len(names), len(names), lambda *_: rng.randint(-2, 2))
    crisp, fuzzy = rng.sample(FORCINGS, 2)
    boxes = [(low, low + 1, low + 3) for low in (rng.randint(-3, 3) for _ in range(len(names) + 1))]
    rights = A * sp.Matrix(names) + sp.Matrix([crisp, sp.Symbol("p") * fuzzy, 0][: len(names)])
    lines = [f"{x}' = {right}; {x}(1) = {box}" for x, right, box in zip(names, rights, boxes)]
    X = dsolve("\n".join([*lines, f"where p = {boxes[-1]}"]))
    peaks = rights.subs({**dict(zip(names, X.crisp)), sp.Symbol("p"): boxes[-1][1]}, simultaneous=True)
    for formula, right, box in zip(X.crisp, peaks, boxes):
        assert abs((formula.diff(t) - right).subs(t, R(2, 7)).evalf(30, chop=1e-20, maxn=60)) < 1e-20
        assert abs(sp.N(formula.subs(t, 1), 30) - box[1]) < 1e-20
    slope, ends = sp.lambdify([t, names, sp.Symbol("p")], list(rights), "math"), []
    for *start, p in itertools.product(*(box[::2] for box in boxes)):
        ends.append(_integrated(lambda time, x, p=p: slope(time, x, p), start))
    expected = [end(values) for values in zip(*ends) for end in (min, max)]
    assert near([end for row in X.table(2, 0).evalf(12).rows for end in row[3:]], expected)
    assert near([end.evalf(12) for ends in X.at(2).cut(0).bounds() for end in ends], expected)


def _integrated(slope, x, steps=200):
    """From 1 to 2, by Runge and Kutta."""
    h = 1 / steps
    for time in (1 + n * h for n in range(steps)):
        slopes = [slope(time, x)]
        for share in (h / 2, h / 2, h):
            slopes.append(slope(time + share, [a + share * b for a, b in zip(x, slopes[-1])]))
        x = [a + h * (b + 2 * c + 2 * d + e) / 6 for a, b, c, d, e in zip(x, *slopes)]
    return x


def test_hukuhara():
    first, second = (hukuhara("x' = -x; x(0) = (1, 2, 3)", kind=kind) for kind in (1, 2))
    assert same([*first.lower, *first.upper], [2 * exp(-t) + way * (1 - alpha) * exp(t) for way in (-1, 1)])
    assert same([*second.lower, *second.upper], [(1 + alpha) * exp(-t), (3 - alpha) * exp(-t)])
    assert hukuhara("x' + x = 0; x(0) = (1, 2, 3)").formulas() == second.formulas()
    assert hukuhara([[-1]], [(1, 2, 3)]).formulas() == first.formulas()
    H = hukuhara(INFLOW, kind=2)
    assert same(H.lower, [1 + exp(-t) - (1 - alpha) * (2 * exp(-t) - 1)])
    assert [H.at(time).is_strong for time in ("1/2", "log(2)", "0.7")] == [True, True, False]
    assert H.table("log(2)", 0).rows[0][3:] == H.subs({t: "log(2)", alpha: 0})[0] == (R(3, 2), R(3, 2))
    assert hukuhara("x' = -(1, 2, 3)t; x(0) = 0").bounds(0) == ((-3 * t**2 / 2, -(t**2) / 2),)
    for problem, words in ((OPEN, "just one solution"), ("x' = (1, 2, 3) sin(t); x(0) = 0", "its sign")):
        with pytest.raises(InputError, match=words):
            hukuhara(problem)


@pytest.mark.parametrize(
    "written",
    [
        "x″ + x = 0; x(0) = (1, 2, 3); x′(0) = (-1, 0, 1)",
        "# Newton's swing\nx''(t) + x(t) = 0 where x(0) = (1, 2, 3), x'(0) = (-1, 0, 1)",
        "d^2x/dt^2 + x = 0\r\nx(0) = (1, 2, 3)\r\ndx/dt(0) = (-1, 0, 1)",
        "variables: x\nd²x(t)/dt² + x = 0; x(0) = (1, 2, 3); dx(0)/dt = (-1, 0, 1)",
        r"\ddot{x} + x = 0, \quad x(0) = (1, 2, 3), \quad \dot x(0) = (-1, 0, 1)",
        r"$\frac{d^2 x}{dt^2} + x = 0$, $x(0) = (1, 2, 3)$, $x^{\prime}(0) = (-1, 0, 1)$",
    ],
)
def test_as_people_write_them(written):
    assert parse(written) == parse(SWING)


def test_matrices_and_sympy():
    x, y = sp.Function("x"), sp.Function("y")
    ics = {x(0): (1, 2, 3), x(t).diff(t).subs(t, 0): (-1, 0, 1)}
    assert dsolve(x(t).diff(t, 2) + x(t), ics=ics) == dsolve(SWING)
    for X in (
        dsolve([sp.Eq(x(t).diff(t), y(t)), sp.Eq(y(t).diff(t), -1.0 * x(t))], ics={x(0): (1, 2, 3), y(0): 0}),
        dsolve([[0, 1], [-1, 0]], [(1, 2, 3), 0], variables="x y"),
        dsolve("A = [0 1; -1 0]; X' = A X; X(0) = [(1, 2, 3); 0]"),
        dsolve(
            r"X' = \begin{pmatrix} 0 & 1 \\ -1 & 0 \end{pmatrix} X, "
            r"X(0) = \begin{pmatrix} (1,2,3) \\ 0 \end{pmatrix}"
        ),
    ):
        assert X.crisp == (2 * cos(t), -2 * sin(t)) and X.at("pi/2").cut(0).bounds() == ((0, 0), (-3, -1))
    s = sp.Symbol("x")
    assert same(dsolve("y'' + 2y' + y = x e^(-x); y(0) = 0; y'(0) = 0").crisp, [s**3 * exp(-s) / 6])
    assert dsolve("x' = dose/duration; x(0) = 0").subs({"dose": 6, "duration": 2}).crisp == (3 * t,)
    assert solve("A = [1 2; 0 1]; b = [1; 2]; A' x = b").crisp == (1, 0)


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        ("x' = x^2; x(0) = 1", r"column 7: x\^2 is not linear"),
        ("x' = t x; x(0) = 1", "coefficient t of x varies"),
        ("x' = (1, 2, 3)x; x(0) = 1", "x has a fuzzy coefficient.*quantit"),
        ("x' = k x; x(0) = 1 where k = (1, 2, 3)", "fuzzy coefficient"),
        ("x'(t) = x(t - 1); x(0) = 1", r"x\(t - 1\) has a delay"),
        ("x' = log(t); x(1) = 1", r"holds log\(t\)"),
        ("x' = (t, t + 1, 2t + 2); x(0) = 1", "varies with t"),
        ("x' = x(0); x(0) = 1", "stands in a differential equation"),
        ("x' + y' = 1; x' + y' = x", "cannot be solved for"),
        ("x' = 1; x' = 2", "2 equations"),
        ("x' <= x; x(0) = 1", "inequality"),
        ("x' = y; x(0) = 1; y(0) = 2", "no equation has a derivative of y"),
        ("x + y = 1", "no derivative"),
    ],
)
def test_what_is_not_solved_is_named(problem, words):
    with pytest.raises(InputError, match=words):
        dsolve(problem)


@pytest.mark.parametrize(
    "written",
    [
        FORCED,
        OPEN,
        INFLOW,
        DRUG,
        "assume positive: k\ndu_1/ds = -k u_1 + (1, 2, 4) sin(s); u_1(1) + u_1'(2) = [r, 2 - r^2]",
    ],
)
def test_a_problem_comes_back(written, tmp_path):
    problem = parse(written)
    save(problem, tmp_path / "problem.json")
    copies = parse(str(problem)), parse(sp.latex(problem)), load(tmp_path / "problem.json")
    assert copies == (problem,) * 3 and pickle.loads(pickle.dumps(problem)) == problem
    with pytest.raises(InputError, match="use dsolve"):
        solve(problem)


def test_the_first_saved_problem_opens():
    assert load(Path(__file__).parents[1] / "formats" / "fixtures" / "format-8.json") == parse(OPEN)


def test_a_table_over_time():
    table = dsolve("x' = (1, 2, 3); x(0) = 0").table([1, 2], [0, 1])
    assert table.columns == ("variable", "t", "level", "lower", "upper")
    assert table.wide().to_csv().splitlines() == [
        "t,level,x_lower,x_upper",
        "1,0,1,3",
        "1,1,2,2",
        "2,0,2,6",
        "2,1,4,4",
    ]
    assert pickle.loads(pickle.dumps(table)) == table and r"t & \alpha" in sp.latex(table.wide())


def test_the_command(tmp_path, capsys):
    path = tmp_path / "problem.txt"
    path.write_text(DRUG)
    for options in (
        ["--digits", "8"],
        ["--format", "csv"],
        ["--format", "latex", "--wide"],
        ["--hukuhara", "1"],
    ):
        assert main(["dsolve", str(path), "--time", "0:1:2", *options]) == 0
        assert "29.418166" in capsys.readouterr().out
    path.write_text("x' = (1, 2, 3); x(0) = 0")
    assert main(["dsolve", str(path), "--time", "2", "--alpha", "0", "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["bounds"] == [
        {"variable": "x", "time": "2", "alpha": "0", "ends": ["2", "6"]}
    ]
    assert main(["dsolve", str(path)]) == 0 and "2*t" in capsys.readouterr().out
    assert main(["solve", str(path)]) == 2


def test_pictures():
    pytest.importorskip("matplotlib")
    from matplotlib.figure import Figure

    ax = plot(dsolve("x' = (1, 2, 3); x(0) = 0"), times=(0, 2), ax=Figure().add_subplot())
    assert [band.get_paths()[0].vertices[:, 1].max() for band in ax.collections] == [6, 5, 4]
    ax = plot(dsolve(SWING), times=(0, "pi/2", "pi"), levels=0, axes=("x", "x'"), ax=Figure().add_subplot())
    assert {tuple(corner) for corner in ax.patches[1].get_xy()} == {(-1, -1), (1, -1), (-1, -3), (1, -3)}


def test_sides_for_a_time_that_is_not_negative():
    later = sp.Symbol("t", nonnegative=True)
    assert same(
        dsolve(INFLOW).at(later).marginal(0).cut(alpha), [alpha + exp(-later), 2 - alpha + exp(-later)]
    )
    X = dsolve("assume positive: k, t\nx' = -k x; y' = k x - 2k y; x(0) = (1, 2, 3); y(0) = 0")
    rate = sp.Symbol("k", positive=True) * X.time
    assert same([X.marginal("y").lower], [(1 + alpha) * (exp(-rate) - exp(-2 * rate))])
    assert hukuhara("x' = (1, 2, 3)(1 - exp(-t)); x(0) = 0").at(1).bounds(0) == ((exp(-1), 3 * exp(-1)),)


@pytest.mark.parametrize(
    "problem",
    [
        "x'' = -2x + y; y'' = x - y; x(0) = (0, 1, 2); x'(0) = y(0) = y'(0) = 0",
        "x'''' + 3x = 0; x(0) = (0, 1, 2); x'(0) = x''(0) = x'''(0) = 0",
    ],
)
def test_eigenvalues_in_nested_radicals(problem):
    X = dsolve(problem)
    expected = mpmath.expm(mpmath.matrix(X.matrix.tolist()))[0, 0]
    assert near([X.crisp[0].subs(t, 1), X.at(1).cut(0).bounds()[0][1]], [expected, 2 * expected], 1e-12)
    assert X.possibility([x / 2 for x in X.crisp]) == R(1, 2)


def test_too_many_conditions_beside_a_fuzzy_forcing():
    """x = a + b·t + c·t²/2, so x(3) = x(0) − 3x(1) + 3x(2), and c = x(0) − 2x(1) + x(2)."""
    X = dsolve("x'' = (0, 1, 2); x(0) = 2; x(1) = 2; x(2) = (1, 5, 6)")
    assert X.height == R(3, 5) and X.table([3], 0).rows[0][3:] == (2, 8)
    assert X.at(3).marginal("x").cut("1/2") == (5, R(13, 2))


def test_marginals_of_a_problem_with_too_many_conditions():
    X = dsolve("x' = -x; x(0) = (1, 2, 3); x(1) = (0, 1/2, 1)")
    assert same(X.at(2).marginal("x").cut("1/2"), [3 * exp(-2) / 2, 3 * exp(-1) / 4])
    assert dsolve(OPEN).at(1).marginal("x").support == (-sp.oo, sp.oo)
    with pytest.raises(InputError, match=r"X.at\(1\).marginal"):
        X.marginal("x")


def test_three_compartments_with_one_more_measurement():
    """All rates are in proportion to the dose, so the measurement only narrows the dose."""
    X = dsolve(DRUG + "; x(2) = (27, 28, 29)")
    rates = mpmath.matrix([[-14, 4, 1], [6, -4, 0], [2, 0, -1]]) / 20
    share, later = mpmath.expm(2 * rates)[0, 0], mpmath.expm(5 * rates)[2, 0]
    assert near(X.table([5], 0).evalf(12).rows[2][3:], [27 / share * later, 29 / share * later], 1e-10)
    assert near([X.height.evalf(12)], [(29 - 90 * share) / (1 + 10 * share)], 1e-10)


def test_limits_on_a_value_beside_a_fuzzy_forcing():
    X = dsolve("x' = (0, 1, 2); x(0) >= 0; x(1) <= (1/2, 1/2, 1)")
    assert X.height == R(2, 3) and X.table([3], 0).rows[0][3:] == (0, 3)


def test_a_marginal_in_many_irrationals_has_cuts_without_formulas():
    X = dsolve(DRUG + "; y(1) = (18, 20, 22)")
    rates = mpmath.matrix([[-14, 4, 1], [6, -4, 0], [2, 0, -1]]) / 20
    share, later = mpmath.expm(rates)[1, 0], mpmath.expm(2 * rates)[0, 0]
    expected = [max(90, 18 / share) * later, min(120, 22 / share) * later]
    assert near(X.at(2).marginal("x").cut(0).evalf(12), expected, 1e-10)


@pytest.mark.parametrize("seed", seeds(4, 40, in_ci=12))
def test_hukuhara_against_interval_arithmetic(seed):
    """The ends are integrated as the definition has them, also where they have crossed."""
    rng, kind = random.Random(seed), 1 + seed % 2
    A = [[rng.randint(-2, 2) for _ in range(2)] for _ in range(2)]
    x0, y0, load = ((low, low + 1, low + 3) for low in (rng.randint(-3, 3) for _ in range(3)))
    H = hukuhara(
        f"x' = {A[0][0]}*x + {A[0][1]}*y - {load}*t; y' = {A[1][0]}*x + {A[1][1]}*y + sin(t)\n"
        f"x(1) = {x0}; y(1) = {y0}",
        kind=kind,
    )

    def slope(time, ends):
        loads, found = [(-load[2] * time, -load[0] * time), (math.sin(time),) * 2], []
        for row, added in zip(A, loads):
            cut = [
                sum(a * ends[2 * j + (end != (a < 0))] for j, a in enumerate(row)) + added[end]
                for end in (0, 1)
            ]
            found += cut if kind == 1 else cut[::-1]
        return found

    expected = _integrated(slope, [*x0[::2], *y0[::2]])
    assert near([end.evalf(12) for ends in H.at(2).bounds(0) for end in ends], expected)
    assert near([end for row in H.table(2, 0).evalf(12).rows for end in row[3:]], expected)


@pytest.mark.parametrize("seed", seeds(3, 40, in_ci=12))
def test_boundary_values_against_shooting(seed):
    """Orders 2 and 3, with a derivative in the last condition."""
    rng, order = random.Random(seed), 2 + seed % 2
    weights = [R(rng.randint(-20, 20), 10) for _ in range(order)]
    boxes = [(low, low + 1, low + 3) for low in (rng.randint(-3, 3) for _ in range(order + 1))]
    names = ["x", "x'", "x''", "x'''"]
    right = " + ".join(f"({weight})*{name}" for weight, name in zip(weights, names))
    conditions = [*(f"{name}(1)" for name in names[: order - 1]), "3x(2) + x'(2)"]
    X = dsolve(
        "; ".join(
            [f"{names[order]} = {right} + {boxes[-1]}*cos(t)", *map("{} = {}".format, conditions, boxes)]
        )
    )

    def at_the_end(start, load):
        return _integrated(
            lambda time, x: [*x[1:], sum(float(a) * b for a, b in zip(weights, x)) + load * math.cos(time)],
            start,
        )

    found = []
    for *start, target, size in itertools.product(*(box[::2] for box in boxes)):
        first, second = (3 * x[0] + x[1] for x in (at_the_end([*start, free], size) for free in (0, 1)))
        found.append(at_the_end([*start, (target - first) / (second - first)], size)[0])
    assert near(X.table(2, 0).evalf(12).rows[0][3:], [min(found), max(found)])
    assert near(X.at(2).marginal("x").cut(0).evalf(12), [min(found), max(found)])


def test_a_table_with_too_many_conditions_and_a_crisp_forcing():
    X = dsolve("x' = 2t; x(0) = (1, 2, 3); x(1) = (1, 3, 3)")
    assert X.table([2], 0).rows[0][3:] == (5, 6)
    assert X.table([2], alpha).rows[0][3:] == (5 + alpha, 6)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: hukuhara(INFLOW, kind=3), InputError, "give 1 or 2"),
        (lambda: hukuhara("x' + (0, 1, 2) = 0; x(0) = 1"), InputError, "row 1: .* on the right side"),
        (lambda: dsolve(SWING).possibility(["t", "t"]), InputError, "one formula in t for each of x"),
        (lambda: dsolve(SWING, variables="u"), InputError, "go with a matrix"),
        (lambda: dsolve("assume nonzero: k\nx'' = k x; x(0) = x'(0) = 1").crisp, UndecidableError, "swings"),
    ],
)
def test_a_call_that_has_no_answer(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_compartments_hold_no_negative_amounts():
    X = dsolve("assume nonnegative: t\n" + DRUG)
    assert same(
        X.marginal("z").cut(alpha), [X.crisp[2] * end / 100 for end in (90 + 10 * alpha, 120 - 20 * alpha)]
    )
    assert dsolve(DRUG).marginal("z").lower.has(sp.Abs)
    assert dsolve("assume nonnegative: t\n" + DRUG.replace("0.3x", "-0.3x")).marginal("y").lower.has(sp.Abs)


def test_answers_that_depend_on_how_a_problem_is_written_are_not_equal():
    """The problems themselves are equal, as they have one solution set."""
    decay = hukuhara("x' = -x; x(0) = (1, 2, 3)")
    assert decay != hukuhara("x' + x = 0; x(0) = (1, 2, 3)") and decay == hukuhara(
        [[-1]], [(1, 2, 3)], variables="x"
    )
    for concept in (friedman, minimal):
        dual = concept("x = -x/2 + (2, 3, 4)")
        assert dual != concept("3x/2 = (2, 3, 4)") and len({dual, concept("x = -x/2 + (2, 3, 4)")}) == 1


def test_the_command_solve_names_the_right_command(tmp_path, capsys):
    (tmp_path / "problem.txt").write_text(SWING)
    assert main(["solve", str(tmp_path / "problem.txt")]) == 2
    assert "use exactfls dsolve" in capsys.readouterr().err
