"""Every call gives its answer within a counted amount of work."""

import random
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import oracle
import pytest
import sympy as sp
from random_formulas import calls_on_a_side, calls_on_entries

from exactfls import Parametric, Triangular, alpha, solve

MOST_CALLS = 5_000_000


class Interrupt(KeyboardInterrupt):
    pass


@contextmanager
def interrupted_after(calls):
    """A profile function counts, as the library's own meter is a trace function."""
    left = [calls]

    def count(frame, event, argument):
        left[0] -= event == "call"
        if left[0] < 0 and event == "call" and not frame.f_code.co_flags & 0x20:  # Not in a generator.
            raise Interrupt

    sys.setprofile(count)
    try:
        yield
    finally:
        sys.setprofile(None)


def ended(call):
    try:
        with interrupted_after(MOST_CALLS):
            return call()
    except Interrupt:
        pytest.fail(f"no answer within {MOST_CALLS} calls")


@pytest.mark.parametrize(
    ("calls", "seed"), [*((calls_on_a_side, k) for k in (1, 2)), *((calls_on_entries, k) for k in range(3))]
)
@pytest.mark.slow
def test_random_formulas(calls, seed):
    script, answers = calls(seed), [None]
    with suppress(StopIteration):
        while True:
            answers.append(ended(script.send(answers[-1])))
    assert len(answers) > 12
    assert not any(answer.has(sp.Float, sp.nan) for answer in answers if isinstance(answer, sp.Basic))


@pytest.mark.slow
def test_a_centroid_with_no_closed_form():
    side = sp.exp(sp.sin(alpha)) + sp.log(1 + alpha + alpha**3)
    centroid = ended(Parametric(side, 9 - alpha).centroid)
    moment, area = (sp.Integral((9 - alpha) ** k - side**k, (alpha, 0, 1)).evalf() / k for k in (2, 1))
    assert abs(centroid.evalf() - moment / area) < 1e-12


def test_a_corner_that_sympy_cannot_compare():
    a = sp.Symbol("a", real=True)
    corner = sp.gamma(sp.Piecewise((a, a > 0), (1, True)))
    assert ended(lambda: Triangular(corner, corner + 1, 9)).corners == (corner, corner + 1, 9)


def system(size, band):
    rng = random.Random(size)
    A = [[rng.randint(1, 9) * (abs(i - j) <= band) for j in range(size)] for i in range(size)]
    return A, [(k - 1, k, k + 2) for k in range(size)]


def assert_right(A, crisp, marginals):
    assert oracle.times(A, oracle.fractions(crisp)) == list(range(len(A)))
    assert [u.crisp for u in marginals] == list(crisp)


@pytest.mark.parametrize(("size", "band"), [(42, 42), (42, 1), (42, 4)])
def test_an_interrupt_leaves_the_solution_usable(size, band):
    A, b = system(size, band)
    expected, stops = solve(A, b).marginals(), 0
    S = solve(A, b)
    for calls in (int(1.6**k) for k in range(4, 19)):
        try:
            with interrupted_after(calls):
                S.marginals(), S.crisp
        except Interrupt:
            stops += 1
    assert stops > 5
    assert S.marginals() == expected
    assert_right(A, S.crisp, expected)


@pytest.mark.parametrize(("size", "band"), [(42, 42), (42, 1), (42, 4)])
def test_threads_share_a_solution(size, band):
    A, b = system(size, band)
    S, before = solve(A, b), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            jobs = (lambda: S.crisp, S.marginals, lambda: [S.marginal(i) for i in range(4)], S.marginals)
            crisp, marginals, some, again = [future.result() for future in list(map(pool.submit, jobs))]
    finally:
        sys.setswitchinterval(before)
    assert_right(A, crisp, marginals)
    assert (list(marginals[:4]), marginals) == (some, again)
