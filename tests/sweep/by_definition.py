"""The solution set by brute force from its definition, in plain fractions and with no code of exactfls.

A row is its coefficients, a sense and a right side. Each entry is corners or a table of cuts, as in
``oracle``.
"""

from fractions import Fraction
from itertools import permutations, product
from math import inf
from typing import NamedTuple

from oracle import cut

#: No two levels at which anything happens in these small systems are so close.
STEP = Fraction(1, 10**12)


class Row(NamedTuple):
    coefficients: list
    sense: str
    right: object


def crisp(value):
    return (Fraction(value),) * 3


def inequalities(row, level, signs):
    """The least value of the left side must not be too high, nor its greatest too low."""
    ends = [cut(entry, level)[::sign] for entry, sign in zip(row.coefficients, signs)]
    low, high = cut(row.right, level)
    if row.sense != ">=":
        yield [least for least, _ in ends], high
    if row.sense != "<=":
        yield [-most for _, most in ends], -low


def eliminated(constraints):
    """Fourier and Motzkin's step, on the last unknown."""
    above, below = ([one for one in constraints if way * one[0][-1] > 0] for way in (1, -1))
    found = [(normal[:-1], bound) for normal, bound in constraints if not normal[-1]]
    for (a, p), (b, q) in product(above, below):
        found.append(([x / a[-1] - y / b[-1] for x, y in zip(a[:-1], b)], p / a[-1] - q / b[-1]))
    tightest = {}
    for normal, bound in found:
        size = max(map(abs, normal)) or 1
        key = tuple(Fraction(x) / size for x in normal)
        tightest[key] = min(tightest.get(key, inf), Fraction(bound) / size)
    return list(tightest.items())


def ranges(rows, levels, weights):
    """The interval of weights·x in each orthant that has a point. Each row has a level of its own."""
    size, found = len(weights), []
    for signs in product((1, -1), repeat=size):
        own = [one for row, level in zip(rows, levels) for one in inequalities(row, level, signs)]
        own += [([-sign * (i == j) for j in range(size)], 0) for i, sign in enumerate(signs)]
        constraints = [([0, *normal], bound) for normal, bound in own]
        constraints += [([-way, *(way * w for w in weights)], 0) for way in (1, -1)]
        constraints = [(list(map(Fraction, normal)), bound) for normal, bound in constraints]
        for _ in range(size):
            constraints = eliminated(constraints)
        by_sign = {normal[0]: bound for normal, bound in constraints}
        low, high = -by_sign.get(-1, inf), by_sign.get(1, inf)
        if by_sign.get(0, 0) >= 0 and low <= high:
            found.append((low, high))
    return found


class Defined:
    def __init__(self, rows):
        self.rows, self.size = rows, len(rows[0].coefficients)

    def axis(self, j):
        return [int(i == j) for i in range(self.size)]

    def ranges(self, level, weights):
        return ranges(self.rows, [level] * len(self.rows), weights)

    def is_empty(self, level):
        return not self.ranges(level, self.axis(0))

    def extent(self, level, weights):
        lows, highs = zip(*self.ranges(level, weights))
        return min(lows), max(highs)

    def bounds(self, level):
        return tuple(self.extent(level, self.axis(j)) for j in range(self.size))

    def reaches(self, level, weights, start, end):
        return any(low <= end and start <= high for low, high in self.ranges(level, weights))

    def contains(self, level, x, rows=None):
        signs = [1 if value >= 0 else -1 for value in x]
        tests = (one for row in rows or self.rows for one in inequalities(row, level, signs))
        return all(sum(a * value for a, value in zip(normal, x)) <= bound for normal, bound in tests)

    def memberships(self, x):
        """Those of the rows, each by bisection to far less than ``STEP``."""
        found = []
        for row in self.rows:
            low, high = Fraction(0), Fraction(1)
            while high - low > STEP**2:
                middle = (low + high) / 2
                low, high = (middle, high) if self.contains(middle, x, [row]) else (low, middle)
            found.append(low.limit_denominator(10**10))
        return found

    def has_better_point_than(self, x):
        """One whose sorted memberships are as great up to some place, and all greater from there on."""
        grades = sorted(self.memberships(x))
        for k, grade in enumerate(grades):
            wanted = [*grades[:k], *[grade + STEP] * (len(grades) - k)]
            if grade < 1 and any(ranges(self.rows, one, self.axis(0)) for one in set(permutations(wanted))):
                return True
        return False


def is_supremum(claimed, holds):
    """Whether the levels at which something holds end there. If it holds at none, that is 0."""
    below, above = claimed - STEP, claimed + STEP
    return 0 <= claimed <= 1 and (below < 0 or holds(below)) and (above > 1 or not holds(above))
