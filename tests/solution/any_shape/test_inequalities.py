"""Limits, reconciled flows and Markov chains: known values, and random models against other methods."""

import itertools
import random
from fractions import Fraction

import pytest
import sympy as sp
from helpers import R
from networks import chain_of, network, random_rows
from sympy import oo

from exactfls import SingularMatrixError, Trapezoidal, UnboundedError, alpha, limits, parse, solve, verify
from exactfls.cli import main

PLAN = "x + 2y <= (8, 8, 12); 3x + y <= (9, 9, 11); x, y >= 0"
FLOWS = """variables: a, b, c, d, e, f
    a + b = c + d;  d = e + f
    a = (22, 24, 26); b = (13, 16, 19); c = (11, 15, 19)
    d = (17, 22, 27); e = (8, 10, 14); f = (9, 12, 18)"""


def test_nonnegative_unknowns():
    S = solve("x + y + z = (9, 10, 11); x - y = (1, 2, 3); x, y, z >= 0")
    assert S.marginals() == tuple(Trapezoidal(*ends) for ends in ((1, 2, 6, 7), (0, 0, 4, 5), (0, 0, 8, 10)))
    assert (len(S.cut(0).vertices()), S.cut(0).volume, S.is_bounded) == (8, 16, True)
    assert S.possibilities([(4, 2, 4), (4, 2, R(9, 2)), (7, 5, -2)]) == (1, R(1, 2), 0)


def test_soft_limits():
    S = solve(PLAN)
    assert S.cut(0).vertices() == [(0, 0), (0, 6), (2, 5), (R(11, 3), 0)] == S.cut(0).parts()[0].vertices()
    assert S.evaluate("2x + 3y").upper == 19 - 6 * alpha
    assert S.cut(alpha).extreme_points("2x + 3y") == ((0, 0), (2, 5 - 2 * alpha))
    assert S.membership().subs(dict(zip(S.variables, (2, 4)))) == S.explain([2, 4]).possibility == R(1, 2)
    assert (2, 5 - 2 * alpha) in S.cut(alpha) and "x + 2*y <= 12" in str(S.cut(0))
    goal = solve(PLAN + "; 2x + 3y >= (14, 18, 18)")
    assert (goal.height, goal.best_point, goal.conflicts) == (R(1, 2), (2, 4), (0, 1, 4))


def test_an_unbounded_cut():
    S = solve("x + y >= (1, 2, 3); x, y >= 0")
    cut = S.cut(0)
    assert (S.is_bounded, cut.volume, cut.dimension, cut.bounds()) == (False, oo, 2, ((0, oo),) * 2)
    assert S.linear_form("x + y").cut(alpha) == (1 + alpha, oo) and cut.extreme_points("x - y") == (
        None,
        None,
    )
    assert verify(S, bounds={0: [(0, float("inf"))] * 2}, marginals=S.marginals()).ok
    assert not verify(S, bounds={0: [(0, 1e300)] * 2}).ok
    for ask in (cut.vertices, cut.section_vertices, S.cut(alpha).pieces, lambda: cut.project(0, 1)):
        with pytest.raises(UnboundedError):
            ask()


def test_the_crisp_solution_must_meet_the_inequalities():
    assert solve("x + y = (1, 2, 3); x - y = 0; x >= 0").crisp == (1, 1)
    with pytest.raises(SingularMatrixError, match="meets them"):
        _ = solve("x + y = (1, 2, 3); x - y = 0; x >= 1.2").crisp


def test_reconciled_flows():
    S = solve(FLOWS)
    fixed = R(165, 7), R(215, 14), R(111, 7), R(323, 14)
    assert (S.height, S.possibility(S.best_point), S.best_point[:4]) == (R(11, 14), R(11, 14), fixed)
    assert S.leximin_point == (*fixed, R(73, 7), R(177, 14))
    assert solve("x = (0, 1, 2); x = (5, 6, 7)").leximin_point is None


