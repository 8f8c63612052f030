"""The checked input: a crisp matrix, fuzzy right-hand sides, and names for the unknowns."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.logic.boolalg import Boolean

from .display import SHOWN, Value, array, as_latex, first_few, short_latex, short_text
from .errors import InputError, located
from .exact.assumptions import stated_assumptions
from .exact.containers import is_container, is_frame, items, row_labels, vector_items
from .exact.language import ALPHA_NAMES, as_expr
from .exact.printing import brief, name_text, text
from .exact.reading import Floats, domain_of, read_scalar, read_values, refuse_level_as_parameter
from .exact.signs import is_zero
from .exact.tokens import spelling
from .fuzzy.linear import Trapezoidal, Triangular
from .fuzzy.notation import fuzzy_text, read_fuzzy
from .fuzzy.number import FuzzyNumber
from .linalg.matrix import Matrix, Row, read_matrix


class FuzzyLinearSystem(Value):
    """The system A·x = b, checked and exact.

    In ``b``, a scalar is crisp, a pair is :class:`Parametric`, a triple :class:`Triangular` and four numbers
    :class:`Trapezoidal`. ``variables`` names the unknowns; the default is a frame's columns, else x1, x2, ….
    A float means its shortest decimal, or its stored value with ``floats="binary"``; the choice also holds
    for the points and levels given to the solution. ``str(system)`` is text that :func:`parse` reads back.

    >>> print(FuzzyLinearSystem([[3, 5], [1, -2]], [(-2, -1, 1), 0.7], variables="x y"))
    variables: x, y
    3*x + 5*y = (-2, -1, 1)
    x - 2*y = 7/10
    """

    #: The right-hand sides, as fuzzy numbers.
    b: tuple[FuzzyNumber, ...]
    #: The unknowns, as SymPy symbols.
    variables: tuple[sp.Symbol, ...]
    #: The free symbols of A and b.
    parameters: frozenset[sp.Symbol]
    _matrix: Matrix
    _floats: Floats

    def __init__(self, A: Any, b: Any, *, variables: Any = None, floats: Floats = "decimal") -> None:
        if floats not in ("decimal", "binary"):
            raise InputError(f"floats: expected 'decimal' or 'binary', not {brief(floats)}")
        matrix = read_matrix(A, floats)
        sides = _read_sides(b, matrix.shape[0], floats)
        _require_same_order(row_labels(A), row_labels(b), "b", "the rows of A")
        in_matrix = frozenset().union(*(formula.free_symbols for formula in matrix.formulas))
        refuse_level_as_parameter(in_matrix, "A")
        parameters = in_matrix.union(*(side.parameters for side in sides))
        if variables is None and is_frame(A) and list(A.columns) != list(range(matrix.shape[1])):
            variables = list(map(str, A.columns))
        unknowns = _read_variables(variables, matrix.shape[1], parameters)
        self._set(_matrix=matrix, b=sides, variables=unknowns, parameters=parameters, _floats=floats)

    @cached_property
    def A(self) -> sp.ImmutableMatrix:
        """The coefficients."""
        return self._matrix.to_sympy()

    @property
    def shape(self) -> tuple[int, int]:
        """The number of equations and of unknowns."""
        return self._matrix.shape

    @cached_property
    def conditions(self) -> Boolean:
        """What the parameters must satisfy for A to be real and finite, and for b to be fuzzy numbers."""
        return sp.And(*map(domain_of, self._matrix.formulas), *(side.conditions for side in self.b))

    def subs(self, values: Mapping[Any, Any]) -> "FuzzyLinearSystem":
        """The system with values for its parameters, which are given as symbols or by name."""
        names = sorted(map(str, self.parameters))
        for key in values:
            if str(key) not in names:
                raise InputError(f"{key} is not a parameter; choose from {names}")
        exact = read_values(values, self.parameters)
        sides = []
        for i, side in enumerate(self.b):
            with located(f"b[{i}]"):
                sides.append(side.subs(exact))
        entries = [[entry.xreplace(exact) for entry in row] for row in self.A.tolist()]
        return FuzzyLinearSystem(entries, sides, variables=self.variables, floats=self._floats)

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {spelling(variable.name): k for k, variable in enumerate(self.variables)}

    def _index(self, key: Any) -> int:
        """The position of an unknown, given by index, name or symbol."""
        names = [variable.name for variable in self.variables]
        if isinstance(key, (str, sp.Symbol)):
            if spelling(str(key)) in self._positions:
                return self._positions[spelling(str(key))]
        elif hasattr(key, "__index__") and not isinstance(key, bool) and -len(names) <= key < len(names):
            return int(key) % len(names)
        raise InputError(
            f"there is no unknown {brief(key)}; give an index from 0 to {len(names) - 1} "
            f"or one of {', '.join(first_few(names, repr))}"
        )

    def _read_point(self, x: Any, place: str = "x", default: int | None = None) -> list[Expr]:
        """One value for each unknown, from a sequence, or by name from a mapping or a labelled series."""
        labels, names = row_labels(x), self.variables
        if labels and not is_frame(x) and any(isinstance(label, str) for label in labels):
            x = dict(zip(labels, items(x, place))) if len(set(labels)) == len(labels) else x
        if isinstance(x, Mapping):
            with located(place):
                given = {self._index(key): value for key, value in x.items()}
            if len(given) < len(x) or (default is None and len(given) < len(names)):
                raise InputError(f"{place}: give each unknown exactly one value")
            x = [given.get(k, default) for k in range(len(names))]
        values = vector_items(x if is_container(x) or len(names) > 1 else [x], place, len(names))
        exact = [read_scalar(value, f"{place}[{k}]", self._floats) for k, value in enumerate(values)]
        if self.parameters:
            _refuse_namesakes(self.parameters.union(*(value.free_symbols for value in exact)))
        return exact

    @property
    def _symbols(self) -> list[sp.Symbol]:
        return [*self.variables, *sorted(self.parameters, key=str)]

    def _key(self) -> Hashable:
        return tuple(map(frozenset, self._matrix.rows)), self.b, self.variables

    def __eq__(self, other: object) -> bool:
        """Entries are compared by value, as those of b are."""
        if not isinstance(other, FuzzyLinearSystem):
            return NotImplemented
        return self._key() == other._key() and all(
            mine == theirs or all(is_zero(as_expr(mine[j]) - as_expr(theirs[j])) for j in mine)
            for mine, theirs in zip(self._matrix.rows, other._matrix.rows)
        )

    def __hash__(self) -> int:
        return hash(self._key())

    def _left_side(self, row: Row, show: Any, times: str, dots: str = "") -> str:
        """A row as a sum, cut short if ``dots`` is given."""
        terms, most = [], SHOWN if dots else len(row)
        for j in sorted(row)[:most]:
            weight = as_expr(row[j])
            negative = weight.could_extract_minus_sign()
            size = -weight if negative else weight
            factor = "" if size == 1 else (f"({show(size)})" if size.is_Add else show(size)) + times
            terms += ["-" if negative else "+", factor + show(self.variables[j])]
        words = " ".join(terms + ["+", dots] * (len(row) > most))
        return "-" + words[2:] if words.startswith("-") else words[2:] or "0"

    def __str__(self) -> str:
        lines = ["variables: " + ", ".join(map(text, self.variables))]
        for parameter in self._symbols:
            for fact, truth in stated_assumptions(parameter).items():
                lines.append(f"assume {'' if truth else 'not '}{fact}: {name_text(parameter.name)}")
        for row, side in zip(self._matrix.rows, self.b):
            lines.append(f"{self._left_side(row, text, '*')} = {fuzzy_text(side)}")
        return "\n".join(lines)

    def _equation_text(self, i: int) -> str:
        side = self.b[i]
        shown = short_text(_corners_or_value(side)) if isinstance(side, (Triangular, Trapezoidal)) else None
        right = shown or f"[{short_text(side.lower)}, {short_text(side.upper)}]"
        return f"{self._left_side(self._matrix.rows[i], short_text, '*', '...')} = {right}"

    def _equation_latex(self, i: int) -> str:
        side = self.b[i]
        right = (
            short_latex(_corners_or_value(side))
            if isinstance(side, (Triangular, Trapezoidal))
            else as_latex(side)
        )
        left = self._left_side(self._matrix.rows[i], short_latex, r"\,", r"\dots")
        return f"{left} = {right}"

    def __repr__(self) -> str:
        equations = first_few(range(self.shape[0]), self._equation_text)
        return "FuzzyLinearSystem({} x {}):\n  ".format(*self.shape) + "\n  ".join(equations)

    def _latex(self, printer: Any = None) -> str:
        equations = first_few(range(self.shape[0]), self._equation_latex, r"\vdots")
        return rf"\left\{{{array([[line] for line in equations])}\right."


def _corners_or_value(number: Triangular | Trapezoidal) -> Any:
    return number.corners[0] if len(set(number.corners)) == 1 else number.corners


def _read_sides(b: Any, count: int, floats: Floats) -> tuple[FuzzyNumber, ...]:
    entries = items(b, "b")
    if len(entries) != count:
        hint = "; a single triangle goes in a list, as [(1, 2, 3)]" if count == 1 else ""
        raise InputError(
            f"b has {len(entries)} entries but A has {count} rows; give one for each equation{hint}"
        )
    return tuple(read_fuzzy(entry, f"b[{i}]", floats) for i, entry in enumerate(entries))


def _require_same_order(first: list[Any] | None, second: list[Any] | None, place: str, other: str) -> None:
    if first and second and first != second and set(first) == set(second):
        raise InputError(
            f"{place} has the labels of {other} in another order; align it with .loc or .reindex"
        )


def _refuse_namesakes(symbols: Iterable[sp.Symbol]) -> None:
    for name, count in Counter(spelling(symbol.name) for symbol in symbols).items():
        if count > 1:
            raise InputError(
                f"two symbols that differ in assumptions or in an underscore are both named {name}; "
                "use one of them"
            )


def _read_variables(given: Any, count: int, parameters: frozenset[sp.Symbol]) -> tuple[sp.Symbol, ...]:
    _refuse_namesakes(parameters)
    taken = {spelling(parameter.name) for parameter in parameters}
    if given is None:
        stem = "x"
        while taken and any(f"{stem}{k + 1}" in taken for k in range(count)):
            stem += "x"
        return tuple(sp.Symbol(f"{stem}{k + 1}") for k in range(count))
    names = given.replace(",", " ").split() if isinstance(given, str) else vector_items(given, "variables")
    if len(names) != count:
        raise InputError(
            f"variables has {len(names)} names but A has {count} columns; give one for each column"
        )
    unknowns = []
    for k, name in enumerate(names):
        if not (isinstance(name, str) or type(name) is sp.Symbol) or not str(name).strip():
            raise InputError(f"variables[{k}]: expected a name or a symbol, not {brief(name)}")
        if spelling(str(name)) in taken:
            raise InputError(
                f"variables[{k}]: {name} already names an unknown or a parameter; rename one of them"
            )
        taken.add(spelling(str(name)))
        unknowns.append(sp.Symbol(str(name)) if isinstance(name, str) or str(name) in ALPHA_NAMES else name)
    return tuple(unknowns)
