"""One engine answers each question, and no work is spent on the other."""

import random
from fractions import Fraction

import pytest
import sympy as sp

from exactfls import LimitError, limits, solve
from exactfls.geometry import RohnPoints
from exactfls.tight_bounds.in_a_box import BranchAndBound


def dominant(size, diagonal, radius):
    rng = random.Random(1)
    middle = [[rng.randint(-9, 9) + diagonal * (i == j) for j in range(size)] for i in range(size)]
    return [[(a - radius, a, a + radius) for a in row] for row in middle], [(-1, 0, 2)] * size


def test_few_signs_in_doubt_go_to_rohns_points(monkeypatch):
    monkeypatch.delattr(BranchAndBound, "step")
    A, b = dominant(13, 200, Fraction(1, 4))
    low, high = solve(A, b).marginal(0).cut(0)
    lowest = sp.Matrix([[entry[0] for entry in row] for row in A])
    assert low < lowest.solve(sp.ones(13, 1))[0] < high


def test_many_signs_in_doubt_go_to_rohns_points_without_a_search(monkeypatch):
    monkeypatch.delattr(BranchAndBound, "step")
    low, high = solve(*dominant(13, 80, 1)).linear_form([0, 0, 1] + [0] * 10).cut(0)
    assert low < 0 < high


def test_a_search_that_reaches_its_limit_is_not_followed_by_another_engine(monkeypatch):
    monkeypatch.delattr(RohnPoints, "extents")
    with limits(work=50_000), pytest.raises(LimitError, match="still in doubt"):
        solve(*dominant(13, 80, 2)).cut(0).bounds()


def test_both_engines_write_a_formula_alike():
    by_entries = solve("(3, 4, 6)x + y = (-2, 1, 3); x - (5, 7, 8)y = 2").marginals()
    by_quantities = solve("p x + y = (-2, 1, 3); x - q y = 2 where p = (3, 4, 6), q = (5, 7, 8)").marginals()
    assert [str(u) for u in by_entries] == [str(u) for u in by_quantities]
