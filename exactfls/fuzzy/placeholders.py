"""The fuzzy numbers in a formula. A symbol stands in for each, so that the grammar need not know of them."""

import re
from collections.abc import Collection, Iterable, Mapping
from itertools import pairwise

import sympy as sp
from sympy import Expr

from ..linalg import Entry
from ..notation import (
    BEFORE_A_BRACKET,
    IMAGINARY_HINT,
    Names,
    Source,
    Token,
    closing,
    ended,
    has_unit,
    is_reserved,
    parse_tokens,
    split_linear,
    unknown_function,
)
from ..python_input import read_scalar, refuse_level_as_parameter
from ..scalars import as_expr, parts_of, tidy
from .lists import dotted, fuzzy_end, has_tolerance, is_fuzzy_call, take_apart
from .notation import parse_fuzzy
from .number import FuzzyNumber, combination

_LONGEST_BARE_NUMBER = 24  # In tokens.
_EXPONENT = re.compile(r"[eE][0-9]*")


def with_numbers(
    entry: Entry | FuzzyNumber, numbers: Mapping[sp.Symbol, FuzzyNumber], place: str
) -> Entry | FuzzyNumber:
    """An entry that is linear in some symbols, with fuzzy numbers in their places."""
    if isinstance(entry, FuzzyNumber):
        holds_none = entry.parameters.isdisjoint(numbers)
        return entry if holds_none else entry.uncertainty + with_numbers(entry.crisp, numbers, place)
    weights, rest = split_linear(as_expr(entry), numbers)
    constant, factors = read_scalar(rest, place), [tidy(read_scalar(x, place)) for x in weights.values()]
    if not weights:
        return constant
    refuse_level_as_parameter(frozenset(sp.Tuple(constant, *factors).free_symbols), place)
    standing = [numbers[symbol] for symbol in weights]
    return standing[0] if factors == [1] and constant == 0 else combination(factors, standing, constant)


def _is_bare_number(tokens: list[Token]) -> bool:
    """2..4 or 10 ± 5%, which need no brackets as a whole side."""
    if len(tokens) > _LONGEST_BARE_NUMBER or any(
        token.is_name and not is_reserved(token.text) for token in tokens
    ):
        return False
    return bool(dotted(tokens)) or has_tolerance(tokens)


