"""Answers by brute force from the definitions, in plain fractions and with no code of exactfls."""

import itertools
import math
from fractions import Fraction
from pathlib import Path

ROOT = Path(__file__).parent.parent
EXAMPLE_1 = [[1, -1, 2], [3, -1, 4], [5, 1, 7]], [(-4, -2, -1), (-1, 0, 1), (12, 14, 17)]
EXAMPLE_2 = [[3, 5], [1, -2]], [(-2, -1, 1), (5, 7, 8)]


def fractions(value):
    """Nested SymPy rationals, or text such as "1/2 3", as nested tuples of fractions."""
    if isinstance(value, str):
        return tuple(map(Fraction, value.split()))
    if hasattr(value, "numerator"):
        return Fraction(int(value.numerator), int(value.denominator))
    return tuple(map(fractions, value.tolist() if hasattr(value, "tolist") else value))


def times(A, x):
    return [sum(a * value for a, value in zip(row, x)) for row in A]


def reduced(rows):
    """The non-zero rows of the reduced echelon form, and the product of the pivots."""
    rows, done, product = [list(map(Fraction, row)) for row in rows], [], Fraction(1)
    for j in range(len(rows[0]) if rows else 0):
        k = next((k for k, row in enumerate(rows) if row[j]), None)
        if k is not None:
            pivot = rows.pop(k)
            product *= pivot[j]
            pivot = [value / pivot[j] for value in pivot]
            rows, done = (
                [[a - row[j] * b for a, b in zip(row, pivot)] for row in part] for part in (rows, done)
            )
            done.append(pivot)
    return done, product


def rank(rows):
    return len(reduced(rows)[0])


def determinant(rows):
    minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
    return sum((-1) ** j * rows[0][j] * determinant(minor) for j, minor in enumerate(minors)) if rows else 1


def solve_crisp(A, b):
    return tuple(row[-1] for row in reduced([[*row, value] for row, value in zip(A, b)])[0])


def table_of(number):
    """Corners, or a table of cuts, as a table of cuts."""
    if isinstance(number, list):
        return number
    return [(0, number[0], number[-1]), (1, number[1], number[-2])]


def cut(number, level):
    for (a, *wide), (b, *narrow) in itertools.pairwise(table_of(number)):
        if a <= level <= b and a < b:
            return tuple(x + (y - x) * Fraction(level - a) / (b - a) for x, y in zip(wide, narrow))
    raise ValueError(level)


def membership(number, x):
    """The greatest level whose cut holds x. It is a breakpoint, or a level at which a side equals x."""
    levels = [row[0] for row in table_of(number)]
    for (a, *wide), (b, *narrow) in itertools.pairwise(table_of(number)):
        levels += [a + (b - a) * Fraction(x - p) / (q - p) for p, q in zip(wide, narrow) if p != q]
    holding = [
        level for level in levels if 0 <= level <= 1 and cut(number, level)[0] <= x <= cut(number, level)[1]
    ]
    return max(holding, default=0)


def possibility(A, b, x):
    return min(map(membership, b, times(A, x)))


def contains(A, b, level, x):
    return all(
        cut(number, level)[0] <= value <= cut(number, level)[1] for number, value in zip(b, times(A, x))
    )


def vertices(A, b, level):
    """Every corner of every subset of n independent equations that the other equations allow."""
    size, found = len(A[0]), set()
    for chosen in itertools.combinations(range(len(A)), size):
        rows = [A[i] for i in chosen]
        if rank(rows) == size:
            found.update(
                solve_crisp(rows, w) for w in itertools.product(*(set(cut(b[i], level)) for i in chosen))
            )
    return {x for x in found if contains(A, b, level, x)}


def dimension(points):
    points = list(points)
    return rank([[a - b for a, b in zip(x, points[0])] for x in points]) if points else -1


def polygon(points):
    """The hull by gift wrapping, counter-clockwise from the lowest of the leftmost."""
    points = set(points)
    corners = sorted(points)[:1]
    while len(points) > 1:
        a = corners[-1]
        ahead = [
            b
            for b in points - {a}
            if all((b[0] - a[0]) * (c[1] - a[1]) >= (b[1] - a[1]) * (c[0] - a[0]) for c in points)
        ]
        corners.append(max(ahead, key=lambda b: abs(b[0] - a[0]) + abs(b[1] - a[1])))
        if corners[-1] == corners[0]:
            return corners[:-1]
    return corners


def area(corners):
    return sum(a[0] * b[1] - a[1] * b[0] for a, b in zip(corners, corners[1:] + corners[:1])) / 2


def box_volume(A, b, level):
    return math.prod(high - low for low, high in (cut(number, level) for number in b)) / abs(reduced(A)[1])


def random_number(rng, centre=0):
    """Triangles, trapezoids and tables, with vertical sides, jumps and crisp numbers among them."""
    kind = rng.choice([1, 3, 3, 3, 4, 4, 6, 8])
    ends = sorted(centre + Fraction(rng.randint(-6, 6), rng.choice([1, 1, 2])) for _ in range(kind))
    if kind <= 4:
        return tuple(ends * (3 if kind == 1 else 1))
    levels = [0, *[Fraction(rng.randint(1, 3), 4)] * (kind // 2 - 2), 1]
    return [(level, ends[k], ends[-1 - k]) for k, level in enumerate(levels)]


def random_matrix(rng, rows, columns):
    return [
        [Fraction(rng.randint(-3, 3), rng.choice([1, 1, 1, 2, 3])) for _ in range(columns)]
        for _ in range(rows)
    ]


def random_regular(rng, size):
    while rank(A := random_matrix(rng, size, size)) < size:
        pass
    return A


def corner_product(a, x):
    """Of two trapezoids, as four corners each."""
    outer, inner = ([p * q for p in a[pick] for q in x[pick]] for pick in (slice(0, 4, 3), slice(1, 3)))
    return min(outer), min(inner), max(inner), max(outer)


def substituted(A, x):
    return [tuple(map(sum, zip(*map(corner_product, row, x)))) for row in A]


def greatest(rows, ends, objective, reach=10**9):
    """For low <= row·x <= high: the best corner within a huge box.

    None if empty, and inf if the box binds.
    """

    def within(size):
        axes = [[int(i == j) for j in range(len(objective))] for i in range(len(objective))]
        pairs = [(max(low, -(size**2)), min(high, size**2)) for low, high in ends] + [(-size, size)] * len(
            axes
        )
        corners = vertices([*rows, *axes], [(low, low, high, high) for low, high in pairs], 0)
        return max(times(corners, objective), default=None)

    best = within(reach)
    return best if best == within(2 * reach) else math.inf
