"""The minimal solution: the Moore–Penrose inverse of the embedding's matrix, applied to the sides of b."""

from collections.abc import Iterable

from ..linalg import Solver, pseudoinverse, solver_for
from ..system import FuzzyLinearSystem
from .concept import Concept
from .friedman import Embedding, Inverses, embedding_matrices, embedding_solvers


class Minimal(Embedding, kind="Minimal"):
    title = "Minimal solution"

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


CONCEPT = Concept(
    name="minimal",
    title="the minimal solution",
    applies_to="a crisp matrix of any shape and rank",
    answer=Minimal,
    precedence=lambda system: 4,
    is_distinct=lambda system: not _are_nonsingular(system, embedding_solvers(system.as_written)),
)