def test_the_look_of_reconciled_flows(tmp_path, capsys):
    assert repr(solve(FLOWS).marginal("c")) == (
        "FuzzySet(cut [Piecewise((11 + 4*alpha, alpha <= 1/2), (8 + 10*alpha, True)), 19 - 4*alpha], "
        "height 11/14)"
    )
    (tmp_path / "flows").write_text(FLOWS.replace("e, f", "e, f, g", 1) + "; g = 0")
    main(["solve", str(tmp_path / "flows")])
    assert {"  a  165/7, about 23.5714", "  g  0"} <= set(capsys.readouterr().out.splitlines())
    assert str(parse("x <= (152.4, 190.5, 238.12)")).endswith("x <= (152.4, 190.5, 238.12)")


def test_a_flat_membership_in_the_leximin_point():
    step = "[Piecewise((0, r <= 1/2), (4, True)), 4]"
    assert solve(f"x = {step}; x <= 1; x + y = (0, 4, 8); x >= (0, 1, 1)").leximin_point == (1, 3)
    x, y = solve(f"x = {step}; y = {step}; x + y <= 5").leximin_point
    assert max(x, y) == 4 and 0 <= min(x, y) <= 1


def test_gaussian_surveys():
    S = solve("variables: a, b, c\na + b = c; a = gaussian(24, 1); b = gaussian(16, 2); c = gaussian(37, 2)")
    s = sp.sqrt(2) * sp.sqrt(sp.log(2))
    assert S.height == sp.exp(-R(9, 50))
    assert S.cut("1/2").bounds() == ((24 - s, 24 + s), (16 - 2 * s, 13 + 3 * s), (40 - 3 * s, 37 + 2 * s))
    for x in S.cut(alpha).extreme_points("b"):
        assert x.subs(alpha, sp.exp(-(10**12))) in S.cut(sp.exp(-(10**12)))


def test_mixed_shapes_and_irrational_entries():
    s = sp.sqrt(2) * sp.sqrt(sp.log(2))
    mixed = solve("variables: a, b, c\na + b = c; a = gaussian(24, 1); b = (10, 16, 19); c = gaussian(37, 2)")
    assert mixed.cut("1/2").bounds() == ((24 - s, 24 + s), (13, 13 + 3 * s), (37 - s, 37 + 2 * s))
    assert mixed.cut("0.99").is_empty
    cut = solve("sqrt(2) x + pi y <= (3, 4, 5); x, y >= 0").cut(0)
    assert cut.bounds() == ((0, 5 / sp.sqrt(2)), (0, 5 / sp.pi)) and all(e.is_tight for e in cut.enclosures())
    unasked = solve(cut.system).cut(0)
    with limits(work=30):
        assert unasked.enclosure("x").outer == (-oo, oo)
    # The second row is the first times √2, which no rounding would show.
    assert solve("x + sqrt(2) y = 1; sqrt(2) x + 2y = sqrt(2); x, y >= 0").cut(0).bounds()[0] == (0, 1)


def test_fuzzy_coefficients():
    S = solve("(1, 2, 3)x + (2, 3, 4)y <= (10, 10, 12); x, y >= 0")
    assert S.cut("1/2").bounds() == ((0, R(22, 3)), (0, R(22, 5)))
    assert S.possibility([R(22, 3), 0]) == R(1, 2) and (1, -1) not in S
    assert S.cut(0).tolerable().vertices() == [(0, 0), (0, 3), (4, 0)]
    conflict = solve("(1, 2, 3)x = (5, 6, 7); (2, 3, 5)x = (3, 4, 6)")
    assert conflict.height == (19 - sp.sqrt(329)) / 2 == conflict.marginal(0).height
    assert abs(conflict.possibility(conflict.best_point) - conflict.height).evalf(50) < 1e-45
    assert (conflict.conflicts, conflict.cut(alpha).is_empty) == ((0, 1), alpha > conflict.height)


def test_a_height_that_no_point_has():
    S = solve("(-1, -1, 1)x >= 1; x >= 0")
    assert (S.height, S.cut(alpha).is_empty) == (R(1, 2), alpha >= R(1, 2))
    with pytest.raises(UnboundedError):
        _ = S.best_point


