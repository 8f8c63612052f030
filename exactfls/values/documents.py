"""Titled sections, as text, as one LaTeX formula, or as a LaTeX file. The LaTeX needs only amsmath."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from ..notation import escaped
from .style import WHOLE_LATEX, Style

#: How something looks in each style.
Look = Callable[[Style], str]
#: A cell is a SymPy object, a value of ours, a tuple of them, words, or a look.
Rows = list[list[object]]
_ROWS_TO_A_BLOCK = 12


@dataclass(frozen=True)
class Section:
    title: str
    rows: Sequence[Sequence[object]] = ()


def phrase(plain: str, typeset: str) -> Look:
    return lambda style: style.pick(plain, typeset)


def in_a_row(*cells: object) -> Look:
    """Several things with nothing between them."""
    return lambda style: "".join(map(style, cells))


def rendered(sections: Iterable[Section], style: Style) -> str:
    lines = []
    for section in sections:
        table = replace(style, short=False).table(section.rows)
        if style.typeset:
            lines.append(rf"&\textbf{{{escaped(section.title)}}}")
            if section.rows:
                lines.append(rf"&\quad {table}")
        else:
            lines += [section.title, *("  " + line for line in table.splitlines())]
    return style.pick("\n".join(lines), "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}")


def latex_page(sections: Iterable[Section]) -> str:
    """Long tables are split, so that they may break across pages."""
    lines = [r"\documentclass{article}", r"\usepackage{amsmath}", r"\begin{document}"]
    for section in sections:
        lines += ["", rf"\medskip\noindent\textbf{{{escaped(section.title)}}}\par\nopagebreak", ""]
        for first in range(0, len(section.rows), _ROWS_TO_A_BLOCK):
            lines += [f"${WHOLE_LATEX.table(section.rows[first : first + _ROWS_TO_A_BLOCK])}$", ""]
    return "\n".join([*lines, r"\end{document}"])
