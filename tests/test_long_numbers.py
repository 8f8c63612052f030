"""Numbers past 2³¹, 2⁶³ and 2¹⁰²⁴, and their reciprocals, wherever FLINT, NumPy or mpmath gets them.

A change of units must scale the answer, and do nothing else. ``tests/linalg`` does the same for the solvers.
"""

import itertools
from fractions import Fraction

import oracle
import pytest
import sympy as sp
from agreement import extras, same

from exactfls import FLSError, Gaussian, Parametric, Triangular, alpha, least_squares, plot, solve, verify

UNITS = {f"2^{way * power}": sp.Integer(2**power + 1) ** way for power in (31, 63, 1024) for way in (1, -1)}


@pytest.fixture(params=UNITS)
def unit(request):
    with extras(used=True):
        yield UNITS[request.param]


def test_bounds_of_a_fuzzy_matrix_are_the_extremes_over_its_corners(unit):
    A = [[(3 * unit, 4 * unit, 5 * unit), (-1, 0, 1)], [(-unit, 0, unit), (4, 5, 6)]]
    b = [(-1, 1, 2), (1 / unit, 2 / unit, 3 / unit)]
    ends = [oracle.fractions([u[0], u[-1]]) for u in (*A[0], *A[1], *b)]
    points = [oracle.solve_crisp([v[:2], v[2:4]], v[4:]) for v in itertools.product(*ends)]
    expected = tuple((min(values), max(values)) for values in zip(*points))
    S = solve(A, b)
    assert oracle.fractions(S.cut(0).bounds()) == expected
    assert oracle.fractions(S.cut(alpha).bounds().subs(alpha, 0)) == expected


def test_an_extreme_inside_the_cut_of_a_quantity(unit):
    """With t = p/unit, y is t/(1 + t²)."""
    p = sp.Symbol("p")
    S = solve([[1, p / unit], [-p / unit, 1]], [1, 0], quantities={p: (0, 2 * unit, 3 * unit)})
    assert S.cut(0).bounds()[1] == (0, sp.S.Half)
    assert S.cut(0).extremes(1)[1][p] == unit
    found = S.cut(0).enclosure(1)
    assert found.outer[0] <= 0 and found.outer[1] >= sp.S.Half


def test_parameters_beside_long_coefficients(unit):
    k = sp.Symbol("k")
    x, y = solve([[k + unit, 1], [0, k + 3]], [2, 3]).crisp
    assert sp.cancel(y - 3 / (k + 3)) == sp.cancel(x * (k + unit) + y - 2) == 0


def test_the_level_of_a_cubic_side(unit):
    level = Parametric(unit * (3 * alpha - alpha**3), 4 * unit).membership(unit)
    assert same(level, 2 * sp.cos(4 * sp.pi / 9))


def test_a_gaussian_far_from_its_peak(unit):
    assert Gaussian(0, unit).membership(1) == sp.exp(-1 / (2 * unit**2))
    assert solve([[1], [1]], [Gaussian(0, unit), Gaussian(2, unit)]).height == sp.exp(-1 / (2 * unit**2))


def test_summaries_scale(unit):
    ratio = unit * Triangular(1, 2, 3) / Triangular(1, 2, 4)
    assert same(ratio.expected_value(), unit * (11 * sp.log(2) - 3) / 4)
    bent = Parametric(unit * sp.exp(sp.sin(alpha)), 5 * unit)
    area = sp.Integral(sp.exp(sp.sin(alpha)), (alpha, 0, 1)).evalf(45)
    assert same(bent.expected_value(), unit * (5 + area) / 2)


def test_a_fit_and_its_verification(unit):
    S = least_squares([[unit], [unit]], [(0, 1, 2), (4, 5, 6)])
    assert S.marginals() == (Triangular(2 / unit, 3 / unit, 4 / unit),)
    assert verify(S, crisp=[3 / unit * (1 + sp.Rational(1, 10**10))]).ok
    assert not verify(S, crisp=[3 / unit * (1 + sp.Rational(1, 10**8))]).ok


@pytest.mark.parametrize("dtype", ["int64", "uint64", "float64", "longdouble", "object"])
def test_the_ends_of_numpys_types(dtype):
    numpy = pytest.importorskip("numpy")
    largest = {"int64": 2**63 - 1, "uint64": 2**64 - 1, "object": 2**1024 + 1}.get(dtype, 2**1000)
    A = numpy.array([[largest, 1], [1, largest]], dtype=dtype)
    expected = Fraction(1, largest + 1)
    assert oracle.fractions(solve(A, [1, 1], floats="binary").crisp) == (expected, expected)


@pytest.mark.slow
def test_a_picture_is_right_or_refused(unit):
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    S = solve([[1, 0], [0, 1], [1, 0]], [Gaussian(0, unit)] * 3)
    if unit > 1e308:
        with pytest.raises(FLSError, match="too large to draw"):
            plot(S)
    else:
        reach = float(unit * sp.sqrt(2 * sp.log(20)))
        assert plot(S).dataLim.x1 == pytest.approx(reach, abs=0, rel=1e-9)
    pyplot.close("all")
