"""One call of someone's solver on one system: passed, wrong within rounding, or failed."""

import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from operator import mul
from typing import Any, Literal, NamedTuple, cast

from sympy import Expr, S

from ...concepts import Answer
from ...errors import FLSError
from ...geometry import Vertices
from ...linalg import row_times
from ...python_input import is_container, items, read_level, read_scalar
from ...scalars import as_expr, as_fraction, brief, nearest_double, shortened
from ...solution import Solution
from ...system import FuzzyLinearSystem, as_number
from ..claims.level_tables import is_level_table, read_level_table
from ..claims.matching import largest
from ..claims.referee import Referee
from ..claims.verifying import put_claims
from ..tolerance import Tolerance, special_value
from .rounding import ROUNDING, SkeelBound

_CLAIMS = ("crisp", "inverse", "marginals", "vertices", "bounds", "enclosures", "possibilities")
_MOST_TO_MATCH = 64


class SolverTimeoutError(Exception):
    """The solver was ended before it answered."""


#: Rows of floats. If a coefficient is fuzzy, each entry is a list of corners.
FloatMatrix = list[list[Any]]
#: Someone's solver. It takes A and b as lists of floats, and returns the keywords of ``verify``.
TriedSolver = Callable[[FloatMatrix, list[list[float]]], Mapping[str, object]]
Verdict = Literal["passed", "rounding", "failed"]
VERDICTS: tuple[Verdict, ...] = ("passed", "rounding", "failed")


class Outcome(NamedTuple):
    verdict: Verdict
    detail: str = ""
    timed_out: bool = False
    #: False if rounding could excuse an answer of zeros in place of each claim.
    can_fail: bool = True
    #: Whether there was no answer to judge.
    has_crashed: bool = False


class FloatSystem(NamedTuple):
    A: FloatMatrix
    #: Rows of three corners, or of four if one is a trapezoid.
    b: list[list[float]]


def as_floats(system: FuzzyLinearSystem, *, may_round: bool = False) -> FloatSystem | None:
    """None unless all sides are straight, and every number is exact in binary64."""
    count, width = system.shape
    entries = [
        as_number(row.get(j, 0)) for row in map(system.coefficients, range(count)) for j in range(width)
    ]
    corners = [number.trapezoid for number in (*system.b, *(entries if system.fuzzy_rows else ()))]
    if system.has_inequalities or not all(corners):
        return None
    places = (0, 1, 3) if all(b == c for _, b, c, _ in filter(None, corners)) else (0, 1, 2, 3)
    exact = [[four[k] for k in places] for four in filter(None, corners)]
    if not system.fuzzy_rows:
        exact += [[number.crisp] for number in entries]
    floats = [[float(nearest_double(value)) for value in values] for values in exact]
    if not may_round and any(
        Fraction(x) != as_fraction(value) for both in zip(floats, exact) for x, value in zip(*both)
    ):
        return None
    flat = floats[count:] if system.fuzzy_rows else [value for (value,) in floats[count:]]
    return FloatSystem([flat[i * width : (i + 1) * width] for i in range(count)], floats[:count])


def try_solver(function: TriedSolver, floats: FloatSystem, answer: Answer, tolerance: Tolerance) -> Outcome:
    """The outcome of its worst claim. An exception or a malformed result fails."""
    try:
        claims = function(floats.A, floats.b)
    except (Exception, SystemExit) as error:
        detail = shortened(f"{type(error).__name__}: {error}", 200)
        return Outcome("failed", detail, timed_out=isinstance(error, SolverTimeoutError), has_crashed=True)
    if not isinstance(claims, Mapping) or not claims or not set(claims) <= set(_CLAIMS):
        return Outcome("failed", f"expected a dict with any of {', '.join(_CLAIMS)}, not {brief(claims)}")
    judge = _Judge(answer, tolerance)
    try:
        outcomes = [judge.outcome(key, claim) for key, claim in _one_by_one(claims, answer.system)]
    except FLSError as error:
        return Outcome("failed", shortened(str(error), 200))
    if not outcomes:
        return Outcome("failed", "nothing is claimed")
    worst = max(outcomes, key=lambda outcome: VERDICTS.index(outcome.verdict))
    return worst._replace(can_fail=any(outcome.can_fail for outcome in outcomes))


def _one_by_one(claims: Mapping[str, object], system: FuzzyLinearSystem) -> Iterator[tuple[str, object]]:
    for key, claim in claims.items():
        if key == "bounds" and is_level_table(claim):
            claim = read_level_table(claim, system).boxes
        if key in ("vertices", "bounds", "enclosures") and isinstance(claim, Mapping):
            yield from ((key, {level: part}) for level, part in claim.items())
        elif key == "possibilities":
            yield from ((key, [pair]) for pair in items(claim, key))
        else:
            yield key, claim


