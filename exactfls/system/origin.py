"""What is known of the equations that a system was gathered from. None of it changes the solution set."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

import sympy as sp

from ..fuzzy import Coefficient
from ..linalg import Matrix
from .arrays import symbols_in
from .fit import FittedRow
from .folding import NOT_FOLDED, Folding
from .written import Equation, as_number


class Origin(NamedTuple):
    #: Whether an unknown or a fuzzy number was moved across "=".
    has_moved_terms: bool = False
    #: The equations as they were written, if in fuzzy arithmetic they are not A·x = b.
    written: Sequence[Equation] = ()
    #: The shape in which the user has the unknowns.
    folding: Folding = NOT_FOLDED
    #: For normal equations, the rows of the [A | b] that is fitted.
    fitted: Sequence[FittedRow] = ()
    #: Those of the rows of a frame or a table. They serve to match a claimed inverse, and are not saved.
    labels: tuple[str, ...] = ()

    @property
    def symbols(self) -> frozenset[sp.Symbol]:
        """Those of the written equations. A parameter that cancels in A and b still stands there."""
        sides = [side for equation in self.written for side in equation]
        entries = [entry for side in sides for entry in (side.constant, *(c for c, _ in side.terms))]
        return frozenset().union(*(as_number(entry).parameters for entry in entries))

    def as_far_as_it_holds(
        self, quantities: Collection[sp.Symbol], parameters: frozenset[sp.Symbol]
    ) -> "Origin":
        """For a system with these symbols. A fit is of no use once one of its own has cancelled."""
        in_fit = symbols_in(entry for row in self.fitted for entry in row.values())
        repeated = tuple(name for name in self.folding.repeated if name in quantities)
        return self._replace(
            written=tuple(self.written),
            folding=self.folding._replace(repeated=repeated),
            fitted=tuple(self.fitted) if in_fit <= parameters.union(quantities) else (),
        )


NO_ORIGIN = Origin()


class Gathered(Matrix):
    """An A that the package's own code has gathered from equations. It brings their origin along."""

    def __init__(self, rows: Iterable[dict[int, Coefficient]], width: int, origin: Origin) -> None:
        super().__init__(rows, width)
        self.origin = origin
