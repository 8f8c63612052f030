import pytest
import sympy as sp
from helpers import r
from oracle import ROOT

from exactfls import Triangular, audit
from exactfls.cli import main

FIRST = "x1 - x2 = (r, 2 - r); x1 + 3x2 = (4 + r, 7 - 2r)"
THIRD = "4x1 + x2 - x3 = (r, 2 - r); -x1 + 3x2 + x3 = (2 + r, 3); 2x1 + x2 + 3x3 = (-2, -1 - r)"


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
@pytest.mark.slow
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


def test_the_exit_status_of_audit(tmp_path, capsys):
    for answer, status in (("(1.91, 3, 3.82)", 0), ("(1.91, 3, 3.85)", 1), ("(1.91, 3", 2)):
        (tmp_path / "answer").write_text(f"x = {answer}\ny = (-2.36, -2, -1.27)")
        assert main(["audit", str(ROOT / "examples" / "table.csv"), str(tmp_path / "answer")]) == status
    assert "equals the marginals" in capsys.readouterr().out
