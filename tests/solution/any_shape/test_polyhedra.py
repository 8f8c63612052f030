import itertools
import random
from fractions import Fraction

import oracle
import pytest
import sympy as sp
from helpers import R, r, solve_numbers
from oracle import EXAMPLE_2, fractions

from exactfls import (
    InputError,
    LimitError,
    SingularMatrixError,
    Triangular,
    UnboundedError,
    alpha,
    limits,
    solve,
)


def test_two_measurements_in_conflict():
    S = solve([[1], [1], [1]], [(0, 1, 2), (-9, 0, 9), (1, 2, 3)])
    assert (S.height, S.best_point, S.conflicts) == (R(1, 2), (R(3, 2),), (0, 2))
    assert S.cut(alpha).pieces() == (((0, R(1, 2)), [(1 + alpha,), (2 - alpha,)]),)
    assert S.marginal(0).cut(0.25) == (R(5, 4), R(7, 4))
    assert S.marginal(0).height == R(1, 2)
    assert (S.cut(0.5).is_empty, S.cut(0.51).is_empty) == (False, True)
    assert (S.cut(0.6).vertices(), S.cut(0.6).dimension, S.cut(0.6).volume) == ([], -1, 0)
    assert S.cut(alpha).vertices()[0].subs(alpha, R(3, 4)) == (sp.nan,)


def test_hexagon():
    cut = solve([[1, 0], [0, 1], [1, -1]], [(-2, 0, 2)] * 3).cut(alpha)
    corners = [(side * x, side * y) for x, y in [(2, 2), (2, 0), (0, 2)] for side in (1, -1)]
    assert set(cut.vertices()) == {sp.Tuple(x - x * alpha, y - y * alpha) for x, y in corners}
    assert cut.volume == 12 * (1 - alpha) ** 2


def test_strip():
    S = solve([[1, 1]], [(1, 2, 3)])
    assert S.linear_form([1, 1]) == Triangular(1, 2, 3)
    assert (S.is_bounded, S.cut(0).volume, S.cut(0).dimension, S.cut(1).dimension) == (False, sp.oo, 2, 1)
    assert S.cut(0).bounds() == ((-sp.oo, sp.oo),) * 2
    assert S.cut(0).free_directions in (((1, -1),), ((-1, 1),))
    assert S.cut(0).section_vertices() == [(R(1, 2), R(1, 2)), (R(3, 2), R(3, 2))]
    with pytest.raises(UnboundedError, match="free_directions"):
        S.cut(0).vertices()


def test_a_singular_system_never_passes_unnoticed():
    S = solve([[0.7, -0.2, -0.4], [-0.3, 0.6, -0.1], [-0.4, -0.4, 0.5]], [(-1, 0, 1)] * 3)
    assert repr(S).startswith("Solution (singular 3 x 3, rank 2, height 1, unbounded)")
    for name in ("inverse", "crisp"):
        with pytest.raises(SingularMatrixError, match="rank 2.*S.height") as caught:
            getattr(S, name)
        assert caught.value.rank == 2


def test_a_square_system_with_straight_sides_has_one_piece():
    cut = solve(*EXAMPLE_2).cut(alpha)
    assert cut.pieces() == (((0, 1), cut.vertices()),)


def test_other_entries_work_where_they_can():
    S = solve([[1], [1]], [(r**2, 2 - r), (0, 1, 2)])
    assert S.possibility([R(1, 4)]) == R(1, 4)
    assert S.cut(0.5).bounds() == ((R(1, 2), R(3, 2)),)
    with pytest.raises(InputError, match="not piecewise linear"):
        S.marginal(0)
    surds = solve([[sp.sqrt(2), 2]], [(0, 1, 2)])
    assert (surds.rank, surds.height, surds.possibility([1, 0])) == (1, 1, 2 - sp.sqrt(2))
    assert surds.cut(0).bounds() == ((-sp.oo, sp.oo),) * 2
    with pytest.raises(InputError, match="not rational"):
        surds.cut(0).section_vertices()


def test_work_that_would_explode_is_refused_and_the_limit_can_be_raised():
    A = oracle.random_matrix(random.Random(1), 12, 4)
    with limits(work=3000), pytest.raises(LimitError, match=r"limits\(work="):
        solve(A, [(-2, 0, 3)] * 12).cut(0).vertices()
    assert len(solve(A, [(-2, 0, 3)] * 12).cut(0).vertices()) > 16


