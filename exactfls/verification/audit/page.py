"""An audit as a LaTeX file that a referee can attach to a report. It needs only amsmath."""

from collections.abc import Iterator, Sequence

from ...fuzzy.written import written_number
from ...notation import escaped
from ...values import WHOLE_LATEX
from ...writing.systems import written_equation
from .report import Audit, distance_rows, distance_title, mismatch_lines, misprint_rows, verdict_of

_ROWS_TO_A_TABLE = 20
_PREAMBLE = (
    r"\documentclass{article}",
    r"\usepackage{amsmath}",
    r"\addtolength{\textwidth}{3cm}\addtolength{\hoffset}{-1.5cm}",
    r"\setlength{\parindent}{0pt}\setlength{\parskip}{4pt}\renewcommand{\arraystretch}{1.5}\raggedright",
    r"\begin{document}",
    r"\section*{Audit of a printed answer}",
)


def audit_page(report: Audit) -> str:
    """The system, the answer with its own digits, the verdict, and then the numbers behind it."""
    system = report.system.as_written
    equations = [written_equation(system, i, WHOLE_LATEX) for i in range(system.shape[0])]
    equations += [
        rf"\text{{where }} {WHOLE_LATEX(symbol)} = {written_number(number, WHOLE_LATEX)}"
        for symbol, number in system.quantities.items()
    ]
    parts = [*_PREAMBLE, _heading("The system"), *map(_formula, equations), _heading("The printed answer")]
    for x, (plain, typeset) in zip(system.variables, report.details.printed):
        name = WHOLE_LATEX(x)
        parts.append(_formula(f"{name} = {typeset}") if typeset else rf"\quad ${name}$: {escaped(plain)}")
    parts += [_heading("Verdict"), escaped(verdict_of(report).replace("\N{NO-BREAK SPACE}", " "))]
    if report.mismatch:
        parts += [f"${line}$" for line in mismatch_lines(report.mismatch, report.system, WHOLE_LATEX)]
    elif report.compared_with is None and report.failures:
        parts += [_heading("The numbers that differ"), *_tables(misprint_rows(report))]
    if report.nearest and any(report.distances):
        parts += [
            _heading(distance_title(report)),
            *_tables([["unknown", "distance"], *distance_rows(report)]),
        ]
    return "\n\n".join([*parts, r"\end{document}"])


def _heading(title: str) -> str:
    return rf"\subsection*{{{escaped(title)}}}"


def _formula(typeset: str) -> str:
    """In a line of text, a long one can break."""
    return rf"\hangindent=3em \quad $\displaystyle {typeset}$"


def _tables(rows: Sequence[Sequence[object]]) -> Iterator[str]:
    """With a rule below each row. A long table is split, so that it may break across pages."""
    header, *lines = (" & ".join(f"${WHOLE_LATEX(cell)}$" for cell in row) + r" \\ \hline" for row in rows)
    for first in range(0, len(lines), _ROWS_TO_A_TABLE):
        opening = rf"\begin{{tabular}}{{{'l' * len(rows[0])}}} \hline"
        yield "\n".join(
            [opening, header + r"\hline", *lines[first : first + _ROWS_TO_A_TABLE], r"\end{tabular}"]
        )
