"""A matrix equation or inequality, as a tree.

::

    chain   = sum (("=" | "<=" | ">=") sum)+
    sum     = product (("+" | "-") product)*
    product = ("+" | "-")* factor (["*" | "/"] factor)*
    factor  = atom ("'" | "ᵀ" | "^T" | "^H" | "^" integer)*
    atom    = name | number | fuzzy number | "(" sum ")"
"""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ...fuzzy import STRICT
from ...machinery.budget import require_within
from ...notation import CLOSERS, Parser, Source, Token, closing, ended, parse_tokens
from ..equations.inequalities import DIRECTIONS

IDENTITY = "I"
_TRANSPOSES = {"T": "transpose", "t": "transpose", r"\top": "transpose", "H": "adjoint", "*": "adjoint"}


class Node(NamedTuple):
    #: One of relation, name, scalar, sum, product, divisor, power, transpose, adjoint, and prime for the sign
    #: '.
    kind: str
    start: int
    end: int
    parts: tuple["Node", ...] = ()
    name: str = ""
    #: A scalar, an exponent, or the direction of a relation.
    value: Expr = S.One

    def names(self) -> Iterator[str]:
        if self.kind == "name":
            yield self.name
        for part in self.parts:
            yield from part.names()


def with_split_names(tokens: Sequence[Token], known: Collection[str]) -> list[Token]:
    """AXB is a product, if all but one of its letters are known. So is the TX of A^TX."""
    found: list[Token] = []
    for token in tokens:
        if token.kind != "name":
            found.append(token)
            continue
        marks = ["T", "H"] if found and found[-1].sign == "^" else []
        pieces = _pieces(token.text, sorted([*known, *marks, "ᵀ"], key=len, reverse=True))
        others = {piece for piece in pieces if piece not in (*known, *marks, "ᵀ")}
        is_product = len(others) < 2 and len(others) < len(set(pieces)) and all(map(str.isalpha, others))
        if not is_product:
            pieces = [token.text.removesuffix("ᵀ"), "ᵀ"] if token.text[1:].endswith("ᵀ") else [token.text]
        at = token.start
        for piece in pieces:
            found.append(token._replace(text=piece, start=at, end=at + len(piece)) if pieces[1:] else token)
            at += len(piece)
    return found


def _pieces(word: str, names: Sequence[str]) -> list[str]:
    pieces = []
    while word:
        pieces.append(next((name for name in names if word.startswith(name)), word[0]))
        word = word.removeprefix(pieces[-1])
    return pieces


class MatrixParser(Parser):
    """``scalars`` are the names that stand for numbers."""

    def __init__(self, source: Source, tokens: list[Token], scalars: Collection[str]) -> None:
        super().__init__(source, tokens)
        self._scalars = scalars

    def _since(self, first: Token, kind: str, *parts: Node, value: Expr = S.One) -> Node:
        return Node(kind, first.start, self.tokens[self.position - 1].end, parts, value=value)

    def relations(self) -> list[Node]:
        """One equation, or a chain of inequalities such as 0 <= x <= 5."""
        left, found = self.side(), []
        while sign := self.accept(*DIRECTIONS):
            right = self.side()
            found.append(
                Node("relation", left.start, right.end, (left, right), value=sp.Integer(DIRECTIONS[sign]))
            )
            left = right
        if self.sees("<", ">"):
            raise self.source.error(self.next.start, STRICT)
        if not found:
            self.expect("=")
            right = self.side()
            found.append(Node("relation", left.start, right.end, (left, right), value=S.Zero))
        self.finish()
        return found

    def side(self) -> Node:
        first, terms = self.next, [self._term()]
        while self.sees("+", "-"):
            terms.append(self._term())
        return self._since(first, "sum", *terms) if terms[1:] else terms[0]

    def _term(self) -> Node:
        first, factors = self.next, []
        while sign := self.accept("+", "-"):
            factors += [self._since(first, "scalar", value=S.NegativeOne)] if sign == "-" else []
        factors.append(self._factor())
        starters = ("name", "quoted", "placeholder", "imaginary")
        while self.sees("*", "/", *CLOSERS) or self.next.kind in starters:
            operator, token = self.accept("*", "/"), self.next
            factor = self._factor()
            factors.append(self._since(token, "divisor", factor) if operator == "/" else factor)
        return self._since(first, "product", *factors) if factors[1:] else factors[0]

    def _factor(self) -> Node:
        first, node = self.next, self._operand()
        while True:
            token = self.next
            has_dot = token.text == "." and self.tokens[self.position + 1].text == "'"
            if has_dot or token.text in ("'", "′", "ᵀ"):
                self.position += 2 if has_dot else 1
                node = self._since(first, "transpose" if has_dot or token.text == "ᵀ" else "prime", node)
            elif token.kind == "superscript" or self.accept("^"):
                node = self._raised(first, node)
            else:
                return node

    def _raised(self, first: Token, base: Node) -> Node:
        start = self.position
        if self.sees(*CLOSERS):
            end = closing(self.tokens, start) or start
            exponent = self.tokens[start + 1 : end]
        else:
            end = start + 1 if self.sees("-") else start
            exponent = self.tokens[start : end + 1]
        words = "".join(token.text for token in exponent)
        self.position = min(end + 1, len(self.tokens) - 1)
        if words in _TRANSPOSES:
            return self._since(first, _TRANSPOSES[words], base)
        if not words.removeprefix("-").isdigit():
            raise self.source.error(self.tokens[start].start, "an exponent is T, H or a whole number")
        require_within("degree", int(words.removeprefix("-")[:9]), "the power of a matrix")
        return self._since(first, "power", base, value=sp.Integer(words))

    def _operand(self) -> Node:
        token = self.next
        if opener := self.accept(*CLOSERS):
            inner = self.side()
            self.expect(CLOSERS[opener])
            return inner._replace(start=token.start, end=self.tokens[self.position - 1].end)
        if token.kind in ("number", "placeholder", "imaginary") or token.text in self._scalars:
            self.position += 1
            return self._since(token, "scalar", value=parse_tokens(self.source, ended([token], token.end)))
        if not token.is_name:
            raise self.unexpected("a matrix, a number or a bracket")
        self.position += 1
        return Node("name", token.start, token.end, name=token.text)
