"""One rule says whether a row of numbers is a fuzzy number, in every form of equation."""

import pytest

from exactfls import InputError, InputWarning, Triangular, solve

# Each has the crisp solution x = 2b.
FORMS = ["A x = b", "x = A x + b", "B x = A x + b", "A x - b = 0", "(I - A) x = b", "A x = B b", "2b = x"]


def given(equation, **changed):
    matrices = {"A": [[0.5]], "B": [[1]], "b": [(1, 2, 3)]} | changed
    return {name: matrix for name, matrix in matrices.items() if name in equation}


@pytest.mark.parametrize("equation", FORMS)
@pytest.mark.parametrize("b", [[(1, 2, 3)], [[1, 2, 3]], "[1 2 3]", "[(1, 2, 3)]"])
def test_a_small_letter_is_a_column(equation, b):
    assert solve(equation, matrices=given(equation, b=b)).marginals() == (Triangular(2, 4, 6),)


@pytest.mark.parametrize("equation", FORMS)
def test_a_capital_is_refused_if_nothing_is_fuzzy(equation):
    equation = equation.replace("b", "C").replace("x", "X")
    with pytest.raises(InputError, match="C may be a crisp 1 x 3 matrix, or a column"):
        solve(equation, matrices=given(equation, C=[[1, 2, 3]]))


def test_beside_a_fuzzy_matrix():
    A = [[(0.25, 0.5, 0.75)]]
    assert solve("(I - A) x = b", matrices={"A": A, "b": [(3, 4, 5)]}).cut(0).bounds() == ((4, 20),)
    assert solve("(I - A) X = C", matrices={"A": A, "C": [[3, 4, 5]]}).crisp == (6, 8, 10)
    with pytest.warns(InputWarning, match="C is read as a crisp 1 x 3 matrix"):
        solve("(I - A) X = C", matrices={"A": A, "C": [(3, 4, 5)]})


def test_two_columns_and_a_small_matrix():
    S = solve(
        "a x + c = d",
        matrices={"a": [[1, 2], [0, 1]], "c": [(0, 1, 2), (0, 0, 0)], "d": [(4, 5, 6), (1, 1, 1)]},
    )
    assert S.marginals() == (Triangular(0, 2, 4), Triangular(1, 1, 1))


def test_corners_out_of_order_do_not_pass_in_silence():
    with pytest.warns(InputWarning, match="b is read as a matrix"):
        solve("x = A x + b", matrices={"A": [[0.5]], "b": [(3, 2, 1)]})


@pytest.mark.parametrize("gap", ["", " "])
def test_spaces_round_the_sign_do_not_matter(gap):
    text = "A=[3]; B=[1]; y=[(1,2,3)]; ".replace("=", f"{gap}={gap}") + "A x = B x + y"
    assert solve(text).marginals() == (Triangular(0.5, 1, 1.5),)
