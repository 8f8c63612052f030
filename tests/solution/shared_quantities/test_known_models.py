"""Models whose answers are known: by hand, from the literature, or from all their corners."""

import pickle

import pytest
import sympy as sp
from helpers import R, close, same_formula
from structures import cantilever, length, network, truss

from exactfls import (
    FLSError,
    Gaussian,
    InputError,
    LimitError,
    Parametric,
    PiecewiseLinear,
    SingularMatrixError,
    Triangular,
    UnboundedError,
    UndecidableError,
    algebraic,
    alpha,
    audit,
    dehghan,
    friedman,
    limits,
    solve,
    verify,
)

R1, R2, V, p, q = sp.symbols("R1 R2 V p q")
LOOPS = [[R1 + R2, -R2], [-R2, R2 + 5]], [V, 0]
PARTS = {R1: (9, 10, 11), R2: (18, 20, 22), V: (11, 12, 13)}


def circuit(**changes):
    return solve(*LOOPS, variables="i j", quantities={str(name): u for name, u in PARTS.items()} | changes)


def test_the_circuit_of_two_loops():
    S = circuit()
    assert S.crisp == (R(6, 7), R(24, 35))
    assert S.cut(0).bounds() == ((R(27, 37), R(299, 297)), (R(198, 343), R(286, 353)))
    lower = (11 + alpha) * (27 - 2 * alpha) / ((11 - alpha) * (37 - 2 * alpha))
    assert same_formula(S.marginal("i").lower, lower)
    assert S.marginal("i").membership(lower.subs(alpha, R(2, 7))) == R(2, 7)
    assert S.possibility([R(9, 10), R(18, 25)]) == S.explain([R(9, 10), R(18, 25)]).possibility == R(13, 19)
    assert [[R(9, 10), R(18, 25)] in S.cut(level) for level in (R(13, 19), R(7, 10))] == [True, False]
    assert [1, 0] not in S
    assert S.table([0]).rows[0] == ("i", 0, R(27, 37), R(299, 297))
    assert (S.is_bounded, S.height, S.conditions) == (True, 1, True)


def test_one_object_used_twice_still_varies_on_its_own():
    r1, r2 = Triangular(*PARTS[R1]), Triangular(*PARTS[R2])
    ((low, high), _) = solve([[r1 + r2, -r2], [-r2, r2 + 5]], [PARTS[V], 0]).cut(0).bounds()
    assert (round(float(low), 2), round(float(high), 2)) == (0.52, 2.18)


@pytest.mark.parametrize("form", ["i", 1, {"i": 1, "j": -1}, [2, sp.sqrt(2)]])
def test_extremes_reach_the_bounds(form):
    S = solve(
        [[R1 + R2, -R2], [-R2, R2 + Triangular(4, 5, 6)]], [V, (0, 0, 1)], variables="i j", quantities=PARTS
    )
    weights = S.system.read_point({form: 1} if isinstance(form, (str, int)) else form, default=0)
    for values, bound in zip(S.cut("1/2").extremes(form), S.linear_form(weights).cut("1/2")):
        assert list(map(str, values)) == ["R1", "R2", "V", "A[1][1]", "b[1]"]
        A = sp.Matrix([[R1 + R2, -R2], [-R2, values["A[1][1]"]]]).subs(values)
        x = A.solve(sp.Matrix([values[V], values["b[1]"]]))
        assert close(x.dot(sp.Matrix(weights)), bound)
        assert S.subs(values).crisp == tuple(x)


def test_extremes_of_a_system_without_quantities():
    low, high = solve([[1, 1], [1, -1]], [(1, 2, 3), (0, 1, 2)]).cut(0).extremes(1)
    assert (list(low.values()), list(high.values())) == ([1, 2], [3, 0])
    low, _ = solve("(1, 2, 3) x = (4, 6, 8)").cut(0).extremes("x")
    assert (low["A[0][0]"], low["b[0]"]) == (3, 4)
    with pytest.raises(InputError, match="square"):
        solve("x + y = (1, 2, 3)").cut(0).extremes("x")


