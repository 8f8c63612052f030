"""A script that calls ``linprog``. SciPy's keeps the unknowns from 0 up, and MATLAB's leaves them free."""

import re
from collections import defaultdict
from typing import Any

import sympy as sp

from ...errors import InputError
from ...fuzzy import parse_value
from ...notation import Source, Token, closing, ended, is_one_group, split_outermost
from ..draft import Draft
from ..scripts import Cells, literal_in, name_before_index, read_script
from .arrays import FROM_ZERO_UP, draft_of_arrays
from .listing import NO_INTEGERS

_OF_SCIPY = (
    "c",
    "A_ub",
    "b_ub",
    "A_eq",
    "b_eq",
    "bounds",
    "method",
    "callback",
    "options",
    "x0",
    "integrality",
)
_OF_MATLAB = ("c", "A_ub", "b_ub", "A_eq", "b_eq", "lb", "ub", "options")
_PYTHON = re.compile(r"\bimport\b|\b(?:np|scipy|optimize)\.|\[\s*\[|\b(?:A_ub|A_eq|bounds) *=[^\[]|\bNone\b")
_COMPUTED = "{} is computed, and no code is run; write it once, as plain numbers in brackets"


def read_call(source: Source) -> Draft:
    """SciPy and MATLAB order the arguments differently, and only SciPy keeps x from 0 up."""
    literals, others, _ = read_script(source)
    calls = [
        tokens[k + 2 : closing(tokens, k + 1)]
        for tokens in others
        for k, token in enumerate(tokens[:-1])
        if token.is_word("linprog") and tokens[k + 1].sign == "("
    ]
    if len(calls) != 1:
        raise InputError(
            "this script has the objective of a linear program, but only one call of SciPy's or "
            "MATLAB's linprog "
            "is read, with no integer unknowns; write the program as text"
        )
    is_python = _PYTHON.search(source.plain) is not None
    values = _Values(source, {name: one.cells for name, one in literals.items()}, others)
    given = _arguments(source, calls[0], _OF_SCIPY if is_python else _OF_MATLAB)
    if any(token.text not in ("0", "None") and not token.sign for token in given.get("integrality", ())):
        raise source.error(given["integrality"][0].start, NO_INTEGERS)
    c = values.vector(given.get("c", [])) or []
    at_most, equal = (
        (values.rows(given.get(f"A_{kind}", [])), values.vector(given.get(f"b_{kind}", [])))
        for kind in ("ub", "eq")
    )
    if is_python:
        bounds = values.bounds(given["bounds"]) if "bounds" in given else FROM_ZERO_UP
    else:
        lows, highs = (values.vector(given.get(name, []), len(c)) or [None] * len(c) for name in ("lb", "ub"))
        if not len(lows) == len(highs) == len(c):
            raise InputError(f"give {len(c)} lower and upper bounds, one for each unknown")
        bounds = list(zip(lows, highs))
    return draft_of_arrays(c, at_most, equal, bounds)


def _arguments(source: Source, inner: list[Token], names: tuple[str, ...]) -> dict[str, list[Token]]:
    found = {}
    for k, part in enumerate(filter(None, split_outermost(inner, {","}))):
        tokens = [token for token in part if token.sign != "\n" or part[0].sign == "["]
        is_named = len(tokens) > 2 and tokens[1].sign == "="
        if tokens and (tokens[0].text not in names if is_named else k >= len(names)):
            raise source.error(tokens[0].start, "this is no argument of linprog; remove it")
        if tokens:
            found[tokens[0].text if is_named else names[k]] = tokens[2:] if is_named else tokens
    return found


class _Values:
    """What the arguments stand for: literals, and names that are given a value once."""

    def __init__(self, source: Source, literals: dict[str, Cells], others: list[list[Token]]) -> None:
        self._source, self._literals = source, literals
        self._assigned: dict[str, list[list[Token]]] = defaultdict(list)
        for tokens in others:
            equals = next((k for k, token in enumerate(tokens) if token.sign == "="), 0)
            is_plain = equals == 1 and not name_before_index(source, tokens[0])
            for target in tokens[:equals]:
                self._assigned[name_before_index(source, target) or target.text].append(
                    tokens[2:] if is_plain else []
                )

    def _resolved(self, tokens: list[Token]) -> list[Token]:
        """The value of a name that is no literal."""
        if len(tokens) != 1 or (given := self._assigned.get(tokens[0].text)) is None:
            return tokens
        if len(given) > 1 or not given[0] or tokens[0].text in self._literals:
            raise self._source.error(tokens[0].start, _COMPUTED.format(tokens[0].text))
        return given[0]

    def _cells(self, tokens: list[Token]) -> Cells | None:
        if len(tokens) == 1 and tokens[0].text in self._literals:
            return self._literals[tokens[0].text]
        if is_one_group(tokens, "("):
            return [list(filter(None, split_outermost(tokens[1:-1], {","})))]
        literal = literal_in(self._source, tokens)
        return literal.cells if literal else None

    def _entry(self, cell: list[Token]) -> Any:
        cell = self._resolved(cell)
        word = "".join(token.text for token in cell).lower()
        if infinite := re.fullmatch(r"(-?)(?:(?:np|numpy|math)\.)?inf", word):
            return -sp.oo if infinite[1] else sp.oo
        if word == "none":
            return None
        value = parse_value(self._source, ended(cell, cell[-1].end))
        if getattr(value, "parameters", None) or (isinstance(value, sp.Expr) and value.free_symbols):
            raise self._source.error(cell[0].start, _COMPUTED.format("this"))
        return value

    def rows(self, tokens: list[Token]) -> list[list[Any]] | None:
        """None for an argument that is left out or empty."""
        tokens = self._resolved(tokens)
        if "".join(token.text for token in tokens) in ("", "None", "[]"):
            return None
        if tokens[0].sign == "-" and self._cells(self._resolved(tokens[1:])):
            return [[-entry for entry in row] for row in self.rows(tokens[1:]) or ()]
        cells = self._cells(tokens)
        if cells is None and any(token.sign in ("(", "[") for token in tokens):
            raise self._source.error(tokens[0].start, _COMPUTED.format("this"))
        rows = [
            [self._entry(cell) for cell in row if cell] for row in ([[tokens]] if cells is None else cells)
        ]
        return rows if any(rows) else None

    def vector(self, tokens: list[Token], size: int = 0) -> list[Any] | None:
        """MATLAB's zeros(n, 1) is read too."""
        tokens = self._resolved(tokens)
        if size and tokens and tokens[0].is_word("zeros") and is_one_group(tokens[1:], "("):
            return [0] * size
        rows = self.rows(tokens)
        if rows is None or len(rows) == 1:
            return rows and rows[0]
        return [row[0] if len(row) == 1 else tuple(row) for row in rows]

    def bounds(self, tokens: list[Token]) -> Any:
        """A pair, a list of pairs, or one pair that is repeated."""
        tokens = self._resolved(tokens)
        repeated, *count = split_outermost(tokens, {"*"})
        cells = self._cells(repeated)
        if cells is None and tokens[0].text == "None":
            return None
        if cells is None or (count and sum(map(len, cells)) > 1):
            raise self._source.error(tokens[0].start, _COMPUTED.format("this"))
        if len(cells) > 1:
            return [list(map(self._entry, row)) for row in cells]
        pairs = [self._cells(self._resolved(cell)) for cell in cells[0]]
        if all(pair and len(pair[0]) == 2 for pair in pairs):
            return [list(map(self._entry, pair[0])) for pair in pairs if pair]
        return list(map(self._entry, cells[0]))
