"""``verify``: each kind of claim goes to the referee."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any, TypeAlias

from ...concepts import CONCEPTS, Answer
from ...errors import FLSError, InputError, in_our_words
from ...fuzzy import FuzzyLike, FuzzySet
from ...machinery.budget import limit, limits
from ...machinery.progress import progress
from ...programs.optimum import Optimum, optimize
from ...python_input import ArrayLike, PointLike, ScalarLike, items
from ...system import FuzzyLinearProgram
from ..tolerance import Tolerance
from .level_tables import TableLike, is_level_table, read_level_table
from .optimum_claims import OptimumReferee
from .referee import Referee
from .report import Report

ClaimedRows: TypeAlias = Iterable[Iterable[ScalarLike]] | ArrayLike
_MOST_UNKNOWNS_TO_EXPLAIN = 30
_WORK_TO_EXPLAIN = 1_000_000


@in_our_words
def verify(
    S: Answer | Optimum,
    *,
    crisp: PointLike | None = None,
    inverse: ClaimedRows | None = None,
    vertices: Mapping[Any, ClaimedRows] | None = None,
    bounds: Mapping[Any, ClaimedRows] | TableLike | None = None,
    enclosures: Mapping[Any, ClaimedRows] | TableLike | None = None,
    possibilities: Iterable[tuple[PointLike, ScalarLike]] | None = None,
    marginals: Iterable[FuzzyLike | FuzzySet] | str | None = None,
    value: Any = None,
    point: Any = None,
    level: ScalarLike | None = None,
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
    * ``bounds``: a mapping from a level to a list of ``(low, high)``; or a table of bounds by level, as a
      :class:`Table`, a frame, or the path of a file.
    * ``enclosures``: the same, for boxes that only claim to contain the bounds. No tolerance applies.
    * ``possibilities``: a list of ``(point, value)``.
    * ``marginals``: for each unknown a fuzzy number, a pair of formulas, its corners, or text. Each is proved
      on all of [0, 1].
    * ``value`` and ``point``: for the result of :func:`optimize`, the favourable end or both ends, and any
      optimal point. They hold at ``level``, which a crisp program does not need, or are mappings from levels.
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
    tolerance = Tolerance(rtol, atol, printed)
    claims: dict[str, Any] = {
        "crisp": crisp,
        "inverse": inverse,
        "marginals": marginals,
        "vertices": vertices,
    }
    claims |= {"bounds": bounds, "enclosures": enclosures, "possibilities": possibilities}
    if isinstance(S, (Optimum, FuzzyLinearProgram)):
        if any(claim is not None for claim in claims.values()):
            raise InputError("a program takes value and point; for its constraints, verify P.feasible")
        judge = OptimumReferee(optimize(S), tolerance)
        judge.claims(level, value, point)
        return judge.report()
    if any(claim is not None for claim in (value, point, level)):
        raise InputError("value, point and level go with the result of optimize; use bounds or possibilities")
    referee = Referee(S, tolerance)
    put_claims(referee, claims)
    return explained_report(referee)


def put_claims(referee: Referee, claims: Mapping[str, Any]) -> None:
    """``claims`` has keywords of :func:`verify`."""
    for key, judge in (
        ("crisp", referee.crisp),
        ("inverse", referee.inverse),
        ("marginals", referee.marginals),
    ):
        if claims.get(key) is not None:
            judge(claims[key])
    for level, claimed in _by_level(claims.get("vertices"), "vertices"):
        with progress("matching vertices"):
            referee.vertices(level, claimed)
    for key, judge_box in (("bounds", referee.bounds), ("enclosures", referee.enclosures)):
        boxes = claims.get(key)
        if is_level_table(boxes):
            table = read_level_table(boxes, referee.system)
            boxes, judge_box = table.boxes, referee.enclosures if table.are_enclosures else judge_box
        for level, claimed in _by_level(boxes, key):
            judge_box(level, claimed)
    pairs = claims.get("possibilities")
    for k, pair in enumerate(() if pairs is None else items(pairs, "possibilities")):
        parts = items(pair, f"possibilities[{k}]")
        if len(parts) != 2:
            raise InputError(f"possibilities[{k}]: give a pair of a point and its claimed possibility")
        referee.possibility(k, *parts)


def _by_level(claims: object, name: str) -> Iterator[tuple[object, object]]:
    if claims is not None and not isinstance(claims, Mapping):
        raise InputError(f"{name}: map each level to its list, as in {name}={{0: [...]}}")
    return iter((claims or {}).items())


def explained_report(referee: Referee) -> Report:
    """Ends that are wrong for one concept may be right for another."""
    report = referee.report()
    if report.ok or report.is_deferred or referee.system.shape[1] > _MOST_UNKNOWNS_TO_EXPLAIN:
        return report
    if not any(one.what.startswith(("bounds", "enclosures", "marginals")) for one in report.failures):
        return report
    for name in ("friedman", "weak", "dehghan", "marginals"):
        with suppress(FLSError), limits(work=min(limit("work"), _WORK_TO_EXPLAIN)):
            other = referee.for_answer(CONCEPTS[name].answer(referee.system))
            if type(other.answer) is type(referee.answer):
                continue
            for put in referee.claims_on_ends:
                put(other)
            if other.report().ok:
                return referee.report(f"these ends equal {CONCEPTS[name].title}")
    return report
