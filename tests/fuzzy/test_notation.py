"""Fuzzy numbers as we print them, and as other libraries hold them."""

import mpmath
import pytest
import sympy as sp
from helpers import R

from exactfls import (
    LR,
    FuzzyLinearSystem,
    Gaussian,
    InputError,
    Parametric,
    PiecewiseLinear,
    Trapezoidal,
    Triangular,
    alpha,
    audit,
    parse,
    solve,
)

STAR = FuzzyLinearSystem([[(2, 4), (-2, 1)], [(-1, 2), (2, 4)]], [(-2, 2), (-2, 2)])


@pytest.mark.parametrize(
    "number",
    [
        Triangular(1, R(5, 2), 3),
        Trapezoidal(1, 2, 3, 4),
        Gaussian(4, 1),
        Parametric(alpha**2, 2 - sp.sqrt(alpha)),
        PiecewiseLinear([(0, 0, 10), ("1/2", 4, 8), (1, 5, 5)]),
        LR(5, 2, 1, "1 - t^2", "exp(-t)"),
    ],
    ids=lambda number: type(number).__name__,
)
def test_what_we_print_reads_back(number):
    assert (
        parse(f"x = {number!r}").b
        == parse(f"2x = 2*{number!r}/2").b
        == solve([[1]], [repr(number)]).system.b
        == (number,)
    )
    assert audit(solve([[1]], [number]), f"x1 = {number!r}").ok


@pytest.mark.parametrize("interval", [sp.Interval, sp.AccumBounds, lambda *ends: mpmath.iv.mpf(ends)])
def test_intervals_of_other_libraries(interval):
    A = [[interval(2, 4), interval(-2, 1)], [interval(-1, 2), interval(2, 4)]]
    assert FuzzyLinearSystem(A, [interval(-2, 2)] * 2) == STAR
    with pytest.raises(InputError, match="is an interval"):
        Triangular(0, interval(1, 2), 3)


def test_the_ends_of_such_intervals():
    assert solve([[1]], [mpmath.iv.mpf([0.1, 0.3])]).system.b[0].support == (R(1, 10), R(3, 10))
    with pytest.raises(InputError, match=r"b\[0\].*not closed"):
        solve([[1]], [sp.Interval.open(0, 1)])


def test_arrays_of_intvalpy():
    with mpmath.workprec(53):  # Its import changes the precision of the whole process.
        Interval = pytest.importorskip("intvalpy").Interval
    assert (
        FuzzyLinearSystem(Interval([[[2, 4], [-2, 1]], [[-1, 2], [2, 4]]]), Interval([[-2, 2], [-2, 2]]))
        == STAR
    )


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ("(2, 3, 4; 1, 3, 5)", "intuitionistic.*solve one system"),
        ("(1, 2, 3, 4, 5)", "inner ones different levels.*PiecewiseLinear"),
        ((1, 2, 3, 4, 5, 6), "inner ones different levels.*PiecewiseLinear"),
    ],
)
def test_other_kinds_of_number_are_refused_for_the_right_reason(given, words):
    with pytest.raises(InputError, match=words):
        solve([[1]], [given])
