"""The solution set, and the call that makes it."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..budget import limit, limits
from ..display import Document, Value, array, short_latex, short_text
from ..errors import FLSError, InputError
from ..exact.containers import is_frame, items
from ..exact.language import as_expr, point
from ..exact.reading import read_level, refuse_level_as_parameter
from ..exact.signs import least
from ..exact.tidying import tidy
from ..fuzzy.sets import FuzzySet
from ..linalg.solver import solver_for
from ..progress import progress
from ..system import FuzzyLinearSystem
from .cut import Cut
from .degrees import Explanation, image_of, integer_possibilities, membership_formula, memberships
from .general import General
from .square import Square
from .steps import worked_solution

_WORK_FOR_A_GLANCE = 2_000_000


def solve(A: Any, b: Any = None, **options: Any) -> "Solution":
    """The fuzzy set of the solutions of A·x = b, for a matrix of any shape.

    Give ``A``, ``b`` and the options of :class:`FuzzyLinearSystem`, or one such system.

    >>> S = solve([[3, 5], [1, -2]], [(-2, -1, 1), (5, 7, 8)])
    >>> S.crisp, S.cut(0).vertices()[0], S.possibility([3.1, -2])
    ((3, -2), (36/11, -26/11), 17/20)
    """
    return Solution(as_system(A, b, options))


def as_system(A: Any, b: Any, options: dict[str, Any]) -> FuzzyLinearSystem:
    if isinstance(A, FuzzyLinearSystem):
        if b is not None or options:
            raise InputError("a system already holds its b and its options; pass it alone")
        return A
    if b is None:
        raise InputError("b is missing; pass A and b, or one system from parse(text) or load(path)")
    return FuzzyLinearSystem(A, b, **options)


class Solution(Value):
    """The fuzzy set S of the vectors that solve a system. ``x in S`` tests the closed support.

    Making it finds only the rank. Everything else is computed when it is first asked for.
    """

    #: The system that this solves.
    system: FuzzyLinearSystem
    _method: Square | General

    def __init__(self, system: FuzzyLinearSystem) -> None:
        solver = solver_for(system._matrix)
        regular = system.shape == (solver.rank, solver.rank)
        self._set(system=system, _method=(Square if regular else General)(system, solver))

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, (self.system,)

    @property
    def _is_regular(self) -> bool:
        """Whether A is square and nonsingular."""
        return isinstance(self._method, Square)

    @property
    def variables(self) -> tuple[sp.Symbol, ...]:
        """The unknowns."""
        return self.system.variables

    @property
    def rank(self) -> int:
        """The rank of A; with symbols, the rank under :attr:`conditions`."""
        return self._method.solver.rank

    @property
    def conditions(self) -> Boolean:
        """What every answer assumes of the parameters, such as det A ≠ 0 and the order of corners."""
        return sp.And(self.system.conditions, self._method.solver.conditions)

    @cached_property
    def inverse(self) -> sp.ImmutableMatrix:
        """A⁻¹ (step 1). Where there is none, ``SingularMatrixError`` gives the rank."""
        if isinstance(self._method, General):
            raise self._method.singular("no inverse")
        return self._method.solver.inverse.to_sympy()

    @property
    def crisp(self) -> sp.Tuple:
        """The one x with A·x = b_cr (step 3). Where there is none, or many, ``SingularMatrixError``."""
        return self._method.crisp

    @property
    def support_vectors(self) -> tuple[tuple[sp.Tuple, sp.Tuple], ...]:
        """The pairs (vᵢ, uᵢ) of step 4: the reach of bᵢ below and above its crisp part, along axis i."""

        def along(i: int, length: Expr) -> sp.Tuple:
            return point([*[S.Zero] * i, tidy(length), *[S.Zero] * (len(self.system.b) - i - 1)])

        reaches = [
            [end - side.crisp if end.is_finite is not False else end for end in side.support]
            for side in self.system.b
        ]
        return tuple((along(i, below), along(i, above)) for i, (below, above) in enumerate(reaches))

    @property
    def height(self) -> Expr:
        """The greatest possibility of any point. Below 1, the equations conflict."""
        return self._method.height

    @property
    def best_point(self) -> sp.Tuple | None:
        """A point whose possibility is the height; ``None`` if no point is a solution."""
        return self._method.best_point

    @property
    def conflicts(self) -> tuple[int, ...]:
        """The indices of equations that, on their own, hold the height below 1."""
        return self._method.conflicts

    @property
    def is_bounded(self) -> bool:
        """Whether the cut at level 0, and so every cut, is bounded. An empty set is."""
        return self._method.is_bounded

    @property
    def is_fuzzy_vector(self) -> bool:
        """Whether S is a vector of fuzzy numbers: the product of its marginals, for this very b."""
        return self._method.is_fuzzy_vector

    def cut(self, level: Any) -> Cut:
        """The α-cut at a number in [0, 1], or at a symbol that stands for any such number."""
        return self._method.cut(read_level(level, self.system.parameters, self.system._floats))

    def possibility(self, x: Any) -> Expr:
        """The least membership of (A·x)ᵢ in bᵢ (Definition 9). ``x`` is a sequence, or a mapping by name."""
        return self._possibilities([self.system._read_point(x)])[0]

    def possibilities(self, points: Any) -> sp.Tuple:
        """The possibility of each point, faster than one by one."""
        rows = items(points, "points")
        if is_frame(points) and any(isinstance(name, str) for name in points.columns):
            rows = [dict(zip(points.columns, row)) for row in rows]
        exact = [
            x if self._is_plain(x) else self.system._read_point(x, f"points[{k}]") for k, x in enumerate(rows)
        ]
        return point(self._possibilities(exact))

    def _is_plain(self, x: Any) -> bool:
        return (
            type(x) in (list, tuple)
            and len(x) == len(self.variables)
            and set(map(type, x)) <= {int, Fraction}
        )

    def _possibilities(self, points: list[Any]) -> list[Expr]:
        corners = self._method.corners
        if corners and all(self._is_plain(x) or all(value.is_Rational for value in x) for x in points):
            return integer_possibilities(self.system, corners, points)
        found = []
        with progress("finding possibilities", len(points)) as task:
            for x in points:
                found.append(self._possibility(list(map(as_expr, x))))
                task.done += 1
        return found

    def _possibility(self, x: Sequence[Expr]) -> Expr:
        return least(memberships(self.system, image_of(self.system, x), until_zero=True))

    def __contains__(self, x: Any) -> bool:
        return x in self._method.cut(S.Zero)

    def explain(self, x: Any) -> Explanation:
        """The paper's check of a point, with its residual and coefficients."""
        return Explanation(self.system, self.system._read_point(x))

    def membership(self) -> Expr:
        """μ as one expression in :attr:`variables`."""
        return membership_formula(self.system, range(self.system.shape[0]))

    def marginal(self, unknown: Any) -> FuzzySet:
        """The fuzzy number that one unknown ranges over, by index or name. It is tight, not an enclosure.

        It is a plain :class:`FuzzySet` if the height is below 1 or the unknown is free.
        """
        return self._method.marginal(self.system._index(unknown))

    def marginals(self) -> tuple[FuzzySet, ...]:
        """Every marginal. They are the shadows of S; their box holds points that are no solutions."""
        return self._method.marginals

    def linear_form(self, c: Any) -> FuzzySet:
        """The fuzzy number that c·x ranges over. ``c`` is a sequence, or a mapping that may omit zeros."""
        weights = self.system._read_point(c, "c", default=0)
        refuse_level_as_parameter(frozenset(point(weights).free_symbols), "c")
        return self._method.linear_form(weights)

    def subs(self, values: Mapping[Any, Any]) -> "Solution":
        """The solution with values for the parameters, solved anew."""
        return Solution(self.system.subs(values))

    def steps(self) -> Document:
        """The worked solution in the paper's order. ``str`` gives text, and ``sympy.latex`` gives LaTeX."""
        return worked_solution(self)

    def _key(self) -> Hashable:
        return self.system

    def _headline(self) -> str:
        """The size and, unless A is invertible, what comes cheap of rank, height and boundedness."""
        rows, columns = self.system.shape
        if isinstance(self._method, Square):
            return f"{rows} x {columns}, nonsingular"
        facts = [f"{'singular ' * (rows == columns)}{rows} x {columns}", f"rank {self.rank}"]
        try:
            if rows * columns > 10_000 and not self._method.is_onto and "stack" not in self._method.__dict__:
                raise FLSError
            with limits(work=min(limit("work"), _WORK_FOR_A_GLANCE)):
                facts.append(f"height {short_text(self.height)}")
                empty = self.height == 0 and self.best_point is None
                facts.append("empty" if empty else "bounded" if self.is_bounded else "unbounded")
        except FLSError:
            facts += ["height not computed"] * (len(facts) == 2)
            facts += ["unbounded unless empty"] * (self.rank < columns)
        return ", ".join(facts)

    def _glance(self) -> list[tuple[str, Any]]:
        rows: list[tuple[str, Any]] = [("unknowns", self.variables)]
        small = self.system.shape[1] <= (24 if self.system._matrix.is_rational else 3)
        if isinstance(self._method, Square) and (small or "crisp" in self._method.__dict__):
            rows.append(("crisp", self.crisp))
        if "stack" in self._method.__dict__ and self.conflicts:
            rows.append(("conflicting equations", self.conflicts))
        return rows + [("provided", self.conditions)] * (self.conditions is not S.true)

    def __repr__(self) -> str:
        headline = self._headline()
        return "\n  ".join(
            [f"Solution ({headline})", *(f"{name}: {short_text(v)}" for name, v in self._glance())]
        )

    def _latex(self, printer: Any = None) -> str:
        headline = short_latex(f"Solution ({self._headline()})")
        facts = [short_latex(f"{name}: ") + short_latex(value) for name, value in self._glance()]
        return array([[line] for line in (headline, self.system._latex(), *facts)])
