"""Matrices as MATLAB, Octave, Julia and Python write them: ``A = [3 5; 1 -2]`` or ``[[3, 5], [1, -2]]``."""

import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from ..errors import InputError, located, warn
from ..fuzzy import AT_LEAST, AT_MOST, parse_value
from ..notation import Source, Token, closing, ended, outermost, plain_number, with_declared_unit
from ..scalars import brief
from ..system import account_for
from .draft import Draft
from .equations.definitions import read_definitions, sorted_out
from .equations.inequalities import comparisons_in
from .equations.statements import separated
from .matrices.reader import MatrixEquation, is_matrix_equation
from .scripts import Cells, Literal, Script, literal_in, name_before_index, read_script
from .skipped_code import KEYWORDS, skipped_code

_COMPUTED = (
    "{name} is computed here, and no code is run; write each matrix once, as plain numbers in brackets"
)
_RIGHT_NAMES = ("b", "B", "rhs", "f", "d", "y")
_ASSIGNED_BRACKET = re.compile(
    r"""(?:^|[;,\r\n]) [ \t]* (?:>>|julia>|>>>)? [ \t]*    # The start of a statement, and any prompt.
    (?P<initial>[A-Za-z]) \w* [ \t]* (?:=|<-) [ \t]*
    (?: (?:[\w.]+\()? \[                               # A = [   or   A = np.array([
      | (?:matrix|rbind|cbind) \( [^()]* \bc\( )       # R's A <- matrix(c(
    """,
    re.VERBOSE,
)
_ASSIGNED_MATRIX = re.compile(r"(?:^|[;\r\n>])[ \t]*[A-Z]\w*[ \t]*=")
_LEADING_BRACKET = re.compile(r"\s*(?:[\w.]+\()?\[")
_ASSIGNMENT = re.compile(r"(?<!dtype)=")
_ENDINGS = {"ub": AT_MOST, "ineq": AT_MOST, "le": AT_MOST, "lb": AT_LEAST, "ge": AT_LEAST, "eq": 0}


class MatrixPair(NamedTuple):
    """Two names, and the sense of their rows."""

    matrix: str
    right: str
    direction: int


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
    has_matrix |= len(literals) > 1 and all(list(map(len, one.cells)) == [1] for one in literals.values())
    if has_matrix and any(map(is_inequality, others)):
        return _matrix_equation(source, script, {})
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


def is_inequality(tokens: Sequence[Token]) -> bool:
    """A statement of a script may be code, such as a test or an assignment."""
    is_code = tokens[0].is_word(*KEYWORDS) or any(token.sign == "=" for token in tokens[:2])
    return bool(comparisons_in(tokens)) and not is_code


def _before_where(tokens: list[Token]) -> list[Token]:
    return list(takewhile(lambda token: not token.is_word("where"), tokens))


def read_with_matrices(source: Source, given: Mapping[str, Draft]) -> Draft:
    return _matrix_equation(source, read_script(source), given)


def _matrix_equation(source: Source, script: Script, given: Mapping[str, Draft]) -> Draft:
    """Matrices from outside replace those of the text."""
    literals, others, definitions = script
    statements, behind = sorted_out(source, separated(source, others))
    require_one_equation(source, statements)
    matrices = {name: draft_of(source, literal.cells) for name, literal in literals.items()} | dict(given)
    quantities = read_definitions(source, [*definitions, *behind])
    return MatrixEquation(source, [tokens[:-1] for tokens in statements], matrices, quantities).draft()


def require_one_equation(source: Source, statements: Sequence[Sequence[Token]]) -> None:
    """Beside it there may be inequalities."""
    equations = [tokens for tokens in statements if not is_inequality(tokens)]
    if len(equations) > 1 or not statements:
        raise source.error(
            equations[1][0].start if equations else 0,
            "write one matrix equation, such as A X + X B = C, and no other statement but inequalities",
        )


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
    blocks = _blocks(named)
    account_for(skipped_code(source, tokens, named) for tokens in others)
    if blocks:
        return _stacked(source, named, blocks)
    if ignored := [name for name in named if name not in (matrix, right)]:
        warn(f"only {matrix} and {right} are read, and not {', '.join(ignored)}")
    draft = draft_of(source, named[matrix or right])
    if matrix and right:
        with located(right if right.isidentifier() else "b"):
            draft.join(draft_of(source, named[right]).as_right_side(len(draft.rows)))
    return draft


def _blocks(named: Mapping[str, Cells]) -> list[MatrixPair]:
    """The matrices whose names give their sense. Beside Aeq, MATLAB's A and b are inequalities."""
    blocks = [
        MatrixPair(name, "b" + name[1:], direction)
        for ending, direction in _ENDINGS.items()
        for name in (f"A_{ending}", f"A{ending}")
        if name in named
    ]
    if blocks and "A" in named and "b" in named and all(block.right in named for block in blocks):
        if any(block.direction for block in blocks):
            raise InputError(f"the sense of A beside {blocks[0].matrix} is not known; name it A_ub or A_eq")
        warn(f"beside {blocks[0].matrix}, A and b are read as A x <= b; to be sure, name them A_ub and b_ub")
        return [MatrixPair("A", "b", AT_MOST), *blocks]
    return [] if "A" in named else blocks


def _stacked(source: Source, named: Mapping[str, Cells], blocks: Sequence[MatrixPair]) -> Draft:
    """One block alone may have any name for its right-hand side."""
    if len(blocks) == 1 and blocks[0].right not in named and "b" in named:
        blocks = [blocks[0]._replace(right="b")]
    drafts = []
    for matrix, right, direction in blocks:
        if not named[matrix] and not named.get(right):  # MATLAB's Aeq = [].
            continue
        draft = draft_of(source, named[matrix])
        draft.directions = [direction] * len(draft.rows)
        if right in named:
            with located(right):
                draft.join(draft_of(source, named[right]).as_right_side(len(draft.rows)))
        elif len(blocks) > 1:
            raise InputError(f"{matrix} has no right-hand side; add {right}")
        drafts.append(draft)
    if len({draft.width for draft in drafts}) != 1:
        raise InputError(f"{' and '.join(block.matrix for block in blocks)} need a column for each unknown")
    read = [name for block in blocks for name in block[:2]]
    if ignored := [name for name in named if name not in read]:
        warn(f"only {', '.join(read)} are read, and not {', '.join(ignored)}")
    if len(drafts) == 1:
        return drafts[0]
    rows, b = [row for one in drafts for row in one.rows], [x for one in drafts for x in one.b or ()]
    return Draft(rows, drafts[0].width, b)


def _assigned_to(tokens: Sequence[Token]) -> list[Token]:
    """What starts a statement with '=', also in the body of a loop on one line."""
    last = max((k for k, token in enumerate(tokens) if token.sign == "="), default=0)
    if last and tokens[0].sign == "[":  # As in [A, b] = ...
        return list(tokens[: closing(tokens, 0)])
    return [tokens[k] for k in outermost(tokens) if k < last and (k == 0 or tokens[k - 1].sign == ":")]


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
