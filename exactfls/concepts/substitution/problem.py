"""The equations as conditions on the corners of the unknowns.

Unknown j has the corners z[4j] ≤ z[4j + 1] ≤ z[4j + 2] ≤ z[4j + 3]. A product is linear in them on each of a
few cells. So one cell for each unknown turns the equations into a linear system with inequalities.
"""

import operator
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from types import MappingProxyType
from typing import NamedTuple

from ...errors import InputError
from ...fuzzy import Coefficient, FuzzyNumber, from_corners
from ...geometry import Constraint, Point
from ...linalg import sparse_row
from ...scalars import as_expr, as_fraction, brief
from ...system import Equation, as_number
from ...values import numbered

#: The four corners of a trapezoid, or four weights on them.
Four = tuple[Fraction, ...]


def on_corners(*weights: tuple[int, Fraction | int]) -> Four:
    """Weights from pairs of a corner and its weight."""
    found = [Fraction(0)] * 4
    for corner, weight in weights:
        found[corner] += weight
    return tuple(found)


#: Each corner less the one before it. None is negative.
RISES = tuple(on_corners((k, -1), (k + 1, 1)) for k in range(3))
_LEFT_SPREAD, _CORE_WIDTH, _RIGHT_SPREAD = RISES


class Shape(NamedTuple):
    """What the unknowns are."""

    #: Its corners that may differ, by name and position.
    corners: Mapping[str, int]
    #: The rises that are 0.
    ties: tuple[Four, ...]


TRIANGLE = Shape(MappingProxyType({"lower": 0, "peak": 2, "upper": 3}), ties=(_CORE_WIDTH,))
INTERVAL = Shape(MappingProxyType({"lower": 1, "upper": 3}), ties=(_LEFT_SPREAD, _RIGHT_SPREAD))
TRAPEZOID = Shape(MappingProxyType({"lower": 0, "core_lower": 1, "core_upper": 2, "upper": 3}), ties=())


class Factor(NamedTuple):
    """A coefficient of one unknown."""

    equation: int
    #: 1 on the left of '=', and −1 on the right.
    side: int
    corners: Four


class Cell(NamedTuple):
    """A convex set of values of one unknown, on which its products are linear."""

    #: Weighted sums of its corners that are not negative.
    walls: tuple[Four, ...]
    #: For each of its factors and each corner of their product, the weights that give it.
    products: tuple[tuple[Four, ...], ...]


class LinearConditions(NamedTuple):
    equalities: list[Constraint]
    inequalities: list[Constraint]


class Problem:
    """For equations whose entries are all rational trapezoids; any other raises ``InputError``."""

    def __init__(self, equations: Sequence[Equation], width: int) -> None:
        #: For each unknown, its coefficients.
        self.factors: list[list[Factor]] = [[] for _ in range(width)]
        #: For each equation, what the left terms less the right ones must give, corner by corner.
        self.targets: list[Four] = []
        entries = []
        for i, equation in enumerate(equations):
            for side, (coefficient, column) in equation.signed_terms():
                entries.append(_corners(coefficient, i))
                self.factors[column].append(Factor(i, side, entries[-1]))
            left, right = _corners(equation.left.constant, i), _corners(equation.right.constant, i)
            self.targets.append(tuple(map(operator.sub, right, left)))
            entries += [left, right]
        #: The simplest shape that every entry has.
        self.shape = TRAPEZOID
        if all(b == c for _, b, c, _ in entries):
            self.shape = TRIANGLE
        elif all(a == b and c == d for a, b, c, d in entries):
            self.shape = INTERVAL

    def conditions(self, cells: Sequence[Cell], shape: Shape) -> LinearConditions:
        """The equations for unknowns that lie in these cells, with the corners in order."""
        size = 4 * len(cells)

        def placed(j: int, weights: Iterable[Fraction]) -> list[Fraction | int]:
            return [*[0] * (4 * j), *weights, *[0] * (size - 4 * j - 4)]

        rows: list[list[list[Fraction | int]]] = [[[0] * size for _ in range(4)] for _ in self.targets]
        ties, inequalities = [], []
        for j, cell in enumerate(cells):
            for factor, product in zip(self.factors[j], cell.products):
                for row, weights in zip(rows[factor.equation], product):
                    for k, weight in sparse_row(weights).items():
                        row[4 * j + k] += factor.side * weight
            ties += [Constraint(placed(j, tie), 0) for tie in shape.ties]
            inequalities += [Constraint(placed(j, (-w for w in wall)), 0) for wall in (*RISES, *cell.walls)]
        equalities = [
            Constraint(*pair) for four, target in zip(rows, self.targets) for pair in zip(four, target)
        ]
        return LinearConditions(equalities + ties, inequalities)


def _corners(entry: Coefficient, equation: int) -> Four:
    corners = as_number(entry).trapezoid
    if corners is None:
        raise InputError(
            f"{numbered([equation])} has a number with curved or bent sides, and all algebraic solutions are "
            "found only for triangles, trapezoids and intervals; with crisp coefficients, use friedman"
        )
    for corner in corners:
        if not corner.is_Rational:
            raise InputError(
                f"{numbered([equation])} holds {brief(corner)}, and all algebraic solutions are found only "
                "for rational numbers; put one in its place or, with crisp coefficients, use friedman"
            )
    return tuple(map(as_fraction, corners))


def numbers_at(z: Point) -> tuple[FuzzyNumber, ...]:
    """The vector of fuzzy numbers with these corners."""
    return tuple(from_corners(list(map(as_expr, z[k : k + 4]))) for k in range(0, len(z), 4))
