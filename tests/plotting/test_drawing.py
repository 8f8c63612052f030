import itertools
import pickle
import shutil

import pytest
import sympy as sp
from hard_matrices import Hard
from helpers import GAUSSIAN, r
from models import COMPLEX_CIRCUIT, WAVES
from oracle import EXAMPLE_1, EXAMPLE_2, ROOT

from exactfls import InputError, Parametric, Triangular, algebraic, friedman, limits, plot, solve
from exactfls.cli import main
from exactfls.linalg import RationalSolver

matplotlib = pytest.importorskip("matplotlib")
matplotlib.use("agg")
pyplot = pytest.importorskip("matplotlib.pyplot")


@pytest.fixture(autouse=True)
def no_figure_or_setting_is_left():
    settings = dict(matplotlib.rcParams)
    yield
    pyplot.close("all")
    assert dict(matplotlib.rcParams) == settings


def corners(patch):
    return {(round(x, 9), round(y, 9)) for x, y in patch.get_xy()}


def test_figure_1():
    box, image = plot(solve(*EXAMPLE_2), levels=[0, 0.4, 0.7], box=True)
    assert corners(box.patches[1]) == set(itertools.product((-1.6, 0.2), (5.8, 7.6)))
    assert (round(174 / 55, 9), round(-122 / 55, 9)) in corners(image.patches[1])
    assert "(36/11, −26/11)" in [note.get_text() for note in image.texts]


def test_labels_do_not_overlap():
    ax = plot(solve(*EXAMPLE_2), points=[(3.1, -2), (3.11, -2), (3.1, -2.01), ("36/11", "-26/11")])
    ax.figure.canvas.draw()
    notes = [note for note in ax.texts if note.get_text()]
    assert len(notes) == 8
    assert "μ = 17/20" in [note.get_text() for note in notes]
    assert not any(
        a.get_window_extent().overlaps(b.get_window_extent()) for a, b in itertools.combinations(notes, 2)
    )


def test_membership_curves():
    values, levels = plot(Parametric(r**2, 2 - r)).lines[0].get_data()
    assert all(level == pytest.approx(min(value**0.5, 2 - value)) for value, level in zip(values, levels))
    lines = plot(solve(*EXAMPLE_1).marginals()).lines
    assert list(lines[0].get_xdata()) == pytest.approx([-16 / 3, -1, -1, 29 / 6])
    assert len(lines) == 3
    assert max(plot(Parametric(*GAUSSIAN)).lines[0].get_xdata()) > 3


def test_three_dimensions_and_projections():
    ax = plot(solve(*EXAMPLE_1), levels=0)
    ax.figure.canvas.draw()
    assert (ax.name, len(ax.collections[0].get_paths())) == ("3d", 6)
    shadow = plot(solve(*EXAMPLE_1, variables="x y z"), axes=("z", "x"), levels=0)
    assert (shadow.get_xlabel(), len(corners(shadow.patches[0]))) == ("z", 6)


def test_flat_non_square_and_unbounded_cuts():
    flat = plot(solve([[1, 1], [1, -1]], [(1, 2, 3), 0]), levels=0)
    assert flat.lines[0].get_xydata().tolist() == [[0.5, 0.5], [1.5, 1.5]]
    hexagon = plot(solve([[1, 0], [0, 1], [1, -1]], [(-2, 0, 2)] * 3))
    assert corners(hexagon.patches[0]) == {(2, 2), (2, 0), (0, 2), (-2, -2), (-2, 0), (0, -2)}
    strip = plot(solve([[1, 1]], [(1, 2, 3)]))
    assert strip.get_title() == "unbounded"
    assert {x + y for x, y in corners(strip.patches[0])} >= {1, 3}
    assert max(plot(solve([[1], [1]], [(0, 1, 2), (1, 2, 3)])).lines[0].get_ydata()) == 0.5


@pytest.mark.parametrize(
    ("what", "options"),
    [
        (5, {}),
        (Triangular(0, 1, sp.Symbol("a")), {}),
        (solve(*EXAMPLE_2), {"axes": (0, 0)}),
        (solve(*EXAMPLE_1), {"box": True}),
        (solve([[1, 0], [1, 0]], [1, 2]), {}),
    ],
)
def test_refusals_leave_no_figure(what, options):
    with pytest.raises(InputError):
        plot(what, **options)
    assert not pyplot.get_fignums()


def test_the_star_of_barth_and_nuding_is_drawn_by_its_parts():
    ax = plot(solve("[2,4]x + [-2,1]y = [-2,2]; [-1,2]x + [2,4]y = [-2,2]"), levels=0)
    assert len(ax.patches) == 4
    assert set().union(*map(corners, ax.patches)) >= {(4, 3), (-4, -3), (-3, 4), (3, -4), (1, 0)}
    assert plot(solve("(-1,1,3)x + y = (2,3,4); y = (0,1,2)")).get_title() == "unbounded"


