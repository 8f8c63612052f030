"""verify_solver passes a sound solver, and catches each fault that is planted in it."""

import itertools
import math
import shutil
import sys

import pytest
from helpers import seeds
from oracle import ROOT

from exactfls import FuzzyLinearSystem, InputError, verify_solver
from exactfls.cli import main

np = pytest.importorskip("numpy")


def eliminate(A, low, high, pivoting):
    """Gaussian elimination on an interval right-hand side."""
    A, ends, size = A.copy(), np.column_stack([low, high]), len(A)
    for k in range(size):
        best = k + np.argmax(abs(A[k:, k])) * pivoting
        A[[k, best]], ends[[k, best]] = A[[best, k]], ends[[best, k]]
        for i in set(range(size)) - {k}:
            factor = A[i, k] / A[k, k]
            A[i], ends[i] = A[i] - factor * A[k], ends[i] + np.sort(-factor * ends[k])
    return np.sort(ends / np.diag(A)[:, None])


def solver(A, b, fault=""):
    dtype = np.float32 if fault == "float32" else float
    A, b, level = np.array(A, dtype), np.array(b, dtype), 0.25
    if fault == "spreads taken as ends":
        b[:, 0], b[:, -1] = b[:, 1] - b[:, 0], b[:, -1] - b[:, -2]
    if fault == "the core of a trapezoid taken as a peak":
        b[:, -2] = b[:, 1]
    inverse = np.linalg.inv(A.T if fault == "the inverse transposed" else A)
    share = level if fault == "the cut scaled by alpha" else 1 - level
    low, high = b[:, 1] + share * (b[:, 0] - b[:, 1]), b[:, -2] + share * (b[:, -1] - b[:, -2])
    plus, minus = (
        (inverse, 0 * inverse) if fault == "sides not swapped" else (inverse.clip(0), inverse.clip(None, 0))
    )
    bounds = np.column_stack([plus @ low + minus @ high, plus @ high + minus @ low])
    if fault == "interval elimination":
        bounds = eliminate(A, low, high, pivoting=True)
    peaks = (b[:, 1] + b[:, -2]) / 2
    crisp = inverse @ (
        (b[:, 0] + b[:, -1]) / 2 if fault == "the middle of the support for the peak" else peaks
    )
    if fault == "no pivoting":
        with np.errstate(all="ignore"):
            crisp = eliminate(A, peaks, peaks, pivoting=False)[:, 0]
    ends = zip(low, high) if fault == "repeated vertices" else map(set, zip(low, high))
    vertices = np.array(list(itertools.product(*ends))) @ inverse.T
    marginals = plus @ b + minus @ b[:, ::-1]
    x = crisp + (vertices[0] - crisp) / 2
    with np.errstate(all="ignore"):
        grades = np.fmin((A @ x - b[:, 0]) / (b[:, 1] - b[:, 0]), (b[:, -1] - A @ x) / (b[:, -1] - b[:, -2]))
    grades = np.nan_to_num(grades, nan=1).clip(0, 1)
    return {
        "crisp": crisp,
        "marginals": marginals.round(6) if fault == "six decimals" else marginals,
        "bounds": {level: bounds},
        "vertices": {level: vertices[:7] if fault == "a lost vertex" else vertices},
        "possibilities": [(x, grades.max() if fault == "max for min" else grades.min())]
        * bool(np.isfinite(x).all()),
    }


FAULTS = [
    "sides not swapped",
    "the inverse transposed",
    "the cut scaled by alpha",
    "spreads taken as ends",
    "float32",
    "no pivoting",
    "interval elimination",
    "a lost vertex",
    "repeated vertices",
    "max for min",
    "six decimals",
    "the core of a trapezoid taken as a peak",
    "the middle of the support for the peak",
]


def planted(fault):
    """Right on large systems, whose thousands of vertices are slow to check."""
    return lambda A, b: solver(A, b, fault) if len(A) < 5 else {"crisp": solver(A, b)["crisp"]}


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.slow
def test_each_fault_is_caught(fault):
    # These are the first of the default cases, so the default count catches the fault too.
    report = verify_solver(planted(fault), count=8)
    assert not report.ok
    assert report.smallest.shape[0] <= 3


@pytest.mark.parametrize("seed", seeds(3, 10, in_ci=3))
def test_the_sound_solver_passes(seed):
    report = verify_solver(planted("") if seed else solver, seed=seed, count=8)
    assert report.ok, report
    assert "rounding" in [verdict for _, family, verdict, _ in report.cases if family == "hilbert"]


def test_strict_fails_rounding_too():
    def crisp(A, b):
        return {"crisp": np.linalg.solve(A, [side[1] for side in b])}

    assert verify_solver(crisp, count=3, families="hilbert").ok
    assert not verify_solver(crisp, count=1, families="hilbert", strict=True).ok


def test_the_smallest_system_is_minimal_and_ready_to_paste():
    report = verify_solver(lambda A, b: solver(A, b, "sides not swapped"), count=2, families="small_integers")
    assert report.smallest == FuzzyLinearSystem([[-1]], [(0, 0, 1)])
    assert "FuzzyLinearSystem([[-1]], [(0, 0, 1)])" in str(report)
    assert str(report).splitlines()[2].split() == ["small_integers", "0", "0", "2"]


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda A: 1 / 0, "ZeroDivisionError"),
        (lambda A: {}, "expected a dict"),
        (lambda A: {"bounds": {}}, "nothing is claimed"),
        (lambda A: {"crisp": [math.nan] * len(A)}, "not a number"),
        (lambda A: {"marginals": [[0, math.nan, 1]] * len(A)}, "not a number"),
        (lambda A: {"crisp": [0] * 99}, "wrong shape"),
    ],
)
def test_what_is_no_answer_fails_even_where_any_number_would_pass(answer, message):
    report = verify_solver(lambda A, b: answer(A), count=1, families="hilbert")
    assert not report.ok
    assert message in report.cases[0][3]


def test_another_concept():
    def embedding(A, b):
        A, b = np.array(A), np.array(b)
        big = np.block([[A.clip(0), A.clip(None, 0)], [A.clip(None, 0), A.clip(0)]])
        return {"bounds": {0: np.linalg.solve(big, [*b[:, 0], *b[:, -1]]).reshape(2, -1).T}}

    assert verify_solver(embedding, count=16, concept="friedman").ok
    assert not verify_solver(embedding, count=1).ok
    with pytest.raises(InputError, match="none of these cases"):
        verify_solver(embedding, families="nonlinear", count=1)


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_a_solver_in_another_language(capsys):
    assert main(["verify-solver", "--count", "8", "--", "node", str(ROOT / "examples" / "solver.js")]) == 0
    assert capsys.readouterr().out.startswith("OK")


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("import time; time.sleep(99)", "no answer within 1 s"),
        ("print('$HOME')", "bad JSON"),
        ("exit('broken')", "status 1: broken"),
    ],
)
def test_a_child_that_gives_no_answer(script, message, capsys):
    words = [
        "verify-solver",
        "--count",
        "1",
        "--timeout",
        "1" if "sleep" in script else "60",
        "--",
        sys.executable,
        "-S",
        "-c",
    ]
    assert main([*words, script.replace("exit(", "raise SystemExit(")]) == 1
    assert message in capsys.readouterr().out
    assert main(["verify-solver", "--", "no-such-solver"]) == 2


@pytest.mark.parametrize("case", ["x = 10^400", "10^400 x = 1"])
def test_an_own_case_beyond_the_floats_is_refused(case):
    with pytest.raises(InputError, match="too large for a float"):
        verify_solver(lambda A, b: {"crisp": [0]}, cases=[case])
