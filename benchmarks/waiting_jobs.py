"""What a unit of ``work`` costs in each search, and how long one waits for an error."""

import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import sympy as sp
from enclosure_jobs import grid_of
from jobs import Lines, Lists, dense
from measuring import against_bar, agree, timed
from quantity_jobs import cantilever_of, dominant_of

from exactfls import FLSError, LimitError, algebraic, alpha, limits, parse, solve
from exactfls.machinery.budget import Budget

_WORK = 3_000_000


def _shary(size: int) -> tuple[Lists, Lists]:
    A = [[[size - 1, size] if i == j else [-0.77, 0.65] for j in range(size)] for i in range(size)]
    return A, [[1 - size, size - 1]] * size


def _wide(rows: int, columns: int, spread: int) -> tuple[Lists, Lists]:
    rng = random.Random(rows)
    A = [
        [(a - spread, a, a + spread) for a in (rng.randint(-5, 5) for _ in range(columns))]
        for _ in range(rows)
    ]
    return A, [(-90, 0, 95)] * rows


def _tall(rows: int, columns: int) -> tuple[Lists, Lists]:
    return dense(rows, columns)[0], [(-900, 0, 950)] * rows


def _truss(bays: int, stiffness: Any) -> Any:
    K, load, quantities = cantilever_of(bays)
    return solve(K, load, quantities=dict.fromkeys(quantities, stiffness))


def _zonotope(size: int, count: int) -> Any:
    rng, quantities = random.Random(0), sp.symbols(f"p:{count}")
    b = [sum(rng.randint(-9, 9) * p for p in quantities) for _ in range(size)]
    return solve(sp.eye(size), b, quantities=dict.fromkeys(quantities, (0, 1, 2)))


def _polynomials(size: int, symbols: int) -> Lists:
    rng, names = random.Random(0), sp.symbols(f"a:{symbols}")
    return [
        [sum(rng.randint(1, 9) * rng.choice(names) ** k for k in range(3)) for _ in range(size)]
        for _ in range(size)
    ]


def _waves(count: int) -> Any:
    p = sp.symbols(f"p:{count}")
    formula = sum(sp.sin(3 * a + b * b) * sp.cos(a - 2 * b) for a, b in zip(p, (*p[1:], p[0])))
    return solve([[1]], [formula], quantities=dict.fromkeys(p, (0, 1, 3)))


def _grid() -> Any:
    A, b, quantities = grid_of(12, 20)
    return solve(A, b, quantities=quantities)


#: What makes a solution, and a question to it that is hopeless or very long.
SEARCHES: dict[str, tuple[Callable[[], Any], Callable[[Any], Any]]] = {
    "bounds, Shary's 16 x 16": (lambda: solve(*_shary(16)), lambda S: S.cut(0).bounds()),
    "bounds, dominant 40 x 40 with wide entries": (
        lambda: solve(*dominant_of(40, random.Random(0), Fraction(3))),
        lambda S: S.cut(0).bounds(),
    ),
    "bounds, truss of 30 bars with 40 %": (lambda: _truss(6, (3, 5, 7)), lambda S: S.cut(0).bounds()),
    "regularity, truss of 30 bars with 90 %": (lambda: _truss(6, (1, 10, 19)), lambda S: S.cut(0).bounds()),
    "bounds, grid of 265 conductances with 20 %": (_grid, lambda S: S.marginal(70).cut(0)),
    "halving, waves in 7 quantities": (lambda: _waves(7), lambda S: S.cut(0).bounds()),
    "a formula, dominant 8 x 8": (
        lambda: solve(*dominant_of(8, random.Random(0), Fraction(2))),
        lambda S: S.evaluate("x1*x2 - x3*x4 + x5^2").cut(0),
    ),
    "formulas in alpha, truss of 20 bars": (lambda: _truss(4, (4, 5, 6)), lambda S: S.marginal(2).cut(alpha)),
    "Rohn's points, Shary's 12 x 12": (lambda: solve(*_shary(12)), lambda S: S.cut(0).bounds()),
    "Rohn's formulas, 6 x 6": (
        lambda: solve(*dominant_of(6, random.Random(0), Fraction(3))),
        lambda S: S.cut(alpha).pieces(),
    ),
    "orthants, 16 x 14": (lambda: solve(*_wide(16, 14, 1)), lambda S: S.cut(0).parts()),
    "linear programs, 150 x 50": (lambda: solve(*_tall(150, 50)), lambda S: S.height),
    "vertices, 30 x 10": (lambda: solve(*_tall(30, 10)), lambda S: S.cut(0).vertices()),
    "volume, 10 x 7": (lambda: solve(*_tall(10, 7)), lambda S: S.cut(0).volume),
    "vertices of a zonotope": (lambda: _zonotope(5, 20), lambda S: S.cut(0).vertices()),
    "facets of a zonotope": (lambda: _zonotope(5, 20), lambda S: S.cut(0).inequalities()),
    "volume of a zonotope": (lambda: _zonotope(5, 17), lambda S: S.cut(0).volume),
    "algebraic solutions, 9 x 9": (lambda: solve(*_wide(9, 9, 6)).system, algebraic),
    "minors of polynomials, 9 x 9": (lambda: solve(_polynomials(9, 6), [1] * 9), lambda S: S.crisp),
    "elimination of polynomials, 14 x 14": (lambda: solve(_polynomials(14, 3), [1] * 14), lambda S: S.crisp),
}