def test_from_the_command_line(tmp_path):
    assert main(["solve", str(ROOT / "examples" / "table.csv"), "--plot", str(tmp_path / "out.png")]) == 0
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_the_tolerable_set_is_drawn_within_its_cut():
    star = solve("[2, 4]x + [-2, 1]y = [-2, 2]; [-1, 2]x + [2, 4]y = [-2, 2]")
    for ax in (plot(star.cut(0).tolerable()), plot(star, levels=[0], tolerable=True)):
        (octagon,) = [patch for patch in ax.patches if patch.get_hatch()]
        assert len(ax.patches) == 5
        assert {(0.5, 0), (3 / 7, 2 / 7)} <= set(map(tuple, octagon.get_xy()))
    empty = plot(solve("[1, 3]x = 1; y = [0, 1]").cut(0).tolerable())
    assert "tolerable at α = 0: empty" in empty.get_legend_handles_labels()[1]


def test_a_failed_search_is_drawn_as_enclosures_and_says_so():
    with limits(work=100_000):
        axes = plot(solve(WAVES).marginal(0))
    assert "not exact, but proved" in axes.get_title()


def legend_of(axes):
    return [label.get_text() for label in axes.get_legend().get_texts()]


def test_marginals_bring_their_names():
    S = solve("x0 = (0, 1, 2); x1 = (1, 2, 4)")
    assert legend_of(plot(S.marginals()[::-1])) == ["x₁", "x₀"]
    assert plot(S.marginal(0)).get_xlabel() == "x₀"
    assert plot(pickle.loads(pickle.dumps(S.marginal(0)))).get_xlabel() == "x₀"
    assert plot(S.marginal(0) + 1).get_xlabel() == "x"
    assert S.marginals() == S.system.b == (Triangular(0, 1, 2), Triangular(1, 2, 4))


def test_a_curve_that_would_be_hidden_gets_a_panel():
    marginals = solve("1000 i = v; v = (4, 5, 7)").marginals()
    first = plot(marginals)
    assert [axes.get_xlabel() for axes in first.figure.axes] == ["i", "v"]
    assert first is first.figure.axes[0]
    _, given = pyplot.subplots()
    assert plot(marginals, ax=given) is given
    assert legend_of(given) == ["i", "v"]


def test_sides_that_cross():
    """The second unknown has the lower end 33/10 and the upper end 77/30."""
    axes = plot(friedman("8x + 2y = (9, 22, 39); 2x + 8y = (27, 28, 29)"))
    (curve,) = (line for line in axes.lines if line.get_label() == "y")
    assert list(curve.get_xdata()) == pytest.approx([3.3, 3, 3, 77 / 30])


def test_a_family_is_drawn_by_its_vertices():
    figure = plot(algebraic("x - y = (-3, -1, 1); x + y = (1, 3, 5)")).figure
    supports = {(line.get_xdata()[0], line.get_xdata()[-1]) for line in figure.axes[0].lines}
    assert supports == {(-1, 3), (1, 1)}


def test_a_complex_unknown_in_its_plane():
    axes = plot(solve(COMPLEX_CIRCUIT), axes="z2", levels=0)
    assert (axes.get_xlabel(), axes.get_ylabel(), len(corners(axes.patches[0]))) == ("Re z₂", "Im z₂", 8)


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    "setting", [{"font.family": "cmr10"}, pytest.param({"text.usetex": True}, marks=pytest.mark.slow)]
)
def test_the_lettering_of_papers(setting, tmp_path):
    """matplotlib warns of each glyph that is missing."""
    if "text.usetex" in setting and not shutil.which("dvipng"):
        pytest.skip("LaTeX is not installed")
    S = solve([[1, 0], [0, 1]], [(-1, 0, 1), (-2, 1, 2)], variables=["R&D_50% {x}^$ ω", "Ж"])
    with matplotlib.rc_context(setting):
        axes = plot(S, levels=0)
        axes.figure.savefig(tmp_path / "picture.png")
    assert legend_of(axes)[0] == r"${\alpha}$ = 0"


def test_a_dark_style_has_light_marks_on_dark_backings():
    with pyplot.style.context("dark_background"):
        axes = plot(solve(*EXAMPLE_2))
    assert {note.get_bbox_patch().get_facecolor()[:3] for note in axes.texts if note.get_text()} == {
        (0, 0, 0)
    }
    assert axes.lines[-1].get_color() == (1, 1, 1, 1)


@pytest.mark.parametrize("axes", [[0], [1, 3]])
def test_a_dear_solution_gives_the_same_picture(axes, make_costly, monkeypatch):
    def seen(ax):
        """The corners of a projection get no labels, as they are not proved."""
        words = [text.get_text() for text in (ax.get_legend() or ax).texts]
        return words, [*ax.dataLim.extents]

    words, extents = seen(plot(Hard(0).solved(), axes=axes))
    make_costly()
    for name in ("solve", "left_solve", "weighted_ends", "scaled_row", "scaled_inverse"):
        monkeypatch.setattr(RationalSolver, name, None)
    found_words, found_extents = seen(plot(Hard(0).solved(), axes=axes))
    assert found_words == words and found_extents == pytest.approx(extents, rel=1e-9)
