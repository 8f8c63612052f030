"""``plot``: choosing the picture that suits what is given."""

from __future__ import annotations

import io
from collections.abc import Collection, Iterable, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING, Literal, NamedTuple, TypeAlias, overload

import sympy as sp
from sympy import Expr

from ..concepts import Embedding
from ..concepts.algebraic import AlgebraicSolutions
from ..differential.hukuhara import Hukuhara
from ..differential.trajectories import Trajectories
from ..errors import InputError, LimitError, UndecidableError, in_our_words
from ..fuzzy import FuzzyComplex, FuzzySet
from ..geometry import Part
from ..machinery.paths import replace_file
from ..programs.optimum import Optimum
from ..python_input import PointLike, ScalarLike, UnknownLike, index_among, listed, read_level, read_scalar
from ..scalars import brief
from ..sides import in_order
from ..solution import Cut, CutShape, Rounded, Solution, TolerableSet
from ..solving import solve
from ..system import PREFIXES
from . import style
from .curved import can_draw_curved_cuts, draw_curved_plane
from .curves import draw_curves
from .layout import add_panels, finish
from .lettering import ticks_for_the_font
from .outlines import Curve, curves_of, panels_of
from .over_time import draw_bands, draw_phase_plane
from .path import draw_path, optimal_points
from .plane import draw_plane
from .scene import Request, default_levels
from .space import draw_space

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Numbers: TypeAlias = FuzzySet | FuzzyComplex | Iterable[FuzzySet | FuzzyComplex] | Mapping[str, FuzzySet]
Drawable: TypeAlias = (
    Solution | Cut | Part | Embedding | AlgebraicSolutions | Optimum | Trajectories | Hukuhara | Numbers
)
Levels: TypeAlias = ScalarLike | Iterable[ScalarLike] | None
Unknowns: TypeAlias = UnknownLike | Iterable[UnknownLike] | None
_SIZE = (7.5, 4.5)
_SIZE_OF_TWO = (12, 4.2)


class _Wishes(NamedTuple):
    """The arguments of ``plot``, as they were given."""

    levels: object = None
    axes: object = None
    points: object = ()
    box: bool = False
    tolerable: bool = False
    labels: bool | Sequence[str] = True
    times: object = None


@overload
def plot(
    what: Drawable,
    *,
    levels: Levels = None,
    axes: Unknowns = None,
    points: PointLike | Iterable[PointLike] = (),
    ax: Axes | None = None,
    box: Literal[False] = False,
    tolerable: bool = False,
    labels: bool | Sequence[str] = True,
    times: Iterable[ScalarLike] | None = None,
) -> Axes: ...


@overload
def plot(
    what: Solution,
    *,
    levels: Levels = None,
    axes: Unknowns = None,
    points: Iterable[PointLike] = (),
    ax: Iterable[Axes] | None = None,
    box: Literal[True],
    labels: bool | Sequence[str] = True,
) -> tuple[Axes, Axes]: ...


