import itertools
import pickle
import random

import pytest
import sympy as sp
from helpers import R
from published import STRONG

from exactfls import InputError, alpha, solve


def test_the_tolerable_octagon():
    tolerable = solve("[2, 4]x + [-2, 1]y = [-2, 2]; [-1, 2]x + [2, 4]y = [-2, 2]").cut(0).tolerable()
    half = [(R(1, 2), 0), (0, R(1, 2)), (R(3, 7), R(2, 7)), (R(2, 7), R(-3, 7))]
    assert set(tolerable.vertices()) == {sp.Tuple(s * x, s * y) for x, y in half for s in (1, -1)}
    assert set(tolerable.project(0, 1)) == set(tolerable.vertices())
    assert (tolerable.is_empty, tolerable.volume) == (False, R(5, 7))
    assert tolerable.bounds() == ((R(-1, 2), R(1, 2)),) * 2
    assert pickle.loads(pickle.dumps(tolerable)) == tolerable


def test_an_empty_tolerable_set_and_that_of_a_crisp_matrix():
    S = solve("(3, 4, 5)x + (0, 1, 2)y = (4, 6, 8); (-2, -1, 0)x + (2, 3, 4)y = (-1, 1, 3)")
    empty = S.cut(0).tolerable()
    assert (empty.is_empty, empty.volume, len(empty.vertices()), S.crisp in empty) == (True, 0, 0, False)
    assert "empty" in repr(empty)
    with pytest.raises(InputError, match="empty"):
        empty.bounds()
    with pytest.raises(InputError, match="number for the level"):
        S.cut(alpha).tolerable()
    assert solve(STRONG).cut(0).tolerable() == solve(STRONG).cut(0)


@pytest.mark.parametrize("seed", range(8))
def test_a_tolerable_point_solves_every_corner_matrix(seed):
    rng = random.Random(seed)
    A = [[sorted(rng.sample(range(-4, 5), 2)) for _ in range(3)] for _ in range(3)]
    b = [(-rng.randint(2, 9), rng.randint(2, 9)) for _ in A]
    tolerable = solve(A, b).cut(0).tolerable()
    vertices = list(tolerable.vertices())
    assert tolerable.bounds() == tuple((min(column), max(column)) for column in zip(*vertices))
    for x in (*vertices, *([value * R(11, 10) for value in vertex] for vertex in vertices)):
        values = [[sum(a * v for a, v in zip(row, x)) for row in itertools.product(*ends)] for ends in A]
        expected = all(low <= min(row) and max(row) <= high for row, (low, high) in zip(values, b))
        assert (x in tolerable) == expected == (x in vertices)


def test_a_large_tolerable_set_has_bounds_and_shows_itself():
    A = [[(20, 21) if i == j else (0, 1) for j in range(20)] for i in range(20)]
    tolerable = solve(A, [(-21, 21)] * 20).cut(0).tolerable()
    assert tolerable.project(0, 1)[0] == (-1, 0)
    assert "for every" in repr(tolerable)
