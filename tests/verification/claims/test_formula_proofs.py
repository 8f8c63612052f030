import io
import json
import sys

import pytest
import sympy as sp
from helpers import GAUSSIAN, R, r
from oracle import EXAMPLE_2, ROOT

from exactfls import (
    FuzzyLinearSystem,
    InputError,
    SingularMatrixError,
    Triangular,
    alpha,
    audit,
    dehghan,
    friedman,
    solve,
    verify,
)
from exactfls.cli import main

S = solve(*EXAMPLE_2)
X, Y = ((21 + 12 * r) / 11, (42 - 9 * r) / 11), ((4 * r - 26) / 11, (-14 - 8 * r) / 11)
FIRST = "x1 - x2 = (r, 2 - r); x1 + 3x2 = (4 + r, 7 - 2r)"
THIRD = "4x1 + x2 - x3 = (r, 2 - r); -x1 + 3x2 + x3 = (2 + r, 3); 2x1 + x2 + 3x3 = (-2, -1 - r)"
FULLY_FUZZY = FuzzyLinearSystem(
    [
        [Triangular.from_spreads(*entry) for entry in zip(*rows)]
        for rows in zip(
            [(6, 5, 3), (12, 14, 8), (24, 32, 20)],
            [(1, 2, 2), (8, 12, 8), (10, 30, 19)],
            [(4, 2, 1), (20, 15, 10), (34, 30, 24)],
        )
    ],
    [Triangular.from_spreads(*entry) for entry in zip((58, 142, 316), (30, 139, 297), (60, 257, 514))],
)


@pytest.mark.parametrize(
    "claim",
    [
        X,
        Triangular("21/11", 3, "42/11"),
        (21 / 11, 3.0, 42 / 11),
        "[(21 + 12*alpha)/11, (42 - 9*alpha)/11]",
        (21 / 11 + 12 / 11 * alpha, (X[1] + sp.sin(9 * r) / 10**10).subs(r, alpha)),
        "(3, 12/11, 9/11)_LR",
    ],
    ids=str,
)
def test_right_marginals_pass(claim):
    assert verify(S, marginals=[claim, Y]).ok


@pytest.mark.parametrize(
    "error",
    [
        sp.prod(8 * r - k for k in range(9)),
        sp.sin(8 * sp.pi * r) / 10**6,
        sp.exp(-(10**6) * (r - R(3, 7)) ** 2),
        sp.Piecewise((1, sp.Eq(r, R(3, 7))), (0, True)),
        sp.Piecewise((1, r > 1 - R(1, 10**30)), (0, True)),
        1 / (7 * r - 3) ** 2 / 10**40,
        sp.sqrt(r - R(1, 10**6)) / 10**40,
    ],
    ids=str,
)
def test_an_error_anywhere_is_found_and_its_level_named(error):
    finding = verify(S, marginals=[(X[0] + error, X[1]), Y]).failures[0]
    value = error.subs(r, R(finding.what.removeprefix("marginals[0].lower(")[:-1]))
    assert not value.is_real or abs(value) > R(3, 10**9)


def test_what_cannot_be_decided_is_not_ok():
    zero = sp.gamma(R(1, 6)) - sp.sqrt(3 / sp.pi) * sp.gamma(R(1, 3)) ** 2 / sp.cbrt(2)
    report = verify(S, marginals=[(X[0] + zero, X[1]), Y], rtol=0)
    assert [finding.verdict for finding in report.failures] == ["undecided"]
    assert "undecided" in str(report)


def test_curved_unbounded_and_low_marginals():
    bell = solve([[2]], [GAUSSIAN])
    assert verify(bell, marginals=[(-(0.5**0.5) * sp.sqrt(-sp.log(r)), GAUSSIAN[1] / 2)]).ok
    assert not verify(bell, marginals=[GAUSSIAN]).ok
    assert verify(solve([[3]], [(-1, 1, 2)]), marginals=[(-1 / 3, 1 / 3, 2 / 3)]).ok
    assert verify(solve([[1], [1]], [(0, 1, 2), (1, 2, 3)]), marginals=[(1 + r, 2 - r)]).ok
    assert verify(
        solve("(1,2,3)x = (4,6,8)"), marginals="x = ((4 + 2r)/(3 - r), (8 - 2r)/(1 + r))", rtol=0
    ).ok
    assert not verify(solve([[1, 1]], [1]), marginals=[("-oo", "oo"), ("-oo", 1)]).ok


def test_each_printed_decimal_is_judged_at_its_own_digits():
    report = verify(S, marginals=["(1.909 + 1.1r, 3.81 - 0.8183r)", "(-2.36, -2, -1.27)"], printed=True)
    verdicts = {finding.as_printed: finding.verdict for finding in report.findings}
    assert verdicts == {"-0.8183": "wrong", "3.81": "truncated"} | dict.fromkeys(
        ["1.909", "1.1", "-2.36", "-1.27"], "rounded"
    )
    assert report.failures[0].exact == R(-9, 11)
    # Errors that cancel at some level, or a missing term, do not pass.
    assert not verify(S, marginals=["(1.91, 3.82 - 0.82r)", Y], printed=True).ok


