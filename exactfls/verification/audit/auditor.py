"""``audit``: whether a printed answer solves its system, and which concept of solution it is."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, TypeAlias, cast

import sympy as sp
from sympy import Expr

from ...concepts import CONCEPTS, DEFAULT_CONCEPT, Answer, is_answer
from ...concepts.algebraic import AlgebraicSolutions
from ...concepts.as_written import equation_rows, equations_of
from ...errors import FLSError, InputError, in_our_words
from ...fuzzy import FuzzyLike, FuzzySet
from ...machinery.keeping import cached_property
from ...python_input import ScalarLike, is_complex, items, real_and_imaginary
from ...reading.tables.grid import Grid
from ...scalars import Parts, sign
from ...solving import SystemLike, as_system
from ...system import FuzzyLinearSystem
from ..claims.claimed_numbers import ClaimedNumber
from ..claims.level_tables import TableLike, names_levels, read_level_table
from ..claims.printed_answers import read_answer
from ..tolerance import Finding, read_tolerance
from .as_printed import as_printed
from .by_levels import audit_by_levels
from .comparing import Comparison, comparisons, findings_against, findings_at_corners, known_answers
from .distance import hausdorff_distance
from .independence import ignores_dependence
from .report import Audit, Details
from .substituting import Known, Mismatch, Substituted, as_fuzzy_number

#: Text, or for each unknown a fuzzy number, its corners, a pair of formulas or text.
PrintedAnswer: TypeAlias = (
    str | Iterable[FuzzyLike | FuzzySet] | Mapping[Any, FuzzyLike | FuzzySet] | Grid | TableLike
)


@in_our_words
def audit(system: FuzzyLinearSystem | Answer | str, answer: PrintedAnswer, *, atol: ScalarLike = 0) -> Audit:
    """Substitute a paper's printed answer, and compare it with each concept of solution.

    ``system`` is a system or its text. ``answer`` is text in any dialect, one unknown to a line, or a list
    with a fuzzy number, a pair of formulas or text for each unknown. It need not be a valid fuzzy number. If
    the system has ``>= 0`` on all unknowns, so must an algebraic solution. A table of bounds by level is
    compared at its levels.

    With ``atol``, an unknown is right if both of its ends are within that distance at every level.

    >>> report = audit("x1 - x2 = (r, 2 - r); x1 + 3x2 = (4 + r, 7 - 2r)",
    ...                "x1 = (1.38 + 0.63r, 2.88 - 0.88r); x2 = (0.88 + 0.13r, 1.38 - 0.38r)")
    >>> report.matches, report.is_fuzzy, report.solves_by
    (('friedman',), (True, True), ('exact', 'corners', 'first-order'))
    """
    system = system.system if is_answer(system) else as_system(cast(SystemLike, system))
    if system.parameters:
        raise InputError("a system with parameters has no numbers to compare; give them values with subs")
    equation_rows(system, "an audit")  # It raises for any inequality but >= 0 on all unknowns.
    room = read_tolerance(atol, "atol")
    if names_levels(answer):
        return audit_by_levels(system, read_level_table(answer, system).boxes, room)
    if not isinstance(answer, (str, Grid)):
        answer = system.points.numbers_by_label(answer, "the answer")
    claims = read_answer(_with_digits(answer), system)
    answers = known_answers(system)
    readings = [_Reading(system, answers, claims, room, as_spreads=False)]
    if all(claim.as_spreads for claim in claims):
        as_spreads = [claim.by_spreads for claim in claims]
        readings.append(_Reading(system, answers, as_spreads, room, as_spreads=True))
    return min(readings, key=lambda reading: reading.rank).report()


def _with_digits(answer: object) -> object:
    """A float in a list means the digits that Python prints for it."""
    if isinstance(answer, Mapping):
        return {name: _with_digits(part) for name, part in answer.items()}
    if type(answer) in (list, tuple):
        return [_with_digits(part) for part in items(answer, "the answer")]
    if isinstance(answer, sp.Expr) and answer.has(sp.Float):
        if is_complex(answer):
            return Parts(*map(_with_digits, real_and_imaginary(answer)))
        return sp.sstr(answer, full_prec=False)
    if isinstance(answer, complex):
        return Parts(float.__repr__(answer.real), float.__repr__(answer.imag))
    return float.__repr__(answer) if isinstance(answer, float) else answer


class _Reading:
    """The verdicts on one way to read an answer: bare triples may be corners, or a peak and two spreads."""

    def __init__(
        self,
        system: FuzzyLinearSystem,
        answers: Mapping[str, Answer],
        claims: Sequence[ClaimedNumber],
        atol: Expr,
        as_spreads: bool,
    ) -> None:
        self._system, self._answers, self._claims, self._as_spreads = system, answers, claims, as_spreads
        self._atol, self._comparisons = atol, comparisons(answers, claims, atol)
        self._is_fuzzy: list[bool | None] = []
        self._rows, self._is_below_zero = equation_rows(system, "an audit"), False
        self._substituted = self._substitute()
        self._witnesses = self._substituted.witnesses if self._substituted else {}
        equal = [one.concept for one in self._comparisons if one.is_equal]
        if self._witnesses:
            equal += [c for c in CONCEPTS.values() if c.is_by_substitution and c not in equal]
        self._precedence = min((concept.precedence(system) for concept in equal), default=math.inf)
        self._matches = [concept for concept in equal if concept.precedence(system) == self._precedence]

    def _substitute(self) -> Substituted | None:
        """None unless every claim is a fuzzy number, and the equations as written suit fuzzy arithmetic."""
        numbers = []
        for claim in self._claims:
            try:
                numbers.append(as_fuzzy_number(claim))
                self._is_fuzzy.append(True)
            except FLSError as error:
                self._is_fuzzy.append(False if isinstance(error, InputError) else None)
        system = self._system.as_written
        if system.has_inequalities:
            self._is_below_zero = any(sign(number.support[0]) < 0 for number in numbers)
            system = system.with_rows(self._rows)
        if (
            not all(self._is_fuzzy)
            or self._is_below_zero
            or system.quantities
            or (system.has_moved_terms and not system.written)
        ):
            return None
        known = [Known(one.truth, one.is_equal) for one in self._comparisons if one.is_equal or one.is_close]
        return Substituted(
            equations_of(system, "a substitution"), self._claims, tuple(numbers), known, self._atol
        )

    @property
    def _nearest(self) -> Comparison | None:
        candidates = self._comparisons
        if self._matches:
            candidates = [one for one in candidates if one.is_equal and one.concept in self._matches]
        return min(candidates, key=lambda one: (not one.is_close, one.distance), default=None)

    @property
    def rank(self) -> tuple[float, bool, bool, bool, Fraction]:
        """The best reading matches a concept; or has a known cause; or is close to one; or is fuzzy."""
        nearest = self._nearest
        is_close = nearest is not None and nearest.is_close
        is_plausible = is_close or all(self._is_fuzzy)
        # Spreads are believed only on the strength of a known answer, or where corners are impossible.
        distance = nearest.distance if nearest and is_close else Fraction(0)
        return self._precedence, not self._ignores_dependence, not is_close, not is_plausible, distance

    @property
    def _surely_fails(self) -> bool:
        """Whether it matches nothing, and is proved not to give b."""
        is_refuted = self._substituted is not None and not self._substituted.undecided
        # With quantities, nothing but the solution set can be meant.
        is_refuted |= bool(self._system.as_written.quantities) and not self._has_true_corners
        return not self._matches and (is_refuted or self._is_below_zero or False in self._is_fuzzy)

    @property
    def _has_true_corners(self) -> bool:
        """Whether it differs from the marginals only in that its sides are straight."""
        return bool(self._at_corners) and all(finding.ok for finding in self._at_corners)

    @cached_property
    def _at_corners(self) -> tuple[Finding, ...]:
        marginals = next((one for one in self._comparisons if one.concept.name == DEFAULT_CONCEPT), None)
        if self._matches or marginals is None:
            return ()
        return findings_at_corners(self._system, marginals.truth, self._claims)

    @cached_property
    def _ignores_dependence(self) -> bool:
        is_unexplained = bool(self._system.quantities) and not self._matches and not self._has_true_corners
        return is_unexplained and ignores_dependence(self._system, self._claims)

    def report(self) -> Audit:
        """An answer is a misprint only if it surely fails, and is close to a known one."""
        nearest = self._nearest
        is_misprint = self._surely_fails and nearest is not None and nearest.is_close
        is_unknown = not self._matches and not is_misprint
        name = nearest.concept.name if nearest else next((concept.name for concept in self._matches), None)
        return Audit(
            system=self._system,
            matches=tuple(concept.name for concept in self._matches),
            nearest=name,
            findings=self._findings(is_unknown),
            is_fuzzy=tuple(self._is_fuzzy),
            solves=self._solves(),
            reads_spreads=self._as_spreads,
            solves_by=tuple(self._witnesses),
            count=self._count(),
            compared_with=tuple(one.concept.name for one in self._comparisons) if is_unknown else None,
            mismatch=self._mismatch() if is_unknown else None,
            has_true_corners=is_unknown and self._has_true_corners,
            ignores_dependence=self._ignores_dependence,
            details=Details(
                self._atol,
                self._distances(),
                tuple(map(as_printed, self._claims)),
                undecided=tuple(self._substituted.undecided if self._substituted else ()),
            ),
        )

    def _distances(self) -> tuple[Expr | None, ...]:
        witness, nearest = next(filter(None, self._witnesses.values()), None), self._nearest
        if nearest:
            truth = nearest.truth
        elif witness:
            truth = [number.spans() for number in witness]
        else:
            return (None,) * len(self._claims)
        return tuple(hausdorff_distance(sides, claim.formulas) for sides, claim in zip(truth, self._claims))

    def _mismatch(self) -> Mismatch | None:
        found = self._substituted.mismatch() if self._substituted else None
        return found and found._replace(equation=self._rows[found.equation])

    def _findings(self, is_unknown: bool) -> tuple[Finding, ...]:
        """An answer that is far from all that we know may be right in another sense, so it only differs."""
        if nearest := self._nearest:
            if is_unknown:
                return tuple(
                    replace(f, verdict="differs") if f.verdict == "wrong" else f for f in nearest.findings
                )
            return self._at_corners if self._system.quantities and self._at_corners else nearest.findings
        for witness in filter(None, self._witnesses.values()):
            findings = findings_against(
                self._system, [number.spans() for number in witness], self._claims, self._atol
            )
            return tuple(finding for finding in findings if finding.ok)
        return ()

    def _solves(self) -> bool | None:
        if False in self._is_fuzzy or self._is_below_zero:
            return False
        if (
            self._substituted is None
            or self._system.has_moved_terms
            or "exact" in self._substituted.undecided
        ):
            return None
        return "exact" in self._witnesses

    def _count(self) -> int | Expr | None:
        """The number of algebraic solutions, if the answer is one of them and they were soon found."""
        witness = self._witnesses.get("corners")
        for answer in self._answers.values():
            if isinstance(answer, AlgebraicSolutions) and witness is not None and witness in answer:
                return answer.count
        return None
