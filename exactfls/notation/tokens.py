"""Splitting text into tokens, and pointing at one of them in an error."""

import json
import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from copy import copy
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

import sympy as sp

from ..errors import FLSError, InputError, warn
from ..machinery.budget import exceeded, limit
from ..scalars import FUNCTIONS
from .conventions import USUAL, Conventions

ALIASES = {"ln": "log", "abs": "Abs", "min": "Min", "max": "Max"}
ALIASES |= {f"arc{name}": f"a{name}" for name in ("sin", "cos", "tan")}
NTH_ROOT = r"\sqrt"  # Only LaTeX can spell it, so it takes no name from users.
CALLABLE = {*FUNCTIONS, *ALIASES, *"sqrt cbrt Piecewise CRootOf ImplicitRoot Eq Ne".split(), NTH_ROOT}
#: All that are functions before a bracket. Without one, the further ones are names like any other.
BEFORE_A_BRACKET = {*CALLABLE, "log10", "log2", "hypot", "atan2"}
NOT_NUMBERS = {"nan", "inf", "infinity", "oo", "zoo", "none", "null", "true", "false"}
_SMALL_GREEK = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau"
_MORE_GREEK = "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
GREEK = frozenset(f"{_SMALL_GREEK} {_MORE_GREEK}".split())
# Braces group a formula's parts in LaTeX, and never hold a fuzzy number.
CLOSERS = {"(": ")", "[": "]", "{": "}"}

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LETTER = rf"[^\W\d_{_SUPERSCRIPTS}₀-₉¼-¾⅐-⅞π]"
_NAME = rf"{_LETTER}(?:{_LETTER}|[0-9₀-₉\u0300-\u036f]|_\{{[0-9]+\}}|_\([0-9]+\)|_)*"


_SIGNS = "-+*/^()[]<>,;:=&|~√∛±−–‐‑·⋅×∗⊗⊕÷⁄∕≤≥⩽⩾≦≧⟨⟩〈〉"
_INVISIBLE = r"[\s\u200b-\u200f\u2061-\u2063\ufeff˜]"

_TOKEN = re.compile(
    rf"""{_INVISIBLE}* (?:
        (?P<number> (?: [0-9]+ (?:\.(?!\.))? [0-9]* | \.[0-9]+ ) (?:[eE][-+−]?[0-9]+)? )
      | (?P<name> {_NAME} (?:[ ]*\[[ ]*[0-9]+[ ]*\])* | π )       # With any indices, as in x[1][2].
      | (?P<quoted> "(?:[^"\\]|\\.)*" )
      | (?P<superscript> ⁻?[{_SUPERSCRIPTS}]+ )
      | (?P<suffix> _\{{?[A-Za-z]+\}}? )                          # As in (5, 3, 2)_LR.
      | (?P<sign> \*\* | <= | >= | == | \.\.(?!\.) | \+/?-(?=\s) | \+/- | [{re.escape(_SIGNS)}] )
      | (?P<other> . )
      | \Z
    )""",
    re.DOTALL | re.VERBOSE,
)
_LETTERS_AND_INDEX = re.compile(r"(?P<letters>[^\W\d_]+)(?:\d*_\w+|\d*)")
_UNDERSCORE_BEFORE_INDEX = re.compile(r"(?<![0-9])_(?=[0-9]+$)")  # x_1_11 is not x_11_1.
_SECOND_INDEX = re.compile(r"[0-9\]] *\[")  # As in x1[2] and x[1][2].
_COMMA_BETWEEN_DIGITS = re.compile("[0-9],[0-9]")
_OPENERS = frozenset("([{<")
_ALL_CLOSERS = frozenset(")]}>")
_SPELLINGS = {
    **dict.fromkeys("−–‐‑", "-"),
    **dict.fromkeys("·⋅×∗⊗", "*"),
    **dict.fromkeys("÷⁄∕", "/"),
    **dict.fromkeys(("+-", "+/-"), "±"),
    **{"==": "=", "⩽": "<=", "⩾": ">=", "≦": "<=", "≧": ">="},
    **{"⊕": "+", "**": "^", "≤": "<=", "≥": ">=", "⟨": "<", "⟩": ">", "〈": "<", "〉": ">", "π": "pi"},
}
_AS_TYPED = frozenset("+-*/^()[],;=")
_PLAIN_DIGITS = str.maketrans(_SUPERSCRIPTS + "₀₁₂₃₄₅₆₇₈₉⁻−", "0123456789" * 2 + "--", "{}()[] ")
_PUNCTUATION = {"٫": ".", "،": ",", "؛": ";", "。": ".", "、": ",", "ℎ": "h"}
LINE_BREAK = re.compile(r"\r\n|[\r\n\f\u2028\u2029]")


