"""Expected values are published, or come from substituting in plain fractions and from plain enumeration."""

import itertools
import pickle
import random
from fractions import Fraction

import oracle
import pytest
import sympy as sp
from helpers import R, seeds
from published import DUAL, FAMILY, FAMILY_AND_POINT, FIVE, NONE, ONE, RANK_TWO, TALL

from exactfls import (
    InputError,
    LimitError,
    Triangular,
    UnboundedError,
    algebraic,
    audit,
    limits,
    solve,
    verify,
)


def triangles(*corners):
    return tuple(Triangular(*map(R, three)) for three in corners)


@pytest.mark.parametrize(
    ("system", "solution"),
    [
        (ONE, [(1, 2, 3), (2, 3, 4)]),
        (TALL, [("11/8", 2, "23/8"), ("7/8", 1, "11/8")]),
        (DUAL, [(0, 2, 4)]),
        ("2x - x = (1, 2, 3)", [("5/3", 2, "7/3")]),
        ("3x + (0, 1, 2) = x + (2, 5, 10)", [(1, 2, 4)]),
    ],
)
def test_one_solution(system, solution):
    result = algebraic(system)
    assert (result.count, result.isolated, result.families) == (1, (triangles(*solution),), ())
    assert solution in result
    assert verify(result, marginals=solution).ok


def test_five_solutions():
    result = algebraic(FIVE)
    assert type(result.count) is int
    assert result.count == len(result.isolated) == 5
    assert set(result.isolated) == {
        triangles((-4, -1, 4), (-3, 1, 7)),
        triangles((-4, -1, "4/3"), (-3, 1, "31/3")),
        triangles((-5, -1, 4), ("-5/3", 1, 7)),
        triangles(("-4/3", -1, 4), ("-19/3", 1, 7)),
        triangles(("-118/27", -1, "40/27"), ("-203/81", 1, "274/27")),
    }
    assert {"y": (-3, 1, 7), "x": (-4, -1, 4)} in result
    assert [(-4, -1, 4), (-3, 1, 8)] not in result
    assert algebraic(FIVE, nonnegative=True).count == 0


def test_a_family_and_a_point_apart_from_it():
    result = algebraic(FAMILY_AND_POINT)
    (family,) = result.families
    assert (result.count, family.dimension) == (sp.oo, 1)
    assert result.isolated == (triangles(("-17/7", 3, "39/7"), ("-11/7", -1, "16/21")),)
    assert family.vertices() == (triangles((-3, 3, 6), (-1, -1, -1)), triangles((-3, 3, 6), (-1, -1, 0)))
    assert [(-3, 3, 6), (-1, -1, -1 / sp.sqrt(2))] in result
    assert "x = (-3, 3, 6), y = (-1, -1, t) for -1 <= t <= 0" in str(result)
    assert r"-1 \le t \le 0" in sp.latex(result)
    assert pickle.loads(pickle.dumps(family)) == family


@pytest.mark.parametrize("t", [-1, 0, R(1, 3), 1, 2, 3])
def test_the_published_families(t):
    if 0 <= t <= 1:
        assert [(1 + t, 5, 8), (2 - 2 * t, 4, 7), (1 + t, 3, 6)] in algebraic(RANK_TWO)
    (family,) = algebraic(FAMILY).families
    values = dict(zip(itertools.chain(*family.variables), (1 - t, 1, 1 + t, t, 2, 4 - t)))
    assert all(relation.subs(values) for relation in family.inequalities()) == (0 <= t <= 2)


def test_a_family_that_crosses_zero_is_one_piece():
    (family,) = algebraic("[-1, 2]x = [-2, 4]").families
    assert [x.support for (x,) in family.vertices()] == [(-1, 2), (2, 2)]


def test_an_unbounded_family():
    (family,) = algebraic("x + y = (1, 2, 3)").families
    assert family.dimension == 3
    with pytest.raises(UnboundedError, match="inequalities"):
        family.vertices()


@pytest.mark.parametrize(
    ("system", "options", "reason"),
    [
        (NONE, {}, "the spreads would be negative"),
        ("3x + 5y = (-2, -1, 1); x - 2y = (5, 7, 8)", {}, "the spreads would be negative"),
        ("x = (1, 2, 3); x = (1, 3, 4)", {}, "the peaks have no solution"),
        ("x = (-3, -2, -1)", {"nonnegative": True}, "the peaks have no nonnegative solution"),
        ("x = (-1, 2, 3)", {"nonnegative": True}, ""),
    ],
)
def test_no_solution_and_why(system, options, reason):
    result = algebraic(system, **options)
    assert (result.count, bool(result), result.reason) == (0, False, reason)
    assert reason in str(result)


@pytest.mark.parametrize("system", ["x = [r^2, 2 - r]", "sqrt(2)x = 1", "variables: x\na x = (1, 2, 3)"])
def test_other_entries_are_sent_to_friedman(system):
    with pytest.raises(InputError, match="friedman"):
        algebraic(system)


def test_past_the_limit_there_is_no_partial_answer():
    with limits(work=1000), pytest.raises(LimitError, match="algebraic solutions"):
        algebraic(FIVE)


