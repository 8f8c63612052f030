"""What rounding in binary64 may do to each number of an answer, from the sizes that enter that number."""

import operator
from collections.abc import Sequence
from fractions import Fraction

from sympy import Expr

from ...concepts import Answer
from ...linalg import Matrix
from ...machinery.keeping import cached_property
from ...scalars import as_expr, as_fraction
from ...system import as_number

#: For each unknown: a few units in the last place.
ROUNDING = Fraction(8, 2**52)
Sizes = list[list[Fraction]]


def _sizes_of(matrix: Matrix) -> Sizes:
    return [[abs(as_fraction(as_expr(row.get(j, 0)))) for j in range(matrix.shape[1])] for row in matrix.rows]


def _times(matrix: Sizes, vector: Sequence[Fraction]) -> list[Fraction]:
    return [sum((a * x for a, x in zip(row, vector) if a), Fraction()) for row in matrix]


def _largest(number: object) -> Fraction:
    return max(abs(as_fraction(end)) for end in as_number(number).support)


def _short(value: Fraction) -> Expr:
    """A little more, in few digits. It enters exact comparisons."""
    scale = Fraction(2) ** (value.denominator.bit_length() - value.numerator.bit_length() + 20)
    return as_expr(-(-value * scale // 1) / scale)


class SkeelBound:
    """8·n·ε·|A⁻¹|·(|A|·|x| + |b|) for x, and 8·n·ε·|A⁻¹|·|A|·|A⁻¹| for the inverse.

    Scaling a row changes neither, and scaling a column changes only those of its own unknown. |b| is the
    largest size in the support, and |x| is |A⁻¹|·|b|, which covers a product with a computed inverse. The
    embedding solves with two matrices, so their inverses add up. Without an inverse, nothing is allowed.
    """

    def __init__(self, answer: Answer) -> None:
        system = answer.system
        count, width = system.shape
        rows = map(system.coefficients, range(count))
        self._A = [[_largest(row.get(j, 0)) for j in range(width)] for row in rows]
        self._b, self._unit = list(map(_largest, system.b)), width * ROUNDING
        self._inverse = [[Fraction()] * count for _ in range(width)]
        solvers = answer.solvers or ()
        if all(system.shape == (solver.rank, solver.rank) for solver in solvers):
            for sizes in (_sizes_of(solver.inverse) for solver in solvers):
                self._inverse = [list(map(operator.add, *rows)) for rows in zip(self._inverse, sizes)]
        self._has_fuzzy_matrix = bool(system.fuzzy_rows)

    @cached_property
    def _of_unknowns(self) -> list[Expr]:
        """With fuzzy coefficients, the peaks enter the equations of the spreads, and bring their errors."""
        sizes = _times(self._inverse, self._b)
        for _ in range(2 if self._has_fuzzy_matrix else 1):
            sizes = _times(self._inverse, [ax + b for ax, b in zip(_times(self._A, sizes), self._b)])
        return [_short(self._unit * size) for size in sizes]

    @cached_property
    def _of_columns(self) -> list[list[Expr]]:
        columns = (_times(self._inverse, _times(self._A, column)) for column in zip(*self._inverse))
        return [[_short(self._unit * size) for size in column] for column in columns]

    def of_unknown(self, j: int) -> Expr:
        return self._of_unknowns[j]

    def of_inverse(self, i: int, j: int) -> Expr:
        return self._of_columns[j][i]
