"""The remark that papers put behind their fuzzy numbers: ``0 ≤ r ≤ 1``, or ``for all t ∈ [0, 1]``."""

import re
from collections.abc import Collection
from typing import NamedTuple

from ...errors import InputError
from ...notation import COMMENT, as_spaces, folded
from ...scalars import ALPHA_NAMES, LEVEL_NAMES

_NOT_THE_LEVEL = "for the range of an unknown, write two inequalities such as x >= 0; x <= 1"
GAP = r"(?:[ \t]|\\[,;:! ])*"
_BELOW = rf"{GAP}(?:<=?|[≤⩽]|\\le(?:q(?:slant)?)?(?![a-z])){GAP}"
_NAME = r"\\?[^\W\d_]+"
_RANGE = re.compile(
    rf"""(?<![\w.\\^]) (?:
        0 {_BELOW} (?P<between> {_NAME} ) {_BELOW} 1 (?! [\w/^] | \.[0-9] )
      | (?P<member> {_NAME} ) {GAP} (?: [∈∊] | \\in | [ ]in ) {GAP}
        (?:\\left)? [\[(\]] {GAP} 0 {GAP} [,;] {GAP} 1 {GAP} (?:\\right)? \]
    )""",
    re.VERBOSE,
)
_ANY_RANGE = re.compile(r"[<≤⩽∈∊]|\\le[q\s\\]|in\s*[\\\[(]|in\b")
_WORDS = r"(?:for|all|each|every|any|with|where|and)"
_LEAD = re.compile(
    rf"""(?: [ \t,;~$&∀] | \\[,;:! ] | \\(?:q?quad|forall) | \b{_WORDS}\b
           | \\(?:text|mbox|textrm)\{{ (?:[ ,]|{_WORDS})* \}} ) * \Z""",
    re.VERBOSE,
)
_ALPHA = r"\$?(?:α|\\?alpha|r)\$?"
_A_LEVEL = r"\$?[ ]*[01](?:[./][0-9]+)?\$?"
_TASK = re.compile(
    rf"""(?: \b[^\W\d_]{{2,}} [ ] ){{0,6}} {_ALPHA} [- ] (?:cut|level)s? (?: [ ][^\W\d_]{{2,}} ){{1,8}} [ ]
    {_ALPHA} [ ]*= {_A_LEVEL} (?: (?:,|,?[ ]and) [ ] (?: {_ALPHA} [ ]*= )? {_A_LEVEL} )*
    (?= [.]?[ ]*$ | [.][ ] ) [.]?""",
    re.VERBOSE | re.MULTILINE,
)
_LONGEST_LEAD = 60
_START_OF_ROW = re.compile(r"[\r\n]|\\\\|\\begin\{\w+\}")
_WHERE = re.compile(r"\b[Ww]here\b")
_COMMENT = re.compile(rf"{COMMENT}\Z")


class Unremarked(NamedTuple):
    #: The text with spaces in place of the remarks.
    text: str
    #: The name that they give to the level; empty if there is none.
    level: str


def without_level_remarks(text: str, *, has_quantities: bool = False) -> Unremarked:
    """Blanks each remark with the words that lead to it, so that all else keeps its line and column.

    A range behind the ``&`` of a ``cases`` row is the condition of that case, and stays. If the text
    ``has_quantities``, so does one whose name stands in no fuzzy number: an inequality, or a definition.
    """
    if "cut" in text or "level" in text:  # As in "Find the α-cuts for α = 0.4 and α = 0.7."
        text = _TASK.sub(as_spaces, text)
    if not _ANY_RANGE.search(text):
        return Unremarked(text, "")
    plain, characters, names = folded(text), list(text), set()
    for found in _RANGE.finditer(plain):
        start, end = found.span()
        row = _START_OF_ROW.split(plain[max(start - 2000, 0) : start])[-1]
        is_a_case = "&" in row and "=" not in row and bool(row.partition("&")[0].strip())
        name = (found["between"] or found["member"]).removeprefix("\\")
        could_be_more = has_quantities and (found["between"] or _WHERE.search(plain, 0, start))
        if is_a_case or (could_be_more and not _may_be_level(name, plain)) or _COMMENT.search(row):
            continue
        blank_remark(characters, plain, start, end)
        names.add("alpha" if name in ALPHA_NAMES else name)
    if len(names - set(LEVEL_NAMES)) > 1:
        raise InputError(f"{', '.join(sorted(names))} cannot all be the level; {_NOT_THE_LEVEL}")
    return Unremarked("".join(characters), min(names - set(LEVEL_NAMES) or names, default=""))


def blank_remark(characters: list[str], plain: str, start: int, end: int) -> None:
    """With its brackets, and the words that lead to it."""
    if plain[:start].rstrip(" \t").endswith("(") and plain[end:].lstrip().startswith(")"):
        start, end = plain.rindex("(", 0, start), plain.index(")", end) + 1
    if lead := _LEAD.search(plain, max(start - _LONGEST_LEAD, 0), start):
        start = lead.start()
    characters[start:end] = (character if character == "$" else " " for character in characters[start:end])


def require_level(level: str, others: Collection[str], unremarked: str) -> None:
    """A remark was skipped rightly only if its name is in a fuzzy number, and means nothing else."""
    if level in others or (level not in LEVEL_NAMES and level not in unremarked):
        raise InputError(f"{level} is not the level of the fuzzy numbers here; {_NOT_THE_LEVEL}")


def _may_be_level(name: str, text: str) -> bool:
    """Whether it is a usual name of the level, or stands in a bracket that holds a list."""
    groups = [""]
    for character in text:
        if character in "([":
            groups.append("")
        elif character in ")]" and groups[1:]:
            inner = groups.pop()
            if re.search("[,;]", inner) and re.search(rf"(?<![^\W\d]){name}(?!\w)", inner):
                return True
            groups[-1] += " " + re.sub("[,;]", " ", inner) + " "
        else:
            groups[-1] += character
    return name in LEVEL_NAMES
