"""Senses in tables, frames and scripts become inequalities. An objective never becomes an equation."""

import json
import random

import pytest

from exactfls import FuzzyLinearSystem, InputError, InputWarning, load, parse, solve
from exactfls.cli import main

CORNERS = [(0, 0), (0, 6), (2, 5), ("11/3", 0)]


def mixed(names="x y"):
    x, y = names.split()
    return parse(f"{x} + 2{y} <= (8, 8, 12); 3{x} + {y} >= 2; {x} - {y} = 1")


@pytest.mark.parametrize(
    "text",
    [
        'x,y,sense,b\n1,2,<=,"(8,8,12)"\n3,1,>=,2\n1,-1,=,1',
        "x,y,,b\n1,2,≤,(8,8,12)\n3,1,≥,2\n1,-1,=,1",
        "sense,x,y,b\n<=,1,2,(8,8,12)\n>=,3,1,2\n==,1,-1,1",
        "x,y,b,sense\n1,2,(8,8,12),le\n3,1,2,ge\n1,-1,1,eq",
        "x,y,type,b\n1,2,L,(8,8,12)\n3,1,G,2\n1,-1,E,1",
        "type,name,x,y,rhs\nL,wood,1,2,(8,8,12)\nG,glue,3,1,2\nE,mix,1,-1,1",
        'x,y,b\n1,2,"<= (8,8,12)"\n3,1,>=2\n1,-1,1',
        "x;y;relation;lower;peak;upper\n1;2;<=;8;8;12\n3;1;>=;2;2;2\n1;-1;'=;1;1;1",
        "A plan\n\nresource,x,y,,available,note\nwood,1,2,<=,(8,8,12),oak\nglue,3,1,>=,2,\nmix,1,-1,=,1,",
        "x,y,sense,limit\nkg,kg,,kg\n1,2,<=,(8,8,12)\n3,1,>=,2\n1,-1,=,1",
        "x y sense b\n1 2 <= (8,8,12)\n3 1 >= 2\n1 -1 = 1",
        "| x | y | sense | b |\n|---|---|---|---|\n| 1 | 2 | <= | (8,8,12) |\n"
        "| 3 | 1 | >= | 2 |\n| 1 | -1 | = | 1 |",
        "x,y,sense,b\nkg,kg,,kg\n1,2,at most,(8,8,12)\n3,1,at least,2\n1,-1,equal,1",
    ],
)
def test_a_table_with_senses(text):
    assert parse(text) == mixed()


@pytest.mark.parametrize(
    "text",
    [
        "1,2,<=,(8,8,12)\n3,1,>=,2\n1,-1,=,1",
        "1\t2\t<=\t8\t8\t12\n3\t1\t>=\t2\t2\t2\n1\t-1\t=\t1\t1\t1",
        "1 2 <= (8,8,12)\n3 1 >= 2\n1 -1 = 1",
        "wood,1,2,L,(8,8,12)\nglue,3,1,G,2\nmix,1,-1,E,1",
        "<=,1,2,(8,8,12)\n>=,3,1,2\n=,1,-1,1",
        "1;2;<= (8,8,12)\n3;1;>= 2\n1;-1;= 1",
        "A_ub = [[1, 2]]; b_ub = [(8, 8, 12)]\nA_lb = [[3, 1]]; b_lb = [2]\nA_eq = [[1, -1]]; b_eq = [1]",
    ],
)
def test_without_a_header(text):
    assert parse(text) == mixed("x1 x2")


