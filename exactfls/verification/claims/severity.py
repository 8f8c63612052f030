"""The order of findings. Errors that are only bracketed are narrowed just as far as it needs."""

from collections.abc import Iterable
from fractions import Fraction
from heapq import nsmallest

from sympy import S

from ...scalars import approximate
from ..tolerance import Finding
from .deferred import bracket_of, position_of_claim

# Errors that are known so well and still cannot be told apart count as equal.
_RESOLUTION = Fraction(1, 2**80)


def _size(finding: Finding) -> Fraction | None:
    return None if finding.relative_error in (None, S.Infinity) else approximate(finding.relative_error, 200)


class _Severity:
    """Failures come first, and of those the ones with no size, such as a missing vertex; then the largest."""

    def __init__(self, finding: Finding, position: int) -> None:
        self.finding, self.position, self._bracketed, self._stage = finding, position, bracket_of(finding), 0
        is_measured = _size(self._bracketed.at(0)[0]) is not None
        self.kind = finding.ok, is_measured or finding.ok, finding.verdict != "truncated"
        self._measure()

    def _measure(self) -> None:
        one, other = self._bracketed.at(self._stage)
        sizes = [_size(one) or Fraction()]
        if other is not one:
            sizes += [
                _size(other) or Fraction(),
                *([] if position_of_claim(one) == position_of_claim(other) else [Fraction()]),
            ]
        self.least, self.most = min(sizes), max(sizes)

    def narrow(self) -> None:
        self._stage += 1
        self._measure()

    def __lt__(self, other: "_Severity") -> bool:
        if self.kind != other.kind:
            return self.kind < other.kind
        while self.least <= other.most and other.least <= self.most:
            wider = max(self, other, key=lambda one: one.most - one.least)
            if wider.most - wider.least <= _RESOLUTION * max(wider.most, Fraction(1)):
                return self.position < other.position
            wider.narrow()
        return self.least > other.most


def worst_first(findings: Iterable[Finding], count: int | None = None) -> tuple[Finding, ...]:
    """All of them, or the first ``count``."""
    severities = [_Severity(finding, position) for position, finding in enumerate(findings)]
    severities.sort(key=lambda one: (one.kind, -one.most))  # Then few that come late must be narrowed.
    return tuple(one.finding for one in nsmallest(count or len(severities), severities))
