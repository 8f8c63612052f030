"""Python input: every scalar and container, and what is refused."""

import random
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import mpmath
import pytest
import sympy as sp
from helpers import R
from oracle import EXAMPLE_2

from exactfls import (
    FuzzyLinearSystem,
    InputError,
    InputWarning,
    Parametric,
    Trapezoidal,
    Triangular,
    alpha,
    solve,
)

A, B = EXAMPLE_2
CLEAN = FuzzyLinearSystem(A, B)


@pytest.mark.parametrize(
    "tenth", [0.1, Fraction(1, 10), Decimal("0.1"), mpmath.mpf("0.1"), sp.Float(0.1), R(1, 10), "0.1"]
)
def test_scalars(tenth):
    assert solve([[tenth]], [1]).crisp == (10,)


def test_a_float_means_its_shortest_decimal_unless_told_otherwise():
    system = [[1, 1], [0, 1]], [0.3, (0.1, 0.2, 0.3)]
    assert solve(*system).possibility([0.1, 0.2]) == 1
    assert solve(*system, floats="binary").possibility([0.1, 0.2]) == 0
    assert solve([[1]], [0.1], floats="binary").crisp == (R(3602879701896397, 2**55),)


def test_exact_values_are_not_simplified():
    assert solve([[12245]], [-9072]).crisp == (R(-9072, 12245),)


def test_kinds_of_right_hand_side():
    b = FuzzyLinearSystem([[1]] * 5, [5, (1, 2), (alpha, 2), (1, 2, 3), (1, 2, 4, 7)]).b
    assert b == (
        Triangular(5, 5, 5),
        Trapezoidal(1, 1, 2, 2),
        Parametric(alpha, 2),
        Triangular(1, 2, 3),
        Trapezoidal(1, 2, 4, 7),
    )


@pytest.mark.parametrize("container", [tuple, sp.Matrix, sp.ImmutableMatrix, sp.SparseMatrix, mpmath.matrix])
def test_containers(container):
    assert FuzzyLinearSystem(container(A), container(list(map(list, B)))) == CLEAN


def test_numpy():
    np = pytest.importorskip("numpy")
    for dtype in (np.int8, np.int64, np.float16, np.float32, np.float64, np.longdouble, object):
        assert FuzzyLinearSystem(np.array(A, dtype=dtype), np.array(B, dtype=dtype)) == CLEAN
    assert solve(np.array([[0.1]], dtype=np.float32), [np.float32(0.3)]).crisp == (3,)
    wide = np.array([[4000000001, 1], [1, 4000000001]], dtype=np.int64)
    assert solve(wide, [1, 0]).crisp[1] == R(-1, 16000000008000000000)
    assert np.float64(2) * Triangular(0, 1, 2) == Triangular(0, 2, 4)
    for bad in (np.array([[True]]), np.array([[np.nan]]), np.ma.masked_equal([[1]], 1)):
        with pytest.raises(InputError, match=r"A\[0\]\[0\]"):
            solve(bad, [1])


def test_scipy():
    sparse = pytest.importorskip("scipy.sparse")
    for kind in (sparse.csr_matrix, sparse.coo_array, sparse.dok_matrix, sparse.lil_array):
        assert FuzzyLinearSystem(kind(A), B) == CLEAN


def test_pandas():
    pd = pytest.importorskip("pandas")
    frame, sides = pd.DataFrame(A, columns=["x", "y"], index=["p", "q"]), pd.DataFrame(B, index=["p", "q"])
    S = solve(frame, sides)
    assert S.system == FuzzyLinearSystem(A, B, variables="x y")
    assert S.possibility(pd.Series({"y": -2, "x": 3.1})) == R(17, 20)
    assert S.possibilities(pd.DataFrame({"y": [-2], "x": [3.1]})) == (R(17, 20),)
    with pytest.raises(InputError, match="another order"):
        solve(frame, sides.iloc[::-1])


@pytest.mark.parametrize(
    "bad", [float("nan"), float("inf"), sp.oo, Decimal("NaN"), 1j, sp.I, sp.sqrt(-2), True, None, [2, 1]]
)
def test_bad_entries_are_placed(bad):
    with pytest.raises(InputError, match=r"A\[1\]\[0\]"):
        solve([[1, 0], [(0, bad, 9) if bad in (1j, sp.I, sp.sqrt(-2)) else bad, 1]], B)
    with pytest.raises(InputError, match=r"b\[1\]"):
        solve(A, [1, (0, bad, 9)])
    with pytest.raises(InputError, match=r"x\[1\]"):
        solve(A, B).possibility([0, bad])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[1, 2], [3]], B), r"A\[1\] has 1 entries"),
        ((A, B[:1]), "b has 1 entries but A has 2 rows"),
        (([], []), "empty"),
        (([1, 2], B), r"A\[0\] is not a row"),
        ((A, [(1, 2, 3), (3, 2, 1)]), r"b\[1\].*out of order"),
        ((A, [1, (1, 2, 3, 4, 5)]), r"b\[1\].*5 parts"),
        ((A,), "b is missing"),
    ],
)
def test_bad_shapes(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(*arguments)


def test_small_work_imports_no_extra_and_changes_no_global_setting():
    script = """
import sys, mpmath, sympy
before = mpmath.mp.prec, mpmath.iv.prec, getattr(sys, "get_int_max_str_digits", int)(), set(sys.modules)
import exactfls
S = exactfls.solve([[3, 5], [1, -2]], ["[r + sin(r), 3 - r]", (5, 7, 10**5000)])
S.marginals(), S.possibility([3, -1.7]).evalf(99), repr(S)
assert before[:3] == (mpmath.mp.prec, mpmath.iv.prec, getattr(sys, "get_int_max_str_digits", int)())
assert not {"numpy", "scipy", "pandas", "matplotlib", "flint"} & (set(sys.modules) - before[3])
"""
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_columns_of_a_frame_are_read_by_name():
    pd = pytest.importorskip("pandas")
    for columns, row in [
        ("mean left_spread right_spread", [1, 2, 3]),
        ("id lower peak upper", [-7, -1, 1, 4]),
        ("Upper remark Lower Peak", [4, "fine", -1, 1]),
        ("p q s", [-1, 1, 4]),
    ]:
        assert solve([[1]], pd.DataFrame([row], columns=columns.split())).system.b == (Triangular(-1, 1, 4),)
    with pytest.warns(InputWarning, match="by position"):
        solve([[1]], pd.DataFrame([[1, 2, 3]], columns=["mean", "minus", "plus"]))


@pytest.mark.parametrize("step", [0.1, 1 / 3, 0.7])
def test_floats_that_look_computed_and_decide_the_rank(step):
    with pytest.warns(InputWarning, match="look computed.*from 3 to 2"):
        assert solve([[(3 * i + j + 1) * step for j in range(3)] for i in range(3)], [1, 2, 3]).rank == 3
    rng = random.Random(0)
    assert solve([[rng.random() for _ in range(9)] for _ in range(9)], [1] * 9).rank == 9
    assert solve([[3 * step, 0], [0, 1]], [1, 1]).rank == 2
