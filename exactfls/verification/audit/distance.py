"""The Hausdorff distance of two fuzzy numbers: the greatest gap between their ends, at any level."""

from collections.abc import Iterator

import sympy as sp
from sympy import Expr

from ...errors import FLSError
from ...scalars import absolute, alpha, compare, greatest, tidy
from ...sides import SideSpans, Span, at_level, limit_at, smooth_parts
from ..claims.claimed_numbers import Formulas

_HIGHEST_DEGREE = 12


def hausdorff_distance(truth: SideSpans, claimed: Formulas) -> Expr | None:
    """None unless each gap is a quotient of polynomials, whose turning points can be found exactly."""
    gaps: list[Expr] = []
    try:
        for part in _differences(truth, claimed):
            if (values := _extremes(part)) is None:
                return None
            gaps += map(absolute, values)
        return greatest(gaps)
    except FLSError:
        return None


def _differences(truth: SideSpans, claimed: Formulas) -> Iterator[Span]:
    for spans, side in zip(truth, claimed):
        for start, end, exact in (span for span in spans if span.start != span.end):
            for low, high, formula in smooth_parts(side, start, end):
                yield Span(low, high, sp.S.Zero if formula == exact else tidy(formula - exact))


def _extremes(part: Span) -> list[Expr] | None:
    start, end, gap = part
    if not gap.is_rational_function(alpha) or gap.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        return None
    values = [limit_at(gap, start, "+"), limit_at(gap, end, "-")]
    slope, poles = (sp.Poly(one, alpha) for one in sp.cancel(gap.diff(alpha)).as_numer_denom())
    if slope.degree() < 1 and poles.degree() < 1:
        return values
    if (
        not all(one.domain.is_ZZ or one.domain.is_QQ for one in (slope, poles))
        or slope.degree() > _HIGHEST_DEGREE
    ):
        return None

    def inside(polynomial: sp.Poly) -> list[Expr]:
        return [root for root in polynomial.real_roots() if compare(start, root) < 0 < compare(end, root)]

    return [sp.oo] if inside(poles) else values + [at_level(gap, root) for root in inside(slope)]
