"""Equations from papers and PDFs: each is read rightly, or with a warning, or refused clearly."""

import pytest

from exactfls import InputWarning, audit, parse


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
