"""What ``audit`` found, and the referee's paragraph that says it."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from sympy import Expr, S

from ...concepts import CONCEPTS
from ...concepts.substitution.products import PRODUCTS
from ...fuzzy.written import written_number
from ...notation import text
from ...scalars import INFINITIES, rounded, to_places
from ...system import FuzzyLinearSystem
from ...values import Style, Value, describe, numbered
from ...values.documents import Rows
from ...writing.algebraic import count_in_words
from ...writing.systems import written_equation
from ..claims.report import shown_number
from ..tolerance import Finding
from .substituting import Mismatch

_WIDTH = 66
_DECIMAL = re.compile(r"-?[0-9]+\.(?P<places>[0-9]{1,12})")
_NO_BREAK = "\N{NO-BREAK SPACE}"


class Details(NamedTuple):
    atol: Expr = S.Zero
    distances: tuple[Expr | None, ...] = ()
    #: Each unknown as it was printed, in text and in LaTeX. The second may be empty.
    printed: tuple[tuple[str, str], ...] = ()
    #: The products under which it was not decided whether the answer gives b.
    undecided: tuple[str, ...] = ()
    #: Those of an answer that is a table by level.
    levels: tuple[Expr, ...] = ()


class Audit(
    Value, kind="Audit", public="matches solves_by nearest distances findings is_fuzzy solves ok failures"
):
    """What :func:`audit` found. It prints as a referee's paragraph, and is true if :attr:`ok`."""

    #: The concepts that the answer equals, of ``"marginals"``, ``"friedman"`` and ``"dehghan"``. Failing
    #: those, it may be ``"algebraic"``, which is any answer that gives b, or ``"weak"``.
    matches: tuple[str, ...]
    #: The products under which substituting it gives b, of ``"exact"``, ``"corners"`` and ``"first-order"``.
    solves_by: tuple[str, ...]
    #: The concept that it matches, or else comes nearest to; ``None`` if there was none to compare it with.
    nearest: str | None
    #: Each printed number beside that concept's. A side of another form is judged as a whole. A number is
    #: ``wrong`` only if the answer is plainly a misprint; otherwise it ``differs``.
    findings: tuple[Finding, ...]
    #: For each unknown, whether the claim is a fuzzy number; ``None`` where that could not be decided.
    is_fuzzy: tuple[bool | None, ...]
    #: Whether substituting it gives b under the exact product; ``None`` if undecided, or if terms were moved.
    solves: bool | None

    def __init__(
        self,
        system: FuzzyLinearSystem,
        matches: tuple[str, ...],
        nearest: str | None,
        findings: tuple[Finding, ...],
        is_fuzzy: tuple[bool | None, ...],
        solves: bool | None,
        reads_spreads: bool,
        solves_by: tuple[str, ...],
        count: int | Expr | None = None,
        compared_with: tuple[str, ...] | None = None,
        mismatch: Iterable[Any] | None = None,
        has_true_corners: bool = False,
        ignores_dependence: bool = False,
        details: Iterable[Any] = (),
    ) -> None:
        """``compared_with`` is None for a match or a misprint."""
        self.system, self.matches, self.nearest, self.findings = system, matches, nearest, findings
        self.is_fuzzy, self.solves, self.reads_spreads = is_fuzzy, solves, reads_spreads
        self.solves_by, self.count, self.compared_with = solves_by, count, compared_with
        self.mismatch = Mismatch._make(mismatch) if mismatch else None
        self.has_true_corners, self.ignores_dependence = has_true_corners, ignores_dependence
        self.details = Details(*details)

    @property
    def distances(self) -> tuple[Expr | None, ...]:
        """Each unknown's Hausdorff distance to the nearest solution; ``None`` where it was not found."""
        return self.details.distances or (None,) * len(self.is_fuzzy)

    def definition(self) -> tuple[object, ...]:
        verdicts = self.matches, self.nearest, self.findings, self.is_fuzzy, self.solves, self.reads_spreads
        mismatch = tuple(self.mismatch) if self.mismatch else None
        remarks = self.count, self.compared_with, mismatch, self.has_true_corners, self.ignores_dependence
        return self.system, *verdicts, self.solves_by, *remarks, tuple(self.details)

    def __eq__(self, other: object) -> bool:
        """By the verdicts. An older pickle has no details."""
        return (
            self.definition()[:-1] == other.definition()[:-1] if isinstance(other, Audit) else NotImplemented
        )

    def __hash__(self) -> int:
        return hash((self.system, self.matches, self.findings))

    @property
    def ok(self) -> bool:
        """Whether it matches a concept. Every answer that gives b under some product does."""
        return bool(self.matches)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def failures(self) -> tuple[Finding, ...]:
        """The findings that fail, in the order of the answer."""
        return tuple(finding for finding in self.findings if not finding.ok)


