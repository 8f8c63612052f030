"""SymPy's equations: one ``Eq``, a list of them, an ``Eq`` of matrices, or expressions."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import sympy as sp
from sympy import Expr, S
from sympy.core.function import AppliedUndef

from ..errors import InputError, warn
from ..fuzzy import AT_LEAST, AT_MOST, STRICT, FuzzyNumber
from ..notation import spelling, split_linear
from ..python_input import is_container, listed, unwrapped, vector_items, with_exact_floats
from ..scalars import brief, symbols_of
from ..system import Folded, Folding, LinearSide, SystemOptions, entry_names, names_of, right_with_placeholder
from .draft import Draft, FoldedDraft
from .equations.naming import natural_order

_DIRECTIONS = {sp.Le: AT_MOST, sp.Ge: AT_LEAST}


def are_sympy_equations(A: object, has_b: bool) -> bool:
    """Beside b, a matrix is A. Without b, it holds expressions that equal 0."""
    A = unwrapped(A)
    if isinstance(A, (sp.MatrixBase, sp.MatrixExpr)):
        return (
            isinstance(A, sp.MatrixExpr) and bool(A.atoms(sp.MatrixSymbol)) if has_b else bool(A.free_symbols)
        )
    entries = [unwrapped(entry) for entry in A] if isinstance(A, (list, tuple, sp.Tuple)) else [A]
    return any(
        isinstance(entry, (sp.Rel, sp.And, Expr)) and entry.free_symbols and not _is_row(entry, has_b)
        for entry in entries
    )


def _is_row(entry: sp.Basic, has_b: bool) -> bool:
    return has_b and entry.is_Matrix


def read_sympy_equations(given: Any, b: Any, options: SystemOptions) -> Draft:
    """An unknown that is an applied function, such as v(t), gets a symbol with that name."""
    given = unwrapped(given)
    equations = list(map(unwrapped, given)) if isinstance(given, (list, tuple, sp.Tuple)) else [given]
    equations = [part for one in equations for part in (one.args if isinstance(one, sp.And) else [one])]
    named = None if options.variables is None else _named(options.variables)
    renaming, folding = _symbols_for_matrices(equations, named)
    by_row = [
        (both, _DIRECTIONS.get(type(one), 0))
        for k, one in enumerate(equations)
        for both in _sides(one, renaming, f"equation {k + 1}")
    ]
    sides, directions = [both for both, _ in by_row], {i: way for i, (_, way) in enumerate(by_row)}
    numbers: dict[sp.Symbol, FuzzyNumber] = {}
    if b is not None:
        if any(directions.values()):
            raise InputError("an inequality has its right-hand side; leave out b, or give it [0, oo] there")
        sides, directions = _with_right_sides(sides, folding.flattened(b), options, numbers)
    calls = {
        call: sp.Symbol(str(call)) for both in sides for side in both for call in side.atoms(AppliedUndef)
    }
    sides = [(left.xreplace(calls), right.xreplace(calls)) for left, right in sides]
    symbols = {
        spelling(s.name): s for both in sides for side in both for s in symbols_of(side) if s not in numbers
    }
    if S.true in [one for one in equations if isinstance(one, sp.Basic)]:
        _warn_of_lost_signs(symbols.values())
    if renaming:
        unknowns = [entry for matrix in renaming.values() for entry in matrix]
    elif named is None:
        free = symbols.keys() - set(map(spelling, names_of(options.quantities)))
        unknowns = [symbols[name] for name in natural_order(sorted(free))]
    else:
        unknowns = [symbols.get(spelling(str(one)), sp.Symbol(str(one))) for one in named]
    if not unknowns:
        raise InputError(
            "every symbol of these equations is a quantity; leave the unknowns out of quantities="
        )
    columns = {unknown: j for j, unknown in enumerate(unknowns)}
    linear = [_linear(k, both, columns, options) for k, both in enumerate(sides)]
    for k, (left, right) in enumerate(linear):
        if not left.terms:
            linear[k], directions[k] = (right, left), -directions[k]
    return FoldedDraft(Folded(linear, unknowns, numbers, folding, directions=directions), {})


def _warn_of_lost_signs(symbols: Iterable[sp.Symbol]) -> None:
    """For such a symbol, SymPy has turned x >= 0 into True before we see it."""
    for symbol in symbols:
        if symbol.is_nonnegative or symbol.is_nonpositive:
            warn(
                f"one relation is plainly True, and says nothing. If it was the sign of {symbol}, SymPy has "
                "decided it by that symbol's assumptions; write Ge(x, 0, evaluate=False)"
            )
            return


def _named(variables: Any) -> list[Any]:
    variables = unwrapped(variables)
    if isinstance(variables, str):
        return list(variables.replace(",", " ").split())
    if isinstance(variables, sp.MatrixSymbol) or not is_container(variables):
        return [variables]
    return list(
        map(
            unwrapped,
            variables if isinstance(variables, (list, tuple)) else vector_items(variables, "variables"),
        )
    )


def _symbols_for_matrices(
    equations: Sequence[Any], named: Sequence[Any] | None
) -> tuple[dict[sp.MatrixSymbol, sp.ImmutableMatrix], Folding]:
    matrices = {
        symbol for one in equations if isinstance(one, sp.Basic) for symbol in one.atoms(sp.MatrixSymbol)
    }
    if not matrices:
        return {}, Folding()
    if len(matrices) > 1 or (named is not None and list(map(str, named)) != list(map(str, matrices))):
        raise InputError(
            "one MatrixSymbol must be the only unknown; put explicit matrices in place of the others"
        )
    (matrix,) = matrices
    shape = tuple(map(int, matrix.shape))
    entries = map(sp.Symbol, entry_names(matrix.name, *shape))
    return {matrix: sp.ImmutableMatrix(*shape, list(entries))}, Folding(shape=shape)


def _sides(equation: object, renaming: dict[Any, Any], place: str) -> Iterator[tuple[Expr, Expr]]:
    """One pair for each entry. SymPy turns an equation that holds always, or never, into a truth value."""
    if equation is S.true or equation is S.false:
        yield S.Zero, S.Zero if equation else S.One
        return
    if isinstance(equation, (sp.Lt, sp.Gt)):
        raise InputError(f"{place}, {brief(equation)}: {STRICT}")
    if not isinstance(equation, (sp.Eq, *_DIRECTIONS, Expr, sp.MatrixBase)) and type(equation) is not int:
        raise InputError(f"{place}: {brief(equation)} is not an equation; write Eq, Le or Ge(left, right)")
    both = equation.args if isinstance(equation, sp.Rel) else (sp.S(equation),)
    explicit = [_entries(side.xreplace(renaming)) for side in both]
    if len(set(map(len, explicit))) > 1:
        raise InputError(f"{place}: its two sides differ in size; correct one")
    yield from zip(explicit[0], explicit[1] if explicit[1:] else [S.Zero] * len(explicit[0]))


def _entries(side: Any) -> list[Expr]:
    return (
        list(side.doit().as_explicit() if isinstance(side, sp.MatrixExpr) else side)
        if side.is_Matrix
        else [side]
    )


def _with_right_sides(
    sides: Sequence[tuple[Expr, Expr]], b: Any, options: SystemOptions, numbers: dict[sp.Symbol, FuzzyNumber]
) -> tuple[list[tuple[Expr, Expr]], dict[int, int]]:
    right = listed(b, "b")
    if any(side != 0 for _, side in sides):
        raise InputError("an Eq has its right-hand side; leave out b, and give fuzzy numbers in quantities=")
    if len(right) != len(sides):
        raise InputError(f"b has {len(right)} entries for {len(sides)} left-hand sides; give one for each")
    values, directions = zip(
        *(right_with_placeholder(value, i, options.floats, numbers) for i, value in enumerate(right))
    )
    return [(left, value) for (left, _), value in zip(sides, values)], dict(enumerate(directions))


def _linear(
    k: int, both: tuple[Expr, Expr], columns: dict[sp.Symbol, int], options: SystemOptions
) -> tuple[LinearSide, LinearSide]:
    def linear(side: Expr) -> LinearSide:
        weights, constant = split_linear(with_exact_floats(side, options.floats), columns)
        return LinearSide([(weight, columns[unknown]) for unknown, weight in weights.items()], constant)

    try:
        left, right = map(linear, both)
    except InputError:
        unknowns = ", ".join(map(str, list(columns)[:8]))
        raise InputError(
            f"equation {k + 1}, {' = '.join(map(brief, both))}, is not linear in {unknowns}; "
            "name the unknowns in variables=, or the fuzzy symbols in quantities="
        ) from None
    return left, right
