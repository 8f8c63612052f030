"""What papers write round a differential equation: the range of its time, and words before a condition."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...notation import COMMENT, Source, as_spaces
from ..equations.level_remarks import GAP, blank_remark
from .primes import MARKS

_COMPARED = rf"{GAP}(?:[<>]=?|[≤⩽≥⩾]|\\[lg]e(?:q(?:slant)?)?(?![a-z])){GAP}"
_NAME = r"\\?[^\W\d_]+(?:_?[0-9]+|_\w|_\{\w+\})?"
_END = r"[-+−]?(?:[\w∞]|\.[0-9]|/|\\pi|\\infty|_\{\w+\})+"
_INTERVAL = rf"(?:\\left)?[\[(\]]{GAP}{_END}{GAP}[,;]{GAP}{_END}{GAP}(?:\\right)?[\])\[]"
_IN_FRONT = r"(?:^|[,;&$(∀]|\b(?:for|all|where|with|and)\b|\\(?:q?quad|forall)|\\\\|\\text\{[a-z ]*\})"
_BEHIND = r"(?=[ \t]*(?:$|[,;.$)#\r]|(?:with|and|subject|where)\b|\\(?:q?quad|text|end|[\\,;\])])))"
_RANGE = re.compile(
    rf"""{_IN_FRONT} {GAP} (?P<range>
        {_END} {_COMPARED} (?P<between> {_NAME} ) {_COMPARED} {_END}
      | (?P<beyond> {_NAME} ) {_COMPARED} {_END}
      | (?P<member> {_NAME} ) {GAP} (?: [∈∊] | \\in | [ ]in ) {GAP} (?: [A-Z] [ ]*=[ ]* )? {_INTERVAL}
    ) {_BEHIND}""",
    re.VERBOSE | re.MULTILINE,
)
_JOINING = re.compile(
    rf"""(?<=[^\s,;$]) [ \t,]* (?:\\q?quad[ ]*)? (?:\\text\{{[ ]*)?
    \b(?: with | and | subject[ ]to ) (?: [ ](?: the | fuzzy | initial | boundary | conditions? | values? ) )*
    [ :] (?: [ ]*\}} )?
    (?= {GAP} [^\s=(]+? (?: [{MARKS}] | \( [^()=]* \) [ ]*= ) )""",
    re.VERBOSE,
)
_ABOVE_ZERO = re.compile(rf"{GAP}(?:(?P<strictly>>)|>=|[≥⩾]|\\ge(?:q(?:slant)?)?){GAP}0")
_VALUE_WITHIN = re.compile(r"(?<=\)) *(?:∈|\\in\b)(?= *(?:\\left)?\[)")


class Range(NamedTuple):
    """Such as t ≥ 0, 0 < x < 1 or t ∈ [0, T]. It is a remark if its name is that of the time."""

    name: str
    start: int
    end: int
    follows_where: bool
    #: "positive" for k > 0, "nonnegative" for k ≥ 0, and else empty.
    assumption: str


def ranges_in(source: Source) -> Iterator[Range]:
    text = re.sub(COMMENT, as_spaces, source.plain)
    for found in _RANGE.finditer(text):
        name = found["between"] or found["beyond"] or found["member"]
        start, end = found.span("range")
        sign = _ABOVE_ZERO.fullmatch(found["range"], len(name)) if found["beyond"] else None
        assumption = "" if sign is None else "positive" if sign["strictly"] else "nonnegative"
        yield Range(re.sub(r"[\\{}]", "", name), start, end, "where" in text[:start].lower(), assumption)


def without_remarks(source: Source, ranges: list[Range]) -> Source:
    """A word such as "with" becomes a semicolon, and the ∈ of x(0) ∈ [1, 2] an equals sign.

    All else keeps its line and column.
    """
    characters = list(source.plain)
    for one in ranges:
        blank_remark(characters, source.plain, one.start, one.end)
    plain = _JOINING.sub(lambda found: ";".ljust(len(found.group())), "".join(characters))
    return source.rewritten(_VALUE_WITHIN.sub(lambda found: "=".ljust(len(found.group())), plain))


def require_one_range(source: Source, ranges: list[Range]) -> None:
    """Equations that hold on different ranges are another problem."""
    spelled = ["".join(source.plain[one.start : one.end].split()) for one in ranges]
    for one in (one for one, text in zip(ranges, spelled) if text != spelled[0]):
        raise source.error(
            one.start,
            f"the ranges of {one.name} differ, but each equation must hold at all times; solve for one "
            "range at a time, or leave the ranges out",
        )
