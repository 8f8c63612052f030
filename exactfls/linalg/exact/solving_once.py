"""Solving one square matrix for a few right-hand sides, for searches that meet each matrix only once."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain, product
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...scalars import as_expr, as_fraction, tidy
from ..integers import backend
from ..matrix import Entry, EntryRow, Matrix, Number, as_entry, common_denominator, dense_rows, sparse_dot
from ..verified.floats.arrays import as_float, quotient
from .symbolic import SymbolicSolver

_MOST_SURDS = 32


class Column(NamedTuple):
    """A solution, over one positive denominator. Its numerators are integers if the system is rational."""

    numerators: list[Number]
    denominator: int

    def times(self, form: EntryRow) -> Expr:
        """form·x."""
        return tidy(as_expr(sparse_dot(form, self.numerators)) / self.denominator)

    def rounded_times(self, form: EntryRow) -> float:
        top = sparse_dot(form, self.numerators)
        if isinstance(top, (int, Fraction)):
            return quotient(top.numerator, top.denominator * self.denominator)
        return as_float(tidy(top / self.denominator))

    def followed_by(self, last: int) -> "Column":
        return Column([*self.numerators, last * self.denominator], self.denominator)


def solutions(rows: Sequence[EntryRow], rights: Sequence[EntryRow]) -> list[Column] | None:
    """A⁻¹·right for each right-hand side; None if A is singular. The entries are constants."""
    matrix = Matrix(rows, len(rows))
    if matrix.is_rational and Matrix(rights, len(rows)).is_rational:
        return _rational_solutions(matrix, rights)
    surds = _surds_of(matrix)
    found = _solutions_in_surds(matrix, rights, surds) if surds else None
    return found or _symbolic_solutions(matrix, rights)


def _rational_solutions(matrix: Matrix, rights: Sequence[EntryRow]) -> list[Column] | None:
    """Rows or columns are cleared of denominators, whichever gives the shorter integers."""
    size = len(matrix.rows)
    rows, row_scales, column_scales = matrix.scaled_to_integers
    cleared = [common_denominator(right.get(i, 0) * row_scales[i] for i in range(size)) for right in rights]
    try:
        found, divisor = backend.solve_many(
            dense_rows(rows, size), [list(r) for r in zip(*(c.numerators for c in cleared))]
        )
    except ZeroDivisionError:
        return None
    return [
        Column([value * scale for value, scale in zip(column, column_scales)], divisor * right.denominator)
        for column, right in zip(zip(*found), cleared)
    ]


def _by_shape(entry: Entry) -> Mapping[Expr, Entry]:
    """3 + 2√2 gives {1: 3, √2: 2}."""
    if not isinstance(entry, Expr):
        return {S.One: entry}
    terms = (term.as_coeff_Mul() for term in sp.Add.make_args(tidy(entry)))
    weights: dict[Expr, Entry] = {}
    for weight, shape in terms:
        weights[shape] = weights.get(shape, 0) + as_fraction(weight)
    return weights


def _is_surd(shape: Expr) -> bool:
    powers = (factor.as_base_exp() for factor in sp.Mul.make_args(shape))
    return all(base.is_Integer and exponent.is_Rational for base, exponent in powers)


def has_only_surds(rows: Sequence[EntryRow]) -> bool:
    """Whether ``solutions`` can work on integers, and so is quick."""
    return _surds_of(Matrix(rows, len(rows))) is not None


def _surds_of(matrix: Matrix) -> list[Expr] | None:
    """1, the roots of integers in the entries, and all their products. None if there is more, or too much."""
    generators = set(chain.from_iterable(map(_by_shape, set(matrix.formulas))))
    if not all(map(_is_surd, generators)):
        return None
    surds = [S.One]
    for surd in surds:  # The list grows on the way.
        for generator in sorted(generators, key=sp.default_sort_key):
            _, image = (surd * generator).as_coeff_Mul()
            if image not in surds:
                surds.append(image)
        if len(surds) > _MOST_SURDS:
            return None
    return surds


def _solutions_in_surds(matrix: Matrix, rights: Sequence[EntryRow], surds: list[Expr]) -> list[Column] | None:
    """Write each unknown as a sum of multiples of the surds. Comparing coefficients gives a rational system.

    A right-hand side may hold any constant, such as √(log 2). Each of those is solved for by itself.
    """
    size, count = len(matrix.rows), len(surds)
    place = {surd: k for k, surd in enumerate(surds)}
    parts: dict[tuple[int, Expr], EntryRow] = {(r, S.One): {} for r in range(len(rights))}
    for r, right in enumerate(rights):
        for i, entry in right.items():
            for shape, weight in _by_shape(entry).items():
                outer, inner = (S.One, shape) if shape in place else (shape, S.One)
                parts.setdefault((r, outer), {})[i * count + place[inner]] = weight
    solved = _rational_solutions(_on_coefficients(matrix, place), list(parts.values()))
    if solved is None:
        return None
    summands: list[list[list[Expr]]] = [[[] for _ in range(size)] for _ in rights]
    for (r, outer), column in zip(parts, solved):
        shapes = [surd * outer for surd in surds]
        for position, value in enumerate(backend.ratios(column.numerators, column.denominator)):
            j, k = divmod(position, count)
            summands[r][j].append(value * shapes[k])
    return [Column([sp.Add(*terms) for terms in unknowns], 1) for unknowns in summands]


def _on_coefficients(matrix: Matrix, place: Mapping[Expr, int]) -> Matrix:
    """What a matrix does to the coefficients of the surds: each entry becomes a square block."""
    size, count = len(matrix.rows), len(place)
    rows: list[EntryRow] = [{} for _ in range(size * count)]
    for i, row in enumerate(matrix.rows):
        for j, entry in row.items():
            for (shape, weight), surd in product(_by_shape(entry).items(), place):
                factor, image = (shape * surd).as_coeff_Mul()
                target, column = rows[i * count + place[image]], j * count + place[surd]
                target[column] = target.get(column, 0) + weight * as_entry(factor)
    return Matrix(rows, size * count)


def _symbolic_solutions(matrix: Matrix, rights: Sequence[EntryRow]) -> list[Column] | None:
    size = len(matrix.rows)
    solver = None if matrix.is_rational else SymbolicSolver(matrix)
    if solver is None or solver.rank < size:
        return None
    return [Column(solver.solve([as_expr(right.get(i, 0)) for i in range(size)]), 1) for right in rights]
