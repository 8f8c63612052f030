"""Finding a fuzzy number among tokens, and taking it apart. A comma may separate, or be a decimal comma."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..notation import Source, Token, closing, ended, is_one_group, outermost, plain_number, split_at

_BRACKETS = {"(": ")", "[": "]", "<": ">"}
#: The calls that name a fuzzy number, as they may be spelled. ``calls`` says what each means.
CALL_NAMES = frozenset(
    "Triangular triangular Trapezoidal trapezoidal PiecewiseLinear Parametric Gaussian gaussian LR "
    "Interval interval infsup midrad".split()
)
# Patterns on the shape of tokens, in which n stands for a number.
_SLASHED = re.compile(r"[(\[<][-+]?n(/[-+]?n){2,3}[)\]>]")  # (1/2/3)
_SIGNED_NUMBERS = re.compile(r"[(\[][-+]?n([-+]n){1,3}[)\]]")  # (-3 -2 -1)
_LONGEST_SHAPE = 13
_DECIMAL_PLACES = re.compile(r"[0-9]+([eE].*)?")
_LEADING_ZERO = re.compile("0[0-9]+")


class Written(NamedTuple):
    """A fuzzy number as it is written: ``gaussian(4, 1)`` has a call, and ``(5, 3, 2)_LR`` a suffix."""

    #: Its formulas, each closed by an end token. A crisp number has one.
    parts: list[list[Token]]
    call: str = ""
    suffix: str = ""


def fuzzy_end(tokens: Sequence[Token], k: int) -> int | None:
    """Where the fuzzy number that starts at ``k`` ends, with its suffix; None if none starts there."""
    is_table = is_fuzzy_call(tokens, k) and tokens[k].text == "PiecewiseLinear"
    if is_fuzzy_call(tokens, k):
        k += 1
    if tokens[k].sign not in _BRACKETS:
        return None
    last = closing(tokens, k) or len(tokens) - 1
    inner = tokens[k + 1 : last + 1]
    if not is_table and not any(inner[j].sign in (",", ";", "..", "±") for j in outermost(inner)):
        return None
    has_suffix = last + 1 < len(tokens) and _is_suffix(tokens[last + 1])
    return last + 2 if has_suffix else last + 1


def _is_suffix(token: Token) -> bool:
    return token.kind == "suffix" or token.is_word("LR")


def is_fuzzy_call(tokens: Sequence[Token], k: int) -> bool:
    return tokens[k].text in CALL_NAMES and k + 1 < len(tokens) and tokens[k + 1].sign == "("


def is_fuzzy_text(typed: str) -> bool:
    """Whether this is written as a fuzzy number, and not as one formula."""
    if not any(mark in typed for mark in (",", ";", "，", "..", "±", "+/-", "+- ")) and typed.count("/") < 2:
        return False
    tokens = Source(typed).tokens()
    # After a word, as in "Farms (crops, stock)", a bracket is a remark.
    has_names = any(token.is_name and token.text not in CALL_NAMES for token in tokens)
    starts = (k for k in range(len(tokens)) if k == 0 or tokens[k - 1].sign == "*" or not has_names)
    return any(fuzzy_end(tokens, k) for k in starts) or bool(
        _slashed(tokens) or dotted(tokens) or has_tolerance(tokens)
    )


def take_apart(source: Source, tokens: list[Token]) -> Written:
    """The parts of a fuzzy number, from tokens that are closed by an end token."""
    body = tokens[:-1]
    if is_fuzzy_call(tokens, 0) and (parts := _arguments(source, body)):
        return Written(parts, call=tokens[0].text.lower())
    if parts := dotted(body):
        return Written(parts, call="interval")
    if written := _with_tolerance(source, body):
        return written
    suffix = ""
    if len(body) > 1 and _is_suffix(body[-1]):
        suffix = body.pop().text.lstrip("_")
    if parts := split_list(source, body) or _slashed(body):
        return Written(parts, suffix=suffix)
    _refuse_unclear_list(source, body)
    return Written([tokens])


def _arguments(source: Source, call: list[Token]) -> list[list[Token]] | None:
    """Those of a table of cuts are all the numbers of its rows."""
    name, *bracketed = call
    if name.text != "PiecewiseLinear":
        return split_list(source, bracketed)
    rows = split_list(source, bracketed[1:-1]) or []
    cells = [split_list(source, row[:-1]) or [] for row in rows]
    if not cells or any(len(row) != 3 for row in cells):
        raise source.error(name.start, "write PiecewiseLinear([(level, low, high), ...])")
    return [cell for row in cells for cell in row]


def dotted(tokens: list[Token]) -> list[list[Token]] | None:
    """The two ends of Julia's interval 2..4, which may stand in brackets."""
    if is_one_group(tokens, "(") or is_one_group(tokens, "["):
        tokens = tokens[1:-1]
    dots = [k for k in outermost(tokens) if tokens[k].sign == ".."]
    if len(dots) != 1 or not 0 < dots[0] < len(tokens) - 1:
        return None
    return [ended(part, part[-1].end) for part in split_at(tokens, dots)]


def has_tolerance(tokens: Sequence[Token]) -> bool:
    return any(tokens[k].sign == "±" for k in outermost(tokens))


