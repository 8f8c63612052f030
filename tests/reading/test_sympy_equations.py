import pytest
import sympy as sp
from helpers import R
from models import EXAMPLE_2

from exactfls import InputError, Triangular, friedman, parse, solve

x, y, p, q, t = sp.symbols("x y p q t")
B = [(-2, -1, 1), (5, 7, 8)]
A = sp.Matrix([[3, 5], [1, -2]])


@pytest.mark.parametrize(
    "equations",
    [
        [sp.Eq(5 * y + 3 * x, p), sp.Eq(x, 2 * y + q)],
        [3 * x + 5 * y - p, x - 2.0 * y - q],
        sp.Eq(A * sp.Matrix([x, y]), sp.Matrix([p, q])),
        A * sp.Matrix([x, y]) - sp.Matrix([p, q]),
        sp.Eq(A * sp.MatrixSymbol("X", 2, 1), sp.Matrix([p, q])),
    ],
)
def test_with_quantities(equations):
    assert solve(equations, quantities=dict(zip((p, q), B))).marginals() == solve(EXAMPLE_2).marginals()


def test_left_sides_with_a_b():
    assert friedman([3 * x + 5 * y, x - 2 * y], B).system == parse(EXAMPLE_2)
    assert sp.Matrix([[1, p], [0, 1]]) == solve([y + p * x, x], B, variables=[y, x]).system.A


def test_floats_are_read_before_they_are_subtracted():
    assert solve(sp.Eq(x + 0.1, 0.3)).crisp == (R(1, 5),)


def test_applied_functions():
    v = sp.Function("v")(t)
    S = solve(sp.Eq(2 * v, p), variables=[v], quantities={p: (2, 4, 6)})
    assert S.marginal(v) == S.evaluate(v + 1) - 1 == Triangular(1, 2, 3)


@pytest.mark.parametrize(
    ("equations", "words"),
    [
        ([x - 1, sp.Eq(x * y, 1)], r"equation 2, x\*y = 1, is not linear"),
        ([x - 1, sp.Ne(y, 1)], "not an equation"),
    ],
)
def test_refusals(equations, words):
    with pytest.raises(InputError, match=words):
        solve(equations)


def test_wrappers():
    class ByProtocol:
        def _sympy_(self):
            return sp.sqrt(2)

    class ByAttribute:
        sympy = R(1, 3)

    assert solve([[ByProtocol()]], [ByAttribute()]).crisp == (sp.sqrt(2) / 6,)
