"""An equation of columns in LaTeX, as in (x′, y′) = A·(x, y) + f, is one equation for each row."""

import re
from collections.abc import Iterator

from ...notation import Source

_LITERAL = r"\\begin\{[pb]matrix\}(?:(?!\\end).)*\\end\{[pb]matrix\}"
_TERM = re.compile(
    rf"\s*(?P<sign>[-+]?)\s*(?P<first>{_LITERAL})(?:\s*(?:\\cdot)?\s*(?P<second>{_LITERAL}))?", re.DOTALL
)
_ANY_TERM = re.sub(r"\?P<\w+>", "?:", _TERM.pattern)
_EQUATION = re.compile(rf"(?P<left>{_LITERAL})[\s&]*=(?P<right>(?:{_ANY_TERM})+)", re.DOTALL)
_BEFORE = re.compile(r"(?:\A|[,;:$&\n]|\\(?:[\\\[(]|q?quad|begin\{\w+\*?\}))\s*\Z")
_BEHIND = re.compile(r"\s*(?:\Z|[,;$]|\.(?![0-9])|\\(?:[\\\])]|q?quad|end))|[ \t\r]*\n\s*[\w\\][^\n]*=")
_FRAME = re.compile(r"\\(?:begin|end)\{\w+\}|(?<=\\\\)\[[0-9.]+\w\w\]")


def row_by_row(source: Source) -> str:
    """The text with each such equation written out."""

    def written_out(found: re.Match[str]) -> str:
        if not _BEFORE.search(source.text, 0, found.start()) or not _BEHIND.match(source.text, found.end()):
            raise source.error(
                found.start(), "only matrices may stand in this equation; put a factor into its rows"
            )
        left = _cells(found["left"])
        terms = [list(_term(term)) for term in _TERM.finditer(found["right"])]
        if any(len(row) != 1 for row in left) or any(len(term) != len(left) or "" in term for term in terms):
            raise source.error(
                found.start(), "the sizes of these matrices do not fit; each side is one column"
            )
        return "; ".join(f"{own} = {' '.join(parts)}" for (own,), *parts in zip(left, *terms))

    return _EQUATION.sub(written_out, source.text)


def _cells(literal: str) -> list[list[str]]:
    rows = filter(str.strip, _FRAME.sub("", literal).split(r"\\"))
    return [[cell.strip() for cell in row.split("&")] for row in rows]


def _term(found: re.Match[str]) -> Iterator[str]:
    """Its text in each row; empty where the sizes do not fit."""
    column = _cells(found["second"]) if found["second"] else [["1"]]
    for row in _cells(found["first"]):
        fits = len(row) == len(column) and all(len(cells) == 1 for cells in column)
        products = (rf"({a}) \cdot ({x[0]})" for a, x in zip(row, column))
        yield f"{found['sign'] or '+'} ({' + '.join(products)})" if fits else ""