def _with_tolerance(source: Source, tokens: list[Token]) -> Written | None:
    """m ± s or m ± s%, which may stand in brackets."""
    if is_one_group(tokens, "(") or is_one_group(tokens, "["):
        tokens = tokens[1:-1]
    signs = [k for k in outermost(tokens) if tokens[k].sign == "±"]
    if not signs or any(tokens[k].sign in (",", ";") for k in outermost(tokens)):
        return None
    middle, spread, *others = split_at(tokens, signs)
    is_relative = bool(spread) and spread[-1].text == "%"
    spread = spread[:-1] if is_relative else spread
    sums = [
        part for part in (middle, spread) if any(k and part[k].sign in ("+", "-") for k in outermost(part))
    ]
    if others or not middle or not spread or spread in sums or (sums and is_relative):
        raise source.error(
            tokens[signs[0]].start, "write one tolerance in brackets, as in (10 ± 0.5) or (10 ± 5%)"
        )
    return Written(
        [ended(part, part[-1].end) for part in (middle, spread)], call="±%" if is_relative else "±"
    )


def _has_shape(tokens: Sequence[Token], pattern: re.Pattern[str]) -> bool:
    if len(tokens) > _LONGEST_SHAPE:
        return False
    shape = "".join("n" if token.kind == "number" else token.sign or "?" for token in tokens)
    return pattern.fullmatch(shape) is not None


def _slashed(tokens: Sequence[Token]) -> list[list[Token]] | None:
    """Some books write the triangle (1, 2, 3) as (1/2/3)."""
    if not _has_shape(tokens, _SLASHED):
        return None
    edges = [0, *(k for k, token in enumerate(tokens) if token.sign == "/"), len(tokens) - 1]
    return [ended(tokens[a + 1 : b], tokens[b].start) for a, b in pairwise(edges)]


def _refuse_unclear_list(source: Source, tokens: Sequence[Token]) -> None:
    """Stop (-3 -2 -1), whose commas are lost, from passing as the number -6."""
    if not _has_shape(tokens, _SIGNED_NUMBERS):
        return
    for before, sign, after in zip(tokens[1:], tokens[2:], tokens[3:]):
        clings_to_number = before.end < sign.start and sign.end == after.start
        if sign.sign in ("+", "-") and not clings_to_number:
            return
    raise source.error(
        tokens[0].start, "this could be a list or a sum; put commas in, or a space after each sign"
    )


def split_list(source: Source, tokens: list[Token]) -> list[list[Token]] | None:
    """The parts of a bracketed list, each closed by an end token; None if this is one formula.

    Semicolons separate if there are any, and then commas are decimal ones: (1,5; 2; 2,5).
    """
    if len(tokens) < 3 or not tokens[0].sign or fuzzy_end(tokens, 0) != len(tokens):
        return None
    closer = _BRACKETS[tokens[0].text]
    if tokens[-1].sign != closer or closing(tokens, 0) is None:
        raise source.error(tokens[-1].end, f"the bracket is not closed; add '{closer}'")
    inner = tokens[1:-1]
    commas, semicolons = ([k for k in outermost(inner) if inner[k].sign == mark] for mark in ",;")
    if _has_height(inner, commas, semicolons):
        (k,) = semicolons
        _require_height_1(source, inner[k], inner[k + 1 :])
        return split_list(source, [tokens[0], *inner[:k], tokens[-1]])
    if not semicolons:
        _refuse_two_readings(source, inner, commas)
    edges = [-1, *(semicolons or commas), len(inner)]
    parts = [ended(inner[a + 1 : b], tokens[b + 1].start) for a, b in pairwise(edges)]
    return list(map(_join_decimal_commas, parts)) if semicolons else parts


def _has_height(inner: list[Token], commas: list[int], semicolons: list[int]) -> bool:
    """(1, 2, 3; 1) has a height, as the commas before its semicolon cannot be those of one decimal."""
    if len(semicolons) != 1:
        return False
    before = [k for k in commas if k < semicolons[0]]
    return len(before) > 1 or not all(_could_be_decimal(inner, k) for k in before)


def _require_height_1(source: Source, semicolon: Token, height: list[Token]) -> None:
    if sum(token.sign == "," for token in height) > 1:
        raise source.error(
            semicolon.start,
            "this is an intuitionistic fuzzy number, with two sets of corners; solve one system with those "
            "before each ';', and one with those after it",
        )
    if len(height) != 1 or plain_number(height[0].text) != 1:
        raise source.error(
            semicolon.start, "what follows ';' is a height, and only the height 1 is solved; normalise it"
        )


def _could_be_decimal(tokens: list[Token], k: int) -> bool:
    """Whether token k is a comma with digits close on both sides."""
    if not 0 < k < len(tokens) - 1 or tokens[k].text != ",":
        return False
    before, after = tokens[k - 1], tokens[k + 1]
    if before.kind != "number" or after.kind != "number" or before.end + 1 != after.start:
        return False
    return before.text.isdigit() and _DECIMAL_PLACES.fullmatch(after.text) is not None


def _refuse_two_readings(source: Source, tokens: list[Token], commas: list[int]) -> None:
    """(1,2,3) is a list. In (1,5, 2,5) and in (1,05,2), a close comma may be a decimal one."""
    close = [k for k in commas if _could_be_decimal(tokens, k)]
    some_are_spaced = any(source.text[tokens[k].end : tokens[k].end + 1].isspace() for k in commas)
    has_leading_zero = any(_LEADING_ZERO.fullmatch(tokens[k + 1].text) for k in close)
    if close and (some_are_spaced or has_leading_zero):
        raise source.error(
            tokens[close[0]].start,
            "this comma could separate numbers or be a decimal comma; write (1.5, 2.5) or (1,5; 2,5) "
            "for decimals, or put a space after every comma, as in (1, 5, 6, 7)",
        )


def _join_decimal_commas(tokens: list[Token]) -> list[Token]:
    found, k = [], 0
    while k < len(tokens):
        if _could_be_decimal(tokens, k + 1):
            whole, _, places = tokens[k : k + 3]
            found.append(Token("number", f"{whole.text}.{places.text}", whole.start, places.end))
            k += 3
        else:
            found.append(tokens[k])
            k += 1
    return found
