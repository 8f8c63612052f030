"""Random formulas of ordinary length, and the calls that a user would make on them."""

import random

import sympy as sp

from exactfls import Parametric, Triangular, alpha, audit, friedman, parse, solve, verify

R = sp.Rational
RISING = (sp.exp, sp.sqrt, sp.atan, sp.sinh, sp.tanh, sp.erf, sp.LambertW, sp.cbrt, lambda x: sp.log(1 + x))
OTHERS = (sp.sin, sp.cos, sp.tan, sp.gamma, sp.Abs, sp.floor, sp.asin, lambda x: x**3, lambda x: 1 / (1 + x))


def formula(rng, leaves, depth, functions):
    def inner():
        return formula(rng, leaves, depth - 1, functions)

    if depth == 0:
        return rng.choice(leaves) * R(rng.randint(1, 3), rng.randint(1, 3))
    pick = rng.random()
    if pick < 0.45:
        return rng.choice(functions)(inner())
    if pick < 0.9:
        return inner() + inner() if pick < 0.75 else inner() * inner()
    if pick < 0.95:
        return sp.Min(inner(), inner(), evaluate=False)
    return sp.Piecewise((inner(), leaves[0] < R(1, 2)), (inner() + 1, True))


def calls_on_a_side(seed):
    rng = random.Random(seed)
    side = formula(rng, [alpha, alpha, alpha**2, alpha + 1], rng.choice([2, 3]), RISING * 2 + OTHERS)
    u = yield lambda: Parametric(side, 900 - alpha)
    yield lambda: str(u)
    yield u.centroid
    yield lambda: u.membership(R(6, 5))
    yield lambda: u.membership(sp.Symbol("x", real=True))
    yield lambda: u.distance(Triangular(0, 1, 2))
    yield lambda: u * u - u
    S = yield lambda: solve([[1, 2], [3, -1]], [u, (0, 1, 2)])
    yield S.marginals
    yield lambda: S.cut(alpha).volume
    yield lambda: S.possibility([R(1, 2), R(1, 3)])
    yield lambda: friedman(S.system).is_strong
    yield lambda: verify(S, marginals=[(0, 1, 2), (side, 9)])
    yield lambda: parse(str(S.system))
    yield lambda: audit(S.system, ["(1.5, 2, 3)", "(r, 2 - r)"])


def calls_on_entries(seed):
    rng = random.Random(seed)
    leaves = [sp.Symbol("a", real=True), sp.Symbol("k", positive=True), sp.S.One, sp.sqrt(2), sp.pi]
    one, other, corner = (formula(rng, leaves, rng.choice([1, 2, 2]), RISING + OTHERS) for _ in range(3))
    u = yield lambda: Triangular(corner, corner + 1, corner + 1 + leaves[1])
    yield u.centroid
    yield lambda: u.membership(other)
    S = yield lambda: solve([[one, 1], [2, other]], [u, (0, 1, 2)])
    yield lambda: str(S)
    yield lambda: S.crisp
    yield lambda: S.conditions
    yield S.marginals
    yield lambda: list(S.cut(R(1, 2)).vertices())
    yield lambda: S.possibility([1, 0])
    yield lambda: S.is_fuzzy_vector
    values = {leaves[0]: R(1, 3), leaves[1]: 2}
    yield lambda: S.subs({symbol: values[symbol] for symbol in S.system.parameters}).crisp
