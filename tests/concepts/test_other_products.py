"""Algebraic solutions under the exact and the first-order product, against plain arithmetic on fractions."""

import random
from fractions import Fraction

import pytest
import sympy as sp

from exactfls import InputError, Parametric, Triangular, algebraic, alpha


def test_buckley_and_qu():
    ((x,),) = algebraic("(1,2,3)x = (1,6,12)", product="exact").isolated
    assert x == Parametric((1 + 5 * alpha) / (1 + alpha), (12 - 6 * alpha) / (3 - alpha))
    system = "(7,8,9)x + (1,2,3)y = (9,22,39); (1,2,3)x + (7,8,9)y = (15,28,45)"
    ((x, y),) = algebraic(system, product="exact").isolated
    assert x == Parametric((4 + 6 * alpha) / (4 + alpha), (18 - 8 * alpha) / (6 - alpha)) and y == x + 1
    assert not algebraic("(1,2,3)x = (5,6,7)", product="exact")


def test_a_side_that_falls_only_between_the_support_and_the_core():
    five = "(-3, 1, 8)x + (-1, 5, 6)y = (-50, 4, 74); (3, 3, 5)x + (-1, 3, 4)y = (-32, 0, 48)"
    assert algebraic(five).count == 5 and "would rise" in algebraic(five, product="exact").reason


def test_infinitely_many_are_not_listed():
    with pytest.raises(InputError, match="cannot be listed"):
        algebraic("(1,2,3)x + y = (0, 5, 12)", product="exact")
    with pytest.raises(InputError, match="product: choose"):
        algebraic("x = 1", product="best")


def triangle(rng, reach):
    peak = rng.randint(-reach, reach)
    return peak - rng.randint(0, 3), peak, peak + rng.randint(0, 3)


def corners_product(a, x):
    ends = [p * q for p in a[::2] for q in x[::2]]
    return min(ends), a[1] * x[1], max(ends)


def first_order_product(a, x):
    parts = [sorted((a[1] * x[0], a[1] * x[2])), sorted((x[1] * a[0], x[1] * a[2]))]
    low, high = (sum(ends) - a[1] * x[1] for ends in zip(*parts))
    return low, a[1] * x[1], high


def planted(seed, product):
    rng = random.Random(seed)
    size = 1 + seed % 3
    A = [[triangle(rng, 3 if i != j else 14) for j in range(size)] for i in range(size)]
    x = [triangle(rng, 4) for _ in range(size)]
    return A, x, [tuple(map(sum, zip(*map(product, row, x)))) for row in A]


def cut(corners, level):
    low, peak, high = corners
    return low + (peak - low) * level, high + (peak - high) * level


@pytest.mark.parametrize("seed", range(24))
def test_first_order_finds_a_planted_solution_and_nothing_false(seed):
    A, x, b = planted(seed, first_order_product)
    found = algebraic([[Triangular(*a) for a in row] for row in A], b, product="first-order")
    assert x in found
    for vector in found.isolated:
        corners = [number.corners for number in vector]
        assert [tuple(map(sum, zip(*map(first_order_product, row, corners)))) for row in A] == b


def test_exact_solutions_solve_every_level():
    solved = 0
    for seed in range(36):
        A, _, b = planted(seed, corners_product)
        try:
            found = algebraic([[Triangular(*a) for a in row] for row in A], b, product="exact")
        except InputError:
            continue
        for vector in found.isolated:
            solved += 1
            for number in vector:  # It proves that the sides are monotone.
                assert Parametric(number.lower, number.upper, level=alpha) == number
            for level in (sp.Rational(k, 7) for k in range(8)):
                for row, right in zip(A, b):
                    terms = [
                        [p * q for p in cut(a, level) for q in u.cut(level)] for a, u in zip(row, vector)
                    ]
                    assert (sum(map(min, terms)), sum(map(max, terms))) == cut(right, level)
    assert solved >= 10


@pytest.mark.parametrize("seed", range(30))
def test_one_positive_coefficient_has_a_solution_just_if_the_quotients_nest(seed):
    rng = random.Random(seed)
    a, b = sorted(rng.sample(range(1, 9), 3)), sorted(rng.sample(range(-20, 40), 3))
    cuts = []
    for level in (Fraction(k, 200) for k in range(201)):
        (p, q), (low, high) = cut(a, level), cut(b, level)
        cuts.append((low / (p if low >= 0 else q), high / (q if high >= 0 else p)))
    lows, highs = map(list, zip(*cuts))
    assert bool(algebraic([[Triangular(*a)]], [tuple(b)], product="exact")) == (
        lows + highs[::-1] == sorted(lows + highs)
    )


def test_the_first_order_example():
    assert algebraic("(-3,1,2)_LR x = (-6,8,7)_LR", product="first-order").isolated == (
        (Triangular(1, 2, 4),),
    )


def test_first_order_with_trapezoids():
    # The cores give [2, 3]. The left spread is 2·1 + 2·1, and the right one 3·1 + 3·1.
    found = algebraic("(1, 2, 3, 4)x = (0, 4, 9, 15)", product="first-order")
    assert [number.corners for (number,) in found.isolated] == [(1, 2, 3, 4)]
    with pytest.raises(InputError, match="jumps"):
        algebraic("(1, 2, 3, 4)x = (-3, 0, 9, 15)", product="first-order")
