"""Exact integrals over a range of levels: in closed form, or as an ``Integral`` with proved digits."""

from contextlib import suppress
from functools import lru_cache, partial
from math import lcm

import sympy as sp
from sympy import Expr, S

from ..errors import FLSError, UnboundedError, UndecidableError
from ..machinery.metering import ATTEMPT, attempt
from ..polynomials import generators_in
from ..scalars import (
    INFINITIES,
    NEAR_ZERO,
    Integral,
    alpha,
    area_beside_zero,
    brief,
    checked_formula,
    domain_of,
    enclose,
    has_bits,
    is_surely_zero,
    refuse_unnamed_functions,
    tidy,
)
from ..scalars.basics.formulas import nodes
from ..scalars.enclosures.libmp import mpf_lt
from .levels import at_level, limit_at, value_at
from .partial_fractions import rational_integral
from .shapes import weights_by_shape
from .side import Span

# One variable for all integrals, so that equal ones cancel.
_VARIABLE = sp.Dummy("t", dummy_index=3, real=True)
# SymPy's evalf follows a cancellation for some 330 bits, and beyond them gives wrong digits.
_MOST_CANCELLED_BITS = 250
# Tables seldom have a longer shape, and the search is long.
_LONGEST_SHAPE, _LONGEST_QUOTIENT = 40, 14
_HIGHEST_ROOT = 12


def integral(formula: Expr, start: Expr, end: Expr) -> Expr:
    """The weighted sum of the integrals of its shapes. Only at level 0 may the formula be infinite."""
    refuse_unnamed_functions(formula)
    weights = {shape: w for shape, w in weights_by_shape(formula).items() if not is_surely_zero(w)}
    if not all(_is_plainly_integrable(shape, start, end) for shape in weights):
        if not _converges(formula, start):
            raise UnboundedError(
                f"the integral of {brief(formula)} is infinite; use the cuts at levels above 0"
            )
        weights = {formula: S.One}  # Its terms may be infinite one by one.
    return sp.Add(*(weight * _integral_of_shape(shape, start, end) for shape, weight in weights.items()))


def _is_plainly_integrable(shape: Expr, start: Expr, end: Expr) -> bool:
    for level, way in ((start, 1), (end, -1)):
        is_singular = value_at(shape, level) is None
        if is_singular and area_beside_zero(at_level(shape, level + way * alpha), NEAR_ZERO) is None:
            return False
    return True


def _converges(formula: Expr, start: Expr) -> bool:
    """By comparison with powers of alpha."""
    if start != 0 or value_at(formula, start) is not None:
        return limit_at(formula, start, "+") not in INFINITIES
    if limit_at(formula * alpha ** sp.Rational(999, 1000), start, "+") not in INFINITIES:
        return True
    if limit_at(formula * alpha, start, "+") != 0:
        return False
    raise UndecidableError(f"cannot decide whether the integral of {brief(formula)} is finite; use the cuts")


@lru_cache(maxsize=256)
def _integral_of_shape(shape: Expr, start: Expr, end: Expr) -> Expr:
    unevaluated = Integral(at_level(shape, _VARIABLE), (_VARIABLE, start, end))
    if (value := _of_powers(shape, start, end)) is not None:
        return value
    rational = _made_rational(Span(start, end, shape))
    with suppress(FLSError):
        if rational:
            value = attempt(partial(rational_integral, rational.formula, rational.start, rational.end), None)
        else:
            value = attempt(partial(_from_tables, shape, start, end), None)
        if value is not None and _is_usable(value):
            return value
    return unevaluated


def _made_rational(integrand: Span) -> Span | None:
    """The same integral with a rational integrand. A root of one linear formula becomes the variable."""
    start, end, shape = integrand
    roots = [part for part in generators_in([shape]) if part != alpha and part.has(alpha)]
    if not roots:
        return integrand
    if not all(root.is_Pow and root.exp.is_Rational and root.base == roots[0].base for root in roots):
        return None
    base, order = roots[0].base, lcm(*(root.exp.q for root in roots))
    if (slope := base.diff(alpha)).has(alpha) or order > _HIGHEST_ROOT:
        return None
    values = {root: alpha ** (root.exp * order) for root in roots}
    values[alpha] = (alpha**order - at_level(base, S.Zero)) / slope
    first, last = (at_level(base, level) ** sp.Rational(1, order) for level in (start, end))
    return Span(first, last, shape.xreplace(values) * order * alpha ** (order - 1) / slope)


