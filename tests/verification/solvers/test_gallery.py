"""Each right solver of the gallery passes, and each faulty one fails, on ten seeds."""

import os
import signal
import subprocess
import sys
import time
from functools import partial

import pytest
from helpers import seeds
from oracle import ROOT

from exactfls import InputError, dehghan, reference_cases, solve, verify_solver
from exactfls.cli import main
from exactfls.verification.solvers import examiner

np, gallery = pytest.importorskip("numpy"), pytest.importorskip("gallery")

ITERATIVE = {"concept": "friedman", "families": "dominant", "count": 4}
DEHGHAN = {"concept": "dehghan", "families": "nonnegative", "count": 4}
SCALED = {"families": "badly_scaled", "count": 8}
SETTINGS = {
    "LU": (partial(gallery.paper, method="LU"), {"count": 4}),
    "inverse": (
        gallery.paper,
        {"count": 4, "families": ["nearly_singular", "dp", "zero_spreads", "trapezoids"]},
    ),
    "scaled": (gallery.paper, SCALED),
    "embedding": (gallery.friedman, {"concept": "friedman", "count": 4}),
    "Jacobi": (partial(gallery.friedman, method="Jacobi"), ITERATIVE),
    "Gauss-Seidel": (partial(gallery.friedman, method="Gauss-Seidel"), ITERATIVE),
    "Dehghan": (gallery.dehghan, DEHGHAN),
}
FAULTS = {
    "inverse": [
        "swapped ends",
        "a transposed inverse",
        "no absolute value",
        "single precision",
        "spreads taken for ends",
        "a constant",
        "integer arrays",
        "a trapezoid taken for a triangle",
        "the inverse entry by entry",
        "the unknowns in reverse",
        "six decimals",
        "the level reversed",
        "the corners of the box for vertices",
    ],
    "scaled": ["a pseudoinverse", "the normal equations", "a ridge", "small entries dropped", "a constant"],
    "embedding": [
        "no absolute value",
        "the upper ends not negated",
        "the ends sorted",
        "a transposed matrix",
    ],
    "Jacobi": ["too few iterations", "the diagonal counted twice"],
    "Gauss-Seidel": ["too few iterations", "a changed sign", "a loose stopping rule", "single precision"],
    "Dehghan": [
        "the spreads of A swapped",
        "the spreads of A ignored",
        "a changed sign",
        "spreads given as ends",
    ],
}


@pytest.mark.parametrize("seed", seeds(1, 10, in_ci=2))
@pytest.mark.parametrize("name", SETTINGS)
def test_a_right_solver_passes(name, seed):
    solver, options = SETTINGS[name]
    report = verify_solver(solver, seed=seed, **options)
    assert report.ok, report


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("seed", seeds(1, 10, in_ci=2))
@pytest.mark.parametrize(("name", "fault"), [(name, fault) for name in FAULTS for fault in FAULTS[name]])
def test_a_faulty_solver_fails(name, fault, seed, monkeypatch):
    """The failing system is not shrunk, as that takes long."""
    monkeypatch.setattr(examiner, "shrunk", lambda system, fails: system)
    solver, options = SETTINGS[name]
    small = {"families": ["small_integers", "trapezoids", "nearly_singular", "zero_spreads"], "count": 4}
    options = options | small if name in ("inverse", "embedding") else options
    # A longer list of cases starts with the shorter one, and most faults show in the first.
    reports = (
        verify_solver(partial(solver, fault=fault), seed=seed, **options | {"count": count})
        for count in (1, options["count"])
    )
    assert any(case.verdict == "failed" for report in reports for case in report.cases)


def test_no_constant_passes_a_badly_scaled_case():
    for constant in (42.0, 0.0):
        report = verify_solver(
            lambda A, b, x=constant: {"crisp": [x] * len(A)}, families="badly_scaled", count=12
        )
        assert {case.verdict for case in report.cases} == {"failed"}


