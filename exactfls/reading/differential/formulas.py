"""Differential equations that come as a matrix, or as SymPy's equations."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp
from sympy import Expr, S
from sympy.core.function import AppliedUndef

from ...errors import InputError, NotLinearError
from ...fuzzy import FuzzyNumber, read_fuzzy
from ...notation import split_linear
from ...python_input import read_scalar, unwrapped, with_exact_floats
from ...scalars import Floats, as_expr, brief
from ...system import (
    FUZZY_RATE,
    NOT_FOLDED,
    Dynamics,
    Folded,
    FuzzyLinearSystem,
    LinearSide,
    Term,
    terms_in_order,
)
from ..draft import Draft, FoldedDraft
from ..equations.naming import natural_order


class _Equations:
    """Each term and each fuzzy number gets a symbol."""

    def __init__(self, time: sp.Symbol) -> None:
        self._time = time
        self._symbols: dict[Term, sp.Symbol] = {}
        self._numbers: dict[sp.Symbol, FuzzyNumber] = {}
        self.sides: list[tuple[Expr, Expr]] = []

    def term(self, term: Term) -> sp.Symbol:
        return self._symbols.setdefault(term, sp.Symbol(term.name))

    def number(self, number: FuzzyNumber) -> Expr:
        if number.is_crisp:
            return number.crisp
        if number.is_one_sided:
            raise InputError("a condition that is an inequality needs text, as in x(0) >= 0")
        symbol = sp.Dummy(f"c{len(self._numbers) + 1}")
        self._numbers[symbol] = number
        return symbol

    def draft(self, functions: Sequence[str]) -> Draft:
        terms = terms_in_order(self._symbols, functions)
        columns = {self._symbols[term]: j for j, term in enumerate(terms)}

        def side(formula: Expr) -> LinearSide:
            try:
                weights, constant = split_linear(formula, columns)
            except InputError:
                raise NotLinearError(
                    f"{brief(formula)} is not linear; only linear equations are solved"
                ) from None
            return LinearSide([(weight, columns[symbol]) for symbol, weight in weights.items()], constant)

        sides = [(side(left), side(right)) for left, right in self.sides]
        draft = FoldedDraft(Folded(sides, list(columns), self._numbers, NOT_FOLDED), {})
        draft.dynamics = Dynamics(self._time, terms)
        return draft


def draft_of_matrix(
    system: FuzzyLinearSystem, forcing: Sequence[FuzzyNumber] = (), start: Expr = S.Zero
) -> Draft:
    """x' = A·x + forcing, where b is x at the start."""
    if system.fuzzy_rows:
        raise InputError(f"A has a fuzzy entry, but {FUZZY_RATE}")
    if system.shape[0] != system.shape[1] or system.folding != NOT_FOLDED:
        raise InputError("x' = A x needs a real, square A, and a column with one value for each function")
    names = [x.name for x in system.variables]
    found = _Equations(next((x for x in system.parameters if x.name == "t"), sp.Symbol("t")))
    for k, row in enumerate(system.matrix.rows):
        right = sum(as_expr(weight) * found.term(Term(names[j])) for j, weight in row.items())
        found.sides.append(
            (found.term(Term(names[k], 1)), right + (found.number(forcing[k]) if forcing else S.Zero))
        )
    found.sides += [(found.term(Term(name, 0, start)), found.number(u)) for name, u in zip(names, system.b)]
    return found.draft(names)


def draft_of_sympy(given: Any, ics: Mapping[Any, Any], floats: Floats) -> Draft | None:
    """None if there is no derivative."""
    given = unwrapped(given)
    equations = list(given) if isinstance(given, (list, tuple, sp.Tuple, sp.MatrixBase)) else [given]
    if not all(isinstance(one, (sp.Eq, Expr)) for one in equations) or not sp.Tuple(*equations).has(
        sp.Derivative
    ):
        return None
    if not isinstance(ics, Mapping) or not all(isinstance(key, Expr) for key in ics):
        raise InputError("ics: give a mapping such as {x(0): (1, 2, 3), x(t).diff(t).subs(t, 0): 0}")
    pairs = [one.args if isinstance(one, sp.Eq) else (one, S.Zero) for one in equations]
    sides = [both for a, b in pairs for both in (zip(a, b) if a.is_Matrix and b.is_Matrix else [(a, b)])]
    times = {x for one in sp.Tuple(*sides).atoms(sp.Derivative) for x in one.variables}
    if len(times) != 1 or not next(iter(times)).is_Symbol:
        raise InputError(
            "all derivatives must be by one symbol; partial differential equations are not solved"
        )
    (time,) = times
    found = _Equations(time)

    def with_symbols(part: sp.Basic) -> Expr:
        if term := _as_term(part, time, floats):
            return found.term(term)
        if isinstance(part, (sp.Derivative, sp.Subs, AppliedUndef)):
            raise InputError(
                f"{brief(part)} is no derivative of one function of {time}; expand it with doit()"
            )
        return part.func(*map(with_symbols, part.args)) if part.has(AppliedUndef) else part

    def exact(formula: Expr) -> Expr:
        return with_exact_floats(with_symbols(formula), floats)

    found.sides += [(exact(left), exact(right)) for left, right in sides]
    found.sides += [
        (exact(key), found.number(read_fuzzy(u, f"ics[{key}]", floats))) for key, u in ics.items()
    ]
    calls = sp.Tuple(*sides, *ics).atoms(AppliedUndef)
    return found.draft(natural_order(sorted({call.name for call in calls})))


def _as_term(part: sp.Basic, time: sp.Symbol, floats: Floats) -> Term | None:
    when, order = None, 0
    if isinstance(part, sp.Subs) and len(part.point) == 1:
        part, (when,) = part.expr.subs(part.variables[0], time), part.point
    if isinstance(part, sp.Derivative):
        part, order = part.expr, int(part.derivative_count)
    if not isinstance(part, AppliedUndef) or len(part.args) != 1:
        return None
    when = part.args[0] if when is None else part.args[0].subs(time, when)
    return Term(part.name, order, None if when == time else read_scalar(when, f"the time of {part}", floats))
