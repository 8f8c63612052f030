"""Every way to write an inequality gives one system, and none is ever dropped."""

import json
import pickle

import pytest
import sympy as sp
from oracle import ROOT
from sympy import Interval, oo

import exactfls as fls
from exactfls import FuzzyLinearSystem, InputError, InputWarning, Triangular, load, parse, save, solve

x, y, p = sp.symbols("x y p")
PLAN = FuzzyLinearSystem(
    [[1, 2], [3, 1], [1, 0], [0, 1]],
    ["[-oo, 12 - 4r]", (-oo, 11 - 2 * fls.alpha), Interval(0, oo), "[0, oo]"],
    variables="x y",
)


@pytest.mark.parametrize(
    "text",
    [
        "x + 2y <= (8, 8, 12); 3x + y <= (9, 9, 11); x, y >= 0",
        "x + 2y ≤ (0, 8, 12)\n(9, 9, 11) ≥ 3x + y\n0 ⩽ x, y",
        "x + 2y <= (8, 8, 12), 3x + y <= (9, 9, 11), x >= 0, y >= 0.",
        "variables: x, y\nx + 2y - 8 <= (0, 0, 4)\n3x <= (9, 9, 11) - y\nx = [0, inf]\ny = 0..oo",
        "x + 2y <= [8, 12 - 4t]; 3x + y <= [9, 11 - 2t], 0 <= t <= 1\nwhere x, y >= 0",
        "x + 2y <= c; 3x + k y <= (9, 9, 11); x, y >= 0 where c = (8, 8, 12), k = 1",
        r"\begin{cases} x + 2y &\le (8, 8, 12) \\ 3x + y &\leq (9, 9, 11) \\ x, y &\geqslant 0 \end{cases}",
        r"\begin{array}{l} x + 2y \le (8, 8, 12) \\ 3x + y \le (9, 9, 11) \\ x, y \ge 0 \end{array}",
        r"Let $x + 2y \le (8, 8, 12)$ and $3x + y \le (9, 9, 11)$, where $x, y \geq 0$.",
        'x,y,b\n1,2,"[-oo, 12 - 4r]"\n3,1,"[-oo, 11 - 2r]"\n1,0,"[0, oo]"\n0,1,"[0, ∞]"',
    ],
)
def test_one_plan_in_many_forms(text):
    assert parse(text) == PLAN


def test_in_sympy():
    relations = [sp.Le(x + 2 * y, p), sp.Ge(sp.Symbol("q"), 3 * x + y), x >= 0, sp.Le(0, y)]
    assert solve(relations, quantities={p: (8, 8, 12), "q": (9, 9, 11)}).system == PLAN
    assert solve([x + 2 * y, 3 * x + y, x, y], PLAN.b).system == PLAN
    assert solve(sp.And(x >= 0, x <= 1)).cut(0).bounds() == ((0, 1),)
    with pytest.warns(InputWarning, match="evaluate=False"):
        z = sp.Symbol("z", nonnegative=True)
        solve([sp.Eq(z + y, 1), z >= 0])


@pytest.mark.parametrize(
    ("text", "bounds"),
    [
        ("0 <= x <= 5", [(0, 5)]),
        ("x + y = 3; 0 ≤ x ≤ 1", [(0, 1), (2, 3)]),
        ("(4, 5, 7) >= 2x >= (-1, 0, 0)", [(-sp.S.Half, sp.Rational(7, 2))]),
        ("x + y = 3; 0 <= x <= y", [(0, sp.Rational(3, 2)), (sp.Rational(3, 2), 3)]),
        ("2 <= (1, 2, 4)x <= 3", [(sp.S.Half, 3)]),
        ("x1 - x2 = 0; x1, x2 <= 1; -x1 <= 2", [(-2, 1), (-2, 1)]),
    ],
)
def test_chains_and_lists(text, bounds):
    assert list(solve(text).cut(0).bounds()) == bounds


def test_ranges_in_definitions_and_remarks_keep_their_meaning():
    for text in ("R x = 1 where 9 <= R <= 11", "x = [t, 2 - t], 0 <= t <= 1", "x = (1, 2, 3), 0 ≤ r ≤ 1"):
        assert parse(text).shape == (1, 1)


@pytest.mark.parametrize(
    "text",
    [
        "x + y = (1, 2, 3); x >= (0, 1, 1); y <= gaussian(4, 1)",
        "(1, 2, 3)x + 1 <= y + [r^2, 2 - r]; y <= 1e-9",
        "variables: x\nassume positive: k\nk x >= (k, 2k, 3k)",
    ],
)
def test_it_survives(text, tmp_path):
    system = parse(text)
    save(system, tmp_path / "saved.json")
    copies = parse(str(system)), parse(sp.latex(system)), pickle.loads(pickle.dumps(system))
    assert {load(tmp_path / "saved.json"), *copies} == {system}
    assert system != parse(text.replace("<=", "=").replace(">=", "="))


