"""Sequences of vertices: listed ones, and the lazy corners of a parallelepiped."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any, SupportsIndex, overload

import sympy as sp
from sympy import Expr

from ..errors import InputError, LimitError, warn
from ..linalg import Matrix, RationalSolver, ScaledRow, Solver, common_denominator, solver_for, sparse_dot
from ..machinery import costs
from ..machinery.budget import require_within
from ..machinery.keeping import cached_property
from ..machinery.kinds import Recipe
from ..notation import point, read_digits
from ..python_input import is_labelled, read_scalar, substitution, vector_items
from ..scalars import Appearance, Bracketed, is_zero, ratio, rounded, tidy
from ..values import TEXT, Change, ListOfFormulas

Renaming = dict[Expr, Expr]
#: The solution for a right side, as brackets; or None if the exact one is soon found.
LazyImage = Callable[[Sequence[Expr]], Sequence[Bracketed[Expr]] | None]


class Vertices(ListOfFormulas, Sequence[sp.Tuple], kind="Vertices", public="size index count"):
    """A sequence of points without repeats. It equals a list or a tuple of the same points.

    ``subs``, ``diff``, ``expand``, ``factor`` and ``simplify`` change each point when it is asked for. Those
    points may repeat, as they do at level 1.
    """

    #: The number of vertices. Unlike ``len``, it may pass 2⁶³.
    size: int
    is_cheap_to_show = True

    def __init__(self, points: Iterable[sp.Tuple]) -> None:
        self._points = tuple(map(point, points))
        self.size = len(self._points)

    def definition(self) -> tuple[object, ...]:
        return (self._points,)

    def vertex(self, index: int) -> sp.Tuple:
        return self._points[index]

    def representative(self, index: int, look: Appearance) -> sp.Tuple:
        """A point that looks as this vertex does. It is good for nothing else."""
        return self.vertex(index)

    def shown(self, look: Appearance) -> Vertices:
        """All of them so."""
        return self

    def formulas(self) -> sp.Tuple:
        require_within("vertices", self.size, "the number of vertices")
        return point(self)

    @property
    def deciding(self) -> Sequence[int]:
        """The positions of some vertices that fix all the others."""
        return range(self.size)

    @property
    def free_symbols(self) -> set[sp.Symbol]:
        """The symbols in the vertices."""
        return set().union(*(self[k].free_symbols for k in self.deciding))

    def func(self, *points: sp.Tuple) -> Vertices:
        return Vertices(points)

    def changed(self, change: Change) -> Vertices:
        return ChangedVertices(self, change)

    def given(self, values: Mapping[Any, Any]) -> Vertices:
        return self.changed(substitution(values))

    def evalf(self, n: int = 15) -> Vertices:
        """The same sequence with SymPy's ``Float`` for each number, correctly rounded to ``n`` digits."""
        return RoundedVertices(self, read_digits(n))

    def _position(self, x: sp.Tuple) -> int | None:
        return next((k for k, p in enumerate(self) if len(p) == len(x) and all(map(_equal, p, x))), None)

    def __len__(self) -> int:
        if self.size > sys.maxsize:
            raise LimitError(
                f"{count_text(self.size)} are too many for len(); use .size, an index or a slice"
            )
        return self.size

    def __bool__(self) -> bool:
        return self.size > 0

    @overload
    def __getitem__(self, index: SupportsIndex) -> sp.Tuple: ...

    @overload
    def __getitem__(self, index: slice) -> tuple[sp.Tuple, ...]: ...

    def __getitem__(self, index: SupportsIndex | slice) -> sp.Tuple | tuple[sp.Tuple, ...]:
        if isinstance(index, slice):
            chosen = range(self.size)[index]
            require_within("work", costs.FORMULA * len(chosen[: 10**15]), "a slice of so many vertices")
            return tuple(map(self.vertex, chosen))
        if not -self.size <= operator.index(index) < self.size:
            raise IndexError(f"there is no vertex {index} among {count_text(self.size)}")
        return self.vertex(operator.index(index) % self.size)

    def __iter__(self) -> Iterator[sp.Tuple]:
        return map(self.vertex, range(self.size))

    def __reversed__(self) -> Iterator[sp.Tuple]:
        return map(self.vertex, reversed(range(self.size)))

    def __contains__(self, value: object) -> bool:
        return self._position(_read(value)) is not None

    def index(self, value: object, start: int = 0, stop: int | None = None) -> int:
        """The position of the point ``value`` among the vertices, from ``start`` and before ``stop``."""
        position = self._position(_read(value))
        if position is None or position not in range(self.size)[start:stop]:
            raise InputError(f"{TEXT(_read(value))} is not among these vertices; test with `in` first")
        return position

    def count(self, value: object) -> int:
        """1 if the point ``value`` is a vertex, and else 0."""
        return 1 if value in self else 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, (Vertices, list, tuple)):
            return NotImplemented
        if isinstance(other, Corners) and isinstance(self, Corners) and self.size == other.size:
            return all(self[k] == other[k] for k in self.deciding)
        size = other.size if isinstance(other, Vertices) else len(other)
        return self.size == size and all(map(operator.eq, self, other))

    def __hash__(self) -> int:
        return hash(tuple(self) if self.size <= 4096 else (self.size, self[0]))


class ChangedVertices(Vertices):
    """Each is changed when it is asked for."""

    def __init__(self, given: Vertices, change: Change) -> None:
        self._given, self._change = given, change
        self.size, self.is_cheap_to_show = given.size, given.is_cheap_to_show

    def __reduce__(self) -> Recipe:
        """A function cannot be kept in a pickle that every later release opens."""
        return Vertices(self.formulas()).__reduce__()

    def vertex(self, index: int) -> sp.Tuple:
        return self._change(self._given.vertex(index))

    @property
    def deciding(self) -> Sequence[int]:
        return self._given.deciding


