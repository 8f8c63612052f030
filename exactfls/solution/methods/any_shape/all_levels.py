"""What the cuts of one system of any shape share."""

from operator import mul
from typing import NamedTuple

from ....errors import InputError
from ....fuzzy import FuzzyNumber, Straightening, has_straight_rational_sides
from ....geometry import RowSpace
from ....linalg import ScaledRows, dense_rows, sparse_row
from ....linalg.integers import backend
from ....linalg.matrix import IntegerRow
from ....machinery import costs
from ....machinery.budget import require_within
from ....machinery.failures import remembers_failure
from ....machinery.keeping import cached_property
from ....machinery.progress import progress
from ....scalars import brief
from ....system import FuzzyLinearSystem
from .hypograph import Hypograph, reach_beyond_all_vertices
from .sections import Sections, Stage

_LARGE = 16


class NullSpaces(NamedTuple):
    #: The weights that add the rows up to 0. The values of the rows are free but for these.
    left: list[IntegerRow]
    #: The free directions.
    right: list[list[int]]


def unsupported(problem: str) -> InputError:
    return InputError(
        f"{problem}, and the system is not square and nonsingular; use possibility(x), or give each "
        "parameter a value and ask for bounds() at a number. Marginals and the height need rational entries "
        "with straight sides or of one shape, or else trapezoids; vertices and volumes need rational entries"
    )


class AllLevels:
    def __init__(self, system: FuzzyLinearSystem, rank: int) -> None:
        self.system, self.rank = system, rank

    def _require_rational(self) -> None:
        if not self.system.matrix.is_rational:
            raise unsupported(f"A holds {brief(self.system.matrix.formulas[0])}, which is not rational")

    @property
    def cost_of_sections(self) -> int:
        """Their coordinates are dense."""
        rows, columns = self.system.shape
        return costs.FRACTION * rows * columns * self.rank

    @cached_property
    def space(self) -> RowSpace:
        self._require_rational()
        require_within("work", self.cost_of_sections, "the size of a search for vertices (bounds need less)")
        return RowSpace(self.system.matrix, self.rank)

    @cached_property
    def null_spaces(self) -> NullSpaces | None:
        """For a large dense A that is nearly nonsingular, on which one elimination beats the pivots of a
        program.
        """
        matrix, (count, width) = self.system.matrix, self.system.shape
        is_dense = matrix.is_rational and 4 * sum(map(len, matrix.rows)) > count * width
        if not is_dense or self.rank == width or self.rank < _LARGE or 4 * max(count, width) > 5 * self.rank:
            return None
        rows, scales = matrix.integer_rows
        integers = dense_rows(rows, width)
        left = backend.null_space(list(zip(*integers))) if self.rank < count else []
        return NullSpaces([sparse_row(list(map(mul, y, scales))) for y in left], backend.null_space(integers))

    @cached_property
    def straightening(self) -> Straightening:
        """It makes b straight, if anything does. An endless reach is cut off where no more happens."""
        straightening = self.system.straightening
        if not straightening.is_endless:
            return straightening
        short = list(map(straightening.cut_off_at(1).straightened, self.system.b))
        if not (self.system.matrix.is_rational and all(map(has_straight_rational_sides, short))):
            return straightening
        return straightening.cut_off_at(reach_beyond_all_vertices(self.system.matrix, short, self.rank))

    @cached_property
    def straight_b(self) -> list[FuzzyNumber]:
        return list(map(self.straightening.straightened, self.system.b))

    @cached_property
    def _curved(self) -> int | None:
        return next((i for i, u in enumerate(self.straight_b) if not has_straight_rational_sides(u)), None)

    @property
    def has_hypograph(self) -> bool:
        return self.system.matrix.is_rational and self._curved is None

    def _require_straight(self) -> None:
        self._require_rational()
        if self._curved is not None:
            raise unsupported(f"b[{self._curved}] is not piecewise linear with rational corners")

    @cached_property
    @remembers_failure
    def hypograph(self) -> Hypograph:
        """Its levels are those of the straightened numbers."""
        self._require_straight()
        with progress("finding the height"):
            return Hypograph(ScaledRows(self.system.matrix.rows, self.system.shape[1]), self.straight_b)

    @cached_property
    @remembers_failure
    def stages(self) -> list[Stage]:
        self._require_straight()
        return Sections(self.space, self.hypograph).stages()
