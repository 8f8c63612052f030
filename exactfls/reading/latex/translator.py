"""Each command of LaTeX as the grammar's tokens.

It adds these kinds of token: row, cell, boundary, begin, finish, divider, transpose, bar, where and words.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import cast

from ...fuzzy import CALL_NAMES
from ...machinery.budget import require_within
from ...notation import CALLABLE, GREEK, NTH_ROOT, Source, Token, closing, greek_letter, is_one_group
from ..equations.grouped_unknowns import BARS
from ..equations.naming import indexed
from ..equations.statements import is_declaration
from ..tables.spelling import Spelling
from . import vocabulary
from .building import Builder, Tokens
from .scanner import Scanner

_DECIMAL = re.compile(r"[0-9]+(?:\{,\}[0-9]+)*(?:\.[0-9]+)?")
_MATRIX_END = re.compile(r"(?:matrix|array)\}\s*(?:\\right\s*.)?\s*$")
_COLUMNS_AS_OPTION = re.compile(r"\[[lcr ]+\|[lcr ]+\]")  # As in \begin{bmatrix}[cc|c].
_BRACKET = re.compile(r"\s*(?:\\left)?\(")
_LETTERS = re.compile(r"[A-Za-z]*")
_DIGITS = re.compile(r"[0-9₀-₉]+")
_INDEX = re.compile(r"[\w,]+")
_WHOLE_ARGUMENT = r"(?:\s*\{\s*([0-9]+)\s*\}|\s*([0-9]))"
_FRACTION_OF_WHOLES = re.compile(rf"\s*\\[dt]?frac{_WHOLE_ARGUMENT}{_WHOLE_ARGUMENT}")
_START_OF_FACTOR = re.compile(r"\\[a-z]|[\w(^]")


class Translator:
    def __init__(self, source: Source, start: int, end: int) -> None:
        self._source = source
        self._scanner = Scanner(source, start, end)
        self._depth = 0
        decimals = (found.group().replace("{,}", ",") for found in _DECIMAL.finditer(source.plain))
        self._spelling = Spelling(decimals, delimiter="")
        self._rules: dict[str, Callable[[Token], Tokens]] = {
            "&": lambda lexeme: [lexeme._replace(kind="cell")],
            "{": self._group,
            "^": self._superscript,
            "_": lambda lexeme: [lexeme._replace(kind="suffix", text="_" + self._index(lexeme))],
            r"\sqrt": self._root,
            **dict.fromkeys(vocabulary.FRACTIONS, self._fraction),
            **dict.fromkeys(vocabulary.TILDES + vocabulary.FONTS, self._decorated),
            **dict.fromkeys(BARS, self._barred),
            **dict.fromkeys(vocabulary.TEXTS, self._text),
        }

    def tokens(self, until: str = "") -> Tokens:
        """Everything up to a closing bracket, or to the end."""
        found: Tokens = []
        start = self._scanner.at
        with self._deeper():
            while True:
                found += self._scanner.simple_tokens()
                lexeme = self._scanner.take()
                if lexeme is None and until:
                    raise self._source.error(start - 1, f"the bracket is not closed; add '{until}'")
                if lexeme is None or lexeme.text == until:
                    return found
                found += self._translated(lexeme)

    @contextmanager
    def _deeper(self) -> Iterator[None]:
        self._depth += 1
        require_within("nesting", self._depth // 2, "the nesting of a formula")
        yield
        self._depth -= 1

    def _since(self, first: Token) -> Builder:
        return Builder(first.start, self._scanner.at)

    def _translated(self, lexeme: Token, takes_index: bool = True) -> Tokens:
        if lexeme.kind == "number":
            return self._number(lexeme)
        if lexeme.kind == "environment":
            return self._environment(lexeme)
        if lexeme.kind != "command":
            return [lexeme]
        if lexeme.text in self._rules:
            return self._rules[lexeme.text](lexeme)
        if lexeme.text in vocabulary.MARKS:
            return [lexeme._replace(kind="other", text=vocabulary.MARKS[lexeme.text])]
        if lexeme.text in vocabulary.SIGNS or lexeme.text == r"\top":
            return [lexeme._replace(kind="sign", text=vocabulary.SIGNS.get(lexeme.text, lexeme.text))]
        if lexeme.text.startswith("\\"):
            return self._letter_or_function(lexeme, takes_index)
        return self._character(lexeme)

    def _argument(self, command: Token) -> Tokens:
        """A group in braces, or one character: \\frac12 is a half."""
        lexeme = self._scanner.take()
        if lexeme is None or lexeme.kind not in ("number", "command"):
            raise self._scanner.missing_argument(command)
        if lexeme.text == "{":
            return self.tokens("}")
        if lexeme.kind == "number" or lexeme.text.isalpha():
            self._scanner.at = lexeme.start + 1
            kind = "name" if lexeme.text.isalpha() else "number"
            return [Token(kind, lexeme.text[:1], lexeme.start, self._scanner.at)]
        with self._deeper():
            return self._translated(lexeme, takes_index=False)

    def _group(self, brace: Token) -> Tokens:
        """Braces stay only where they hold several things together."""
        inner = self.tokens("}")
        if len(inner) == 1:
            return self._with_index(inner[0])
        if not inner or closing(inner, 0) == len(inner) - 1 or inner[0].kind == "begin":
            return inner
        return self._since(brace).group(inner)

    def _fraction(self, command: Token) -> Tokens:
        top = self._argument(command)
        bottom = self._argument(command)
        return self._since(command).fraction(top, bottom)

    def _root(self, command: Token) -> Tokens:
        order = self.tokens("]") if self._scanner.accept("[") else [command._replace(kind="number", text="2")]
        radicand = self._argument(command)
        return self._since(command).call(command._replace(kind="name", text=NTH_ROOT), radicand, order)

    def _superscript(self, caret: Token) -> Tokens:
        exponent = self._argument(caret)
        if [token.text for token in exponent] == ["°"]:
            return [exponent[0]._replace(start=caret.start)]
        follows_matrix = _MATRIX_END.search(self._source.plain, max(caret.start - 40, 0), caret.start)
        if follows_matrix and len(exponent) == 1 and exponent[0].text in vocabulary.TRANSPOSES:
            return [caret._replace(kind="transpose")]
        return self._since(caret).raised_to(exponent)

    def _letter_or_function(self, command: Token, takes_index: bool) -> Tokens:
        name = command.text.removeprefix("\\").removeprefix("var")
        if name in ("imath", "jmath"):
            return [command._replace(kind="name", text=name[0])]
        if name in GREEK:
            # Without quotes, gamma before a bracket would be the function.
            letter = command._replace(kind="quoted" if name == "gamma" else "name", text=name)
            return self._with_index(letter) if takes_index else [letter]
        if name in CALLABLE:
            return self._call(command._replace(kind="name", text=name))
        mend = "write out every term" if "dots" in name else "remove it, or write its meaning out"
        raise self._source.error(command.start, f"cannot read the command {command.text}; {mend}")

    def _character(self, lexeme: Token) -> Tokens:
        """A sign is read as in plain text. Each letter is a name, unless it starts a word that we know."""
        if not lexeme.text.isalpha() or lexeme.text == "π":
            signs = self._source.tokens(lexeme.end - 1, lexeme.end)
            return [token._replace(start=lexeme.start) for token in signs]
        letters = _LETTERS.match(self._source.plain, lexeme.start)
        if letters and letters.group() in vocabulary.BARE_WORDS:
            self._scanner.at = letters.end()
            return [self._since(lexeme).name(letters.group())]
        if lexeme.text == "e" and self._scanner.accept("^"):
            exponent = self._argument(lexeme)
            return self._since(lexeme).call(lexeme._replace(kind="name", text="exp"), exponent)
        return self._with_index(lexeme._replace(kind="name"))

    def _index(self, owner: Token) -> str:
        index = "".join(token.text for token in self._argument(owner) if token.sign not in ("(", ")"))
        if not _INDEX.fullmatch(index):
            raise self._source.error(
                owner.start, "an index is made of letters and digits; remove other characters"
            )
        return index.replace(",", "_")

    def _with_index(self, token: Token) -> Tokens:
        """A name with the index that follows it: x_{1} and x1 are both x1."""
        if not token.is_name:
            return [token]
        name = token.text
        if digits := self._scanner.match(_DIGITS):
            name += unicodedata.normalize("NFKC", digits.group())
            self._scanner.at = digits.end()
        elif self._scanner.accept("_"):
            name = indexed(name, self._index(token))
        return [token._replace(text=name, end=self._scanner.at)]

    def _number(self, lexeme: Token) -> Tokens:
        """A number, or a mixed one such as 2\\frac12. With an improper fraction it may be a product."""
        digits = lexeme.text.replace(r"\,", "").replace("{,}", ",")
        if "," in digits:
            with self._source.pointing_at(lexeme):
                digits = self._spelling.formula(digits)
        number = lexeme._replace(text=digits)
        fraction = self._scanner.match(_FRACTION_OF_WHOLES) if digits.isdigit() else None
        if fraction is None:
            return [number]
        top, bottom = (Decimal(part) for part in fraction.groups() if part)
        if top >= bottom:
            raise self._source.error(
                lexeme.start, r"this could be a mixed number or a product; write + or \cdot"
            )
        rest = self._fraction(cast(Token, self._scanner.take()))
        build = self._since(lexeme)
        return build.group([number, build.sign("+"), *rest])

    def _environment(self, lexeme: Token) -> Tokens:
        """A token of the kind ``divider`` follows the start if one line runs between the columns."""
        which, _, rest = lexeme.text.partition("{")
        name, columns = rest.strip("*} "), ""
        if which.strip() == "end":
            return [lexeme._replace(kind="finish", text=name)]
        if name in vocabulary.ENVIRONMENTS_WITH_ARGUMENT:
            self._scanner.skip_option()
            columns = self._scanner.raw_argument(lexeme)
        elif name.endswith("matrix") and self._scanner.match(_COLUMNS_AS_OPTION):
            columns = self._scanner.skip_option()
        begin = lexeme._replace(kind="begin", text=name)
        width = vocabulary.columns_before_line(columns)
        return [begin, lexeme._replace(kind="divider", text=str(width))] if width else [begin]

    def _decorated(self, command: Token) -> Tokens:
        """A tilde or a font on a name is dropped. In a font, several letters are one name."""
        inner = self._argument(command)
        build = self._since(command)
        if command.text == r"\mathrm" and [token.text for token in inner] == ["e"]:
            return build.call(build.name("exp"), [build.number("1")])
        are_letters = bool(inner) and all(token.is_name for token in inner)
        if are_letters and (len(inner) == 1 or command.text in vocabulary.FONTS):
            name = "".join(token.text for token in inner)
            if command.text == r"\mathit" and name in GREEK:
                name = greek_letter(name)
            token = build.name(name)._replace(kind=inner[0].kind)
            return self._call(token) if token.is_word(*CALLABLE) else self._with_index(token)
        if command.text in vocabulary.TILDES and not any(token.sign in (",", ";") for token in inner):
            raise self._source.error(
                command.start, "a tilde does not say how fuzzy this is; write (lower, peak, upper)"
            )
        return inner

    def _barred(self, command: Token) -> Tokens:
        """A bar marks the lower or the upper end of the name that it stands on."""
        inner = self._argument(command)
        if len(inner) != 1 or not inner[0].is_name:
            raise self._source.error(
                command.start, f"{command.text} marks the end of one name; remove it here"
            )
        name = self._with_index(inner[0]._replace(start=command.start))
        return [*name, Token("bar", command.text, command.start, self._scanner.at)]

    def _text(self, command: Token) -> Tokens:
        """A box of text is a function, a declaration, a name, or (with spaces round it) words."""
        words = vocabulary.unescaped(self._scanner.raw_argument(command))
        start, end = self._since(command)
        if words in CALL_NAMES and self._scanner.match(_BRACKET):
            return [Token("name", words, start, end)]
        if command.text == r"\operatorname":
            return self._call(Token("name", vocabulary.OPERATOR_NAMES.get(words, words), start, end))
        if is_declaration(words) or words.startswith('"'):
            return [token._replace(start=start, end=end) for token in Source(words).tokens()]
        if words.strip(",;: ").lower() == "where":
            return [Token("where", "where", start, end)]
        if words and words == self._source.conventions.imaginary:
            return [Token("name", words, start, end)]
        if not words.strip():
            return []
        if words != words.strip():
            return [Token("words", words.strip(), start, end)]
        name = Token("quoted", words, start, end)
        return self._with_index(name) if self._source.plain.startswith("_", end) else [name]

    def _call(self, name: Token) -> Tokens:
        """A function with its base, its power and its argument, as in \\log_2^3 x."""
        base = self._argument(name) if self._scanner.accept("_") else []
        power = self._argument(name) if self._scanner.accept("^") else []
        if name.text == "root":  # root_{α ∈ [a, b]}(f = k), as we print an ImplicitRoot.
            name, base = name._replace(text="ImplicitRoot"), base[3:-1]
        if name.text not in CALLABLE or (power and power[0].sign == "-"):
            raise self._source.error(
                name.start, f"cannot read this function {name.text}; for an inverse, use its name"
            )
        inner = self._up_to_closing_bracket() if self._scanner.accept("(", "[") else self._bare_argument(name)
        if name.text == "ImplicitRoot":
            inner = [token._replace(text=",") if token.sign == "=" else token for token in inner]
        build = self._since(name)
        call = build.call(name, inner, base) if base else build.call(name, inner)
        return call + build.raised_to(power) if power else call

    def _up_to_closing_bracket(self) -> Tokens:
        inner: Tokens = []
        depth = 1
        while lexeme := self._scanner.take():
            if lexeme.text in ("(", "["):
                depth += 1
            elif lexeme.text in (")", "]"):
                depth -= 1
            if depth == 0:
                break
            inner += self._translated(lexeme)
        return inner

    def _bare_argument(self, name: Token) -> Tokens:
        """An argument needs no brackets if it is one term: \\sin x, but not \\sin 2x."""
        first = self._scanner.take()
        if first is None:
            return []
        inner = self._translated(first)
        coming = self._scanner.peek()
        goes_on = coming and coming.text not in vocabulary.SIGNS and _START_OF_FACTOR.match(coming.text)
        if goes_on and first.text != "{":
            raise self._source.error(name.start, f"put brackets round the argument of {name.text}")
        return inner[1:-1] if is_one_group(inner, "(") else inner
