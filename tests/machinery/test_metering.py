"""The meter ends every call, and leaves debuggers, coverage and profilers working and silent."""

import cProfile
import json
import pstats
import subprocess
import sys
import threading

import pytest
import sympy as sp

from exactfls import LimitError, Parametric, alpha
from exactfls.machinery.metering import attempt, metered

QUESTION = """
from exactfls import LimitError, Parametric, alpha
from exactfls.machinery.metering import metered
import sympy

def endless():
    while True:
        sympy.Symbol("x") + 1

print(Parametric(alpha**2, 2 - alpha).membership("1/2"))
try:
    metered("this", 1 / 1000)(endless)()
except LimitError:
    print("ended")
"""


def endless():
    while True:
        sp.Symbol("x") + 1


def assert_ends():
    with pytest.raises(LimitError, match="work"):
        metered("this", 1 / 1000)(endless)()


def run(*words, **options):
    result = subprocess.run([sys.executable, *words], capture_output=True, text=True, timeout=120, **options)
    assert result.returncode == 0, result.stderr
    return result


def test_a_trace_function_sees_the_metered_work_and_stays():
    seen, before = set(), sys.gettrace()

    def tracer(frame, event, argument):
        seen.add(frame.f_code.co_name)

    sys.settrace(tracer)
    try:
        assert_ends()
        after = sys.gettrace()
    finally:
        sys.settrace(before)
    assert after is tracer
    assert "endless" in seen


def calls_in(profile):
    return {name for _, _, name in pstats.Stats(profile).stats}


@pytest.mark.skipif(sys.gettrace() is not None, reason="the trace function is taken")
def test_a_profiler_sees_the_metered_work():
    with cProfile.Profile() as profile:
        assert_ends()
        Parametric(alpha**3 + alpha / 7, 5)
    assert {"endless", "prove_side"} <= calls_in(profile)


def test_with_a_tracer_and_a_profiler_both_go_on_afterwards():
    def afterwards():
        return sys.gettrace()

    def tracer(frame, event, argument):
        return None

    before = sys.gettrace()
    sys.settrace(tracer)
    try:
        with cProfile.Profile() as profile:
            assert_ends()
            found = afterwards()
    finally:
        sys.settrace(before)
    assert found is tracer
    assert "afterwards" in calls_in(profile)


def test_an_outer_meter_ends_attempts_that_would_go_on_falling_back():
    def tries_forever():
        while True:
            attempt(endless, None, 1 / 10_000)

    with pytest.raises(LimitError, match="the whole"):
        metered("the whole", 1 / 1000)(tries_forever)()


def test_a_meter_counts_only_its_own_thread():
    def waits_for_other_work():
        thread = threading.Thread(target=lambda: [sp.Symbol("x") + k for k in range(3000)])
        thread.start()
        thread.join()
        return sp.Symbol("y") + 1

    assert metered("this", 1 / 10_000)(waits_for_other_work)() == sp.Symbol("y") + 1


@pytest.mark.slow
def test_the_debugger_of_vs_code_is_silent():
    pytest.importorskip("debugpy")
    start = 'import debugpy; debugpy.listen(("127.0.0.1", 0), in_process_debug_adapter=True)\n'
    result = run("-X", "frozen_modules=off", "-c", start + QUESTION)
    assert result.stdout.split() == ["sqrt(2)/2", "ended"]
    assert "settrace" not in result.stderr


@pytest.mark.slow
def test_coverage_measures_the_metered_work(tmp_path):
    pytest.importorskip("coverage")
    (tmp_path / "question.py").write_text(QUESTION)
    result = run("-m", "coverage", "run", "--include=question.py", "question.py", cwd=tmp_path)
    assert (result.stdout.split(), result.stderr) == (["sqrt(2)/2", "ended"], "")
    run("-m", "coverage", "json", cwd=tmp_path)
    assert json.loads((tmp_path / "coverage.json").read_text())["totals"]["missing_lines"] == 0
