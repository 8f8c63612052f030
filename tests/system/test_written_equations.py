import itertools
import json
import pickle
import random

import pytest
import sympy as sp
from helpers import R
from oracle import ROOT
from published import DUAL, STRONG, WEAK

from exactfls import InputError, Trapezoidal, Triangular, algebraic, alpha, friedman, load, parse, save, solve

FIXTURES = ROOT / "tests" / "formats" / "fixtures"


def saved(system, folder):
    save(system, folder / "system.json")
    return json.loads((folder / "system.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    ("text", "solution"),
    [
        (DUAL, [(0, 2, 4)]),
        ("x - 3 = x/2 - (0, 1, 2)", [(2, 4, 6)]),
        ("2x - x + y = (0, 3, 6); y = 1", [(1, 2, 3), 1]),
        ("(2, 3, 4)x + (0, 1, 2) = (1, 1, 2)x + (1, 5, 8)", [(1, 2, 3)]),
        ("x + y = 5; 1 = x - y", [3, 2]),
    ],
)
def test_the_equations_stay_as_written_however_the_system_travels(text, solution, tmp_path):
    system = parse(text)
    assert saved(system, tmp_path)["format"] == 3
    loaded, copied = load(tmp_path / "system.json"), pickle.loads(pickle.dumps(system))
    for arrived in (system, loaded, copied, parse(str(system)), parse(sp.latex(system))):
        assert (arrived, arrived.has_moved_terms) == (system, system.has_moved_terms)
        assert algebraic(arrived).count == 1
        assert solution in algebraic(arrived)


@pytest.mark.parametrize("text", ["x + 1 = (1, 2, 3)", "(1, 2, 3) = 2x", "x + 2x = 1", "2(x + y) + x = 1"])
def test_other_systems_keep_the_first_format(text, tmp_path):
    assert saved(parse(text), tmp_path)["format"] == 1


def test_values_are_put_into_the_written_equations():
    system = parse("variables: x\nx = c x + (2, 3, 4)").subs({"c": "-1/2"})
    assert algebraic(system).isolated == ((Triangular(0, 2, 4),),)


def test_the_fixture_of_format_3():
    system = load(FIXTURES / "format-3.json")
    assert system == parse("3x/2 = (2, 3, 4)")
    assert algebraic(system).isolated == ((Triangular(0, 2, 4),),)


def test_a_file_whose_equations_contradict_its_matrix_is_refused():
    text = (FIXTURES / "format-3.json").read_text(encoding="utf-8")
    with pytest.raises(InputError, match=r"equations\[0\] does not give A\[0\]"):
        parse(text.replace("3/2", "2"))


@pytest.mark.parametrize("concept", [algebraic, friedman])
def test_a_system_that_only_says_that_terms_were_moved_is_refused(concept):
    for text in ('{"A": [[1]], "b": [[1, 2, 3]], "moved_terms": true}', "terms: moved\nx = (1, 2, 3)"):
        with pytest.raises(InputError, match="moved"):
            concept(text)


def test_the_embedding_of_a_dual_system_with_curved_sides():
    answer = friedman("x + [0, 1 - r] = -x/2 + [r^2, 4 - 3r]")
    (low,), (high,) = answer.lower, answer.upper
    assert sp.expand(low + high / 2 - alpha**2) == sp.expand(high + 1 - alpha + low / 2 - 4 + 3 * alpha) == 0


def test_the_weak_solution_is_the_printed_one():
    printed = [(-2.31, 1.31, 4.69), (-1.62, -1.38, -0.62), (-2.92, -1.08, 1.08)]
    assert [tuple(round(float(x), 2) for x in u.corners) for u in friedman(WEAK).weak] == printed
    assert friedman(STRONG).weak == (Triangular("11/8", 2, "23/8"), Triangular("7/8", 1, "11/8"))


@pytest.mark.parametrize("seed", range(12))
def test_the_weak_solution_follows_its_definition(seed):
    rng = random.Random(seed)
    b = [Trapezoidal(*sorted(rng.randint(-9, 9) for _ in range(4))) for _ in range(2)]
    answer = friedman([[3, rng.choice((-2, 2))], [rng.choice((-1, 2)), 4]], b)
    for level in (0, R(2, 7), R(5, 7), 1):
        for u, ends, core in zip(answer.weak, answer.bounds(level), answer.bounds(1)):
            assert u.cut(level) == (min(*ends, *core), max(*ends, *core))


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
