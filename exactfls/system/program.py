"""A linear program: a system with an objective."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from ..errors import InputError
from ..fuzzy import Coefficient, FuzzyLike, FuzzyNumber
from ..fuzzy.number import from_corners
from ..fuzzy.one_sided import AT_MOST, limit_and_direction, opened
from ..linalg import Matrix
from ..machinery.keeping import cached_property
from ..python_input import ScalarLike, read_scalar
from ..scalars import absolute, as_expr, brief
from ..values import NOT_GIVEN, Style, Value
from .inequalities import with_quantities_in_place
from .quantities import QuantitiesLike
from .system import FuzzyLinearSystem


class FuzzyLinearProgram(
    Value, kind="FuzzyLinearProgram", public="system variables costs constant is_maximum names softened subs"
):
    """What :func:`parse` and :func:`load` give for a text or a file with an objective.

    ``str(program)`` and ``sympy.latex(program)`` read back.
    """

    #: Whether the objective is to be greatest, and not least.
    is_maximum: bool
    #: The name of each row of :attr:`system`; empty where it has none.
    names: tuple[str, ...]

    def __init__(self, whole: FuzzyLinearSystem, is_maximum: bool, names: Sequence[str] = ()) -> None:
        """The first row of ``whole`` says that the objective is 0."""
        if whole.folding.imaginary:
            raise InputError("complex numbers have no order, so they have no optimum; write their two parts")
        if whole.shape[0] == 1:
            raise InputError("the program has no constraint; add one, such as x >= 0")
        if whole.quantities or whole.written or whole.has_moved_terms:
            rows = list(map(whole.coefficients, range(whole.shape[0])))
            whole = _like(whole, *with_quantities_in_place(rows, whole.b, whole.quantities))
        self.whole, self.is_maximum = whole, is_maximum
        self.names = tuple(names) or ("",) * (whole.shape[0] - 1)

    @cached_property
    def system(self) -> FuzzyLinearSystem:
        """The constraints. A bound on one unknown is a row like any other."""
        return self.whole.with_rows(range(1, self.whole.shape[0]))

    @property
    def variables(self) -> tuple[sp.Symbol, ...]:
        """The unknowns."""
        return self.whole.variables

    @property
    def costs(self) -> tuple[sp.Expr | FuzzyNumber, ...]:
        """The weight of each unknown in the objective."""
        row = self.whole.coefficients(0)
        return tuple(as_expr(row.get(j, 0)) for j in range(len(self.variables)))

    @cached_property
    def constant(self) -> FuzzyNumber:
        """The term of the objective that holds no unknown."""
        return -self.whole.b[0]

    def with_objective(self, costs: Mapping[int, Coefficient], constant: FuzzyNumber) -> FuzzyLinearProgram:
        rows = [dict(costs), *map(self.system.coefficients, range(self.system.shape[0]))]
        return FuzzyLinearProgram(
            _like(self.whole, rows, [-constant, *self.system.b]), self.is_maximum, self.names
        )

    def softened(self, share: ScalarLike) -> FuzzyLinearProgram:
        """Each inequality with a crisp limit may be passed by this ``share`` of its size, such as ``"10%"``.

        Its membership falls evenly from 1 at the limit. Equations stay as they are, and so do bounds: the
        rows that have one unknown and no name.
        """
        percent = re.fullmatch(r"(.+)%\s*", share) if isinstance(share, str) else None
        exact = read_scalar(percent[1] if percent else share, "share") / (100 if percent else 1)
        if not exact.is_Rational or exact < 0:
            raise InputError(f'share: {brief(share)} is no share; give one such as "10%" or 0.1')
        rows, b = list(map(self.whole.coefficients, range(self.whole.shape[0]))), list(self.whole.b)
        for i, (limit, sense) in enumerate(map(limit_and_direction, self.whole.b)):
            if sense and limit.is_crisp and (len(rows[i]) > 1 or self.names[i - 1]):
                corners = [*[limit.crisp] * 3, limit.crisp - sense * exact * absolute(limit.crisp)]
                b[i] = opened(from_corners(corners if sense == AT_MOST else corners[::-1]), sense)
        return FuzzyLinearProgram(_like(self.whole, rows, b), self.is_maximum, self.names)

    def subs(
        self, values: QuantitiesLike | str | sp.Symbol, new: FuzzyLike = NOT_GIVEN
    ) -> FuzzyLinearProgram:
        """The program with ``values`` for its parameters; or with ``new`` for one symbol."""
        return FuzzyLinearProgram(self.whole.subs(values, new), self.is_maximum, self.names)

    def definition(self) -> tuple[object, ...]:
        return self.whole, self.is_maximum, self.names

    def __eq__(self, other: object) -> bool:
        """Both sides of a limit count here, as the hardest data decide one end of the value."""
        if not isinstance(other, FuzzyLinearProgram):
            return NotImplemented
        return (self.is_maximum, self.whole, self._limits) == (other.is_maximum, other.whole, other._limits)

    def __hash__(self) -> int:
        return hash((self.is_maximum, self.whole))

    @property
    def _limits(self) -> list[FuzzyNumber]:
        return [limit_and_direction(number)[0] for number in self.whole.b]

    def style_of(self, *, typeset: bool, at_prompt: bool) -> Style:
        return self.whole.style_of(typeset=typeset, at_prompt=at_prompt)


def _like(
    system: FuzzyLinearSystem, rows: Sequence[dict[int, Any]], b: Sequence[FuzzyNumber]
) -> FuzzyLinearSystem:
    return FuzzyLinearSystem(
        Matrix(rows, system.shape[1]), b, variables=system.variables, floats=system.floats
    )
