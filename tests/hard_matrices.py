"""Seeded systems on which floats go wrong, with their exact answers in plain fractions."""

import random
from fractions import Fraction

import oracle

from exactfls import solve


def measured(rng, size=1):
    return Fraction(repr(rng.uniform(-size, size)))


def dense(rng, size):
    return [[measured(rng) for _ in range(size)] for _ in range(size)]


def banded(rng, size):
    return [[measured(rng) + 3 * (i == j) if abs(i - j) < 2 else 0 for j in range(size)] for i in range(size)]


def nearly_singular(rng, size):
    *rows, last = dense(rng, size)
    gap = Fraction(1, 10 ** rng.choice([6, 11, 14, 17, 40, 120]))
    return [*rows, [a + b + gap * c for a, b, c in zip(rows[0], rows[1], last)]]


def hilbert(rng, size):
    return [[Fraction(1, i + j + 1) for j in range(size)] for i in range(size)]


def _scaled(rng, A):
    rows, columns = ([Fraction(10) ** rng.randint(-170, 170) for _ in A] for _ in range(2))
    return [[row * entry * column for entry, column in zip(line, columns)] for line, row in zip(A, rows)]


def scaled_dense(rng, size):
    return _scaled(rng, dense(rng, size))


def scaled_band(rng, size):
    return _scaled(rng, banded(rng, size))


def shuffled_triangle(rng, size):
    """The first equations have no right-hand side, so some unknowns are 0 by the pattern alone."""
    order = rng.sample(range(size), size)
    return [[measured(rng) + 2 * (i == j) if j <= i else 0 for j in order] for i in range(size)]


def mirrored(rng, size):
    """With a b that changes its sign in the mirror, the middle unknown is 0 by cancellation."""
    A = dense(rng, size | 1)
    return [[a + b for a, b in zip(row, reversed(other))] for row, other in zip(A, reversed(A))]


KINDS = (dense, banded, nearly_singular, hilbert, scaled_dense, scaled_band, shuffled_triangle, mirrored)


class Hard:
    def __init__(self, seed):
        rng, kind = random.Random(seed), KINDS[seed % len(KINDS)]
        self.rng, self.A = rng, kind(rng, rng.randint(12, 14) if kind is hilbert else rng.randint(5, 7))
        size = len(self.A)
        self.b = [tuple(sorted(measured(rng, 100) for _ in range(3))) for _ in self.A]
        if kind is shuffled_triangle:
            self.b[:3] = [(0, 0, 0), (0, 0, 0), (1, 1, 1)]
        if kind is mirrored:
            self.b[size // 2 :] = [
                (0, 0, 0),
                *(tuple(-x for x in one[::-1]) for one in self.b[size // 2 - 1 :: -1]),
            ]
        augmented = [[*row, *(Fraction(i == j) for j in range(size))] for i, row in enumerate(self.A)]
        self.inverse = [row[size:] for row in oracle.reduced(augmented)[0]]

    def bounds(self, level):
        box = [(a + level * (b - a), c + level * (b - c)) for a, b, c in self.b]
        products = [[(w * low, w * high) for w, (low, high) in zip(row, box)] for row in self.inverse]
        return [(sum(map(min, pairs)), sum(map(max, pairs))) for pairs in products]

    @property
    def crisp(self):
        return [low for low, _ in self.bounds(1)]

    def solved(self):
        return solve(self.A, self.b)
