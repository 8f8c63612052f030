"""How a table of bounds shows itself."""

from sympy import Expr, S

from ..notation import decimal_latex, name_latex
from ..scalars import is_real_constant
from ..solution.table import Table
from ..values import Style, describe
from ..values.documents import Rows, phrase

_SHOWN_ROWS = 60


@describe.register
def _table(table: Table, style: Style) -> str:
    def look(end: Expr) -> str | None:
        return style.numerals.of_representative(end) if is_real_constant(end) else None

    def cell(end: Expr, row_style: Style) -> str:
        if is_rounded and (decimal := look(end)):
            return style.pick(decimal, decimal_latex(decimal))
        return row_style("empty" if end is S.NaN else end)

    count = _SHOWN_ROWS if style.short else None
    is_rounded = table.is_costly and (style.short or style.numerals.rounds_all)
    shown = table.rows_to_show(look, count) if is_rounded else table.rows[:count]
    rows: Rows = [list(table.columns)]
    for name, level, *ends in shown:
        low, high = (cell(end, style if is_rounded else style.among(ends)) for end in ends)
        rows.append([phrase(name, name_latex(name)), level, phrase(low, low), phrase(high, high)])
    if len(shown) < len(table):
        rows.append([f"... ({len(table)} rows)"])
    return style.table(rows).replace(r"\\[3pt]", r"\\ \hline", 1)