def random_system(seed, columns=None):
    rng = random.Random(seed)
    columns = columns or rng.randint(1, 3)
    A = oracle.random_regular(rng, columns)
    for _ in range(rng.randint(1, 2)):
        fresh = oracle.random_matrix(rng, 1, columns)[0]
        A.append(rng.choice([fresh, fresh, fresh, A[0], [-2 * a for a in A[0]], [0] * columns]))
    rng.shuffle(A)
    return rng, A, [oracle.random_number(rng, rng.choice([0, 0, 1])) for _ in A]


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.slow
def test_against_all_subsets_of_equations(seed):
    _, A, b = random_system(seed)
    S = solve_numbers(A, b)
    height, pieces = fractions(S.height), S.cut(alpha).pieces()
    if height < 1:
        assert not oracle.vertices(A, b, height + Fraction(1, 10**9))
        alone = solve_numbers([A[i] for i in S.conflicts], [b[i] for i in S.conflicts])
        assert alone.height == S.height
    if S.best_point is None:
        assert not oracle.vertices(A, b, 0)
        assert S.cut(0).is_empty
        return
    assert oracle.possibility(A, b, fractions(S.best_point)) == height
    volume = S.cut(alpha).volume
    for level in {0, height / 3, height / 2, height}:
        cut, expected = S.cut(level), oracle.vertices(A, b, level)
        assert list(fractions(list(cut.vertices()))) == sorted(expected)
        assert cut.dimension == oracle.dimension(expected)
        assert fractions(cut.bounds()) == tuple((min(axis), max(axis)) for axis in zip(*expected))
        assert tuple(marginal.cut(level) for marginal in S.marginals()) == cut.bounds()
        moving = next(vertices for (_, end), vertices in pieces if level <= end)
        assert {fractions(vertex.subs(alpha, level)) for vertex in moving} == expected
        assert volume.subs(alpha, level) == cut.volume
        if len(A[0]) > 1:
            corners = oracle.polygon(x[:2] for x in expected)
            assert list(fractions(list(cut.project(0, 1)))) == corners
            assert len(A[0]) > 2 or cut.volume == oracle.area(corners)


@pytest.mark.parametrize("seed", range(30))
def test_a_free_direction_changes_nothing_across_it(seed):
    rng, A, b = random_system(seed, 2)
    mix = [rng.randint(-2, 2) for _ in range(2)]
    wide = [[*row, row[0] * mix[0] + row[1] * mix[1]] for row in A]
    S, expected = solve_numbers(wide, b), oracle.vertices(A, b, 0)
    (direction,) = fractions(S.cut(0).free_directions)
    assert not any(oracle.times(wide, direction))
    section = fractions(list(S.cut(0).section_vertices()))
    assert {(x + mix[0] * z, y + mix[1] * z) for x, y, z in section} == expected
    assert not any(oracle.times(section, direction))
    assert S.is_bounded == (not expected)
    if expected:
        assert fractions(S.linear_form([1, 0, mix[0]]).support) == (min(expected)[0], max(expected)[0])


@pytest.mark.parametrize("seed", range(30))
def test_is_fuzzy_vector_exactly_when_every_cut_is_its_box(seed):
    rng = random.Random(seed)
    A = [[1, 0], [0, 2], [rng.randint(-1, 1), rng.randint(0, 1)]]
    b = [
        (-1, 0, 1),
        (-2, 0, 4),
        tuple(sorted([-rng.randint(1, 4), 0, rng.randint(-1, 1), rng.randint(1, 4)])),
    ]
    cuts = [oracle.vertices(A, b, Fraction(k, 8)) for k in range(9)]
    boxes = [set(itertools.product(*((min(axis), max(axis)) for axis in zip(*cut)))) for cut in cuts]
    assert solve(A, b).is_fuzzy_vector == (cuts == boxes)


def test_a_projection_at_a_symbolic_level():
    cut = solve([[1, 0], [0, 1], [1, 1]], [(0, 1, 2), (0, 1, 2), (2, 2, 9)]).cut(alpha)
    assert cut.project(0, 1) == [(alpha, 2 - alpha), (2 - alpha, alpha), (2 - alpha, 2 - alpha)]


def test_volume_of_a_cube_with_two_corners_cut_off():
    S = solve([[1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 1, 1]], [(0, 1), (0, 1), (0, 1), (R(1, 2), 2)])
    assert S.cut(0).volume == 1 - R(1, 2) ** 3 / 6 - R(1, 6)


def test_zero_matrix():
    assert solve([[0, 0]], [(-1, 1, 2)]).height == R(1, 2)
    assert solve([[0, 0]], [(1, 2, 3)]).cut(0).is_empty
