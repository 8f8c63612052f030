"""Colours that colour-blind readers can tell apart, and numbers as labels."""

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
TOLERABLE_COLOUR = "#D55E00"
Options = dict[str, Any]  # Keywords for matplotlib.
GIVEN_COLOUR = "#D55E00"
MOST_LABELS = 12
_LONGEST_EXACT = 16
_LONGEST_COORDINATE = 12
_DIGITS = range(4, 11)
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


def curve_colours(ax: "Axes") -> list[Any]:
    first, *others, light_blue = _CURVE_COLOURS
    return [*((light_blue, *others, first) if _is_dark(paper(ax)) else _CURVE_COLOURS), ink(ax)]


def centre_mark(ax: "Axes") -> Options:
    return {"marker": "o", "color": ink(ax), "linestyle": "", "markersize": 6, "zorder": 6}


def given_mark(ax: "Axes") -> Options:
    own = {"marker": "X", "color": GIVEN_COLOUR, "markeredgecolor": paper(ax), "markersize": 9, "zorder": 7}
    return centre_mark(ax) | own


def level_colours(ax: "Axes", level: Expr) -> Colours:
    """Farther from the paper as the level grows, so that the order survives in grey."""
    from matplotlib import colormaps

    scale, height = colormaps["YlGnBu"], coordinate(level)
    if _is_dark(paper(ax)):
        return Colours(fill=scale(0.92 - 0.45 * height), edge=scale(0.35 - 0.3 * height))
    return Colours(fill=scale(0.12 + 0.6 * height), edge=scale(0.7 + 0.3 * height))


def level_label(level: Expr) -> str:
    return lettered(f"α = {number_label(level)}")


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
    if ax.get_legend_handles_labels()[0]:
        beside = 1.15 if ax.name == "3d" else 1.02
        ax.legend(loc="upper left", bbox_to_anchor=(beside, 1), frameon=False, fontsize=9, borderaxespad=0)
    settle(ax)
