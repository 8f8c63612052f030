"""Formulas in alpha on a range of levels: their values, limits and algebraic zeros."""

from fractions import Fraction
from functools import cmp_to_key, lru_cache, reduce
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import UndecidableError
from ..machinery.metering import ATTEMPT, attempt
from ..polynomials import brackets_of, irreducible_factors, may_vanish_between
from ..scalars import (
    LOWER,
    UPPER,
    End,
    algebraic_degree,
    as_fraction,
    bit_size,
    brief,
    compare,
    enclose_beside_zero,
    greatest,
    holds,
    least,
    real_root,
    requirements,
    sign,
    vanishes_at_zero,
    whole_coefficients,
    with_values,
)
from ..scalars.basics.formulas import INFINITIES, alpha, as_expr
from ..scalars.enclosures import libmp
from ..scalars.enclosures.intervals import Interval, approximate, enclose, hull, is_finite
from ..scalars.enclosures.libmp import finf, fninf, fone, mpf_lt

# Its assumption keeps it apart from any unknown or parameter named x.
ROOT_VARIABLE = sp.Symbol("x", complex=True)
_BESIDE = sp.Rational(1, 2**100)
_MOST_BITS = 4096
_LARGEST_NORM = 48  # The degree of the rational polynomial that stands in for an algebraic one.


def at_level(formula: Expr, level: Expr) -> Expr:
    return with_values(formula, {alpha: level})


@lru_cache(maxsize=1024)
def value_at(formula: Expr, level: Expr) -> Expr | None:
    """The value at a level, or None where the formula is not real and finite."""
    for part, need in requirements(formula):
        if alpha in part.free_symbols and holds(at_level(part, level), need) is S.false:
            return None
    value = at_level(formula, level)
    return None if value.has(sp.nan, sp.zoo, sp.I, *INFINITIES) else value


def _is_extremum(node: sp.Basic) -> bool:
    return isinstance(node, (sp.Min, sp.Max))


def limit_at(formula: Expr, level: Expr, side: str) -> Expr:
    """The limit from above (``"+"``) or from below (``"-"``). It may be infinite."""
    value = value_at(formula, level)
    if value is not None:
        return value
    if _is_extremum(formula) and formula.free_symbols == {alpha}:
        limits = [limit_at(rival, level, side) for rival in formula.args]
        return least(limits) if isinstance(formula, sp.Min) else greatest(limits)
    if level == 0 and side == "+" and (value := _limit_by_parts(formula)) is not None:
        return value
    step = sp.Dummy(positive=True)
    beside = at_level(formula, level + step if side == "+" else level - step)
    value = attempt(lambda: sp.limit(beside, step, 0, "+"), sp.nan, 2 * ATTEMPT)
    if not _is_credible(value, formula, level, side):
        raise UndecidableError(
            f"cannot find the limit of {brief(formula)} at level {brief(level)}; write the side more simply"
        )
    return value


def _limit_by_parts(formula: Expr) -> Expr | None:
    """The limit at level 0 by the rules for sums, products and powers, which settle Gaussians at once."""
    if (value := value_at(formula, S.Zero)) is not None:
        return value
    if formula == sp.log(alpha):
        return S.NegativeInfinity
    if formula.free_symbols == {alpha} and vanishes_at_zero(formula):
        return S.Zero
    if not (formula.is_Add or formula.is_Mul or (formula.is_Pow and formula.exp.is_Rational)):
        return None
    parts = [part for part in map(_limit_by_parts, formula.args) if part is not None]
    if len(parts) < len(formula.args) or any(part.free_symbols for part in parts):
        return None
    if formula.is_Mul and not set(parts).isdisjoint(INFINITIES):
        parts = [part if part in INFINITIES else sp.Integer(sign(part)) for part in parts]
    elif formula.is_Add and not set(parts).isdisjoint(INFINITIES):
        parts = [part for part in parts if part in INFINITIES]
    elif formula.is_Pow and sign(parts[0]) == 0:
        return None
    value = formula.func(*parts)
    return value if value in INFINITIES or not value.has(sp.nan, sp.zoo, sp.I, *INFINITIES) else None


def _is_credible(limit: Expr, formula: Expr, level: Expr, side: str) -> bool:
    """SymPy's limits are sometimes wrong, so one must lie in the formula's enclosure beside the level."""
    if limit not in INFINITIES and limit.has(sp.nan, sp.zoo, sp.I, sp.Limit, sp.AccumBounds, *INFINITIES):
        return False
    if not limit.free_symbols <= formula.free_symbols - {alpha}:
        return False
    ends = (level, level + _BESIDE) if side == "+" else (level - _BESIDE, level)
    low, high = enclose(formula, 400, hull(*ends, 400))
    if limit in INFINITIES:
        return bool(high == finf if limit is S.Infinity else low == fninf)
    least, most = enclose(limit, 400)
    return not mpf_lt(most, low) and not mpf_lt(high, least)


