import itertools
import json
import random
from fractions import Fraction

import oracle
import pytest
import sympy as sp
from helpers import GAUSSIAN, R, close, r, same_formula
from oracle import EXAMPLE_2, ROOT, fractions

from exactfls import (
    FLSError,
    FuzzyLinearSystem,
    FuzzyNumber,
    LimitError,
    PiecewiseLinear,
    SingularMatrixError,
    Triangular,
    UnboundedError,
    alpha,
    limits,
    load,
    parse,
    save,
    solve,
    verify,
)
from exactfls.solution.methods.fuzzy_matrix.rohn_formulas import LevelFormulas

PAIR = "(3,4,5)x + (0,1,2)y = (4,6,8); (-2,-1,0)x + (2,3,4)y = (-1,1,3)"
STAR = "[2,4]x + [-2,1]y = [-2,2]; [-1,2]x + [2,4]y = [-2,2]"


def test_one_unknown():
    S = solve([[(1, 2, 3)]], [(4, 6, 8)])
    assert isinstance(S.marginal(0), FuzzyNumber)
    assert S.cut(alpha).bounds() == (((4 + 2 * alpha) / (3 - alpha), (8 - 2 * alpha) / (1 + alpha)),)
    assert S.possibility([2]) == S.marginal(0).membership(2) == S.membership().subs("x1", 2) == R(1, 2)
    assert S.marginal(0) == Triangular(4, 6, 8) / Triangular(1, 2, 3)


def test_a_coefficient_that_straddles_zero():
    S = solve("(-1,1,3)x = (2,3,4)")
    assert [S.cut(level).bounds().has(sp.oo) for level in (0, 0.5, 0.501)] == [True, True, False]
    assert [part.bounds() for part in S.cut(0).parts()] == [((R(2, 3), sp.oo),), ((-sp.oo, -2),)]
    assert (S.is_bounded, S.cut(0).volume, [0] in S, [-2] in S) == (False, sp.oo, False, True)
    u = S.marginal(0)
    assert (u.support, u.cut(0.75), u.membership(7)) == ((-sp.oo, sp.oo), (R(11, 6), R(13, 2)), R(11, 15))
    with pytest.raises(SingularMatrixError, match="use a number for the level"):
        u.cut(alpha)
    with pytest.raises(UnboundedError):
        S.cut(0).vertices()


def test_a_marginal_where_the_equations_conflict_or_leave_it_free():
    u = solve("(1, 2, 3)x = 2; x = (1.5, 2, 3)").marginal(0)
    assert (u.cut(0), u.cut(1)) == ((R(3, 2), 2), sp.EmptySet)
    assert repr(u) == "FuzzySet(support [3/2, 2], core empty)"
    x, y, _ = solve("(1, 2, 3)x = 6; y + z = 1").marginals()
    assert (x.cut(0), y.cut(1)) == ((2, 6), (-sp.oo, sp.oo))
    assert (isinstance(x, FuzzyNumber), isinstance(y, FuzzyNumber)) == (True, False)


@pytest.mark.parametrize(
    ("level", "x", "y"),
    [
        ("0", "1/7 3", "-1/2 25/6"),
        ("1/4", "23/55 113/49", "-5/43 85/31"),
        ("1/2", "19/27 49/25", "5/33 35/19"),
    ],
)
def test_two_unknowns(level, x, y):
    S = solve(PAIR)
    assert fractions(S.cut(level).bounds()) == (fractions(x), fractions(y))
    assert S.cut(alpha).bounds().subs(alpha, R(level)) == S.cut(level).bounds()
    assert S.crisp == (R(17, 13), R(10, 13))
    assert verify(S, bounds={level: [fractions(x), fractions(y)]}, rtol=0).ok


def test_the_star_of_barth_and_nuding():
    cut = solve(STAR).cut(0)
    assert cut.bounds() == ((-4, 4), (-4, 4))
    assert set(cut.vertices()) == {(4, 3), (-4, -3), (-3, 4), (3, -4)}
    assert (len(cut.parts()), cut.volume) == (4, 4 * oracle.area(fractions([(0, 0), (1, 0), (4, 3), (0, 1)])))
    assert (2, 2) in cut
    assert (0, 3) not in cut


