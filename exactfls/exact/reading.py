"""Turning one Python value into an exact real scalar."""

import math
import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal

import sympy as sp
from mpmath import libmp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..budget import require_within
from ..errors import InputError, located
from .building import literal
from .grammar import parse_formula
from .intervals import to_fraction
from .language import ALPHA_NAMES, FUNCTIONS, INFINITIES, alpha, as_expr, degree, is_root, nodes, requirements
from .printing import brief
from .signs import compare, holds

Floats = Literal["decimal", "binary"]
_STRUCTURE = (sp.Add, sp.Mul, sp.Pow, sp.Rational, sp.Symbol, sp.Piecewise, sp.Tuple, *FUNCTIONS.values())
_LOGIC = (sp.Rel, sp.And, sp.Or, sp.Not, type(S.true), type(S.Pi), type(S.Exp1))


def read_scalar(value: Any, place: str, floats: Floats = "decimal") -> Expr:
    """A finite real number or a formula in parameters."""
    if type(value) in (int, Fraction) or isinstance(value, sp.Rational):
        return as_expr(value)
    with located(place):
        expr = read_formula(value, floats)
        if not expr.is_Rational and domain_of(expr) is S.false:
            raise InputError(
                f"{brief(expr)} is not a finite real number; check its divisors, roots and logarithms"
            )
        return expr


def read_formula(value: Any, floats: Floats = "decimal") -> Expr:
    """The same, without the proof that the formula is real and finite."""
    if isinstance(value, str):
        return _checked(parse_formula(value), floats)
    if isinstance(value, sp.Expr) and not value.is_Matrix:
        return _checked(value, floats)
    if isinstance(value, bool) or getattr(getattr(value, "dtype", None), "kind", "") in ("b", "m", "M"):
        raise InputError(f"{brief(value)} is not a number; put a number in its place")
    if isinstance(value, numbers.Rational):
        return sp.Rational(int(value.numerator), int(value.denominator))
    if is_nan(value) or infinity_of(value) is not None:
        raise InputError(f"{value} is not a finite number; put a finite number in its place")
    if isinstance(value, Decimal):
        return literal(str(value))
    if type(value).__name__ == "constant" and hasattr(value, "_mpf_"):
        raise InputError(f"{value!r} is an approximation; use SymPy's constant, such as sympy.pi")
    if hasattr(value, "_mpf_"):
        return _from_binary(value._mpf_, getattr(getattr(value, "context", None), "prec", 53), floats)
    if isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio"):
        if floats == "binary":
            return sp.Rational(*map(int, value.as_integer_ratio()))
        if isinstance(value, float):
            return literal(float.__repr__(value))
        # NumPy's narrower and wider floats: NumPy is loaded, since the value exists.
        return literal(sys.modules["numpy"].format_float_scientific(value, unique=True))
    kind = "complex" if isinstance(value, numbers.Complex) else "not a number"
    raise InputError(f"{brief(value)} is {kind}; put one real number or formula in its place")


def is_nan(value: Any) -> bool:
    if isinstance(value, Decimal):
        return value.is_nan()
    return value is S.NaN or (isinstance(value, numbers.Real) and value != value)


def infinity_of(value: Any) -> Expr | None:
    """SymPy's infinity if the value is any kind of infinity, else None."""
    if isinstance(value, str):
        word = value.strip().lower().replace("−", "-")
        value = float(word.replace("oo", "inf")) if word in _INFINITE_WORDS else None
    if isinstance(value, sp.Basic):
        return value if value in INFINITIES else None
    if isinstance(value, (numbers.Real, Decimal)) and not is_nan(value) and value in (math.inf, -math.inf):
        return S.Infinity if value == math.inf else S.NegativeInfinity
    return None


_INFINITE_WORDS = {sign + word for sign in ("", "+", "-") for word in ("oo", "inf", "infinity")}


def _from_binary(number: Any, bits: int, floats: Floats) -> Expr:
    require_within("digits", abs(number[2] + number[3]) * math.log10(2), "the length of a number")
    if floats == "decimal":
        bits = max(bits, int(number[3]))
        for count in range(1, libmp.repr_dps(bits) + 2):
            candidate = literal(libmp.to_str(number, count))
            if libmp.from_rational(candidate.p, candidate.q, bits, "n") == number:
                return candidate
    return as_expr(to_fraction(number))


def _checked(expr: Expr, floats: Floats) -> Expr:
    if expr.is_Rational:
        return expr
    if expr.has(sp.nan, sp.zoo, *INFINITIES):
        raise InputError(f"{brief(expr)} is not finite; put a finite number in its place")
    expr = _rebuilt(expr, floats)
    for node in nodes(expr):
        if node is sp.I or (node.is_Symbol and node.is_real is False) or _is_complex_root(node):
            raise InputError(f"{brief(expr)} is complex; only real numbers can stand here")
        if node.is_Symbol and (type(node) is not sp.Symbol or not node.name.strip()):
            raise InputError(f"{node} cannot be told from other symbols by name; use a named sympy.Symbol")
        if not (isinstance(node, _STRUCTURE + _LOGIC) or is_root(node)):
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
        return _from_binary(expr._mpf_, expr._prec, floats)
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
    if not expr.args or is_root(expr):
        return expr
    return expr.func(*(_rebuilt(argument, floats) for argument in expr.args))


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


def read_level(value: Any, parameters: frozenset[sp.Symbol], floats: Floats = "decimal") -> Expr:
    """A number in [0, 1], or a symbol that stands for one."""
    level = value if isinstance(value, sp.Dummy) else read_scalar(value, "level", floats)
    if level.is_Symbol:
        if level.name in {parameter.name for parameter in parameters}:
            raise InputError(f"level: {level} is already a parameter; use another symbol, such as alpha")
    elif level.free_symbols or compare(level, S.Zero) < 0 or compare(level, S.One) > 0:
        raise InputError(f"level: {brief(level)} is outside [0, 1]; give a number from 0 to 1, or one symbol")
    return level


def refuse_level_as_parameter(symbols: frozenset[sp.Symbol], place: str) -> None:
    if any(symbol.name in ALPHA_NAMES for symbol in symbols):
        raise InputError(f"{place}: {alpha} is the level and cannot be a parameter; give it another name")


def read_values(values: Any, parameters: frozenset[sp.Symbol]) -> dict[sp.Symbol, Expr]:
    """A mapping from parameters, or their names, to values that agree with their assumptions."""
    by_name = {parameter.name: parameter for parameter in parameters}
    found = {}
    for key, value in dict(values).items():
        if str(key) in by_name:
            parameter, exact = by_name[str(key)], read_scalar(value, f"the value of {key}")
            if sp.check_assumptions(exact, parameter) is False:
                raise InputError(f"the value of {key}: {brief(exact)} goes against the symbol's assumptions")
            found[parameter] = exact
    return found
