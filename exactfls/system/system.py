"""What a system holds. ``making`` says how each form of input becomes one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import Any, cast

import sympy as sp
from sympy.logic.boolalg import Boolean

from ..fuzzy import Coefficient, FuzzyLike, FuzzyNumber, FuzzySet, Straightening, straightening_of
from ..linalg import Matrix, same_row
from ..machinery.keeping import cached_property
from ..python_input import UnknownLike
from ..scalars import Floats, as_expr, domain_of
from ..tight_bounds.by_levels import Model
from ..values import LATEX, NOT_GIVEN, SAVED_TEXT, SHOWN, TEXT, WHOLE_LATEX, BySymbol, Style, Value
from .arrays import CoefficientRows, MatrixLike, RightSideLike, coefficients_of, symbols_in
from .fit import with_residuals
from .folding import Folding
from .inequalities import refuse_inequalities
from .making import SystemOptions, parts_of_system
from .names import NamesLike, name_of
from .origin import NO_ORIGIN, Gathered, Origin
from .points import PointReader
from .quantities import QuantitiesLike
from .statement import Statement
from .written import Equation


class FuzzyLinearSystem(
    Value,
    kind="FuzzyLinearSystem",
    public="A b variables parameters quantities shape conditions has_moved_terms subs fold",
):
    """The system A·x = b, checked and exact.

    In ``b``, a scalar is crisp, a pair is :class:`Parametric`, a triple :class:`Triangular` and four numbers
    :class:`Trapezoidal`. An entry of ``A`` may be any of these too. An entry of ``b`` such as
    ``Interval(0, oo)`` or ``"[-oo, 12 - 4r]"`` makes its row an inequality.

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

    #: The crisp parts of the coefficients.
    matrix: Matrix
    #: For each row that has any, its fuzzy coefficients by column.
    fuzzy_rows: Mapping[int, dict[int, FuzzyNumber]] = MappingProxyType({})
    #: The right-hand sides, as fuzzy numbers.
    b: tuple[FuzzyNumber, ...]
    #: The unknowns, as SymPy symbols.
    variables: tuple[sp.Symbol, ...]
    #: The free symbols of A and b that are not quantities.
    parameters: frozenset[sp.Symbol]
    #: The fuzzy number of each quantity, by its symbol or its name.
    quantities: Mapping[sp.Symbol, FuzzyNumber] = BySymbol()
    floats: Floats
    origin: Origin = NO_ORIGIN

    def __init__(
        self,
        A: MatrixLike,
        b: RightSideLike,
        *,
        variables: NamesLike | None = None,
        floats: Floats = "decimal",
        quantities: QuantitiesLike | None = None,
    ) -> None:
        entries, symbols, self.origin = parts_of_system(A, b, SystemOptions(variables, floats, quantities))
        self.matrix, self.fuzzy_rows, self.b = entries
        self.variables, self.parameters, self.quantities = symbols
        self.floats = floats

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

    @cached_property
    def conditions(self) -> Boolean:
        """What the parameters must satisfy for A to be real and finite, and for b to be fuzzy numbers."""
        every = sp.And(*map(domain_of, self.matrix.formulas), *(number.conditions for number in self.numbers))
        if not self.quantities:
            return every
        # Those on the quantities alone were proved for their supports.
        return sp.And(*(part for part in sp.And.make_args(every) if part.free_symbols & self.parameters))

    @property
    def has_moved_terms(self) -> bool:
        """Whether A and b were found by moving an unknown or a fuzzy number across ``=``.

        That keeps the solution set. Fuzzy arithmetic forbids it, so the system also keeps the equations as
        they were written.
        """
        return self.origin.has_moved_terms

    def subs(self, values: QuantitiesLike | str | sp.Symbol, new: FuzzyLike = NOT_GIVEN) -> FuzzyLinearSystem:
        """The system with ``values``: a mapping from parameters and quantities, or from their names.

        A fuzzy number makes the symbol a quantity, and a crisp value takes its place. A fuzzy entry is named
        by its place, as in ``"A[0][1]"`` or ``"b[2]"``. With ``new``, ``values`` is one symbol.
        """
        given = cast(QuantitiesLike, values if new is NOT_GIVEN else {values: new})
        return self._stated(self._statement.with_values(given, self.parameters))

    def fold(self, vector: Iterable[FuzzyLike | FuzzySet]) -> Any:
        """``vector``, which has one value for each of :attr:`variables`, in the shape of the user's unknowns.

        Crisp values give complex numbers or a matrix. Marginals give :class:`FuzzyComplex` numbers, or rows.

        >>> from exactfls import solve
        >>> S = solve([[1 + 1j]], [(1, 2, 3)])
        >>> S.variables, S.system.fold(S.crisp)
        ((re_z1, im_z1), (1 - I,))
        """
        return self.points.folded(vector)

    def read_point(self, x: object, place: str = "x", default: int | None = None) -> list[sp.Expr]:
        return self.points.read(x, place, default)

    def index_of(self, key: UnknownLike) -> int:
        return self.points.index_of(key)

    def coefficients(self, i: int) -> dict[int, Coefficient]:
        return coefficients_of(self.matrix, self.fuzzy_rows, i)

    @property
    def numbers(self) -> list[FuzzyNumber]:
        in_matrix = (number for row in self.fuzzy_rows.values() for number in row.values())
        return [*self.b, *in_matrix, *self.quantities.values()]

    @property
    def symbols(self) -> list[sp.Symbol]:
        return [*self.variables, *self.quantities, *sorted(self.parameters, key=str)]

    @property
    def has_crisp_matrix(self) -> bool:
        """Whether A holds neither a fuzzy number nor a quantity."""
        return not self.fuzzy_rows and symbols_in(self.matrix.formulas).isdisjoint(self.quantities)

    @cached_property
    def has_inequalities(self) -> bool:
        return any(number.is_one_sided for number in self.b)

    @property
    def is_square(self) -> bool:
        """Whether it has as many equations as unknowns, and no inequality."""
        return self.shape[0] == self.shape[1] and not self.has_inequalities

    @property
    def suits_a_fit(self) -> bool:
        """Whether least squares is the thing to suggest, if no point is a solution."""
        return self.shape[0] > self.shape[1] and not self.has_inequalities

    @property
    def folding(self) -> Folding:
        return self.origin.folding

    @property
    def written(self) -> Sequence[Equation]:
        return self.origin.written

    @cached_property
    def points(self) -> PointReader:
        return PointReader(self.variables, self.parameters, self.folding, self.floats)

    @cached_property
    def straightening(self) -> Straightening:
        return straightening_of(self.numbers)

    @cached_property
    def model(self) -> Model:
        refuse_inequalities(self.b, "this call", "use bounds() or extreme_points(), with a linear formula")
        width = self.shape[1]
        augmented = [{**self.coefficients(i), width: number} for i, number in enumerate(self.b)]
        to_search = with_residuals(self.origin.fitted, width) if self.origin.fitted else ()
        return Model(augmented, width, self.quantities, to_search)

    @cached_property
    def central(self) -> FuzzyLinearSystem:
        """The system with each quantity at its crisp part."""
        crisp = {symbol: number.crisp for symbol, number in self.quantities.items()}
        return self.subs(crisp) if crisp else self

    @cached_property
    def as_written(self) -> FuzzyLinearSystem:
        """For fuzzy arithmetic: with each number that unfolding has repeated written out in its places."""
        return self._stated(self._statement.with_repeats_written_out()) if self.folding.repeated else self

    def with_rows(self, kept: Sequence[int]) -> FuzzyLinearSystem:
        whole, written = self._statement, [self.written[i] for i in kept if self.written]
        rows, b = [whole.rows[i] for i in kept], [whole.b[i] for i in kept]
        origin = self.origin._replace(written=written, labels=())
        return self._stated(whole._replace(rows=rows, b=b, origin=origin))

    @property
    def _statement(self) -> Statement:
        rows = tuple(map(self.coefficients, range(self.shape[0])))
        return Statement(rows, self.b, self.variables, self.floats, self.quantities, self.origin)

    @classmethod
    def _stated(cls, statement: Statement) -> FuzzyLinearSystem:
        rows, b, variables, floats, quantities, origin = statement
        A = Gathered(rows, len(variables), origin)
        return cls(A, b, variables=variables, floats=floats, quantities=dict(quantities))

    def definition(self) -> tuple[object, ...]:
        return self._statement.definition()

    @classmethod
    def from_definition(cls, *definition: Any) -> FuzzyLinearSystem:
        return cls._stated(Statement.from_definition(definition))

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
            namesakes = {symbol: by_name.get(name_of(symbol), symbol) for symbol in theirs}
            if set(namesakes.values()) == mine:
                other = self._stated(other._statement.renamed(namesakes))
        if self.b != other.b or self.fuzzy_rows != other.fuzzy_rows or self.quantities != other.quantities:
            return False
        return all(map(same_row, self.matrix.rows, other.matrix.rows))

    def __hash__(self) -> int:
        return hash((tuple(map(frozenset, self.matrix.rows)), self.b))

    def style_of(self, *, typeset: bool, at_prompt: bool) -> Style:
        """``str`` and ``sympy.latex`` read back."""
        if not at_prompt:
            return WHOLE_LATEX if typeset else SAVED_TEXT
        return replace(LATEX, short=max(self.shape) > SHOWN) if typeset else TEXT