def test_a_file_gets_the_proof_too(monkeypatch):
    bump = "*".join(f"(8r - {k})" for k in range(9))
    first = {"lower": f"(21 + 12r)/11 + {bump}", "upper": "(42 - 9r)/11"}
    claims = json.dumps({"marginals": [first, ["-26/11", -2, "-14/11"]]})
    for text, status in ((claims, 1), (claims.replace(f" + {bump}", ""), 0)):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        assert main(["verify", str(ROOT / "examples" / "table.csv"), "-"]) == status


@pytest.mark.parametrize(
    "answer",
    [
        "x_2 = (0.875 + 0.125r, 1.375 − 0.375r),\nx_1 = (1.375 + 0.625r, 2.875 − 0.875r).",
        r"\begin{cases}\tilde x_1(r) = (1.375+0.625r, 2.875-0.875r) \\ \tilde x_2(r) = (\frac78 + \frac r8, "
        r"1.375-0.375r)\end{cases}",
        r"$x = \begin{pmatrix} (1.375, 2, 2.875) \\ (0.875, 1, 1.375) \end{pmatrix}$",
        "x = [1.375 2 2.875; 0.875 1 1.375]",
        "(1.375, 2, 2.875)\n(0.875, 1, 1.375)",
        "variable,peak,left_spread,right_spread\nx2,1,0.125,0.375\nx1,2,0.625,0.875",
        '{"marginals": [[1.375, 2, 2.875], {"lower": "(7 + alpha)/8", "upper": "1.375 - 0.375*alpha"}]}',
        [(1.375 + 0.625 * r, 2.875 - 0.875 * r), Triangular(0.875, 1, 1.375)],
        [(1.38, 2, 2.88), "(0.88, 1, 1.38)"],
    ],
    ids=lambda answer: str(answer)[:20],
)
def test_the_first_example_of_friedman_in_every_dialect(answer):
    report = audit(FIRST, answer)
    assert (report.matches, report.is_fuzzy, report.solves, report.ok) == (
        ("friedman",),
        (True, True),
        True,
        True,
    )


def test_marginals_are_told_from_the_embedding():
    report = audit(FIRST, ["(1 + r, 3.25 - 1.25r)", "(0.5 + 0.5r, 1.75 - 0.75r)"])
    assert (report.matches, report.solves) == (("marginals",), False)
    assert audit("2x = (2, 4, 8)", ["(1, 2, 4)"]).matches == ("marginals", "friedman", "dehghan")
    assert audit("3x + (0,1,2) = (4,6,9)", ["(2/3, 5/3, 3)"]).solves is None


def test_misprints_are_listed_beside_the_right_numbers():
    report = audit(
        THIRD,
        "x1 = (0.1399r - 0.4125, -0.3217r + 0.0351); x2 = (0.2894r + 0.9125, 0.0970r + 1.1076)\n"
        "x3 = (-0.1897r - 0.6969, -0.1513r - 0.7353)",
    )
    assert (report.ok, report.nearest, report.solves) == (False, "friedman", False)
    lines = [line.split()[1:3] for line in str(report).splitlines()]
    assert ["0.9125", "0.9152"] in lines
    assert ["0.0351", "0.0490"] in lines
    assert r"\text{0.9152}" in sp.latex(report)


def test_dehghan():
    answer = dehghan(FULLY_FUZZY)
    assert answer.triples == ((4, 1, 3), (5, R(1, 2), 2), (3, R(1, 2), 1))
    assert (answer.lower[0], answer.bounds(0)[0], answer.is_strong) == (3 + alpha, (3, 7), True)
    assert verify(answer, marginals=[(3, 4, 7), (4.5, 5, 7), (2.5, 3, 4)]).ok
    for printed in (
        ["(4, 1, 3)", "(5, 0.5, 2)", "(3, 0.5, 1)"],
        ["(4, 1, 3)_LR", "(4.5, 5, 7)", "(2.5, 3, 4)"],
    ):
        report = audit(FULLY_FUZZY, printed)
        assert (report.matches, report.is_fuzzy, report.solves) == (("dehghan",), (True,) * 3, False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(-1,1,2)x = 1", r"A\[0\]\[0\] reaches below 0"),
        ("x = (1,2,3,4)", r"b\[0\] is not a triangular"),
        ("x = [r^2, 2 - r]", "not a triangular"),
        ("x + (0,1,2) = (4,6,9)", "moved"),
        ("x + y = 1", "rank 1"),
    ],
)
def test_dehghan_refuses_what_is_outside_its_assumptions(text, message):
    with pytest.raises((InputError, SingularMatrixError), match=message):
        dehghan(text)
    with pytest.raises(InputError, match="crisp coefficients"):
        friedman("(1,2,3)x = 1")


def test_the_exit_status_of_audit(tmp_path, capsys):
    for answer, status in (("(1.91, 3, 3.82)", 0), ("(1.91, 3, 3.85)", 1), ("(1.91, 3", 2)):
        (tmp_path / "answer").write_text(f"x = {answer}\ny = (-2.36, -2, -1.27)")
        assert main(["audit", str(ROOT / "examples" / "table.csv"), str(tmp_path / "answer")]) == status
    assert "equals the marginals" in capsys.readouterr().out
