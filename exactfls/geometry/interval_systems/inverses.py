"""An enclosure of all the inverses of an interval matrix. To find one is to prove the matrix regular."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...linalg import Matrix, RationalSolver, sparse_row
from ...linalg.verified.floats.approximations import Approximation
from ...linalg.verified.floats.arrays import ROUNDING, SMALLEST, floats_for, quotient
from ...linalg.verified.floats.intervals import Sign, sign_between
from ...linalg.verified.floats.perturbation import perturbation_bound
from ...machinery.accelerators import has_standard_floats
from ...machinery.progress import progress
from ..polyhedra.polyhedron import Vector

Ends = tuple[Fraction, Fraction]
IntervalRows = Sequence[Sequence[Ends]]
Rationals = Sequence[Sequence[Fraction]]
FloatRows = Sequence[Sequence[float]]


class InverseSigns(NamedTuple):
    """Each inverse lies between ``least`` and ``most``, entry by entry."""

    least: FloatRows
    most: FloatRows

    def of(self, weights: Vector) -> list[Sign]:
        """The kept sign of each entry of weights·A⁻¹."""
        used = sparse_row(weights)
        if len(used) == 1:  # As for every bound; no arithmetic is needed.
            ((i, weight),) = used.items()
            signs = list(map(sign_between, self.least[i], self.most[i]))
            return signs if weight > 0 else [sign and -sign for sign in signs]
        signs = []
        for j in range(len(self.least)):
            terms = [[weight * Fraction(ends[i][j]) for ends in self] for i, weight in used.items()]
            signs.append(sign_between(sum(map(min, terms)), sum(map(max, terms))))
        return signs

    @property
    def are_all_sure(self) -> bool:
        return all(None not in map(sign_between, *pair) for pair in zip(self.least, self.most))


class NonnegativeInverses:
    """All that is known of the inverses is that no entry is negative."""

    def of(self, weights: Vector) -> list[Sign]:
        return [sign_between(min(weights), max(weights))] * len(weights)


def has_no_positive_off_the_diagonal(rows: IntervalRows) -> bool:
    for i, row in enumerate(rows):
        if any(high.numerator > 0 for j, (_, high) in enumerate(row) if j != i):
            return False
    return True


def inverse_signs(rows: IntervalRows, middle: RationalSolver) -> InverseSigns | None:
    """None if neither of two quick tests gives an enclosure. ``middle`` solves with the midpoints."""
    if not has_standard_floats():
        return None
    with progress("enclosing the inverses"):
        near = _round_the_middle(rows, middle)
        return near if near and near.are_all_sure else _between_extremes(rows, middle) or near


def _between_extremes(rows: IntervalRows, middle: RationalSolver) -> InverseSigns | None:
    """Kuttler (1971): if the two extreme matrices have nonnegative inverses, all others lie between."""
    if not _has_nonnegative_inverse(middle, len(rows)):
        return None
    lowest = _solver([[low for low, _ in row] for row in rows])
    highest = _solver([[high for _, high in row] for row in rows])
    if not all(_has_nonnegative_inverse(extreme, len(rows)) for extreme in (lowest, highest)):
        return None
    least = [
        [math.nextafter(value, 0) if value > SMALLEST else 0.0 for value in row]
        for row in _rounded_inverse(highest)
    ]
    most = [[value and math.nextafter(value, math.inf) for value in row] for row in _rounded_inverse(lowest)]
    return InverseSigns(least, most) if max(map(max, most)) < math.inf else None


def _round_the_middle(rows: IntervalRows, middle: RationalSolver) -> InverseSigns | None:
    """With H the inverse of the midpoints and T = A − A_c, each inverse is H − A⁻¹·T·H."""
    size, floats = len(rows), floats_for(len(rows))
    radii = floats.matrix([_radius(low, high) for low, high in row] for row in rows)
    near, up = floats.matrix(_rounded_inverse(middle)), floats.rounded_up
    with floats.quietly():
        feedback = perturbation_bound(floats, Approximation.rounded(floats, near), radii)
        if feedback is None:
            return None
        reach = up(feedback.bound @ up(feedback.radii @ feedback.sizes) + feedback.sizes * ROUNDING)
        least, most = floats.values(near - reach), floats.values(near + reach)
    if not all(map(math.isfinite, least + most)):
        return None
    return InverseSigns(*([ends[i * size : (i + 1) * size] for i in range(size)] for ends in (least, most)))


def _radius(low: Fraction, high: Fraction) -> float:
    (a, b), (c, d) = low.as_integer_ratio(), high.as_integer_ratio()
    return quotient(c * b - a * d, 2 * b * d)


def _rounded_inverse(solver: RationalSolver) -> list[list[float]]:
    rows = solver.scaled_inverse
    return [[quotient(row.get(j, 0), divisor) for j in range(len(rows))] for row, divisor in rows]


def _solver(rows: Rationals) -> RationalSolver:
    return RationalSolver(Matrix(map(sparse_row, rows), len(rows)))


def _has_nonnegative_inverse(solver: RationalSolver, size: int) -> bool:
    if solver.rank < size:
        return False
    return all(value >= 0 for row in solver.scaled_inverse for value in row.numerators.values())
