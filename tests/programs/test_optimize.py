"""Fuzzy linear programs, against published values, all corners of the data, and duality."""

import itertools
import json
import math
import pickle
import random
from fractions import Fraction
from pathlib import Path

import pytest
import sympy as sp
from helpers import seeds
from sympy import Rational as R

from exactfls import (
    FuzzyNumber,
    InputError,
    Parametric,
    Trapezoidal,
    UnboundedError,
    alpha,
    linprog,
    load,
    optimize,
    parse,
    plot,
    save,
    solve,
    verify,
)
from exactfls.cli import main

SOFT = "max 3x + y  subject to  1.875x - 1.5y <= (4, 4, 9);  4.75x + 2.125y <= (14.5, 14.5, 20.5);  x, y >= 0"
COSTS = "max (0,2,2,3)x + (1,3,4,5)y; x + 3y <= 6; x + y <= 4; x, y >= 0"
ROWS = "(1,2,3)x + (2,3,4)y <= (10,12,15); (3,4,5)x + (0,1,2)y <= (7,9,10); x, y >= 0"
P = optimize(SOFT)


def test_soft_limits():
    upper = sp.Piecewise(((246 - 72 * alpha) / 19, alpha <= R(69, 200)), ((9300 - 2968 * alpha) / 711, True))
    assert P.value == Parametric(R(6332, 711), upper)
    assert P.point(alpha).subs(alpha, R(1, 4)) == (4, 0)
    assert P.point(alpha).subs(alpha, R(1, 2)) == (R(3192 - 628, 711), R(400 - 276, 711))
    assert P.prices(0)[:2] == (0, R(12, 19))
    assert P.table(0).rows == ((0, R(6332, 711), R(246, 19), R(82, 19), 0),)
    assert P.feasible.evaluate("3x + y").cut(0)[1] == R(246, 19)


def test_decisions():
    assert (P.decision(11).level, P.decision(11).point) == (R(1479, 2968), (R(1339, 371), R(64, 371)))
    assert (P.decision((12, 14, 14)).level, P.decision((12, 14, 14)).point) == (R(9, 55), (R(226, 55), 0))
    assert [P.decision(goal).level for goal in ("werners", "tanaka")] == [R(28196, 55495), R(88350, 115649)]
    assert (P.decision(1).level, P.decision("246/19").level) == (1, 0)
    with pytest.raises(InputError, match="246/19"):
        P.decision(14)
    assert optimize("min x; x >= (2, 6, 6)").decision((3, 3, 5)).level == R(1, 2)


def test_fuzzy_costs():
    found = optimize(COSTS)
    assert found.value == Parametric(sp.Max(2 + 4 * alpha, 1 + 8 * alpha), 14 - 4 * alpha)
    assert found.ranked("expected").point() == (3, 1)
    assert found.ranked(lambda cost: cost.support[0]).point() == (0, 2)
    assert (
        found.feasible.linear_form([Trapezoidal(0, 2, 2, 3), Trapezoidal(1, 3, 4, 5)]).upper == 14 - 4 * alpha
    )


def test_fuzzy_coefficients():
    found = optimize(f"max (4,5,7)x + (3,4,5)y; {ROWS}")
    lower = (8 * alpha**2 + 68 * alpha + 119) / (14 - 4 * alpha)
    assert found.value == Parametric(lower, (7 - 2 * alpha) * (alpha**2 - 7 * alpha + 45) / (4 * alpha + 6))
    assert found.point(0) == (R(10, 3), R(35, 6))
    assert sp.cancel(solve(ROWS).marginal("x").upper - (10 - alpha) / (3 + alpha)) == 0


def test_tanakas_regression():
    peaks, spreads = ("8", "6.4", "9.5", "13.5", "13"), ("1.8", "2.2", "2.6", "2.6", "2.4")
    rows = []
    for x, (y, e) in enumerate(zip(peaks, spreads), 1):
        rows += [f"a + {x}b + c + {x}d >= {y} + {e}", f"a + {x}b - c - {x}d <= {y} - {e}"]
    found = optimize("; ".join(["variables: a, b, c, d\nmin 5c + 15d", *rows, "c, d >= 0"]))
    assert found.point() == (R(77, 20), R(21, 10), R(77, 20), 0)


