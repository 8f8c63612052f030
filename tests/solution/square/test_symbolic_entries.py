import random

import oracle
import pytest
import sympy as sp
from helpers import R, close, same_formula
from sympy import log, pi, sqrt

from exactfls import InputError, SingularMatrixError, Triangular, UndecidableError, alpha, solve

a, c = sp.symbols("a c")


@pytest.mark.parametrize(
    "A",
    [
        [[log(6), log(2) + log(3)], [1, 1]],
        [[1 + sqrt(2), 1], [1, sqrt(2) - 1]],
        [[sp.cos(pi / 7) - sp.cos(2 * pi / 7) + sp.cos(3 * pi / 7), 1], [1, 2]],
        [[sp.sin(a) ** 2 + sp.cos(a) ** 2, 1], [1, 1]],
        [[sqrt(3 + 2 * sqrt(2)), 1], [1 + sqrt(2), 1]],
    ],
)
def test_singular_in_disguise(A):
    with pytest.raises(SingularMatrixError, match="rank 1"):
        _ = solve(A, [1, 2]).inverse


def test_a_zero_that_cannot_be_proved_is_never_taken_for_non_zero():
    machin = 4 * sp.atan(R(1, 5)) - sp.atan(R(1, 239)) - pi / 4
    with pytest.raises((UndecidableError, SingularMatrixError)):
        _ = solve([[machin]], [1]).inverse


def test_signs_are_decided_by_value():
    assert solve([[2 - sqrt(2)]], [(0, 2, 4)]).marginal(0) == Triangular(0, 2 + sqrt(2), 4 + 2 * sqrt(2))
    assert solve([[1 - sqrt(2)]], [(0, 1, 1)]).marginal(0).support == (-1 - sqrt(2), 0)


def test_a_symbol_is_not_taken_for_non_zero():
    S = solve([[a - 0.2, -0.1], [-0.3, a - 0.4]], [(1, 2, 3), (1, 2, 3)])
    assert [bool(S.conditions.subs(a, value)) for value in (R(1, 2), R(1, 10), 0, 1)] == [
        False,
        False,
        True,
        True,
    ]


def test_the_order_of_symbolic_corners_is_a_condition():
    S = solve([[1]], [(0, a, 1)])
    assert [bool(S.conditions.subs(a, value)) for value in (-1, 0, 1, 2)] == [False, True, True, False]
    with pytest.raises(InputError, match=r"b\[0\]"):
        S.subs({a: 2})


def test_circuit():
    R1, R2, V, d = sp.symbols("R1 R2 V d", positive=True)
    S = solve([[R1 + R2]], [(V - d, V, V + d)])
    assert S.conditions is sp.true
    assert S.marginal(0).corners == ((V - d) / (R1 + R2), V / (R1 + R2), (V + d) / (R1 + R2))
    assert same_formula(S.cut(alpha).volume, 2 * d * (1 - alpha) / (R1 + R2))


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.slow
def test_substituting_commutes_with_solving(seed):
    rng = random.Random(seed)
    size = rng.randint(1, 2)
    A = [[rng.choice([1, -2, 0, a, c, a - 1, a * c]) + int(i == j) for j in range(size)] for i in range(size)]
    b = [rng.choice([(0, 1, 3), (a - 1, a, a + 2), (-(c**2), 0, 1), (c, c, c), (0, 1, 2, 4)]) for _ in A]
    S = solve(A, b)
    if S.rank < size:
        assert sp.Matrix(A).det().expand() == 0
        return
    cut, x = S.cut(R(1, 3)), [R(rng.randint(-4, 4), 3) for _ in A]
    answers = sp.Tuple(cut.bounds(), sp.Tuple(*cut.vertices()), cut.volume, S.possibility(x))
    for _ in range(5):
        values = {a: R(rng.randint(-4, 4), 2), c: R(rng.randint(-3, 3))}
        plain_A = oracle.fractions(sp.Matrix(A).subs(values))
        plain_b = oracle.fractions(sp.Tuple(*b).subs(values))
        assert bool(S.conditions.subs(values)) == (oracle.rank(plain_A) == size)
        if oracle.rank(plain_A) == size:
            bounds, vertices, volume, degree = oracle.fractions(answers.subs(values))
            expected = oracle.vertices(plain_A, plain_b, oracle.Fraction(1, 3))
            assert set(vertices) == expected
            assert bounds == tuple((min(axis), max(axis)) for axis in zip(*expected))
            assert volume == oracle.box_volume(plain_A, plain_b, oracle.Fraction(1, 3))
            assert degree == oracle.possibility(plain_A, plain_b, oracle.fractions(x))


@pytest.mark.parametrize("entries", [(sqrt(2), sqrt(3)), (sp.cos(pi / 5), pi), (sp.cbrt(2), log(2))])
@pytest.mark.slow
def test_irrational_entries_against_high_precision(entries):
    p, q = entries
    A = sp.Matrix([[p, 1, -q], [1, q, 2], [p * q, -1, 1]])
    S, inverse = solve(A, [(0, 1, 2), (-1, p, 4), 3]), A.evalf(80).inv()
    corners = [inverse * sp.Matrix([u, v, 3]) for u in (0, 2) for v in (-1, 4)]
    assert not S.inverse.has(sp.Float)
    for i, (low, high) in enumerate(S.cut(0).bounds()):
        assert close(low, min(x[i] for x in corners))
        assert close(high, max(x[i] for x in corners))
    assert S.possibility(S.crisp) == 1
    assert S.possibility(S.cut(R(1, 3)).vertices()[0]) == R(1, 3)


@pytest.mark.parametrize("A", [[[1, pi], [1, -1]], [[0, a], [c, 0]], [[0, a, 0], [0, 0, 1], [pi, 0, 0]]])
def test_a_characteristic_polynomial_with_zero_coefficients(A):
    assert sp.simplify(solve(A, [1] * len(A)).inverse * sp.Matrix(A)) == sp.eye(len(A))


def test_a_piecewise_entry_needs_a_value_everywhere():
    with pytest.raises(InputError, match=r"A\[0\]\[0\].*True"):
        solve([[sp.Piecewise((1, a > 0))]], [1])


def test_membership_with_symbols_on_both_sides_of_a_condition():
    S = solve([[R(-2, 3), 1]], [((alpha - 2) * (pi - a), 99)], variables="x y")
    assert S.membership().subs({a: pi - 2, "x": 3, "y": -1}) == R(1, 2)


def test_alpha_is_no_parameter():
    with pytest.raises(InputError, match="alpha is the level"):
        solve([[alpha]], [1])
