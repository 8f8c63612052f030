"""Forms from papers, PDFs and other programs: each is read rightly, or with a warning, or refused clearly."""

import mpmath
import pytest
import sympy as sp
from helpers import R

from exactfls import (
    LR,
    FuzzyLinearSystem,
    Gaussian,
    InputError,
    InputWarning,
    Parametric,
    PiecewiseLinear,
    Trapezoidal,
    Triangular,
    alpha,
    audit,
    load,
    parse,
    solve,
)
from exactfls.cli import commands, main

STAR = FuzzyLinearSystem([[(2, 4), (-2, 1)], [(-1, 2), (2, 4)]], [(-2, 2), (-2, 2)])
PAIR = FuzzyLinearSystem([[2, 3], [1, -1]], [(1, 2, 3), (0, 1, 2)])


@pytest.mark.parametrize(
    ("text", "warning", "parameters"),
    [
        ("x1 + 2x2 = (1,2,3)\n3x1 = x3 + (0,1,2)\nx2 = x3 + (1,1,2)", "^x3: .*variables:", "x3"),
        ("x_1 + x_2 = (1,2,3)\nx_1 = x_4 + a", "^x_4: .*variables:", "a x_4"),
        ("x = 0.5x + 0.2y + (1,2,3)\n0.25x + 1 = y + (3,4,4)", "^y: .*variables:", "y"),
        ("2x1 + x2 = (r2 + r, 4 − r3 − r)", r"write r\^[23]", "r2 r3"),
        ('x,b\n1,"(α2 + α, 4 - α)"', r"write α\^2|symbolic parameter", "α2"),
        ("2×10-3 x + 3y = (1,2,3)", r"write 10\^-3", ""),
        ("x = (1.5·10−6, 20, 30)", r"write 10\^-6", ""),
        (r"2 \times 10-3 x = 1", r"write 10\^-3", ""),
        ("2×105 x = 1", r"write 10\^5", ""),
        ("x,b\n2×10-3,1", r"write 10\^-3", ""),
        ("x,b\n0.333333333333333,1", "nearest to 1/3", ""),
        ("M = [1 2; 3 4]; K = 2*M; b = [1; 2]", "K is not computed", ""),
    ],
)
def test_a_doubtful_reading_stays_and_gets_a_warning(text, warning, parameters):
    with pytest.warns(InputWarning, match=warning):
        assert sorted(map(str, parse(text).parameters)) == parameters.split()


@pytest.mark.parametrize(
    "text",
    [
        "variables: x1, x2\nx1 + 2x2 = (1,2,3)\n3x1 = x3",
        "x + y = a; x - y = (V - 1, V, V + 1)",
        "x = P; 2x = (V - 1, V, V + 1) where P = (1, 2, 3)",
        "x = (r + r_2, 4 + r_2 - r)",
        "2*10^-3 x + 2*10 - 3y = 1",
    ],
)
def test_no_warning_where_the_meaning_is_plain(text):
    assert parse(text).shape[0] >= 1


@pytest.mark.parametrize(
    "text",
    [
        "x - y = (r, 2 - r), 0 ≤ r ≤ 1",
        "x - y = (r, 2 - r)   (0 <= r <= 1).",
        "x - y = (r, 2 - r)\nfor all r in [0, 1]",
        "x - y = [t, 2 - t], t ∈ [0, 1]",
        "x - y = [h, 2 - h] where 0 < h ≤ 1",
        "∀ λ ∈ (0, 1]\nx - y = (λ, 2 - λ)",
        r"x - y = (r, 2 - r), \quad r \in [0,1]",
        r"\[ x - y = (\beta, 2 - \beta) \quad \text{for all } \beta \in \left[0, 1\right] \]",
        r"\begin{cases} x - y = (r, 2 - r), & 0 \le r \leq 1 \end{cases}",
        r"$x - y = (\alpha, 2 - \alpha)$, where $0 \leqslant \alpha \leqslant 1$.",
        "x - y == (0, 1, 2)",
        "syms x y\neqn1 = x - y == (0, 1, 2);",
    ],
)
def test_remarks_and_double_equals_signs(text):
    assert parse(text) == parse("x - y = (0, 1, 2)")


