"""Proving a claimed side within tolerance of the true one at every level, or finding one where it is not.

At each stage a true side lies between two formulas, and so does its slack. A claim holds if it is within the
lesser slack of both formulas. It fails where it is beyond the greater slack of the nearer one. For an exact
side, the two are the same.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr, S

from ...errors import SingularMatrixError, UndecidableError
from ...machinery.metering import metered
from ...scalars import (
    LOWER,
    UPPER,
    Bracketed,
    End,
    absolute,
    brief,
    compare,
    largest_size,
    possible_signs,
    requirements,
    sign,
    tidy,
    with_values,
)
from ...scalars.basics.formulas import INFINITIES, alpha, degree, expanded_terms
from ...sides import Span, at_level, between, by_level, counterexample, sign_at, smooth_parts, value_at
from ...solution import NOT_FOUND, LazySides, LazySpan
from ...solving import solve
from ..tolerance import Claim, Finding, Tolerance
from .claimed_numbers import ClaimedNumber
from .deferred import finding_from, judged


def number_findings(what: str, truth: LazySides, claim: ClaimedNumber, tolerance: Tolerance) -> list[Finding]:
    """The findings on both sides of one claim. A side whose proof breaks off is undecided."""
    seen: set[tuple[sp.Symbol, Expr]] = set()
    findings = []
    for name, spans, side in zip(("lower", "upper"), truth, claim.sides):
        place, may_jump = f"{what}.{name}", side.has(sp.Piecewise, sp.sign)
        try:
            findings += _SideProof(place, claim, tolerance, _size_of(truth), seen, may_jump).findings(
                spans, side
            )
        except NOT_FOUND:
            findings.append(_on_the_whole(place, "undecided", spans, claim.as_printed(side)))
    return findings


def _size_of(truth: LazySides) -> Bracketed[Expr]:
    size = largest_size([end for side in truth for span in side for end in (span.first, span.last)])
    return size if size.answer(sign) else Bracketed.exactly(S.One)


def _on_the_whole(what: str, verdict: str, spans: Sequence[LazySpan], claimed: Expr) -> Finding:
    def against(stage: int, way: End) -> Finding:
        formula = by_level([(span.end, way.of(span.formula.at(stage))) for span in spans])
        return Finding(what, verdict, formula, claimed)

    stages = max(span.formula.stages for span in spans)
    return finding_from(
        Bracketed(lambda k: (against(k, LOWER), against(k, UPPER)), stages, lambda: against(stages, LOWER))
    )


def side_formula(spans: Sequence[Span]) -> Expr:
    return by_level([(span.end, span.formula) for span in spans])


@dataclass
class _SideProof:
    what: str
    claim: ClaimedNumber
    tolerance: Tolerance
    size: Bracketed[Expr]  # It stands in where the true side is 0.
    seen: set[tuple[sp.Symbol, Expr]]  # A triangle's peak stands in both sides, and is judged once.
    may_jump: bool  # Then the claim may differ from its limits at single levels.

    @metered("the proof of a claim")
    def findings(self, spans: Sequence[LazySpan], side: Expr) -> list[Finding]:
        """Compare on each range where both are smooth, and at the breaks. With no fault, the side passes."""
        found = []
        for k, span in enumerate(spans):
            start, end = span.start, span.end
            parts = [Span(start, end, side)] if start == end else self._smooth(side, start, end)
            for part in parts:
                found += self._on_range(span, part)
            if self.may_jump or start == end:
                for level in {part.end for part in parts} | ({start} if k == 0 else set()):
                    found += self._at_break(level, spans[k : k + 2] if level == end else [span], side)
        if found or side.free_symbols & {symbol for symbol, _ in self.seen}:
            return found
        verdict = "ok"
        if self.tolerance.printed:
            verdict = "exact" if side == self.claim.as_printed(side) else "rounded"
        return [_on_the_whole(self.what, verdict, spans, self.claim.as_printed(side))]

    def _smooth(self, side: Expr, start: Expr, end: Expr) -> list[Span]:
        try:
            return list(smooth_parts(side, start, end))
        except UndecidableError:  # A decimal stands in a kink.
            return list(smooth_parts(self.claim.as_printed(side), start, end))

    def _on_range(self, span: LazySpan, claimed: Span) -> list[Finding]:
        start, end, side = claimed
        formula, (near, _) = self.claim.as_printed(side), span.formula.at(0)
        if formula.has(sp.nan, sp.zoo, *INFINITIES) or near in INFINITIES:
            return [] if formula == near else [self._wrong_at(span, end, formula)]
        if start == end:
            return []
        if (level := level_outside_domain(formula, start, end)) is not None:
            return [self._wrong_at(span, level, S.NaN)]
        if self.claim.decimals and (solved := _true_decimals(side, span.formula.exact, self.claim.decimals)):
            return list(self._digits(solved))
        level = self._wrong_level(span, claimed)
        return [] if level is None else [self._wrong_at(span, level, formula)]

    def _wrong_level(self, span: LazySpan, claimed: Span) -> Expr | None:
        """One at which the claim is beyond the slack. The brackets are narrowed until they tell."""
        formula, last = self.claim.as_printed(claimed.formula), max(span.formula.stages, self.size.stages)
        for stage in range(last):
            (below, above), (least, most) = span.formula.at(stage), self._slack(span, claimed, stage)
            with suppress(UndecidableError):
                if self._beyond(claimed, formula - below, formula - above, least) is None:
                    return None
                if (level := self._beyond(claimed, formula - above, formula - below, most)) is not None:
                    return level
        error, (slack, _) = tidy(formula - span.formula.exact), self._slack(span, claimed, last)
        if error == 0 or (not error.is_rational_function(alpha) and possible_signs(error) == {0}):
            return None
        return self._beyond(claimed, error, error, slack)

    def _digits(self, solved: dict[sp.Symbol, Expr]) -> Iterator[Finding]:
        """Each decimal beside its true value, both with the sign that stands before it."""
        for symbol, value in solved.items():
            if (symbol, value) not in self.seen:
                self.seen.add((symbol, value))
                digits, is_negated, claim = self.claim.decimals[symbol]
                way, shown = (-1, f"-{digits}") if is_negated else (1, digits)
                signed = Claim(way * claim.value, claim.last_place)
                part = self.claim.name_of(symbol)
                what = f"{self.what.rpartition('.')[0]}.{part}" if part else self.what
                yield replace(
                    self.tolerance.finding(what, way * value, signed, self.size.exact), as_printed=shown
                )

    def _slack(self, span: LazySpan, claimed: Span, stage: int) -> list[Expr]:
        """How far the claim may be off: a formula in the level that is below this, and one above it."""
        start, end, side = claimed
        if self.tolerance.printed:
            return [self.claim.rounding(side)] * 2
        ends, formulas = [span.at(start), span.at(end)], span.formula.at(stage)
        way, other = (one.answer(sign) for one in ends)
        # A bracketed side is monotone. An exact one, as that of the embedding, need not be.
        if way == other != 0 and (
            span.formula.stages or self._negative(way * formulas[0], start, end) is None
        ):
            sizes = [way * formula for formula in formulas[::way]]
        # No float could be within a share of a value that passes through 0, so the side's size takes its
        # place.
        elif growth := sum(sign(one.at(0)[0]) for one in ends if one.at(0)[0] in INFINITIES):
            pairs = zip(largest_size(ends).at(stage), formulas[:: 1 if growth > 0 else -1])
            sizes = [2 * size + growth * formula for size, formula in pairs]
        else:
            sizes = list((largest_size(ends) if largest_size(ends).answer(sign) else self.size).at(stage))
        return [self.tolerance.slack(S.Zero, size) for size in sizes]

    def _beyond(self, claimed: Span, upward: Expr, downward: Expr, slack: Expr) -> Expr | None:
        """A level at which the first error is above the slack, or the second is below its negative."""
        for low, high, room in smooth_parts(slack, claimed.start, claimed.end):
            for gap in (tidy(room - upward), tidy(room + downward)):
                if (level := self._negative(gap, low, high)) is not None:
                    return level
        return None

    def _negative(self, formula: Expr, start: Expr, end: Expr) -> Expr | None:
        return negative_level(formula, start, end, may_jump=self.may_jump)

    def _at_break(self, level: Expr, rivals: Sequence[LazySpan], side: Expr) -> list[Finding]:
        """At a true jump, the claim may hold either limit."""
        value = value_at(self.claim.as_printed(side), level)
        if any(one.at(level).at(0)[0] in INFINITIES for one in rivals) or (value is None and level == 0):
            return []
        if value is not None and any(self._is_near(value, one, level, side) for one in rivals):
            return []
        return [self._wrong_at(rivals[0], level, S.NaN if value is None else value)]

    def _is_near(self, value: Expr, span: LazySpan, level: Expr, side: Expr) -> bool:
        if not self.tolerance.printed:
            return finding_from(self._judged(span, level, value)).ok
        truth, rounding = span.at(level).exact, at_level(self.claim.rounding(side), level)
        room = self.tolerance.slack(rounding, absolute(truth) or self.size.exact)
        return compare(absolute(value - truth), room) <= 0

    def _judged(self, span: LazySpan, level: Expr, value: Expr) -> Bracketed[Finding]:
        what = f"{self.what}({brief(level)})"
        return judged(self.tolerance, what, span.at(level), Claim(value, S.Zero), self.size)

    def _wrong_at(self, span: LazySpan, level: Expr, formula: Expr) -> Finding:
        value = tidy(at_level(formula, level))
        found = self._judged(span, level, S.NaN if value.has(sp.nan, sp.zoo) else value)
        return finding_from(found.mapped(lambda one: replace(one, verdict="wrong") if one.ok else one))


def negative_level(formula: Expr, start: Expr, end: Expr, *, may_jump: bool) -> Expr | None:
    """A level at which a formula is negative. A line is lowest at an end."""
    if may_jump or not formula.is_polynomial(alpha) or degree(formula) > 1:
        return counterexample(formula, start, end)
    lowest = start if compare(at_level(formula, start), at_level(formula, end)) <= 0 else end
    return lowest if sign(at_level(formula, lowest)) < 0 else None


def level_outside_domain(formula: Expr, start: Expr, end: Expr) -> Expr | None:
    for part, need in requirements(formula):
        way = (sign_at(part, between(start, end)) or 1) if need == "nonzero" else 1
        if (level := counterexample(way * part, start, end, strict=need != "nonnegative")) is not None:
            # A divisor that changes its sign is at fault only where it is 0.
            return counterexample(part**2, start, end, strict=True) if need == "nonzero" else level
    return None


def _true_decimals(side: Expr, exact: Expr, decimals: Iterable[sp.Symbol]) -> dict[sp.Symbol, Expr] | None:
    """The one set of values for its decimals that makes a claimed side the true one, if there is one.

    For a + b·α against 11/8 + 5α/8, comparing the coefficients of each shape gives a = 11/8 and b = 5/8.
    """
    symbols = [symbol for symbol in decimals if side.has(symbol)]
    difference, _ = sp.together(side - exact).as_numer_denom()
    if not symbols or expanded_terms(difference) > 2000:
        return None
    by_shape = defaultdict(list)
    for term in sp.Add.make_args(sp.expand(difference)):
        weight, shape = term.as_independent(alpha, as_Add=False)
        by_shape[shape].append(weight)
    equations = [sp.Add(*weights) for weights in by_shape.values()]
    rows = [[equation.diff(symbol) for symbol in symbols] for equation in equations]
    if sp.Tuple(*by_shape, *sp.flatten(rows)).free_symbols - {alpha}:
        return None  # It is not linear in its decimals.
    right = [-with_values(equation, dict.fromkeys(symbols, S.Zero)) for equation in equations]
    try:
        solved = dict(zip(symbols, solve(rows, right).crisp))
    except SingularMatrixError:
        return None
    return None if with_values(side, solved).has(sp.nan, sp.zoo) else solved
