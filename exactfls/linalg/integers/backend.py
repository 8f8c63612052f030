"""Operations on integer matrices, by FLINT or without it.

Results are Python integers, so callers cannot tell what computed them.
"""

import pickle
import signal
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import chain, islice
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TypeVar, cast

import sympy as sp
from sympy import ZZ, Expr
from sympy.polys.matrices import DomainMatrix

from ...machinery.accelerators import flint_for, is_usable
from ...scalars import ratio
from ..matrix import IntegerRow, Number, Scaled, axis, coprime_integers, dense_rows, sparse_dot, sparse_row
from . import flint_jobs
from .bareiss import bareiss_solve, rank_modulo
from .fixed_point import near_inverse_columns

LIFTING_FROM = 40
RANK_PRIME = 1_073_741_789
LONG_JOB = 2 * 10**9  # In operations on machine words, roughly.
Answer = TypeVar("Answer")
LONG_FROM = 1500  # From this many bits, its integers repay their conversion.


def is_long_job(rows: Sequence[Sequence[int]], solves: int) -> bool:
    """Whether FLINT may need more than a second or two for so many solves. The entries are only sampled."""
    size = min(len(rows), len(rows[0]))
    bits = (
        max(max(map(abs, rows[0])), max(map(abs, rows[-1])), max(map(abs, rows[size // 2]))).bit_length() + 4
    )
    return len(rows) * len(rows[0]) * size * (4 + solves * bits * (1 + bits // 200) // 10) > LONG_JOB


def _on_flint(
    job: Callable[..., Answer], rows: Sequence[Sequence[int]], *more: object, solves: int
) -> Answer:
    """FLINT does not hear Ctrl-C. So a long job gets a process of its own, which can be stopped."""
    if sys.executable and not hasattr(sys, "frozen") and is_long_job(rows, solves):
        # Where no process can be started, the job is done here. Its output may hold anyone's messages.
        with suppress(OSError), TemporaryDirectory() as folder:
            answer = Path(folder) / "answer"
            request = pickle.dumps((sys.path, job.__name__, (rows, *more), str(answer)))
            done = subprocess.run([sys.executable, flint_jobs.__file__], input=request, capture_output=True)
            if done.returncode == 0:
                return cast(Answer, pickle.loads(answer.read_bytes()))
            if done.returncode == -signal.SIGINT:
                raise KeyboardInterrupt
            if done.returncode < 0:
                raise MemoryError("FLINT was stopped by the system")
    return job(rows, *more)


def _domain_matrix(rows: Sequence[Sequence[int]]) -> DomainMatrix:
    return DomainMatrix([list(map(ZZ, row)) for row in rows], (len(rows), len(rows[0])), ZZ)


def can_lift(size: int) -> bool:
    return size >= LIFTING_FROM and bool(flint_for(size)) and is_usable("numpy")


def rational_type(size: int) -> Callable[[int], Number]:
    flint = flint_for(size)
    return cast(Callable[[int], Number], flint.fmpq if flint else sp.QQ)


def long_integer(bits: int) -> Callable[[int], Number]:
    flint = flint_for(bits) if bits >= LONG_FROM else None
    return flint.fmpz if flint else int


def ratios(numerators: Iterable[int], denominator: int) -> list[Expr]:
    """The fractions in lowest terms. On long ones, the gcd is most of the work."""
    if (number := long_integer(denominator.bit_length())) is int:
        return [ratio(top, denominator) for top in numerators]
    bottom, tops, found = number(denominator), map(number, numerators), []
    while batch := list(islice(tops, 16)):
        # One long gcd serves the batch: whatever cancels divides the product too.
        cancelling = reduce(lambda product, top: product * (top or 1) % bottom, batch, number(1)).gcd(bottom)
        for top in batch:
            shared = top.gcd(cancelling) if top else bottom
            found.append(sp.Rational.from_coprime_ints(int(top // shared), int(bottom // shared)))
    return found


def solve_many(rows: list[list[int]], right: list[list[int]]) -> tuple[list[list[int]], int]:
    """Y and d > 0 with M·Y = d·B, for a dense M. A singular one raises ``ZeroDivisionError``."""
    if not flint_for(len(rows)):
        return bareiss_solve(rows, right)
    solved = _on_flint(flint_jobs.solve, rows, right, solves=len(right[0]))
    if solved is None:
        raise ZeroDivisionError("the matrix is singular")
    return solved


def solve_one(rows: list[list[int]], right: Sequence[int]) -> Scaled:
    answer, divisor = solve_many(rows, [[value] for value in right])
    return Scaled(list(chain(*answer)), divisor)


def invert(rows: list[list[int]]) -> tuple[list[list[int]], int]:
    """Y and d > 0 with M·Y = d·I."""
    return solve_many(rows, [axis(i, len(rows)) for i in range(len(rows))])


def near_inverse(columns: list[list[int]], bits: int) -> list[list[int]]:
    """The columns of R with R·A near I, with no promise. Both count units of 2^-bits."""
    if flint_for(len(columns)):
        return _on_flint(flint_jobs.near_inverse, columns, bits, solves=8)
    return near_inverse_columns(columns, bits)


def determinant(rows: list[list[int]]) -> int:
    """With its sign."""
    if flint_for(len(rows)):
        return _on_flint(flint_jobs.determinant, rows, solves=len(rows) // 10)
    return int(_domain_matrix(rows).det())


def rank(rows: list[list[int]]) -> int:
    """The rank modulo a prime is never too high, so a full one is a proof."""
    full = min(len(rows), len(rows[0]))
    if flint_for(full):
        return _on_flint(flint_jobs.rank, rows, RANK_PRIME, solves=1)
    return full if rank_modulo(rows, RANK_PRIME) == full else len(independent_rows(rows))


def solving_cost(size: int) -> int:
    """What one dense solve counts against the ``work`` limit. It is the same with any accelerator."""
    return 3 * size**2 * (40 + size) // 40 + 100


def products(rows: Sequence[IntegerRow], vectors: Sequence[Sequence[int]]) -> list[list[int]]:
    """M·v for each vector v."""
    width = len(vectors[0]) if vectors else 0
    is_dense = 4 * sum(map(len, rows)) > len(rows) * width
    if is_dense and (flint := flint_for(min(len(vectors), width))):
        left = flint.fmpz_mat(len(vectors), width, list(chain.from_iterable(vectors)))
        right = flint.fmpz_mat(dense_rows(rows, width)).transpose()
        return [list(map(int, row)) for row in (left * right).tolist()]
    return [[sparse_dot(row, vector) for row in rows] for vector in vectors]


def independent_rows(rows: Sequence[Sequence[int]]) -> list[int]:
    """The indices of the first rows that span all of them."""
    if not rows or not rows[0]:
        return []
    _, _, pivots = _domain_matrix(rows).transpose().rref_den()
    return list(pivots)


def reduced_rows(rows: Sequence[Sequence[int]]) -> list[list[int]]:
    """The rows of the reduced echelon form that are not zero, all times one integer."""
    if flint_for(min(len(rows), len(rows[0]))):
        return _on_flint(flint_jobs.reduced_rows, rows, solves=len(rows) // 4)
    reduced, _, pivots = _domain_matrix(rows).rref_den()
    return [list(map(int, row)) for row in reduced.to_list()[: len(pivots)]]


def null_space(rows: Sequence[Sequence[int]]) -> list[list[int]]:
    """One vector of coprime integers for each column without a pivot, and positive there."""
    by_pivot, width = {min(sparse_row(row)): row for row in reduced_rows(rows)}, len(rows[0])
    basis = []
    for free in (j for j in range(width) if j not in by_pivot):
        vector = [Fraction(-by_pivot[j][free], by_pivot[j][j]) if j in by_pivot else 0 for j in range(width)]
        basis.append(list(coprime_integers([*vector[:free], 1, *vector[free + 1 :]]).integers))
    return basis
