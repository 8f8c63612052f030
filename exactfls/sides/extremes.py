"""The greatest size of a formula over the levels. It lies at an end of a range, or where the slope is 0."""

from collections.abc import Iterable, Iterator

import sympy as sp
from sympy import Expr

from ..errors import UndecidableError
from ..machinery.metering import WHOLE, metered
from ..scalars import INFINITIES, absolute, alpha, brief, greatest, slope_of, symbols_of, tidy
from .levels import limit_at
from .monotone import smooth_parts
from .norms import sign_changes
from .side import Span


@metered("the search for the greatest gap", 4 * WHOLE)
def greatest_size(spans: Iterable[Span]) -> Expr:
    """The supremum, which may be infinite."""
    parts = (part for start, end, formula in spans for part in smooth_parts(formula, start, end))
    values = {value for part in parts for value in _candidates(part)}
    if values & set(INFINITIES):
        return sp.oo
    formulas, constants = sp.sift(map(absolute, values), lambda size: bool(symbols_of(size)), binary=True)
    largest = greatest([sp.S.Zero, *constants])
    return sp.Max(largest, *formulas) if formulas else largest


def _candidates(part: Span) -> Iterator[Expr]:
    start, end, formula = part
    slope, turns = slope_of(formula), []
    if slope.has(alpha):
        if symbols_of(slope) != {alpha}:
            raise UndecidableError(
                f"the turning points of {brief(formula)} depend on symbols; give them values"
            )
        turns = sign_changes(slope, start, end)
    yield tidy(limit_at(formula, start, "+"))
    yield from (tidy(limit_at(formula, level, "-")) for level in (*turns, end))
