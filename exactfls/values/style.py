"""The styles in which values are shown. Large things are cut short.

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

from ..notation import Ends, latex_interval
from ..notation.formats import numerals_for
from ..notation.numerals import EXACT, READABLE, Numerals, Readable
from ..notation.points import level_in
from ..notation.printing import escaped, latex, paper_text, text
from ..scalars import alpha

SHOWN = 8
_LONGEST_TEXT = 800
_LONGEST_LATEX = 3200
Item = TypeVar("Item")


class Described:
    """Whatever has a description registered with ``describe``.

    ``str`` and ``sympy.latex`` are exact. The prompt and a notebook round what is too long to read.
    """

    def style_of(self, *, typeset: bool, at_prompt: bool) -> "Style":
        """How much of it is shown."""
        return Style(typeset, short=True, numerals=READABLE if at_prompt else EXACT)

    def __repr__(self) -> str:
        return describe(self, self.style_of(typeset=False, at_prompt=True))

    def __str__(self) -> str:
        return _shown(self, self.style_of(typeset=False, at_prompt=False))

    def __format__(self, spec: str) -> str:
        if not (numerals := numerals_for(spec)):
            return format(str(self), spec)
        return describe(self, replace(self.style_of(typeset=False, at_prompt=False), numerals=numerals))

    def _latex(self, printer: Printer | None = None) -> str:
        return describe(self, self.style_of(typeset=True, at_prompt=False))

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {describe(self, self.style_of(typeset=True, at_prompt=True))}$"


@dataclass(frozen=True)
class Style:
    """Text or LaTeX; long lists cut short, or whole; exact or in decimals. Calling it shows anything."""

    typeset: bool
    short: bool
    #: The symbol by whose rising powers sums are ordered; None keeps the order that files have.
    level: Expr | None = alpha
    numerals: Numerals = EXACT

    def __call__(self, value: object) -> str:
        """Show a value of ours, a SymPy object, a tuple of them, words, or a function of the style."""
        if isinstance(value, Described):
            return _shown(value, Style(self.typeset, short=True, numerals=self.numerals))
        if isinstance(value, Ends) and self.typeset:
            return replace(self, level=level_in(value)).interval(value)
        if isinstance(value, (sp.Tuple, tuple)):
            level = level_in(value) if self.level == alpha and isinstance(value, sp.Tuple) else self.level
            return self.bracketed(replace(self.among(value), level=level).few(value))
        if isinstance(value, sp.MatrixBase):
            return self._matrix(value)
        if callable(value) and not isinstance(value, sp.Basic):
            return str(value(self))
        words = self._words(value)
        is_for_a_glance = self.short and isinstance(self.numerals, Readable)
        if not is_for_a_glance or len(words) <= (_LONGEST_LATEX if self.typeset else _LONGEST_TEXT):
            return words
        return self(TEXT(value)) if self.typeset else _first_and_last_terms(words)

    def among(self, neighbours: Sequence[object]) -> "Style":
        shown = neighbours[:SHOWN] if self.short else neighbours
        return replace(self, numerals=self.numerals.among(shown))

    def _matrix(self, matrix: sp.MatrixBase) -> str:
        cells = [list(map(self, row)) for row in matrix.tolist()]
        if self.typeset:
            return self.bracketed([array(cells, "r")], "[]")
        return "\n".join(f"[{line}]" for line in aligned(cells, right_from=0))

    def _words(self, value: object) -> str:
        if isinstance(value, str):
            return self.pick(value, rf"\text{{{escaped(value)}}}")
        if self.level is None:
            return text(value, self.numerals)
        return (latex if self.typeset else paper_text)(value, self.level, self.numerals)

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
        pair = tuple(ends)
        parts = list(map(self.among(pair), pair))
        return latex_interval(parts, pair) if self.typeset else self.bracketed(parts, "[]")

    def lines(self, title: str, lines: Sequence[str], *, braced: bool = False) -> str:
        """Text has the lines below the title; LaTeX has the lines alone."""
        if not self.typeset:
            return "\n  ".join([title, *lines])
        column = array([[line] for line in lines])
        return rf"\left\{{{column}\right." if braced else column

    def table(self, rows: Sequence[Sequence[object]]) -> str:
        cells = [list(map(self, row)) for row in rows]
        return array(cells) if self.typeset else "\n".join(aligned(cells))


#: For the prompt, and for messages.
TEXT, LATEX = (Style(typeset, short=True, numerals=READABLE) for typeset in (False, True))
WHOLE_TEXT = Style(typeset=False, short=False)
SAVED_TEXT, WHOLE_LATEX = Style(typeset=False, short=False, level=None), Style(typeset=True, short=False)


@singledispatch
def describe(value: Described, style: Style) -> str:
    raise NotImplementedError(f"no description of {type(value).__name__} is registered")


def _shown(value: Described, style: Style) -> str:
    """A user's own kind of value keeps its own ``repr``."""
    is_users_own = not type(value).__repr__.__module__.startswith("exactfls.")
    if is_users_own and not style.typeset and not style.numerals.rounds_all:
        return repr(value)
    return describe(value, style)


def _first_and_last_terms(words: str) -> str:
    """Cut at spaces, so that no number loses digits."""
    first, _, _ = words[: _LONGEST_TEXT // 4].rpartition(" ")
    _, _, last = words[-_LONGEST_TEXT // 8 :].partition(" ")
    return f"{first} ... {last}"


def array(rows: Sequence[Sequence[str]], alignment: str = "l") -> str:
    """``alignment`` has one letter for all columns, or one for each."""
    columns = alignment if len(alignment) > 1 else alignment * max(map(len, rows), default=1)
    body = r" \\[3pt] ".join(" & ".join(row) for row in rows)
    return rf"\begin{{array}}{{{columns}}} {body} \end{{array}}"


def aligned(rows: Sequence[Sequence[str]], right_from: int | None = None) -> list[str]:
    """The columns from ``right_from`` on are flush right."""
    widths = [max(len(row[k]) for row in rows if k < len(row)) for k in range(max(map(len, rows), default=0))]
    pads = [str.ljust if right_from is None or k < right_from else str.rjust for k in range(len(widths))]
    return [
        "  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths)).rstrip() for row in rows
    ]


def numbered(equations: Sequence[int]) -> str:
    """People count equations from 1, and Python from 0."""
    noun = "equations" if len(equations) > 1 else "equation"
    return f"{noun} {', '.join(TEXT.few(equations, lambda i: str(i + 1)))}"
