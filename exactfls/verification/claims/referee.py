"""``verify``: claimed values, each held against the exact one."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, TypeAlias

import sympy as sp
from sympy import Expr, S

from ...concepts import Answer, is_answer
from ...errors import InputError, in_our_words
from ...fuzzy import FuzzyLike, FuzzySet
from ...geometry import count_text
from ...machinery.budget import require_within
from ...machinery.progress import progress
from ...python_input import (
    ArrayLike,
    PointLike,
    ScalarLike,
    column_labels,
    interval_ends,
    is_container,
    items,
    positions_of,
    read_level,
    row_labels,
    vector_items,
)
from ...scalars import Bracketed, brief, largest_size
from ...solution import BracketedRange, ProvedSolution, Solution, form_of_unknown
from ...system import NOT_FOLDED
from ..tolerance import Claim, Finding, Tolerance, as_bound
from .bracketed_sides import bracketed_findings
from .claimed_numbers import read_claimed
from .deferred import finding_from, judged
from .enclosures import BracketJudge, EnclosureJudge, what_is_proved
from .formula_proofs import number_findings
from .matching import largest, vertex_findings
from .printed_answers import read_answer
from .report import Report

ClaimedRows: TypeAlias = Iterable[Iterable[ScalarLike]] | ArrayLike


@in_our_words
def verify(
    S: Answer,
    *,
    crisp: PointLike | None = None,
    inverse: ClaimedRows | None = None,
    vertices: Mapping[Any, ClaimedRows] | None = None,
    bounds: Mapping[Any, ClaimedRows] | None = None,
    enclosures: Mapping[Any, ClaimedRows] | None = None,
    possibilities: Iterable[tuple[PointLike, ScalarLike]] | None = None,
    marginals: Iterable[FuzzyLike | FuzzySet] | str | None = None,
    rtol: ScalarLike = 1e-9,
    atol: ScalarLike = 0,
    printed: bool = False,
) -> Report:
    """Compare claimed values with the exact answer.

    * ``S``: the result of :func:`solve`, :func:`friedman`, :func:`dehghan` or :func:`algebraic`. For all but
      the first, claim only bounds, enclosures or marginals.
    * ``crisp``: one number for each unknown.
    * ``inverse``: the rows of A⁻¹.
    * ``vertices``: a mapping from a level to a list of points, in any order.
    * ``bounds``: a mapping from a level to a list of ``(low, high)``.
    * ``enclosures``: the same, for boxes that only claim to contain the bounds. No tolerance applies.
    * ``possibilities``: a list of ``(point, value)``.
    * ``marginals``: for each unknown a fuzzy number, a pair of formulas, its corners, or text. Each is proved
      on all of [0, 1].
    * ``rtol`` and ``atol``: a claim passes if it is within atol + rtol·abs(exact). Where the exact value is
      0, the size of its vector or matrix is used in its place (1 for a possibility).
    * ``printed``: decimal strings are judged at their own digits as rounded, truncated or wrong, and only
      wrong fails.

    A claimed float counts at its stored value. Levels and points are read as the system's own floats are.

    >>> from exactfls import solve
    >>> S = solve([[3, 5], [1, -2]], [(-2, -1, 1), (5, 7, 8)])
    >>> verify(S, crisp=[3.0, -2.0000000001]).ok
    True
    >>> verify(S, possibilities=[([3.1, -2], 0.15)])
    FAILED (1 wrong); condition number of A: 56/11
    worst: possibility[0] wrong: exact 0.85, claimed 0.14999999999999999
    """
    referee = Referee(S, Tolerance(rtol, atol, printed))
    if crisp is not None:
        referee.crisp(crisp)
    if inverse is not None:
        referee.inverse(inverse)
    if marginals is not None:
        referee.marginals(marginals)
    for level, claimed in _by_level(vertices, "vertices"):
        with progress("matching vertices"):
            referee.vertices(level, claimed)
    for level, claimed in _by_level(bounds, "bounds"):
        referee.bounds(level, claimed)
    for level, claimed in _by_level(enclosures, "enclosures"):
        referee.enclosures(level, claimed)
    for k, pair in enumerate(() if possibilities is None else items(possibilities, "possibilities")):
        parts = items(pair, f"possibilities[{k}]")
        if len(parts) != 2:
            raise InputError(f"possibilities[{k}]: give a pair of a point and its claimed possibility")
        referee.possibility(k, *parts)
    return referee.report()


def _by_level(claims: object, name: str) -> Iterator[tuple[object, object]]:
    if claims is not None and not isinstance(claims, Mapping):
        raise InputError(f"{name}: map each level to its list, as in {name}={{0: [...]}}")
    return iter((claims or {}).items())


class Referee:
    """Collects the findings on one answer."""

    def __init__(self, answer: Answer, tolerance: Tolerance) -> None:
        if not is_answer(answer):
            raise InputError(
                f"verify takes the result of solve, friedman, dehghan or algebraic, not {brief(answer)}"
            )
        if answer.system.parameters:
            raise InputError("a system with parameters has no numbers to compare; give them values with subs")
        self.answer, self.system, self._tolerance = answer, answer.system, tolerance
        self._findings: list[Finding] = []

    @property
    def solution(self) -> Solution:
        if not isinstance(self.answer, Solution):
            raise InputError(
                "this answer has only bounds and marginals; verify the rest against the solution set"
            )
        return self.answer

    def report(self) -> Report:
        if not self._findings:
            raise InputError(
                "nothing is claimed; give crisp, inverse, marginals, vertices, bounds, enclosures or "
                "possibilities"
            )
        return Report(self.system, self._findings, next(iter(self.answer.solvers), None))

    def fact(self, what: str, exact: Expr | str | bool, claimed: Expr | str | bool) -> None:
        self._findings.append(Finding(what, "ok" if exact == claimed else "wrong", exact, claimed))

    def number(self, what: str, exact: Expr, claimed: object, size: Expr) -> None:
        self._number(what, Bracketed.exactly(exact), claimed, Bracketed.exactly(size))

    def _number(self, what: str, truth: Bracketed[Expr], claimed: object, size: Bracketed[Expr]) -> None:
        if is_container(claimed):
            self._findings.append(Finding(what, "wrong shape", "a number", "a list"))
        else:
            claim = self._tolerance.read(claimed, what)
            self._findings.append(finding_from(judged(self._tolerance, what, truth, claim, size)))

    def _proved(self, *, for_all_bounds: bool) -> ProvedSolution | None:
        if not isinstance(self.answer, Solution):
            return None
        return self.answer.method.proved_if_dear(for_all_bounds=for_all_bounds)

    def _bracketed_bounds(self, level: Expr) -> list[BracketedRange] | None:
        return self.solution.cut(level).bracketed_bounds() if self._proved(for_all_bounds=True) else None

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

    def _vector(
        self, what: str, truths: Sequence[Bracketed[Expr]], claimed: object, size: Bracketed[Expr]
    ) -> None:
        for k, value in enumerate(self._entries(what, claimed, len(truths)) or ()):
            self._number(f"{what}[{k}]", truths[k], value, size)

    def _matrix(self, what: str, exact: Sequence[Sequence[Expr]], claimed: object) -> None:
        size = Bracketed.exactly(largest([value for row in exact for value in row]))
        for k, row in enumerate(self._entries(what, claimed, len(exact), flatten=False) or ()):
            self._vector(f"{what}[{k}]", list(map(Bracketed.exactly, exact[k])), row, size)

    def _level(self, given: object) -> Expr:
        level = read_level(given, frozenset(), self.system.floats)
        if level.is_Symbol:
            raise InputError(f"level: {level} is a symbol; claim values at a number from 0 to 1")
        return level

    def crisp(self, claimed: object) -> None:
        claimed = self.system.points.unfolded(claimed, "crisp")
        if proved := self._proved(for_all_bounds=False):
            truths = list(map(proved.crisp, range(self.system.shape[1])))
        else:
            truths = list(map(Bracketed.exactly, self.solution.crisp))
        self._vector("crisp", truths, claimed, largest_size(truths))

    def inverse(self, claimed: object) -> None:
        """Its rows belong to the unknowns, and its columns to the equations."""
        exact = self.solution.inverse.tolist()
        if column_labels(claimed):
            rows, count = items(claimed, "inverse"), len(exact)
            down = positions_of(row_labels(claimed), self.system.variables, len(rows), "inverse")
            across = positions_of(column_labels(claimed), self.system.origin.labels, count, "inverse")
            claimed = [[rows[i][j] for j in across] for i in down]
        self._matrix("inverse", exact, claimed)

    def marginals(self, claimed: object) -> None:
        """Printed decimals are judged against exact sides, and so is a claim that bounds leave in doubt."""
        if isinstance(claimed, str) or self.system.folding != NOT_FOLDED:
            claims = read_answer(claimed, self.system, self._tolerance.printed)
        else:
            entries = self._for_each_unknown("marginals", claimed)
            claims = [
                read_claimed(entry, f"marginals[{i}]", self._tolerance.printed)
                for i, entry in enumerate(entries)
            ]
        tolerance = self._tolerance
        with progress("proving the marginals"):
            proved = None if tolerance.printed else self._proved(for_all_bounds=True)
            truths = [] if proved else self.answer.spans()
            for i, claim in enumerate(claims):
                what = f"marginals[{i}]"
                if proved and (
                    found := bracketed_findings(what, proved, form_of_unknown(i), claim, tolerance)
                ):
                    self._findings += found
                else:
                    truth = self.solution.marginal(i).spans() if proved else truths[i]
                    self._findings += number_findings(what, truth, claim, tolerance)

    def bounds(self, given_level: object, claimed: object) -> None:
        level = self._level(given_level)
        what = f"bounds({brief(level)})"
        if ranges := self._bracketed_bounds(level):
            box = [[low, high] for low, high, _ in ranges]
        elif (exact := self.answer.ends_at(level)) is not None:
            box = [list(map(Bracketed.exactly, ends)) for ends in exact]
        else:
            self.fact(what, "empty", "not empty" if items(claimed, what) else "empty")
            return
        size = largest_size([end for ends in box for end in ends])
        for place, j, way, claim in self._ends(what, claimed):
            found = judged(self._tolerance, place, box[j][0 if way < 0 else 1], claim, size)
            self._findings.append(finding_from(found.mapped(partial(as_bound, way=way))))

    def _ends(self, what: str, box: object) -> Iterator[tuple[str, int, int, Claim]]:
        """Each end of a claimed box: its place, its unknown, and −1 for the lower end or 1 for the upper."""
        for j, row in enumerate(self._for_each_unknown(what, box)):
            for k, value in enumerate(self._entries(f"{what}[{j}]", interval_ends(row) or row, 2) or ()):
                place = f"{what}[{j}][{k}]"
                if is_container(value):
                    self._findings.append(Finding(place, "wrong shape", "a number", "a list"))
                else:
                    yield place, j, 1 if k else -1, self._tolerance.read(value, place)

    def enclosures(self, given_level: object, claimed: object) -> None:
        level = self._level(given_level)
        what = f"enclosures({brief(level)})"
        judge: EnclosureJudge | BracketJudge
        if ranges := self._bracketed_bounds(level):
            judge = BracketJudge(self.solution.cut(level), ranges)
        elif (proved := what_is_proved(self.answer, level)) is not None:
            judge = EnclosureJudge(self.answer, level, proved)
        else:
            self._findings.append(Finding(what, "ok", "empty", "any box"))
            return
        for place, j, way, claim in self._ends(what, claimed):
            self._findings.append(judge.finding(place, j, way, claim.value))

    def vertices(self, given_level: object, claimed: object) -> None:
        level = self._level(given_level)
        what, exact = f"vertices({brief(level)})", self.solution.cut(level).vertices()
        width = self.system.shape[1]
        rows = [self.system.points.unfolded(row, what) for row in self.system.points.rows(claimed, what)]
        require_within("work", 20 * width * exact.size, f"a comparison of {count_text(exact.size)}")
        points = [self._entries(f"{what}[{j}]", row, width) for j, row in enumerate(rows)]
        if None not in points:
            claims = [
                [self._tolerance.read(x, f"{what}[{j}]") for x in row or ()] for j, row in enumerate(points)
            ]
            self._findings += vertex_findings(self._tolerance, what, list(exact), claims)
        if not exact and not rows:
            self.fact(what, "empty", "empty")

    def possibility(self, index: int, x: object, claimed: object) -> None:
        what = f"possibility[{index}]"
        exact = self.solution.possibility(self.system.read_point(x, f"the point of {what}"))
        if sp.Tuple(exact).free_symbols:
            raise InputError(f"the point of {what} holds a symbol; give numbers")
        self.number(what, exact, claimed, S.One)
