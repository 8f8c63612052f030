"""Definitions that are written as ranges: R ∈ [9, 11], R in [9, 11] and 9 <= R <= 11."""

from ...notation import Token, is_one_group, joined, outermost, sign_token, split_at


def with_ranges_as_intervals(line: list[Token]) -> list[Token]:
    """For a line of a list of definitions. Each range becomes name = [low, high]."""
    if not any(token.text in ("∈", "∊", "in", "<=", ">=") for token in line):
        return line
    marks = [k for k in outermost(line) if line[k].sign in (",", ";") or line[k].kind == "where"]
    found = []
    for k, part in zip([*marks, None], split_at(line, marks)):
        stop = part[-1:] if part and part[-1].text == "." else []
        found += [*_as_interval(part[: len(part) - len(stop)]), *stop, *([] if k is None else [line[k]])]
    return found


def _as_interval(part: list[Token]) -> list[Token]:
    if len(part) > 2 and part[0].is_name and part[1].text in ("∈", "∊", "in") and is_one_group(part[2:], "["):
        return [part[0], sign_token("=", part[1].start), *part[2:]]
    signs = [k for k in outermost(part) if part[k].sign in ("<=", ">=")]
    if len(signs) != 2 or signs[1] - signs[0] != 2 or part[signs[0]].sign != part[signs[1]].sign:
        return part
    low, (name,), high = split_at(part, signs)
    if not (low and high and name.is_name):
        return part
    ends = (low, high) if part[signs[0]].sign == "<=" else (high, low)
    inner = joined(ends, sign_token("..", name.end))
    return [
        name,
        sign_token("=", name.end),
        sign_token("(", low[0].start),
        *inner,
        sign_token(")", high[-1].end),
    ]


def was_range(tokens: list[Token]) -> bool:
    """Whether its '=' was not typed."""
    return len(tokens) > 1 and tokens[1].sign == "=" and tokens[1].start == tokens[1].end
