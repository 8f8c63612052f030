"""Proved enclosures of integrals over the level, and the ``Integral`` that takes its digits from them.

The range is halved into panels. On each, Gauss's rule with n points is exact up to degree 2n − 1, and its
weights are positive. Let the integrand move by at most M on a disc of R half-widths h round the panel. That
disc holds Bernstein's ellipse for ρ = 2R − 1, and Chebyshev's coefficients are at most 2·M·ρ⁻ᵏ. So the rule
is off by at most 8·h·M·ρ^(1 − 2n)/(ρ − 1).

Towards a singular point, panels shrink until the integrand's range on them is good enough.
"""

import math
from collections import deque
from functools import lru_cache
from typing import NamedTuple, SupportsIndex

import sympy as sp
from sympy import Expr

from ...errors import UndecidableError
from ...machinery.kinds import MAKERS, Recipe, make
from ..basics.formulas import alpha, bit_size
from ..basics.quoting import brief
from ..enclosures import libmp
from ..enclosures.intervals import (
    WHOLE_LINE,
    Interval,
    Raw,
    binary_exponent,
    enclose,
    enclose_leaf,
    has_bits,
    is_finite,
)
from ..enclosures.libmp import fone, fzero, mpf_le, mpf_neg, mpf_shift
from .discs import Disc, image_of, magnitude
from .gauss_rule import gauss_rule
from .growth import area_beside_zero
from .steps import Steps

# SymPy asks for a few more bits again and again, so only these are computed.
_PRECISIONS = (128, 256, 512, 1024)
_GUARD_BITS = 12
_RADII = (64, 16, 4, 2)  # The highest precision needs the first.
_MOST_POINTS = 96  # The work for the rule itself grows quickly with them.
# In operations on intervals: some seconds. What is left by then is enclosed by its range.
_MOST_OPERATIONS = 1_000_000
_OPERATIONS_FOR_A_PANEL = 10
_HOPELESS_BITS = 10**6  # No rule gains so many, and more might not fit a float.
_ZERO: Interval = (fzero, fzero)


class Integral(sp.Integral):  # type: ignore[misc]
    """SymPy's ``Integral`` under its own name. Its digits are proved, and come many times sooner."""

    def _eval_evalf(self, bits: int) -> Expr | None:
        if self.free_symbols:
            return None
        for precision in [precision for precision in _PRECISIONS if precision >= bits][:2]:
            interval = enclose(self, precision)
            if has_bits(interval, bits):
                return sp.Float(libmp.mpi_mid(interval, bits), precision=bits)
        raise UndecidableError(f"cannot prove so many digits of {brief(self)}; ask for fewer")

    # SymPy would study the integrand for these, whenever a product or a power is made.
    def _eval_is_zero(self) -> None:
        return None

    def _eval_is_real(self) -> bool:
        return True

    def __reduce_ex__(self, protocol: SupportsIndex) -> Recipe:
        return make, ("Integral", *self.args)


MAKERS["Integral"] = Integral


@enclose_leaf.register(sp.Integral)
def _enclose_integral(integral: sp.Integral, bits: int) -> Interval:
    if integral.free_symbols or len(integral.limits) > 1:
        return WHOLE_LINE
    ((variable, start, end),) = integral.limits
    precision = next((precision for precision in _PRECISIONS if precision >= bits), _PRECISIONS[-1])
    return _enclosure(integral.function.xreplace({variable: alpha}), start, end, precision)


@lru_cache(maxsize=256)
def _enclosure(integrand: Expr, start: Expr, end: Expr, bits: int) -> Interval:
    """The usual sides are singular at an end, but not in another variable t, for which alpha stands too."""
    t, rest = alpha, _ZERO
    if integrand.has(sp.log(alpha)):
        first = sp.sqrt(-sp.log(end))
        last = first + math.isqrt(bits) + 3 if start == 0 else sp.sqrt(-sp.log(start))
        if start == 0:
            rest = _beside_an_end(integrand, enclose(sp.exp(-(last**2)), bits)[1])
        level = sp.exp(-(t**2))
        integrand = integrand.xreplace({sp.log(alpha): -(t**2), alpha: level}) * 2 * t * level
    elif integrand.has(sp.sqrt(1 - alpha)):
        first, last = sp.sqrt(1 - end), sp.sqrt(1 - start)
        integrand = integrand.xreplace({alpha: 1 - t**2}) * 2 * t
    elif integrand.has(sp.sqrt(alpha)):
        first, last = sp.sqrt(start), sp.sqrt(end)
        integrand = integrand.xreplace({alpha: t**2}) * 2 * t
    else:
        first, last = start, end
    low, high = libmp.mpi_add(_Quadrature(integrand, first, last, bits).total(), rest, 2 * bits)
    return low, high


def _beside_an_end(formula: Expr, width: Raw) -> Interval:
    area = area_beside_zero(formula, width) if mpf_le(width, fone) else None
    return WHOLE_LINE if area is None else (mpf_neg(area), area)


