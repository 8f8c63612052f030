"""Complex equations and matrix equations as one real system.

A symbol stands in for each fuzzy number while the equations are unfolded. A number that then stands once
is put back. Any other becomes a quantity, so that it keeps one value.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, located
from ..fuzzy import (
    NO_NUMBER,
    Coefficient,
    FuzzyNumber,
    OneSided,
    opened,
    read_coefficient,
    read_fuzzy,
    with_numbers,
)
from ..notation import UNITS, spelling
from ..python_input import real_and_imaginary, unwrapped, with_exact_floats
from ..scalars import Floats, as_expr, evaluated, is_complex_formula, parts_of, symbols_of, with_values
from .folding import PREFIXES, Folding
from .inequalities import NOT_ORDERED
from .named_formulas import Definitions, by_symbol
from .origin import Gathered, Origin
from .written import Equation, WrittenSide, WrittenTerm, as_number

Numbers = Mapping[sp.Symbol, FuzzyNumber]


class LinearSide(NamedTuple):
    """One side of an equation. Each term is a weight, and the position of its unknown."""

    terms: Sequence[tuple[Expr, int]] = ()
    constant: Expr = S.Zero

    @property
    def formulas(self) -> list[Expr]:
        return [*(weight for weight, _ in self.terms), self.constant]


class Folded(NamedTuple):
    """Equations as they are written. Their weights may be complex."""

    equations: Sequence[tuple[LinearSide, LinearSide]]
    variables: Sequence[sp.Symbol]
    #: Each placeholder is a ``Dummy``, with the name that it would have as a quantity.
    numbers: Numbers
    folding: Folding
    #: False if a fuzzy factor was multiplied into a sum, which fuzzy arithmetic does not allow.
    suits_arithmetic: bool = True
    #: By position: 1 where the left side is at least the right one, −1 where at most, and else 0 or nothing.
    directions: Mapping[int, int] = {}

    @property
    def formulas(self) -> list[Expr]:
        return [formula for both in self.equations for side in both for formula in side.formulas]

    @property
    def symbols(self) -> frozenset[sp.Symbol]:
        """Those of the formulas and of the fuzzy numbers, with the placeholders."""
        return frozenset().union(
            *map(symbols_of, self.formulas), *(u.parameters for u in self.numbers.values())
        )


class Unfolded(NamedTuple):
    """The arguments for a real system."""

    A: Gathered
    b: list[Coefficient]
    variables: list[sp.Symbol]
    quantities: dict[Any, FuzzyNumber]


def with_placeholder(
    value: object, name: str, place: str, floats: Floats, numbers: dict[sp.Symbol, FuzzyNumber]
) -> Expr:
    """An entry as a formula. Its fuzzy parts get symbols, and are added to ``numbers``."""
    if type(value) in (int, Fraction):
        return as_expr(value)
    value = unwrapped(value)
    with located(place):
        given = real_and_imaginary(with_exact_floats(value, floats) if isinstance(value, Expr) else value)
    parts = []
    for prefix, part in zip(PREFIXES, given):
        entry = read_coefficient(part, place, floats)
        if isinstance(entry, FuzzyNumber) and entry.is_one_sided:
            raise InputError(f"{place}: {NO_NUMBER}")
        if isinstance(entry, FuzzyNumber) and not entry.is_crisp:
            symbol = sp.Dummy(name if part is value else prefix + name)
            numbers[symbol], entry = entry, symbol
        parts.append(entry.crisp if isinstance(entry, FuzzyNumber) else entry)
    real, imag = parts
    return real if imag == 0 else real + sp.I * imag


def right_with_placeholder(
    value: object, i: int, floats: Floats, numbers: dict[sp.Symbol, FuzzyNumber]
) -> tuple[Expr, int]:
    """The same for an entry of b, with its direction."""
    direction = 0
    with suppress(InputError):  # It may be complex. Any other fault is reported below.
        if isinstance(number := read_fuzzy(value, f"b[{i}]", floats), OneSided):
            value, direction = number.limit, number.direction
    return with_placeholder(value, f"b{i + 1}", f"b[{i}]", floats, numbers), direction


def _with_formulas(folded: Folded, definitions: Definitions) -> Folded:
    """With each named formula written out. A name in it means the symbol that the equations have."""
    symbols = folded.symbols
    own = {spelling(symbol.name): symbol for symbol in symbols if not symbol.is_Dummy}
    for name in definitions.formulas.keys() - own.keys() - definitions.used:
        raise InputError(f"the quantity {name} stands in none of the entries; remove or rename it")
    values = {
        symbol: with_values(formula, by_symbol(own, symbols_of(formula)))
        for symbol, formula in by_symbol(definitions.formulas, symbols).items()
    }
    if not values:
        return folded

    def written_out(side: LinearSide) -> LinearSide:
        terms = [(evaluated(weight, values), j) for weight, j in side.terms]
        return LinearSide(terms, evaluated(side.constant, values))

    return folded._replace(
        equations=[(written_out(left), written_out(right)) for left, right in folded.equations],
        numbers={
            s: u.subs({p: values[p] for p in u.parameters & set(values)}) for s, u in folded.numbers.items()
        },
    )


def _unit_of(folded: Folded) -> str:
    """Empty for real equations. Else a letter that text would not confuse with one of their names."""
    if not folded.folding.imaginary and not any(map(is_complex_formula, folded.formulas)):
        return ""
    names = (symbol.name for symbol in (*folded.variables, *folded.symbols) if not symbol.is_Dummy)
    taken = {"", *(name[0] for name in names if re.match(r".(?:[0-9]|$)", name))}
    return next((unit for unit in (folded.folding.imaginary, *UNITS) if unit not in taken), UNITS[-1])


def unfolded(folded: Folded, definitions: Definitions) -> Unfolded:
    """The equations are kept as they are written, if in fuzzy arithmetic they are not A·x = b."""
    folded = _with_formulas(folded, definitions)
    folded = folded._replace(folding=folded.folding._replace(imaginary=_unit_of(folded)))
    quantities = {spelling(str(key)) for key in definitions.quantities}
    equations, variables = folded.equations, list(folded.variables)
    if folded.folding.imaginary:
        if any(folded.directions.values()):
            raise InputError(NOT_ORDERED)
        equations = [(left, right) for both in equations for left, right in zip(*map(_real_sides, both))]
        variables = [sp.Symbol(prefix + z.name) for z in variables for prefix in PREFIXES]
    formulas = [formula for both in equations for side in both for formula in side.formulas]
    shared = _shared(formulas, folded.numbers, quantities)
    taken = {
        *variables,
        *folded.variables,
        *(s for f in formulas for s in symbols_of(f) - set(folded.numbers)),
    }
    renaming = dict(zip(shared, free_names(shared, taken)))
    alone = {symbol: number for symbol, number in folded.numbers.items() if symbol not in renaming}

    def entry(formula: Expr) -> Coefficient:
        return with_numbers(formula.xreplace(renaming), alone, "an entry")

    gathered = [_gathered(*both) for both in equations]
    standing = frozenset().union(*(symbols_of(f) for row, right in gathered for f in (*row.values(), right)))
    is_linear = all(_is_linear_in(formula, shared, folded.numbers) for formula in formulas)
    suits_arithmetic = folded.suits_arithmetic and is_linear and standing.issuperset(shared)
    has_moved_terms = any(
        right.terms or not symbols_of(left.constant).isdisjoint(folded.numbers) for left, right in equations
    )
    repeats = any(len({j for _, j in left.terms}) < len(left.terms) for left, _ in equations)
    written = []
    if suits_arithmetic and (has_moved_terms or repeats):
        written = [Equation(*(_written(side, entry) for side in both)) for both in equations]
        if not (has_moved_terms or shared or any(equation.left.cancels_itself for equation in written)):
            written = []
    repeated = [renaming[symbol].name for symbol in shared] if suits_arithmetic else []
    folding = folded.folding._replace(repeated=(*folded.folding.repeated, *repeated))
    rows = [{j: entry(weight) for j, weight in sorted(row.items())} for row, _ in gathered]
    return Unfolded(
        A=Gathered(rows, len(variables), Origin(has_moved_terms, written, folding)),
        b=[_right_side(entry(right), folded.directions.get(i, 0)) for i, (_, right) in enumerate(gathered)],
        variables=variables,
        quantities=definitions.quantities | {renaming[s]: folded.numbers[s] for s in shared if s in standing},
    )


def _right_side(entry: Coefficient, direction: int) -> Coefficient:
    return opened(as_number(entry), direction) if direction else entry


def _real_sides(side: LinearSide) -> tuple[LinearSide, LinearSide]:
    """(a + ib)(x + iy) = (ax − by) + i(bx + ay). Terms stay in pairs, even if a weight is 0."""
    real, imag = [], []
    for weight, j in side.terms:
        a, b = parts_of(weight)
        real += [(a, 2 * j), (-b, 2 * j + 1)]
        imag += [(b, 2 * j), (a, 2 * j + 1)]
    constant = parts_of(side.constant)
    return LinearSide(real, constant.real), LinearSide(imag, constant.imag)


def _gathered(left: LinearSide, right: LinearSide) -> tuple[dict[int, Expr], Expr]:
    row: dict[int, Expr] = {}
    for weight, j in (*left.terms, *((-weight, j) for weight, j in right.terms)):
        row[j] = row[j] + weight if j in row else weight
    return row, right.constant - left.constant


def _written(side: LinearSide, entry: Callable[[Expr], Coefficient]) -> WrittenSide:
    terms = tuple(WrittenTerm(entry(weight), j) for weight, j in side.terms)
    return WrittenSide(terms, as_number(entry(side.constant)))


def _shared(formulas: Sequence[Expr], numbers: Numbers, quantities: Collection[str]) -> list[sp.Symbol]:
    """The numbers that stand twice, or with a factor that is not crisp."""
    places: Counter[sp.Symbol] = Counter()
    for formula in formulas:
        for symbol in filter(numbers.__contains__, symbols_of(formula)):
            factors = symbols_of(formula.diff(symbol))
            is_plain = not any(one in numbers or spelling(one.name) in quantities for one in factors)
            places[symbol] += 1 if is_plain else 2
    return [symbol for symbol in numbers if places[symbol] > 1]


def _is_linear_in(formula: Expr, symbols: Collection[sp.Symbol], numbers: Numbers) -> bool:
    standing = (symbol for symbol in symbols_of(formula) if symbol in numbers and symbol in symbols)
    return all(symbols_of(formula.diff(symbol)).isdisjoint(numbers) for symbol in standing)


def free_names(wishes: Iterable[sp.Symbol], others: Iterable[sp.Symbol]) -> Iterator[sp.Symbol]:
    taken = {spelling(symbol.name) for symbol in others}
    for wish in wishes:
        name = wish.name
        while spelling(name) in taken:
            name = name[0] + name
        taken.add(spelling(name))
        yield sp.Symbol(name)
