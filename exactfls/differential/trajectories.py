"""The fuzzy set of the functions that solve x' = A·x + f(t) under fuzzy conditions.

Every solution is x(t) = Φ(t)·c + p(t), so each condition is a linear equation in c with a fuzzy right side.
That is the paper's system. At one time, x(t) is linear in the fuzzy numbers, and ``solve`` does the rest.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import lru_cache, partial
from typing import Any

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError, in_our_words
from ..fuzzy import FuzzyLike, FuzzySet, limit_and_direction
from ..linalg import Matrix
from ..machinery.keeping import cached_property
from ..notation import point
from ..python_input import ScalarLike, UnknownLike, index_among
from ..scalars import Floats
from ..solution import Solution, Table
from ..solution.lazy.ranges import Ranges
from ..system import FuzzyDifferentialSystem, NamesLike, QuantitiesLike, RightSideLike, SystemOptions
from ..values import NOT_GIVEN, Value
from .choices import Choices
from .digits import brackets_of_bounds
from .flow import Flow
from .given import as_problem, read_time
from .inputs import inputs_of, system_in
from .membership import possibility_of
from .over_time import TimesAndLevels

_TIMES_KEPT = 16


class Trajectories(
    Value,
    kind="Trajectories",
    public="problem time variables matrix conditions height crisp at marginal possibility table subs",
):
    """What :func:`dsolve` gives. Each function is as possible as the values that it gives the conditions."""

    #: The problem that this solves.
    problem: FuzzyDifferentialSystem

    def __init__(self, problem: FuzzyDifferentialSystem) -> None:
        self.problem, self.inputs = problem, inputs_of(problem)
        self.flow = Flow(problem, problem.whole.matrix.rows, self.inputs.weights)
        self._at = lru_cache(maxsize=_TIMES_KEPT)(self._solution_at)

    @property
    def time(self) -> sp.Symbol:
        """The symbol of time."""
        return self.problem.time

    @property
    def variables(self) -> tuple[sp.Symbol, ...]:
        """The unknown functions, as symbols."""
        return self.problem.variables

    @property
    def matrix(self) -> sp.ImmutableMatrix:
        """The A of ``exp(A*t)[i, j]`` in formulas: for the unknowns of :meth:`at`, and then the forcing."""
        return self.flow.matrix

    @property
    def conditions(self) -> Boolean:
        """What every answer assumes of the parameters."""
        return sp.And(self.flow.conditions, self._at(self.time).conditions)

    @property
    def height(self) -> Expr:
        """The greatest possibility of any function. Below 1, the conditions conflict."""
        return S.One if self.flow.initial is not None else self._choices.solution.height

    @cached_property
    def _choices(self) -> Choices:
        return Choices(self.flow, self.inputs)

    @cached_property
    def crisp(self) -> sp.Tuple:
        """The formula of each function, for the peaks of the fuzzy numbers."""
        state = self._at(self.time).crisp
        return point(state[k] for k in self.flow.functions)

    def at(self, time: ScalarLike) -> Solution:
        """The solution set at ``time``, a number or a formula.

        For an equation of order n, the first n − 1 derivatives are among its unknowns.
        """
        return self._at(read_time(self.problem, time))

    def _solution_at(self, time: Expr) -> Solution:
        names, whole = self.flow.unknowns, self.problem.whole
        if self.flow.initial is not None:
            identity = Matrix([{k: 1} for k in range(len(names))], len(names))
            return Solution(system_in(self.inputs, identity, self.flow.state_at(time), names, whole.floats))
        senses = [limit_and_direction(whole.b[i])[1] for i in self.problem.condition_rows]
        return Solution(system_in(self.inputs, *self.flow.conditions_at(time), names, whole.floats, senses))

    def marginal(self, unknown: UnknownLike) -> FuzzySet:
        """The fuzzy value of the function or derivative ``unknown``, with sides in time and ``alpha``."""
        key = self.variables[index_among(self.variables, unknown)] if isinstance(unknown, int) else unknown
        solution = self._at(self.time)
        if solution.system.parameters and not solution.method.has_inverse:
            raise InputError(
                "the conditions do not fix just one trajectory, so there are no sides in time; use a number "
                'for the time, as in X.at(1).marginal("x"), or X.table(times)'
            )
        return solution.marginal(index_among(self.flow.unknowns, key))

    def possibility(self, functions: ScalarLike | Iterable[Any]) -> Expr:
        """That of ``functions``: a formula in time for each unknown, in order or by name.

        It is 0 if they do not solve the equations.
        """
        return possibility_of(self.problem, self.inputs, functions)

    def table(
        self,
        times: ScalarLike | Iterable[ScalarLike],
        levels: ScalarLike | Iterable[ScalarLike] = (0, "1/2", 1),
    ) -> Table:
        """The bounds of each function, at each of ``times`` and ``levels``. Digits need no formula."""
        grid = TimesAndLevels(self.problem, times, levels)
        brackets = brackets_of_bounds(self.flow, self.inputs, grid.times, grid.levels, self._bounds)
        return grid.table(
            lambda k, m: Ranges(partial(self._bounds, grid.times[k], grid.levels[m]), brackets=brackets(k, m))
        )

    def _bounds(self, time: Expr, level: Expr) -> list[sp.Tuple] | None:
        if self.flow.initial is None and not (time.free_symbols or level.free_symbols):
            return self._choices.bounds(time, level)
        box = self._at(time).ends_at(level)
        return None if box is None else [box[k] for k in self.flow.functions]

    def subs(self, values: QuantitiesLike | str | sp.Symbol, new: FuzzyLike = NOT_GIVEN) -> Trajectories:
        """Solved anew, with ``values`` for parameters and quantities; or with ``new`` for one symbol."""
        return Trajectories(self.problem.subs(values, new))

    def definition(self) -> tuple[object, ...]:
        return (self.problem,)


@in_our_words
def dsolve(
    problem: Any,
    x0: RightSideLike | None = None,
    *,
    ics: Mapping[Any, FuzzyLike] | None = None,
    variables: NamesLike | None = None,
    floats: Floats = "decimal",
    quantities: QuantitiesLike | None = None,
) -> Trajectories:
    """Solve linear differential equations with crisp, constant coefficients and fuzzy conditions.

    ``problem`` is text, LaTeX, what :func:`load` gives, or SymPy's equations with their conditions in
    ``ics``. Beside ``x0`` it is the matrix of x' = A·x with x(0) = ``x0``, whose functions ``variables`` may
    name. ``floats`` and ``quantities`` are as for :func:`solve`.

    >>> X = dsolve("x'' + x = 0; x(0) = (1, 2, 3); x'(0) = (-1, 0, 1)")
    >>> X.crisp, X.at(1).cut(0).volume, X.possibility("2cos(t) + sin(t)/4")
    ((2*cos(t),), 4, 3/4)
    """
    return Trajectories(as_problem(problem, x0, ics, SystemOptions(variables, floats, quantities)))
