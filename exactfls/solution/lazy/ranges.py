"""The ends of an enclosure from bracketed bounds.

They are short decimals that depend on the exact bounds alone, and so are the same on every machine.
"""

from collections.abc import Callable
from contextlib import suppress

import sympy as sp
from sympy import Expr

from ...scalars import INFINITIES, Bracketed, sign, to_digits
from ...tight_bounds.by_levels import SETBACKS, Proved
from ..shared.proved import BracketedRange

_COARSEST = sp.Rational(1, 100)
# It leaves a tenth of the tolerance or less. It is no short decimal, so that no short width lies on a step.
_SHARE = sp.Rational(1000, 21_013)


def rounded_ends(found: BracketedRange, rtol: Expr, may_solve: Callable[[], bool]) -> Proved:
    """Where the width is 0 or infinite, only exact ends are tight. Those take a solve."""
    low, high, width = found
    share = _SHARE * min(rtol, _COARSEST)
    step = _step(width, share)
    if step is None and may_solve():
        with suppress(*SETBACKS):
            return Proved(low.exact, low.exact, high.exact, high.exact)
    (outer_low, inner_low), (inner_high, outer_high) = (
        _around(end, step or _step(end, share)) for end in (low, high)
    )
    return Proved(outer_low, inner_low, inner_high, outer_high)


def _step(size: Bracketed[Expr], share: Expr) -> Expr | None:
    """A power of ten that is about this share of a number. None if that is 0 or infinite."""

    def magnitude(value: Expr) -> tuple[int, int] | None:
        way = 0 if value in INFINITIES else sign(value)
        return (way, to_digits(value * share, 1).adjusted()) if way else None

    found = size.answer(magnitude)
    return sp.Integer(10) ** found[1] if found else None


def _around(end: Bracketed[Expr], step: Expr | None) -> tuple[Expr, Expr]:
    """One step below and above the nearest multiple of the step."""
    if step is None:
        return (end.stand_in(sign),) * 2

    def neighbours(value: Expr) -> tuple[Expr, Expr]:
        if not value.is_Rational:
            return value, value
        top, bottom = value.p * step.q, value.q * step.p
        nearest = (2 * top + bottom) // (2 * bottom)
        return (nearest - 1) * step, (nearest + 1) * step

    return end.answer(neighbours)
