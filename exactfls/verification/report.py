"""The findings of one verification, worst first."""

from collections import Counter
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..display import Document, Section, Value, first_few
from ..exact.intervals import approximate
from ..exact.language import as_expr
from ..exact.printing import shortened, text
from ..exact.rounding import rounded
from ..exact.signs import absolute, greatest
from ..exact.tidying import tidy
from ..linalg.matrix import Matrix
from ..linalg.rational import RationalSolver
from ..linalg.solver import Solver
from ..system import FuzzyLinearSystem
from .judging import Finding

_ROWS = 10
_LARGEST_AT_A_GLANCE = 100


class Report(Value):
    """What :func:`verify` found. It is true if nothing failed, and ``print`` shows its table."""

    #: Every comparison, worst first.
    findings: tuple[Finding, ...]
    _system: FuzzyLinearSystem
    _solver: Solver
    _conditioning: str

    def __init__(self, system: FuzzyLinearSystem, solver: Solver, findings: Iterable[Finding]) -> None:
        self._set(_system=system, _solver=solver, findings=tuple(sorted(findings, key=_severity)))
        self._set(_conditioning=self._describe_conditioning())

    @property
    def failures(self) -> tuple[Finding, ...]:
        """The findings that fail, worst first."""
        return tuple(finding for finding in self.findings if not finding.ok)

    @property
    def ok(self) -> bool:
        """Whether every claim holds."""
        return not self.failures

    def __bool__(self) -> bool:
        return self.ok

    @cached_property
    def condition_number(self) -> Expr:
        """‖A‖·‖A⁻¹‖ in the maximum norm, exactly; infinite if A has no inverse."""
        matrix, solver = self._system._matrix, self._solver
        if matrix.shape != (solver.rank, solver.rank):
            return S.Infinity
        if isinstance(solver, RationalSolver):
            sums = (Fraction(sum(map(abs, row.values())), scale) for row, scale in solver.scaled_inverse)
            return _norm(matrix) * as_expr(max(sums))
        return tidy(_norm(matrix) * _norm(solver.inverse))

    def _describe_conditioning(self) -> str:
        if min(self._system.shape) > _LARGEST_AT_A_GLANCE:
            return "for the condition number of so large an A, ask for report.condition_number"
        number = self.condition_number
        if number is S.Infinity:
            return "A has no inverse"
        exact = text(number)
        return "condition number of A: " + (exact if len(exact) < 12 else f"about {rounded(number, 3)}")

    def _headline(self) -> str:
        counts = Counter(finding.verdict for finding in self.findings)
        tally = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
        return f"{'OK' if self.ok else 'FAILED'} ({tally}); {self._conditioning}"

    def _key(self) -> Hashable:
        return self._system, self.findings

    def __repr__(self) -> str:
        # pytest cuts the middle out of anything past 240 characters.
        worst = self.findings[0]
        detail = (
            f"{worst.what} {worst.verdict}: exact {_number(worst.exact)}, claimed {_number(worst.claimed)}"
        )
        return shortened(self._headline() if self.ok else f"{self._headline()}\nworst: {detail}", 235)

    def _document(self) -> Document:
        rows = [["what", "verdict", "exact", "claimed", "abs. error", "rel. error", "ulps"]]
        for finding in self.findings[:_ROWS]:
            errors = (finding.absolute_error, finding.relative_error, finding.ulps)
            values = [
                _number(finding.exact),
                _number(finding.claimed),
                *(_number(error, 3) for error in errors),
            ]
            rows.append([finding.what, finding.verdict, *values])
        more = [Section(f"... and {len(self.findings) - _ROWS} more, none of them worse")]
        return Document([Section(self._headline(), rows), *more * (len(self.findings) > _ROWS)])

    def __str__(self) -> str:
        return repr(self._document())

    def _latex(self, printer: Any = None) -> str:
        return self._document()._latex()


def _norm(matrix: Matrix) -> Expr:
    return greatest(sp.Add(*(absolute(as_expr(value)) for value in row.values())) for row in matrix.rows)


def _severity(finding: Finding) -> tuple[bool, bool, bool, Fraction]:
    error = finding.relative_error
    measured = error is not None and error is not S.Infinity
    return (
        finding.ok,
        measured,
        finding.verdict != "truncated",
        -approximate(error, 200) if measured else Fraction(),
    )


def _number(value: Any, digits: int = 17) -> str:
    if isinstance(value, sp.Tuple):
        return f"({', '.join(first_few(value, lambda part: _number(part, 6)))})"
    if not isinstance(value, Expr) or value is S.NaN:
        return "-" if value is None else str(value)
    exact, decimal = text(value), rounded(value, digits)
    is_decimal = value.is_Rational and 10**digits % value.q == 0
    return exact if digits > 3 and len(exact) <= 16 and not is_decimal else decimal