def test_larger_published_systems():
    diagonal = [(4, 6), (-6, -4), (9, 11), (-11, -9)]
    A = [[diagonal[i] if i == j else (-1, 1) for j in range(4)] for i in range(4)]
    expected = tuple(map(fractions, ["-5/2 31/10", "-39/10 6/5", "-7/5 43/20", "-47/20 3/5"]))
    assert fractions(solve(A, [(-2, 4), (1, 8), (-4, 10), (2, 12)]).cut(0).bounds()) == expected
    shary = solve([[(5, 6) if i == j else (-0.77, 0.65) for j in range(6)] for i in range(6)], [(-5, 5)] * 6)
    assert shary.cut(0).bounds() == ((R(-100, 23), R(100, 23)),) * 6
    with limits(work=5000), pytest.raises(LimitError):
        solve(shary.system).cut(0).bounds()


def made(number):
    return PiecewiseLinear(number) if isinstance(number, list) else number


def narrow_number(rng, centre):
    number = oracle.random_number(rng)
    if isinstance(number, list):
        return [(level, centre + low / 4, centre + high / 4) for level, low, high in number]
    return tuple(centre + end / 4 for end in number)


def random_system(seed, shape=None, dominance=0):
    """With zeros, crisp columns, crisp right-hand sides and supports that straddle zero."""
    rng = random.Random(seed)
    rows, columns = shape or (rng.randint(1, 3), rng.randint(1, 2))
    crisp = [j > 0 and rng.random() < 0.3 for j in range(columns)]
    A = [[rng.randint(-2, 2) + dominance * (i == j) for j in range(columns)] for i in range(rows)]
    A = [
        [(a,) * 3 if crisp[j] or rng.random() < 0.2 else narrow_number(rng, a) for j, a in enumerate(row)]
        for row in A
    ]
    A[0][0] = (dominance - 1, dominance + 1, dominance + 2)
    b = [oracle.random_number(rng) for _ in A]
    return rng, A, b, solve([list(map(made, row)) for row in A], list(map(made, b)))


def holds(A, b, level, x):
    """By the definition: each equation is met by some choice of its coefficients."""
    for row, number in zip(A, b):
        terms = [sorted(end * value for end in oracle.cut(a, level)) for a, value in zip(row, x)]
        low, high = oracle.cut(number, level)
        if sum(term[0] for term in terms) > high or sum(term[1] for term in terms) < low:
            return False
    return True


def corner_solutions(A, b, level):
    """The solutions of all corner systems, or None if the determinant changes sign."""
    size, found, signs = len(A), set(), set()
    for entries in itertools.product(*(set(oracle.cut(a, level)) for row in A for a in row)):
        matrix = [entries[i * size : (i + 1) * size] for i in range(size)]
        determinant = oracle.determinant(matrix)
        signs.add((determinant > 0) - (determinant < 0))
        if signs not in ({1}, {-1}):
            return None
        found.update(
            oracle.solve_crisp(matrix, w) for w in itertools.product(*(set(oracle.cut(u, level)) for u in b))
        )
    return found


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.slow
def test_possibility_against_the_definition(seed):
    rng, A, b, S = random_system(seed)
    formula, relations = S.membership(), S.cut("1/3").inequalities()
    for _ in range(6):
        x = [Fraction(rng.randint(-4, 4), rng.randint(1, 3)) for _ in A[0]]
        grade, values = fractions(S.possibility(x)), dict(zip(S.variables, map(R, x)))
        assert grade == 0 or holds(A, b, grade, x)
        assert grade == 1 or not holds(A, b, grade + Fraction(1, 10**9), x)
        assert S.explain(x).possibility == formula.subs(values) == grade
        assert (x in S) == S.explain(x).is_solution == holds(A, b, 0, x)
        inside = holds(A, b, Fraction(1, 3), x)
        assert (
            (x in S.cut("1/3"))
            == all(relations.subs(values))
            == any(x in part for part in S.cut("1/3").parts())
            == inside
        )


