"""Immutable values, and the two styles in which they are shown. Large things are cut short.

A value does not know its own look: ``writing`` registers one description for each kind with ``describe``,
and a ``Style`` makes text or LaTeX of it.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, singledispatch, wraps
from types import FunctionType
from typing import Any, ClassVar, TypeVar

import sympy as sp
from sympy import Expr
from sympy.printing.printer import Printer

from ..errors import in_our_words
from ..machinery.kinds import MAKERS, Recipe, make
from ..scalars import alpha
from .points import level_in
from .printing import escaped, latex, paper_text, text

SHOWN = 8
_LONGEST_TEXT = 800
_LONGEST_LATEX = 3200
Item = TypeVar("Item")


AnyValue = TypeVar("AnyValue", bound="Value")


class Value:
    """Immutable, hashable and picklable, and rendered by Jupyter and by ``sympy.latex``.

    Attributes can be set inside ``__init__`` and nowhere else. A class of ours states two things in its
    header: ``kind``, its name in pickles, which never changes; and ``public``, the members that the manual
    lists. Tab completion offers only those, though the package's own files use others too.
    """

    _kind: ClassVar[str] = ""
    _public: ClassVar[frozenset[str]] = frozenset()
    _is_being_made = False

    def __init_subclass__(cls, kind: str = "", public: str = "") -> None:
        cls._public = frozenset().union(*(vars(base).get("_public", ()) for base in cls.__mro__))
        if not cls.__module__.startswith("exactfls."):
            cls._kind = ""  # A user's subclass is pickled by its attributes.
            cls._public |= set(vars(cls))
            return
        cls._public |= set(public.split())
        if kind:
            cls._kind = kind
            MAKERS[kind] = cls.from_definition
        for name, member in list(vars(cls).items()):
            if name == "__init__":
                member = _open_during(member)
            _guard(cls, name, member)

    def definition(self) -> tuple[object, ...]:
        """All that defines the value, and nothing that was computed from it."""
        raise NotImplementedError

    @classmethod
    def from_definition(cls, *definition: Any) -> "Value":
        return cls(*definition)

    def __setattr__(self, name: str, value: object) -> None:
        if not self._is_being_made:
            raise AttributeError(f"{type(self).__name__} is immutable; make a new one")
        vars(self)[name] = value

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"{type(self).__name__} is immutable; make a new one")

    def __dir__(self) -> list[str]:
        special = {name for name in dir(type(self)) if name.startswith("__")}
        declared = {name for cls in type(self).__mro__ for name in vars(cls)}
        users_own = set() if self._kind else set(vars(self)) - declared
        return sorted(special | self._public | users_own)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Value) or type(other) is not type(self):
            return NotImplemented
        return self.definition() == other.definition()

    def __hash__(self) -> int:
        return hash(self.definition())

    def __reduce__(self) -> Recipe:
        if self._kind:
            return make, (self._kind, *self.definition())
        cls = type(self)
        cached = {name for name in vars(self) if isinstance(getattr(cls, name, None), cached_property)}
        return object.__new__, (cls,), {name: x for name, x in vars(self).items() if name not in cached}

    def __repr__(self) -> str:
        return describe(self, TEXT)

    def _latex(self, printer: Printer | None = None) -> str:
        return describe(self, LATEX)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {self._latex()}$"


def unchecked(cls: type[AnyValue], **attributes: object) -> AnyValue:
    """A new value from attributes that are known to be valid, without the checks of its ``__init__``."""
    value = object.__new__(cls)
    vars(value).update(attributes)
    return value


def _open_during(initialise: Callable[..., None]) -> Callable[..., None]:
    """Let attributes be set until the outermost ``__init__`` returns."""

    @wraps(initialise)
    def make_value(self: Value, *arguments: object, **options: object) -> None:
        state = vars(self)
        is_outermost = "_is_being_made" not in state
        state["_is_being_made"] = True
        try:
            initialise(self, *arguments, **options)
        finally:
            if is_outermost:
                del state["_is_being_made"]

    return make_value


def _guard(cls: type, name: str, member: object) -> None:
    """Every way into a value is a method or a property, so here no error of SymPy's gets past."""
    is_private = name.startswith("_") and not name.endswith("__")
    if isinstance(member, cached_property):
        member.func = in_our_words(member.func)
    elif isinstance(member, property) and member.fget:
        setattr(cls, name, property(in_our_words(member.fget)))
    elif isinstance(member, FunctionType) and not is_private:
        setattr(cls, name, in_our_words(member))


@dataclass(frozen=True)
class Style:
    """Text or LaTeX; cut short, or whole. Calling it shows anything."""

    typeset: bool
    short: bool
    #: The symbol by whose rising powers sums are ordered; None keeps the order that files have.
    level: Expr | None = alpha

    def __call__(self, value: object) -> str:
        """Show a value of ours, a SymPy object, a tuple of them, words, or a function of the style."""
        if isinstance(value, Value):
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
def describe(value: Value, style: Style) -> str:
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
