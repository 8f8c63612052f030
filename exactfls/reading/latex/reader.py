"""Systems in LaTeX: equations in any environment, or matrices."""

from collections.abc import Mapping
from itertools import combinations, groupby

from ...notation import Source, Token, split_at
from ..draft import Draft
from ..equations.definitions import read_definitions, sorted_out
from ..equations.inequalities import comparisons_in
from ..equations.reader import read_equations
from ..equations.statements import Statement, is_declaration, separated
from ..matrices.reader import MatrixEquation, is_matrix_equation
from ..matrix_literals import assigned_draft, draft_of, is_inequality, require_one_equation
from ..scripts import Cells
from . import vocabulary
from .building import Tokens
from .conditions import is_condition, piecewise, with_bars
from .document import passages
from .products import is_product_with_a_column, written_out
from .translator import Translator


def read_latex(source: Source, alone: bool = False, given: Mapping[str, Draft] | None = None) -> Draft:
    """Equations; or ``A = …`` and ``b = …``; or a matrix alone; or [A | b]; or products of matrices."""
    reader = LatexReader(source)
    statements, matrices = reader.statements(), reader.matrices
    if not matrices and given is None:
        return read_equations(source, statements)
    # "where" may stand before a matrix too, and then means nothing.
    statements = [
        tokens[1:] if tokens[0].kind == "where" and _has_matrix(tokens) else tokens for tokens in statements
    ]
    others, definitions = sorted_out(source, statements)
    if draft := _draft_of_matrix_equation(source, others, definitions, matrices, given):
        return draft
    augmented = None if alone else _draft_of_augmented(source, others, reader)
    if draft := augmented or _draft_of_matrices(source, others, matrices):
        draft.quantities = read_definitions(source, definitions)
        return draft
    equations = []
    for tokens in statements:
        equations += written_out(source, tokens, matrices) if _has_matrix(tokens) else [tokens]
    return read_equations(source, equations)


def _has_matrix(tokens: Statement) -> bool:
    return any(token.kind == "matrix" for token in tokens)


def _is_naming(tokens: Statement) -> bool:
    return [token.kind for token in tokens] == ["name", "sign", "matrix", "end"]


def _draft_of_matrix_equation(
    source: Source,
    statements: list[Statement],
    definitions: list[Statement],
    matrices: dict[Token, Cells],
    given: Mapping[str, Draft] | None,
) -> Draft | None:
    """Its matrices have names, or stand in it. One that holds only new names is the unknown."""
    named = {tokens[0].text: matrices[tokens[2]] for tokens in statements if _is_naming(tokens)}
    equations = [tokens[:-1] for tokens in statements if not _is_naming(tokens)]
    if given is not None:
        require_one_equation(source, equations)
    if any(is_product_with_a_column(tokens, matrices) for tokens in equations):
        if given is not None:
            raise source.error(0, "write one matrix equation, such as A X + X B = C")
        return None
    scalars, unknowns = [tokens[0].text for tokens in definitions], {}

    def as_name(token: Token) -> Token:
        if token.kind != "matrix":
            return token
        cells, token = matrices[token], token._replace(kind="quoted", text=f"matrix {len(named) + 1}")
        names = [[cell[0].text for cell in row if len(cell) == 1 and cell[0].is_name] for row in cells]
        if len({name for row in names for name in row} - set(scalars)) == sum(map(len, cells)):
            token = token._replace(text=str(names))
            unknowns[token.text] = names
        else:
            named[token.text] = cells
        return token

    equations = [list(map(as_name, tokens)) for tokens in equations]
    if any(map(is_inequality, equations)):
        require_one_equation(source, equations)
    elif given is None and (len(equations) != 1 or not is_matrix_equation(equations[0], named, scalars)):
        return None
    drafts = {name: draft_of(source, cells) for name, cells in named.items()} | dict(given or {})
    return MatrixEquation(source, equations, drafts, read_definitions(source, definitions), unknowns).draft()


def _draft_of_augmented(source: Source, statements: list[Statement], reader: "LatexReader") -> Draft | None:
    """One matrix with a dividing line. What stands before an '=' in front of it is only its name."""
    if len(statements) != 1 or len(reader.matrices) != 1:
        return None
    *name, matrix, _ = statements[0]
    if matrix not in reader.dividers or (name and name[-1].sign != "="):
        return None
    whole = draft_of(source, reader.matrices[matrix])
    return whole.augmented(reader.dividers[matrix]) if reader.dividers[matrix] < whole.width else None


def _column_of_bars(rows: Cells) -> int | None:
    """The position of a column whose cells are all just a bar."""
    columns = enumerate(zip(*rows))
    return next(
        (j for j, cells in columns if all([token.sign for token in cell] == ["|"] for cell in cells)), None
    )


