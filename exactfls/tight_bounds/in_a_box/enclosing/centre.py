"""The solutions at the centre of a box: x₀, and A⁻¹·u for each left vector u.

They are exact where that is cheap, so that a zero among them is a true one. Else they are proved in floats.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain

from ....linalg import Column, Entry, EntryRow, solutions
from ....linalg.integers import backend
from ....linalg.verified.floats.approximations import Approximation, proved_solution
from ....linalg.verified.floats.arrays import Array, PlainFloats, as_float, quotient
from ....machinery import costs
from ....machinery.budget import Budget

_CHEAP = 2_000_000


class ExactCentre:
    def __init__(self, floats: PlainFloats, solved: Sequence[Column]) -> None:
        self._floats = floats
        self._solution = solved[0].followed_by(-1)
        self._images = [image.followed_by(0) for image in solved[1:]]

    def solution_times(self, forms: Sequence[EntryRow]) -> Approximation:
        """form·(x₀, −1), in one column."""
        return Approximation.rounded(
            self._floats, self._floats.column(list(map(self._solution.rounded_times, forms)))
        )

    def images_times(self, forms: Sequence[EntryRow]) -> Approximation:
        """form·(A⁻¹·u, 0), with a row for each form."""
        rows = ([image.rounded_times(form) for image in self._images] for form in forms)
        return Approximation.rounded(self._floats, self._floats.matrix(rows))


class FloatCentre:
    """The matrix has one more row and column, which say that the last unknown is −1 or 0."""

    def __init__(self, floats: PlainFloats, solved: Approximation) -> None:
        self._floats, (self._size, count) = floats, solved.middle.shape
        first = _as_array(floats, [{0: 1}], count).T
        others = _as_array(floats, [{k: 1} for k in range(1, count)], count).T
        self._solution = Approximation(solved.middle @ first, solved.slack @ first)
        self._images = Approximation(solved.middle @ others, solved.slack @ others)

    def solution_times(self, forms: Sequence[EntryRow]) -> Approximation:
        return self._solution.under(self._floats, _as_array(self._floats, forms, self._size))

    def images_times(self, forms: Sequence[EntryRow]) -> Approximation:
        return self._images.under(self._floats, _as_array(self._floats, forms, self._size))

    def may_have_zeros(self, forms: Sequence[EntryRow]) -> bool:
        """A form that holds only the last unknown gives −1 or 0, and has no sign in doubt."""
        forms = [form for form in forms if min(form) < self._size - 1]
        both = (self.solution_times(forms), self.images_times(forms)) if forms else ()
        return not all(self._floats.is_nonnegative(abs(middle) - slack) for middle, slack in both)


Centre = ExactCentre | FloatCentre


def centre_of(
    floats: PlainFloats,
    matrix: Sequence[EntryRow],
    rights: Sequence[EntryRow],
    forms: Sequence[EntryRow],
    budget: Budget,
) -> Centre | None:
    """``rights`` are b and the left vectors, and ``forms`` the right vectors. None if A is singular."""
    size, count = len(matrix), len(rights)
    exact_cost = backend.solving_cost(size) * (1 + count // 8) + 3 * count * len(forms)
    if exact_cost > _CHEAP:
        budget.spend(costs.OPERATION * max(size, count, len(forms)) ** 3 // floats.products_in_a_step)
        bordered = _as_array(floats, [*matrix, {size: 1}], size + 1)
        columns = _as_array(floats, [{**rights[0], size: -1}, *rights[1:]], size + 1)
        with floats.quietly():
            solved = proved_solution(floats, bordered, columns.T)
            centre = FloatCentre(floats, solved) if solved else None
            if exact_cost > budget.left or (centre and not centre.may_have_zeros(forms)):
                return centre
    budget.spend(exact_cost)
    exact = solutions(matrix, rights)
    return ExactCentre(floats, exact) if exact else None


def _as_array(floats: PlainFloats, rows: Sequence[EntryRow], width: int) -> Array:
    places = floats.places([i * width + j for i, row in enumerate(rows) for j in row])
    values = list(map(_nearest, chain.from_iterable(row.values() for row in rows)))
    return floats.scattered(places, values, (len(rows), width))


def _nearest(entry: Entry) -> float:
    if isinstance(entry, (int, Fraction)):
        return quotient(entry.numerator, entry.denominator)
    return as_float(entry)
