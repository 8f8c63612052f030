"""Pictures at the width of a journal's column, in grey, and with two answers."""

import pytest

from exactfls import InputError, friedman, plot, solve

pyplot = pytest.importorskip("matplotlib.pyplot")
S = solve("3x1 + 5x2 = (-2, -1, 1); x1 - 2x2 = (5, 7, 8)")


@pytest.fixture(autouse=True)
def _closed():
    pyplot.switch_backend("agg")
    yield
    pyplot.close("all")


def names(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_vertices_have_the_papers_letters_or_none():
    places = {text.get_text(): text.xy for text in plot(S, labels="ABCD").texts if text.get_text()}
    assert [round(11 * places[letter][0]) for letter in "ABCD"] == [36, 27, 42, 21]
    assert not plot(S, labels=False).texts
    with pytest.raises(InputError, match="4 vertices"):
        plot(S, labels="AB")


def test_an_index_is_a_subscript():
    assert plot(S).get_xlabel() == "x₁"


@pytest.mark.parametrize("size", [(3.5, 3), (6.4, 4.8)])
@pytest.mark.parametrize("what", [S, S.marginals()])
def test_the_legend_is_whole_on_the_users_axes(size, what):
    figure, ax = pyplot.subplots(figsize=size)
    plot(what, ax=ax)
    figure.canvas.draw()
    assert figure.bbox.count_contains(ax.get_legend().get_window_extent().corners()) == 4


@pytest.mark.parametrize("what", [S, S.marginals()])
def test_grey_stays_grey(what):
    with pyplot.style.context("grayscale"):
        figure = plot(what, points=[(3, -2)] if what is S else ()).figure
        figure.canvas.draw()
    pixels = pytest.importorskip("numpy").asarray(figure.canvas.buffer_rgba())
    assert (pixels[..., 0] == pixels[..., 2]).all()


def test_two_answers_are_told_apart():
    ax = plot(S.marginals())
    plot(friedman(S.system), ax=ax)
    assert len(set(names(ax))) == len({line.get_color() for line in ax.get_legend().get_lines()}) == 4
    ax = plot(S, levels=0)
    plot(solve("x1 = (2, 3, 4); x2 = (-3, -2, -1)"), levels=0, ax=ax)
    assert len(set(names(ax))) == 4 and len({patch.get_facecolor()[:3] for patch in ax.patches}) == 2


def test_levels_go_where_the_cuts_are_bounded():
    ax = plot(solve("(-9, 1, 11)x + y = (1, 2, 3); y = (0, 1, 2)"))
    assert "lower cuts are unbounded" in ax.get_title()
