"""From a membership function to its two sides.

Each half of the real line is cut into stretches on which the function is one monotone formula in the distance
from 0. That distance takes the place of the level, and beyond a short way it is mapped to [0, 1).
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, UndecidableError
from ..machinery.metering import metered
from ..scalars import INFINITIES, alpha, approximate, brief, factored, tidy, with_values
from ..scalars.deciding.signs import compare, greatest, possible_signs
from .inversion import inverse_formula
from .levels import at_level, in_order, limit_at, value_at
from .monotone import crossings, smooth_parts
from .side import by_level

_NEAR = sp.Integer(16)
_FAR = alpha / (1 - alpha)
_SHIFT = 99  # SymPy takes alpha to be nonnegative, so samples of x are shifted to that side.


class Mark(NamedTuple):
    """A point on the graph of a membership function."""

    x: Expr
    grade: Expr


class _Stretch(NamedTuple):
    """From x = ``left`` to ``right``, μ goes from ``first`` to ``last``. Its formula is in ``way``·x."""

    left: Expr
    right: Expr
    first: Expr
    last: Expr
    formula: Expr = S.Zero
    way: int = 1

    def backwards(self) -> "_Stretch":
        return self._replace(left=self.right, right=self.left, first=self.last, last=self.first)

    def mirrored(self) -> "_Stretch":
        return self._replace(left=-self.left, right=-self.right).backwards()


@metered("the search for the sides of this membership function")
def sides_of(formula: Expr, x: sp.Symbol) -> tuple[Expr, Expr]:
    """The ends of the cuts, as formulas in alpha. Where the formula is negative or has no case, μ is 0."""
    formula = formula.replace(
        lambda node: isinstance(node, sp.Piecewise), lambda node: sp.Piecewise(*node.args, (0, True))
    )
    _refute_by_samples(formula, x)
    negative_half = [stretch.mirrored() for stretch in _half(formula, x, -1)]
    stretches = [*reversed(negative_half), *_half(formula, x, 1)]
    marks = []
    for stretch in stretches:
        marks.append(Mark(stretch.left, greatest([S.Zero, stretch.first])))
        marks.append(Mark(stretch.right, greatest([S.Zero, stretch.last])))
    peak = require_one_peak(marks, lambda k: f"x = {brief(marks[k].x)}") // 2  # A stretch has two marks.
    for place, grade in (marks[0], marks[-1]):
        if grade != 0:
            raise InputError(f"the membership tends to {brief(grade)} at x = {place}; it must tend to 0")
    from_the_right = [stretch.backwards() for stretch in reversed(stretches[peak:])]
    return _side(stretches[: peak + 1]), _side(from_the_right)


def require_one_peak(marks: Sequence[Mark], place: Callable[[int], str]) -> int:
    """The position of the first grade of 1, among marks that rise to 1 and then fall."""
    grades = [mark.grade for mark in marks]
    height = greatest(grades)
    top = grades.index(height)
    if compare(height, S.One):
        raise InputError(
            f"it is not normal: its greatest membership is {brief(height)}, at {place(top)}; scale it to 1"
        )
    for k, (before, after) in enumerate(pairwise(grades)):
        change = compare(after, before)
        if k < top and change < 0:
            raise _not_convex(place(k + 1))
        if k >= top and change > 0:
            raise _not_convex(place(k))
    return top


def _half(formula: Expr, x: sp.Symbol, way: int) -> Iterator[_Stretch]:
    """The monotone stretches on one side of 0, by their distance from it. Each kink is one of no length."""
    distant = with_values(formula, {x: way * alpha})
    far_parts = smooth_parts(at_level(distant, _FAR), _NEAR / (1 + _NEAR), S.One)
    edges = [S.Zero, *(part.end for part in smooth_parts(distant, S.Zero, _NEAR))]
    edges += [_distance(part.end) for part in far_parts]
    for start, end in pairwise(edges):
        grade = _grade(distant, start, way)
        yield _Stretch(start, start, grade, grade)
        (part,) = smooth_parts(distant, start, start + 1 if end in INFINITIES else end)
        smooth = part.formula
        for near, far in pairwise(in_order([start, end, *_turning_points(smooth, start, end)])):
            first = limit_at(smooth, near, "+")
            if far in INFINITIES:
                last = limit_at(at_level(smooth, 1 / alpha), S.Zero, "+")
            else:
                last = limit_at(smooth, far, "-")
            yield _Stretch(near, far, tidy(first), tidy(last), smooth, way)


def _turning_points(smooth: Expr, start: Expr, end: Expr) -> Iterator[Expr]:
    """The zeros of each factor of the derivative whose sign is not plain."""
    for factor in sp.Mul.make_args(factored(smooth.diff(alpha))):
        base = factor.base if factor.is_Pow else factor
        if base.has(alpha) and possible_signs(base) not in ({1}, {-1}):
            yield from _zeros_up_to(base, start, end)


def _distance(share: Expr) -> Expr:
    return S.Infinity if share == 1 else tidy(share / (1 - share))


def _zeros_up_to(formula: Expr, start: Expr, end: Expr) -> Iterator[Expr]:
    if end not in INFINITIES:
        return crossings(formula, start, end)
    return map(_distance, crossings(at_level(formula, _FAR), tidy(start / (1 + start)), S.One))


def _refute_by_samples(formula: Expr, x: sp.Symbol) -> None:
    """Two humps are plain to see, though their turning points may be hard to find exactly."""
    shifted = with_values(formula, {x: alpha - _SHIFT})
    places, grades = [], []
    for k in range(-24, 25):
        place = sp.Rational(k * abs(k), 16)
        grade = value_at(shifted, place + _SHIFT)
        if grade is not None:
            places.append(place)
            grades.append(max(approximate(grade), Fraction(0)))
    for k in sorted(range(1, len(grades) - 1), key=grades.__getitem__):
        lower_hump = min(max(grades[:k]), max(grades[k + 1 :]))
        if grades[k] + Fraction(1, 2**40) < lower_hump:
            raise _not_convex(f"x = {brief(places[k])}")


def _not_convex(place: str) -> InputError:
    return InputError(
        f"it is not convex: the membership dips at {place}; it must rise to one peak, and then fall"
    )


def _grade(distant: Expr, distance: Expr, way: int) -> Expr:
    if (grade := value_at(distant, distance)) is None:
        raise InputError(
            f"the membership has no real value at x = {brief(way * distance)}; add a case for that place"
        )
    return tidy(grade)


def _side(stretches: Sequence[_Stretch]) -> Expr:
    """One side, from stretches that run from the outside in. Where μ jumps, the side is constant."""
    formulas, reached, level = [], S.Zero, sp.Dummy(positive=True)
    for stretch in stretches:
        if compare(stretch.first, reached) > 0:
            formulas.append((stretch.first, stretch.left))
            reached = stretch.first
        if compare(stretch.last, reached) > 0:
            near, far = in_order([stretch.way * stretch.left, stretch.way * stretch.right])
            inverse = inverse_formula(stretch.formula, level, near, far)
            if inverse is None:
                raise UndecidableError(
                    f"from x = {brief(stretch.left)} to {brief(stretch.right)} the membership has no inverse "
                    "in closed form; give the sides to Parametric, or samples to "
                    "PiecewiseLinear.from_membership"
                )
            formulas.append((stretch.last, tidy(stretch.way * inverse.xreplace({level: alpha}))))
            reached = stretch.last
    return by_level(formulas)
