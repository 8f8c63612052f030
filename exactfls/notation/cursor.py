"""A place in a list of tokens, with the steps that every rule of a grammar takes."""

from collections.abc import Callable
from typing import TypeVar

from ..errors import InputError
from ..machinery.budget import require_within
from .numerals import ABOUT
from .tokens import Source, Token

Parsed = TypeVar("Parsed")


class Cursor:
    """The last of the tokens is of kind ``end``."""

    def __init__(self, source: Source, tokens: list[Token]) -> None:
        self.source, self.tokens, self.position = source, tokens, 0
        self._depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    def sees(self, *signs: str) -> bool:
        return self.tokens[self.position].sign in signs

    def accept(self, *signs: str) -> str | None:
        if not self.sees(*signs):
            return None
        self.position += 1
        return self.tokens[self.position - 1].text

    def expect(self, sign: str) -> None:
        if not self.accept(sign):
            raise self.unexpected(f"'{sign}'")

    def finish(self) -> None:
        if self.next.kind != "end":
            raise self.unexpected("an operator or the end")

    def unexpected(self, wanted: str) -> InputError:
        """The error for the next token. Those that people often type get advice of their own."""
        token = self.next
        message = f"expected {wanted}, not " + ("the end" if token.kind == "end" else repr(token.text[:30]))
        if token.text == "%" and self.position > 0:
            message = (
                "a percentage is read only in a tolerance, such as 100 ± 5%; write 5% as 0.05, "
                "and unequal tolerances as (lower, peak, upper)"
            )
        elif token.text == ABOUT and token.kind == "other":
            message = f"{ABOUT} marks a number that was rounded for display; for exact text, use str or save"
        elif token.kind == "other":
            mend = "write a fraction as 1/2" if token.text.isnumeric() else "remove it, or quote the name"
            message = f"cannot read the character {token.text!r}; {mend}"
        elif token.kind == "bar":
            message = f"the command {token.text} marks one end of an unknown; write the pair of its two ends"
        elif self.sees("±"):
            message = "put a number with its tolerance in brackets here, as in (10 ± 5%)"
        elif self.sees(".."):
            message = "put an interval in brackets here, as in (2..4)"
        elif self.sees(","):
            message += "; write decimals with a point, and no thousands separators"
        return self.source.error(token.start, message)

    def nested(self, rule: Callable[[], Parsed]) -> Parsed:
        self._depth += 1
        try:
            with self.source.pointing_at(self.next):
                require_within("nesting", self._depth, "the nesting of a formula")
            return rule()
        finally:
            self._depth -= 1

    def bracketed(self, rule: Callable[[], Parsed]) -> list[Parsed]:
        self.expect("(")
        items = [rule()]
        while self.accept(","):
            items.append(rule())
        self.expect(")")
        return items