@in_our_words
def plot(
    what: Drawable,
    *,
    levels: Levels = None,
    axes: Unknowns = None,
    points: PointLike | Iterable[PointLike] = (),
    ax: Axes | Iterable[Axes] | None = None,
    box: bool = False,
    tolerable: bool = False,
    labels: bool | Sequence[str] = True,
    times: Iterable[ScalarLike] | None = None,
) -> Axes | tuple[Axes, Axes]:
    """Draw with matplotlib, and return the ``Axes``.

    ``what`` is a fuzzy number, a list of them such as ``S.marginals()``, a mapping from names to them, or
    a solution. A solution is drawn as nested cuts at ``levels``, in as many dimensions as it has unknowns,
    up to three, or two if A is fuzzy. Cuts that are curved by quantities are drawn through a grid of exact
    solutions; with more than six such quantities, the marginals are drawn in their place.

    Where one axis would hide a curve, each unknown gets a panel, and the first is returned; but all goes into
    an ``ax`` that is given. The answer of :func:`friedman` or :func:`dehghan` is drawn as two sides for each
    unknown, with ▶ at the lower one. That of :func:`algebraic` is drawn as its isolated solutions and the
    vertices of its families. The picture follows the font, the colours and ``text.usetex`` of matplotlib.

    The answer of :func:`optimize` is drawn as its value, and for two unknowns with the path of the optimal
    point. That of :func:`dsolve` or :func:`hukuhara` is drawn as bands, from the first of ``times`` to the
    last. With two ``axes``, the cuts of :func:`dsolve` are drawn in the phase plane at those times.

    ``axes`` picks two unknowns for a projection, or one for its marginal; one complex unknown is drawn
    in the complex plane. ``points`` are marked with their possibilities. With ``box=True``, the box of a
    2 × 2 system's right-hand side stands beside its image, as in the paper's Figure 1; ``ax`` is then a pair,
    and so is the result.

    With ``tolerable=True``, the tolerable set of the widest cut is hatched within it. ``what`` may be one
    cut, or its tolerable set, which is then drawn within that cut.

    ``labels=False`` leaves out the coordinates of the vertices, and ``labels="ABCD"`` names them as the paper
    does. A second answer on the same ``ax`` gets its own colours, and its own names in the legend.
    """
    names = (
        labels
        if isinstance(labels, bool)
        else list(labels if isinstance(labels, str) else listed(labels, "labels"))
    )
    if not isinstance(names, bool) and not all(isinstance(name, str) for name in names):
        raise InputError(f'labels: give True, False, or names such as "ABCD", not {brief(labels)}')
    wishes = _Wishes(levels, axes, points, box, tolerable, names, times)
    if ax is not None:
        return _draw_in_the_font(_Canvas(given=listed(ax, "ax")), what, wishes)
    pyplot = _matplotlib("matplotlib.pyplot")
    figure = pyplot.figure(figsize=_SIZE_OF_TWO if box else _SIZE, layout="constrained")
    try:
        return _draw_in_the_font(_Canvas(figure), what, wishes)
    except BaseException:
        pyplot.close(figure)
        raise


def save_picture(
    what: Drawable,
    levels: Sequence[ScalarLike],
    points: Sequence[Sequence[Expr]],
    path: str,
    times: object = None,
) -> None:
    figure = _matplotlib("matplotlib.figure").Figure(figsize=_SIZE, layout="constrained")
    if Path(path).suffix[1:].lower() not in figure.canvas.get_supported_filetypes():
        raise InputError(
            f"the kind of picture cannot be told from {path}; end the name in .png, .pdf or .svg"
        )
    chosen = [*default_levels(what)[:1], *levels] if levels and isinstance(what, Solution) else None
    _draw_in_the_font(
        _Canvas(figure), what, _Wishes(levels if times and levels else chosen, points=points, times=times)
    )
    picture = io.BytesIO()
    figure.savefig(picture, format=Path(path).suffix[1:].lower(), dpi=150)
    replace_file(path, picture.getvalue())


def _matplotlib(module: str) -> ModuleType:
    try:
        return import_module(module)
    except ImportError:
        raise ModuleNotFoundError(
            "pictures need matplotlib; install exactfls[plot], or run: pip install matplotlib"
        ) from None


class _Canvas(NamedTuple):
    """A new figure, or the user's own axes."""

    figure: Figure | None = None
    given: Sequence[Axes] = ()

    def one(self, is_3d: bool = False) -> Axes:
        if self.figure is not None:
            return self.figure.add_subplot(projection="3d" if is_3d else None)
        if len(self.given) != 1 or (self.given[0].name == "3d") != is_3d:
            raise InputError(
                "ax: three unknowns need Axes with projection='3d', and fewer need plain ones; or give axes="
            )
        return self.given[0]

    def several(self, count: int) -> Sequence[Axes]:
        return [self.one()] if self.figure is None or count == 1 else add_panels(self.figure, count)

    def finish(self, axes: Sequence[Axes], labels: Sequence[Sequence[style.Label]]) -> None:
        finish(axes, labels, is_ours=self.figure is not None)
        for ax in axes:
            style.count_answer(ax)

    def pair(self) -> Sequence[Axes]:
        return self.given if self.figure is None else list(self.figure.subplots(1, 2))


def _require_numbers(symbols: Collection[sp.Symbol]) -> None:
    if symbols:
        raise InputError(
            f"symbols cannot be drawn; give values to {', '.join(sorted(map(str, symbols)))} with subs"
        )


def _draw_in_the_font(canvas: _Canvas, what: Drawable, wishes: _Wishes) -> Axes | tuple[Axes, Axes]:
    with ticks_for_the_font():
        return _draw(canvas, what, wishes)


