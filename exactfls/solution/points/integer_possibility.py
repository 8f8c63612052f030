"""Definition 9 on integers, for rational trapezoids. It gives the same possibilities many times sooner."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from sympy import Expr, S

from ...linalg import Number, Scaled, common_denominator, weighted_ends
from ...linalg.integers import backend
from ...scalars import ratio
from ...system import FuzzyLinearSystem

Four = tuple[int, ...]


class IntegerCorners(NamedTuple):
    """Corners over one denominator."""

    #: Those of each bᵢ.
    right: list[Four]
    #: By row and column, those of each fuzzy coefficient less its crisp part.
    uncertainties: dict[int, dict[int, Four]]
    denominator: int


def integer_corners(system: FuzzyLinearSystem) -> IntegerCorners | None:
    """None unless every entry is rational, or a rational trapezoid."""
    if not system.matrix.is_rational or not all(number.trapezoid for number in system.numbers):
        return None
    corners = [corner for number in system.numbers for corner in number.trapezoid or ()]
    if not all(corner.is_Rational for corner in corners):
        return None
    values, denominator = common_denominator(corners)
    if system.fuzzy_rows:  # The middle of a core may be a half.
        values, denominator = [2 * value for value in values], 2 * denominator
    fours = (tuple(values[k : k + 4]) for k in range(0, len(values), 4))
    right = list(islice(fours, len(system.b)))
    uncertainties = {i: {j: _centred(next(fours)) for j in row} for i, row in system.fuzzy_rows.items()}
    return IntegerCorners(right, uncertainties, denominator)


def _centred(corners: Four) -> Four:
    _, b, c, _ = corners
    return tuple(corner - (b + c) // 2 for corner in corners)


def integer_possibilities(
    system: FuzzyLinearSystem, corners: IntegerCorners, points: Sequence[Sequence[Number]]
) -> list[Expr]:
    rows, row_scales = system.matrix.integer_rows
    cleared = [common_denominator(x) for x in points]
    images = backend.products(rows, [x.numerators for x in cleared])
    return [_least_membership(corners, x, image, row_scales) for x, image in zip(cleared, images)]


def _least_membership(corners: IntegerCorners, x: Scaled, image: list[int], row_scales: list[int]) -> Expr:
    """On a side, a membership is the rise above its foot over its run. The least is kept as top/bottom."""
    top, bottom = 1, 1
    for i, (a, b, c, d) in enumerate(corners.right):
        value, unit = image[i] * corners.denominator, x.denominator * row_scales[i]
        if i in corners.uncertainties:
            a, b, c, d = _widened((a, b, c, d), corners.uncertainties[i], x)
            unit = row_scales[i]
        if value < b * unit:
            rise, run = value - a * unit, (b - a) * unit
        elif value > c * unit:
            rise, run = d * unit - value, (d - c) * unit
        else:
            continue
        if rise <= 0:
            return S.Zero
        if rise * bottom < top * run:
            top, bottom = rise, run
    return ratio(top, bottom)


def _widened(right: Four, uncertainties: dict[int, Four], x: Scaled) -> list[int]:
    """bᵢ − Σ xⱼ·uncertaintyⱼ, times the denominator of x."""
    weights = {0: x.denominator} | {k: -x.numerators[j] for k, j in enumerate(uncertainties, 1)}
    return weighted_ends(weights, [right, *uncertainties.values()])