class RoundedVertices(Vertices, kind="RoundedVertices"):
    """Each is rounded when it is asked for, as there may be very many."""

    def __init__(self, exact: Vertices, digits: int) -> None:
        self._exact, self._digits = exact, digits
        self.size, self.is_cheap_to_show = exact.size, exact.is_cheap_to_show

    def definition(self) -> tuple[object, ...]:
        return self._exact, self._digits

    def vertex(self, index: int) -> sp.Tuple:
        return self._exact.representative(index, partial(rounded, digits=self._digits)).evalf(self._digits)

    def representative(self, index: int, look: Appearance) -> sp.Tuple:
        return self._exact.representative(index, look)

    def _position(self, x: sp.Tuple) -> int | None:
        wanted = x.evalf(self._digits)
        return next((k for k, vertex in enumerate(self) if vertex == wanted), None)


def count_text(size: int) -> str:
    is_power_of_two = size.bit_count() == 1
    return f"2^{size.bit_length() - 1} vertices" if size >= 10**6 and is_power_of_two else f"{size} vertices"


def _read(value: object) -> sp.Tuple:
    if is_labelled(value):
        warn("a list of vertices has no names, so the labels of this point are not matched; its order counts")
    return point(read_scalar(x, f"vertex[{k}]") for k, x in enumerate(vector_items(value, "vertex")))


def _equal(left: Expr, right: Expr) -> bool:
    return is_zero(left - right)


class Corners(Vertices, kind="Corners"):
    """The points A⁻¹·w for the corners w of a box.

    Write k + 1 in binary, with one digit for each side of the box that has a width, the first side first.
    Vertex k takes the upper end where the digit is 1; the corner with every lower end comes last.
    """

    def __init__(
        self,
        matrix: Matrix,
        solver: Solver,
        box: Sequence[sp.Tuple],
        free: Sequence[int],
        names: Renaming,
        lazy_image: LazyImage = lambda right: None,
    ) -> None:
        """``free`` lists the sides with a width, and ``names`` renames symbols in the results."""
        self.matrix, self._solver, self._lazy_image = matrix, solver, lazy_image
        self.box, self._free, self._names = tuple(box), tuple(free), names
        self.size = 2 ** len(free)
        self.is_cheap_to_show = len(box) <= (24 if matrix.is_rational else 4)

    def definition(self) -> tuple[object, ...]:
        return tuple(map(dict, self.matrix.rows)), self.box, self._free, dict(self._names)

    @classmethod
    def from_definition(cls, *definition: Any) -> Corners:
        rows, box, free, names = definition
        matrix = Matrix(rows, len(rows))
        return cls(matrix, solver_for(matrix), box, free, names)

    @cached_property
    def _is_rational(self) -> bool:
        return self.matrix.is_rational and all(end.is_Rational for ends in self.box for end in ends)

    @property
    def deciding(self) -> Sequence[int]:
        """The last corner, and those one step from it."""
        return [self.size - 1, *(2**digit - 1 for digit in range(len(self._free)))]

    def _corner(self, index: int) -> list[Expr]:
        corner = [low for low, _ in self.box]
        for digit, j in enumerate(reversed(self._free)):
            if (index + 1) >> digit & 1:
                _, corner[j] = self.box[j]
        return corner

    def vertex(self, index: int) -> sp.Tuple:
        return point(self._solver.solve(self._corner(index))).xreplace(self._names)

    def representative(self, index: int, look: Appearance) -> sp.Tuple:
        lazy = self._lazy_image(self._corner(index))
        return point(x.representative(look) for x in lazy) if lazy else self.vertex(index)

    def shown(self, look: Appearance) -> Vertices:
        if self._lazy_image(self._corner(0)) is None:
            return self
        return Vertices(self.representative(k, look) for k in range(self.size))

    def _position(self, candidate: sp.Tuple) -> int | None:
        """A·x must be a corner of the box, and its ends spell the number."""
        if len(candidate) != len(self.box):
            return None
        number = 0
        for j, (value, ends) in enumerate(zip(self.matrix.times(candidate), self.box)):
            low, high = ends.xreplace(self._names)
            is_low = _equal(tidy(value), low)
            if not is_low and not _equal(tidy(value), high):
                return None
            if j in self._free:
                number = 2 * number if is_low else 2 * number + 1
        return (number - 1) % self.size

    def __iter__(self) -> Iterator[sp.Tuple]:
        if isinstance(self._solver, RationalSolver) and self._is_rational and self.size > 2:
            return self._walk(self._solver.scaled_inverse)
        return super().__iter__()

    def _walk(self, inverse: Sequence[ScaledRow]) -> Iterator[sp.Tuple]:
        """Counting up by one sets a digit and clears those below it, which is one integer step."""
        ends, scale = common_denominator(end for ends in self.box for end in ends)
        lows, highs = ends[::2], ends[1::2]
        denominators = [scale * row.denominator for row in inverse]
        current = [sparse_dot(row.numerators, lows) for row in inverse]
        steps, below = [], [0] * len(inverse)
        for j in reversed(self._free):
            edge = [row.numerators.get(j, 0) * (highs[j] - lows[j]) for row in inverse]
            steps.append(list(map(operator.sub, edge, below)))
            below = list(map(operator.add, edge, below))
        steps.append([-value for value in below])
        for number in range(1, self.size + 1):
            digit_set = (number & -number).bit_length() - 1
            current = list(map(operator.add, current, steps[digit_set]))
            yield point(map(ratio, current, denominators))
