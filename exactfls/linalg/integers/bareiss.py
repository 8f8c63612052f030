"""Dense elimination on Python's own integers."""

from collections.abc import Sequence
from operator import mul


def bareiss_solve(
    rows: Sequence[Sequence[int]], right: Sequence[Sequence[int]]
) -> tuple[list[list[int]], int]:
    """Y and d = |det M| with M·Y = d·B, for a nonsingular M. Every division is exact.

    Each step takes a pivot row out and drops the first column. Dividing by the pivot before keeps every
    entry a minor of [M | B], so the integers grow no faster than they must.
    """
    rest = [[*row, *extra] for row, extra in zip(rows, right)]
    upper = []
    divisor = 1
    while rest:
        chosen = next((k for k, row in enumerate(rest) if row[0]), None)
        if chosen is None:
            raise ZeroDivisionError("the matrix is singular")
        pivot, *top = rest.pop(chosen)
        rest = [[(a * pivot - factor * b) // divisor for a, b in zip(row, top)] for factor, *row in rest]
        upper.append((pivot, top))
        divisor = pivot
    divisor = abs(divisor)
    columns: list[list[int]] = [[] for _ in right[0]]  # Each from its last entry upward.
    for known, (pivot, top) in enumerate(reversed(upper)):
        weights = top[:known][::-1]
        for column, value in zip(columns, top[known:]):
            column.append((divisor * value - sum(map(mul, weights, column))) // pivot)
    return [list(row) for row in zip(*columns)][::-1], divisor


def rank_modulo(rows: list[list[int]], prime: int) -> int:
    """Gaussian elimination modulo a prime, from the last column to the first."""
    found = 0
    while rows and rows[0]:
        pivot = next((row for row in rows if row[-1] % prime), None)
        if pivot is None:
            rows = [row[:-1] for row in rows]
            continue
        inverse = pow(pivot[-1], -1, prime)
        unit = [value * inverse % prime for value in pivot[:-1]]
        others = [(row, row[-1] % prime) for row in rows if row is not pivot]
        rows = [[(a - factor * b) % prime for a, b in zip(row, unit)] for row, factor in others]
        found += 1
    return found
