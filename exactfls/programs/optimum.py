"""The answer to a fuzzy linear program.

Each choice of c, A and b from their α-cuts is a crisp program. The α-cut of the optimal value runs from the
least of their optima to the greatest. Its favourable end is the optimum over the α-cut of the solution set.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, TypeAlias

import sympy as sp
from sympy import Expr, S

from ..errors import InputError, UnboundedError, in_our_words
from ..fuzzy import FuzzyLike, FuzzyNumber, FuzzySet, read_fuzzy
from ..machinery.keeping import cached_property
from ..notation import point
from ..python_input import ScalarLike, listed, read_level, read_scalar
from ..reading.dialects import read_draft, with_given
from ..reading.programs.arrays import FROM_ZERO_UP, draft_of_arrays
from ..scalars import Floats, alpha, brief
from ..solution import Solution, Table
from ..solution.shared.greatest import Outcome, Wanted
from ..solution.table import Layout
from ..solving import refuse_file_names
from ..system import FuzzyLinearProgram, MatrixLike, NamesLike, QuantitiesLike, RightSideLike, SystemOptions
from ..values import Value
from .decision import Decision, level_of_the_goal
from .value import OptimalEnds, optimal_value

#: A name, or a function from a fuzzy number to a crisp one.
Ranking: TypeAlias = str | Callable[[FuzzyNumber], ScalarLike]
_RANKINGS = {"expected": FuzzyNumber.expected_value, "centroid": FuzzyNumber.centroid}


class Optimum(
    Value,
    kind="Optimum",
    public="program variables feasible value point prices decision ranked table conflicts direction",
):
    """What :func:`optimize` and :func:`linprog` give. Nothing is solved before it is asked for."""

    #: The program that this solves.
    program: FuzzyLinearProgram

    def __init__(self, program: FuzzyLinearProgram) -> None:
        self.program, self.ends = program, OptimalEnds(program)

    @property
    def variables(self) -> tuple[sp.Symbol, ...]:
        """The unknowns."""
        return self.program.variables

    @cached_property
    def feasible(self) -> Solution:
        """The solution set of the constraints."""
        return Solution(self.program.system)

    @cached_property
    def value(self) -> FuzzySet:
        """The optimal value, with sides in ``alpha``.

        It is a :class:`FuzzyNumber` if all its cuts are bounded.

        Data that allow no point count as −∞ for a maximum, and as ∞ for a minimum. Where no data allow one,
        the cut is empty.
        """
        return optimal_value(self.ends)

    def point(self, level: ScalarLike = 1) -> sp.Tuple:
        """An optimal point at the favourable end of the cut at ``level``, a number or a symbol."""
        return self._at(level, "point")

    def prices(self, level: ScalarLike = 1) -> sp.Tuple:
        """For each row, the rate at which the favourable end at ``level`` changes with its right side.

        Where the rate differs to the left and to the right, it is one from between the two.
        """
        return point(self.ends.way * price for price in self._at(level, "prices"))

    def _at(self, given: ScalarLike, wanted: Wanted) -> sp.Tuple:
        level, greatest = read_level(given, frozenset(), self.program.whole.floats), self.ends.greatest
        if level.is_Symbol and greatest.numbers and (path := greatest.path(wanted)) is not None:
            return path.xreplace({alpha: level})
        if level.is_Symbol and greatest.numbers:
            self._optimal(S.One)
            raise InputError("there is no optimum on any range of levels; use a number for the level")
        found = self._optimal(S.One if level.is_Symbol else level)
        return point(
            found.point if wanted == "point" else greatest.price_list(found.scenario, found.multipliers)
        )

    def _optimal(self, level: Expr) -> Outcome:
        found = self.ends.greatest.at(level)
        if found.value is S.NegativeInfinity:
            raise InputError(f"{self.ends.failure_at(level)}; loosen or remove one of them")
        if found.value is S.Infinity:
            raise UnboundedError(f"{self.ends.failure_at(level)}; add a constraint")
        return found

    @property
    def conflicts(self) -> tuple[int, ...]:
        """The indices of some rows that no point meets with possibility 1, if there are such rows."""
        found = self.ends.greatest.at(S.One)
        return found.rows if found.value is S.NegativeInfinity else ()

    def direction(self, level: ScalarLike = 1) -> sp.Tuple | None:
        """One in which the objective gets better without end, at a number ``level``.

        ``None`` if there is none.
        """
        found = self.ends.greatest.at(self._number(level))
        return found.direction if found.value is S.Infinity else None

    def _number(self, given: ScalarLike) -> Expr:
        level = read_level(given, frozenset(), self.program.whole.floats)
        if level.is_Symbol:
            raise InputError("level: this needs a number; for formulas, use value, point or prices")
        return level

    def decision(self, goal: FuzzyLike) -> Decision:
        """Bellman and Zadeh's decision: the highest level at which ``goal`` can be met, with its optimal
        point.

        ``goal`` is a soft limit on the objective (Zimmermann), or a number. ``"werners"`` rises from the
        optimum at level 1 to that at level 0, and ``"tanaka"`` from 0 to the optimum at level 0.

        >>> optimize("max x + y subject to x <= (4, 4, 8); y = 0").decision((5, 7, 7))
        Decision(level 1/2, point (6, 0), value 6)
        """
        level = level_of_the_goal(self.ends, goal)
        return Decision(level, self.point(level), self.ends.favourable(level))

    def ranked(self, ranking: Ranking = "expected") -> Optimum:
        """Solved anew, with a number for each fuzzy cost.

        ``ranking`` is ``"expected"``, ``"centroid"``, or a function from a fuzzy number to a crisp one.
        """
        rank = ranking if callable(ranking) else _RANKINGS.get(str(ranking))
        if rank is None:
            raise InputError(f'ranking: give "expected", "centroid" or a function, not {brief(ranking)}')

        def crisp(cost: Expr | FuzzyNumber) -> Expr:
            if not isinstance(cost, FuzzyNumber):
                return cost
            return cost.crisp if cost.is_crisp else read_scalar(rank(cost), "the rank of a cost")

        costs, constant = (
            map(crisp, self.program.costs),
            read_fuzzy(crisp(self.program.constant), "the constant"),
        )
        return Optimum(self.program.with_objective(dict(enumerate(costs)), constant))

    def table(self, levels: ScalarLike | Iterable[ScalarLike] = (0, "1/2", 1)) -> Table:
        """A row for each of ``levels``, with the two ends of the value and the optimal point. It is wide."""
        given = listed(levels, "levels")
        exact, names = list(map(self._number, given)), [x.name for x in self.variables]
        caption = next(name for name in ("value", "objective", "optimal value") if name not in names)
        rows = [(caption, level, *(self.value.cut_at(level) or [S.NaN] * 2)) for level in exact]
        places = [self.ends.point_at(level) or [S.NaN] * len(names) for level in exact]
        rows += [(name, level, x[j], x[j]) for j, name in enumerate(names) for level, x in zip(exact, places)]
        return Table(rows, *Layout.for_levels(given)._replace(is_wide=True, intervals=1))

    def definition(self) -> tuple[object, ...]:
        return (self.program,)


@in_our_words
def optimize(
    program: FuzzyLinearProgram | Optimum | str, *, quantities: QuantitiesLike | None = None
) -> Optimum:
    """Solve a linear program, whose costs, coefficients and limits may all be fuzzy.

    ``program`` is text, LaTeX, or what :func:`load` gives. An unknown has no sign unless the program says so.
    ``quantities`` gives values to symbols; a fuzzy one may stand in only one entry.

    >>> P = optimize("max 3x + 2y subject to x + y <= (4, 4, 6); x <= 3; x, y >= 0")
    >>> P.value, P.point(alpha)
    (OptimalValue(11, 15 - 4*alpha), (3, 3 - 2*alpha))
    """
    refuse_file_names(program)
    found: object = program.program if isinstance(program, Optimum) else program
    if isinstance(found, str):
        found = read_draft(found, with_given(quantities)).problem(SystemOptions(quantities=quantities))
    elif isinstance(found, FuzzyLinearProgram) and quantities:
        found = found.subs(quantities)
    if not isinstance(found, FuzzyLinearProgram):
        raise InputError("there is no objective; add a line such as max 3x + y, or use solve or linprog")
    return Optimum(found)


@in_our_words
def linprog(
    c: RightSideLike,
    A_ub: MatrixLike | None = None,
    b_ub: RightSideLike | None = None,
    A_eq: MatrixLike | None = None,
    b_eq: RightSideLike | None = None,
    bounds: Any = FROM_ZERO_UP,
    *,
    variables: NamesLike | None = None,
    floats: Floats = "decimal",
) -> Optimum:
    """The least ``c``·x with ``A_ub``·x ≤ ``b_ub`` and ``A_eq``·x = ``b_eq``, as in SciPy.

    Any entry may be fuzzy.

    ``bounds`` is one pair (low, high) for all unknowns, or one for each, with ``None`` for no end. By default
    x ≥ 0. ``variables`` and ``floats`` are as for :func:`solve`.

    >>> linprog([-1, -2], [[1, 1]], [(3, 4, 6)]).value.cut(0)
    (-12, -6)
    """
    draft = draft_of_arrays(c, (A_ub, b_ub), (A_eq, b_eq), bounds, floats)
    return optimize(draft.problem(SystemOptions(variables, floats)))