class Token(NamedTuple):
    """``kind`` is a group of the pattern above, ``end``, ``placeholder``, or one that a dialect adds."""

    kind: str
    text: str
    start: int
    end: int
    #: For a placeholder: the symbol that takes the place of this stretch of text in a formula.
    symbol: sp.Symbol | None = None

    @property
    def sign(self) -> str:
        """The operator or bracket that this is, if any. A quoted name is none, whatever it says."""
        return self.text if self.kind == "sign" else ""

    @property
    def is_name(self) -> bool:
        """Whether it is a name, bare or in quotes."""
        return self.kind in ("name", "quoted")

    def is_word(self, *words: str) -> bool:
        """Whether it is one of these names, without quotes."""
        return self.kind == "name" and self.text in words


def sign_token(sign: str, at: int) -> Token:
    """A sign that the user did not type, so it has no width."""
    return Token("sign", sign, at, at)


def ended(tokens: Sequence[Token], at: int) -> list[Token]:
    return [*tokens, Token("end", "", at, at)]


def closing(tokens: Sequence[Token], k: int) -> int | None:
    """The position of the bracket that closes the one at ``k``.

    An angle bracket may also be a comparison, so it is closed by ``>`` or by the end of its own group.
    """
    is_angle = tokens[k].sign == "<"
    depth = 0
    for j in range(k, len(tokens)):
        sign = tokens[j].sign
        if sign in CLOSERS:
            depth += 1
        elif sign in (")", "]", "}"):
            depth -= 1
        if depth < 0 or (depth == 0 and (sign == ">" or not is_angle)):
            return j
    return None


def is_one_group(tokens: Sequence[Token], opener: str) -> bool:
    """Whether the tokens are one pair of such brackets with their content: ``(a + b)``, not ``(a)(b)``."""
    return bool(tokens) and tokens[0].sign == opener and closing(tokens, 0) == len(tokens) - 1


def outermost(tokens: Sequence[Token]) -> Iterator[int]:
    """The positions of the tokens that no bracket holds. An opening bracket stands for its whole group."""
    k = 0
    while k < len(tokens):
        yield k
        if tokens[k].sign in _OPENERS:
            k = closing(tokens, k) or len(tokens)
        k += 1


def split_at(tokens: Sequence[Token], positions: Iterable[int]) -> list[list[Token]]:
    """The runs between the tokens at these positions."""
    edges = [-1, *positions, len(tokens)]
    return [list(tokens[before + 1 : after]) for before, after in pairwise(edges)]


def split_outermost(tokens: Sequence[Token], signs: Collection[str]) -> list[list[Token]]:
    """The runs between those of these signs that no bracket holds."""
    return split_at(tokens, (k for k in outermost(tokens) if tokens[k].sign in signs))


def joined(runs: Iterable[Sequence[Token]], separator: Token) -> list[Token]:
    return [token for run in runs for token in (separator, *run)][1:]


@cache
def _folded_character(character: str) -> str:
    if character.isdecimal():
        return str(int(character))
    is_styled = "\uff01" <= character <= "\uff5e" or "\U0001d400" <= character <= "\U0001d7ff"
    return unicodedata.normalize("NFKC", character) if is_styled else _PUNCTUATION.get(character, character)


def folded(text: str) -> str:
    """Italic and full-width characters, and the digits of any script, as plain ones in the same places."""
    return text if text.isascii() else "".join(map(_folded_character, text))


def is_plain_name(name: str) -> bool:
    """Whether a name reads back as itself without quotes."""
    return not is_reserved(name) and re.fullmatch(_NAME, name) is not None and name == _normal(folded(name))


@lru_cache(maxsize=4096)
def is_reserved(name: str) -> bool:
    return name == "pi" or name in CALLABLE or name.lower() in NOT_NUMBERS


def is_symbol_like(name: str) -> bool:
    """Whether a name looks like mathematics (a, R1, beta, k_max) and not like a word."""
    match = _LETTERS_AND_INDEX.fullmatch(name)
    return match is not None and (len(match["letters"]) == 1 or match["letters"] in GREEK)


def spelling(name: str) -> str:
    """What ``x1`` and ``x_1`` have in common: they are one name, and print alike."""
    return _UNDERSCORE_BEFORE_INDEX.sub("", name) if "_" in name else name


@lru_cache(maxsize=4096)
def _normal(word: str) -> str:
    """A name with plain digits for its index: x₁, x[1] and x_(1) give x1, and x[1][2] gives x_1_2."""
    indexed = word.replace("[", "_") if _SECOND_INDEX.search(word) else word.replace("_(", "(")
    return unicodedata.normalize("NFC", indexed).translate(_PLAIN_DIGITS)


