"""One value for each unknown, laid out in the shape that the user's unknowns have."""

from collections.abc import Sequence

from sympy import Expr

from ..notation import latex
from ..system import FuzzyLinearSystem
from ..values import Style
from ..values.documents import Look, Rows, phrase

_WIDEST_MATRIX = 4


def rows_by_unknown(system: FuzzyLinearSystem, cells: Sequence[object]) -> Rows:
    """``cells`` are those of the first real unknowns. A row holds names and values in turn."""
    folding = system.folding
    if folding.imaginary:
        cells = [_complex(real, folding.imaginary, imag) for real, imag in zip(cells[::2], cells[1::2])]
    rows: Rows = [[phrase(x.name, latex(x)), cell] for x, cell in zip(folding.names(system.variables), cells)]
    if folding.shape and folding.shape[1] <= _WIDEST_MATRIX:
        return [[part for pair in row for part in pair] for row in folding.in_rows(rows)]
    return rows


def _complex(real: object, unit: str, imag: object) -> Look:
    def look(style: Style) -> str:
        second = style(imag)
        is_bracketed = second.startswith(("(", "[", r"\left(", r"\left[")) and not isinstance(imag, Expr)
        bracketed = second if is_bracketed else style.bracketed([second])
        return f"{style(real)} + {unit}{style.pick('*', ' ')}{bracketed}"

    return look
