"""Colours that colour-blind readers can tell apart, and numbers as labels."""

import re
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, NamedTuple

from sympy import Expr

from ..errors import InputError
from ..notation import ABOUT, EXACT, Readable, shared_digits, text
from ..scalars import approximate, brief, rounded
from .lettering import lettered, settle

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's palette.
_CURVE_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9")
DASHES = ("-", "--", "-.", ":")
_ACCENT = "#D55E00"
#: For the cuts of the first answer on some axes, of the second, and so on.
_SCALES = ("YlGnBu", "OrRd", "Greens", "Purples")
_HATCHES = ("\\\\", "..", "xx")
_ANSWER = "exactfls answer"
_NARROW = 3.6  # In inches. Beside such axes there is no room for a legend.
Options = dict[str, Any]  # Keywords for matplotlib.
MOST_LABELS = 12
_LONGEST_EXACT = 16
_LONGEST_COORDINATE = 12
_DIGITS = range(4, 11)
_INDEXED = re.compile(r"(?<!\w)(?P<stem>[^\W\d_])_?(?P<index>[0-9]+)(?!\w)")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")

Colour = tuple[float, float, float, float]


class Label(NamedTuple):
    place: list[float]
    words: str


class Colours(NamedTuple):
    fill: Colour
    edge: Colour


def paper(ax: "Axes") -> Colour:
    """The colour behind the picture. Clear axes show the figure, and a clear figure counts as white."""
    colours = (ax.get_facecolor(), ax.figure.get_facecolor(), (1.0, 1.0, 1.0, 1.0))
    return next(colour for colour in map(_as_rgba, colours) if colour[3] > 0)


def ink(ax: "Axes") -> Colour:
    """The user's colour of text, unless it would not show."""
    from matplotlib import rcParams

    own = _as_rgba(rcParams["text.color"])
    if _is_dark(own) != _is_dark(paper(ax)):
        return own
    return _as_rgba("white" if _is_dark(own) else "black")


def _as_rgba(colour: Any) -> Colour:
    from matplotlib.colors import to_rgba

    return to_rgba(colour)


def _is_dark(colour: Colour) -> bool:
    red, green, blue, _ = colour
    return 0.3 * red + 0.59 * green + 0.11 * blue < 0.5


def _is_in_grey() -> bool:
    """As under matplotlib's style ``grayscale``."""
    from matplotlib import rcParams

    colours = rcParams["axes.prop_cycle"].by_key().get("color", [])
    return bool(colours) and all(len(set(_as_rgba(colour)[:3])) == 1 for colour in colours)


def accent(ax: "Axes") -> Any:
    return ink(ax) if _is_in_grey() else _ACCENT


def curve_colours(ax: "Axes") -> list[Any]:
    if _is_in_grey():
        return [ink(ax), "0.45", "0.6"]
    first, *others, light_blue = _CURVE_COLOURS
    return [*((light_blue, *others, first) if _is_dark(paper(ax)) else _CURVE_COLOURS), ink(ax)]


def count_answer(ax: "Axes") -> None:
    """By an unseen artist, which goes when the axes are cleared."""
    from matplotlib.artist import Artist

    ax.add_artist(Artist()).set(gid=_ANSWER, visible=False, in_layout=False)


def earlier_answers(ax: "Axes") -> int:
    return sum(artist.get_gid() == _ANSWER for artist in ax.get_children())


def told_apart(ax: "Axes", name: str, title: str = "") -> str:
    """A name for the legend that no earlier answer on these axes has."""
    earlier = earlier_answers(ax)
    if not earlier:
        return name
    titled = f"{name} ({title})"
    is_free = title and titled not in (" ".join(one.split()) for one in ax.get_legend_handles_labels()[1])
    return titled if is_free else f"{name} ({earlier + 1})"


def cut_look(ax: "Axes") -> Options:
    """A later answer lets the earlier ones show through."""
    earlier = earlier_answers(ax)
    if not earlier:
        return {}
    hatch = {"hatch": _HATCHES[(earlier - 1) % len(_HATCHES)]} if _is_in_grey() else {}
    return {"alpha": 0.55, "linestyle": DASHES[earlier % len(DASHES)], **hatch}


