"""An enclosure of all the inverses of an interval matrix. To find one is to prove the matrix regular."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ..linalg import Matrix, RationalSolver, axis, backend, common_denominator, sparse
from ..progress import progress
from .polytope import Vector

Ends = tuple[Fraction, Fraction]
IntervalRows = Sequence[Sequence[Ends]]
Rationals = Sequence[Sequence[Fraction]]
_BITS = 40
_UP, _DOWN = 1, -1


def kept_sign(least: Fraction, most: Fraction) -> int:
    """A sign that every number of a range has or may be given, or 0 where there is none."""
    if least.numerator >= 0:
        return 1
    return -1 if most.numerator <= 0 else 0


class InverseSigns(NamedTuple):
    """Each inverse lies between ``least`` and ``most``, entry by entry."""

    least: Rationals
    most: Rationals

    def of(self, weights: Vector) -> list[int]:
        """The kept sign of each entry of weights·A⁻¹."""
        used = sparse(weights)
        if len(used) == 1:  # As for every bound; no arithmetic is needed.
            ((i, weight),) = used.items()
            signs = list(map(kept_sign, self.least[i], self.most[i]))
            return signs if weight > 0 else [-sign for sign in signs]
        signs = []
        for j in range(len(self.least)):
            terms = [(weight * self.least[i][j], weight * self.most[i][j]) for i, weight in used.items()]
            signs.append(kept_sign(Fraction(sum(map(min, terms))), Fraction(sum(map(max, terms)))))
        return signs


def inverse_signs(rows: IntervalRows, middle: RationalSolver) -> InverseSigns | None:
    """None if neither of two quick tests gives an enclosure. ``middle`` solves with the midpoints."""
    with progress("enclosing the inverses"):
        return _between_extremes(rows, middle) or _round_the_middle(rows, middle)


def _between_extremes(rows: IntervalRows, middle: RationalSolver) -> InverseSigns | None:
    """Kuttler (1971): if the two extreme matrices have nonnegative inverses, all others lie between."""
    if not _has_nonnegative_inverse(middle, len(rows)):
        return None
    lowest = _solver([[low for low, _ in row] for row in rows])
    highest = _solver([[high for _, high in row] for row in rows])
    if not all(_has_nonnegative_inverse(extreme, len(rows)) for extreme in (lowest, highest)):
        return None
    return InverseSigns(least=_rounded_inverse(highest, _DOWN), most=_rounded_inverse(lowest, _UP))


def _round_the_middle(rows: IntervalRows, middle: RationalSolver) -> InverseSigns | None:
    """For any R, let G bound |I − R·A|. If (I − G)⁻¹ ≥ 0, then |A⁻¹ − R| ≤ ((I − G)⁻¹ − I)·|R|."""
    size = len(rows)
    near = _rounded_inverse(middle, _UP)
    sizes = [list(map(abs, row)) for row in near]
    centres = _product(near, [[(low + high) / 2 for low, high in row] for row in rows])
    radii = _product(sizes, [[(high - low) / 2 for low, high in row] for row in rows])
    complement = []  # I − G
    for i in range(size):
        identity = axis(i, size)
        gaps = (abs(one - centre) + radius for one, centre, radius in zip(identity, centres[i], radii[i]))
        complement.append([one - _rounded(*gap.as_integer_ratio(), _UP) for one, gap in zip(identity, gaps)])
    series = _solver(complement)
    if not _has_nonnegative_inverse(series, size):
        return None
    reach = _product(_rounded_inverse(series, _UP), sizes)
    least = [[a - (b - abs(a)) for a, b in zip(*pair)] for pair in zip(near, reach)]
    most = [[a + (b - abs(a)) for a, b in zip(*pair)] for pair in zip(near, reach)]
    return InverseSigns(least, most)


def _solver(rows: Rationals) -> RationalSolver:
    return RationalSolver(Matrix(map(sparse, rows), len(rows)))


def _has_nonnegative_inverse(solver: RationalSolver, size: int) -> bool:
    if solver.rank < size:
        return False
    return all(value >= 0 for row in solver.scaled_inverse for value in row.numerators.values())


def _rounded(top: int, bottom: int, direction: int) -> Fraction:
    """A short number on one side of a fraction. It keeps the sign, and so every zero."""
    shift = max(0, _BITS + bottom.bit_length() - top.bit_length())
    scaled = top << shift
    return Fraction(scaled // bottom if direction == _DOWN else -(-scaled // bottom), 1 << shift)


def _rounded_inverse(solver: RationalSolver, direction: int) -> list[list[Fraction]]:
    rows = solver.scaled_inverse
    return [[_rounded(row.get(j, 0), divisor, direction) for j in range(len(rows))] for row, divisor in rows]


def _product(left: Rationals, right: Rationals) -> list[list[Fraction]]:
    rows, columns = list(map(common_denominator, left)), list(map(common_denominator, zip(*right)))
    sums = backend.products([sparse(column.numerators) for column in columns], [r.numerators for r in rows])
    return [
        [Fraction(value, row.denominator * column.denominator) for value, column in zip(line, columns)]
        for line, row in zip(sums, rows)
    ]
