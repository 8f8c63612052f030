"""Text as it is typed, or copied from a PDF, cut into statements: equations, declarations, definitions."""

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from ...fuzzy import fuzzy_end
from ...notation import CALLABLE, Source, Token, ended, outermost, split_at
from ...system import Leftover, account_for
from .ranges import with_ranges_as_intervals

Statement = list[Token]  # Closed by a token of kind "end".
RELATIONS = ("=", "<=", ">=")
DECLARATIONS = (
    "a colon belongs in one line 'variables: x, y', in 'triples: spreads', "
    "and in lines such as 'assume positive: a, b'; "
    "put # in front of a title"
)

_DECLARATION = re.compile(
    r"\s*(?:variables?|unknowns?|assume\b[^:=]*|terms|triples|unknown matrix|repeated entries|"
    r"independent variable)\s*:",
    re.IGNORECASE,
)
_DECLARING_WORD = re.compile(r"\s*(?:variables|unknowns)\b.*,", re.IGNORECASE)
_COMPARING = (*RELATIONS, ">")  # A lone < may open a bracket.
_COMMENT = re.compile(r'#[^"]*$')
_WORD = re.compile(r"\w+")
_WHERE_ALONE = re.compile(r"\s*where\s*:?\s*", re.IGNORECASE)
# The pieces of a large brace, as a PDF gives them, and Markdown's marks.
_DECORATION = frozenset("⎧⎨⎩⎪⎫⎬⎭⎰⎱}`\uf8f1\uf8f2\uf8f3\uf8f4")
_DECORATION_IN_FRONT = _DECORATION | {"{", "•"}
_NUMBER_BEHIND = re.compile(r"\(\s*(?:[A-Z]\.?)?[0-9]+(?:\.[0-9]+)*[a-z′']?\s*\)$")  # (3), (A.2b)
_NUMBER_IN_FRONT = re.compile(r"(?:\((?P<bracketed>[0-9]+)\)|(?P<bare>[0-9]+)[.)])\s+(?=[^\s*/^=])")
_WIDE_GAP = re.compile(r"\s\s|\t|&|\\(?:q?quad|hfill|hspace|eqno)")
_PROSE = re.compile(
    r"""[\s*_>]* (?:[0-9.]+\s+)?             # Markdown's marks, and the number of a section.
    [^\W\d_]{2,}                             # A word,
    (?: \s*$ | [:.,*] | \s+[\w(\[$"] )       # and no operator behind it.
    """,
    re.VERBOSE,
)
_OPERATOR = re.compile(
    r"""[=+≈≃≤≥⩽⩾≦≧≠<] | \s[-−>] | [-−]\s                      # A hyphen inside a word is none.
    | [(\[] \s* [-−]?[0-9.]+ \s* [,;] \s* [-−]?[0-9]       # The start of a fuzzy number.
    """,
    re.VERBOSE,
)


class _Title(NamedTuple):
    start: int
    text: str
    follows_equation: bool


class _EquationNumber(NamedTuple):
    #: The position of its opening bracket.
    position: int
    #: Whether it can be nothing else, such as a factor.
    is_sure: bool


def is_title(line: str) -> bool:
    """Words, and nothing that could be part of an equation."""
    if not _PROSE.match(line) or _OPERATOR.search(line):
        return False
    return not line.lstrip().startswith("assum") and not is_declaration(line)


def is_declaration(line: str) -> bool:
    return bool(_DECLARATION.match(line))


def _has_equals(line: list[Token]) -> bool:
    return any(token.sign in RELATIONS for token in line)


def plain_statements(source: Source) -> list[Statement]:
    lines: list[list[Token]] = []
    titles = []
    for start, end in source.lines():
        text = _COMMENT.sub("", source.plain[start:end])
        if is_title(text) and not _WHERE_ALONE.fullmatch(text):
            titles.append(_Title(start, text, follows_equation=bool(lines) and _has_equals(lines[-1])))
        elif tokens := _undecorated(source.tokens(start, end)):
            lines.append(tokens)
    if titles:
        _check_titles(source, titles, used={token.text for line in lines for token in line})
    _drop_leading_numbers(source, [line for line in lines if _has_equals(line)])
    return separated(source, lines)


