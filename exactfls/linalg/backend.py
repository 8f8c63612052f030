"""The seam: which accelerators are there, and the integer operations that need no more than that.

Results are Python integers, so callers cannot tell what computed them.
"""

import os
import sys
from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from importlib.util import find_spec
from itertools import chain, islice
from types import ModuleType
from typing import cast

import sympy as sp
from sympy import ZZ, Expr
from sympy.polys.matrices import DomainMatrix

from ..scalars import ratio
from .bareiss import bareiss_solve
from .matrix import IntegerRow, Number, Scaled, axis, dense, sparse_dot

# The sizes from which an accelerator repays its import.
FLINT_FROM = 24
LIFTING_FROM = 40
NUMPY_FROM = 12
_LONG = 1500  # From this many bits, its integers repay their conversion.


@cache
def _installed(module: str) -> bool:
    return find_spec(module) is not None


def flint_for(size: int) -> ModuleType | None:
    """FLINT, if it is installed and repays its use at this size. Once it is loaded, it does so sooner."""
    smallest = min(FLINT_FROM, 4) if "flint" in sys.modules else FLINT_FROM
    if size < smallest or os.environ.get("EXACTFLS_PURE") == "1" or not _installed("flint"):
        return None
    import flint

    return cast(ModuleType, flint)


def has_numpy_for(size: int) -> bool:
    """The same for NumPy."""
    smallest = min(NUMPY_FROM, 4) if "numpy" in sys.modules else NUMPY_FROM
    return size >= smallest and os.environ.get("EXACTFLS_PURE") != "1" and _installed("numpy")


def _domain_matrix(rows: Sequence[Sequence[int]]) -> DomainMatrix:
    return DomainMatrix([list(map(ZZ, row)) for row in rows], (len(rows), len(rows[0])), ZZ)


def can_lift(size: int) -> bool:
    return size >= LIFTING_FROM and bool(flint_for(size)) and _installed("numpy")


def rational_type(size: int) -> Callable[[int], Number]:
    flint = flint_for(size)
    return cast(Callable[[int], Number], flint.fmpq if flint else sp.QQ)


def long_integer(bits: int) -> Callable[[int], Number]:
    flint = flint_for(bits) if bits >= _LONG else None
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
    if flint := flint_for(len(rows)):
        numerators, divisor = flint.fmpz_mat(rows).solve(flint.fmpz_mat(right)).numer_denom()
        return [list(map(int, row)) for row in numerators.tolist()], int(divisor)
    return bareiss_solve(rows, right)


def solve_one(rows: list[list[int]], right: Sequence[int]) -> Scaled:
    answer, divisor = solve_many(rows, [[value] for value in right])
    return Scaled(list(chain(*answer)), divisor)


def invert(rows: list[list[int]]) -> tuple[list[list[int]], int]:
    """Y and d > 0 with M·Y = d·I."""
    return solve_many(rows, [axis(i, len(rows)) for i in range(len(rows))])


def determinant(rows: list[list[int]]) -> int:
    """With its sign."""
    flint = flint_for(len(rows))
    return int((flint.fmpz_mat(rows) if flint else _domain_matrix(rows)).det())


def solving_cost(size: int) -> int:
    """What one dense solve counts against the ``work`` limit. It is the same with any accelerator."""
    return 3 * size**2 * (40 + size) // 40 + 100


def products(rows: Sequence[IntegerRow], vectors: Sequence[Sequence[int]]) -> list[list[int]]:
    """M·v for each vector v."""
    width = len(vectors[0]) if vectors else 0
    is_dense = 4 * sum(map(len, rows)) > len(rows) * width
    if is_dense and (flint := flint_for(min(len(vectors), width))):
        left = flint.fmpz_mat(len(vectors), width, list(chain.from_iterable(vectors)))
        right = flint.fmpz_mat(dense(rows, width)).transpose()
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
    if flint := flint_for(min(len(rows), len(rows[0]))):
        reduced, _, rank = flint.fmpz_mat(rows).rref()
        return [list(map(int, row)) for row in reduced.tolist()[:rank]]
    reduced, _, pivots = _domain_matrix(rows).rref_den()
    return [list(map(int, row)) for row in reduced.to_list()[: len(pivots)]]


def null_space(rows: Sequence[Sequence[int]]) -> list[list[int]]:
    return [list(map(int, row)) for row in _domain_matrix(rows).nullspace().to_list()]
