"""Where SymPy's estimate of a constant can be wrong. It takes signs from two digits of that estimate."""

from functools import lru_cache

import sympy as sp
from sympy import Expr

from ...errors import UndecidableError
from ..basics.formulas import is_real_constant, is_root
from ..basics.functions import requirements
from .intervals import enclose, enclose_over, has_bits, interval_sign

#: SymPy rounds the argument of these to the precision that it wants for the value, however steep they are.
ROUGH = (
    *(sp.tan, sp.cot, sp.sec, sp.csc, sp.asin, sp.acos, sp.acot),
    *(sp.sinh, sp.cosh, sp.tanh, sp.asinh, sp.acosh, sp.atanh),
    *(sp.LambertW, sp.erf, sp.erfc, sp.gamma),
)
_BITS_OF_AN_ESTIMATE = 16  # SymPy has at least 19.
_BITS, _BITS_LEFT = 64, 44  # In an inner sum, SymPy gives up after about 28 bits have cancelled.
_X = sp.Dummy(real=True)


def is_ill_conditioned(call: Expr) -> bool:
    """Whether rounding the argument of a constant call spoils its value, or leaves its domain."""
    argument, *branch = call.args
    low, high = near = enclose(argument, _BITS_OF_AN_ESTIMATE)
    if low == high:
        return False
    general = call.func(_X, *branch, evaluate=False)
    if not all(interval_sign(enclose_over(part, _BITS, {_X: near})) for part, _ in requirements(general)):
        return True
    return not any(has_bits(enclose_over(general, bits, {_X: near}), 2) for bits in (_BITS, 32 * _BITS))


def is_logarithm_misjudged(constant: Expr) -> bool:
    """SymPy may take it for negative. Or it rounds it to 1, and then the digits of its logarithm are 0."""
    if cancelling_parts(constant) and constant.is_extended_positive is False:
        return True
    try:
        return constant != 1 and not interval_sign(enclose(sp.Add(constant, -1, evaluate=False), _BITS_LEFT))
    except UndecidableError:  # It is not real.
        return False


@lru_cache(maxsize=4096)
def cancelling_parts(formula: sp.Basic) -> frozenset[Expr]:
    """The innermost constants in which many digits cancel.

    SymPy knows when it has no digits of such a part. But it forgets that in a power or a call round it.
    """
    if formula.is_Atom or is_root(formula) or isinstance(formula, sp.Integral):
        return frozenset()
    inner = frozenset[Expr]().union(*map(cancelling_parts, formula.args))
    if inner or not (formula.is_Add or formula.is_Function) or not is_real_constant(formula):
        return inner
    try:
        return inner if has_bits(enclose(formula, _BITS), _BITS_LEFT) else frozenset([formula])
    except UndecidableError:  # It is not real.
        return inner
