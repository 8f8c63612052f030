"""SymPy's tuples and case distinctions, which print as a paper would print them, and at any length."""

from collections.abc import Iterable
from typing import SupportsIndex

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean
from sympy.printing.printer import Printer

from ..machinery.kinds import MAKERS, Recipe, make
from ..scalars import alpha, bit_size
from .printing import EVERY_SYMBOL, latex, paper_text

PRINTABLE_BITS = 14_000  # Python prints integers of up to 4,300 digits.


def point(coordinates: Iterable[sp.Basic]) -> sp.Tuple:
    values, kind = tuple(coordinates), sp.Tuple
    for value in values:
        if isinstance(value, sp.Rational):
            if value.q.bit_length() > PRINTABLE_BITS or value.p.bit_length() > PRINTABLE_BITS:
                kind = PrintedTuple
        elif isinstance(value, Expr) and (not value.is_number or bit_size(value) > PRINTABLE_BITS):
            kind = PrintedTuple
    return sp.Basic.__new__(kind, *values)


def level_in(value: sp.Basic) -> Expr:
    """Any symbol may stand for the level, so the only one in a point is taken for it."""
    symbols = value.free_symbols
    return next(iter(symbols)) if len(symbols) == 1 else alpha


class PrintedTuple(sp.Tuple):  # type: ignore[misc]
    """A ``Tuple`` like any other, which goes through our printers."""

    def __eq__(self, other: object) -> bool:
        return bool(self.args == (other.args if isinstance(other, sp.Tuple) else other))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.args)

    def __reduce_ex__(self, protocol: SupportsIndex) -> Recipe:
        return make, ("Point", self.args)

    def _sympystr(self, printer: Printer) -> str:
        return paper_text(self.args, level_in(self))

    def _latex(self, printer: Printer) -> str:
        return latex(self.args, level_in(self))

    def _sympyrepr(self, printer: Printer) -> str:
        return str(printer.doprint(sp.Tuple(*self.args)))


class Piecewise(sp.Piecewise):  # type: ignore[misc]
    """Its ranges stay as they are given. SymPy's printers know a function by its name, so it keeps that."""

    def __new__(cls, *given: tuple[Expr, Boolean], **options: object) -> Expr:
        cases = [(value, condition) for value, condition in given if condition is not S.false]
        if not cases or any(condition is S.true for _, condition in cases[:-1]) or len(cases) == 1:
            return sp.Piecewise(*cases) if cases else S.NaN
        return super().__new__(cls, *cases, evaluate=False)

    def __reduce_ex__(self, protocol: SupportsIndex) -> Recipe:
        return make, ("Cases", *map(tuple, self.args))

    def _sympystr(self, printer: Printer) -> str:
        return paper_text(sp.Piecewise(*self.args, evaluate=False), EVERY_SYMBOL)

    def _latex(self, printer: Printer) -> str:
        return latex(sp.Piecewise(*self.args, evaluate=False), EVERY_SYMBOL)


Cases = Piecewise
MAKERS["Cases"] = Cases
MAKERS["Point"] = point
