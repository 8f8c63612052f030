"""A dense integer matrix: for ``lifting`` or FLINT with the ``fast`` extra, and for ``bareiss`` without."""

from collections.abc import Sequence

from ....machinery.accelerators import flint_for
from ....machinery.budget import require_within
from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ...integers import backend
from ...integers.bareiss import bareiss_solve
from ...integers.reconstruction import bits_needed, from_residues, hadamard_bits
from ...matrix import IntegerRow, Scaled, ScaledRow, dense_rows, sparse_row
from .lifting import Lifting, lifting_for
from .wide_lifting import WideLifting, wide_lifting_for


class DenseSystem:
    def __init__(self, rows: Sequence[IntegerRow], width: int) -> None:
        self._rows, self._width, self._lists = rows, width, dense_rows(rows, width)

    @property
    def _may_lift(self) -> bool:
        """A lifting computes in floats, so this is asked anew each time."""
        return len(self._rows) == self._width and backend.can_lift(self._width)

    @property
    def lifting(self) -> Lifting | None:
        return self._lifting if self._may_lift else None

    @property
    def _stepwise(self) -> Lifting | WideLifting | None:
        return (self._lifting or self._wide_lifting) if self._may_lift else None

    @cached_property
    def _lifting(self) -> Lifting | None:
        return lifting_for(self._lists)

    @cached_property
    def _wide_lifting(self) -> WideLifting | None:
        """With long entries, FLINT solves sooner, unless the job is long. Then steps show the time left."""
        is_long = all(self._rows) and backend.is_long_job(self._lists, solves=1)
        return wide_lifting_for(self._rows) if is_long else None

    def require_room_for_inverse(self) -> None:
        """Past the default limit it would take about 15 GB."""
        what = "the whole inverse, which all marginals together need (one marginal needs less),"
        require_within("work", self._width**2 * self._minor_bits // 4096, what)

    @cached_property
    def rank(self) -> int:
        """A lifting needs an inverse modulo a prime, and so proves the rank full."""
        with progress("finding the rank"):
            return self._width if self._stepwise else backend.rank(self._lists)

    @cached_property
    def determinant(self) -> int:
        with progress("finding the determinant"):
            if flint_for(self._width):
                return abs(backend.determinant(self._lists))
            _, determinant = bareiss_solve(self._lists, [[]] * self._width)
            return determinant

    @cached_property
    def _minor_bits(self) -> int:
        return hadamard_bits(self._rows)

    @cached_property
    def _columns(self) -> list[list[int]]:
        return list(map(list, zip(*self._lists)))

    def solve(self, right: Sequence[int], of_transpose: bool = False) -> Scaled:
        with progress("solving"):
            if self._stepwise:
                bits = bits_needed(self._minor_bits, right)
                residues, modulus = self._stepwise.residues(right, bits, of_transpose)
                return from_residues(residues, modulus, self._minor_bits)
            return backend.solve_one(self._columns if of_transpose else self._lists, right)

    def inverse(self) -> list[ScaledRow]:
        self.require_room_for_inverse()
        with progress("inverting"):
            if self.lifting:
                rows, divisor = self.lifting.adjugate(self.determinant), self.determinant
            else:
                rows, divisor = backend.invert(self._lists)
            return [ScaledRow(sparse_row(row), divisor) for row in rows]
