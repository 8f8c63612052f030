"""Finding the mathematics in a LaTeX text, between its preamble and its prose."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ...notation import Source
from ..equations.statements import is_title

_QUOTE_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*"|#.*')
_COMMAND_OR_FORMULA = re.compile(r"\\[A-Za-z\\[(]|\$[^$]*[=≤≥][^$]*\$")
_OPENING = re.compile(
    r"(?<!\\)(?P<delimiter>\$\$?|\\\[|\\\()|\\begin\s*\{(?!document)(?P<environment>\w+\*?)\}"
)
_CLOSERS = {r"\[": r"\]", r"\(": r"\)", "$": "$", "$$": "$$"}
_PREAMBLE = re.compile(
    r"""(?: \s* (?: [%\#] .*
        | \\ (?:documentclass|usepackage|(?:begin|end)\{document\}|(?:sub)*section|label|maketitle)
          \*? (?: \[ [^]]* \] | \{ (?: [^{}] | \{ [^{}]* \} )* \} )*    # With its arguments.
    ))+""",
    re.VERBOSE,
)
_COMMENT = re.compile(r"(?<!\\)%")
_LINE = re.compile(r"[^\r\n]+")
_WHERE_AT_THE_END = re.compile(r"\bwhere[\s:]*$", re.IGNORECASE)
_RELATION_OR_ENVIRONMENT = re.compile(r"[=<>:∈≤≥]|\\(?:[lg]e(?!ft)|begin|approx|in\b)")
_BEGIN_OR_END = re.compile(r"\\(?P<which>begin|end)\s*\{")
_GOES_ON = re.compile(r"\s*(?:=|\\begin\{\w*matrix|\\cdot)")
_TEXT_BOX = r"\\text\{(?:\\.|[^{}\\]|\{\})*\}"
# In a worked solution of ours, the system stands between these two.
_OUR_HEADING = r"\textbf{System}"
_SURELY_OURS = re.compile(r"&\\textbf\{System\}|\\textbf\{System\}\\par\\nopagebreak")
_OUR_NEXT_HEADING = re.compile(r"\\\\\s*&\\textbf|\\medskip|\\end\{aligned")


class Passage(NamedTuple):
    start: int
    end: int
    #: Whether it is marked as mathematics. If not, it may be a declaration in plain text.
    is_math: bool


def is_latex(text: str) -> bool:
    """Whether a command or a formula between dollars stands outside quotes and comments."""
    if "\\" not in text and "$" not in text:
        return False
    return _COMMAND_OR_FORMULA.search(_QUOTE_OR_COMMENT.sub("", text)) is not None


def passages(source: Source) -> Iterable[Passage]:
    """The mathematics, and each line outside it that is neither prose nor preamble."""
    text = source.plain
    if _OUR_HEADING in text:
        return [_under_our_heading(source)]
    if _OPENING.search(text) and not text.lstrip().startswith(r"\left"):
        return _in_document(text)
    if r"\begin" in text:
        return [Passage(0, len(text), is_math=True)]
    return [Passage(start, end, is_math=False) for start, end in source.lines()]


def _under_our_heading(source: Source) -> Passage:
    text = source.plain
    start = text.index(_OUR_HEADING) + len(_OUR_HEADING)
    following = _OUR_NEXT_HEADING.search(text, start)
    end = following.start() if following else len(text)
    outside = max(text.find("=", 0, start), text.find("=", end))
    if outside >= 0 and not _SURELY_OURS.search(text):
        source.warn(outside, "this is skipped, as only the part under 'System' is read; remove that heading")
    return Passage(start, end, is_math=True)


def _in_document(text: str) -> Iterator[Passage]:
    """Go from one opening of mathematics to the next. One that stands in a comment opens nothing."""
    at = 0
    while at < len(text):
        opening = _OPENING.search(text, at)
        if opening is None or _COMMENT.search(_line_before(text, at, opening.start())):
            end = len(text) if opening is None else _line_end(text, opening.start())
            yield from _outside(text, at, end)
            at = end
            continue
        start, before = opening.start(), _line_before(text, at, opening.start())
        if opening["environment"]:
            end = _environment_end(text, start)
            if not is_title(before):  # As in "A = \begin{bmatrix}", with no $ round it.
                start -= len(before)
        else:
            end = _delimited_end(text, opening)
        yield from _outside(text, at, start)
        is_inline = opening["delimiter"] in ("$", r"\(")
        is_aside = is_inline and _is_prose(before) and not _RELATION_OR_ENVIRONMENT.search(text, start, end)
        if not is_aside:  # As in "Solve for $x$".
            yield Passage(start, end, is_math=True)
        at = end


def _line_before(text: str, first: int, end: int) -> str:
    """The part of a line that lies before ``end``, and not before ``first``."""
    return text[max(first, text.rfind("\n", first, end) + 1) : end]


def _line_end(text: str, at: int) -> int:
    end = text.find("\n", at)
    return len(text) if end < 0 else end


def _is_prose(line: str) -> bool:
    return is_title(line.lstrip(" .,"))


def _outside(text: str, start: int, end: int) -> Iterator[Passage]:
    for found in _LINE.finditer(text, start, end):
        line = found.group()
        if preamble := _PREAMBLE.match(line):
            if "=" in (rest := line[preamble.end() :]) and rest.count("{") == rest.count("}"):
                yield Passage(found.start() + preamble.end(), found.end(), is_math=False)
        elif not _is_prose(line):
            if line.strip(" .,;:\t"):
                yield Passage(found.start(), found.end(), is_math=False)
        elif where := _WHERE_AT_THE_END.search(line):  # Of prose, only this word means something.
            yield Passage(found.start() + where.start(), found.end(), is_math=False)


def _environment_end(text: str, start: int) -> int:
    """The end of the line that closes it. A matrix in no $ is followed by the rest of its equation."""
    depth = 0
    for mark in _BEGIN_OR_END.finditer(text, start):
        depth += 1 if mark["which"] == "begin" else -1
        if depth == 0:
            end = _line_end(text, mark.end())
            rest = text[mark.end() : end]
            if r"\begin" not in rest and not rest.rstrip().endswith("=") and not _GOES_ON.match(text, end):
                return end
    return len(text)


def _delimited_end(text: str, opening: re.Match[str]) -> int:
    """The end of the closing delimiter. An escaped one does not count, nor one in a box of text."""
    closer = re.escape(_CLOSERS[opening["delimiter"]])
    for found in re.compile(rf"{_TEXT_BOX}|(?P<closer>{closer})|\\.").finditer(text, opening.end()):
        if found["closer"]:
            return found.end()
    return len(text)
