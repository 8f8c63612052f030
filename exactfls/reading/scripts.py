"""A script of MATLAB, Octave, Julia, R or Python, cut into its matrix literals and its other statements."""

import re
from collections.abc import Collection, Iterable
from itertools import pairwise
from typing import NamedTuple

from ..fuzzy import is_fuzzy_call
from ..notation import (
    Source,
    Token,
    closing,
    is_one_group,
    joined,
    outermost,
    sign_token,
    split_outermost,
    with_declared_unit,
)
from .equations.definitions import sorted_out
from .equations.inequalities import comparisons_in
from .equations.statements import Statement, separated

Cells = list[list[list[Token]]]  # Rows of cells of tokens.

_MAKERS = ("array", "asarray", "matrix", "Matrix")
_BEFORE_AN_INDEX = re.compile(r"\w+(?=[\[(])")
_SCRIPT_LINE = re.compile(
    r"""(?: \s* (?:>>>?|julia>) )?
    (?P<code> (?: (?:±|\+/-|\+-[ ]) [ ]* [0-9.]+ [ ]* % | . )*? )  # A tolerance keeps its sign %.
    (?: (?P<continued> \.\.\. ) | (?<![0-9])% | %(?=\s*[^\W\d]) | \# | $ )  # 5% starts no comment.
    """,
    re.VERBOSE,
)


class Literal(NamedTuple):
    cells: Cells
    #: False for [1, 2, 3], which may be a fuzzy number.
    is_surely_matrix: bool
    #: For [A | b], the number of columns of A.
    divider: int | None = None


class Script(NamedTuple):
    #: The literals by name. One without a name is called "matrix 1", "matrix 2" and so on.
    literals: dict[str, Literal]
    #: The statements of any other kind.
    others: list[list[Token]]
    #: Those of quantities, from a line that starts with ``where``.
    definitions: list[Statement]


def read_script(source: Source) -> Script:
    """A second literal for one name counts as code, since it changes the first."""
    script, code = Script({}, [], []), []
    for line in filter(
        None, split_outermost(_with_imaginary_literals(source, _script_tokens(source)), ("\n",))
    ):
        if line[0].is_word("where") and line[1:] and line[1].sign in ("", "-"):
            others, definitions = sorted_out(source, separated(source, [line]))
            script.definitions.extend(definitions)
            script.others.extend(tokens[:-1] for tokens in others if comparisons_in(tokens))
        else:
            code += split_outermost(line, (";", ","))
    for statement in filter(None, code):
        is_whole = (
            statement[0].kind == "name" and name_before_index(source, statement[0]) not in script.literals
        )
        if len(statement) > 2 and is_whole and statement[1].sign == "=":
            name, value = statement[0].text, statement[2:]
        else:
            name, value = f"matrix {len(script.literals) + 1}", statement
        literal = literal_in(source, value)
        if literal and name not in script.literals:
            script.literals[name] = literal
        else:
            script.others.append(statement)
    return script


def _with_arrows_as_equals(tokens: list[Token]) -> list[Token]:
    """R assigns with <-."""
    found: list[Token] = []
    for token in tokens:
        is_arrow = token.sign == "-" and found[1:] and found[-1].sign == "<" and found[-1].end == token.start
        if is_arrow and found[-2].is_name and (not found[2:] or found[-3].sign in ("\n", ";")):
            found[-1] = found[-1]._replace(text="=")
        else:
            found.append(token)
    return found


def name_before_index(source: Source, token: Token) -> str:
    """The b of b[1], which is one token; empty if there is no index."""
    found = _BEFORE_AN_INDEX.match(source.plain, token.start)
    return found.group() if found else ""


def _script_tokens(source: Source) -> list[Token]:
    """Without prompts and comments. A line break is a sign, since it ends a row or a statement."""
    tokens = []
    for start, end in source.lines():
        line = _SCRIPT_LINE.match(source.plain[start:end])
        assert line is not None
        tokens += source.tokens(start + line.start("code"), start + line.end("code"))
        if not line["continued"]:
            tokens.append(sign_token("\n", end))
    if "<-" in source.plain:
        tokens = _with_arrows_as_equals(tokens)
    # Julia writes a fraction as 1//2.
    return tokens[:1] + [token for before, token in pairwise(tokens) if not before.sign == token.sign == "/"]


