import io
import json
import sys

import pytest
import sympy as sp
from helpers import GAUSSIAN, R, r
from oracle import EXAMPLE_2, ROOT

from exactfls import Triangular, alpha, solve, verify
from exactfls.cli import main

S = solve(*EXAMPLE_2)
X, Y = ((21 + 12 * r) / 11, (42 - 9 * r) / 11), ((4 * r - 26) / 11, (-14 - 8 * r) / 11)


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
@pytest.mark.slow
def test_an_error_anywhere_is_found_and_its_level_named(error):
    finding = verify(S, marginals=[(X[0] + error, X[1]), Y]).failures[0]
    value = error.subs(r, R(finding.what.removeprefix("marginals[0].lower(")[:-1]))
    assert not value.is_real or abs(value) > R(3, 10**9)


def test_what_cannot_be_decided_is_not_ok():
    zero = sp.gamma(R(1, 6)) - sp.sqrt(3 / sp.pi) * sp.gamma(R(1, 3)) ** 2 / sp.cbrt(2)
    report = verify(S, marginals=[(X[0] + zero, X[1]), Y], rtol=0)
    assert [finding.verdict for finding in report.failures] == ["undecided"]
    assert "undecided" in str(report)


@pytest.mark.slow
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
