"""A formula in complex unknowns, in a matrix or in functions, as one in the real unknowns."""

import re
from collections.abc import Collection

import sympy as sp
from sympy import Expr
from sympy.core.function import AppliedUndef
from sympy.matrices.expressions.matexpr import MatrixElement

from ...errors import InputError
from ...notation import UNITS, Conventions, parse_formula, spelling
from ...python_input import read_formula, unwrapped, with_exact_floats
from ...scalars import Parts, brief, checked_formula, parts_of, with_values
from ...system import FuzzyLinearSystem

_QUOTED_OR_CALL = re.compile(r""""(?:[^"\\]|\\.)*" | [^\W\d]\w* \( \w+ \)""", re.VERBOSE)


def real_formula(system: FuzzyLinearSystem, given: object) -> Expr:
    """It is checked as any formula is, but an angle stays as ``atan2``."""
    folding, names = system.folding, {symbol.name for symbol in system.symbols}
    formula = unwrapped(given)
    if isinstance(formula, str):
        unit = next((unit for unit in (folding.imaginary, *UNITS) if unit not in names), "")
        conventions = Conventions(imaginary=folding.imaginary and unit, takes_angles=True)
        formula = parse_formula(_with_quotes(formula, names), conventions=conventions)
    if not isinstance(formula, Expr) or formula.is_Matrix:
        return read_formula(formula, system.floats)
    unknowns = folding.names(system.variables)
    placeholders = {call: sp.Symbol(str(call)) for call in formula.atoms(AppliedUndef) if str(call) in names}
    for entry in formula.atoms(MatrixElement) if folding.shape else ():
        placeholders[entry] = folding.in_rows(unknowns)[entry.i][entry.j]
    formula = with_exact_floats(with_values(formula, placeholders), system.floats)
    if folding.shape:
        formula = with_values(formula, _by_two_indices(formula, folding.in_rows(unknowns), names))
    if folding.imaginary:
        pairs = dict(
            zip(
                (spelling(z.name) for z in unknowns),
                map(Parts, system.variables[::2], system.variables[1::2]),
            )
        )
        named = {s: pairs[spelling(s.name)] for s in formula.free_symbols if spelling(s.name) in pairs}
        formula, imag = parts_of(formula, named)
        if sp.expand(imag) != 0:
            raise InputError(f"{brief(given)} is complex; take its re, im, abs or arg")
    return checked_formula(formula, system.floats, also=(sp.atan2,))


def _with_quotes(typed: str, names: Collection[str]) -> str:
    """A name such as v(t) would be read as a call."""
    return _QUOTED_OR_CALL.sub(lambda found: f'"{found[0]}"' if found[0] in names else found[0], typed)


def _by_two_indices(formula: Expr, rows: list[list[sp.Symbol]], taken: Collection[str]) -> dict[Expr, Expr]:
    """X[1][2] is read as X_1_2, which is X12."""
    entries = {}
    for i, row in enumerate(rows, 1):
        for j, entry in enumerate(row, 1):
            entries[f"{entry.name.removesuffix(f'{i}{j}')}_{i}_{j}"] = entry
    return {s: entries[s.name] for s in formula.free_symbols if s.name in entries and s.name not in taken}
