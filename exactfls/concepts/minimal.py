"""The minimal solution: the Moore–Penrose inverse of the embedding's matrix, applied to the sides of b."""

from __future__ import annotations

from collections.abc import Iterable

from ..linalg import Solver, pseudoinverse, solver_for
from ..scalars import Floats
from ..solving import MatricesLike, SystemLike, as_system
from ..system import FuzzyLinearSystem, NamesLike, RightSideLike, SystemOptions
from .concept import Concept
from .friedman import Embedding, Inverses, embedding_matrices, embedding_solvers


class Minimal(Embedding, kind="Minimal"):
    title = "Minimal solution"
    inverse_name = "S^+", "S^{+}"

    @staticmethod
    def inverses_of(system: FuzzyLinearSystem) -> Inverses:
        """Sums and widths are orthogonal, so the pseudoinverse falls apart as the inverse does."""
        matrices = embedding_matrices(system)
        signed, unsigned = solvers = tuple(map(solver_for, matrices))
        if _are_nonsingular(system, solvers):
            return Inverses(signed.solve, unsigned.solve, solvers)
        for_sums, for_widths = map(pseudoinverse, matrices)
        return Inverses(for_sums.times, for_widths.times, solvers=())


def _are_nonsingular(system: FuzzyLinearSystem, solvers: Iterable[Solver]) -> bool:
    count, width = system.shape
    return all(count == width == solver.rank for solver in solvers)


def minimal(
    A: SystemLike,
    b: RightSideLike | None = None,
    *,
    variables: NamesLike | None = None,
    floats: Floats = "decimal",
    matrices: MatricesLike | None = None,
) -> Embedding:
    """The minimal solution S⁺·Y of Friedman's embedding, for a crisp A of any shape and rank.

    If S is nonsingular, it is the answer of :func:`friedman`. Otherwise it need not solve the system.

    ``A``, ``b``, ``variables``, ``floats`` and ``matrices`` are as for :func:`solve`.

    >>> minimal("x + y = (0, 2, 4)")
    Minimal solution
      x: [alpha, 2 - alpha]
      y: [alpha, 2 - alpha]
    """
    return Minimal(as_system(A, b, SystemOptions(variables, floats, matrices=matrices)))


CONCEPT = Concept(
    name="minimal",
    title="the minimal solution",
    applies_to="a crisp matrix of any shape and rank",
    answer=Minimal,
    precedence=lambda system: 4,
    is_distinct=lambda system: not _are_nonsingular(system, embedding_solvers(system.as_written)),
)