class _Judge:
    def __init__(self, answer: Answer, tolerance: Tolerance) -> None:
        self._answer, self._tolerance, self._allowance = answer, tolerance, SkeelBound(answer)

    def outcome(self, key: str, claim: Any) -> Outcome:
        """A claim that is off is tried again, with the room that rounding explains."""
        detail = self._fault(key, claim, None)
        if key == "possibilities":
            x, claimed = items(claim[0], key)
            low, high = _possibilities_by_rounding(self._answer.system, x)
            is_number = not is_container(claimed) and special_value(claimed) is None
            is_explained = is_number and bool(low <= read_scalar(claimed, key, "binary") <= high)
            can_fail = bool(low > 0 or high < 1)
        else:
            is_explained = not detail or not self._fault(key, claim, self._allowance)
            can_fail = not is_explained or self._can_fail(key, claim)
        verdict: Verdict = "passed" if not detail else "rounding" if is_explained else "failed"
        return Outcome(verdict, detail, can_fail=can_fail)

    def _fault(self, key: str, claim: Any, allowance: SkeelBound | None) -> str:
        """What is worst in one claim, or nothing."""
        answer, referee = self._answer, Referee(self._answer, self._tolerance, allowance)
        if key == "vertices" and isinstance(answer, Solution) and isinstance(claim, Mapping):
            ((level, points),) = claim.items()
            if (exact := answer.cut(level).vertices()).size > _MOST_TO_MATCH:
                rows = [answer.system.points.unfolded(x, key) for x in answer.system.points.rows(points, key)]
                return _fault_among_many(exact, rows, referee.tolerance_of)
        put_claims(referee, {key: claim})
        report = referee.report()
        return "" if report.ok else report.worst

    def _can_fail(self, key: str, claim: Any) -> bool:
        """Whether some number of this claim is larger than all that is allowed for it."""
        answer, allowance = self._answer, self._allowance
        if key == "enclosures":
            return True
        if key == "inverse":
            rows = enumerate(cast(Solution, answer).inverse.tolist())
            pairs = [(abs(x), allowance.of_inverse(i, j)) for i, row in rows for j, x in enumerate(row)]
        else:
            level = next(iter(claim)) if key in ("bounds", "vertices") else 1 if key == "crisp" else 0
            ends = answer.ends_at(read_level(level, frozenset(), "binary"))
            if ends is None:
                return True
            sizes = [
                largest(pair) or largest(widest) for pair, widest in zip(ends, answer.ends_at(S.Zero) or ())
            ]
            pairs = [(size, allowance.of_unknown(j)) for j, size in enumerate(sizes)]
        rooms = [(size, room + self._tolerance.slack(S.Zero, size)) for size, room in pairs]
        if not any(size for size, _ in rooms):  # Zeros are the right answer, so ones must fail.
            return any(room < 1 for _, room in rooms)
        return any(room < size for size, room in rooms)


def _possibilities_by_rounding(system: FuzzyLinearSystem, x: object) -> tuple[Expr, Expr]:
    """The least and the greatest that rounding A·x could give. Beside a vertical side, they are 0 and 1."""
    place, highest, lowest, unit = system.read_point(x), [], [], as_expr(ROUNDING)
    if system.fuzzy_rows:
        exact = Solution(system).possibility(place)
        return exact, exact
    for row, number in zip(system.matrix.rows, system.b):
        size = sum((abs(as_expr(a) * place[j]) for j, a in row.items()), largest(number.support))
        ends = [row_times(row, place) + way * len(place) * unit * size for way in (-1, 1)]
        highest.append(number.possibility_within(*ends))
        lowest += number.membership(ends)
    return min(lowest) - unit, min(highest) + unit


def _fault_among_many(
    exact: Vertices, claimed: list[object], tolerance_of: Callable[[int], Tolerance]
) -> str:
    """Pairing thousands is slow. If they pair up, each coordinate and a mix of them agree once sorted."""
    if len(claimed) != exact.size:
        return f"{len(claimed)} vertices, where there are {exact.size}"
    true = [[x.p / x.q for x in vertex.args] for vertex in exact]
    try:
        given = [[float(x) for x in items(vertex, "a vertex")] for vertex in claimed]
    except (TypeError, ValueError):
        return "a vertex is no list of numbers"
    if any(len(vertex) != len(true[0]) or not math.isfinite(sum(vertex)) for vertex in given):
        return "a vertex has the wrong length, or is not a number"
    sizes = [max(map(abs, column)) for column in zip(*true)]
    rooms = [
        float(tolerance_of(j).slack(S.Zero, as_expr(Fraction(size or max(sizes)))))
        for j, size in enumerate(sizes)
    ]
    mix = [pow(7, j + 1, 101) / 101 / (size or max(sizes)) for j, size in enumerate(sizes)]
    columns = ([*zip(*points), [sum(map(mul, mix, x)) for x in points]] for points in (true, given))
    for one, other, room in zip(*columns, [*rooms, sum(map(mul, mix, rooms))]):
        if (gap := max(abs(a - b) for a, b in zip(sorted(one), sorted(other)))) > room:
            return f"a vertex is off by at least {gap:.3g}"
    return ""
