"""Polynomial matrices, and formulas in alpha for quantities."""

import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import sympy as sp
from jobs import Lines, Lists
from measuring import against_bar, against_peer, agree, timed

from exactfls import SingularMatrixError, alpha, solve

x, y = sp.symbols("x y")

FIVE_QUANTITIES = """
(2p1^2 - 2p2 - 2) x1 + (2p1^2 - 2 + 1/p3) x2 + (4p2 + 2 + 1/p3) x3 - (2p1^2 + 2p2 + 2 + 1/p0) x4 = \
4p1^2 + 4p2 - 2/p3 + 1/p0
(2p1^2 - 1) x1 + (2p1^2 + 10) x2 + (2p4 + 2) x3 + (-2p1^2 + 2p4 + 2 + 2/p0) x4 = 4p1^2 - 1 - 2/p0
(2p1^2 - 2) x1 + (2p1^2 - 2/p3) x2 + (12 - 2/p3) x3 + (-2p1^2 + 1 + 1/p0) x4 = 4p1^2 + 4/p3 - 1/p0
(p1^2 - 1) x1 - (-p1^2 + 1 + 2/p3) x2 - (1 + 2/p3) x3 + (-p1^2 + 6 + 2/p0) x4 = 2p1^2 + 2 + 4/p3 - 2/p0
where p0 = (0.1, 1, 1.9), p1 = (0.8, 1, 1.2), p2 = (0.999999999999, 1, 1.000000000002), p3 = (1.5, 3, 4.5),
      p4 = (0.2, 2, 3.8)
"""


def polynomial_system(seed: int) -> tuple[Lists, Lists]:
    """Half of the entries are small integers, and half are sums of five terms in x and y."""
    rng = random.Random(seed)

    def term() -> sp.Expr:
        return rng.randint(-9, 9) * x ** rng.randint(0, 5) * y ** rng.randint(0, 5)

    entries = [sum(term() for _ in range(5)) for _ in range(18)] + [rng.randint(-9, 9) for _ in range(18)]
    rng.shuffle(entries)
    peaks = [rng.randint(-9, 9) for _ in range(6)]
    return [entries[k : k + 6] for k in range(0, 36, 6)], [[peak - 1, peak, peak + 2] for peak in peaks]


def _crisp_beside_sympy(job: str, bar: float) -> Lines:
    from sympy.polys.matrices import DomainMatrix

    A, b = polynomial_system(0)
    ours, crisp = timed(lambda: solve(A, b).crisp)
    matrix, peaks = DomainMatrix.from_Matrix(sp.Matrix(A)).unify(DomainMatrix.from_Matrix(sp.Matrix(b)[:, 1]))
    theirs, (tops, bottom) = timed(lambda: matrix.solve_den(peaks))
    values = {x: sp.Integer(2), y: sp.Integer(-3)}
    expected = tops.to_Matrix().xreplace(values) / matrix.domain.to_sympy(bottom).xreplace(values)
    agree(list(crisp.xreplace(values)) == list(expected))
    yield against_peer(job, ours, "DomainMatrix.solve_den", theirs, bar)


def polynomial_crisp() -> Lines:
    return _crisp_beside_sympy("crisp solution, polynomial 6 x 6", 3)


def polynomial_crisp_no_extra() -> Lines:
    return _crisp_beside_sympy("crisp solution, polynomial 6 x 6, no extra", 0.8)


def polynomial_marginal() -> Lines:
    A, b = polynomial_system(0)
    seconds, ends = timed(lambda: solve(A, b).marginal(0).cut(0))
    values = {x: sp.Integer(2), y: sp.Integer(-3)}
    agree(ends.xreplace(values) == solve(sp.Matrix(A).xreplace(values), b).marginal(0).cut(0))
    yield against_bar("one marginal's cut, polynomial 6 x 6", seconds, 1.5)


def _marginal_in_alpha(make: Callable[[], Any], unknown: int) -> float:
    seconds, formulas = timed(lambda: make().marginal(unknown).cut(alpha))
    level = sp.Rational(3, 7)
    agree(tuple(formulas.xreplace({alpha: level})) == tuple(make().marginal(unknown).cut(level)))
    return seconds


def five_quantities() -> Lines:
    seconds = _marginal_in_alpha(lambda: solve(FIVE_QUANTITIES), 3)
    yield against_bar("one marginal in alpha, 4 x 4 with five quantities", seconds, 2)


def rank_one_system(seed: int) -> tuple[Lists, list[Any], dict[sp.Symbol, Any]]:
    """Each quantity enters [A | b] along one matrix of rank one, as p, p^2 or 1/p."""
    rng = random.Random(seed)
    size, quantities = rng.randint(2, 4), {}
    augmented = sp.Matrix(size, size + 1, lambda i, j: rng.randint(-2, 2) + (8 if i == j else 0))
    for p in sp.symbols(f"p0:{rng.randint(3, 6)}"):
        left, right = ([rng.randint(-2, 2) for _ in range(count)] for count in (size, size + 1))
        if any(left) and any(right):
            augmented += rng.choice([p, p**2, 1 / p]) * sp.Matrix(left) * sp.Matrix([right])
            peak, spread = rng.randint(1, 3), Fraction(rng.choice([5, 20, 50, 90]), 100)
            quantities[p] = (peak * (1 - spread), peak, peak * (1 + spread))
    return augmented[:, :size].tolist(), list(augmented[:, size]), quantities


def rank_one_systems() -> Lines:
    """A system whose matrix can be singular has no marginals, so the next seed takes its place."""
    times: list[float] = []
    seed = 0
    while len(times) < 200:
        A, b, quantities = rank_one_system(seed)
        seed += 1
        try:
            solve(A, b, quantities=quantities).cut(0).bounds()
        except SingularMatrixError:
            continue
        times.append(_marginal_in_alpha(lambda A=A, b=b, q=quantities: solve(A, b, quantities=q), 0))
    yield against_bar("slowest marginal in alpha of 200 systems with quantities of rank one", max(times), 4)


JOBS: dict[str, Callable[..., Lines]] = {
    job.__name__: job
    for job in (
        polynomial_crisp,
        polynomial_crisp_no_extra,
        polynomial_marginal,
        five_quantities,
        rank_one_systems,
    )
}
