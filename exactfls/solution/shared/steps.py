"""The pieces that the worked solutions of several methods share."""

from dataclasses import replace
from functools import partial

import sympy as sp

from ...errors import FLSError
from ...values import SHOWN, Style
from ...values.documents import Look, Rows, phrase
from ...writing.values import side_formulas
from .. import Solution

DOTS = phrase("...", r"\dots")
COMMA = phrase(",  ", r",\quad ")


def named(plain: str, typeset: str, value: object) -> Look:
    """name = value, with any further lines of the value set below its first."""

    def look(style: Style) -> str:
        lead = style.pick(plain, typeset) + " = "
        is_long = isinstance(value, sp.Tuple) and len(value) > SHOWN
        return lead + replace(style, short=is_long)(value).replace("\n", "\n" + " " * len(lead))

    return look


def shown_name(name: str) -> sp.Symbol | str:
    """A quantity's symbol, or the place of a fuzzy entry as words."""
    return name if name.endswith("]") else sp.Symbol(name)


def marginal_rows(solution: Solution) -> Rows:
    """The marginals in alpha, if they exist and are soon found."""
    rows: Rows = []
    try:
        for x in solution.variables[:SHOWN]:
            if (marginal := solution.marginal(x)).has_cheap_formulas:
                rows.append([x, partial(Style.interval, ends=side_formulas(marginal))])
    except FLSError:
        return []
    return rows
