"""Problems as papers print them. Each must be the problem that is typed plainly."""

import pytest
import sympy as sp

from exactfls import InputError, InputWarning, dsolve, parse, save, verify

DECAY = "y' = -y + exp(-t); y(0) = [1 + r, 3 - r]"


@pytest.mark.parametrize(
    "written",
    [
        "y'(t) = -y(t) + e^{-t}, t ∈ [0, 1], y(0) = (1 + r, 3 - r)",
        "y' = -y + e^-t, 0 <= t <= 1\ny(0) = (1 + α, 3 - α), 0 < α ≤ 1",
        "y' = -y + exp(-t), t ≥ 0; y(0) = [1 + s, 3 - s] for all s ∈ [0, 1]",
        "y' = -y + exp(-t) for t > 0, with y(0) = (1 + r, 3 - r), 0 ≤ r ≤ 1.",
        "y' = -y + exp(-t) (0 < t < T) and y(0) = (1 + r, 3 - r)",
        "y' = -y + exp(-t), t in [0, ∞) subject to the initial condition y(0) = (1 + r, 3 - r)",
        "d/dt y(t) = -y(t) + exp(-t), t ∈ I = [0, 2π]\ny(0) = (1 + r, 3 - r)",
        r"\begin{cases} y'(t) = -y(t) + e^{-t}, & t \in [0,1] \\ y(0) = (1+\alpha, 3-\alpha) \end{cases}",
        r"\frac{d}{dt} y = -y + e^{-t}, \quad t \geq 0 \quad \text{with } y(0) = (1+r, 3-r), \; r \in [0,1]",
        r"Solve $y' = -y + e^{-t}$ for $0 \le t \le 1$, with $y(0) = (1+r, 3-r)$.",
    ],
)
def test_remarks_and_words_change_nothing(written):
    assert parse(written) == parse(DECAY)


def test_a_range_can_name_the_time():
    assert dsolve("y'' + y = 0, 0 < x < pi; y(0) = 1; y'(0) = 0").crisp == (sp.cos(sp.Symbol("x")),)
    assert parse("d^2/dt^2 y = -y; y(0) = 1") == parse("y'' = -y; y(0) = 1")


def test_x_is_not_taken_for_a_parameter_in_silence():
    assert dsolve("u' = 2x, 0 < x < 1; u(0) = 0").crisp == (sp.Symbol("x") ** 2,)
    with pytest.warns(InputWarning, match="independent variable: x") as caught:
        parse("u' = 2x; u(0) = 0")
    assert caught[0].filename == __file__
    assert dsolve("u' = x; u(0) = 0 where 1 <= x <= 3").at(2).cut(0).bounds() == ((2, 6),)


def test_a_value_within_an_interval():
    assert parse("x' = -x, x(0) ∈ [1, 2]") == parse("x' = -x; x(0) = [1, 2]")


def test_prose_about_a_bracket():
    assert parse(r"Solve for $\left(x\right)$ the equation $2x = 4$.") == parse("2x = 4")


def test_the_range_of_a_quantity_stays():
    X = dsolve("y' = x t; y(0) = 0 where 1 <= x <= 3")
    assert X.at(2).cut(0).bounds() == ((2, 6),)
    assert dsolve("dy/ds = t; y(0) = 0 where t ∈ [1, 3]").at(2).cut(0).bounds() == ((2, 6),)


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        ("x' = 2 - 3x y + t; y' = 1", "3x y is not linear"),
        ("dx/dt^1 * x = 1", r"dx/dt\^1 \* x is not linear"),
        ("x' = 1 + sin(x + 1); x(0) = 1", r"sin\(x \+ 1\) is not linear"),
        (r"\dot x = -x^{2} + 1", r"x\^\{2\} is not linear"),
        ("y^(4) = 1; y'(0) = 0", r"y\^\(4\) is not linear.*primes"),
        ("x' = -x, x >= 0; x(0) = 1", "inequality"),
        ("x' = 1, t <= 1; y' = x, t >= 2; x(0) = y(0) = 0", "ranges of t differ"),
        ("x' = -x; x(0) = 1; t >= x(1)", "varies with t"),
    ],
)
def test_what_is_more_than_a_remark_is_refused(problem, words):
    with pytest.raises(InputError, match=words):
        dsolve(problem)


def test_a_step_is_not_taken_for_a_product_in_silence():
    with pytest.warns(InputWarning, match="u is read as a factor"):
        parse("x' = -x + u(t - 1); x(0) = 0")
    assert parse("x' = -k(x - t); x(0) = 0") == parse("x' = -k*x + k*t; x(0) = 0")


def test_braces_round_an_exponent():
    assert parse("2^{3 - 1} x = 10^{2^{1}}") == parse("4x = 100")


def _matrix(*rows):
    return r"\begin{bmatrix}" + r" \\ ".join(rows) + r"\end{bmatrix}"


@pytest.mark.parametrize(
    "conditions", ["x(0) = (1, 2, 3), y(0) = 0", f"{_matrix('x(0)', 'y(0)')} = {_matrix('(1, 2, 3)', '0')}"]
)
def test_columns_that_are_written_out(conditions):
    left, right = _matrix(r"\dot x", "y'"), _matrix("3 & -1", "4 & 1 - k") + _matrix("x", "y")
    written = rf"${left} = {right} - {_matrix('t + 1', '(0, 1, 2)')}, \quad {conditions}, t \ge 0$"
    assert parse(written) == parse(
        "x' = 3x - y - t - 1; y' = 4x + (1 - k)y - (0, 1, 2); x(0) = (1, 2, 3); y(0) = 0"
    )
    with pytest.raises(InputError, match="sizes"):
        parse(written.replace("3 & -1", "3"))
    for with_a_factor in (written.replace("$", "$2", 1), written.replace(", \\quad", "t, \\quad")):
        with pytest.raises(InputError, match="put a factor into its rows"):
            parse(with_a_factor)


def test_a_remark_beside_matrices():
    assert parse("A = [0 1; -1 0]; X' = A X, t >= 0; X(0) = [1; 0]") == parse(
        "X' = [0 1; -1 0] X; X(0) = [1; 0]"
    )


@pytest.mark.parametrize(
    "written", ["x'' = -k x, k > 0; x(0) = 1", r"\ddot x = -k x, \quad x(0) = 1, \quad t \geq 0, \; k > 0"]
)
def test_the_sign_of_a_rate(written):
    assert parse(written) == parse("assume positive: k\nx'' = -k x; x(0) = 1")


def test_the_signs_of_numbered_rates():
    assert parse("x' = -k_1 x + k2, k1 > 0, k_2 >= 0") == parse(
        "assume positive: k1\nassume nonnegative: k2\nx' = -k1 x + k2"
    )


def test_errors_lead_from_an_answer_to_what_was_meant(tmp_path):
    X = dsolve(DECAY)
    with pytest.raises(InputError, match=r"X\.at\(time\)"):
        verify(X, bounds={0: [(1, 3)]})
    with pytest.raises(InputError, match=r"X\.problem"):
        save(X, tmp_path / "answer.json")
    with pytest.raises(InputError, match="term by term.*linprog"):
        parse("A = [1 2; 3 1]; b = [8; 9]; c = [2; 3]; max c^T x; A x <= b")


def test_a_range_in_a_comment_means_nothing():
    commented = "# Valid for t > 1, k > 0\nx' = -k x  # first, 0 < t < 1\nx(0) = 1"
    assert parse(commented) == parse("x' = -k x; x(0) = 1")
