"""The proof of ``formula_proofs``, where the true sides are dear and only their weights are bracketed.

At each stage a true side lies between two formulas, and so does its slack. A claim holds if it is within the
lesser slack of both formulas. It fails where it is beyond the greater slack of the nearer one.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import sympy as sp
from sympy import Expr, S

from ...errors import LimitError, UndecidableError
from ...linalg import Form
from ...machinery.metering import metered
from ...scalars import ENDS, INFINITIES, Bracketed, End, brief, compare, largest_size, sign, tidy
from ...sides import at_level, by_level, counterexample, limit_at, smooth_parts, value_at
from ...solution import ProvedSolution, Weights
from ..tolerance import Claim, Finding, Tolerance
from .claimed_numbers import ClaimedNumber
from .deferred import finding_from, judged
from .formula_proofs import level_outside_domain, negative_level


@dataclass(frozen=True)
class _Span:
    start: Expr
    end: Expr
    formula: Bracketed[Expr]
    #: Its limits at the two ends.
    first: Bracketed[Expr]
    last: Bracketed[Expr]

    def at(self, level: Expr) -> Bracketed[Expr]:
        if level in (self.start, self.end):
            return self.first if level == self.start else self.last
        return self.formula.mapped(lambda formula: tidy(at_level(formula, level)))


def bracketed_findings(
    what: str, proved: ProvedSolution, form: Form, claim: ClaimedNumber, tolerance: Tolerance
) -> list[Finding] | None:
    """The findings on both sides. None where the bounds leave a doubt, which the exact sides must decide."""
    try:
        sides = [list(_spans(proved, form, way)) for way in ENDS]
        size = largest_size([end for side in sides for span in side for end in (span.first, span.last)])
        size = size if size.answer(sign) else Bracketed.exactly(S.One)
        return [
            finding
            for name, spans, side in zip(("lower", "upper"), sides, claim.sides)
            for finding in _Proof(f"{what}.{name}", claim.as_printed(side), tolerance, size).findings(spans)
        ]
    except (UndecidableError, LimitError):
        return None


def _spans(proved: ProvedSolution, form: Form, way: End) -> Iterator[_Span]:
    def cut_end(level: Expr) -> Bracketed[Expr]:
        low, high, _ = proved.range_of(form, level)
        return high if way > 0 else low

    ranges = list(proved.side(form, way))
    if not all(_differ(*pair) for pair in pairwise(ranges)):
        raise UndecidableError("two ranges of levels may be one")
    for start, end, weights in ranges:
        formula = _between(weights, start, end)
        after_start = formula.mapped(lambda one, start=start: limit_at(one, start, "+"))  # type: ignore[misc]
        yield _Span(start, end, formula, cut_end(start) if start == 0 else after_start, cut_end(end))


def _differ(one: Weights, other: Weights) -> bool:
    for shape in one.by_shape.keys() | other.by_shape.keys():
        (a, b), (c, d) = (side.by_shape.get(shape, Bracketed.exactly(S.Zero)).at(0) for side in (one, other))
        if compare(b, c) < 0 or compare(d, a) < 0:
            return True
    return False


@lru_cache(maxsize=256)
def _sign_on(shape: Expr, start: Expr, end: Expr) -> int:
    for way in (1, -1):
        if counterexample(way * shape, start, end) is None:
            return way
    raise UndecidableError("a shape changes its sign")


def _between(weights: dict[Expr, Bracketed[Expr]], start: Expr, end: Expr) -> Bracketed[Expr]:
    """A formula below the sum of weighted shapes, and one above it."""
    ways = {shape: _sign_on(shape, start, end) for shape in weights}

    def bracket_at(stage: int) -> tuple[Expr, Expr]:
        terms = [[x * shape for x in weight.at(stage)[:: ways[shape]]] for shape, weight in weights.items()]
        return sp.Add(*(below for below, _ in terms)), sp.Add(*(above for _, above in terms))

    stages = max(weight.stages for weight in weights.values())
    return Bracketed(bracket_at, stages, lambda: bracket_at(stages)[0])


@dataclass
class _Proof:
    what: str
    claimed: Expr
    tolerance: Tolerance
    size: Bracketed[Expr]

    @property
    def _may_jump(self) -> bool:
        return bool(self.claimed.has(sp.Piecewise, sp.sign))

    @metered("the proof of a claim")
    def findings(self, spans: Sequence[_Span]) -> list[Finding]:
        """Compare on each range where both are smooth, and at the breaks. With no fault, the side passes."""
        found = []
        for k, span in enumerate(spans):
            parts = list(smooth_parts(self.claimed, span.start, span.end))
            for start, end, formula in parts:
                found += self._on_range(span, start, end, formula)
            if self._may_jump:
                for level in {part.end for part in parts} | ({span.start} if k == 0 else set()):
                    found += self._at_break(level, spans[k : k + 2] if level == span.end else [span])
        return found or [self._passed(spans)]

    def _passed(self, spans: Sequence[_Span]) -> Finding:
        def against(stage: int, end: int) -> Finding:
            formula = by_level([(span.end, span.formula.at(stage)[end]) for span in spans])
            return Finding(self.what, "ok", formula, self.claimed)

        stages = max(span.formula.stages for span in spans)
        return finding_from(
            Bracketed(lambda k: (against(k, 0), against(k, 1)), stages, lambda: against(stages, 0))
        )

    def _on_range(self, span: _Span, start: Expr, end: Expr, formula: Expr) -> list[Finding]:
        if formula.has(sp.nan, sp.zoo, *INFINITIES):
            return [self._wrong_at(span, end, formula)]
        if (level := level_outside_domain(formula, start, end)) is not None:
            return [finding_from(self._judged(span, level, S.NaN))]
        for stage in range(max(span.formula.stages, 1)):
            (below, above), (least, most) = span.formula.at(stage), self._slack(span, start, end, stage)
            if self._negative([least - formula + below, least + formula - above], start, end) is None:
                return []
            level = self._negative([most - formula + above, most + formula - below], start, end)
            if level is not None:
                return [self._wrong_at(span, level, formula)]
        raise UndecidableError("the claim lies at the edge of the tolerance")

    def _negative(self, gaps: Sequence[Expr], start: Expr, end: Expr) -> Expr | None:
        levels = (negative_level(tidy(gap), start, end, may_jump=self._may_jump) for gap in gaps)
        return next((level for level in levels if level is not None), None)

    def _slack(self, span: _Span, start: Expr, end: Expr, stage: int) -> list[Expr]:
        """A formula below the slack of the true side, and one above it. That side is monotone."""
        ends = [span.at(start), span.at(end)]
        first, last = (one.answer(sign) for one in ends)
        if first == last != 0:
            sizes = [first * formula for formula in span.formula.at(stage)[::first]]
        elif (endless := ends[0].at(0)[0]) in INFINITIES:
            way = sign(endless)
            pairs = zip(largest_size(ends).at(stage), span.formula.at(stage)[::way])
            sizes = [2 * size + way * formula for size, formula in pairs]
        else:
            sizes = list((largest_size(ends) if first or last else self.size).at(stage))
        return [self.tolerance.slack(S.Zero, size) for size in sizes]

    def _at_break(self, level: Expr, rivals: Sequence[_Span]) -> list[Finding]:
        """At a true jump, the claim may hold either limit."""
        value = value_at(self.claimed, level)
        if rivals[0].at(level).at(0)[0] in INFINITIES or (value is None and level == 0):
            return []
        if value is not None and any(finding_from(self._judged(one, level, value)).ok for one in rivals):
            return []
        return [self._wrong_at(rivals[0], level, S.NaN if value is None else value)]

    def _judged(self, span: _Span, level: Expr, value: Expr) -> Bracketed[Finding]:
        what = f"{self.what}({brief(level)})"
        return judged(self.tolerance, what, span.at(level), Claim(value, S.Zero), self.size)

    def _wrong_at(self, span: _Span, level: Expr, formula: Expr) -> Finding:
        value = tidy(at_level(formula, level))
        found = self._judged(span, level, S.NaN if value.has(sp.nan, sp.zoo) else value)
        return finding_from(found.mapped(lambda one: replace(one, verdict="wrong") if one.ok else one))
