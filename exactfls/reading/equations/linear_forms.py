"""One side of an equation, as its terms in the unknowns and its constant."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...linalg import Entry
from ...notation import Names, Parser, Source, is_reserved, plain_number, split_linear
from ...scalars import as_expr
from .statements import Statement


class Term(NamedTuple):
    weight: Entry
    unknown: str


@dataclass
class LinearTerms:
    """The terms as they are written: an unknown that stands twice has two."""

    terms: list[Term]
    constant: Expr = S.Zero

    def weights(self) -> dict[str, Entry]:
        """The whole weight of each unknown."""
        found: dict[str, Entry] = {}
        for weight, name in self.terms:
            found[name] = as_expr(found[name]) + as_expr(weight) if name in found else weight
        return found


def read_form(
    source: Source, tokens: Statement, symbols: Names, is_unknown: Callable[[str], bool]
) -> LinearTerms:
    """Most terms are plain and are read at once. The rest go through the grammar.

    There each occurrence of an unknown gets a symbol of its own, so that x − x is not simplified away.
    """
    occurrences: dict[sp.Symbol, str] = {}

    def occurrence(name: str) -> sp.Symbol | None:
        if not is_unknown(name):
            return None
        symbol = sp.Dummy(name)
        occurrences[symbol] = name
        return symbol

    parser = Parser(source, tokens, symbols, occurrence)
    terms, formulas = [], []
    while parser.position == 0 or parser.sees("+", "-"):
        plain = _plain_term(tokens, parser.position)
        if plain and is_unknown(plain.term.unknown):
            terms.append(plain.term)
            parser.position = plain.end
        else:
            formulas.append(parser.product())
    parser.finish()
    if not formulas:
        return LinearTerms(terms)
    weights, constant = split_linear(parser.added(formulas, tokens[0]), occurrences)
    terms += [Term(weights[symbol], name) for symbol, name in occurrences.items() if symbol in weights]
    return LinearTerms(terms, constant)


class _PlainTerm(NamedTuple):
    term: Term
    #: The position of the token behind it.
    end: int


def _plain_term(tokens: Statement, k: int) -> _PlainTerm | None:
    """A term such as -3/4*x, which needs no SymPy."""
    sign, digits = tokens[k].sign, "1"
    if sign in ("+", "-"):
        k += 1
    if tokens[k].kind == "number":
        digits = tokens[k].text
        k += 1
        if tokens[k].sign == "/" and tokens[k + 1].kind == "number":
            digits = f"{digits}/{tokens[k + 1].text}"
            k += 2
        if tokens[k].sign == "*":
            k += 1
    name = tokens[k]
    if name.kind != "quoted" and (name.kind != "name" or is_reserved(name.text)):
        return None
    if tokens[k + 1].kind != "end" and tokens[k + 1].sign not in ("+", "-"):
        return None
    weight = plain_number("-" + digits if sign == "-" else digits)
    return None if weight is None else _PlainTerm(Term(weight, name.text), k + 1)
