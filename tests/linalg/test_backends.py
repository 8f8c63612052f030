"""One suite over every back end. Each answer is checked by multiplying it out."""

import math
import random
import signal
import subprocess
import sys
import time
from fractions import Fraction
from importlib.util import find_spec
from types import SimpleNamespace

import oracle
import pytest
import sympy as sp
from sympy import Integer

from exactfls import Triangular, solve
from exactfls.linalg.exact import rational
from exactfls.linalg.exact.dense import lifting, modular
from exactfls.linalg.exact.dense import system as dense_system
from exactfls.linalg.exact.dense.system import DenseSystem
from exactfls.linalg.exact.rational import RationalSolver
from exactfls.linalg.exact.sparse import system as sparse_system
from exactfls.linalg.integers import backend
from exactfls.linalg.matrix import Matrix, dense_rows, sparse_row
from exactfls.machinery import accelerators

needs_extra = pytest.mark.skipif(
    not (find_spec("flint") and find_spec("numpy")), reason="needs the fast extra"
)


ENGINES = ["automatic", "pure", "pure fractions", "pure residues"]
FAST_ENGINES = ["flint", "lifting", "own inverse", "wide lifting", "fractions", "residues"]


@pytest.fixture(params=[*ENGINES, *(pytest.param(name, marks=needs_extra) for name in FAST_ENGINES)])
def engine(request, monkeypatch):
    name = request.param
    if name == "automatic":
        return
    monkeypatch.setenv("EXACTFLS_PURE", str(int("pure" in name)))
    monkeypatch.setattr(accelerators, "FLINT_FROM", 1)
    monkeypatch.setattr(backend, "LONG_FROM", 1)
    monkeypatch.setattr(
        backend, "LIFTING_FROM", 1 if name in ("lifting", "own inverse", "wide lifting") else 10**9
    )
    if name == "wide lifting":
        monkeypatch.setattr(DenseSystem, "lifting", None)
        monkeypatch.setattr(backend, "LONG_JOB", -1)
        monkeypatch.setattr(sys, "frozen", True, raising=False)  # So that no process is started.
    monkeypatch.setattr(modular, "OWN_INVERSE_FROM", 1 if name == "own inverse" else 10**9)
    monkeypatch.setattr(sparse_system, "THIN", 10**9 if "fractions" in name else -1)
    is_sparse = "fractions" in name or "residues" in name
    monkeypatch.setattr(rational, "system_for", sparse_for if is_sparse else DenseSystem)


def sparse_for(rows, width):
    return sparse_system.SparseSystem(rows, width, sparse_system.residue_factors(rows, width, math.inf))


def solver(rows):
    return RationalSolver(Matrix(map(sparse_row, rows), len(rows[0])))


def assert_inverts(rows):
    inverse = solver(rows).scaled_inverse
    assert {type(value) for row, scale in inverse for value in (*row.values(), scale)} == {int}
    columns = list(zip(*rows))
    for i, (row, scale) in enumerate(inverse):
        assert scale > 0
        assert oracle.times(columns, dense_rows([row], len(rows))[0]) == [
            scale * (i == j) for j in range(len(rows))
        ]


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
    assert_inverts(rows)
    found, right = solver(rows), [Integer(rng.randint(-largest, largest) * 10**9) for _ in rows]
    assert oracle.times(rows, oracle.fractions(found.solve(right))) == right
    assert oracle.times(list(zip(*rows)), oracle.fractions(found.left_solve(right))) == right
    assert found.solve([Integer(0)] * size) == [0] * size
    assert found.absolute_determinant == abs(oracle.reduced(rows)[1])
    assert solver([*rows, rows[0]]).rank == size
    assert solver([*rows[1:], rows[-1]]).rank == max(1, size - 1)
    assert backend.products(list(map(sparse_row, rows)), rows) == [oracle.times(rows, row) for row in rows]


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


@pytest.mark.parametrize("prime", [backend.RANK_PRIME, sparse_system.PRIME])
def test_a_rank_that_drops_modulo_the_prime(engine, prime):
    for rows in ([[prime, 1], [0, 1]], [[prime + 1, 1], [1, 1]]):
        assert solver(rows).rank == 2
        assert solver(rows).solve([Integer(1), Integer(0)])[0] == Fraction(1, prime)