@pytest.mark.parametrize("seed", range(10))
def test_bounds_against_all_corner_matrices(seed):
    size = 2 + (seed % 10 == 0)
    _, A, b, S = random_system(seed, (size, size), dominance=seed % 4 + 4 * (size > 2))
    for level in fractions("0 1/2")[size - 2 :]:
        expected, cut = corner_solutions(A, b, level), S.cut(level)
        if expected is None:
            assert cut.is_empty or cut.bounds().has(sp.oo, -sp.oo)
            continue
        assert fractions(cut.bounds()) == tuple((min(axis), max(axis)) for axis in zip(*expected))
        found = fractions(list(cut.vertices()))
        assert len(set(found)) == len(found) == cut.vertices().size
        assert set(found) <= expected
        assert found == tuple(fractions(cut.vertices()[k]) for k in range(len(found)))
        assert oracle.polygon(x[:2] for x in found) == oracle.polygon(x[:2] for x in expected)


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_any_shape_against_a_clipped_arrangement_of_lines(seed):
    _, A, b, S = random_system(seed, (1 + seed % 3, 2))
    far, lines = 10**6, {(1, 0, 0), (0, 1, 0)}
    lines |= {(1, 0, far), (1, 0, -far), (0, 1, far), (0, 1, -far)}
    for row, number in zip(A, b):
        lines |= set(itertools.product(*(oracle.cut(u, 0) for u in (*row, number))))
    crossings = {
        oracle.solve_crisp([p[:2], q[:2]], [p[2], q[2]])
        for p, q in itertools.combinations(lines, 2)
        if p[0] * q[1] != p[1] * q[0]
    }
    corners = [x for x in crossings if max(map(abs, x)) <= far and holds(A, b, 0, x)]
    cut = S.cut(0)
    assert cut.is_empty == (not corners) == (not cut.parts())
    if corners:
        ends = [(min(axis), max(axis)) for axis in zip(*corners)]
        assert cut.bounds() == tuple(
            tuple(end if abs(end) < 1000 else sp.sign(end) * sp.oo for end in pair) for pair in ends
        )
    if corners and S.is_bounded:
        quadrants = [[x for x in corners if x[0] * i >= 0 <= x[1] * j] for i in (1, -1) for j in (1, -1)]
        assert cut.volume == sum(oracle.area(oracle.polygon(points)) for points in quadrants if points)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.slow
def test_formulas_against_the_cuts_at_random_levels(seed):
    rng, A, _, S = random_system(seed, (2 + (seed % 5 == 0),) * 2, dominance=9)
    t, weights = sp.Symbol("t"), [rng.randint(-2, 2) for _ in A]
    formulas, form, pieces = S.cut(t).bounds(), S.linear_form(weights), S.cut(t).pieces()
    for level in (0, 1, R(1, 2), *(R(rng.randint(1, 999), 1000) for _ in range(5))):
        vertices = S.cut(level).vertices()
        assert formulas.subs(t, level) == S.cut(level).bounds()
        values = oracle.times(vertices, weights)
        assert form.cut(level) == form.cut(alpha).subs(alpha, level) == (min(values), max(values))
        moving = next(points for (_, end), points in pieces if level <= end)
        assert {x.subs(t, level) for x in moving} == set(vertices)
    low = form.cut(level)[0]
    assert form.membership(low) == level or form.cut(level + R(1, 10**6))[0] == low


def test_membership_at_an_irrational_level():
    u = solve("(1,2,3)x + y = (4,6,8); x + (4,5,7)y = 0").marginal(0)
    # The least x takes the greatest coefficients: x = b·d/(a·d − 1).
    assert same_formula(u.lower, (4 + 2 * alpha) * (7 - 2 * alpha) / ((3 - alpha) * (7 - 2 * alpha) - 1))
    assert close(u.membership(2), (16 - sp.sqrt(256 - 96)) / 8)


