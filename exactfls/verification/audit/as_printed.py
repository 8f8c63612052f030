"""A printed answer, written out again with its own digits."""

import re

import sympy as sp

from ...values import WHOLE_LATEX, WHOLE_TEXT, Style
from ..claims.claimed_numbers import ClaimedNumber

_PLACEHOLDER = re.compile(r"A_?\{?(9[0-9]{4})\}?")


def as_printed(claim: ClaimedNumber) -> tuple[str, str]:
    """As text, and as LaTeX."""
    return _in_style(claim, WHOLE_TEXT), _in_style(claim, WHOLE_LATEX)


def _in_style(claim: ClaimedNumber, style: Style) -> str:
    """A letter that sorts first stands in for each decimal, until the formula is printed."""
    letters = {symbol: sp.Symbol(f"A{90000 + k}") for k, symbol in enumerate(claim.decimals)}
    digits = [one.digits for one in claim.decimals.values()]
    has_corners = len(claim.parts) > 2
    parts = (style(part.xreplace(letters)) for part in (claim.parts if has_corners else claim.sides))
    suffix = style.pick("_LR", "_{LR}") if has_corners and claim.form.upper() == "LR" else ""
    words = style.bracketed(parts, "()" if has_corners else "[]") + suffix
    return _PLACEHOLDER.sub(lambda found: digits[int(found[1]) - 90000], words)
