"""Verdicts by proved bounds are those that the exact answer gives."""

import pickle
import random
from fractions import Fraction

import pytest
import sympy as sp
from hard_matrices import KINDS, Hard, dense
from helpers import R, seeds

from exactfls import Gaussian, Parametric, PiecewiseLinear, alpha, solve, verify
from exactfls.linalg import RationalSolver
from exactfls.verification.claims.deferred import DeferredFinding

RTOL = Fraction(1, 10**9)


def near_the_edge(rng, value):
    """A claim, and whether it is within the tolerance."""
    gap = rng.choice([-1, 1]) * Fraction(1, 10 ** rng.choice([3, 12, 40])) if rng.random() < 0.9 else 0
    return value * (1 + rng.choice([-1, 1]) * RTOL * (1 + gap)), gap <= 0 or value == 0


def verdicts(report):
    return {finding.what: finding.ok for finding in report.findings}


@pytest.mark.parametrize("seed", seeds(len(KINDS), 4 * len(KINDS)))
def test_claims_just_inside_and_just_outside(seed, make_costly):
    make_costly()
    hard, expected = Hard(seed), {}

    def claim(what, value):
        claimed, expected[what] = near_the_edge(hard.rng, value)
        return claimed

    def enclosing(what, end, way):
        gap = hard.rng.choice([-1, 0, 1]) * Fraction(1, 10 ** hard.rng.choice([3, 20, 60]))
        expected[what] = gap >= 0
        return end + way * gap * (abs(end) or 1)

    bounds = list(enumerate(hard.bounds(0)))
    report = verify(
        hard.solved(),
        crisp=[claim(f"crisp[{j}]", value) for j, value in enumerate(hard.crisp)],
        bounds={0: [[claim(f"bounds(0)[{j}][{k}]", ends[k]) for k in (0, 1)] for j, ends in bounds]},
        enclosures={
            0: [
                [enclosing(f"enclosures(0)[{j}][{k}]", ends[k], 2 * k - 1) for k in (0, 1)]
                for j, ends in bounds
            ]
        },
        rtol=RTOL,
    )
    assert verdicts(report) == expected
    assert any(isinstance(finding, DeferredFinding) for finding in report.findings)


@pytest.mark.parametrize("seed", seeds(2, 2 * len(KINDS)))
def test_the_report_is_that_of_the_exact_answer(seed, make_costly):
    hard = Hard([0, 6, 7, 3, 2, 1, 5, 4][seed % 8] + seed // 8 * 8)

    def off(value):
        return value * (1 + Fraction(hard.rng.uniform(-3e-9, 3e-9))) or Fraction(
            hard.rng.randint(-1, 1), 10**8
        )

    box = [list(map(off, ends)) for ends in hard.bounds(0)]
    claims = [{"crisp": list(map(off, hard.crisp)), "bounds": {0: box}}, {"enclosures": {0: box}}]
    exact = [verify(hard.solved(), **one) for one in claims]
    make_costly()
    for one, expected in zip(claims, exact):
        report = verify(hard.solved(), **one)
        assert str(report).split("\n")[1:] == str(expected).split("\n")[1:]
        assert report.findings == expected.findings and report.failures == expected.failures
        assert [(f.exact, f.ulps, f.remark) for f in report.findings] == [
            (f.exact, f.ulps, f.remark) for f in expected.findings
        ]
        assert pickle.loads(pickle.dumps(report)) == expected


def test_a_report_needs_no_exact_answer(make_costly, monkeypatch):
    make_costly()
    for name in ("solve", "left_solve", "weighted_ends", "scaled_row", "scaled_inverse"):
        monkeypatch.setattr(RationalSolver, name, None)
    hard = Hard(0)
    box = [(float(low), float(high)) for low, high in hard.bounds(0)]
    marginals = [(low, float(x), high) for (low, high), x in zip(box, hard.crisp)]
    report = verify(hard.solved(), crisp=list(map(float, hard.crisp)), bounds={0: box}, marginals=marginals)
    assert report.ok and "OK" in str(report) and "OK" in repr(report)
    narrow = verify(hard.solved(), enclosures={0: [(low + 1, high - 1) for low, high in box]})
    assert "The solution lies outside" in str(narrow)


def test_printed_digits(make_costly):
    A = dense(random.Random(0), 5)
    x = [R(1, 8), R(1, 8), R(2, 3), R(2, 3), R(2, 3)]
    make_costly()
    S = solve(A, list(sp.Matrix(A) * sp.Matrix(x)))
    report = verify(S, crisp=["0.125", "0.13", "0.667", "0.666", "0.668"], printed=True)
    found = {finding.what: finding.verdict for finding in report.findings}
    assert [found[f"crisp[{j}]"] for j in range(5)] == ["exact", "rounded", "rounded", "truncated", "wrong"]


RIGHT_SIDES = {
    "triangles": [(-3, 1, 2), (0, 0, 4), 1, (1, 2, 3, 5)],
    "gaussians": [Gaussian(1, 2), Gaussian(-40, "0.3"), 0, 1],
    "curves": [Parametric(sp.sqrt(alpha), 2 - alpha**2), (0, 1, 2), 50, 1],
    "kinks": [PiecewiseLinear([(0, 0, 9), ("1/3", 2, 5), (1, 3, 4)]), (0, 1, 2), 5, 0],
}


@pytest.mark.parametrize("kind", RIGHT_SIDES)
def test_marginals_of_any_shape(kind, make_costly):
    A, b = dense(random.Random(3), 4), RIGHT_SIDES[kind]
    factors = [1 + R(RTOL) * (1 + gap) for gap in (R(-1, 10**5), R(1, 10**5), -1, 10**6)]
    exact = solve(A, b)
    claims = [(u.lower * factor, u.upper / factor) for u, factor in zip(exact.marginals(), factors)]
    expected = verify(exact, marginals=claims, rtol=RTOL)
    make_costly()
    report = verify(solve(A, b), marginals=claims, rtol=RTOL)

    def by_side(found):
        return {(finding.what.split("(")[0], finding.verdict) for finding in found.findings}

    assert by_side(report) == by_side(expected)
    assert {"ok", "wrong"} == {finding.verdict for finding in report.findings}
    assert all(isinstance(finding, DeferredFinding) for finding in report.findings)
