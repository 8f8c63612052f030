"""How fast a formula can grow as the level falls to 0. That bounds an integral beside a singular end."""

from fractions import Fraction
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..basics.formulas import alpha, as_expr, as_fraction
from ..enclosures.intervals import REWRITES, Interval, Raw, binary_exponent, enclose, is_finite, to_fraction
from ..enclosures.libmp import fone, fzero, mpf_ge, mpf_le, mpf_neg, mpf_shift
from .discs import magnitude

NEAR_ZERO: Raw = mpf_shift(fone, -200)
_BITS, _MOST_BITS = 64, 20_000
# For every u ≥ 1, log u is below u^δ/δ.
_DELTA = sp.Rational(1, 8)


class Growth(NamedTuple):
    """The size of a formula is at most factor·α^(−order). The factor is a constant."""

    factor: Expr
    order: Fraction

    def to_the(self, exponent: sp.Rational) -> "Growth":
        return Growth(sp.Pow(self.factor, exponent, evaluate=False), self.order * as_fraction(exponent))


def growth_of(formula: Expr, top: Raw) -> Growth | None:
    """A bound that holds for 0 < α ≤ ``top`` ≤ 1; None if none is found."""
    if formula.is_Pow and formula.base == alpha and formula.exp.is_Rational:
        return Growth(S.One, -as_fraction(formula.exp))
    if formula == alpha:
        return Growth(S.One, Fraction(-1))
    values = enclose(formula, _BITS, (fzero, top))
    if is_finite(values):
        size = magnitude(values)
        if abs(binary_exponent(size)) > _MOST_BITS:  # As a fraction, it could have any number of digits.
            return Growth(sp.Rational(1, 2**_MOST_BITS), Fraction(0)) if mpf_le(size, fone) else None
        return Growth(as_expr(to_fraction(size)), Fraction(0))
    if type(formula) in REWRITES:
        return growth_of(REWRITES[type(formula)](formula.args[0]), top)
    if formula.is_Pow and formula.exp.is_Rational and formula.exp.p > 0:
        base = growth_of(formula.base, top)
        return base and base.to_the(formula.exp)
    if isinstance(formula, sp.log):
        return _of_logarithm(formula.args[0], top)
    if formula.is_Mul or formula.is_Add or isinstance(formula, (sp.Abs, sp.Min, sp.Max)):
        return _of_parts(formula, top)
    return None


def _of_parts(formula: Expr, top: Raw) -> Growth | None:
    parts = [part for argument in formula.args if (part := growth_of(argument, top))]
    if len(parts) < len(formula.args):
        return None
    factors, orders = zip(*parts)
    if formula.is_Mul:
        return Growth(sp.Mul(*factors, evaluate=False), sum(orders))
    return Growth(sp.Add(*factors, evaluate=False), max(orders))


def _of_logarithm(argument: Expr, top: Raw) -> Growth | None:
    low, high = enclose(argument, _BITS, (fzero, top))
    if not (mpf_ge(low, fone) or mpf_le(high, fone)):
        return None
    large = growth_of(argument if mpf_ge(low, fone) else 1 / argument, top)
    if large is None:
        return None
    factor, order = large.to_the(_DELTA)
    return Growth(sp.Mul(1 / _DELTA, factor, evaluate=False), order)


def vanishes_at_zero(formula: Expr) -> bool:
    """True proves that its limit at level 0 is 0."""
    growth = growth_of(formula, NEAR_ZERO)
    return growth is not None and growth.order < 0


def area_beside_zero(formula: Expr, top: Raw) -> Raw | None:
    """A bound on the integral of its size from 0 to ``top``; None unless that is proved to be finite."""
    growth = growth_of(formula, top)
    if growth is None or growth.order >= 1:
        return None
    rest = as_expr(1 - growth.order)
    area = sp.Mul(growth.factor, alpha**rest / rest, evaluate=False)
    return enclose(area, _BITS, (top, top))[1]


def enclose_beside_zero(formula: Expr, top: Raw) -> Interval:
    """Its values for 0 < α ≤ ``top`` ≤ 1. A factor that vanishes may outweigh one that grows."""
    values = enclose(formula, _BITS, (fzero, top))
    growth = None if is_finite(values) else growth_of(formula, top)
    if growth is None or growth.order > 0:
        return values
    bound = sp.Mul(growth.factor, alpha ** as_expr(-growth.order), evaluate=False)
    _, size = enclose(bound, _BITS, (top, top))
    low, high = values
    return low if mpf_ge(low, fzero) else mpf_neg(size), high if mpf_le(high, fzero) else size
