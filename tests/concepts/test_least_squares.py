import itertools
import json
import pickle
import random

import pytest
import sympy as sp
from helpers import R
from oracle import ROOT

from exactfls import (
    FuzzyLinearSystem,
    InputError,
    SingularMatrixError,
    Triangular,
    audit,
    least_squares,
    load,
    parse,
    save,
    solve,
)
from exactfls.cli import main

A = [[1, 1], [1, 2], [1, 3]]


def about(value):
    return value - R(1, 10), value, value + R(1, 10)


def test_a_line_through_three_points():
    b = list(map(about, (1, 3, 4)))
    assert least_squares(A, b).marginals() == (Triangular(-17, -10, -3) / 30, Triangular(14, 15, 16) / 10)
    assert "least_squares" in repr(solve(A, b))
    with pytest.raises(InputError, match="least_squares"):
        solve(A, b).marginals()


@pytest.mark.parametrize("seed", range(6))
def test_any_shape_and_rank_against_sympys_pseudoinverse(seed):
    rng = random.Random(seed)
    count, rank, width = rng.randint(2, 4), rng.randint(1, 2), rng.randint(2, 3)
    left, right = (
        sp.Matrix(*shape, lambda *_: rng.randint(-3, 3)) for shape in ((count, rank), (rank, width))
    )
    matrix = left * right * (sp.sqrt(2) if seed == 0 else 1)
    b = [about(rng.randint(-5, 5)) for _ in range(count)]
    inverse = matrix.pinv()
    images = [inverse * sp.Matrix(corner) for corner in itertools.product(*(u[::2] for u in b))]
    assert least_squares(matrix, b).cut(0).bounds() == tuple((min(row), max(row)) for row in zip(*images))


def test_fuzzy_coefficients():
    """The slope of a line through 0 is Σab/Σa². It falls with both a, and rises with both b."""
    S = least_squares([[about(1)], [about(2)]], [about(3), about(6)])
    low, high = (
        (a * c + b * d) / (a**2 + b**2)
        for a, b, c, d in ([R(n, 10) for n in corner] for corner in ((11, 21, 29, 59), (9, 19, 31, 61)))
    )
    assert S.cut(0).bounds() == pickle.loads(pickle.dumps(S)).cut(0).bounds() == ((low, high),)
    assert [x.name for x in S.variables] == ["x1"]
    with pytest.raises(SingularMatrixError, match="independent columns"):
        least_squares([[about(1), 1]], [1])


def test_a_complex_system_keeps_its_shape():
    S = least_squares([[1j], [2]], [1, 1j])  # AᴴA = 5 and Aᴴb = i.
    assert S.system.fold(S.crisp) == (sp.I / 5,)


def test_the_audit_names_the_new_concepts_last():
    system = FuzzyLinearSystem([[1, 1], [1, -1], [1, 2]], [(0, 1, 2), (1, 2, 3), (0, 1, 3)])
    assert audit(system, ["(8/7, 11/7, 15/7)", "(-5/7, -5/14, 2/7)"]).matches == ("minimal",)
    assert "least-squares" in audit("x = (0, 1, 2); x = (4, 5, 6)", ["(2, 3, 4)"]).matches
    assert "least-squares" not in audit("x = (0, 1, 2); x = (0, 1, 2)", ["(0, 1, 2)"]).matches


@pytest.mark.parametrize("concept", ["least-squares", "minimal"])
def test_on_the_command_line(concept, tmp_path, capsys):
    (tmp_path / "fit").write_text("x = (0, 1, 2); x = (4, 5, 6)")
    assert main(["solve", str(tmp_path / "fit"), "--concept", concept, "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["cuts"][0]["bounds"] == [["2", "4"]]


FIT = "(1, 2, 3) x + y = 4; 3x - (1, 1, 2) y = (5, 6, 7); x + 2y = 3"


def test_a_saved_fit_is_searched_in_the_same_form(tmp_path):
    """That form has an unknown for each residual, and no product of two entries."""
    fit = least_squares(FIT)
    save(fit.system, tmp_path / "fit.json")
    loaded = load(tmp_path / "fit.json")
    searched = loaded.model.essential
    assert searched.size == 2 + 3 and all(multiple.is_Symbol for multiple in searched.multiples)
    assert solve(loaded).cut(0).bounds() == fit.cut(0).bounds()


def test_the_file_of_a_fit():
    """The slope through (a, 4) and (3, b) is (4a + 3b)/(a² + 9), which is least at a = 3 and b = 5."""
    system = load(ROOT / "tests" / "formats" / "fixtures" / "format-5.json")
    assert system == least_squares("(1, 2, 3) x = 4; 3x = (5, 6, 7)").system
    assert solve(system).cut(0).bounds()[0][0] == R(3, 2)


@pytest.mark.parametrize(
    ("fitted", "words"),
    [
        ([["A1", "4"], ["2", "b2"]], "not the normal equations"),
        ([["A1", "4"]], "not the normal equations"),
        ([], "not the normal equations"),
        ([["A1"], ["3", "b2"]], r"fitted\[0\]: expected an entry"),
        ("A1", "expected a list"),
    ],
)
def test_a_file_whose_fit_gives_other_equations_is_refused(fitted, words):
    document = json.loads((ROOT / "tests" / "formats" / "fixtures" / "format-5.json").read_text())
    with pytest.raises(InputError, match=words):
        parse(json.dumps(document | {"fitted": fitted}))
