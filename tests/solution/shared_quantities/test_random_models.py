"""Random models against brute force."""

import itertools
import random
from fractions import Fraction

import oracle
import pytest
import sympy as sp
from helpers import R, close, seeds
from structures import network, truss

from exactfls import Gaussian, SingularMatrixError, UndecidableError, alpha, solve
from exactfls.machinery import accelerators
from exactfls.tight_bounds.in_a_box import Search


def triangle(rng, peak, spread):
    low, high = (R(rng.randint(0, spread), 100) * max(abs(peak), 1) for _ in "lh")
    return peak - low, peak, peak + high


def solver_at(A, b, symbols):
    """The exact solution at rational values of the symbols."""
    entries = [
        [sp.Poly(sp.S(entry), *symbols).terms() for entry in (*row, right)] for row, right in zip(A, b)
    ]

    def at(values):
        values = oracle.fractions(values)
        rows = [
            [
                sum(oracle.fractions(c) * sp.prod(map(pow, values, powers), Fraction(1)) for powers, c in e)
                for e in row
            ]
            for row in entries
        ]
        return oracle.solve_crisp([row[:-1] for row in rows], [row[-1] for row in rows])

    return at


def check_against_corners(A, b, quantities, level):
    at = solver_at(A, b, list(quantities))
    cuts = [oracle.cut(oracle.fractions(number), level) for number in quantities.values()]
    columns = list(zip(*map(at, itertools.product(*cuts))))
    S = solve(A, b, quantities=quantities)
    assert oracle.fractions(S.cut(level).bounds()) == tuple((min(column), max(column)) for column in columns)
    return S


def random_network(rng):
    size = rng.randint(2, 4)
    pairs = [(i, rng.choice([None, *range(i)])) for i in range(size)]
    spare = [
        pair for pair in itertools.combinations([*range(size - 1, -1, -1), None], 2) if pair not in pairs
    ]
    pairs += rng.sample(spare, min(len(spare), 6 - size))
    *conductances, source = sp.symbols(f"g0:{len(pairs) + 1}")
    currents = {0: source, size - 1: rng.choice([-source, rng.randint(-3, 3)])}
    spread = rng.choice([5, 30, 90])
    quantities = {g: triangle(rng, rng.randint(1, 4), spread) for g in conductances}
    quantities[source] = triangle(rng, rng.randint(-2, 2), 150)
    return *network(size, dict(zip(pairs, conductances)), currents), quantities


def random_truss(rng):
    nodes = {(i, j): (4 * i, 3 * j) for i in range(3) for j in (0, 1)}
    bars = [((i, j), (i + 1, k)) for i in (0, 1) for j in (0, 1) for k in (0, 1)]
    bars += [((i, 0), (i, 1)) for i in (1, 2)]
    if rng.random() < 0.5:  # A determinate bay, in which many forces are exactly 0.
        bars.remove(((1, 0), (2, 1)))
    quantities = {k: triangle(rng, rng.randint(1, 3), rng.choice([5, 60])) for k in sp.symbols("k0:5")}
    stiffnesses = dict.fromkeys(bars, 1) | dict(zip(rng.sample(bars, 5), quantities))
    loads = {
        ((rng.randint(1, 2), rng.randint(0, 1)), rng.randint(0, 1)): rng.randint(-2, 2) or 1 for _ in "ab"
    }
    K, f, _ = truss(nodes, stiffnesses, {((0, j), axis) for j in (0, 1) for axis in (0, 1)}, loads)
    return K, f, quantities


@pytest.mark.parametrize("seed", seeds(3, 8, in_ci=4))
@pytest.mark.parametrize("make", [random_network, random_truss])
def test_rank_one_models_against_all_corners(make, seed):
    rng = random.Random(seed)
    check_against_corners(*make(rng), rng.choice([0, Fraction(1, 3)]))


@pytest.mark.parametrize("seed", range(5))
def test_formulas_against_cuts(seed):
    rng = random.Random(seed)
    A, b, quantities = random_network(rng)
    S = solve(A, b, quantities=quantities)
    u = S.linear_form([rng.randint(-2, 2) for _ in A])
    for level in (0, 1, *(R(rng.randint(1, 96), 97) for _ in range(4))):
        assert u.cut(alpha).subs(alpha, level) == u.cut(level)


def random_polynomial_system(rng):
    symbols, size = sp.symbols("p q")[: rng.randint(1, 2)], rng.randint(1, 3)

    def entry():
        monomial = sp.Mul(*(symbol ** rng.randint(0, 2) for symbol in symbols))
        return rng.randint(-2, 2) + rng.randint(-1, 1) * monomial

    A = [[entry() + 5 * (i == j) for j in range(size)] for i in range(size)]
    b = [entry() for _ in A]
    b[0] += 3 * symbols[0] * (symbols[-1] + 1)
    return A, b, {symbol: (R(-rng.randint(0, 4), 4), R(1, 4), R(rng.randint(1, 4), 4)) for symbol in symbols}


