"""How a table of bounds shows itself."""

from sympy import S

from ..notation import name_latex
from ..solution.table import SHOWN_ROWS, Table
from ..values import Style, describe
from .documents import Rows, phrase


@describe.register
def _table(table: Table, style: Style) -> str:
    shown = table.rows[:SHOWN_ROWS] if style.short else table.rows
    rows: Rows = [list(table.columns)]
    for name, level, *ends in shown:
        rows.append(
            [phrase(name, name_latex(name)), level, *("empty" if end is S.NaN else end for end in ends)]
        )
    if len(shown) < len(table):
        rows.append([f"... ({len(table)} rows)"])
    return style.table(rows).replace(r"\\[3pt]", r"\\ \hline", 1)