class Source:
    """The user's own text. Tokens hold offsets into it, whatever dialect they came from."""

    def __init__(
        self, text: str, conventions: Conventions = USUAL, *, has_lines: bool = False, fold: bool = True
    ) -> None:
        self.text, self.conventions, self._has_lines = text, conventions, has_lines
        self.plain = folded(text) if fold else text

    def rewritten(self, plain: str) -> "Source":
        """With another text of the same length to read. Errors still quote the typed one."""
        source = copy(self)
        source.plain = plain
        return source

    def lines(self) -> Iterator[tuple[int, int]]:
        start = 0
        for found in LINE_BREAK.finditer(self.text):
            yield start, found.start()
            start = found.end()
        yield start, len(self.text)

    def is_between_digits(self, offset: int) -> bool:
        """Whether a comma here could be a decimal comma."""
        return _COMMA_BETWEEN_DIGITS.fullmatch(self.plain[max(offset - 1, 0) : offset + 2]) is not None

    def _line_of(self, offset: int) -> tuple[int, int, int]:
        """The number of the line that holds an offset, its start and its end."""
        return next((k, start, end) for k, (start, end) in enumerate(self.lines(), 1) if offset <= end)

    def remark(self, offset: int, message: str) -> str:
        """The message behind its place, and above the text around that place with a caret."""
        number, start, end = self._line_of(offset)
        first = max(start, offset - 60)
        shown = "".join(c if c.isprintable() else " " for c in self.text[first : min(end, offset + 40)])
        lead = "..." if first > start else ""
        line = f"line {number}: " if self._has_lines or number > 1 else ""
        caret = " " * (len(lead) + offset - first) + "^"
        return f"{line}column {offset - start + 1}: {message}\n    {lead}{shown}\n    {caret}"

    def warn(self, offset: int, message: str) -> None:
        warn(self.remark(offset, message))

    def error(self, offset: int, message: str) -> InputError:
        return InputError(self.remark(offset, message))

    @contextmanager
    def pointing_at(self, token: Token) -> Iterator[None]:
        try:
            yield
        except FLSError as error:
            raise type(error)(self.remark(token.start, str(error))) from None

    def tokens(self, start: int = 0, end: int | None = None) -> list[Token]:
        """A character that is no part of a formula has the kind ``other``; the grammar refuses it."""
        found: list[Token] = []
        for match in _TOKEN.finditer(self.plain, start, len(self.text) if end is None else end):
            if kind := match.lastgroup:
                word, last = match[kind], match.end()
                # Twice as fast as Token(...), which matters in a system of 100,000 terms.
                token = tuple.__new__(Token, (kind, word, last - len(word), last, None))
                if word in _AS_TYPED or (word.isascii() and word.isalnum()):
                    found.append(token)
                else:
                    found += self._respelled(token)
        return self.shallow(found)

    def shallow(self, tokens: list[Token]) -> list[Token]:
        """Deep brackets are refused at once, since each level is scanned again for its end."""
        depth, most = 0, limit("nesting")
        if len(tokens) <= most:
            return tokens
        for before, token in pairwise([tokens[0], *tokens]):
            if token.text in _OPENERS:
                follows_value = before.kind != "sign" or before.text in (")", "]", "}", "|")
                if token.text != "<" or not follows_value:  # After a value, < compares.
                    depth += 1
                if depth > most:
                    with self.pointing_at(token):
                        raise exceeded("nesting", "the nesting of a formula")
            elif token.text in _ALL_CLOSERS:
                depth = max(0, depth - 1)
            elif token.text == "=":  # So a bracket that is left open on each line is reported as that.
                depth = 0
        return tokens

    def _respelled(self, token: Token) -> list[Token]:
        """A token in its plain spelling. In ``sqrt[2]`` the bracket is no index, so it is split off."""
        word = token.text
        if token.kind == "name" and word.endswith("]"):
            stem = word.partition("[")[0].strip()
            if is_reserved(stem):
                stem_end = token.start + len(stem)
                return [token._replace(text=stem, end=stem_end), *self.tokens(stem_end, token.end)]
        if token.kind == "quoted":
            word = self._unquoted(token.start, token.end)
        elif token.kind != "other":
            word = _SPELLINGS.get(word) or (word if token.kind == "sign" else _normal(word))
        return [token._replace(text=word)]

    def _unquoted(self, start: int, end: int) -> str:
        try:
            name = str(json.loads(f'"{self.text[start + 1 : end - 1]}"'))
        except ValueError:
            raise self.error(start, "a backslash in a quoted name must be doubled") from None
        if not name.strip():
            raise self.error(start, "a quoted name is empty; put a name in the quotes")
        return name
