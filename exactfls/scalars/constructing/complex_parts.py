"""The real and the imaginary part of a formula whose symbols are all real."""

from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...errors import InputError
from ..basics.formulas import is_root
from ..basics.quoting import brief
from .building import applied

#: The unit while text is read. As a symbol, it passes the checks that are made on real formulas.
IMAGINARY_UNIT = sp.Dummy("i")


class Parts(NamedTuple):
    real: Expr
    imag: Expr

    def times(self, other: "Parts") -> "Parts":
        (a, b), (c, d) = self, other
        return Parts(a * c - b * d, a * d + b * c)

    def to_the(self, exponent: int) -> "Parts":
        if exponent >= 0:
            return reduce(Parts.times, [self] * exponent, Parts(S.One, S.Zero))
        a, b = self.to_the(-exponent)
        return Parts(S.Zero, -1 / b) if a == 0 else Parts(a / (a**2 + b**2), -b / (a**2 + b**2))


def is_complex_formula(formula: Expr) -> bool:
    return not formula.is_Rational and formula.has(sp.I, IMAGINARY_UNIT)


def parts_of(formula: Expr, complex_symbols: Mapping[Expr, Parts] | None = None) -> Parts:
    """An angle comes out as ``atan2``."""
    known = {sp.I: Parts(S.Zero, S.One), IMAGINARY_UNIT: Parts(S.Zero, S.One), **(complex_symbols or {})}

    def split(part: Expr) -> Parts:
        if part in known:
            return known[part]
        if part.is_Atom or is_root(part) or not part.has(*known, sp.arg):
            return Parts(part, S.Zero)
        if isinstance(part, sp.Piecewise):
            raise InputError(f"{brief(part)} has complex cases; write its real and imaginary parts apart")
        return _applied(part, list(map(split, part.args)))

    return split(formula)


def _applied(formula: Expr, arguments: list[Parts]) -> Parts:
    """The outermost operation of a formula, on the parts of its arguments."""
    (a, b), *_ = arguments
    if formula.is_Add:
        return Parts(*(sp.Add(*same) for same in zip(*arguments)))
    if formula.is_Mul:
        return reduce(Parts.times, arguments)
    if isinstance(formula, sp.arg):
        return Parts(sp.atan2(b, a, evaluate=not (a.free_symbols or b.free_symbols)), S.Zero)
    if all(argument.imag == 0 for argument in arguments):
        return Parts(applied(formula.func, *(argument.real for argument in arguments)), S.Zero)
    if isinstance(formula, sp.Abs):
        return Parts(applied(sp.Pow, a**2 + b**2, S.Half), S.Zero)
    if isinstance(formula, (sp.re, sp.im)):
        return Parts(a if isinstance(formula, sp.re) else b, S.Zero)
    if isinstance(formula, sp.conjugate):
        return Parts(a, -b)
    if isinstance(formula, sp.exp):
        return Parts(sp.exp(a) * sp.cos(b), sp.exp(a) * sp.sin(b))
    if formula.is_Pow and formula.exp.is_Integer:
        return arguments[0].to_the(int(formula.exp))
    raise InputError(
        f"cannot find the real part of {brief(formula.xreplace({IMAGINARY_UNIT: sp.I}))}; "
        "of a complex number, take only whole powers, exp, abs, arg, re and im"
    )