def test_both_sides_of_a_limit_count():
    one, other = (parse(f"max x; x <= {limit}") for limit in ("(6, 8, 12)", "(8, 8, 12)"))
    assert one != other and one.system == other.system
    assert [optimize(program).value.cut(0) for program in (one, other)] == [(6, 12), (8, 12)]


def test_infeasible_and_unbounded_programs_say_why():
    found = optimize("min x + y; a: x >= 2; y >= 0; b: x <= 1")
    assert (found.conflicts, found.value.cut(0)) == ((0, 2), sp.EmptySet)
    with pytest.raises(InputError, match="the rows a, b conflict"):
        found.point()
    found = optimize("max x; x - y <= 1; x - y >= 0")
    assert (found.direction(), found.value.cut(1)) == ((1, 1), (sp.oo, sp.oo))
    with pytest.raises(UnboundedError, match=r"along \(1, 1\)"):
        found.prices(alpha)


def test_an_end_that_jumps_has_its_own_value_at_the_jump():
    value = optimize("max x; x = (1, 2, 3); x <= 5/2").value
    assert [value.lower.subs(alpha, level) for level in (R(1, 4), R(1, 2), 1)] == [-sp.oo, R(3, 2), 2]
    assert not isinstance(value, FuzzyNumber)


def test_curved_and_irrational_data():
    assert optimize("max x; 2x <= Gaussian(4, 2)").value == solve("2x = Gaussian(4, 2)").marginal(0)
    assert optimize("max sqrt(2) x + y; x + y <= (1, 2, 3); x, y >= 0").value.cut(0) == (
        sp.sqrt(2),
        3 * sp.sqrt(2),
    )
    assert optimize("min x + (0, 1, 2); x >= [r^2, 1]").value == Parametric(alpha**2 + alpha, 3 - alpha)


def test_corners_and_rays():
    corners, rays, lines = solve("x + y >= (1, 2, 2); x - y <= 1; x, y >= 0").cut(0).generators()
    assert (corners, rays, lines) == ([(0, 1), (1, 0)], [(0, 1), (1, 1)], [])
    assert tuple(solve("x + y <= 2").cut(1).generators()) == ([(1, 1)], [(-1, -1)], [(-1, 1)])


def random_program(seed):
    """Its rows, the sense of each, and its costs. Up to four entries are triangles."""
    rng = random.Random(seed)
    count = rng.randint(2, 3)
    table = [[(rng.randint(-3, 5),) * 3 for _ in range(3)] for _ in range(count + 1)]
    table[0][2] = (0, 0, 0)
    places = [(i, j) for i in range(count + 1) for j in range(3) if (i, j) != (0, 2)]
    for i, j in rng.sample(places, 4):
        peak = table[i][j][1]
        table[i][j] = peak - rng.randint(0, 3), peak, peak + rng.randint(0, 3)
    senses = [rng.choice(["<=", "<=", ">=", "="]) for _ in range(count)]
    bounds = rng.choice([[(0, 9), (0, 9)], [(-5, 6), (0, 7)], [(-4, 4), (-4, 4)]])
    return table, senses, bounds


def text_of(table, senses, bounds, word):
    rows = [f"{a}*x + {b}*y {sense} {c}" for (a, b, c), sense in zip(table[1:], senses)]
    limits = [f"{low} <= {name} <= {high}" for name, (low, high) in zip("xy", bounds)]
    return "\n".join(["variables: x, y", f"{word} {table[0][0]}*x + {table[0][1]}*y", *rows, *limits])


def cut(corners, level):
    low, peak, high = corners
    return low + (peak - low) * level, high + (peak - high) * level