@pytest.mark.parametrize("spread", [9, 2**20, 2**29, 2**70])
@pytest.mark.slow
def test_sizes_at_which_the_accelerators_take_over(spread):
    rng, size = random.Random(spread), backend.LIFTING_FROM + 1
    rows = [[rng.randint(-99, 99) for _ in range(size)] for _ in range(size)]
    # The inverse then has zeros, and short entries beside long ones.
    rows[0], rows[1] = [7] + [0] * (size - 1), [row * 2**10 for row in rows[1]]
    b = [sorted(rng.randint(-spread, spread) for _ in range(4)) for _ in rows]
    assert_inverts(rows)
    S = solve(rows, b)
    for marginal, weights in zip(S.marginals(), oracle.fractions(S.inverse)):
        ends = zip(*(sorted(w * corner for corner in u) for w, u in zip(weights, b)))
        assert list(oracle.fractions(marginal.trapezoid)) == list(map(sum, ends))


SHAPES = {
    "dp": lambda i, j: j == 7 * i % 64,
    "triangular": lambda i, j: j <= i,
    "tridiagonal": lambda i, j: abs(i - j) < 2,
    "banded": lambda i, j: abs(i - j) < 6,
    "arrow": lambda i, j: i == j or i * j == 0,
    "grid": lambda i, j: abs(i // 8 - j // 8) + abs(i % 8 - j % 8) < 2,
}


@pytest.mark.parametrize("pure", "01")
@pytest.mark.parametrize("shape", SHAPES)
def test_shuffled_sparse_systems_stay_off_the_dense_path(shape, pure, monkeypatch):
    monkeypatch.delattr(dense_system, "dense_rows")
    monkeypatch.setenv("EXACTFLS_PURE", pure)
    rng, size = random.Random(shape), 64
    rows, columns = rng.sample(range(size), size), rng.sample(range(size), size)
    A = [[rng.randint(1, 9) * SHAPES[shape](i, j) for j in columns] for i in rows]
    S = solve(A, [(0, 1, 3)] * size)
    assert oracle.times(A, oracle.fractions(S.crisp)) == [1] * size
    weights = oracle.fractions(solver(A).inverse_row(5))
    assert oracle.times(list(zip(*A)), weights) == [int(j == 5) for j in range(size)]
    assert S.marginal(5).support == (3 * sum(min(w, 0) for w in weights), 3 * sum(max(w, 0) for w in weights))
    assert solver([*A[1:], [a + b for a, b in zip(A[1], A[2])]]).rank == size - 1


@pytest.mark.parametrize(
    ("shape", "most"), [("dp", 0), ("triangular", 0), ("arrow", 64), ("tridiagonal", 256)]
)
def test_the_order_limits_fill(shape, most):
    rng, size = random.Random(shape), 64
    order = rng.sample(range(size), size)
    rows = [sparse_row([rng.randint(1, 9) * SHAPES[shape](i, j) for j in order]) for i in reversed(order)]
    assert sparse_system.residue_factors(rows, size, math.inf).operations <= most


@needs_extra
class TestLiftingKernel:
    @pytest.fixture(autouse=True, params=[1, 10**9])
    def always_lifting(self, request, monkeypatch):
        monkeypatch.setattr(accelerators, "FLINT_FROM", 1)
        monkeypatch.setattr(backend, "LIFTING_FROM", 1)
        monkeypatch.setattr(modular, "OWN_INVERSE_FROM", request.param)
        monkeypatch.setattr(rational, "system_for", DenseSystem)

    @pytest.mark.parametrize("size", [1, 2, 400, 10**6])
    @pytest.mark.parametrize("row_sum", [1, 2**25, 2**26, 2**30, 2**41])
    def test_the_prime_keeps_every_sum_exact(self, size, row_sum):
        prime = lifting.choose_prime(size, row_sum)
        assert all(prime % k for k in range(2, math.isqrt(prime) + 1))
        assert size * ((prime + 1) // 2) ** 2 <= 2**52
        assert (row_sum + 2) * (prime + 1) <= 2**52

    def test_entries_on_both_sides_of_the_bound(self):
        most = 2**52 // 1032 - 2  # 1031 is the smallest prime that the kernel takes.
        rows = [[most - 7, 3, -4], [5, 7 - most, 1], [2, -4, most - 6]]
        assert lifting.lifting_for(rows)
        assert_inverts(rows)
        rows[0][0] += 1
        assert lifting.lifting_for(rows) is None

    def test_a_prime_that_divides_the_determinant(self):
        prime = lifting.choose_prime(2, 2**15)
        root = math.isqrt(prime) + 1
        rows = [[root, root**2 - prime], [1, root]]
        assert lifting.lifting_for(rows) is None
        assert_inverts(rows)

    def test_an_inverse_far_larger_than_the_determinant(self):
        assert_inverts([[1 if i == j else -999 * (j > i) for j in range(30)] for i in range(30)])

    def test_more_digits_than_one_product_takes(self):
        right = [Integer(-(7**9000)), Integer(1)]
        assert solver([[0, 3], [2, 1]]).solve(right) == [(1 - right[0] / 3) / 2, right[0] / 3]


@pytest.mark.parametrize("size", [3, 5])
def test_a_matrix_of_symbols_alone(size):
    rng, A = random.Random(size), sp.Matrix(size, size, sp.symbols(f"a:{size**2}"))
    S, values = (
        solve(A, [(k - 1, k, k + 2) for k in range(size)]),
        {a: Integer(rng.randint(-99, 99)) for a in A},
    )
    rows = oracle.fractions(A.xreplace(values))
    assert oracle.times(rows, oracle.fractions(S.crisp.xreplace(values))) == list(range(size))
    assert S.conditions.xreplace(values) is sp.true
    assert S.conditions.xreplace(dict.fromkeys(A, Integer(1))) is sp.false


@needs_extra
def test_a_long_job_of_flint_gives_the_same_in_its_own_process(monkeypatch):
    monkeypatch.setattr(accelerators, "FLINT_FROM", 1)
    monkeypatch.setattr(backend, "LONG_JOB", -1)
    monkeypatch.setitem(sys.modules, "flint", SimpleNamespace())  # Only the other process has the real one.
    rows = [[0, 3], [2, 10**30]]
    assert (backend.determinant(rows), backend.rank(rows)) == (-6, 2)
    (x, y), divisor = backend.solve_one(rows, [3, 2 + 10**30])
    assert x == y == divisor
    with pytest.raises(ZeroDivisionError):
        backend.solve_one([[1, 1], [1, 1]], [1, 2])


LONG_WORK = """
import random, signal, exactfls
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell ignores it for a background job.
rng = random.Random(0)
S = exactfls.solve([[rng.getrandbits(200) for _ in range(400)] for _ in range(400)], [(0, 1, 2)] * 400)
print(flush=True)
try:
    {}
except KeyboardInterrupt:
    print("heard")
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("work", ["S.inverse", "[S.marginal(i) for i in range(400)]"])
def test_ctrl_c_is_heard_during_work_that_would_take_an_hour(work):
    with subprocess.Popen([sys.executable, "-c", LONG_WORK.format(work)], stdout=subprocess.PIPE) as child:
        child.stdout.readline()
        time.sleep(2)
        child.send_signal(signal.SIGINT)
        try:
            assert child.communicate(timeout=120)[0].strip() == b"heard"
        finally:
            child.kill()


@pytest.mark.parametrize("power", [31, 63, 1024])
@pytest.mark.parametrize("way", [1, -1], ids=["large", "small"])
def test_entries_just_past_the_machines_numbers(engine, power, way):
    rng, unit = random.Random(power), Fraction(2**power + 1) ** way
    A = [[rng.randint(-3, 3) + (9 if i == j else 0) for j in range(4)] for i in range(4)]
    A[0][1], A[2][2], A[3] = unit, -unit, [a * unit for a in A[3]]
    b = [(-unit, 0, unit), (1, 2, 3), (2 * unit, 3 * unit, 4 * unit), (0, 0, 0)]
    S, corners = solve(A, b), oracle.vertices(A, b, 0)
    assert oracle.fractions(S.crisp) == oracle.solve_crisp(A, [peak for _, peak, _ in b])
    assert oracle.fractions(S.cut(0).bounds()) == tuple((min(ends), max(ends)) for ends in zip(*corners))
    assert set(S.possibilities(list(corners))) == {0}
    assert solve([*A[:3], [a * unit for a in A[0]]], b).rank == 3
