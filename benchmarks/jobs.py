"""The jobs. Our time runs from Python lists to SymPy results; a peer's time is for its bare operation."""

import compileall
import itertools
import math
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

import sympy as sp
from measuring import against_bar, against_peer, agree, peak_megabytes, timed

import exactfls
from exactfls import LimitError, Parametric, alpha, dp_factorization, load, parse, solve

Lines = Iterator[str]
Lists = list[list[Any]]


def dense(rows: int, columns: int = 0) -> tuple[Lists, Lists]:
    """Random integers in [-99, 99], with triangular b."""
    rng = random.Random(rows)
    A = [[rng.randint(-99, 99) for _ in range(columns or rows)] for _ in range(rows)]
    peaks = [rng.randint(-99, 99) for _ in A]
    return A, [[peak - rng.randint(1, 9), peak, peak + rng.randint(1, 9)] for peak in peaks]


def corners(weights: Any, b: Lists) -> list[Fraction]:
    """A marginal from a row of the inverse, by Definitions 3 and 4."""
    row = [Fraction(str(weight)) for weight in weights]
    return [sum(w * side[k if w > 0 else 2 - k] for w, side in zip(row, b)) for k in range(3)]


def marginals(size: int) -> Lines:
    from cypari import pari

    A, b = dense(size)
    repeats = {50: 20, 100: 5, 200: 3}.get(size, 1)
    ours, found = timed(lambda: solve(A, b).marginals(), max(2, repeats))
    memory = peak_megabytes()
    pari.allocatemem(2**32, silent=True)
    matrix = pari.matrix(size, size, list(itertools.chain(*A)))
    theirs, inverse = timed(lambda: matrix**-1, repeats)
    for i in range(0, size, size // 10):
        agree(list(found[i].corners) == corners((inverse[i, j] for j in range(size)), b))
    yield against_peer(
        f"all marginals, dense n = {size}", ours, "PARI's inverse", theirs, 4 if size >= 200 else 1.2
    )
    if size == 400:
        yield against_bar("  its peak memory", memory, 1000, "MB")


def economy(path: str) -> Lines:
    import flint

    system = load(path)
    A = [list(map(Fraction, row)) for row in system.A.tolist()]
    b = [list(map(Fraction, side.corners)) for side in system.b]
    ours, found = timed(lambda: solve(A, b).marginals(), 3)
    matrix = flint.fmpq_mat([[flint.fmpq(a.numerator, a.denominator) for a in row] for row in A])
    theirs, inverse = timed(matrix.inv, 3)
    agree([list(u.corners) for u in found] == [corners(row, b) for row in inverse.tolist()])
    yield against_peer(f"all marginals, economy of {len(A)} sectors", ours, "FLINT's inverse", theirs, 1)


def one_solve() -> Lines:
    import flint

    A, b = dense(400)
    matrix, peaks = flint.fmpz_mat(A), flint.fmpz_mat([[side[1]] for side in b])
    theirs, column = timed(lambda: matrix.solve(peaks), 3)
    ours, crisp = timed(lambda: solve(A, b).crisp, 3)
    agree(list(map(str, crisp)) == list(map(str, column.entries())))
    yield against_peer("crisp solution, dense n = 400", ours, "FLINT's solve", theirs, 0.85)
    ours, marginal = timed(lambda: solve(A, b).marginal(0), 3)
    row = matrix.transpose().solve(flint.fmpz_mat([[int(i == 0)] for i in range(400)]))
    agree(list(marginal.corners) == corners(row.entries(), b))
    yield against_peer("one marginal, dense n = 400", ours, "FLINT's solve", theirs, 0.85)


def possibilities() -> Lines:
    """Every point is a solution, so that no equation can be skipped."""
    A, _ = dense(100)
    rng = random.Random(0)
    b = [[-9000, 0, 9900]] * 100
    points = [[Fraction(rng.randint(-9, 9), rng.randint(1, 9)) for _ in A] for _ in range(1000)]
    ours, found = timed(lambda: solve(A, b).possibilities(points), 3)
    matrix, columns = sp.Matrix(A), list(map(sp.Matrix, points[:50]))
    theirs, images = timed(lambda: [matrix * column for column in columns])
    agree(list(found[:50]) == [max(0, min(1 + min(image) / 9000, 1 - max(image) / 9900)) for image in images])
    yield against_peer(
        "1,000 possibilities, n = 100", ours, "SymPy's A*x (50 points, times 20)", 20 * theirs, 50
    )


def vertices() -> Lines:
    A, b = dense(14)
    ours, found = timed(lambda: list(solve(A, b).cut(0).vertices()), 3)
    inverse = sp.Matrix(A).inv()
    theirs, images = timed(
        lambda: [inverse * sp.Matrix(w) for w in itertools.product(*(side[::2] for side in b))]
    )
    agree(set(map(tuple, found)) == set(map(tuple, images)))
    yield against_peer("all 16,384 vertices, n = 14", ours, "SymPy's product per corner", theirs, 8)


def vertex_memory() -> Lines:
    walk = iter(solve(*dense(20)).cut(0).vertices())
    count = sum(1 for _ in itertools.islice(walk, 1000))
    before = peak_megabytes()
    agree(count + sum(1 for _ in walk) == 2**20)
    yield against_bar("growth of memory over 2^20 vertices", peak_megabytes() - before, 1, "MB")


def no_extra() -> Lines:
    A, b = dense(80)
    ours, found = timed(lambda: solve(A, b).marginals(), 2)
    theirs, inverse = timed(sp.Matrix(A).inv, 2)
    agree([list(u.corners) for u in found] == [corners(row, b) for row in inverse.tolist()])
    yield against_peer("all marginals, dense n = 80, no extra", ours, "Matrix.inv", theirs, 1.3)


def demo() -> Lines:
    compileall.compile_dir(Path(exactfls.__file__).parent, quiet=1)  # As pip does, and has done for SymPy.

    def run(*words: str) -> float:
        return timed(lambda: subprocess.run([sys.executable, *words], check=True, capture_output=True))[0]

    turns = [(run("-m", "exactfls", "demo"), run("-c", "import sympy")) for _ in range(15)]
    ours, theirs = map(min, zip(*turns))
    yield against_peer("exactfls demo", ours, "import sympy", theirs, 1 / 1.5)


def structured() -> Lines:
    size, rng = 2000, random.Random(0)
    b, order = [[0, 1, 3]] * size, rng.sample(range(size), size)
    A = [[(i + 1) * (j == order[i]) for j in range(size)] for i in range(size)]
    ours, (found, factors) = timed(lambda: (solve(A, b).marginals(), dp_factorization(A)))
    agree(
        factors is not None and all(found[j].support == (0, Fraction(3, i + 1)) for i, j in enumerate(order))
    )
    yield against_bar("all marginals and the DP test, DP n = 2,000", ours, 5)


def sylvester() -> Lines:
    import numpy as np
    from scipy.linalg import solve_sylvester

    rng = random.Random(0)
    A, B, peaks = ([[rng.randint(-9, 9) for _ in range(10)] for _ in range(10)] for _ in range(3))
    matrices = {"A": A, "B": B, "C": [[(c - 1, c, c + 2) for c in row] for row in peaks]}
    seconds, found = timed(lambda: solve("A X + X B = C", matrices=matrices).marginals())
    agree(np.allclose([float(u.crisp) for u in found], solve_sylvester(A, B, peaks).flatten()))
    yield against_bar("all marginals of A X + X B = C, 10 x 10", seconds, 1)


def polynomial_sides() -> Lines:
    rng, times = random.Random(0), []
    for degree in range(2, 14):
        side = sum(rng.randint(1, 9) * alpha**k for k in range(1, degree + 1))
        seconds, level = timed(lambda side=side: solve([[1]], [Parametric(side, 200)]).possibility(["7/5"]))
        agree(abs(side.subs(alpha, level.evalf(30)) - sp.Rational(7, 5)) < 1e-25)
        times.append(seconds)
    yield against_bar("slowest possibility, sides of degree 2 to 13", max(times), 1)


def _surd_system() -> tuple[Lists, Lists]:
    rng, basis = random.Random(0), (1, sp.sqrt(2), sp.sqrt(3))
    return [[sum(rng.randint(-9, 9) * unit for unit in basis) for _ in range(10)] for _ in range(10)], dense(
        10
    )[1]


def surds() -> Lines:
    A, b = _surd_system()
    ours, inverse = timed(lambda: (S := solve(A, b), S.marginals(), S.inverse)[-1])
    agree((sp.Matrix(A) * inverse).expand() == sp.eye(10))
    script, peer = "import jobs, sympy; sympy.Matrix(jobs._surd_system()[0]).inv()", "Matrix.inv"
    try:
        command = [sys.executable, "-c", script]
        theirs, _ = timed(lambda: subprocess.run(command, cwd=Path(__file__).parent, check=True, timeout=60))
    except subprocess.TimeoutExpired:
        theirs, peer = 60, "Matrix.inv, stopped unfinished"
    yield against_peer("inverse and marginals, 10 x 10 over Q(sqrt 2, sqrt 3)", ours, peer, theirs, 10)


def symbols() -> Lines:
    R = sp.symbols("R0:7", positive=True)
    A = sp.Matrix(6, 6, lambda i, j: R[i] + R[i + 1] if i == j else -R[max(i, j)] if abs(i - j) == 1 else 0)
    b = dense(6)[1]
    ours, found = timed(lambda: solve(A, b).marginals())
    values = dict(zip(R, (2, 3, 5, 7, 11, 13, 17)))
    agree(
        [list(u.corners.subs(values)) for u in found]
        == [corners(row, b) for row in A.subs(values).inv().tolist()]
    )
    yield against_bar("all marginals, tridiagonal 6 x 6 with 7 symbols", ours, 10)


def all_symbols() -> Lines:
    from sympy.polys.matrices import DomainMatrix

    A, b = sp.Matrix(6, 6, sp.symbols("a:36")), dense(6)[1]
    ours, crisp = timed(lambda: solve(A, b).crisp, 2)
    matrix, peaks = DomainMatrix.from_Matrix(A).unify(DomainMatrix.from_Matrix(sp.Matrix(b)[:, 1]))
    theirs, (tops, bottom) = timed(lambda: matrix.solve_den(peaks, method="charpoly"), 2)
    values = dict(zip(A, map(sp.Integer, itertools.chain(*dense(6)[0]))))
    expected = tops.to_Matrix().xreplace(values) / matrix.domain.to_sympy(bottom).xreplace(values)
    agree(list(crisp.xreplace(values)) == list(expected))
    yield against_peer("crisp solution, 6 x 6 of 36 symbols", ours, "DomainMatrix.solve_den", theirs, 0.5)


def _overdetermined(rows: int, columns: int) -> tuple[Lists, Lists]:
    """Spreads grow with their rows, so that most equations bound the cut."""
    A, b = dense(rows, columns)
    spreads = [10 * round(math.hypot(*row)) for row in A]
    return A, [[low - spread, peak, high + spread] for (low, peak, high), spread in zip(b, spreads)]


def any_shape() -> Lines:
    from sympy.solvers.simplex import linprog

    A, b = _overdetermined(40, 10)
    ours, (height, bounds) = timed(lambda: ((S := solve(A, b)).height, S.cut(0).bounds()))
    yield against_bar("height and 20 bounds, 40 x 10", ours, 5)
    both = sp.Matrix(A).row_join(-sp.Matrix(A))  # linprog's unknowns are not negative.
    ends = [side[2] for side in b] + [-side[0] for side in b]
    theirs, (least, _) = timed(lambda: linprog([1, *[0] * 9, -1, *[0] * 9], both.col_join(-both), ends))
    agree(least == bounds[0][0] and height > 0)
    yield against_peer("  the same", ours, "SymPy's linprog (one bound, times 20)", 20 * theirs, 0)
    A, b = _overdetermined(30, 4)
    ours, found = timed(lambda: list(solve(A, b).cut(0).vertices()))
    agree([(min(axis), max(axis)) for axis in zip(*found)] == list(solve(A, b).cut(0).bounds()))
    yield against_bar(f"all {len(found)} vertices, 30 x 4", ours, 2)


def reading() -> Lines:
    def load_table(size: int) -> float:
        A, b = dense(size)
        header = [*(f"x{k}" for k in range(size)), "lower", "peak", "upper"]
        rows = [[*(f"{a / 8}" for a in row), *map(str, side)] for row, side in zip(A, b)]
        with tempfile.TemporaryDirectory() as folder:
            (path := Path(folder, "table.csv")).write_text("\n".join(map(",".join, [header, *rows])))
            seconds, system = timed(lambda: load(path), 3)
        agree(system.A[-1] == Fraction(A[-1][-1], 8))
        return seconds

    def refused(text: str) -> None:
        try:
            parse(f"x = {text}")
        except LimitError:
            return
        agree(False)

    small, large = load_table(100), load_table(319)
    yield against_bar("reading a table of 100,000 numbers", large, 1)
    A, b = dense(300)
    text = "\n".join(
        " ".join(f"{a:+}x{j}" for j, a in enumerate(row)) + f" = {tuple(u)}" for row, u in zip(A, b)
    )
    seconds, system = timed(lambda: parse(text))
    agree(system.A.tolist() == A)
    yield against_bar("reading 300 equations of 300 terms", seconds, 4)
    yield against_bar(
        f"reading ten times the cells ({small:.2g} s, {large:.2g} s)", large / small, 12, "times"
    )
    text = " + ".join(f"{k}x{k}" for k in range(5000)) + " = 1"
    yield against_bar("reading a sum of 5,000 terms", timed(lambda: parse(text))[0], 5)
    bombs = ("9^9^9^9", "1e999999999", "(" * 5000 + "1" + ")" * 5000)
    yield against_bar("slowest LimitError", max(timed(partial(refused, bomb))[0] for bomb in bombs), 1)


def reading_inequalities() -> Lines:
    rng = random.Random(0)
    limits = [(rng.randint(10, 9999), rng.randint(1, 9)) for _ in range(10_000)]
    forms = {
        "in one cell": ("b", '"[-oo, {1} - {2}r]"'),
        "behind a sense": ("sense,b", '<=,"({0}, {0}, {1})"'),
    }
    for name, (header, cell) in forms.items():
        rows = (
            ",".join([*(str(rng.randint(1, 99)) for _ in range(5)), cell.format(a, a + room, room)])
            for a, room in limits
        )
        seconds, system = timed(partial(parse, "\n".join([f"x1,x2,x3,x4,x5,{header}", *rows])))
        agree([number.cut(0)[1] for number in system.b] == list(map(sum, limits)))
        yield against_bar(f"reading 10,000 soft limits, {name}", seconds, 5)


_OTHERS = (
    reading_inequalities,
    one_solve,
    possibilities,
    vertices,
    vertex_memory,
    no_extra,
    demo,
    structured,
)
JOBS: dict[str, Callable[..., Lines]] = {
    **{f"marginals_{size}": partial(marginals, size) for size in (50, 100, 200, 400)},
    **{
        job.__name__: job
        for job in (*_OTHERS, sylvester, polynomial_sides, surds, symbols, all_symbols, any_shape, reading)
    },
}
