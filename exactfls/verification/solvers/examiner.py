"""``verify_solver``: anyone's solver on the reference cases."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple, cast

from sympy import Expr, S

from ...concepts import CONCEPTS, Concept
from ...errors import FLSError, InputError
from ...fuzzy import Cornered, FuzzyNumber
from ...machinery.kinds import pickled_as
from ...machinery.progress import progress
from ...notation import text
from ...python_input import ScalarLike
from ...scalars import brief
from ...system import FuzzyLinearSystem
from ...values import TEXT, Style, Value, describe
from ...values.documents import Rows, Section, rendered
from ..tolerance import Tolerance
from .cases import generate_cases
from .families import CRISP_FAMILIES
from .own_cases import OWN, Case, CaseLike, own_cases
from .shrinking import shrunk, traits_of
from .trial import VERDICTS, Outcome, TriedSolver, as_floats, try_solver

_NO_FUZZY_MATRIX = "fuzzy coefficients, which Dehghan's method is for; add the family nonnegative"


def verify_solver(
    function: TriedSolver,
    *,
    seed: int = 0,
    count: int = 40,
    families: str | Iterable[str] | None = None,
    cases: Iterable[CaseLike] | None = None,
    concept: str = "marginals",
    rtol: ScalarLike = 1e-9,
    atol: ScalarLike = 0,
    strict: bool = False,
) -> SolverReport:
    """Call ``function(A, b)`` on the reference cases that floats can express, and verify what it returns.

    A is a list of rows. Each row of b has three corners, or all have four if one is a trapezoid. If a
    coefficient is fuzzy, each entry of A has corners too. The function returns a dict with any of the claims
    of :func:`verify`. ``concept`` is what it means to compute: ``"marginals"``, ``"friedman"``,
    ``"dehghan"``, ``"weak"``, or ``"algebraic"`` where there is only one.

    ``cases`` are your own systems, their texts, or pairs of A and b. They are rounded to floats. With them,
    reference cases are tried only if you name ``families``.

    An error that rounding explains is counted apart, and fails only with ``strict=True``. An exception, an
    empty dict, a NaN or a wrong shape fails that case.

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
    trial = _Trial(function, CONCEPTS[concept], Tolerance(rtol, atol, printed=False))
    own = [] if cases is None else own_cases(cases, trial.concept)
    generated = generate_cases(seed, count if cases is None or families is not None else 0, families)
    reference = (Case(case.name, case.family, case.system) for case in generated)
    results, failures, blind, has_fuzzy_matrix = [], [], [], False
    with progress("trying the solver", len(own) or (count if isinstance(count, int) else 0)) as task:
        for case in chain(own, reference):
            task.done += 1
            # Solvers for this family were never promised an A of corners.
            if case.family != "fuzzy_coefficients" and (
                outcome := trial.outcome(case.system, is_given=case.family == OWN)
            ):
                results.append(CaseResult(case.name, case.family, outcome.verdict, outcome.detail))
                has_fuzzy_matrix |= bool(case.system.fuzzy_rows)
                if outcome.verdict == "failed" or (strict and outcome.verdict == "rounding"):
                    failures.append(_Failure(case, outcome))
                elif not outcome.can_fail and not (strict and trial.tolerance.slack(S.Zero, S.One) < 1):
                    blind.append(case.name)
    untried = _NO_FUZZY_MATRIX if concept == "dehghan" and not has_fuzzy_matrix else ""
    if not results:
        raise InputError(
            f"none of these cases can be written in floats for the concept {concept}; "
            + (untried or "choose other families")
        )
    smallest = trial.smallest(failures) if failures else None
    system, fault = (smallest.case.system, smallest.outcome.detail) if smallest else (None, "")
    return SolverReport(results, strict, system, fault, tuple(blind), untried)


class _Failure(NamedTuple):
    case: Case
    outcome: Outcome


