"""An enclosure in decimals: the outer interval is rounded outward, and the inner one inward."""

from decimal import Decimal

from sympy import Expr, S

from ..notation import Rounding, Significant, text
from ..scalars import DOWN, INFINITIES, UP
from ..tight_bounds.by_levels import Enclosure
from ..values import Style, describe

_USUAL_DIGITS = 8
_MOST_DIGITS = 60


def safe_ends(enclosure: Enclosure, digits: int | None = None) -> tuple[list[str], list[str]]:
    """The outer and the inner ends as text. An empty interval has none."""
    if enclosure.outer is S.EmptySet:
        return [], []
    return _rounded_safely(enclosure, Significant(digits or _digits_for(enclosure)))


def _rounded_safely(enclosure: Enclosure, rounding: Rounding) -> tuple[list[str], list[str]]:
    def decimal(end: Expr, way: int) -> Decimal:
        return Decimal.from_float(float(end)) if end in INFINITIES else rounding.decimal(end, way)

    def written(*ends: Decimal) -> list[str]:
        return [
            rounding.written(end) if end.is_finite() else str(end).replace("Infinity", "oo") for end in ends
        ]

    outer = written(*map(decimal, enclosure.outer, (DOWN, UP)))
    if enclosure.inner is S.EmptySet:
        return outer, []
    low, high = map(decimal, enclosure.inner, (UP, DOWN))
    return outer, written(low, high) if low <= high else list(map(text, enclosure.inner))


def _digits_for(enclosure: Enclosure) -> int:
    """One more for each digit that the two ends share."""
    (low, high), digits = enclosure.outer, _USUAL_DIGITS
    if not enclosure.outer.has(*INFINITIES) and low != high:
        while digits < _MOST_DIGITS and (high - low) * 10 ** (digits - _USUAL_DIGITS + 1) < max(-low, high):
            digits += 1
    return digits


def shown_ends(ends: list[str], style: Style) -> str:
    return style.interval(ends) if ends else style("nothing")


@describe.register
def _enclosure(enclosure: Enclosure, style: Style) -> str:
    if isinstance(style.numerals, Rounding) and enclosure.outer is not S.EmptySet:
        both = _rounded_safely(enclosure, style.numerals)
    else:
        both = safe_ends(enclosure)
    outer, inner = (shown_ends(ends, style) for ends in both)
    verdict = "tight" if enclosure.is_tight else "not tight"
    return style.pick(
        f"Enclosure(within {outer}, contains {inner}, {verdict})",
        rf"\text{{within }}{outer},\ \text{{contains }}{inner},\ \text{{{verdict}}}",
    )
