"""The 2n × 2n embedding of Friedman, Ming and Kandel (1998), which most numeric code in this field solves."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, cast

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError, LimitError, SingularMatrixError, UnboundedError, UndecidableError, located
from ..fuzzy import FuzzyNumber, Parametric, formulas_by_range, from_sides
from ..linalg import Matrix, Solver, as_row, solver_for, unit_vectors
from ..machinery.budget import little_work
from ..machinery.keeping import cached_property
from ..notation import box_of, point
from ..python_input import ScalarLike, level_apart, listed, read_level
from ..scalars import INFINITIES, Floats, absolute, alpha, as_expr, decided, tidy, with_values
from ..sides import SideSpans, at_level, by_level, smooth_parts
from ..solution.lazy.ranges import Ranges
from ..solution.solution import Steps
from ..solution.steps import matrix_step, numbered_steps
from ..solution.table import Layout, Table
from ..solving import MatricesLike, SystemLike, as_system
from ..system import FuzzyLinearSystem, NamesLike, RightSideLike, SystemOptions
from ..values import HoldsFormulas, NumbersByUnknown, Style
from ..values.documents import Rows, Section, phrase
from .as_written import equations_of
from .concept import Concept


class Inverses(NamedTuple):
    for_sums: Callable[[Sequence[Expr]], list[Expr]]
    for_widths: Callable[[Sequence[Expr]], list[Expr]]
    solvers: tuple[Solver, ...]


class Embedding(
    HoldsFormulas,
    kind="Embedding",
    public="system lower upper conditions bounds is_strong weak matrix steps table",
):
    """The answer of :func:`friedman`. Unless it is strong, its ends may cross or move the wrong way.

    Its formulas are the two ends of each unknown. ``subs`` with a value for ``alpha`` gives the bounds, and
    with values for parameters it solves anew.
    """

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
    #: How the inverse of the matrix is written, as text and in LaTeX.
    inverse_name = "S^-1", "S^{-1}"

    def __init__(self, system: FuzzyLinearSystem) -> None:
        system = system.as_written
        equations = equations_of(system, "the embedding")
        if system.fuzzy_rows:
            raise InputError("the embedding needs crisp coefficients; use solve, algebraic, or dehghan")
        self.system = system
        self._inverses = self.inverses_of(system)
        self.solvers = self._inverses.solvers
        self.conditions = sp.And(system.conditions, *(solver.conditions for solver in self.solvers))
        self._constants = [side.constant for equation in equations for side in equation]
        lower: list[list[tuple[Expr, Expr]]] = [[] for _ in system.variables]
        upper: list[list[tuple[Expr, Expr]]] = [[] for _ in system.variables]
        for _, top, cuts in formulas_by_range(self._constants):
            for j, (low, high) in enumerate(self._solve(cuts)):
                lower[j].append((top, low))
                upper[j].append((top, high))
        self.lower, self.upper = point(map(by_level, lower)), point(map(by_level, upper))

    @staticmethod
    def inverses_of(system: FuzzyLinearSystem) -> Inverses:
        signed, unsigned = embedding_solvers(system)
        _require_nonsingular(system, signed, unsigned)
        return Inverses(signed.solve, unsigned.solve, (signed, unsigned))

    def _solve(self, cuts: Sequence[sp.Tuple]) -> sp.Tuple:
        """For the cuts of each left and right constant in turn.

        The 2n equations fall apart into n for the sums of the ends, and n for the widths.
        """
        box = _right_sides(cuts)
        sums = self._inverses.for_sums([low + high for low, high in box])
        widths = self._inverses.for_widths([high - low for low, high in box])
        return box_of((tidy((s - w) / 2), tidy((s + w) / 2)) for s, w in zip(sums, widths))

    def spans(self) -> list[SideSpans]:
        return [
            SideSpans(list(smooth_parts(low, S.Zero, S.One)), list(smooth_parts(high, S.Zero, S.One)))
            for low, high in zip(self.lower, self.upper)
        ]

    def bounds(self, level: ScalarLike) -> sp.Tuple:
        """The pair ``(lower, upper)`` of each unknown at ``level``, a number or a symbol."""
        exact = read_level(level, self.system.parameters, self.system.floats)
        if exact.is_Symbol:
            return with_values(self.formulas(), {alpha: exact})
        return self.ends_at(exact)

    def table(self, levels: ScalarLike | Iterable[ScalarLike] = (0, "1/2", 1)) -> Table:
        """The :meth:`bounds` at ``levels``, one or a list, with one row for each unknown and level."""
        given, system = listed(levels, "levels"), self.system
        exact = (read_level(level, system.parameters, system.floats) for level in given)
        by_level = [(level, Ranges(partial(self.bounds, level))) for level in exact]
        return Table.of_ranges([x.name for x in system.variables], by_level, Layout.for_levels(given))

    def formulas(self) -> sp.Tuple:
        return box_of(zip(self.lower, self.upper))

    def given(self, values: Mapping[Any, Any]) -> Any:
        level, others = level_apart(values, alpha, self.system.parameters)
        answer = type(self)(self.system.subs(others)) if others else self
        return answer if level is None else answer.bounds(level)

    @cached_property
    def matrix(self) -> sp.ImmutableMatrix:
        """Friedman's S, for the lower ends of all unknowns and then their upper ends with a minus sign."""
        return _in_blocks(*(matrix.to_sympy() for matrix in embedding_matrices(self.system)))

    def steps(self) -> Steps:
        """The method, step by step. ``str`` gives text, and ``sympy.latex`` gives LaTeX."""
        return Steps(self)

    def worked_steps(self) -> list[Section]:
        cuts = _right_sides([number.formulas() for number in self._constants])
        right = [*(tidy(low) for low, _ in cuts), *(tidy(-high) for _, high in cuts)]
        units = unit_vectors(len(cuts))
        inverse = _in_blocks(*(sp.Matrix(list(map(solve, units))).T for solve in self._inverses[:2]))
        unknowns = phrase(
            "X = (lower ends, -upper ends)", r"X = (\underline{x}_1, \dots, -\overline{x}_1, \dots)^T"
        )
        embedding: Rows = [[unknowns], [matrix_step("S", "S", self.matrix)], [matrix_step("Y", "Y", right)]]
        plain, typeset = self.inverse_name
        return numbered_steps(
            [
                Section("The crisp system S X = Y", embedding),
                Section("The inverse", [[matrix_step(plain, typeset, inverse)]]),
                *self.last_steps("The ends of the unknowns"),
            ]
        )

    def last_steps(self, title: str) -> list[Section]:
        """The ends, and whether they make fuzzy numbers."""
        rows: Rows = [
            [x, partial(Style.interval, ends=ends)] for x, ends in zip(self.system.variables, self.formulas())
        ]
        verdict = "it is not decided whether every component is a fuzzy number"
        with suppress(UndecidableError):
            verdict = f"{'every' if self.is_strong else 'not every'} component is a fuzzy number"
        notes = self.remarks if self.remarks and verdict.startswith("not") else [verdict, *self.remarks]
        return [Section(title, rows), Section("The check", [[note] for note in notes])]

    @property
    def remarks(self) -> list[str]:
        """What a reader must know of the ends, if that is soon found."""
        with suppress(LimitError), little_work():
            needs = zip(self.system.variables, self._needs)
            if names := [x.name for x, need in needs if need is S.false]:
                verb = "are not fuzzy numbers" if len(names) > 1 else "is not a fuzzy number"
                return [f"{', '.join(names)} {verb}: the ends cross, or move the wrong way"]
        return []

    @cached_property
    def _needs(self) -> list[Boolean | None]:
        """Under which each component is a fuzzy number. None where that is not decided."""
        return list(map(need_of, self.lower, self.upper))

    def ends_at(self, level: Expr) -> sp.Tuple:
        cuts = [number.cut_at(level) for number in self._constants]
        if point(cuts).has(*INFINITIES):
            raise UnboundedError("a right-hand side has an unbounded support; use a level above 0")
        return self._solve(cuts)

    @cached_property
    def weak(self) -> tuple[FuzzyNumber, ...]:
        """Friedman's weak solution, as one fuzzy number for each unknown.

        Its cut runs from the least to the greatest of lower(α), upper(α), lower(1) and upper(1). A strong
        answer stays as it is. Any other becomes fuzzy numbers that do not solve the system.
        """
        numbers = []
        for unknown, lower, upper in zip(self.system.variables, self.lower, self.upper):
            at_one = point(tidy(at_level(end, S.One)) for end in (lower, upper))
            with located(f"the weak solution for {unknown}"):
                numbers.append(_in_order(lower, upper, at_one).captioned(unknown.name))
        return NumbersByUnknown(numbers, self.system.variables)

    @cached_property
    def is_strong(self) -> bool:
        """Whether every component is a fuzzy number over all of [0, 1]."""
        return all_are_numbers(self._needs, self.conditions)

    def definition(self) -> tuple[object, ...]:
        return (self.system,)

    def __eq__(self, other: object) -> bool:
        """Equal systems may be written differently, and then have other ends."""
        if not isinstance(other, Embedding) or type(other) is not type(self):
            return NotImplemented
        return self.system == other.system and (
            self.system.written == other.system.written or self.formulas() == other.formulas()
        )

    def __hash__(self) -> int:
        return hash(self.system)


