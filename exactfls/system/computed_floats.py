"""A warning for floats such as 0.30000000000000004, whose rounding errors may hide a singular matrix."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from ..errors import warn
from ..linalg import Matrix, solver_for

_SMALL_DENOMINATORS = 720_720  # Every number up to 16 divides it.


class _Precision(NamedTuple):
    #: No number that a person types has more significant digits.
    typed_digits: int
    rounding_error: float


_DOUBLE = _Precision(typed_digits=12, rounding_error=1e-15)
_SINGLE = _Precision(typed_digits=4, rounding_error=3e-7)


def meant_by(value: Any, row: Iterable[Any]) -> Fraction | None:
    """The short number that a long float misses by a rounding error; None for any other value.

    That is a short decimal, a fraction with a small denominator, or 0 beside far larger entries of its row.
    """
    if not isinstance(value, float) and str(getattr(value, "dtype", "")) != "float32":
        return None
    digits, error = _DOUBLE if isinstance(value, float) else _SINGLE
    mantissa, _, _ = str(value).partition("e")
    if len(mantissa.strip("-0.")) <= digits + 2:
        return None
    size = abs(float(value))
    short = f"{value:.{digits}g}"
    if abs(float(short) - value) <= error * size:
        return Fraction(short)
    scaled = float(value) * _SMALL_DENOMINATORS
    if size * error < 1e-10 and abs(round(scaled) - scaled) <= error * abs(scaled):
        return Fraction(round(scaled), _SMALL_DENOMINATORS)
    if size < error and any(isinstance(other, type(value)) and error * abs(other) > size for other in row):
        return Fraction(0)
    return None


def warn_if_rank_changes(matrix: Matrix, meant: Mapping[tuple[int, int], Fraction]) -> None:
    rows = [dict(row) for row in matrix.rows]
    for (i, j), value in meant.items():
        rows[i][j] = value
    rounded = Matrix(({j: value for j, value in row.items() if value} for row in rows), matrix.shape[1])
    rank_given, rank_meant = solver_for(matrix).rank, solver_for(rounded).rank
    if rank_given != rank_meant:
        i, j = next(iter(meant))
        warn(
            f"A[{i}][{j}]: floats such as {float(matrix.rows[i][j])} look computed, and rounding them "
            f"changes the rank from {rank_given} to {rank_meant}; they are taken as they stand, "
            "so round them or give fractions"
        )
