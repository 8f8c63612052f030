"""Writing a construct of LaTeX as the tokens that the grammar reads."""

from typing import NamedTuple

from ...notation import Token, joined

Tokens = list[Token]


class Builder(NamedTuple):
    """The tokens that it adds point at the construct, from ``start`` to ``end`` in the user's text."""

    start: int
    end: int

    def sign(self, text: str) -> Token:
        return Token("sign", text, self.start, self.end)

    def name(self, text: str) -> Token:
        return Token("name", text, self.start, self.end)

    def number(self, text: str) -> Token:
        return Token("number", text, self.start, self.end)

    def group(self, inner: Tokens) -> Tokens:
        return [self.sign("{"), *inner, self.sign("}")]

    def fraction(self, top: Tokens, bottom: Tokens) -> Tokens:
        return self.group([*self.group(top), self.sign("/"), *self.group(bottom)])

    def raised_to(self, exponent: Tokens) -> Tokens:
        return [self.sign("^"), *self.group(exponent)]

    def listing(self, *parts: Tokens, separator: str = ",") -> Tokens:
        return [self.sign("("), *joined(parts, self.sign(separator)), self.sign(")")]

    def call(self, name: Token, *arguments: Tokens) -> Tokens:
        return [name, *self.listing(*arguments)]
