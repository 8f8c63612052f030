"""Lines with a colon, which say what the equations cannot: ``variables: x, y``, ``assume positive: a``."""

import re
from collections import defaultdict
from collections.abc import Iterable

import sympy as sp

from ...notation import Source, Token
from ...scalars import assumed_symbol
from ...system import Folding
from .statements import DECLARATIONS, Statement

_SIZE = re.compile("([1-9][0-9]{0,6})[x*]([1-9][0-9]{0,6})")


def is_declaring(tokens: Statement) -> bool:
    return any(token.text == ":" and token.sign for token in tokens)


class Declarations:
    def __init__(self, source: Source, statements: Iterable[Statement]) -> None:
        self._source = source
        self._facts: dict[str, dict[str, bool]] = defaultdict(dict)
        #: The unknowns in their order; empty if no line lists them.
        self.unknowns: dict[str, None] = {}
        #: The symbols that carry assumptions.
        self.symbols: dict[str, sp.Symbol] = {}
        self.has_moved_terms = False
        self.folding = Folding(source.conventions.imaginary)
        for tokens in statements:
            self._read(tokens)

    def symbol(self, name: str) -> sp.Symbol:
        return self.symbols.get(name) or sp.Symbol(name)

    def _read(self, tokens: Statement) -> None:
        colon = next(k for k, token in enumerate(tokens) if token.sign == ":")
        listed = [token for token in tokens[colon + 1 : -1] if token.sign != ","]
        names = listed or tokens[-1:]  # With no name, the error points at the end.
        match [token.text.lower() for token in tokens[:colon]]:
            case ["terms"] if [token.text for token in listed] == ["moved"]:
                self.has_moved_terms = True
            case ["unknown", "matrix"] if size := _SIZE.fullmatch("".join(token.text for token in listed)):
                self.folding = self.folding._replace(shape=tuple(map(int, size.groups())))
            case ["repeated", "entries"]:
                self.folding = self.folding._replace(repeated=tuple(map(self._name, names)))
            case ["assume", fact]:
                self._assume(names, fact, truth=True)
            case ["assume", "not", fact]:
                self._assume(names, fact, truth=False)
            case ["variable" | "variables" | "unknown" | "unknowns"] if not self.unknowns:
                self._list_unknowns(names)
            case _:
                raise self._source.error(tokens[colon].start, DECLARATIONS)

    def _name(self, token: Token) -> str:
        if not token.is_name or token.is_word("pi"):
            raise self._source.error(token.start, "expected a name; put any other text in double quotes")
        return token.text

    def _assume(self, names: Iterable[Token], fact: str, truth: bool) -> None:
        for token in names:
            facts = self._facts[self._name(token)]
            if facts.setdefault(fact, truth) != truth:
                raise self._source.error(token.start, "this contradicts an earlier assumption; remove one")
            with self._source.pointing_at(token):
                self.symbols[token.text] = assumed_symbol(token.text, facts)

    def _list_unknowns(self, names: Iterable[Token]) -> None:
        for token in names:
            if self._name(token) in self.unknowns:
                raise self._source.error(token.start, f"{token.text} is listed twice; name each unknown once")
            self.unknowns[token.text] = None
