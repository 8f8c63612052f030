"""How a table of bounds shows itself."""

from collections.abc import Sequence
from dataclasses import replace

import sympy as sp
from sympy import Expr, S

from ..notation import Numerals, decimal_latex, name_latex, with_places
from ..scalars import is_real_constant
from ..solution.table import Table
from ..values import Style, describe
from ..values.style import aligned, array

_SHOWN_ROWS = 60


@describe.register
def _table(table: Table, style: Style) -> str:
    """A costly table shows proved digits, unless its exact ends were asked for."""
    is_wide, places, has_decimal_levels, *_ = table.layout
    if places is not None and not style.numerals.rounds_all:
        style = replace(style, numerals=with_places(places))
    count = _SHOWN_ROWS if style.short and not is_wide else None
    is_rounded = table.is_costly and (style.short or style.numerals.rounds_all)

    def look(end: Expr) -> str | None:
        return style.numerals.of_representative(end) if is_real_constant(end) else None

    def cell(end: Expr, row_style: Style) -> str:
        if is_rounded and (decimal := look(end)):
            return style.pick(decimal, decimal_latex(decimal))
        return row_style("empty" if end is S.NaN else end)

    shown = table.rows_to_show(look, count) if is_rounded else table.entries[:count]
    has_decimals = style.numerals.rounds_all or any(low.has(sp.Float) for _, _, low, _ in shown)
    level_style = replace(style, numerals=Numerals(is_beside_a_decimal=has_decimals and has_decimal_levels))
    entries = []
    for name, level, *ends in shown:
        cells = (cell(end, style if is_rounded else style.among(ends)) for end in ends)
        entries.append((style.pick(name, name_latex(name)), level_style(level), *cells))
    rows = [_heading(table, style), *table.arranged(entries, level_style)]
    if len(rows) - 1 < len(table):
        rows.append([style(f"... ({len(table)} rows)")])
    labels = len(table.layout.keys) + (0 if is_wide else 1)
    if style.typeset:
        columns = "l" * labels + ("r" if has_decimals else "l") * (len(rows[0]) - labels)
        return array(rows, columns).replace(r"\\[3pt]", r"\\ \hline", 1)
    return "\n".join(aligned(rows, right_from=labels if has_decimals else None))


def _heading(table: Table, style: Style) -> Sequence[str]:
    if not (style.typeset and table.layout.is_wide):
        return list(map(style, table.columns))
    lines = ("underline", "overline")
    return table.heading(
        [*map(name_latex, table.layout.keys[:-1]), r"\alpha"],
        lambda name: [rf"\{line}{{{name_latex(name)}}}" for line in lines],
        name_latex,
    )
