"""Claimed values, each held against the exact one."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Protocol

import sympy as sp
from sympy import Expr, S

from ...concepts import Answer, is_answer
from ...concepts.dehghan import Dehghan
from ...errors import InputError
from ...geometry import count_text
from ...linalg import Solver
from ...machinery import costs
from ...machinery.budget import require_within
from ...machinery.progress import progress
from ...python_input import (
    column_labels,
    interval_ends,
    is_container,
    items,
    positions_of,
    read_level,
    row_labels,
    vector_items,
)
from ...scalars import ENDS, Bracketed, End, brief, largest_size
from ...solution import Ranges, Solution, exact_sides
from ...system import NOT_FOLDED
from ..tolerance import Claim, Finding, Tolerance, as_bound, level_label
from .claimed_numbers import ClaimedNumber, read_claimed
from .deferred import finding_from, judged
from .enclosures import judge_of
from .formula_proofs import number_findings
from .matching import largest, vertex_findings
from .printed_answers import read_answer
from .report import Report


class Allowance(Protocol):
    """What rounding may add to the tolerance of each number."""

    def of_unknown(self, j: int) -> Expr: ...

    def of_inverse(self, i: int, j: int) -> Expr: ...


class Referee:
    """Collects the findings on one answer."""

    def __init__(self, answer: Answer, tolerance: Tolerance, allowance: Allowance | None = None) -> None:
        if not is_answer(answer):
            raise InputError(
                "verify takes the result of solve, friedman, dehghan, algebraic or optimize, "
                f"or X.at(time) for that of dsolve, not {brief(answer)}"
            )
        if answer.system.parameters:
            raise InputError("a system with parameters has no numbers to compare; give them values with subs")
        self.answer, self.system, self._tolerance = answer, answer.system, tolerance
        self._allowance = allowance
        self._findings: list[Finding] = []
        #: The claims that an answer of any concept could meet, to be put to another referee.
        self.claims_on_ends: list[Callable[[Referee], None]] = []

    def widen(self, rtol: Expr) -> None:
        self._tolerance = self._tolerance.widened(rtol=rtol)

    def for_answer(self, answer: Answer) -> Referee:
        return Referee(answer, self._tolerance)

    def tolerance_of(self, j: int) -> Tolerance:
        return (
            self._tolerance.widened(atol=self._allowance.of_unknown(j))
            if self._allowance
            else self._tolerance
        )

    @property
    def solution(self) -> Solution:
        if not isinstance(self.answer, Solution):
            raise InputError(
                "this answer has only bounds and marginals; verify the rest against the solution set"
            )
        return self.answer

    def report(self, remark: str = "") -> Report:
        if not self._findings:
            raise InputError(
                "nothing is claimed; give crisp, inverse, marginals, vertices, bounds, enclosures or "
                "possibilities"
            )
        return Report(self.system, self._findings, self._solver(), remark)

    def _solver(self) -> Solver | None:
        with suppress(InputError):  # There may be several algebraic solutions.
            return next(iter(self.answer.solvers), None)
        return None

    def add(self, findings: Iterable[Finding]) -> None:
        self._findings += findings

    def fact(self, what: str, exact: Expr | str | bool, claimed: Expr | str | bool) -> None:
        self._findings.append(Finding(what, "ok" if exact == claimed else "wrong", exact, claimed))

    def number(self, what: str, exact: Expr, claimed: object, size: Expr) -> None:
        self._number(what, Bracketed.exactly(exact), claimed, Bracketed.exactly(size), self._tolerance)

    def _number(
        self, what: str, truth: Bracketed[Expr], claimed: object, size: Bracketed[Expr], tolerance: Tolerance
    ) -> None:
        if is_container(claimed):
            self._findings.append(Finding(what, "wrong shape", "a number", "a list"))
        else:
            claim = tolerance.read(claimed, what)
            self._findings.append(finding_from(judged(tolerance, what, truth, claim, size)))

    def _ranges(self, level: Expr) -> Ranges:
        answer = self.answer
        return (
            answer.cut(level).ranges()
            if isinstance(answer, Solution)
            else Ranges(partial(answer.ends_at, level))
        )

    def _entries(
        self, what: str, claimed: object, count: int, *, flatten: bool = True
    ) -> list[object] | None:
        """The entries of a claimed list; or None, with a finding, if it has the wrong shape."""
        found = "no list"
        if is_container(claimed):
            entries = vector_items(claimed, what) if flatten else items(claimed, what)
            if len(entries) == count:
                return entries
            found = f"{len(entries)} entries"
        self._findings.append(Finding(what, "wrong shape", f"{count} entries", found))
        return None

    def _for_each_unknown(self, what: str, claimed: object) -> list[object]:
        """The claimed intervals or fuzzy numbers, in the order of the unknowns."""
        points = self.system.points
        claimed = points.in_order(points.numbers_by_label(claimed, what), what)
        return self._entries(what, claimed, self.system.shape[1], flatten=False) or []

    def _level(self, given: object) -> Expr:
        level = read_level(given, frozenset(), self.system.floats)
        if level.is_Symbol:
            raise InputError(f"level: {level} is a symbol; claim values at a number from 0 to 1")
        return level

    def crisp(self, claimed: object) -> None:
        claimed = self.system.points.unfolded(claimed, "crisp")
        truths = self.solution.method.lazy_crisp()
        size = largest_size(truths)
        for j, value in enumerate(self._entries("crisp", claimed, len(truths)) or ()):
            self._number(f"crisp[{j}]", truths[j], value, size, self.tolerance_of(j))

    def inverse(self, claimed: object) -> None:
        """Its rows belong to the unknowns, and its columns to the equations."""
        exact = self.solution.inverse.tolist()
        if column_labels(claimed):
            rows, count = items(claimed, "inverse"), len(exact)
            down = positions_of(row_labels(claimed), self.system.variables, len(rows), "inverse")
            across = positions_of(column_labels(claimed), self.system.origin.labels, count, "inverse")
            claimed = [[rows[i][j] for j in across] for i in down]
        size = Bracketed.exactly(largest([value for row in exact for value in row]))
        for i, row in enumerate(self._entries("inverse", claimed, len(exact), flatten=False) or ()):
            for j, value in enumerate(self._entries(f"inverse[{i}]", row, len(exact)) or ()):
                tolerance = self._tolerance
                if self._allowance:
                    tolerance = tolerance.widened(atol=self._allowance.of_inverse(i, j))
                self._number(f"inverse[{i}][{j}]", Bracketed.exactly(exact[i][j]), value, size, tolerance)

    def marginals(self, claimed: object) -> None:
        """Dehghan's answer may be claimed as he writes it: by the peaks and the spreads."""
        self.claims_on_ends.append(lambda other: other.marginals(claimed))
        if isinstance(claimed, str) or self.system.folding != NOT_FOLDED:
            claims = read_answer(claimed, self.system, self._tolerance.printed)
        else:
            claims = [
                read_claimed(entry, f"marginals[{i}]", self._tolerance.printed)
                for i, entry in enumerate(self._for_each_unknown("marginals", claimed))
            ]
        with progress("proving the marginals"):
            found = self._on_marginals(claims)
            may_be_spreads = isinstance(self.answer, Dehghan) and all(claim.as_spreads for claim in claims)
            if may_be_spreads and not all(finding.ok for finding in found):
                as_spreads = self._on_marginals([claim.by_spreads for claim in claims])
                found = min(found, as_spreads, key=lambda findings: sum(not one.ok for one in findings))
        self._findings += found

    def _on_marginals(self, claims: Sequence[ClaimedNumber]) -> list[Finding]:
        """Printed decimals need the exact sides."""
        if isinstance(self.answer, Solution) and not self._tolerance.printed:
            truths = self.answer.lazy_sides()
        else:
            truths = list(map(exact_sides, self.answer.spans()))
        return [
            finding
            for j, claim in enumerate(claims)
            for finding in number_findings(f"marginals[{j}]", truths[j], claim, self.tolerance_of(j))
        ]

    def bounds(self, given_level: object, claimed: object) -> None:
        self.claims_on_ends.append(lambda other: other.bounds(given_level, claimed))
        level = self._level(given_level)
        what = f"bounds({level_label(level)})"
        if (ranges := self._ranges(level).lazy) is None:
            self.fact(what, "empty", "not empty" if items(claimed, what) else "empty")
            return
        box = [[low, high] for low, high, _ in ranges]
        size = largest_size([end for ends in box for end in ends])
        for place, j, way, claim in self._ends(what, claimed):
            found = judged(self.tolerance_of(j), place, way.of(box[j]), claim, size)
            self._findings.append(finding_from(found.mapped(partial(as_bound, way=way))))

    def _ends(self, what: str, box: object) -> Iterator[tuple[str, int, End, Claim]]:
        """Each end of a claimed box: its place, its unknown, and which end it is."""
        for j, row in enumerate(self._for_each_unknown(what, box)):
            for k, value in enumerate(self._entries(f"{what}[{j}]", interval_ends(row) or row, 2) or ()):
                place = f"{what}[{j}][{k}]"
                if is_container(value):
                    self._findings.append(Finding(place, "wrong shape", "a number", "a list"))
                else:
                    yield place, j, ENDS[k], self._tolerance.read(value, place)

    def enclosures(self, given_level: object, claimed: object) -> None:
        self.claims_on_ends.append(lambda other: other.bounds(given_level, claimed))
        level = self._level(given_level)
        what = f"enclosures({level_label(level)})"
        cut = self.answer.cut(level) if isinstance(self.answer, Solution) else None
        if (judge := judge_of(self._ranges(level), cut)) is None:
            self._findings.append(Finding(what, "ok", "empty", "any box"))
            return
        for place, j, way, claim in self._ends(what, claimed):
            self._findings.append(judge(place, j, way, claim.value))

    def vertices(self, given_level: object, claimed: object) -> None:
        level = self._level(given_level)
        what, exact = f"vertices({level_label(level)})", self.solution.cut(level).vertices()
        width = self.system.shape[1]
        rows = [self.system.points.unfolded(row, what) for row in self.system.points.rows(claimed, what)]
        require_within("work", costs.ENTRY * width * exact.size, f"a comparison of {count_text(exact.size)}")
        points = [self._entries(f"{what}[{j}]", row, width) for j, row in enumerate(rows)]
        if None not in points:
            claims = [
                [self._tolerance.read(x, f"{what}[{j}]") for x in row or ()] for j, row in enumerate(points)
            ]
            self._findings += vertex_findings(
                list(map(self.tolerance_of, range(width))), what, list(exact), claims
            )
        if not exact and not rows:
            self.fact(what, "empty", "empty")

    def possibility(self, index: int, x: object, claimed: object) -> None:
        what = f"possibility[{index}]"
        exact = self.solution.possibility(self.system.read_point(x, f"the point of {what}"))
        if sp.Tuple(exact).free_symbols:
            raise InputError(f"the point of {what} holds a symbol; give numbers")
        self.number(what, exact, claimed, S.One)
