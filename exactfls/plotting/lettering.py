"""Words that come out as they are meant, in the user's font and under ``text.usetex``."""

import re
import string
import unicodedata
from contextlib import AbstractContextManager
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_AS_MATHEMATICS = {
    "−": "-",
    "≈": r"\approx",
    "√": r"\mathrm{sqrt}",
    "·": r"\cdot",
    "′": r"^\prime",
    "µ": r"\mu",
    "°": r"^\circ",
    "\\": r"\backslash",
    "~": r"\sim",
    "^": r"\wedge",
    **{sign: sign for sign in "<>|*"},
    **{sign: "\\" + sign for sign in "_{}$"},
    **{chr(ord("₀") + digit): f"_{digit}" for digit in range(10)},
    **{letter: f"^{digit}" for letter, digit in zip("¹²³", "123")},
}
# The fonts of TeX have other signs in these places.
_MISPLACED_IN_TEX = frozenset("\\~^<>|_{}")
_GREEK = re.compile(r"GREEK (?P<size>SMALL|CAPITAL) LETTER (?P<name>[A-Z]+)")
_CAPITALS_OF_TEX = frozenset("ΓΔΘΛΞΠΣΥΦΨΩ")
_IN_EVERY_FONT = frozenset(string.ascii_letters + string.digits + " \n.,()/=")
_LAST_RESORT = "DejaVu Sans"


def _as_mathematics(character: str) -> str | None:
    greek = _GREEK.fullmatch(unicodedata.name(character, ""))
    if greek and character != "ο" and (greek["size"] == "SMALL" or character in _CAPITALS_OF_TEX):
        name = greek["name"].lower().replace("lamda", "lambda")
        return "\\" + (name if greek["size"] == "SMALL" else name.title())
    return _AS_MATHEMATICS.get(character)


def _font_file() -> str:
    from matplotlib.font_manager import FontProperties, findfont

    return findfont(FontProperties())


def _has_font_of_tex() -> bool:
    return _is_of_tex(_font_file())


@cache
def _is_of_tex(font_file: str) -> bool:
    from matplotlib.font_manager import get_font

    return bool(re.fullmatch(r"cm[a-z]+10", get_font(font_file).family_name))


def _can_be_set(character: str) -> bool:
    """As it is, or with a backslash in front."""
    from matplotlib import rcParams
    from matplotlib.font_manager import get_font

    if character in _IN_EVERY_FONT:
        return True
    if rcParams["text.usetex"] and character == "$":  # In text, it would need a font that many lack.
        return False
    if rcParams["text.usetex"] or _has_font_of_tex():
        return character.isascii() and character not in _MISPLACED_IN_TEX
    return bool(get_font(_font_file()).get_char_index(ord(character)))


def _is_beyond_the_font(words: str) -> bool:
    return not all(_can_be_set(character) or _as_mathematics(character) for character in words)


def lettered(words: str) -> str:
    """What the font lacks is set as mathematics. If that cannot be done, ``settle`` changes the font."""
    from matplotlib import rcParams

    if _is_beyond_the_font(words):
        return words.replace("$", r"\$")
    escaped = "&%#" if rcParams["text.usetex"] else "$"

    def letter(character: str) -> str:
        if _can_be_set(character):
            return "\\" + character if character in escaped else character
        return "${" + str(_as_mathematics(character)) + "}$"

    return "".join(map(letter, words)).replace("}$${", "}{")


def settle(ax: "Axes") -> None:
    """Before anything is measured: a font for the words that need another, and minus signs for the ticks."""
    from matplotlib.ticker import ScalarFormatter

    legend, spines = (
        ax.get_legend(),
        [getattr(ax, f"{letter}axis") for letter in "xyz" if hasattr(ax, f"{letter}axis")],
    )
    texts = [ax.title, *ax.texts, *(spine.label for spine in spines), *(legend.get_texts() if legend else ())]
    for text in texts:
        if _is_beyond_the_font(text.get_text()):
            text.set(usetex=False, fontfamily=_LAST_RESORT)
    for formatter in (spine.get_major_formatter() for spine in spines):
        if isinstance(formatter, ScalarFormatter) and _has_font_of_tex():
            formatter.set_useMathText(True)


def ticks_for_the_font() -> AbstractContextManager[None]:
    """While axes are made. The fonts of TeX have a minus sign only in mathematics."""
    from matplotlib import rc_context

    return rc_context({"axes.formatter.use_mathtext": True} if _has_font_of_tex() else {})
