import itertools
import random

import pytest
import sympy as sp
from helpers import R, close, seeds
from models import EXAMPLE_2, RESONATOR, WAVES
from structures import network

from exactfls import InputError, LimitError, UndecidableError, alpha, limits, solve
from exactfls.tight_bounds.in_a_box import BranchAndBound


def holds(outer, inner):
    return inner is sp.EmptySet or (outer[0] <= inner[0] and inner[1] <= outer[1])


def random_model(seed):
    """A system, a formula, and that formula in the quantities alone. The diagonal dominates."""
    rng = random.Random(seed)
    (p, q), (x, y) = sp.symbols("p q", real=True), sp.symbols("x y")

    def entry():
        return rng.randint(-1, 1) + rng.choice([0, 1, -1]) * rng.choice([p, q, p * q, p**2])

    A = sp.Matrix([[6 + entry(), entry()], [entry(), 6 + entry()]])
    b = sp.Matrix([p + entry() + 3 * p * q, 2 * q + entry()])
    quantities = {s: (R(-rng.randint(0, 4), 4), R(1, 4), R(rng.randint(1, 4), 4)) for s in (p, q)}
    formula = rng.choice([x, x - 2 * y, x * y, p * x + y, x**2 + y])
    closed = formula.subs(dict(zip((x, y), A.adjugate() * b / A.det())))
    return (lambda: solve(A, list(b), variables=[x, y], quantities=quantities)), formula, closed, quantities


@pytest.mark.parametrize("seed", seeds(4, 14, in_ci=6))
def test_samples_exact_bounds_and_enclosures_nest(seed):
    make, formula, closed, quantities = random_model(seed)
    grids = ([low + (high - low) * R(k, 6) for k in range(7)] for low, _, high in quantities.values())
    samples = [closed.xreplace(dict(zip(quantities, place))) for place in itertools.product(*grids)]
    S = make()
    ends = [sp.N(end, 60) for end in S.evaluate(formula).cut(0)]
    padded, shrunk = ((ends[0] - room, ends[1] + room) for room in (R(1, 10**40), R(-1, 10**40)))
    assert holds(padded, (min(samples), max(samples)))
    for values, end in zip(S.cut(0).extremes(formula), ends):
        assert close(closed.xreplace({s: values[s] for s in quantities}), end)
    for work in (1, 3_000, 20_000, 30_000_000):
        with limits(work=work):
            found = make().cut(0).enclosure(formula, rtol="0.01")
        assert holds(found.outer, shrunk)
        assert holds(padded, found.inner)
    assert found.is_tight


def test_exact_rational_bounds_are_their_own_enclosure():
    first, _ = solve(EXAMPLE_2).cut(0).enclosures()
    assert first.outer == first.inner == (R(21, 11), R(42, 11))
    assert str(first) == "Enclosure(within [1.9090909, 3.8181819], contains [1.9090910, 3.8181818], tight)"


def test_where_no_exact_bound_comes():
    C = solve(WAVES).cut(0)
    found = C.enclosure("x", rtol="0.001")
    # The greatest value on a grid of 2,001 x 2,001 points, in floats.
    assert found.inner[1] - R(1, 10**4) < R("2.47458") < found.outer[1]
    assert found.is_tight
    with limits(work=200_000), pytest.raises((LimitError, UndecidableError), match=r"enclosures\(\)"):
        C.bounds()


def test_a_matrix_that_is_singular_in_the_box():
    found = solve("p x + y = 1; x + y = 2 where p = (0, 2, 3)").cut(0).enclosure("x")
    assert (found.outer, found.inner, found.is_tight) == ((-sp.oo, sp.oo), (-1, -1), False)


@pytest.mark.slow
def test_a_ladder_that_is_too_long_for_exact_images():
    """Conductances in series: the first voltage is the sum of their reciprocals."""
    conductances = sp.symbols("g0:150")
    A, b = network(150, dict(zip(itertools.pairwise([*range(150), None]), conductances)), {0: 1})
    S = solve(A, b, quantities=dict.fromkeys(conductances, ("0.999", 1, "1.001")))
    found, ends = S.cut(0).enclosure(0, rtol="0.05"), (150 / R("1.001"), 150 / R("0.999"))
    assert found.is_tight
    assert holds(found.outer, ends)
    assert holds(ends, found.inner)


def test_a_failed_search_is_not_repeated_until_the_limit_is_raised(monkeypatch):
    S, steps, step = solve(RESONATOR), [], BranchAndBound.step
    monkeypatch.setattr(
        BranchAndBound, "step", lambda *given, **named: (steps.append(1), step(*given, **named))
    )
    with limits(work=50_000):
        with pytest.raises(LimitError):
            S.cut(0).bounds()
        assert steps
        steps.clear()
        with pytest.raises(LimitError):
            S.cut(0).bounds()
    assert not steps
    assert S.cut(0).bounds()[1] == (R(-1, 19), R(1, 19))


def test_refusals():
    with pytest.raises(InputError, match="needs a number for the level"):
        solve(EXAMPLE_2).cut(alpha).enclosures()
    with pytest.raises(InputError, match="rtol"):
        solve(EXAMPLE_2).cut(0).enclosures(rtol=-1)
    with pytest.raises(InputError, match="give values to a"):
        solve("variables: x\na x = (1, 2, 3)").cut(0).enclosures()
