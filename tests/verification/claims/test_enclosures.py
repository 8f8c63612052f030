import pytest
from helpers import R
from models import CIRCUIT, EXAMPLE_2, WAVES

from exactfls import audit, limits, solve, verify, verify_solver

FUZZY = "(3, 4, 5)x + y = (4, 6, 8); x - 3y = (-1, 1, 3)"


@pytest.mark.parametrize("text", [EXAMPLE_2, FUZZY, CIRCUIT])
def test_a_box_gets_no_tolerance_and_a_narrow_one_gets_a_witness(text):
    S = solve(text)
    (low, high), other = S.cut(0).bounds()
    assert verify(S, enclosures={0: [(low, high), other]}).ok
    wide = verify(S, enclosures={0: [(low, high + (high - low) / 4), other]})
    assert wide.ok
    assert "wider by 25" in str(wide)
    claimed = high - R(1, 10**30)
    (failure,) = verify(S, enclosures={0: [(low, claimed), other]}).failures
    assert S.subs(dict(failure.witness)).crisp[0] > claimed


def test_failed_bounds_say_which_way():
    S = solve(EXAMPLE_2)
    wide, narrow = (str(verify(S, bounds={0: [x, (-3, 0)]})) for x in ((1, 4), (2, 4)))
    assert "too wide" in wide
    assert "enclosures=" in wide
    assert "too narrow" in narrow
    assert "enclosures=" not in narrow


@pytest.mark.parametrize(("high", "verdict"), [("2.7", "ok"), ("2.3", "wrong"), ("2.47459", "undecided")])
@pytest.mark.slow
def test_past_the_limit_our_own_enclosures_decide(high, verdict):
    with limits(work=250_000):
        report = verify(solve(WAVES), enclosures={0: [(-2, high)]})
    assert {finding.verdict for finding in report.findings} == {"ok", verdict}


def test_a_solver_may_claim_enclosures():
    def solver_with(reach):
        return lambda A, b: {"enclosures": {0: [(-reach, reach)] * len(A)}}

    assert verify_solver(solver_with(1e9), families=["small_integers"], count=2).ok
    assert not verify_solver(solver_with(1e-9), families=["small_integers"], count=2).ok


def test_the_audit_knows_entries_that_vary_on_their_own():
    """a = p and b = p give x = 1. On their own, they give b/a from 1/3 to 3."""
    system = "p x = p where p = (1, 2, 3)"
    report = audit(system, "x = [(1 + r)/(3 - r), (3 - r)/(1 + r)]")
    assert not report.ok
    assert "on their own" in str(report)
    assert "on their own" not in str(audit(system, "x = (0, 1, 7)"))