def _with_imaginary_literals(source: Source, tokens: list[Token]) -> list[Token]:
    """2i, 2j and 2im are complex in these languages, unless that name is defined. Then i alone is so too."""
    pairs = list(pairwise(tokens))
    units = {
        b.text for a, b in pairs if a.kind == "number" and a.end == b.start and b.is_word("i", "j", "im")
    }
    units -= {a.text for a, b in pairs if b.sign == "="} | source.conventions.given_quantities
    if source.conventions.imaginary:
        return with_declared_unit(source, tokens)
    return [
        token._replace(kind="imaginary", text="1") if token.is_word(*units) else token for token in tokens
    ]


def _conjugated(tokens: list[Token]) -> list[Token]:
    return [token._replace(text="-" + token.text) if token.kind == "imaginary" else token for token in tokens]


def _without_line_breaks(tokens: Iterable[Token]) -> list[Token]:
    return [token for token in tokens if token.sign != "\n"]


def _unwrapped(tokens: list[Token]) -> list[Token]:
    """The first argument of a call such as np.array(...); anything else as it is."""
    opener = next((k for k, token in enumerate(tokens[:4]) if token.sign == "("), 0)
    has_only_a_module = opener == 1 or (opener == 3 and tokens[0].is_name and tokens[1].text == ".")
    if has_only_a_module and tokens[opener - 1].text in _MAKERS and is_one_group(tokens[opener:], "("):
        return split_outermost(_without_line_breaks(tokens[opener + 1 : -1]), {","})[0]
    return tokens


def literal_in(source: Source, tokens: list[Token]) -> Literal | None:
    """Python's rows in brackets, or MATLAB's rows between semicolons, perhaps with ' or .' behind."""
    is_transposed = tokens[-1].text == "'"
    if is_transposed:
        tokens = tokens[:-2] if len(tokens) > 1 and tokens[-2].text == "." else _conjugated(tokens[:-1])
    if is_fuzzy_call(tokens, 0) and is_one_group(tokens[1:], "("):
        return _entry_by_entry(source, tokens, is_transposed)
    if in_r := _of_r(source, tokens):
        return in_r
    tokens = _unwrapped(tokens)
    if tokens and tokens[0].sign == "[" and closing(tokens, 0) is None:
        raise source.error(tokens[0].start, "the bracket is not closed; add ']'")
    if not is_one_group(tokens, "["):
        return None
    inner = tokens[1:-1]
    if any(inner[k].sign == "|" for k in outermost(inner)) and not is_transposed:
        return _augmented(source, inner)
    outer_entries = _entries(source, _without_line_breaks(inner), (",", ";"))
    is_nested = all(is_one_group(entry, "[") for entry in outer_entries)
    if is_nested and len(split_outermost(inner, {";"})) == 1:
        cells = [_entries(source, row[1:-1]) for row in outer_entries]
    else:
        cells = [_entries(source, row) for row in split_outermost(inner, (";", "\n")) if row]
    count = sum(map(len, cells))
    has_spaces_between = count > len(split_outermost(inner, (",", ";", "\n")))
    has_rows_and_columns = 1 < len(cells) < count
    if is_transposed and len(set(map(len, cells))) == 1:
        cells = list(map(list, zip(*cells)))
    return Literal(cells, is_nested or has_spaces_between or has_rows_and_columns or is_transposed)


def _call(tokens: list[Token], *names: str) -> list[list[Token]] | None:
    """The arguments, if this is a call with one of these names."""
    if len(tokens) < 4 or not tokens[0].is_word(*names) or not is_one_group(tokens[1:], "("):
        return None
    return split_outermost(_without_line_breaks(tokens[2:-1]), {","})


def _of_r(source: Source, tokens: list[Token]) -> Literal | None:
    """c(...), rbind or cbind of such vectors, or matrix(c(...), ...)."""
    if vector := _call(tokens, "c"):
        return Literal([vector], is_surely_matrix=False)
    if parts := _call(tokens, "rbind", "cbind"):
        rows = [vector for part in parts if (vector := _call(part, "c"))]
        if len(rows) < len(parts) or len(set(map(len, rows))) > 1:
            return None
        return Literal(
            rows if tokens[0].text == "rbind" else list(map(list, zip(*rows))), is_surely_matrix=True
        )
    arguments = _call(tokens, "matrix") or []
    named = {part[0].text: part[2:] for part in arguments if part[2:] and part[1].sign == "="}
    free = [name for name in ("data", "nrow", "ncol", "byrow") if name not in named]
    named |= zip(free, (part for part in arguments if not (part[2:] and part[1].sign == "=")))
    entries = _call(named.pop("data", []), "c")
    if not entries or len(named) + 1 != len(arguments):
        return None
    options = {name: "".join(token.text for token in value) for name, value in named.items()}
    return Literal(_filled(source, tokens[0], entries, options), is_surely_matrix=True)


