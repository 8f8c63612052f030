"""The commonest fuzzy numbers in text, read without the grammar. A large table has thousands of them."""

import re

from ..notation import USUAL, Conventions, plain_number
from ..scalars import as_expr
from .linear import Triangular, plain_triangle
from .number import FuzzyNumber
from .one_sided import AT_LEAST, AT_MOST, OneSided, straight_limit

_SIZE = r"(?:0|[1-9][0-9]{0,17})(?:\.[0-9]{1,18})?"
_LINE = rf"(?P<start>-?{_SIZE})(?: ?{{sign}} ?(?P<slope>{_SIZE})[ *]?(?:r|alpha|α))?"
_TRIANGLE = re.compile(rf"\((-?{_SIZE}), ?(-?{_SIZE}), ?(-?{_SIZE})\)")
_LIMITS = {
    AT_MOST: re.compile(r"\[-(?:oo|inf), ?" + _LINE.replace("{sign}", "-") + r"\]"),
    AT_LEAST: re.compile(r"\[" + _LINE.replace("{sign}", r"\+") + r", ?(?:oo|inf)\]"),
}


def plain_fuzzy(typed: str, conventions: Conventions) -> FuzzyNumber | None:
    """(8, 8, 12), [-oo, 12 - 4r] or [0, oo], with whole numbers or decimals. None for anything else."""
    if conventions != USUAL:
        return None
    if found := _TRIANGLE.fullmatch(typed):
        return plain_triangle(list(map(plain_number, found.groups())))
    for direction, pattern in _LIMITS.items():
        if found := pattern.fullmatch(typed):
            start, slope = plain_number(found["start"]), plain_number(found["slope"] or "0")
            if start is None or slope is None:
                return None
            if slope:
                return straight_limit(as_expr(start), as_expr(start + direction * slope), direction)
            return OneSided(Triangular(start, start, start), direction)
    return None
