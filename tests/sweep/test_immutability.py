"""Whatever interrupts a call, and whoever else makes one, a value answers as a fresh one does."""

import contextvars
import random
import signal
import sys
from functools import cache, partial

import pytest
import sympy as sp
from agreement import same_answers
from disturbing import in_threads, interrupted, places_in
from every_call import Questions, member_calls
from helpers import R, seeds

import exactfls as fls
from exactfls import FLSError, LimitError

CIRCUIT = (
    "R1 i + R2(i - j) = V; R2(j - i) + 5j = 0 where R1 = (9, 10, 11), R2 = (18, 20, 22), V = (11, 12, 13)"
)
PRODUCTS = "x = p q - p r + q r where p = (-1,0,2), q = (-2,0,1), r = (-1,0,3)"
ROTATION = "p x + q y = 1; q x - p y = 2 where p = (1,2,3), q = (-1,1,2)"
#: Each with its bounds at level 0. The circuit's are at corners of its box.
KNOWN = {
    PRODUCTS: ((-16, 5),),
    ROTATION: ((-R(1, 2), (1 + sp.sqrt(5)) / 2), (-1 - sp.sqrt(5) / 2, 0)),
    CIRCUIT: ((R(27, 37), R(299, 297)), (R(198, 343), R(286, 353))),
}


@pytest.mark.parametrize(
    ("text", "files", "count"),
    [
        (PRODUCTS, "descent.py", 25),
        (CIRCUIT, "descent.py", 25),
        pytest.param(CIRCUIT, "", 100, marks=pytest.mark.slow),
        pytest.param(ROTATION, "descent.py", 6, marks=pytest.mark.slow),
    ],
)
def test_bounds_after_ctrl_c(text, files, count):
    fls.solve(text).cut(0).bounds()  # It fills the caches that all systems share.
    for place in places_in(fls.solve(text).cut(0).bounds, random.Random(0), count, files):
        cut = fls.solve(text).cut(0)
        interrupted(cut.bounds, place)
        assert cut.bounds() == KNOWN[text]


@pytest.mark.slow
@pytest.mark.parametrize("text", KNOWN)
def test_bounds_from_threads(text):
    for _ in range(3):
        S = fls.solve(text)
        assert in_threads(lambda _, S=S: S.cut(0).bounds(), 4) == [KNOWN[text]] * 4
        assert S.cut(0).bounds() == KNOWN[text]


def answer_of(question):
    try:
        return question()
    except FLSError as error:
        return error


@cache
def fresh_answers(seed):
    return {name: answer_of(question) for name, question in member_calls(Questions(seed)).items()}


@pytest.mark.parametrize("seed", seeds(1, 8, in_ci=3))
def test_every_call_after_ctrl_c(seed):
    """A twin is asked first, to learn which lines each call runs."""
    expected, rng = fresh_answers(seed), random.Random(seed)
    twins = member_calls(Questions(seed))
    for name, question in member_calls(Questions(seed)).items():
        for place in places_in(partial(answer_of, twins[name]), rng, 4):
            interrupted(partial(answer_of, question), place)
        assert same_answers(name, answer_of(question), expected[name]), name


@pytest.mark.parametrize("seed", seeds(1, 8, in_ci=3))
def test_every_call_from_threads(seed):
    """Two threads ask in the same order, and so meet in each call. The third has an order of its own."""
    expected, questions = fresh_answers(seed), member_calls(Questions(seed))

    def ask_all(thread):
        names = random.Random(seed).sample(list(questions), len(questions)) if thread == 2 else questions
        return {name: answer_of(questions[name]) for name in names}

    for answers in in_threads(ask_all, 3):
        for name, answer in answers.items():
            assert same_answers(name, answer, expected[name]), name


@pytest.mark.slow
def test_no_limit_or_hook_outlives_ctrl_c():
    """To show a marginal is a little work, on one question, and partly under a meter."""
    text = "p x = 1 + sqrt(2) p^2 where p = (0.5, 1, 2)"
    before = dict(contextvars.copy_context())
    repr(fls.solve(text).marginal(0))
    for place in places_in(lambda: repr(fls.solve(text).marginal(0)), random.Random(0), 30, "machinery"):
        interrupted(lambda: repr(fls.solve(text).marginal(0)), place)
        assert (dict(contextvars.copy_context()), sys.getprofile()) == (before, None)


def test_a_setting_that_is_left_behind_ends_with_the_call():
    class Careless(fls.Triangular):
        def substituted(self, values):
            fls.limits(work=1).__enter__()
            return self

    Careless(0, "k", 2).subs({"k": 1})
    assert fls.solve(CIRCUIT).cut(0).bounds() == KNOWN[CIRCUIT]


def test_the_work_of_earlier_calls_does_not_add_up():
    """Four programs for each orthant are far within the limit. Those of 300 calls together are not."""
    cut = fls.solve("(1,2,3)x + y <= 4; x - (1,2,3)y >= -3; x + y >= -5").cut(0)
    with fls.limits(work=3000):
        for k in range(1, 300):
            assert not isinstance(answer_of(lambda k=k: cut.extreme_points([k, (-1) ** k])), LimitError)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer's signal")
def test_a_timeout_inside_sympy_is_not_taken_for_its_failure():
    def time_out(_, frame):
        if frame.f_globals["__name__"].startswith("sympy"):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
            raise TimeoutError

    before = signal.signal(signal.SIGVTALRM, time_out)
    try:
        with pytest.raises(TimeoutError):
            number = fls.Parametric("r^3 + r + 1", "7 - exp(r)")
            signal.setitimer(signal.ITIMER_VIRTUAL, 1e-3, 1e-3)
            for k in range(1, 200):
                number.membership(R(200 + k, 200))
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)
