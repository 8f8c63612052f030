"""What the search finds the range of."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple, TypeAlias

import sympy as sp
from sympy import Expr, S

from ...scalars import applied

#: The weights of the unknowns, or a formula in the system's own symbols that is not of that kind.
Target: TypeAlias = Sequence[Expr] | Expr


class Asked(NamedTuple):
    """A target plus a constant."""

    target: Target
    offset: Expr = S.Zero


def without_extrema(formula: Expr) -> Expr:
    """Min and Max in terms of Abs, whose slope the search knows."""

    def with_sign(way: int) -> object:
        return lambda *values: reduce(lambda a, b: (a + b + way * applied(sp.Abs, a - b)) / 2, values)

    return formula.replace(sp.Min, with_sign(-1)).replace(sp.Max, with_sign(1))