def stationary_bounds(rows, level):
    """By all vertices of the rows: all entries but one are at an end, and the last makes the sum 1."""
    size, choices = len(rows), []
    for row in rows:
        cuts = {j: (a + level * (m - a), b - level * (b - m)) for j, (a, m, b) in row.items()}
        vertices = set()
        for last, ends in itertools.product(cuts, itertools.product(*cuts.values())):
            vertex = dict(zip(cuts, ends))
            vertex[last] += 1 - sum(ends)
            if cuts[last][0] <= vertex[last] <= cuts[last][1]:
                vertices.add(tuple(vertex.get(j, 0) for j in range(size)))
        choices.append(vertices)
    found = []
    for P in itertools.product(*choices):
        balance = (sp.Matrix(P).T - sp.eye(size))[:-1, :].col_join(sp.ones(1, size))
        found.append(list(balance.inv()[:, -1]))
    return [(min(column), max(column)) for column in zip(*found)]


def test_a_markov_chain():
    table = [
        [(60, 70, 75), (10, 20, 30), (5, 10, 20)],
        [(20, 30, 40), (45, 50, 60), (10, 20, 25)],
        [(30, 40, 50), (10, 20, 30), (30, 40, 45)],
    ]
    S = solve(
        chain_of([{j: [Fraction(x, 100) for x in ends] for j, ends in enumerate(row)} for row in table])
    )
    assert S.cut(0).bounds()[:3] == ((R(18, 49), R(42, 65)), (R(2, 13), R(3, 7)), (R(3, 35), R(28, 97)))
    assert S.marginal("p0").cut("1/2") == (R(22, 49), R(154, 261))


@pytest.mark.parametrize("seed", range(4))
def test_chains_against_all_vertices_of_their_rows(seed):
    rows, level = random_rows(3 + seed % 2, 3 - seed % 2, seed), Fraction(seed, 5)
    assert list(solve(chain_of(rows)).cut(level).bounds()[: len(rows)]) == stationary_bounds(rows, level)


def random_model(rng, *, is_fuzzy):
    """Rows as (triangles of the weights, relation, triangle), and their text."""
    width, rows = rng.randint(1, 4), []

    def triangle(peak, most):
        return peak - rng.randint(0, most), peak, peak + rng.randint(0, most)

    for _ in range(rng.randint(1, 6)):
        weights = [
            triangle(rng.choice([0, rng.randint(-5, 5)]), is_fuzzy * rng.randint(0, 1)) for _ in range(width)
        ]
        rows.append((weights, rng.choice(["=", "<=", "<=", ">="]), triangle(rng.randint(-6, 9), 6)))
    rows += [
        ([(int(j == k),) * 3 for j in range(width)], ">=", (0, 0, 0))
        for k in range(width)
        if rng.random() < 0.7
    ]
    lines = [" + ".join(f"{a}*x{j}" for j, a in enumerate(row)) + f" {sign} {b}" for row, sign, b in rows]
    return rows, "\n".join(lines)


def by_scipy(rows, level, objective):
    """The least value over all orthants; None if no orthant has a point."""
    linprog, found = pytest.importorskip("scipy.optimize").linprog, []

    def end(triangle, way):
        return triangle[1] + (1 - level) * (triangle[1 + way] - triangle[1])

    for signs in itertools.product((1, -1), repeat=len(objective)):
        G, h = [], []
        for (weights, sign, b), way in itertools.product(rows, (1, -1)):
            if sign != (">=" if way > 0 else "<="):
                G.append([way * end(a, -way * s) for a, s in zip(weights, signs)])
                h.append(way * end(b, way))
        bounds = [(0, None) if s > 0 else (None, 0) for s in signs]
        if linprog([0] * len(signs), G, h, bounds=bounds).status == 0:
            result = linprog(objective, G, h, bounds=bounds)
            found.append(result.fun if result.status == 0 else -float("inf"))
    return min(found, default=None)


