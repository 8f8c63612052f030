"""``audit``: which concept of solution a printed answer is, and whether it is right."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..concepts import CONCEPTS, Embedding
from ..errors import FLSError, InputError, LimitError, UndecidableError, in_our_words
from ..fuzzy import Parametric, from_corners, read_fuzzy
from ..notation import Style, Value, describe, text
from ..scalars import INFINITIES, alpha, approximate, as_expr, compare, sign
from ..sides import at_level, by_level, value_at
from ..solution import Solution
from ..solving import as_system
from ..system import FuzzyLinearSystem
from ..writing.documents import Rows
from .answers import read_answer
from .claimed_numbers import ClaimedNumber, read_claimed
from .formula_proofs import number_findings
from .matching import largest
from .report import shown_number
from .tolerance import Finding, Tolerance

_TITLES = {
    "marginals": "the marginals of the solution set",
    "friedman": "the Friedman embedding",
    "dehghan": "that of Dehghan's method",
}
_PRINTED = Tolerance(0, 0, printed=True)


@in_our_words
def audit(system: Any, answer: Any) -> "Audit":
    """Hold a paper's printed answer against each concept of solution, at its printed digits.

    ``system`` is a system or its text. ``answer`` is text in any dialect, one unknown to a line, or a list
    with a fuzzy number, a pair of formulas or text for each unknown. It need not be a valid fuzzy number.

    >>> report = audit("x1 - x2 = (r, 2 - r); x1 + 3x2 = (4 + r, 7 - 2r)",
    ...                "x1 = (1.38 + 0.63r, 2.88 - 0.88r); x2 = (0.88 + 0.13r, 1.38 - 0.38r)")
    >>> report.matches, report.is_fuzzy, report.solves
    (('friedman',), (True, True), True)
    """
    system = system.system if isinstance(system, (Solution, Embedding)) else as_system(system)
    if system.parameters:
        raise InputError("a system with parameters has no numbers to compare; give them values with subs")
    claims, truths, reasons = read_answer(_with_digits(answer), system), {}, []
    for name, concept in CONCEPTS.items():
        try:
            truths[name] = concept.answer(system).spans()
        except FLSError as error:
            reasons.append(f"{name}: {error}")
    if not truths:
        raise InputError("no concept of solution applies to this system. " + ". ".join(reasons))
    readings = [claims]
    if all(claim.as_spreads for claim in claims):
        readings.append([claim._replace(sides=claim.as_spreads or claim.sides) for claim in claims])
    findings = [
        {name: _findings(system, truth, reading) for name, truth in truths.items()} for reading in readings
    ]
    ranked = sorted(
        (
            not all(finding.ok for finding in found),
            _distance(truths[name], readings[k]),
            k,
            list(CONCEPTS).index(name),
            name,
        )
        for k, by_concept in enumerate(findings)
        for name, found in by_concept.items()
    )
    *_, k, _, nearest = ranked[0]
    matches = tuple(name for name, found in findings[k].items() if all(finding.ok for finding in found))
    numbers = list(map(_as_fuzzy_number, readings[k]))
    is_fuzzy = tuple(None if number is None else bool(number) for number in numbers)
    solves = _solves(
        system, numbers, readings[k], truths[nearest] if matches else None, "friedman" in matches
    )
    return Audit(system, matches, nearest, tuple(findings[k][nearest]), is_fuzzy, solves, k > 0)


def _with_digits(answer: Any) -> Any:
    """A float in a list means the digits that Python prints for it."""
    if type(answer) in (list, tuple):
        return [_with_digits(part) for part in answer]
    has_floats = isinstance(answer, sp.Expr) and answer.has(sp.Float)
    if has_floats:
        return sp.sstr(answer, full_prec=False)
    return float.__repr__(answer) if isinstance(answer, float) else answer


def _findings(
    system: FuzzyLinearSystem, truth: Sequence[Any], claims: Sequence[ClaimedNumber]
) -> list[Finding]:
    parts = zip(system.variables, truth, claims)
    return [found for x, sides, claim in parts for found in number_findings(x.name, sides, claim, _PRINTED)]


def _distance(truth: Sequence[Any], claims: Sequence[ClaimedNumber]) -> Fraction:
    """Only to pick the nearest concept. Each gap counts less than 1, so that one misprint cannot decide."""
    total = Fraction()
    for sides, claim in zip(truth, claims):
        for spans, formula in zip(sides, claim.formulas):
            for level in (sp.Rational(1, 16), S.Half, S.One):
                exact = next(
                    (value_at(span[2], level) for span in spans if compare(level, span[1]) <= 0), None
                )
                if exact is None or (value := value_at(formula, level)) is None:
                    total += 1
                elif gap := abs(approximate(value - exact)):
                    total += gap / (abs(approximate(value)) + abs(approximate(exact)))
    return total


def _as_fuzzy_number(claim: ClaimedNumber) -> Any:
    """The number, False if it is none, or None if undecided. Rounding may make its sides cross a little."""
    lower, upper = claim.formulas
    room = at_level(claim.rounding(claim.sides[1] - claim.sides[0]), S.One)
    overlap = value_at(lower - upper, S.One)
    try:
        is_slight = overlap is not None and sign(overlap) > 0 >= compare(overlap, room)
        return Parametric(lower, upper + overlap if is_slight else upper, level=alpha)
    except InputError:
        return False
    except (UndecidableError, LimitError):
        return None


def _solves(
    system: FuzzyLinearSystem,
    numbers: list[Any],
    claims: Sequence[ClaimedNumber],
    exact: Any,
    is_embedding: bool,
) -> bool | None:
    """If the claim is a known answer, rounded, that is substituted; otherwise its digits leave some room."""
    if system.has_moved_terms or not all(numbers):
        return False if any(number is False for number in numbers) else None
    if is_embedding:
        return True
    try:
        rooms = [S.Zero if exact else _room(claim) for claim in claims]
        if exact:
            formulas = ([by_level([span[1:] for span in spans]) for spans in sides] for sides in exact)
            numbers = [Parametric(*sides, level=alpha, assume_monotone=True) for sides in formulas]
        for i, number in enumerate(system.b):
            row = {j: read_fuzzy(entry, "A") for j, entry in system.coefficients(i).items()}
            total = sum((entry * numbers[j] for j, entry in row.items()), from_corners([S.Zero] * 4))
            tolerance = Tolerance(
                0,
                as_expr(approximate(sum((largest(a.support) * rooms[j] for j, a in row.items()), S.Zero))),
                False,
            )
            verdicts = {
                found.verdict
                for found in number_findings("", number.spans(), read_claimed(total, "", False), tolerance)
            }
            if verdicts != {"ok"}:
                return None if verdicts <= {"ok", "undecided"} else False
    except InputError:
        return False
    except (UndecidableError, LimitError):
        return None
    return True


def _room(claim: ClaimedNumber) -> Expr:
    ends = (value_at(claim.rounding(side), level) for side in claim.sides for level in (S.Zero, S.One))
    return largest([end for end in ends if end is not None])


class Audit(Value, kind="Audit", public="matches nearest findings is_fuzzy solves ok failures"):
    """What :func:`audit` found. It prints as a referee's paragraph, and is true if :attr:`ok`."""

    #: The concepts that the answer equals, of ``"marginals"``, ``"friedman"`` and ``"dehghan"``.
    matches: tuple[str, ...]
    #: The concept that it matches, or else comes nearest to.
    nearest: str
    #: Each printed number beside that concept's. A side of another form is judged as a whole.
    findings: tuple[Finding, ...]
    #: For each unknown, whether the claim is a fuzzy number; ``None`` where that could not be decided.
    is_fuzzy: tuple[bool | None, ...]
    #: Whether substituting it in fuzzy arithmetic gives b; ``None`` if undecided, or if terms were moved.
    solves: bool | None
    system: FuzzyLinearSystem
    reads_spreads: bool
    _FIELDS = ("system", "matches", "nearest", "findings", "is_fuzzy", "solves", "reads_spreads")

    def __init__(self, *fields: Any) -> None:
        for name, value in zip(self._FIELDS, fields):
            setattr(self, name, value)

    def definition(self) -> tuple[Any, ...]:
        return tuple(getattr(self, name) for name in self._FIELDS)

    @property
    def ok(self) -> bool:
        """Whether it matches a concept."""
        return bool(self.matches)

    def __bool__(self) -> bool:
        return self.ok

    @property
    def failures(self) -> tuple[Finding, ...]:
        """The findings that fail, in the order of the answer."""
        return tuple(finding for finding in self.findings if not finding.ok)


