import itertools

import pytest
import sympy as sp

from exactfls import UndecidableError, dp_factorization
from exactfls.linalg import RationalSolver


def test_every_pattern_of_size_three_without_any_algebra(monkeypatch):
    monkeypatch.delattr(RationalSolver, "__init__")
    permutations = {
        tuple(int(j == p[i]) for i in range(3) for j in range(3)) for p in itertools.permutations(range(3))
    }
    for pattern in itertools.product((0, 1), repeat=9):
        A = sp.Matrix(3, 3, [(k - 9) * bit for k, bit in enumerate(pattern)])
        factors = dp_factorization(A)
        assert (factors is not None) == (pattern in permutations)
        if factors:
            assert factors[0].is_diagonal()
            assert (tuple(factors[1]), factors[0] * factors[1]) == (pattern, A)


def test_zeros_in_disguise():
    zero = sp.log(6) - sp.log(2) - sp.log(3)
    assert dp_factorization([[zero, 1], [2, 0]])[0] == sp.diag(1, 2)
    assert dp_factorization([[zero, 0], [0, 1]]) is None


def test_it_says_when_it_cannot_decide():
    with pytest.raises(UndecidableError, match=r"A\[0\]\[1\]"):
        dp_factorization([[1, sp.Symbol("a")], [0, 1]])
    assert dp_factorization([[1, sp.Symbol("a", positive=True)], [0, 1]]) is None
