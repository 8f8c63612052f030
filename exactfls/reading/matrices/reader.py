"""One equation in matrices that are given, and in one that is not."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

import sympy as sp

from ...errors import FLSError, InputError
from ...fuzzy import FuzzyComplex, FuzzyNumber, StandIns, is_fuzzy_value
from ...notation import Source, Token, ended, outermost, spelling, with_declared_unit
from ...python_input import is_complex
from ...system import Folded, Folding, entry_names, stood_in
from ..draft import Draft, FoldedDraft
from .entries import Expansion
from .expressions import IDENTITY, MatrixParser, Node, with_split_names
from .shapes import Shapes


def is_matrix_equation(tokens: Sequence[Token], given: Collection[str], scalars: Collection[str]) -> bool:
    """False for a line of code, such as ``x = A*b``, ``A = A + D`` or ``x(1) = b(1)``."""
    tokens = with_split_names(tokens, [*given, *scalars, IDENTITY])
    equals = [k for k in outermost(tokens) if tokens[k].sign == "="]
    names = [token.text for token in tokens if token.is_name]
    missing = set(names) - {*given, *scalars, IDENTITY}
    if len(equals) != 1 or set(names).isdisjoint(given) or not missing:
        return False
    has_index = any(
        a.is_name and a.end == b.start and b.sign in ("(", "[") for a, b in pairwise(tokens[: equals[0]])
    )
    is_worded = tokens[0].is_name and tokens[0].text not in given and len(tokens[0].text) > 1
    if tokens[0].sign == "[" or (has_index and tokens[equals[0] - 2].kind == "number"):
        return False
    if (len(missing) > 1 or has_index) and is_worded:
        return False
    if equals != [1] or not tokens[0].is_name:
        return True
    first, *others = names
    return (
        first in others if first not in given else first not in others and not set(others).isdisjoint(given)
    )


class MatrixEquation:
    """``unknowns`` gives the names of the entries of an unknown matrix that is written out."""

    def __init__(
        self,
        source: Source,
        tokens: Sequence[Token],
        given: Mapping[str, Draft],
        quantities: Mapping[str, FuzzyNumber | FuzzyComplex],
        unknowns: Mapping[str, list[list[str]]] | None = None,
    ) -> None:
        self._source, self._given, self._quantities = source, given, quantities
        self._written_out, self._numbers = unknowns or {}, StandIns(source, {}, words=())
        names = {
            token.text for token in tokens if spelling(token.text) in source.conventions.given_quantities
        }
        scalars = {*quantities, *names} - set(given)
        split = with_split_names(with_declared_unit(source, list(tokens)), [*given, *scalars, IDENTITY])
        parser = MatrixParser(source, self._numbers.put_into(ended(split, split[-1].end)), scalars)
        self._left = parser.side()
        parser.expect("=")
        self._right = parser.side()
        parser.finish()
        self._equation = Node("sum", self._left.start, self._right.end, (self._left, self._right))
        used = dict.fromkeys(self._equation.names())
        missing = [name for name in used if name not in (*given, IDENTITY)]
        if len(missing) != 1:
            problem = f"{', '.join(missing)} are not given" if missing else "every matrix is given"
            raise source.error(tokens[0].start, f"{problem}; give all matrices but one, which is the unknown")
        for name in (name for name in given if name not in used):
            source.warn(tokens[0].start, f"the matrix {name} does not stand in this equation")
        (self._unknown,) = missing
        self._given = {name: matrix for name, matrix in given.items() if name in used}

    def draft(self) -> Draft:
        """``A x = b`` means what A and b mean alone."""
        factors = [part.name for part in self._left.parts] if self._left.kind == "product" else []
        if factors == ["A", self._unknown] and self._right.name == "b" and (b := self._b_by_rows()):
            A = self._given["A"]
            draft = Draft(A.rows, A.width, quantities=self._quantities)
            draft.join(b)
            return draft
        self._refuse_two_readings()
        return FoldedDraft(self._folded(self._shapes({})), self._quantities)

    def _b_by_rows(self) -> list[FuzzyNumber]:
        """Empty if they cannot be fuzzy numbers."""
        with suppress(InputError):
            return self._given["b"].as_right_side(len(self._given["A"].rows))
        return []

    def _shapes(self, changed: Mapping[str, tuple[int, int]]) -> Shapes:
        sizes = {name: (len(matrix.rows), matrix.width) for name, matrix in self._given.items()}
        sizes |= changed
        return Shapes(self._source, sizes, self._equation)

    def _refuse_two_readings(self) -> None:
        """With nothing fuzzy, [1 2 3; 4 5 6] may be a crisp matrix or a column of two triangles."""
        name, given = self._right.name, self._given
        entries = (entry for matrix in given.values() for row in matrix.rows for entry in row.values())
        has_quantities = (
            self._quantities or self._source.conventions.given_quantities or self._numbers.numbers
        )
        if name not in given or given[name].width == 1 or has_quantities or any(map(_is_fuzzy, entries)):
            return
        try:
            given[name].as_right_side(1)
            self._shapes({name: (len(given[name].rows), 1)})
        except FLSError:
            return
        raise self._source.error(
            self._right.start,
            f"{name} may be a crisp {len(given[name].rows)} x {given[name].width} matrix, or a column with a "
            "fuzzy number in each row. For the column, write [(1, 2, 3); (4, 5, 6)]; "
            "for the matrix, write one entry as a fuzzy number without spread, as in (1, 1, 1)",
        )

    def _folded(self, shapes: Shapes) -> Folded:
        """One equation for each entry, row by row."""
        numbers, matrices = dict(self._numbers.numbers), {}
        for name, matrix in self._given.items():
            stem = name if name.isidentifier() else "M"
            names = iter(entry_names(stem, len(matrix.rows), matrix.width))
            matrices[name] = [
                [
                    stood_in(row.get(j, 0), next(names), f"{name}[{i}][{j}]", "decimal", numbers)
                    for j in range(matrix.width)
                ]
                for i, row in enumerate(matrix.rows)
            ]
        written = self._written_out.get(self._unknown, [])
        height, width = (size.count or 0 for size in shapes.unknown)
        if written and (len(written), len(written[0])) != (height, width):
            raise self._source.error(
                self._left.start, f"the unknown matrix must be {height} x {width}; correct it"
            )
        expansion = Expansion(self._source, shapes, matrices, numbers)
        shape = shapes.known(self._equation) or (1, 1)
        left, right = (expansion.entries(side, shape) for side in self._equation.parts)
        if not any(cell.terms for row in left for cell in row):
            left, right = right, left
        unknowns = [name for row in written for name in row] or entry_names(self._unknown, height, width)
        return Folded(
            equations=[both for rows in zip(left, right) for both in zip(*rows)],
            variables=list(map(sp.Symbol, unknowns)),
            numbers=numbers,
            folding=Folding(self._source.conventions.imaginary, (height, width)),
            suits_arithmetic=expansion.suits_arithmetic,
        )


def _is_fuzzy(entry: Any) -> bool:
    if is_complex(entry):
        return isinstance(entry, FuzzyComplex) and not (entry.real.is_crisp and entry.imag.is_crisp)
    return is_fuzzy_value(entry)