def _draw(canvas: _Canvas, what: Drawable, wishes: _Wishes) -> Axes | tuple[Axes, Axes]:
    """By the kind of value. A cut is drawn as its solution at that one level."""
    if isinstance(what, (Trajectories, Hukuhara)):
        return _draw_over_time(canvas, what, wishes)
    if wishes.times is not None:
        raise InputError("times= goes with the answer of dsolve or hukuhara; leave it out")
    if isinstance(what, Optimum):
        return _draw_optimum(canvas, what, wishes)
    if isinstance(what, TolerableSet):
        what, wishes = what.cut, wishes._replace(tolerable=True)
    if isinstance(what, Cut):
        if wishes.levels is not None:
            raise InputError("a cut has its own level; leave out levels, or draw the solution")
        return _draw(canvas, Solution(what.system), wishes._replace(levels=[what.level]))
    given = [] if wishes.levels is None else listed(wishes.levels, "levels")
    levels = [read_level(level, frozenset()) for level in given]
    _require_numbers(sp.Tuple(*levels).free_symbols)
    if not isinstance(what, Solution):
        return _draw_numbers(canvas, what, levels, wishes)
    request = _request(what, in_order(levels), wishes)
    return _draw_beside_box(canvas, request) if wishes.box else _draw_solution(canvas, request)


def _draw_optimum(canvas: _Canvas, optimum: Optimum, wishes: _Wishes) -> Axes:
    """The value; and beside it, for two unknowns, the path of the point."""
    value = {"optimal value": optimum.value}
    if len(optimum.variables) != 2 or len(canvas.given) == 1:
        return _draw_numbers(canvas, value, [], wishes)
    if canvas.figure is not None:
        canvas.figure.set_size_inches(*_SIZE_OF_TWO)
    left, right = canvas.pair()
    _draw_numbers(_Canvas(given=[left]), value, [], _Wishes(labels=wishes.labels))
    draw_path(right, optimal_points(optimum))
    _draw(_Canvas(given=[right]), optimum.feasible, wishes)
    return left


def _draw_over_time(canvas: _Canvas, answer: Trajectories | Hukuhara, wishes: _Wishes) -> Axes:
    """Two axes ask for the phase plane, and any others for bands."""
    if wishes.times is None or wishes.box or wishes.tolerable or listed(wishes.points, "points"):
        raise InputError("give times, as in times=(0, 2), and leave out points, box and tolerable")
    times = [read_scalar(time, "times") for time in listed(wishes.times, "times")]
    given = listed((0, "1/2", 1) if wishes.levels is None else wishes.levels, "levels")
    levels = [read_level(level, frozenset()) for level in given]
    _require_numbers(answer.problem.parameters.union(sp.Tuple(*times, *levels).free_symbols))
    named = list(answer.variables) if wishes.axes is None else listed(wishes.axes, "axes")
    if wishes.axes is not None and len(named) == 2 and isinstance(answer, Trajectories):
        places, axes = ([index_among(answer.flow.unknowns, key) for key in named], [canvas.one()])
        draw_phase_plane(axes[0], answer, places, times, in_order(levels))
    else:
        names = [answer.variables[index_among(answer.variables, key)].name for key in named]
        axes = list(canvas.given if len(canvas.given) == len(names) else canvas.several(len(names)))
        draw_bands(axes, answer, names, times, in_order(levels))
    canvas.finish(axes, [[] for _ in axes])
    return axes[0]


def _draw_numbers(canvas: _Canvas, what: object, levels: list[Expr], wishes: _Wishes) -> Axes:
    if isinstance(what, (Embedding, AlgebraicSolutions)):
        _require_numbers(what.system.parameters)
    curves = curves_of(what)
    marks = [read_scalar(x, f"points[{k}]") for k, x in enumerate(listed(wishes.points, "points"))]
    numbers = [curve.shape for curve in curves if isinstance(curve.shape, FuzzySet)]
    if wishes.axes is not None or wishes.box or wishes.tolerable or (marks and len(numbers) != 1):
        raise InputError(
            "axes, box and tolerable go with a solution, and points with one number; leave them out"
        )
    _require_numbers(sp.Tuple(*marks).free_symbols.union(*(number.parameters for number in numbers)))
    return _draw_panels(canvas, curves, levels, marks, bool(wishes.labels))


