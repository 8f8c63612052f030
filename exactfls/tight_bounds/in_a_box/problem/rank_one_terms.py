"""How [A | b] depends on the quantities: a constant matrix, plus terms t·u·vᵀ of rank one.

Each *multiple* t is a formula in the quantities, such as k, 1/R or E·a. The column u and the row vᵀ are
constant. We call them the *left* and the *right* vector of the term. A bar or a resistor is one term, and so
is a fuzzy entry, whose vectors are unit vectors. Terms share their vectors where they can.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ....linalg import Entry, EntryRow, as_entry, coprime_integers
from ....machinery.keeping import cached_property
from ....polynomials import generators_in
from ....scalars import as_expr, factored, possible_signs, sign, symbols_of, tidy
from ....scalars.basics.formulas import expanded_terms

Place = tuple[int, int]
Pattern = dict[Place, Entry]
#: Bit k stands for quantity k. So one operation serves thousands of them.
QuantitySet = int
_MANY_QUANTITIES = 1000
_MOST_SUMMANDS = 200
_LARGEST_SMALL_SYSTEM = 6
_LARGEST_RANK_TEST = 64


class Term(NamedTuple):
    """Positions in the lists of multiples, left vectors and right vectors."""

    multiple: int
    left: int
    right: int


class Dependence:
    """``augmented`` holds the rows of [A | b]. Quantities are known by their positions in ``symbols``."""

    def __init__(
        self, augmented: Sequence[EntryRow], symbols: Sequence[sp.Symbol], names: Sequence[str]
    ) -> None:
        self.augmented, self.symbols, self.names, self.size = augmented, symbols, names, len(augmented)
        self.position = {symbol: k for k, symbol in enumerate(symbols)}
        self.constant: list[EntryRow] = [{} for _ in augmented]
        patterns: dict[Expr, Pattern] = defaultdict(dict)
        for i, row in enumerate(augmented):
            for j, entry in row.items():
                for multiple, weight in _by_multiple(entry, self.position).items():
                    if multiple is S.One:
                        self.constant[i][j] = weight
                    else:
                        patterns[multiple][i, j] = weight
        self.multiples, self.patterns = list(patterns), list(patterns.values())
        #: For each multiple, the quantities in it.
        self.quantities_in = [self._quantities_in(formula) for formula in self.multiples]
        #: For each quantity, the multiples that hold it.
        self.multiples_of: list[list[int]] = [[] for _ in symbols]
        for m, quantities in enumerate(self.quantities_in):
            for k in quantities:
                self.multiples_of[k].append(m)
        self._factorise()
        self.derivative = lru_cache(maxsize=None)(self._derivative)
        self.pace = lru_cache(maxsize=None)(self._pace)
        self.slopes = lru_cache(maxsize=None)(self._slopes)

    def _quantities_in(self, formula: Expr) -> list[int]:
        symbols = [formula] if formula.is_Symbol else formula.free_symbols
        return sorted(self.position[symbol] for symbol in symbols if symbol in self.position)

    def _factorise(self) -> None:
        lefts: dict[tuple[tuple[int, Entry], ...], int] = {}
        rights: dict[tuple[tuple[int, Entry], ...], int] = {}
        self.terms_of_multiple: list[list[Term]] = []
        for m, pattern in enumerate(self.patterns):
            terms = []
            for u, v in _rank_one_parts(pattern):
                left = lefts.setdefault(tuple(sorted(u.items())), len(lefts))
                right = rights.setdefault(tuple(sorted(v.items())), len(rights))
                terms.append(Term(m, left, right))
            self.terms_of_multiple.append(terms)
        self.lefts: list[EntryRow] = list(map(dict, lefts))
        self.rights: list[EntryRow] = list(map(dict, rights))

    @cached_property
    def only_terms(self) -> list[Term | None]:
        """For each quantity, its term if it has exactly one."""
        terms = (
            [term for m in multiples for term in self.terms_of_multiple[m]] for multiples in self.multiples_of
        )
        return [found[0] if len(found) == 1 else None for found in terms]

    @cached_property
    def sharing_left(self) -> dict[int, QuantitySet]:
        """For each left vector, the quantities whose only term has it."""
        return _grouped(term.left if term else None for term in self.only_terms)

    @cached_property
    def sharing_right(self) -> dict[int, QuantitySet]:
        return _grouped(term.right if term else None for term in self.only_terms)

    @cached_property
    def cost_of_multiples(self) -> int:
        """What it counts against the ``work`` limit to enclose them all, or to put values in."""
        return 20 * sum(1 if multiple.is_Symbol else operation_count(multiple) for multiple in self.multiples)

    @cached_property
    def is_rational(self) -> bool:
        return all(map(has_only_arithmetic, self.multiples))

    @property
    def is_small(self) -> bool:
        """Whether a formula for the solution in all the quantities is cheap enough to try first."""
        return self.size <= _LARGEST_SMALL_SYSTEM

    def is_in_matrix(self, k: int) -> bool:
        return any(j < self.size for m in self.multiples_of[k] for _, j in self.patterns[m])

    def rows_with(self, values: Sequence[Entry]) -> list[EntryRow]:
        """[A | b] with a value for each multiple."""
        rows = [dict(row) for row in self.constant]
        for value, pattern in zip(values, self.patterns):
            for (i, j), weight in pattern.items():
                row, summand = rows[i], value if weight == 1 else weight * value
                row[j] = row[j] + summand if j in row else summand
        return rows

    def parted(self, augmented: Sequence[EntryRow]) -> tuple[list[EntryRow], EntryRow]:
        """A and b."""
        rows = list(map(dict, augmented))
        return rows, {i: row.pop(self.size) for i, row in enumerate(rows) if self.size in row}

    def known_signs(self, weights: EntryRow) -> dict[Term, int]:
        """The signs of products (w·u)(v·x) that hold everywhere, because they are multiples of squares.

        If A is symmetric and c = λ·b, then w = λ·x. This is the work that loads do, or the power of sources.
        """
        _, right = self.parted(self.constant)
        scale = _sign_of_ratio(weights, right)
        if scale is None or not self._is_symmetric:
            return {}
        terms = (term for terms in self.terms_of_multiple for term in terms)
        ratios = {term: _sign_of_ratio(self.lefts[term.left], self.rights[term.right]) for term in terms}
        return {term: scale * ratio for term, ratio in ratios.items() if ratio}

    @cached_property
    def _is_symmetric(self) -> bool:
        """Whether A is, and b is constant."""
        matrix, _ = self.parted(self.constant)
        constant = {(i, j): entry for i, row in enumerate(matrix) for j, entry in row.items()}
        return all(
            pattern.get((j, i)) == entry
            for pattern in (constant, *self.patterns)
            for (i, j), entry in pattern.items()
        )

    def _derivative(self, m: int, k: int) -> Expr:
        return derivative_of(self.multiples[m], self.symbols[k])

    def _slopes(self, k: int) -> dict[Place, Expr]:
        """The derivative of [A | b] in a quantity."""
        slopes: dict[Place, Expr] = {}
        for m in self.multiples_of[k]:
            for place, weight in self.patterns[m].items():
                slopes[place] = slopes.get(place, S.Zero) + weight * self.derivative(m, k)
        return slopes

    def _pace(self, k: int) -> Expr | None:
        """None unless quantity k, with the others held, changes [A | b] along one matrix of rank one.

        Then it is a formula in the quantities. Where that keeps its sign, the change goes one way only.
        """
        if term := self.only_terms[k]:
            slopes = {(0, 0): self.derivative(term.multiple, k)}
        else:
            slopes = self.slopes(k) if len(self.multiples_of[k]) > 1 else {}
        if not slopes or not _is_one_direction(slopes, self.symbols[k]):
            return None
        _, pace = factored(next(iter(slopes.values()))).as_independent(self.symbols[k], as_Add=False)
        return pace


@lru_cache(maxsize=4096)
def derivative_of(formula: Expr, symbol: sp.Symbol) -> Expr:
    """SymPy would go through all pairs of factors of a long product, and ask if a long sum is 0."""
    if formula.is_Mul:
        holding, others = sp.sift(formula.args, lambda part: symbol in symbols_of(part), binary=True)
        return sp.Mul(*others, sp.Mul(*holding).diff(symbol))
    if formula.is_Add:
        return sp.Add(*(derivative_of(term, symbol) for term in formula.args if symbol in symbols_of(term)))
    return formula.diff(symbol)


def has_only_arithmetic(formula: Expr) -> bool:
    """Whether it is a rational function of its symbols. Its constants may be any."""
    return formula.is_Symbol or all(
        part.is_Symbol or not symbols_of(part) for part in generators_in([formula])
    )


@lru_cache(maxsize=4096)
def operation_count(formula: Expr) -> int:
    """About how many operations on intervals it takes to enclose it."""
    return (6 if formula.is_Function or formula.is_Pow else 1) + sum(map(operation_count, formula.args))


def set_of(quantities: Iterable[int]) -> QuantitySet:
    chosen = set(quantities)
    if len(chosen) < _MANY_QUANTITIES:
        return sum(1 << k for k in chosen)
    return int("".join("1" if k in chosen else "0" for k in range(max(chosen), -1, -1)), 2)


def members_of(quantities: QuantitySet) -> list[int]:
    return [k for k, digit in enumerate(reversed(bin(quantities))) if digit == "1"]


def _grouped(vectors: Iterable[int | None]) -> dict[int, QuantitySet]:
    groups = defaultdict(list)
    for k, vector in enumerate(vectors):
        if vector is not None:
            groups[vector].append(k)
    return {vector: set_of(group) for vector, group in groups.items()}


def _by_multiple(entry: Entry, symbols: Collection[sp.Symbol]) -> dict[Expr, Entry]:
    """2 + 3/R + E·(a + √2·c) gives {1: 2, 1/R: 3, E·a: 1, E·c: √2}."""
    if not isinstance(entry, Expr):
        return {S.One: entry}
    if entry in symbols:
        return {entry: 1}

    def has_quantity(part: Expr) -> bool:
        return any(symbol in symbols for symbol in part.free_symbols)

    weights = defaultdict(list)
    for summand in _summands(entry):
        factors, constants = sp.sift(sp.Mul.make_args(summand), has_quantity, binary=True)
        weights[sp.Mul(*factors)].append(sp.Mul(*constants))
    totals = {multiple: as_entry(tidy(sp.Add(*parts))) for multiple, parts in weights.items()}
    return {multiple: total for multiple, total in totals.items() if total != 0}


def _summands(formula: Expr) -> list[Expr]:
    """Brackets are multiplied out, but not those under a power, a function or a fraction bar."""
    if formula.is_Add:
        return [summand for part in formula.args for summand in _summands(part)]
    if formula.is_Mul and expanded_terms(formula) <= _MOST_SUMMANDS:
        return [sp.Mul(*factors) for factors in product(*map(_summands, formula.args))]
    return [formula]


def _rank_one_parts(pattern: Pattern) -> Iterator[tuple[EntryRow, EntryRow]]:
    """Gaussian elimination takes off one pair (u, v) at each step. A rational v has coprime integers."""
    if len(pattern) == 1:
        (((i, j), weight),) = pattern.items()
        yield {i: weight}, {j: 1}
        return
    rest = {place: as_expr(weight) for place, weight in pattern.items()}
    while rest:
        top, first = min(rest)
        row = {j: tidy(weight / rest[top, first]) for (i, j), weight in rest.items() if i == top}
        scale = _clearing_factor(list(row.values()))
        u = {i: tidy(weight / scale) for (i, j), weight in rest.items() if j == first}
        v = {j: weight * scale for j, weight in row.items()}
        yield (
            {i: as_entry(weight) for i, weight in u.items()},
            {j: as_entry(weight) for j, weight in v.items()},
        )
        for place in product(u, v):
            i, j = place
            rest[place] = tidy(rest.get(place, S.Zero) - u[i] * v[j])
            if i == top or j == first or as_entry(rest[place]) == 0:
                del rest[place]


def _clearing_factor(values: Sequence[Expr]) -> Expr:
    if not all(value.is_Rational for value in values):
        return S.One
    _, multiplier, divisor = coprime_integers(values)
    return sp.Rational(multiplier, divisor)


def _sign_of_ratio(vector: EntryRow, other: EntryRow) -> int | None:
    """None unless the one is plainly a multiple of the other."""
    if not vector or vector.keys() != other.keys():
        return None
    ratios = {tidy(as_expr(vector[i]) / other[i]) for i in vector}
    return sign(ratios.pop()) if len(ratios) == 1 else None


def _is_one_direction(slopes: dict[Place, Expr], symbol: sp.Symbol) -> bool:
    """Whether a matrix is its first entry times one of rank one that does not hold the symbol."""
    (top, first), pivot = next(iter(slopes.items()))
    rows, columns = {i for i, _ in slopes}, {j for _, j in slopes}
    if len(rows) * len(columns) != len(slopes) or len(slopes) > _LARGEST_RANK_TEST or factored(pivot) == 0:
        return False
    if any(factored(slope / pivot).has(symbol) for slope in slopes.values()):
        return False
    minors = (pivot * slopes[i, j] - slopes[top, j] * slopes[i, first] for i, j in slopes)
    return all(possible_signs(minor) == {0} for minor in minors)
