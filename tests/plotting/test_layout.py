"""No label crosses another or the edge, and the figure is not laid out again for each panel."""

import random
import shutil
from itertools import combinations

import pytest

from exactfls import Triangular, algebraic, plot, solve

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")
pyplot = pytest.importorskip("matplotlib.pyplot")

NAME = "Professional, scientific & technical services, other than those of sector"


def words_in(figure):
    """Each text that is drawn, with its box."""
    figure.canvas.draw()
    found = []
    for ax in figure.axes:
        found += [ax.title, *ax.texts, *(ax.get_legend().get_texts() if ax.get_legend() else ())]
        for axis in (ax.xaxis, ax.yaxis):
            low, high = sorted(axis.get_view_interval())
            ticks = [tick.label1 for tick in axis.get_major_ticks() if low <= tick.get_loc() <= high]
            found += [axis.label, axis.offsetText, *ticks]
    return [(text.get_text(), text.get_window_extent()) for text in found if text.get_text()]


def clashes(figure):
    words = words_in(figure)
    outside = [text for text, box in words if figure.bbox.padded(0.5).count_contains(box.corners()) < 4]
    return outside + [(a, b) for (a, one), (b, other) in combinations(words, 2) if one.overlaps(other)]


def sectors(count, scale):
    rng = random.Random(count)
    A = [[rng.random() / 99 + (i == j) for j in range(count)] for i in range(count)]
    b = [Triangular(95, 100, 103) * scale * rng.choice([1, 7, 60]) for _ in range(count)]
    return solve(A, b, variables=[f"{NAME} {k}" if k % 2 else f"x{k}" for k in range(count)])


PICTURES = {
    "panels": lambda: plot(sectors(13, 10**4).marginals()),
    "tiny panels": lambda: plot(sectors(13, "1e-20").marginals()),
    "two panels": lambda: plot(sectors(2, 10**12).marginals()),
    "plane": lambda: plot(sectors(4, 10**9), axes=[1, 3]),
    "narrow": lambda: plot({NAME: Triangular("12345.6781", "12345.6782", "12345.6784") / 7}),
    "legend": lambda: plot({f"{NAME} {k}": Triangular(k, 5, 9) for k in range(3)}),
    "box": lambda: plot(sectors(2, "1e-5"), box=True)[0],
    "limits": lambda: plot(solve("x + y >= (1, 2, 3); x - y <= (1, 1, 2); x, y >= 0")),
    "open marginals": lambda: plot(solve("x >= (1, 2, 3); y <= (5, 6, 9)").marginals()),
    "legends": lambda: plot(algebraic("x - y = (-2, 0, 2); x + y = (0, 2, 4)")),
}
STYLES = [
    "default",
    pytest.param("dark_background", marks=pytest.mark.slow),
    pytest.param({"font.family": "cmr10"}, marks=pytest.mark.slow),
    pytest.param({"font.size": 14}, marks=pytest.mark.slow),
]


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.mark.parametrize("style", STYLES, ids=str)
@pytest.mark.parametrize("name", PICTURES)
def test_no_label_crosses_another_or_the_edge(name, style):
    with pyplot.style.context(style):
        assert clashes(PICTURES[name]().figure) == []


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("dvipng"), reason="it needs LaTeX")
def test_nor_does_one_that_latex_sets():
    with pyplot.style.context({"text.usetex": True}):
        assert clashes(PICTURES["panels"]().figure) == []


def test_the_check_sees_a_clash():
    figure, ax = pyplot.subplots()
    ax.set(xlabel=NAME * 3, xticks=[0.5, 0.51])
    assert {NAME * 3, ("0.50", "0.51")} == set(clashes(figure))


def test_a_long_name_is_shown_whole():
    second = plot(sectors(13, 1).marginals()).figure.axes[1]
    assert second.get_xlabel().split() == f"{NAME} 1".split()


def test_the_corners_of_a_narrow_number_look_different():
    texts = plot(Triangular(1, "1.00001", "1.00003") / 3**30).texts
    expected = {f"≈{x / 3**30:.6e}".replace("-", "−") for x in (1, 1.00001, 1.00003)}
    assert {text.get_text() for text in texts} - {""} == expected


def test_panels_are_not_drawn_while_they_are_made(monkeypatch):
    monkeypatch.delattr(matplotlib.axes.Axes.__mro__[1], "get_tightbbox")
    monkeypatch.setattr(matplotlib.figure.Figure, "draw", None)
    marginals = sectors(14, 1).marginals()
    assert len(plot(marginals).figure.axes) == 14
    _, axes = pyplot.subplots(3, layout="constrained")
    assert [plot(u, ax=ax) for u, ax in zip(marginals, axes)] == list(axes)
