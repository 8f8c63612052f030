import gc
import itertools
import random
import weakref
from fractions import Fraction

import oracle
import pytest
import sympy as sp
from helpers import GAUSSIAN, R, close, r, seeds, solve_numbers
from oracle import EXAMPLE_2, fractions

from exactfls import InputError, Triangular, UnboundedError, UndecidableError, alpha, solve

LEVELS = fractions("0 1/4 2/5 3/4 1")


def random_system(seed):
    rng = random.Random(seed)
    size = rng.randint(1, 4)
    A, b = oracle.random_regular(rng, size), [oracle.random_number(rng) for _ in range(size)]
    return rng, A, b, solve_numbers(A, b)


@pytest.mark.parametrize("seed", seeds(12, 24, in_ci=12))
def test_cuts_against_all_corners_of_the_box(seed):
    rng, A, b, S = random_system(seed)
    weights = [rng.randint(-3, 3) for _ in A]
    form, formulas = S.linear_form(weights), S.cut(alpha)
    single = [S.marginal(i) for i in range(len(A))]
    assert tuple(single) == S.marginals()
    for level in LEVELS:
        cut, expected = S.cut(level), oracle.vertices(A, b, level)
        found = cut.vertices()
        assert sorted(fractions(list(found))) == sorted(expected)
        assert [found[k] for k in range(len(found))] == list(found)
        assert [found.index(vertex) for vertex in found] == list(range(len(found)))
        assert {fractions(vertex.subs(alpha, level)) for vertex in formulas.vertices()} == expected
        assert fractions(cut.bounds()) == tuple((min(axis), max(axis)) for axis in zip(*expected))
        assert formulas.bounds().subs(alpha, level) == cut.bounds()
        values = oracle.times(expected, weights)
        assert fractions(form.cut(level)) == (min(values), max(values))
        assert cut.volume == formulas.volume.subs(alpha, level) == oracle.box_volume(A, b, level)
        assert cut.dimension == oracle.dimension(expected)
        assert all(vertex in cut for vertex in expected)
        if len(A) > 1:
            assert list(fractions(list(cut.project(-1, 0)))) == oracle.polygon(
                (x[-1], x[0]) for x in expected
            )


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.slow
def test_possibility_against_the_least_membership(seed):
    rng, A, b, S = random_system(seed)
    ends = [
        [*oracle.cut(u, 0), *oracle.cut(u, Fraction(1, 4)), *oracle.cut(u, Fraction(3, 5))] * 2 + [7]
        for u in b
    ]
    points = [oracle.solve_crisp(A, list(map(rng.choice, ends))) for _ in range(8)]
    expected = [oracle.possibility(A, b, x) for x in points]
    formula, relations = S.membership(), S.cut(0.4).inequalities()
    assert list(fractions(S.possibilities(points))) == expected
    for x, degree in zip(points, expected):
        values, check = dict(zip(S.variables, map(sp.Rational, x))), S.explain(x)
        assert S.possibility(x) == check.possibility == formula.xreplace(values) == degree
        assert (x in S) == check.is_solution == oracle.contains(A, b, 0, x) == (max(check.coefficients) <= 1)
        assert all(relations.subs(values)) == oracle.contains(A, b, Fraction(2, 5), x)


@pytest.mark.parametrize("seed", range(60))
def test_is_fuzzy_vector_exactly_when_the_box_of_the_marginals_solves_the_system(seed):
    rng = random.Random(seed)
    while oracle.rank(A := [[rng.choice([0, 0, 0, 1, -2]) for _ in range(3)] for _ in range(3)]) < 3:
        pass
    b = [rng.choice([(1, 1, 1), (0, 1, 3)]) for _ in A]
    box = [(min(axis), max(axis)) for axis in zip(*oracle.vertices(A, b, 0))]
    assert solve(A, b).is_fuzzy_vector == all(oracle.contains(A, b, 0, x) for x in itertools.product(*box))


def test_vertices_are_lazy():
    size = 70
    S = solve([[int(j >= i) for j in range(size)] for i in range(size)], [(0, 1, 2)] * size)
    vertices = S.cut(0).vertices()
    assert vertices.size == 2**70
    assert vertices[-1] == (0,) * size
    assert vertices[2**69 - 1] == (2,) + (0,) * 69
    assert next(iter(vertices)) == (0,) * 68 + (-2, 2)
    assert vertices.index(vertices[12345678901234567890]) == 12345678901234567890
    assert "2^70" in repr(vertices)