def test_a_marginals_cut_at_a_number_needs_no_formula(monkeypatch):
    monkeypatch.delattr(LevelFormulas, "side")
    u = solve(PAIR).marginal(1)
    assert (u.cut(0.25), u.support, u.crisp) == ((R(-5, 43), R(85, 31)), (R(-1, 2), R(25, 6)), R(10, 13))


def test_curved_and_symbolic_entries_work_where_they_can():
    S = solve([[(1 + r**2, 3 - r)]], [(4, 6, 8)])
    assert S.cut(0.5).bounds() == ((2, R(28, 5)),) == (S.marginal(0).cut(0.5),)
    assert S.possibility([4]) == (sp.sqrt(17) - 1) / 4
    assert S.marginal(0) == Triangular(4, 6, 8) / S.system.A[0, 0]
    assert solve([[GAUSSIAN]], [1]).possibility([1]) == sp.exp(R(-1, 2))
    k = sp.Symbol("k", positive=True)
    assert solve([[(k, 2 * k, 3 * k)]], [(4, 6, 8)]).subs({k: 1}).possibility([2]) == R(1, 2)


def test_verbs_without_meaning_say_what_to_use():
    S = solve(PAIR)
    for name in ("inverse", "support_vectors"):
        with pytest.raises(FLSError, match="use S"):
            getattr(S, name)
    assert (S.height, S.conflicts, S.is_bounded, S.is_fuzzy_vector) == (1, (), True, False)
    assert solve("(1,2,3)x = 1; [1,2]y = (0,1,2)").is_fuzzy_vector


def test_crisp_coefficients_take_the_papers_path():
    S = solve([[(3, 3, 3), (5, 5)], [1, Triangular(-2, -2, -2)]], EXAMPLE_2[1])
    assert S.system == FuzzyLinearSystem(*EXAMPLE_2)
    assert S.inverse[0] == R(2, 11)
    assert S.cut(0).parts() == (S.cut(0),)


def test_vertices_are_lazy():
    size = 40
    for number in ((1, 2, 3), 2):
        S = solve([[(1, 2, 4) if i == j else 0 for j in range(size)] for i in range(size)], [number] * size)
        low, high = (R(1, 4), 3) if number != 2 else (R(1, 2), 2)
        assert S.cut(0).vertices()[0] == next(iter(S.cut(0).vertices())) == (low,) * (size - 1) + (high,)
        assert len(repr(S.cut(0).vertices())) < 99


def test_every_form_of_input_and_format_2(tmp_path):
    system = FuzzyLinearSystem([[(1, 2, 3), "[2, 4]"], [0, (r, 2 - r**2)]], [1, (0, 1, 2)], variables="x y")
    for text in (
        "(1,2,3)x + [2,4]y = 1; [r, 2 - r^2] y = (0,1,2)",
        r"\begin{pmatrix}(1,2,3) & [2,4] \\ 0 & [r, 2-r^2]\end{pmatrix}\begin{pmatrix}x\\y\end{pmatrix}"
        r"= \begin{pmatrix}1\\(0,1,2)\end{pmatrix}",
        'x,y,b\n"(1,2,3)","[2,4]",1\n0,"[r, 2 - r^2]","(0,1,2)"',
    ):
        assert parse(text) == system
    assert load(ROOT / "tests" / "formats" / "fixtures" / "format-2.json") == system
    assert system.A[0, 0] == system.A.tolist()[0][0] == Triangular(1, 2, 3)
    save(system, tmp_path / "a")
    assert json.loads((tmp_path / "a").read_text())["format"] == 2


def test_an_unknown_may_share_its_name_with_the_variable_of_a_root():
    x = sp.Symbol("x")
    root = sp.CRootOf(x**3 - 3 * x + 1, 1)
    assert Triangular(0, root, 1).membership(x).subs(x, root / 2) == R(1, 2)
    assert Triangular(0, root, x).subs({x: 1}) == Triangular(0, root, 1)
