"""Sparse matrices, handed over as SciPy's."""

import itertools
import random
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from jobs import Lines, corners
from measuring import against_bar, against_peer, agree, peak_megabytes, timed

from exactfls import solve

Places = list[tuple[int, int]]


def _banded(size: int, reach: int) -> Places:
    return [(i, j) for i in range(size) for j in range(max(0, i - reach), min(size, i + reach + 1))]


def _grid(side: int) -> Places:
    lines = itertools.product(range(side), _banded(side, 1))
    return sorted(
        {p for k, (i, j) in lines for p in ((k * side + i, k * side + j), (i * side + k, j * side + k))}
    )


def _shuffled(places: Places) -> Any:
    """Integers from 1 to 9 with either sign, in shuffled rows and columns."""
    from scipy.sparse import coo_array

    rng, size = random.Random(0), max(places)[0] + 1
    rows, columns = rng.sample(range(size), size), rng.sample(range(size), size)
    values = [rng.choice((-1, 1)) * rng.randint(1, 9) for _ in places]
    return coo_array((values, ([rows[i] for i, _ in places], [columns[j] for _, j in places])))


def _triangles(size: int) -> list[list[int]]:
    return [[k % 7 - 1, k % 7, k % 7 + 2] for k in range(size)]


def _beside_flint(name: str, A: Any, bars: tuple[float, float] = (1, 1)) -> Lines:
    import flint

    size = A.shape[0]
    b, matrix = _triangles(size), flint.fmpq_mat(size, size)
    for i, j, value in zip(A.row.tolist(), A.col.tolist(), A.data.tolist()):
        matrix[i, j] = flint.fmpq(*Fraction(str(value)).as_integer_ratio())
    peaks = flint.fmpq_mat([[side[1]] for side in b])
    theirs, column = timed(lambda: matrix.solve(peaks, algorithm="dixon"))
    ours, crisp = timed(lambda: solve(A, b).crisp, 2)
    agree([flint.fmpq(x.p, x.q) for x in crisp] == column.entries())
    yield against_peer(f"crisp solution, {name}", ours, "FLINT's Dixon solve", theirs, bars[0])
    ours, marginal = timed(lambda: solve(A, b).marginal(0), 2)
    row = matrix.transpose().solve(flint.fmpq_mat([[int(i == 0)] for i in range(size)]), algorithm="dixon")
    agree(list(marginal.corners) == corners(row.entries(), b))
    yield against_peer(f"one marginal, {name}", ours, "FLINT's Dixon solve", theirs, bars[1])


def matrix_market(path: str) -> Lines:
    from scipy.io import mmread

    return _beside_flint(Path(path).stem, mmread(path), (3, 2))


def _shape(name: str, places: Callable[[], Places]) -> Lines:
    return _beside_flint(f"shuffled {name}", _shuffled(places()))


def long_chain() -> Lines:
    size = 10_000
    A, b = _shuffled(_banded(size, 1)), _triangles(size)
    seconds, (crisp, marginal) = timed(lambda: ((S := solve(A, b)).crisp, S.marginal(0)))
    memory, rows = peak_megabytes(), A.tocsr()
    for i in range(0, size, 500):
        row = rows[[i]]
        agree(sum(int(a) * crisp[j] for j, a in zip(row.indices, row.data)) == b[i][1])
    agree(marginal.crisp == crisp[0])
    yield f"crisp solution and one marginal, tridiagonal n = 10,000: {seconds:.3g} s"
    yield against_bar("  its peak memory", memory, 1000, "MB")


def stiffness_matrix(side: int = 9) -> Any:
    """A block of side × side × (side − 1) nodes, each with three unknowns, and entries of 12 digits."""
    from scipy.sparse import coo_array

    rng = random.Random(0)
    nodes = {node: k for k, node in enumerate(itertools.product(range(side), range(side), range(side - 1)))}
    steps = [step for step in itertools.product((-1, 0, 1), repeat=3) if sum(map(abs, step)) <= 2]
    entries = {}
    for (node, k), step in itertools.product(nodes.items(), steps):
        if (other := nodes.get(tuple(map(sum, zip(node, step))))) is not None:
            for i, j in itertools.product(range(3 * k, 3 * k + 3), range(3 * other, 3 * other + 3)):
                value = rng.uniform(1e7, 1e8) if i == j else rng.uniform(-1, 1) * 10 ** rng.randint(-4, 5)
                entries[i, j] = entries.get((j, i), float(f"{value:.11e}"))
    return coo_array((list(entries.values()), tuple(zip(*entries))))


def stiffness() -> Lines:
    import flint

    A = stiffness_matrix()
    size = A.shape[0]
    ours, crisp = timed(lambda: solve(A, [1] * size).crisp)
    matrix = flint.fmpq_mat(size, size)
    for i, j, value in zip(A.row.tolist(), A.col.tolist(), A.data.tolist()):
        matrix[i, j] = flint.fmpq(*Fraction(str(value)).as_integer_ratio())
    theirs, column = timed(lambda: matrix.solve(flint.fmpq_mat([[1]] * size), algorithm="dixon"))
    agree(all((x.p, x.q) == (y.p, y.q) for x, y in zip(crisp, column.entries())))
    job = f"crisp solution, n = {size:,} with {A.nnz:,} entries, answers of {len(str(crisp[0].q)):,} digits"
    yield against_peer(job, ours, "FLINT's Dixon solve", theirs, 0)


JOBS: dict[str, Callable[..., Lines]] = {
    "banded": partial(_shape, "band of 11, n = 1,000", partial(_banded, 1000, 5)),
    "arrow": partial(
        _shape, "arrow, n = 1,000", lambda: sorted({p for k in range(1000) for p in ((k, k), (0, k), (k, 0))})
    ),
    "grid": partial(_shape, "30 x 30 grid", partial(_grid, 30)),
    "long_chain": long_chain,
    "stiffness": stiffness,
}