def best_corner(rows, costs):
    """Two unknowns in a box, by all crossings of two lines. ``rows`` say a·x ≤ b."""
    found = -math.inf
    for ((a, b), e), ((c, d), f) in itertools.combinations(rows, 2):
        if determinant := a * d - b * c:
            x = Fraction(e * d - b * f) / determinant, Fraction(a * f - e * c) / determinant
            if all(p * x[0] + q * x[1] <= r for (p, q), r in rows):
                found = max(found, costs[0] * x[0] + costs[1] * x[1])
    return found


def ends_by_all_corners(table, senses, bounds, level):
    """The least optimum at the corners of the data, and the best over the hardest and the widest rows."""
    box = [
        ((way * (j == 0), way * (j == 1)), way * end) for j in (0, 1) for way, end in zip((-1, 1), bounds[j])
    ]
    cuts = [[cut(entry, level) for entry in row] for row in table]
    optima = []
    for data in itertools.product(*(itertools.product(*map(set, row)) for row in cuts)):
        rows = [((w * a, w * b), w * c) for (a, b, c), s in zip(data[1:], senses) for w in WAYS[s]]
        optima.append(best_corner(rows + box, data[0]))

    def over_orthants(easy, hard):
        for signs in itertools.product((1, -1), repeat=2):
            rows = [((-signs[0], 0), 0), ((0, -signs[1]), 0)]
            for (*row, right), sense in zip(cuts[1:], senses):
                for w in WAYS[sense]:
                    weights = [s * easy(s * w * end for end in ends) for s, ends in zip(signs, row)]
                    rows.append((weights, hard(w * end for end in right)))
            costs = [s * hard(s * end for end in ends) for s, ends in zip(signs, cuts[0])]
            yield best_corner(rows + box, costs)

    hardest, widest = max(over_orthants(max, min)), max(over_orthants(min, max))
    assert hardest <= min(optima) and max(optima) <= widest
    return hardest, min(optima), widest


WAYS = {"<=": [1], ">=": [-1], "=": [1, -1]}


@pytest.mark.parametrize("seed", seeds(16, 32))
def test_values_against_all_corners_of_the_data(seed):
    table, senses, bounds = random_program(seed)
    found = optimize(text_of(table, senses, bounds, "max"))
    negated = [[tuple(-x for x in entry[::-1]) for entry in table[0]], *table[1:]]
    mirror = optimize(text_of(negated, senses, bounds, "min"))
    for level in (Fraction(0), Fraction(1, 3), Fraction(1, 2), Fraction(4, 5), Fraction(1)):
        hardest, least, most = ends_by_all_corners(table, senses, bounds, level)
        if most == -math.inf:
            assert found.value.cut(level) == mirror.value.cut(level) == sp.EmptySet
            continue
        low, high = found.value.cut(level)
        assert high == most and mirror.value.cut(level) == (-high, -low)
        # Where an unknown has either sign, the worst data may lie between the corners.
        assert hardest <= low <= least
        assert low == hardest or "=" in senses
        assert low == least or bounds[0][0] < 0 or (low == -sp.oo and "=" in senses)
        assert found.value.cut(alpha).subs(alpha, R(level)) == (low, high)
        assert verify(found, point=found.point(level), level=level, rtol=0).ok
        if level not in (0, found.value.height) and found.ends.greatest.numbers:
            assert verify(found, point=found.point(alpha).subs(alpha, R(level)), level=level, rtol=0).ok


def dense_program(seed, size):
    rng = random.Random(seed)
    A = [[Fraction(rng.randint(-20, 99), 10) for _ in range(size)] for _ in range(size + 2)]
    b = [(limit, limit, limit + rng.randint(0, 30)) for limit in (rng.randint(0, 99) for _ in A)]
    return [-rng.randint(0, 9) for _ in range(size)], [*A, [1] * size], [*b, (99, 99, 99)]


