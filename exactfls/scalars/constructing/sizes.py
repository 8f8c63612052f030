"""Powers and calls that are checked against the limits before SymPy sets out to compute them."""

import math
from collections.abc import Mapping

import sympy as sp
from sympy import Expr, S

from ...machinery.budget import exceeded, require_within
from ..basics.formulas import bit_size, degree, is_root, symbols_of
from ..enclosures import libmp
from ..enclosures.intervals import binary_exponent, enclose, is_finite
from .building import with_values
from .checking import DIGITS_PER_BIT

_BITS_PER_NAT = 1.45  # exp(x) has about this many times x bits.
_GROWING = (sp.exp, sp.sinh, sp.cosh, sp.gamma)


def require_small_power(base: Expr, exponent: Expr) -> None:
    """Refuse a power whose digits or degree would pass a limit, before SymPy sets out to compute it."""
    size = _magnitude(exponent)
    if base.is_Rational:
        digits = math.log10(max(abs(base.p), base.q))
    else:
        digits = max(bit_size(base), 2) * DIGITS_PER_BIT
    require_within("digits", size * digits, "the length of a power")
    if not base.is_Rational:
        require_within("degree", size * degree(base), "the degree of a power")
        if not base.free_symbols:
            _magnitude(base)  # It refuses a tower such as exp(exp(9))^2.
    if not exponent.is_Integer:
        # SymPy factors whatever stands under a root, and raises the factors to the root's order.
        require_within("digits", 100 * digits, "100 times the length of a number under a root")
        weight, _ = base.as_coeff_Mul()
        if exponent.is_Rational and weight is not S.One:
            require_within("digits", min(exponent.q, 10**30) * digits, "the order of a root times its length")


def _magnitude(value: Expr) -> float:
    """A bound on a constant's size; for a formula, its largest number."""
    sizes = [1.0]
    for number in value.atoms(sp.Rational) if value.free_symbols else [value]:
        interval = enclose(number, 64 if number.is_Rational else 64 + 2 * bit_size(number))
        if not is_finite(interval) or any(binary_exponent(end) > 1000 for end in interval):
            raise exceeded("digits", "the length of a power")
        sizes += [abs(libmp.to_float(end)) for end in interval]
    return max(sizes)


def require_small_call(function: type, argument: Expr) -> None:
    if function in _GROWING:
        growth = max(4, bit_size(argument)) if function is sp.gamma or argument.has(sp.log) else _BITS_PER_NAT
        require_within("digits", _magnitude(argument) * growth * DIGITS_PER_BIT, "the length of a power")


def evaluated(formula: Expr, values: Mapping[Expr, Expr]) -> Expr:
    """``with_values``, which raises ``LimitError`` where the values would make a vast power."""
    for part in sp.postorder_traversal(formula) if formula.has(sp.Pow, *_GROWING) else ():
        if is_root(part) or not (part.is_Pow or isinstance(part, _GROWING)):
            continue
        if any(symbol in values for symbol in symbols_of(part.args[-1])):
            *base, argument = (with_values(inner, values) for inner in part.args)
            if not base:
                require_small_call(part.func, argument)
            elif base[0] not in (S.Zero, S.One, S.NegativeOne):
                require_small_power(base[0], argument)
    return with_values(formula, values)
