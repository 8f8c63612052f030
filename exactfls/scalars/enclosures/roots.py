"""The real roots of polynomials as SymPy's numbers, and what ``evalf`` and ``lambdify`` call for any root."""

from collections.abc import Callable
from contextlib import suppress
from math import gcd
from typing import Any, SupportsIndex

import mpmath
import sympy as sp
from sympy import Expr
from sympy.polys.polyroots import preprocess_roots
from sympy.printing.printer import Printer

from ...machinery.kinds import MAKERS, Recipe, make
from ..basics.formulas import bit_size, whole_coefficients
from . import libmp
from .intervals import enclose

_LONGEST_RADICAND, _LONGEST_DIVISOR = 2500, 100  # In bits.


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
    def of(cls, irreducible: sp.Poly, index: int) -> Expr:
        return cls._new(irreducible, index)

    # SymPy would isolate the roots again, which takes it minutes where they lie close together.
    def _eval_is_real(self) -> bool:
        return True

    def _eval_is_imaginary(self) -> bool:
        return False

    def _eval_evalf(self, bits: int, **options: object) -> Expr:
        middle = libmp.mpi_mid(enclose(self, bits + 10), bits)
        return sp.Float(middle, precision=bits)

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


def real_root(irreducible: sp.Poly, index: int) -> Expr:
    """Counted from the least. It has the form that SymPy's ``real_roots`` gives: radicals to degree 2.

    But SymPy factors the number under a radical, and the common divisor of the lower coefficients. Where one
    of them is very long, the root stays a plain ``CRootOf``.
    """
    if irreducible.degree() == 1:
        slope, constant = irreducible.all_coeffs()
        return -constant / slope
    if irreducible.degree() == 2:
        a, b, c = irreducible.all_coeffs()
        if bit_size(discriminant := b * b - 4 * a * c) <= _LONGEST_RADICAND:
            reach = sp.sqrt(discriminant) / (2 * abs(a))
            return -b / (2 * a) + (reach if index else -reach)
    in_x = irreducible.replace(irreducible.gen, sp.Symbol("x"))
    if in_x.degree() == 2 or gcd(*whole_coefficients(in_x)[:-1]).bit_length() > _LONGEST_DIVISOR:
        return ComplexRootOf.of(in_x, index)
    scale, plain = preprocess_roots(in_x)
    return scale * ComplexRootOf.of(plain, index)


def with_translatable_roots(expr: Expr) -> Expr:
    """For a root, or a multiple of one."""
    weight, root = expr.as_coeff_Mul()
    is_real_root = isinstance(root, sp.CRootOf) and root.is_real
    return weight * ComplexRootOf.of(root.poly, root.index) if is_real_root else expr


MAKERS["CRootOf"] = lambda polynomial, index: ComplexRootOf.of(sp.Poly(polynomial), index)