def test_a_bound_inside_the_cut():
    S = solve("x + p y = 1; y - p x = 0", quantities={"p": (0, 2, 3)})
    assert S.cut(0).bounds()[1] == (0, R(1, 2))
    assert S.cut(0).extremes("y") == ({p: 0}, {p: 1})
    assert S.marginal("y").upper == sp.Piecewise(
        (R(1, 2), alpha <= R(1, 2)), (2 * alpha / (1 + 4 * alpha**2), True)
    )
    assert S.marginal("y").membership(R(1, 2)) == R(1, 2)


@pytest.mark.parametrize(
    ("formula", "cuts", "bounds"),
    [
        ("p (1 - p) + q (2 - q)", [(0, 1), (0, 3)], (-3, R(5, 4))),
        ("p^2 + q^2", [(-1, 2), (-3, 1)], (0, 13)),
        ("(p - q)^2", [(0, 1), (2, 4)], (1, 16)),
        ("q p (1 - p)", [(0, 1), (-1, 2)], (R(-1, 4), R(1, 2))),
        ("q sin(p)", [(0, 3), (1, 2)], (0, 2)),
        ("q Abs(p)", [(-1, 2), (1, 3)], (0, 6)),
        ("p exp(-p) + q", [(0, 2), (0, 1)], (0, 1 + sp.exp(-1))),
        ("p^3 - 2p + q", [(0, 2), (0, 1)], (-4 * sp.sqrt(6) / 9, 5)),
        ("p^2 - p q", [(0, 2), (1, 3)], (R(-9, 4), 2)),
    ],
)
def test_formulas_whose_range_is_known(formula, cuts, bounds):
    ((low, high),) = solve(f"x = {formula}", quantities=dict(zip("pq", cuts))).cut(0).bounds()
    assert close(low, bounds[0])
    assert close(high, bounds[1])


def test_a_turning_point_that_moves_with_the_level():
    u = solve("x = p^2 - p q", quantities={"p": (0, 1, 2), "q": (1, 2, 3)}).marginal(0)
    assert same_formula(u.lower, -((3 - alpha) ** 2) / 4)


@pytest.mark.slow
def test_an_extreme_inside_two_cuts_is_found_or_refused_but_not_guessed():
    S = solve("x = p + q - p^2 - p q - q^2", quantities={"p": (0, 1), "q": (0, 1)})
    assert S.cut(0).bounds() == ((-1, R(1, 3)),)
    S = solve("x = sin(3p + q^2) + cos(p - 2q) - p*q/5", quantities={"p": (0, 1), "q": (0, 1)})
    with pytest.raises(UndecidableError, match="p, q.*enclosures"):
        S.cut(0).bounds()


def test_a_limit_names_the_quantities_in_doubt():
    K, f, stiffnesses, _ = cantilever(2)
    with limits(work=20_000), pytest.raises(LimitError, match=r"k\d+.*in doubt"):
        solve(K, f, quantities=dict.fromkeys(stiffnesses, (1, 5, 9))).cut(0).bounds()


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("p x + y = 1; x + p y = 0 where p = (0, 2, 3)", "p = 1,"),
        ("p x + y = 1; x + p y = 0 where p = (-2, 2, 3)", "p = -?1,"),  # Both ends have det A > 0.
        ("(p^2 - 2p + 1) x = 1 where p = (0, 2, 3)", "p = 1,"),  # It only touches 0.
        ("p x + 2y = 1; x + p y = 0 where p = (-3, 2, 3)", r"p = -?sqrt\(2\),"),
        ("(p - q) x = 1 where p = (2, 4, 5), q = (0, 1, 2)", "p = 2, q = 2,"),
    ],
)
def test_a_singular_matrix_inside_the_box(text, values):
    S = solve(text)
    for error in (SingularMatrixError, UnboundedError):
        with pytest.raises(error, match=f"singular at {values}"):
            S.cut(0).bounds()
    assert not S.is_bounded
    assert S.marginal(0).cut(1) == (S.crisp[0], S.crisp[0])


