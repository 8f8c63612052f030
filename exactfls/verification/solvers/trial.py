"""One call of someone's solver on one system: passed, wrong within rounding, or failed."""

import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import chain
from operator import mul
from typing import Any, Literal, NamedTuple

import sympy as sp
from sympy import Expr, S

from ...concepts import Answer
from ...errors import FLSError
from ...geometry import Vertices
from ...linalg import row_times
from ...python_input import ScalarLike, is_container, items, read_scalar
from ...scalars import as_expr, as_fraction, brief, shortened
from ...solution import Solution
from ...system import FuzzyLinearSystem
from ..claims.matching import largest
from ..claims.referee import verify
from ..claims.report import norm
from ..tolerance import Tolerance, special_value

_CLAIMS = ("crisp", "inverse", "marginals", "vertices", "bounds", "enclosures", "possibilities")
_ROUNDING = sp.Rational(8, 2**52)  # For each unknown: a few units in the last place of binary64.
_MOST_TO_MATCH = 64


class SolverTimeoutError(Exception):
    """The solver was ended before it answered."""


#: Someone's solver. It takes A and b as lists of floats, and returns the keywords of ``verify``.
TriedSolver = Callable[[list[list[float]], list[list[float]]], Mapping[str, object]]
Verdict = Literal["passed", "rounding", "failed"]
VERDICTS: tuple[Verdict, ...] = ("passed", "rounding", "failed")


class Outcome(NamedTuple):
    verdict: Verdict
    detail: str = ""
    timed_out: bool = False


class FloatSystem(NamedTuple):
    A: list[list[float]]
    #: Rows of three corners, or of four if one is a trapezoid.
    b: list[list[float]]


def as_floats(system: FuzzyLinearSystem) -> FloatSystem | None:
    """None unless A is crisp, b has straight sides, and every number is exact in binary64."""
    corners = [number.trapezoid for number in system.b if number.trapezoid]
    if system.fuzzy_rows or len(corners) < len(system.b):
        return None
    are_triangles = all(b == c for _, b, c, _ in corners)
    sides = [(a, b, d) if are_triangles else (a, b, c, d) for a, b, c, d in corners]
    A = [[as_fraction(as_expr(row.get(j, 0))) for j in range(system.shape[1])] for row in system.matrix.rows]
    right = [list(map(as_fraction, side)) for side in sides]
    if any(float(value) != value for row in (*A, *right) for value in row):
        return None
    return FloatSystem([list(map(float, row)) for row in A], [list(map(float, row)) for row in right])


def try_solver(
    function: TriedSolver, floats: FloatSystem, answer: Answer, rtol: ScalarLike, atol: ScalarLike
) -> Outcome:
    """The outcome of its worst claim. An exception or a malformed result fails."""
    try:
        claims = function(floats.A, floats.b)
    except (Exception, SystemExit) as error:
        detail = shortened(f"{type(error).__name__}: {error}", 200)
        return Outcome("failed", detail, timed_out=isinstance(error, SolverTimeoutError))
    if not isinstance(claims, Mapping) or not claims or not set(claims) <= set(_CLAIMS):
        return Outcome("failed", f"expected a dict with any of {', '.join(_CLAIMS)}, not {brief(claims)}")
    try:
        outcomes = [_judge(answer, key, claim, rtol, atol) for key, claim in _one_by_one(claims)]
    except FLSError as error:
        return Outcome("failed", shortened(str(error), 200))
    nothing = Outcome("failed", "nothing is claimed")
    return max(outcomes, key=lambda outcome: VERDICTS.index(outcome.verdict), default=nothing)


def _one_by_one(claims: Mapping[str, object]) -> Iterator[tuple[str, object]]:
    for key, claim in claims.items():
        if key in ("vertices", "bounds", "enclosures") and isinstance(claim, Mapping):
            yield from ((key, {level: part}) for level, part in claim.items())
        elif key == "possibilities":
            yield from ((key, [pair]) for pair in items(claim, key))
        else:
            yield key, claim


def _judge(answer: Answer, key: str, claim: Any, rtol: ScalarLike, atol: ScalarLike) -> Outcome:
    """A claim that is off is tried again, with the room that rounding explains."""
    detail = _fault(answer, key, claim, rtol, atol)
    if not detail:
        return Outcome("passed")
    if key == "possibilities":
        (pair,) = claim
        is_explained = _is_near_by_rounding(answer.system, *items(pair, key))
    else:
        room = read_scalar(atol, "atol") + _explained_error(answer, key)
        is_explained = not _fault(answer, key, claim, rtol, room)
    return Outcome("rounding" if is_explained else "failed", detail)


def _fault(answer: Answer, key: str, claim: Any, rtol: ScalarLike, atol: ScalarLike) -> str:
    """What is worst in one claim, or nothing."""
    if key == "vertices" and isinstance(answer, Solution) and isinstance(claim, Mapping):
        ((level, points),) = claim.items()
        if (exact := answer.cut(level).vertices()).size > _MOST_TO_MATCH:
            rows = [answer.system.points.unfolded(x, key) for x in answer.system.points.rows(points, key)]
            return _fault_among_many(exact, rows, Tolerance(rtol, atol, printed=False))
    report = verify(answer, **{key: claim}, rtol=rtol, atol=atol)
    return "" if report.ok else report.worst


def _explained_error(answer: Answer, key: str) -> Expr:
    """n·ε·cond(A)·‖A⁻¹‖ for the inverse, and that times ‖b‖ for what is computed from it."""
    system = answer.system
    inverse = max(norm(solver.inverse) for solver in answer.solvers)
    reach = S.One if key == "inverse" else largest([end for number in system.b for end in number.support])
    return system.shape[1] * _ROUNDING * norm(system.matrix) * inverse**2 * reach


def _is_near_by_rounding(system: FuzzyLinearSystem, x: object, claimed: object) -> bool:
    """Whether rounding A·x could give this possibility. Beside a vertical side, it could give 0 or 1."""
    if is_container(claimed) or special_value(claimed) is not None:
        return False
    place, highest, lowest = system.read_point(x), [], []
    for row, number in zip(system.matrix.rows, system.b):
        size = sum((abs(as_expr(a) * place[j]) for j, a in row.items()), largest(number.support))
        ends = [row_times(row, place) + way * len(place) * _ROUNDING * size for way in (-1, 1)]
        highest.append(number.possibility_within(*ends))
        lowest += number.membership(ends)
    value = read_scalar(claimed, "the possibility", "binary")
    return bool(min(lowest) - _ROUNDING <= value <= min(highest) + _ROUNDING)


def _fault_among_many(exact: Vertices, claimed: list[object], tolerance: Tolerance) -> str:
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
    mix = [pow(7, k + 1, 101) / 101 / len(true[0]) for k in range(len(true[0]))]
    room = float(tolerance.slack(S.Zero, as_expr(Fraction(max(map(abs, chain(*true)))))))
    columns = ([*zip(*points), [sum(map(mul, mix, x)) for x in points]] for points in (true, given))
    gaps = (abs(a - b) for one, other in zip(*columns) for a, b in zip(sorted(one), sorted(other)))
    return "" if (gap := max(gaps)) <= room else f"a vertex is off by at least {gap:.3g}"
