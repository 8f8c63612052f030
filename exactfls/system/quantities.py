"""Fuzzy quantities: named fuzzy numbers, each of which takes one value wherever its name stands."""

from collections.abc import Collection, Iterable, Mapping
from typing import Any, TypeAlias

import sympy as sp
from sympy import Expr

from ..errors import FLSError, InputError, UndecidableError
from ..fuzzy import FuzzyLike, FuzzyNumber, read_fuzzy
from ..machinery.budget import Budget
from ..notation import spelling
from ..scalars import Floats, brief, requirements, sign, with_values
from ..scalars.enclosures.intervals import interval_sign
from ..tight_bounds.in_a_box import Box, BranchAndBound, Dependence, Goal, QuantityRange, Search
from ..values import TEXT, BySymbol

#: Fuzzy numbers in any form, by symbol or by name.
QuantitiesLike: TypeAlias = Mapping[Any, FuzzyLike]
_WITH_JUMPS_OR_KINKS = (sp.Piecewise, sp.sign, sp.Min, sp.Max)
_SIGN_BY_FACT = {"nonnegative": 1, "nonpositive": -1}


def names_of(given: QuantitiesLike | None) -> list[str]:
    if given is None:
        return []
    if not isinstance(given, Mapping):
        raise InputError(f"quantities: expected a mapping such as {{'R': (18, 20, 22)}}, not {brief(given)}")
    for key in given:
        if not isinstance(key, (str, sp.Symbol)):
            raise InputError(f"quantities: a key is a symbol or a name, not {brief(key)}")
    return list(map(str, given))


def read_quantities(
    given: QuantitiesLike, symbols: Collection[sp.Symbol], unknowns: Collection[sp.Symbol], floats: Floats
) -> BySymbol[FuzzyNumber]:
    """``symbols`` are those that stand in the entries."""
    by_name = {spelling(symbol.name): symbol for symbol in symbols}
    names_of_unknowns = {spelling(unknown.name) for unknown in unknowns}
    found: dict[sp.Symbol, FuzzyNumber] = {}
    for name, value in zip(names_of(given), given.values()):
        if spelling(name) in names_of_unknowns:
            raise InputError(f"{name} is an unknown, so it cannot be a quantity; rename one of them")
        if spelling(name) not in by_name:
            choice = f", which hold {', '.join(TEXT.few(sorted(by_name), str))}" if by_name else ""
            raise InputError(
                f"the quantity {name} stands in none of the entries{choice}; remove or rename it"
            )
        symbol = by_name[spelling(name)]
        if symbol in found:
            raise InputError(f"the quantity {name} is given twice; keep one")
        found[symbol] = read_fuzzy(value, f"the quantity {name}", floats)
        _check_assumptions(symbol, found[symbol])
    taken = names_of_unknowns | {spelling(symbol.name) for symbol in found}
    for symbol, number in found.items():
        for inner in sorted(map(str, number.parameters)):
            if spelling(inner) in taken:
                raise InputError(
                    f"the quantity {symbol} is given in terms of {inner}, which is not crisp; "
                    f"write that formula into the entries in place of {symbol}"
                )
    return BySymbol(found.items())


def _check_assumptions(symbol: sp.Symbol, number: FuzzyNumber) -> None:
    """SymPy has used them already, as in |R| = R."""
    ends = [end for end in (*number.support, *number.core) if end.is_finite and not end.free_symbols]
    for fact, way in _SIGN_BY_FACT.items():
        if getattr(symbol, f"is_{fact}") and any(sign(end) == -way for end in ends):
            raise InputError(
                f"the quantity {symbol} is assumed {fact}, but its support is {brief(number.support)}"
            )
    if symbol.is_integer and not number.is_crisp:
        raise InputError(
            f"the quantity {symbol} is assumed to be an integer; use a symbol without that assumption"
        )


def check_entry(entry: Expr | FuzzyNumber, quantities: Mapping[sp.Symbol, FuzzyNumber]) -> None:
    """An entry must be continuous in the quantities, and defined for all values in their supports."""
    if isinstance(entry, FuzzyNumber):
        if not entry.is_crisp and (shaping := _among(entry.uncertainty.parameters, quantities)):
            raise InputError(
                f"the spread of this fuzzy number depends on the quantity {shaping}; "
                "make the fuzzy number a quantity too, and write the entry as a formula in both"
            )
        entry = entry.crisp
    for part in entry.atoms(*_WITH_JUMPS_OR_KINKS):
        if names := _among(part.free_symbols, quantities):
            raise InputError(f"the quantity {names} stands in {brief(part)}; write the entry without cases")
    for part, need in requirements(entry):
        symbols = sorted(part.free_symbols, key=str)
        if symbols and all(symbol in quantities and not quantities[symbol].parameters for symbol in symbols):
            _require_sign(part, need, {symbol: quantities[symbol].support for symbol in symbols}, entry)


def _among(symbols: Iterable[sp.Symbol], quantities: Mapping[sp.Symbol, FuzzyNumber]) -> str:
    return ", ".join(sorted(symbol.name for symbol in symbols if symbol in quantities))


def _require_sign(part: Expr, need: str, supports: Mapping[sp.Symbol, sp.Tuple], entry: Expr) -> None:
    """The range of a formula is that of x in the system x = formula."""
    names = [symbol.name for symbol in supports]
    reals = {symbol: sp.Dummy(symbol.name, real=True) for symbol in supports}
    formula = with_values(part, reals)
    dependence = Dependence([{0: 1, 1: formula}], list(reals.values()), names)
    box = Box.of(dependence, [QuantityRange.free(*support) for support in supports.values()])
    found = interval_sign(box.enclose(formula))
    if found == 1 or (found == -1 and need == "nonzero"):
        return
    shown = ", ".join(f"{symbol} in {TEXT.interval(support)}" for symbol, support in supports.items())
    search, budget = Search(box), Budget("the range of an entry")
    try:
        lowest, highest = (
            way * sign(BranchAndBound(search, Goal.linear({0: way})).finished(budget).value)
            for way in (-1, 1)
        )
    except FLSError:
        raise UndecidableError(
            f"cannot prove that {brief(entry)} is defined for all {shown}; narrow the support"
        ) from None
    is_met = {"positive": lowest > 0, "nonnegative": lowest >= 0, "nonzero": lowest > 0 or highest < 0}
    if not is_met[need]:
        fault = "0" if need == "nonzero" or lowest == 0 else "negative"
        raise InputError(
            f"{brief(entry)} is not defined for all {shown}, as {brief(part)} can be {fault}; "
            "narrow the support"
        )
