"""Tables and steps in the shape that papers print."""

import pytest
import sympy as sp
from sympy import Rational as R

from exactfls import InputError, dehghan, friedman, minimal, solve, verify
from exactfls.cli import main

EXAMPLE = "3x + 5y = (-2, -1, 1); x - 2y = (5, 7, 8)"
FRIEDMAN = "x1 - x2 = (r, 2 - r); x1 + 3x2 = (4 + r, 7 - 2r)"
DEHGHAN = """(6,1,4)_LR x + (5,2,2)_LR y + (3,2,1)_LR z = (58,30,60)_LR
(12,8,20)_LR x + (14,12,15)_LR y + (8,8,10)_LR z = (142,139,257)_LR
(24,10,34)_LR x + (32,30,30)_LR y + (20,19,24)_LR z = (316,297,514)_LR"""
S = solve(EXAMPLE)
WIDE = """level,x_lower,x_upper,y_lower,y_upper
0,1.9091,3.8182,-2.3636,-1.2727
0.4,2.3455,3.4909,-2.2182,-1.5636
1,3.0000,3.0000,-2.0000,-2.0000
"""


def test_a_wide_table_with_four_decimals_in_each_format():
    table = round(S.table([0, 0.4, 1]).wide(), 4)
    assert table == round(S.table([0, "2/5", 1]), 4).wide()
    assert table.to_csv() == WIDE
    assert [line.split() for line in str(table).splitlines()] == [line.split(",") for line in WIDE.split()]
    assert len(set(map(len, str(table).splitlines()))) == 1
    assert "1 & 3.0000 & 3.0000 & -2.0000 & -2.0000" in sp.latex(table)
    assert verify(S, bounds=table, printed=True).ok


def test_a_wide_frame():
    pytest.importorskip("pandas")
    frame = S.table([0, 1]).wide().to_pandas(exact=True)
    assert list(frame["x_upper"]) == [R(42, 11), 3]


def test_levels_stay_as_they_were_given():
    assert [str(S.table(level).evalf(5)).split()[5] for level in ("1/10", 0.1)] == ["1/10", "0.1"]
    assert S.table("1/3").evalf(2).rows[0][1] == R(1, 3)


def test_a_name_in_a_heading_stays_text():
    assert solve([[1]], [1], variables=["=a"]).table(0).wide().to_csv().startswith("level,'=a_lower,")


def test_marginals_are_a_tuple_with_names():
    marginals = S.marginals()
    assert isinstance(marginals, tuple) and marginals == (S.marginal(0), S.marginal(1))
    expected = "(x: Triangular(1.91, 3.00, 3.82), y: Triangular(-2.36, -2.00, -1.27))"
    assert str(round(marginals, 2)) == f"{marginals:.2f}" == expected
    assert "y: Enclosure(within [-2.37, -1.27]" in str(round(S.cut(0).enclosures(), 2))


def test_closed_intervals_have_square_brackets():
    assert sp.latex(S.cut(0).bounds()).count(r"\left[") == 2
    assert r"\left[0,\; \infty\right)" in sp.latex(solve("x >= 0").cut(0).bounds())


def test_folded_marginals_are_a_matrix():
    found = solve("A X = B; A = [1 0; 0 1]; B = [(1,2,3) (0,1,2); (1,2,4) 3]")
    assert sp.latex(found.system.fold(found.marginals())).startswith(r"\left[\begin{array}{cc}")


def test_friedmans_matrix_and_steps():
    answer = friedman(FRIEDMAN)
    assert answer.matrix == sp.Matrix([[1, 0, 0, 1], [1, 3, 0, 0], [0, 1, 1, 0], [0, 0, 1, 3]])
    assert "S^-1 = [ 9/8  -1/8   3/8  -3/8]" in str(answer.steps())
    assert answer.table(0).wide().rows == ((0, R(11, 8), R(23, 8), R(7, 8), R(11, 8)),)


def test_dehghans_steps():
    answer = dehghan(DEHGHAN)
    assert "g - M x = (10, 23, 50)" in str(answer.steps())
    x, y, z = zip(*answer.triples)
    assert list(answer.matrix * sp.Matrix([*x, *y, *z])) == [58, 142, 316, 30, 139, 297, 60, 257, 514]


def test_a_component_that_is_no_fuzzy_number_is_named():
    assert "y is not a fuzzy number" in repr(friedman("8x + 2y = (9, 22, 39); 2x + 8y = (27, 28, 29)"))


def test_the_minimal_solution_is_the_pseudoinverse_of_s():
    answer = minimal([[1, -2, 3], [2, 1, 0]], [(0, 1, 2), (1, 3, 4)])
    ends = answer.matrix.pinv() * sp.Matrix([0, 1, -2, -4])
    assert answer.bounds(0) == tuple(zip(ends[:3, 0], -ends[3:, 0]))


@pytest.fixture
def run(tmp_path, capsys):
    def output(system, *options):
        (tmp_path / "system.txt").write_text(system)
        status = main(["solve", str(tmp_path / "system.txt"), *options])
        printed = capsys.readouterr()
        return printed.err if status else printed.out

    return output


def test_lists_and_ranges_of_levels(run):
    lines = run(EXAMPLE, "--alpha", "0:0.1:1", "--wide", "--format", "csv", "--digits", "5").split()
    assert [line.split(",")[0] for line in lines[1:]] == ["0", *(f"0.{k}" for k in range(1, 10)), "1"]
    assert lines[5] == WIDE.split()[2]
    assert run(EXAMPLE, "--alpha", "0,1/2") == run(EXAMPLE, "--alpha", "0", "--alpha", "1/2")


@pytest.mark.parametrize("levels", ["0:1", "0:0:1", "1:0.1:0", "0:1:0.1", "0,5", "0:1e-9:1"])
def test_bad_ranges_are_refused(run, levels):
    assert run(EXAMPLE, "--alpha", levels).startswith("exactfls: error: --alpha")


@pytest.mark.parametrize("concept", ["friedman", "weak", "minimal", "dehghan"])
@pytest.mark.parametrize("form", ["text", "latex", "json"])
def test_steps_go_with_a_concept(run, concept, form):
    system = DEHGHAN if concept == "dehghan" else FRIEDMAN
    assert "Step 2." in run(system, "--concept", concept, "--steps", "--format", form)


def test_no_advice_that_would_fail(run):
    assert "--alpha alpha" not in run(DEHGHAN)


def test_like_terms_are_collected():
    for relation in solve(DEHGHAN).cut(sp.Symbol("h")).inequalities():
        terms = sp.Add.make_args(relation.lhs - relation.rhs)
        assert sum(sp.Symbol("x") in sp.Mul.make_args(term) for term in terms) == 1


def test_round_takes_a_count_of_decimals():
    with pytest.raises(InputError, match="number of decimals"):
        round(S.table(), -1)
