"""The solution set, whichever method finds it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import Protocol

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError
from ..fuzzy import FuzzyLike, FuzzyNumber, FuzzySet, from_sides, read_coefficient
from ..linalg import Number, Solver, solver_for
from ..machinery.keeping import cached_property
from ..machinery.kinds import MAKERS
from ..machinery.progress import progress
from ..notation import point
from ..python_input import (
    ArrayLike,
    PointLike,
    ScalarLike,
    UnknownLike,
    listed,
    read_level,
    refuse_level_as_parameter,
    vector_items,
)
from ..scalars import ENDS, as_expr, brief
from ..sides import SideSpans
from ..system import FuzzyLinearSystem, QuantitiesLike
from ..values import NOT_GIVEN, NumbersByUnknown, Value
from ..values.documents import Section
from .asking.targets import FormulaLike, as_target, formula_in, has_unknown, weights_in
from .blocks.method import Blocks
from .cut import Cut
from .lazy.number import LazySides, exact_sides
from .method import Method
from .methods import METHODS
from .points.integer_possibility import integer_possibilities
from .points.possibility import Explanation
from .shared.greatest import range_side
from .table import Layout, Table

# A cut knows what it has found, and what it has failed to find.
_CUTS_KEPT = 16


def method_for(system: FuzzyLinearSystem) -> Method:
    """Each block gets its own.

    The paper's method suits all blocks of a nonsingular A, and takes them at once.
    """
    whole = _as_a_whole(system)
    return (
        Blocks(whole, _as_a_whole) if not whole.has_inverse and Blocks.suits(system, whole.solver) else whole
    )


def _as_a_whole(system: FuzzyLinearSystem) -> Method:
    solver = solver_for(system.central.matrix)
    suitable = next(method for method in METHODS if method.suits(system, solver))
    return suitable(system, solver, method_for)


class Solution(
    Value,
    kind="Solution",
    public="system variables rank conditions inverse crisp support_vectors height best_point leximin_point "
    "conflicts is_bounded is_fuzzy_vector cut possibility possibilities explain membership marginal "
    "marginals linear_form evaluate table subs steps",
):
    """The fuzzy set S of the vectors that solve a system. ``x in S`` tests the closed support.

    Making it finds only the rank. Everything else is computed when it is first asked for.
    """

    #: The system that this solves.
    system: FuzzyLinearSystem

    def __init__(self, system: FuzzyLinearSystem) -> None:
        self.system = system
        # Nothing here refers back to self, so a large inverse is freed as soon as the solution is dropped.
        self.method = method = method_for(system)
        self._cuts = lru_cache(maxsize=_CUTS_KEPT)(method.cut)
        self._marginal = cache(lambda j: method.marginal(j).captioned(system.variables[j].name))

    @property
    def solvers(self) -> tuple[Solver, ...]:
        return (self.method.solver,)

    def spans(self) -> list[SideSpans]:
        return [marginal.spans() for marginal in self.marginals()]

    def lazy_sides(self) -> list[LazySides]:
        if not self.method.is_costly:
            return list(map(exact_sides, self.spans()))
        lazy = (self.method.lazy_number({j: 1}, is_one_of_all=True) for j in range(len(self.variables)))
        return [(one and one.sides()) or exact_sides(self.marginal(j).spans()) for j, one in enumerate(lazy)]

    def ends_at(self, level: Expr) -> sp.Tuple | None:
        cut = self._cuts(level)
        return None if cut.is_empty is True else cut.bounds()

    @property
    def variables(self) -> tuple[sp.Symbol, ...]:
        """The unknowns."""
        return self.system.variables

    @property
    def rank(self) -> int:
        """The rank of A, or of its crisp parts; with parameters, the rank under :attr:`conditions`."""
        return self.method.solver.rank

    @property
    def conditions(self) -> Boolean:
        """What every answer assumes of the parameters, such as det A ≠ 0 and the order of corners."""
        return sp.And(self.system.conditions, self.method.solver.conditions)

    @cached_property
    def inverse(self) -> sp.ImmutableMatrix:
        """A⁻¹ (step 1). Where there is none, ``SingularMatrixError`` gives the rank."""
        return self.method.inverse()

    @cached_property
    def crisp(self) -> sp.Tuple:
        """The one x with A·x = b_cr (step 3). Where there is none, or many, ``SingularMatrixError``."""
        return self.method.crisp()

    @property
    def support_vectors(self) -> tuple[tuple[sp.Tuple, sp.Tuple], ...]:
        """The pairs (vᵢ, uᵢ) of step 4: the reach of bᵢ below and above its crisp part, along axis i."""
        return self.method.support_vectors()

    @property
    def height(self) -> Expr:
        """The greatest possibility of any point. Below 1, the equations conflict."""
        return self.method.height()

    @property
    def best_point(self) -> sp.Tuple | None:
        """A point whose possibility is the height; ``None`` if no point is a solution."""
        return self.method.best_point()

    @cached_property
    def leximin_point(self) -> sp.Tuple | None:
        """For a crisp A: a best point whose next least membership is greatest too, then the third, and so on.

        So no row gives way more than it must. It is ``None`` if no point is a solution.

        >>> from exactfls import solve
        >>> solve("x = (0, 1, 2); x = (1, 2, 3); x + y = (2, 4, 6)").leximin_point
        (3/2, 5/2)
        """
        if not self.system.has_crisp_matrix:
            raise InputError("the leximin point needs a crisp A; use best_point")
        return self.method.leximin_point()

    @property
    def conflicts(self) -> tuple[int, ...]:
        """The indices of some rows that no point meets with possibility 1, if there are such rows."""
        return self.method.conflicts()

    @property
    def is_bounded(self) -> bool:
        """Whether the cut at level 0, and so every cut, is bounded. An empty set is."""
        return self.method.is_bounded()

    @property
    def is_fuzzy_vector(self) -> bool:
        """Whether S is a vector of fuzzy numbers: the product of its marginals, for this very b."""
        return self.method.is_fuzzy_vector()

    def cut(self, level: ScalarLike) -> Cut:
        """The α-cut at ``level``: a number in [0, 1], or a symbol that stands for any such number."""
        return self._cuts(
            read_level(level, self.system.parameters.union(self.system.quantities), self.system.floats)
        )

    def possibility(self, x: PointLike) -> Expr:
        """The least membership of (A·x)ᵢ in bᵢ (Definition 9). ``x`` is a sequence, or a mapping by name."""
        return self._possibilities([self.system.read_point(x)])[0]

    def possibilities(self, points: Iterable[PointLike] | ArrayLike) -> sp.Tuple:
        """The possibility of each row of ``points``, a list, an array or a frame; faster than one by one."""
        rows, read = self.system.points.rows(points, "points"), self.system.read_point
        exact = [x if self._is_plain(x) else read(x, f"points[{k}]") for k, x in enumerate(rows)]
        return point(self._possibilities(exact))

    def _is_plain(self, x: Sequence[object]) -> bool:
        """Whether a point is a list of Python's exact numbers, which needs no reading."""
        fits = type(x) in (list, tuple) and len(x) == len(self.variables)
        return fits and set(map(type, x)) <= {int, Fraction}

    def _possibilities(self, points: Sequence[Sequence[Number]]) -> list[Expr]:
        corners = self.method.corners
        if corners and all(self._is_plain(x) or all(value.is_Rational for value in x) for x in points):
            return integer_possibilities(self.system, corners, points)
        found = []
        with progress("finding possibilities", len(points)) as task:
            for x in points:
                found.append(self.method.possibility(list(map(as_expr, x))))
                task.done += 1
        return found

    def __contains__(self, x: PointLike) -> bool:
        return x in self.method.cut(S.Zero)

    def explain(self, x: PointLike) -> Explanation:
        """The paper's check of ``x``, a sequence or a mapping by name, with residual and coefficients."""
        return Explanation(self.system, self.system.read_point(x))

    def membership(self) -> Expr:
        """μ in :attr:`variables`: the minimum of one case distinction for each equation."""
        return self.method.membership()

    def marginal(self, unknown: UnknownLike) -> FuzzySet:
        """The fuzzy number that ``unknown``, an index or a name, ranges over. It is tight, not an enclosure.

        Its cuts are the bounds of the solution's cuts. It is a plain :class:`FuzzySet` if the height is
        below 1 or the unknown is unbounded.
        """
        return self._marginal(self.system.index_of(unknown))

    def marginals(self) -> tuple[FuzzySet, ...]:
        """Every marginal. They are projections of S, so their box also holds points outside S."""
        return self._marginals

    @cached_property
    def _marginals(self) -> tuple[FuzzySet, ...]:
        named = (number.captioned(x.name) for number, x in zip(self.method.marginals, self.variables))
        return NumbersByUnknown(named, self.variables)

    def linear_form(self, c: PointLike | FormulaLike) -> FuzzySet:
        """The fuzzy number that c·x ranges over.

        ``c`` is a sequence, a mapping that may omit zeros, or a linear formula such as ``"2x - y"``. Weights
        in a sequence may be :class:`FuzzyNumber` objects, each of which varies on its own.
        """
        if isinstance(c, (list, tuple)) and any(isinstance(weight, FuzzyNumber) for weight in c):
            given = vector_items(c, "c", len(self.variables))
            costs = {
                j: read_coefficient(weight, f"c[{j}]", self.system.floats) for j, weight in enumerate(given)
            }
            return from_sides(*(range_side(self.system, costs, way) for way in ENDS))
        if has_unknown(self.system, c):
            formula = formula_in(self.system, c)
            if weights_in(self.system, formula) is None:
                raise InputError(f"c: {brief(formula)} is not linear in the unknowns; use evaluate")
            return self.evaluate(formula)
        weights = self.system.read_point(c, "c", default=0)
        refuse_level_as_parameter(frozenset(point(weights).free_symbols), "c")
        return self.method.linear_form(weights)

    def evaluate(self, formula: FormulaLike) -> FuzzySet:
        """The fuzzy number that ``formula`` ranges over: text or SymPy's, in the unknowns and the quantities.

        Its cuts are tight, where arithmetic on the marginals would forget that they depend on each other. A
        formula that is not linear needs a square, nonsingular A, and numbers for all parameters.

        >>> from exactfls import solve
        >>> S = solve("(Rs + RL) i = V where Rs = (4, 5, 6), RL = (2, 5, 10), V = (9, 10, 11)")
        >>> S.evaluate("RL*i^2").cut(0)
        (81/32, 121/16)
        """
        number = self.method.range_of(as_target(self.system, formula_in(self.system, formula)))
        return number.captioned(formula if isinstance(formula, str) else brief(formula))

    def table(self, levels: ScalarLike | Iterable[ScalarLike] = (0, "1/2", 1)) -> Table:
        """The bounds of the cuts at ``levels``, one or a list, with one row for each unknown and level."""
        given = listed(levels, "levels")
        by_level = [(cut.level, cut.ranges()) for cut in map(self.cut, given)]
        return Table.of_ranges([x.name for x in self.variables], by_level, Layout.for_levels(given))

    def subs(self, values: QuantitiesLike | str | sp.Symbol, new: FuzzyLike = NOT_GIVEN) -> Solution:
        """Solved anew with ``values``, which maps parameters and quantities to crisp or fuzzy numbers.

        With ``new``, it is one symbol, and that is its value.
        """
        return Solution(self.system.subs(values, new))

    def steps(self) -> Steps:
        """The worked solution in the paper's order. ``str`` gives text, and ``sympy.latex`` gives LaTeX."""
        return Steps(self)

    def worked_steps(self) -> list[Section]:
        return self.method.steps()

    def definition(self) -> tuple[object, ...]:
        return (self.system,)


class Worked(Protocol):
    """An answer whose method can be shown step by step."""

    @property
    def system(self) -> FuzzyLinearSystem: ...

    @property
    def conditions(self) -> Boolean: ...

    def worked_steps(self) -> list[Section]: ...


class Steps(Value, kind="Steps"):
    """The worked solution, which is written out when it is shown."""

    def __init__(self, solution: Worked) -> None:
        self.solution = solution

    def definition(self) -> tuple[object, ...]:
        return (self.solution,)


MAKERS["Cut"] = lambda system, level: Solution(system).method.cut(level)