@dataclass
class _Trial:
    function: TriedSolver
    concept: Concept
    tolerance: Tolerance

    def outcome(self, system: FuzzyLinearSystem, *, is_given: bool = False) -> Outcome | None:
        """None if the system is no fair test: floats cannot hold it, or it has no one answer."""
        floats = as_floats(system)
        if floats is None:
            return None
        try:
            answer = self.concept.answer(system)
            solvers = answer.solvers
        except FLSError:
            return None
        is_regular = all(system.shape == (solver.rank, solver.rank) for solver in solvers)
        if not is_regular and not is_given:
            return None
        return try_solver(self.function, floats, answer, self.tolerance)

    def smallest(self, failures: Iterable[_Failure]) -> _Failure:
        """Shrink the plainest failure. One that timed out is left, as each try would wait as long.

        A solver may be meant for one kind of system alone. So a smaller one must be of that kind too.
        """
        case, first = min(
            failures, key=lambda one: (one.outcome.timed_out, one.outcome.verdict, one.case.system.shape)
        )
        if first.timed_out or case.system.shape[0] != case.system.shape[1]:
            return _Failure(case, first)
        kind = set() if case.family in CRISP_FAMILIES else traits_of(case.system)

        def fails_alike(system: FuzzyLinearSystem) -> bool:
            outcome = self.outcome(system) if not kind or kind <= traits_of(system) else None
            if outcome is None or outcome.timed_out or (kind and outcome.has_crashed != first.has_crashed):
                return False
            return outcome.verdict == first.verdict

        with progress("shrinking a failing system"):
            system = shrunk(case.system, fails_alike)
        return _Failure(case._replace(system=system), self.outcome(system) or first)


@pickled_as("CaseResult", tuple)
class CaseResult(NamedTuple):
    name: str
    family: str
    verdict: str
    detail: str


class SolverReport(Value, kind="SolverReport", public="cases smallest inconclusive ok"):
    """What :func:`verify_solver` found. It prints a line for each family, and is true if :attr:`ok`."""

    #: For each case: its name, its family, ``"passed"``, ``"rounding"`` or ``"failed"``, and what was wrong.
    cases: tuple[CaseResult, ...]
    #: A failing system that no further step makes smaller in size or digits; ``None`` if nothing failed.
    smallest: FuzzyLinearSystem | None
    #: The names of the cases that show nothing, because rounding could excuse an answer of zeros.
    inconclusive: tuple[str, ...]

    def __init__(
        self,
        cases: Iterable[Sequence[str]],
        strict: bool,
        smallest: FuzzyLinearSystem | None,
        fault: str,
        inconclusive: tuple[str, ...] = (),
        untried: str = "",
    ) -> None:
        self.cases = tuple(map(CaseResult._make, cases))
        self.strict, self.smallest, self.fault = strict, smallest, fault
        self.inconclusive, self.untried = inconclusive, untried

    def definition(self) -> tuple[object, ...]:
        return (
            tuple(map(tuple, self.cases)),
            self.strict,
            self.smallest,
            self.fault,
            self.inconclusive,
            self.untried,
        )

    @property
    def ok(self) -> bool:
        """Whether no case failed, and some case could have."""
        return self.smallest is None and len(self.inconclusive) < len(self.cases)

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
    verdict = "OK" if report.ok else "FAILED" if report.smallest is not None else "INCONCLUSIVE"
    sections = [Section(f"{verdict} ({tally})", rows)]
    if report.inconclusive:
        count, names = len(report.inconclusive), ", ".join(TEXT.few(report.inconclusive, str))
        title = f"Inconclusive: {count}, as rounding could excuse an answer of zeros"
        sections.append(Section(title, [[names]]))
    if report.untried:
        sections.append(Section(f"Not tried: {report.untried}"))
    if report.smallest is not None:
        sections.append(Section("The smallest failing system", [[_as_code(report.smallest)], [report.fault]]))
    return rendered(sections, style)


def _as_code(system: FuzzyLinearSystem) -> str:
    def listed(values: Iterable[Expr]) -> str:
        return ", ".join(text(value) if value.is_Integer else repr(text(value)) for value in values)

    def entry(value: Expr | FuzzyNumber) -> str:
        return f"({listed(value.corners)})" if isinstance(value, Cornered) else listed([cast(Expr, value)])

    A = ", ".join(f"[{', '.join(map(entry, row))}]" for row in system.A.tolist())
    return f"FuzzyLinearSystem([{A}], [{', '.join(map(entry, system.b))}])"
