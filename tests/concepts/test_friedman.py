import random

import oracle
import pytest
import sympy as sp
from helpers import R, r
from oracle import EXAMPLE_2

from exactfls import SingularMatrixError, UndecidableError, alpha, friedman, verify
from exactfls.sides import monotone

FIRST = [[1, -1], [1, 3]], [(r, 2 - r), (4 + r, 7 - 2 * r)]


def test_the_example_of_friedman_ming_and_kandel():
    answer = friedman(*FIRST)
    assert answer.lower == (R(11, 8) + 5 * alpha / 8, R(7, 8) + alpha / 8)
    assert answer.upper == (R(23, 8) - 7 * alpha / 8, R(11, 8) - 3 * alpha / 8)
    assert answer.is_strong
    assert verify(answer, bounds={0: [(1.375, 2.875), (0.875, 1.375)]}).ok
    assert not verify(answer, bounds={0: [(1, 3.25), (0.5, 1.75)]}).ok


def test_weak_answers():
    assert not friedman(*EXAMPLE_2).is_strong
    # Ordered at both ends, yet the lower end of x1, 2r² - r, first falls.
    assert not friedman([[1, 1], [0, 1]], [(2 * r**2, 9), (r, 2)]).is_strong


def test_a_proof_that_breaks_off_does_not_make_the_answer_weak(monkeypatch):
    def broken(*arguments, **options):
        raise ValueError("The argument 'nan' is not comparable.")

    answer = friedman(*FIRST)
    monkeypatch.setattr(monotone, "prove_side", broken)
    with pytest.raises(UndecidableError):
        _ = answer.is_strong


def test_the_embedding_may_be_singular_though_the_matrix_is_not():
    with pytest.raises(SingularMatrixError, match="singular though A is not"):
        friedman([[1, -1], [1, 1]], [1, 2])


@pytest.mark.parametrize("seed", range(15))
def test_against_the_full_embedding(seed):
    rng = random.Random(seed)
    while True:
        A = oracle.random_matrix(rng, 3, 3)
        plus, minus = ([[pick(a, 0) for a in row] for row in A] for pick in (max, min))
        big = [p + m for p, m in zip(plus, minus)] + [m + p for p, m in zip(plus, minus)]
        if oracle.rank(big) == 6:
            break
    b = [tuple(sorted(rng.randint(-9, 9) for _ in range(4))) for _ in A]
    ends = [oracle.cut(u, oracle.Fraction(1, 3))[k] for k in (0, 1) for u in b]
    answer = friedman(A, b)
    assert oracle.fractions((answer.lower + answer.upper).subs(alpha, R(1, 3))) == oracle.solve_crisp(
        big, ends
    )


def test_the_embedding_of_a_dual_system_with_curved_sides():
    answer = friedman("x + [0, 1 - r] = -x/2 + [r^2, 4 - 3r]")
    (low,), (high,) = answer.lower, answer.upper
    assert sp.expand(low + high / 2 - alpha**2) == sp.expand(high + 1 - alpha + low / 2 - 4 + 3 * alpha) == 0
