"""What several test modules share."""

import pytest
import sympy as sp

import exactfls

R = sp.Rational
r, x = sp.symbols("r x")
GAUSSIAN = -sp.sqrt(-2 * sp.log(r)), sp.sqrt(-2 * sp.log(r))


def solve_numbers(A, b):
    """Solve for the oracle's right-hand sides, among which a list is a table of cuts."""
    return exactfls.solve(A, [exactfls.PiecewiseLinear(u) if isinstance(u, list) else u for u in b])


def close(left, right):
    """Equal to 40 digits, by SymPy's evaluation and not by our own zero test."""
    return abs(sp.N(left, 60) - sp.N(right, 60)) < R(1, 10**40)


def same_formula(left, right):
    return sp.simplify(left - right) == 0


def seeds(quick, count, in_ci=None):
    """``count`` seeds. The first ``quick`` are in the default run, and the first ``in_ci`` in that of CI."""

    def marks(seed):
        is_exhaustive = in_ci is not None and seed >= in_ci
        return [pytest.mark.slow] * (seed >= quick) + [pytest.mark.exhaustive] * is_exhaustive

    return [pytest.param(seed, marks=marks(seed)) for seed in range(count)]
