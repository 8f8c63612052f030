"""The powers and calls that the grammar applies. Sizes are checked before SymPy computes them."""

import sympy as sp
from sympy import Expr, S

from ..errors import InputError
from ..machinery.budget import limit, require_within
from ..scalars import DIGITS_PER_BIT, FUNCTIONS, bit_size, brief, degree
from ..scalars.numeric import with_translatable_roots
from ..scalars.signs import compare, greatest, holds, least, possible_signs
from ..scalars.sizes import require_small_call, require_small_power
from ..sides import ImplicitRoot, prove_side
from .tokens import ALIASES, NTH_ROOT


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
    return base**exponent


def call(name: str, arguments: list[Expr]) -> Expr:
    """Apply a function by its name. Those that take several arguments come first."""
    name, count = ALIASES.get(name, name), len(arguments)
    if name in ("Min", "Max"):
        if any(argument.free_symbols for argument in arguments):
            return FUNCTIONS[name](*arguments)
        return least(arguments) if name == "Min" else greatest(arguments)
    if name == "CRootOf" and count == 2:
        return _polynomial_root(*arguments)
    if name == "ImplicitRoot" and count == 4:
        return _implicit_root(*arguments)
    if name == NTH_ROOT:
        return _real_root(arguments[0], order=arguments[1])
    if name == "LambertW" and arguments[1:] == [-1]:
        return sp.LambertW(*arguments)
    if name == "log" and count == 2:
        number, base = arguments
        return _call_on_one("log", number) * power(_call_on_one("log", base), S.NegativeOne)
    if count != 1 or name not in (*FUNCTIONS, "sqrt", "cbrt"):
        raise InputError(f"{name} cannot take these {count} arguments; write decimals with a point")
    return _call_on_one(name, arguments[0])


def _call_on_one(name: str, argument: Expr) -> Expr:
    if name == "sqrt":
        return power(argument, S.Half)
    if name == "cbrt":
        return _real_root(argument, order=sp.Integer(3))
    require_small_call(FUNCTIONS[name], argument)
    value = FUNCTIONS[name](argument)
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
    return sp.sign(radicand) * power(sp.Abs(radicand), exponent)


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
    side, conditions = prove_side(formula, 1, "the formula of ImplicitRoot", start=start, end=end)
    if len(side.pieces) > 1 or conditions is not S.true or compare(end, S.One) > 0:
        raise InputError("ImplicitRoot needs one smooth rising formula, on levels in [0, 1]")
    return ImplicitRoot(formula, target, start, end)
