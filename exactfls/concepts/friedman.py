"""The 2n × 2n embedding of Friedman, Ming and Kandel (1998), which most numeric code in this field solves."""

from collections.abc import Sequence
from functools import cached_property

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError, SingularMatrixError, UnboundedError, UndecidableError
from ..fuzzy import Parametric, formulas_by_range
from ..linalg import Matrix, Solver, as_row, solver_for
from ..notation import ScalarLike, Value, point, read_level
from ..scalars import INFINITIES, Floats, absolute, alpha, as_expr, decided, tidy
from ..sides import SideSpans, by_level, smooth_parts
from ..solving import SystemLike, as_system
from ..system import FuzzyLinearSystem, NamesLike, RightSideLike, SystemOptions
from .concept import Concept


class Embedding(Value, kind="Embedding", public="system lower upper conditions bounds is_strong"):
    """The answer of :func:`friedman`. Unless it is strong, its ends may cross or move the wrong way."""

    #: The system that this solves.
    system: FuzzyLinearSystem
    #: The lower ends, as a point in ``alpha``.
    lower: sp.Tuple
    #: The upper ends, as a point in ``alpha``.
    upper: sp.Tuple
    #: What the parameters must satisfy.
    conditions: Boolean
    solvers: tuple[Solver, ...]
    title = "Friedman embedding"

    def __init__(self, system: FuzzyLinearSystem) -> None:
        require_as_written(system, "the embedding")
        if system.fuzzy_rows:
            raise InputError("the embedding needs crisp coefficients; use solve, or dehghan")
        self.system = system
        self.solvers = _solvers_for(system.matrix)
        self.conditions = sp.And(system.conditions, *(solver.conditions for solver in self.solvers))
        lower: list[list[tuple[Expr, Expr]]] = [[] for _ in system.variables]
        upper: list[list[tuple[Expr, Expr]]] = [[] for _ in system.variables]
        for _, top, box in formulas_by_range(system.b):
            for j, (low, high) in enumerate(self._solve(box)):
                lower[j].append((top, low))
                upper[j].append((top, high))
        self.lower, self.upper = point(map(by_level, lower)), point(map(by_level, upper))

    def _solve(self, box: Sequence[Sequence[Expr]]) -> sp.Tuple:
        """The 2n equations fall apart into n for the sums of the ends, and n for the widths."""
        signed, unsigned = self.solvers
        sums = signed.solve([low + high for low, high in box])
        widths = unsigned.solve([high - low for low, high in box])
        return point(point((tidy((s - w) / 2), tidy((s + w) / 2))) for s, w in zip(sums, widths))

    def spans(self) -> list[SideSpans]:
        return [
            SideSpans(list(smooth_parts(low, S.Zero, S.One)), list(smooth_parts(high, S.Zero, S.One)))
            for low, high in zip(self.lower, self.upper)
        ]

    def bounds(self, level: ScalarLike) -> sp.Tuple:
        """The pair ``(lower, upper)`` of each unknown at a level."""
        exact = read_level(level, self.system.parameters, self.system.floats)
        if exact.is_Symbol:
            return point(map(point, zip(self.lower, self.upper))).xreplace({alpha: exact})
        return self.ends_at(exact)

    @property
    def remarks(self) -> list[str]:
        return []

    def ends_at(self, level: Expr) -> sp.Tuple:
        box = [side.cut_at(level) for side in self.system.b]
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

    def definition(self) -> tuple[object, ...]:
        return (self.system,)


def _solvers_for(matrix: Matrix) -> tuple[Solver, Solver]:
    """For A and for |A|. The embedding is nonsingular exactly when both are."""
    rows, size = matrix.shape
    sizes = (as_row((j, absolute(as_expr(value))) for j, value in row.items()) for row in matrix.rows)
    signed, unsigned = solver_for(matrix), solver_for(Matrix(sizes, size))
    if rows != size or signed.rank < size:
        raise SingularMatrixError(
            f"A is {rows} x {size} with rank {signed.rank}, and the embedding needs its inverse; use solve",
            signed.rank,
        )
    if unsigned.rank < size:
        raise SingularMatrixError(
            "the embedding is singular though A is not: |A|, taken entry by entry, has rank "
            f"{unsigned.rank} of {size}; solve still gives the solution set",
            size + unsigned.rank,
        )
    return signed, unsigned


def require_as_written(system: FuzzyLinearSystem, concept: str) -> None:
    if system.has_moved_terms:
        raise InputError(
            "terms of this system were moved across '=', which is not valid in the fuzzy arithmetic of "
            f"{concept}; use solve, or write the equations as A x = b yourself"
        )


def friedman(
    A: SystemLike,
    b: RightSideLike | None = None,
    *,
    variables: NamesLike | None = None,
    floats: Floats = "decimal",
) -> Embedding:
    """The exact answer of the embedding, for the arguments of :func:`solve`.

    It is the vector x of intervals for which interval arithmetic makes A·x equal b, found from
    A(lower + upper) = b_low + b_up and abs(A)(upper − lower) = b_up − b_low. It is neither the solution
    set nor its marginals.

    >>> friedman([[1, -1], [1, 3]], ["[r, 2 - r]", "[4 + r, 7 - 2r]"])
    Friedman embedding
      x1: [(11 + 5*alpha)/8, (23 - 7*alpha)/8]
      x2: [(7 + alpha)/8, (11 - 3*alpha)/8]
    """
    return Embedding(as_system(A, b, SystemOptions(variables, floats)))


CONCEPT = Concept(
    name="friedman",
    title="the Friedman embedding",
    applies_to="a crisp square matrix whose embedding is nonsingular",
    answer=Embedding,
)
