"""The same answers in a process whose arithmetic or libraries are not the usual ones."""

import ctypes
import ctypes.util
import platform
import random
import sys
from contextlib import contextmanager
from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import oracle
import pytest
import sympy as sp
from helpers import R

from exactfls import solve
from exactfls.linalg.integers import backend
from exactfls.machinery import accelerators

on_x86 = pytest.mark.skipif(
    (sys.platform, platform.machine(), platform.libc_ver()[0]) != ("linux", "x86_64", "glibc"),
    reason="it sets the bits of MXCSR",
)
MODES = {"flush": 0x8040, "flush results": 0x8000, "down": 0x2000, "up": 0x4000, "to zero": 0x6000}


@contextmanager
def arithmetic(mode):
    libm, environment = ctypes.CDLL(ctypes.util.find_library("m")), (ctypes.c_uint32 * 8)()
    libm.fegetenv(environment)
    usual = environment[7]
    environment[7] |= MODES[mode]
    libm.fesetenv(environment)
    try:
        yield
    finally:
        environment[7] = usual
        libm.fesetenv(environment)


@on_x86
@pytest.mark.parametrize("mode", MODES)
def test_the_arithmetic_is_tested(mode):
    with arithmetic(mode):
        assert not accelerators.has_standard_floats()
    assert accelerators.has_standard_floats()


@on_x86
@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("power", [-310, -320, -400, 0, 308])
def test_bounds_of_tiny_and_vast_numbers(mode, power):
    size = R(10) ** power
    begun = solve(f"p x = 1e{power} q where p = (1, 2, 3), q = (1, 2, 3)")
    begun.cut(0).enclosure(0, rtol=10)
    with arithmetic(mode):
        for S in (begun, solve(begun.system), solve(f"(1, 2, 3)x = (1e{power}, 2e{power}, 3e{power})")):
            assert S.cut(0).bounds() == ((size / 3, 3 * size),)
            assert S.marginal(0).membership(2 * size) == R(1, 3)
            low, high = S.cut("1/2").enclosure(0).outer
            assert low <= 3 * size / 5 and 5 * size / 3 <= high < 2 * size
        found = solve(f"p x = q where p = (1e{power}, 2e{power}, 3e{power}), q = (1, 2, 3)").cut(0).bounds()
        assert found == ((1 / (3 * size), 3 / size),)


@on_x86
@pytest.mark.parametrize("mode", MODES)
def test_a_bound_inside_the_cuts(mode):
    with arithmetic(mode):
        found = solve("(Rs + RL) i = 10 where Rs = (4, 5, 6), RL = (2, 5, 10)").evaluate("RL*i^2").cut(0)
    assert found == (R(25, 8), R(25, 4))


@on_x86
@pytest.mark.parametrize("mode", MODES)
def test_fuzzy_coefficients_against_all_corners(mode):
    tiny = Fraction(1, 10**315)
    A, b = [[(3, 4, 5), (-tiny, 0, 2 * tiny)], [(-1, 0, 1), (2, 3, 4)]], [(-tiny, 0, tiny), (1, 2, 3)]
    ends = [entry[::2] for entry in (*A[0], *A[1], *b)]
    corners = [oracle.solve_crisp([one[:2], one[2:4]], one[4:]) for one in product(*ends)]
    with arithmetic(mode):
        found = solve(A, b).cut(0).bounds()
    assert oracle.fractions(found) == tuple((min(values), max(values)) for values in zip(*corners))


@on_x86
@pytest.mark.parametrize("mode", ["flush", "up"])
@pytest.mark.parametrize("is_begun_before", [False, True])
def test_a_dense_system(mode, is_begun_before):
    rng = random.Random(0)
    A = [[rng.randint(-(10**6), 10**6) for _ in range(45)] for _ in range(45)]
    x = [rng.randint(-99, 99) for _ in A]
    S = solve(A, oracle.times(A, x))
    with arithmetic(mode):
        S = S if is_begun_before else solve(S.system)
        assert S.crisp == tuple(x)
        assert sp.Matrix(A[:1]) * S.inverse == sp.eye(45)[:1, :]


@on_x86
@pytest.mark.parametrize("mode", ["flush", "down"])
def test_proved_digits(mode, make_costly):
    make_costly()
    A, b = (
        [[4 if i == j else -1 if abs(i - j) == 1 else 0 for j in range(14)] for i in range(14)],
        [(1, 2, 4)] * 14,
    )
    begun, (first, *_) = solve(A, b), oracle.solve_crisp(A, [1] * 14)
    begun.cut(1).enclosures()
    with arithmetic(mode):
        for S in (begun, solve(A, b)):
            found = S.cut(0).enclosures()[0]
            assert found.outer[0] <= R(first) <= found.inner[0] and found.is_tight


@pytest.mark.parametrize(("version", "is_used"), [("0.6.0", False), ("0.7.0a4", True), ("0.10", True)])
def test_an_old_accelerator_is_left_alone(monkeypatch, version, is_used):
    monkeypatch.delenv("EXACTFLS_PURE", raising=False)
    monkeypatch.setitem(sys.modules, "flint", SimpleNamespace(__version__=version))
    accelerators.is_usable.cache_clear()
    try:
        assert bool(accelerators.flint_for(1000)) is is_used
    finally:
        accelerators.is_usable.cache_clear()


def test_a_long_job_whose_process_prints(tmp_path, monkeypatch):
    pytest.importorskip("flint")
    (tmp_path / "sitecustomize.py").write_text("print('Welcome', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.setattr(backend, "is_long_job", lambda rows, solves: True)
    assert backend.determinant([[2 * (i == j) for j in range(30)] for i in range(30)]) == 2**30