def test_an_answer_may_have_the_remark_too():
    assert audit("2x = (0, 2, 4)", "x = (t, 2 - t), 0 ≤ t ≤ 1").ok


@pytest.mark.parametrize(
    "text",
    [
        "x + y = (1,2,3); x >= 0",
        "x + y = (1,2,3)\ny > 0",
        "x + y = (1,2,3), x < y",
        r"x + y = (1,2,3), \quad x, y \geq 0",
        "x + y ≤ (1,2,3)",
        "x + y = (1,2,3), 0 ≤ x ≤ 1",
        "x + y = 2p, p ∈ [0, 1]",
        "x + y = (1,2,3), 0 ≤ z ≤ 1",
    ],
)
def test_inequalities_are_named(text):
    with pytest.raises(InputError, match="inequalities are not read"):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        r"\left[\begin{array}{cc|c} 2 & 3 & (1,2,3) \\ 1 & -1 & (0,1,2) \end{array}\right]",
        r"[A|b] = \left(\begin{array}{@{}*{2}{r}|rrr@{}} 2&3&1&2&3 \\ 1&-1&0&1&2 \end{array}\right)",
        r"\begin{bmatrix}[cc|c] 2 & 3 & (1,2,3) \\ 1 & -1 & (0,1,2) \end{bmatrix}",
        r"\begin{pmatrix} 2 & 3 & \mid & (1,2,3) \\ 1 & -1 & | & (0,1,2) \end{pmatrix}",
        "[2 3 | (1,2,3); 1 -1 | (0,1,2)]",
        "2*x1 + 3*x2 = Triangular(1, 2, 3); x1 - x2 = Triangular(0, 1, 2)",
        "triples: spreads\n2*x1 + 3*x2 = Triangular(1, 2, 3); x1 - x2 = (1, 1, 1)",
        "A = [2 3; 1 -1]; b = [Triangular(1, 2, 3), Trapezoidal(0, 1, 1, 2)]",
        "x1,x2,b\n2,3,Triangular(1, 2, 3)\n1,-1,Triangular(0, 1, 2)",
        r"2x_1 + 3x_2 = \text{Triangular}(1, 2, 3) \\ x_1 - x_2 = \mathrm{Triangular}(0, 1, 2)",
    ],
)
def test_augmented_matrices_and_our_own_names(text):
    assert parse(text) == PAIR


@pytest.mark.parametrize(
    "number",
    [
        Triangular(1, R(5, 2), 3),
        Trapezoidal(1, 2, 3, 4),
        Gaussian(4, 1),
        Parametric(alpha**2, 2 - sp.sqrt(alpha)),
        PiecewiseLinear([(0, 0, 10), ("1/2", 4, 8), (1, 5, 5)]),
        LR(5, 2, 1, "1 - t^2", "exp(-t)"),
    ],
    ids=lambda number: type(number).__name__,
)
def test_what_we_print_reads_back(number):
    assert (
        parse(f"x = {number!r}").b
        == parse(f"2x = 2*{number!r}/2").b
        == solve([[1]], [repr(number)]).system.b
        == (number,)
    )
    assert audit(solve([[1]], [number]), f"x1 = {number!r}").ok


@pytest.mark.parametrize(
    "text",
    [
        "A = [2..4 -2..1; -1..2 2..4]\nb = [-2..2, -2..2]",
        "julia> A = [2.0..4.0 (-2 .. 1); -1.. 2 interval(2, 4)]; b = [-2..2; -4//2..2]",
        "A = [infsup(2,4) infsup(-2,1); midrad(0.5,1.5) midrad(3,1)]; b = [infsup(-2,2); midrad(0,2)]",
        "A = infsup([2 -2; -1 2], [4 1; 2 4])\nb = midrad([0; 0], 2)",
        "(2..4) x1 + (-2..1) x2 = -2..2; infsup(-1, 2)*x1 + midrad(3, 1) x2 = (-2..2)",
        "x1,x2,b\n2..4,-2..1,-2..2\n-1..2,2..4,-2..2",
    ],
)
def test_intervals_of_other_programs(text):
    assert parse(text) == STAR


