"""Definitions that are no quantities of their own, but names for formulas: k = E*a/L, or Z = R + iX."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import sympy as sp
from sympy import Expr

from ..errors import InputError, warn
from ..fuzzy import FuzzyNumber, read_fuzzy
from ..notation import Source, doubtful_units, spelling
from ..python_input import is_complex, real_and_imaginary, unwrapped, with_exact_floats
from ..scalars import Floats, evaluated, symbols_of
from .folding import PREFIXES
from .quantities import QuantitiesLike, names_of


class Definitions(NamedTuple):
    quantities: dict[Any, FuzzyNumber]
    #: By the spelling of their names. None of them holds the name of another.
    formulas: dict[str, Expr]
    #: The spellings of the names that stand in other definitions.
    used: frozenset[str] = frozenset()


def sorted_definitions(given: QuantitiesLike | None, floats: Floats) -> Definitions:
    """A number that another definition uses is a formula too. The parts of a complex one are quantities."""
    numbers: dict[Any, FuzzyNumber] = {}
    formulas: dict[str, Expr] = {}
    for name, (key, value) in zip(names_of(given), (given or {}).items()):
        value = unwrapped(value)
        if isinstance(value, str):
            source = Source(value)
            for position, message in doubtful_units(
                source, source.tokens(), set(map(spelling, names_of(given)))
            ):
                warn(f"the quantity {name}: {source.remark(position, message)}")
        if not is_complex(value):
            numbers[key] = read_fuzzy(value, f"the quantity {name}", floats)
            continue
        parts = []
        exact = with_exact_floats(value, floats) if isinstance(value, Expr) else value
        for prefix, part in zip(PREFIXES, real_and_imaginary(exact)):
            number = read_fuzzy(part, f"the quantity {name}", floats)
            parts.append(number.crisp if number.is_crisp else sp.Symbol(prefix + name))
            numbers |= {} if number.is_crisp else {prefix + name: number}
        formulas[spelling(name)] = parts[0] + sp.I * parts[1]

    names = {*formulas, *(spelling(str(key)) for key in numbers)}
    used = names & {spelling(symbol.name) for number in numbers.values() for symbol in number.parameters}
    for key, number in list(numbers.items()):
        holds_names = any(spelling(symbol.name) in names for symbol in number.parameters)
        if (holds_names or spelling(str(key)) in used) and number.is_crisp:
            formulas[spelling(str(key))] = numbers.pop(key).crisp
    used |= {spelling(symbol.name) for formula in formulas.values() for symbol in symbols_of(formula)}
    formulas = _written_out(formulas)
    for key, number in numbers.items():
        if values := by_symbol(formulas, number.parameters):
            numbers[key] = number.subs(values)
    return Definitions(numbers, formulas, frozenset(used))


def by_symbol(formulas: Mapping[str, Expr], symbols: frozenset[sp.Symbol]) -> dict[sp.Symbol, Expr]:
    """The formulas for those of the symbols that name one. A placeholder names none."""
    named = (symbol for symbol in symbols if not symbol.is_Dummy and spelling(symbol.name) in formulas)
    return {symbol: formulas[spelling(symbol.name)] for symbol in named}


def _written_out(formulas: Mapping[str, Expr]) -> dict[str, Expr]:
    """In any order."""
    done: dict[str, Expr] = {}
    waiting = dict(formulas)
    while waiting:
        ready = [name for name, formula in waiting.items() if not by_symbol(waiting, symbols_of(formula))]
        if not ready:
            raise InputError(
                f"the definitions of {', '.join(waiting)} go round in a circle; "
                "give one of them a number, without a unit"
            )
        for name in ready:
            formula = waiting.pop(name)
            done[name] = evaluated(formula, by_symbol(done, symbols_of(formula)))
    return done
