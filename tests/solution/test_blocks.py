"""A system that falls into blocks gives what its blocks give."""

import itertools
import pickle
import random
from fractions import Fraction

import oracle
import pytest
import sympy as sp
from helpers import R

from exactfls import InputError, SingularMatrixError, alpha, limits, solve

F = "[0 (0,1,2) (1,2,3) (0,0,1); (2,3,4) 0 (3,4,4) (3,4,4);"
F += " (2,3,4) (1,2,3) 0 (0,1,2); (3,4,4) (0,1,2) (1,2,3) 0]"
COPIES = "; ".join(f"(1,2,3)x{k} <= 2; x{k} >= -1" for k in range(30))


def test_a_fuzzy_inverse_needs_only_one_column_for_each_entry():
    S = solve(f"(I - F/12) Y = I; F = {F}")
    with limits(work=200_000):
        y = S.marginal("Y12")
        assert (y.support, y.core) == ((R(48, 6649), R(39, 83)), (R(144, 1033),) * 2)
        assert S.cut(0).bounds()[1] == y.support
    lowest, highest = S.cut(0).extremes("Y12")
    assert (S.subs(lowest).crisp[1], S.subs(highest).crisp[1]) == y.support
    assert pickle.loads(pickle.dumps(y)).cut("1/2") == y.cut("1/2")


def test_blocks_that_share_a_quantity_do_not_vary_on_their_own():
    S = solve("p x = 1; p y = 2 where p = (1, 2, 4)")
    assert S.cut(0).bounds() == ((R(1, 4), 1), (R(1, 2), 2))
    assert S.linear_form("2x - y").support == (0, 0)
    assert S.cut(0).extreme_points("x") == ((R(1, 4), R(1, 2)), (1, 2))
    assert not S.is_fuzzy_vector


@pytest.mark.parametrize("other", ["0 y = p - 2", "(p - 1) y = 1"])
def test_a_block_that_rules_values_out_is_not_left_aside(other):
    """Alone, x would reach 1, but no solution has p = 1."""
    with pytest.raises(SingularMatrixError):
        solve(f"p x = 1; {other} where p = (1, 2, 4)").marginal("x").cut(0)


def test_thirty_trivial_problems_side_by_side():
    S = solve(COPIES)
    with limits(work=100_000):
        assert S.cut(0).bounds() == ((-1, 2),) * 30
        assert [one.outer for one in S.cut(0).enclosures()] == [(-1, 2)] * 30
        assert (S.linear_form([1] * 30).cut(0), S.cut(0).volume, S.is_bounded) == ((-30, 60), 3**30, True)
        assert "30 blocks" in str(S.steps())


def test_another_block_lowers_the_height_or_empties_the_cut():
    S = solve(COPIES + "; y = (0, 1, 2); y = (1, 2, 3)")
    with limits(work=100_000):
        assert (S.height, S.conflicts, S.possibility(S.best_point)) == (R(1, 2), (60, 61), R(1, 2))
        x = S.marginal("x0")
        assert (x.cut("1/2"), x.cut("3/5"), x.membership(0)) == ((-1, R(4, 3)), sp.EmptySet, R(1, 2))
        assert S.cut(alpha).is_empty == (alpha > R(1, 2))
        with pytest.raises(InputError, match="is empty"):
            S.cut(1).bounds()
        with pytest.raises(InputError, match="equations 61, 62"):
            solve(COPIES + "; y = 1; y = 2").marginal("x0")


def test_a_refusal_names_the_place_in_the_whole_system():
    with pytest.raises(InputError, match=r"b\[2\]"):
        _ = solve("x = (0, 1, 2); y = (5, 6, 7); y = [r^2, 7 - sqrt(r) - 5r]").height


def test_the_leximin_point_of_separate_conflicts():
    S = solve("; ".join(f"x{k} = (0, 1, 2); x{k} = (1, 2, {3 + k})" for k in range(150)))
    with limits(work=5_000):
        assert S.leximin_point == (R(3, 2),) * 150


def test_a_free_direction_alone_gives_the_enclosure():
    rng, size = random.Random(0), 24
    A = [[Fraction(rng.randrange(10**17), 10**17) for _ in range(size)] for _ in range(size - 1)]
    A.append([a + b for a, b in zip(A[0], A[1])])
    S = solve(A, [*[(0, 1, 2)] * (size - 1), (3, 4, 5)])
    with limits(work=3_000):
        assert S.cut(0).enclosure(0).outer == S.cut("1/3").enclosure(5).inner == (-sp.oo, sp.oo)
        assert S.cut("2/5").enclosure(0).outer is sp.EmptySet
    assert S.cut(0).enclosure(A[0]).outer == (1, 2)


@pytest.mark.parametrize("seed", range(4))
def test_shared_quantities_against_all_corners(seed):
    """Each quantity stands once in each block, so the bounds lie at the corners."""
    rng = random.Random(seed)
    p, q = sp.symbols("p q")
    a, b, c, d = (rng.randint(-2, 2) for _ in range(4))

    def rows(p, q):
        return [[9 + p, a, 0, 0], [0, 0, 8, q + c], [b - q, 7, 0, 0], [0, 0, d, 9 - p]]

    right = [rng.randint(-5, 5) for _ in range(4)]
    S = solve(rows(p, q), right, quantities={p: (-1, 0, 2), q: (0, 1, 3)})
    corners = [oracle.solve_crisp(rows(*ends), right) for ends in itertools.product((-1, 2), (0, 3))]
    assert oracle.fractions(S.cut(0).bounds()) == tuple((min(x), max(x)) for x in zip(*corners))
