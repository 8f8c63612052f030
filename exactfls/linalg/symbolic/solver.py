"""Solving with irrational or symbolic entries.

Algebraic numbers of modest degree are computed with in their number field. Everything else (symbols, pi,
log 2) is a generator of a polynomial ring. That ring is blind to relations such as log 6 = log 2 + log 3,
so each pivot is tested by its true value. The adjugate is a polynomial identity, which no relation breaks.
"""

from collections.abc import Sequence
from functools import cached_property, reduce
from operator import mul
from typing import Any, NamedTuple, TypeAlias

import sympy as sp
from sympy import Expr
from sympy.logic.boolalg import Boolean
from sympy.polys.matrices import DomainMatrix

from ...errors import UndecidableError
from ...machinery.budget import Budget
from ...machinery.progress import progress
from ...scalars import absolute, algebraic_degree, as_expr, factored, holds, is_zero, tidy
from ..matrix import Matrix, as_entry, as_row, common_denominator
from .polynomials import adjugate_by_minors, as_formula, cancelled
from .ring import PolynomialRows, is_generator

_LARGEST_FIELD = 16
_MOST_ROWS_FOR_MINORS = 12
#: An element of the number field or of the polynomial ring.
Element: TypeAlias = Any


class _Rank(NamedTuple):
    rank: int
    #: A largest non-zero minor of M.
    minor: Element
    #: The product of the scales of its rows.
    scale: Element


class _Adjugate(NamedTuple):
    """A·rows = divisor·I."""

    rows: list[list[Element]]
    divisor: Element


