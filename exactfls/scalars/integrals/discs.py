"""How far a formula moves while the level runs through a disc of complex numbers.

A finite answer also proves the formula analytic on that disc. Every disc has its centre on the real line, so
real intervals are all that is needed.
"""

from functools import reduce
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ..basics.formulas import symbols_of
from ..enclosures import libmp
from ..enclosures.intervals import WHOLE_LINE, Interval, Raw, enclose_over, interval_sign, is_finite
from ..enclosures.libmp import finf, fzero, mpf_add, mpf_lt, mpf_mul, mpf_neg
from .steps import Steps

_RADIUS_BITS = 30

# A function's argument on the diameter of its disc, the radius, and a lower bound of |centre ± i| − radius.
_X, _RADIUS, _GAP = (sp.Dummy(real=True) for _ in range(3))

#: For each function, a formula whose values on the diameter bound the size of its derivative on the disc.
_SLOPES = {
    sp.exp: sp.exp(_X),
    sp.log: 1 / _X,
    sp.sin: sp.exp(_RADIUS),
    sp.cos: sp.exp(_RADIUS),
    sp.asin: 1 / sp.sqrt(1 - _X**2),
    sp.atan: 1 / _GAP**2,
    sp.asinh: 1 / _GAP,
    sp.erf: 2 * sp.exp(_RADIUS**2),
    sp.gamma: sp.gamma(_X + 1) + 1 / _X**2,  # Euler's integral, taken apart at 1.
    sp.LambertW: sp.exp(-sp.LambertW(_X)) / (1 + sp.LambertW(_X)),  # It is a Stieltjes function.
}


class Disc(NamedTuple):
    """The complex numbers within ``radius`` of one real number, which ``centre`` holds."""

    centre: Interval
    radius: Raw

    def diameter(self, bits: int) -> Interval:
        low, high = libmp.mpi_add(self.centre, (mpf_neg(self.radius), self.radius), bits)
        return low, high

    @property
    def is_finite(self) -> bool:
        return is_finite(self.centre) and is_finite((fzero, self.radius))


_ANYWHERE = Disc(WHOLE_LINE, finf)


def image_of(formula: Steps, level: Disc) -> Disc:
    """A disc that holds the formula's values. It is infinite unless the formula is proved analytic."""
    discs = [level]
    for part, arguments, fixed in formula.later:
        found = Disc(fixed, fzero) if fixed else _operation(part, [discs[k] for k in arguments], formula.bits)
        if not found.is_finite:
            return _ANYWHERE
        discs.append(found)
    return discs[formula.result]


def _operation(formula: Expr, parts: list[Disc], bits: int) -> Disc:
    if formula.is_Add or formula.is_Mul:
        operation = _sum if formula.is_Add else _product
        return reduce(lambda left, right: operation(left, right, bits), parts)
    if isinstance(formula, (sp.Abs, sp.Min, sp.Max)):
        return _smooth_branch(formula, parts, bits)
    if formula.is_Pow and formula.exp.is_Rational:
        return _power(parts[0], formula.exp, bits)
    if formula.is_Pow:
        base, exponent = parts
        logarithm = _under(sp.log(_X), _SLOPES[sp.log], base, bits)
        return _under(sp.exp(_X), _SLOPES[sp.exp], _product(exponent, logarithm, bits), bits)
    if type(formula) in _SLOPES and len(parts) == 1:
        return _under(formula.func(_X), _SLOPES[type(formula)], parts[0], bits)
    return _ANYWHERE


def magnitude(interval: Interval) -> Raw:
    """The greatest absolute value in it."""
    largest: Raw = libmp.mpi_abs(interval)[1]
    return largest


def _sum(left: Disc, right: Disc, bits: int) -> Disc:
    radius = mpf_add(left.radius, right.radius, _RADIUS_BITS, "c")
    return Disc(libmp.mpi_add(left.centre, right.centre, bits), radius)


def _product(left: Disc, right: Disc, bits: int) -> Disc:
    """|xy − ab| ≤ |a|·|y − b| + |x − a|·|y|."""
    first = mpf_mul(magnitude(left.centre), right.radius, _RADIUS_BITS, "c")
    second = mpf_mul(left.radius, magnitude(right.diameter(_RADIUS_BITS)), _RADIUS_BITS, "c")
    return Disc(libmp.mpi_mul(left.centre, right.centre, bits), mpf_add(first, second, _RADIUS_BITS, "c"))


def _power(base: Disc, exponent: sp.Rational, bits: int) -> Disc:
    sign = interval_sign(base.diameter(bits))
    is_analytic = sign == 1 or (exponent.is_Integer and (exponent.p > 0 or sign == -1))
    return _under(_X**exponent, exponent * _X ** (exponent - 1), base, bits) if is_analytic else _ANYWHERE


def _under(function: Expr, slope: Expr, argument: Disc, bits: int) -> Disc:
    """A function moves by no more than its greatest slope times the radius."""
    radius = argument.radius, argument.radius
    ranges = {_X: argument.diameter(bits), _RADIUS: radius}
    if _GAP in symbols_of(slope):
        nearest = enclose_over(sp.Max(1, sp.Abs(_X)), bits, {_X: argument.centre})
        ranges[_GAP] = libmp.mpi_sub(nearest, radius, bits)
        if interval_sign(ranges[_GAP]) != 1:
            return _ANYWHERE
    slopes = enclose_over(slope, bits, ranges)
    if not is_finite(slopes):
        return _ANYWHERE
    centre = enclose_over(function, bits, {_X: argument.centre})
    return Disc(centre, mpf_mul(magnitude(slopes), argument.radius, _RADIUS_BITS, "c"))


def _smooth_branch(kink: Expr, parts: list[Disc], bits: int) -> Disc:
    """The one argument that an ``Abs``, a ``Min`` or a ``Max`` equals on the whole diameter."""
    if isinstance(kink, sp.Abs):
        parts = [*parts, Disc(libmp.mpi_neg(parts[0].centre), parts[0].radius)]
    diameters = [part.diameter(bits) for part in parts]
    if isinstance(kink, sp.Min):
        diameters = list(map(libmp.mpi_neg, diameters))
    for k, (low, _) in enumerate(diameters):
        if all(mpf_lt(high, low) for other, (_, high) in enumerate(diameters) if other != k):
            return parts[k]
    return _ANYWHERE