@pytest.mark.parametrize("is_fuzzy", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_bounds_and_heights_against_scipy(seed, is_fuzzy):
    rng = random.Random(seed)
    rows, text = random_model(rng, is_fuzzy=is_fuzzy)
    S = solve(text)
    c, height = [rng.randint(-3, 3) for _ in S.variables], float(S.height)
    if height < 1:
        assert by_scipy(rows, height + 1e-4, c) is None
        assert by_scipy([rows[i] for i in S.conflicts], 1, c) is None
    if S.cut(0).is_empty:
        assert by_scipy(rows, 0, c) is None
        return
    level = R(int(height * rng.choice([0, 500, 999])), 1000)
    cut, ends = S.cut(level), S.linear_form(c).cut(level)
    for way, end, x in zip((1, -1), ends, cut.extreme_points(c)):
        assert float(end) == pytest.approx(way * by_scipy(rows, float(level), [way * a for a in c]), abs=1e-6)
        assert x is None if end in (oo, -oo) else x in cut and sum(a * v for a, v in zip(c, x)) == end


def memberships(S, x):
    return sorted(1 - c for c in S.explain(x).coefficients)


@pytest.mark.parametrize("seed", [1, 3, 4, 5])
def test_no_point_is_better_than_the_leximin_point(seed):
    """The order is convex, so a better point would lie on the way to some extreme point."""
    S = solve(network(3, seed))
    best, cut = S.leximin_point, S.cut(S.height)
    assert S.possibility(best) == S.height < 1
    grades = memberships(S, best)
    for other in (x for j in range(len(best)) for x in cut.extreme_points(j) if x):
        assert memberships(S, [a + (b - a) / 1000 for a, b in zip(best, other)]) <= grades


@pytest.mark.parametrize("text", [network(4, 0), network(4, 1), "(1, 2, 3)x + y + z <= 9; x, y, z >= 0"])
def test_a_point_does_not_depend_on_what_was_asked_before(text):
    def points(S):
        cuts = [S.cut(0), S.cut(alpha)] if S.system.has_crisp_matrix else [S.cut(0)]
        return S.best_point, [cut.extreme_points(j) for cut in cuts for j in (0, 2)]

    used = solve(text)
    assert used.cut(0).bounds() and used.cut(used.height).bounds() and used.marginals()
    assert points(used) == points(solve(text))


def test_a_large_network_within_the_default_limits():
    S = solve(network(60, seed=1))
    assert len(S.variables) > 200 and S.possibility(S.leximin_point) == S.height
    assert [u.cut(S.height / 3) for u in S.marginals()] == list(S.cut(S.height / 3).bounds())


@pytest.mark.parametrize(
    "text",
    [
        "3x + 5y = (-2, -1, 1); x - 2y = gaussian(7, 1)",
        "x + y = p + q; x - y = p where p = (1, 2, 3), q = (0, 1, 2)",
        "(3, 4, 5)x + (0, 1, 2)y = (4, 6, 8); (-2, -1, 0)x + (2, 3, 4)y = (-1, 1, 3)",
        "p x + q(x - y) = v; q(y - x) + 5y = 0 where p = (9, 10, 11), q = (18, 20, 22), v = (11, 12, 13)",
        "x = (0, 4, 8); x + y = (2, 3, 10); y = (-1, 0, 1)",
    ],
)
def test_extreme_points_with_every_method(text):
    S, level = solve(text), R(1, 4)
    ends = S.evaluate("x - 2y").cut(level)
    moving = [x.subs(alpha, level) for x in S.cut(alpha).extreme_points("x - 2y")]
    for points in (S.cut(level).extreme_points("x - 2y"), moving):
        assert all(x in S.cut(level) for x in points)
        assert [sp.expand(x - 2 * y - end) for (x, y), end in zip(points, ends)] == [0, 0]


def test_extreme_points_with_a_parameter_or_without_end():
    k = sp.Symbol("k")
    low, high = solve([[k]], [(1, 2, 3)]).cut(0).extreme_points(0)
    assert [x.subs(k, value) for value in (1, -1) for x in (low, high)] == [(1,), (3,), (-3,), (-1,)]
    assert solve("x = gaussian(0, 1); y = (1, 2, 3)").cut(0).extreme_points("y") == ((0, 1), (0, 3))
    assert solve("x = gaussian(0, 1)").cut(0).extreme_points("x") == (None, None)
    assert solve("(-1, 1, 3)x = (2, 3, 4)").cut(0).extreme_points("x") == (None, None)
