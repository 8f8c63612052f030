"""The commonest fault with quantities: a printed answer in which every entry has varied on its own."""

from collections.abc import Sequence
from contextlib import suppress
from typing import cast

from ...errors import FLSError
from ...fuzzy import Coefficient, FuzzyNumber, from_sides
from ...linalg import Matrix
from ...solution import Solution
from ...system import FuzzyLinearSystem, symbols_in
from ..claims.claimed_numbers import ClaimedNumber
from .comparing import comparisons, findings_at_corners, known_answers


def ignores_dependence(system: FuzzyLinearSystem, claims: Sequence[ClaimedNumber]) -> bool:
    """Whether the claims are a known answer of the system with independent entries, or have its corners."""
    with suppress(FLSError):
        independent = with_independent_entries(system)
        for one in comparisons(known_answers(independent), claims):
            at_corners = findings_at_corners(independent, one.truth, claims)
            if one.is_equal or (at_corners and all(finding.ok for finding in at_corners)):
                return True
    return False


def with_independent_entries(system: FuzzyLinearSystem) -> FuzzyLinearSystem:
    """Each entry becomes the fuzzy number that it ranges over."""

    def alone(entry: Coefficient) -> Coefficient:
        quantities = {symbol: system.quantities[symbol] for symbol in sorted(symbols_in([entry]), key=str)}
        if not quantities:
            return entry
        (marginal,) = Solution(FuzzyLinearSystem([[1]], [entry], quantities=quantities)).marginals()
        return cast(FuzzyNumber, from_sides(*marginal.sides))

    count, width = system.shape
    rows = ({j: alone(entry) for j, entry in system.coefficients(i).items()} for i in range(count))
    return FuzzyLinearSystem(Matrix(rows, width), list(map(alone, system.b)), variables=system.variables)
