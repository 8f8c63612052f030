"""Quantities in b alone, and linearly: all of the paper's verbs."""

import itertools
import random

import oracle
import pytest
import sympy as sp
from helpers import R

from exactfls import Gaussian, Triangular, UnboundedError, alpha, solve

P, Q = sp.symbols("P Q")


def test_one_quantity_in_two_equations():
    S = solve([[1, 1], [1, -1]], [P, P], quantities={P: (1, 2, 3)})
    assert S.marginals() == (Triangular(1, 2, 3), Triangular(0, 0, 0))
    assert S.cut(alpha).vertices() == [(3 - alpha, 0), (1 + alpha, 0)]
    assert (S.cut(0).dimension, S.cut(0).volume, S.cut(1).vertices()) == (1, 0, [(2, 0)])
    assert S.possibilities([(1.5, 0), (2, 0.1)]) == (R(1, 2), 0)
    assert (S.is_fuzzy_vector, S.is_bounded, S.support_vectors) == (True, True, (((-1, -1), (1, 1)),))
    assert S.inverse == sp.Matrix([[1, 1], [1, -1]]) / 2
    assert (1 + alpha, 0) in S.cut(alpha)


def test_separate_quantities_give_the_papers_parallelogram():
    A, b = oracle.EXAMPLE_2
    S, plain = solve(A, [P, Q], quantities=dict(zip("PQ", b))), solve(A, b)
    assert S.cut(alpha).vertices() == plain.cut(alpha).vertices()
    assert S.support_vectors == plain.support_vectors
    assert sp.expand(S.cut(alpha).volume - plain.cut(alpha).volume) == 0
    assert S.explain([3.1, -2]).coefficients == plain.explain([3.1, -2]).coefficients
    assert not S.is_fuzzy_vector


def test_any_shape_and_algebraic_directions():
    root = sp.sqrt(2)
    S = solve(
        [[1, 0], [0, 1]],
        [P + Q / root, Q / root + Triangular(0, 1, 2)],
        quantities={P: Gaussian(0, 1), Q: (0, 1, 2)},
    )
    level = sp.exp(-2)
    assert S.marginal(0) == Gaussian(0, 1) + Triangular(0, 1, 2) / root
    assert len(S.cut(level).vertices()) == len(S.cut(alpha).vertices()) == 6
    assert all(vertex in S.cut(level) for vertex in S.cut(level).vertices())
    with pytest.raises(UnboundedError):
        S.cut(0).vertices()


def test_a_symbolic_matrix():
    k = sp.Symbol("k", positive=True)
    S = solve([[k, 0], [0, 1]], [P, -P], quantities={P: (1, 2, 3)})
    assert S.marginal(0) == Triangular(1 / k, 2 / k, 3 / k)
    assert S.cut(0).extremes(1) == ({P: 3}, {P: 1})


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.slow
def test_random_zonotopes_against_their_corners(seed):
    rng = random.Random(seed)
    size, symbols = rng.randint(2, 3), sp.symbols("p0:4")
    A, level = oracle.random_regular(rng, size), R(rng.randint(0, 3), 4)
    B = [[rng.randint(-1, 1) for _ in symbols] for _ in A]
    B[0] = [value or 1 for value in B[0]]
    quantities = {symbol: (rng.randint(-3, -1), 0, rng.randint(0, 3)) for symbol in symbols}
    S = solve(A, [1 + sum(map(sp.Mul, row, symbols)) for row in B], quantities=quantities)
    cut, cuts = S.cut(level), [oracle.cut(number, oracle.fractions(level)) for number in quantities.values()]
    corners = {
        tuple(oracle.solve_crisp(A, [1 + value for value in oracle.times(B, p)]))
        for p in itertools.product(*cuts)
    }
    vertices = oracle.fractions(list(cut.vertices()))
    assert len(set(vertices)) == len(vertices)
    assert set(vertices) <= corners
    assert cut.vertices() == [vertex.subs(alpha, level) for vertex in S.cut(alpha).vertices()]
    assert set(oracle.fractions(list(cut.project(0, 1)))) == set(
        oracle.polygon([corner[:2] for corner in corners])
    )
    assert cut.dimension == oracle.dimension(list(corners))
    by_facets = cut.by_facets  # Its vertices and its volume come from the general code for polyhedra.
    assert (set(by_facets.vertices()), by_facets.volume) == (set(cut.vertices()), cut.volume)
    for corner in rng.sample(sorted(corners), 3):
        at = dict(zip(S.variables, map(sp.Rational, corner)))
        assert S.possibility(corner) == S.membership().subs(at) == S.explain(corner).possibility >= level
        assert all(relation.subs(at) for relation in cut.inequalities())
