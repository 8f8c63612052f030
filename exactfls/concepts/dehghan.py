"""The method of Dehghan, Hashemi and Ghatee (2006), for systems of nonnegative triangles."""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, SingularMatrixError
from ..fuzzy import Coefficient
from ..linalg import Matrix, solver_for
from ..machinery.keeping import cached_property
from ..notation import box_of, point
from ..scalars import Floats, alpha, decided, holds, tidy
from ..sides import at_level
from ..solution.steps import matrix_step, named, numbered_steps
from ..solving import MatricesLike, SystemLike, as_system
from ..system import (
    FuzzyLinearSystem,
    NamesLike,
    RightSideLike,
    SystemOptions,
    as_number,
    refuse_inequalities,
)
from ..values.documents import Rows, Section
from .as_written import refuse_quantities
from .concept import Concept
from .friedman import Embedding


class _Triple(NamedTuple):
    """A triangle by its peak and its two spreads."""

    peak: Expr
    left: Expr
    right: Expr


class Dehghan(Embedding, kind="Dehghan", public="triples"):
    """The answer of :func:`dehghan`. It has all that an :class:`Embedding` has."""

    title = "Dehghan's method"
    #: Each unknown as (peak, left spread, right spread). A spread may come out negative.
    triples: sp.Tuple

    def __init__(self, system: FuzzyLinearSystem) -> None:
        system = system.as_written
        refuse_quantities(system, self.title)
        refuse_inequalities(system.b, self.title)
        if system.has_moved_terms or system.written:
            raise InputError(
                "terms of this system were moved or gathered, which is not valid in the fuzzy arithmetic of "
                f"{self.title}; use algebraic or solve, or write the equations as A x = b yourself"
            )
        count, size = system.shape
        rows = [
            {j: _triple(entry, f"A[{i}][{j}]") for j, entry in system.coefficients(i).items()}
            for i in range(count)
        ]
        b = [_triple(number, f"b[{i}]") for i, number in enumerate(system.b)]
        solver = solver_for(system.matrix)
        if not count == size == solver.rank:
            raise SingularMatrixError(
                f"the peaks of A are {count} x {size} with rank {solver.rank}, "
                f"and {self.title} needs their inverse; use solve",
                solver.rank,
            )
        # With the products of two spreads dropped: A·x = b, A·y = g − M·x and A·z = h − N·x.
        M = Matrix(({j: entry.left for j, entry in row.items()} for row in rows), size)
        N = Matrix(({j: entry.right for j, entry in row.items()} for row in rows), size)
        x = solver.solve([number.peak for number in b])
        for_y = [tidy(number.left - taken) for number, taken in zip(b, M.times(x))]
        for_z = [tidy(number.right - taken) for number, taken in zip(b, N.times(x))]
        y, z = solver.solve(for_y), solver.solve(for_z)
        self._spreads, self._b, self._right_sides = (M, N), b, (for_y, for_z)
        self.system, self.solvers = system, (solver,)
        self.conditions = sp.And(system.conditions, solver.conditions)
        self.triples = point(map(point, zip(x, y, z)))
        self.lower = point(tidy(peak - (1 - alpha) * left) for peak, left in zip(x, y))
        self.upper = point(tidy(peak + (1 - alpha) * right) for peak, right in zip(x, z))

    def ends_at(self, level: Expr) -> sp.Tuple:
        pairs = zip(self.lower, self.upper)
        return box_of((tidy(at_level(end, level)) for end in ends) for ends in pairs)

    @cached_property
    def matrix(self) -> sp.ImmutableMatrix:
        """[A 0 0; M A 0; N 0 A], for the peaks, the left spreads and the right spreads."""
        A, M, N = (matrix.to_sympy() for matrix in (self.system.matrix, *self._spreads))
        rows = [A, 0 * A, 0 * A], [M, A, 0 * A], [N, 0 * A, A]
        return sp.ImmutableMatrix(sp.Matrix.vstack(*(sp.Matrix.hstack(*row) for row in rows)))

    def worked_steps(self) -> list[Section]:
        """The vectors have Dehghan's letters in bold, as an unknown may have the same name."""
        matrices = (matrix.to_sympy() for matrix in (self.system.matrix, *self._spreads))
        given: Rows = [[matrix_step(name, name, matrix)] for name, matrix in zip("AMN", matrices)]
        given += [[named(name, name, point(vector))] for name, vector in zip("bgh", zip(*self._b))]
        x, y, z = map(point, zip(*self.triples))
        for_y, for_z = map(point, self._right_sides)
        peaks: Rows = [[named("x = A^-1 b", r"\mathbf{x} = A^{-1} b", x)]]
        left: Rows = [
            [named("g - M x", r"g - M\mathbf{x}", for_y)],
            [named("y = A^-1 (g - M x)", r"\mathbf{y} = A^{-1} (g - M\mathbf{x})", y)],
        ]
        right: Rows = [
            [named("h - N x", r"h - N\mathbf{x}", for_z)],
            [named("z = A^-1 (h - N x)", r"\mathbf{z} = A^{-1} (h - N\mathbf{x})", z)],
        ]
        return numbered_steps(
            [
                Section("The peaks, the left spreads and the right spreads of the system", given),
                Section("The peaks, from A x = b", peaks),
                Section("The left spreads, from A y = g - M x", left),
                Section("The right spreads, from A z = h - N x", right),
                *self.last_steps("The ends of the unknowns"),
            ]
        )

    @property
    def remarks(self) -> list[str]:
        if any(holds(low, "nonnegative") is S.false for low, _ in self.ends_at(S.Zero)):
            return [
                *super().remarks,
                "an unknown reaches below 0, where the method's rule for products does not hold",
            ]
        return super().remarks


def _triple(entry: Coefficient, place: str) -> _Triple:
    number = as_number(entry)
    if not number.is_triangle:
        raise InputError(f"{place} is not a triangular fuzzy number, which Dehghan's method needs; use solve")
    (low, high), (peak, _) = number.support, number.core
    if not decided(holds(low, "nonnegative"), f"whether {place} is nonnegative"):
        raise InputError(
            f"{place} reaches below 0, and Dehghan's method takes only nonnegative entries; use solve"
        )
    return _Triple(peak, left=peak - low, right=high - peak)


def dehghan(
    A: SystemLike,
    b: RightSideLike | None = None,
    *,
    variables: NamesLike | None = None,
    floats: Floats = "decimal",
    matrices: MatricesLike | None = None,
) -> Dehghan:
    """The exact answer of Dehghan, Hashemi and Ghatee's method.

    Every entry must be a nonnegative triangle. With A = (A, M, N) and b = (b, g, h) as peaks and spreads, it
    solves A·x = b, A·y = g − M·x and A·z = h − N·x for the peaks x and the spreads y and z. As it drops the
    products of two spreads, its answer in general neither solves the system nor is the marginals.

    ``A``, ``b``, ``variables``, ``floats`` and ``matrices`` are as for :func:`solve`.

    >>> dehghan("(1, 2, 3)x = (2, 6, 11)").triples
    ((3, 1/2, 1),)
    """
    return Dehghan(as_system(A, b, SystemOptions(variables, floats, matrices=matrices)))


CONCEPT = Concept(
    name="dehghan",
    title="that of Dehghan's method",
    applies_to="nonnegative triangles whose peaks make a nonsingular square matrix",
    answer=Dehghan,
)
