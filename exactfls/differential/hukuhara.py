"""Hukuhara's derivative, as Friedman's embedding of the same equations.

The middles of the cuts solve the equations as they are. Their radii solve those with the size of each
coefficient, on the side where it is written. In the second kind, each derivative turns the radius round.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import lru_cache, partial
from typing import Any

import sympy as sp
from sympy import Expr, S

from ..concepts.friedman import all_are_numbers, need_of
from ..errors import InputError, UnboundedError, in_our_words
from ..fuzzy import FuzzyLike, formulas_by_range
from ..linalg import as_row
from ..machinery.keeping import cached_property
from ..notation import box_of, point
from ..python_input import ScalarLike, level_apart, substitution
from ..scalars import INFINITIES, Floats, absolute, alpha, brief, possible_signs, tidy, with_values
from ..sides import by_level
from ..solution import Table
from ..solution.lazy.ranges import Ranges
from ..system import (
    FuzzyDifferentialSystem,
    NamesLike,
    QuantitiesLike,
    RightSideLike,
    SystemOptions,
    as_number,
    plain_equation,
)
from ..values import HoldsFormulas
from .flow import Flow
from .given import as_problem, read_time
from .inputs import Inputs, inputs_of
from .over_time import TimesAndLevels, level_in


class Hukuhara(
    HoldsFormulas, kind="Hukuhara", public="problem kind time variables lower upper at bounds is_strong table"
):
    """The answer of :func:`hukuhara`. It holds only as long as its ends make fuzzy numbers."""

    #: The problem that this solves.
    problem: FuzzyDifferentialSystem
    #: 1 or 2.
    kind: int
    #: The symbol of time, or what was given to :meth:`at`.
    time: Expr

    def __init__(
        self, problem: FuzzyDifferentialSystem, kind: int, time: Expr, flows: tuple[Flow, Flow] | None = None
    ) -> None:
        """The ``flows`` of the middles and of the radii are the same at all times."""
        self.problem, self.kind, self.time = problem, kind, time
        inputs = inputs_of(problem)
        self.numbers = list(inputs.numbers.values())
        self.flows = flows or _flows(problem, inputs, kind)
        # A table asks for all levels of one time in turn.
        self._weights = lru_cache(maxsize=1)(self._weights_at)

    @property
    def variables(self) -> tuple[sp.Symbol, ...]:
        """The unknown functions, as symbols."""
        return self.problem.variables

    @cached_property
    def _sides(self) -> list[sp.Tuple]:
        weights = self._weights(self.time)
        ranges = list(formulas_by_range(self.numbers)) if self.numbers else [(S.Zero, S.One, [])]
        boxes = [(top, _ends(weights, cuts)) for _, top, cuts in ranges]
        places = range(len(self.variables))
        return [point(by_level([(top, box[j][end]) for top, box in boxes]) for j in places) for end in (0, 1)]

    @property
    def lower(self) -> sp.Tuple:
        """The lower ends, in time and ``alpha``."""
        return self._sides[0]

    @property
    def upper(self) -> sp.Tuple:
        """The upper ends, in time and ``alpha``."""
        return self._sides[1]

    def _weights_at(self, time: Expr) -> list[sp.ImmutableMatrix]:
        return [flow.state_at(time)[flow.functions, :] for flow in self.flows]

    def at(self, time: ScalarLike) -> Hukuhara:
        """The same answer at ``time``."""
        return Hukuhara(self.problem, self.kind, read_time(self.problem, time), self.flows)

    def bounds(self, level: ScalarLike) -> sp.Tuple:
        """The pair ``(lower, upper)`` of each function at ``level``, a number or a symbol."""
        return self._bounds(self.time, level_in(self.problem, level))

    def _bounds(self, time: Expr, level: Expr) -> sp.Tuple:
        if level.is_Symbol:
            return with_values(self.at(time).formulas(), {alpha: level})
        cuts = [number.cut_at(level) for number in self.numbers]
        if point(cuts).has(*INFINITIES):
            raise UnboundedError("a fuzzy number has an unbounded support; use a level above 0")
        return _ends(self._weights(time), cuts)

    @cached_property
    def is_strong(self) -> bool:
        """Whether the value of every function is a fuzzy number, at this time."""
        needs = list(map(need_of, self.lower, self.upper))
        return all_are_numbers(needs, self.flows[0].conditions)

    def table(
        self,
        times: ScalarLike | Iterable[ScalarLike],
        levels: ScalarLike | Iterable[ScalarLike] = (0, "1/2", 1),
    ) -> Table:
        """The two ends of each function, at each of ``times`` and ``levels``."""
        grid = TimesAndLevels(self.problem, times, levels)
        return grid.table(lambda k, m: Ranges(partial(self._bounds, grid.times[k], grid.levels[m])))

    def formulas(self) -> sp.Tuple:
        return box_of(zip(self.lower, self.upper))

    def given(self, values: Mapping[Any, Any]) -> Any:
        level, others = level_apart(values, alpha, self.problem.parameters)
        timed = {key: value for key, value in others.items() if str(key) in map(str, self.time.free_symbols)}
        known = set(map(str, self.problem.parameters))
        own = {key: value for key, value in others.items() if key not in timed or str(key) in known}
        (time,) = substitution(timed)(point([self.time]))
        answer = Hukuhara(self.problem.subs(own), self.kind, time)
        return answer if level is None else answer.bounds(level)

    def definition(self) -> tuple[object, ...]:
        return self.problem, self.kind, self.time

    def __eq__(self, other: object) -> bool:
        """Equal problems may be written differently, and then have other radii."""
        if not isinstance(other, Hukuhara):
            return NotImplemented
        ours, theirs = ((one.flows[1].matrix, one.flows[1].initial) for one in (self, other))
        return self.definition() == other.definition() and ours == theirs

    def __hash__(self) -> int:
        return hash(self.definition())


def _ends(weights: list[sp.ImmutableMatrix], cuts: Iterable[sp.Tuple]) -> sp.Tuple:
    """For the weights of the middles and of the radii."""
    box = [(S.One, S.One), *cuts]
    middles, radii = (
        W * sp.Matrix([(high + way * low) / 2 for low, high in box]) for W, way in zip(weights, (1, -1))
    )
    return box_of((tidy(middle - radius), tidy(middle + radius)) for middle, radius in zip(middles, radii))


def _flows(problem: FuzzyDifferentialSystem, inputs: Inputs, kind: int) -> tuple[Flow, Flow]:
    middles = Flow(problem, problem.whole.matrix.rows, inputs.weights)
    radii = _flow_of_radii(problem, inputs, kind, middles.start)
    if middles.initial is None or radii.initial is None:
        raise InputError(
            "hukuhara needs conditions that fix just one solution for each end; dsolve takes any"
        )
    return middles, radii


def _flow_of_radii(problem: FuzzyDifferentialSystem, inputs: Inputs, kind: int, start: Expr) -> Flow:
    whole, rows, right = problem.whole, [], []
    for i in range(whole.shape[0]):
        equation = whole.written[i] if whole.written else plain_equation(whole.coefficients(i), whole.b[i])
        if not equation.left.constant.is_crisp or (whole.has_moved_terms and not whole.written):
            raise InputError(
                f"row {i + 1}: hukuhara needs each fuzzy number once, on the right side; move it there"
            )
        row: dict[int, Expr] = defaultdict(lambda: S.Zero)
        for side, (coefficient, j) in equation.signed_terms():
            turn = (-1) ** problem.terms[j].order if kind == 2 else 1
            row[j] += side * turn * absolute(as_number(coefficient).crisp)
        rows.append(as_row(sorted(row.items())))
        right.append([0, *(_size(weight, problem.time, start) for weight in inputs.weights.row(i)[1:])])
    return Flow(problem, rows, sp.ImmutableMatrix(right))


def _size(weight: Expr, time: sp.Symbol, start: Expr) -> Expr:
    """From the start on."""
    if time not in weight.free_symbols:
        return absolute(weight)
    signs = possible_signs(weight.xreplace({time: start + sp.Dummy(nonnegative=True)}))
    if signs >= {-1, 1}:
        raise InputError(
            f"a fuzzy number has the factor {brief(weight)}, which may change its sign; dsolve takes it, "
            "and hukuhara does not"
        )
    return -weight if -1 in signs else weight


@in_our_words
def hukuhara(
    problem: Any,
    x0: RightSideLike | None = None,
    *,
    kind: int = 1,
    ics: Mapping[Any, FuzzyLike] | None = None,
    variables: NamesLike | None = None,
    floats: Floats = "decimal",
    quantities: QuantitiesLike | None = None,
) -> Hukuhara:
    """What most papers print: the two ends are differentiated, and the right side is interval arithmetic.

    With ``kind=1``, (lower', upper') is the cut of the derivative. With ``kind=2`` (Bede and Gal), it is
    (upper', lower'), for each derivative in turn. This is not the solution set, and it depends on the side
    on which a term is written. ``problem``, ``x0``, ``ics``, ``variables``, ``floats`` and ``quantities`` are
    as for :func:`dsolve`.

    >>> hukuhara("x' = -x; x(0) = (1, 2, 3)", kind=2).bounds(0)
    ((exp(-t), 3*exp(-t)),)
    """
    if type(kind) is not int or kind not in (1, 2):
        raise InputError(f"kind: give 1 or 2, not {brief(kind)}")
    found = as_problem(problem, x0, ics, SystemOptions(variables, floats, quantities))
    return Hukuhara(found, kind, found.time)
