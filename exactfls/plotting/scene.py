"""What a picture of a solution shows, in exact numbers: its cuts, made bounded where they are not."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S

from ..errors import FLSError, InputError, UnboundedError
from ..fuzzy import Coefficient, FuzzyNumber, Trapezoidal, closed, limit_and_direction, opened
from ..linalg import Matrix
from ..scalars import INFINITIES, as_expr, compare, nearly
from ..solution import Cut, CutShape, Rounded, Solution
from ..solving import solve
from .style import MOST_LABELS, number_look

#: The range of each axis along which a cut is clipped.
Window = dict[int, tuple[Expr, Expr]]
_HIGH_SHARES = [1 - sp.Rational(1, n) for n in (5, 10, 25, 50, 100, 250, 1000)]


class Request(NamedTuple):
    """What is to be drawn."""

    solution: Solution
    levels: Sequence[Expr]
    axes: Sequence[int]
    points: Sequence[Sequence[Expr]]
    with_tolerable_set: bool = False
    #: Whether the vertices show their coordinates; or their names.
    labels: bool | Sequence[str] = True

    def names_for(self, count: int) -> Sequence[str] | None:
        if isinstance(self.labels, bool):
            return None
        if len(self.labels) < count:
            raise InputError(f"labels: there are {count} vertices; give a name for each")
        return self.labels


class Layer(NamedTuple):
    level: Expr
    cut: Cut


class Centre(NamedTuple):
    name: str
    x: sp.Tuple


class Scene(NamedTuple):
    #: From the widest cut inward.
    layers: list[Layer]
    window: Window
    is_exact: bool
    centre: Centre | None

    def to_label(self, corners: Sequence[sp.Tuple]) -> Sequence[sp.Tuple]:
        """None of them if they were clipped or rounded, or are too many."""
        return [] if self.window or not self.is_exact or len(corners) > MOST_LABELS else corners


def default_levels(solution: Solution) -> list[Expr]:
    height = S.One
    with suppress(FLSError):  # Cuts at single levels may work all the same.
        height = solution.height
    unbounded = any(side.support.has(*INFINITIES) for side in map(closed, solution.system.numbers))
    shares = [sp.Rational(1, 20) if unbounded else S.Zero, *(sp.Rational(k, 4) for k in range(1, 5))]
    if solution.method.cut_shape is CutShape.PARTS and not _is_bounded(solution, height * shares[-2]):
        # Such cuts would fill the picture, so all levels go where the cuts have a shape.
        lowest = next((share for share in _HIGH_SHARES if _is_bounded(solution, height * share)), S.Zero)
        shares = [lowest + (1 - lowest) * share for share in shares]
    return list(dict.fromkeys(height * share for share in shares))


def _is_bounded(solution: Solution, level: Expr) -> bool:
    """True where that is not found."""
    with suppress(FLSError):
        return not solution.cut(level).bounds().has(*INFINITIES)
    return True


def scene_of(request: Request) -> Scene:
    """A parallelepiped is drawn as it is. Any other cut is made rational first, and clipped if unbounded."""
    solution = request.solution
    if solution.method.has_inverse:
        layers = [Layer(level, solution.cut(level)) for level in request.levels]
        return Scene(layers, window={}, is_exact=True, centre=centre_of(solution))
    layers = [Layer(level, _rational_cut(solution, level, window={})) for level in request.levels]
    layers = [layer for layer in layers if not layer.cut.is_empty]
    if not layers:
        raise InputError("these cuts are empty, so there is nothing to draw; see S.height and S.conflicts")
    widest = layers[0]
    window = (
        _window_of_parts([layer.cut for layer in layers], request)
        if solution.method.cut_shape is CutShape.PARTS
        else _window(widest.cut, request)
    )
    if window:
        layers = [Layer(level, _rational_cut(solution, level, window)) for level, _ in layers]
    is_exact = all(
        end.is_Rational for number in solution.system.numbers for end in closed(number).cut_at(widest.level)
    )
    return Scene(layers, window, is_exact, centre=None if window else centre_of(solution))


def centre_of(solution: Solution) -> Centre | None:
    with suppress(FLSError):
        return Centre("crisp solution", Rounded(solution, number_look).crisp())
    with suppress(FLSError):
        return Centre("greatest possibility", solution.best_point)
    return None


def _rational_cut(solution: Solution, level: Expr, window: Window) -> Cut:
    """Irrational ends are rounded far below the width of a line. The window adds one equation to an axis."""

    def interval(ends: Sequence[Expr]) -> FuzzyNumber:
        if set(ends) & set(INFINITIES):
            raise UnboundedError("an entry has an unbounded support; draw levels above 0")
        low, high = sorted(as_expr(nearly(end)) for end in ends)
        return Trapezoidal(low, low, high, high)

    def rounded_entry(entry: Coefficient) -> FuzzyNumber:
        return interval(entry.cut_at(level) if isinstance(entry, FuzzyNumber) else [as_expr(entry)] * 2)

    def right_side(number: FuzzyNumber) -> FuzzyNumber:
        return opened(rounded_entry(closed(number)), limit_and_direction(number)[1])

    cut = solution.cut(level).by_facets
    system = cut.system
    right = map(right_side, system.b) if system.has_inequalities else map(interval, cut.box)
    rows: list[dict[int, Coefficient]] = [
        {j: rounded_entry(entry) for j, entry in system.coefficients(i).items()}
        for i in range(system.shape[0])
    ]
    matrix = Matrix(rows + [{axis: 1} for axis in window], len(solution.variables))
    return solve(matrix, [*right, *map(interval, window.values())]).cut(0)


def _window(widest: Cut, request: Request) -> Window:
    if widest.system.has_inequalities:
        return _window_of_rays(widest, request)
    free = [
        axis for axis in request.axes if any(direction[axis] != 0 for direction in widest.free_directions)
    ]
    return _window_round(free, [*widest.section_vertices(), *request.points]) if free else {}


def _window_of_parts(cuts: Sequence[Cut], request: Request) -> Window:
    """Round the finite bounds of the widest cut's parts, and of the cuts inside it."""
    widest, *inner = cuts
    bounds = widest.bounds()
    free = [axis for axis in request.axes if bounds[axis].has(*INFINITIES)]
    if free and widest.system.has_inequalities:
        return _window_of_rays(widest, request)
    corners = [corner for part in (*widest.parts(), *inner) for corner in zip(*part.bounds())] if free else []
    return _window_round(free, [*corners, *request.points, [S.Zero] * len(bounds)])


