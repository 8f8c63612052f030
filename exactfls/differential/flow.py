"""The equations as z' = A·z, and the conditions as linear equations in the state at one time.

The state holds each function, with its derivatives below the highest. After it, z holds each forcing term
with its own. So z(t) = exp(A·(t − s))·z(s), also at resonance.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import sympy as sp
from sympy import Expr, S
from sympy.logic.boolalg import Boolean

from ..errors import InputError
from ..linalg import Entry, Matrix, Solver, as_row, solver_for
from ..machinery.keeping import cached_property
from ..scalars import as_expr, evaluated, tidy
from ..system import FuzzyDifferentialSystem, Term
from .closed_form import closed_exponential
from .entry import entry_of
from .forcing import annihilator


class _Forcing(NamedTuple):
    #: The position of its equation, and its column in the inputs.
    equation: int
    column: int
    #: It, and as many of its derivatives as z holds.
    derivatives: list[Expr]
    weights: list[Expr]


class Flow:
    """``rows`` are those of the problem, or of its widths. ``right`` has their weights of the inputs."""

    def __init__(
        self, problem: FuzzyDifferentialSystem, rows: Sequence[Mapping[int, Entry]], right: sp.ImmutableMatrix
    ) -> None:
        self.problem, self._rows, self._right = problem, rows, right
        self.state = [Term(name, k) for name, order in problem.orders.items() for k in range(order)]
        self.unknowns = [sp.Symbol(term.name) for term in self.state]
        #: The time of the first condition.
        self.start = next((problem.terms[j].time for i in problem.condition_rows for j in rows[i]), S.Zero)
        self._forcings = list(self._forcing_terms())
        self.matrix = self._matrix()

    @property
    def functions(self) -> list[int]:
        """Their places in the state."""
        return [k for k, term in enumerate(self.state) if not term.order]

    def _forcing_terms(self) -> Iterator[_Forcing]:
        time = self.problem.time
        for equation, i in enumerate(self.problem.equations):
            for column, forcing in enumerate(self._right.row(i)):
                if forcing != 0:
                    weights = annihilator(forcing, time)
                    yield _Forcing(
                        equation, column, [forcing.diff(time, k) for k in range(len(weights))], weights
                    )

    @cached_property
    def _highest(self) -> Solver:
        """For the weights of the highest derivatives."""
        problem = self.problem
        columns = [problem.terms.index(Term(*pair)) for pair in problem.orders.items()]
        rows = [
            as_row(enumerate(as_expr(self._rows[i].get(j, 0)) for j in columns)) for i in problem.equations
        ]
        solver = solver_for(Matrix(rows, len(columns)))
        if solver.rank < len(columns):
            names = ", ".join(problem.terms[j].name for j in columns)
            raise InputError(
                f"the equations cannot be solved for {names}; eliminate a function, or add an equation"
            )
        return solver

    def _matrix(self) -> sp.ImmutableMatrix:
        """Each entry of z has the next as its derivative, but for the last of each chain."""
        problem, size = self.problem, len(self.state)
        A = sp.zeros(size + sum(len(one.weights) for one in self._forcings))
        others = sp.zeros(len(problem.equations), A.cols)  # What the highest derivatives add up to.
        for equation, i in enumerate(problem.equations):
            for j, weight in self._rows[i].items():
                if problem.terms[j] in self.state:
                    others[equation, self.state.index(problem.terms[j])] = -as_expr(weight)
        lasts = [self.state.index(Term(name, order - 1)) for name, order in problem.orders.items()]
        chained, first = set(range(A.rows)) - set(lasts), size
        for one in self._forcings:
            others[one.equation, first] = 1
            first += len(one.weights)
            A[first - 1, first - len(one.weights) : first] = sp.Matrix([one.weights])
            chained.remove(first - 1)
        for k in chained:
            A[k, k + 1] = 1
        for j in range(A.cols):
            for k, entry in zip(lasts, self._highest.solve(list(others.col(j)))):
                if entry != 0:
                    A[k, j] = entry
        return sp.ImmutableMatrix(A)

    @cached_property
    def _exponential(self) -> sp.ImmutableMatrix:
        time, A = self.problem.time, self.matrix
        if (closed := closed_exponential(A, time)) is not None:
            return closed
        if A.free_symbols:
            names = ", ".join(sorted(map(str, A.free_symbols)))
            raise InputError(f"the eigenvalues have no usable formula in {names}; give values with subs")
        rows = sp.Tuple(*map(tuple, A.tolist()))
        return sp.ImmutableMatrix(A.rows, A.cols, lambda i, j: entry_of(rows, (int(i), int(j)), time))

    def across(self, span: Expr) -> sp.ImmutableMatrix:
        """exp(A·span)."""
        return sp.eye(self.matrix.rows) if span == 0 else self._at(self._exponential, span)

    def _at(self, formulas: sp.MatrixBase, time: Expr) -> sp.ImmutableMatrix:
        return formulas.applyfunc(lambda entry: evaluated(entry, {self.problem.time: time}))

    def forced(self, time: Expr) -> sp.ImmutableMatrix:
        """The rest of z, by the inputs."""
        rows = [
            [formula if j == one.column else 0 for j in range(self._right.cols)]
            for one in self._forcings
            for formula in one.derivatives
        ]
        return self._at(sp.Matrix(len(rows), self._right.cols, sp.flatten(rows)), time)

    def conditions_at(self, time: Expr) -> tuple[Matrix, sp.ImmutableMatrix]:
        """K and R, so that the conditions say K·state = R·inputs."""
        problem, size = self.problem, len(self.state)
        rows = [[S.Zero] * self.matrix.cols for _ in problem.condition_rows]
        for row, i in zip(rows, problem.condition_rows):
            for j, weight in self._rows[i].items():
                for k, entry in self._as_row(problem.terms[j], time).items():
                    row[k] += as_expr(weight) * entry
        right = self._right.extract(problem.condition_rows, list(range(self._right.cols)))
        if rows and self._forcings:
            right -= sp.Matrix(rows)[:, size:] * self.forced(time)
        return Matrix([as_row(enumerate(map(tidy, row[:size]))) for row in rows], size), right.applyfunc(tidy)

    def _as_row(self, term: Term, time: Expr) -> dict[int, Expr]:
        """The weights with which z at this time gives the term of a condition."""
        if term.time == time and term._replace(time=None) in self.state:
            return {self.state.index(term._replace(time=None)): S.One}
        row = self.across(term.time - time).row(self.state.index(Term(term.function)))
        for _ in range(term.order):
            row *= self.matrix
        return dict(enumerate(row))

    @cached_property
    def _first_conditions(self) -> tuple[Solver, sp.ImmutableMatrix] | None:
        if len(self.problem.condition_rows) != len(self.state) or self.problem.whole.has_inequalities:
            return None
        K, right = self.conditions_at(self.start)
        solver = solver_for(K)
        return (solver, right) if solver.rank == len(self.state) else None

    @cached_property
    def initial(self) -> sp.ImmutableMatrix | None:
        """z at the start, by the inputs. None unless each choice of them gives just one trajectory."""
        if self._first_conditions is None:
            return None
        solver, right = self._first_conditions
        columns = (list(right.col(j)) for j in range(right.cols))
        return sp.Matrix(list(map(solver.solve, columns))).T.col_join(self.forced(self.start))

    @property
    def conditions(self) -> Boolean:
        """What the two solves assume of the parameters."""
        first = self._first_conditions[0].conditions if self._first_conditions else S.true
        return sp.And(self.problem.whole.conditions, self._highest.conditions, first)

    def state_at(self, time: Expr) -> sp.ImmutableMatrix:
        """By the inputs, for a problem that has ``initial``."""
        return (self.across(time - self.start)[: len(self.state), :] * self.initial).applyfunc(tidy)