def test_any_symbol_may_be_the_level():
    t = sp.Symbol("t")
    cut = solve(*EXAMPLE_2).cut(t)
    assert cut.vertices()[0] == (R(36, 11) - 3 * t / 11, 4 * t / 11 - R(26, 11))
    assert sp.Tuple(cut.volume, cut.bounds(), *cut.project(0, 1)).free_symbols == {t}
    assert cut.vertices()[0] in cut
    assert (3, -2) in cut
    assert (9, 9) not in cut
    with pytest.raises(UndecidableError, match="depends on t"):
        assert (3.1, -2) in cut


def test_parametric_marginal():
    S = solve([[1, -1], [1, 3]], [(r, 2 - r), (4 + r, 7 - 2 * r)])
    assert S.marginal("x1").cut(alpha) == (1 + alpha, R(13, 4) - 5 * alpha / 4)


def test_curved_cuts_come_from_the_sides_and_not_from_similarity():
    S = solve([[1, 1], [1, -1]], [(r**2, 2 - r), (0, 1, 2)])
    assert S.cut(0.5).bounds()[0] == (R(3, 8), R(3, 2))
    assert sp.expand(S.cut(alpha).volume - (2 - alpha - alpha**2) * (1 - alpha)) == 0
    assert S.possibility([R(3, 4), R(-1, 4)]) == sp.sqrt(2) / 2


def test_the_minimum_is_decided_through_a_tie_in_disguise():
    S = solve([[1, 0], [0, 1]], [(r**2, 2 - r), (sp.sin(sp.pi * r / 4), 2)])
    check = S.explain([R(1, 2), sp.sin(sp.pi * sp.sqrt(2) / 8)])
    assert close(check.possibility, sp.sqrt(2) / 2)
    assert check.binding == (0, 1)
    assert S.explain([R(1, 2) + R(1, 10**80), sp.sin(sp.pi * sp.sqrt(2) / 8)]).binding == (1,)


@pytest.mark.parametrize(("other", "value"), [(2 * r + 2 * sp.sin(r), 2), (sp.exp(r + sp.sin(r)), sp.E)])
def test_a_tie_between_implicit_roots(other, value):
    S = solve([[1, 0], [0, 1]], [(r + sp.sin(r), 3), (other, 9)])
    check = S.explain([1, value])
    assert check.binding == (0, 1)
    assert [1, value] in S.cut(check.possibility)


def test_gaussian_sides_work_above_level_zero():
    S = solve([[1, 1], [0, 1]], [GAUSSIAN, (0, 1, 2)])
    assert S.possibility([0, 1]) == sp.exp(R(-1, 2))
    assert close(S.cut(sp.exp(-2)).bounds()[0][1], 2 - sp.exp(-2))
    assert len(S.cut(0.5).vertices()) == 4
    assert S.cut(0).bounds() == ((-sp.oo, sp.oo), (0, 2))
    assert not S.is_bounded
    with pytest.raises(UnboundedError, match=r"b\[0\]"):
        S.cut(0).vertices()


def test_unknowns_by_name():
    S = solve(*EXAMPLE_2, variables="x y")
    assert S.possibility({"y": -2, "x": 3.1}) == R(17, 20)
    assert S.linear_form({"y": 11}) == Triangular(-26, -22, -14)
    with pytest.raises(InputError, match="no unknown 'z'"):
        S.marginal("z")


@pytest.mark.parametrize("level", [-0.1, 1.5, float("nan"), None, True, 2 * alpha, sp.sqrt(2)])
def test_bad_levels(level):
    with pytest.raises(InputError, match="level"):
        solve(*EXAMPLE_2).cut(level)


def test_a_dropped_solution_frees_its_inverse_at_once():
    S = solve([[3, 5], [1, -2]], [(-2, -1, 1), (5, 7, 8)])
    S.marginals(), S.marginal(0)
    solver = weakref.ref(S.method.solver)
    gc.disable()
    try:
        del S
        assert solver() is None
    finally:
        gc.enable()


@pytest.mark.parametrize("value", [-3, 0, R(2, 3), 1, 4])
def test_a_gaussian_marginal_with_a_parameter_has_both_of_its_sides(value):
    """x = (b₁ + b₂)/(k + 1) is a Gaussian with the mean 5/(k + 1) and the spread 3/|k + 1|."""
    S = solve("variables: x, y\nk x + y = gaussian(4, 1)\nx - y = gaussian(1, 2)")
    (k,) = S.system.parameters
    expected = sp.exp(-((3 * (value + 1) - 5) ** 2) / sp.Integer(18))
    assert S.marginal("x").membership(3).subs(k, value) == expected
