"""Systems as people have them. Each is Example 2 of the paper, unless it says otherwise."""

import contextlib
import pickle
import random
import warnings

import pytest
import sympy as sp
from helpers import R
from oracle import EXAMPLE_2, ROOT

from exactfls import (
    FLSError,
    FuzzyLinearSystem,
    InputError,
    InputWarning,
    LimitError,
    Parametric,
    Trapezoidal,
    Triangular,
    alpha,
    friedman,
    load,
    parse,
    save,
    solve,
)
from exactfls.cli import main

A, B = EXAMPLE_2
XY, NUMBERED = FuzzyLinearSystem(A, B, variables="x y"), FuzzyLinearSystem(A, B)
ONE, TWO = "3x + 5y = (-2, -1, 1)", "x - 2y = (5, 7, 8)"
COLUMN = r"\begin{pmatrix}(-2,-1,1)\\(5,7,8)\end{pmatrix}"
IN_XY = [
    f"3𝑥 + 5𝑦 = (−2, −1, 1)\n{TWO}",
    "３ｘ＋５ｙ＝（－２，－１，１）\n۱x - ۲y = (۵، ۷، ۸)",
    f"⎧ {ONE},  (3.1)\n⎨\n⎩ {TWO}. (3.2)",
    f"{{ {ONE} (1)\n{TWO} (2)",
    f"{ONE}; {TWO}",
    f"{ONE}, {TWO}.",
    f"1) {ONE}\n2) {TWO}",
    f"Example 2: solve the following 2 x 2 system.\n{ONE}\n{TWO}",
    f"Here it is:\n```text\n{ONE}\n{TWO}\n```\nThanks, 2024",
    "3x + 5y = (-2/-1/1)\nx - 2y = (5, 7, 8; 1)",
    "3x + 5y = (-1, -1, 1, 2)_LR\n(5, 7, 8) = x - 2y",
    "3x + y + (0, 1, 2) = (0, 0, 1) - 4y\nx = 2y + (2, 3, 4) + 2(1.5, 2, 2)",
    rf"\begin{{cases}} {ONE}, \\ {TWO}. \end{{cases}}",
    r"Solve the $2\times2$ system "
    r"$$\left\{\begin{array}{rcl} 3x+5y&=&\left(-2,\,-1,\,1\right)\\[2pt] x-2y&=&(5,7,8)\end{array}\right.$$",
    f"% a comment\n\\begin{{align*}}\n{ONE} \\nonumber \\\\\n{TWO} \\label{{a}}\\tag{{2}}\n\\end{{align*}}",
    rf"\begin{{flalign}} & {ONE} & \\ & {TWO} & \end{{flalign}}",
    r"\begin{eqnarray}\frac62 \cdot x + \dfrac{\sqrt{100}}{2}y &=& [\alpha - 2, 1 - 2\alpha] \\ 1{,}0x - 2y "
    r"&=& \langle 5, 7, 8\rangle \quad (2)\end{eqnarray}",
    f"${ONE}$\n${TWO}$",
    rf"\[ \begin{{aligned}} 2\frac12 x + 0.5x + 5y &= (-1, 1, 2)_{{LR}} \\ {TWO} \end{{aligned}} \]",
    rf"\begin{{pmatrix}}3&5\\1&-2\end{{pmatrix}}\begin{{pmatrix}}x\\y\end{{pmatrix}} = {COLUMN}",
    f"\\begin{{bmatrix}}3&5\\\\\n1&-2\\\\\\end{{bmatrix}}\n\\begin{{bmatrix}}x\\\\y\\end{{bmatrix}}\n=\n{COLUMN}",
    rf"$\left[\begin{{array}}{{cc}}3&5\\1&-2\end{{array}}\right]\cdot\begin{{pmatrix}}x&y\end{{pmatrix}}^T = "
    rf"{COLUMN}$",
    "lower;peak;upper;x;y\n-2;-1;1;3;5\n5;7;8;1;-2",
    "x,y,upper,lower,peak,remarks\n3,5,1,-2,-1,checked twice\n1,-2,8,5,7,",
    "Gleichung,x,y,l,m,r\nA,3,5,-2,-1,1\nB,1,-2,5,7,8",
    "sector,x,y,a,b,c,d\n11,3,5,-2,-1,-1,1\n21,1,-2,5,7,7,8",
    "equation,x,y,peak,left_spread,right_spread\nunit,kg,m,€,€,€\np,3,5,-1,1,2\nq,1,-2,7,2,1",
    "x,y,lower,peak,upper\n[kg],[m],[s],[s],[s]\n3,5,-2,-1,1\n1,-2,5,7,8",
    "b,x,y\n(-2, -1, 1),3,5\n<5;7;8>,1,-2",
    "# x y lower peak upper\n3.0e+00 5.0e+00 -2.0e+00 -1.0e+00 1.0e+00\n1.000 -2.000 5.000 7.000 8.000",
    "| x | y | b |\n|---|--:|:-:|\n| 3 | 5 | (-2, -1, 1) |\n| 1 | -2 | (5, 7, 8) |",
    '```json\n{"variables": ["x", "y"], "A": [[3, 5], [1, -2]], "b": [[-2, -1, 1], "(5, 7, 8)"]}\n```',
]
IN_NUMBERED = [
    *(
        f"3*{a} + 5*{b} = (-2, -1, 1)\n{a} - 2{b} = (5, 7, 8)"
        for a, b in ("x[1] x[2]".split(), "x(1) x(2)".split(), "x_{1} x_(2)".split(), ("x [ 1 ]", "x₂"))
    ),
    r"\begin{cases}3\tilde{x}_{1} + 5\widetilde x_2 = (-2,-1,1) \\ \tilde{x_1} - 2\mathbf{x}_2 = "
    r"(5,7,8)\end{cases}",
    "A = [3 5; 1 -2];\nb = [-2 -1 1; 5 7 8];",
    "clear; % start\nA = [3, 5\n  1, ...\n -2]; b = [-2 5; -1 7; 1 8]';\nx = A\\b",
    "A = [1 + 2 10//2; 1 1 - 3]\nb = [(-2, -1, 1), (5, 7, 8)]",
    "A = np.array([[3, 5],\n  [1, -2]], dtype=float)\nb = [[-2, -1, 1], [5, 7, 8]]",
    rf"$A = \begin{{bmatrix}}3&5\\1&-2\end{{bmatrix}}, \quad \tilde b = {COLUMN}$",
    "3 5 -2 -1 1\n1  -2  5  7  8",
]