def _listed(words: Sequence[str], joint: str = "and") -> str:
    return f" {joint} ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def _titles(report: Audit, names: Iterable[str], joint: str = "and") -> str:
    """An algebraic solution that was searched for is one under the corners product."""

    def title(name: str) -> str:
        was_searched = CONCEPTS[name].is_by_substitution and not report.solves_by and report.system.fuzzy_rows
        return CONCEPTS[name].title + (" under the corners product" if was_searched else "")

    return _listed(list(map(title, names)), joint)


def _on_the_concept(report: Audit) -> str:
    """What the answer is; or what it is a misprint of; or only what it was compared with."""
    verdicts = {finding.verdict for finding in report.findings}
    if report.ok:
        digits = "exactly" if verdicts == {"exact"} else "to its printed digits"
        if "truncated" in verdicts:
            digits += ", some of them cut off rather than rounded"
        if report.details.atol and not verdicts <= {"exact", "rounded", "truncated"}:
            digits = f"within {shown_number(report.details.atol, 6)}"
        if report.details.levels:
            digits += f", at each of its {len(report.details.levels)} levels"
        return f"The answer equals {_titles(report, report.matches)}, {digits}."
    if report.ignores_dependence:
        return (
            "The answer is not the solution of this system. It is what one gets by letting all entries vary "
            "on their own. That is the cause: each quantity must take one value wherever it stands."
        )
    verb = "is not proved to equal any" if "undecided" in verdicts else "equals no"
    if report.compared_with is None and report.nearest:
        nearest = _titles(report, [report.nearest])
        return (
            f"The answer {verb} known solution. It is nearest to {nearest}, "
            "and differs from it as listed below."
        )
    if report.has_true_corners:
        return (
            "The answer has the supports and the cores of the marginals of the solution set, to its printed "
            "digits. It is not equal to them, because their sides are not straight."
        )
    if not report.compared_with:
        return "No known solution of this system was at hand to compare the answer with."
    return f"The answer {verb} known solution. It was compared with {_titles(report, report.compared_with)}."


def _on_being_fuzzy(report: Audit) -> Iterator[str]:
    pairs = list(zip(report.system.variables, report.is_fuzzy))
    refuted = [x.name for x, is_fuzzy in pairs if is_fuzzy is False]
    undecided = [x.name for x, is_fuzzy in pairs if is_fuzzy is None]
    if refuted:
        yield _listed(refuted) + (
            " are not fuzzy numbers." if len(refuted) > 1 else " is not a fuzzy number."
        )
    if undecided and not report.details.levels:
        yield f"For {_listed(undecided)}, it is undecided whether the sides are those of a fuzzy number."
    if not refuted and not undecided:
        yield "Every component is a fuzzy number."


