"""A matrix equation, entry by entry. Terms are kept as they are written, and products run from the left."""

from collections.abc import Collection, Mapping, Sequence
from functools import reduce
from typing import TypeAlias

import sympy as sp
from sympy import Expr, S

from ...machinery import costs
from ...machinery.budget import Budget
from ...notation import Source
from ...scalars import evaluated, is_complex_formula, is_zero, parts_of, symbols_of
from ...system import LinearSide
from .expressions import IDENTITY, Node
from .shapes import Shapes

Entries: TypeAlias = list[list[LinearSide]]


class Expansion:
    """``fuzzy`` are the symbols that stand in for fuzzy numbers."""

    def __init__(
        self,
        source: Source,
        shapes: Shapes,
        given: Mapping[str, list[list[Expr]]],
        fuzzy: Collection[sp.Symbol],
    ) -> None:
        self._source, self._shapes, self._given, self._fuzzy = source, shapes, given, fuzzy
        self._budget = Budget("the size of the matrix equation")
        self._is_complex = bool(source.conventions.imaginary) or any(
            is_complex_formula(entry) for rows in given.values() for row in rows for entry in row
        )
        self.suits_arithmetic = True

    def rows(self, relation: Node) -> list[tuple[LinearSide, LinearSide, int]]:
        """The two sides and the direction, for each entry. The unknown stands on the left."""
        shape, direction = self._shapes.known(relation) or (1, 1), int(relation.value)
        left, right = (self.entries(side, shape) for side in relation.parts)
        if not _has_unknown(left):
            left, right, direction = right, left, -direction
        return [(one, other, direction) for rows in zip(left, right) for one, other in zip(*rows)]

    def entries(self, node: Node, shape: tuple[int, int]) -> Entries:
        """A scalar stands in each entry."""
        if self._shapes.known(node) is None:
            height, width = shape
            return _constants([[self._scalar(node)] * width] * height)
        return self._matrix(node)

    def _matrix(self, node: Node) -> Entries:
        """For a node that is no scalar."""
        height, width = shape = self._shapes.known(node) or (1, 1)
        if node.kind == "name":
            if node.name in self._given or node.name == IDENTITY:
                return _constants(self._given.get(node.name) or sp.eye(height).tolist())
            return [[LinearSide([(S.One, i * width + j)]) for j in range(width)] for i in range(height)]
        if node.kind == "sum":
            summands = [self.entries(part, shape) for part in node.parts]
            return [[_total(cells) for cells in zip(*rows)] for rows in zip(*summands)]
        if node.kind == "product":
            return self._product(node)
        inner = self._matrix(node.parts[0])
        if node.kind == "power":
            return self._power(node, inner)
        if node.kind == "prime" and self._is_complex:
            raise self._source.error(node.end - 1, "with complex entries, ' has two meanings; write ^T or ^H")
        if node.kind == "adjoint" and self._is_complex:
            inner = _constants([list(map(_conjugate, row)) for row in self._without_unknown(node, inner)])
        return list(map(list, zip(*inner)))

    def _scalar(self, node: Node) -> Expr:
        values = list(map(self._scalar, node.parts))
        if node.kind in ("sum", "product"):
            return sp.Add(*values) if node.kind == "sum" else sp.Mul(*values)
        if node.kind in ("divisor", "power"):
            exponent = node.value if node.kind == "power" else S.NegativeOne
            return evaluated(values[0] ** (symbol := sp.Dummy()), {symbol: exponent})
        if node.kind != "scalar":
            raise self._source.error(node.start, "a number has no transpose; remove that sign")
        return node.value

    def _product(self, node: Node) -> Entries:
        scalars, matrices = sp.sift(node.parts, lambda part: self._shapes.known(part) is None, binary=True)
        product = reduce(lambda left, right: self._times(node, left, right), map(self._matrix, matrices))
        factor = sp.Mul(*map(self._scalar, scalars))
        return [[self._scaled(factor, cell) for cell in row] for row in product]

    def _times(self, node: Node, left: Entries, right: Entries) -> Entries:
        if _has_unknown(left):
            self._without_unknown(node, right)

        def product(one: LinearSide, other: LinearSide) -> LinearSide:
            return self._scaled(other.constant, one) if one.terms else self._scaled(one.constant, other)

        return [[_total(list(map(product, row, column))) for column in zip(*right)] for row in left]

    def _scaled(self, factor: Expr, side: LinearSide) -> LinearSide:
        self._budget.spend(costs.OPERATION + costs.OPERATION * len(side.terms))
        if factor == 0:
            return LinearSide()
        summands = len(side.terms) + (0 if side.constant == 0 else 1)
        if summands > 1 and not symbols_of(factor).isdisjoint(self._fuzzy):
            self.suits_arithmetic = False
        return LinearSide([(factor * weight, j) for weight, j in side.terms], factor * side.constant)

    def _power(self, node: Node, base: Entries) -> Entries:
        """Of a matrix that is given. Only a crisp one is inverted."""
        if node.value == 1:
            return base
        matrix = sp.Matrix(self._without_unknown(node, base))
        if node.value < 0:
            if not symbols_of(sp.Tuple(*matrix)).isdisjoint(self._fuzzy):
                raise self._source.error(
                    node.start, "this inverse is fuzzy; multiply the equation by its matrix"
                )
            if all(map(is_zero, parts_of(sp.expand(matrix.det())))):
                raise self._source.error(
                    node.start, "this matrix is singular; correct it, or leave out its inverse"
                )
            matrix = matrix.inv()
        factors = [_constants(matrix.tolist())] * abs(int(node.value))
        return reduce(
            lambda left, right: self._times(node, left, right),
            factors,
            _constants(sp.eye(len(base)).tolist()),
        )

    def _without_unknown(self, node: Node, entries: Entries) -> list[list[Expr]]:
        if _has_unknown(entries):
            text = self._shapes.text_of(node)
            raise self._source.error(
                node.start, f"{text} is not linear in the unknown matrix; rewrite that term"
            )
        return [[cell.constant for cell in row] for row in entries]


def _constants(rows: Sequence[Sequence[Expr]]) -> Entries:
    return [[LinearSide(constant=value) for value in row] for row in rows]


def _has_unknown(entries: Entries) -> bool:
    return any(cell.terms for row in entries for cell in row)


def _total(sides: Sequence[LinearSide]) -> LinearSide:
    return LinearSide(
        [term for side in sides for term in side.terms], sp.Add(*(side.constant for side in sides))
    )


def _conjugate(value: Expr) -> Expr:
    real, imag = parts_of(value)
    return real - sp.I * imag