def test_above_the_singular_level():
    S = solve("p x + y = 1; x + p y = 0 where p = (0, 2, 3)")
    with pytest.raises(SingularMatrixError):
        S.cut("1/2").bounds()
    assert S.cut("3/4").bounds()[0] == (R(36, 65), R(6, 5))  # x = p/(p² − 1) at 9/4 and 3/2.
    assert S.marginal(0).membership(R(6, 5)) == R(3, 4)
    assert "core [2/3, 2/3]" in repr(S.marginal(0))


def test_the_ladder():
    g = sp.symbols("g1:10")
    branches = dict(zip([(i, None) for i in range(5)] + [(i, i + 1) for i in range(4)], g))
    S = solve(*network(5, branches, {0: 10, 2: 10}), quantities=dict.fromkeys(g, (0.99, 1.01)))
    rounded = [round(float(end), 6) for ends in S.cut(0).bounds() for end in ends]
    assert rounded[:6] == [7.017032, 7.166270, 4.119358, 4.245320, 5.395291, 5.514972]
    assert rounded[6:] == [2.139260, 2.225219, 1.061452, 1.121095]


def test_skalnas_truss():
    nodes = {1: (0, 0), 2: (1, 1), 3: (2, 0), 4: (3, 1), 5: (4, 0)}
    bars = [(1, 2), (1, 3), (2, 3), (2, 4), (3, 4), (3, 5), (4, 5)]
    stiffnesses = {bar: 10**9 / length(nodes, bar) * (p if bar == (2, 3) else 1) for bar in bars}
    K, f, index = truss(nodes, stiffnesses, {(1, 1), (5, 0), (5, 1)}, {(2, 1): -(10**4)})
    S = solve(K, f, quantities={p: (0.9, 1, 1.1)})
    for bounds in (S.cut(0).bounds(), S.cut(alpha).bounds().subs(alpha, 0)):
        assert bounds[index[1, 0]] == (R(-20, 10**6),) * 2
        low, high = bounds[index[3, 1]]
        assert close(low * 10**6, -20 - 225 * sp.sqrt(2) / 22)
        assert close(high * 10**6, -20 - 175 * sp.sqrt(2) / 18)


@pytest.mark.parametrize(
    ("bays", "bounds"),
    [(4, [-84.683723, -76.618607]), pytest.param(20, [-10003.748051, -9051.010141], marks=pytest.mark.slow)],
)
def test_the_cantilever(bays, bounds):
    K, f, stiffnesses, tip = cantilever(bays)
    u = solve(K, f, quantities=dict.fromkeys(stiffnesses, (0.95, 1, 1.05))).marginal(tip)
    assert [round(float(end), 6) for end in u.support] == bounds
    # All bars are at one end, which scales the crisp solution.
    assert u.membership(u.crisp * R(100, 98)) == R(3, 5)


def test_quantities_of_any_shape():
    S = circuit(V=Gaussian(12, 1), R1=Parametric(9 + alpha**2, 11 - sp.sqrt(alpha)))
    assert S.cut(0).bounds() == ((-sp.oo, sp.oo),) * 2
    level, reach = R(1, 4), sp.sqrt(2 * sp.log(4))
    least = (
        sp.Matrix(LOOPS[0]).solve(sp.Matrix(LOOPS[1]))[0].subs({R1: R(21, 2), R2: R(43, 2), V: 12 - reach})
    )
    u = S.marginal("i")
    assert close(u.cut(level)[0], least)
    assert close(u.lower.subs(alpha, level), least)
    assert close(u.membership(least), level)
    with pytest.raises(UnboundedError, match="infinite"):
        S.cut(0).extremes("i")


