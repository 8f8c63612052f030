"""Proving a claimed side within tolerance of the true one at every level, or finding one where it is not."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import sympy as sp
from sympy import Expr, S

from ...errors import LimitError, SingularMatrixError, UndecidableError
from ...machinery.metering import metered
from ...scalars import absolute, brief, compare, possible_signs, requirements, sign, tidy, with_values
from ...scalars.basics.formulas import INFINITIES, alpha, degree, expanded_terms
from ...sides import (
    SideSpans,
    Span,
    at_level,
    between,
    by_level,
    counterexample,
    limit_at,
    sign_at,
    smooth_parts,
    value_at,
)
from ...solving import solve
from ..tolerance import Claim, Finding, Tolerance
from .claimed_numbers import ClaimedNumber
from .matching import largest


def number_findings(what: str, truth: SideSpans, claim: ClaimedNumber, tolerance: Tolerance) -> list[Finding]:
    """The findings on both sides of one claim. A side whose proof breaks off is undecided."""
    spans = [*truth.lower, *truth.upper]
    ends = (value_at(span.formula, level) for span in spans for level in (span.start, span.end))
    size = largest([end for end in ends if end is not None]) or S.One
    judged: set[tuple[sp.Symbol, Expr]] = set()
    findings = []
    for name, true_side, side in zip(("lower", "upper"), truth, claim.sides):
        may_jump = side.has(sp.Piecewise, sp.sign)
        proof = _SideProof(f"{what}.{name}", claim, tolerance, size, judged, may_jump)
        try:
            findings += proof.findings(true_side, side)
        except (UndecidableError, LimitError):
            findings.append(Finding(proof.what, "undecided", true_side[0].formula, claim.as_printed(side)))
    return findings


def formula_of(spans: Sequence[Span]) -> Expr:
    return by_level([(span.end, span.formula) for span in spans])


@dataclass
class _SideProof:
    what: str
    claim: ClaimedNumber
    tolerance: Tolerance
    size: Expr  # It stands in where the true side is 0.
    judged: set[tuple[sp.Symbol, Expr]]  # A triangle's peak stands in both sides, and is judged once.
    may_jump: bool  # Then the claim may differ from its limits at single levels.

    @metered("the proof of a claim")
    def findings(self, spans: list[Span], side: Expr) -> list[Finding]:
        """Compare on each range where both are smooth, and at the breaks. With no fault, the side passes."""
        claimed, found = self.claim.as_printed(side), []
        for k, (start, end, exact) in enumerate(spans):
            parts = [Span(start, end, side)] if start == end else self._smooth(side, start, end)
            for low, high, formula in parts:
                found += self._on_range(low, high, exact, formula)
            if self.may_jump or start == end:
                breaks = {part.end for part in parts} | ({start} if k == 0 else set())
                following = [span.formula for span in spans[k + 1 : k + 2]]
                for level in breaks:
                    found += self._at_break(level, [exact, *following] if level == end else [exact], side)
        if found or side.free_symbols & {symbol for symbol, _ in self.judged}:
            return found
        verdict = "ok"
        if self.tolerance.printed:
            verdict = "exact" if side == claimed else "rounded"
        return [Finding(self.what, verdict, formula_of(spans), claimed)]

    def _smooth(self, side: Expr, start: Expr, end: Expr) -> list[Span]:
        try:
            return list(smooth_parts(side, start, end))
        except UndecidableError:  # A decimal stands in a kink.
            return list(smooth_parts(self.claim.as_printed(side), start, end))

    def _on_range(self, start: Expr, end: Expr, exact: Expr, side: Expr) -> list[Finding]:
        formula = self.claim.as_printed(side)
        if formula.has(sp.nan, sp.zoo, *INFINITIES) or exact in INFINITIES:
            return [] if formula == exact else [self._wrong_at(end, exact, formula)]
        if start == end:
            return []
        if (level := level_outside_domain(formula, start, end)) is not None:
            return [Finding(f"{self.what}({brief(level)})", "not a number", value_at(exact, level), S.NaN)]
        if solved := _true_decimals(side, exact, self.claim.decimals):
            return list(self._digits(solved))
        level = self._beyond(formula - exact, self._slack(side, exact, start, end), start, end)
        return [] if level is None else [self._wrong_at(level, exact, formula)]

    def _digits(self, solved: dict[sp.Symbol, Expr]) -> Iterator[Finding]:
        """Each decimal beside its true value, both with the sign that stands before it."""
        for symbol, value in solved.items():
            if (symbol, value) not in self.judged:
                self.judged.add((symbol, value))
                digits, is_negated, claim = self.claim.decimals[symbol]
                way, shown = (-1, f"-{digits}") if is_negated else (1, digits)
                signed = Claim(way * claim.value, claim.last_place)
                part = self.claim.name_of(symbol)
                what = f"{self.what.rpartition('.')[0]}.{part}" if part else self.what
                yield replace(self.tolerance.finding(what, way * value, signed, self.size), as_printed=shown)

    def _slack(self, side: Expr, exact: Expr, start: Expr, end: Expr) -> Expr:
        """How far the claim may be off, as a formula in the level."""
        if self.tolerance.printed:
            return self.claim.rounding(side)
        way = sign_at(exact, between(start, end)) or 1
        ends = [limit_at(exact, start, "+"), limit_at(exact, end, "-")]
        if all(sign(value) == way for value in ends) and self._negative(way * exact, start, end) is None:
            return self.tolerance.slack(S.Zero, way * exact)
        # No float could be within a share of a value that passes through 0, so the side's size stands in.
        growth = sum(sign(value) * exact for value in ends if value in INFINITIES)
        size = 2 * largest(ends) + growth if growth else largest(ends)
        return self.tolerance.slack(S.Zero, size or self.size)

    def _beyond(self, error: Expr, slack: Expr, start: Expr, end: Expr) -> Expr | None:
        error = tidy(error)
        if error == 0 or (not error.is_rational_function(alpha) and possible_signs(error) == {0}):
            return None
        for low, high, room in smooth_parts(slack, start, end):
            for gap in (tidy(room - error), tidy(room + error)):
                if (level := self._negative(gap, low, high)) is not None:
                    return level
        return None

    def _negative(self, formula: Expr, start: Expr, end: Expr) -> Expr | None:
        return negative_level(formula, start, end, may_jump=self.may_jump)

    def _at_break(self, level: Expr, rivals: list[Expr], side: Expr) -> list[Finding]:
        """At a true jump, the claim may hold either limit."""
        value = value_at(self.claim.as_printed(side), level)
        truths = [value_at(exact, level) for exact in rivals]
        if None in truths or (value is None and level == 0):
            return []
        if value is None:
            return [self._wrong_at(level, rivals[0], S.NaN)]
        rounding = at_level(self.claim.rounding(side), level)
        for truth in truths:
            room = self.tolerance.slack(rounding, absolute(truth) or self.size)
            if compare(absolute(value - truth), room) <= 0:
                return []
        return [self._wrong_at(level, rivals[0], value)]

    def _wrong_at(self, level: Expr, exact: Expr, formula: Expr) -> Finding:
        truth, value = (tidy(at_level(side, level)) for side in (exact, formula))
        claim = Claim(S.NaN if value.has(sp.nan, sp.zoo) else value, S.Zero)
        found = self.tolerance.finding(f"{self.what}({brief(level)})", truth, claim, self.size)
        return replace(found, verdict="wrong") if found.ok else found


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
