"""How every form of input becomes the parts of a system. All checks of the input are made here."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ..errors import ComplexError, InputError, located
from ..fuzzy import NO_NUMBER, Coefficient, FuzzyNumber
from ..linalg import Matrix
from ..python_input import are_labels, column_labels, refuse_level_as_parameter, require_aligned, row_labels
from ..scalars import Floats, brief, is_complex_formula
from ..tight_bounds.by_levels import place_name
from ..values import BySymbol
from .array_equations import array_equations, lasting
from .arrays import FuzzyRows, MatrixLike, coefficients_of, read_matrix
from .inequalities import with_quantities_in_place
from .named_formulas import sorted_definitions
from .names import NamesLike, names_of_columns, read_variables, refuse_namesakes
from .origin import NO_ORIGIN, Gathered, Origin
from .quantities import QuantitiesLike, check_entry, read_quantities
from .right_sides import read_right_side, refuse_senses_and_objectives
from .unfolding import unfolded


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


class Entries(NamedTuple):
    """Real and exact."""

    matrix: Matrix
    fuzzy_rows: FuzzyRows
    b: tuple[FuzzyNumber, ...]


class Symbols(NamedTuple):
    variables: tuple[sp.Symbol, ...]
    parameters: frozenset[sp.Symbol]
    quantities: BySymbol[FuzzyNumber]


def parts_of_system(A: Any, b: Any, options: SystemOptions) -> tuple[Entries, Symbols, Origin]:
    """A and b are read. If they are complex or hold named formulas, they are unfolded, and read again.

    A reader of text or files gathers its equations first, and hands over their origin with its A.
    """
    variables, floats, given_quantities, _ = options
    if floats not in ("decimal", "binary"):
        raise InputError(f"floats: expected 'decimal' or 'binary', not {brief(floats)}")
    A, b, origin = lasting(A), lasting(b), A.origin if isinstance(A, Gathered) else NO_ORIGIN
    if column_labels(A):
        variables, origin = _labelled(A, b, variables, origin)
    definitions = sorted_definitions(given_quantities, floats)
    quantities = definitions.quantities

    entries = _real_entries(A, b, floats)
    if entries is None or definitions.formulas:
        is_complex = entries is None or any(map(is_complex_formula, definitions.formulas.values()))
        equations = array_equations(A, entries.b if entries else b, variables, floats, is_complex)
        A, b, variables, quantities = unfolded(equations, definitions)
        entries, origin = _entries(A, b, floats), _unfolded_origin(origin, A.origin)

    _require_equal_lengths(entries)
    symbols = _symbols(entries, variables, quantities, floats)
    if symbols.quantities and any(number.is_one_sided for number in entries.b):
        rows = [coefficients_of(entries.matrix, entries.fuzzy_rows, i) for i in range(len(entries.b))]
        placed, b = with_quantities_in_place(rows, entries.b, symbols.quantities)
        entries = _entries(Matrix(placed, len(symbols.variables)), b, floats)
        origin = origin._replace(written=())
        symbols = _symbols(entries, symbols.variables, {}, floats)
    parameters = symbols.parameters.union(origin.symbols).difference(symbols.quantities)
    origin = origin.as_far_as_it_holds(symbols.quantities, parameters)
    return entries, symbols._replace(parameters=parameters), origin


def _labelled(A: Any, b: Any, variables: NamesLike | None, origin: Origin) -> tuple[NamesLike | None, Origin]:
    """A frame brings the names of the unknowns, and the labels of its rows."""
    rows = row_labels(A) or []
    require_aligned(rows, row_labels(b), "b", "the rows of A")
    refuse_senses_and_objectives(A, b)
    labels = tuple(map(str, rows)) if are_labels(rows) else ()
    return names_of_columns(A, variables), origin._replace(labels=labels)


def _entries(A: Any, b: Any, floats: Floats) -> Entries:
    return Entries(*read_matrix(A, floats), read_right_side(b, row_labels(A), floats))


def _real_entries(A: Any, b: Any, floats: Floats) -> Entries | None:
    try:
        return _entries(A, b, floats)
    except ComplexError:
        return None


def _unfolded_origin(before: Origin, after: Origin) -> Origin:
    """What was written or fitted before is not what the system holds any more. Its shape stays."""
    folding = after.folding
    if not folding.imaginary:
        folding = before.folding._replace(repeated=(*before.folding.repeated, *folding.repeated))
    return after._replace(has_moved_terms=before.has_moved_terms or after.has_moved_terms, folding=folding)


def _require_equal_lengths(entries: Entries) -> None:
    count, _ = entries.matrix.shape
    if len(entries.b) != count:
        hint = "; a single triangle goes in a list, as [(1, 2, 3)]" if count == 1 else ""
        raise InputError(
            f"b has {len(entries.b)} entries but A has {count} rows; give one for each equation{hint}"
        )


def _require_closed(number: FuzzyNumber, place: str) -> None:
    if number.is_one_sided:
        raise InputError(f"{place}: {NO_NUMBER}")


def _symbols(entries: Entries, names: NamesLike | None, given: QuantitiesLike, floats: Floats) -> Symbols:
    """Each symbol of the entries is a quantity if it is given a fuzzy number, and else a parameter."""
    matrix, fuzzy_rows, b = entries
    in_matrix = frozenset().union(*(formula.free_symbols for formula in matrix.formulas))
    refuse_level_as_parameter(in_matrix, "A")
    numbers = [*b, *(number for row in fuzzy_rows.values() for number in row.values())]
    standing = in_matrix.union(*(number.parameters for number in numbers))
    for i, row_of_numbers in fuzzy_rows.items():
        for j, number in row_of_numbers.items():
            _require_closed(number, f"A[{i}][{j}]")
    variables = read_variables(names, matrix.shape[1], standing)
    if not given:
        return Symbols(variables, standing, BySymbol())

    quantities = read_quantities(given, standing, variables, floats)
    for symbol, number in quantities.items():
        _require_closed(number, f"the quantity {symbol}")
    parameters = standing.difference(quantities).union(*(u.parameters for u in quantities.values()))
    refuse_namesakes(parameters)
    for i, right in enumerate(b):
        row: dict[int, Coefficient] = {**coefficients_of(matrix, fuzzy_rows, i), len(variables): right}
        for j, entry in row.items():
            if isinstance(entry, Expr) or (isinstance(entry, FuzzyNumber) and entry.parameters):
                with located(place_name(i, j, len(variables))):
                    check_entry(entry, quantities)
    return Symbols(variables, parameters, quantities)
