"""Wherever the command line rounds, it prints what the exact answer would give, without finding that."""

import random

import pytest
from hard_matrices import dense

from exactfls import FuzzyLinearSystem, Gaussian, save
from exactfls.cli import main
from exactfls.linalg import RationalSolver

RIGHT_SIDES = {
    "triangles": ([(1, 2, 4), 0, (-3, -1, 0), 5, 7], None),
    "trapezoids": ([(1, 2, 3, 4), 0, (-3, -1, 0), 5, 7], None),
    "gaussians": ([Gaussian(1, 2), Gaussian(3, 1), 0, 5, 7], None),
    "quantities": (["P", "2*P - Q", 0, "Q", 7], {"P": (1, 2, 4), "Q": (0, 1, 3)}),
}


@pytest.fixture
def run(tmp_path, capsys):
    def run(kind, *words):
        b, quantities = RIGHT_SIDES[kind]
        save(FuzzyLinearSystem(dense(random.Random(0), 5), b, quantities=quantities), tmp_path / "a.json")
        assert (
            main(["solve", str(tmp_path / "a.json"), "--alpha", "1/3", "--evaluate", "x1 - x2 + 1", *words])
            == 0
        )
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("kind", RIGHT_SIDES)
@pytest.mark.parametrize("words", ["--format csv", "--format csv --digits 25", "--format json --digits 9"])
def test_the_same_output(kind, words, run, make_costly, monkeypatch):
    expected = run(kind, *words.split())
    make_costly()
    if (kind, words) != ("quantities", "--format json --digits 9"):  # A zonotope's vertices are exact.
        for name in ("solve", "left_solve", "weighted_ends", "scaled_row", "scaled_inverse"):
            monkeypatch.setattr(RationalSolver, name, None)
    assert run(kind, *words.split()) == expected


@pytest.mark.parametrize("kind", RIGHT_SIDES)
def test_the_same_text(kind, run, make_costly, monkeypatch):
    """Only the list of a zonotope's extremes and vertices is left out."""
    expected = run(kind, "--digits", "8").split("Cut at level 1/3: where")[0]
    make_costly()
    for name in ("solve", "left_solve", "weighted_ends", "scaled_row", "scaled_inverse"):
        monkeypatch.setattr(RationalSolver, name, None)
    assert run(kind).split("Crisp solution")[1] == expected.split("Crisp solution")[1]
