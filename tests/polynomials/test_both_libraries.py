"""Each operation on FLINT and without it, against SymPy's own functions on expressions."""

import random
from fractions import Fraction
from importlib.util import find_spec

import pytest
import sympy as sp

from exactfls import solve
from exactfls.machinery import accelerators
from exactfls.polynomials import (
    Converter,
    as_formula,
    brackets_of,
    irreducible_factors,
    may_vanish_between,
    ring_for,
)
from exactfls.scalars import factored
from exactfls.sides import roots_between

x, y, z = SYMBOLS = sp.symbols("x y z")
needs_flint = pytest.mark.skipif(not find_spec("flint"), reason="needs the fast extra")


@pytest.fixture(autouse=True, params=["sympy", pytest.param("flint", marks=needs_flint)])
def library(request, monkeypatch):
    monkeypatch.setenv("EXACTFLS_PURE", "1" if request.param == "sympy" else "0")
    monkeypatch.setattr(accelerators, "FLINT_FROM", 0)
    for cached in (factored, irreducible_factors, brackets_of):
        cached.cache_clear()


def random_polynomial(rng, terms=3, symbols=SYMBOLS):
    monomials = (sp.Mul(*(symbol ** rng.randint(0, 2) for symbol in symbols)) for _ in range(terms))
    return sp.Add(*(rng.choice([-7, -2, -1, 1, 1, 3]) * monomial for monomial in monomials)) or sp.S.One


def in_ring(formula):
    top, _ = Converter(SYMBOLS, lambda count: None, size=9).quotient(formula)
    return top


@pytest.mark.parametrize(
    "last", [sp.Dummy("a"), sp.Symbol("x", positive=True), sp.sqrt(x), sp.sqrt(2), sp.log(3)]
)
def test_a_polynomial_becomes_the_formula_that_sympy_would_build(last):
    generators = [*sp.symbols("x b10 b2"), last]
    ring, (_, *theirs) = ring_for(4, 9), sp.ring("g:4", sp.ZZ)
    g = ring.generators
    ours = (g[0] - g[1] + g[2] * 2 + g[3] - ring.one) ** 4
    expected = (theirs[0] - theirs[1] + 2 * theirs[2] + theirs[3] - 1) ** 4
    assert as_formula(ours, generators) == expected.as_expr(*generators)
    assert as_formula(-ours, generators) == (-expected).as_expr(*generators)


@pytest.mark.parametrize("seed", range(12))
def test_factors_are_sympys(seed):
    rng = random.Random(seed)
    f, g, h = (random_polynomial(rng, symbols=SYMBOLS[: rng.randint(1, 3)]) for _ in range(3))
    for formula in (sp.expand(f * g * g), f / g + h / sp.expand(g * (x + 1)), sp.expand(f * h) / 3 + 1):
        ours, theirs = factored(formula), sp.factor(formula)
        assert sp.cancel(ours - theirs) == 0
        sizes = [
            {
                (frozenset([f.as_base_exp()[0], -f.as_base_exp()[0]]), f.as_base_exp()[1])
                for f in factors
                if f.free_symbols
            }
            for factors in map(sp.Mul.make_args, (ours, theirs))
        ]
        assert sizes[0] == sizes[1]


@pytest.mark.parametrize(
    "large", [2**31, 2**63 + 1, pytest.param(2**1024 + 1, marks=pytest.mark.slow, id="float")]
)
def test_factors_with_coefficients_past_the_machines_numbers(large):
    bases = [x + large, x + 3, large * x * y + z, 3 * x * y + z]
    weight, powers = in_ring(sp.expand(-6 * sp.Mul(*bases) * bases[0])).factors()
    assert weight == -6
    assert dict(powers) == {in_ring(base): 2 if base == bases[0] else 1 for base in bases}


def test_a_parameter_beside_a_decimal_of_ten_digits():
    S = solve("variables: x, y\n (k + 0.1234567891) x + y = (1, 2, 3)\n (k + 3) y = (2, 3, 4)")
    (k,) = S.system.parameters
    expected = (2 - 3 / (k + 3)) / (k + sp.Rational("0.1234567891")), 3 / (k + 3)
    assert [sp.cancel(ours - theirs) for ours, theirs in zip(S.crisp, expected)] == [0, 0]


