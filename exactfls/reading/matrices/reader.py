"""An equation and inequalities in matrices that are given, and in one that is not."""

from collections.abc import Collection, Mapping, Sequence
from itertools import combinations, pairwise

import sympy as sp

from ...fuzzy import FuzzyComplex, FuzzyNumber, Placeholders
from ...notation import Source, Token, ended, outermost, spelling, with_declared_unit
from ...python_input import names_some, require_aligned
from ...system import Folded, Folding, entry_names, with_placeholder
from ..draft import Draft, FoldedDraft
from .entries import Expansion
from .expressions import IDENTITY, MatrixParser, Node, with_split_names
from .shapes import Axis, Shapes
from .triples import with_columns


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
    """One or more statements. ``unknowns`` names the entries of an unknown matrix that is written out."""

    def __init__(
        self,
        source: Source,
        statements: Sequence[Sequence[Token]],
        given: Mapping[str, Draft],
        quantities: Mapping[str, FuzzyNumber | FuzzyComplex],
        unknowns: Mapping[str, list[list[str]]] | None = None,
    ) -> None:
        self._source, self._given, self._quantities = source, given, quantities
        self._written_out, self._numbers = unknowns or {}, Placeholders(source, {}, words=())
        self._relations = [relation for tokens in statements for relation in self._parsed(tokens)]
        self._start = start = statements[0][0].start
        used = dict.fromkeys(name for relation in self._relations for name in relation.names())
        missing = [name for name in used if name not in (*given, IDENTITY)]
        if len(missing) != 1:
            problem = f"{', '.join(missing)} are not given" if missing else "every matrix is given"
            raise source.error(start, f"{problem}; give all matrices but one, which is the unknown")
        if given and used.keys().isdisjoint(given):
            raise source.error(
                start, "an inequality beside matrices needs their relation too; add A x = b or A x <= b"
            )
        (self._unknown,) = missing
        for relation in self._relations:
            if self._unknown not in relation.names():
                raise source.error(
                    relation.start, f"this does not hold the unknown {self._unknown}; remove it"
                )
        for name in (name for name in given if name not in used):
            source.warn(start, f"the matrix {name} does not stand in this equation")
        self._given = {name: matrix for name, matrix in given.items() if name in used}

    def _parsed(self, tokens: Sequence[Token]) -> list[Node]:
        source = self._source
        names = {
            token.text for token in tokens if spelling(token.text) in source.conventions.given_quantities
        }
        scalars = {*self._quantities, *names} - set(self._given)
        split = with_split_names(with_declared_unit(source, list(tokens)), [*self._given, *scalars, IDENTITY])
        return MatrixParser(source, self._numbers.put_into(ended(split, split[-1].end)), scalars).relations()

    def draft(self) -> Draft:
        has_numbers = bool(
            self._quantities or self._source.conventions.given_quantities or self._numbers.numbers
        )
        self._given = with_columns(self._source, self._given, self._relations, self._unknown, has_numbers)
        shapes = Shapes(self._source, self._given, self._relations)
        _require_aligned_labels(shapes, self._given)
        return self._plain_system() or FoldedDraft(self._folded(shapes), self._quantities)

    def _plain_system(self) -> Draft | None:
        """``A x = b`` means what A and b mean alone."""
        (left, right), direction = self._relations[0].parts, int(self._relations[0].value)
        factors = [part.name for part in left.parts] if left.kind == "product" else []
        if self._relations[1:] or factors != ["A", self._unknown] or right.name != "b":
            return None
        A, b = self._given["A"], self._given["b"]
        if b.width > 1:
            return None
        draft = Draft(A.rows, A.width, quantities=self._quantities, directions=[direction] * len(A.rows))
        draft.join(b.as_right_side(len(A.rows)))
        return draft

    def _folded(self, shapes: Shapes) -> Folded:
        """One equation for each entry, row by row."""
        numbers, matrices = dict(self._numbers.numbers), {}
        for name, matrix in self._given.items():
            stem = name if name.isidentifier() else "M"
            names = iter(entry_names(stem, len(matrix.rows), matrix.width))
            matrices[name] = [
                [
                    with_placeholder(row.get(j, 0), next(names), f"{name}[{i}][{j}]", "decimal", numbers)
                    for j in range(matrix.width)
                ]
                for i, row in enumerate(matrix.rows)
            ]
        written = self._written_out.get(self._unknown, [])
        height, width = (size.count or 0 for size in shapes.unknown)
        if written and (len(written), len(written[0])) != (height, width):
            raise self._source.error(
                self._start, f"the unknown matrix must be {height} x {width}; correct it"
            )
        expansion = Expansion(self._source, shapes, matrices, numbers)
        rows = [row for relation in self._relations for row in expansion.rows(relation)]
        unknowns = [name for row in written for name in row] or entry_names(self._unknown, height, width)
        return Folded(
            equations=[(left, right) for left, right, _ in rows],
            variables=list(map(sp.Symbol, unknowns)),
            numbers=numbers,
            folding=Folding(self._source.conventions.imaginary, (height, width)),
            suits_arithmetic=expansion.suits_arithmetic,
            directions={i: direction for i, (_, _, direction) in enumerate(rows)},
        )


def _require_aligned_labels(shapes: Shapes, given: Mapping[str, Draft]) -> None:
    """In x = A x + b, the rows of A may have other labels than its columns."""

    def labels(axis: Axis) -> list[object]:
        return list(
            (given[axis.matrix].labels if axis.side == "rows" else given[axis.matrix].variables) or ()
        )

    for axes in shapes.axes():
        has_both_sides = len({axis.matrix for axis in axes}) < len(axes)
        for one, other in combinations(axes, 2):
            are_apart = (
                has_both_sides and one.side != other.side and not names_some(labels(one), labels(other))
            )
            if not are_apart:
                what = other.matrix if other.side == "rows" else f"the header of {other.matrix}"
                require_aligned(labels(one), labels(other), what, f"the {one.side} of {one.matrix}")
