"""A forcing term solves a linear equation of its own, so it can join the unknown functions."""

from collections import Counter
from functools import reduce

import sympy as sp
from sympy import Expr, S

from ..errors import InputError
from ..machinery.budget import require_within
from ..scalars import brief, symbols_of

#: For each (a, b), the number of powers of t that may stand beside exp((a + b·i)·t).
Exponents = Counter[tuple[Expr, Expr]]
_CONSTANT = (S.Zero, S.Zero)


def annihilator(forcing: Expr, time: sp.Symbol) -> list[Expr]:
    """The weights with which f, f', …, f⁽ᵐ⁻¹⁾ add up to f⁽ᵐ⁾."""
    root, product = sp.Dummy(), S.One
    exponents = _exponents(forcing, time)
    require_within("degree", exponents.total(), "the number of terms of the forcing")
    for (a, b), count in exponents.items():
        if not b.could_extract_minus_sign():
            product *= ((root - a) ** 2 + b**2 if b != 0 else root - a) ** count
    return [-weight for weight in reversed(sp.Poly(product, root).all_coeffs()[1:])]


def _exponents(part: Expr, time: sp.Symbol) -> Exponents:
    if time not in symbols_of(part) or part == time:
        return Counter({_CONSTANT: 2 if part == time else 1})
    if part.is_Add or part.is_Mul:
        return reduce(Counter.__or__ if part.is_Add else _product, (_exponents(x, time) for x in part.args))
    base, power = part.as_base_exp()
    if power.is_Integer and power > 1:
        return reduce(_product, [_exponents(base, time)] * int(power))
    if time not in symbols_of(base):
        return Counter({(_rate(part, power * sp.log(base), time), S.Zero): 1})
    if isinstance(part, (sp.sin, sp.cos)):
        return Counter({(S.Zero, way * _rate(part, part.args[0], time)): 1 for way in (1, -1)})
    if isinstance(part, (sp.sinh, sp.cosh)):
        return Counter({(way * _rate(part, part.args[0], time), S.Zero): 1 for way in (1, -1)})
    raise _not_solved(part)


def _rate(part: Expr, argument: Expr, time: sp.Symbol) -> Expr:
    rate = sp.expand(argument.diff(time))
    if time in symbols_of(rate) or rate.has(sp.I):
        raise _not_solved(part)
    return rate


def _product(one: Exponents, other: Exponents) -> Exponents:
    found: Exponents = Counter()
    for (a, b), count in one.items():
        found |= Counter({(a + c, b + d): count + more - 1 for (c, d), more in other.items()})
    return found


def _not_solved(part: Expr) -> InputError:
    return InputError(
        f"the forcing holds {brief(part)}; write it as a sum of products of polynomials, exponentials, sines "
        "and cosines"
    )