class Placeholders:
    """``words`` are all the names in the text."""

    def __init__(self, source: Source, symbols: Names, words: Collection[str]) -> None:
        self._source, self._symbols, self._words = source, symbols, words
        self._starts: dict[sp.Symbol, int] = {}
        self.numbers: dict[sp.Symbol, FuzzyNumber] = {}
        self._used: set[sp.Symbol] = set()

    def put_into(self, tokens: list[Token]) -> list[Token]:
        """One side of an equation, with one token for each fuzzy number. A call's arguments are no list."""
        if _is_bare_number(tokens[:-1]):
            return [self._placeholder(tokens, 0, len(tokens) - 1), tokens[-1]]
        found: list[Token] = []
        k = 0
        while k < len(tokens):
            token = tokens[k]
            end = None
            if token.kind == "number" and not token.text.isdigit():
                self._refuse_unclear_exponent(token)
            elif token.kind == "name" and token.text in BEFORE_A_BRACKET and tokens[k + 1].sign == "(":
                end = min((closing(tokens, k + 1) or len(tokens)) + 1, len(tokens) - 1)
                found += tokens[k:end]
                k = end
                continue
            elif token.sign in ("(", "[", "<") or is_fuzzy_call(tokens, k):
                end = self._number_end(tokens, k)
            found.append(token if end is None else self._placeholder(tokens, k, end))
            k = end or k + 1
        return found

    def _placeholder(self, tokens: list[Token], start: int, end: int) -> Token:
        if start > 0 and (before := tokens[start - 1]).kind == "name" and not tokens[start].is_name:
            raise self._source.error(before.start, unknown_function(before.text))
        number = parse_fuzzy(self._source, ended(tokens[start:end], tokens[end].start), self._symbols)
        symbol, first, last = sp.Dummy(f"u{len(self.numbers) + 1}"), tokens[start], tokens[end - 1]
        self.numbers[symbol], self._starts[symbol] = number, first.start
        return Token("placeholder", self._source.text[first.start : last.end], first.start, last.end, symbol)

    def _number_end(self, tokens: list[Token], k: int) -> int | None:
        """(1/2/3) is a triangle only as a whole side. Anywhere else it is a quotient, with a warning."""
        if end := fuzzy_end(tokens, k):
            return min(end, len(tokens) - 1)
        group = tokens[k : (closing(tokens, k) or k) + 1]
        if len(group) > 2 and len(take_apart(self._source, ended(group, 0)).parts) > 1:
            if len(group) == len(tokens) - 1:
                return len(group)
            self._source.warn(group[0].start, "this is read as a quotient; write a triangle as (a, b, c)")
        return None

    def _refuse_unclear_exponent(self, number: Token) -> None:
        """With an unknown E, ``2E+3y`` may mean 2000·y or 2·E + 3·y."""
        exponent = _EXPONENT.search(number.text)
        if exponent and (name := exponent.group()) in self._words:
            raise self._source.error(
                number.start,
                f"{number.text} could be one number or a multiple of {name}; write *10^ or *{name}",
            )

    def refuse_units(self, tokens: list[Token], unknowns: Collection[str]) -> None:
        """In ``(1, 2, 3) kg``, the word is no factor."""
        for token, after in pairwise(tokens):
            is_no_unknown = after.kind == "placeholder" or (after.is_name and after.text not in unknowns)
            if token.kind == "placeholder" and is_no_unknown:
                hint = f"; {IMAGINARY_HINT.format(after.text)}" if after.is_word("i", "j") else ""
                raise self._source.error(
                    after.start, f"leave out the unit or the remark here, or write * for a product{hint}"
                )

    def is_fuzzy(self, weight: Entry) -> bool:
        """Whether a weight holds a fuzzy number."""
        return isinstance(weight, Expr) and any(symbol in self.numbers for symbol in weight.free_symbols)

    def serves_two_terms(self, weights: Iterable[Entry]) -> bool:
        """As in (1, 2, 3)(2x − x), which fuzzy arithmetic cannot multiply out."""
        symbols = [s for weight in weights for s in as_expr(weight).free_symbols if s in self.numbers]
        return len(set(symbols)) < len(symbols)

    def resolved(self, weight: Entry, place: Token) -> Entry | FuzzyNumber:
        """A weight, with the fuzzy numbers put back in place of their symbols."""
        if not isinstance(weight, Expr) or weight.is_Rational:
            return weight
        with self._source.pointing_at(place):
            return with_numbers(weight, self.numbers, "the equation")

    def entry(self, weight: Entry, place: Token, unknowns: Collection[str]) -> Entry | FuzzyNumber:
        """The same for an entry of A or b. A fuzzy number may serve one entry only, and hold no unknown."""
        found = self.resolved(weight, place)
        symbols = weight.free_symbols if isinstance(weight, Expr) else ()
        for symbol in sorted(filter(self.numbers.__contains__, symbols), key=self._starts.__getitem__):
            number, start = self.numbers[symbol], self._starts[symbol]
            if symbol in self._used:
                raise self._source.error(
                    start,
                    "each coefficient varies on its own, so one cannot stand in two terms; write it in each, "
                    "or name it in a line such as: where R = (1, 2, 3)",
                )
            self._used.add(symbol)
            for name in sorted(map(str, number.parameters)):
                if name in unknowns:
                    raise self._source.error(start, f"{name} is an unknown; move it out of the fuzzy number")
        return found


def is_combination(tokens: list[Token]) -> bool:
    """Whether it is more than one fuzzy number or one real formula."""
    if has_tolerance(tokens):
        return False
    starts = (
        k for k, token in enumerate(tokens) if token.sign in ("(", "[", "<") or is_fuzzy_call(tokens, k)
    )
    first = next((k for k in starts if fuzzy_end(tokens, k)), None)
    if first is None:
        return has_unit(tokens)
    return first > 0 or (fuzzy_end(tokens, 0) or 0) < len(tokens) - 1


def parse_combination(
    source: Source, tokens: list[Token], symbols: Names | None = None
) -> list[Entry | FuzzyNumber]:
    """The real and the imaginary part of a sum of multiples of fuzzy numbers."""
    numbers = Placeholders(source, symbols or {}, words=())
    marked = numbers.put_into(tokens)
    numbers.refuse_units(marked, unknowns=())
    parts = parts_of(parse_tokens(source, marked, symbols))
    return [numbers.entry(part, tokens[0], unknowns=()) for part in parts]
