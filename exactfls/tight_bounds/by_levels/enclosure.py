"""Two intervals with rational ends, between which a range is proved to lie."""

from __future__ import annotations

from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...errors import InputError
from ...notation import point
from ...python_input import ScalarLike, read_scalar
from ...scalars import INFINITIES, LOWER, UPPER, End, as_expr, brief, enclose, is_finite, to_fraction
from ...values import Value

USUAL_RTOL = sp.Rational(1, 10**6)
_PRECISIONS = (64, 256, 1024, 4096)


class Proved(NamedTuple):
    """The least value lies from the first to the second, and the greatest from the third to the fourth."""

    outer_low: Expr
    inner_low: Expr
    inner_high: Expr
    outer_high: Expr

    @classmethod
    def exactly(cls, ends: sp.Tuple) -> Proved:
        low, high = ends
        return cls(low, low, high, high)

    def shifted(self, offset: Expr) -> Proved:
        return Proved(*(end if end in INFINITIES else end + offset for end in self))


NOTHING_PROVED = Proved(-sp.oo, sp.oo, -sp.oo, sp.oo)


class Enclosure(Value, kind="Enclosure", public="outer inner is_tight"):
    """What :meth:`Cut.enclosure` gives. It prints as decimals that are rounded the safe way."""

    #: The true range lies in this interval. Its ends are rational or infinite. An empty cut has ``EmptySet``.
    outer: sp.Tuple
    #: The true range contains this interval. It is ``EmptySet`` if no rational is proved to lie in the range.
    inner: sp.Tuple

    def __init__(self, outer: sp.Tuple, inner: sp.Tuple, rtol: Expr) -> None:
        self.outer, self.inner = (ends if ends is S.EmptySet else point(ends) for ends in (outer, inner))
        self.rtol = rtol

    def definition(self) -> tuple[object, ...]:
        return self.outer, self.inner, self.rtol

    @property
    def is_tight(self) -> bool:
        """Whether both gaps between the two intervals are within ``rtol`` times the outer width."""
        if self.inner is S.EmptySet or self.inner == self.outer:
            return bool(self.inner == self.outer)
        if self.outer.has(*INFINITIES):
            return False
        (low, high), (inner_low, inner_high) = self.outer, self.inner
        return bool(max(inner_low - low, high - inner_high) <= self.rtol * (high - low))


def enclosure_of(proved: Proved, rtol: Expr) -> Enclosure:
    """Irrational ends are rounded the safe way, to as many bits as the tolerance needs."""
    for bits in _PRECISIONS:
        outer = point([_rounded(proved.outer_low, LOWER, bits), _rounded(proved.outer_high, UPPER, bits)])
        low, high = _rounded(proved.inner_low, UPPER, bits), _rounded(proved.inner_high, LOWER, bits)
        found = Enclosure(outer, point([low, high]) if low <= high else S.EmptySet, rtol)
        is_known = proved.outer_low == proved.inner_low and proved.inner_high == proved.outer_high
        if found.is_tight or not is_known:
            break
    return found


def _rounded(value: Expr, way: End, bits: int) -> Expr:
    if value.is_Rational or value in INFINITIES:
        return value
    low, high = interval = enclose(value, bits)
    return as_expr(to_fraction(high if way > 0 else low)) if is_finite(interval) else way * sp.oo


def read_rtol(value: ScalarLike) -> Expr:
    rtol = read_scalar(value, "rtol")
    if not rtol.is_Rational or rtol < 0:
        raise InputError(f"rtol: {brief(rtol)} is not a tolerance; give a number that is 0 or more")
    return rtol
