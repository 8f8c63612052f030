"""Values are immutable, hashable and picklable, and show themselves briefly and at once."""

import pickle
import random

import pytest
import sympy as sp
from helpers import r
from oracle import EXAMPLE_2

import exactfls
from exactfls import alpha, friedman, solve, verify
from exactfls.linalg import DenseSystem


def values(A, b):
    S = solve(A, b)
    found = [S, S.system, *S.system.b, *S.marginals(), S.steps(), S.explain([1] * len(A[0]))]
    return [*found, S.cut(0), S.cut(alpha), S.cut(0).vertices(), S.cut(alpha).vertices()]


VALUES = [
    *values(*EXAMPLE_2),
    *values([[1], [1]], [(0, 1, 2), (1, 2, 3)]),
    *values(
        [[sp.sqrt(2), 1], [0, sp.Symbol("a")]],
        [(r**2, 3), exactfls.PiecewiseLinear([(0, 0, 9), (0.5, 1, 3), (1, 2, 2)])],
    ),
    *values([[10**4400]], [(1, 2, 3)]),
    *values([[(1, 2, 3), 1], [0, (1, 2)]], [(4, 6, 8), 1]),
    *solve([[(1, 2, 3)]], [(-1, 0, 1)]).cut(0).parts(),
    solve(*EXAMPLE_2).table(),
    exactfls.Gaussian(4, 1),
    exactfls.LR(5, 2, 1, 1 - r**2),
    friedman(*EXAMPLE_2),
    verify(solve([[10**4400]], [1]), crisp=[2]),
]


@pytest.mark.parametrize("value", VALUES, ids=lambda value: type(value).__name__)
def test_values(value):
    copy = pickle.loads(pickle.dumps(value))
    assert (copy, hash(copy), repr(copy)) == (value, hash(value), repr(value))
    assert " object at " not in repr(value) + str(value)
    if "9" * 4000 in sp.latex(value):  # A notebook rounds so long a number.
        assert r"{\approx}1.00000 \cdot 10^{4400}" in value._repr_latex_()
    else:
        assert sp.latex(value) in value._repr_latex_()
    with pytest.raises(AttributeError, match="immutable"):
        value.crisp = 0


def test_points_print_past_the_length_at_which_python_refuses():
    S, zeros = solve([[10**4400, 0], [0, 1]], [(1, 2, 3), (1, 2, 3)]), "0" * 4399
    plain = sp.Tuple(sp.Rational(2, 10**4400), 2)
    assert (str(S.crisp), repr(S.crisp)) == (f"(1/5{zeros}, 2)", "(2e-4400, 2)")
    assert len({S.crisp, plain, pickle.loads(pickle.dumps(S.crisp))}) == 1
    assert plain == S.crisp != sp.Tuple(0, 2)
    cuts = S.cut(0), S.cut(alpha)
    for value in (*(cut.bounds() for cut in cuts), *(next(iter(cut.vertices())) for cut in cuts)):
        assert zeros in str(value)
        assert zeros in sp.latex(value)


def test_showing_a_large_object_computes_nothing(monkeypatch):
    rng = random.Random(0)
    S = solve([[rng.randint(-9, 9) for _ in range(40)] for _ in range(40)], [(0, 1, 2)] * 40)
    for name in ("solve", "inverse", "determinant"):
        monkeypatch.delattr(DenseSystem, name)
    for value in (S, S.system, S.cut(alpha), S.cut(0).vertices()):
        assert len(repr(value)) < 1500
        assert len(value._repr_latex_()) < 3000


def test_steps_follow_the_paper():
    text = str(solve(*EXAMPLE_2).steps())
    places = [
        text.index(words)
        for words in ("-3/11", "b_cr = (-1, 7)", "(3, -2)", "v_2 = (0, -2)", "1 - max", "mu_2")
    ]
    assert places == sorted(places)
