"""A formula that is linear in some symbols, as their weights and a constant."""

from collections import defaultdict
from collections.abc import Collection
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import InputError


class Split(NamedTuple):
    """A formula as constant + Σ weights[symbol]·symbol."""

    weights: dict[sp.Symbol, Expr]
    constant: Expr


def split_linear(formula: Expr, symbols: Collection[sp.Symbol]) -> Split:
    """Multiply out only the brackets that hold one of the symbols: a(x + b) gives {x: a} and a·b."""
    weights = defaultdict(list)
    constants = []

    def has_symbol(part: Expr) -> bool:
        return any(symbol in symbols for symbol in part.free_symbols)

    def add(term: Expr, weight: Expr) -> None:
        if not has_symbol(term):
            constants.append(weight * term)
        elif term.is_Symbol:
            weights[term].append(weight)
        elif term.is_Add:
            for inner in term.args:
                add(inner, weight)
        else:
            inners, factors = sp.sift(term.args, has_symbol, binary=True)
            if not term.is_Mul or len(inners) > 1:
                raise InputError(
                    "fuzzy numbers in an equation can be added and scaled; compute any other operation first"
                )
            add(inners[0], sp.Mul(weight, *factors))

    add(formula, S.One)
    return Split({symbol: sp.Add(*parts) for symbol, parts in weights.items()}, sp.Add(*constants))