def centre_mark(ax: "Axes") -> Options:
    marker = "osD^"[earlier_answers(ax) % 4]
    return {"marker": marker, "color": ink(ax), "linestyle": "", "markersize": 6, "zorder": 6}


def given_mark(ax: "Axes") -> Options:
    own = {"marker": "X", "color": accent(ax), "markeredgecolor": paper(ax), "markersize": 9, "zorder": 7}
    return centre_mark(ax) | own


def level_colours(ax: "Axes", level: Expr) -> Colours:
    """Farther from the paper as the level grows, so that the order survives in grey."""
    from matplotlib import colormaps

    scale = colormaps["Greys" if _is_in_grey() else _SCALES[earlier_answers(ax) % len(_SCALES)]]
    height = coordinate(level)
    if _is_dark(paper(ax)):
        return Colours(fill=scale(0.92 - 0.45 * height), edge=scale(0.35 - 0.3 * height))
    return Colours(fill=scale(0.12 + 0.6 * height), edge=scale(0.7 + 0.3 * height))


def level_label(ax: "Axes", level: Expr) -> str:
    return lettered(told_apart(ax, f"α = {number_label(level)}"))


def name_label(name: str) -> str:
    """x1 is set as x₁."""
    return _INDEXED.sub(lambda found: found["stem"] + found["index"].translate(_SUBSCRIPTS), name)


def coordinate(value: Expr) -> float:
    try:
        return float(approximate(value, 1100))
    except OverflowError:
        raise InputError(f"{brief(value)} is too large to draw; rescale the unknowns") from None


def floats(values: Iterable[Expr]) -> list[float]:
    return list(map(coordinate, values))


def number_label(value: Expr, digits: int = _DIGITS[0]) -> str:
    exact = text(value, EXACT).replace("sqrt", "√").replace("*", "·")
    is_short = len(exact) <= _LONGEST_EXACT and "··" not in exact
    return exact.replace("-", "−") if is_short else _about(value, digits)


def _about(value: Expr, digits: int) -> str:
    return str(Readable(digits).of_representative(value)).replace("-", "−")


def digits_for(values: Iterable[Expr]) -> int:
    """Enough to tell them apart."""
    rising = sorted(set(values), key=coordinate)
    return min(max(_DIGITS[0], shared_digits(rising) + 2), _DIGITS[-1])


def number_look(value: Expr) -> str:
    """More digits than a picture can show, and the same labels."""
    return rounded(value, 12) + "".join(number_label(value, digits) for digits in _DIGITS)


def point_label(values: Iterable[Expr], digits: int = _DIGITS[0]) -> str:
    exact = list(values)
    words = f"({', '.join(number_label(value, digits) for value in exact)})"
    if len(words) > _LONGEST_COORDINATE * len(exact):
        words = f"({', '.join(_about(value, digits) for value in exact)})"
    return ABOUT + words.replace(ABOUT, "") if ABOUT in words else words


def add_legend(ax: "Axes") -> None:
    """Beside the axes, or above them if they are as narrow as a column."""
    if names := ax.get_legend_handles_labels()[1]:
        look: Options = {"frameon": False, "fontsize": 9, "borderaxespad": 0}
        if (
            ax.name != "3d"
            and ax.get_position(original=True).width * ax.figure.bbox.width < _NARROW * ax.figure.dpi
        ):
            longest = max(len(line) for name in names for line in name.split("\n"))
            look |= {
                "fontsize": 8,
                "ncols": 3 if longest < 16 else 2,
                "columnspacing": 1,
                "handlelength": 1.6,
            }
            ax.legend(
                loc="lower center",
                bbox_to_anchor=(0.5, 1.03 + 0.12 * len(ax.get_title().splitlines())),
                **look,
            )
        else:
            ax.legend(loc="upper left", bbox_to_anchor=(1.15 if ax.name == "3d" else 1.02, 1), **look)
    settle(ax)
