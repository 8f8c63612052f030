"""Products whose sides cannot be split into smooth pieces."""

import pytest
import sympy as sp
from helpers import close

from exactfls import FuzzyLinearSystem, Gaussian, Parametric, Triangular, alpha, load, save


@pytest.mark.parametrize(
    ("u", "v"),
    [
        (Gaussian(-4, 1), Parametric(-5 + 6 * sp.sqrt(alpha), 4 - 2 * alpha)),
        (Triangular(-7, -1, 4), Parametric(-4 + 6 * alpha, 7 - 5 * sp.sin(sp.pi * alpha / 2))),
    ],
)
@pytest.mark.slow
def test_a_product_whose_rivals_cross_at_levels_that_are_not_found(u, v):
    product = u * v
    for level in (sp.Rational(1, 10**9), sp.Rational(1, 9), sp.Rational(9, 10)):
        corners = [sp.N(a * b, 70) for a in u.cut(level) for b in v.cut(level)]
        assert all(map(close, product.cut(level), (min(corners), max(corners))))


@pytest.mark.slow
def test_such_a_product_is_inverted_and_saved(tmp_path):
    product = Gaussian(-4, 1) * Parametric(-5 + 6 * sp.sqrt(alpha), 4 - 2 * alpha)
    assert product.support == (-sp.oo, sp.oo)
    level = sp.Rational(1, 10**9)
    assert close(product.membership(product.cut(level)[0]), level)
    save(FuzzyLinearSystem([[1]], [product]), tmp_path / "saved.json")
    assert all(map(close, load(tmp_path / "saved.json").b[0].cut(level), product.cut(level)))