def _right_sides(cuts: Sequence[sp.Tuple]) -> list[tuple[Expr, Expr]]:
    """From the cuts of each left and right constant in turn."""
    return [(low - a, high - d) for (a, d), (low, high) in zip(cuts[::2], cuts[1::2])]


def _in_blocks(signed: sp.MatrixBase, unsigned: sp.MatrixBase) -> sp.ImmutableMatrix:
    """[B C; C B], where B − C acts on the sums of the ends, and B + C on the widths."""
    B, C = (((unsigned + way * signed) / 2).applyfunc(tidy) for way in (1, -1))
    return sp.ImmutableMatrix(B.row_join(C).col_join(C.row_join(B)))


def need_of(lower: Expr, upper: Expr) -> Boolean | None:
    try:
        return Parametric(lower, upper, level=alpha).conditions
    except InputError:
        return S.false
    except UndecidableError:
        return None


def all_are_numbers(needs: Sequence[Boolean | None], conditions: Boolean) -> bool:
    if S.false in needs:
        return False
    if None in needs:
        raise UndecidableError("cannot decide whether the embedding's ends are monotone; inspect them")
    given = sp.And.make_args(conditions)
    open_needs = [need for need in sp.And.make_args(sp.And(*needs)) if need not in given]
    return decided(sp.And(*open_needs), "whether the embedding is strong")


