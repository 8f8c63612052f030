"""The objective of a linear program, in text. It must not pass for a title, for code or for an equation."""

import re

from ..notation import Source
from ..system import IS_A_PROGRAM

_COMMENT = re.compile(r'"(?:[^"\\\r\n]|\\.)*"|(?:#|(?<![0-9\\])%)[^\r\n]*')
_MARKUP = re.compile(
    r"\\(?:begin\{\w+\*?\}(?:\{[lcr|]+\})?|text\w*|mathrm|operatorname\*?|mbox|q?quad|[ ,;\[(])|[{}$&]"
)
_CALL = re.compile(
    r"\b(?:(?:int)?linprog|quadprog|milp|glpk|Rglpk_solve_LP|lp(?=\( *(?:direction| )))\(|@objective"
)
_WORD = r"\\?(?:max|min)(?:imi[sz]e)?(?![^\W_])"
_IN_FRONT = re.compile(
    rf"(?:^|;|\\\\) *(?P<word>{_WORD})(?:_ *\w+)?[.:]?(?P<rest>(?:(?!s\.t\.|subject|\\\\)[^;\r\n])*)",
    re.IGNORECASE | re.MULTILINE,
)
_BEHIND = re.compile(rf"(?:->|→|\\to|\\(?:long)?rightarrow) *(?P<word>{_WORD})", re.IGNORECASE)
_RELATION = re.compile(r"[=<>≤≥]|\\[lg]e")
_NAME = re.compile(r"[^\W\d]\w*")
_FORMULA = re.compile(r"[+*]|(?<![^\W\d])[-−]|\b[0-9.]+ ?[^\W\d]{1,2}[0-9]*\b")


def refuse_objective_in(source: Source) -> None:
    lowered = source.plain.lower()
    if not any(word in lowered for word in ("max", "min", "prog", "lp", "@objective")):
        return
    text = _MARKUP.sub(_blank, _COMMENT.sub(_blank, source.plain))
    starts = [found.start("word") for found in _IN_FRONT.finditer(text) if _is_objective(found, text)]
    starts += [found.start() for pattern in (_CALL, _BEHIND) for found in pattern.finditer(text)]
    if starts:
        raise source.error(min(starts), IS_A_PROGRAM)


def _blank(found: re.Match[str]) -> str:
    return " " * len(found.group())


def _is_objective(found: re.Match[str], text: str) -> bool:
    """In ``max + x = 3`` the word is an unknown, and "Minimize the cost" is a title."""
    rest = found["rest"].strip()
    if _RELATION.search(rest):
        return rest[0].isalnum() or (rest[0] == "\\" and not _RELATION.match(rest))
    if not rest:
        return len(found["word"]) > 3
    elsewhere = (line for line in text[found.end() :].splitlines() if _RELATION.search(line))
    unknowns = {name for line in elsewhere for name in _NAME.findall(line)} - {"subject", "to"}
    is_a_list = rest.startswith((",", "|")) or (
        rest.startswith("(") and found["rest"] == rest and "=" in text[: found.start()]
    )
    return not is_a_list and (bool(_FORMULA.search(rest)) or unknowns.issuperset(_NAME.findall(rest) or [""]))
