"""A convex family of algebraic solutions."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple, TypeAlias

import sympy as sp
from sympy import Expr
from sympy.logic.boolalg import Boolean

from ..errors import InputError, UnboundedError
from ..fuzzy import FuzzyLike, FuzzyNumber, read_fuzzy
from ..geometry import Constraint, ConvexSet, Flat, relation_of
from ..linalg import axis, row_times, sparse_row
from ..notation import point
from ..python_input import listed
from ..scalars import as_expr, is_zero, sign
from ..system import FuzzyLinearSystem
from ..values import Value
from .as_written import equations_of
from .substitution.problem import Problem, Shape, numbers_at

#: One fuzzy number for each unknown.
FuzzyVector = tuple[FuzzyNumber, ...]
FuzzyVectorLike: TypeAlias = Iterable[FuzzyLike] | Mapping[Any, FuzzyLike] | FuzzyNumber


class Parametrised(NamedTuple):
    """A family as formulas."""

    #: For each unknown, its corners.
    corners: list[sp.Tuple]
    parameters: list[sp.Symbol]
    relations: list[Boolean]


class Family(Value, kind="Family", public="dimension variables vertices inequalities"):
    """Algebraic solutions whose corners fill a convex polyhedron. ``x in family`` tests a vector."""

    #: The number of corners that can be chosen freely.
    dimension: int

    def __init__(self, system: FuzzyLinearSystem, shape: Shape, piece: ConvexSet) -> None:
        self.system, self._shape, self._piece = system, shape, piece
        self.dimension = piece.dimension

    def definition(self) -> tuple[object, ...]:
        flat, constraints, inner_point = self._piece.flat, self._piece.constraints, self._piece.inner_point
        return self.system, tuple(flat), tuple(map(tuple, constraints)), inner_point

    @classmethod
    def from_definition(cls, *definition: Any) -> Family:
        system, flat, constraints, inner_point = definition
        piece = ConvexSet(Flat(*flat), tuple(map(Constraint._make, constraints)), inner_point)
        return cls(system, problem_of(system).shape, piece)

    @property
    def variables(self) -> tuple[sp.Tuple, ...]:
        """For each unknown, the symbols of its corners, such as ``(x_lower, x_peak, x_upper)``."""
        names = self._shape.corners
        return tuple(point(sp.Symbol(f"{x.name}_{name}") for name in names) for x in self.system.variables)

    def vertices(self) -> tuple[FuzzyVector, ...]:
        """The solutions whose convex combinations make the family. If it is unbounded, ``UnboundedError``."""
        polytope = self._piece.polytope()
        if any(math.inf in map(abs, polytope.extent(axis(k, self.dimension))) for k in range(self.dimension)):
            raise UnboundedError("this family is unbounded; use its inequalities()")
        return tuple(map(numbers_at, sorted(map(self._piece.flat.at, polytope.vertices))))

    def inequalities(self) -> sp.Tuple:
        """The equalities and inequalities that define it, in the symbols of :attr:`variables`."""
        symbols = {
            4 * j + position: symbol
            for j, corners in enumerate(self.variables)
            for position, symbol in zip(self._shape.corners.values(), corners)
        }
        corners, _, relations = self._in_terms_of([symbols[k] for k in self._piece.flat.free])
        pairs = zip(symbols.values(), chain(*corners))
        return point([*(sp.Eq(symbol, value) for symbol, value in pairs if symbol != value), *relations])

    def parametrised(self) -> Parametrised:
        """In t, or in t1, t2, …; in s if an unknown has such a name."""
        is_taken = any(x.name.rstrip("0123456789") == "t" for x in self.system.variables)
        letter = "s" if is_taken else "t"
        names = [letter] if self.dimension == 1 else [f"{letter}{k + 1}" for k in range(self.dimension)]
        return self._in_terms_of(list(map(sp.Symbol, names)))

    def _corners_at(self, t: Sequence[Expr]) -> list[Expr]:
        flat = self._piece.flat
        return [
            as_expr(start) + row_times(sparse_row(steps), t)
            for start, *steps in zip(flat.origin, *flat.directions)
        ]

    def _in_terms_of(self, parameters: list[sp.Symbol]) -> Parametrised:
        z = self._corners_at(parameters)
        corners = [
            point(z[k + position] for position in self._shape.corners.values()) for k in range(0, len(z), 4)
        ]
        ordered = sorted(self._piece.constraints, key=lambda one: (list(sparse_row(one.normal)), one.normal))
        return Parametrised(corners, parameters, [relation_of(one, parameters) for one in ordered])

    def __contains__(self, x: FuzzyVectorLike) -> bool:
        z = corners_of(x, self.system)
        if z is None:
            return False
        t = [z[k] for k in self._piece.flat.free]
        gaps = (corner - value for corner, value in zip(self._corners_at(t), z))
        slacks = (
            as_expr(bound) - row_times(sparse_row(normal), t) for normal, bound in self._piece.constraints
        )
        return all(map(is_zero, gaps)) and all(sign(slack) >= 0 for slack in slacks)


def problem_of(system: FuzzyLinearSystem) -> Problem:
    if system.parameters:
        names = ", ".join(sorted(map(str, system.parameters)))
        raise InputError(
            f"all algebraic solutions are found only for numbers; give values to {names} with subs "
            "or, with crisp coefficients, use friedman"
        )
    return Problem(equations_of(system, "an algebraic solution"), len(system.variables))


def read_vector(x: FuzzyVectorLike, system: FuzzyLinearSystem) -> FuzzyVector:
    """One fuzzy number for each unknown, in order or by name."""
    given = listed(system.points.unfolded(system.points.numbers_by_label(x, "x"), "x"), "x")
    if len(given) != len(system.variables):
        raise InputError(
            f"x has {len(given)} entries; give {len(system.variables)}, one fuzzy number for each unknown"
        )
    return tuple(read_fuzzy(value, f"x[{j}]", system.floats) for j, value in enumerate(given))


def corners_of(x: FuzzyVectorLike, system: FuzzyLinearSystem) -> list[Expr] | None:
    """Four corners for each unknown; None if one has curved sides."""
    trapezoids = [number.trapezoid for number in read_vector(x, system)]
    return None if None in trapezoids else [corner for corners in trapezoids for corner in corners or ()]