def embedding_solvers(system: FuzzyLinearSystem) -> tuple[Solver, Solver]:
    signed, unsigned = map(solver_for, embedding_matrices(system))
    return signed, unsigned


def embedding_matrices(system: FuzzyLinearSystem) -> tuple[Matrix, Matrix]:
    """A, and |A|, whose entries weigh the widths of the unknowns."""
    sizes = []
    for equation in equations_of(system, "the embedding"):
        row: dict[int, Expr] = defaultdict(lambda: S.Zero)
        for side, (coefficient, column) in equation.signed_terms():
            value = coefficient.crisp if isinstance(coefficient, FuzzyNumber) else as_expr(coefficient)
            row[column] += side * absolute(value)
        sizes.append(as_row(sorted(row.items())))
    return system.matrix, Matrix(sizes, system.shape[1])


def _require_nonsingular(system: FuzzyLinearSystem, signed: Solver, unsigned: Solver) -> None:
    rows, size = system.shape
    if rows != size or signed.rank < size:
        raise SingularMatrixError(
            f"A is {rows} x {size} with rank {signed.rank}, and the embedding needs its inverse; "
            "use solve, least_squares or algebraic",
            signed.rank,
        )
    if unsigned.rank < size:
        raise SingularMatrixError(
            "the embedding is singular though A is not: |A|, taken entry by entry, has rank "
            f"{unsigned.rank} of {size}; solve still gives the solution set, and algebraic any solutions",
            size + unsigned.rank,
        )


def _in_order(lower: Expr, upper: Expr, at_one: sp.Tuple) -> FuzzyNumber:
    """The least and the greatest of both ends and of their values at level 1."""
    for first, second in ((lower, upper), (upper, lower)):
        with suppress(InputError):
            return _simplest(Parametric(first, second, level=alpha))
    values = dict.fromkeys((lower, upper, *at_one))
    return _simplest(
        Parametric(sp.Min(*values, evaluate=False), sp.Max(*values, evaluate=False), level=alpha)
    )


def _simplest(number: FuzzyNumber) -> FuzzyNumber:
    return cast(FuzzyNumber, from_sides(*number.sides, number.conditions))


def friedman(
    A: SystemLike,
    b: RightSideLike | None = None,
    *,
    variables: NamesLike | None = None,
    floats: Floats = "decimal",
    matrices: MatricesLike | None = None,
) -> Embedding:
    """The exact answer of the embedding.

    It is the vector x of intervals for which interval arithmetic makes A·x equal b, found from
    A(lower + upper) = b_low + b_up and abs(A)(upper − lower) = b_up − b_low. It is neither the solution
    set nor its marginals. In a dual system, the sizes of the coefficients on the right count against those
    on the left.

    ``A``, ``b``, ``variables``, ``floats`` and ``matrices`` are as for :func:`solve`.

    >>> friedman([[1, -1], [1, 3]], ["[r, 2 - r]", "[4 + r, 7 - 2r]"])
    Friedman embedding
      x1: [(11 + 5*alpha)/8, (23 - 7*alpha)/8]
      x2: [(7 + alpha)/8, (11 - 3*alpha)/8]
    """
    return Embedding(as_system(A, b, SystemOptions(variables, floats, matrices=matrices)))


CONCEPT = Concept(
    name="friedman",
    title="the Friedman embedding",
    applies_to="a crisp square matrix whose embedding is nonsingular",
    answer=Embedding,
    # The embedding is known as a method for A·x = b. For other equations, "algebraic" is the usual word.
    precedence=lambda system: 2 if system.written else 0,
)
