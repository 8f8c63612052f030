"""The audit of a table of bounds by level. It claims nothing between its levels."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...concepts import CONCEPTS, Concept
from ...concepts.concept import relative_gap
from ...errors import FLSError, InputError
from ...scalars import INFINITIES, absolute, compare, greatest, nearly
from ...sides import SideSpans, Span, limit_at
from ...system import FuzzyLinearSystem
from ..claims.matching import largest
from ..tolerance import PRINTED, Claim, Finding, Tolerance, level_label
from .comparing import known_answers
from .report import Audit, Details

_LIKE_A_DOUBLE = sp.Rational(1, 10**14)


class _PrintedEnd(NamedTuple):
    level: Expr
    unknown: int
    #: 0 for the lower end, and 1 for the upper one.
    side: int
    claim: Claim
    digits: str


class _Comparison(NamedTuple):
    concept: Concept
    findings: list[Finding]

    @property
    def distance(self) -> Fraction:
        pairs = (
            (nearly(one.exact), nearly(one.claimed))
            for one in self.findings
            if not one.ok and one.absolute_error not in (None, sp.oo)
        )
        return sum((relative_gap(*pair) for pair in pairs), Fraction()) + sum(
            one.absolute_error in (None, sp.oo) for one in self.findings
        )

    @property
    def is_close(self) -> bool:
        return 2 * sum(one.ok for one in self.findings) > len(self.findings)


def audit_by_levels(
    system: FuzzyLinearSystem, boxes: Mapping[Expr, Sequence[Sequence[object]]], atol: Expr
) -> Audit:
    """The table is compared with each concept at its levels.

    It is a misprint if most of its numbers are right.
    """
    ends, found = list(_ends(boxes)), []
    corners = _corners(ends, system.shape[1])
    for name, answer in known_answers(system).items():
        with suppress(FLSError):
            truth = CONCEPTS[name].nearest(answer, corners)
            findings = [_finding(system, end, truth, atol) for end in ends]
            for level in (level for level, box in boxes.items() if not box):
                is_empty = answer.ends_at(level) is None
                findings.append(
                    Finding(
                        f"cut({level_label(level)})",
                        "exact" if is_empty else "wrong",
                        "empty" if is_empty else "not empty",
                        "empty",
                    )
                )
            found.append(_Comparison(CONCEPTS[name], findings))
    equal = [one for one in found if all(finding.ok for finding in one.findings)]
    first = min((one.concept.precedence(system) for one in equal), default=0)
    equal = [one for one in equal if one.concept.precedence(system) == first]
    nearest = min(equal or found, key=lambda one: (not one.is_close, one.distance), default=None)
    is_unknown = nearest is None or not nearest.is_close
    findings = nearest.findings if nearest else []
    return Audit(
        system,
        matches=tuple(one.concept.name for one in equal),
        nearest=nearest.concept.name if nearest else None,
        findings=tuple(replace(f, verdict="differs") if is_unknown and not f.ok else f for f in findings),
        is_fuzzy=tuple(_could_be_fuzzy(ends, j) for j in range(system.shape[1])),
        solves=None,
        reads_spreads=False,
        solves_by=(),
        compared_with=tuple(one.concept.name for one in found) if is_unknown else None,
        details=Details(
            atol,
            _distances(ends, findings, system.shape[1]),
            _shown(ends, system.shape[1]),
            levels=tuple(boxes),
        ),
    )


def _ends(boxes: Mapping[Expr, Sequence[Sequence[object]]]) -> Iterator[_PrintedEnd]:
    """A float means the digits that Python prints for it."""
    for level in sorted(boxes):
        if level.is_Symbol:
            raise InputError("the levels of a table must be numbers; give formulas as text")
        for j, pair in enumerate(boxes[level]):
            for side, value in enumerate(pair):
                given = repr(float(value)) if isinstance(value, float) else value
                claim = PRINTED.read(given, f"level {level}")
                is_whole = isinstance(given, str) and given.lstrip("-−").isdigit()
                yield _PrintedEnd(
                    level, j, side, claim._replace(last_place=S.Zero) if is_whole else claim, str(given)
                )


def _corners(ends: Sequence[_PrintedEnd], width: int) -> list[Fraction]:
    """Those of the trapezoids through the lowest and the highest cut."""
    corners = []
    for j in range(width):
        lines = []
        for side in (0, 1):
            own = [
                (nearly(end.level), nearly(end.claim.value))
                for end in ends
                if end[1:3] == (j, side) and end.claim.value.is_finite
            ] or [(Fraction(0), Fraction(0))]
            (start, first), (stop, last) = own[0], own[-1]
            slope = (last - first) / (stop - start) if stop != start else 0
            lines.append((first - slope * start, last + slope * (1 - stop)))
        (a, b), (d, c) = lines
        corners += [a, b, c, d]
    return corners


def _value(spans: Sequence[Span], level: Expr) -> Expr | None:
    span = next((span for span in spans if compare(level, span.end) <= 0), None)
    return span and limit_at(span.formula, level, "+" if level == 0 else "-")


def _finding(system: FuzzyLinearSystem, end: _PrintedEnd, truth: Sequence[SideSpans], atol: Expr) -> Finding:
    what = f"{system.variables[end.unknown].name}.{('lower', 'upper')[end.side]}({level_label(end.level)})"
    exact = _value(truth[end.unknown][end.side], end.level)
    if exact is None:
        return Finding(what, "wrong", "empty", end.claim.value)
    found = replace(PRINTED.finding(what, exact, end.claim, S.One), as_printed=end.digits)
    if found.ok:
        return found
    loose = Tolerance(_LIKE_A_DOUBLE, atol, printed=False).finding(what, exact, end.claim, S.Zero)
    return replace(found, verdict="ok" if atol else "rounded") if loose.ok else found


def _could_be_fuzzy(ends: Sequence[_PrintedEnd], j: int) -> bool | None:
    """False if its cuts are not nested. No table can prove more than that they might be."""
    lows, highs = ([end.claim for end in ends if end[1:3] == (j, side)] for side in (0, 1))
    for one, other in pairwise([*lows, *reversed(highs)]):
        if S.NaN in (one.value, other.value):
            return False
        room = greatest([one.last_place, other.last_place, _LIKE_A_DOUBLE * largest([one.value])])
        if compare(one.value, other.value if other.value in INFINITIES else other.value + room) > 0:
            return False
    return None


def _distances(
    ends: Sequence[_PrintedEnd], findings: Sequence[Finding], width: int
) -> tuple[Expr | None, ...]:
    gaps = [
        [one.absolute_error for end, one in zip(ends, findings) if end.unknown == j] for j in range(width)
    ]
    return tuple(None if not own or None in own else greatest(map(absolute, own)) for own in gaps)


def _shown(ends: Sequence[_PrintedEnd], width: int) -> tuple[tuple[str, str], ...]:
    """A list of cuts for each unknown."""
    cuts: list[list[str]] = [[] for _ in range(width)]
    for low, high in zip(ends[::2], ends[1::2]):
        cuts[low.unknown].append(f"[{low.digits}, {high.digits}] at {level_label(low.level)}")
    return tuple(("; ".join(own), "") for own in cuts)
