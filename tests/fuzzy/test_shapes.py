import math
import random

import mpmath
import pytest
import sympy as sp
from helpers import GAUSSIAN, R, close, r, x
from sympy import exp, sqrt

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
    load,
    parse,
    save,
    solve,
)

t = sp.Symbol("t")


def test_gaussian():
    u = Gaussian(4, 3)
    assert (
        u
        == 3 * Parametric(*GAUSSIAN) + 4
        == parse("x = gaussian(4, 3)").b[0]
        == parse("x,b\n1,gaussian(4, 3)").b[0]
    )
    assert u.membership([1, 4, 10]) == [exp(R(-1, 2)), 1, exp(-2)]
    assert sp.expand(u.membership(x) - exp(-((x - 4) ** 2) / 18)) == 0
    with pytest.raises(InputError, match="deviation 0 is not positive"):
        Gaussian(4, 0)


@pytest.mark.parametrize(
    ("shape", "reach"),
    [
        (1 - t**2, 1),
        (exp(-t), 9),
        ((1 - t) ** 2, 1),
        (1 / (1 + t**2), 9),
        (sp.cos(sp.pi * t / 2), 1),
        (1 - t / 2, 2),
    ],
)
@pytest.mark.slow
def test_lr_has_the_membership_that_defines_it(shape, reach):
    u = LR(5, 2, 3, shape, 1 - t)
    for distance in (R(1, 3), R(3, 2), 3):
        assert close(u.membership(5 - 2 * distance), shape.subs(t, distance) if distance < reach else 0)
    assert u.membership([6, 9]) == [R(2, 3), 0]
    assert LR(5, 2, 3, shape).cut(0.5)[1] == 5 + R(3, 2) * (5 - u.cut(0.5)[0])


@pytest.mark.parametrize(
    "formula",
    [
        exp(-((x - 1) ** 2) / 2),
        1 / (1 + (x / 2) ** 4),
        sp.Max(0, 1 - abs(x + 1)),
        sp.Min(1, 2 * exp(-(x**2))),
        sp.Piecewise((0, x < -1), (x + 1, x < 0), (1, x <= 1), ((3 - x) ** 2 / 8, x < 3), (0, True)),
        sp.Piecewise((sp.cos(x), abs(x) < sp.pi / 2), (0, True)),
        sp.Piecewise((1, sp.Eq(x, 1)), (0, True)),
    ],
    ids=str,
)
@pytest.mark.slow
def test_from_a_membership_formula(formula):
    u = Parametric.from_membership(formula, x)
    assert all(close(u.membership(R(k, 2)), formula.subs(x, R(k, 2))) for k in range(-5, 8))


def test_from_samples():
    u = PiecewiseLinear.from_membership([0, 1, 2, 3, 4, 5, 7, 8], [0, 0, 0.5, 0.5, 1.0, 1, 0.25, 0.25])
    assert u == PiecewiseLinear(
        [(0, 1, 8), (0.25, 1.5, 8), (0.25, 1.5, 7), (0.5, 2, "19/3"), (0.5, 3, "19/3"), (1, 4, 5)]
    )


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Parametric.from_membership(exp(-(x**2)) / 2, x), "not normal.*1/2, at x = 0"),
        (lambda: Parametric.from_membership(2 - abs(x - 3), x), "not normal.*2, at x = 3"),
        (lambda: Parametric.from_membership(exp(-(x**2)) + exp(-((x - 5) ** 2)), x), "not convex.*x = 9/4"),
        (
            lambda: Parametric.from_membership(sp.Max(1 - abs(x - 100), 1 - abs(x - 102)), x),
            "not convex.*x = 101",
        ),
        (lambda: Parametric.from_membership(sp.Min(1, exp(x)), x), "must tend to 0"),
        (lambda: Parametric.from_membership(1 - t * x**2, x), "no other symbol"),
        (lambda: PiecewiseLinear.from_membership([0, 1, 2], [0, 0.9, 0]), r"not normal.*grades\[1\]"),
        (lambda: PiecewiseLinear.from_membership([0, 1, 2], [1, 0.5, 0.6]), r"not convex.*grades\[1\]"),
        (lambda: PiecewiseLinear.from_membership([0, 2, 1], [0, 1, 0]), r"xs\[2\]"),
        (lambda: LR(0, 1, 1, 2 - t), "L: a shape is 1 at 0"),
        (lambda: LR(0, 1, 1, 1 - t, 1 + t), "R: .*not normal"),
    ],
)
def test_what_is_no_fuzzy_number_is_refused_with_the_place(make, message):
    with pytest.raises(InputError, match=message):
        make()


@pytest.mark.slow
def test_they_survive_saving(tmp_path):
    b = [Gaussian(t, 1), LR(5, 2, 1, 1 - t**2, exp(-t)), Parametric.from_membership(1 / (1 + x**2), x)]
    system = FuzzyLinearSystem([[1]] * 4, [*b, PiecewiseLinear.from_membership([0, 1, 3], [0.5, 1, 0])])
    save(system, tmp_path / "a")
    assert load(tmp_path / "a") == system
    assert repr(system.subs({t: 2}).b[0]) == "Gaussian(2, 1)"


@pytest.mark.slow
def test_distance():
    assert Triangular(0, 1, 2).distance(Triangular(0, 2, 4)) == sqrt(R(1, 3) + R(7, 3))
    assert Gaussian(4, 1).distance(Gaussian(3, 2)) == sqrt(2 + 2 * 2)


@pytest.mark.parametrize(
    "sides",
    [(r**2, 2 - r), (sqrt(r), 1), (0, (1 - r) ** 3), (sqrt(r), 3 - sqrt(r)), (r**3, 5 - r**2), (r, 2 - r)],
    ids=str,
)
def test_no_trapezoid_is_nearer_than_the_nearest(sides):
    u, rng = Parametric(*sides), random.Random(0)
    best = u.nearest_trapezoid()
    low, high = (sp.lambdify(r, side) for side in sides)

    def squared(a, b, c, d):
        return mpmath.quad(
            lambda s: (low(s) - a - s * (b - a)) ** 2 + (high(s) - d - s * (c - d)) ** 2, [0, 1]
        )

    corners = list(map(float, best.corners))
    assert best == Trapezoidal(*best.corners)
    assert math.isclose(u.distance(best) ** 2, squared(*corners), abs_tol=1e-12)
    for _ in range(12):
        assert squared(*sorted(c + rng.uniform(-0.01, 0.01) for c in corners)) > squared(*corners)


def test_lambdify_and_evalf_take_every_kind_of_root():
    wave = solve([[2]], [(alpha + sp.sin(alpha), 3 - alpha)], variables=[x]).membership()
    expected = float(mpmath.findroot(lambda level: level + mpmath.sin(level) - 1, 0.5))
    for modules in ("math", "mpmath", None):
        assert math.isclose(sp.lambdify(x, wave, modules)(0.5), expected)
        assert math.isclose(
            sp.lambdify([], Parametric(3 * r - r**3, 4).membership(1), modules)(), 2 * math.sin(math.pi / 18)
        )
    assert math.isclose(wave.evalf(subs={x: 0.5}), expected)
    np = pytest.importorskip("numpy")
    assert sp.lambdify(x, wave)(np.array([-1, 0.5, 1.25])).tolist() == pytest.approx([0, expected, 0.5])
