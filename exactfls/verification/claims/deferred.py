"""Findings whose verdict is proved by bounds. Their exact numbers are found only if someone asks."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from sympy import Expr, S

from ...machinery.kinds import Recipe
from ...scalars import Bracketed, compare, sign
from ..tolerance import Claim, Finding, Tolerance


def position_of_claim(finding: Finding) -> tuple[int, int] | None:
    """The sign of the true value, and on which side of it the claim lies.

    While these stay as they are, each error moves one way as the true value does.
    """
    exact, claimed = finding.exact, finding.claimed
    are_numbers = all(isinstance(x, Expr) and not x.free_symbols and x is not S.NaN for x in (exact, claimed))
    return (sign(exact), compare(claimed, exact)) if are_numbers else None


def _verdict_of(finding: Finding) -> object:
    """The true values for which a claim holds form one interval on each side of 0."""
    side = position_of_claim(finding)
    return finding.what, finding.verdict, side[0] if side and finding.verdict == "ok" else side


def _when_asked(name: str) -> Any:
    return property(lambda finding: getattr(finding.bracketed.exact, name))


class DeferredFinding(Finding):
    """``bracketed`` holds what would be found for the two ends of each bracket of the true value."""

    bracketed: Bracketed[Finding]
    exact, absolute_error = _when_asked("exact"), _when_asked("absolute_error")
    relative_error, ulps = _when_asked("relative_error"), _when_asked("ulps")

    def __init__(self, bracketed: Bracketed[Finding], find_witness: Callable[[], object] = tuple) -> None:
        bracketed = bracketed.from_stage(bracketed.stage_that_settles(_verdict_of))
        like, _ = bracketed.at(0)
        known = {name: getattr(like, name) for name in ("what", "verdict", "claimed", "as_printed")}
        vars(self).update(known, bracketed=bracketed, find_witness=find_witness)

    @property
    def remark(self) -> str:
        return self.bracketed.answer(lambda finding: finding.remark)

    @property
    def witness(self) -> Any:
        return vars(self)["find_witness"]() if self.verdict == "wrong" else ()

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Finding) and self.bracketed.exact == bracket_of(other).exact
        )

    def __hash__(self) -> int:
        return hash(self.bracketed.exact)

    def __repr__(self) -> str:
        return f"Finding(what={self.what!r}, verdict={self.verdict!r}, claimed={self.claimed!r}, ...)"

    def __reduce__(self) -> Recipe:
        return replace(self.bracketed.exact, witness=self.witness).__reduce__()


def bracket_of(finding: Finding) -> Bracketed[Finding]:
    return finding.bracketed if isinstance(finding, DeferredFinding) else Bracketed.exactly(finding)


def finding_from(bracketed: Bracketed[Finding], find_witness: Callable[[], Any] = tuple) -> Finding:
    if bracketed.stages:
        return DeferredFinding(bracketed, find_witness)
    found = bracketed.exact
    return replace(found, witness=find_witness()) if found.verdict == "wrong" else found


def judged(
    tolerance: Tolerance, what: str, truth: Bracketed[Expr], claim: Claim, size: Bracketed[Expr]
) -> Bracketed[Finding]:
    """``size`` stands in for that of an exact 0, and counts for nothing else."""
    truth = truth.from_stage(truth.stage_that_settles(sign))
    if sign(truth.at(0)[0]) == 0:
        return size.mapped(lambda value: tolerance.finding(what, S.Zero, claim, value))
    return truth.mapped(lambda value: tolerance.finding(what, value, claim, S.Zero))
