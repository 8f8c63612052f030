"""The checked input: crisp or fuzzy coefficients, fuzzy right-hand sides, and names for the unknowns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean
from sympy.printing.printer import Printer

from ..errors import ComplexError, InputError, located
from ..fuzzy import (
    Coefficient,
    FuzzyLike,
    FuzzyNumber,
    FuzzySet,
    Straightening,
    is_fuzzy_value,
    read_coefficient,
    read_fuzzy,
    straightening_of,
)
from ..linalg import Matrix, same_row
from ..python_input import UnknownLike
from ..python_input.containers import is_container, is_frame, items, row_labels, unwrapped, vector_items
from ..python_input.numbers import index_among, read_scalar, read_values, refuse_level_as_parameter
from ..scalars import Floats, as_expr, brief, domain_of, is_complex_formula
from ..tight_bounds.by_levels import Model, place_name
from ..values import LATEX, SAVED_TEXT, SHOWN, WHOLE_LATEX, BySymbol, Value, describe, unchecked
from .array_equations import array_equations, lasting
from .arrays import CoefficientRows, MatrixLike, RightSideLike, read_matrix, read_right_side, symbols_in
from .folding import NOT_FOLDED, Folding
from .named_formulas import Definitions, sorted_definitions
from .names import NamesLike, name_of, names_of_columns, read_variables, refuse_namesakes
from .statement import SystemParts
from .quantities import QuantitiesLike, check_entry, read_quantities
from .unfolding import Folded, unfolded
from .written import Equation, as_number, plain_equation


class SystemOptions(NamedTuple):
    """The keywords of :func:`solve`."""

    variables: NamesLike | None = None
    floats: Floats = "decimal"
    quantities: QuantitiesLike | None = None
    matrices: Mapping[str, MatrixLike] | None = None

    @property
    def are_defaults(self) -> bool:
        return self.floats == "decimal" and all(
            x is None for x in (self.variables, self.quantities, self.matrices)
        )


DEFAULT_OPTIONS = SystemOptions()


class FuzzyLinearSystem(
    Value,
    kind="FuzzyLinearSystem",
    public="A b variables parameters quantities shape conditions has_moved_terms subs fold",
):
    """The system A·x = b, checked and exact.

    In ``b``, a scalar is crisp, a pair is :class:`Parametric`, a triple :class:`Triangular` and four numbers
    :class:`Trapezoidal`. An entry of ``A`` may be any of these too.

    Each fuzzy entry varies on its own, even if one Python object is used twice. If one uncertain value stands
    in several entries, write a symbol there, and give its fuzzy number in ``quantities``, by symbol or name.

    ``variables`` names the unknowns; the default is a frame's columns, else x1, x2, …. A float means its
    shortest decimal, or its stored value with ``floats="binary"``; the choice also holds for the points and
    levels given to the solution. ``str(system)`` is text that :func:`parse` reads back.

    Complex entries are unfolded into a real system of twice the size; see :meth:`fold`.

    >>> print(FuzzyLinearSystem([[3, 5], [1, -2]], [(-2, -1, 1), 0.7], variables="x y"))
    variables: x, y
    3*x + 5*y = (-2, -1, 1)
    x - 2*y = 7/10
    """

    #: The right-hand sides, as fuzzy numbers.
    b: tuple[FuzzyNumber, ...]
    #: The unknowns, as SymPy symbols.
    variables: tuple[sp.Symbol, ...]
    #: The free symbols of A and b that are not quantities.
    parameters: frozenset[sp.Symbol]
    #: The fuzzy number of each quantity, by its symbol or its name.
    quantities: Mapping[sp.Symbol, FuzzyNumber] = BySymbol()
    floats: Floats
    matrix: Matrix  # The crisp parts of the coefficients.
    fuzzy_rows: Mapping[int, dict[int, FuzzyNumber]] = MappingProxyType({})
    #: Whether A and b were found by moving an unknown or a fuzzy number across ``=``. That keeps the solution
    #: set. Fuzzy arithmetic forbids it, so the system also keeps the equations as they were written.
    has_moved_terms: bool = False
    #: The equations as they were written, if in fuzzy arithmetic they are not A·x = b.
    written: tuple[Equation, ...] | None = None
    folding: Folding = NOT_FOLDED
    #: For normal equations, the rows of the [A | b] that they come from. They only speed up the search.
    fitted: tuple[dict[int, Expr], ...] = ()

    def fitting(self, rows: Iterable[dict[int, Expr]]) -> FuzzyLinearSystem:
        """Unless a quantity of theirs cancels in the normal equations."""
        fitted, own = tuple(rows), self.parameters.union(self.quantities)
        is_of_use = fitted and symbols_in(entry for row in fitted for entry in row.values()) <= own
        return unchecked(type(self), **vars(self) | {"fitted": fitted}) if is_of_use else self

    def with_origin(
        self, has_moved_terms: bool, written: Sequence[Equation] | None = None, folding: Folding = NOT_FOLDED
    ) -> FuzzyLinearSystem:
        """The same system, with what is known of the equations that it was gathered from."""
        origin: dict[str, object] = {"has_moved_terms": has_moved_terms}
        if folding != NOT_FOLDED:
            repeated = tuple(name for name in folding.repeated if name in self.quantities)
            origin["folding"] = folding._replace(repeated=repeated)
        if written:  # A parameter that cancels in A and b still stands in the equations.
            sides = [side for equation in written for side in equation]
            entries = [entry for side in sides for entry in (side.constant, *(c for c, _ in side.terms))]
            parameters = self.parameters.union(*(as_number(entry).parameters for entry in entries))
            origin |= {"written": tuple(written), "parameters": parameters.difference(self.quantities)}
        return unchecked(type(self), **vars(self) | origin)

    @classmethod
    def unfolding(cls, folded: Folded, floats: Floats, definitions: Definitions) -> FuzzyLinearSystem:
        """The real system of complex equations, or of the entries of a matrix equation."""
        found = unfolded(folded, definitions)
        matrix = Matrix(found.rows, len(found.variables))
        system = cls(matrix, found.b, variables=found.variables, floats=floats, quantities=found.quantities)
        return system.with_origin(found.has_moved_terms, found.written, found.folding)

    @cached_property
    def as_written(self) -> FuzzyLinearSystem:
        """For fuzzy arithmetic: with each number that unfolding has repeated written out in its places."""
        return self._from_parts(self._parts.with_repeats_written_out()) if self.folding.repeated else self

    def fold(self, vector: Iterable[FuzzyLike | FuzzySet]) -> Any:
        """``vector``, which has one value for each of :attr:`variables`, in the shape of the user's unknowns.

        Crisp values give complex numbers or a matrix. Marginals give :class:`FuzzyComplex` numbers, or rows.

        >>> from exactfls import solve
        >>> S = solve([[1 + 1j]], [(1, 2, 3)])
        >>> S.variables, S.system.fold(S.crisp)
        ((re_z1, im_z1), (1 - I,))
        """
        values = (
            vector_items(vector, "the vector") if len(self.variables) > 1 else items(vector, "the vector")
        )
        if len(values) != len(self.variables):
            raise InputError(
                f"the vector has {len(values)} entries; give {len(self.variables)}, one for each unknown"
            )
        return self.folding.folded(
            [
                x if isinstance(x, FuzzySet) else read_coefficient(x, f"vector[{k}]", self.floats)
                for k, x in enumerate(values)
            ]
        )

    def refuse_quantities(self, concept: str) -> None:
        if self.quantities:
            raise InputError(
                f"the fuzzy arithmetic of {concept} lets each entry vary on its own, so it cannot take "
                "quantities; use solve, or write each entry as a fuzzy number"
            )

    def equations(self, concept: str) -> tuple[Equation, ...]:
        """The equations as they were written, for a concept that works in fuzzy arithmetic."""
        self.refuse_quantities(concept)
        if self.written:
            return self.written
        if self.has_moved_terms:
            raise InputError(
                "terms of this system were moved across '=', which is not valid in the fuzzy arithmetic of "
                f"{concept}, and it does not say where they stood; use solve, or give the original equations"
            )
        return tuple(plain_equation(self.coefficients(i), number) for i, number in enumerate(self.b))

    def __init__(
        self,
        A: MatrixLike,
        b: RightSideLike,
        *,
        variables: NamesLike | None = None,
        floats: Floats = "decimal",
        quantities: QuantitiesLike | None = None,
    ) -> None:
        if floats not in ("decimal", "binary"):
            raise InputError(f"floats: expected 'decimal' or 'binary', not {brief(floats)}")
        self.floats, A, b = floats, lasting(A), lasting(b)
        definitions = sorted_definitions(quantities, floats)
        is_complex = any(map(is_complex_formula, definitions.formulas.values()))
        try:
            self.matrix, self.fuzzy_rows = read_matrix(A, floats)
            b = self.b = read_right_side(b, row_labels(A), floats)
        except ComplexError:
            is_complex = True
        if is_complex or definitions.formulas:
            folded = array_equations(A, b, variables, floats, is_complex)
            vars(self).update(vars(self.unfolding(folded, floats, definitions)))
            return
        count, width = self.matrix.shape
        if len(self.b) != count:
            hint = "; a single triangle goes in a list, as [(1, 2, 3)]" if count == 1 else ""
            raise InputError(
                f"b has {len(self.b)} entries but A has {count} rows; give one for each equation{hint}"
            )
        in_matrix = frozenset().union(*(formula.free_symbols for formula in self.matrix.formulas))
        refuse_level_as_parameter(in_matrix, "A")
        self.parameters = in_matrix.union(*(number.parameters for number in self.numbers))
        if variables is None and is_frame(A):
            variables = names_of_columns(A)
        self.variables = read_variables(variables, width, self.parameters)
        if definitions.quantities:
            self._take_quantities(definitions.quantities)

    def _take_quantities(self, given: QuantitiesLike) -> None:
        self.quantities = read_quantities(given, self.parameters, self.variables, self.floats)
        inner = (number.parameters for number in self.quantities.values())
        self.parameters = self.parameters.difference(self.quantities).union(*inner)
        refuse_namesakes(self.parameters)
        for i, row in enumerate(self._augmented):
            for j, entry in row.items():
                if isinstance(entry, Expr) or (isinstance(entry, FuzzyNumber) and entry.parameters):
                    with located(place_name(i, j, self.shape[1])):
                        check_entry(entry, self.quantities)

    @property
    def _augmented(self) -> list[dict[int, Coefficient]]:
        """The rows of [A | b]."""
        return [{**self.coefficients(i), self.shape[1]: number} for i, number in enumerate(self.b)]

    @cached_property
    def model(self) -> Model:
        return Model(self._augmented, self.shape[1], self.quantities, self.fitted)

    @cached_property
    def central(self) -> FuzzyLinearSystem:
        """The system with each quantity at its crisp part."""
        crisp = {symbol: number.crisp for symbol, number in self.quantities.items()}
        return self.subs(crisp) if crisp else self

    @property
    def numbers(self) -> list[FuzzyNumber]:
        in_matrix = (number for row in self.fuzzy_rows.values() for number in row.values())
        return [*self.b, *in_matrix, *self.quantities.values()]

    @cached_property
    def straightening(self) -> Straightening:
        return straightening_of(self.numbers)

    def coefficients(self, i: int) -> dict[int, Coefficient]:
        """The entries of a row that are not zero, crisp or fuzzy, by column."""
        row: dict[int, Coefficient] = {**self.matrix.rows[i], **self.fuzzy_rows.get(i, {})}
        return dict(sorted(row.items())) if i in self.fuzzy_rows else row

    @cached_property
    def A(self) -> sp.ImmutableMatrix | CoefficientRows:
        """The coefficients: an ``ImmutableMatrix`` or, if one is fuzzy, rows that also take ``A[i, j]``."""
        if not self.fuzzy_rows:
            return self.matrix.to_sympy()
        rows = map(self.coefficients, range(self.shape[0]))
        return CoefficientRows(tuple(as_expr(row.get(j, 0)) for j in range(self.shape[1])) for row in rows)

    @property
    def shape(self) -> tuple[int, int]:
        """The number of equations and of unknowns."""
        return self.matrix.shape

    @property
    def has_crisp_matrix(self) -> bool:
        """Whether A holds neither a fuzzy number nor a quantity."""
        return not self.fuzzy_rows and symbols_in(self.matrix.formulas).isdisjoint(self.quantities)

    @cached_property
    def conditions(self) -> Boolean:
        """What the parameters must satisfy for A to be real and finite, and for b to be fuzzy numbers."""
        every = sp.And(*map(domain_of, self.matrix.formulas), *(number.conditions for number in self.numbers))
        if not self.quantities:
            return every
        # Those on the quantities alone were proved for their supports.
        return sp.And(*(part for part in sp.And.make_args(every) if part.free_symbols & self.parameters))

    def subs(self, values: QuantitiesLike) -> FuzzyLinearSystem:
        """The system with ``values``: a mapping from parameters and quantities, or from their names.

        A fuzzy number makes the symbol a quantity, and a crisp value takes its place. A fuzzy entry is named
        by its place, as in ``"A[0][1]"`` or ``"b[2]"``.
        """
        symbols = BySymbol((symbol, symbol) for symbol in self.parameters.union(self.quantities))
        crisp: dict[sp.Symbol, Any] = {}
        quantities, by_place = dict(self.quantities), {}
        for key, value in dict(values).items():
            if key not in symbols:
                by_place[str(key)] = value
            elif is_fuzzy_value(value):
                quantities[symbols[key]] = read_fuzzy(value, f"the value of {key}", self.floats)
            else:
                crisp[symbols[key]] = value
                quantities.pop(symbols[key], None)
        exact, parts = read_values(crisp, frozenset(symbols)), self._parts
        entries = parts.entries() if by_place else {}
        for place in by_place:
            entry = entries.get(place)
            if not isinstance(entry, FuzzyNumber) or entry.is_crisp:
                raise InputError(f"{place} is not a parameter; choose from {sorted(map(str, symbols))}")
        return self._from_parts(
            parts._replace(quantities=list(quantities.items())).substituted(exact, by_place)
        )

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {variable.name: k for k, variable in enumerate(self.variables)}

    def index_of(self, key: UnknownLike) -> int:
        key = unwrapped(key)
        is_named = isinstance(key, (str, sp.Symbol, AppliedUndef)) and str(key) in self._positions
        return self._positions[str(key)] if is_named else index_among(self.variables, key)

    def read_point(self, x: object, place: str = "x", default: int | None = None) -> list[Expr]:
        """One value for each unknown, from a sequence, or by name from a mapping or a labelled series."""
        x = self.folding.unfolded(x, self.variables) if default is None else self.folding.flattened(x)
        count, labels = len(self.variables), row_labels(x) or []
        is_named_series = not is_frame(x) and any(isinstance(label, str) for label in labels)
        if is_named_series and len(set(labels)) == len(labels):
            x = dict(zip(labels, items(x, place)))
        if isinstance(x, Mapping):
            with located(place):
                given = {self.index_of(key): value for key, value in x.items()}
            if len(given) < len(x) or (default is None and len(given) < count):
                raise InputError(f"{place}: give each unknown exactly one value")
            x = [given.get(k, default) for k in range(count)]
        values = vector_items(x if is_container(x) or count > 1 else [x], place, count)
        exact = [read_scalar(value, f"{place}[{k}]", self.floats) for k, value in enumerate(values)]
        if self.parameters:
            refuse_namesakes(self.parameters.union(*(value.free_symbols for value in exact)))
        return exact

    @property
    def symbols(self) -> list[sp.Symbol]:
        return [*self.variables, *self.quantities, *sorted(self.parameters, key=str)]

    @property
    def _parts(self) -> SystemParts:
        return SystemParts(
            rows=tuple(map(self.coefficients, range(self.shape[0]))),
            b=self.b,
            variables=self.variables,
            floats=self.floats,
            has_moved_terms=self.has_moved_terms,
            written=self.written or (),
            quantities=tuple(self.quantities.items()),
            folding=self.folding,
            fitted=self.fitted,
        )

    @classmethod
    def _from_parts(cls, parts: SystemParts) -> FuzzyLinearSystem:
        matrix, quantities = Matrix(parts.rows, len(parts.variables)), dict(parts.quantities)
        system = cls(matrix, parts.b, variables=parts.variables, floats=parts.floats, quantities=quantities)
        return system.with_origin(parts.has_moved_terms, parts.written, parts.folding).fitting(parts.fitted)

    def definition(self) -> tuple[object, ...]:
        return self._parts.definition()

    @classmethod
    def from_definition(cls, *definition: Any) -> FuzzyLinearSystem:
        return cls._from_parts(SystemParts.from_definition(definition))

    def __eq__(self, other: object) -> bool:
        """Entries are compared by value, and x1 and x_1 are one name."""
        if not isinstance(other, FuzzyLinearSystem):
            return NotImplemented
        if list(map(name_of, self.variables)) != list(map(name_of, other.variables)):
            return False
        if self.folding.shape != other.folding.shape or bool(self.folding.imaginary) != bool(
            other.folding.imaginary
        ):
            return False
        mine, theirs = self.parameters.union(self.quantities), other.parameters.union(other.quantities)
        if mine != theirs:
            by_name = {name_of(symbol): symbol for symbol in mine}
            twins = {symbol: by_name.get(name_of(symbol), symbol) for symbol in theirs}
            if set(twins.values()) == mine:
                renamed = [(twins[symbol], number) for symbol, number in other.quantities.items()]
                other = self._from_parts(other._parts._replace(quantities=renamed).substituted(twins, {}))
        if self.b != other.b or self.fuzzy_rows != other.fuzzy_rows or self.quantities != other.quantities:
            return False
        return all(map(same_row, self.matrix.rows, other.matrix.rows))

    def __hash__(self) -> int:
        return hash((tuple(map(frozenset, self.matrix.rows)), self.b))

    def __str__(self) -> str:
        return describe(self, SAVED_TEXT)

    def _latex(self, printer: Printer | None = None) -> str:
        return describe(self, WHOLE_LATEX)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {describe(self, LATEX if max(self.shape) > SHOWN else WHOLE_LATEX)}$"
