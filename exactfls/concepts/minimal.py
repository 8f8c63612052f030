"""The minimal solution: the Moore–Penrose inverse of the embedding's matrix, applied to the sides of b."""

from ..linalg import pseudoinverse
from ..system import FuzzyLinearSystem
from .concept import Concept
from .friedman import Embedding, Inverses, embedding_matrices, embedding_solvers


class Minimal(Embedding, kind="Minimal"):
    title = "Minimal solution"

    @staticmethod
    def inverses_of(system: FuzzyLinearSystem) -> Inverses:
        """Sums and widths are orthogonal, so the pseudoinverse falls apart as the inverse does."""
        if _is_nonsingular(system):
            return Embedding.inverses_of(system)
        signed, unsigned = map(pseudoinverse, embedding_matrices(system))
        return Inverses(signed.times, unsigned.times, solvers=())


def _is_nonsingular(system: FuzzyLinearSystem) -> bool:
    count, width = system.shape
    return all(count == width == solver.rank for solver in embedding_solvers(system.as_written))


CONCEPT = Concept(
    name="minimal",
    title="the minimal solution",
    applies_to="a crisp matrix of any shape and rank",
    answer=Minimal,
    precedence=lambda system: 4,
    is_distinct=lambda system: not _is_nonsingular(system),
)
