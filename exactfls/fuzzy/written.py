"""A fuzzy number as it is written in an equation or a step."""

import sympy as sp
from sympy import Expr

from ..errors import LimitError, UndecidableError
from ..scalars import alpha
from ..values import Style
from .linear import Cornered
from .number import FuzzyNumber
from .parametric import Parametric
from .sets import FuzzySet


def side_formulas(number: FuzzySet) -> tuple[Expr, ...]:
    """The two sides, without the case that only says where they end."""
    return tuple(
        side.formula.xreplace({alpha <= side.pieces[-1].end: sp.true})
        if len(side.pieces) > 1
        else side.pieces[0].formula
        for side in number.sides
    )


def needs_assuming(number: FuzzyNumber) -> bool:
    """Whether a reader would fail to prove the sides."""
    try:
        Parametric(number.lower, number.upper, level=alpha)
    except (UndecidableError, LimitError):
        return True
    return False


def written_number(number: FuzzyNumber, style: Style) -> str:
    """A fuzzy number as it stands in an equation."""
    if isinstance(number, Cornered):
        return style(number.corners[0] if len(set(number.corners)) == 1 else number.corners)
    suffix = ""
    if not style.short and needs_assuming(number):
        suffix = style.pick("_assumed", r"_{\text{assumed}}")
    elif not style.short and number.parameters:
        suffix = style.pick("_alpha", r"_{\alpha}")
    return style.interval((number.lower, number.upper)) + suffix
