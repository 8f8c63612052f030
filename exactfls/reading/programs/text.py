"""The objective of a linear program, in text or LaTeX. It must not pass for a title or for an equation.

The text is rewritten as a system: the objective becomes an equation, and the words round it become spaces.
"""

import re
from collections.abc import Callable

from ...errors import NotLinearError, warn
from ...fuzzy.one_sided import limit_and_direction
from ...notation import COMMENT, Source, as_spaces
from ..draft import Draft, Objective
from ..equations.statements import is_declaration
from .listing import NO_INTEGERS

_COMMENT = re.compile(rf'"(?:[^"\\\r\n]|\\.)*"|{COMMENT}')
_MARKUP = re.compile(
    r"\\(?:begin\{\w+\*?\}(?:\{[lcr|]+\})?|text\w*|mathrm|operatorname\*?|mbox|q?quad|[ ,;\[(])|[{}$&]"
)
_CALL = re.compile(
    r"\b(?:(?:int)?linprog|quadprog|milp|glpk|Rglpk_solve_LP|lp(?=\( *(?:direction| )))\(|@objective"
)
_WORD = r"\\?(?:max|min)(?:imi[sz]e)?(?![^\W_])"
_IN_FRONT = re.compile(
    rf"(?:^|;|\\\\) *(?P<word>{_WORD})(?:_ *\w+(?:, *\w+)*)?[.:]?(?P<rest>(?:(?!\\\\)[^;\r\n])*)",
    re.IGNORECASE | re.MULTILINE,
)
_BEHIND = re.compile(rf"(?:->|→|\\to|\\(?:long)?rightarrow) *(?P<word>{_WORD})", re.IGNORECASE)
_RELATION = re.compile(r"[=<>≤≥]|\\[lg]e(?!ft)")
_NAME = re.compile(r"[^\W\d]\w*")
_FORMULA = re.compile(r"[+*]|(?<![^\W\d])[-−]|\b[0-9.]+ ?[^\W\d]{1,2}[0-9]*\b")


_OPEN = r"(?P<box>\\(?:text\w*|mathrm|mbox|operatorname\*?)\{[ ~]*)?"
_CLOSE = r"[ ]*:?(?(box)[ ~]*\}:?)"
_SUBJECT_TO = re.compile(
    rf"""{_OPEN} (?<![\w\\"])
    (?: subject \\? [ ~]+ to\b | such [ ]+ that\b | s\.[ ]?t\b\.?
      | st\b\.? (?= [ ]*[:}}\r\n] | [ ]+[\w(\\] )          # Before an operator, it is an unknown.
    ) {_CLOSE}""",
    re.IGNORECASE | re.VERBOSE,
)
_KEYWORD = re.compile(
    rf"{_OPEN}{_WORD}\.?{_CLOSE}(?:\\limits)?(?P<under>_ *(?:\{{[^}}]*\}}|\w+))?:?", re.IGNORECASE
)
_SPACE = r"(?:\s|&|~|\\q?quad|\\[ ,;])*"
_ITS_NAME = re.compile(
    rf"{_SPACE}(?:(?:\\\w+ ?\{{?\w\}}?|[^\W\d]\w*\u0303?)(?:\([\w, ]*\))?{_SPACE}[=:]{_SPACE})?"
)
_ITS_END = re.compile(r"[(\[]|[)\]]|\\[,;]|\\\\|\\end|\\\]|[$;\r\n#]|(?<![0-9]),|,(?![0-9])|\Z")
_ROW_NAME = re.compile(
    r"""(?:^|;|\\\\(?:\[\w+\])?|&) [ \t]*
    (?P<whole> (?: "(?P<quoted>(?:[^"\\\r\n]|\\.)*)" | \\text\{(?P<boxed>(?:[^{}:]|\{\})*)\}
                 | (?P<bare>\w[\w .-]*?) ) [ ]* : )
    (?=(?P<row>(?:(?!\\\\)[^;\r\n])*))""",
    re.MULTILINE | re.VERBOSE,
)
_SOFT_SIGNS = {"≲": "≤", "≳": "≥", "⪅": "≤", "⪆": "≥", r"\lesssim": r"\le     ", r"\gtrsim": r"\ge    "}
_SOFT_SIGN = re.compile("|".join(map(re.escape, _SOFT_SIGNS)))
_INTEGERS = re.compile(
    r"\b(?:int|bin|gin|sec)\b(?= +[^\W\d])|\b(?:integers?|integral|binary|binaries)\b"
    r"|[ℤℕ]|"
    r"\\mathbb ?\{?[ZN]|(?:∈|\bin) *\\?\{",
    re.IGNORECASE,
)
_SIGNS_IN_WORDS = re.compile(
    r"^(?!\W*(?:text\W*)?assume).*\b(?P<word>non-? ?negative|positive)\b", re.IGNORECASE | re.MULTILINE
)
_TRANSPOSE = re.compile(r"[^\W\d](?:\^\{?(?:T|\\top)\}?|ᵀ) *\*? *[^\W\d]")
_ZERO = " = 0"


def has_a_call(source: Source) -> bool:
    """Of a solver, in a script."""
    return _CALL.search(_COMMENT.sub(as_spaces, source.plain)) is not None