def _is_usable(value: Expr) -> bool:
    """Whether a closed form has a value for all parameters, and digits that SymPy can find."""
    if value.has(sp.nan, sp.zoo, sp.I, *INFINITIES) or domain_of(value) is not S.true:
        return False
    return bool(value.free_symbols) or has_bits(enclose(value, _MOST_CANCELLED_BITS + 64), 64)


def _of_powers(shape: Expr, start: Expr, end: Expr) -> Expr | None:
    """∫ αᵖ·Lᵠ dα with L = −log α, which covers straight and Gaussian sides. None for any other shape."""
    depth = sp.Dummy(positive=True)
    weight, rest = shape.xreplace({sp.log(alpha): -depth}).as_independent(alpha, depth, as_Add=False)
    powers = {} if rest == 1 else rest.as_powers_dict()
    p, q = (sp.S(powers.pop(base, 0)) for base in (alpha, depth))
    if powers or not (p.is_Rational and q.is_Rational and min(p, q) > -1):
        return None
    if (start, end) == (0, 1):
        return weight * sp.gamma(q + 1) / (p + 1) ** (q + 1)
    return weight * (_from_zero(p, q, end) - _from_zero(p, q, start)) if q.q <= 2 else None


def _from_zero(p: sp.Rational, q: sp.Rational, level: Expr) -> Expr:
    """Integration by parts lowers q by 1, down to 0 or to −1/2."""
    if level == 0:
        return S.Zero
    if q == 0:
        return level ** (p + 1) / (p + 1)
    if q < 0:
        return sp.sqrt(sp.pi / (p + 1)) * sp.erfc(sp.sqrt(-(p + 1) * sp.log(level)))
    return (level ** (p + 1) * (-sp.log(level)) ** q + q * _from_zero(p, q - 1, level)) / (p + 1)


def _from_tables(shape: Expr, start: Expr, end: Expr) -> Expr | None:
    """SymPy's definite integrals are sometimes off by a branch, so the quadrature has to agree."""
    is_nested = any(call.args[0].atoms(sp.Function) for call in shape.atoms(sp.Function))
    is_quotient = any(power.base.is_Add and power.exp.is_negative for power in shape.atoms(sp.Pow))
    is_long = sum(1 for _ in nodes(shape)) > (_LONGEST_QUOTIENT if is_quotient else _LONGEST_SHAPE)
    if is_nested or is_long or shape.free_symbols - {alpha}:
        return None
    form = _substituted(shape, start, end)
    value = tidy(checked_formula(attempt(lambda: form.doit(heurisch=False), S.NaN, ATTEMPT / 2)))
    proved = enclose(Integral(at_level(shape, _VARIABLE), (_VARIABLE, start, end)), 64)
    (low, high), (least, most) = enclose(value, 128), proved
    return value if has_bits(proved, 40) and not (mpf_lt(high, least) or mpf_lt(most, low)) else None


def _substituted(shape: Expr, start: Expr, end: Expr) -> Expr:
    """The integral in the variable that suits it: α = exp(−t) for logarithms, α = sin t for round sides."""
    t = sp.Dummy(positive=True)
    if start == 0 and shape.has(sp.log(alpha)):
        return sp.Integral(at_level(shape, sp.exp(-t)) * sp.exp(-t), (t, -sp.log(end), sp.oo))
    if shape.has(1 - alpha**2, sp.asin(alpha), sp.acos(alpha)):
        angles = {1 - alpha**2: sp.cos(t) ** 2, sp.asin(alpha): t, sp.acos(alpha): sp.pi / 2 - t}
        integrand = shape.xreplace({**angles, alpha: sp.sin(t)}).replace(sp.Abs, lambda cosine: cosine)
        return sp.Integral(integrand * sp.cos(t), (t, sp.asin(start), sp.asin(end)))
    return sp.Integral(at_level(shape, t), (t, start, end))
