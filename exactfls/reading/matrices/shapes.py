"""The shape of each part of a matrix equation. Those of the unknown and of I follow from the others."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from ...errors import InputError
from ...notation import Source
from ..draft import Draft
from .expressions import IDENTITY, Node


class Size:
    """A number of rows or columns, which may be known only later."""

    def __init__(self, count: int | None = None) -> None:
        self.own_count = count
        self.same_as: Size | None = None

    @property
    def root(self) -> "Size":
        return self.same_as.root if self.same_as else self

    @property
    def count(self) -> int | None:
        return self.root.own_count

    def equate(self, other: "Size") -> bool:
        """False if they are known to differ."""
        if None not in (self.count, other.count) and self.count != other.count:
            return False
        open_one, rest = (self.root, other.root) if self.count is None else (other.root, self.root)
        if open_one is not rest:
            open_one.same_as = rest
        return True

    def __str__(self) -> str:
        return str(self.count or "n")


class Axis(NamedTuple):
    matrix: str
    #: Either rows or columns.
    side: str


#: None for a scalar.
Shape = tuple[Size, Size] | None


class Shapes:
    def __init__(self, source: Source, given: Mapping[str, Draft], relations: Sequence[Node]) -> None:
        self._source = source
        self._given = {name: (len(matrix.rows), matrix.width) for name, matrix in given.items()}
        self.unknown = Size(), Size()
        self._found: dict[Node, Shape] = {}
        for relation in relations:
            self._of(relation)
        if any(relation.value for relation in relations) and not self.unknown[1].count:  # As in A x <= 1.
            self.unknown[1].equate(Size(1))

    @classmethod
    def fit(cls, source: Source, given: Mapping[str, Draft], relations: Sequence[Node]) -> bool:
        try:
            cls(source, given, relations)
        except InputError:
            return False
        return True

    def axes(self) -> list[list[Axis]]:
        """The rows and columns of the given matrices, in groups that must have the same labels."""
        groups: dict[Size, dict[Axis, None]] = {}
        for node, shape in self._found.items():
            if shape and node.name in self._given:
                for side, size in zip(("rows", "columns"), shape):
                    groups.setdefault(size.root, {})[Axis(node.name, side)] = None
        return list(map(list, groups.values()))

    def known(self, node: Node) -> tuple[int, int] | None:
        if (shape := self._found[node]) is None:
            return None
        height, width = (size.count for size in shape)
        if height is None or width is None:
            raise self._source.error(
                node.start, f"the size of {self.text_of(node)} is left open; give a matrix for it"
            )
        return height, width

    def text_of(self, node: Node) -> str:
        return self._source.text[node.start : node.end].lstrip("+- ")

    def _of(self, node: Node) -> Shape:
        self._found[node] = self._from_parts(node, list(map(self._of, node.parts)))
        return self._found[node]

    def _from_parts(self, node: Node, shapes: list[Shape]) -> Shape:
        """In a sum, 0 fits any shape. So does any number that is the limit of an inequality."""
        if node.kind == "name":
            if node.name in self._given:
                height, width = self._given[node.name]
                return Size(height), Size(width)
            return (size := Size(), size) if node.name == IDENTITY else self.unknown
        matrices = [(part, shape) for part, shape in zip(node.parts, shapes) if shape]
        if not matrices:
            return None
        first, (rows, columns) = matrices[0]
        if node.kind == "divisor":
            raise self._source.error(node.start, "a matrix cannot be a divisor; write its inverse with ^-1")
        if node.kind == "product":
            return self._of_product(matrices)
        if node.kind in ("sum", "relation"):
            return self._of_sum(node, matrices)
        if node.kind == "power":
            self._require(rows.equate(columns), first, first, "a power needs a square matrix")
        return columns, rows

    def _of_product(self, matrices: Sequence[tuple[Node, tuple[Size, Size]]]) -> Shape:
        for (before, (_, columns)), (part, (rows, _)) in pairwise(matrices):
            reason = "a product needs as many columns in the first as rows in the second"
            self._require(columns.equate(rows), before, part, reason)
        (_, (rows, _)), (_, (_, columns)) = matrices[0], matrices[-1]
        return rows, columns

    def _of_sum(self, node: Node, matrices: Sequence[tuple[Node, tuple[Size, Size]]]) -> Shape:
        is_inequality = node.kind == "relation" and node.value != 0
        for part in node.parts:
            if self._found[part] is None and part.value != 0 and not is_inequality:
                raise self._source.error(part.start, "a number cannot be added to a matrix; multiply it by I")
        (first, (rows, columns)), *others = matrices
        for part, (height, width) in others:
            self._require(
                rows.equate(height) and columns.equate(width), first, part, "they must have one size"
            )
        return rows, columns

    def _require(self, fits: bool, first: Node, second: Node, reason: str) -> None:
        if not fits:
            sizes = (
                "{} is {} x {}".format(self.text_of(one), *self._found[one] or ()) for one in (first, second)
            )
            given = ", ".join("{} is {} x {}".format(name, *shape) for name, shape in self._given.items())
            raise self._source.error(
                second.start, f"{' and '.join(dict.fromkeys(sizes))}, but {reason}; check the shapes: {given}"
            )
