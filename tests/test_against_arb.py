"""Our enclosures against those of Arb, which shares no code with mpmath."""

import random

import pytest
import sympy as sp
from hard_matrices import dense

from exactfls import solve
from exactfls.scalars import enclose, is_finite, to_fraction

flint = pytest.importorskip("flint")
FUNCTIONS = ("exp", "log", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "asinh", "erf", "gamma")


def ball(value):
    return flint.arb(flint.fmpq(int(value.numerator), int(value.denominator)))


@pytest.fixture(autouse=True)
def long_balls():
    before, flint.ctx.prec = flint.ctx.prec, 3000
    yield
    flint.ctx.prec = before


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_at_measured_numbers(name):
    rng = random.Random(name)
    for bits in (20, 64, 300):
        for scale in (-30, -1, 0, 1):
            x = sp.Rational(rng.randrange(1, 10**17), 10**17) * sp.Integer(10) ** scale
            found = enclose(getattr(sp, name)(x + sp.sqrt(2) * x, evaluate=False), bits)
            truth = getattr(ball(x) * (1 + flint.arb(2).sqrt()), name)()
            assert is_finite(found)
            low, high = (ball(to_fraction(end)) for end in found)
            assert low < truth < high
            assert high - low < (1 + abs(truth)) * flint.arb(2) ** (14 - bits)


def test_the_bounds_of_a_system(make_costly):
    make_costly()
    A = dense(random.Random(5), 14)
    inverse = flint.arb_mat([[ball(a) for a in row] for row in A]).inv()
    for i, found in enumerate(solve(A, [(-1, 0, 1)] * len(A)).cut(0).enclosures("1e-40")):
        upper = sum(abs(inverse[i, j]) for j in range(len(A)))
        assert ball(found.inner[1]) < upper < ball(found.outer[1])
