"""A product of matrices, A·x = b, written out as equations."""

from collections.abc import Mapping

from ...fuzzy import fuzzy_end
from ...notation import Source, Token, ended, joined
from ..equations.grouped_unknowns import as_one_name
from ..equations.statements import Statement
from ..scripts import Cells
from .building import Builder, Tokens

# M is a matrix and n a name. In the last, a third matrix repeats the right-hand side.
_SHAPES = ("MM=M", "Mn=M", "MM=M=M", "MM<=M", "MM>=M")


def _parts_and_shape(tokens: Tokens) -> tuple[Tokens, str]:
    parts = [token for token in tokens if token.sign != "*"]
    return parts, "".join({"matrix": "M", "name": "n"}.get(token.kind, token.sign or "?") for token in parts)


def is_product_with_a_column(tokens: Tokens, matrices: Mapping[Token, Cells]) -> bool:
    """A row of several crisp cells on the right is one fuzzy number, unless the unknowns fill a matrix."""
    parts, shape = _parts_and_shape(tokens)
    if shape not in _SHAPES:
        return False
    unknowns, right = matrices.get(parts[1], [[]]), matrices[parts[3]]
    has_fuzzy_cells = any(
        fuzzy_end(cell, k) for row in right if row[1:] for cell in row for k in range(len(cell))
    )
    is_wide = len(unknowns) > 1 and len(unknowns[0]) > 1
    return not has_fuzzy_cells and not is_wide


def written_out(source: Source, tokens: Statement, matrices: Mapping[Token, Cells]) -> list[Statement]:
    """The equations that a statement with matrices spells, behind a line that lists the unknowns."""
    parts, shape = _parts_and_shape(tokens[:-1])
    first = tokens[0]
    if shape not in _SHAPES:
        raise source.error(first.start, "write a matrix, the column of unknowns, '=' and a column")
    matrix, vector, relation, right, *_ = parts
    A, b = matrices[matrix], matrices[right]
    x = [as_one_name(cell) for row in matrices.get(vector, []) for cell in row]
    if not x and A:
        x = [[vector._replace(text=f"{vector.text}{j + 1}")] for j in range(len(A[0]))]
    is_filled = len(A) == len(b) > 0 and all(len(row) == len(x) and all(row) for row in A)
    if not is_filled or any(len(cell) != 1 for cell in x):
        raise source.error(
            first.start, "fill A with a column for each unknown, and a row for each entry of b"
        )
    build = Builder(first.start, first.end)
    lines = [[build.name("variables"), build.sign(":"), *joined(x, build.sign(","))]]
    lines += [_equation(row, x, relation, side, build) for row, side in zip(A, b)]
    return [ended(line, line[-1].end) for line in lines]


def _equation(
    row: list[Tokens], x: list[Tokens], relation: Token, side: list[Tokens], build: Builder
) -> Tokens:
    """Several cells in a row of b are the corners of one fuzzy number."""
    terms = ([*build.group(cell), build.sign("*"), *unknown] for cell, unknown in zip(row, x))
    right = side[0] if len(side) == 1 else build.listing(*side, separator=";")
    return [*joined(terms, build.sign("+")), build.sign(relation.sign), *right]
