"""A system as fuzzy arithmetic sees it: its equations as they were written, with no quantities."""

from ..errors import InputError
from ..system import Equation, FuzzyLinearSystem, plain_equation


def refuse_quantities(system: FuzzyLinearSystem, concept: str) -> None:
    if system.quantities:
        raise InputError(
            f"the fuzzy arithmetic of {concept} lets each entry vary on its own, so it cannot take "
            "quantities; use solve, or write each entry as a fuzzy number"
        )


def equations_of(system: FuzzyLinearSystem, concept: str) -> tuple[Equation, ...]:
    refuse_quantities(system, concept)
    if system.written:
        return tuple(system.written)
    if system.has_moved_terms:
        raise InputError(
            "terms of this system were moved across '=', which is not valid in the fuzzy arithmetic of "
            f"{concept}, and it does not say where they stood; use solve, or give the original equations"
        )
    return tuple(plain_equation(system.coefficients(i), number) for i, number in enumerate(system.b))