def _undecorated(tokens: list[Token]) -> list[Token]:
    """A line without its comment, its bullet and the pieces of a brace."""
    if all(token.kind != "other" for token in tokens):
        return tokens
    kept: list[Token] = []
    for token in _with_exponents_in_brackets(tokens):
        if token.kind == "other" and token.text == "#":
            break
        if token.kind != "other" or token.text not in (_DECORATION if kept else _DECORATION_IN_FRONT):
            kept.append(token)
    return kept


def _with_exponents_in_brackets(tokens: list[Token]) -> Iterator[Token]:
    """People who know LaTeX type e^{-t} in plain text too."""
    depth = 0
    for before, token in pairwise([tokens[0], *tokens]):
        opens, closes = token.text == "{" and before.sign == "^", token.text == "}" and depth > 0
        if token.kind == "other" and (opens or closes):
            depth += 1 if opens else -1
            yield token._replace(kind="sign", text="(" if opens else ")")
        else:
            yield token


def _check_titles(source: Source, titles: list[_Title], used: set[str]) -> None:
    """A title that lists symbols is a mistyped declaration. One among equations may be a broken equation."""
    for title in titles:
        _, _, behind_colon = title.text.rpartition(":")
        listed = _WORD.findall(behind_colon)
        if listed and used.issuperset(listed) and not all(map(str.isdigit, listed)):
            raise source.error(title.start, f"this line names only symbols; {DECLARATIONS}")
        subject = "line " + str(source.plain.count("\n", 0, title.start) + 1) + ": this line has no '=', and"
        is_doubtful = title.follows_equation or _DECLARING_WORD.match(title.text) is not None
        account_for([Leftover(subject, [title.text], "as a title; put # in front of it", is_doubtful)])


def _drop_leading_numbers(source: Source, equations: list[list[Token]]) -> None:
    """The numbers of a list, (1), (2), … or 1., 2., …, would pass for coefficients."""
    if len(equations) < 2:
        return
    starts = [line[0].start for line in equations]
    if all(source.plain.startswith("- ", start) for start in starts):
        source.warn(starts[0], "each line starts with '- ', which is read as a minus sign")
    marks = [mark for start in starts if (mark := _NUMBER_IN_FRONT.match(source.plain, start))]
    numbers = [int((mark["bracketed"] or mark["bare"])[:9]) for mark in marks]
    if len(marks) == len(equations) and all(b == a + 1 for a, b in pairwise(numbers)):
        for line, mark in zip(equations, marks):
            line[:] = [token for token in line if token.start >= mark.end()]
        if not any(line[0].kind == "number" for line in equations):
            source.warn(starts[0], "the lines are read as numbered; for a coefficient, write 2*x")


def separated(source: Source, lines: Iterable[list[Token]]) -> list[Statement]:
    """One statement to a list, without the punctuation and the numbers that papers give them."""
    parts: list[list[Token]] = []
    follows_where = False
    for run in (run for line in lines for run in _split_at_where(line) if run):
        _refuse_with(source, run)
        follows_where |= run[0].kind == "where"
        parts += filter(None, _parts(source, with_ranges_as_intervals(run) if follows_where else run))
    numbers = [_number_behind(source, part) for part in parts]
    several_are_numbered = len(list(filter(None, numbers))) > 1
    statements = []
    for part, number in zip(parts, numbers):
        if number and (number.is_sure or several_are_numbered):
            del part[number.position :]
        elif number:
            opener = part[number.position]
            source.warn(
                opener.start, "this is read as a factor; if it is the number of the equation, remove it"
            )
        while part and _is_punctuation(part[-1]):
            part.pop()
        if part:
            statements.append(ended(part, part[-1].end))
    return statements


def _refuse_with(source: Source, line: list[Token]) -> None:
    for k, token in enumerate(line[:-2]):
        if token.text in ("with", "With") and line[k + 1].is_name and line[k + 2].text in ("=", "∈"):
            raise source.error(token.start, "put 'where' before the definitions, in place of 'with'")


