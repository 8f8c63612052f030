"""``verify_solver``: anyone's solver on the reference cases."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, cast

from sympy import Expr

from ...concepts import CONCEPTS, Concept
from ...errors import FLSError, InputError
from ...fuzzy import Cornered
from ...machinery.kinds import pickled_as
from ...machinery.progress import progress
from ...notation import text
from ...python_input import ScalarLike
from ...scalars import brief
from ...system import FuzzyLinearSystem
from ...values import Style, Value, describe
from ...writing.documents import Rows, Section, rendered
from ..tolerance import Tolerance
from .cases import generate_cases
from .shrinking import shrunk
from .trial import VERDICTS, Outcome, TriedSolver, as_floats, try_solver


def verify_solver(
    function: TriedSolver,
    *,
    seed: int = 0,
    count: int = 40,
    families: str | Iterable[str] | None = None,
    concept: str = "marginals",
    rtol: ScalarLike = 1e-9,
    atol: ScalarLike = 0,
    strict: bool = False,
) -> SolverReport:
    """Call ``function(A, b)`` on the reference cases that floats can express, and verify what it returns.

    A is a list of rows. Each row of b has three corners, or all have four if one is a trapezoid. The function
    returns a dict with any of the claims of :func:`verify`. ``concept`` is what it means to compute:
    ``"marginals"``, ``"friedman"``, ``"dehghan"``, ``"weak"``, or ``"algebraic"`` where there is only one.

    An error that the condition number explains is counted apart, and fails only with ``strict=True``. An
    exception, an empty dict, a NaN or a wrong shape fails that case.

    ``seed``, ``count`` and ``families`` are as for :func:`reference_cases`, and ``rtol`` and ``atol`` as for
    :func:`verify`.

    >>> def diagonal_only(A, b):
    ...     return {"crisp": [side[1] / A[i][i] for i, side in enumerate(b)]}
    >>> report = verify_solver(diagonal_only, count=4, families=["small_integers"])
    >>> report.ok, report.smallest.shape
    (False, (2, 2))
    """
    if not callable(function):
        raise InputError(f"verify_solver takes a function of A and b, not {brief(function)}")
    if concept not in tuple(CONCEPTS):
        raise InputError(f"concept: choose from {', '.join(CONCEPTS)}, not {brief(concept)}")
    Tolerance(rtol, atol, printed=False)  # A bad one is the caller's slip, and no fault of the solver's.
    trial = _Trial(function, CONCEPTS[concept], rtol, atol)
    results, failures = [], []
    with progress("trying the solver", count if isinstance(count, int) else 0) as task:
        for case in generate_cases(seed, count, families):
            task.done += 1
            if outcome := trial.outcome(case.system):
                results.append(CaseResult(case.name, case.family, outcome.verdict, outcome.detail))
                if outcome.verdict == "failed" or (strict and outcome.verdict == "rounding"):
                    failures.append(_Failure(case.system, outcome))
    if not results:
        raise InputError(
            f"none of these cases can be written in floats for the concept {concept}; choose other families"
        )
    if not failures:
        return SolverReport(results, strict, smallest=None, fault="")
    smallest = trial.smallest(failures)
    return SolverReport(results, strict, smallest.system, smallest.outcome.detail)


class _Failure(NamedTuple):
    system: FuzzyLinearSystem
    outcome: Outcome


@dataclass
class _Trial:
    function: TriedSolver
    concept: Concept
    rtol: ScalarLike
    atol: ScalarLike

    def outcome(self, system: FuzzyLinearSystem) -> Outcome | None:
        """None if the system is no fair test: floats cannot hold it, or it has no one answer."""
        floats = as_floats(system)
        if floats is None:
            return None
        try:
            answer = self.concept.answer(system)
            solvers = answer.solvers
        except FLSError:
            return None
        if any(system.shape != (solver.rank, solver.rank) for solver in solvers):
            return None
        return try_solver(self.function, floats, answer, self.rtol, self.atol)

    def smallest(self, failures: Iterable[_Failure]) -> _Failure:
        """Shrink the plainest failure. One that timed out is left, as each try would wait as long."""
        first = min(failures, key=lambda one: (one.outcome.timed_out, one.outcome.verdict, one.system.shape))
        if first.outcome.timed_out:
            return first

        def fails_alike(system: FuzzyLinearSystem) -> bool:
            outcome = self.outcome(system)
            return outcome is not None and outcome.verdict == first.outcome.verdict and not outcome.timed_out

        with progress("shrinking a failing system"):
            system = shrunk(first.system, fails_alike)
        return _Failure(system, self.outcome(system) or first.outcome)


@pickled_as("CaseResult", tuple)
class CaseResult(NamedTuple):
    name: str
    family: str
    verdict: str
    detail: str


class SolverReport(Value, kind="SolverReport", public="cases smallest ok"):
    """What :func:`verify_solver` found. It prints a line for each family, and is true if :attr:`ok`."""

    #: For each case: its name, its family, ``"passed"``, ``"rounding"`` or ``"failed"``, and what was wrong.
    cases: tuple[CaseResult, ...]
    #: A failing system that no further step makes smaller in size or digits; ``None`` if nothing failed.
    smallest: FuzzyLinearSystem | None

    def __init__(
        self, cases: Iterable[Sequence[str]], strict: bool, smallest: FuzzyLinearSystem | None, fault: str
    ) -> None:
        self.cases = tuple(map(CaseResult._make, cases))
        self.strict, self.smallest, self.fault = strict, smallest, fault

    def definition(self) -> tuple[object, ...]:
        return tuple(map(tuple, self.cases)), self.strict, self.smallest, self.fault

    @property
    def ok(self) -> bool:
        """Whether no case failed."""
        return self.smallest is None

    def __bool__(self) -> bool:
        return self.ok


@describe.register
def _report(report: SolverReport, style: Style) -> str:
    counts = Counter((case.family, case.verdict) for case in report.cases)
    totals = Counter(case.verdict for case in report.cases)
    rows: Rows = [["family", *VERDICTS]]
    for family in dict.fromkeys(case.family for case in report.cases):
        rows.append([family, *(counts[family, verdict] for verdict in VERDICTS)])
    rounding = "within rounding but strict" if report.strict else "within rounding"
    tally = f"{totals['passed']} passed, {totals['rounding']} {rounding}, {totals['failed']} failed"
    sections = [Section(f"{'OK' if report.ok else 'FAILED'} ({tally})", rows)]
    if report.smallest is not None:
        sections.append(Section("The smallest failing system", [[_as_code(report.smallest)], [report.fault]]))
    return rendered(sections, style)


def _as_code(system: FuzzyLinearSystem) -> str:
    def listed(values: Iterable[Expr]) -> str:
        return ", ".join(text(value) if value.is_Integer else repr(text(value)) for value in values)

    A = ", ".join(f"[{listed(row)}]" for row in system.A.tolist())
    b = ", ".join(f"({listed(cast(Cornered, number).corners)})" for number in system.b)
    return f"FuzzyLinearSystem([{A}], [{b}])"