def _listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))


def _sentences(report: Audit) -> Iterator[str]:
    verdicts = {finding.verdict for finding in report.findings}
    if report.reads_spreads:
        yield "Its triples are read as (peak, left spread, right spread)."
    if report.ok:
        digits = "exactly" if verdicts == {"exact"} else "to its printed digits"
        cut = ", some of them cut off rather than rounded" * ("truncated" in verdicts)
        yield f"The answer equals {_listed([_TITLES[name] for name in report.matches])}, {digits}{cut}."
    else:
        verb = "is not proved to equal any" if "undecided" in verdicts else "equals no"
        yield f"The answer {verb} known solution."
        yield f"It is nearest to {_TITLES[report.nearest]}, and differs from it as listed below."
    names = {
        truth: [x.name for x, found in zip(report.system.variables, report.is_fuzzy) if found is truth]
        for truth in (False, None)
    }
    if names[False]:
        yield _listed(names[False]) + (
            " are no fuzzy numbers." if names[False][1:] else " is no fuzzy number."
        )
    if names[None]:
        yield f"For {_listed(names[None])}, it is undecided whether the sides are those of a fuzzy number."
    if all(report.is_fuzzy):
        yield "Every component is a fuzzy number."
        outcome = {True: "gives b", False: "does not give b", None: "could not be judged"}[report.solves]
        yield f"Substituting it in fuzzy arithmetic {outcome}."


@describe.register
def _paragraph(report: Audit, style: Style) -> str:
    lines = textwrap.wrap(" ".join(_sentences(report)), 66)
    rows: Rows = [["where", "printed", "right", "exactly"]]
    for found in report.failures:
        is_number = all(isinstance(value, Expr) and value.is_number for value in (found.exact, found.claimed))
        claimed = found.as_printed or shown_number(found.claimed, 15)
        right = _to_the_places_of(claimed, found.exact) if is_number else found.verdict
        rows.append([found.what, claimed, right, found.exact])
    table = [style.table(rows)] * (len(rows) > 1)
    return style.lines("", [*map(style, lines), *table]) if style.typeset else "\n".join([*lines, *table])


def _to_the_places_of(claimed: str, exact: Expr) -> str:
    """The true value as the paper should have printed it."""
    if exact in INFINITIES:
        return text(exact)
    places = len(claimed.partition(".")[2]) if re.fullmatch(r"-?[0-9]+\.[0-9]{1,12}", claimed) else 4
    scaled = approximate(exact, 200) * 10**places
    return f"{Decimal(int(scaled + Fraction(1 if scaled > 0 else -1, 2))).scaleb(-places):f}"
