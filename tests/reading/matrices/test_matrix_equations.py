import pytest
import sympy as sp
from helpers import R
from models import EXAMPLE_2, FUZZY_INVERSE, MATRICES

from exactfls import InputError, Triangular, algebraic, audit, friedman, parse, solve

MARGINALS = {
    "A X = C": [(4, 8, 11, 7), (-1, 2, 6, 7), (3, 10, 14, 7), (-5, -1, 6, 7)],
    "AXB = C": [(4, 8, 11, 7), (-23, -14, -2, 14), (3, 10, 14, 7), (-33, -21, 0, 14)],
    "A X + X B = C": [(5, 10, 14, 13), (-159, -56, 76, 273), (5, 14, 19, 13), (-265, -133, 102, 273)],
}


def solved(equation):
    return solve(equation, matrices={name: rows for name, rows in MATRICES.items() if name in equation})


@pytest.mark.parametrize("equation", MARGINALS)
def test_known_marginals(equation):
    S = solved(equation)
    expected = tuple(Triangular(*corners) / divisor for *corners, divisor in MARGINALS[equation])
    assert S.system.fold(S.marginals()) == (expected[:2], expected[2:])


@pytest.mark.parametrize(
    ("equation", "residual"),
    [
        ("A^T X - 2X B' = C + X", lambda A, B, C, X: A.T * X - 2 * X * B.T - C - X),
        ("X = (A X)ᵀ B/3 - C", lambda A, B, C, X: X - (A * X).T * B / 3 + C),
        ("(A + 2I) X B^-1 + A^2 - C = 0", lambda A, B, C, X: (A + 2 * sp.eye(2)) * X * B.inv() + A**2 - C),
        (r"$C = A^{\top} X + X^T B$", lambda A, B, C, X: C - A.T * X - X.T * B),
    ],
)
def test_the_crisp_solution_solves_the_equation(equation, residual):
    S = solved(equation)
    A, B, C = map(sp.Matrix, (MATRICES["A"], MATRICES["B"], [[2, 1], [4, 0]]))
    assert residual(A, B, C, S.system.fold(S.crisp)) == sp.zeros(2)


def test_both_columns_of_an_inverse_are_solved_with_one_matrix():
    S = solve(FUZZY_INVERSE)
    assert S.cut(0).bounds() == ((R(3, 13), R(3, 5)), (R(-1, 5), 0), (R(-1, 5), R(1, 6)), (R(2, 11), R(2, 5)))
    assert S.evaluate("X11 - X[2][2]").cut(0) == (R(-1, 11), R(1, 3))


@pytest.mark.parametrize(
    "text",
    [
        "A = [3 -1; 1 2]; C = [(1,2,3) (0,1,2); (2,4,5) (-1,0,2)]; A*X == C",
        r"A = \begin{bmatrix}3&-1\\1&2\end{bmatrix}, C = \begin{bmatrix}(1,2,3)&(0,1,2)\\(2,4,5)&(-1,0,2)"
        r"\end{bmatrix}, AX = C",
        r"\begin{bmatrix}3&-1\\1&2\end{bmatrix} \begin{bmatrix}X_{11}&X_{12}\\X_{21}&X_{22}\end{bmatrix} ="
        r"\begin{bmatrix}(1,2,3)&(0,1,2)\\(2,4,5)&(-1,0,2)\end{bmatrix}",
    ],
)
def test_matrices_in_the_text(text):
    assert parse(text) == solved("A X = C").system


def test_a_x_equals_b_means_what_a_and_b_mean():
    expected = parse(EXAMPLE_2)
    for system in (
        parse("A = [3 5; 1 -2]; b = [-2 -1 1; 5 7 8]; A x = b"),
        solve("A x = b", matrices={"A": [[3, 5], [1, -2]], "b": [(-2, -1, 1), (5, 7, 8)]}).system,
    ):
        assert (system.A, system.b) == (expected.A, expected.b)


def test_fuzzy_arithmetic_sees_the_equations_as_written():
    """(1, 2, 3)·(1, 2, 3) = (1, 4, 9) by corners. And 2X − X has three times the width of X."""
    matrices = {"A": [[(1, 2, 3)]], "C": [[(1, 4, 9), (2, 6, 12)]]}
    assert [[(1, 2, 3), (2, 3, 4)]] in algebraic("A X = C", matrices=matrices)
    assert audit(solve("A X = C", matrices=matrices), "X = [(1,2,3) (2,3,4)]").matches == ("algebraic",)
    assert friedman("2X - X = C", matrices={"C": [[(-3, 0, 3)]]}).bounds(0) == ((-1, 1),)


def test_the_entries_of_a_large_matrix_have_different_names():
    S = solve("X = C", matrices={"C": [[12 * i + j for j in range(12)] for i in range(12)]})
    assert (S.evaluate("X[1][11]").crisp, S.evaluate("X[11][1]").crisp) == (10, 120)


@pytest.mark.parametrize(
    ("equation", "words"),
    [
        ("A X = C", "may be a crisp 2 x 3 matrix, or a column"),
        ("C X + X = A", "C is 2 x 3"),
        ("X A X = C C^T", "not linear"),
        ("A X + Y = C", "X, Y are not given"),
        ("A X + 1 = C", "multiply it by I"),
        ("A C = C", "every matrix is given"),
    ],
)
def test_refusals(equation, words):
    with pytest.raises(InputError, match=words):
        solve(equation, matrices={"A": [[3, 5], [1, -2]], "C": [[-2, -1, 1], [5, 7, 8]]})


@pytest.mark.parametrize(
    "code",
    [
        "for k = 1:size(A, 1)",
        "assert(A*x == b)",
        "x(1) = b(1)",
        "r = b - A*x",
        "[L, U] = lu(A)",
        "print(A, sep=s)",
    ],
)
def test_a_line_of_code_is_no_equation(code):
    assert parse(f"A = [3 5; 1 -2]\nb = [-2 -1 1; 5 7 8]\n{code}").b == parse(EXAMPLE_2).b


def test_a_quantity_as_a_factor():
    S = solve("A = [2 0; 0 4]; k A X = I where k = (1, 2, 4)")
    assert S.marginal("X22").cut(0) == (R(1, 16), R(1, 4))