def test_an_unbounded_quantity_in_the_matrix():
    S = solve("R i = 12", quantities={"R": Gaussian(10, 1)})
    assert close(S.cut(sp.exp(-2)).bounds()[0][1], R(12, 8))
    assert S.marginal(0).membership(1) == S.possibility([1]) == sp.exp(-2)
    with pytest.raises(UnboundedError, match="R has an unbounded support"):
        S.cut(0).bounds()


def test_an_unbounded_source_that_an_unknown_does_not_feel():
    S = solve("p x = V; p y = 1", quantities={"p": (1, 2, 4), "V": Gaussian(0, 1)})
    assert S.cut(0).bounds() == ((-sp.oo, sp.oo), (R(1, 4), 1))


def test_sides_that_bend_and_jump():
    table = PiecewiseLinear([(0, 1, 9), ("1/2", 2, 8), ("1/2", 3, 6), (1, 4, 4)])
    u = solve("p x = 1", quantities={"p": table}).marginal(0)
    assert u == 1 / table
    assert u.membership(R(2, 5)) == R(1, 2)


def test_resistances_in_nodal_equations():
    S = solve("(u - V)/R1 + u/R2 = 0", quantities=PARTS)
    assert S.cut(0).bounds() == ((R(11 * 18, 29), R(13 * 22, 31)),)
    with pytest.raises(InputError, match="linear in the quantities, and 1/R1"):
        S.possibility([8])
    assert solve("u/R1 = 1", quantities={R1: (9, 10, 11)}).possibility([R(19, 2)]) == R(1, 2)


def test_parameters_beside_quantities():
    S = solve([[R1 + p]], [V], quantities={R1: PARTS[R1], V: PARTS[V]})
    assert (S.system.parameters, S.crisp) == ({p}, (12 / (p + 10),))
    with pytest.raises(InputError, match="give values to p"):
        S.cut(0).bounds()
    assert S.subs({p: 1}).cut(0).bounds() == ((R(11, 12), R(13, 10)),)
    assert S.subs({p: (0, 1, 2), "V": 12}).cut(0).bounds() == ((R(12, 13), R(12, 9)),)


@pytest.mark.parametrize(
    "verb",
    [
        lambda S: S.inverse,
        lambda S: S.support_vectors,
        lambda S: S.membership(),
        *(lambda S, name=name: getattr(S.cut(0), name)() for name in ("vertices", "parts", "inequalities")),
        lambda S: S.cut(0).tolerable(),
        lambda S: S.cut(0).volume,
        lambda S: S.cut(0).project(0, 1),
        lambda S: S.cut(alpha).pieces(),
        *(lambda S, concept=concept: concept(S.system) for concept in (friedman, dehghan, algebraic)),
    ],
)
def test_a_verb_without_meaning_says_what_to_use(verb):
    with pytest.raises(FLSError, match=r"\buse (S\.|bounds|solve)"):
        verb(circuit())


@pytest.mark.slow
def test_verify_and_audit():
    S = circuit()
    assert verify(S, crisp=[6 / 7, 24 / 35], bounds={0: [(27 / 37, 299 / 297), (198 / 343, 286 / 353)]}).ok
    assert not verify(S, bounds={0: [(0.52, 2.18), (198 / 343, 286 / 353)]}).ok
    assert audit(S.system, pickle.loads(pickle.dumps(S.marginals()))).matches == ("marginals",)
    assert "sides are not straight" in " ".join(
        str(audit(S, ["(0.730, 0.857, 1.007)", "(0.577, 0.686, 0.810)"])).split()
    )
    (misprint,) = audit(S, ["(0.75, 0.86, 1.01)", "(0.58, 0.69, 0.81)"]).failures
    assert (misprint.verdict, misprint.exact) == ("wrong", R(27, 37))


def test_the_worked_solution():
    assert "27/37    at R1 = 11,  R2 = 22,  V = 11" in str(circuit().steps())
    assert "x = (0, 0) + P (1, 0)" in str(solve("x + y = P; x - y = P where P = (1, 2, 3)").steps())
