"""A system as fuzzy arithmetic sees it: its equations as they were written, with no quantities."""

from ..errors import InputError
from ..fuzzy import limit_and_direction
from ..scalars import as_expr, possible_signs
from ..system import Equation, FuzzyLinearSystem, plain_equation, refuse_inequalities


def refuse_quantities(system: FuzzyLinearSystem, concept: str) -> None:
    if system.quantities:
        raise InputError(
            f"the fuzzy arithmetic of {concept} lets each entry vary on its own, so it cannot take "
            "quantities; use solve, or write each entry as a fuzzy number"
        )


def equation_rows(system: FuzzyLinearSystem, concept: str) -> list[int]:
    """The rows that are equations. All the others together may only say that no unknown is negative."""
    equations: list[int] = []
    signed: set[int] = set()
    for i, number in enumerate(system.b):
        limit, direction = limit_and_direction(number)
        weights = system.coefficients(i)
        if not direction:
            equations.append(i)
            continue
        ways = [
            possible_signs(as_expr(a)) for a in system.matrix.rows[i].values() if i not in system.fuzzy_rows
        ]
        if ways != [{direction}] or not (limit.is_crisp and limit.crisp == 0):
            raise InputError(
                f"{concept} takes no inequality but >= 0 on all unknowns, so not row {i + 1}; use solve"
            )
        signed.update(weights)
    if signed and (missing := [x.name for j, x in enumerate(system.variables) if j not in signed]):
        raise InputError(
            f"{concept} takes >= 0 on all unknowns or on none; add it for {missing[0]}, or use solve"
        )
    if not equations:
        raise InputError(f"{concept} needs an equation; add one, or use solve")
    return equations


def equations_of(system: FuzzyLinearSystem, concept: str) -> tuple[Equation, ...]:
    refuse_quantities(system, concept)
    refuse_inequalities(system.b, concept)
    if system.written:
        return tuple(system.written)
    if system.has_moved_terms:
        raise InputError(
            "terms of this system were moved across '=', which is not valid in the fuzzy arithmetic of "
            f"{concept}, and it does not say where they stood; use solve, or give the original equations"
        )
    return tuple(plain_equation(system.coefficients(i), number) for i, number in enumerate(system.b))
