"""Immutable values, and the text and LaTeX that show them. Large things are cut short."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy as sp

from .exact.printing import escaped, latex, text

SHOWN = 8
_LONGEST = 400


class Value(ABC):
    """Immutable, hashable and picklable, and rendered by Jupyter and by ``sympy.latex``."""

    @abstractmethod
    def _key(self) -> Hashable: ...

    @abstractmethod
    def _latex(self, printer: Any = None) -> str: ...

    def _set(self, **attributes: Any) -> None:
        self.__dict__.update(attributes)

    def __setattr__(self, name: str, value: Any) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable; make a new one")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable; make a new one")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Value) or type(other) is not type(self):
            return NotImplemented
        return self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __getstate__(self) -> dict[str, Any]:
        # Caches may be huge, or hold an accelerator's objects.
        cls = type(self)
        return {
            k: v for k, v in self.__dict__.items() if not isinstance(getattr(cls, k, None), cached_property)
        }

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex()}$"


def first_few(
    items: Sequence[Any], show: Callable[[Any], str], dots: str = "...", size: int | None = None
) -> list[str]:
    size = len(items) if size is None else size
    return [show(items[k]) for k in range(min(size, SHOWN))] + [dots] * (size > SHOWN)


def short_text(value: Any) -> str:
    if isinstance(value, (sp.Tuple, tuple)):
        return f"({', '.join(first_few(value, short_text))})"
    words = value if isinstance(value, str) else repr(value) if isinstance(value, Value) else text(value)
    return words if len(words) <= _LONGEST else f"{words[:40]}...<{len(words)} characters>...{words[-20:]}"


def short_latex(value: Any) -> str:
    if isinstance(value, (sp.Tuple, tuple)):
        return bracketed(first_few(value, short_latex, r"\dots"))
    words = as_latex(value)
    return words if len(words) <= 5 * _LONGEST else rf"\text{{{escaped(short_text(value))}}}"


def bracketed(parts: Iterable[str], brackets: str = "()") -> str:
    return rf"\left{brackets[0]}" + r",\ ".join(parts) + rf"\right{brackets[1]}"


def array(rows: Sequence[Sequence[str]], alignment: str = "l") -> str:
    columns = alignment * max(map(len, rows), default=1)
    body = r" \\[3pt] ".join(" & ".join(row) for row in rows)
    return rf"\begin{{array}}{{{columns}}} {body} \end{{array}}"


def as_text(value: Any) -> str:
    if isinstance(value, sp.MatrixBase):
        return "\n".join(
            f"[{line}]" for line in aligned([list(map(text, row)) for row in value.tolist()], True)
        )
    if isinstance(value, (sp.Tuple, tuple)):
        return f"({', '.join(map(as_text, value))})"
    return str(value) if isinstance(value, (str, Value)) else text(value)


def as_latex(value: Any) -> str:
    if isinstance(value, sp.MatrixBase):
        return bracketed([array([list(map(latex, row)) for row in value.tolist()], "r")], "[]")
    if isinstance(value, (sp.Tuple, tuple)):
        return bracketed(map(as_latex, value))
    if isinstance(value, Value):
        return value._latex()
    return rf"\text{{{escaped(value)}}}" if isinstance(value, str) else latex(value)


def aligned(rows: Sequence[Sequence[str]], right: bool = False) -> list[str]:
    widths = [max(len(row[k]) for row in rows if k < len(row)) for k in range(max(map(len, rows), default=0))]
    pad = str.rjust if right else str.ljust
    return ["  ".join(pad(cell, width) for cell, width in zip(row, widths)).rstrip() for row in rows]


class Phrase(Value):
    """Something that has been written out both ways."""

    _plain: str
    _typeset: str

    def __init__(self, plain: str, typeset: str) -> None:
        self._set(_plain=plain, _typeset=typeset)

    def _key(self) -> Hashable:
        return self._plain, self._typeset

    def __repr__(self) -> str:
        return self._plain

    def _latex(self, printer: Any = None) -> str:
        return self._typeset


def equation(left: Any, right: Any) -> Phrase:
    lead = f"{as_text(left)} = "
    return Phrase(
        lead + as_text(right).replace("\n", "\n" + " " * len(lead)), f"{as_latex(left)} = {as_latex(right)}"
    )


@dataclass(frozen=True)
class Section:
    """A title above rows of cells. A cell is a SymPy object, a value of ours, a tuple of them, or words."""

    title: str
    rows: Sequence[Sequence[Any]] = ()


class Document(Value):
    """Titled sections. ``str`` gives text; ``sympy.latex`` gives one formula that needs only amsmath."""

    _sections: tuple[Section, ...]

    def __init__(self, sections: Iterable[Section]) -> None:
        self._set(_sections=tuple(sections))

    def _key(self) -> Hashable:
        return repr(self)

    def __repr__(self) -> str:
        lines = []
        for section in self._sections:
            body = "\n".join(aligned([list(map(as_text, row)) for row in section.rows]))
            lines += [section.title, *("  " + line for line in body.splitlines())]
        return "\n".join(lines)

    def _latex(self, printer: Any = None) -> str:
        lines = []
        for section in self._sections:
            lines.append(rf"&\textbf{{{escaped(section.title)}}}")
            if section.rows:
                lines.append(r"&\quad " + _table(section.rows))
        return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"

    def _page(self) -> str:
        """A whole LaTeX file, whose long tables may break across pages."""
        lines = [r"\documentclass{article}", r"\usepackage{amsmath}", r"\begin{document}"]
        for section in self._sections:
            lines += ["", rf"\medskip\noindent\textbf{{{escaped(section.title)}}}", ""]
            for first in range(0, len(section.rows), 12):
                lines += [rf"${_table(section.rows[first : first + 12])}$", ""]
        return "\n".join([*lines, r"\end{document}"])


def _table(rows: Sequence[Sequence[Any]]) -> str:
    return array([list(map(as_latex, row)) for row in rows])
