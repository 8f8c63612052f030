"""Whether A is nonsingular in the whole box; and if not, a point at which it is singular.

The box is split until an enclosure proves each part regular, or the part is a point. The parts hold the
extremes of det A between them. So A is regular if det A has one sign in all of them.
"""

from collections.abc import Callable
from itertools import pairwise

from sympy import Expr

from ..errors import UndecidableError
from ..linalg import determinant
from ..machinery.budget import Budget
from ..scalars import sign
from ..sides import between, in_order
from .box import Box, Range
from .closed_forms import inner_branches, zeros_between
from .enclosure import Enclosure
from .narrowing import Node, corner_branches


def singular_point(box: Box, enclosure_of: Callable[[Box], Enclosure], budget: Budget) -> Box | None:
    """Values at which A is singular, or None if it is proved that there are none.

    A part whose centre has another sign of det A than the box's centre shows a zero between the two, because
    the determinant is continuous.
    """
    if box.free and enclosure_of(box).feedback:
        return None

    def determinant_in(part: Box) -> Expr:
        matrix, _ = part.dependence.parted(part.rows())
        return determinant(matrix, budget)

    in_b_alone = [k for k in box.free if not box.dependence.is_in_matrix(k)]
    box = box.moved({k: box.ranges[k].centre for k in in_b_alone})
    centre = _centre(box)
    usual = sign(determinant_in(centre))
    waiting = [box]
    while waiting:
        part = waiting.pop()
        sample = _centre(part)
        found = sign(determinant_in(sample))
        if found == 0:
            return sample
        if found != usual:
            return _on_the_way(centre, sample, determinant_in)
        if part.free and not (enclosure := enclosure_of(part)).feedback:
            parts = corner_branches(Node(part, enclosure, None)) or inner_branches(
                part, part.free, determinant_in
            )
            if parts is None:
                raise UndecidableError(
                    f"cannot prove that A is nonsingular for all values of {part.named(part.free)}, nor find "
                    "values at which it is singular; use a higher level, or give one of them a crisp value"
                )
            waiting += parts
    return None


def _centre(box: Box) -> Box:
    return box.moved({k: box.ranges[k].centre for k in box.free})


def _on_the_way(start: Box, end: Box, determinant_in: Callable[[Box], Expr]) -> Box:
    """Move one quantity after another from one point to the other, until det A changes its sign."""
    usual = sign(determinant_in(start))
    for k, target in enumerate(end.ranges):
        if target is start.ranges[k]:
            continue
        moved = start.moved({k: target})
        found = sign(determinant_in(moved))
        if found == 0:
            return moved
        if found != usual:
            low, high = in_order([start.ranges[k].low, target.low])
            formula = determinant_in(start.moved({k: Range(low, high)}))
            root = _root(formula, start.dependence.symbols[k], low, high)
            return start.moved({k: Range(root, root)})
        start = moved
    raise ArithmeticError("a determinant changed its sign nowhere; this is a fault in exactfls")


def _root(formula: Expr, symbol: Expr, low: Expr, high: Expr) -> Expr:
    """A zero of a formula that has opposite signs at two values."""
    usual = sign(formula.xreplace({symbol: low}))
    top, _ = formula.as_numer_denom()
    for zero, following in pairwise([*zeros_between(top, symbol, low, high), high]):
        if sign(formula.xreplace({symbol: between(zero, following)})) != usual:
            return zero
    raise ArithmeticError("a determinant has no zero between two signs; this is a fault in exactfls")