def _on_substitution(report: Audit) -> Iterator[str]:
    """Under which product it gives b."""
    system, products = report.system, report.solves_by
    outcome = "makes both sides equal" if system.has_moved_terms else "gives b"
    refuted = [name for name in PRODUCTS if name not in report.details.undecided]
    under = (
        "any of the three products"
        if len(refuted) == len(PRODUCTS)
        else f"the {_listed(refuted, 'or')} product"
    )
    under = f", under {under}" if system.fuzzy_rows else ""
    if report.details.atol and products and any(report.distances):
        outcome += " within the tolerance"
    if len(products) == len(PRODUCTS):
        yield f"Substituting it in fuzzy arithmetic {outcome}, under each of the three products."
    elif products:
        noun = "products" if len(products) > 1 else "product"
        exception = ", though not under the exact one" if report.solves is False else ""
        yield f"Substituting it {outcome} under the {_listed(products)} {noun}{exception}."
    elif report.solves is False and system.has_inequalities:
        yield f"It is not a nonnegative vector that gives b in fuzzy arithmetic{under}."
    elif report.solves is False:
        yield f"Substituting it in fuzzy arithmetic does not give b{under}."
    elif system.quantities:
        yield "It is not substituted, because fuzzy arithmetic cannot keep a quantity at one value."
    elif system.written:
        yield "Substituting it in fuzzy arithmetic was not found to make both sides equal."
    else:
        yield "Substituting it in fuzzy arithmetic could not be judged."


def _on_other_solutions(report: Audit) -> Iterator[str]:
    """They were sought under the corners product. With crisp coefficients, all three are the same."""
    under = " under the corners product" if report.system.fuzzy_rows else ""
    if report.count == 1:
        kind = "nonnegative algebraic" if report.system.has_inequalities else "algebraic"
        yield f"The system has no other {kind} solution{under}."
    elif report.count is not None:
        yield f"It is one of {count_in_words(report.count)}".replace(" ", _NO_BREAK) + f"{under}."


def mismatch_lines(mismatch: Mismatch, system: FuzzyLinearSystem, style: Style) -> list[str]:
    product = f", under the {mismatch.product} product" if system.fuzzy_rows else ""
    left, right = (written_number(number, style) for number in (mismatch.left, mismatch.right))
    indent = style.pick("  ", r"\quad ")
    return [
        style(f"As printed, it fails {numbered([mismatch.equation])}{product}:"),
        indent + written_equation(system, mismatch.equation, style),
        indent + style("gives ") + left + style(" in place of ") + right,
    ]


def misprint_rows(report: Audit) -> Rows:
    rows: Rows = [["where", "printed", "right", "exactly"]]
    for found in report.failures:
        is_number = all(isinstance(value, Expr) and value.is_number for value in (found.exact, found.claimed))
        claimed = found.as_printed or shown_number(found.claimed, 15)
        right = _to_the_places_of(claimed, found.exact) if is_number else found.verdict
        rows.append([found.what, claimed, right, found.exact])
    return rows


def _to_the_places_of(claimed: str, exact: Expr) -> str:
    """The true value as the paper should have printed it."""
    if exact in INFINITIES:
        return text(exact)
    decimal = _DECIMAL.fullmatch(claimed)
    places = len(decimal["places"]) if decimal else 4
    return f"{to_places(exact, places):f}"


def verdict_of(report: Audit) -> str:
    sentences = [_on_the_concept(report), *_on_being_fuzzy(report)]
    if report.reads_spreads:
        sentences.insert(0, "Its triples are read as (peak, left spread, right spread).")
    if all(report.is_fuzzy):
        sentences += [*_on_substitution(report), *_on_other_solutions(report)]
    return " ".join(sentences)


def distance_rows(report: Audit) -> Rows:
    pairs = zip(report.system.variables, report.distances)
    return [
        [x, "not found" if gap is None else rounded(gap, 3) if gap.is_finite else gap] for x, gap in pairs
    ]


def distance_title(report: Audit) -> str:
    at_levels = ", at these levels" if report.details.levels else ""
    return f"Hausdorff distance to {_titles(report, [report.nearest or 'algebraic'])}{at_levels}"


@describe.register
def _paragraph(report: Audit, style: Style) -> str:
    wrapped = textwrap.wrap(verdict_of(report), _WIDTH, break_on_hyphens=False)
    lines = [style(line.replace(_NO_BREAK, " ")) for line in wrapped]
    if report.mismatch:
        lines += mismatch_lines(report.mismatch, report.system, style)
    elif report.compared_with is None and report.failures:
        lines.append(style.table(misprint_rows(report)))
    if report.details.atol and report.nearest:
        lines += [style(distance_title(report) + ":"), style.table(distance_rows(report))]
    return style.lines("", lines) if style.typeset else "\n".join(lines)
