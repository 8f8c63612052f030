"""Bringing a formula into the form that a person would write, in bounded time."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import sympy as sp
from sympy import Expr

from ...polynomials import generators_in
from ..basics.formulas import alpha, bit_size, expanded_terms, has_part, is_root, node_count, symbols_of
from .factoring import factored
from .polishing import polished

_MOST_TERMS_OF_A_CONSTANT = 500
_MOST_BITS_IN_A_CALL = 100
_MOST_KINKS_BY_CASES = 2
_MOST_POWERS_OF_E = 24


def tidy(expr: Expr) -> Expr:
    """Constants are expanded, formulas in alpha collected, and formulas in parameters factored."""
    return expr if expr.is_Atom else polished(_gathered(expr))


def tidy_if_constant(value: Expr) -> Expr:
    """A formula keeps the form that it has, unless that is untidy."""
    return polished(value) if symbols_of(value) else tidy(value)


def _gathered(expr: Expr) -> Expr:
    if expr.is_Atom or is_root(expr) or has_part(expr, (sp.Piecewise, sp.oo, -sp.oo)):
        return expr
    symbols = symbols_of(expr)
    if not symbols:
        return _tidy_constant(expr)
    if _has_kink(expr) and symbols != {alpha}:
        return _with_kinks(expr)
    if symbols == {alpha} or (alpha in symbols and not expr.is_polynomial(alpha)):
        return _collected(expr, lambda part: alpha in symbols_of(part), _gathered)
    return factored(expr)


def _has_kink(expr: Expr) -> bool:
    return has_part(expr, (sp.Abs,))


def _with_kinks(expr: Expr) -> Expr:
    """A sum with each ``Abs`` once. Where sums of them are multiplied or divided, they may cancel."""
    plain = _collected(expr, _has_kink, factored)
    factors = (factor for term in sp.Add.make_args(plain) for factor in sp.Mul.make_args(term))
    if not any(base.is_Add and _has_kink(base) for base, _ in (one.as_base_exp() for one in factors)):
        return plain
    rivals = [plain, factored(polished(factored(plain)))]
    kinks = [part for part in generators_in([plain]) if isinstance(part, sp.Abs)]
    if 0 < len(kinks) <= _MOST_KINKS_BY_CASES and rivals[1] != plain:
        rivals.append(_by_cases(plain, kinks))
    return min((polished(rival) for rival in rivals if not rival.has(sp.zoo, sp.nan)), key=node_count)


def _by_cases(expr: Expr, kinks: Sequence[Expr]) -> Expr:
    """f(|d|) = (f(d) + f(−d))/2 + |d|·(f(d) − f(−d))/2d. It is ``nan`` if a case divides by 0."""
    if not kinks:
        product = factored(expr)
        divisors = (power.base for power in product.atoms(sp.Pow) if power.exp.is_negative)
        return sp.nan if any(factored(divisor) == 0 for divisor in divisors) else product
    kink, *others = kinks
    (inner,) = kink.args
    rising, falling = (expr.xreplace({kink: way * inner}) for way in (1, -1))
    even, odd = (_by_cases(part / 2, others) for part in (rising + falling, (rising - falling) / inner))
    return _collected(even + odd * kink, _has_kink, factored)


def _tidy_constant(value: Expr) -> Expr:
    if unwieldy := _unwieldy_parts(value):
        return _collected_by(value, unwieldy)
    if expanded_terms(value) > _MOST_TERMS_OF_A_CONSTANT or bit_size(value) > 10_000:
        return value
    divisors = [part.base for part in value.atoms(sp.Pow) if part.exp.is_negative]
    if any(_is_small_surd(divisor) for divisor in divisors) and not value.has(sp.CRootOf):
        value = sp.radsimp(value)
    elif divisors:
        return min(factored(value), _with_powers_of_e_cancelled(value), key=node_count)
    return sp.expand(value, log=False, power_exp=False)


def _with_powers_of_e_cancelled(quotient: Expr) -> Expr:
    """To ``factored``, e, e² and 1/e are unrelated."""
    exponents = {part: part.exp for part in quotient.atoms(sp.exp) if part.exp.is_Rational}
    exponents |= {sp.E: sp.S.One} if quotient.has(sp.E) else {}
    if len(exponents) < 2:
        return quotient
    unit = sp.gcd(list(exponents.values()))
    if max(map(abs, exponents.values())) > _MOST_POWERS_OF_E * unit:
        return quotient
    base = sp.Dummy(positive=True)
    in_base = quotient.xreplace({part: base ** (exponent / unit) for part, exponent in exponents.items()})
    return factored(in_base).xreplace({base: sp.exp(unit)})


def _unwieldy_parts(value: Expr) -> list[Expr]:
    """SymPy would multiply out all that stands in these, and evaluate it again and again on the way."""
    if value.is_Add or value.is_Mul or value.is_Pow:
        return [part for inner in value.args if not inner.is_Atom for part in _unwieldy_parts(inner)]
    is_long_call = value.is_Function and (bit_size(value) > _MOST_BITS_IN_A_CALL or value.has(sp.CRootOf))
    return [value] if is_long_call or isinstance(value, sp.Integral) else []


def _collected_by(value: Expr, parts: list[Expr]) -> Expr:
    """With each of these parts once, and left as it is. A quotient of them keeps its form."""
    masks = {part: sp.Dummy() for part in parts}
    masked = value.xreplace(masks)
    is_quotient = any(power.exp.is_negative and symbols_of(power) for power in masked.atoms(sp.Pow))
    if is_quotient:
        return value
    collected = _collected(masked, lambda part: bool(symbols_of(part)), _gathered)
    return collected.xreplace({mask: part for part, mask in masks.items()})


def _is_small_surd(value: Expr) -> bool:
    terms = sp.Add.make_args(value)
    return 1 < len(terms) <= 4 and all((term**2).is_Rational for term in terms)


def _collected(expr: Expr, is_shape: Callable[[Expr], bool], finish: Callable[[Expr], Expr]) -> Expr:
    """Write ``expr`` as a sum of coefficient times shape, with each shape once."""
    coefficients = defaultdict(list)

    def add(term: Expr, weight: Expr) -> None:
        shapes, plain = sp.sift(sp.Mul.make_args(term), is_shape, binary=True)
        shape, weight = sp.Mul(*shapes), sp.Mul(weight, *plain)
        if shape.is_Add:
            for inner in shape.args:
                add(inner, weight)
        else:
            coefficients[shape].append(weight)

    add(expr, sp.S.One)
    return sp.Add(*(finish(sp.Add(*weights)) * shape for shape, weights in coefficients.items()))
