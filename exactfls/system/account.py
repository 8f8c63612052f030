"""The account of what a reader has not used.

A reader hands over all that is left of its input: rows, columns, lines and statements. Prose may go without a
word. Whatever could belong to the system is named in a warning, and an objective is refused.
"""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..errors import InputError, warn
from ..fuzzy import is_sense
from ..notation import CALLABLE, folded

IS_A_PROGRAM = "this is the objective of a linear program, and a system has none; use optimize or linprog"
_OBJECTIVE = re.compile(
    r"(?:max|min)(?:imum)?\.?(?: ?[zf])? ?[:=]?|(?:(?:max|min)imi[sz]e|objective|zielfunktion)\b.*|obj\.?:?",
    re.IGNORECASE,
)
_MARKS_OF_DATA = re.compile(
    r"""[=<>≤≥⩽⩾≦≧±] | \+/-                              # A relation, or a tolerance.
    | [(\[] \s* [-−]?[0-9.]+ \s* [,;] \s* [-−]?[0-9]     # The start of a fuzzy number.
    """,
    re.VERBOSE,
)
_ERROR_VALUE = re.compile(r"#[A-Z/0]{3}")
_WORD = re.compile(r"[^\W\d_]{3,}")
_NUMBER_OR_FORMULA = re.compile(r"[(\[\#]?[-+−–]?\.?[0-9]|[-−]\w|.*[\w)] ?[-+−*/^] ?[\w(]|.*\w\(|pi$")


class Leftover(NamedTuple):
    #: Such as "line 3: this row".
    subject: str
    texts: Sequence[str]
    #: Such as "as a title; if it is an equation, move it below the header".
    advice: str
    #: Whether the reader has its own reason to think that this is more than prose.
    is_doubtful: bool = False


def account_for(leftovers: Iterable[Leftover]) -> None:
    for subject, texts, advice, is_doubtful in leftovers:
        if is_doubtful or any(map(could_be_data, set(texts))):
            warn(f"{subject} is skipped {advice}")


def could_be_data(text: str) -> bool:
    """A relation, a sense, a number or a formula, as against words that may hold a digit or a hyphen."""
    text = folded(text).strip()
    if is_sense(text) or (names_an_objective(text) and " " not in text) or _ERROR_VALUE.match(text):
        return True
    if any(word not in CALLABLE for word in _WORD.findall(text)):
        return any(map(str.isdigit, text)) and _MARKS_OF_DATA.search(text) is not None
    return bool(_MARKS_OF_DATA.search(text) or _NUMBER_OR_FORMULA.match(text))


def names_an_objective(label: str) -> bool:
    return _OBJECTIVE.fullmatch(label) is not None


def refuse_objective(label: str, place: str, direction: int = 0) -> None:
    """A row "max" with the sense <= is a constraint."""
    if not direction and names_an_objective(label):
        raise InputError(f"{place} ({label}): {IS_A_PROGRAM}. If it is an equation, give it another label")
