"""What the code that ``lambdify`` writes calls for our roots. No exact result passes through here."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, SupportsIndex

import mpmath
import sympy as sp
from sympy import Expr
from sympy.printing.printer import Printer

from ..machinery.kinds import MAKERS, Recipe, make


def bisect_level(rising: Callable[[Any], Any], target: Any, start: Any, end: Any) -> Any:
    """The level at which a rising function meets its target, for floats, arrays or mpmath's numbers.

    An array cannot take an ``if``, so each of its entries steps forward by its own 0 or 1.
    """
    level, step = start, end - start
    for _ in range(mpmath.mp.prec + 64):
        step = step / 2
        with suppress(ArithmeticError, ValueError):  # Rounding may reach an end, where only a limit exists.
            below = rising(level + step) <= target
            level = level + step * (bool(below) if isinstance(below, sp.Basic) else below)
    return level


class Translatable:
    """SymPy's code printers each ask for a method of their own."""

    def code(self, printer: Printer) -> str:
        raise NotImplementedError

    def _pythoncode(self, printer: Printer) -> str:
        return self.code(printer)

    _numpycode = _mpmathcode = _lambdacode = _pythoncode


class ComplexRootOf(Translatable, sp.CRootOf):  # type: ignore[misc]
    """SymPy's ``CRootOf`` under its own name, which prints and compares alike; but ``lambdify`` takes it."""

    @classmethod
    def like(cls, root: sp.CRootOf) -> Expr:
        return cls._new(root.poly, root.index)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, sp.CRootOf) and (self.poly, self.index) == (other.poly, other.index)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return int(super().__hash__())

    def __reduce_ex__(self, protocol: SupportsIndex) -> Recipe:
        return make, ("CRootOf", self.expr, self.index)

    def code(self, printer: Printer) -> str:
        return str(printer.doprint(self.evalf(max(20, mpmath.mp.dps + 5))))


def with_translatable_roots(expr: Expr) -> Expr:
    """For a root, or a multiple of one."""
    weight, root = expr.as_coeff_Mul()
    return weight * ComplexRootOf.like(root) if isinstance(root, sp.CRootOf) else expr


MAKERS["CRootOf"] = lambda polynomial, index: with_translatable_roots(sp.CRootOf(polynomial, index))
