"""A crisp A of any shape, beside quantities in b or with irrational entries.

The oracle takes each quantity as one more unknown, and eliminates in plain fractions.
"""

import random
from fractions import Fraction

import pytest
import sympy as sp
from by_definition import Defined, Row, crisp, is_supremum
from helpers import R, seeds

from exactfls import InputError, Triangular, alpha, plot, solve

ROOT = sp.sqrt(2)
LEVELS = [R(0), R(1, 3), R(3, 4), R(1)]


def _triangle(rng):
    peak = rng.randint(-1, 1)
    return tuple(map(Fraction, (peak - rng.randint(0, 4), peak, peak + rng.randint(0, 4))))


def _ends(pair):
    return tuple(sp.S(end) if isinstance(end, Fraction) else sp.oo * int(sp.sign(end)) for end in pair)


@pytest.mark.parametrize("seed", seeds(12, 200, in_ci=40))
def test_quantities_in_b_against_elimination(seed):
    rng, (p, q) = random.Random(seed), sp.symbols("p q")
    count, width = rng.choice([(2, 1), (3, 1), (3, 2), (1, 2), (2, 2), (2, 3)])
    A = [[rng.randint(-2, 2) for _ in range(width)] for _ in range(count)]
    B = [[rng.choice([-1, 1, 2]), rng.choice([0, 1])] for _ in range(count - 1)] + [[1, -1]]
    b, numbers = [_triangle(rng) for _ in A], [_triangle(rng), _triangle(rng)]
    S = solve(
        A,
        [Triangular(*u) + own[0] * p + own[1] * q for u, own in zip(b, B)],
        quantities=dict(zip("pq", numbers)),
    )
    rows = [Row([*map(crisp, row), *(crisp(-x) for x in own)], "=", u) for row, own, u in zip(A, B, b)]
    rows += [Row([crisp(j == width + k) for j in range(width + 2)], "=", u) for k, u in enumerate(numbers)]
    truth = Defined(rows)
    assert is_supremum(Fraction(str(S.height)), lambda level: not truth.is_empty(level))
    for level in LEVELS:
        assert S.cut(level).is_empty == truth.is_empty(Fraction(str(level)))
        if not S.cut(level).is_empty:
            expected = tuple(map(_ends, truth.bounds(Fraction(str(level)))[:width]))
            assert S.cut(level).bounds() == expected and S.marginal(0).cut(level) == expected[0]
    if S.best_point is not None:
        assert S.possibility(S.best_point) == S.height
    if S.conflicts:
        assert Defined([rows[i] for i in S.conflicts] + rows[count:]).is_empty(1)


def test_a_measurement_with_a_shared_bias():
    S = solve("x = p + (0, 1, 2); 2x = p + (4, 5, 6); where p = (0, 1, 4)")
    # The difference gives x from 2 + 2α on, and the first equation x up to 6 − 4α. The second allows 5 − 2α.
    assert (S.height, S.conflicts, S.best_point) == (R(2, 3), (0, 1), (R(10, 3),))
    assert S.cut(0).vertices() == [(2,), (5,)] and S.cut(0).volume == 3
    assert S.cut(0).subs({"p": 4}).bounds() == ((4, 5),) and [3] in S.cut("1/2") and [3] not in S.cut("0.6")
    with pytest.raises(InputError, match="best_point"):
        _ = S.leximin_point


@pytest.mark.parametrize("seed", seeds(12, 200, in_ci=40))
def test_an_irrational_column_only_changes_the_unit(seed):
    rng = random.Random(seed)
    count, width = rng.choice([(2, 1), (3, 2), (4, 2), (1, 2), (3, 3)])
    A = [[rng.choice([-1, 1, 2]), *(rng.randint(-1, 1) for _ in range(width - 1))] for _ in range(count)]
    b, unit = [_triangle(rng) for _ in A], rng.choice([ROOT, sp.exp(1), sp.cos(1)])
    senses = [rng.choice(["=", "=", "=", "<=", ">="]) for _ in A]
    truth = Defined([Row(list(map(crisp, row)), *right) for row, *right in zip(A, senses, b)])
    S = solve(
        [[row[0] * unit, *row[1:]] for row in A],
        [f"{sense.strip('=') and sense} {Triangular(*u)}" for sense, u in zip(senses, b)],
    )
    assert is_supremum(Fraction(str(S.height)), lambda level: not truth.is_empty(level))
    for level in (level for level in LEVELS if not truth.is_empty(Fraction(str(level)))):
        for j, scale in ((0, unit), (width - 1, unit if width == 1 else 1)):
            ends = S.marginal(j).cut(alpha).subs(alpha, level)
            expected = _ends(truth.extent(Fraction(str(level)), truth.axis(j)))
            assert all(a == b or sp.expand(a * scale - b) == 0 for a, b in zip(ends, expected))


def test_sides_that_bend_at_an_irrational_level():
    x = solve([[1], [ROOT]], [(0, 2, 4), (1, 2, 9)]).marginal(0)
    for level in (R(k, 10) for k in range(8)):
        expected = max(2 * level, (1 + level) / ROOT), min(4 - 2 * level, (9 - 7 * level) / ROOT)
        assert [sp.expand(a - b) for a, b in zip(x.cut(level), expected)] == [0, 0]
    assert sp.simplify(x.height - 9 / (7 + 2 * ROOT)) == 0 and x.membership(1) == ROOT - 1
    assert solve([[1, 1]], [(1, 2, 3)]).linear_form([ROOT, ROOT]) == Triangular(ROOT, 2 * ROOT, 3 * ROOT)


def test_a_picture_of_blocks_with_a_shared_bias():
    pytest.importorskip("matplotlib")
    from matplotlib.figure import Figure

    S = solve("x = p + (0, 1, 2); 2x = p + (4, 5, 6); y = (0, 1, 2) where p = (0, 1, 4)")
    ax = plot(S, levels=[0], ax=Figure().add_subplot())
    assert {tuple(corner) for corner in ax.patches[0].get_xy()} == {(2, 0), (5, 0), (5, 2), (2, 2)}
    assert len(S.cut(0).generators().corners) == 4
