"""The findings of one verification, worst first."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import partial

import sympy as sp
from sympy import Expr, S

from ...linalg import Matrix, Solver, solver_for
from ...machinery.keeping import cached_property
from ...notation import EXACT, Numerals, paper_text, text
from ...scalars import absolute, as_expr, greatest, rounded, shortened, tidy, with_decimals
from ...system import FuzzyLinearSystem
from ...values import TEXT, Style, Value, describe
from ...values.documents import Section, rendered
from ..tolerance import TOO_WIDE, Finding
from .deferred import DeferredFinding, bracket_of, position_of_claim
from .severity import worst_first

_ROWS = 10
_LARGEST_TO_INVERT_UNASKED = 100


class Report(Value, kind="Report", public="findings failures ok condition_number"):
    """What :func:`verify` found. It is true if nothing failed, and ``print`` shows its table."""

    def __init__(
        self,
        system: FuzzyLinearSystem,
        findings: Iterable[Finding],
        solver: Solver | None = None,
        remark: str = "",
    ) -> None:
        self.system, self._solver, self._found = system, solver, tuple(findings)
        self.remark = remark

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        """Every comparison, worst first."""
        return worst_first(self._found)

    @cached_property
    def failures(self) -> tuple[Finding, ...]:
        """The findings that fail, worst first."""
        return worst_first(finding for finding in self._found if not finding.ok)

    @cached_property
    def _shown(self) -> tuple[Finding, ...]:
        return worst_first(self._found, _ROWS)

    @property
    def ok(self) -> bool:
        """Whether every claim holds."""
        return all(finding.ok for finding in self._found)

    def __bool__(self) -> bool:
        return self.ok

    @cached_property
    def condition_number(self) -> Expr:
        """‖A‖·‖A⁻¹‖ in the maximum norm, exactly; infinite if A has no inverse."""
        matrix = self.system.central.matrix
        solver = self._solver or solver_for(matrix)
        if matrix.shape != (solver.rank, solver.rank):
            return S.Infinity
        if solver.scaled_inverse:
            sums = (Fraction(sum(map(abs, row.values())), scale) for row, scale in solver.scaled_inverse)
            return maximum_norm(matrix) * as_expr(max(sums))
        return tidy(maximum_norm(matrix) * maximum_norm(solver.inverse))

    @property
    def is_deferred(self) -> bool:
        """Whether proved bounds stood in for the exact answer."""
        return any(isinstance(finding, DeferredFinding) for finding in self._found)

    def _conditioning(self) -> str:
        if self.is_deferred or min(self.system.shape) > _LARGEST_TO_INVERT_UNASKED:
            return "for the condition number of so large an A, ask for report.condition_number"
        number = self.condition_number
        if number is S.Infinity:
            return "A has no inverse"
        exact = text(number)
        name = "A" if self.system.has_crisp_matrix else "the crisp parts of A"
        return f"condition number of {name}: " + (exact if len(exact) < 12 else f"about {rounded(number, 3)}")

    def _headline(self) -> str:
        counts = Counter(dict.fromkeys((finding.verdict for finding in self._shown), 0))
        counts.update(finding.verdict for finding in sorted(self._found, key=lambda finding: finding.ok))
        tally = ", ".join(f"{count} {verdict}" for verdict, count in counts.items())
        return f"{'OK' if self.ok else 'FAILED'} ({tally}); {self._conditioning()}"

    def definition(self) -> tuple[object, ...]:
        return (
            (self.system, self.findings, None, self.remark) if self.remark else (self.system, self.findings)
        )

    @property
    def worst(self) -> str:
        finding = self._shown[0]
        exact, claimed, *_ = _numbers_of(finding)
        remark = f" ({finding.remark})" if finding.remark else ""
        return f"{finding.what} {finding.verdict}: exact {exact}, claimed {claimed}{remark}"

    @property
    def advice(self) -> str:
        """For bounds that fail only by being too wide."""
        of_bounds = [one for one in self._found if not one.ok and one.what.startswith("bounds")]
        is_only_wide = bool(of_bounds) and all(finding.remark == TOO_WIDE for finding in of_bounds)
        return "if the box only claims to contain the bounds, give it as enclosures=" if is_only_wide else ""

    def __repr__(self) -> str:
        # pytest cuts the middle out of anything past 240 characters.
        if self.ok:
            widest = self._shown[0].remark
            return shortened(self._headline() + (f"\nat worst {widest}" if widest else ""), 235)
        brief_advice = "; try enclosures=" if self.advice else ""
        remark = f"\n{self.remark}" if self.remark else brief_advice
        return shortened(f"{self._headline()}\nworst: {self.worst}", 235 - len(remark)) + remark

    def sections(self, numerals: Numerals = EXACT) -> list[Section]:
        """The worst findings, and then what helps to mend them. ``numerals`` is for the two values."""
        rows = [["what", "verdict", "exact", "claimed", "abs. error", "rel. error", "ulps"]]
        for finding in self._shown:
            rows.append(
                [
                    finding.what,
                    finding.verdict,
                    *_numbers_of(finding, numerals),
                    *filter(None, [finding.remark]),
                ]
            )
        sections = [Section(self._headline(), rows)]
        if len(self._found) > _ROWS:
            sections.append(Section(f"... and {len(self._found) - _ROWS} more, none of them worse"))
        if witnessed := next((finding for finding in (*self._shown, *self._found) if finding.witness), None):
            named = ", ".join(TEXT.few(witnessed.witness, lambda pair: f"{pair[0]} = {TEXT(pair[1])}"))
            sections.append(Section(f"The solution lies outside {witnessed.what} at", [[named]]))
        if self.remark:
            sections.append(Section(f"But {self.remark}."))
        if self.advice:
            sections.append(Section(f"The bounds are only too wide; {self.advice}"))
        return sections


@describe.register
def _report(report: Report, style: Style) -> str:
    return rendered(report.sections(style.numerals), style)


def maximum_norm(matrix: Matrix) -> Expr:
    return greatest(sp.Add(*(absolute(as_expr(value)) for value in row.values())) for row in matrix.rows)


def _numbers_of(finding: Finding, numerals: Numerals = EXACT) -> list[str]:
    """As the table shows them: the two values, and the three errors."""

    def look(one: Finding) -> list[str]:
        errors = (shown_number(x, 3) for x in (one.absolute_error, one.relative_error, one.ulps))
        show = partial(paper_text, numerals=numerals) if numerals.rounds_all else shown_number
        return [*(shown_number(x) if x is None else show(x) for x in (one.exact, one.claimed)), *errors]

    return look(bracket_of(finding).representative(lambda one: (position_of_claim(one), look(one))))


def shown_number(value: object, digits: int = 17) -> str:
    if isinstance(value, sp.Tuple):
        return f"({', '.join(TEXT.few(value, lambda part: shown_number(part, 6)))})"
    if not isinstance(value, Expr) or value is S.NaN:
        return "-" if value is None else str(value)
    if value.free_symbols:
        return shortened(TEXT(with_decimals(value, 6) if len(TEXT(value)) > 40 else value), 60)
    exact, decimal = text(value), rounded(value, digits)
    is_decimal = value.is_Rational and 10**digits % value.q == 0
    return exact if digits > 3 and len(exact) <= 16 and not is_decimal else decimal
