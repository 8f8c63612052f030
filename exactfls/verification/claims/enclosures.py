"""Whether a claimed box contains the exact bounds. An enclosure claims a proof, so it gets no tolerance."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cache, partial

import sympy as sp
from sympy import Expr, S

from ...concepts import Answer
from ...errors import FLSError, LimitError, UndecidableError
from ...linalg import unit_vector
from ...machinery.budget import Budget, little_work
from ...notation import point
from ...scalars import INFINITIES, Bracketed, End, absolute, compare, rounded, sign, tidy
from ...solution import BracketedRange, Cut, Solution
from ...tight_bounds.by_levels import NOTHING_PROVED, Proved
from ..tolerance import TOO_NARROW, Finding
from .deferred import DeferredFinding

Witness = tuple[tuple[sp.Symbol, Expr], ...]


def what_is_proved(answer: Answer, level: Expr) -> list[Proved] | None:
    """The exact bounds or, where they are past the limit, our own enclosures. None if the cut is empty."""
    try:
        exact = answer.ends_at(level)
    except (LimitError, UndecidableError):
        if not isinstance(answer, Solution):
            raise
        with little_work():
            enclosures = answer.cut(level).enclosures()
        if any(one.outer is S.EmptySet for one in enclosures):
            return None
        inners = (NOTHING_PROVED[1:3] if one.inner is S.EmptySet else one.inner for one in enclosures)
        return [Proved(one.outer[0], low, high, one.outer[1]) for one, (low, high) in zip(enclosures, inners)]
    return None if exact is None else list(map(Proved.exactly, exact))


class EnclosureJudge:
    """For one level. An end that lies between our inner and outer bound is decided by searching on."""

    def __init__(self, answer: Answer, level: Expr, proved: Sequence[Proved]) -> None:
        self._answer, self._level, self._proved = answer, level, proved
        self._budget = Budget("the comparison with an enclosure")

    def finding(self, what: str, j: int, way: End, claimed: Expr) -> Finding:
        """For one end of unknown j."""
        outer_low, inner_low, inner_high, outer_high = self._proved[j]
        inner, outer = (inner_high, outer_high) if way > 0 else (inner_low, outer_low)
        exact = inner if inner == outer else point([inner, outer] if way > 0 else [outer, inner])
        if claimed is S.NaN:
            return Finding(what, "not a number", exact, claimed)
        if way * compare(claimed, outer) >= 0:
            return _holding(what, exact, claimed, outer, width=outer_high - outer_low)
        is_refuted = way * compare(claimed, inner) < 0
        try:
            witness = self._witness(j, way, claimed, is_exact=inner == outer)
        except FLSError:
            witness = ()
            if not is_refuted:
                return Finding(what, "undecided", exact, claimed)
        if witness is None:
            return Finding(what, "ok", exact, claimed)
        gap = _distance(claimed, inner) if inner == outer else None
        return Finding(what, "wrong", exact, claimed, absolute_error=gap, remark=TOO_NARROW, witness=witness)

    def _witness(self, j: int, way: End, claimed: Expr, is_exact: bool) -> Witness | None:
        """Values whose solution lies beyond the claimed end; None if it is proved that there are none."""
        solution, system = self._answer, self._answer.system
        if not isinstance(solution, Solution):
            return ()
        if is_exact and solution.method.has_inverse:
            with suppress(FLSError):
                return _values_at_bound(solution.cut(self._level), j, way)
        weights = unit_vector(j, system.shape[1])
        values = solution.method.search.point_beyond(weights, way, self._level, claimed, self._budget)
        return None if values is None else tuple(system.model.by_name(values).items())


class BracketJudge:
    """The same where the exact bounds are known to exist, but are dear."""

    def __init__(self, cut: Cut, ranges: Sequence[BracketedRange]) -> None:
        self._cut, self._ranges = cut, ranges

    def finding(self, what: str, j: int, way: End, claimed: Expr) -> Finding:
        """The outer end of a bracket goes with the greater width, so that the share is bracketed too."""
        low, high, width = self._ranges[j]
        end, width = high if way > 0 else low, width.from_stage(width.stage_that_settles(sign))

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

        stages = max(end.stages, width.stages)
        findings = Bracketed(bracket_at, stages, lambda: against(end.exact, width.exact))
        return DeferredFinding(findings, cache(partial(self._witness, j, way)))

    def _witness(self, j: int, way: End) -> Witness:
        with suppress(FLSError):
            return _values_at_bound(self._cut, j, way)
        return ()


def _values_at_bound(cut: Cut, j: int, way: End) -> Witness:
    values = cut.values_at_bound(unit_vector(j, cut.system.shape[1]), way)
    return tuple(cut.system.model.by_name(values).items())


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