def _draw_panels(
    canvas: _Canvas, curves: Sequence[Curve], levels: Sequence[Expr], marks: Sequence[Expr], with_labels: bool
) -> Axes:
    panels = [curves] if canvas.figure is None or marks else panels_of(curves)
    axes = canvas.several(len(panels))
    canvas.finish(
        axes, [draw_curves(ax, panel, levels, marks, with_labels) for ax, panel in zip(axes, panels)]
    )
    return axes[0]


def _request(solution: Solution, levels: list[Expr], wishes: _Wishes) -> Request:
    """By default, as many of the first unknowns as the kind of picture can show."""
    system, count = solution.system, len(solution.variables)
    _require_numbers(system.parameters)
    shape = solution.method.cut_shape
    most = 3 if shape is CutShape.CONVEX and count <= 3 else 2
    named = range(min(count, most)) if wishes.axes is None else listed(wishes.axes, "axes")
    complex_names = (
        [z.name for z in system.folding.names(system.variables)] if system.folding.imaginary else []
    )
    if [str(name) in complex_names for name in named] == [True]:
        named = [prefix + str(name) for name in named for prefix in PREFIXES]
    axes = list(map(system.index_of, named))
    if len(set(axes)) != len(axes) or not 1 <= len(axes) <= most:
        raise InputError(
            "axes: name one or two different unknowns, or all three of three with a crisp matrix"
        )
    marks = [
        system.read_point(x, f"points[{k}]")
        for k, x in enumerate(system.points.rows(wishes.points, "points"))
    ]
    _require_numbers(sp.Tuple(*sp.flatten(marks)).free_symbols)
    if wishes.tolerable and shape is CutShape.CURVED:
        solution.cut(1).tolerable()  # It raises, and says why there is none.
    if wishes.tolerable and len(axes) != 2:
        raise InputError("the tolerable set is drawn in the plane; name two unknowns with axes=")
    return Request(solution, levels, axes, marks, wishes.tolerable, wishes.labels)


def _draw_solution(canvas: _Canvas, request: Request) -> Axes:
    """The cuts, or the marginals where the cuts are too many pieces or too much work."""
    solution, levels, axes, *_ = request
    shape = solution.method.cut_shape
    is_curved = shape is CutShape.CURVED
    if len(axes) == 1 or shape is CutShape.UNKNOWN or (is_curved and not can_draw_curved_cuts(solution)):
        return _draw_marginals(canvas, request)
    ax = canvas.one(is_3d=len(axes) == 3)
    if len(axes) == 2:
        draw = draw_curved_plane if is_curved else draw_plane
        try:
            labels = draw(ax, request._replace(levels=levels or default_levels(solution)))
        except (LimitError, UndecidableError):
            if shape is CutShape.CONVEX:
                raise
            ax.set_title("the marginals, as the cuts were not found", fontsize="medium")
            return _draw_marginals(_Canvas(given=[ax]), request)
        style.add_legend(ax)
        canvas.finish([ax], [labels])
    else:
        draw_space(ax, request._replace(levels=levels or default_levels(solution)[::2]))
        style.add_legend(ax)
        style.count_answer(ax)
    return ax


def _draw_marginals(canvas: _Canvas, request: Request) -> Axes:
    solution, levels, axes, points, _, labels = request
    curves = curves_of(list(map(Rounded(solution, style.number_look).marginal, axes)))
    return _draw_panels(canvas, curves, levels, [x[axes[0]] for x in points], bool(labels))


def _draw_beside_box(canvas: _Canvas, request: Request) -> tuple[Axes, Axes]:
    """The paper's Figure 1."""
    system, pair = request.solution.system, canvas.pair()
    is_plain = system.shape == (2, 2) and not (
        system.fuzzy_rows or system.quantities or system.has_inequalities
    )
    if not is_plain or len(request.axes) != 2 or len(pair) != 2:
        raise InputError(
            "box=True needs a crisp 2 x 2 system of equations without quantities, and a pair of Axes for ax"
        )
    left, right = pair
    levels = request.levels or default_levels(request.solution)
    box = solve([[1, 0], [0, 1]], system.b, variables=["b₁", "b₂"])
    images, names = list(map(system.matrix.times, request.points)), request.labels
    in_box = draw_plane(left, Request(box, levels, [0, 1], images, labels=names))
    primed = names if isinstance(names, bool) else [f"{name}′" for name in names]
    in_image = draw_plane(right, request._replace(levels=levels, labels=primed))
    left.set_title("the right-hand side")
    right.set_title("the solution")
    style.add_legend(right)
    canvas.finish(pair, [in_box, in_image])
    return left, right
