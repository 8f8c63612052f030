"""HiGHS finds a basis in floats. It is only a proposal: ``program`` proves it, or pivots on from it."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any, cast

from ...scalars import LOWER, UPPER
from ..matrix import IntegerRow
from .ordered_field import Bound
from .simplex import Basis

# HiGHS does not hear Ctrl-C, so it must not run for long.
_OPTIONS = {"output_flag": False, "presolve": "off", "solver": "simplex", "time_limit": 30.0}
_LARGEST = 10**19  # For HiGHS, a greater number is infinite.


class Proposals:
    """For whole rows, by the numbers of their variables. The true bounds are those given, over ``unit``."""

    def __init__(
        self, rows: Mapping[int, IntegerRow], width: int, bounds: Sequence[tuple[Bound, Bound]], unit: int
    ) -> None:
        self._rows, self._width, self._bounds, self._unit = rows, width, bounds, unit
        self._idle: list[Any] = []

    def _solver(self) -> Any:
        """HiGHS with this program in floats. It only proposes, so rounding does no harm."""
        import highspy

        sizes = {v: max(map(abs, row.values()), default=1) for v, row in self._rows.items()}
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = self._width, len(self._rows)
        model.col_cost_ = [0.0] * self._width
        columns = [_in_floats(ends, self._unit) for ends in self._bounds[: self._width]]
        rows = [_in_floats(self._bounds[v], self._unit * size) for v, size in sizes.items()]
        model.col_lower_, model.col_upper_ = map(list, zip(*columns))
        model.row_lower_, model.row_upper_ = map(list, zip(*rows))
        matrix = model.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = list(accumulate(map(len, self._rows.values()), initial=0))
        matrix.index_ = [j for row in self._rows.values() for j in row]
        matrix.value_ = [weight / sizes[v] for v, row in self._rows.items() for weight in row.values()]
        solver = highspy.Highs()
        for name, value in _OPTIONS.items():
            solver.setOptionValue(name, value)
        solver.passModel(model)
        return solver

    def basis_for(self, objective: IntegerRow) -> Basis | None:
        """The last one of a search for the greatest value. Each search starts where another has ended."""
        from highspy import HighsBasisStatus

        try:
            solver = self._idle.pop()
        except IndexError:
            solver = self._solver()
        size, columns = max(map(abs, objective.values()), default=1), list(range(self._width))
        solver.changeColsCost(self._width, columns, [-objective.get(j, 0) / size for j in columns])
        solver.run()
        found = solver.getBasis()
        statuses = list(zip([*columns, *self._rows], [*found.col_status, *found.row_status]))
        is_valid = found.valid
        self._idle.append(solver)
        basic, upper = HighsBasisStatus.kBasic, HighsBasisStatus.kUpper
        return (
            {v: UPPER if one == upper else LOWER for v, one in statuses if one != basic} if is_valid else None
        )


def _in_floats(ends: tuple[Bound, Bound], divisor: int) -> list[float]:
    def near(end: int | Fraction) -> float:
        return float(max(-_LARGEST * divisor, min(end, _LARGEST * divisor)) / divisor)

    return [end if isinstance(end, float) else near(cast(Fraction, end)) for end in ends]