def test_a_report_is_never_ok_on_cases_that_show_nothing():
    def zeros(A, b):
        return {"marginals": [[0, 0, 0]] * len(A)}

    report = verify_solver(zeros, families="hilbert", count=1)
    assert (report.ok, report.smallest, report.inconclusive) == (False, None, ("hilbert-0-0",))
    assert str(report).startswith("INCONCLUSIVE")
    report = verify_solver(zeros, concept="dehghan", count=8)
    assert not report.ok
    assert "add the family nonnegative" in str(report)
    assert not verify_solver(zeros, families="small_integers", count=2, atol=10**6).ok


def test_the_smallest_failing_case_is_one_that_the_right_solver_passes():
    for name, fault in (("Gauss-Seidel", "a changed sign"), ("Dehghan", "the spreads of A swapped")):
        solver, options = SETTINGS[name]
        smallest = verify_solver(partial(solver, fault=fault), **options).smallest
        assert smallest.shape[0] <= 2
        assert verify_solver(solver, cases=[smallest], concept=options["concept"]).ok


def test_the_new_families_are_what_their_names_say():
    for case in reference_cases(seed=3, count=6, families="dominant"):
        assert all(2 * row[i] > sum(map(abs, row)) for i, row in enumerate(case.system.A.tolist()))
    for case in reference_cases(seed=3, count=4, families="nonnegative"):
        assert dehghan(case.system).is_strong
        assert [point.is_solution for point in case.points] == [True, True, True, False]


def test_own_cases(tmp_path):
    (tmp_path / "s.csv").write_text("x,y,b\n4,-1,(1,2,4)\n1,3,(0.1,0.2,0.4)")
    cases = [
        "0.1x + 0.3y = (1, 2, 3); x - y = 1",
        ([[2]], [(1, 2, 3, 5)]),
        solve("3x = (0, 1, 2)"),
        tmp_path / "s.csv",
    ]
    report = verify_solver(gallery.paper, cases=cases)
    assert report.ok
    assert [case.name for case in report.cases] == ["own-0", "own-1", "own-2", "own-3"]
    assert not verify_solver(partial(gallery.paper, fault="no absolute value"), cases=cases).ok
    assert len(verify_solver(gallery.paper, cases=cases, families="dp", count=2).cases) == 6
    for unfit, words in (
        ("x = [r^2, 2 - r]", "only equations"),
        ("x <= 1", "only equations"),
        ("x + y = 1; x - y = 1", "singular"),
    ):
        with pytest.raises(InputError if "only" in words else ValueError, match=rf"cases\[0\].*{words}"):
            verify_solver(gallery.friedman, cases=[unfit], concept="friedman")


def test_a_gauss_seidel_script_passes_until_a_sign_is_changed(tmp_path, capsys):
    script, options = ROOT / "examples" / "gauss_seidel.py", ["--concept", "friedman", "--count", "2"]
    (tmp_path / "s.txt").write_text("4x - y = (1, 2, 4); x + 3y = (0, 1, 2)")
    own = ["--cases", str(tmp_path / "s.txt")]
    assert (
        main(
            ["verify-solver", *options, "--family", "dominant", *own, "--", sys.executable, "-S", str(script)]
        )
        == 0
    )
    (tmp_path / "wrong.py").write_text(script.read_text().replace("y[i] - others", "y[i] + others"))
    assert (
        main(["verify-solver", *options, *own, "--", sys.executable, "-S", str(tmp_path / "wrong.py")]) == 1
    )
    assert "The smallest failing system" in capsys.readouterr().out


@pytest.mark.skipif(os.name != "posix", reason="it needs signals")
def test_the_solver_ends_with_us(tmp_path):
    note = tmp_path / "pid"
    child = f"import os, time; open({str(note)!r}, 'w').write(str(os.getpid())); time.sleep(99)"
    command = [
        sys.executable,
        "-m",
        "exactfls",
        "verify-solver",
        "--timeout",
        "99",
        "--",
        sys.executable,
        "-c",
        child,
    ]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as referee:
        while not (note.exists() and note.read_text()) and referee.poll() is None:
            time.sleep(0.05)
        referee.terminate()
    assert referee.returncode == 128 + signal.SIGTERM
    with pytest.raises(ProcessLookupError):
        os.kill(int(note.read_text()), 0)
