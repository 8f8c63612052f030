"""How a table of bounds shows itself."""

from functools import partial

from sympy import S

from ..notation import name_latex
from ..scalars import INFINITIES, rounded
from ..solution.table import SHOWN_ROWS, BracketedTable, Table
from ..values import Style, describe
from .documents import Look, Rows, phrase

_DIGITS = 6


def _about(decimal: str) -> Look:
    return phrase(f"≈{decimal}", rf"\approx \text{{{decimal}}}")


@describe.register
def _table(table: Table, style: Style) -> str:
    is_rounded = style.short and isinstance(table, BracketedTable)
    look = partial(rounded, digits=_DIGITS)
    shown = table.rows_to_show(look, SHOWN_ROWS) if style.short else table.rows
    rows: Rows = [list(table.columns)]
    for name, level, *ends in shown:
        if is_rounded:
            ends = [end if end in (0, *INFINITIES) else _about(look(end)) for end in ends]
        rows.append(
            [phrase(name, name_latex(name)), level, *("empty" if end is S.NaN else end for end in ends)]
        )
    if len(shown) < len(table):
        rows.append([f"... ({len(table)} rows)"])
    return style.table(rows).replace(r"\\[3pt]", r"\\ \hline", 1)
