"""Building a formula, and putting values into one, so that only our proofs decide a sign.

SymPy evaluates |c|, √(c²), log c, c < d and more as soon as they are built, by a sign that it estimates. So
whatever may hold a new constant is built by ``applied``, or filled in by ``with_values``.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import ClassVar, SupportsIndex

import sympy as sp
from sympy import Expr, S

from ...errors import UndecidableError
from ...machinery.kinds import MAKERS, Recipe, make
from ..basics.formulas import bit_size, is_real_constant
from ..basics.functions import FUNCTIONS, requirements
from ..basics.quoting import brief
from ..deciding.signs import absolute, compare, greatest, holds, least, sign
from ..enclosures import libmp
from ..enclosures.estimates import ROUGH, cancelling_parts, is_ill_conditioned, is_logarithm_misjudged
from ..enclosures.intervals import Interval, enclose, enclose_leaf, has_bits

_BY_PROOF: dict[type, Callable[..., sp.Basic]] = {
    sp.Abs: absolute,
    sp.sign: lambda value: sp.Integer(sign(value)),
    sp.Min: lambda *values: least(values),
    sp.Max: lambda *values: greatest(values),
    **{
        relation: lambda left, right, relation=relation: relation(compare(left, right), 0)
        for relation in (sp.Lt, sp.Le, sp.Gt, sp.Ge, sp.Eq, sp.Ne)
    },
}


def with_values(formula: sp.Basic, values: Mapping[Expr, Expr]) -> sp.Basic:
    """As ``xreplace``. It keeps out of a ``CRootOf``: SymPy names its variable x, as users name theirs."""
    if formula in values:
        return values[formula]
    if formula.is_Atom or isinstance(formula, sp.CRootOf):
        return formula
    parts = [with_values(part, values) for part in formula.args]
    is_unchanged = all(new is old for new, old in zip(parts, formula.args))
    return formula if is_unchanged else applied(formula.func, *parts)


def applied(function: type, *arguments: sp.Basic) -> sp.Basic:
    """``function(*arguments)``, for any of SymPy's operations, functions and relations."""
    if function is sp.Pow:
        return _power(*arguments)
    if function not in _BY_PROOF and function is not sp.log and function not in ROUGH:
        return function(*arguments)
    if not all(is_real_constant(one) and not one.has(sp.Float) for one in arguments):
        is_unsafe = any(map(cancelling_parts, arguments))
        return function(*arguments, evaluate=False) if is_unsafe else function(*arguments)
    if function in _BY_PROOF:
        with suppress(UndecidableError):
            return _BY_PROOF[function](*arguments)
        return function(*arguments, evaluate=False)
    if function is sp.log and is_logarithm_misjudged(*arguments):
        return _proved(sp.log(*arguments, evaluate=False)) or sp.log(*arguments)
    return with_proved_calls(function(*arguments))


def _power(base: Expr, exponent: Expr) -> Expr:
    """SymPy takes a root of a product or a power apart, by the signs of its factors."""
    if exponent.is_Integer or not (base.is_Mul or base.is_Pow) or not cancelling_parts(base):
        return base**exponent
    with suppress(UndecidableError):
        if is_real_constant(base) and sign(base) > 0:
            powers = (part.args if part.is_Pow else (part, S.One) for part in sp.Mul.make_args(base))
            return sp.Mul(*(absolute(inner) ** (power * exponent) for inner, power in powers))
    return sp.Pow(base, exponent, evaluate=False)


def with_proved_calls(formula: Expr) -> Expr:
    """With a ``ProvedCall`` for each constant call that SymPy would estimate badly."""
    proved = {}
    for call in formula.atoms(*ROUGH):
        with suppress(UndecidableError):
            if type(call) in ROUGH and is_real_constant(call) and is_ill_conditioned(call):
                proved[call] = _proved(call) or call
    return formula.xreplace(proved) if proved else formula


def _proved(call: Expr) -> Expr | None:
    """None unless the call is proved to be real, and positive or negative."""
    with suppress(UndecidableError):
        if all(holds(part, need) is S.true for part, need in requirements(call)) and (way := sign(call)):
            return _PROVED_KINDS[call.func, way](*call.args, evaluate=False)
    return None


class ProvedCall:
    """A constant such as sec(1.570796), under SymPy's own name. It knows its sign, and proves its digits.

    It is not equal to SymPy's, or SymPy's cache would put that in its place.
    """

    plain: ClassVar[type]
    args: tuple[Expr, ...]

    @classmethod
    def eval(cls, *arguments: Expr) -> Expr | None:
        """Other arguments may give another sign, so whoever rebuilds it starts anew."""
        return applied(cls.plain, *arguments)

    def _eval_evalf(self, bits: int) -> Expr:
        for doubling in range(10):
            interval = enclose(self, (bits + bit_size(self) + 30) << doubling)
            if has_bits(interval, bits + 2):
                return sp.Float(libmp.mpi_mid(interval, bits), precision=bits)
        raise UndecidableError(f"cannot prove so many digits of {brief(self)}; ask for fewer")

    def __reduce_ex__(self, protocol: SupportsIndex) -> Recipe:
        return make, ("Call", self.plain.__name__, *self.args)


#: By SymPy's function, and by the sign.
_PROVED_KINDS = {
    (function, way): type(function.__name__, (ProvedCall, function), {"plain": function, fact: True})
    for function in (*ROUGH, sp.log)
    for way, fact in ((1, "is_positive"), (-1, "is_negative"))
}


@enclose_leaf.register(ProvedCall)
def _enclose_call(call: ProvedCall, bits: int) -> Interval:
    return enclose(call.plain(*call.args, evaluate=False), bits)


MAKERS["Call"] = lambda name, *arguments: applied(FUNCTIONS[name], *arguments)
