"""The 2n × 2n embedding of Friedman, Ming and Kandel (1998), which most numeric code in this field solves."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import sympy as sp
from sympy import Expr
from sympy.logic.boolalg import Boolean

from .display import Value, array, bracketed, first_few, short_latex, short_text
from .errors import InputError, SingularMatrixError, UnboundedError, UndecidableError
from .exact.language import INFINITIES, alpha, as_expr, point
from .exact.reading import read_level
from .exact.side import by_level, common_ranges
from .exact.signs import absolute, decided
from .exact.tidying import tidy
from .fuzzy.parametric import Parametric
from .linalg.matrix import Matrix, as_row
from .linalg.solver import Solver, solver_for
from .solution.solution import as_system
from .system import FuzzyLinearSystem


def friedman(A: Any, b: Any = None, **options: Any) -> "Embedding":
    """The exact answer of the embedding, for the arguments of :func:`solve`.

    It is the vector x of intervals for which interval arithmetic makes A·x equal b, found from
    A(lower + upper) = b_low + b_up and abs(A)(upper − lower) = b_up − b_low. It is neither the solution
    set nor its marginals.

    >>> friedman([[1, -1], [1, 3]], ["[r, 2 - r]", "[4 + r, 7 - 2r]"])
    Friedman embedding
      x1: [5*alpha/8 + 11/8, 23/8 - 7*alpha/8]
      x2: [alpha/8 + 7/8, 11/8 - 3*alpha/8]
    """
    return Embedding(as_system(A, b, options))


class Embedding(Value):
    """The answer of :func:`friedman`. Unless it is strong, its ends may cross or move the wrong way."""

    #: The system that this solves.
    system: FuzzyLinearSystem
    #: The lower ends, as a point in ``alpha``.
    lower: sp.Tuple
    #: The upper ends, as a point in ``alpha``.
    upper: sp.Tuple
    #: What the parameters must satisfy.
    conditions: Boolean
    _solvers: tuple[Solver, Solver]

    def __init__(self, system: FuzzyLinearSystem) -> None:
        matrix, (rows, size) = system._matrix, system.shape
        sizes = Matrix(
            (as_row((j, absolute(as_expr(v))) for j, v in row.items()) for row in matrix.rows), size
        )
        signed, unsigned = solvers = solver_for(matrix), solver_for(sizes)
        if rows != size or signed.rank < size:
            raise SingularMatrixError(
                f"A is {rows} x {size} with rank {signed.rank}, and the embedding needs its inverse; "
                "use solve",
                signed.rank,
            )
        if unsigned.rank < size:
            raise SingularMatrixError(
                "the embedding is singular though A is not: |A|, taken entry by entry, has rank "
                f"{unsigned.rank} "
                f"of {size}; solve still gives the solution set",
                size + unsigned.rank,
            )
        self._set(
            system=system,
            _solvers=solvers,
            conditions=sp.And(system.conditions, *(s.conditions for s in solvers)),
        )
        tops = [end for _, end in common_ranges(side for number in system.b for side in number._sides)]
        parts = [
            self._solve([[side.piece_at(top).formula for side in u._sides] for u in system.b]) for top in tops
        ]
        lower, upper = (
            point(by_level([(top, part[i][k]) for top, part in zip(tops, parts)]) for i in range(size))
            for k in (0, 1)
        )
        self._set(lower=lower, upper=upper)

    def __reduce__(self) -> tuple[Any, ...]:
        return Embedding, (self.system,)

    def _solve(self, box: Sequence[Sequence[Expr]]) -> sp.Tuple:
        sums = self._solvers[0].solve([low + high for low, high in box])
        widths = self._solvers[1].solve([high - low for low, high in box])
        return point(point((tidy((s - w) / 2), tidy((s + w) / 2))) for s, w in zip(sums, widths))

    def bounds(self, level: Any) -> sp.Tuple:
        """The pair ``(lower, upper)`` of each unknown at a level."""
        level = read_level(level, self.system.parameters, self.system._floats)
        if level.is_Symbol:
            return point(map(point, zip(self.lower, self.upper))).xreplace({alpha: level})
        box = [side._cut(level) for side in self.system.b]
        if point(box).has(*INFINITIES):
            raise UnboundedError("a right-hand side has an unbounded support; use a level above 0")
        return self._solve(box)

    @cached_property
    def is_strong(self) -> bool:
        """Whether every component is a fuzzy number over all of [0, 1]."""
        needs, doubt = [], None
        for lower, upper in zip(self.lower, self.upper):
            try:
                needs.append(Parametric(lower, upper, level=alpha).conditions)
            except InputError:
                return False
            except UndecidableError as error:
                doubt = error
        if doubt:
            raise UndecidableError(
                "cannot decide whether the embedding's ends are monotone; inspect them"
            ) from doubt
        given = sp.And.make_args(self.conditions)
        open_needs = [need for need in sp.And.make_args(sp.And(*needs)) if need not in given]
        return decided(sp.And(*open_needs), "whether the embedding is strong")

    def _key(self) -> Hashable:
        return self.system

    def __repr__(self) -> str:
        def line(i: int) -> str:
            parts = self.system.variables[i], self.lower[i], self.upper[i]
            return "{}: [{}, {}]".format(*map(short_text, parts))

        return "\n  ".join(["Friedman embedding", *first_few(range(len(self.lower)), line)])

    def _latex(self, printer: Any = None) -> str:
        def line(i: int) -> str:
            ends = bracketed(map(short_latex, (self.lower[i], self.upper[i])), "[]")
            return f"{short_latex(self.system.variables[i])} = {ends}"

        return array([[row] for row in first_few(range(len(self.lower)), line, r"\vdots")])
