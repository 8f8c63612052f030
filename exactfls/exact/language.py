"""What a scalar may be made of. Whatever is listed here can be read, enclosed, printed and saved."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import comb, gcd, prod
from typing import Any, Literal

import sympy as sp
from sympy import Expr, Rational, S, Symbol

#: The level symbol, taken to lie in [0, 1].
alpha = Symbol("alpha", nonnegative=True)

ALPHA_NAMES = ("alpha", "α")
LEVEL_NAMES = (*ALPHA_NAMES, "r")
INFINITIES = (S.Infinity, S.NegativeInfinity)
PRINTABLE_BITS = 14_000  # Python prints integers of up to 4,300 digits.

TRIGONOMETRIC = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sec, sp.csc)
HYPERBOLIC = (sp.sinh, sp.cosh, sp.tanh)
KINKED = (sp.Abs, sp.sign, sp.Min, sp.Max)
FUNCTIONS = {
    function.__name__: function
    for function in (
        *(*TRIGONOMETRIC, sp.asin, sp.acos, sp.atan, sp.acot),
        *(*HYPERBOLIC, sp.asinh, sp.acosh, sp.atanh),
        *(sp.exp, sp.log, sp.LambertW, sp.erf, sp.erfc, sp.gamma, *KINKED),
    )
}

Requirement = Literal["positive", "nonnegative", "nonzero"]


def ratio(numerator: int, denominator: int) -> Rational:
    """``Rational(numerator, denominator)``, several times faster."""
    divisor = gcd(numerator, denominator)
    if denominator < 0:
        divisor = -divisor
    return Rational.from_coprime_ints(numerator // divisor, denominator // divisor)


def as_expr(value: int | Fraction | Expr) -> Expr:
    if isinstance(value, (int, Fraction)):
        return Rational.from_coprime_ints(value.numerator, value.denominator)
    return value


def as_fraction(value: Rational) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def point(coordinates: Iterable[Any]) -> sp.Tuple:
    values = tuple(coordinates)
    longest = max((bit_size(value) for value in values if not isinstance(value, sp.Tuple)), default=0)
    return (sp.Tuple if longest <= PRINTABLE_BITS else _LongPoint)(*values, sympify=False)


class _LongPoint(sp.Tuple):  # type: ignore[misc]
    """A ``Tuple`` like any other, which prints although Python refuses to print its integers."""

    def __eq__(self, other: object) -> bool:
        return bool(self.args == (other.args if isinstance(other, sp.Tuple) else other))

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.args)

    def _sympystr(self, printer: Any) -> str:
        from .printing import text  # It builds on this module.

        return text(self.args)

    def _latex(self, printer: Any) -> str:
        from .printing import latex

        return latex(self.args)


def is_root(expr: sp.Basic) -> bool:
    """Whether this is a root given by its equation, whose arguments hold a bound variable."""
    return isinstance(expr, sp.CRootOf) or hasattr(expr, "equation")


def nodes(expr: sp.Basic) -> Iterator[sp.Basic]:
    """Every part of a formula, innermost first. A root counts as one part."""
    if not is_root(expr):
        for argument in expr.args:
            yield from nodes(argument)
    yield expr


def requirements(expr: Expr) -> Iterator[tuple[Expr, Requirement]]:
    """What must hold for a formula to be real and finite, innermost first.

    The branches of a ``Piecewise`` are left out, since each holds only under its own condition.
    """
    if expr.is_Atom or is_root(expr) or isinstance(expr, sp.Piecewise):
        return
    for argument in expr.args:
        yield from requirements(argument)
    inner = expr.args[0]
    if expr.is_Pow:
        if not expr.exp.is_integer:
            yield inner, "nonnegative" if expr.exp.is_positive else "positive"
        elif not expr.exp.is_nonnegative:
            yield inner, "nonzero"
    elif isinstance(expr, (sp.log, sp.gamma)):
        yield inner, "positive"
    elif isinstance(expr, (sp.tan, sp.sec)):
        yield sp.cos(inner), "nonzero"
    elif isinstance(expr, (sp.cot, sp.csc)):
        yield sp.sin(inner), "nonzero"
    elif isinstance(expr, sp.acot):
        yield inner, "nonzero"
    elif isinstance(expr, (sp.asin, sp.acos, sp.atanh)):
        for margin in (1 - inner, 1 + inner):
            yield margin, "positive" if isinstance(expr, sp.atanh) else "nonnegative"
    elif isinstance(expr, sp.acosh):
        yield inner - 1, "nonnegative"
    elif isinstance(expr, sp.LambertW):
        yield inner + sp.exp(-1), "nonnegative"
        if len(expr.args) == 2:
            yield -inner, "positive"


def degree(expr: sp.Basic) -> int:
    """A bound on the degree in all irrational parts together, found without expanding."""
    if expr.is_Rational:
        return 0
    if expr.is_Atom or is_root(expr):
        return 1
    if expr.is_Pow and expr.exp.is_Rational:
        return degree(expr.base) * (int(abs(expr.exp)) or 1)
    degrees = [degree(argument) for argument in expr.args]
    return sum(degrees) if expr.is_Mul else max(degrees, default=0)


def expanded_terms(expr: sp.Basic) -> int:
    """A bound on the number of terms that ``expand`` would make."""
    if expr.is_Atom or is_root(expr):
        return 1
    counts = [expanded_terms(argument) for argument in expr.args]
    if expr.is_Pow and expr.exp.is_Rational:
        power = min(int(abs(expr.exp)), 10_000) or 1
        return comb(min(counts[0], 10**9) + power - 1, power)
    return sum(counts) if expr.is_Add else prod(counts) if expr.is_Mul else max(counts, default=1)


def bit_size(expr: sp.Basic) -> int:
    """The bits of the longest integer in a formula."""
    if expr.is_Rational:
        return int(max(expr.p.bit_length(), expr.q.bit_length()))
    return max((bit_size(argument) for argument in expr.args), default=0)
