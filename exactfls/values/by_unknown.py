"""The tuple in which we hand out something for each unknown."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any, TypeVar

import sympy as sp
from sympy.core.sympify import converter

from ..notation import point
from .formulas import HoldsFormulas
from .style import Style, describe
from .value import Value

Item = TypeVar("Item")
_ONE_LINE = 90


class ByUnknown(Value, tuple[Item, ...], kind="ByUnknown"):
    """A tuple that shows the name of each item, and takes ``round``, ``evalf`` and a format."""

    def __new__(cls, items: Iterable[Item], unknowns: Iterable[sp.Symbol] = ()) -> Any:
        return tuple.__new__(cls, items)

    def __init__(self, items: Iterable[Item], unknowns: Iterable[sp.Symbol] = ()) -> None:
        self.unknowns = tuple(unknowns)

    def definition(self) -> tuple[object, ...]:
        return tuple(self), self.unknowns

    def __eq__(self, other: object) -> bool:
        return tuple.__eq__(self, other)

    def __hash__(self) -> int:
        return tuple.__hash__(self)


class NumbersByUnknown(ByUnknown[Any], HoldsFormulas, kind="NumbersByUnknown"):
    """One fuzzy number for each unknown. Its formulas are their sides."""

    def formulas(self) -> sp.Tuple:
        return point(number.formulas() for number in self)

    def given(self, values: Mapping[Any, Any]) -> Any:
        found = [number.given(values) for number in self]
        are_cuts = all(isinstance(one, sp.Basic) for one in found)
        return point(found) if are_cuts else NumbersByUnknown(found, self.unknowns)


converter[NumbersByUnknown] = NumbersByUnknown.formulas


@describe.register(ByUnknown)
def _by_unknown(items: ByUnknown[object], style: Style) -> str:
    if len(items.unknowns) != len(items):
        return style(tuple(items))

    def line(j: int) -> str:
        return style(items.unknowns[j]) + style.pick(": ", r" \colon\; ") + style(items[j])

    lines = style.few(range(len(items)), line, r"\vdots")
    if style.typeset:
        return style.lines("", lines)
    return "(" + (", " if sum(map(len, lines)) < _ONE_LINE else ",\n ").join(lines) + ")"
