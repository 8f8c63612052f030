"""The two styles in which values are shown. Large things are cut short.

A value does not know its own look: ``writing`` registers one description for each kind with ``describe``,
and a ``Style`` makes text or LaTeX of it.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import singledispatch
from typing import TypeVar

import sympy as sp
from sympy import Expr
from sympy.printing.printer import Printer

from ..notation.points import level_in
from ..notation.printing import escaped, latex, paper_text, text
from ..scalars import alpha

SHOWN = 8
_LONGEST_TEXT = 800
_LONGEST_LATEX = 3200
Item = TypeVar("Item")


class Described:
    """Whatever has a description registered with ``describe``."""

    def __repr__(self) -> str:
        return describe(self, TEXT)

    def _latex(self, printer: Printer | None = None) -> str:
        return describe(self, LATEX)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex()}$"


@dataclass(frozen=True)
class Style:
    """Text or LaTeX; cut short, or whole. Calling it shows anything."""

    typeset: bool
    short: bool
    #: The symbol by whose rising powers sums are ordered; None keeps the order that files have.
    level: Expr | None = alpha

    def __call__(self, value: object) -> str:
        """Show a value of ours, a SymPy object, a tuple of them, words, or a function of the style."""
        if isinstance(value, Described):
            return describe(value, LATEX) if self.typeset else repr(value)
        if isinstance(value, (sp.Tuple, tuple)):
            level = level_in(value) if self.level == alpha and isinstance(value, sp.Tuple) else self.level
            return self.bracketed(replace(self, level=level).few(value))
        if isinstance(value, sp.MatrixBase):
            return self._matrix(value)
        if callable(value) and not isinstance(value, sp.Basic):
            return str(value(self))
        words = self._words(value)
        if not self.short or len(words) <= (_LONGEST_LATEX if self.typeset else _LONGEST_TEXT):
            return words
        if self.typeset:
            return self(TEXT(value))
        return f"{words[:40]}...<{len(words)} characters>...{words[-20:]}"

    def _matrix(self, matrix: sp.MatrixBase) -> str:
        cells = [list(map(self, row)) for row in matrix.tolist()]
        if self.typeset:
            return self.bracketed([array(cells, "r")], "[]")
        return "\n".join(f"[{line}]" for line in aligned(cells, right=True))

    def _words(self, value: object) -> str:
        if isinstance(value, str):
            return self.pick(value, rf"\text{{{escaped(value)}}}")
        if self.level is None:
            return text(value)
        return latex(value, self.level) if self.typeset else paper_text(value, self.level)

    def pick(self, plain: str, typeset: str) -> str:
        return typeset if self.typeset else plain

    def few(
        self, items: Sequence[Item], show: Callable[[Item], str] | None = None, dots: str = r"\dots"
    ) -> list[str]:
        """Each item shown; in a short style, only the first ones and then dots."""
        if not self.short or len(items) <= SHOWN:
            return list(map(show or self, items))
        return [*map(show or self, items[:SHOWN]), self.pick("...", dots)]

    def bracketed(self, parts: Iterable[str], brackets: str = "()") -> str:
        left, right = brackets[0], brackets[1]
        if self.typeset:
            return rf"\left{left}" + r",\; ".join(parts) + rf"\right{right}"
        return left + ", ".join(parts) + right

    def interval(self, ends: Iterable[object]) -> str:
        return self.bracketed(map(self, ends), "[]")

    def lines(self, title: str, lines: Sequence[str], *, braced: bool = False) -> str:
        """Text has the lines below the title; LaTeX has the lines alone."""
        if not self.typeset:
            return "\n  ".join([title, *lines])
        column = array([[line] for line in lines])
        return rf"\left\{{{column}\right." if braced else column

    def table(self, rows: Sequence[Sequence[object]]) -> str:
        cells = [list(map(self, row)) for row in rows]
        return array(cells) if self.typeset else "\n".join(aligned(cells))


TEXT, LATEX = Style(typeset=False, short=True), Style(typeset=True, short=True)
SAVED_TEXT, WHOLE_LATEX = Style(typeset=False, short=False, level=None), Style(typeset=True, short=False)


@singledispatch
def describe(value: Described, style: Style) -> str:
    raise NotImplementedError(f"no description of {type(value).__name__} is registered")


def array(rows: Sequence[Sequence[str]], alignment: str = "l") -> str:
    columns = alignment * max(map(len, rows), default=1)
    body = r" \\[3pt] ".join(" & ".join(row) for row in rows)
    return rf"\begin{{array}}{{{columns}}} {body} \end{{array}}"


def aligned(rows: Sequence[Sequence[str]], right: bool = False) -> list[str]:
    widths = [max(len(row[k]) for row in rows if k < len(row)) for k in range(max(map(len, rows), default=0))]
    pad = str.rjust if right else str.ljust
    return ["  ".join(pad(cell, width) for cell, width in zip(row, widths)).rstrip() for row in rows]


def numbered(equations: Sequence[int]) -> str:
    """People count equations from 1, and Python from 0."""
    noun = "equations" if len(equations) > 1 else "equation"
    return f"{noun} {', '.join(TEXT.few(equations, lambda i: str(i + 1)))}"
