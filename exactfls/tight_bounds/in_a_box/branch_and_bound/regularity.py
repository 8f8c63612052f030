"""Whether A is nonsingular in the whole box; and if not, a point at which it is singular.

The box is split until an enclosure proves each part regular, or the part is a point. The parts hold the
extremes of det A between them. So A is regular if det A has one sign in all of them.
"""

from collections.abc import Callable
from functools import partial

from sympy import Expr

from ....errors import UndecidableError
from ....linalg import determinant
from ....machinery import costs
from ....machinery.budget import Budget
from ....scalars import sign
from ..enclosing.factors import BoxEnclosure
from ..inner_extremes.branches import Inside
from ..inner_extremes.zeros import zero_between
from ..problem.box import Box
from ..problem.goal import Goal
from .splitting import branches_at_ends


def singular_point(
    box: Box, enclosure_of: Callable[[Box, Budget], BoxEnclosure], budget: Budget
) -> Box | None:
    """Values at which A is singular, or None if it is proved that there are none.

    A part whose centre has another sign of det A than the box's centre shows a zero between the two, because
    the determinant is continuous.
    """
    if box.free and enclosure_of(box, budget).perturbation:
        return None
    in_b_alone = [k for k in box.free if not box.dependence.is_in_matrix(k)]
    box = box.moved({k: box.ranges[k].centre for k in in_b_alone})
    usual, inside = sign(_determinant_in(box.centre, budget)), Inside(_determinant_in)

    waiting = [box]
    while waiting:
        part = waiting.pop()
        found = sign(_determinant_in(part.centre, budget))
        if found == 0:
            return part.centre
        if found != usual:
            return zero_between(box.centre, part.centre, partial(_determinant_in, budget=budget))
        if part.free and not enclosure_of(part, budget).perturbation:
            # Like a linear goal, det A is monotone in each quantity of rank one.
            parts = branches_at_ends(part, Goal.linear({}), None, budget) or inside.branches(part, budget)
            if parts is None:
                raise UndecidableError(
                    f"cannot prove that A is nonsingular for all values of {part.named(part.free)}, nor find "
                    "values at which it is singular; use a higher level, or give one of them a crisp value"
                )
            waiting += parts
    return None


def _determinant_in(part: Box, budget: Budget) -> Expr:
    budget.spend(2 * costs.FORMULA + part.dependence.cost_of_multiples)
    matrix, _ = part.dependence.parted(part.rows())
    return determinant(matrix, budget)