def check_against_samples(A, b, quantities):
    """Whether the bounds were found. A refusal is allowed, and a singular point must be one."""
    S, symbols = solve(A, b, quantities=quantities), list(quantities)
    try:
        bounds = S.cut(0).bounds()
    except UndecidableError:
        return False
    except SingularMatrixError:
        values = [one.low for one in Search(S.system.model.box(sp.S.Zero)).singular_point.ranges]
        assert close(sp.Matrix(A).det().subs(zip(symbols, values)), 0)
        return False
    steps = 60 if len(symbols) == 1 else 10
    grids = [
        [low + (high - low) * k / steps for k in range(steps + 1)] for low, _, high in quantities.values()
    ]
    columns = list(zip(*map(solver_at(A, b, symbols), itertools.product(*grids))))
    for j, (ends, column) in enumerate(zip(bounds, columns)):
        assert sp.N(ends[0] - min(column), 30) <= 1e-25 >= sp.N(max(column) - ends[1], 30)
        for end, values in zip(ends, S.cut(0).extremes(j)):
            near = {symbol: sp.N(value, 70) for symbol, value in values.items()}
            assert all(low <= near[symbol] <= high for symbol, (low, _, high) in quantities.items())
            assert close(sp.Matrix(A).subs(near).LUsolve(sp.Matrix(b).subs(near))[j], end)
    return True


@pytest.mark.parametrize("some_seeds", [range(5), pytest.param(range(5, 14), marks=pytest.mark.slow)])
def test_polynomial_dependence_against_dense_sampling(some_seeds):
    answered = [check_against_samples(*random_polynomial_system(random.Random(seed))) for seed in some_seeds]
    assert answered.count(False) <= 1


@pytest.mark.parametrize("seed", [101, 107, 131])
@pytest.mark.slow
def test_formulas_with_turning_points_against_cuts(seed):
    A, b, quantities = random_polynomial_system(random.Random(seed))
    u = solve(A, b, quantities=quantities).marginal(0)
    for level in (0, R(1, 7), R(1, 2), R(9, 10), 1):
        assert all(map(close, u.cut(alpha).subs(alpha, level), u.cut(level)))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.slow
def test_the_possibility_of_a_worst_case_is_its_level(seed):
    rng = random.Random(seed)
    A, b, quantities = random_network(rng)
    S, level = solve(A, b, quantities=quantities), R(rng.randint(1, 9), 10)
    lowest, _ = S.cut(level).extremes(0)
    x = solver_at(A, b, list(quantities))([lowest[symbol] for symbol in quantities])
    assert level <= S.possibility(x) == S.explain(x).possibility <= S.marginal(0).membership(x[0])


def dominant(rng, size):
    A = [[rng.randint(-2, 2) + 6 * size * (i == j) for j in range(size)] for i in range(size)]
    return [[(a - R(1, 4), a, a + R(1, 4)) for a in row] for row in A], [
        triangle(rng, rng.randint(-2, 2), 200) for _ in A
    ]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("numpy_from", [1, 10**6])
def test_the_search_agrees_with_rohns_points_on_fuzzy_entries(monkeypatch, seed, numpy_from):
    monkeypatch.setattr(accelerators, "NUMPY_FROM", numpy_from)
    monkeypatch.setenv("EXACTFLS_PURE", "0" if numpy_from == 1 else "1")
    S = solve(*dominant(random.Random(seed), 5))
    assert S.method.search.bounds(sp.S.Zero) == S.cut(0).bounds()


@pytest.mark.slow
def test_a_dominant_system_with_too_many_points_of_rohn():
    S = solve(*dominant(random.Random(0), 40))
    (low, high), (at_low, at_high) = S.marginal(3).support, S.cut(0).extremes(3)
    assert (S.subs(at_low).crisp[3], S.subs(at_high).crisp[3]) == (low, high)
    assert low < S.crisp[3] < high


def test_fuzzy_entries_that_are_not_rational():
    root, bell = sp.sqrt(2), Gaussian(5, "1/4")
    A, b = [[bell, root], [(0, 1, root), (3, 4, 5)]], [(1, 2, 3), (-1, 0, root)]
    cut = solve(A, b).cut("1/2")
    ends = [
        bell.cut("1/2"),
        [root],
        (R(1, 2), (1 + root) / 2),
        (R(7, 2), R(9, 2)),
        (1.5, 2.5),
        (R(-1, 2), root / 2),
    ]
    corners = [
        ((e * d - c * f) / (a * d - c * g), (a * f - e * g) / (a * d - c * g))
        for a, c, g, d, e, f in itertools.product(
            *([sp.N(R(x) if x in (1.5, 2.5) else x, 70) for x in pair] for pair in ends)
        )
    ]
    for j, (low, high) in enumerate(cut.bounds()):
        assert close(low, min(corner[j] for corner in corners))
        assert close(high, max(corner[j] for corner in corners))
        assert close(high, max(sp.N(vertex[j], 70) for vertex in cut.vertices()))


@pytest.mark.parametrize("scale", [R(1, 10**200), 10**200, R(1, 10**400), 10**400])
def test_sizes_at_which_floats_overflow(scale):
    A, b, quantities = random_network(random.Random(1))
    check_against_corners([[a * scale for a in row] for row in A], b, quantities, 0)
    check_against_corners(A, [value * scale for value in b], quantities, 0)
