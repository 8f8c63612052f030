"""The commands of LaTeX that we read, by what they mean."""

import re

from ...fuzzy import CALL_NAMES
from ...notation import CALLABLE, GREEK, greek_letter

_SPELLINGS = {
    "*": r"\cdot \times \otimes \odot \ast",
    "/": r"\div",
    "+": r"\oplus",
    "±": r"\pm",
    "|": r"\lvert \rvert \vert \mid",
    "<": r"\langle \lt",
    ">": r"\rangle \gt",
    "[": r"\lbrack",
    "]": r"\rbrack",
    "<=": r"\le \leq \leqq \leqslant",
    ">=": r"\ge \geq \geqq \geqslant",
    "!=": r"\ne \neq",
    "∧": r"\wedge",
    "∨": r"\vee",
    "~": r"\neg",
    "∈": r"\in",
    ":": r"\colon",
}
SIGNS = {command: sign for sign, commands in _SPELLINGS.items() for command in commands.split()}
MARKS = {r"\%": "%", r"\circ": "°", r"\degree": "°", r"\textdegree": "°"}
FRACTIONS = (r"\frac", r"\dfrac", r"\tfrac", r"\cfrac", r"\nicefrac")
TILDES = (r"\tilde", r"\widetilde")
FONTS = (r"\mathbf", r"\boldsymbol", r"\bm", r"\mathit", r"\mathrm", r"\mathsf", r"\vec")
TEXTS = (r"\text", r"\textrm", r"\textit", r"\textbf", r"\mbox", r"\operatorname")
TRANSPOSES = ("T", "t", r"\top")
OPERATOR_NAMES = {"W": "LambertW", "sgn": "sign"}
#: Runs of letters that are one word, though they have no backslash.
BARE_WORDS = (*CALLABLE, *sorted(CALL_NAMES), "pi", "alpha", "where", "Where", "and")
ENVIRONMENTS_WITH_ARGUMENT = ("array", "alignat", "alignedat", "IEEEeqnarray", "numcases", "empheq")
ENVIRONMENTS_OF_EQUATIONS = (
    "cases dcases rcases numcases align aligned alignat alignedat flalign eqnarray IEEEeqnarray array gather "
    "gathered split multline equation displaymath subequations math empheq center"
).split()

_ESCAPED = re.compile(
    r"""\\text(?P<named>backslash|asciitilde|asciicircum)\{\}
    | \$\\(?P<letter>[A-Za-z]+)\$
    | \$(?P<relation>[<>|])\$
    | \\(?P<special>[&%$#_{}])""",
    re.VERBOSE,
)
_REPEATED_COLUMNS = re.compile(r"\*\{?(?P<count>[0-9]{1,3})\}?\{(?P<columns>[^{}]*)\}")
_BETWEEN_COLUMNS = re.compile(r"[@!<>]\{(?:[^{}]|\{[^{}]*\})*\}")
_NAMED_CHARACTERS = {"backslash": "\\", "asciitilde": "~", "asciicircum": "^"}


def unescaped(words: str) -> str:
    """Words in text mode, as they are meant: R\\&D gives R&D."""

    def character(found: re.Match[str]) -> str:
        if found["named"]:
            return _NAMED_CHARACTERS[found["named"]]
        if found["letter"] in GREEK:
            return greek_letter(found["letter"])
        return found["relation"] or found["special"] or found.group()

    return _ESCAPED.sub(character, words)


def columns_before_line(columns: str) -> int | None:
    """2 for ``cc|c`` and for ``*{2}{r}|r``. None unless there is exactly one line between the columns."""
    written_out = _REPEATED_COLUMNS.sub(lambda found: int(found["count"]) * found["columns"], columns)
    letters = re.sub(r"[^lcr|]", "", _BETWEEN_COLUMNS.sub("", written_out))
    blocks = [block for block in letters.split("|") if block]
    return len(blocks[0]) if len(blocks) == 2 else None
