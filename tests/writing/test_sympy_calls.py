"""Whatever holds formulas behaves as SymPy's users expect."""

import pickle

import pytest
import sympy as sp
from sympy import Rational as R

from exactfls import FLSError, InputError, LimitError, Parametric, Triangular, alpha, friedman, plot, solve

S = solve("3x + 5y = (-2, -1, 1); x - 2y = (5, 7, 8)")
C = S.cut(alpha)
EMBEDDING = friedman("x1 - x2 = (r, 2 - r); x1 + 3x2 = (4 + r, 7 - 2r)")
CORNERS = [(R(x, 11), R(y, 11)) for x, y in [(36, -26), (27, -14), (42, -23), (21, -17)]]
BOUNDS = ((R(21, 11), R(42, 11)), (R(-26, 11), R(-14, 11)))
AT_ZERO = {
    "vertices": (C.vertices(), CORNERS),
    "vertex": (C.vertices()[0], CORNERS[0]),
    "bounds": (C.bounds(), BOUNDS),
    "marginal": (S.marginal(0), BOUNDS[0]),
    "marginals": (S.marginals(), BOUNDS),
    "embedding": (EMBEDDING, ((R(11, 8), R(23, 8)), (R(7, 8), R(11, 8)))),
}
k, t = sp.symbols("k t")


@pytest.mark.parametrize("name", AT_ZERO)
def test_subs_and_lambdify_give_the_values_at_a_level(name):
    value, expected = AT_ZERO[name]
    assert value.free_symbols == {alpha}
    assert value.subs(alpha, 0) == value.subs({alpha: 0}) == value.subs([(alpha, 0)]) == expected
    numbers = sp.flatten(sp.lambdify(alpha, value, "math")(0))
    assert numbers == pytest.approx([float(x) for x in sp.flatten(expected)])


@pytest.mark.parametrize("name", AT_ZERO)
@pytest.mark.parametrize("function", ["expand", "factor", "simplify"])
def test_sympys_functions_work_entry_by_entry(name, function):
    value, change = AT_ZERO[name][0], getattr(sp, function)
    expected = [change(x) for x in sp.flatten(sp.sympify(value))]
    assert sp.flatten(change(value)) == sp.flatten(getattr(value, function)()) == expected


def test_the_derivative_of_the_bounds():
    slopes = ((R(12, 11), R(-9, 11)), (R(4, 11), R(-8, 11)))
    assert C.bounds().diff(alpha) == sp.diff(C.bounds(), alpha) == S.marginals().diff("alpha") == slopes
    assert sp.diff(C.vertices(), alpha)[0] == (R(-3, 11), R(4, 11))


def test_values_for_parameters():
    assert solve([[k]], [(1, 2, 3)]).cut(t).subs({k: 2, t: 0.5}).bounds() == ((R(3, 4), R(5, 4)),)
    assert friedman([[k]], [(1, 2, 3)]).subs(k, 2) == friedman([[2]], [(1, 2, 3)])
    assert solve([[k]], [(1, 2, 3)]).subs(k, 2).marginal(0) == Triangular("1/2", 1, "3/2")
    assert S.table(alpha).subs(alpha, 0.4) == S.table("2/5")


def test_vertices_stay_lazy():
    vertices = solve(sp.eye(70), [(0, 1, 2)] * 70).cut(alpha).vertices()
    assert vertices.free_symbols == {alpha}
    assert vertices.diff(alpha)[-1] == (1,) * 70
    assert vertices.subs(alpha, "1/2")[-2] == (R(3, 2),) * 70
    with pytest.raises(LimitError):
        sp.factor(vertices)


def test_changed_vertices_are_a_value():
    assert pickle.loads(pickle.dumps(C.vertices().subs(alpha, 0))) == CORNERS
    assert sp.Matrix(C.vertices().subs(alpha, 0)) == sp.Matrix(CORNERS)


@pytest.mark.parametrize("values", [{alpha: 2}, {alpha: "print(1)"}, 5])
def test_bad_values_are_refused(values):
    with pytest.raises(InputError):
        C.vertices().subs(values)


def test_an_equation_with_a_fuzzy_number_is_not_lost():
    with pytest.raises(InputError, match="cannot hold a fuzzy number"):
        sp.Eq(k + 1, Triangular(1, 2, 3))


fL, fR, gL, gR = (sp.Function(name)(alpha) for name in ("fL", "fR", "gL", "gR"))


def with_unnamed_sides():
    return solve(
        [[3, 5], [1, -2]], [Parametric(*sides, assume_monotone=True) for sides in ((fL, fR), (gL, gR))]
    )


def test_sides_may_be_unnamed_functions():
    found = with_unnamed_sides()
    assert found.marginal(1).cut(alpha).expand() == (fL / 11 - 3 * gR / 11, fR / 11 - 3 * gL / 11)
    sides = {fL: alpha - 2, fR: 1 - 2 * alpha, gL: 5 + 2 * alpha, gR: 8 - alpha}
    assert found.cut(alpha).vertices().subs(sides).subs(alpha, 0) == CORNERS
    assert "fL(alpha)" in str(found.steps())
    with pytest.raises(FLSError, match="assume_monotone"):
        Parametric(fL, fR)


@pytest.mark.parametrize(
    "ask",
    [
        lambda S: S.possibility([1, 2]),
        lambda S: S.marginal(0).expected_value(),
        lambda S: S.marginal(0).centroid(),
        lambda S: S.table(0).to_csv(),
        lambda S: pytest.importorskip("matplotlib") and plot(S),
    ],
)
def test_what_needs_their_values_says_so(ask):
    with pytest.raises(FLSError, match="unnamed function"):
        ask(with_unnamed_sides())


def test_the_membership_of_a_quadratic_quotient():
    assert Parametric((1 + alpha**2) / (4 - alpha**2), 2).membership(t).has(sp.sqrt((4 * t - 1) / (t + 1)))


@pytest.mark.parametrize(
    "side",
    [
        (1 + alpha + alpha**2) / (4 - alpha**2),
        (3 * alpha + alpha**2) / (2 + alpha**2),
        (alpha**2 - 4) / (alpha**2 + 1),
    ],
)
def test_each_such_formula_undoes_its_side(side):
    formula = Parametric(side, 2).membership(t)
    assert "ImplicitRoot" not in str(formula)
    for level in (R(1, 5), R(1, 2), R(2, 3), R(9, 10)):  # At 2/3 the second equation is linear.
        assert sp.simplify(formula.subs(t, side.subs(alpha, level))) == level
