"""The ranges of some unknowns or formulas in one cut. A method supplies them, and says how they are found.

Whoever shows or judges them asks for the exact ends, for digits or for enclosures, and need not know which
of these is cheap.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import sympy as sp
from sympy import Expr

from ...errors import LimitError, UndecidableError
from ...machinery.keeping import cached_property
from ...notation import point
from ...scalars import INFINITIES, Appearance, Bracketed, sign, to_digits
from ...tight_bounds.by_levels.enclosure import Proved
from ...tight_bounds.by_levels.tightening import SETBACKS

_COARSEST = sp.Rational(1, 100)
# It leaves a tenth of the tolerance or less. It is no short decimal, so that no short width lies on a step.
_SHARE = sp.Rational(1000, 21_013)
#: What a search ends with when no exact answer comes.
NOT_FOUND = (LimitError, UndecidableError)


class LazyRange(NamedTuple):
    low: Bracketed[Expr]
    high: Bracketed[Expr]
    #: It is known to be 0 where the two ends can only be bracketed.
    width: Bracketed[Expr]

    @classmethod
    def exactly(cls, ends: sp.Tuple) -> LazyRange:
        low, high = ends
        return cls(Bracketed.exactly(low), Bracketed.exactly(high), Bracketed.exactly(high - low))

    def shown(self, look: Appearance) -> sp.Tuple:
        return point((self.low.representative(look), self.high.representative(look)))

    def proved(self, rtol: Expr, may_be_exact: Callable[[], bool]) -> Proved:
        """Short decimals that depend on the exact ends alone, and so are the same on every machine.

        Where the width is 0 or infinite, only exact ends are tight.
        """
        low, high, width = self
        share = _SHARE * min(rtol, _COARSEST)
        step = _step(width, share)
        if step is None and may_be_exact():
            with suppress(*SETBACKS):
                return Proved(low.exact, low.exact, high.exact, high.exact)
        (outer_low, inner_low), (inner_high, outer_high) = (
            _around(end, step or _step(end, share)) for end in (low, high)
        )
        return Proved(outer_low, inner_low, inner_high, outer_high)


@dataclass
class Ranges:
    """They come in batches, as one inverse or one search serves many.

    Nothing is found before it is asked for.
    """

    #: For an empty cut it gives None.
    find_exact: Callable[[], Sequence[sp.Tuple] | None]
    #: What can be proved to a tolerance within the limits, if that is more than the exact ends or nothing.
    search: Callable[[Expr], Sequence[Proved] | None] | None = None
    #: A way to each range that is cheaper than its exact ends, if there is one.
    brackets: Sequence[Callable[[], LazyRange]] = ()
    #: Whether one exact end can be had within the limits.
    may_be_exact: Callable[[], bool] = lambda: True

    @cached_property
    def exact(self) -> Sequence[sp.Tuple] | None:
        return self.find_exact()

    @cached_property
    def lazy(self) -> list[LazyRange] | None:
        if self.brackets:
            return [find() for find in self.brackets]
        return None if self.exact is None else list(map(LazyRange.exactly, self.exact))

    def shown(self, look: Appearance | None, count: int | None = None) -> Sequence[sp.Tuple] | None:
        """Ends that look as the exact ones do: those of all ranges, or at least of the first ``count``."""
        return (
            [find().shown(look) for find in self.brackets[:count]] if look and self.brackets else self.exact
        )

    def proved(self, rtol: Expr) -> Sequence[Proved] | None:
        if self.brackets and rtol:
            may_be_exact = cache(self.may_be_exact)
            return [one.proved(rtol, may_be_exact) for one in self.lazy or ()]
        if self.search:
            return self.search(rtol)
        return None if self.exact is None else list(map(Proved.exactly, self.exact))


def _step(size: Bracketed[Expr], share: Expr) -> Expr | None:
    """A power of ten that is about this share of a number. None if that is 0 or infinite."""

    def magnitude(value: Expr) -> tuple[int, int] | None:
        way = 0 if value in INFINITIES else sign(value)
        return (way, to_digits(value * share, 1).adjusted()) if way else None

    found = size.answer(magnitude)
    return sp.Integer(10) ** found[1] if found else None


def _around(end: Bracketed[Expr], step: Expr | None) -> tuple[Expr, Expr]:
    """One step below and above the nearest multiple of the step."""
    if step is None:
        return (end.representative(sign),) * 2

    def neighbours(value: Expr) -> tuple[Expr, Expr]:
        if not value.is_Rational:
            return value, value
        top, bottom = value.p * step.q, value.q * step.p
        nearest = (2 * top + bottom) // (2 * bottom)
        return (nearest - 1) * step, (nearest + 1) * step

    return end.answer(neighbours)
