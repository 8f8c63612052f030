"""The sense of a row, where a cell or an entry of b holds it: a sign, a word, or a letter of MPS."""

import re

from ..errors import InputError
from ..notation import folded
from .one_sided import AT_LEAST, AT_MOST, STRICT

_SIGNS = {
    **dict.fromkeys(("<=", "=<", "≤", "⩽", "≦", r"\le", r"\leq"), AT_MOST),
    **dict.fromkeys((">=", "=>", "≥", "⩾", "≧", r"\ge", r"\geq"), AT_LEAST),
    **dict.fromkeys(("=", "=="), 0),
}
_WORDS = {
    **dict.fromkeys(("l", "le", "leq", "=l=", "at most"), AT_MOST),
    **dict.fromkeys(("g", "ge", "geq", "=g=", "at least"), AT_LEAST),
    **dict.fromkeys(("e", "eq", "=e=", "equal", "equals", "exactly"), 0),
}
_STRICT_SIGNS = ("<", ">")
_ALL_SIGNS = frozenset((*_SIGNS, *_STRICT_SIGNS))
_ALL_SENSES = _ALL_SIGNS.union(_WORDS)
# A lone = may start a spreadsheet's formula, and a lone < may open <1; 2; 3>.
_IN_FRONT = re.compile(r"'?(?P<sign>[<>=]=|=[<>]|[≤⩽≦≥⩾≧>]|=(?=[\s(\[])|<(?!.*>))\s*(?P<limit>[^<>=].*)")


def bare_cell(cell: str) -> str:
    """Without the wrappers that keep a spreadsheet from converting a cell, and with plain spaces."""
    text = " ".join(folded(cell).split()).removeprefix("'").lstrip()
    return text[2:-1].strip() if text.startswith('="') and text.endswith('"') else text


def is_sign(cell: str) -> bool:
    return len(cell) < 10 and bare_cell(cell).lower() in _ALL_SIGNS


def is_sense(cell: str) -> bool:
    return len(cell) < 12 and bare_cell(cell).lower() in _ALL_SENSES


def direction_of(sense: str) -> int:
    """That of an equation is 0."""
    text = bare_cell(sense).lower()
    if text in _STRICT_SIGNS:
        raise InputError(STRICT)
    if text not in _SIGNS and text not in _WORDS:
        problem = f"{sense[:40]!r} is not a sense" if text else "the sense is empty"
        raise InputError(f"{problem}; write <=, >= or =, or else L, G or E")
    return _SIGNS[text] if text in _SIGNS else _WORDS[text]


def sense_and_limit(typed: str) -> tuple[str, str]:
    """The two parts of "<= 8". The first is empty if there is no sign in front."""
    found = _IN_FRONT.fullmatch(typed.strip())
    return (found["sign"], found["limit"]) if found else ("", typed)
