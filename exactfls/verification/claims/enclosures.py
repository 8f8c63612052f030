"""Whether a claimed box contains the exact bounds. An enclosure claims a proof, so it gets no tolerance."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, partial

import sympy as sp
from sympy import Expr, S

from ...errors import FLSError
from ...linalg import unit_vector
from ...machinery.budget import Budget, little_work
from ...notation import point
from ...scalars import INFINITIES, Bracketed, End, absolute, compare, rounded, sign, tidy
from ...solution import NOT_FOUND, Cut, LazyRange, Ranges
from ...tight_bounds.by_levels.enclosure import Enclosure
from ..tolerance import TOO_NARROW, Finding
from .deferred import finding_from

Witness = tuple[tuple[sp.Symbol, Expr], ...]
FindWitness = Callable[[int, End, Expr], Witness | None]
#: For the place of a claim, an unknown, one of its ends, and the claimed value.
EndJudge = Callable[[str, int, End, Expr], Finding]


def judge_of(ranges: Ranges, cut: Cut | None) -> EndJudge | None:
    """By the bounds or, where they are past the limit, by our own enclosures. None if the cut is empty."""
    witness = partial(_witness, cut, Budget("the comparison with an enclosure"))
    try:
        return None if ranges.lazy is None else partial(_by_bounds, ranges.lazy, witness)
    except NOT_FOUND:
        if cut is None:
            raise
    with little_work():
        enclosures = cut.enclosures()
    return None if enclosures[0].outer is S.EmptySet else partial(_by_enclosures, enclosures, witness)


def _witness(cut: Cut | None, budget: Budget, j: int, way: End, claimed: Expr) -> Witness | None:
    """Values whose solution lies beyond the claimed end.

    None if there are none, and empty if that is open.
    """
    with suppress(FLSError):
        if cut is not None:
            values = cut.values_beyond(unit_vector(j, cut.system.shape[1]), way, claimed, budget)
            return None if values is None else tuple(cut.system.model.by_name(values).items())
    return ()


def _by_bounds(
    ranges: Sequence[LazyRange], witness: FindWitness, what: str, j: int, way: End, claimed: Expr
) -> Finding:
    """The outer end of a bracket goes with the greater width, so that the share is bracketed too."""
    end, width = way.of(ranges[j]), ranges[j].width.from_stage(ranges[j].width.stage_that_settles(sign))

    def against(true_end: Expr, true_width: Expr) -> Finding:
        if claimed is S.NaN:
            return Finding(what, "not a number", true_end, claimed)
        if way * compare(claimed, true_end) >= 0:
            return _holding(what, true_end, claimed, true_end, true_width)
        gap = _distance(claimed, true_end)
        return Finding(what, "wrong", true_end, claimed, absolute_error=gap, remark=TOO_NARROW)

    def bracket_at(stage: int) -> tuple[Finding, Finding]:
        (inner, outer), (least, most) = end.at(stage)[::way], width.at(stage)
        return against(inner, least), against(outer, most)

    findings = Bracketed(bracket_at, max(end.stages, width.stages), lambda: against(end.exact, width.exact))
    return finding_from(findings, cache(lambda: witness(j, way, claimed) or ()))


def _by_enclosures(
    enclosures: Sequence[Enclosure], find_witness: FindWitness, what: str, j: int, way: End, claimed: Expr
) -> Finding:
    """An end that lies between our inner and our outer bound is decided by searching on."""
    found = enclosures[j]
    (low, high), outer = found.outer, way.of(found.outer)
    inner = -way * S.Infinity if found.inner is S.EmptySet else way.of(found.inner)
    exact = inner if inner == outer else point([inner, outer][::way])
    if claimed is S.NaN:
        return Finding(what, "not a number", exact, claimed)
    if way * compare(claimed, outer) >= 0:
        return _holding(what, exact, claimed, outer, width=high - low)
    if (witness := find_witness(j, way, claimed)) is None:
        return Finding(what, "ok", exact, claimed)
    if not witness and way * compare(claimed, inner) >= 0:
        return Finding(what, "undecided", exact, claimed)
    gap = _distance(claimed, inner) if inner == outer else None
    return Finding(what, "wrong", exact, claimed, absolute_error=gap, remark=TOO_NARROW, witness=witness)


def _holding(what: str, exact: Expr, claimed: Expr, outer: Expr, width: Expr) -> Finding:
    gap = _distance(claimed, outer)
    if gap == 0 or width in (0, *INFINITIES, S.NaN) or compare(width, S.Zero) == 0:
        share = S.Zero if gap == 0 else None
    else:
        share = gap if gap in INFINITIES else gap / width
    remark = f"wider by {rounded(100 * share, 3)} % of the width" if share else ""
    if remark and isinstance(exact, sp.Tuple):
        remark += " or more"
    return Finding(what, "ok", exact, claimed, absolute_error=gap, relative_error=share, remark=remark)


def _distance(one: Expr, other: Expr) -> Expr:
    if one == other:
        return S.Zero
    return S.Infinity if {one, other} & set(INFINITIES) else tidy(absolute(one - other))