def _draft_of_matrices(
    source: Source, statements: list[Statement], matrices: dict[Token, Cells]
) -> Draft | None:
    kinds = [[token.kind for token in tokens] for tokens in statements]
    if all(map(_is_naming, statements)):
        for (name, *_), (later, *_) in combinations(statements, 2):
            if name.text == later.text:
                source.warn(name.start, f"this {name.text} is skipped, as it is given again; remove one")
        return assigned_draft(source, {name.text: matrices[matrix] for name, _, matrix, _ in statements})
    if kinds == [["matrix", "end"]]:
        return draft_of(source, matrices[statements[0][0]])
    return None


class LatexReader:
    def __init__(self, source: Source) -> None:
        self._source = source
        #: The cells of each token of the kind ``matrix``.
        self.matrices: dict[Token, Cells] = {}
        #: For a matrix with one line between its columns, the number of columns before it.
        self.dividers: dict[Token, int] = {}

    def statements(self) -> list[Statement]:
        source, lines = self._source, []
        for start, end, is_math in passages(source):
            if not is_math and is_declaration(source.plain[start:end]):
                lines.append(source.tokens(start, end))
                continue
            tokens = self._without_environments(source.shallow(Translator(source, start, end).tokens()))
            for row in _rows(self._with_plain_matrices(tokens)):
                lines.append(with_bars(source, [token for token in row if token.kind != "cell"]))
        return separated(source, lines)

    def _without_environments(self, tokens: Tokens) -> Tokens:
        """Each environment becomes rows, a matrix or a Piecewise, from the inside out."""
        stack: list[Tokens] = [[]]
        for token in tokens:
            if token.kind == "begin":
                stack.append([token])
            elif token.kind == "finish":
                if len(stack) == 1 or stack[-1][0].text != token.text:
                    raise self._source.error(token.start, rf"this \end has no \begin{{{token.text}}}; add it")
                begin, *inner = stack.pop()
                stack[-1] += self._environment(begin, inner)
            else:
                stack[-1].append(token)
        if len(stack) > 1:
            begin = stack[-1][0]
            raise self._source.error(begin.start, rf"this is not closed; add \end{{{begin.text}}}")
        return stack[0]

    def _with_plain_matrices(self, tokens: Tokens) -> Tokens:
        """Brackets round a matrix are dropped, and a transpose is carried out."""
        found: Tokens = []
        for token in tokens:
            follows_matrix = bool(found) and found[-1].kind == "matrix"
            if follows_matrix and token.kind == "transpose":
                self.dividers.pop(found[-1], None)
                self.matrices[found[-1]] = list(map(list, zip(*self.matrices[found[-1]])))
            elif (
                follows_matrix
                and token.sign in (")", "]")
                and len(found) > 1
                and found[-2].sign in ("(", "[")
            ):
                del found[-2]
            else:
                found.append(token)
        return found

    def _environment(self, begin: Token, inner: Tokens) -> Tokens:
        """``cases`` with conditions is a formula, and an array without '=' a matrix. Others hold rows."""
        name, width = begin.text, None
        if inner and inner[0].kind == "divider":
            width, inner = int(inner[0].text), inner[1:]
        rows = [
            split_at(row, (k for k, token in enumerate(row) if token.kind == "cell")) for row in _rows(inner)
        ]
        if name.endswith("cases") and rows and all(len(row) == 2 and is_condition(row[-1]) for row in rows):
            return piecewise(self._source, begin, rows)
        has_equation = any(token.sign in ("=", ":") or token.kind == "matrix" for token in inner)
        has_equation |= bool(comparisons_in(inner))
        if not has_equation and (name.endswith("matrix") or name == "array"):
            matrix = begin._replace(kind="matrix")
            if (typed := _column_of_bars(rows)) is not None:
                width, rows = typed, [row[:typed] + row[typed + 1 :] for row in rows]
            if width:
                self.dividers[matrix] = width
            self.matrices[matrix] = [[with_bars(self._source, cell) for cell in row] for row in rows]
            return [matrix]
        if name not in vocabulary.ENVIRONMENTS_OF_EQUATIONS and not name.endswith("matrix"):
            raise self._source.error(begin.start, f"cannot read the environment {name}; use align or cases")
        return [begin._replace(kind="row"), *inner, begin._replace(kind="row")]


def _rows(tokens: Tokens) -> list[Tokens]:
    def is_break(token: Token) -> bool:
        return token.kind in ("row", "boundary") or (token.kind in ("words", "name") and token.text == "and")

    return [list(run) for is_between, run in groupby(tokens, is_break) if not is_between]
