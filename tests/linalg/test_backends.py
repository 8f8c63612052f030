"""One suite over every back end. Each answer is checked by multiplying it out."""

import math
import random
from fractions import Fraction
from importlib.util import find_spec

import oracle
import pytest

from exactfls import Triangular, solve
from exactfls.linalg import backend
from exactfls.linalg.matrix import dense, sparse

needs_extra = pytest.mark.skipif(
    not (find_spec("flint") and find_spec("numpy")), reason="needs the fast extra"
)


@pytest.fixture(
    params=["automatic", "sympy", *(pytest.param(name, marks=needs_extra) for name in ("flint", "lifting"))]
)
def engine(request, monkeypatch):
    if request.param != "automatic":
        monkeypatch.setattr(backend, "eliminate", lambda *arguments: None)
        monkeypatch.setenv("EXACTFLS_PURE", str(int(request.param == "sympy")))
        monkeypatch.setattr(backend, "FLINT_FROM", 1)
        monkeypatch.setattr(backend, "LIFTING_FROM", 1 if request.param == "lifting" else 10**9)


def assert_inverts(rows, answer):
    inverse, scale = answer
    assert scale > 0
    for j, column in enumerate(zip(*inverse)):
        assert oracle.times(rows, column) == [scale * (i == j) for i in range(len(rows))]


@pytest.mark.parametrize("largest", [1, 99, 2**23, 2**38, 2**42, 2**53, 2**64, 10**40])
@pytest.mark.parametrize("size", [1, 2, 9])
def test_integer_operations(engine, size, largest):
    rng = random.Random(size + largest)
    while True:
        rows = [
            [rng.choice([largest, -largest, rng.randint(-largest, largest)]) for _ in range(size)]
            for _ in range(size)
        ]
        if oracle.rank(rows) == size:
            break
    matrix = list(map(sparse, rows))
    inverse, scale = backend.inverse(matrix)
    assert_inverts(rows, (dense(inverse, size), scale))
    assert backend.determinant(matrix) == abs(oracle.reduced(rows)[1])
    assert backend.rank([*matrix, matrix[0]], size) == size
    assert backend.rank([*matrix[1:], matrix[-1]], size) == max(1, size - 1)
    assert backend.products(matrix, rows) == [oracle.times(rows, row) for row in rows]
    assert {type(value) for row in inverse for value in row.values()} | {type(scale)} == {int}


@pytest.mark.parametrize("denominators", ["rows", "columns", "anywhere"])
def test_marginals_are_the_same(engine, denominators):
    rng, size = random.Random(denominators), 10
    pick = {
        "rows": lambda i, j: i + 2,
        "columns": lambda i, j: j + 2,
        "anywhere": lambda i, j: rng.randint(1, 9),
    }
    A = [[Fraction(rng.randint(-99, 99), pick[denominators](i, j)) for j in range(size)] for i in range(size)]
    b = [tuple(sorted(Fraction(rng.randint(-99, 99), 3) for _ in range(3))) for _ in A]
    inverse = list(zip(*(oracle.solve_crisp(A, [int(i == j) for i in range(size)]) for j in range(size))))
    expected = [
        Triangular(*(sum(sorted(w * corner for corner in u)[k] for w, u in zip(row, b)) for k in range(3)))
        for row in inverse
    ]
    S = solve(A, b)
    assert S.marginal(3) == expected[3]
    assert list(S.marginals()) == expected
    assert list(oracle.fractions(S.inverse)) == inverse
    assert list(S.crisp) == [u.crisp for u in expected]


def test_a_rank_that_drops_modulo_the_prime(engine):
    assert backend.rank([{0: backend._RANK_PRIME, 1: 1}, {1: 1}], 2) == 2


def test_sizes_at_which_the_accelerators_take_over():
    rng, size = random.Random(0), backend.LIFTING_FROM + 1
    rows = [[rng.randint(-99, 99) for _ in range(size)] for _ in range(size)]
    inverse, scale = backend.inverse(list(map(sparse, rows)))
    assert_inverts(rows, (dense(inverse, size), scale))


@pytest.mark.parametrize("shape", ["dp", "triangular", "tridiagonal"])
def test_structured_systems_stay_off_the_dense_path(shape, monkeypatch):
    monkeypatch.delattr(backend, "dense")
    rng, size = random.Random(shape), 60
    holds = {
        "dp": lambda i, j: j == 7 * i % size,
        "triangular": lambda i, j: j <= i,
        "tridiagonal": lambda i, j: abs(i - j) < 2,
    }
    A = [[rng.randint(1, 9) * holds[shape](i, j) for j in range(size)] for i in range(size)]
    S = solve(A, [(0, 1, 3)] * size)
    assert oracle.times(A, oracle.fractions([u.crisp for u in S.marginals()])) == [1] * size


@needs_extra
class TestLiftingKernel:
    @pytest.fixture
    def lifting(self):
        return pytest.importorskip("exactfls.linalg.lifting")

    @pytest.mark.parametrize("size", [1, 2, 400, 10**6])
    @pytest.mark.parametrize("row_sum", [1, 2**25, 2**26, 2**30, 2**41])
    def test_the_prime_keeps_every_sum_exact(self, lifting, size, row_sum):
        prime = lifting.choose_prime(size, row_sum, 1)
        assert all(prime % k for k in range(2, math.isqrt(prime) + 1))
        assert size * ((prime + 1) // 2) ** 2 <= 2**52
        assert (row_sum + 2) * (prime + 1) <= 2**52

    def test_entries_on_both_sides_of_the_bound(self, lifting):
        most = 2**52 // 1032 - 2  # 1031 is the smallest prime that the kernel takes.
        rows = [[most - 7, 3, -4], [5, 7 - most, 1], [most // 3, -(most // 3), most // 3 - 1]]
        assert_inverts(rows, lifting.scaled_inverse(rows))
        rows[0][0] += 1
        assert lifting.scaled_inverse(rows) is None

    def test_a_prime_that_divides_the_determinant(self, lifting):
        prime = lifting.choose_prime(5, 2**13, 1)
        root = math.isqrt(prime) + 1
        rows = [[int(i == j) for j in range(5)] for i in range(5)]
        rows[0][:2], rows[1][:2] = [root, root**2 - prime], [1, root]
        assert lifting.choose_prime(5, max(map(sum, rows)), 1) == prime
        assert lifting.scaled_inverse(rows)[1] == prime
        assert_inverts(rows, lifting.scaled_inverse(rows))

    def test_an_inverse_far_larger_than_the_determinant(self, lifting):
        rows = [[1 if i == j else -999 * (j > i) for j in range(30)] for i in range(30)]
        assert_inverts(rows, lifting.scaled_inverse(rows))
