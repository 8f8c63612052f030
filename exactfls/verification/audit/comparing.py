"""A printed answer beside the known ones: whether it equals one, or is plainly a misprint of one."""

import itertools
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...concepts import CONCEPTS, Answer, Concept
from ...concepts.concept import relative_gap
from ...errors import FLSError
from ...machinery.budget import limit, limits
from ...scalars import alpha, compare, nearly, slope_of
from ...sides import Piece, SideSpans, Span, value_at
from ...solution import exact_sides
from ...system import FuzzyLinearSystem
from ..claims.claimed_numbers import ClaimedNumber
from ..claims.formula_proofs import number_findings
from ..claims.matching import largest
from ..tolerance import PRINTED, Finding, Tolerance

_WORK_FOR_A_SEARCH = 3_000_000
_A_FEW_PER_CENT = Fraction(5, 100)
# With narrow spreads, all concepts agree within a few per cent. So a gap must be small beside the width too.
_SHARE_OF_WIDTH = Fraction(1, 4)
_LEVELS_FOR_DISTANCE = (sp.Rational(1, 16), S.Half, S.One)


class Comparison(NamedTuple):
    concept: Concept
    truth: list[SideSpans]
    findings: tuple[Finding, ...]
    #: Whether most of its numbers are close to the true ones.
    is_close: bool
    distance: Fraction

    @property
    def is_equal(self) -> bool:
        return all(finding.ok for finding in self.findings)


def known_answers(system: FuzzyLinearSystem) -> dict[str, Answer]:
    """The answer of each concept that applies. A search for all solutions gets only a little work."""
    answers = {}
    for name, concept in CONCEPTS.items():
        work = min(limit("work"), _WORK_FOR_A_SEARCH) if concept.is_by_substitution else limit("work")
        with suppress(FLSError), limits(work=work):
            if concept.is_distinct(system):
                answers[name] = concept.answer(system)
    return answers


def comparisons(
    answers: Mapping[str, Answer], claims: Sequence[ClaimedNumber], atol: Expr = S.Zero
) -> list[Comparison]:
    """One for each answer whose formulas can be found. Concepts that agree share the work."""
    corners = [_approximate(side, level) or Fraction(0) for c in claims for side, level in _at_corners(c)]
    found: list[Comparison] = []
    for name, answer in answers.items():
        concept = CONCEPTS[name]
        try:
            truth = concept.nearest(answer, corners)
        except FLSError:
            continue
        same = next((other for other in found if other.truth == truth), None)
        if same is None:
            findings = findings_against(answer.system, truth, claims, atol)
            same = Comparison(concept, truth, findings, _is_close(truth, claims), _distance(truth, claims))
        found.append(same._replace(concept=concept))
    return found


def findings_against(
    system: FuzzyLinearSystem,
    truth: Sequence[SideSpans],
    claims: Sequence[ClaimedNumber],
    atol: Expr = S.Zero,
) -> tuple[Finding, ...]:
    """An unknown is right if it has the true digits, or else if it is within the tolerance at every level."""
    findings = []
    for x, sides, claim in zip(system.variables, truth, claims):
        found = number_findings(x.name, exact_sides(sides), claim, PRINTED)
        if atol and not all(one.ok for one in found):
            as_exact = ClaimedNumber(claim.formulas, decimals={})
            found = number_findings(
                x.name, exact_sides(sides), as_exact, Tolerance(rtol=0, atol=atol, printed=False)
            )
        findings += found
    return tuple(findings)


def findings_at_corners(
    system: FuzzyLinearSystem, truth: Sequence[SideSpans], claims: Sequence[ClaimedNumber]
) -> tuple[Finding, ...]:
    """Triangles or trapezoids beside those that have the true supports and cores. Other claims have none."""
    if any(alpha in slope_of(side).free_symbols for claim in claims for side in claim.formulas):
        return ()
    chords = []
    for sides in truth:
        ends = [(value_at(spans[0].formula, S.Zero), value_at(spans[-1].formula, S.One)) for spans in sides]
        if any(end is None for pair in ends for end in pair):
            return ()
        lines = (Piece.linear(S.Zero, S.One, first, last).formula for first, last in ends)
        chords.append(SideSpans(*([Span(S.Zero, S.One, line)] for line in lines)))
    return findings_against(system, chords, claims)


def _at_corners(claim: ClaimedNumber) -> list[tuple[Expr, Expr]]:
    lower, upper = claim.formulas
    return [(lower, S.Zero), (lower, S.One), (upper, S.One), (upper, S.Zero)]


def _approximate(formula: Expr, level: Expr) -> Fraction | None:
    value = value_at(formula, level)
    return None if value is None else nearly(value)


def _true_value(spans: Sequence[Span], level: Expr) -> Fraction | None:
    return next((_approximate(span.formula, level) for span in spans if compare(level, span.end) <= 0), None)


def _distance(truth: Sequence[SideSpans], claims: Sequence[ClaimedNumber]) -> Fraction:
    """Only to pick the nearest concept."""
    total = Fraction()
    for sides, claim in zip(truth, claims):
        for (spans, formula), level in itertools.product(zip(sides, claim.formulas), _LEVELS_FOR_DISTANCE):
            exact, value = _true_value(spans, level), _approximate(formula, level)
            total += 1 if exact is None or value is None else relative_gap(value, exact)
    return total


def _is_close(truth: Sequence[SideSpans], claims: Sequence[ClaimedNumber]) -> bool:
    """Whether more than half of the corners agree to a few per cent. A peak counts once."""
    verdicts = []
    for sides, claim in zip(truth, claims):
        # Where the support is unbounded, a cut near it stands in.
        bottom = S.Zero if _true_value(sides.lower, S.Zero) is not None else _LEVELS_FOR_DISTANCE[0]
        a, b, d, c = (_true_value(spans, level) for spans in sides for level in (bottom, S.One))
        p, q, s, r = (_approximate(side, level) for side in claim.formulas for level in (bottom, S.One))
        room = nearly(largest([value_at(claim.rounding(side), S.One) or S.Zero for side in claim.sides]))
        width = max(_width(a, d), _width(p, s))
        cores = [_agree(b, q, width, room), _agree(c, r, width, room)]
        verdicts += [
            _agree(a, p, width, room),
            *([any(cores)] if b == c else cores),
            _agree(d, s, width, room),
        ]
    return verdicts.count(True) > verdicts.count(False)


def _width(low: Fraction | None, high: Fraction | None) -> Fraction:
    return Fraction(0) if low is None or high is None else abs(high - low)


def _agree(exact: Fraction | None, printed: Fraction | None, width: Fraction, room: Fraction) -> bool:
    if exact is None or printed is None:
        return False
    gap = abs(exact - printed)
    is_small = gap <= _A_FEW_PER_CENT * abs(exact) and (width == 0 or gap <= _SHARE_OF_WIDTH * width)
    return is_small or gap <= room