class _Panel(NamedTuple):
    """Part k of the 2^depth equal parts of the range."""

    k: int
    depth: int

    @property
    def halves(self) -> list["_Panel"]:
        return [_Panel(2 * self.k, self.depth + 1), _Panel(2 * self.k + 1, self.depth + 1)]


class _Quadrature:
    """Each panel may be off by 2^(−bits) of the integrand's usual size, times the length of the range."""

    def __init__(self, integrand: Expr, start: Expr, end: Expr, bits: int) -> None:
        self._integrand, self._ends = integrand, (start, end)
        self._most_points = min(bits // 3 + 16, _MOST_POINTS)
        # Long coefficients may cancel by as many bits as they have.
        self._bits = 256 * (1 + (2 * bits + bit_size(sp.Tuple(integrand, start, end))) // 256)
        self._start, self._length = enclose(start, self._bits), enclose(end - start, self._bits)
        self._steps, self._operations = Steps(integrand, self._bits), 0
        self._values, self._size = self._steps.enclose, sum(len(step.arguments) for step in self._steps.later)
        samples = (self._middle(_Panel(k, depth=2)) for k in range(4))
        areas = [libmp.mpi_mul(self._values(level), self._length, self._bits) for level in samples]
        exponents = [binary_exponent(magnitude(area)) for area in areas if is_finite(area)]
        self._tolerance_exponent = max(exponents, default=0) - bits - _GUARD_BITS

    def total(self) -> Interval:
        total, waiting = _ZERO, deque([_Panel(0, 0)])
        while waiting:
            panel = waiting.popleft()
            self._operations += _OPERATIONS_FOR_A_PANEL * self._size
            area = self._by_its_range(panel)
            is_last_try = self._operations > _MOST_OPERATIONS or 2 * panel.depth > self._bits + 64
            if not (is_last_try or self._is_narrow(area)):
                found = self._by_the_rule(panel)
                if found is None:
                    waiting += panel.halves
                    continue
                area = found
            total = libmp.mpi_add(total, area, self._bits)
        return total

    def _half_width(self, panel: _Panel) -> Interval:
        low, high = self._length
        return mpf_shift(low, -panel.depth - 1), mpf_shift(high, -panel.depth - 1)

    def _middle(self, panel: _Panel) -> Interval:
        steps = libmp.from_int(2 * panel.k + 1)
        return self._moved(self._start, self._half_width(panel), (steps, steps))

    def _moved(self, origin: Interval, step: Interval, count: Interval) -> Interval:
        low, high = libmp.mpi_add(origin, libmp.mpi_mul(step, count, self._bits), self._bits)
        return low, high

    def _is_narrow(self, area: Interval) -> bool:
        tolerance = mpf_shift(fone, self._tolerance_exponent)
        return is_finite(area) and bool(mpf_le(libmp.mpi_delta(area, self._bits), tolerance))

    def _by_its_range(self, panel: _Panel) -> Interval:
        """At an end, where the integrand may be infinite, its growth stands in for its range."""
        half = self._half_width(panel)
        width = mpf_shift(half[0], 1), mpf_shift(half[1], 1)
        values = self._values(self._moved(self._middle(panel), half, (libmp.fnone, fone)))
        if is_finite(values):
            return self._moved(_ZERO, width, values)
        start, end = self._ends
        if panel.k == 0:
            return _beside_an_end(self._integrand.xreplace({alpha: start + alpha}), width[1])
        if panel.k == 2**panel.depth - 1:
            return _beside_an_end(self._integrand.xreplace({alpha: end - alpha}), width[1])
        return WHOLE_LINE

    def _by_the_rule(self, panel: _Panel) -> Interval | None:
        """None if no disc round the panel is clear of singular points, or too many points are needed."""
        middle, half = self._middle(panel), self._half_width(panel)
        for radius in _RADII:
            reach = libmp.mpf_mul(half[1], libmp.from_int(radius))
            image = image_of(self._steps, Disc(middle, reach))
            if not image.is_finite:
                continue
            # The error is below 4·h·M·ρ^(1 − 2n), as ρ is at least 3.
            error = mpf_shift(libmp.mpf_mul(half[1], image.radius), 2)
            rho, missing = 2 * radius - 1, max(binary_exponent(error) - self._tolerance_exponent, 0)
            count = 4 * math.ceil((1 + min(missing, _HOPELESS_BITS) / math.log2(rho)) / 8)
            if count <= self._most_points:
                error = libmp.mpf_div(error, libmp.from_int(rho ** (2 * count - 1)), self._bits, "c")
                return self._moved((mpf_neg(error), error), half, self._weighted_sum(middle, half, count))
        return None

    def _weighted_sum(self, middle: Interval, half: Interval, count: int) -> Interval:
        self._operations += count * self._size
        total = _ZERO
        for point, weight in gauss_rule(count, self._bits):
            total = self._moved(total, weight, self._values(self._moved(middle, half, point)))
        return total