@pytest.mark.parametrize("text", IN_XY + IN_NUMBERED)
def test_one_system_in_many_forms(text, tmp_path):
    (tmp_path / "system").write_text(text, encoding="utf-8")
    assert (
        parse(text) == load(tmp_path / "system") == solve(text).system == (XY if text in IN_XY else NUMBERED)
    )


@pytest.mark.parametrize(
    "arguments",
    [("[3 5; 1 -2]", "[-2 -1 1; 5 7 8]"), ("A = [[3, 5], [1, -2]]", B), (A, "[(-2,-1,1); (5,7,8)]")],
)
def test_literals_as_arguments(arguments):
    assert solve(*arguments).system == NUMBERED


def test_a_space_parts_entries_unless_an_operator_joins_them():
    assert [solve(text, "[1 2 3]").system.A.tolist() for text in ("[1 -2]", "[1 - 2]", "[1-2]")] == [
        [[1, -2]],
        [[-1]],
        [[-1]],
    ]
    assert solve("[1; 2; 3]", "[1 2 3]").crisp == (1,)


@pytest.mark.parametrize(
    ("right", "number"),
    [
        ("(1/2/3)", Triangular(1, 2, 3)),
        ("(1/2, 3/4)", Trapezoidal(0.5, 0.5, 0.75, 0.75)),
        ("(2, 3, 1, 1)_LR", Trapezoidal(1, 2, 3, 4)),
        ("(0.1, 0.2, 0.3, 0.4; 1)", Trapezoidal(0.1, 0.2, 0.3, 0.4)),
        ("(1,2,3) + (0,1,2)", Triangular(1, 3, 5)),
        ("7   (2)", Triangular(7, 7, 7)),
        ("[cbrt(r - 1), 1]", Parametric(-sp.cbrt(1 - alpha), 1)),
        (
            r"[\sqrt[3]{r-1}, \sqrt[5]{-32} + 3e^{1 - r}]",
            Parametric(-sp.cbrt(1 - alpha), 3 * sp.exp(1 - alpha) - 2),
        ),
        (r"[\ln 2 + \sin^2(r), 3 + |r - 1|]", Parametric(sp.log(2) + sp.sin(alpha) ** 2, 4 - alpha)),
    ],
)
def test_right_hand_sides(right, number):
    assert parse(f"x = {right}").b == (number,)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"3х + 5y = 1\n{TWO}", "х .cyrillic.* and x look alike"),
        (f"3X + 5Y = 1\n{TWO}", "X and x; Y and y"),
        ("3x + 2xy = 1\nx - y = 1", "xy: .*product.*variables:"),
        ("ax + by = 1\nx - y = 1", "ax, by: .*product"),
        ("a1x + b1y = 1", "product"),
        ("x = 7 (2)", "read as a factor"),
        ("(1) x + y = 1\n(2) x - y = 1", "numbered"),
        ("- x + y = 1\n- x - y = 1", "minus sign"),
        ("x = 2(1/2/3)", "quotient"),
        ("x = 2.5x10^3", "times"),
        ("x = 1.5D+00", "exponent"),
        ("x = 10–12", "range"),
        ("x = sqrt2", "brackets"),
        ("x = 1\nwhere all is well", "skipped"),
        ("A = [1, 2]\nb = [1, 2, 3]", "two unknowns"),
        ("x,peak,left,right\n1,2,1,3", "left_spread"),
        ("x,best,lower,upper\n1,2,1,3", "best.* is read as an unknown"),
    ],
)
def test_doubts_are_announced(text, message):
    with pytest.warns(InputWarning, match=message):
        parse(text)


