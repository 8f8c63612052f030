"""The statements of a script that are not read, as entries for the account."""

import re
from collections.abc import Collection, Sequence

from ..notation import Source, Token, outermost
from ..scalars import brief
from ..system import Leftover

KEYWORDS = ("if", "elif", "elseif", "while", "for", "assert", "return")
_SHOWING = ("print", "println", "disp", "display", "fprintf", "cat", "import", "from", "using", "format")
_LIMIT_OR_FUZZY = re.compile(r"[<>]=|(?<!\w)\( *-?[0-9.]+ *, *-?[0-9]")
# These two are matched against a statement without its spaces.
_SOLVING = re.compile(r"\\|solve|mldivide|lstsq|verifylss|inv\(")
_SOLVING_AS_GIVEN = re.compile(
    r"""(?: [\w,\[\]*]+ = )? (?: \w+ \( )?? (?:
        \w+ \\ \w+                                                      # A\b
      | [\w.]* (?:solve|mldivide|lstsq|verifylss) \( (?:\w+,)? \w+ (?:,\w+=\w+)? \)
      | [\w.]* (?:inv|solve) \( \w+ \) (?: (?:\*|@|%\*%) \w+ )?
    ) \)?""",
    re.VERBOSE,
)


def skipped_code(source: Source, tokens: Sequence[Token], matrices: Collection[str]) -> Leftover:
    """Code may test, show or solve the system, or compute something else from it.

    It is in doubt if it solves another system, or if it is a call that may change a matrix in place.
    """
    start = tokens[0].start
    text, line = source.plain[start : tokens[-1].end], source.plain.count("\n", 0, start) + 1
    if _could_be_equation(tokens):
        advice = "as the matrices give the system; remove one of them"
        return Leftover(f"line {line}: this equation", [text], advice, is_doubtful=True)
    words, code = re.findall(r"\w+", text), "".join(text.split()).replace("<-", "=")
    uses_a_matrix, only_looks = (
        not set(words).isdisjoint(matrices),
        tokens[0].text.startswith((*KEYWORDS, *_SHOWING)),
    )
    if _SOLVING.search(code):
        has_a_number = any(token.kind == "number" for token in tokens)
        is_doubtful = has_a_number or not _SOLVING_AS_GIVEN.fullmatch(code)
    else:
        is_assignment = any(tokens[k].sign == "=" for k in outermost(tokens))
        holds_data = _LIMIT_OR_FUZZY.search(text) is not None
        is_doubtful = not only_looks and (holds_data or not (is_assignment or len(tokens) == 1))
    return Leftover(
        f"line {line}: the statement {brief(text)}",
        [] if uses_a_matrix or only_looks else [text],
        "as no code is run; if it changes the system, write the result as numbers",
        is_doubtful=uses_a_matrix and is_doubtful,
    )


def _could_be_equation(tokens: Sequence[Token]) -> bool:
    """An assignment has no sum and no factor on its left."""
    left = next((tokens[:k] for k in outermost(tokens) if tokens[k].sign == "="), [])
    is_code = tokens[0].is_word(*KEYWORDS)
    return not is_code and any(
        left[k].kind == "number" or left[k].sign in ("+", "-", "*") for k in outermost(left)
    )