def _split_at_where(line: list[Token]) -> list[list[Token]]:
    """A list of definitions starts with a token of the kind ``where``. In it, ``and`` counts as a comma."""
    k = next((k for k, token in enumerate(line) if len(token.text) > 4 and _is_where(line, k)), None)
    if k is None:
        return [line]
    listed = line[k + 2 :] if line[k + 1 : k + 2] and line[k + 1].sign == ":" else line[k + 1 :]
    with_commas = [
        token._replace(kind="sign", text=",") if token.is_word("and") else token for token in listed
    ]
    return [line[:k], [line[k]._replace(kind="where"), *with_commas]]


def _is_where(line: list[Token], k: int) -> bool:
    """In ``where + x = 1``, the word is an unknown."""
    if not line[k].is_word("where", "Where"):
        return line[k].kind == "where"
    if any(token.sign == ":" for token in line[:k]):  # A list of names.
        return False
    if k + 1 == len(line):
        return k == 0 or line[k - 1].sign in ("", ",", ";", ")", "]")
    has_range = any(token.sign in ("<=", ">=") for token in line[k:])
    return line[k + 1].is_name or line[k + 1].sign == ":" or has_range


def _is_punctuation(token: Token) -> bool:
    return token.kind != "quoted" and token.text in (",", ";", ".", "..")


def _parts(source: Source, line: list[Token]) -> list[list[Token]]:
    """A semicolon ends a statement if an equation follows, and so does a comma between two equations."""
    if len([token for token in line if token.text in (*_COMPARING, ":")]) < 2:
        return [list(line)]
    marks = [k for k in outermost(line) if line[k].sign in (*_COMPARING, ",", ";")]
    last_relation = max((k for k in marks if line[k].sign in _COMPARING), default=0)
    ends, has_relation = [], False
    for k in (k for k in marks if k < last_relation):
        if line[k].sign in _COMPARING:
            has_relation = True
        elif line[k].sign == ";" or (has_relation and not source.is_between_digits(line[k].start)):
            ends.append(k)
            has_relation = False
    parts = split_at(line, ends)
    for k, (before, after) in zip(ends, pairwise(parts)):
        if line[k].sign == "," and _could_be_one_chain(before, after):
            raise source.error(
                line[k].start,
                "this could be one chain round a list, or two inequalities; write ';' here, or write as in "
                "x, y >= 0; x, y <= 5",
            )
    return parts


def _could_be_one_chain(before: list[Token], after: list[Token]) -> bool:
    """As 0 <= x, y <= 5 could."""
    if len(before) < 3 or not before[-1].is_name or before[-2].sign not in ("<=", ">="):
        return False
    starts_with_names = takewhile(lambda token: token.is_name or token.sign == ",", after)
    count = len(list(starts_with_names))
    return not before[-3].is_name and 0 < count < len(after) and after[count].sign == before[-2].sign


def _number_behind(source: Source, tokens: list[Token]) -> _EquationNumber | None:
    """A number such as (3.2) at the end. It is sure behind punctuation, a fuzzy number or a wide gap."""
    end = len(tokens) - 1 if _is_punctuation(tokens[-1]) else len(tokens)
    k = next((k for k in reversed(range(max(end - 9, 0), end - 2)) if tokens[k].sign == "("), None)
    if k is None or not _NUMBER_BEHIND.match("".join(token.text for token in tokens[k:end])):
        return None
    before = tokens[k - 1]
    right_side = next((j + 1 for j in range(k) if tokens[j].sign in RELATIONS), k)
    if k == 0 or _is_punctuation(before) or any(fuzzy_end(tokens, j) == k for j in range(right_side, k)):
        return _EquationNumber(k, is_sure=True)
    gap = source.plain[before.end : tokens[k].start]
    if not gap or before.sign not in ("", ")", "]", "}") or before.text in CALLABLE:
        return None
    has_two_points = any(token.text.startswith(".") for token in tokens[k + 2 : end])  # As in (1.2.3).
    return _EquationNumber(k, is_sure=bool(_WIDE_GAP.search(gap)) or has_two_points)
