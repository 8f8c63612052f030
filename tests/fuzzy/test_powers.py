"""Powers, sizes and the Hausdorff distance, against the extension principle at single levels."""

import random

import pytest
import sympy as sp
from sympy import Rational as R

from exactfls import Gaussian, InputError, Parametric, Trapezoidal, Triangular, alpha


def test_a_square_is_not_a_product():
    u = Triangular(-1, 1, 2)
    assert u**2 == Parametric(
        sp.Piecewise((0, alpha <= R(1, 2)), ((2 * alpha - 1) ** 2, True)), (2 - alpha) ** 2
    )
    assert (u * u).support == (-2, 4)


def test_the_size():
    assert abs(Triangular(-3, 1, 2)) == Parametric(sp.Max(0, 4 * alpha - 3), sp.Max(3 - 4 * alpha, 2 - alpha))


@pytest.mark.parametrize("seed", range(12))
def test_each_cut_is_the_image_of_the_cut(seed):
    rng = random.Random(seed)
    u = Trapezoidal(*sorted(R(rng.randint(-300, 300), 97) for _ in range(4)))
    for function in (
        abs,
        lambda x: x**2,
        lambda x: x**3,
        lambda x: (x + 4) ** -2,
        lambda x: (x + 4) ** R(1, 2),
    ):
        image = function(u)
        for level in (0, R(1, 3), R(4, 5), 1):
            low, high = u.cut(level)
            values = [function(x) for x in (low, high, min(max(low, 0), high))]
            assert [sp.simplify(a - b) for a, b in zip(image.cut(level), (min(values), max(values)))] == [
                0,
                0,
            ]


@pytest.mark.parametrize("exponent", [R(1, 2), -1, "k", Triangular(1, 2, 3)])
def test_a_power_without_a_meaning_is_refused(exponent):
    with pytest.raises(InputError):
        Triangular(-1, 1, 2) ** exponent


def test_the_hausdorff_distance():
    product = Triangular(1, 2, 3) * Triangular(1, 3, 4)
    assert product.distance(Triangular(1, 6, 12), metric="hausdorff") == R(1, 2)
    assert Parametric("sqrt(r)", 2).distance(Parametric("r", 2), "hausdorff") == R(1, 4)
    assert [Gaussian(0, 1).distance(Gaussian(1, s), "hausdorff") for s in (1, 2)] == [1, sp.oo]
    with pytest.raises(InputError, match="metric"):
        product.distance(1, metric="taxi")
