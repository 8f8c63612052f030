"""The powers and calls that the grammar applies. Sizes are checked before SymPy computes them."""

import sympy as sp
from sympy import Expr, S

from ..errors import InputError
from ..machinery.budget import limit, require_within
from ..scalars import DIGITS_PER_BIT, FUNCTIONS, LOWER, applied, bit_size, brief, degree
from ..scalars.constructing.sizes import require_small_call, require_small_power
from ..scalars.deciding.signs import compare, greatest, holds, least, possible_signs, sign
from ..scalars.enclosures.roots import with_translatable_roots
from ..sides import ImplicitRoot, prove_side
from .tokens import ALIASES, NTH_ROOT

_BASES = {"log10": 10, "log2": 2}


def require_size(value: Expr) -> Expr:
    require_within("digits", (bit_size(value) - 1) * DIGITS_PER_BIT, "the length of a number")
    return value


def power(base: Expr, exponent: Expr) -> Expr:
    if base is S.Zero and exponent is S.Zero:
        raise InputError("0^0 has no value; write the number that you mean")
    if base not in (S.Zero, S.One, S.NegativeOne) and exponent is not S.NegativeOne:
        require_small_power(base, exponent)
    if not base.free_symbols and not exponent.free_symbols:
        if holds(exponent, "positive") is S.false and holds(base, "nonzero") is S.false:
            raise InputError("division by zero; check the divisor")
        if not exponent.is_Integer and holds(base, "nonnegative") is S.false:
            raise InputError(f"a root of {brief(base)} is complex; take the minus sign outside the root")
    return applied(sp.Pow, base, exponent)


def call(name: str, arguments: list[Expr]) -> Expr:
    """Apply a function by its name."""
    if name in _BASES and len(arguments) == 1:
        return call("log", [*arguments, sp.Integer(_BASES[name])])
    return _call(ALIASES.get(name, name), arguments)


def _call(name: str, arguments: list[Expr]) -> Expr:
    """Those that take several arguments come first."""
    count = len(arguments)
    if name in ("Min", "Max"):
        if any(argument.free_symbols for argument in arguments):
            return applied(FUNCTIONS[name], *arguments)
        return least(arguments) if name == "Min" else greatest(arguments)
    if name == "CRootOf" and count == 2:
        return _polynomial_root(*arguments)
    if name == "ImplicitRoot" and count == 4:
        return _implicit_root(*arguments)
    if name == NTH_ROOT:
        return _real_root(arguments[0], order=arguments[1])
    if name == "LambertW" and arguments[1:] == [-1]:
        return applied(sp.LambertW, *arguments)
    if name == "hypot":
        return power(sp.Add(*(power(argument, sp.Integer(2)) for argument in arguments)), S.Half)
    if name == "log" and count == 2:
        return _logarithm(*arguments)
    if count != 1 or name not in (*FUNCTIONS, "sqrt", "cbrt"):
        raise InputError(f"{name} cannot take these {count} arguments; write decimals with a point")
    return _call_on_one(name, arguments[0])


def angle(arguments: list[Expr], *, takes_symbols: bool) -> Expr:
    """atan2(y, x). With symbols it jumps, and only the search for a formula's range can work round that."""
    if len(arguments) != 2:
        raise InputError("atan2 takes two arguments, as in atan2(y, x)")
    y, x = arguments
    if y.free_symbols or x.free_symbols:
        if not takes_symbols:
            raise InputError("here atan2 needs numbers; with symbols, write atan(y/x) where x is positive")
        return sp.atan2(y, x, evaluate=False)
    across, up = sign(x), sign(y)
    if across == up == 0:
        raise InputError("atan2(0, 0) has no value; check the arguments")
    if across == 0:
        return up * sp.pi / 2
    return sp.atan(y / x) + (0 if across > 0 else (up or 1) * sp.pi)


def _logarithm(number: Expr, base: Expr) -> Expr:
    """A whole power of the base gives its exponent."""
    quotient = _call_on_one("log", number) * power(_call_on_one("log", base), S.NegativeOne)
    if number.is_Rational and base.is_Integer:
        exponent = sp.multiplicity(base, number)
        return sp.Integer(exponent) if base**exponent == number else quotient
    return quotient


def _call_on_one(name: str, argument: Expr) -> Expr:
    if name == "sqrt":
        return power(argument, S.Half)
    if name == "cbrt":
        return _real_root(argument, order=sp.Integer(3))
    require_small_call(FUNCTIONS[name], argument)
    value = applied(FUNCTIONS[name], argument)
    if value.has(sp.I, sp.zoo, sp.nan, sp.oo, -sp.oo):
        raise InputError(f"{name}({brief(argument)}) is not a finite real number; check the argument")
    return value


def _real_root(radicand: Expr, order: Expr) -> Expr:
    """An odd root of a negative number is negative, where SymPy's power would be complex."""
    exponent, signs = power(order, S.NegativeOne), possible_signs(radicand)
    if not order.is_odd or -1 not in signs:
        return power(radicand, exponent)
    if 1 not in signs:
        return -power(-radicand, exponent)
    return applied(sp.sign, radicand) * power(applied(sp.Abs, radicand), exponent)


def _polynomial_root(polynomial: Expr, index: Expr) -> Expr:
    symbols = polynomial.free_symbols
    if len(symbols) == 1 and polynomial.is_polynomial(*symbols) and degree(polynomial) <= limit("degree"):
        poly = sp.Poly(polynomial, *symbols)
        if (poly.domain.is_ZZ or poly.domain.is_QQ) and index.is_Integer and poly.degree() > 0:
            roots = poly.real_roots()
            if 0 <= index < len(roots):
                return with_translatable_roots(roots[index])
    raise InputError("CRootOf needs a polynomial with rational coefficients and the index of a real root")


def _implicit_root(formula: Expr, target: Expr, start: Expr, end: Expr) -> Expr:
    if start.free_symbols or end.free_symbols or not compare(S.Zero, start) <= 0 < compare(end, start):
        raise InputError("ImplicitRoot needs two levels, the lower one first")
    side, conditions = prove_side(formula, LOWER, "the formula of ImplicitRoot", start=start, end=end)
    if len(side.pieces) > 1 or conditions is not S.true or compare(end, S.One) > 0:
        raise InputError("ImplicitRoot needs one smooth rising formula, on levels in [0, 1]")
    return ImplicitRoot(formula, target, start, end)