def _window_of_rays(widest: Cut, request: Request) -> Window:
    """Round the points at which an axis or a row has a bound, as these are the corners that matter."""
    system, ends = widest.system, {axis: widest.extreme_points(axis) for axis in request.axes}
    free = [axis for axis, points in ends.items() if None in points]
    if not free:
        return {}
    rows = [{system.variables[j]: a for j, a in row.items()} for row in system.matrix.rows[:MOST_LABELS]]
    corners = [
        x for points in (*ends.values(), *map(widest.extreme_points, rows)) for x in points if x is not None
    ]
    origin = [] if corners else [[S.Zero] * system.shape[1]]
    return _window_round(free, [*corners, *origin, *request.points], reach=1)


def _window_round(axes: Sequence[int], points: Sequence[Sequence[Expr]], reach: int = 2) -> Window:
    places = [[as_expr(nearly(x[axis])) for x in points if x[axis] not in INFINITIES] for axis in axes]
    margin = reach * max((max(values) - min(values) for values in places), default=0) or S.One
    return {axis: (min(values) - margin, max(values) + margin) for axis, values in zip(axes, places)}


def faces_of(cut: Cut, vertices: Sequence[sp.Tuple]) -> list[list[int]]:
    """For each bounding plane, the vertices that lie in it."""
    cut = cut.by_facets
    images = [cut.system.matrix.times(vertex) for vertex in vertices]
    faces = {
        tuple(k for k, image in enumerate(images) if compare(image[i], end) == 0)
        for i, interval in enumerate(cut.box)
        if cut.system.matrix.rows[i]
        for end in interval
    }
    return [list(face) for face in sorted(faces) if not any(set(face) < set(other) for other in faces)]
