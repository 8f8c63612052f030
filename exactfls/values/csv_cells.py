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


def csv_text(columns: Iterable[str], rows: Iterable[Sequence[str]], names: int = 0) -> str:
    """The column ``names`` holds the user's names. The other cells are ours."""
    lines = [",".join(columns)]
    for row in rows:
        # With another delimiter, quotes protect only the first cell of a line.
        name = _FORMULA_INSIDE.sub("'", row[names]) if names else row[names]
        cells = [*row[:names], f"'{name}" if _NO_TEXT.match(name) else name, *row[names + 1 :]]
        lines.append(",".join(map(_quoted, cells)))
    return "\n".join(lines) + "\n"


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if _NEEDS_QUOTES.search(cell) else cell