def test_letters_under_an_unknown_stay_parameters():
    with pytest.warns(InputWarning, match="symbolic parameter"):
        assert not parse("x,y,b\n1,L,2\n3,G,4").has_inequalities


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,y,sense,b\n1,2,<,8", "line 2, cell 3 .sense.: a strict"),
        ("x,y,sense,limit\nNaN,2,<=,8\n3,1,<=,9", "line 2, cell 1 .x."),
        ("x,y,b\n1,2,> 8", "strict"),
        ("x,y,sense,b\n1,2,<=,8\n3,1,,9", "line 3, cell 3 .sense.: the sense is empty"),
        ("x,y,type,b\n1,2,L,8\n3,1,Q,9", "'Q' is not a sense"),
        ("x,y,sense,b\n1,2,<=,>= 8", "not that of the column"),
        ("lo,,x,,b\n0,<=,1,<=,8", "both hold senses"),
        ("A_ub = [[1, 2]]; b_ub = [8]; A_eq = [[1, 1]]", "add b_eq"),
        ("A = [1 2; 3 1]; b = [8; 9]; A x < b", "strict"),
        ("A <- matrix(c(1, 3, 2), nrow = 2)\nb <- c(8, 9)", "3 entries do not fill"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(InputError, match=words):
        parse(text)


def test_a_limit_on_the_left_of_its_sense_gets_a_warning():
    with pytest.warns(InputWarning, match="stands on its left"):
        assert parse("b,sense,x,y\n8,<=,1,2") == parse("x + 2y <= 8")


def test_senses_beside_a_matrix_alone_or_a_right_side_alone(tmp_path):
    (tmp_path / "A.csv").write_text("x,y,sense\n1,2,<=\n3,1,>=\n1,-1,=")
    assert load(tmp_path / "A.csv", rhs=[(8, 8, 12), 2, 1]) == mixed()
    (tmp_path / "A.csv").write_text("x,y\n1,2\n3,1\n1,-1")
    (tmp_path / "b.csv").write_text("sense,b\n<=,(8,8,12)\n>=,2\n=,1")
    assert load(tmp_path / "A.csv", rhs=tmp_path / "b.csv") == mixed()


def test_senses_from_python():
    A, limits = [[1, 2], [3, 1], [1, -1]], [(8, 8, 12), 2, 1]
    assert FuzzyLinearSystem(A, ["<= (8, 8, 12)", ">= 2", 1], variables="x y") == mixed()
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame(A, columns=["x", "y"]).assign(sense=["<=", ">=", "="], b=limits)
    assert solve(frame[["x", "y"]], frame[["sense", "b"]]).system == mixed()
    with pytest.raises(InputError, match="move it into b"):
        solve(frame[["x", "y", "sense"]], frame["b"])
    with pytest.raises(InputError, match="linear program"):
        solve(frame[["x", "y"]].set_axis(["max", "r1", "r2"]), limits)


@pytest.mark.parametrize(
    "text",
    [
        "A = [1 2; 3 1]; b = [8 8 12; 9 9 11]; A x <= b; x >= 0",
        "A = [1 2; 3 1]; b = [(8, 8, 12), (9, 9, 11)]\nb >= A*x\n0 <= x",
        "A = [1 2; 3 1]; b = [8 8 12; 9 9 11]; l = [0; 0]; A x <= b; -x <= l",
        r"A = \begin{pmatrix}1&2\\3&1\end{pmatrix}, b = \begin{pmatrix}(8,8,12)\\(9,9,11)\end{pmatrix}, "
        r"Ax \le b, x \ge 0",
        r"\begin{pmatrix}1&2\\3&1\end{pmatrix}\begin{pmatrix}x\\y\end{pmatrix} \le "
        r"\begin{pmatrix}(8,8,12)\\(9,9,11)\end{pmatrix}, x \ge 0, y \ge 0",
        "A_ub = np.array([[1, 2], [3, 1], [-1, 0], [0, -1]])\nb_ub = [(8, 8, 12), (9, 9, 11), 0, 0]",
    ],
)
def test_inequalities_in_matrices(text):
    assert str(list(solve(text).cut(0).vertices())) == "[(0, 0), (0, 6), (2, 5), (11/3, 0)]"


def test_an_equation_beside_inequalities():
    S = solve("A x = b; 0 <= x <= 3", matrices={"A": [[1, 1]], "b": [(4, 5, 6)]})
    assert S.cut(0).bounds() == ((1, 3), (1, 3))
    assert S.cut(1).bounds() == ((2, 3), (2, 3))


def test_matlab_has_inequalities_beside_aeq():
    with pytest.warns(InputWarning, match="A x <= b"):
        assert parse("A = [1 2]; b = [8]; Aeq = [1 -1]; beq = [1]") == parse("x1 + 2x2 <= 8; x1 - x2 = 1")


@pytest.mark.parametrize(
    "matrix",
    [
        "matrix(c(1, 3, 2, 1), nrow = 2)",
        "matrix(c(1, 2, 3, 1), ncol = 2, byrow = TRUE)",
        "matrix(c(1, 3, 2, 1), 2, 2)",
        "rbind(c(1, 2),\n c(3, 1))",
        "cbind(c(1, 3), c(2, 1))",
    ],
)
def test_r_fills_by_columns(matrix):
    assert parse(f"A <- {matrix}\nb <- c(8, 9)\nx <- solve(A, b)") == parse("x1 + 2x2 = 8; 3x1 + x2 = 9")


@pytest.mark.parametrize(
    "text",
    [
        "f = [-2 -3]; A = [1 2; 3 1]; b = [8; 9]; x = linprog(f, A, b)",
        "res = scipy.optimize.linprog([-2, -3], A_ub=[[1, 2], [3, 1]], b_ub=[8, 9])",
        "row,x,y,b\nmax,2,3,0\nr1,1,2,8",
        "row,x,y,sense,b\nMax z,2,3,,\nr1,1,2,<=,8",
        "row,x,y,sense,b\nprofit,2,3,,\nr1,1,2,<=,8",
        "x,y,type,b\n2,3,N,0\n1,2,L,8",
        "x,y,sense,b\n2,3,max,\n1,2,<=,8",
        "objective,2,3,0\nrow,x,y,b\nr1,1,2,8",
        "max 2x + 3y\nx + 2y <= 8",
        "maximize x\nsubject to\nx + 2y <= 8",
        "Min z = 2x + 3y\nx + 2y >= 8",
        "max: 2x + 3y; x + 2y <= 8; x >= 0",
        "z = 2x + 3y -> max\nx + 2y <= 8",
        "Maximize\n x\nSubject To\n x + 2y <= 8",
        r"\begin{aligned}\max\ & 2x + 3y \\ & x + 2y \le 8\end{aligned}",
        "max 2x + 3y\n```\nx + 2y <= 8\n```",
    ],
)
def test_an_objective_is_called_so(text):
    with pytest.raises(InputError, match="objective of a linear program"):
        solve(text)


@pytest.mark.parametrize(
    "text",
    [
        "Maximum flow\nx + y = 3; x - y = 1",
        "type,x,y,b\nE,1,2,3\nF,3,4,5",
        "Minimize the waste\nx + y = 3; x - y = 1",
        "max + min = 3; max - min = 1",
        "row,x,y,sense,b\nmax,1,1,<=,3\nmin,1,1,>=,1",
        "min,mode,max,x,y\n1,2,3,1,1\n1,2,3,1,-1",
    ],
)
def test_other_uses_of_these_words(text):
    assert parse(text).shape == (2, 2)


def test_a_plan_from_a_spreadsheet_runs_through_the_command(tmp_path, capsys):
    rows = ["Plan for March;;;;", ";;;;", "resource;x;y;sense;b", 'wood;1;2;<=;"(8; 8; 12)"']
    rows += ['labour;3;1;<=;"(9; 9; 11)"', "chairs;1;0;>=;0", "tables;0;1;>=;0"]
    (tmp_path / "plan.csv").write_bytes("\r\n".join(rows).encode("utf-8-sig"))
    assert main(["solve", str(tmp_path / "plan.csv"), "--alpha", "0", "--format", "json"]) == 0
    output, errors = capsys.readouterr()
    assert json.loads(output)["cuts"][0]["vertices"] == [list(map(str, corner)) for corner in CORNERS]
    assert not errors


def test_plain_cells_mean_what_the_grammar_makes_of_them():
    """A space in front of the last bracket sends a cell through the grammar."""
    rng = random.Random(0)
    for _ in range(100):
        a, b, c = sorted(rng.choice([rng.randint(-200, 900), rng.randint(0, 999) / 8, 0]) for _ in range(3))
        for cell in (
            f"({a},{b},{c})",
            f"[-oo, {a} - {abs(b)}r]",
            f"[{a} + {abs(b)}*alpha, oo]",
            f"[{c}, inf]",
        ):
            quick, slow = (FuzzyLinearSystem([[1]], [text]) for text in (cell, f"{cell[:-1]} {cell[-1]}"))
            assert (quick, str(quick), repr(quick.b)) == (slow, str(slow), repr(slow.b))


def test_a_soft_limit_is_no_negative_number():
    assert parse("x,sense,b\n1,<=,(100,100,120)") == parse("x <= (100, 100, 120)")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x,y,b (≤)\n1,2,8", "the sign in its heading"),
        ("sector,x,y,b\nL,1,2,3\nG,3,4,5", "if it holds senses"),
    ],
)
def test_a_sense_that_is_not_read_is_named(text, words):
    with pytest.warns(InputWarning, match=words):
        assert not parse(text).has_inequalities
