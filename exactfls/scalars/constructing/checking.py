"""Admitting a number or a SymPy formula: exact, real, finite, and made of the functions that we know."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Literal

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ...errors import ComplexError, FLSError, InputError
from ...machinery.budget import require_within
from ..basics.formulas import INFINITIES, as_expr, degree, is_root, nodes, ratio
from ..basics.functions import FUNCTIONS, requirements
from ..basics.quoting import brief
from ..deciding.signs import holds
from ..enclosures import libmp
from ..enclosures.intervals import Raw, binary_exponent, to_fraction
from ..enclosures.roots import with_translatable_roots
from .building import applied
from .complex_parts import IMAGINARY_UNIT

Floats = Literal["decimal", "binary"]
_STRUCTURE = (sp.Add, sp.Mul, sp.Pow, sp.Rational, sp.Symbol, sp.Piecewise, sp.Tuple, *FUNCTIONS.values())
_LOGIC = (sp.Rel, sp.And, sp.Or, sp.Not, type(S.true), type(S.Pi), type(S.Exp1))
DIGITS_PER_BIT = math.log10(2)
_MOST_SHORT_DIGITS = 18


@contextmanager
def only_reals(refusal: type[FLSError] = InputError) -> Iterator[None]:
    """SymPy refuses, with plain errors, to build a Min, a Max or a comparison of what is not real."""
    try:
        yield
    except FLSError:
        raise
    except (TypeError, ValueError):
        raise refusal("only real numbers can be compared; check the roots and logarithms") from None


def literal(digits: str) -> sp.Rational:
    """A decimal literal such as ``-1.5e3``, exactly."""
    if len(digits) < _MOST_SHORT_DIGITS and digits.isdigit():
        return sp.Integer(int(digits))
    mantissa, _, exponent = digits.lower().partition("e")
    shift = exponent.lstrip("+-").lstrip("0")
    is_vast = len(shift) >= _MOST_SHORT_DIGITS
    size = math.inf if is_vast else len(mantissa.lstrip("+-")) + int(shift or 0)
    require_within("digits", size, "the length of a number")
    return ratio(*Decimal(digits).as_integer_ratio())


def from_binary(number: Raw, bits: int, floats: Floats) -> Expr:
    """The stored value of a float, or the shortest decimal that rounds to it at its own precision."""
    require_within("digits", abs(binary_exponent(number)) * DIGITS_PER_BIT, "the length of a number")
    if floats == "decimal":
        _, _, _, mantissa_bits = number
        bits = max(bits, int(mantissa_bits))
        for count in range(1, libmp.repr_dps(bits) + 2):
            candidate = literal(libmp.to_str(number, count))
            if libmp.from_rational(candidate.p, candidate.q, bits, "n") == number:
                return candidate
    return as_expr(to_fraction(number))


def checked_formula(expr: Expr, floats: Floats = "decimal", also: tuple[type, ...] = ()) -> Expr:
    """The formula with exact numbers for its floats, if every part of it is real, finite and known to us."""
    if expr.is_Rational:
        return expr
    if expr.has(sp.nan, sp.zoo, *INFINITIES):
        raise InputError(f"{brief(expr)} is not finite; put a finite number in its place")
    expr = _rebuilt(expr, floats)
    for node in nodes(expr):
        if node is sp.I or node is IMAGINARY_UNIT:
            shown = brief(expr.xreplace({IMAGINARY_UNIT: sp.I}))
            raise ComplexError(f"{shown} is complex; only real numbers can stand here")
        if (node.is_Symbol and node.is_real is False) or _is_complex_root(node):
            raise InputError(f"{brief(expr)} is complex; only real numbers can stand here")
        if node.is_Symbol and (type(node) is not sp.Symbol or not node.name.strip()):
            raise InputError(f"{node} cannot be told from other symbols by name; use a named sympy.Symbol")
        if not (isinstance(node, _STRUCTURE + _LOGIC + also) or is_root(node)):
            raise InputError(
                f"{brief(node)} is not supported; "
                f"use powers, pi, Piecewise and the functions {', '.join(FUNCTIONS)}"
            )
    require_within("degree", degree(expr), "the degree of a formula")
    return expr


def _is_complex_root(node: sp.Basic) -> bool:
    if isinstance(node, sp.LambertW):
        return node.args[1:] not in ((), (-1,))
    return isinstance(node, sp.CRootOf) and not node.is_real


def _rebuilt(expr: sp.Basic, floats: Floats) -> sp.Basic:
    """The formula with exact numbers for floats, and with anything left unevaluated evaluated."""
    if isinstance(expr, sp.Float):
        return from_binary(expr._mpf_, expr._prec, floats)
    if expr is sp.GoldenRatio:
        return (1 + sp.sqrt(5)) / 2
    if isinstance(expr, sp.AlgebraicNumber):
        return expr.as_expr()
    if isinstance(expr, sp.Heaviside):
        return _rebuilt(expr.rewrite(sp.Piecewise), floats)
    if isinstance(expr, (sp.re, sp.im, sp.conjugate)):  # SymPy adds these for symbols not declared real.
        return S.Zero if isinstance(expr, sp.im) else _rebuilt(expr.args[0], floats)
    if expr.is_Symbol and expr.is_zero:
        return S.Zero
    if isinstance(expr, sp.CRootOf):
        return with_translatable_roots(expr)
    if not expr.args or is_root(expr):
        return expr
    if isinstance(expr, sp.atan2):  # SymPy would write it with complex logarithms.
        return sp.atan2(*(_rebuilt(argument, floats) for argument in expr.args), evaluate=False)
    return applied(expr.func, *(_rebuilt(argument, floats) for argument in expr.args))


def domain_of(expr: Expr) -> Boolean:
    """The condition under which a formula is real and finite."""
    conditions = []
    for part, need in requirements(expr):
        conditions.append(holds(part, need))
        if conditions[-1] is S.false:
            return S.false
    for piecewise in expr.atoms(sp.Piecewise):
        if piecewise.args[-1].cond is not S.true:
            raise InputError(f"{brief(piecewise)} lacks a value somewhere; end it with (value, True)")
        earlier = S.false
        for value, condition in piecewise.args:
            conditions.append(sp.Or(earlier, sp.Not(condition), domain_of(value)))
            earlier |= condition
    return sp.And(*conditions)
