"""The Hausdorff distance of two fuzzy numbers: the greatest gap between their ends, at any level."""

from collections.abc import Iterator

import sympy as sp
from sympy import Expr

from ...errors import FLSError
from ...scalars import alpha, tidy
from ...sides import SideSpans, Span, smooth_parts
from ...sides.extremes import greatest_size
from ..claims.claimed_numbers import Formulas

_HIGHEST_DEGREE = 12


def hausdorff_distance(truth: SideSpans, claimed: Formulas) -> Expr | None:
    """None unless each gap is a quotient of polynomials, whose turning points can be found exactly."""
    try:
        gaps = list(_differences(truth, claimed))
        return greatest_size(gaps) if all(_is_small_quotient(gap.formula) for gap in gaps) else None
    except FLSError:
        return None


def _differences(truth: SideSpans, claimed: Formulas) -> Iterator[Span]:
    for spans, side in zip(truth, claimed):
        for start, end, exact in (span for span in spans if span.start != span.end):
            for low, high, formula in smooth_parts(side, start, end):
                yield Span(low, high, sp.S.Zero if formula == exact else tidy(formula - exact))


def _is_small_quotient(gap: Expr) -> bool:
    if not gap.is_rational_function(alpha) or gap.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        return False
    return bool(sum(max(sp.degree(part, alpha), 0) for part in gap.as_numer_denom()) <= _HIGHEST_DEGREE + 1)
