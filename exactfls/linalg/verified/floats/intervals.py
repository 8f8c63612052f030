"""Bounds in floats, and their signs."""

import math
from fractions import Fraction
from typing import NamedTuple

from ....scalars import Interval
from ....scalars.enclosures import libmp
from ....scalars.enclosures.intervals import Raw
from .arrays import SMALLEST, TINY

#: 1 or −1 for a sign that every value has or may be given, 0 if all values are 0, and None if it is in doubt.
Sign = int | None

_CONVERSION = math.ldexp(1.0, -49)


class Ball(NamedTuple):
    """Floats such that the true value is within ``radius`` of ``middle``."""

    middle: float
    radius: float

    @classmethod
    def between(cls, low: float, high: float) -> "Ball":
        """Each end may be off by a unit in its last place."""
        size = max(abs(low), abs(high))
        return cls((low + high) / 2, (high - low) / 2 + size * _CONVERSION + TINY if size else 0.0)


class FloatInterval(NamedTuple):
    """Floats between which the true value lies."""

    low: float
    high: float

    @classmethod
    def of(cls, interval: Interval) -> "FloatInterval":
        low, high = interval
        return cls(_outward(low, -math.inf), _outward(high, math.inf))

    @property
    def interval(self) -> Interval:
        return libmp.from_float(self.low), libmp.from_float(self.high)

    @property
    def size(self) -> float:
        return max(-self.low, self.high)

    def sure_sign(self) -> Sign:
        return sign_between(self.low, self.high)

    def likely_sign(self) -> Sign:
        return 1 if self.high >= -self.low else -1


WHOLE_LINE = FloatInterval(-math.inf, math.inf)


def _outward(end: Raw, way: float) -> float:
    """It holds in any arithmetic, as no float here is rounded or is below ``SMALLEST``."""
    near, sign = float(libmp.to_float(end)), libmp.mpf_sign(end)
    if math.isnan(near):
        return way
    if sign and abs(near) <= SMALLEST:
        return sign * 2 * SMALLEST if sign * way > 0 else 0.0
    return near if libmp.from_float(near) == end else math.nextafter(near, way)


def sign_between(low: Fraction | float, high: Fraction | float) -> Sign:
    if low >= 0:
        return 1 if high > 0 else 0
    return -1 if high <= 0 else None


def kept_sign(interval: Interval) -> Sign:
    return FloatInterval.of(interval).sure_sign()
