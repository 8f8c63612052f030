"""Matrices as MATLAB, Octave, Julia and Python write them: ``A = [3 5; 1 -2]`` or ``[[3, 5], [1, -2]]``."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile
from typing import Any

from ..errors import InputError, located, warn
from ..fuzzy import parse_value
from ..notation import Source, Token, closing, ended, outermost, plain_number, with_declared_unit
from ..scalars import brief
from .draft import Draft
from .equations.definitions import read_definitions, sorted_out
from .equations.inequalities import DIRECTIONS, comparisons_in
from .equations.statements import separated
from .matrices.reader import MatrixEquation, is_matrix_equation
from .scripts import Cells, Literal, Script, literal_in, name_before_index, read_script

_COMPUTED = (
    "{name} is computed here, and no code is run; write each matrix once, as plain numbers in brackets"
)
_KEYWORDS = ("if", "elif", "elseif", "while", "for", "assert", "return")
_RIGHT_NAMES = ("b", "B", "rhs", "f", "d", "y")
_ASSIGNED_BRACKET = re.compile(
    r"""(?:^|[;,\r\n]) [ \t]* (?:>>|julia>|>>>)? [ \t]*    # The start of a statement, and any prompt.
    (?P<initial>[A-Za-z]) \w* [ \t]* = [ \t]* (?:[\w.]+\()? \[   # A = [   or   A = np.array([
    """,
    re.VERBOSE,
)
_ASSIGNED_MATRIX = re.compile(r"(?:^|[;\r\n>])[ \t]*[A-Z]\w*[ \t]*=")
_LEADING_BRACKET = re.compile(r"\s*(?:[\w.]+\()?\[")
_ASSIGNMENT = re.compile(r"(?<!dtype)=")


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
    if has_matrix:
        refuse_inequalities_beside_matrices(source, others)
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


def refuse_inequalities_beside_matrices(source: Source, statements: Iterable[Sequence[Token]]) -> None:
    """A statement of a script may be code, such as a test or an assignment. That is skipped."""
    for tokens in statements:
        marks = [k for k in comparisons_in(tokens) if tokens[k].sign in DIRECTIONS]
        is_code = tokens[0].is_word(*_KEYWORDS) or any(token.sign == "=" for token in tokens[:2])
        if marks and not is_code:
            raise source.error(
                tokens[marks[0]].start,
                "an inequality is not read beside matrices; write the rows out, or give it a row in A and "
                "an entry such as [0, oo] in b",
            )


def _before_where(tokens: list[Token]) -> list[Token]:
    return list(takewhile(lambda token: not token.is_word("where"), tokens))


def read_with_matrices(source: Source, given: Mapping[str, Draft]) -> Draft:
    return _matrix_equation(source, read_script(source), given)


def _matrix_equation(source: Source, script: Script, given: Mapping[str, Draft]) -> Draft:
    """Matrices from outside replace those of the text."""
    literals, others, definitions = script
    refuse_inequalities_beside_matrices(source, others)
    equations, behind = sorted_out(source, separated(source, others))
    if len(equations) != 1:
        place = equations[1][0].start if equations else 0
        raise source.error(place, "write one matrix equation, such as A X + X B = C, and no other statement")
    matrices = {name: draft_of(source, literal.cells) for name, literal in literals.items()} | dict(given)
    quantities = read_definitions(source, [*definitions, *behind])
    return MatrixEquation(source, equations[0][:-1], matrices, quantities).draft()


def _refuse_computed_matrix(
    source: Source, literals: Mapping[str, Literal], others: Iterable[list[Token]]
) -> None:
    """As in A = eye(2) - [0.2 0.3; 0.1 0.1]. Without this, another literal could pass for the matrix."""
    has_matrix = any(literal.is_surely_matrix for literal in literals.values())
    for name, *rest in others:
        if "A" in literals or not rest or rest[0].sign != "=" or not name.text[:1].isupper():
            continue
        inner = (rest[k : (closing(rest, k) or k) + 1] for k, token in enumerate(rest) if token.sign == "[")
        holds_matrix = any(
            one and one.is_surely_matrix for one in (literal_in(source, part) for part in inner)
        )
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
        for target in _assigned_to(tokens):
            if changed := {target.text, name_before_index(source, target)} & {*named, *used, "b"}:
                raise source.error(target.start, _COMPUTED.format(name=min(changed)))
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


def _assigned_to(tokens: Sequence[Token]) -> list[Token]:
    """What starts a statement with '=', also in the body of a loop on one line."""
    last = max((k for k, token in enumerate(tokens) if token.sign == "="), default=0)
    if last and tokens[0].sign == "[":  # As in [A, b] = ...
        return list(tokens[: closing(tokens, 0)])
    return [tokens[k] for k in outermost(tokens) if k < last and (k == 0 or tokens[k - 1].sign == ":")]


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
    return parse_value(source, ended(with_declared_unit(source, cell), cell[-1].end))
