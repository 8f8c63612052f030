"""Bellman and Zadeh's decision: where the falling optimum meets a rising goal."""

from __future__ import annotations

import sympy as sp
from sympy import Expr, S

from ..errors import InputError
from ..fuzzy import FuzzyLike, read_fuzzy
from ..fuzzy.one_sided import limit_and_direction
from ..notation import point
from ..scalars import INFINITIES, brief, compare, sign, tidy
from ..sides import Piece, Side, common_ranges
from ..sides.root import level_of
from ..values import Value
from .value import OptimalEnds


class Decision(Value, kind="Decision", public="level point value"):
    """What :meth:`Optimum.decision` gives."""

    #: The highest level at which the goal and all constraints can be met.
    level: Expr
    #: The optimal point at that level.
    point: sp.Tuple
    #: The objective there.
    value: Expr

    def __init__(self, level: Expr, x: sp.Tuple, value: Expr) -> None:
        self.level, self.point, self.value = level, point(x), value

    def definition(self) -> tuple[object, ...]:
        return self.level, self.point, self.value


def level_of_the_goal(ends: OptimalEnds, goal: FuzzyLike) -> Expr:
    """The highest at which the favourable end of the value still meets the goal."""
    way, wanted = ends.way, _wanted(ends, goal)
    if way * compare(ends.favourable(S.One), wanted.last) >= 0:
        return S.One
    best = ends.side(way)
    for start, end in reversed(common_ranges([best, wanted])):
        formula = best.piece_at(end).formula
        if formula in INFINITIES:
            if formula == way * sp.oo:
                return end
            continue
        reached, asked = best.part(start, end), wanted.part(start, end)
        if way * compare(reached.last, asked.last) >= 0:
            return end
        if way * compare(reached.first, asked.first) > 0:
            return tidy(level_of(tidy(way * (asked.formula - formula)), S.Zero, start, end))
    most = ends.favourable(S.Zero)
    if way * compare(most, wanted.first) >= 0:
        return S.Zero
    if most in INFINITIES:
        raise InputError(f"{ends.failure_at(S.Zero)}; loosen or remove one of them")
    raise InputError(f"the goal cannot be met at any level, as the best value is {brief(most)}; ask for less")


def _wanted(ends: OptimalEnds, goal: FuzzyLike) -> Side:
    """The value that the goal asks for at each level."""
    way, name = ends.way, goal.strip().lower() if isinstance(goal, str) else ""
    if name not in ("werners", "tanaka"):
        limit, sense = limit_and_direction(read_fuzzy(goal, "goal", ends.program.whole.floats))
        if limit.parameters or sense == -way:
            sign_of_goal = ">=" if way > 0 else "<="
            raise InputError(f'goal: give a number, a soft limit with {sign_of_goal}, "werners" or "tanaka"')
        return limit.side(way.other)
    most, least = ends.favourable(S.Zero), ends.favourable(S.One) if name == "werners" else S.Zero
    if most in INFINITIES or least in INFINITIES:
        raise InputError(
            f"{name} needs a finite optimum at level 0{' and 1' if name == 'werners' else ''}; "
            "give a soft limit"
        )
    if way * sign(most - least) < 0:
        raise InputError(f"tanaka needs an optimum that is better than 0, and not {brief(most)}; use werners")
    return Side((Piece.linear(S.Zero, S.One, least, most),), way.other)
