"""A matrix of any formulas, in a polynomial ring whose generators are its symbols and irrational parts.

That ring is blind to relations such as log 6 = log 2 + log 3, so each pivot is tested by its true value.
Cramer's rule is a polynomial identity, which no relation breaks.
"""

from collections.abc import Sequence
from math import prod

from sympy import Expr

from ....errors import UndecidableError
from ....machinery.budget import Budget
from ....machinery.keeping import cached_property
from ....polynomials import Polynomial, cancelled
from ....scalars import factored, is_zero, symbols_of, tidy
from ...integers import backend
from ...matrix import unit_vectors
from .elimination import COST_OF_A_TERM, determinant_of, eliminated, solved
from .ring import PolynomialRows

_ELIMINATION = "the size of the symbolic elimination"


class InRing:
    def __init__(self, entries: Sequence[Sequence[Expr]]) -> None:
        self._entries = entries
        budget = Budget(_ELIMINATION)
        self._ring = PolynomialRows.of(entries, budget)
        self._are_independent = all(generator.is_Symbol for generator in self._ring.converter.generators)
        #: The rows of a largest minor that is not 0, and that minor if it is known already.
        self._pivot_rows, self._pivot = self._as_nonsingular(budget) or self._eliminate(budget)
        self.rank = len(self._pivot_rows)

    def _is_zero(self, element: Polynomial) -> bool:
        return not element or (not self._are_independent and is_zero(self._ring.converter.formula(element)))

    def _as_nonsingular(self, budget: Budget) -> tuple[list[int], Polynomial | None] | None:
        """None unless that is proved. With symbols alone, one set of numbers for them does so."""
        rows = self._ring.rows
        if len(rows) != len(rows[0]):
            return None
        if self._are_independent:
            is_proved = backend.rank([list(map(_at_some_integers, row)) for row in rows]) == len(rows)
            return (list(range(len(rows))), None) if is_proved else None
        determinant = determinant_of(rows, budget)
        try:
            return None if self._is_zero(determinant) else (list(range(len(rows))), determinant)
        except UndecidableError:
            return None

    def _eliminate(self, budget: Budget) -> tuple[list[int], Polynomial | None]:
        """Bareiss's elimination, whose last pivot is a largest minor that is not 0."""
        rows, minor, pivot_rows = dict(enumerate(self._ring.rows)), self._ring.converter.ring.one, []
        while pivot := self._find_pivot(rows):
            i, j = pivot
            top = rows.pop(i)
            rows = {k: eliminated(row, top, j, minor, budget) for k, row in rows.items()}
            minor = top[j]
            pivot_rows.append(i)
        return pivot_rows, minor

    def _find_pivot(self, rows: dict[int, list[Polynomial]]) -> tuple[int, int] | None:
        """The place of the simplest entry that is proved non-zero: a number, or else the fewest terms."""
        entries = {(i, j): value for i, row in rows.items() for j, value in enumerate(row) if value}
        doubt = None
        for place in sorted(entries, key=lambda place: (not entries[place].is_constant, len(entries[place]))):
            try:
                if not self._is_zero(entries[place]):
                    return place
            except UndecidableError as error:
                doubt = error
        if doubt:
            raise UndecidableError(f"A: the rank is open: {doubt}")
        return None

    @cached_property
    def minor(self) -> Expr:
        """A largest minor that is not 0, up to its sign."""
        budget = Budget(_ELIMINATION)
        pivot = self._pivot or determinant_of(self._ring.rows, budget)
        return _Quotients(self._ring, budget).of(pivot, self._ring.scale_of(self._pivot_rows))

    def inverse(self) -> list[list[Expr]]:
        columns = self.solutions(unit_vectors(self.rank), what="the size of the symbolic inverse")
        return list(map(list, zip(*columns)))

    def solutions(
        self, rights: Sequence[Sequence[Expr]], *, of_transpose: bool = False, what: str = _ELIMINATION
    ) -> list[list[Expr]]:
        """Summed in the ring, each unknown is one quotient and not n of them."""
        budget, size = Budget(what), self.rank
        matrix = list(zip(*self._entries)) if of_transpose else self._entries
        # As rows of their own, the right-hand sides keep their denominators out of the matrix.
        ring = PolynomialRows.of([*matrix, *rights], budget)
        scaled = [[value * scale for value, scale in zip(right, ring.scales)] for right in ring.rows[size:]]
        columns, determinant = solved(ring.rows[:size], scaled, budget)
        quotients = _Quotients(ring, budget)
        return [
            [quotients.of(top, determinant * scale) for top in column]
            for column, scale in zip(columns, ring.scales[size:])
        ]


def _at_some_integers(polynomial: Polynomial) -> int:
    def value_of(j: int) -> int:
        return pow(48_271, j + 1, 65_537)

    terms = polynomial.terms.items()
    return sum(weight * prod(value_of(j) ** k for j, k in enumerate(powers) if k) for powers, weight in terms)


class _Quotients:
    """Most of them have the same denominator, which is written once."""

    def __init__(self, ring: PolynomialRows, budget: Budget) -> None:
        self._converter, self._budget = ring.converter, budget
        self._formulas: dict[Polynomial, Expr] = {}

    def _formula(self, polynomial: Polynomial) -> Expr:
        if polynomial not in self._formulas:
            self._budget.spend(COST_OF_A_TERM * len(polynomial))
            self._formulas[polynomial] = factored(self._converter.formula(polynomial))
        return self._formulas[polynomial]

    def of(self, top: Polynomial, bottom: Polynomial) -> Expr:
        top, bottom = cancelled(top, bottom)
        quotient = self._formula(top) / self._formula(bottom)
        return quotient if symbols_of(quotient) else tidy(quotient)
