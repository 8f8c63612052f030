"""Gaussians and LR numbers of one shape, against triangles whose spreads are those at one level."""

import random

import pytest
import sympy as sp
from helpers import R, close, seeds

from exactfls import LR, Gaussian, InputError, Triangular, UnboundedError, alpha, least_squares, solve

#: A fuzzy number with a peak and a spread, and the level at which it reaches so many spreads.
SHAPES = {
    "gaussian": (Gaussian, lambda s: sp.exp(-(s**2) / 2)),
    "parabola": (lambda peak, spread: LR(peak, spread, spread, "1 - t^2"), lambda s: 1 - s**2),
    "exponential": (lambda peak, spread: LR(peak, spread, spread, "exp(-t)"), lambda s: sp.exp(-s)),
}


def intervals(peaks, spreads, reach):
    return [(peak - reach * spread, peak + reach * spread) for peak, spread in zip(peaks, spreads)]


@pytest.mark.parametrize("seed", seeds(1, 6, in_ci=2))
@pytest.mark.parametrize("shape", SHAPES)
def test_a_tall_system(shape, seed):
    rng, (make, level_of) = random.Random(seed), SHAPES[shape]
    A = [[rng.randint(-5, 5) + (7 if i == j else 0) for j in range(2)] for i in range(4)]
    peaks, spreads = ([R(rng.randint(low, 20), 10) for _ in A] for low in (-5, 15))
    S = solve(A, list(map(make, peaks, spreads)))
    for reach in (R(1, 50), R(9, 10), *([] if shape == "parabola" else [R(7), R(10**6)])):
        plain, level = solve(A, intervals(peaks, spreads, reach)).cut(0), level_of(reach)
        assert plain.is_empty == bool(level > S.height)
        if not plain.is_empty:
            assert [u.cut(level) for u in S.marginals()] == list(plain.bounds())
            assert close(S.cut(alpha).volume.subs(alpha, level), plain.volume)
    assert close(S.possibility(S.best_point), S.height)


def test_the_cuts_of_gaussians_that_conflict():
    """x is within s of 0 and within 2s of 3, and y within s of 0."""
    S = solve([[1, 0], [1, 0], [0, 1]], [Gaussian(0, 1), Gaussian(3, 2), Gaussian(0, 1)])
    assert (S.height, S.best_point[0], S.conflicts) == (sp.exp(-R(1, 2)), 1, (0, 1))
    s, cut = sp.sqrt(2 * sp.log(10)), S.cut("1/10")
    assert cut.bounds() == ((3 - 2 * s, s), (-s, s))
    assert list(cut.vertices()) == [(3 - 2 * s, -s), (3 - 2 * s, s), (s, -s), (s, s)]
    assert close(cut.volume, (3 * s - 3) * 2 * s) and cut.dimension == 2
    assert [levels for levels, _ in S.cut(alpha).pieces()] == [
        (0, sp.exp(-R(9, 2))),
        (sp.exp(-R(9, 2)), S.height),
    ]
    assert S.cut("9/10").is_empty and S.cut(0).bounds() == ((-sp.oo, sp.oo),) * 2
    with pytest.raises(UnboundedError):
        S.cut(0).vertices()


def test_a_box_only_near_the_core_is_no_fuzzy_vector():
    """The interval on x + y cuts the corners off below the level exp(−1250)."""
    A, b = [[1, 0], [0, 1], [1, 1]], [Gaussian(0, 1), Gaussian(0, 1)]
    assert not solve(A, [*b, (-100, 100)]).is_fuzzy_vector
    assert solve(A, [*b, Gaussian(0, 2)]).is_fuzzy_vector


def test_two_shapes_have_no_one_reach():
    with pytest.raises(InputError, match="one shape"):
        solve([[1], [1]], [Gaussian(0, 1), Triangular(2, 3, 4)]).marginals()


def test_fuzzy_coefficients_of_one_shape():
    make, level_of = SHAPES["parabola"]
    peaks, spreads, reach = [5, 1, -1, -3, 5, 0], [1, R(1, 2), R(1, 3), R(1, 2), 2, 1], R(3, 5)
    S, plain = (
        solve([entries[:2], entries[2:4]], entries[4:])
        for entries in (list(map(make, peaks, spreads)), intervals(peaks, spreads, reach))
    )
    level = level_of(reach)
    assert S.cut(alpha).bounds().subs(alpha, level) == plain.cut(0).bounds()
    (vertices,) = (found for (start, end), found in S.cut(alpha).pieces() if start < level <= end)
    assert {vertex.subs(alpha, level) for vertex in vertices} == set(plain.cut(0).vertices())


@pytest.mark.slow
def test_a_product_of_fitted_gaussians():
    A = [["10.819", "-3.5302"], ["-0.0239", "9.5674"], ["2.208", "2.3292"], ["1.9638", "2.9382"]]
    peaks = list(map(R, ["-0.4801", "-8.3783", "-8.8656", "-0.2611"]))
    spreads = list(map(R, ["1.4835", "1.9613", "0.8283", "1.6791"]))
    sides = least_squares(A, list(map(Gaussian, peaks, spreads))).evaluate("x1*x2").cut(alpha)
    for reach in (R(1, 2), R(3), R(40)):
        expected = least_squares(A, intervals(peaks, spreads, reach)).evaluate("x1*x2").cut(0)
        assert all(map(close, sides.subs(alpha, sp.exp(-(reach**2) / 2)), expected))