def test_what_settles_a_doubt():
    assert parse("R + r = 1\nI + i = 1\nR - I = 0\nr + i = 2").shape == (4, 4)
    assert parse("variables: x, y, xy\n3x + 2xy = 1\nx - y = 1").shape == (2, 3)
    assert parse("variables: x, y\nax + 2by = 1").A.tolist() == [[sp.Symbol("a"), 2 * sp.Symbol("b")]]
    assert parse("x = 0.2x + k").parameters == {sp.Symbol("k")}
    assert parse("[2]x + (3)y = 1").A.tolist() == [[2, 3]]
    assert parse("x[1][2] + x[12] = 1").shape == (1, 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = (1, 2, 3; 0.8)", "line 1: column 13: .*height"),
        ("x = (-3 -2 -1)", "list or a sum"),
        ("x[1,2] = 1", "unknown function x"),
        ("x[-1] = 1", "an index is a whole number"),
        ("x = (1, 2, 3) kg", "unit"),
        ("x = 1/(1, 2, 3)", "added and scaled"),
        ("x = 1\nx + y < 3", "line 2: column 7"),
        ("oil + gas\nx = 1", "line 1"),
        ("names: x, y\nx + y = 1", "variables: x, y"),
        ("\\begin{cases}\nx = 1 \\\\\ny + \\bar{x} = 2\\end{cases}", r"line 3: column 5: .*command \\bar"),
        (r"x_1 + \dots + x_n = 1", "every term"),
        (r"$x = \tilde{5}$", "tilde"),
        (r"$x = 1{,}234$", "thousands"),
        (r"$x = \sin 2r$", "brackets"),
        ("A = [3 5; 1 -2];\nb = [1; 2];\nA(1, 2) = 7;", "line 3.*no code is run"),
        ("k = 3;\nA = [k 5; 1 -2];\nb = [1; 2];", "no code is run"),
        ("A = [3 5; 1];\nb = [1; 2];", "column 11: this row has 1"),
        ("A = [3,5 5; 1,5 2];\nb = [1; 2];", "decimals with a point"),
        ("A = [3 5; 1 -2]", "--rhs"),
        ("x,lower,peak,upper,year\n1,1,2,3,2020", "stands apart"),
        ("x y l m r\n1 1 2 3\n1 2 1 2 3", "line 2: there are 4 cells"),
    ],
)
def test_refusals_name_the_place_and_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