def _ended(question: Callable[[], Any]) -> FLSError | None:
    try:
        question()
    except FLSError as error:
        return error
    return None


def cost_of_a_unit(name: str) -> float:
    """In microseconds. What a budget is refused was never done, so it does not count."""
    make, ask = SEARCHES[name]
    solution = make()
    done: dict[Budget, int] = {}
    spend = Budget.spend

    def counted(budget: Budget, steps: int) -> None:
        done[budget] = budget.spent
        spend(budget, steps)
        done[budget] = budget.spent

    Budget.spend = counted
    try:
        with limits(work=_WORK):
            seconds, _ = timed(lambda: _ended(lambda: ask(solution)))
    finally:
        Budget.spend = spend
    return 1e6 * seconds / max(1, sum(done.values()))


def work_units() -> Lines:
    for name in SEARCHES:
        yield against_bar(f"a unit of work: {name}", cost_of_a_unit(name), 1, "microseconds")


def errors() -> Lines:
    A, b = dominant_of(200, random.Random(0))
    seconds, error = timed(lambda: _ended(lambda: solve(A, b).cut(0).bounds()))
    agree(isinstance(error, LimitError))
    yield against_bar("the LimitError for all bounds, dominant 200 x 200", seconds, 30)

    seconds, error = timed(
        lambda: _ended(lambda: solve("x R^R^R^R^R^R = 1 where R = (8, 9, 10)").cut(0).bounds())
    )
    agree(isinstance(error, LimitError))
    yield against_bar("the LimitError for a tower of powers", seconds, 3)

    product = " ".join(f"(a{k} + b{k})" for k in range(40))
    definitions = ", ".join(f"{letter}{k} = (1, 2, 3)" for k in range(40) for letter in "ab")
    seconds, bounds = timed(lambda: solve(f"{product} x = 1 where {definitions}").cut(0).bounds())
    agree(bounds[0] == (sp.Rational(1, 6**40), sp.Rational(1, 2**40)))
    yield against_bar("the bounds for a product of 40 sums", seconds, 5)

    times = []
    for count in (2_000, 20_000):
        equations = "\n".join(f"x = p{k}" for k in range(count))
        text = f"{equations}\nwhere " + ", ".join(f"p{k} = (1, 2, 3)" for k in range(count))
        times.append(timed(lambda text=text: parse(text))[0])
    yield against_bar(
        "reading 20,000 definitions, over the time for a tenth", times[1] / times[0], 15, "times"
    )


JOBS: dict[str, Callable[..., Lines]] = {job.__name__: job for job in (work_units, errors)}
