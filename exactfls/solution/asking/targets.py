"""What a user asks the range of: an unknown, weights, or a formula in the unknowns and the quantities."""

from collections.abc import Mapping
from contextlib import suppress
from typing import TypeAlias

import sympy as sp
from sympy import Expr, S

from ...errors import InputError, located
from ...linalg import unit_vector
from ...notation import spelling
from ...python_input import PointLike, UnknownLike, column_labels, is_container
from ...scalars import ALPHA_NAMES, brief, symbols_of, tidy, with_values
from ...system import FuzzyLinearSystem
from ...tight_bounds.by_levels import Asked
from ...values import TEXT
from .real_formulas import real_formula

#: Text, or an expression of SymPy.
FormulaLike: TypeAlias = str | Expr
#: An unknown, weights, or a formula.
TargetLike: TypeAlias = UnknownLike | PointLike | FormulaLike


def read_target(system: FuzzyLinearSystem, what: object) -> Asked:
    if isinstance(what, Mapping) or is_container(what) or column_labels(what):
        return Asked(tuple(system.read_point(what, "c", default=0)))
    is_formula = isinstance(what, (str, Expr)) and not isinstance(what, sp.Integer)
    try:
        return Asked(tuple(unit_vector(system.index_of(what), system.shape[1])))
    except InputError:
        if not is_formula:
            raise
    return as_target(system, formula_in(system, what))


def has_unknown(system: FuzzyLinearSystem, value: object) -> bool:
    """Whether a value is a formula that names an unknown, and so is no weight."""
    if isinstance(value, (str, Expr)) and not is_container(value):
        with suppress(InputError):
            names = {spelling(symbol.name) for symbol in real_formula(system, value).free_symbols}
            return any(spelling(unknown.name) in names for unknown in system.variables)
    return False


def formula_in(system: FuzzyLinearSystem, given: object) -> Expr:
    """Each name must be one of the system's, and becomes its symbol there."""
    known = {spelling(symbol.name): symbol for symbol in system.symbols}
    if isinstance(given, str) and spelling(given) in known:  # A name such as "net demand" needs no quotes.
        return known[spelling(given)]
    with located("the formula"):
        formula, renaming = real_formula(system, given), {}
        for symbol in sorted(formula.free_symbols, key=str):
            names = ALPHA_NAMES if symbol.name in ALPHA_NAMES else [spelling(symbol.name)]
            found = next((known[name] for name in names if name in known), None)
            if found is None:
                choice = ", ".join(TEXT.few(system.symbols, str))
                raise InputError(
                    f"there is no unknown {symbol.name!r}, and no such quantity; "
                    f"use {choice}, and * for a product"
                )
            renaming[symbol] = found
        if jumps := [part for part in formula.atoms(sp.Piecewise, sp.sign) if part.free_symbols]:
            raise InputError(
                f"{brief(jumps[0])} may jump, so its values need not form a fuzzy number; use Abs, Min or Max"
            )
    return with_values(formula, renaming)


def as_target(system: FuzzyLinearSystem, formula: Expr) -> Asked:
    """Weights if it is linear in the unknowns and holds no quantity."""
    weights = weights_in(system, formula)
    if weights is None or not symbols_of(formula).isdisjoint(system.quantities):
        return Asked(formula)
    return Asked(weights, tidy(with_values(formula, dict.fromkeys(system.variables, S.Zero))))


def weights_in(system: FuzzyLinearSystem, formula: Expr) -> tuple[Expr, ...] | None:
    """None unless it is plainly linear in the unknowns."""
    unknowns = frozenset(system.variables)

    def is_linear(part: Expr) -> bool:
        holding = [inner for inner in part.args if not symbols_of(inner).isdisjoint(unknowns)]
        return not holding or (
            (part.is_Add or (part.is_Mul and len(holding) == 1)) and all(map(is_linear, holding))
        )

    if not is_linear(formula):
        return None
    return tuple(tidy(formula.diff(x)) if x in symbols_of(formula) else S.Zero for x in system.variables)