def between(start: Expr, end: Expr) -> Expr:
    """A simple rational near the middle of (start, end). Simple levels are where formulas touch zero.

    Between two levels such as exp(−10³⁰), no rational can be written down, so it is their mean.
    """
    bits = 64
    while (width := approximate(end, bits) - approximate(start, bits)) < Fraction(64, 2**bits):
        if start.is_Rational and end.is_Rational:
            break
        if bits > _MOST_BITS + 4 * bit_size(sp.Tuple(start, end)):
            return (start + end) / 2
        bits *= 4
    low = approximate(start, bits)
    return as_expr(_simplest(low + width / 4, low + 3 * width / 4))


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction from one to the other with the least denominator, by their continued fractions."""
    middle = round((low + high) / 2)
    if low <= middle <= high:
        return Fraction(middle)
    (a, b), (c, d) = low.as_integer_ratio(), high.as_integer_ratio()
    top, top_before, bottom, bottom_before = 1, 0, 0, 1
    while (whole := -(-a // b)) * d > c:
        whole -= 1
        top, top_before = whole * top + top_before, top
        bottom, bottom_before = whole * bottom + bottom_before, bottom
        a, b, c, d = d, c - whole * d, b, a - whole * b
    return Fraction(whole * top + top_before, whole * bottom + bottom_before)


def enclose_between(formula: Expr, start: Expr, end: Expr, bits: int) -> Interval:
    """Its values on a range of levels. Beside level 0, a term such as α·log α is bounded by its growth."""
    levels = hull(start, end, bits)
    values = enclose(formula, bits, levels)
    if start != 0 or is_finite(values) or mpf_lt(fone, levels[1]):
        return values
    terms = (enclose_beside_zero(term, levels[1]) for term in sp.Add.make_args(formula))
    return reduce(lambda left, right: libmp.mpi_add(left, right, bits), terms)


def in_order(levels: list[Expr]) -> list[Expr]:
    """Sorted, with each value once."""
    ordered = sorted(dict.fromkeys(levels), key=cmp_to_key(compare))
    return [level for k, level in enumerate(ordered) if k == 0 or compare(ordered[k - 1], level)]


class RationalParts(NamedTuple):
    """Polynomials over the rationals whose roots include a formula's zeros, and its poles."""

    zeros: sp.Poly
    poles: sp.Poly


class Root(NamedTuple):
    value: Expr
    #: The irreducible polynomial that it solves.
    factor: sp.Poly


def rational_parts(formula: Expr) -> RationalParts | None:
    """None unless the formula is a rational function whose coefficients lie in a small number field."""
    if formula.free_symbols != {alpha} or not formula.is_rational_function(alpha):
        return None
    parts = []
    for part in formula.as_numer_denom():
        polynomial = sp.poly(at_level(part, ROOT_VARIABLE), ROOT_VARIABLE)
        if not all(coefficient.is_Rational for coefficient in polynomial.coeffs()):
            field_degree = algebraic_degree(*polynomial.coeffs()) or _LARGEST_NORM + 1
            if field_degree * polynomial.degree() > _LARGEST_NORM:
                return None
            polynomial = sp.Poly(polynomial.as_expr(), ROOT_VARIABLE, extension=True)
            if polynomial.domain.is_AlgebraicField:
                polynomial = polynomial.norm()
        parts.append(polynomial.retract())
    zeros, poles = parts
    return RationalParts(zeros, poles)


def roots_between(polynomial: sp.Poly, start: Expr, end: Expr) -> list[Root]:
    """The roots in (start, end). Factoring is costly, so a quick test comes first."""
    coefficients, low, high = (
        whole_coefficients(polynomial),
        _rational_beside(start, LOWER),
        _rational_beside(end, UPPER),
    )
    if len(coefficients) < 2 or low >= high or not may_vanish_between(coefficients, low, high):
        return []
    found = []
    for factor in irreducible_factors(coefficients):
        if not may_vanish_between(factor, low, high):
            continue
        irreducible = sp.Poly(factor[::-1], polynomial.gen, domain=sp.ZZ)
        brackets = brackets_of(factor) if len(factor) > 2 else [(low, high)]
        for index, (left, right) in enumerate(brackets):
            if left < high and low < right:
                root = real_root(irreducible, index)
                if compare(start, root) < 0 and compare(root, end) < 0:
                    found.append(Root(root, irreducible))
    return found


def _rational_beside(value: Expr, way: End) -> Fraction:
    """The value if it is rational, and else a short rational a little below or above it."""
    if value.is_Rational:
        return as_fraction(value)
    near = approximate(value)
    step = Fraction(2 ** int(abs(near)).bit_length(), 2**24)
    return (round(near / step) + way) * step
