"""What the headings of a table or a frame say: which columns hold the right-hand side, senses or labels."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from typing import NamedTuple

from ..errors import InputError, warn
from ..fuzzy import (
    FuzzyNumber,
    Trapezoidal,
    Triangular,
    direction_of,
    is_sense,
    is_sign,
    read_fuzzy,
    trapezoid_from_spreads,
)
from ..notation import is_symbol_like
from ..python_input import Labels, is_frame, items, row_labels

_ROLES = {
    "lower": "lower low lo min minimum lb left",
    "peak": "peak mode modal mid middle center centre mean most_likely",
    "upper": "upper high hi max maximum ub right",
    "core_lower": "core_lower core_low core_left lower_core core_min",
    "core_upper": "core_upper core_high core_right upper_core core_max",
    "left_spread": "left_spread spread_left lower_spread left_width",
    "right_spread": "right_spread spread_right upper_spread right_width",
    "spread": "spread",
}
_ROLE_OF = {word: role for role, words in _ROLES.items() for word in words.split()}
# Each form lists its roles in the order that its maker takes them. Longer forms are tried first.
_FORMS: dict[str, Callable[..., FuzzyNumber]] = {
    "lower core_lower core_upper upper": Trapezoidal,
    "core_lower core_upper left_spread right_spread": trapezoid_from_spreads,
    "lower peak upper": Triangular,
    "peak left_spread right_spread": Triangular.from_spreads,
    "peak spread": lambda peak, spread, **options: Triangular.from_spreads(peak, spread, spread, **options),
    "lower upper": lambda low, high, **options: read_fuzzy((low, high), "the interval", **options),
}
_LETTERS: dict[str, Callable[..., FuzzyNumber]] = {
    "l m r": Triangular,
    "l m u": Triangular,
    "a b c d": Trapezoidal,
}

SURE_LABELS = re.compile(r"#|unnamed: 0|(?:equations?|eqn?|labels?)\.?", re.IGNORECASE)
LIKELY_LABELS = re.compile(
    r"(?:\w+[ _])?(?:sector|code|id)s?|(?:eq\w*|name|row|sector|constraint|id|index|no|nr|number|code)s?\b.*"
    r"|gleichung|zeile|sektor|secteur|ligne|[ée]cuaci[oó]n|équation|fila|denklem|naics|nace|isic|industry|"
    r"branch|idx",
    re.IGNORECASE,
)

TOTALS = re.compile(
    r"(?:(?:grand|column|col\.?|sub-?) ?)?(?:totals?|sums?|summe|gesamt|insgesamt|toplam|Σ|∑):?",
    re.IGNORECASE,
)
REMARKS = re.compile(
    r"(?:remark|note|comment|description|source|unit|bemerkung|kommentar|notiz)\w*", re.IGNORECASE
)
SENSES = re.compile(
    r"(?:(?:constraint|row|con)[ _]?)?(?:senses?|c?types?|kind|rel(?:ation)?|signs?|op(?:erator)?|"
    r"dir(?:ection)?|(?:in)?equality|ineq|comparison|typ|art|sens|signe|tipo)\.?",
    re.IGNORECASE,
)


class RightSide(NamedTuple):
    """``make`` takes the cells of ``columns`` in turn. It is None for one column of whole fuzzy numbers."""

    columns: list[int]
    make: Callable[..., FuzzyNumber] | None
    #: Whether the headings are words that no unknown is likely to have.
    is_worded: bool = False


_UNIT_BEHIND = re.compile(r"\s*[(\[].*[)\]]$")  # As in "lower (kg)".
_WORD_GAPS = re.compile(r"[-\s.]+")
_EMPTY_WORDS = re.compile(r"^(?:b|rhs)_|_(?:bound|value|end|limit)$")


def _word(heading: str) -> str:
    """A heading without its unit, its case and the words that say nothing: "Lower bound (kg)" gives lower."""
    bare = _UNIT_BEHIND.sub("", heading.strip().lower())
    return _EMPTY_WORDS.sub("", _WORD_GAPS.sub("_", bare))


def role_of(heading: str) -> str | None:
    return _ROLE_OF.get(_word(heading))


def right_side(headings: Sequence[str]) -> RightSide | None:
    """The columns that hold the right-hand side: by words, by letters such as l, m, r, or one column b.

    Unknowns may be named so too. So a whole form beats a doubtful one, and then the last columns win.
    """
    words = list(map(_word, headings))

    def strength(found: RightSide) -> tuple[bool, bool, bool]:
        is_last = max(found.columns) == len(words) - 1
        is_whole = len(found.columns) == 3 or (found.is_worded and len(found.columns) != 2)
        return is_whole and is_last, is_whole, is_last

    return max([*_by_words(words), *_by_letters(words), *_in_one_column(words)], key=strength, default=None)


def _by_words(words: Sequence[str]) -> list[RightSide]:
    column_of = {_ROLE_OF[word]: j for j, word in enumerate(words) if word in _ROLE_OF}
    for form, make in _FORMS.items():
        if all(role in column_of for role in form.split()):
            return [RightSide([column_of[role] for role in form.split()], make, is_worded=True)]
    return []


def _by_letters(words: Sequence[str]) -> Iterator[RightSide]:
    """The letters of a form must stand side by side, in any order."""
    for start in reversed(range(len(words))):
        for form, make in _LETTERS.items():
            letters = form.split()
            window = words[start : start + len(letters)]
            if sorted(window) == letters:
                yield RightSide([start + window.index(letter) for letter in letters], make)


def _in_one_column(words: Sequence[str]) -> list[RightSide]:
    columns = [j for j in reversed(range(len(words))) if words[j] in ("b", "rhs")]
    start = max(columns[0] - 1, 0) if columns else 0
    if words[start : start + 3] == ["a", "b", "c"]:  # Three corners, or three unknowns.
        return []
    return [RightSide([j], make=None, is_worded=words[j] == "rhs") for j in columns]


def warn_of_spreads(headings: Sequence[str], found: RightSide, numbers: Sequence[FuzzyNumber]) -> None:
    """A peak that is followed by left and right is how papers write spreads."""
    if found.make is not Triangular:
        return
    lower, peak, upper = found.columns
    could_be_spreads = peak < lower < upper and _word(headings[lower]) in ("l", "left")
    if could_be_spreads and all(number.support[0].is_nonnegative for number in numbers):
        warn(
            f"{headings[lower]} and {headings[upper]} are read as the ends; "
            "for spreads, use the headings left_spread and right_spread"
        )


def is_label_heading(heading: str) -> bool:
    return bool(SURE_LABELS.fullmatch(heading) or LIKELY_LABELS.fullmatch(heading))


def holds_senses(heading: str, cells: Collection[str]) -> bool:
    """One sign is enough. L and E could be parameters, so letters and words need a heading that fits."""
    different = set(cells) - {""}
    if any(map(is_sign, different)):
        return True
    has_a_limit = any(is_sense(cell) and direction_of(cell) for cell in different)
    if SENSES.fullmatch(heading):
        return has_a_limit or (bool(different) and all(map(is_sense, different)))
    are_words = any(len(cell) > 1 for cell in different)
    could_be_labels = is_label_heading(heading) and len(different) == len(cells)
    is_free = not heading or is_label_heading(heading) or (are_words and not is_symbol_like(heading))
    are_all_senses = all(is_sense(cell) or cell == "N" for cell in different)
    return has_a_limit and are_all_senses and is_free and (are_words or not could_be_labels)


def corner_columns(labels: Labels, place: str) -> list[int]:
    """The positions of the corners from the lowest to the highest. Empty if the labels do not name them."""
    headings = list(map(str, labels or ()))
    found = right_side(headings)
    if found and found.make and len(found.columns) == len(headings):
        if not any("spread" in (role_of(heading) or "") for heading in headings):
            return found.columns
    elif not any(map(role_of, headings)):
        return []
    raise InputError(
        f"{place}: {', '.join(headings)} are not the corners; give lower, peak, upper or lower, upper"
    )


def corners_in_order(entry: object, place: str) -> object:
    """A series may name its corners in any order."""
    order = corner_columns(row_labels(entry), place) if row_labels(entry) and not is_frame(entry) else []
    return [items(entry, place)[j] for j in order] if order else entry
