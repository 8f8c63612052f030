"""Fitting the words round the axes, once all is drawn. The figure is laid out for all its panels at once."""

import math
import textwrap
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING

from .labels import make_room, place_labels, write_labels
from .lettering import lettered, settle
from .style import Label, name_label

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.text import Text

# In inches.
_WIDTH_OF_A_PANEL, _HEIGHT_OF_A_PANEL = 4.25, 1.5
_GAP = 0.1
_MOST_LINES = 4
_SHORTEST_LINE, _LONGEST_LEGEND = 10, 32  # In characters.
_SHARE_FILLED = 0.88  # The axes may shrink once they have their names.
_POWERS_WRITTEN_OUT = (-5, 8)


def add_panels(figure: "Figure", count: int) -> list["Axes"]:
    """One column for a few, and up to four for many."""
    columns = 1 if count < 4 else min(max(2, math.isqrt(count // 3)), 4)
    rows = -(-count // columns)
    width, height = figure.get_size_inches()
    figure.set_size_inches(max(width, _WIDTH_OF_A_PANEL * columns), max(height, 2.1 * rows))
    grid = figure.add_gridspec(rows, columns)
    return [figure.add_subplot(grid[divmod(k, columns)]) for k in range(count)]


def finish(axes: Sequence["Axes"], labels: Sequence[Sequence[Label]], *, is_ours: bool) -> None:
    """``labels`` has a list for each axes, whose names are still plain. ``is_ours`` is about the figure."""
    figure = axes[0].figure.figure  # The whole figure, if the axes lie in a part of one.
    names = [(ax.get_xlabel(), ax.get_ylabel()) for ax in axes]
    notes = list(map(write_labels, axes, labels))
    # matplotlib's layout takes longer than all else, and a plain grid needs none.
    is_grid = is_ours and len(axes) > 2 and not any(ax.get_legend() for ax in axes)
    engine = figure.get_layout_engine() if is_ours or len(figure.axes) <= 2 else None

    def lay_out() -> None:
        if is_grid:
            _space_evenly(figure, axes)
        elif engine:
            engine.execute(figure)
        elif not figure.get_layout_engine():
            for ax in axes:
                _make_room_for_the_legend(ax)

    for ax in axes:
        ax.set(xlabel="", ylabel="" if len(ax.get_ylabel()) > _LONGEST_LEGEND else lettered(ax.get_ylabel()))
        _prepare_ticks(ax)
        settle(ax)
    lay_out()
    for ax, own, (across, up) in zip(axes, notes, names):
        make_room(ax, own)
        scale = _thin_out_ticks(ax)
        _write_within(ax, ax.xaxis.label, across, ax.bbox.width - 2 * scale)
        _write_within(ax, ax.yaxis.label, up, ax.bbox.height)
    lay_out()
    for ax, own in zip(axes, notes):
        place_labels(ax, own)


def _make_room_for_the_legend(ax: "Axes") -> None:
    """Where matplotlib does no layout, the axes give up the room that the legend and their names need."""
    from matplotlib.transforms import Bbox

    legend, cell = ax.get_legend(), ax.get_subplotspec()
    if legend is None or cell is None:
        return
    gap, page, own = _GAP * ax.figure.dpi / 2, ax.figure.bbox, ax.bbox
    allowed = cell.get_position(ax.figure).transformed(ax.figure.transSubfigure)  # type: ignore[arg-type]
    needed = Bbox.union([own, legend.get_window_extent()])
    words = ax.get_tightbbox(bbox_extra_artists=[]) or own
    right, top = (
        page.x1 - gap if cell.is_last_col() else allowed.x1,
        page.y1 - gap if cell.is_first_row() else allowed.y1,
    )
    fitted = Bbox.from_extents(
        own.x0 + max(0, page.x0 + gap - words.x0),
        own.y0 + max(0, page.y0 + gap - words.y0),
        own.x1 - min(max(0, needed.x1 - right), own.width / 2),
        own.y1 - min(max(0, needed.y1 - top), own.height / 2),
    )
    ax.set_position(fitted.transformed(ax.figure.transSubfigure.inverted()))


def in_lines(words: str, length: int = _LONGEST_LEGEND) -> str:
    return lettered(
        "\n".join(textwrap.wrap(name_label(words), length, max_lines=_MOST_LINES, placeholder="..."))
    )


def _prepare_ticks(ax: "Axes") -> None:
    """A common factor such as 1e6 is easily overlooked."""
    from matplotlib.ticker import ScalarFormatter

    for formatter in (ax.xaxis.get_major_formatter(), ax.yaxis.get_major_formatter()):
        if isinstance(formatter, ScalarFormatter):
            formatter.set_powerlimits(_POWERS_WRITTEN_OUT)


def _thin_out_ticks(ax: "Axes") -> float:
    """Until their labels stand apart. It returns the width of the common factor, which stands below them."""
    from matplotlib.text import Text
    from matplotlib.ticker import MaxNLocator

    locator, formatter = ax.xaxis.get_major_locator(), ax.xaxis.get_major_formatter()
    if not isinstance(locator, MaxNLocator):  # The user's own.
        return 0
    sample = Text(fontproperties=ax.xaxis.majorTicks[0].label1.get_fontproperties())
    sample.set_figure(ax.figure)

    def width_of(words: str) -> float:
        sample.set_text(words)
        return sample.get_window_extent().width if words else 0

    for fewest in (2, 2, 1, 1):
        values = list(locator())
        room = width_of(max(formatter.format_ticks(values), key=len, default="")) + 1.5 * _GAP * ax.figure.dpi
        places = [x for x, _ in ax.transData.transform([(value, 0) for value in values])]
        if all(abs(right - left) >= room for left, right in pairwise(places)):
            break
        locator.set_params(nbins=max(1, int(ax.bbox.width / room)), min_n_ticks=fewest)
    return width_of(formatter.get_offset()) + _GAP * ax.figure.dpi if formatter.get_offset() else 0


def _write_within(ax: "Axes", label: "Text", words: str, room: float) -> None:
    """A long name is broken into lines."""
    length = max(len(words), _SHORTEST_LINE)
    while words:
        label.set_text(in_lines(words, length))
        settle(ax)
        extent = label.get_window_extent()
        taken = extent.height if label.get_rotation() else extent.width
        if taken <= _SHARE_FILLED * room or length == _SHORTEST_LINE:
            return
        length = max(_SHORTEST_LINE, min(length - 2, int(length * _SHARE_FILLED * room / taken)))


def _space_evenly(figure: "Figure", axes: Sequence["Axes"]) -> None:
    """Every panel gets the margins that the neediest one needs."""
    from matplotlib import rcParams

    def inches(texts: Sequence["Text"]) -> float:
        lines = [text.get_text().count("\n") + 1 if text.get_text() else 0 for text in texts]
        return max(1.25 * count * float(text.get_fontsize()) for count, text in zip(lines, texts)) / 72

    tick = float(axes[0].xaxis.majorTicks[0].label1.get_fontsize()) / 72
    pad = (rcParams["xtick.major.size"] + rcParams["xtick.major.pad"] + rcParams["axes.labelpad"]) / 72 + _GAP
    left, right = pad + 2.4 * tick + inches([ax.yaxis.label for ax in axes]), 2.5 * tick
    below = pad + 1.2 * tick + max(inches([ax.xaxis.label for ax in axes]), 1.2 * tick)
    above = _GAP + inches([ax.title for ax in axes])
    rows, columns = axes[0].get_gridspec().get_geometry()  # type: ignore[union-attr]
    width, height = figure.get_figwidth(), rows * (above + _HEIGHT_OF_A_PANEL + below)
    figure.set_layout_engine("none")
    figure.set_figheight(height)
    for k, ax in enumerate(axes):
        row, column = divmod(k, columns)
        corner = column / columns + left / width, 1 - (row + 1) / rows + below / height
        ax.set_position((*corner, 1 / columns - (left + right) / width, _HEIGHT_OF_A_PANEL / height))
        ax.set_in_layout(True)  # Else a tight bounding box would leave it out.
