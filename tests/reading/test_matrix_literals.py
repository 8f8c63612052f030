"""Matrices and intervals as MATLAB, Julia, Python and LaTeX write them."""

import pytest

from exactfls import FuzzyLinearSystem, InputError, parse

STAR = FuzzyLinearSystem([[(2, 4), (-2, 1)], [(-1, 2), (2, 4)]], [(-2, 2), (-2, 2)])
PAIR = FuzzyLinearSystem([[2, 3], [1, -1]], [(1, 2, 3), (0, 1, 2)])


@pytest.mark.parametrize(
    "text",
    [
        r"\left[\begin{array}{cc|c} 2 & 3 & (1,2,3) \\ 1 & -1 & (0,1,2) \end{array}\right]",
        r"[A|b] = \left(\begin{array}{@{}*{2}{r}|rrr@{}} 2&3&1&2&3 \\ 1&-1&0&1&2 \end{array}\right)",
        r"\begin{bmatrix}[cc|c] 2 & 3 & (1,2,3) \\ 1 & -1 & (0,1,2) \end{bmatrix}",
        r"\begin{pmatrix} 2 & 3 & \mid & (1,2,3) \\ 1 & -1 & | & (0,1,2) \end{pmatrix}",
        "[2 3 | (1,2,3); 1 -1 | (0,1,2)]",
        "2*x1 + 3*x2 = Triangular(1, 2, 3); x1 - x2 = Triangular(0, 1, 2)",
        "triples: spreads\n2*x1 + 3*x2 = Triangular(1, 2, 3); x1 - x2 = (1, 1, 1)",
        "A = [2 3; 1 -1]; b = [Triangular(1, 2, 3), Trapezoidal(0, 1, 1, 2)]",
        "x1,x2,b\n2,3,Triangular(1, 2, 3)\n1,-1,Triangular(0, 1, 2)",
        r"2x_1 + 3x_2 = \text{Triangular}(1, 2, 3) \\ x_1 - x_2 = \mathrm{Triangular}(0, 1, 2)",
    ],
)
def test_augmented_matrices_and_our_own_names(text):
    assert parse(text) == PAIR


@pytest.mark.parametrize(
    "text",
    [
        "A = [2..4 -2..1; -1..2 2..4]\nb = [-2..2, -2..2]",
        "julia> A = [2.0..4.0 (-2 .. 1); -1.. 2 interval(2, 4)]; b = [-2..2; -4//2..2]",
        "A = [infsup(2,4) infsup(-2,1); midrad(0.5,1.5) midrad(3,1)]; b = [infsup(-2,2); midrad(0,2)]",
        "A = infsup([2 -2; -1 2], [4 1; 2 4])\nb = midrad([0; 0], 2)",
        "(2..4) x1 + (-2..1) x2 = -2..2; infsup(-1, 2)*x1 + midrad(3, 1) x2 = (-2..2)",
        "x1,x2,b\n2..4,-2..1,-2..2\n-1..2,2..4,-2..2",
    ],
)
def test_intervals_of_other_programs(text):
    assert parse(text) == STAR


def test_a_negative_upper_end_and_one_that_is_too_low():
    assert parse("A = [-6.. -4 1; 0 1]\nb = [1, 1]").A[0, 0].support == (-6, -4)
    with pytest.raises(InputError, match="lower one first"):
        parse("x = 4..2")


@pytest.mark.parametrize(
    "text",
    [
        "A = np.array([[2,3],[1,-1]]) / 10\nb = np.array([[1,2,3],[0,1,2]])",
        "A = eye(2) - [0.2 0.3; 0.1 0.1]\nb = [1 2 3; 0 1 2]",
        "C = [0.2 0.3; 0.1 0.1]; A = eye(2) - C; b = [1 2 3; 0 1 2]",
        "A = np.eye(2); b = np.array([[1,2,3],[0,1,2]])",
        "A = 2 * [1 2; 3 4]; b = [1, 2]",
    ],
)
def test_a_computed_matrix_is_named(text):
    with pytest.raises(InputError, match="A is computed here, and no code is run"):
        parse(text)