def test_only_such_a_system_has_the_new_format(tmp_path):
    assert load(ROOT / "tests" / "formats" / "fixtures" / "format-6.json") == PLAN
    for text, version in (("x >= 0", 6), ("x = [0, 5]", 1)):
        save(parse(text), tmp_path / "saved.json")
        assert json.loads((tmp_path / "saved.json").read_text())["format"] == version


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x + y = 1\ny > 0", "line 2: column 3: a strict inequality.*boundary"),
        ("x + y = 1, x < y", "strict"),
        ("x + y = 1; 0 < x <= 1", "strict"),
        (r"x + y = 1, \quad x \gt 0", "strict"),
        ("x > 0", "strict"),
        ("x + y = 1; 0 <= x >= y", "all be <="),
        ("x + y = 1; 0 <= x, y <= 5", "could be one chain"),
        ("x1 + x2 = 1; x >= 0", "x stands in no equation"),
        (r"x_1 + x_2 = 1, \quad x_i \ge 0", "x_i stands in no equation"),
        ("x1 + x2 + x3 = 1; x1, ..., x3 >= 0", "list every unknown"),
        ("variables: x\nk x = 1; k >= 0", "holds no unknown"),
        ("(5, 6, 7) <= (1, 2, 3)x <= (1, 2, 3)", "ends that are in order"),
        ("x + y = 2p, p ∈ [0, 1]", "write two inequalities"),
        ("x + r = 2; 0 <= r <= 1", "write two inequalities"),
        ("x = [-oo, oo]", "one finite end"),
        ("[0, oo] x = 1", "no fuzzy number"),
        ("x = 2*[0, oo]", "no fuzzy number"),
        ("x <= [0, oo]", "needs a number for its limit"),
        ("x = p where p = [0, oo]", "the quantity p"),
        ("imaginary: i\n(1 + i) z <= 1", "no order"),
        ("R x + y = 1; x - R y = 0; x >= 0 where R = (1, 2, 3)", "R stands in 2 entries"),
        ("x/R = 1; x >= 0 where R = (1, 2, 3)", "not linear in R"),
        ("A = [1 2; 3 4]; b = [1; 2]; x >= 0", "beside matrices"),
        ("A = [1 2; 3 4]; b = [1; 2]\nwhere x >= 0", "beside matrices"),
        (
            r"A = \begin{pmatrix}1&2\\3&4\end{pmatrix}, b = \begin{pmatrix}1\\2\end{pmatrix}, x \ge 0",
            "beside",
        ),
        ("p x + q y = 1; x = y where p + q = 1", "8-inequalities"),
        ("p x + q y = 1; x = y where p = (0, 0.4, 1), q = (0, 0.6, 1), p + q = 1", "8-inequalities"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(InputError, match=words):
        parse(text)


@pytest.mark.parametrize("given", [[x > 0], [x + y < 1]], ids=str)
def test_strict_relations_of_sympy_are_refused(given):
    with pytest.raises(InputError, match="strict"):
        solve(given)
    with pytest.raises(InputError, match="not closed"):
        solve([[1]], [Interval.open(0, oo)])


@pytest.mark.parametrize(
    "call",
    [
        fls.friedman,
        fls.dehghan,
        fls.least_squares,
        fls.algebraic,
        lambda system: fls.audit(system, "x = 1; y = 1"),
        lambda system: solve(system).evaluate("x*y"),
        lambda system: solve(system).cut(0).extremes("x"),
        lambda system: solve(system).inverse,
        lambda system: system.b[1] + Triangular(0, 1, 2),
        lambda system: system.b[1].centroid(),
    ],
)
@pytest.mark.parametrize("weight", ["2", "(1, 2, 3)"])
def test_all_else_refuses_it(call, weight):
    with pytest.raises(fls.FLSError, match=r"inequalit|row 2|>= 0|equations|no one inverse"):
        call(parse(f"{weight}x + y = (1, 2, 3); x >= 0"))


def test_signs_on_all_unknowns_mean_nonnegative():
    equations = "x - y = (-3, -1, 1); x + y = (1, 3, 5)"
    assert fls.algebraic(f"x, y >= 0; {equations}") == fls.algebraic(equations, nonnegative=True)
    assert not fls.algebraic("2x = (-2, 2, 4); x >= 0")
    assert "algebraic" in fls.audit(f"x, y >= 0; {equations}", "x = (0, 1, 2); y = (1, 2, 3)").matches
    assert fls.audit("2x = (-2, 2, 4)", "x = (-1, 1, 2)").ok
    below = fls.audit("2x = (-2, 2, 4); x >= 0", "x = (-1, 1, 2)")
    assert (below.ok, below.solves) == (False, False)
    assert "fails equation 2" in str(fls.audit("x >= 0; 2x = (2, 4, 6)", "x = (7, 8, 9)"))