def test_a_negative_upper_end_and_one_that_is_too_low():
    assert parse("A = [-6.. -4 1; 0 1]\nb = [1, 1]").A[0, 0].support == (-6, -4)
    with pytest.raises(InputError, match="lower one first"):
        parse("x = 4..2")


@pytest.mark.parametrize("interval", [sp.Interval, sp.AccumBounds, lambda *ends: mpmath.iv.mpf(ends)])
def test_intervals_of_other_libraries(interval):
    A = [[interval(2, 4), interval(-2, 1)], [interval(-1, 2), interval(2, 4)]]
    assert FuzzyLinearSystem(A, [interval(-2, 2)] * 2) == STAR
    with pytest.raises(InputError, match="is an interval"):
        Triangular(0, interval(1, 2), 3)


def test_the_ends_of_such_intervals():
    assert solve([[1]], [mpmath.iv.mpf([0.1, 0.3])]).system.b[0].support == (R(1, 10), R(3, 10))
    with pytest.raises(InputError, match=r"b\[0\].*not closed"):
        solve([[1]], [sp.Interval.open(0, 1)])


def test_arrays_of_intvalpy():
    with mpmath.workprec(53):  # Its import changes the precision of the whole process.
        Interval = pytest.importorskip("intvalpy").Interval
    assert (
        FuzzyLinearSystem(Interval([[[2, 4], [-2, 1]], [[-1, 2], [2, 4]]]), Interval([[-2, 2], [-2, 2]]))
        == STAR
    )


@pytest.mark.parametrize(
    "text",
    [
        "A = np.array([[2,3],[1,-1]]) / 10\nb = np.array([[1,2,3],[0,1,2]])",
        "A = eye(2) - [0.2 0.3; 0.1 0.1]\nb = [1 2 3; 0 1 2]",
        "C = [0.2 0.3; 0.1 0.1]; A = eye(2) - C; b = [1 2 3; 0 1 2]",
        "A = np.eye(2); b = np.array([[1,2,3],[0,1,2]])",
        "A = 2 * [1 2; 3 4]; b = [1, 2]",
    ],
)
def test_a_computed_matrix_is_named(text):
    with pytest.raises(InputError, match="A is computed here, and no code is run"):
        parse(text)


def test_a_header_of_sector_codes(tmp_path):
    rows, b = "5,1,0\n1,4,1\n0,2,6\n", [(1, 2, 3)] * 3
    (path := tmp_path / "A.csv").write_text("0101,0102,1201\n" + rows)
    (right := tmp_path / "b.csv").write_text("0101,1,2,3\n0102,1,2,3\n1201,1,2,3\n")
    expected = FuzzyLinearSystem([[5, 1, 0], [1, 4, 1], [0, 2, 6]], b, variables="0101 0102 1201")
    assert load(path, rhs=b) == load(path, rhs=right) == expected
    path.write_text("101,102,201\n" + rows)
    with pytest.raises(InputError, match="first row is a header of codes"):
        load(path, rhs=b)


def test_the_command_line_says_how_large_an_answer_will_be(tmp_path, capsys, monkeypatch):
    (tmp_path / "chain").write_text("\n".join(f"{10**20}*x{k} = 1" for k in range(50)))
    monkeypatch.setattr(commands, "_MANY_DIGITS", 50_000)
    assert main(["solve", str(tmp_path / "chain")]) == 0
    assert "50 fractions with up to about 1,000 digits" in capsys.readouterr().err
