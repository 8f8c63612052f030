"""An integer matrix that stays sparse under elimination. It is never made dense."""

from collections.abc import Sequence
from math import gcd, lcm, prod
from operator import mul
from typing import cast

from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ...integers import backend
from ...integers.reconstruction import bits_needed, from_residues, hadamard_bits
from ...matrix import IntegerRow, Number, Scaled, ScaledRow, common_denominator, transposed
from .elimination import Factors, Row, factor, substitute

PRIME = 2**255 - 19  # So long that Python's own overhead is spread over many bits.
THIN = 8  # Up to this many operations for each row, fractions beat lifting.


def residue_factors(rows: Sequence[IntegerRow], width: int, most: float) -> Factors | None:
    residues = [{j: value for j, value in row.items() if value % PRIME} for row in rows]
    return factor(residues, width, PRIME, most)


class SparseSystem:
    """Factors modulo a prime prove a full rank and serve for lifting. Rational ones are made on demand."""

    def __init__(self, rows: Sequence[IntegerRow], width: int, residues: Factors) -> None:
        self._rows, self._width, self._residues = rows, width, residues
        self.is_thin = residues.operations <= THIN * len(rows)
        self._is_proved = len(residues.pivots) == min(len(rows), width)
        self.rank = len((residues if self._is_proved else self._exact).pivots)

    @cached_property
    def _exact(self) -> Factors:
        number = backend.rational_type(len(self._rows))
        rows = [{j: number(value) for j, value in row.items()} for row in self._rows]
        return cast(Factors, factor(rows, self._width))

    @cached_property
    def determinant(self) -> int:
        return abs(int(1 / prod(pivot.reciprocal for pivot in self._exact.pivots)))

    @cached_property
    def _columns(self) -> list[IntegerRow]:
        return transposed(self._rows, self._width)

    @cached_property
    def _minor_bits(self) -> int:
        """A matrix and its transpose have the same minors, so the better bound serves both."""
        return min(hadamard_bits(self._rows), hadamard_bits(self._columns))

    def solve(self, right: Sequence[int], of_transpose: bool = False) -> Scaled:
        if self._is_proved and not self.is_thin:
            return self._lifted(right, of_transpose)
        forward, backward = self._exact.sweeps(of_transpose)
        number = backend.rational_type(len(self._rows))
        # Times the determinant the unknowns are integers, which need no long gcd.
        scale = number(self.determinant)
        halfway = [value * scale for value in substitute(forward, list(map(number, right)), _line)]
        return Scaled(list(map(int, substitute(backward, halfway, _line))), self.determinant)

    def _lifted(self, right: Sequence[int], of_transpose: bool) -> Scaled:
        """Dixon's method: each solve modulo the prime gives the next digit of every unknown."""
        rows = self._columns if of_transpose else self._rows
        forward, backward = self._residues.sweeps(of_transpose)
        steps = bits_needed(self._minor_bits, right) // (PRIME.bit_length() - 1) + 1
        digits = []
        with progress("solving", steps) as task:
            for _ in range(steps):
                x = substitute(backward, substitute(forward, right, _residue), _residue)
                digits.append(x)
                right = [_line(value, row, x, 1) // PRIME for value, row in zip(right, rows)]
                task.done += 1
        residues = []
        for column in zip(*reversed(digits)):
            total = 0
            for digit in column:
                total = total * PRIME + digit
            residues.append(total)
        return from_residues(residues, PRIME**steps, self._minor_bits)

    def inverse(self) -> list[ScaledRow]:
        forward, backward = self._exact.sweeps(of_transpose=False)
        identity = [ScaledRow({i: 1}, 1) for i in range(self._width)]
        with progress("inverting"):
            return substitute(backward, substitute(forward, identity, _row_line), _row_line)


def _line(value: Number, weights: Row, known: list[Number], scale: Number) -> Number:
    return (value - sum(map(mul, weights.values(), map(known.__getitem__, weights)))) * scale


def _residue(value: int, weights: Row, known: list[int], scale: int) -> Number:
    return _line(value, weights, known, scale) % PRIME


def _row_line(first: ScaledRow, weights: Row, known: list[ScaledRow], scale: Number) -> ScaledRow:
    """The same step on whole rows of integers, with one cancellation for each row."""
    terms = [first, *(known[k] for k in weights)]
    factors, divisor = common_denominator([scale, *(-scale * weight for weight in weights.values())])
    shared = lcm(*(term.denominator for term in terms))
    total: IntegerRow = {}
    for term, top in zip(terms, factors):
        weight = top * (shared // term.denominator)
        for j, value in term.numerators.items():
            total[j] = total.get(j, 0) + weight * value
    content = gcd(divisor * shared, *total.values())
    return ScaledRow(
        {j: value // content for j, value in total.items() if value}, divisor * shared // content
    )