@pytest.mark.parametrize(("seed", "size"), [*((seed, 2 + seed) for seed in range(6)), (6, 34)])
def test_points_and_prices_are_dual(seed, size):
    c, A, b = dense_program(seed, size)
    found = linprog(c, A, b)
    for level in (R(1, 7), R(5, 6)):
        limits = [cut(limit, level)[1] for limit in b]
        moving = [part.subs(alpha, level) for part in (found.point(alpha), found.prices(alpha))]
        for x, y in (moving, (found.point(level), found.prices(level))):
            assert min(x) >= 0 and all(
                value <= limit for value, limit in zip(sp.Matrix(A) * sp.Matrix(x), limits)
            )
            prices, reduced = sp.Matrix([y[: len(A)]]), y[len(A) :]
            assert max(prices) <= 0 <= min(reduced)
            assert list(prices * sp.Matrix(A) + sp.Matrix([reduced])) == c
            assert prices.dot(limits) == sp.Matrix(c).dot(x) == found.value.lower.subs(alpha, level)


def test_a_basis_that_is_optimal_only_in_floats():
    """The best column is ahead by less than a float can tell."""
    c, A, b = dense_program(1, 40)
    b = [[end + 50 for end in limit] for limit in b]
    found = linprog(c, A, b)
    best = next(j for j, x in enumerate(found.point(1)) if x)
    twin = linprog([*c, c[best] - Fraction(1, 10**30)], [[*row, row[best]] for row in A], b)
    assert twin.point(1)[best] == 0 and twin.point(1)[-1] == found.point(1)[best]


@pytest.mark.parametrize("text", [SOFT, COSTS, f'min 2 - x; wood: x + z <= 4; "a b": z = 0; {ROWS}'])
def test_a_program_comes_back(text, tmp_path):
    program = parse(text)
    save(program, tmp_path / "p.json")
    for other in (
        load(tmp_path / "p.json"),
        parse(str(program)),
        parse(sp.latex(program)),
        pickle.loads(pickle.dumps(program)),
    ):
        assert (other, other.names) == (program, program.names)


def test_the_fixture_of_format_7():
    assert load(Path(__file__).parents[1] / "formats" / "fixtures" / "format-7.json") == parse(SOFT)


def test_softening():
    soft = parse("max x; x + y <= 10; x - y >= -20; x + 2y = 1; x <= 50; top: y <= 50").softened("10%")
    assert soft == parse(
        "max x; x + y <= (10, 10, 11); x - y >= (-22, -20, -20); x + 2y = 1; x <= 50; y <= (50, 50, 55)"
    )


def test_claims():
    assert verify(P, value=246 / 19, point=[82 / 19, 0], level=0).ok
    assert verify(P, value={1: ("8.906", "8.906")}, point={1: ["2.723", "0.737"]}, printed=True).ok
    found = {one.verdict: one.absolute_error for one in verify(P, point=[4, 1], level=0).failures}
    assert found == {"infeasible": R(5, 8), "not optimal": R(1, 19)}
    assert [one.verdict for one in verify(P, point=[1, 1], level=1).failures] == ["not optimal"]
    assert verify(optimize("max x + y; x + y <= 2"), value=2, point=[5, -3]).ok
    with pytest.raises(InputError, match="at which level"):
        verify(P, value=3)


def test_the_command(tmp_path, capsys):
    path, results = tmp_path / "p.txt", tmp_path / "r.json"
    path.write_text(SOFT)
    assert main(["optimize", str(path), "--goal", "werners", "--format", "json"]) == 0
    results.write_text(output := capsys.readouterr().out)
    assert json.loads(output)["decision"]["level"] == "28196/55495"
    assert main(["verify", str(path), str(results)]) == 0
    results.write_text(output.replace("82/19", "81/19"))
    assert main(["verify", str(path), str(results)]) == 1
    for options in (["--alpha", "alpha"], ["--format", "latex"], ["--format", "csv"]):
        capsys.readouterr()
        assert main(["optimize", str(path), *options]) == 0
        assert ("8.90576" if "csv" in options else "6332") in capsys.readouterr().out
    assert main(["solve", str(path)]) == 2


def test_the_picture():
    pyplot = pytest.importorskip("matplotlib.pyplot")
    pyplot.switch_backend("agg")
    _, plane = plot(P).figure.axes
    (path,) = (line for line in plane.lines if line.get_label() == "optimal point")
    assert path.get_xydata()[0] == pytest.approx([82 / 19, 0])
    pyplot.close("all")