@pytest.mark.parametrize("seed", range(6))
def test_gcds_and_resultants(seed):
    rng = random.Random(seed)
    f, g, h = (random_polynomial(rng) + y**3 for _ in range(3))
    expected = in_ring(sp.gcd(f * h, g * h))
    assert in_ring(f * h).gcd(in_ring(g * h)) in (expected, -expected)
    expected = in_ring(sp.resultant(f, g, y))
    assert in_ring(f).resultant(in_ring(g), 1) in (expected, -expected)


@pytest.mark.parametrize("seed", range(10))
def test_real_roots_are_sympys(seed):
    rng = random.Random(seed)
    parts = [sp.Poly([rng.randint(1, 9), *(rng.randint(-9, 9) for _ in range(k))], x) for k in (1, 2, 5)]
    polynomial = parts[0] * parts[1] ** 2 * parts[2]
    low, high = sp.Rational(-3, 2), sp.sqrt(5)
    expected = {root for root in polynomial.real_roots() if low < root < high}
    found = [root for root, _ in roots_between(polynomial, low, high)]
    assert len(found) == len(expected)
    assert all(
        abs(a - b) < 1e-25 for a, b in zip(*(sorted(r.evalf(30) for r in rs) for rs in (found, expected)))
    )


def test_roots_that_lie_very_close_together():
    """Mignotte's polynomial has two roots within 10⁻⁴⁰ of 10⁻⁹, one on each side."""
    polynomial = sp.Poly(x**9 - 2 * (10**9 * x - 1) ** 2, x)
    below, above = (root for root, _ in roots_between(polynomial, sp.S.Zero, sp.S.One))
    gaps = [root.evalf(80) - sp.Rational(1, 10**9) for root in (below, above)]
    assert -1e-40 < gaps[0] < 0 < gaps[1] < 1e-40


def test_a_root_at_an_end_is_not_between():
    assert not may_vanish_between((0, -1, 1), Fraction(0), Fraction(1))
    assert may_vanish_between((1, -4, 4), Fraction(0), Fraction(1))


@pytest.mark.parametrize(
    ("size", "symbols"), [(3, SYMBOLS), (4, SYMBOLS[:2]), (6, SYMBOLS[:1]), (10, SYMBOLS[:2])]
)
@pytest.mark.slow
def test_a_polynomial_system_commutes_with_substitution(size, symbols):
    rng = random.Random(size)
    A = sp.Matrix(size, size, lambda i, j: rng.randint(-3, 3) + (9 if i == j else 0))
    for _ in range(size):
        A[rng.randrange(size), rng.randrange(size)] += random_polynomial(rng, 2, symbols) / rng.choice(
            [1, x + 5]
        )
    b = [(k - 1, k, k + 2) for k in range(size)]
    S, values = solve(A, b), dict(zip(symbols, map(sp.Integer, (2, -3, 5))))
    inverse = A.xreplace(values).inv()
    assert list(S.crisp.xreplace(values)) == list(inverse * sp.Matrix(range(size)))
    ends = [sorted([weight * low, weight * high]) for weight, (low, _, high) in zip(inverse.row(1), b)]
    assert list(S.marginal(1).cut(0).xreplace(values)) == [sum(side) for side in zip(*ends)]
    assert "inverse" not in vars(S.method.solver)


def test_repeated_and_partial_factors_with_long_coefficients():
    f, g, h = 10**300 * x * y + z + 1, x * z + 7**300, y * z - 3
    weight, powers = in_ring(sp.expand(f**2 * g * h**3)).factors()
    assert (weight, dict(powers)) == (1, {in_ring(f): 2, in_ring(g): 1, in_ring(h): 3})


@pytest.mark.parametrize("scale", [1, 10**20, sp.Rational(1, 10**170)])
def test_each_root_has_its_bracket(scale):
    """The roots are ±√2 ± √3, times the scale."""
    _, polynomial = sp.Poly((x / scale) ** 4 - 10 * (x / scale) ** 2 + 1, x).clear_denoms()
    brackets = brackets_of(tuple(map(int, polynomial.all_coeffs()[::-1])))
    roots = sorted(scale * (a * sp.sqrt(2) + b * sp.sqrt(3)) for a in (-1, 1) for b in (-1, 1))
    assert [[root for root in roots if low < root < high] for low, high in brackets] == [[r] for r in roots]