class SymbolicSolver:
    """Works on M = R·A, where the diagonal R clears denominators. ``rank`` holds under ``conditions``."""

    scaled_inverse = None  # Only a rational inverse has integer rows.

    def __init__(self, matrix: Matrix) -> None:
        self._width = matrix.shape[1]
        entries = [[as_expr(row.get(j, 0)) for j in range(self._width)] for row in matrix.rows]
        degree = algebraic_degree(*matrix.formulas)
        self._generators: list[Expr] = []
        self._factored: dict[Element, Expr] = {}
        with progress("eliminating"):
            if not (degree and degree <= _LARGEST_FIELD and self._enter_number_field(entries)):
                self._enter_polynomial_ring(entries)
            self.rank, self._pivot, self._pivot_scale = self._by_minors() or self._eliminate()

    @cached_property
    def _minor(self) -> Expr:
        """A largest non-zero minor of A."""
        return self._quotient(self._pivot, self._pivot_scale)

    @cached_property
    def conditions(self) -> Boolean:
        return holds(self._minor, "nonzero") if self._minor.free_symbols else sp.true

    def _enter_number_field(self, entries: list[list[Expr]]) -> bool:
        """Convert the entries part by part, as SymPy would find a minimal polynomial for each whole one."""
        parts = (part for row in entries for entry in row for part in _generators(entry))
        generators = list(dict.fromkeys(parts))
        if not generators or any(isinstance(node, sp.Abs) for node in generators):
            return False
        self._domain = field = sp.QQ.algebraic_field(*generators)
        known = {generator: field.from_sympy(generator) for generator in generators}

        def convert(value: Expr) -> Element:
            if value in known or value.is_Rational:
                return known.get(value) or field.convert(sp.QQ(value.p, value.q))
            if value.is_Pow:
                return convert(value.base) ** int(value.exp)
            return reduce(field.add if value.is_Add else field.mul, map(convert, value.args))

        self._rows = [[convert(entry) for entry in row] for row in entries]
        self._scales = [field.one] * len(entries)
        return True

    def _enter_polynomial_ring(self, entries: list[list[Expr]]) -> None:
        ring = PolynomialRows(entries)
        self._domain, self._generators = ring.domain, ring.generators
        self._rows, self._scales = ring.rows, ring.scales

    def _expression(self, element: Element) -> Expr:
        if self._domain.is_Field:
            return self._domain.to_sympy(element)
        return as_formula(element, self._generators)

    def _is_zero(self, element: Element) -> bool:
        are_independent = all(generator.is_Symbol for generator in self._generators)
        return not element or (not are_independent and is_zero(self._expression(element)))

    @property
    def _suits_minors(self) -> bool:
        """With many generators, exact division costs more than the 2ⁿ minors do."""
        size = len(self._rows)
        return size == self._width and len(self._generators) >= max(size, 3) and size <= _MOST_ROWS_FOR_MINORS

    @cached_property
    def _adjugate(self) -> _Adjugate:
        if self._suits_minors:
            rows = adjugate_by_minors(self._rows, Budget("the size of the symbolic inverse"))
            divisor = sum(map(mul, rows[0], (row[0] for row in self._rows)))
        else:
            matrix = DomainMatrix(self._rows, (self._width, self._width), self._domain)
            with progress("inverting"):
                if self._domain.is_Field:
                    found, divisor = matrix.inv(), self._domain.one
                else:
                    found, divisor = matrix.inv_den()
            rows = found.to_list()
        return _Adjugate([list(map(mul, row, self._scales)) for row in rows], divisor)

    def _by_minors(self) -> _Rank | None:
        """The full rank, if expansion by minors suits the matrix and proves it nonsingular."""
        if not self._suits_minors:
            return None
        try:
            if self._is_zero(self._adjugate.divisor):
                return None
        except UndecidableError:
            return None
        return _Rank(self._width, self._adjugate.divisor, reduce(mul, self._scales))

    def _eliminate(self) -> _Rank:
        """Bareiss's elimination, whose last pivot is a largest non-zero minor."""
        domain, budget = self._domain, Budget("the size of the symbolic elimination")
        rows, minor, scale = dict(enumerate(self._rows)), domain.one, domain.one
        while pivot := self._find_pivot(rows):
            i, j = pivot
            top = rows.pop(i)
            for k, row in rows.items():
                if not domain.is_Field:
                    budget.spend(10 * (len(top[j]) * sum(map(len, row)) + len(row[j]) * sum(map(len, top))))
                rows[k] = [domain.exquo(top[j] * a - row[j] * b, minor) for a, b in zip(row, top)]
            minor, scale = top[j], scale * self._scales[i]
        return _Rank(len(self._rows) - len(rows), minor, scale)

    def _find_pivot(self, rows: dict[int, list[Element]]) -> tuple[int, int] | None:
        """The place of the simplest entry that is proved non-zero: a number, or else the fewest terms."""
        entries = {(i, j): value for i, row in rows.items() for j, value in enumerate(row) if value}
        if self._domain.is_Field:
            return next(iter(entries), None)
        doubt = None
        for place in sorted(entries, key=lambda place: (not entries[place].is_ground, len(entries[place]))):
            try:
                if not self._is_zero(entries[place]):
                    return place
            except UndecidableError as error:
                doubt = error
        if doubt:
            raise UndecidableError(f"A: the rank is open: {doubt}")
        return None

    def _quotient(self, top: Element, bottom: Element) -> Expr:
        if self._domain.is_Field:
            return self._expression(top if bottom == self._domain.one else self._domain.quo(top, bottom))
        top, bottom = cancelled(top, bottom)
        if bottom not in self._factored:
            self._factored[bottom] = factored(self._expression(bottom))
        quotient = factored(self._expression(top)) / self._factored[bottom]
        return quotient if quotient.has(sp.Symbol) else tidy(quotient)

    @cached_property
    def inverse(self) -> Matrix:
        rows, divisor = self._adjugate
        with progress("inverting"):
            quotients = [[self._quotient(top, divisor) for top in row] for row in rows]
            return Matrix((as_row(enumerate(row)) for row in quotients), self._width)

    def inverse_row(self, i: int) -> list[Expr]:
        rows, divisor = self._adjugate
        return [as_expr(as_entry(self._quotient(top, divisor))) for top in rows[i]]

    @cached_property
    def absolute_determinant(self) -> Expr:
        return absolute(self._minor)

    def solve(self, right: Sequence[Expr]) -> list[Expr]:
        if self._domain.is_Field or not all(value.is_Rational for value in right):
            return [tidy(value) for value in self.inverse.times(right)]
        # Summed in the ring, each unknown is one quotient and not n of them.
        rows, divisor = self._adjugate
        weights, scale = common_denominator(right)
        return [self._quotient(sum(map(mul, row, weights)), divisor * scale) for row in rows]

    def left_solve(self, left: Sequence[Expr]) -> list[Expr]:
        return [tidy(value) for value in self.inverse.transpose.times(left)]


def _generators(value: Expr) -> list[Expr]:
    return [value] if is_generator(value) else [part for inner in value.args for part in _generators(inner)]