@pytest.mark.parametrize(
    ("moved", "plain", "support"),
    [
        ("3x + (0,1,2) = (4,6,9)", "3x = (2, 5, 9)", (R(4, 3), R(7, 3))),
        ("x = -0.2x + (9,10,11)", "1.2x = (9, 10, 11)", (R(85, 12), R(115, 12))),
    ],
)
def test_moved_terms_are_remembered_however_the_system_travels(moved, plain, support, tmp_path):
    system = parse(moved)
    save(system, tmp_path / "a")
    copies = [load(tmp_path / "a"), parse(str(system)), parse(sp.latex(system)), system.subs({})]
    for copy in (system, *copies, pickle.loads(pickle.dumps(system))):
        assert copy == parse(plain)
        assert copy.has_moved_terms
        assert friedman(copy).bounds(0) == (support,)
    assert friedman("2x + 1 = (1, 2, 3) + (0, 1, 2)").bounds(0) == ((0, 2),)


def test_a_large_system_and_a_whole_page_of_ours_read_back(capsys):
    rng = random.Random(0)
    system = FuzzyLinearSystem([[R(rng.randint(-3, 3), 7) for _ in range(12)] for _ in range(11)], B[:1] * 11)
    assert parse(sp.latex(system)) == system
    with pytest.raises(InputError, match="every term"):
        parse(system._repr_latex_())
    main(["solve", str(ROOT / "examples" / "circuit.txt"), "--format", "latex"])
    assert parse(capsys.readouterr().out) == load(ROOT / "examples" / "circuit.txt")
    assert parse(sp.latex(solve(XY).steps())) == XY


PIECES = [
    *"xy120.,;()[]{}<>+-/^_=&$|%#'\"\\ \n\t",
    r"\\",
    r"\frac",
    r"\end{cases}",
    r"\text{",
    r"\sqrt[",
    "b",
    "```",
]
MARKET = "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 3\n2 1 .5"


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_arbitrary_text_in_each_dialect_gives_a_system_or_our_error(seed):
    rng, accepted = random.Random(seed), 0
    for sample in [*IN_XY, *IN_NUMBERED, MARKET] * 12:
        text = list(sample)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text[at : at + rng.choice([0, 1, 1, 4, 30])] = rng.choices(PIECES, k=rng.randint(0, 2))
        with contextlib.suppress(FLSError), warnings.catch_warnings():
            warnings.simplefilter("ignore", InputWarning)
            accepted += parse("".join(text)).shape[0] > 0
    assert accepted > 20


@pytest.mark.parametrize("frame", ["x = {}", "{} x = 1", r"\[ x = {} \]", "A = [1]; b = [{}]"])
def test_deep_brackets_are_refused_before_any_is_matched(frame, monkeypatch):
    monkeypatch.delattr("exactfls.notation.tokens.CLOSERS")
    with pytest.raises(LimitError, match="column .*nesting"):
        parse(frame.format("(" * 5000 + "1" + ")" * 5000))