def _filled(source: Source, call: Token, entries: list[list[Token]], options: dict[str, str]) -> Cells:
    """R fills by columns, unless byrow is true. It would repeat entries that are too few; we do not."""
    by_row, sizes = options.pop("byrow", "F"), [options.pop(name, "") for name in ("nrow", "ncol")]
    are_whole = all(re.fullmatch("(?:[1-9][0-9]{0,8})?", size) for size in sizes)
    if options or by_row not in ("T", "TRUE", "F", "FALSE") or not are_whole:
        raise source.error(call.start, "write nrow and ncol as numbers, byrow as TRUE or FALSE, and no more")
    height = int(sizes[0] or len(entries) // int(sizes[1] or 1))
    width = int(sizes[1] or len(entries) // height)
    if height * width != len(entries):
        raise source.error(call.start, f"{len(entries)} entries do not fill this matrix; correct its size")
    if by_row.startswith("T"):
        return [entries[i * width : (i + 1) * width] for i in range(height)]
    return [entries[i::height] for i in range(height)]


def _augmented(source: Source, inner: list[Token]) -> Literal | None:
    """[2 3 | (1, 2, 3); 1 -1 | (0, 1, 2)]."""
    rows = [split_outermost(row, {"|"}) for row in split_outermost(inner, (";", "\n")) if row]
    if any(len(row) != 2 for row in rows):
        return None
    halves = [[_entries(source, half) for half in row] for row in rows]
    widths = {len(left) for left, _ in halves}
    if len(widths) > 1:
        raise source.error(
            inner[0].start, "the bar stands after different columns; put it in the same place in each row"
        )
    return Literal([left + right for left, right in halves], is_surely_matrix=True, divider=widths.pop())


def _entry_by_entry(source: Source, call: list[Token], is_transposed: bool) -> Literal | None:
    """INTLAB's infsup(L, U) and midrad(M, R), whose arguments are matrices. A number serves all entries."""
    name, opener, *inner, closer = call
    arguments = [
        _without_line_breaks(part) if not is_one_group(part, "[") else part
        for part in split_outermost(inner, {","})
    ]
    literals = [literal_in(source, part) if part else None for part in arguments]
    if name.text == "PiecewiseLinear" or literals[0] is None:
        return None
    shape = list(map(len, literals[0].cells))
    if any(literal and list(map(len, literal.cells)) != shape for literal in literals):
        raise source.error(name.start, f"the matrices in {name.text}(...) differ in size; make them equal")

    def entry(i: int, j: int) -> list[Token]:
        parts = (literal.cells[i][j] if literal else part for literal, part in zip(literals, arguments))
        return [name, opener, *joined(parts, sign_token(",", opener.start)), closer]

    cells = [[entry(i, j) for j in range(width)] for i, width in enumerate(shape)]
    return Literal(list(map(list, zip(*cells))) if is_transposed else cells, is_surely_matrix=True)


def _entries(source: Source, row: list[Token], marks: Collection[str] = (",",)) -> list[list[Token]]:
    """A space separates two entries, unless an operator joins them: [1 -2] has two, and [1 - 2] one."""
    parts = split_outermost(row, marks)
    may_have_decimal_commas = any(source.is_between_digits(part[0].start - 1) for part in parts[1:] if part)
    if len(parts) > 1 and not parts[-1]:  # A comma at the end.
        parts.pop()
    entries = []
    for part in parts:
        starts = [k for k in outermost(part) if k > 0 and _starts_entry(part, k)]
        if starts and may_have_decimal_commas:
            raise source.error(
                part[0].start, "both commas and spaces separate these entries; write decimals with a point"
            )
        entries += [_without_line_breaks(part[a:b]) for a, b in pairwise([0, *starts, len(part)])]
    return entries


def _starts_entry(tokens: list[Token], k: int) -> bool:
    before, token = tokens[k - 1], tokens[k]
    if before.end == token.start or before.sign not in ("", ")", "]", ">"):
        return False
    if token.sign in ("+", "-"):
        return k + 1 < len(tokens) and tokens[k + 1].start == token.end
    return token.sign in ("", "(", "[", "<", "√")
