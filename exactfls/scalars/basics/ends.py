"""The two ends of an interval, of a cut, and of anything else that has a least and a greatest value."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from typing import TypeVar

Item = TypeVar("Item")


class End(IntEnum):
    """As a number, it is the way outward. So ``way * x`` is greatest at the end ``way``."""

    LOWER = -1
    UPPER = 1

    @property
    def other(self) -> End:
        return LOWER if self is UPPER else UPPER

    def of(self, pair: Sequence[Item]) -> Item:
        """From something for the lower end, and something for the upper."""
        return pair[0] if self is LOWER else pair[1]


ENDS = LOWER, UPPER = End.LOWER, End.UPPER
