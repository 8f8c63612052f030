"""Linear differential equations with conditions.

They are kept as one linear system, whose unknowns are terms such as x, x' and x(0).
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, cast

import sympy as sp
from sympy import Expr

from ..errors import InputError
from ..fuzzy import FuzzyLike, FuzzyNumber
from ..machinery.keeping import cached_property
from ..notation import spelling, text
from ..python_input import read_values
from ..scalars import as_expr, brief, symbols_of, with_values
from ..values import NOT_GIVEN, Style, Value
from .origin import Gathered
from .quantities import QuantitiesLike
from .system import FuzzyLinearSystem

IS_DIFFERENTIAL = "these are differential equations; use dsolve"
FUZZY_RATE = (
    "the coefficients must be crisp. For a fuzzy rate, leave it a symbol, and give the formulas of "
    "X.crisp to solve, with the rate as a quantity: "
    'solve([[1]], X.at(2).crisp, quantities={"k": (1, 2, 3)})'
)


class Term(NamedTuple):
    """A derivative of an unknown function: at every time, or in a condition at one."""

    function: str
    order: int = 0
    time: Expr | None = None

    @property
    def name(self) -> str:
        return self.function + "'" * self.order + ("" if self.time is None else f"({text(self.time)})")


class Dynamics(NamedTuple):
    """What makes a linear system a differential one."""

    time: sp.Symbol
    #: One for each column.
    terms: Sequence[Term]


def terms_in_order(terms: Iterable[Term], functions: Sequence[str]) -> list[Term]:
    def place(term: Term) -> tuple[object, ...]:
        return (
            term.time is not None,
            functions.index(term.function),
            term.order * (1 if term.time is not None else -1),
            str(term.time),
        )

    return sorted(set(terms), key=place)


class FuzzyDifferentialSystem(Value, kind="FuzzyDifferentialSystem", public="time variables parameters subs"):
    """What :func:`parse` and :func:`load` give for differential equations with their conditions.

    ``str(problem)`` and ``sympy.latex(problem)`` read back.
    """

    #: The symbol of time.
    time: sp.Symbol

    def __init__(self, whole: FuzzyLinearSystem, time: sp.Symbol, terms: Iterable[Sequence[object]]) -> None:
        if whole.folding.imaginary:
            raise InputError("differential equations must be real; write one for each of the two parts")
        if crisp := {symbol: u.crisp for symbol, u in whole.quantities.items() if u.is_crisp}:
            whole = whole.subs(crisp)
        self.whole, self.time, self.terms = whole, time, tuple(map(Term._make, terms))
        self._check_rows()
        self._check_times()

    @cached_property
    def equations(self) -> list[int]:
        """The rows that hold at every time. The others are the conditions."""
        rows = map(self.whole.coefficients, range(self.whole.shape[0]))
        return [i for i, row in enumerate(rows) if any(self.terms[j].time is None for j in row)]

    @property
    def condition_rows(self) -> list[int]:
        return sorted(set(range(self.whole.shape[0])) - set(self.equations))

    @cached_property
    def orders(self) -> dict[str, int]:
        """That of the highest derivative of each function."""
        found = {term.function: 0 for term in self.terms}
        for function, order, _ in (term for term in self.terms if term.time is None):
            found[function] = max(found[function], order)
        return found

    @property
    def variables(self) -> tuple[sp.Symbol, ...]:
        """The unknown functions, as symbols."""
        return tuple(map(sp.Symbol, self.orders))

    @cached_property
    def parameters(self) -> frozenset[sp.Symbol]:
        """The free symbols that are neither the time nor quantities."""
        in_times = (symbols_of(term.time) for term in self.terms if term.time is not None)
        return self.whole.parameters.union(*in_times) - {self.time}

    def _check_rows(self) -> None:
        """Each weight must be a crisp constant, and only the forcing may vary with time."""
        whole = self.whole
        for i in range(whole.shape[0]):
            is_equation = i in self.equations
            for j, weight in whole.coefficients(i).items():
                name = self.terms[j].name
                if isinstance(weight, FuzzyNumber) or symbols_of(as_expr(weight)) & whole.quantities.keys():
                    raise InputError(f"{name} has a fuzzy coefficient, but {FUZZY_RATE}")
                if self.time in symbols_of(as_expr(weight)):
                    size = -weight if as_expr(weight).could_extract_minus_sign() else weight
                    raise InputError(
                        f"the coefficient {brief(size)} of {name} varies with {self.time}; "
                        "only constant coefficients are solved"
                    )
                if is_equation and self.terms[j].time is not None:
                    raise InputError(f"{name} stands in a differential equation; put its value in its place")
            if is_equation and whole.b[i].is_one_sided:
                raise InputError(f"row {i + 1} is a differential inequality; only equations are solved")
            if self.time in (whole.b[i].uncertainty if is_equation else whole.b[i]).parameters:
                raise InputError(
                    f"row {i + 1}: {brief(whole.b[i])} varies with {self.time}. A fuzzy number and the value "
                    "of a condition are constants; in the forcing, write a product as in (1, 2, "
                    f"3)*{self.time}"
                )

    def _check_times(self) -> None:
        for term in (term for term in self.terms if term.time is not None):
            if symbols_of(term.time) & {self.time, *self.whole.quantities}:
                kind = "has a delay" if self.time in symbols_of(term.time) else "is at a fuzzy time"
                raise InputError(f"{term.name} {kind}, which is not solved; give a condition at a crisp time")
        for function in (function for function, order in self.orders.items() if not order):
            raise InputError(f"no equation has a derivative of {function}; add one, or eliminate {function}")
        if len(self.equations) != len(self.orders):
            raise InputError(
                f"there are {len(self.equations)} equations for the functions {', '.join(self.orders)}; "
                "give one for each, and write each condition with its time, as in x(0) = (1, 2, 3)"
            )

    def subs(
        self, values: QuantitiesLike | str | sp.Symbol, new: FuzzyLike = NOT_GIVEN
    ) -> FuzzyDifferentialSystem:
        """The problem with ``values`` for its parameters and quantities; or with ``new`` for one symbol."""
        given = dict(cast(QuantitiesLike, values if new is NOT_GIVEN else {values: new}))
        if self.time.name in map(str, given):
            raise InputError(f"{self.time} is the time; use dsolve(problem).at(...) for a value of it")
        in_times = {x for term in self.terms if term.time is not None for x in symbols_of(term.time)}
        timed: dict[Any, Any] = {key: value for key, value in given.items() if str(key) in map(str, in_times)}
        exact = read_values(timed, frozenset(in_times))
        terms = [
            term if term.time is None else term._replace(time=with_values(term.time, exact))
            for term in self.terms
        ]
        in_whole = set(map(str, self.whole.parameters))
        whole = self.whole.subs({k: x for k, x in given.items() if k not in timed or str(k) in in_whole})
        return FuzzyDifferentialSystem(_named_by(terms, whole), self.time, terms)

    def definition(self) -> tuple[object, ...]:
        return self.whole, self.time, tuple(map(tuple, self.terms))

    @cached_property
    def _compared(self) -> tuple[object, ...]:
        """x1 and x_1 are one name."""
        terms = tuple(term._replace(function=spelling(term.function)) for term in self.terms)
        return _named_by(terms, self.whole), self.time, terms

    def __eq__(self, other: object) -> bool:
        return (
            self._compared == other._compared
            if isinstance(other, FuzzyDifferentialSystem)
            else NotImplemented
        )

    def __hash__(self) -> int:
        return hash(self._compared)

    def style_of(self, *, typeset: bool, at_prompt: bool) -> Style:
        return self.whole.style_of(typeset=typeset, at_prompt=False)


def _named_by(terms: Sequence[Term], whole: FuzzyLinearSystem) -> FuzzyLinearSystem:
    A = Gathered(list(map(whole.coefficients, range(whole.shape[0]))), len(terms), whole.origin)
    names = [sp.Symbol(term.name) for term in terms]
    return FuzzyLinearSystem(
        A, whole.b, variables=names, floats=whole.floats, quantities=dict(whole.quantities)
    )