def read_program(source: Source, read_system: Callable[[str], Draft]) -> Draft | None:
    """None if the text has no objective."""
    if not any(word in source.plain.lower() for word in ("max", "min")):
        return None
    text = _SUBJECT_TO.sub(_as_a_break, source.plain)
    bare = _MARKUP.sub(as_spaces, _COMMENT.sub(as_spaces, text))
    words = [found for found in _IN_FRONT.finditer(bare) if _is_objective(found, bare)]
    if not (words := [*words, *_BEHIND.finditer(bare)]):
        return None
    if len(words) > 1:
        raise source.error(words[1].start("word"), "a linear program has one objective; remove the others")
    _refuse_what_would_be_lost(source)
    text, start, end = _with_an_equation(source, text, bare, words[0])
    if _TRANSPOSE.search(text, start, end):
        raise source.error(start, "write this objective term by term, or give the matrices to linprog")
    names = [found for found in _ROW_NAME.finditer(text) if _is_a_name(found)]
    for found in names:
        text = _blanked(text, *found.span("whole"))
    try:
        draft = read_system(_SOFT_SIGN.sub(lambda found: _SOFT_SIGNS[found.group()], text))
    except NotLinearError as error:
        raise NotLinearError(f"only linear programs are solved, and none is relaxed: {error}") from None
    own = [i for i, place in enumerate(draft.places) if start <= place < end]
    if len(own) != 1:
        raise source.error(
            start, "write this objective of a linear program, and each constraint, term by term"
        )
    draft.objective = Objective(own[0], is_maximum="max" in words[0]["word"].lower())
    by_place = {
        place: _name_in(one) for one in names for place in draft.places if place in range(*one.span("row"))
    }
    draft.labels = [by_place.get(place, "") for place in draft.places]
    _warn_of_doubts(source, text, draft)
    return draft


def _blanked(text: str, start: int, end: int) -> str:
    return text[:start] + re.sub(r"[^\r\n]", " ", text[start:end]) + text[end:]


def _as_a_break(found: re.Match[str]) -> str:
    """A semicolon in place of the words, if they stand behind the objective on its line."""
    *_, before = re.split(r"[\r\n;]|\\\\", found.string[max(0, found.start() - 500) : found.start()])
    follows = _MARKUP.sub("", before).strip()
    return (";" if follows and not follows.endswith(",") else " ").ljust(len(found.group()))


def _with_an_equation(source: Source, text: str, bare: str, word: re.Match[str]) -> tuple[str, int, int]:
    """The text with "objective = 0", and the offsets between which that stands."""
    keyword = next(
        one
        for one in _KEYWORD.finditer(text, max(0, word.start("word") - 20))
        if one.end() > word.start("word")
    )
    if _RELATION.search(keyword["under"] or ""):
        raise source.error(keyword.start("under"), "write this condition among the constraints")
    if word.re is _BEHIND:
        first = max(bare.rfind(mark, 0, word.start()) + 1 for mark in ("\n", ";"))
        first = len(bare[: word.start()]) - len(bare[first : word.start()].lstrip())
        start, end = _past_its_name(text, first), word.start()
        text = _blanked(_blanked(text, end, keyword.end()), first, start)
    else:
        start = _past_its_name(text, keyword.end())
        text, end = _blanked(text, keyword.start(), start), _end_of_the_formula(text, start)
    end = start + len(text[start:end].rstrip(". \t"))
    return text[:end] + _ZERO + text[end:], start, end


def _past_its_name(text: str, start: int) -> int:
    found = _ITS_NAME.match(text, start)
    return found.end() if found else start


def _end_of_the_formula(text: str, start: int) -> int:
    depth = 0
    for mark in _ITS_END.finditer(text, start):
        depth += {"(": 1, "[": 1, ")": -1, "]": -1}.get(mark.group(), 0)
        is_inside = depth > 0 and mark.group() in (",", ";")
        if mark.group() not in ("(", "[", ")", "]", r"\,", r"\;") and not is_inside:
            return mark.start()
    return len(text)


def _is_a_name(found: re.Match[str]) -> bool:
    is_keyword = is_declaration(found["whole"]) or (found["bare"] or "").lower() == "where"
    return not is_keyword and bool(_RELATION.search(found["row"]) or _SOFT_SIGN.search(found["row"]))


def _name_in(found: re.Match[str]) -> str:
    if found["quoted"] is not None:
        return re.sub(r"\\(.)", r"\1", found["quoted"])
    return re.sub(r"\\(\W)", r"\1", found["boxed"] or found["bare"] or "").strip()


def _refuse_what_would_be_lost(source: Source) -> None:
    """A line of words would pass for a title."""
    text = _COMMENT.sub(as_spaces, source.plain)
    if found := _INTEGERS.search(text):
        raise source.error(found.start(), NO_INTEGERS)
    if found := _SIGNS_IN_WORDS.search(text):
        raise source.error(
            found.start("word"), "write signs as constraints, such as x, y >= 0; put # in front of a title"
        )


def _warn_of_doubts(source: Source, text: str, draft: Draft) -> None:
    limits = [limit_and_direction(number)[0] for number in draft.b or ()]
    for sign in _SOFT_SIGN.finditer(text):
        own = [limit for place, limit in zip(draft.places, limits) if place < sign.start()][-1:]
        if own and own[0].is_crisp:
            warn(
                f"{sign.group()} stands before a crisp limit, which is read as hard; write a soft "
                "one as (8, 8, 12)"
            )
    if re.search(r"\b(?:max|min|obj)\w*:", source.plain, re.IGNORECASE) and all(
        len(row) > 1 for row in draft.rows
    ):
        warn(
            "the unknowns are read as free of sign, though lp_solve would keep them from 0 up; "
            "add x >= 0 if so"
        )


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
    is_formula = bool(_FORMULA.search(rest) or _TRANSPOSE.search(rest))
    return not is_a_list and (is_formula or unknowns.issuperset(_NAME.findall(rest) or [""]))
