"""CSV in which a user's names stay text, whatever delimiter a spreadsheet assumes."""

import re
from collections.abc import Iterable, Sequence

_MONTH = (
    "(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])"
    "(?:uary|ruary|ch|il|e|y|ust|t|t?ember|ober)?"
)
_NO_TEXT = re.compile(
    rf"""\s* [-=+@\#'] | [\t\r] | \s* [0-9]+ [-/.:] [0-9]                          # A formula, or a date.
    | [\s($€£]* [.,]? [0-9] [0-9.,/\s]* (?:e[-+]?[0-9]+|[ap]m)? [\s%$€£)]* $     # A number, or a time.
    | \s* (?: [0-9]+ [-./\s]* {_MONTH} [-./\s0-9]* | {_MONTH} [-./\s]* [0-9]+ | true | false ) \s* $
    """,
    re.IGNORECASE | re.VERBOSE,
)
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_FORMULA_INSIDE = re.compile(r"(?<=[;\t])(?=\s*[-=+@])")


def csv_text(columns: Iterable[str], rows: Iterable[Sequence[str]], names: int | None = 0) -> str:
    """The column ``names`` holds the user's names, and the heading may. The other cells are ours."""
    lines = [",".join(_quoted(_as_text(name, k)) for k, name in enumerate(columns))]
    for row in rows:
        lines.append(
            ",".join(_quoted(_as_text(cell, k) if k == names else cell) for k, cell in enumerate(row))
        )
    return "\n".join(lines) + "\n"


def _as_text(name: str, column: int) -> str:
    # With another delimiter, quotes protect only the first cell of a line.
    name = _FORMULA_INSIDE.sub("'", name) if column else name
    return f"'{name}" if _NO_TEXT.match(name) else name


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