def test_the_zero_solution_lies_on_every_edge_and_is_found_once():
    rng = random.Random(0)
    A = [[(-rng.randint(1, 9), 0, rng.randint(1, 9)) for _ in range(6)] for _ in range(6)]
    assert algebraic(A, [0] * 6).isolated == (triangles(*[(0, 0, 0)] * 6),)


def random_number(rng, shape, most=4):
    a, b, c, d = sorted(rng.randint(-most, most) for _ in range(4))
    return {"triangle": (a, b, b, d), "interval": (a, a, d, d), "trapezoid": (a, b, c, d), "crisp": (b,) * 4}[
        shape
    ]


def planted(seed):
    rng = random.Random(seed)
    shape = rng.choice(["triangle", "triangle", "interval", "trapezoid"])
    width = rng.randint(1, 2 if shape == "trapezoid" else 3)
    kinds = rng.choice([[shape], [shape, "crisp"], ["crisp"]])
    A = [[random_number(rng, rng.choice(kinds)) for _ in range(width)] for _ in range(rng.randint(1, 3))]
    # The last unknown stands alone, so that the entries show the shape.
    x = [
        *(random_number(rng, shape) for _ in range(width)),
        {"triangle": (0, 1, 1, 2), "interval": (0, 0, 1, 1), "trapezoid": (0, 1, 2, 3)}[shape],
    ]
    A = [[*row, (0,) * 4] for row in A] + [[*[(0,) * 4] * width, (1,) * 4]]
    return A, x, oracle.substituted(A, x)


def corners(vector):
    return [tuple(oracle.fractions(number.trapezoid)) for number in vector]


@pytest.mark.parametrize("seed", seeds(20, 60, in_ci=30))
def test_a_planted_solution_is_found_and_all_that_is_listed_solves(seed):
    A, x, b = planted(seed)
    result = algebraic(A, b)
    assert x in result
    listed, hulls = list(result.isolated), []
    for family in result.families:
        try:
            hulls.append(family.vertices())
        except UnboundedError:
            continue
        listed += [*hulls[-1], [sum(numbers) / len(numbers) for numbers in zip(*hulls[-1])]]
        assert [other for other in result.families if listed[-1] in other] == [family]
    assert all(oracle.substituted(A, corners(vector)) == b for vector in listed)
    assert len(set(result.isolated)) == len(result.isolated)
    assert not any(vector in family for vector in result.isolated for family in result.families)
    is_nonnegative = min(map(min, x)) >= 0
    assert (x in algebraic(A, b, nonnegative=True)) == is_nonnegative


@pytest.mark.parametrize("seed", range(0, 60, 4))
@pytest.mark.slow
def test_a_planted_solution_passes_audit(seed):
    A, x, b = planted(seed)
    report = audit(solve(A, b), x)
    assert report.ok
    assert "corners" in report.solves_by
    assert not report.failures


def by_enumeration(A, b):
    """For triangles: every choice of the two products that give the ends, each solved by SymPy."""
    size = len(A)
    peaks = sp.Matrix([[a[1] for a in row] for row in A]).solve(sp.Matrix([side[1] for side in b]))
    rays = [
        (-1, -1),
        *(
            (-q, p)
            for p, q in (
                (1, 99),
                *sorted({(p, q) for p in range(1, 5) for q in range(1, 5)}, key=lambda r: Fraction(*r)),
                (99, 1),
            )
        ),
        (1, 1),
    ]
    inside = [(-3, -2), (2, 3), *((p[0] + q[0], p[1] + q[1]) for p, q in itertools.pairwise(rays))]
    choices = []
    for j in range(size):
        options = [[(a, k) for a in row[j][::3] for k in (0, 1)] for row in A]
        choices.append(
            {
                tuple(pick(o, key=lambda c: c[0] * x[c[1]]) for o in options for pick in (min, max))
                for x in inside
            }
        )
    found = set()
    for choice in itertools.product(*choices):
        rows = [[a if k == end else 0 for a, k in picks for end in (0, 1)] for picks in zip(*choice)]
        matrix = sp.Matrix(rows)
        if matrix.det(method="domain-ge") != 0:
            z = matrix.LUsolve(sp.Matrix([end for side in b for end in side[::3]]))
            x = tuple((z[2 * j], peaks[j], peaks[j], z[2 * j + 1]) for j in range(size))
            if all(list(u) == sorted(u) for u in x) and oracle.substituted(A, x) == b:
                found.add(x)
    return found


@pytest.mark.parametrize("seed", range(25))
@pytest.mark.slow
def test_small_systems_agree_with_a_plain_enumeration(seed):
    rng = random.Random(seed)
    while True:
        A = [[random_number(rng, "triangle") for _ in range(2)] for _ in range(2)]
        if A[0][0][1] * A[1][1][1] != A[0][1][1] * A[1][0][1]:
            break
    b = oracle.substituted(A, [random_number(rng, "triangle", 9) for _ in A])
    result, expected = algebraic(A, b), by_enumeration(A, b)
    assert all(x in result for x in expected)
    for vector in result.isolated:  # Where the linear system is singular, only inequalities single one out.
        is_on_a_wall = any(len(set(u.trapezoid)) < 3 or 0 in u.support for u in vector)
        assert tuple(u.trapezoid for u in vector) in expected or is_on_a_wall
