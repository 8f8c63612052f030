"""Matrices as MATLAB, Octave, Julia and Python write them: ``A = [3 5; 1 -2]`` or ``[[3, 5], [1, -2]]``."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import pairwise, takewhile
from typing import Any, NamedTuple

from ..errors import InputError, located, warn
from ..fuzzy import is_fuzzy_call
from ..notation import (
    Source,
    Token,
    closing,
    ended,
    is_one_group,
    joined,
    outermost,
    plain_number,
    sign_token,
    split_outermost,
    with_declared_unit,
)
from ..scalars import brief
from .draft import Draft
from .equations.definitions import read_definitions, sorted_out
from .equations.stand_ins import read_value
from .equations.statements import Statement, separated
from .matrices.reader import MatrixEquation, is_matrix_equation

Cells = list[list[list[Token]]]  # Rows of cells of tokens.

_MAKERS = ("array", "asarray", "matrix", "Matrix")
_COMPUTED = (
    "{name} is computed here, and no code is run; write each matrix once, as plain numbers in brackets"
)
_RIGHT_NAMES = ("b", "B", "rhs", "f", "d", "y")


class _Literal(NamedTuple):
    cells: Cells
    #: False for [1, 2, 3], which may be a fuzzy number.
    is_surely_matrix: bool
    #: For [A | b], the number of columns of A.
    divider: int | None = None


class Script(NamedTuple):
    #: The literals by name. One without a name is called "matrix 1", "matrix 2" and so on.
    literals: dict[str, _Literal]
    #: The statements of any other kind.
    others: list[list[Token]]
    #: Those of quantities, from a line that starts with ``where``.
    definitions: list[Statement]


def read_literals(source: Source, alone: bool) -> Draft | None:
    """None if the text is better read as equations, as ``A = [1, 2]`` is, unless a matrix is expected."""
    is_bare = _LEADING_BRACKET.match(source.plain) and not _ASSIGNMENT.search(source.plain)
    initials = _ASSIGNED_BRACKET.findall(source.plain)
    is_assigned = any(alone or first.isupper() for first in initials)
    if not (is_bare or is_assigned or (_ASSIGNED_MATRIX.search(source.plain) and (initials or alone))):
        return None
    literals, others, definitions = script = read_script(source)
    scalars = [*(tokens[0].text for tokens in definitions), *source.conventions.given_quantities]
    has_matrix = any(one.is_surely_matrix for one in literals.values())
    equations = [
        tokens
        for tokens in others
        if has_matrix and is_matrix_equation(_before_where(tokens), literals, scalars)
    ]
    if equations and (len(others) == 1 or equations[0][0].text.isupper()):
        return _matrix_equation(source, script, {})
    _refuse_computed_matrix(source, literals, others)
    if not (is_bare or is_assigned):
        return None
    if not literals or not (is_bare or alone or any(one.is_surely_matrix for one in literals.values())):
        if literals.keys() == {"A", "b"} and not others:
            warn("A and b are read as two unknowns; for a matrix, write its rows as in [[1, 2]]")
        return None
    if is_bare and others:
        raise source.error(others[0][0].start, "expected a matrix in square brackets, and nothing else")
    draft = assigned_draft(source, {name: literal.cells for name, literal in literals.items()}, others)
    if len(literals) == 1 and (divider := next(iter(literals.values())).divider):
        draft = draft.augmented(divider)
    draft.quantities = read_definitions(source, definitions)
    return draft


def _before_where(tokens: list[Token]) -> list[Token]:
    return list(takewhile(lambda token: not token.is_word("where"), tokens))


def read_with_matrices(source: Source, given: Mapping[str, Draft]) -> Draft:
    return _matrix_equation(source, read_script(source), given)


def _matrix_equation(source: Source, script: Script, given: Mapping[str, Draft]) -> Draft:
    """Matrices from outside replace those of the text."""
    literals, others, definitions = script
    equations, behind = sorted_out(source, separated(source, others))
    if len(equations) != 1:
        place = equations[1][0].start if equations else 0
        raise source.error(place, "write one matrix equation, such as A X + X B = C, and no other statement")
    matrices = {name: draft_of(source, literal.cells) for name, literal in literals.items()} | dict(given)
    quantities = read_definitions(source, [*definitions, *behind])
    return MatrixEquation(source, equations[0][:-1], matrices, quantities).draft()


def _refuse_computed_matrix(
    source: Source, literals: Mapping[str, _Literal], others: Iterable[list[Token]]
) -> None:
    """As in A = eye(2) - [0.2 0.3; 0.1 0.1]. Without this, another literal could pass for the matrix."""
    has_matrix = any(literal.is_surely_matrix for literal in literals.values())
    for name, *rest in others:
        if "A" in literals or not rest or rest[0].sign != "=" or not name.text[:1].isupper():
            continue
        inner = (rest[k : (closing(rest, k) or k) + 1] for k, token in enumerate(rest) if token.sign == "[")
        holds_matrix = any(one and one.is_surely_matrix for one in (_literal(source, part) for part in inner))
        if (name.text == "A" and has_matrix) or (holds_matrix and literals.keys() <= set(_RIGHT_NAMES)):
            raise source.error(name.start, _COMPUTED.format(name=name.text))


def read_literal(typed: str) -> Draft:
    """One matrix or vector, with or without a name."""
    source = Source(typed)
    literals, others, definitions = read_script(source)
    if len(literals) != 1 or others or definitions:
        raise InputError(f"expected one matrix such as [3 5; 1 -2] or [[3, 5], [1, -2]], not {brief(typed)}")
    (literal,) = literals.values()
    return draft_of(source, literal.cells)


def assigned_draft(source: Source, named: dict[str, Cells], others: Sequence[list[Token]] = ()) -> Draft:
    """The matrix is A, or else the first that is not named like a right-hand side; b is chosen likewise."""
    matrix = "A" if "A" in named else next((name for name in named if name not in _RIGHT_NAMES), "")
    right = next((name for name in (*_RIGHT_NAMES, *named) if name in named and name != matrix), "")
    used = {token.text for cells in named.values() for row in cells for cell in row for token in cell}
    for tokens in others:
        if tokens[0].text in {*named, *used, "b"} and any(token.sign == "=" for token in tokens):
            raise source.error(tokens[0].start, _COMPUTED.format(name=tokens[0].text))
    for tokens in others:
        is_assignment = len(tokens) > 2 and tokens[1].sign == "=" and tokens[0].text[:1].isupper()
        if is_assignment and matrix != "A" and any(token.text == matrix for token in tokens[2:]):
            warn(f"no code is run, so {tokens[0].text} is not computed; {matrix} is read as the matrix")
    for tokens in filter(_could_be_equation, others):
        source.warn(
            tokens[0].start, "this equation is skipped, as the matrices give the system; remove one of them"
        )
    if ignored := [name for name in named if name not in (matrix, right)]:
        warn(f"only {matrix} and {right} are read, and not {', '.join(ignored)}")
    draft = draft_of(source, named[matrix or right])
    if matrix and right:
        with located(right if right.isidentifier() else "b"):
            draft.join(draft_of(source, named[right]).as_right_side(len(draft.rows)))
    return draft


def _could_be_equation(tokens: Sequence[Token]) -> bool:
    """An assignment has no sum and no factor on its left."""
    left = next((tokens[:k] for k in outermost(tokens) if tokens[k].sign == "="), [])
    return any(left[k].kind == "number" or left[k].sign in ("+", "-", "*") for k in outermost(left))


def draft_of(source: Source, cells: Cells) -> Draft:
    if not cells or not cells[0]:
        raise InputError("a matrix is empty; give it entries")
    width = len(cells[0])
    for row in cells:
        if len(row) != width:
            place = next((cell[0].start for cell in row if cell), 0)
            raise source.error(
                place, f"this row has {len(row)} entries and the first has {width}; make them equally long"
            )
    rows = [{j: _entry(source, cell) for j, cell in enumerate(row)} for row in cells]
    return Draft(rows, width, conventions=source.conventions)


def _entry(source: Source, cell: list[Token]) -> Any:
    if not cell:
        raise InputError("an entry of a matrix is empty; write 0")
    sign, digits = ("-", cell[1:]) if cell[0].sign == "-" else ("", cell)
    if len(digits) == 1 and digits[0].kind == "number":
        number = plain_number(sign + digits[0].text)
        if number is not None:
            return number
    return read_value(source, ended(with_declared_unit(source, cell), cell[-1].end))


def read_script(source: Source) -> Script:
    """A second literal for one name counts as code, since it changes the first."""
    script, code = Script({}, [], []), []
    for line in filter(
        None, split_outermost(_with_imaginary_literals(source, _script_tokens(source)), ("\n",))
    ):
        if line[0].is_word("where") and line[1:] and line[1].sign in ("", "-"):
            script.definitions.extend(sorted_out(source, separated(source, [line])).definitions)
        else:
            code += split_outermost(line, (";", ","))
    for statement in filter(None, code):
        if len(statement) > 2 and statement[0].kind == "name" and statement[1].sign == "=":
            name, value = statement[0].text, statement[2:]
        else:
            name, value = f"matrix {len(script.literals) + 1}", statement
        literal = _literal(source, value)
        if literal and name not in script.literals:
            script.literals[name] = literal
        else:
            script.others.append(statement)
    return script


_ASSIGNED_BRACKET = re.compile(
    r"""(?:^|[;,\r\n]) [ \t]* (?:>>|julia>|>>>)? [ \t]*    # The start of a statement, and any prompt.
    (?P<initial>[A-Za-z]) \w* [ \t]* = [ \t]* (?:[\w.]+\()? \[   # A = [   or   A = np.array([
    """,
    re.VERBOSE,
)
_ASSIGNED_MATRIX = re.compile(r"(?:^|[;\r\n>])[ \t]*[A-Z]\w*[ \t]*=")
_LEADING_BRACKET = re.compile(r"\s*(?:[\w.]+\()?\[")
_ASSIGNMENT = re.compile(r"(?<!dtype)=")
_SCRIPT_LINE = re.compile(
    r"""(?: \s* (?:>>>?|julia>) )?
    (?P<code> .*? )
    (?: (?P<continued> \.\.\. ) | (?<![0-9])% | %(?=\s*[^\W\d]) | \# | $ )  # 5% starts no comment.
    """,
    re.VERBOSE,
)


def _script_tokens(source: Source) -> list[Token]:
    """Without prompts and comments. A line break is a sign, since it ends a row or a statement."""
    tokens = []
    for start, end in source.lines():
        line = _SCRIPT_LINE.match(source.plain[start:end])
        assert line is not None
        tokens += source.tokens(start + line.start("code"), start + line.end("code"))
        if not line["continued"]:
            tokens.append(sign_token("\n", end))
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
    if opener > 0 and tokens[opener - 1].text in _MAKERS and is_one_group(tokens[opener:], "("):
        return split_outermost(_without_line_breaks(tokens[opener + 1 : -1]), {","})[0]
    return tokens


def _literal(source: Source, tokens: list[Token]) -> _Literal | None:
    """Python's rows in brackets, or MATLAB's rows between semicolons, perhaps with ' or .' behind."""
    is_transposed = tokens[-1].text == "'"
    if is_transposed:
        tokens = tokens[:-2] if len(tokens) > 1 and tokens[-2].text == "." else _conjugated(tokens[:-1])
    if is_fuzzy_call(tokens, 0) and is_one_group(tokens[1:], "("):
        return _entry_by_entry(source, tokens, is_transposed)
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
    return _Literal(cells, is_nested or has_spaces_between or has_rows_and_columns or is_transposed)


def _augmented(source: Source, inner: list[Token]) -> _Literal | None:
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
    return _Literal([left + right for left, right in halves], is_surely_matrix=True, divider=widths.pop())


def _entry_by_entry(source: Source, call: list[Token], is_transposed: bool) -> _Literal | None:
    """INTLAB's infsup(L, U) and midrad(M, R), whose arguments are matrices. A number serves all entries."""
    name, opener, *inner, closer = call
    arguments = [
        _without_line_breaks(part) if not is_one_group(part, "[") else part
        for part in split_outermost(inner, {","})
    ]
    literals = [_literal(source, part) if part else None for part in arguments]
    if name.text == "PiecewiseLinear" or literals[0] is None:
        return None
    shape = list(map(len, literals[0].cells))
    if any(literal and list(map(len, literal.cells)) != shape for literal in literals):
        raise source.error(name.start, f"the matrices in {name.text}(...) differ in size; make them equal")

    def entry(i: int, j: int) -> list[Token]:
        parts = (literal.cells[i][j] if literal else part for literal, part in zip(literals, arguments))
        return [name, opener, *joined(parts, sign_token(",", opener.start)), closer]

    cells = [[entry(i, j) for j in range(width)] for i, width in enumerate(shape)]
    return _Literal(list(map(list, zip(*cells))) if is_transposed else cells, is_surely_matrix=True)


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
