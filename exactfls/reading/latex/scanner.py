"""Cutting LaTeX into lexemes: commands, numbers and single characters. What only sets the look is skipped."""

import re
from collections.abc import Iterator

from ...errors import InputError
from ...notation import Source, Token

_SKIPPED = r"""
      \s+ | %.* | ~ | \\[,;:!\ >]                                   # Spaces and comments.
    | \\(?:label|tag|hspace|vspace|phantom|hphantom|color|usepackage|documentclass)\*?
      (?:\[[^\]]*\])? \s* \{(?:[^{}]|\{[^{}]*\})*\}                 # With their arguments.
    | \\(?:left|right) \s* (?:\.|\\[{}]|\\[lr]brace) | \\[{}]       # The brace round a system.
    | \\(?:q?quad|nonumber|notag|displaystyle|textstyle|hfill|eqno|limits|medskip|noindent|hline
         |[lr]brace|par|nopagebreak|centering) (?![A-Za-z])
"""
_LEXEME = re.compile(
    rf"(?P<skip>{_SKIPPED})"
    r"""
    | (?P<row> \\\\\*? (?:\[-?[0-9.]+[a-z]{2}\])? | \\cr\b | \\newline\b )
    | (?P<boundary> \$\$? | \\[][()] )
    | (?P<number> [0-9]+ (?: (?:\{,\} | \\,(?=[0-9]{3})) [0-9]+ )* (?:\.[0-9]+)? | \.[0-9]+ )  # 1{,}5, 1\,000
    | \\(?P<environment> (?:begin|end) \s* \{[^{}]*\} )
    | (?: \\(?:left|right|[bB]igg?[lr]?) (?![A-Za-z]) \s* )? (?P<command> \\[A-Za-z]+ | \\?. )
    """,
    re.VERBOSE,
)
# Most of a large system, which needs no looking ahead.
_SIMPLE = re.compile(
    r" *(?:(?P<sign>[-+=,](?![-/]))|(?P<name>[A-Za-z]_\{[0-9]+\})|(?P<number>[0-9]+(?= ?[A-Za-z,)])))"
)
_TOLERANCE_BEFORE = re.compile(r"(?:±|\\pm|\+/-)(?:[ {}0-9.,~]|\\[,; ])+\Z")
_IN_BRACES = re.compile(r"\s*\{(?P<content>(?:\\.|[^{}\\]|\{[^{}]*\})*)\}")


class Scanner:
    def __init__(self, source: Source, start: int, end: int) -> None:
        self._source, self._end = source, end
        #: Where the next lexeme is looked for.
        self.at = start

    def match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Look at the text that comes next, without moving on."""
        return pattern.match(self._source.plain, self.at, self._end)

    def peek(self) -> Token | None:
        at = self.at
        while (found := _LEXEME.match(self._source.plain, at, self._end)) and found.lastgroup == "skip":
            if found.group().startswith("%"):
                self._refuse_lost_percent(at)
            at = found.end()
        if not found:
            return None
        kind = str(found.lastgroup)
        return Token(kind, found[kind], found.start(), found.end())

    def _refuse_lost_percent(self, at: int) -> None:
        if _TOLERANCE_BEFORE.search(self._source.plain[max(at - 40, 0) : at]):
            raise self._source.error(
                at, r"in LaTeX, % starts a comment; write \% for a percentage, or move the comment"
            )

    def take(self) -> Token | None:
        lexeme = self.peek()
        if lexeme is not None:
            self.at = lexeme.end
        return lexeme

    def accept(self, *texts: str) -> bool:
        lexeme = self.peek()
        if lexeme is None or lexeme.text not in texts:
            return False
        self.at = lexeme.end
        return True

    def simple_tokens(self) -> Iterator[Token]:
        """The signs, whole numbers and names such as x_{12} that come next, as the grammar's tokens."""
        while found := _SIMPLE.match(self._source.plain, self.at, self._end):
            kind, self.at = str(found.lastgroup), found.end()
            yield Token(kind, found[kind].replace("_{", "").rstrip("}"), found.start(kind), self.at)

    def raw_argument(self, command: Token) -> str:
        """The text between the braces that come next, as it was typed."""
        found = _IN_BRACES.match(self._source.text, self.at, self._end)
        if not found:
            raise self.missing_argument(command)
        self.at = found.end()
        return found["content"]

    def missing_argument(self, command: Token) -> InputError:
        return self._source.error(command.start, f"{command.text} lacks an argument; give it one in braces")

    def skip_option(self) -> str:
        """Pass over an argument in square brackets, and give its text."""
        start = self.at
        if self.accept("["):
            closer = self._source.plain.find("]", self.at)
            self.at = self._end if closer < 0 else closer + 1
        return self._source.plain[start : self.at]
